// A nonlinear Poisson problem of the caller's own, du/dt = div((1 + u^2) grad u) + source, by its weak form at points.
#include "example.h"

static GfErrorCode WeakForm(GfBatch batch, int64_t count, void *user)
{
  const double *u, *rate, *gradient, *source;
  double *gain, *flux;
  int dimension;
  if (GfBatchGetDimension(batch, &dimension) || GfBatchGetCoefficient(batch, "source", &source) ||
      GfBatchGetVariable(batch, "u", 0, GF_PART_VALUE, &u) || GfBatchGetVariable(batch, "u", 1, GF_PART_VALUE, &rate) ||
      GfBatchGetVariable(batch, "u", 0, GF_PART_GRADIENT, &gradient) ||
      GfBatchGetTerm(batch, "u", GF_PART_VALUE, &gain) || GfBatchGetTerm(batch, "u", GF_PART_GRADIENT, &flux))
    return GF_ERROR_CALLBACK;
  for (int64_t n = 0; n < count; n++) {
    gain[n] = rate[n] - source[n];
    for (int a = 0; a < dimension; a++) flux[a * count + n] = (1 + u[n] * u[n]) * gradient[a * count + n];
  }
  return GF_SUCCESS;
}

static void ReportCentre(const char *key, GfField state)
{
  double value;
  Check(GfFieldProbe(state, 1, (double[]){0.5, 0.5, 0.5}, &value));
  Report(key, value);
}

int main(int argc, char **argv)
{
  double source = 10, end_time = 0.1, growth_rate;
  int64_t cells[3] = {16, 16};
  GfContext context = Begin(argc, argv, "Nonlinear diffusion between two walls: stepped, solved and analysed.",
                            (Option[]){{"-source", "its strength", &source},
                                       {"-end_time", "of the steps from u = 0", &end_time},
                                       {"-cells", "NX,NY or NX,NY,NZ", .counts = cells, .least = 2, .most = 3},
                                       {NULL}});
  GfDiscretization elements = BoxOfElements(context, cells, (double[]){1, 1, 1});
  GfOperator op;
  Check(GfOperatorCreate(context, "diffusion", NULL, &op));
  Check(GfOperatorAddVariable(op, elements, "u", GF_SCALAR, 1));
  Check(GfOperatorAddCoefficient(op, "source", source));
  Check(GfOperatorSetCellTerm(op, WeakForm, NULL));
  Check(GfOperatorSetConstraint(op, "value", "u", GF_CONSTRAINT_VALUE));
  Check(GfOperatorSetBoundaryValue(op, "left", "value", 0));
  Check(GfOperatorSetBoundaryValue(op, "right", "value", 0));

  GfField state;
  GfIntegrator integrator;
  GfSolver solver;
  GfEigen eigen;
  Check(GfOperatorCreateState(op, &state));
  Check(GfIntegratorCreate(op, &integrator));
  Check(GfIntegratorAdvance(integrator, state, end_time));
  ReportCentre("early_centre", state);
  Check(GfSolverCreate(op, &solver));
  Check(GfSolverSolve(solver, state));
  ReportCentre("centre", state); // exactly the root of u + u^3/3 = source/8
  Check(GfEigenCreate(op, &eigen));
  Check(GfEigenSolve(eigen, state));
  Check(GfEigenGetGrowthRate(eigen, 0, &growth_rate));
  Report("growth_rate", growth_rate);

  Check(GfEigenDestroy(&eigen));
  Check(GfSolverDestroy(&solver));
  Check(GfIntegratorDestroy(&integrator));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&op));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
