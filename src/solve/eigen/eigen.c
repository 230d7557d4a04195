// The eigensolver's handle, its settings and its results.
#include "solve/eigen/eigen.h"
#include "core/text.h"
#include "operator/jacobian.h"

enum { MOST_MODES = 10000 };
static const double DEFAULT_TOLERANCE = 1e-10;

static void Clear(void *object)
{
  GfEigen eigen = object;
  GfModesClear(&eigen->modes);
  GfProblemClear(&eigen->problem);
  GfPetscRelease(&eigen->eps);
  GfRelease(&eigen->solver);
  GfRelease(&eigen->op);
}

const GfClass GfEigenClass = {"GfEigen", Clear};

GfErrorCode GfEigenCreate(GfOperator op, GfEigen *eigen)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(eigen);
  GfNew(GfContextOf(op), GfEigen, eigen);
  (*eigen)->op = GfRetain(op);
  (*eigen)->wish.count = 1;
  (*eigen)->tolerance = DEFAULT_TOLERANCE;
  return GF_SUCCESS;
}

GfErrorCode GfEigenDestroy(GfEigen *eigen)
{
  GF_ENTRY;
  return GfDestroy(GfEigen, eigen);
}

GfErrorCode GfEigenSetSelection(GfEigen eigen, GfEigenSelection selection)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckIndex((int)selection, GF_EIGEN_SPECTRUM + 1);
  eigen->wish.selection = selection;
  return GF_SUCCESS;
}

GfErrorCode GfEigenSetMethod(GfEigen eigen, GfEigenMethod method)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckIndex((int)method, GF_EIGEN_METHOD_PRECONDITIONER + 1);
  eigen->wish.method = method;
  return GF_SUCCESS;
}

GfErrorCode GfEigenSetTarget(GfEigen eigen, double real, double imaginary)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckArgument(isfinite(real + imaginary), "the target is %g%+gi; it must be finite", real, imaginary);
  eigen->wish.selection = GF_EIGEN_NEAREST;
  eigen->wish.target = real + I * imaginary;
  return GF_SUCCESS;
}

GfErrorCode GfEigenSetFrequencyLimit(GfEigen eigen, double frequency)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckArgument(frequency > 0, "the limit of the frequency is %g; it must be positive, or infinite for none",
                  frequency);
  eigen->wish.most_frequency = isinf(frequency) ? 0 : frequency;
  return GF_SUCCESS;
}

GfErrorCode GfEigenSetCount(GfEigen eigen, int64_t count)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckArgument(count > 0 && count <= MOST_MODES, "the number of modes is %lld; it must be from 1 to %d",
                  (long long)count, MOST_MODES);
  eigen->wish.count = (int)count;
  return GF_SUCCESS;
}

GfErrorCode GfEigenSetTolerance(GfEigen eigen, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckTolerance(tolerance);
  eigen->tolerance = tolerance;
  return GF_SUCCESS;
}

GfErrorCode GfEigenGetEPS(GfEigen eigen, EPS *eps)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckPointer(eps);
  if (!eigen->eps) {
    GfPetsc(EPSCreate(GfContextOf(eigen)->comm, &eigen->eps));
    GfPetsc(EPSSetOptionsPrefix(eigen->eps, GfPrefixFor(GfContextOf(eigen), "eigen").text));
  }
  *eps = eigen->eps;
  return GF_SUCCESS;
}

static GfErrorCode ReadOptions(GfEigen eigen)
{
  double count = eigen->wish.count, tolerance = eigen->tolerance;
  int method = (int)eigen->wish.method;
  if (eigen->has_read_options) return GF_SUCCESS;
  GfCall(GfOptionsGetChoice(GfContextOf(eigen), "eigen_method",
                            (const char *const[]){"automatic", "factors", "preconditioner", NULL}, &method));
  eigen->wish.method = (GfEigenMethod)method;
  GfCall(GfOptionsGetReal(GfContextOf(eigen), "eigen_count", &count));
  GfCall(GfOptionsGetReal(GfContextOf(eigen), "eigen_tolerance", &tolerance));
  GfCall(GfEigenSetCount(eigen, (int64_t)fmin(count, INT_MAX)));
  GfCall(GfEigenSetTolerance(eigen, tolerance));
  eigen->has_read_options = true;
  return GF_SUCCESS;
}

GfErrorCode GfEigenTakeState(GfEigen eigen, GfField state, const char *function, GfField *taken)
{
  GfCall(GfObjectCheck(eigen, &GfEigenClass, function, "eigen"));
  GfCall(ReadOptions(eigen));
  if (!state) return GfOperatorCreateState(eigen->op, taken);
  GfCall(GfOperatorCheckState(eigen->op, state, function));
  *taken = GfRetain(state);
  return GfFieldCheckFinite(state);
}

GfErrorCode GfEigenSolve(GfEigen eigen, GfField state)
{
  GF_ENTRY;
  GF_RELEASED GfField base = NULL;
  GfCall(GfEigenTakeState(eigen, state, __func__, &base));
  return GfEigenFind(eigen, base, eigen->wish);
}

GfErrorCode GfEigenGetModeCount(GfEigen eigen, int64_t *count)
{
  GF_ENTRY;
  GfCheckHandle(GfEigen, eigen);
  GfCheckPointer(count);
  *count = eigen->modes.count;
  return GF_SUCCESS;
}

static void DescribeModes(GfEigen eigen, GfText *text)
{
  const GfProblem *problem = &eigen->problem;
  if (!eigen->modes.count) {
    GfTextAdd(text, "  no mode has been found\n");
    return;
  }
  GfTextAdd(text, "  problem: %lld unknowns, %s, of degree %d in %s\n", (long long)problem->total,
            problem->is_real ? "real" : "complex", problem->degree,
            problem->is_squared ? "the eigenvalue's square" : "the eigenvalue");
  const char *sparse =
      problem->is_iterative ? "shift and invert, with the operator's preconditioner" : "sparse shift and invert";
  GfTextAdd(text, "  method: %s\n", eigen->was_dense ? "dense QR" : sparse);
  for (int m = 0; m < eigen->modes.count; m++) {
    const GfComplex value = GfEigenvalueOf(problem, eigen->modes.items[m].value);
    GfTextAdd(text, "  mode %d: %.10g%+.10gi, residual %.1e\n", m, creal(value), cimag(value),
              eigen->modes.items[m].residual);
  }
}

GfErrorCode GfEigenDescribe(GfEigen eigen, const char **text)
{
  GF_ENTRY;
  static const char *const selections[] = {"most unstable", "nearest", "vibration", "spectrum"};
  GF_TEXT description = {0};
  GfCheckHandle(GfEigen, eigen);
  GfCheckPointer(text);
  GfTextAdd(&description, "eigensolver of the %s operator\n  selection: %s\n", eigen->op->name,
            selections[eigen->wish.selection]);
  if (eigen->wish.selection == GF_EIGEN_NEAREST)
    GfTextAdd(&description, "  target: %g%+gi\n", creal(eigen->wish.target), cimag(eigen->wish.target));
  if (eigen->wish.most_frequency > 0) GfTextAdd(&description, "  frequency limit: %g\n", eigen->wish.most_frequency);
  GfTextAdd(&description, "  count: %d\n  tolerance: %g\n", eigen->wish.count, eigen->tolerance);
  DescribeModes(eigen, &description);
  return GfTextLend(&description, eigen, text);
}

#define CHECK_MODE(result)                                                                                             \
  GfCheckHandle(GfEigen, eigen);                                                                                       \
  GfRequire(eigen->modes.count, GF_ERROR_ORDER, "%s: no mode has been found; call GfEigenSolve first", __func__);      \
  GfCheckIndex(index, eigen->modes.count);                                                                             \
  GfCheckPointer(result)

GfErrorCode GfEigenGetEigenvalue(GfEigen eigen, int64_t index, double eigenvalue[2])
{
  GF_ENTRY;
  CHECK_MODE(eigenvalue);
  const GfComplex value = GfEigenvalueOf(&eigen->problem, eigen->modes.items[index].value);
  memcpy(eigenvalue, &value, sizeof value);
  return GF_SUCCESS;
}

GfErrorCode GfEigenGetGrowthRate(GfEigen eigen, int64_t index, double *rate)
{
  GF_ENTRY;
  CHECK_MODE(rate);
  *rate = creal(eigen->problem.growth * GfEigenvalueOf(&eigen->problem, eigen->modes.items[index].value));
  return GF_SUCCESS;
}

GfErrorCode GfEigenGetResidual(GfEigen eigen, int64_t index, double *residual)
{
  GF_ENTRY;
  CHECK_MODE(residual);
  *residual = eigen->modes.items[index].residual;
  return GF_SUCCESS;
}

// The largest value of the first variable that is not round-off, without its scale.
static GfErrorCode FindPeak(const GfProblem *problem, const GfComplex *vector, GfComplex *peak)
{
  GfContext context = GfContextOf(problem->op);
  double greatest = 0;
  for (GfField variable = problem->shape->variables + problem->shape->count; variable-- > problem->shape->variables;) {
    struct {
      double size;
      int rank;
    } largest = {0, context->rank};
    GfComplex value = 0;
    for (PetscInt n = variable->offset; n < variable->offset + variable->size; n++) {
      if (cabs(vector[n]) <= largest.size) continue;
      largest.size = cabs(vector[n]);
      value = vector[n] * problem->shape->data[n];
    }
    GfMpi(MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, context->comm));
    GfMpi(MPI_Bcast(&value, 2, MPI_DOUBLE, largest.rank, context->comm));
    greatest = fmax(greatest, largest.size);
    if (largest.size > GF_ABSENT * greatest) *peak = value;
  }
  return GF_SUCCESS;
}

static GfErrorCode CreateParts(const GfProblem *problem, const GfComplex *vector, const double *scales,
                               GfComplex factor, GfField *real, GfField *imaginary)
{
  GF_RELEASED GfField first = NULL, second = NULL;
  GfCall(GfFieldDuplicate(problem->shape, &first));
  GfCall(GfFieldDuplicate(problem->shape, &second));
  double *parts[] = {GfFieldWrite(first), GfFieldWrite(second)};
  for (PetscInt n = 0; n < problem->size; n++) {
    parts[0][n] = scales[n] * creal(factor * vector[n]);
    parts[1][n] = scales[n] * cimag(factor * vector[n]);
  }
  *real = GfRetain(first);
  if (imaginary) *imaginary = GfRetain(second);
  return GF_SUCCESS;
}

GfErrorCode GfEigenCreateMode(GfEigen eigen, int64_t index, GfField *real, GfField *imaginary)
{
  GF_ENTRY;
  CHECK_MODE(real);
  GfComplex peak = 1;
  GfCall(FindPeak(&eigen->problem, eigen->modes.items[index].vector, &peak));
  return CreateParts(&eigen->problem, eigen->modes.items[index].vector, eigen->problem.shape->data, 1 / peak, real,
                     imaginary);
}

GfErrorCode GfEigenCreateAdjointMode(GfEigen eigen, int64_t index, GfField *real, GfField *imaginary)
{
  GF_ENTRY;
  CHECK_MODE(real);
  GF_FREED GfComplex *adjoint = NULL;
  GfComplex peak = 1;
  GfAllocate(eigen->problem.size, &adjoint);
  GfCall(FindPeak(&eigen->problem, eigen->modes.items[index].vector, &peak));
  GfCall(GfFindAdjoint(&eigen->problem, &eigen->modes, (int)index, adjoint));
  if (eigen->problem.is_squared && !eigen->problem.is_undamped) { // the caller's Q' is by s, and not by its square
    const GfMode *mode = &eigen->modes.items[index];
    GfRequire(cabs(mode->value) > mode->noise, GF_ERROR_MODEL,
              "mode %lld of the %s operator is defective, so no adjoint has a product of 1 with it; select "
              "GF_EIGEN_VIBRATION",
              (long long)index, eigen->op->name);
    peak /= 2 * GfEigenvalueOf(&eigen->problem, mode->value);
  }
  return CreateParts(&eigen->problem, adjoint, eigen->problem.row_scales, conj(peak), real, imaginary);
}
