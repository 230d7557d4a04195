// The operator of any layered shear flow.
#include "model/shear/shear.h"

enum { BASE_FLOW = GF_SHEAR_COMMON, DENSITY, VISCOSITY, BOTTOM, TOP };
enum { FIRST_PROFILE_DEGREE = 256 };
// The tail of a profile's series at which it is resolved, and the most that noise in its data may leave. Noise and kinks
// gain less than the third number from twice the points.
static const double RESOLVED_TAIL = 1e-11, NOISY_TAIL = 1e-4, LEAST_GAIN = 10;
// Of the largest coefficient.
static const double ROUND_OFF = 2e-15;
// The jump of the base flow at an interface, over its speed, that is put down to errors of the data.
static const double MOST_JUMP = 1e-7;

const char *const GfShearProblems[] = {"temporal", "spatial", NULL};

GfErrorCode GfShearCreate(GfDiscretization chebyshev, const GfModel *model, GfShear shear, GfOperator *op)
{
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(chebyshev, model, &created));
  *(GfShear *)created->user = shear;
  GfCall(GfOperatorAddVariable(created, chebyshev, "stream_function", GF_SCALAR, 0));
  GfCall(GfOperatorAddVariable(created, chebyshev, "vorticity", GF_SCALAR, 0));
  if (chebyshev->grid->cells[0] > 1)
    GfCall(GfOperatorAddVariable(created, chebyshev, "displacement", GF_INTERFACES, 0));
  return GfOperatorPublish(created, op);
}

GfErrorCode GfShearDescribe(GfOperator leaf, GfProfile **profiles)
{
  GfGrid grid = leaf->discretization->grid;
  double speed = 0;
  GfAllocate(grid->cells[0], profiles);
  for (int l = 0; l < grid->cells[0]; l++) {
    GfProfile *profile = *profiles + l;
    profile->tension = GfDatumIn(&leaf->settings.coefficients[GF_SHEAR_TENSION], l)->values[0];
    GfCall(((GfShear *)leaf->user)->describe(leaf, l, profile));
    for (int k = 0; k <= profile->degree; k++) speed = fmax(speed, fabs(profile->flow[k]));
  }
  for (int l = 1; l < grid->cells[0]; l++) {
    const GfProfile *above = *profiles + l, *below = above - 1;
    const double from = GfChebyshevSum(below->degree, below->flow, 1),
                 to = GfChebyshevSum(above->degree, above->flow, -1);
    GfCheckArgument(fabs(to - from) <= MOST_JUMP * speed,
                    "the base flow jumps from %g to %g at the interface r = %g; it must be continuous", from, to,
                    grid->nodes[0][l]);
  }
  return GF_SUCCESS;
}

// The base flow's series through degree + 1 points. `tail` is its last quarter's largest coefficient over the largest of
// all but the constant, whose round-off does not count.
static GfErrorCode Expand(GfOperator leaf, int layer, int degree, double *series, double *tail, double *noise)
{
  const GfSetting *setting = &leaf->settings.coefficients[BASE_FLOW];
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
static GfErrorCode FitBaseFlow(GfOperator leaf, int layer, GfProfile *profile)
{
  GF_FREED double *finer = NULL;
  double tail, noise;
  profile->degree = FIRST_PROFILE_DEGREE;
  GfCall(Expand(leaf, layer, profile->degree, profile->flow, &tail, &noise));
  if (tail > RESOLVED_TAIL) GfAllocate(GF_PROFILE_DEGREE + 1, &finer);
  while (tail > RESOLVED_TAIL && profile->degree < GF_PROFILE_DEGREE) {
    double finer_tail, finer_noise;
    GfCall(Expand(leaf, layer, 2 * profile->degree, finer, &finer_tail, &finer_noise));
    if (tail <= NOISY_TAIL && finer_tail > tail / LEAST_GAIN) break;
    profile->degree *= 2;
    memcpy(profile->flow, finer, sizeof(double) * (profile->degree + 1));
    tail = finer_tail;
    noise = finer_noise;
  }
  GfCheckArgument(
      tail <= NOISY_TAIL,
      "the base flow is not smooth in layer %d, as far as %d points show; split the layer where it changes fast", layer,
      profile->degree + 1);
  while (profile->degree && fabs(profile->flow[profile->degree]) <= noise) profile->degree--;
  return GF_SUCCESS;
}

static GfErrorCode Describe(GfOperator leaf, int layer, GfProfile *profile)
{
  const GfSetting *settings = leaf->settings.coefficients;
  profile->density = GfDatumIn(&settings[DENSITY], layer)->values[0];
  profile->viscosity = GfDatumIn(&settings[VISCOSITY], layer)->values[0];
  for (int end = 0; end < 2; end++) profile->ends[end] = (GfEnd)settings[BOTTOM + end].datum.values[0];
  return FitBaseFlow(leaf, layer, profile);
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return GfOperatorCreateShearFlow(discretization, op);
}

GfErrorCode GfOperatorCreateShearFlow(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  static const char *const ends[] = {"wall", "varicose", "sinuous", NULL};
  static const GfRule coefficients[] = {GF_SHEAR_RULES,
                                        {"base_flow", 0, GF_VARIES | GF_REGIONAL},
                                        {"density", 1, GF_REGIONAL | GF_POSITIVE},
                                        {"viscosity", 1, GF_REGIONAL | GF_POSITIVE},
                                        {"bottom", .choices = ends},
                                        {"top", .choices = ends},
                                        {NULL}};
  static const GfModel model = {"shear", sizeof(GfShear), {.pencil = GfShearPencil, .rebuild = Rebuild}, coefficients};
  GfCheckChebyshev(chebyshev);
  GfCheckPointer(op);
  return GfShearCreate(chebyshev, &model, (GfShear){Describe}, op);
}
