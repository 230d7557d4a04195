// Functions of L for a large problem, from the sparse factors of T = (L - shift)^-1.
//
// The resolvent is T itself. The propagator comes from Arnoldi's method on T, whose convergence does not depend on the grid
// (van den Eshof and Hochbruck, SIAM J. Sci. Comput. 27, 2006); a time that it cannot span is cut into equal parts. For a
// shift beyond the norm of L, T is a multiple of the projection on the admissible disturbances.
#include "core/log.h"
#include "operator/jacobian.h"
#include "solve/eigen/shifted.h"
#include "solve/response/system.h"

enum {
  LONGEST_SWEEP = 96,
  CHECK_EVERY = 6,
  MOST_PARTS = 1024,
  MOST_CG_ITERATIONS = 300,
  SAMPLES = 8,
  MOST_RAISES = 20
};
static const double SHIFT_IN_RATES = 10, HEADROOM = 1e2; // over one over the time, and over the fastest rate
// An eigenvalue so many times the shift is an infinite one, to which round-off may have given the sign of growth.
static const double FALSE_MODE = 100;
static const double LIFT_REDUCTION = 1e-3;
static const double MOST_DISTORTION = 0.1; // the share of an admissible vector by which the projection may move it
static const double HELD = 1e-9; // the share of its variable's noise that the projection leaves of a prescribed unknown

typedef struct GfFactored {
  GfSystem *system;
  GfShifted far, near;
  double *weights; // about one over the energy's diagonal; 0 for the unknowns that follow from others
  GfQuery query;
  int parts;
  double accuracy;
  bool is_too_long;
} Factored;

void GfFactoredDestroy(Factored **self)
{
  if (!*self) return;
  GfShifted *both[] = {&(*self)->far, &(*self)->near};
  for (int n = 0; n < 2; n++) {
    GfShiftedClear(both[n]);
    GfPetscRelease(&both[n]->ksp);
  }
  free((*self)->weights);
  GfFree(self);
}

// `factor` times T, or its conjugate transpose. The two vectors may be the same.
static GfErrorCode Invert(const GfShifted *shifted, bool is_adjoint, GfComplex factor, const GfComplex *input,
                          GfComplex *output)
{
  const GfProblem *problem = shifted->problem;
  GF_FREED GfComplex *work = NULL;
  GfAllocate(problem->size, &work);
  if (is_adjoint) {
    for (PetscInt n = 0; n < problem->size; n++) work[n] = -conj(factor) * input[n];
    GfCall(GfShiftedSolveAny(shifted, true, work));
    return GfProblemApplySlope(problem, 0, true, work, output);
  }
  GfCall(GfProblemAddTerm(problem, 1, -factor, input, work));
  GfCall(GfShiftedSolveAny(shifted, false, work));
  memcpy(output, work, sizeof(GfComplex) * problem->size);
  return GF_SUCCESS;
}

// Twice, for constraints that bind the evolving variables themselves.
static GfErrorCode Admit(const Factored *self, GfComplex *x)
{
  for (int pass = 0; pass < 2; pass++) GfCall(Invert(&self->far, false, -self->far.shift, x, x));
  return GF_SUCCESS;
}

static GfErrorCode Weigh(void *user, const GfComplex *input, GfComplex *output)
{
  return GfWeighEnergy(((Factored *)user)->system, input, output);
}

// Conjugate gradients with the energy's matrix, between two projections.
static GfErrorCode Lift(void *user, const GfComplex *gradient, GfComplex *x)
{
  Factored *self = user;
  const GfProblem *problem = &self->system->problem;
  const size_t size = problem->size;
  GF_FREED GfComplex *residual = NULL;
  double square = 0, first = 0;
  GfAllocate(3 * size, &residual);
  GfComplex *direction = residual + size, *image = direction + size, curvature;
  GfCall(Invert(&self->far, true, -self->far.shift, gradient, residual));
  memset(x, 0, sizeof(GfComplex) * size);
  for (int iteration = 0; iteration < MOST_CG_ITERATIONS; iteration++) {
    const double previous = square;
    square = 0;
    for (size_t n = 0; n < size; n++) square += self->weights[n] * GfSquare(residual[n]);
    GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 1, &square));
    if (!iteration) first = square;
    if (square <= LIFT_REDUCTION * LIFT_REDUCTION * first) break;
    for (size_t n = 0; n < size; n++)
      direction[n] = self->weights[n] * residual[n] + (iteration ? square / previous : 0) * direction[n];
    GfCall(Weigh(self, direction, image));
    GfCall(GfProblemDot(problem, direction, image, &curvature));
    if (!(creal(curvature) > 0)) return GfRefuseEnergy(self->system);
    for (size_t n = 0; n < size; n++) {
      x[n] += square / creal(curvature) * direction[n];
      residual[n] -= square / creal(curvature) * image[n];
    }
  }
  return Admit(self, x);
}

// Marks the unknowns that have a time derivative and are not prescribed, from an admissible random vector.
static GfErrorCode MarkFree(const GfProblem *problem, const GfComplex *admitted, GfComplex *marks)
{
  memset(problem->slots, 0, sizeof(GfComplex) * (problem->size + problem->ghost_count));
  for (size_t n = problem->first[1]; n < problem->count; n++) problem->slots[problem->entries[n].slot] = 1;
  GfCall(GfProblemScatter(problem, marks));
  for (PetscInt n = 0; n < problem->size; n++) marks[n] = marks[n] != 0 && cabs(admitted[n]) > HELD;
  return GF_SUCCESS;
}

static GfErrorCode FindWeights(Factored *self)
{
  const GfProblem *problem = &self->system->problem;
  const size_t size = problem->size;
  GF_FREED GfComplex *noise = NULL;
  double unseen = 0;
  GfAllocate(3 * size, &noise);
  GfAllocate(size, &self->weights);
  GfComplex *other = noise + size, *marks = other + size;
  for (size_t n = 0; n < 2 * size; n++) noise[n] = GfNoise(2 * (size_t)problem->start + n);
  GfCall(Admit(self, noise));
  GfCall(Admit(self, other));
  GfCall(GfCheckEnergy(self->system, noise, other));
  GfCall(MarkFree(problem, noise, marks));
  for (int sample = 0; sample < SAMPLES; sample++) {
    for (size_t n = 0; n < size; n++)
      noise[n] = marks[n] * copysign(1, GfNoiseAt(sample, problem->start + (PetscInt)n));
    GfCall(Weigh(self, noise, other));
    for (size_t n = 0; n < size; n++) self->weights[n] += cabs(other[n]) / SAMPLES;
  }
  for (size_t n = 0; n < size; n++) {
    unseen += marks[n] != 0 && self->weights[n] == 0;
    self->weights[n] = marks[n] != 0 ? 1 / self->weights[n] : 0;
  }
  GfCall(GfReduce(GfContextOf(problem->op), MPI_SUM, 1, &unseen));
  return unseen > 0 ? GfRefuseEnergy(self->system) : GF_SUCCESS;
}

static GfErrorCode FindEnergy(Factored *self, const GfComplex *x, double *energy)
{
  GF_FREED GfComplex *weighed = NULL;
  GfComplex product;
  GfAllocate(self->system->problem.size, &weighed);
  GfCall(Weigh(self, x, weighed));
  GfCall(GfProblemDot(&self->system->problem, x, weighed, &product));
  *energy = creal(product);
  return GF_SUCCESS;
}

// Whether the far shift leaves an admissible vector as it is, for one whose unknowns all have about the same energy.
static GfErrorCode Projects(Factored *self, bool *projects)
{
  const GfProblem *problem = &self->system->problem;
  const size_t size = problem->size;
  GF_FREED GfComplex *x = NULL;
  double whole, moved;
  GfAllocate(2 * size, &x);
  GfComplex *change = x + size;
  for (size_t n = 0; n < size; n++) x[n] = sqrt(self->weights[n]) * GfNoise((size_t)problem->start + n);
  GfCall(Admit(self, x));
  GfCall(Invert(&self->far, false, -self->far.shift, x, change));
  for (size_t n = 0; n < size; n++) change[n] -= x[n];
  GfCall(FindEnergy(self, x, &whole));
  GfCall(FindEnergy(self, change, &moved));
  *projects = moved <= MOST_DISTORTION * MOST_DISTORTION * whole;
  return GF_SUCCESS;
}

// Far from normal, the norm of L in the energy is far beyond its eigenvalues. A shift short of that norm would turn every
// lift towards the same few disturbances, and the search would end among them.
static GfErrorCode RaiseFarShift(Factored *self)
{
  for (int raise = 0;; raise++) {
    bool projects;
    GfCall(Projects(self, &projects));
    if (projects) return GF_SUCCESS;
    GfRequire(raise < MOST_RAISES, GF_ERROR_NOT_CONVERGED,
              "the %s operator is too far from normal in this energy to tell which disturbances meet its constraints; "
              "give GfResponseSetEnergy one that weighs its variables more evenly",
              self->system->problem.op->name);
    GfCall(GfShiftedFactor(&self->far, HEADROOM * self->far.shift, false));
  }
}

static GfErrorCode Create(GfSystem *system)
{
  const GfProblem *problem = &system->problem;
  GfContext context = GfContextOf(problem->op);
  GF_SCOPED(GfFactoredDestroy) Factored *self = NULL;
  GfAllocate(1, &self);
  self->system = system;
  for (int n = 0; n < 2; n++) {
    GfShifted *shifted = n ? &self->near : &self->far;
    shifted->problem = problem;
    GfPetsc(KSPCreate(context->comm, &shifted->ksp));
    GfPetsc(KSPSetOptionsPrefix(shifted->ksp, GfPrefixFor(context, "response").text));
  }
  GfCall(GfShiftedFactor(&self->far, HEADROOM * problem->fastest * GfGrowthDirection(problem), false));
  GfCall(FindWeights(self));
  GfCall(RaiseFarShift(self));
  system->factored = self;
  self = NULL;
  return GF_SUCCESS;
}

// The coordinates of the propagated vector, from the first `k` columns of the Hessenberg matrix. The sweep began at T
// times that vector. A projection may have false eigenvalues, and then gives numbers that do not settle.
static GfErrorCode Extract(GfComplex shift, GfComplex factor, Int k, const GfComplex *hessenberg,
                           GfComplex coordinates[])
{
  const size_t square = (size_t)k * k;
  GF_FREED GfComplex *triangle = NULL;
  GfComplex x[k], y[k];
  double exponent;
  GfAllocate(3 * square, &triangle);
  GfComplex *vectors = triangle + square, *exponential = vectors + square;
  for (size_t j = 0; j < (size_t)k; j++)
    memcpy(triangle + k * j, hessenberg + (LONGEST_SWEEP + 1) * j, sizeof(GfComplex) * k);
  GfErrorCode code = GfTriangularize(k, triangle, vectors);
  if (!code) code = GfUndoInversion(k, shift, triangle);
  for (size_t i = 0; i < (size_t)k && !code; i++) {
    GfComplex *value = &triangle[i * (k + 1)];
    if (cabs(*value) > FALSE_MODE * cabs(shift) && creal(factor * *value) > 0) *value = -*value;
  }
  if (!code) code = GfExponentiate(k, factor, triangle, exponential, &exponent);
  coordinates[0] = NAN;
  if (code) return code == GF_ERROR_NOT_CONVERGED ? GF_SUCCESS : code;
  for (size_t i = 0; i < (size_t)k; i++) x[i] = conj(vectors[k * i]);
  for (size_t i = 0; i < (size_t)k; i++) y[i] = -shift * x[i];
  GfMultiplyDense(false, k, k, 1, triangle, x, 1, y);
  GfMultiplyDense(false, k, k, exp(exponent), exponential, y, 0, x);
  GfMultiplyDense(false, k, k, 1, vectors, x, 0, coordinates);
  return GF_SUCCESS;
}

static double RelativeDistance(int count, const GfComplex a[], const GfComplex b[])
{
  double squares[2] = {0};
  for (int i = 0; i < count; i++) {
    squares[0] += GfSquare(a[i] - b[i]);
    squares[1] += GfSquare(a[i]);
  }
  return sqrt(squares[0] / squares[1]);
}

// Over one part of the time, in place.
static GfErrorCode Sweep(Factored *self, bool is_adjoint, GfComplex *x)
{
  static const double BREAKDOWN = 1e-26;
  const GfProblem *problem = &self->system->problem;
  GfContext context = GfContextOf(problem->op);
  const size_t size = problem->size;
  const GfComplex factor = problem->growth * self->query.time / self->parts, shift = self->near.shift;
  GF_FREED GfComplex *basis = NULL, *hessenberg = NULL;
  GfComplex coordinates[LONGEST_SWEEP] = {0}, before[LONGEST_SWEEP] = {0};
  double first, square;
  GfAllocate(size * (LONGEST_SWEEP + 1), &basis);
  GfAllocate((LONGEST_SWEEP + 1) * LONGEST_SWEEP, &hessenberg);
  GfCall(Invert(&self->near, is_adjoint, 1, x, basis));
  GfCall(GfOrthogonalize(context, (Int)size, 0, basis, basis, NULL, &first));
  for (Int k = 1; k <= LONGEST_SWEEP && first > 0; k++) {
    GfComplex *column = hessenberg + (LONGEST_SWEEP + 1) * (k - 1);
    GfCall(Invert(&self->near, is_adjoint, 1, basis + size * (k - 1), basis + size * k));
    GfCall(GfOrthogonalize(context, (Int)size, k, basis, basis, column, &square));
    column[k] = sqrt(square);
    const bool has_ended = square <= BREAKDOWN * GfSquare(hessenberg[0]);
    if (k > CHECK_EVERY && k % CHECK_EVERY && !has_ended) continue;
    memcpy(before, coordinates, sizeof before);
    GfCall(Extract(is_adjoint ? conj(shift) : shift, is_adjoint ? conj(factor) : factor, k, hessenberg, coordinates));
    GfCall(GfShareFirst(context, sizeof coordinates, coordinates));
    if (!(RelativeDistance((int)k, coordinates, has_ended ? coordinates : before) <= self->accuracy)) continue;
    for (Int i = 0; i < k && self->near.width == 1; i++) coordinates[i] = creal(coordinates[i]);
    GfMultiplyDense(false, (Int)size, k, sqrt(first), basis, coordinates, 0, x);
    return GF_SUCCESS;
  }
  self->is_too_long = first > 0;
  GfRequire(first == 0, GF_ERROR_NOT_CONVERGED,
            "the disturbances of the %s operator cannot be followed over a time of %g", problem->op->name,
            self->query.time);
  memset(x, 0, sizeof(GfComplex) * size);
  return GF_SUCCESS;
}

static GfErrorCode Map(Factored *self, bool is_adjoint, const GfComplex *input, GfComplex *output)
{
  if (!self->query.is_propagator) return Invert(&self->near, is_adjoint, -1, input, output);
  memcpy(output, input, sizeof(GfComplex) * self->system->problem.size);
  for (int part = 0; part < self->parts && self->query.time > 0; part++) GfCall(Sweep(self, is_adjoint, output));
  return GF_SUCCESS;
}

static GfErrorCode Apply(void *user, const GfComplex *input, GfComplex *output)
{
  return Map(user, false, input, output);
}

static GfErrorCode ApplyAdjoint(void *user, const GfComplex *input, GfComplex *output)
{
  return Map(user, true, input, output);
}

// The factors of a propagator serve times within a factor of two.
static GfErrorCode Factor(Factored *self)
{
  const GfProblem *problem = &self->system->problem;
  const GfQuery query = self->query;
  if (query.is_propagator && query.time == 0) return GF_SUCCESS;
  const double rate = query.is_propagator ? SHIFT_IN_RATES * self->parts / (query.time * cabs(problem->growth)) : 1;
  const GfComplex shift = query.is_propagator ? ldexp(1, ilogb(rate)) * GfGrowthDirection(problem) : query.point;
  if (self->near.matrix && self->near.shift == shift) return GF_SUCCESS;
  const GfErrorCode code = GfShiftedFactor(&self->near, shift, false);
  if (code) GfShiftedClear(&self->near);
  return code;
}

GfErrorCode GfMaximizeFactored(GfSystem *system, GfQuery query, double tolerance, GfOptimum *optimum)
{
  GF_LOGGED("GfResponseSearch");
  static const double MARGIN = 1e-2, FINEST = 1e-11; // of the tolerance, for the propagator
  if (!system->factored) GfCall(Create(system));
  Factored *self = system->factored;
  const GfWeighedMap map = {
      GfContextOf(system->problem.op), system->problem.size, Apply, ApplyAdjoint, Weigh, Lift, self};
  self->query = query;
  self->accuracy = fmax(MARGIN * tolerance, FINEST);
  for (self->parts = 1;; self->parts *= 4) {
    self->is_too_long = false;
    GfCall(Factor(self));
    const GfErrorCode code = GfMaximize(&map, tolerance, optimum);
    if (!self->is_too_long || self->parts >= MOST_PARTS) return code;
  }
}
