// Kelvin-Helmholtz and Holmboe waves on a stratified mixing layer, or on a flow from a table.
#include "example.h"

// An amplitude times tanh(sharpness r)/sharpness.
static GfErrorCode Step(GfPoints points, int64_t count, const double r[], double values[], void *user)
{
  const double amplitude = ((double *)user)[0], sharpness = ((double *)user)[1];
  for (int64_t n = 0; n < count; n++) values[n] = amplitude * tanh(sharpness * r[n]) / sharpness;
  return GF_SUCCESS;
}

// The first and the last position of a table.
static void FindWalls(GfField profile, double *lower, double *upper)
{
  GfDiscretization discretization;
  GfGrid grid;
  int64_t count;
  const double *walls;
  Check(GfFieldGetDiscretization(profile, &discretization));
  Check(GfDiscretizationGetGrid(discretization, &grid));
  Check(GfGridGetNodes(grid, 0, &count, &walls));
  *lower = walls[0];
  *upper = walls[count - 1];
}

int main(int argc, char **argv)
{
  double reynolds = 100, prandtl = 1, alpha = 0.45, beta = 0, wall = NAN, richardson = NAN, sharpness = NAN;
  const char *path = NULL, *table_path = NULL, *names[] = {"base_flow", "base_buoyancy"};
  GfContext context =
      Begin(argc, argv, "The most unstable wave of U = tanh r, with the buoyancy J tanh(S r)/S.",
            (Option[]){{"-reynolds", "Reynolds number", &reynolds},
                       {"-prandtl", "Prandtl number", &prandtl},
                       {"-alpha", "wavenumber along the flow", &alpha},
                       {"-beta", "wavenumber across it", &beta},
                       {"-wall", "the walls' distance from the middle [5]", &wall},
                       {"-richardson", "J [0.1]", &richardson},
                       {"-sharpness", "S [1]", &sharpness},
                       {"-table", "a file with rows of r U B, in place of those three", .text = &table_path},
                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (table_path && !(isnan(wall) && isnan(richardson) && isnan(sharpness)))
    Fail("-table gives the walls and the profiles; leave out -wall, -richardson and -sharpness");
  if (wall <= 0) Fail("-wall is %g; it must be positive", wall);
  if (sharpness <= 0) Fail("-sharpness is %g; it must be positive", sharpness);
  double steps[2][2] = {{1, 1}, {isnan(richardson) ? 0.1 : richardson, isnan(sharpness) ? 1 : sharpness}};
  double lower = isnan(wall) ? -5 : -wall, upper = -lower;
  GfField table = NULL, profiles[2] = {NULL};
  if (table_path) {
    Check(GfFieldCreateFromTableFile(context, 2, names, table_path, &table));
    for (int p = 0; p < 2; p++) Check(GfFieldGetVariable(table, names[p], &profiles[p]));
    FindWalls(profiles[0], &lower, &upper);
  }

  // Nodes crowd where layers meet, so two of them suit a flow that is steep in the middle.
  GfDiscretization chebyshev = Layers(context, 2, (double[]){lower, (lower + upper) / 2, upper});
  GfOperator flow;
  Check(GfOperatorCreateStratifiedFlow(chebyshev, &flow));
  for (int p = 0; p < 2; p++)
    Check(table ? GfOperatorSetCoefficientField(flow, NULL, names[p], profiles[p])
                : GfOperatorSetCoefficientFunction(flow, NULL, names[p], Step, steps[p]));
  Check(GfOperatorSetParameter(flow, "reynolds", reynolds));
  Check(GfOperatorSetParameter(flow, "prandtl", prandtl));
  Check(GfOperatorSetParameter(flow, "alpha", alpha));
  Check(GfOperatorSetParameter(flow, "beta", beta));
  ReportLeadingWave(context, flow, !table, path);

  Check(GfOperatorDestroy(&flow));
  Check(GfFieldDestroy(&table));
  Check(GfDiscretizationDestroy(&chebyshev));
  return End(&context);
}
