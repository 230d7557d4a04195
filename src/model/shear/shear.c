// The operators of layered shear flows whose base state the caller gives.
#include "model/shear/shear.h"

enum { FIRST_PROFILE_DEGREE = 256 };
// The tail of a profile's series at which it is resolved, and the most that noise in its data may leave. Noise and kinks
// gain less than the third number from twice the points.
static const double RESOLVED_TAIL = 1e-11, NOISY_TAIL = 1e-4, LEAST_GAIN = 10;
// Of the largest coefficient.
static const double ROUND_OFF = 2e-15;
// The jump of the base flow at an interface, over its speed, that is put down to errors of the data.
static const double MOST_JUMP = 1e-7;

const char *const GfShearProblems[] = {"temporal", "spatial", "evolution", NULL};

GfErrorCode GfShearCreate(GfDiscretization chebyshev, const GfModel *model, GfShear shear, GfOperator *op)
{
  static const char *const variables[][5] = {
      [GF_SHEAR_PLANAR] = {"stream_function", "vorticity"},
      [GF_SHEAR_OBLIQUE] = {"normal_velocity", "laplacian", "normal_vorticity"},
      [GF_SHEAR_STRATIFIED] = {"normal_velocity", "laplacian", "normal_vorticity", "buoyancy"},
      [GF_SHEAR_ROUND] = {"radial_velocity", "azimuthal_velocity", "axial_velocity", "pressure"}};
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(chebyshev, model, &created));
  *(GfShear *)created->user = shear;
  created->methods.pencil = GfShearPencil;
  created->methods.energy = GfShearEnergy;
  for (const char *const *name = variables[shear.kind]; *name; name++)
    GfCall(GfOperatorAddVariable(created, chebyshev, *name, GF_SCALAR, 0));
  if (chebyshev->grid->cells[0] > 1)
    GfCall(GfOperatorAddVariable(created, chebyshev, "displacement", GF_INTERFACES, 0));
  return GfOperatorPublish(created, op);
}

static const GfSetting *FindCoefficient(GfOperator leaf, const char *name)
{
  const int index = GfFindSetting(leaf->settings.coefficients, leaf->settings.coefficient_count, name);
  return index < 0 ? NULL : &leaf->settings.coefficients[index];
}

double GfShearNumber(GfOperator leaf, const char *name, int layer)
{
  const GfSetting *setting = FindCoefficient(leaf, name);
  return setting ? GfDatumIn(setting, layer)->values[0] : 0;
}

static const GfSeries *SeriesOf(const GfProfile *profile, bool is_flow)
{
  return is_flow ? &profile->flow : &profile->buoyancy;
}

// At the lower or the upper end of its layer, which lies at `r`.
static double EndValue(const GfSeries *series, double end, double r)
{
  return GfChebyshevSum(series->degree, series->coefficients, end) +
         (series->logarithm != 0 ? series->logarithm * log(r) : 0);
}

static GfErrorCode CheckContinuity(GfGrid grid, const GfProfile profiles[], bool is_flow)
{
  double size = 0;
  for (int l = 0; l < grid->cells[0]; l++) {
    const GfSeries *series = SeriesOf(&profiles[l], is_flow);
    for (int k = 0; k <= series->degree; k++) size = fmax(size, fabs(series->coefficients[k]));
  }
  for (int l = 1; l < grid->cells[0]; l++) {
    const double r = grid->nodes[0][l];
    const double from = EndValue(SeriesOf(&profiles[l - 1], is_flow), 1, r),
                 to = EndValue(SeriesOf(&profiles[l], is_flow), -1, r);
    GfCheckArgument(fabs(to - from) <= MOST_JUMP * size,
                    "the base %s jumps from %g to %g at the interface r = %g; it must be continuous",
                    is_flow ? "flow" : "buoyancy", from, to, r);
  }
  return GF_SUCCESS;
}

GfErrorCode GfShearDescribe(GfOperator leaf, GfProfile **profiles)
{
  GfGrid grid = leaf->discretization->grid;
  GfAllocate(grid->cells[0], profiles);
  for (int l = 0; l < grid->cells[0]; l++) {
    (*profiles)[l].tension = GfShearNumber(leaf, "tension", l);
    GfCall(((GfShear *)leaf->user)->describe(leaf, l, *profiles + l));
  }
  GfCall(CheckContinuity(grid, *profiles, true));
  return CheckContinuity(grid, *profiles, false);
}

// A profile's series through degree + 1 points. `tail` is its last quarter's largest coefficient over the largest of
// all but the constant, whose round-off does not count.
static GfErrorCode Expand(GfOperator leaf, const GfSetting *setting, int layer, int degree, double *series,
                          double *tail, double *noise)
{
  const double *bounds = leaf->discretization->grid->nodes[0] + layer;
  GF_FREED double *positions = NULL, *values = NULL;
  double largest = 0, last = 0;
  GfAllocate(degree + 1, &positions);
  GfAllocate(degree + 1, &values);
  for (int j = 0; j < degree; j++)
    positions[j] = bounds[0] + (bounds[1] - bounds[0]) * (1 + GfLobattoNode(degree, j)) / 2;
  positions[degree] = bounds[1];
  GfCall(GfEvaluateDatum(leaf, setting, GfDatumIn(setting, layer), (GfWhere){degree + 1, positions}, values));
  GfCall(GfChebyshevTransform(degree, values, series));
  for (int k = 1; k <= degree; k++) {
    largest = fmax(largest, fabs(series[k]));
    if (k > 3 * degree / 4) last = fmax(last, fabs(series[k]));
  }
  const double round_off = ROUND_OFF * fmax(largest, fabs(series[0]));
  *tail = last > round_off ? last / largest : 0;
  *noise = fmax(3 * last, round_off);
  return GF_SUCCESS;
}

// The points are doubled while that resolves more. The series is then cut where it falls to the noise of the data,
// which two derivatives would otherwise amplify.
static GfErrorCode Fit(GfOperator leaf, const char *name, int layer, GfSeries *profile)
{
  const GfSetting *setting = FindCoefficient(leaf, name);
  GF_FREED double *finer = NULL;
  double tail, noise;
  if (!setting) return GF_SUCCESS;
  profile->degree = FIRST_PROFILE_DEGREE;
  GfCall(Expand(leaf, setting, layer, profile->degree, profile->coefficients, &tail, &noise));
  if (tail > RESOLVED_TAIL) GfAllocate(GF_PROFILE_DEGREE + 1, &finer);
  while (tail > RESOLVED_TAIL && profile->degree < GF_PROFILE_DEGREE) {
    double finer_tail, finer_noise;
    GfCall(Expand(leaf, setting, layer, 2 * profile->degree, finer, &finer_tail, &finer_noise));
    if (tail <= NOISY_TAIL && finer_tail > tail / LEAST_GAIN) break;
    profile->degree *= 2;
    memcpy(profile->coefficients, finer, sizeof(double) * (profile->degree + 1));
    tail = finer_tail;
    noise = finer_noise;
  }
  GfCheckArgument(
      tail <= NOISY_TAIL,
      "the base %s is not smooth in layer %d, as far as %d points show; split the layer where it changes fast",
      name + strlen("base_"), layer, profile->degree + 1);
  while (profile->degree && fabs(profile->coefficients[profile->degree]) <= noise) profile->degree--;
  return GF_SUCCESS;
}

static GfErrorCode Describe(GfOperator leaf, int layer, GfProfile *profile)
{
  profile->density = GfShearNumber(leaf, "density", layer);
  profile->viscosity = GfShearNumber(leaf, "viscosity", layer);
  profile->prandtl = GfShearNumber(leaf, "prandtl", layer);
  profile->ends[0] = (GfEnd)GfShearNumber(leaf, "bottom", layer);
  profile->ends[1] = (GfEnd)GfShearNumber(leaf, "top", layer);
  GfCall(Fit(leaf, "base_flow", layer, &profile->flow));
  return Fit(leaf, "base_buoyancy", layer, &profile->buoyancy);
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user);

static const char *const ends[] = {"wall", "varicose", "sinuous", NULL};
// clang-format off
#define LAYER_RULES(alpha_flags)                                                                                       \
  GF_SHEAR_RULES(alpha_flags), {"base_flow", 0, GF_VARIES | GF_REGIONAL}, {"density", 1, GF_REGIONAL | GF_POSITIVE},   \
  {"viscosity", 1, GF_REGIONAL | GF_POSITIVE}
#define PLANE_RULES(alpha_flags) LAYER_RULES(alpha_flags), {"bottom", .choices = ends}, {"top", .choices = ends}, {"gravity"}
// clang-format on
static const GfRule planar_rules[] = {PLANE_RULES(GF_POSITIVE), {NULL}};
static const GfRule oblique_rules[] = {PLANE_RULES(GF_NOT_NEGATIVE), {"beta"}, {NULL}};
static const GfRule stratified_rules[] = {PLANE_RULES(GF_NOT_NEGATIVE),
                                          {"beta"},
                                          {"base_buoyancy", 0, GF_VARIES | GF_REGIONAL},
                                          {"prandtl", 1, GF_REGIONAL | GF_POSITIVE},
                                          {NULL}};
static const GfRule round_rules[] = {LAYER_RULES(GF_NOT_NEGATIVE), {"azimuthal"}, {NULL}};
static const GfModel models[] = {
    [GF_SHEAR_PLANAR] = {"shear", sizeof(GfShear), {.rebuild = Rebuild}, planar_rules},
    [GF_SHEAR_OBLIQUE] = {"oblique", sizeof(GfShear), {.rebuild = Rebuild}, oblique_rules},
    [GF_SHEAR_STRATIFIED] = {"stratified", sizeof(GfShear), {.rebuild = Rebuild}, stratified_rules},
    [GF_SHEAR_ROUND] = {"round", sizeof(GfShear), {.rebuild = Rebuild}, round_rules}};

static GfErrorCode Create(GfDiscretization chebyshev, GfShearKind kind, const char *function, GfOperator *op)
{
  GfCall(GfDiscretizationCheckKind(chebyshev, &GfChebyshevMethods, function));
  GfCheckArgument(op, "%s: op is NULL; pass a valid address", function);
  GfCheckArgument(kind != GF_SHEAR_ROUND || chebyshev->grid->nodes[0][0] >= 0,
                  "round layers begin at the radius %g; it must not be negative", chebyshev->grid->nodes[0][0]);
  return GfShearCreate(chebyshev, &models[kind], (GfShear){kind, Describe}, op);
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return Create(discretization, ((GfShear *)user)->kind, GfCalled(), op);
}

GfErrorCode GfOperatorCreateShearFlow(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  return Create(chebyshev, GF_SHEAR_PLANAR, __func__, op);
}

GfErrorCode GfOperatorCreateObliqueFlow(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  return Create(chebyshev, GF_SHEAR_OBLIQUE, __func__, op);
}

GfErrorCode GfOperatorCreateStratifiedFlow(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  return Create(chebyshev, GF_SHEAR_STRATIFIED, __func__, op);
}

GfErrorCode GfOperatorCreateRoundFlow(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  return Create(chebyshev, GF_SHEAR_ROUND, __func__, op);
}
