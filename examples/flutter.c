// The flutter of Turek and Hron's flag, as an eigenvalue of fluid and solid together.
#include "example.h"

// The mean speed is a parameter, so that a study can vary it.
static GfErrorCode Inflow(GfPoints points, int64_t count, const double x[], double v[], void *user)
{
  double speed;
  const GfErrorCode code = GfOperatorGetParameter(user, "inflow", &speed);
  for (int64_t n = 0; n < count && !code; n++) {
    v[2 * n] = 6 * speed * x[2 * n + 1] * (0.41 - x[2 * n + 1]) / (0.41 * 0.41);
    v[2 * n + 1] = 0;
  }
  return code;
}

int main(int argc, char **argv)
{
  double inflow = 1, density = 1e4, shear_modulus = 5e5, tip[2], s[2];
  bool is_critical = false;
  const char *mesh = MESH_FOLDER "/flutter.msh", *path = NULL;
  GfContext context =
      Begin(argc, argv, "The tip's steady displacement, and the leading mode of frequency up to 100.",
            (Option[]){{"-inflow", "mean speed", &inflow},
                       {"-solid_density", "of the flag", &density},
                       {"-shear_modulus", "of the flag", &shear_modulus},
                       {"-critical", "finds the inflow nearby at which flutter begins", .flag = &is_critical},
                       {"-mesh", "a Gmsh file like flutter.geo", .text = &mesh},
                       {"-output", "writes the mode to PATH.h5 and PATH.xdmf", .text = &path},
                       {NULL}});
  if (!(inflow > 0)) Fail("-inflow is %g; it must be positive", inflow);
  Side fluid, solid;
  GfCoupler coupler = ReadFluidAndSolid(context, mesh, &fluid, &solid);
  GfOperator knob, whole = CoupledWithParameter(context, coupler, "inflow", inflow, &knob);
  Check(GfOperatorSetParameter(fluid.op, "density", 1e3));
  Check(GfOperatorSetParameter(fluid.op, "viscosity", 1));
  Check(GfOperatorSetBoundaryFunction(fluid.op, "inlet", "velocity", Inflow, knob));
  Check(GfOperatorSetBoundaryValue(fluid.op, "outlet", "outlet", 0));
  Check(GfOperatorSetParameter(solid.op, "density", density));
  Check(GfOperatorSetParameter(solid.op, "young", 2.8 * shear_modulus));
  Check(GfOperatorSetParameter(solid.op, "poisson", 0.4));
  Check(GfOperatorSetBoundaryValue(solid.op, "root", "displacement", 0));

  GfField state, displacement;
  GfEigen eigen;
  Check(GfOperatorCreateState(whole, &state));
  Check(GfEigenCreate(whole, &eigen));
  Check(GfEigenSetFrequencyLimit(eigen, 100));
  if (is_critical)
    Report("critical_inflow", FindOnsetNear(whole, eigen, state, "inflow"));
  else
    GrowthOfSteadyState(whole, eigen, state);
  Check(GfFieldGetVariable(state, "displacement", &displacement));
  Check(GfFieldProbe(displacement, 1, (double[]){0.6, 0.2}, tip));
  Check(GfEigenGetEigenvalue(eigen, 0, s));
  Report("ux", tip[0]);
  Report("uy", tip[1]);
  Report("growth_rate", s[0]);
  Report("frequency", s[1]);
  WriteMode(context, path, eigen);

  Check(GfEigenDestroy(&eigen));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&whole));
  Check(GfCouplerDestroy(&coupler));
  return End(&context);
}
