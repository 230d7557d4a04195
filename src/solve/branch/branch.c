// The handle of a continuation, its settings and its diagram.
#include "solve/branch/branch.h"
#include "core/text.h"

enum { MOST_MODES = 1000 };

static void Clear(void *object)
{
  GfBranch self = object;
  for (GfDiagramPoint *point = self->points; point < self->points + self->point_count; point++) {
    free(point->eigenvalues);
    free(point->numbers);
    GfPairClear(&point->kept);
    GfPairClear(&point->crossing);
  }
  for (GfColumn *column = self->columns; column < self->columns + self->column_count; column++) {
    free(column->boundary);
    free(column->name);
  }
  void *memory[] = {self->points, self->columns, self->parameter, self->scales, self->floors};
  for (int n = 0; n < GF_LENGTH(memory); n++) free(memory[n]);
  GfStationClear(&self->here);
  GfStationClear(&self->origin);
  GfRelease(&self->solver);
  GfRelease(&self->eigen);
  GfRelease(&self->op);
}

const GfClass GfBranchClass = {"GfBranch", Clear};

GfErrorCode GfBranchCreate(GfOperator op, const char *parameter, GfBranch *branch)
{
  GF_ENTRY;
  GF_VARIED varied = {0};
  GF_RELEASED GfBranch created = NULL;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(parameter);
  GfCheckPointer(branch);
  GfCall(GfVariedBegin(op, parameter, &varied));
  GfNew(GfContextOf(op), GfBranch, &created);
  created->op = GfRetain(op);
  created->mode_count = -1;
  created->longest_step = 0.2;
  created->tolerance = 1e-8;
  created->step_limit = 1000;
  GfCall(GfCopyString(parameter, &created->parameter));
  GfCall(GfSolverCreate(op, &created->solver));
  GfCall(GfSolverSetMethod(created->solver, GF_SOLVER_NEWTON));
  created->solver->has_read_options = true;
  GfCall(GfEigenCreate(op, &created->eigen));
  GfAllocate(GfVariableCount(op), &created->scales);
  GfAllocate(GfVariableCount(op), &created->floors);
  *branch = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfBranchDestroy(GfBranch *branch)
{
  GF_ENTRY;
  return GfDestroy(GfBranch, branch);
}

GfErrorCode GfBranchSetModeCount(GfBranch branch, int64_t count)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckIndex(count, MOST_MODES + 1);
  GfRequire(!branch->curve_count, GF_ERROR_ORDER,
            "the diagram has begun; set the number of modes before GfBranchStart");
  branch->mode_count = (int)count;
  return GF_SUCCESS;
}

GfErrorCode GfBranchSetLongestStep(GfBranch branch, double step)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckArgument(step > 0 && step <= 1,
                  "GfBranchSetLongestStep: step is %g; it is relative to the sizes of the state and the parameter, "
                  "and must be above 0 and at most 1",
                  step);
  branch->longest_step = step;
  return GF_SUCCESS;
}

GfErrorCode GfBranchSetTolerance(GfBranch branch, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckTolerance(tolerance);
  branch->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfBranchSetStepLimit(GfBranch branch, int64_t limit)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckPositive((double)limit);
  branch->step_limit = (double)limit;
  return GF_SUCCESS;
}

GfErrorCode GfBranchReadOptions(GfBranch self)
{
  GfContext context = GfContextOf(self);
  const bool has_modes = GfHighestOrder(self->op) > 0 || self->op->methods.pencil;
  double count = self->mode_count < 0 ? has_modes : self->mode_count;
  double step = self->longest_step, tolerance = self->tolerance, limit = self->step_limit;
  if (self->mode_count < 0) self->mode_count = has_modes;
  if (self->has_read_options) return GF_SUCCESS;
  GfCall(GfOptionsGetReal(context, "branch_mode_count", &count));
  GfCall(GfOptionsGetReal(context, "branch_longest_step", &step));
  GfCall(GfOptionsGetReal(context, "branch_tolerance", &tolerance));
  GfCall(GfOptionsGetReal(context, "branch_step_limit", &limit));
  GfCall(GfBranchSetModeCount(self, (int64_t)fmax(-1, fmin(count, INT_MAX))));
  GfCall(GfBranchSetLongestStep(self, step));
  GfCall(GfBranchSetTolerance(self, tolerance));
  GfCall(GfBranchSetStepLimit(self, (int64_t)fmax(0, fmin(limit, INT_MAX))));
  self->has_read_options = true;
  return GF_SUCCESS;
}

GfErrorCode GfBranchAddDiagnostic(GfBranch branch, const char *boundary, const char *name)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfRequire(!branch->curve_count, GF_ERROR_ORDER, "the diagram has begun; add its diagnostics before GfBranchStart");
  GfCall(GfCheckDiagnostic(branch->op, boundary, name));
  GfExtend(branch->column_count, &branch->columns);
  GfColumn *column = &branch->columns[branch->column_count++];
  if (boundary) GfCall(GfCopyString(boundary, &column->boundary));
  return GfCopyString(name, &column->name);
}

static GfErrorCode FindNumbers(GfBranch self, GfField state, double numbers[])
{
  for (int c = 0; c < self->column_count; c++)
    GfCall(GfOperatorGetDiagnostic(self->op, state, self->columns[c].boundary, self->columns[c].name, &numbers[c]));
  return GfFieldMeans(state, numbers + self->column_count);
}

GfErrorCode GfBranchRecord(GfBranch self, const GfStation *station, GfBranchPointKind kind)
{
  GF_NUMBERS(numbers, self->column_count + station->at.state->count);
  GfCall(GfOperatorSetParameter(self->op, self->parameter, station->at.parameter));
  GfCall(FindNumbers(self, station->at.state, numbers));
  GfExtend(self->point_count, &self->points);
  GfDiagramPoint *point = &self->points[self->point_count++];
  *point = (GfDiagramPoint){self->curve_count - 1, station->unstable,         0, kind, station->at.parameter,
                            .numbers = numbers,    .settings = self->settings};
  numbers = NULL;
  GfAllocate(station->mode_count, &point->eigenvalues);
  point->mode_count = station->mode_count;
  for (int m = 0; m < station->mode_count; m++) point->eigenvalues[m] = station->modes[m].value;
  if (kind != GF_BRANCH_BRANCHING) return GF_SUCCESS;
  GfCall(GfPairCopy(station->at, &point->kept));
  return GfPairCopy(station->tangent, &point->crossing);
}

GfErrorCode GfBranchGetPointCount(GfBranch branch, int64_t *count)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckPointer(count);
  *count = branch->point_count;
  return GF_SUCCESS;
}

GfErrorCode GfBranchGetPoint(GfBranch branch, int64_t index, int64_t *curve, GfBranchPointKind *kind, double *parameter,
                             int64_t *unstable)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckIndex(index, branch->point_count);
  const GfDiagramPoint *point = &branch->points[index];
  if (curve) *curve = point->curve;
  if (kind) *kind = point->kind;
  if (parameter) *parameter = point->parameter;
  if (unstable) *unstable = point->unstable;
  return GF_SUCCESS;
}

GfErrorCode GfBranchGetEigenvalue(GfBranch branch, int64_t index, int64_t mode, double eigenvalue[2])
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckIndex(index, branch->point_count);
  GfCheckIndex(mode, branch->points[index].mode_count);
  GfCheckPointer(eigenvalue);
  memcpy(eigenvalue, &branch->points[index].eigenvalues[mode], sizeof(GfComplex));
  return GF_SUCCESS;
}

GfErrorCode GfBranchGetDiagnostic(GfBranch branch, int64_t index, int64_t column, double *value)
{
  GF_ENTRY;
  GfCheckHandle(GfBranch, branch);
  GfCheckIndex(index, branch->point_count);
  GfCheckIndex(column, branch->column_count);
  GfCheckPointer(value);
  *value = branch->points[index].numbers[column];
  return GF_SUCCESS;
}

const char *GfBranchPointKindName(GfBranchPointKind kind)
{
  return (const char *[]){"regular", "bound", "fold", "branching", "hopf", "closed"}[kind];
}

GfErrorCode GfBranchDescribe(GfBranch branch, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfBranch, branch);
  GfCheckPointer(text);
  GfTextAdd(&lines, "continuation of the %s operator in %s\n  longest_step = %g\n  tolerance = %g\n  step_limit = %g\n",
            branch->op->name, branch->parameter, branch->longest_step, branch->tolerance, branch->step_limit);
  if (branch->mode_count >= 0) GfTextAdd(&lines, "  mode_count = %d\n", branch->mode_count);
  GfTextAdd(&lines, "  %d points on %d curves\n", branch->point_count, branch->curve_count);
  for (int n = 0; n < branch->point_count; n++) {
    const GfDiagramPoint *point = &branch->points[n];
    if (point->kind != GF_BRANCH_REGULAR)
      GfTextAdd(&lines, "  point %d, on curve %d: %s at %.10g\n", n, point->curve, GfBranchPointKindName(point->kind),
                point->parameter);
  }
  return GfTextLend(&lines, branch, text);
}
