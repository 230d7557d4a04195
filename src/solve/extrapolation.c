// Richardson's extrapolation of diagnostics to zero cell size, for an error that is a series in the squared spacings.
//
// It needs grids that are coarser by the same ratio along every axis, which whole numbers of cells seldom allow. Where
// an axis misses its ratio, one more solve shows that axis's own share of the error, and the values are corrected by it.
#include "discretization/staggered/staggered.h"
#include "solve/solver.h"

enum { LEAST_CELLS = 20 }; // along the longest axis; half as many are the fewest that still follow the series
// Of the squared spacing. A smaller miss changes the result by that share of the error that is removed, or less.
static const double NEGLIGIBLE_MISS = 1e-9;

typedef struct {
  GfSolver solver;
  GfField state;
  GfGrid grid;
  int64_t count;
  const char *const *boundaries, *const *names;
} Request;

static GfErrorCode Evaluate(const Request *request, GfOperator op, GfField state, double values[])
{
  for (int64_t n = 0; n < request->count; n++)
    GfCall(GfOperatorGetDiagnostic(op, state, request->boundaries ? request->boundaries[n] : NULL, request->names[n],
                                   &values[n]));
  return GF_SUCCESS;
}

static GfErrorCode Refuse(GfOperator op)
{
  return GfError(GF_ERROR_UNSUPPORTED,
                 "the %s operator cannot be rebuilt on a coarser grid; use more cells, or see GfOperatorSetRebuild",
                 op->name);
}

static GfErrorCode EvaluateOn(const Request *request, const int cells[], double values[])
{
  GF_RELEASED GfGrid grid = NULL;
  GF_RELEASED GfDiscretization staggered = NULL;
  GF_RELEASED GfOperator op = NULL;
  GF_RELEASED GfSolver solver = NULL;
  GF_RELEASED GfField guess = NULL;
  GfCall(GfGridCreateResampled(request->grid, cells, &grid));
  GfCall(GfDiscretizationCreateStaggered(grid, &staggered));
  GfCall(GfOperatorRebuild(request->solver->stage.at.op, staggered, &op));
  if (!op) return Refuse(request->solver->stage.at.op);
  GfCall(GfSolverCreateLike(request->solver, op, request->state, &solver, &guess));
  GfCall(GfRefineSteadyState(solver, guess));
  return Evaluate(request, op, solver->stage.at.u[0], values);
}

// The squared spacing along an axis with so many cells, relative to that of the given grid.
static double SquaredSpacing(GfGrid grid, int axis, int cells)
{
  return pow((double)grid->cells[axis] / cells, 2);
}

// How each value changes with the squared spacing along one axis.
static GfErrorCode FindSlopes(const Request *request, int axis, const double given[], double slopes[])
{
  int cells[3];
  memcpy(cells, request->grid->cells, sizeof cells);
  cells[axis] = GfMin(cells[axis] - 1, (3 * cells[axis] + 2) / 4);
  GfCall(EvaluateOn(request, cells, slopes));
  for (int64_t n = 0; n < request->count; n++)
    slopes[n] = (slopes[n] - given[n]) / (SquaredSpacing(request->grid, axis, cells[axis]) - 1);
  return GF_SUCCESS;
}

// The values on a grid of about `factor` times the resolution, and its squared spacing. `slopes` has room for each
// axis, and `has_slopes` tells which are known. An axis of one cell stands for a direction without variation.
static GfErrorCode EvaluateCoarser(const Request *request, double factor, const double given[], double slopes[],
                                   bool has_slopes[3], double values[], double *spacing)
{
  GfGrid grid = request->grid;
  int cells[3] = {1, 1, 1}, longest = 0;
  for (int a = 0; a < grid->dimension; a++) {
    cells[a] = (int)ceil(factor * grid->cells[a]);
    if (grid->cells[a] > grid->cells[longest]) longest = a;
  }
  if (grid->cells[longest] < LEAST_CELLS) return Refuse(request->solver->stage.at.op);
  *spacing = SquaredSpacing(grid, longest, cells[longest]);
  GfCall(EvaluateOn(request, cells, values));
  for (int a = 0; a < grid->dimension; a++) {
    const double miss = *spacing - SquaredSpacing(grid, a, cells[a]);
    double *own_slopes = slopes + a * request->count;
    if (grid->cells[a] == 1 || fabs(miss) < NEGLIGIBLE_MISS) continue;
    if (!has_slopes[a]) GfCall(FindSlopes(request, a, given, own_slopes));
    has_slopes[a] = true;
    for (int64_t n = 0; n < request->count; n++) values[n] += miss * own_slopes[n];
  }
  return GF_SUCCESS;
}

GfErrorCode GfSolverExtrapolate(GfSolver solver, GfField state, int levels, int64_t count,
                                const char *const boundaries[], const char *const names[], double values[])
{
  GF_ENTRY;
  GfCheckHandle(GfSolver, solver);
  GfOperator op = solver->stage.at.op;
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckArgument(levels == 1 || levels == 2, "GfSolverExtrapolate: levels is %d; it must be 1 or 2", levels);
  GfCheckIndex(count, INT_MAX);
  GfCheckPointer(names);
  GfCheckPointer(values);
  GfCall(GfSolverReadOptions(solver));
  GfDiscretization discretization = state->space->discretization;
  const Request request = {solver, state, discretization->grid, count, boundaries, names};
  if (discretization->methods != &GfStaggeredMethods || request.grid->kind == GF_GRID_RADIAL) return Refuse(op);

  double spacings[3] = {1};
  bool has_slopes[3] = {false};
  GF_NUMBERS(table, 3 * count); // a row for each level
  GF_NUMBERS(slopes, 3 * count);
  GfCall(Evaluate(&request, op, state, table));
  for (int level = 1; level <= levels; level++)
    GfCall(EvaluateCoarser(&request, level == levels ? 0.5 : 0.75, table, slopes, has_slopes, table + level * count,
                           &spacings[level]));
  for (int width = 1; width <= levels; width++) // Neville's scheme
    for (int l = 0; l + width <= levels; l++)
      for (double *value = table + l * count; value < table + (l + 1) * count; value++)
        *value += (*value - value[count]) * spacings[l] / (spacings[l + width] - spacings[l]);
  memcpy(values, table, sizeof(double) * count);
  return GF_SUCCESS;
}
