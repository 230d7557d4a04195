// The operator of any layered shear flow.
#include "model/shear/shear.h"

enum { BASE_FLOW = GF_SHEAR_COMMON, DENSITY, VISCOSITY, BOTTOM, TOP };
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
    GfCheckArgument(fabs(to - from) <= 1e-7 * speed,
                    "the base flow jumps from %g to %g at the interface r = %g; it must be continuous", from, to,
                    grid->nodes[0][l]);
  }
  return GF_SUCCESS;
}

// The series is cut where it falls to the noise of the data, which two derivatives would otherwise amplify.
static GfErrorCode Describe(GfOperator leaf, int layer, GfProfile *profile)
{
  enum { N = GF_PROFILE_DEGREE };
  const GfSetting *settings = leaf->settings.coefficients;
  const double *bounds = leaf->discretization->grid->nodes[0] + layer;
  double positions[N + 1], values[N + 1], noise = 0;
  profile->density = GfDatumIn(&settings[DENSITY], layer)->values[0];
  profile->viscosity = GfDatumIn(&settings[VISCOSITY], layer)->values[0];
  for (int end = 0; end < 2; end++) profile->ends[end] = (GfEnd)settings[BOTTOM + end].datum.values[0];
  for (int j = 0; j <= N; j++) positions[j] = bounds[0] + (bounds[1] - bounds[0]) * (1 + GfLobattoNode(N, j)) / 2;
  positions[N] = bounds[1];
  GfCall(GfEvaluateDatum(leaf, &settings[BASE_FLOW], GfDatumIn(&settings[BASE_FLOW], layer),
                         (GfWhere){N + 1, positions}, values));
  GfCall(GfChebyshevTransform(N, values, profile->flow));
  for (int k = 0; k <= N; k++) noise = fmax(noise, (k > 3 * N / 4 ? 3 : 2e-15) * fabs(profile->flow[k]));
  for (profile->degree = N; profile->degree && fabs(profile->flow[profile->degree]) <= noise;) profile->degree--;
  return GF_SUCCESS;
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return GfOperatorCreateShearFlow(discretization, op);
}

GfErrorCode GfOperatorCreateShearFlow(GfDiscretization chebyshev, GfOperator *op)
{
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
