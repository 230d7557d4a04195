// Topography sinks into a mantle with a stiff lid: case 1 of Crameri et al. (2012), in SI units.
#include "example.h"

static double width = 2800e3, depth = 700e3, lid = 100e3, amplitude = 7e3, air;

static GfErrorCode Topography(GfPoints points, int64_t count, const double x[], double height[], void *user)
{
  for (int64_t n = 0; n < count; n++) height[n] = depth + amplitude * cos(2 * acos(-1) * x[2 * n] / width);
  return GF_SUCCESS;
}

static GfErrorCode Material(GfPoints points, int64_t count, const double x[], double material[], void *user)
{
  for (int64_t n = 0; n < count; n++) material[n] = lid > 0 && x[2 * n + 1] > depth - lid;
  return GF_SUCCESS;
}

// Without air, the cells span the depth, and a few more leave the surface room.
static GfDiscretization CreateBox(GfContext context, const int64_t cells[2])
{
  GfGrid grid;
  const int64_t more = air > 0 ? 0 : (int64_t)(1.5 * fabs(amplitude) / depth * (double)cells[1]) + 1;
  const double top = air > 0 ? depth + air : depth * (double)(cells[1] + more) / (double)cells[1];
  Check(GfGridCreateBox(context, 2, (int64_t[]){cells[0], cells[1] + more}, (double[]){0, 0}, (double[]){width, top},
                        &grid));
  Check(GfGridAddMaterial(grid, "mantle") || GfGridAddMaterial(grid, "lid"));
  return Stagger(&grid);
}

int main(int argc, char **argv)
{
  int64_t cells[] = {128, 70}, steps = 0;
  double viscosity = 1e21, lid_viscosity = 1e23, density = 3300, gravity = 10, diffusivity = 0, air_viscosity = 1e18;
  double end_time = 2e4 * 3.15576e7, heights[2];
  const char *path = NULL;
  GfContext context =
      Begin(argc, argv, "The relaxation of a cosine of topography, in SI units.",
            (Option[]){{"-width", "of the box, which is one wavelength", &width},
                       {"-depth", "of the rock, with the lid", &depth},
                       {"-lid", "its thickness", &lid},
                       {"-viscosity", "of the mantle", &viscosity},
                       {"-lid_viscosity", "of the lid", &lid_viscosity},
                       {"-density", "of both", &density},
                       {"-gravity", "its acceleration", &gravity},
                       {"-amplitude", "of the topography at the start", &amplitude},
                       {"-diffusivity", "of the topography", &diffusivity},
                       {"-air", "thickness of sticky air; 0 for a free surface", &air},
                       {"-air_viscosity", "of the sticky air", &air_viscosity},
                       {"-cells", "NX,NZ, both positive", .counts = cells, 2, 2},
                       {"-end_time", "time to stop at", &end_time},
                       {"-steps", "a positive number of equal steps, in place of chosen ones", .counts = &steps, 1, 1},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (width <= 0 || depth <= 0) Fail("-width is %g and -depth %g; both must be positive", width, depth);
  if (lid < 0 || lid > depth) Fail("-lid is %g; it must be between 0 and the depth, %g", lid, depth);
  if (fabs(amplitude) >= depth) Fail("-amplitude is %g; it must be below the depth, %g", amplitude, depth);
  if (air < 0 || (air > 0 && air <= fabs(amplitude))) Fail("-air is %g; it must be 0, or above the amplitude", air);
  if (air_viscosity <= 0 || lid_viscosity <= 0)
    Fail("-air_viscosity is %g and -lid_viscosity %g; both must be positive", air_viscosity, lid_viscosity);
  if (density < 0 || gravity < 0) Fail("-density is %g and -gravity %g; neither may be negative", density, gravity);
  if (end_time < 0) Fail("-end_time is %g; it must not be negative", end_time);

  GfDiscretization staggered = CreateBox(context, cells);
  GfOperator parts[3] = {NULL}, op = NULL;
  GfField state, height;
  GfMarkers markers;
  GfIntegrator integrator;
  GfOutput output = NULL;
  Check(GfOperatorCreateStokes(staggered, &parts[0]) || GfOperatorCreateMarkers(staggered, &parts[1]));
  Check(GfOperatorCreateSurface(staggered, &parts[2]) || GfOperatorJoin(3, parts, &op));
  Check(GfOperatorSetParameter(op, "viscosity", viscosity) ||
        GfOperatorSetParameter(op, "viscosity@lid", lid_viscosity));
  Check(GfOperatorSetParameter(op, "density", density) || GfOperatorSetParameter(op, "gravity", gravity));
  Check(GfOperatorSetParameter(op, "surface_diffusivity", diffusivity));
  Check(GfOperatorSetParameter(op, "air_viscosity", air > 0 ? air_viscosity : 0));
  Check(GfOperatorSetBoundaryValue(op, "bottom", "velocity", 0));
  Check(GfOperatorCreateState(op, &state) || GfFieldSetSurface(state, Topography, NULL));
  Check(GfFieldGetMarkers(state, "markers", &markers) || GfMarkersFill(markers, 3, Material, NULL));

  Check(GfIntegratorCreate(op, &integrator) || GfIntegratorAddMonitor(integrator, ShowProgress, NULL));
  if (steps) Check(GfIntegratorSetStepSize(integrator, end_time / (double)steps));
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  AdvanceAndWrite(integrator, state, end_time, output, steps ? (int)fmin((double)steps, steps % 10 ? 1 : 10) : 10);

  // The surface is even about both points, so a probe there and one a cell away give its parabola.
  Check(GfIntegratorCreateDerivedField(integrator, "surface_height", &height));
  if (output) Check(GfOutputWrite(output, height));
  for (int n = 0; n < 2; n++) {
    const double step = width / (double)cells[0], near = (n && cells[0] % 2 ? 0 : 0.5),
                 far = fmin(near + 1, (double)cells[0] / 2);
    double found[2];
    Check(GfFieldProbe(height, 2, (double[]){n * width / 2 + near * step, 0, n * width / 2 + far * step, 0}, found));
    heights[n] = found[0] - depth +
                 (far > near ? (found[0] - found[1]) * (near * near + 1.0 / 12) / (far * far - near * near) : 0);
  }
  const double time = end_time / log(2 * amplitude / (heights[0] - heights[1]));
  Report("crest", heights[0]);
  Report("trough", heights[1]);
  Report("relaxation_time", isfinite(time) && time > 0 ? time : NAN);

  Check(GfOutputDestroy(&output) || GfIntegratorDestroy(&integrator) || GfFieldDestroy(&height) ||
        GfFieldDestroy(&state));
  for (int p = 0; p < 3; p++) Check(GfOperatorDestroy(&parts[p]));
  Check(GfOperatorDestroy(&op) || GfDiscretizationDestroy(&staggered));
  return End(&context);
}
