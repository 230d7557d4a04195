// Bratu's problem, du/dt = lap u + lambda e^u: its steady states, followed round the fold at which it ignites.
#include "example.h"

static GfErrorCode WeakForm(GfBatch batch, int64_t count, void *user)
{
  const double *u, *rate, *gradient, *lambda;
  double *gain, *flux;
  int dimension;
  if (GfBatchGetDimension(batch, &dimension) || GfBatchGetCoefficient(batch, "lambda", &lambda) ||
      GfBatchGetVariable(batch, "u", 0, GF_PART_VALUE, &u) || GfBatchGetVariable(batch, "u", 1, GF_PART_VALUE, &rate) ||
      GfBatchGetVariable(batch, "u", 0, GF_PART_GRADIENT, &gradient) ||
      GfBatchGetTerm(batch, "u", GF_PART_VALUE, &gain) || GfBatchGetTerm(batch, "u", GF_PART_GRADIENT, &flux))
    return GF_ERROR_CALLBACK;
  for (int64_t n = 0; n < count; n++) gain[n] = rate[n] - lambda[n] * exp(u[n]);
  memcpy(flux, gradient, sizeof(double) * dimension * count);
  return GF_SUCCESS;
}

static GfErrorCode Centre(GfEvaluation evaluation, double *value, void *width)
{
  GfField u;
  return GfEvaluationGetVariable(evaluation, "u", 0, &u) ||
         GfFieldProbe(u, 1, (double[]){*(double *)width / 2, 0.5, 0.5}, value);
}

// Goes on to the next point of a kind, past any bifurcations, and gives the parameter there.
static double AdvanceTo(GfBranchPointKind wanted, GfBranch branch, double lower, double upper, GfField state)
{
  GfBranchPointKind kind;
  int64_t count;
  double lambda;
  do Check(GfBranchAdvance(branch, lower, upper, state, &kind));
  while (kind == GF_BRANCH_BRANCHING || kind == GF_BRANCH_HOPF);
  Check(GfBranchGetPointCount(branch, &count));
  Check(GfBranchGetPoint(branch, count - 1, NULL, NULL, &lambda, NULL));
  if (kind != wanted) Fail("-lambda is never reached; the branch folds at %.10g", lambda);
  return lambda;
}

static double GrowthRate(GfEigen eigen, GfField state)
{
  double rate;
  Check(GfEigenSolve(eigen, state));
  Check(GfEigenGetGrowthRate(eigen, 0, &rate));
  return rate;
}

int main(int argc, char **argv)
{
  double width = 1, lambda = 5;
  int64_t cells[3] = {16, 16}, boundary_count;
  const char *path = NULL, *diagram = NULL, *boundary;
  GfContext context = Begin(argc, argv, "Follows Bratu's problem from lambda = 0 round its fold, and back to -lambda.",
                            (Option[]){{"-width", "of the box", &width},
                                       {"-lambda", "at which both states are reported", &lambda},
                                       {"-cells", "NX,NY or NX,NY,NZ", .counts = cells, .least = 2, .most = 3},
                                       {"-diagram", "a CSV file for the branch and its stability", .text = &diagram},
                                       {"-output", "writes the upper state to PATH.h5 and PATH.xdmf", .text = &path},
                                       {NULL}});
  if (width <= 0) Fail("-width is %g; it must be positive", width);
  if (lambda <= 0) Fail("-lambda is %g; it must be positive", lambda);
  GfDiscretization elements = BoxOfElements(context, cells, (double[]){width, 1, 1});
  GfGrid grid;
  GfOperator op;
  Check(GfOperatorCreate(context, "bratu", &width, &op));
  Check(GfOperatorAddVariable(op, elements, "u", GF_SCALAR, 1));
  Check(GfOperatorAddCoefficient(op, "lambda", 0));
  Check(GfOperatorAddDiagnostic(op, "centre", Centre));
  Check(GfOperatorSetCellTerm(op, WeakForm, NULL));
  Check(GfOperatorSetConstraint(op, "value", "u", GF_CONSTRAINT_VALUE));
  Check(GfDiscretizationGetGrid(elements, &grid));
  Check(GfGridGetBoundaryCount(grid, &boundary_count));
  for (int64_t b = 0; b < boundary_count; b++) {
    Check(GfGridGetBoundaryName(grid, b, &boundary));
    Check(GfOperatorSetBoundaryValue(op, boundary, "value", 0));
  }

  GfField state;
  GfBranch branch;
  GfEigen eigen;
  const double beyond = 10 * (2 + 1 / (width * width)); // no fold lies above the Laplacian's first eigenvalue
  Check(GfOperatorCreateState(op, &state));
  Check(GfEigenCreate(op, &eigen));
  Check(GfBranchCreate(op, "lambda", &branch));
  Check(GfBranchAddDiagnostic(branch, NULL, "centre"));
  Check(GfBranchSetModeCount(branch, diagram ? 1 : 0));
  Check(GfBranchStart(branch, state, 1));
  AdvanceTo(GF_BRANCH_BOUND, branch, 0, fmin(lambda, beyond), state);
  ReportDiagnostic("lower_centre", op, state, NULL, "centre");
  Report("lower_growth_rate", GrowthRate(eigen, state));
  Report("fold_lambda", AdvanceTo(GF_BRANCH_FOLD, branch, lambda, beyond, state));
  ReportDiagnostic("fold_centre", op, state, NULL, "centre");
  AdvanceTo(GF_BRANCH_BOUND, branch, lambda, beyond, state);
  ReportDiagnostic("upper_centre", op, state, NULL, "centre");
  Report("upper_growth_rate", GrowthRate(eigen, state));
  if (diagram) Check(GfBranchWrite(branch, diagram));
  WriteOnce(context, path, state);

  Check(GfEigenDestroy(&eigen));
  Check(GfBranchDestroy(&branch));
  Check(GfFieldDestroy(&state));
  Check(GfOperatorDestroy(&op));
  Check(GfDiscretizationDestroy(&elements));
  return End(&context);
}
