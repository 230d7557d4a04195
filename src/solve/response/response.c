// The handle of a non-modal analysis. Each result is one job, done at ever higher resolutions until two agree.
#include "core/log.h"
#include "core/text.h"
#include "solve/response/system.h"
#include <geoflow/response.h>

static const double REFINEMENT = 1.4;
static const double ROUND_OFF_IF_STALLED = 1e-5; // a change that no longer falls
static const double LEAST_LEVEL = 1e-5;          // of a point: a level below it needs no more digits than it has

struct GfResponse_ {
  GfObject object;
  GfEigen eigen; // which poses the problems
  GfEnergy energy;
  double tolerance;
  bool has_read_options;

  // The two latest resolutions, which serve for as long as the digest of the settings and the state holds.
  GfSystem *systems[2];
  uint64_t digest;
  GfSystem *solved; // one of them, to which the optimum belongs; or NULL
  GfOptimum optimum;
  bool is_real; // its map is, so that both parts of its vectors are optimal
};

static void DestroySystem(GfSystem **system)
{
  if (*system) GfSystemForget(*system);
  GfFree(system);
}

static void Forget(GfResponse self)
{
  self->solved = NULL;
  for (int n = 0; n < 2; n++) DestroySystem(&self->systems[n]);
}

static void Clear(void *object)
{
  GfResponse self = object;
  Forget(self);
  GfOptimumClear(&self->optimum);
  GfRelease(&self->eigen);
}

static const GfClass GfResponseClass = {"GfResponse", Clear};

GfErrorCode GfResponseCreate(GfOperator op, GfResponse *response)
{
  GF_ENTRY;
  GF_RELEASED GfResponse created = NULL;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(response);
  GfNew(GfContextOf(op), GfResponse, &created);
  GfCall(GfEigenCreate(op, &created->eigen));
  created->eigen->has_read_options = true;
  created->tolerance = 1e-6;
  *response = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfResponseDestroy(GfResponse *response)
{
  GF_ENTRY;
  return GfDestroy(GfResponse, response);
}

GfErrorCode GfResponseSetEnergy(GfResponse response, GfLinearFunction energy, void *user)
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  Forget(response);
  response->energy = (GfEnergy){energy, user};
  return GF_SUCCESS;
}

GfErrorCode GfResponseSetTolerance(GfResponse response, double tolerance)
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  GfCheckTolerance(tolerance);
  response->tolerance = tolerance;
  return GF_SUCCESS;
}

// Its results must agree between resolutions, each to the tolerance times its size plus its floor.
typedef struct Job {
  GfErrorCode (*run)(GfResponse self, GfSystem *system, struct Job *job);
  int64_t count;
  double *results;
  GfQuery query;
  const double *points;
} Job;

static GfErrorCode Maximize(GfResponse self, GfSystem *system, GfQuery query)
{
  self->is_real = system->problem.is_real && cimag(query.point) == 0;
  if (!system->triangle) return GfMaximizeFactored(system, query, self->tolerance, &self->optimum);
  GfCall(GfAgree(GfContextOf(self), GfMaximizeReduced(system, query, &self->optimum)));
  return GfExpandOptimum(system, &self->optimum);
}

static GfErrorCode FindGrowth(GfResponse self, GfSystem *system, Job *job)
{
  GfCall(Maximize(self, system, job->query));
  job->results[0] = self->optimum.norm * self->optimum.norm;
  self->solved = system;
  return GF_SUCCESS;
}

// The force is added to the time derivative, which is the growth factor times L.
static GfErrorCode FindResolventGain(GfResponse self, GfSystem *system, Job *job)
{
  const GfComplex growth = system->problem.growth;
  GfCall(Maximize(self, system, (GfQuery){.point = job->query.point / growth}));
  for (PetscInt n = 0; n < system->problem.size; n++) self->optimum.vectors[1][n] /= growth;
  job->results[0] = self->optimum.norm / cabs(growth);
  self->solved = system;
  return GF_SUCCESS;
}

typedef struct {
  GfResponse response;
  GfSystem *system;
} Growth;

static GfErrorCode GainAt(void *user, double time, double *gain)
{
  const Growth *growth = user;
  return FindGrowth(growth->response, growth->system, &(Job){.results = gain, .query = {true, time}});
}

// The job's time becomes that of the peak, and its second result keeps the longest.
static GfErrorCode FindGreatestGrowth(GfResponse self, GfSystem *system, Job *job)
{
  static const double FIRST_SHARE = 0.1, NEUTRAL = 1e-9; // of the slowest row's time, and of its rate
  const double rate = system->problem.slowest * cabs(system->problem.growth), longest = job->results[1];
  const double known_gain = job->results[0], known_time = job->query.time;
  // The gain at a peak hardly depends on its time, so where it is confirmed the peak stands.
  if (known_time > 0 && isfinite(known_time)) {
    GfCall(FindGrowth(self, system, job));
    if (fabs(job->results[0] - known_gain) <= self->tolerance * known_gain) return GF_SUCCESS;
  }
  job->results[0] = job->query.time = INFINITY;
  if (isinf(longest) && system->triangle && GfLeadingRate(system) > NEUTRAL * rate) return GF_SUCCESS;
  if (isinf(longest) && !system->triangle) {
    GfCall(GfEigenFind(self->eigen, system->problem.state,
                       (GfWish){GF_EIGEN_MOST_UNSTABLE, 0, 1, .needs_sign_only = true}));
    const GfMode *mode = self->eigen->modes.items;
    if (creal(self->eigen->problem.growth * mode->value) > NEUTRAL * rate + mode->noise) return GF_SUCCESS;
  }
  GfCall(GfFindPeak(GainAt, &(Growth){self, system}, FIRST_SHARE / rate, longest, job->results, &job->query.time));
  return FindGrowth(self, system, job);
}

// The ranks share the points of a small problem.
static GfErrorCode FindLevels(GfResponse self, GfSystem *system, Job *job)
{
  GfContext context = GfContextOf(self);
  GfErrorCode code = GF_SUCCESS;
  for (int64_t n = 0; n < job->count; n++) {
    const GfQuery query = {.point = CMPLX(job->points[2 * n], job->points[2 * n + 1])};
    job->results[n] = 0;
    if (code || (system->triangle && n % context->size != context->rank)) continue;
    code = system->triangle ? GfMaximizeReduced(system, query, &self->optimum) : Maximize(self, system, query);
    job->results[n] = 1 / self->optimum.norm;
  }
  GfCall(GfAgree(context, code));
  return GfReduce(context, MPI_MAX, (int)job->count, job->results);
}

static GfErrorCode Pose(GfResponse self, GfOperator op, GfField state, GfSystem **system)
{
  GfAllocate(1, system);
  const GfErrorCode code = GfSystemPose(self->eigen, op, state, self->energy, *system);
  if (code) DestroySystem(system);
  return code;
}

static GfErrorCode Begin(GfResponse self, GfField state)
{
  uint64_t digest =
      GfMix(GfSettingsSerial(self->eigen->op)) + GfDigestOperator(self->eigen->op) + GfMix(GfBitsOf(GfTime(state)) + 1);
  double tolerance = self->tolerance;
  bool has_changed;
  if (!self->has_read_options) GfCall(GfOptionsGetReal(GfContextOf(self), "response_tolerance", &tolerance));
  GfCall(GfResponseSetTolerance(self, tolerance));
  self->has_read_options = true;
  for (int v = 0; v < state->count; v++) digest = GfMix(digest + GfFieldChecksum(&state->variables[v]));
  GfCall(GfDigestsDiffer(GfContextOf(self), digest, self->digest, &has_changed));
  if (has_changed) Forget(self);
  self->digest = digest;
  return self->systems[0] ? GF_SUCCESS : Pose(self, self->eigen->op, state, &self->systems[0]);
}

static double LargestChange(const Job *job, const double before[])
{
  double largest = 0;
  for (int64_t n = 0; n < job->count; n++) {
    const double floor = job->points ? LEAST_LEVEL * hypot(job->points[2 * n], job->points[2 * n + 1]) : 0;
    const double change =
        job->results[n] == before[n] ? 0 : fabs(job->results[n] - before[n]) / (job->results[n] + floor);
    largest = isnan(change) ? INFINITY : fmax(largest, change);
  }
  return largest;
}

static GfErrorCode Refine(GfResponse self, GfField state, Job *job)
{
  GF_NUMBERS(before, job->count);
  GfCall(Begin(self, state));
  GfCall(job->run(self, self->systems[0], job));
  for (double earlier = INFINITY; GfHasAutomaticResolution(self->eigen);) {
    GF_RELEASED GfOperator finer = NULL;
    GfOperator op = self->systems[0]->problem.op;
    self->solved = NULL;
    if (!self->systems[1]) GfCall(GfOperatorRescale(op, REFINEMENT, &finer));
    GfRequire(self->systems[1] || finer, GF_ERROR_NOT_CONVERGED,
              "the result has not settled to %g at the highest resolution of the %s operator, %d unknowns; split or "
              "map its layers, or raise the tolerance",
              self->tolerance, op->name, (int)self->systems[0]->problem.total);
    if (finer) GfCall(Pose(self, finer, state, &self->systems[1]));
    memcpy(before, job->results, sizeof(double) * job->count);
    GfCall(job->run(self, self->systems[1], job));
    const double change = LargestChange(job, before);
    if (change <= self->tolerance || (change < ROUND_OFF_IF_STALLED && change > earlier)) break;
    earlier = change;
    DestroySystem(&self->systems[0]);
    self->systems[0] = self->systems[1];
    self->systems[1] = NULL;
  }
  return GF_SUCCESS;
}

static GfErrorCode Run(GfResponse self, GfField state, const char *function, Job *job)
{
  GF_LOGGED("GfResponse");
  GF_RELEASED GfField base = NULL;
  self->solved = NULL;
  GfCall(GfEigenTakeState(self->eigen, state, function, &base));
  const GfErrorCode code = Refine(self, base, job);
  if (code) Forget(self);
  return code;
}

GfErrorCode GfResponseFindGrowth(GfResponse response, GfField state, double time, double *gain)
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  GfCheckArgument(time >= 0 && isfinite(time), "the time is %g; it must be zero or positive", time);
  GfCheckPointer(gain);
  return Run(response, state, __func__, &(Job){FindGrowth, 1, gain, {true, time}});
}

GfErrorCode GfResponseFindGreatestGrowth(GfResponse response, GfField state, double longest_time, double *gain,
                                         double *time)
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  GfCheckArgument(longest_time > 0, "the longest time is %g; it must be positive", longest_time);
  GfCheckPointer(gain);
  GfCheckPointer(time);
  Job job = {FindGreatestGrowth, 1, (double[]){0, longest_time}, {true}};
  GfCall(Run(response, state, __func__, &job));
  *gain = job.results[0];
  *time = job.query.time;
  return GF_SUCCESS;
}

GfErrorCode GfResponseFindResolventGain(GfResponse response, GfField state, double frequency, double *gain)
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  GfCheckArgument(isfinite(frequency), "the frequency is %g; it must be finite", frequency);
  GfCheckPointer(gain);
  return Run(response, state, __func__, &(Job){FindResolventGain, 1, gain, {.point = -I * frequency}});
}

GfErrorCode GfResponseFindPseudospectrum(GfResponse response, GfField state, int64_t count, const double points[],
                                         double levels[])
{
  GF_ENTRY;
  GfCheckHandle(GfResponse, response);
  GfCheckArgument(count >= 0 && count < INT_MAX && points && levels, "%s: pass count pairs, and room for their levels",
                  __func__);
  for (int64_t n = 0; n < 2 * count; n++)
    GfCheckArgument(isfinite(points[n]), "%s: point %lld is not finite", __func__, (long long)n / 2);
  return Run(response, state, __func__, &(Job){FindLevels, count, levels, .points = points});
}

// The phase that makes the input's real part longest; and for a real map, which keeps only that part, its scale.
static GfErrorCode FindTurn(GfResponse self, GfComplex *turn)
{
  const GfProblem *problem = &self->solved->problem;
  const GfComplex *input = self->optimum.vectors[0];
  GF_FREED GfComplex *part = NULL;
  GfComplex sum = 0, energy;
  for (PetscInt n = 0; n < problem->size; n++) sum += input[n] * input[n];
  GfCall(GfReduce(GfContextOf(self), MPI_SUM, 2, (double *)&sum));
  *turn = cexp(-I * carg(sum) / 2);
  if (!self->is_real) return GF_SUCCESS;
  GfAllocate(2 * problem->size, &part);
  for (PetscInt n = 0; n < problem->size; n++) part[n] = creal(*turn * input[n]);
  GfCall(GfWeighEnergy(self->solved, part, part + problem->size));
  GfCall(GfProblemDot(problem, part, part + problem->size, &energy));
  *turn /= sqrt(creal(energy));
  return GF_SUCCESS;
}

GfErrorCode GfResponseCreateOptimal(GfResponse response, GfOptimal which, int order, GfField *real, GfField *imaginary)
{
  GF_ENTRY;
  GF_RELEASED GfField first = NULL, second = NULL;
  GfComplex turn;
  GfCheckHandle(GfResponse, response);
  GfRequire(response->solved, GF_ERROR_ORDER, "%s: the latest call found no finite growth or gain", __func__);
  GfCheckIndex((int)which, GF_OPTIMAL_OUTPUT + 1);
  GfCheckIndex(order, response->solved->order);
  GfCheckPointer(real);
  const GfProblem *problem = &response->solved->problem;
  const size_t size = problem->state->size;
  GfCall(FindTurn(response, &turn));
  GfCall(GfFieldDuplicate(problem->state, &first));
  GfCall(GfFieldDuplicate(problem->state, &second));
  double *parts[] = {GfFieldWrite(first), GfFieldWrite(second)};
  for (size_t n = 0; n < size; n++) {
    const GfComplex value =
        turn * problem->shape->data[size * order + n] * response->optimum.vectors[which][size * order + n];
    parts[0][n] = creal(value);
    parts[1][n] = response->is_real ? 0 : cimag(value);
  }
  *real = GfRetain(first);
  if (imaginary) *imaginary = GfRetain(second);
  return GF_SUCCESS;
}

GfErrorCode GfResponseDescribe(GfResponse response, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfResponse, response);
  GfCheckPointer(text);
  const GfSystem *system = response->systems[response->systems[1] != NULL];
  GfTextAdd(&lines, "response of the %s operator\n  energy: the %s\n  tolerance: %g\n", response->eigen->op->name,
            response->energy.function ? "caller's" : "operator's", response->tolerance);
  if (system)
    GfTextAdd(&lines, "  problem: %lld unknowns\n  method: %s\n", (long long)system->problem.total,
              system->triangle ? "dense Schur form" : "sparse factors");
  return GfTextLend(&lines, response, text);
}
