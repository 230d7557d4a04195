// An elastic flag behind a cylinder, after Turek and Hron (2006).
#include "example.h"

typedef struct {
  const char *name;
  double speed, density, shear_modulus, step, end_time;
} Case;

static GfErrorCode Inflow(GfPoints points, int64_t count, const double x[], double v[], void *user)
{
  const Case *c = user;
  double time;
  Check(GfPointsGetTime(points, &time));
  const double ramp = c->step > 0 && time < 2 ? (1 - cos(acos(0) * time)) / 2 : 1;
  for (int64_t n = 0; n < count; n++) {
    v[2 * n] = 6 * ramp * c->speed * x[2 * n + 1] * (0.41 - x[2 * n + 1]) / (0.41 * 0.41);
    v[2 * n + 1] = 0;
  }
  return GF_SUCCESS;
}

int main(int argc, char **argv)
{
  Case cases[] = {{"fsi1", 0.2, 1e3, 5e5}, {"fsi2", 1, 1e4, 5e5, 5e-3, 14}, {"fsi3", 2, 1e3, 2e6, 2.5e-3, 6}},
       *c = cases;
  double end_time = NAN, tip[2], force;
  const char *name = "fsi1", *mesh = NULL, *path = NULL;
  GfContext context = Begin(argc, argv, "The displacement of the flag's tip and the forces on the body, at the end.",
                            (Option[]){{"-case", "fsi1 (steady), fsi2 or fsi3", .text = &name},
                                       {"-end_time", "time to stop at [14 for fsi2, 6 for fsi3]", &end_time},
                                       {"-mesh", "a Gmsh file like turek_hron.geo", .text = &mesh},
                                       {"-output", "writes PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  while (strcmp(c->name, name) != 0)
    if (++c == cases + 3) Fail("-case is \"%s\"; choose from: fsi1, fsi2, fsi3", name);

  if (!mesh) mesh = c->speed > 1 ? MESH_FOLDER "/turek_hron_fine.msh" : MESH_FOLDER "/turek_hron.msh";
  Side fluid, solid;
  GfCoupler coupler = ReadFluidAndSolid(context, mesh, &fluid, &solid);
  Check(GfOperatorSetParameter(fluid.op, "density", 1e3));
  Check(GfOperatorSetParameter(fluid.op, "viscosity", 1));
  Check(GfOperatorSetBoundaryFunction(fluid.op, "inlet", "velocity", Inflow, c));
  Check(GfOperatorSetBoundaryValue(fluid.op, "outlet", "outlet", 0));
  Check(GfOperatorSetParameter(solid.op, "density", c->density));
  Check(GfOperatorSetParameter(solid.op, "young", 2.8 * c->shear_modulus));
  Check(GfOperatorSetParameter(solid.op, "poisson", 0.4));
  Check(GfOperatorSetBoundaryValue(solid.op, "root", "displacement", 0));

  GfOutput output = NULL;
  if (path) Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  if (c->step > 0) {
    Check(GfCouplerSetStepSize(coupler, c->step));
    CoupleAndWrite(coupler, isnan(end_time) ? c->end_time : end_time, output, 40);
  } else {
    Check(GfCouplerSolve(coupler));
    if (output) Check(GfCouplerWrite(coupler, output));
  }
  Check(GfFieldProbe(solid.state, 1, (double[]){0.6, 0.2}, tip));
  for (int a = 0; a < 2; a++) Report(a ? "uy" : "ux", tip[a]);
  for (int a = 0; a < 2; a++) {
    const char *key = a ? "force_y" : "force_x";
    Check(c->step > 0 ? GfIntegratorGetDiagnostic(fluid.integrator, "body", key, &force)
                      : GfOperatorGetDiagnostic(fluid.op, fluid.state, "body", key, &force));
    Report(a ? "lift" : "drag", force);
  }

  Check(GfOutputDestroy(&output));
  Check(GfCouplerDestroy(&coupler));
  return End(&context);
}
