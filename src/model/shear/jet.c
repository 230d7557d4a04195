// The planar jet and the round one: their base states, for the layered shear flow.
#include "model/shear/shear.h"

enum { DENSITY_RATIO = GF_SHEAR_COMMON, BETA, K, CLOSURE, SYMMETRY };
enum { MOTION = K + 1 }; // of the round jet
enum { GIVEN, HYDROSTATIC, ZERO_FLUX };

typedef struct {
  double m, beta, k, wall_speed, flux;
} Jet;

static Jet BaseState(GfOperator leaf, double wall)
{
  const GfSetting *settings = leaf->settings.coefficients;
  const double gap = wall - 1, closure = settings[CLOSURE].datum.values[0];
  Jet jet = {settings[DENSITY_RATIO].datum.values[0], settings[BETA].datum.values[0],
             closure == GIVEN ? settings[K].datum.values[0] : 0};
  if (closure == ZERO_FLUX) jet.k = -(jet.beta / 3 + gap * (1 + gap / 2) / jet.m) / (gap * gap * (0.5 + gap / 3));
  jet.wall_speed = gap / jet.m + jet.k * gap * gap / 2;
  jet.flux = -jet.beta / 3 - jet.wall_speed;
  return jet;
}

static Jet OwnState(GfOperator leaf)
{
  return BaseState(leaf, GfGridExtent(leaf->discretization->grid, 0));
}

static void DescribeFluid(const Jet *jet, const double bounds[2], GfProfile *profile)
{
  const bool is_inside = bounds[0] < 1;
  profile->density = is_inside ? 1 / jet->m : 1;
  profile->viscosity = is_inside ? 1 / (jet->m * jet->beta) : 1;
  profile->tension *= bounds[1] == 1;
  profile->flow.degree = 2;
}

static GfErrorCode Describe(GfOperator leaf, int layer, GfProfile *profile)
{
  const Jet jet = OwnState(leaf);
  const double *bounds = leaf->discretization->grid->nodes[0] + layer;
  double values[3];
  for (int j = 0; j < 3; j++) {
    const double r = bounds[0] + j * (bounds[1] - bounds[0]) / 2;
    values[j] = bounds[0] < 1 ? jet.beta * (r * r - 1) / 2 : (r - 1) * (1 / jet.m + jet.k * (r - 1) / 2);
  }
  DescribeFluid(&jet, bounds, profile);
  profile->ends[0] = leaf->settings.coefficients[SYMMETRY].datum.values[0] ? GF_END_SINUOUS : GF_END_VARICOSE;
  return GfChebyshevTransform(2, values, profile->flow.coefficients);
}

static GfErrorCode DescribeRound(GfOperator leaf, int layer, GfProfile *profile)
{
  const GfSetting *settings = leaf->settings.coefficients;
  const Jet jet = {settings[DENSITY_RATIO].datum.values[0], settings[BETA].datum.values[0],
                   settings[K].datum.values[0]};
  const double *bounds = leaf->discretization->grid->nodes[0] + layer;
  double values[3];
  DescribeFluid(&jet, bounds, profile);
  if (settings[MOTION].datum.values[0] != 0) {
    GfCheckArgument(jet.k == 0, "k is %g, but nothing drives a still thread; leave it at 0", jet.k);
    return GF_SUCCESS;
  }
  for (int j = 0; j < 3; j++) {
    const double r = bounds[0] + j * (bounds[1] - bounds[0]) / 2;
    values[j] = (bounds[0] < 1 ? jet.beta : jet.k) * (r * r - 1) / 4;
  }
  if (bounds[0] >= 1) profile->flow.logarithm = (1 / jet.m - jet.k) / 2;
  return GfChebyshevTransform(2, values, profile->flow.coefficients);
}

static GfErrorCode Acceleration(GfEvaluation evaluation, double *value, void *user)
{
  *value = OwnState(GfLeafOf(evaluation)).k;
  return GF_SUCCESS;
}

static GfErrorCode WallSpeed(GfEvaluation evaluation, double *value, void *user)
{
  *value = OwnState(GfLeafOf(evaluation)).wall_speed;
  return GF_SUCCESS;
}

static GfErrorCode Flux(GfEvaluation evaluation, double *value, void *user)
{
  *value = OwnState(GfLeafOf(evaluation)).flux;
  return GF_SUCCESS;
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  const bool is_round = ((GfShear *)user)->kind == GF_SHEAR_ROUND;
  return (is_round ? GfOperatorCreateRoundJet : GfOperatorCreateJet)(discretization, op);
}

static const GfModel model = {
    "jet",
    sizeof(GfShear),
    {.rebuild = Rebuild},
    (const GfRule[]){GF_SHEAR_RULES(GF_POSITIVE),
                     {"density_ratio", 1, GF_POSITIVE},
                     {"beta", 1, GF_POSITIVE},
                     {"k", 0},
                     {"closure", .choices = (const char *const[]){"given", "hydrostatic", "zero_flux", NULL}},
                     {"symmetry", .choices = (const char *const[]){"varicose", "sinuous", NULL}},
                     {NULL}},
    NULL,
    (const GfDiagnostic[]){{"k", Acceleration}, {"wall_speed", WallSpeed}, {"flux", Flux}, {NULL}}};

static const GfModel round_model = {
    "round_jet",
    sizeof(GfShear),
    {.rebuild = Rebuild},
    (const GfRule[]){GF_SHEAR_RULES(GF_NOT_NEGATIVE),
                     {"density_ratio", 1, GF_POSITIVE},
                     {"beta", 1, GF_POSITIVE},
                     {"k", 0},
                     {"motion", .choices = (const char *const[]){"driven", "still", NULL}},
                     {"azimuthal", 0},
                     {NULL}}};

static GfErrorCode CheckLayers(GfGrid grid)
{
  bool has_interface = false;
  for (int l = 1; l < grid->cells[0]; l++) has_interface |= grid->nodes[0][l] == 1;
  GfCheckArgument(has_interface && grid->nodes[0][0] == 0, "a jet's layers must begin at 0 and have an interface at 1");
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateJet(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  GfCheckChebyshev(chebyshev);
  GfCheckPointer(op);
  GfCall(CheckLayers(chebyshev->grid));
  return GfShearCreate(chebyshev, &model, (GfShear){GF_SHEAR_PLANAR, Describe}, op);
}

GfErrorCode GfOperatorCreateRoundJet(GfDiscretization chebyshev, GfOperator *op)
{
  GF_ENTRY;
  GfCheckChebyshev(chebyshev);
  GfCheckPointer(op);
  GfCall(CheckLayers(chebyshev->grid));
  return GfShearCreate(chebyshev, &round_model, (GfShear){GF_SHEAR_ROUND, DescribeRound}, op);
}

// The flux of a jet that fills `share` of the channel, over gravity wall^3/viscosity.
static double ScaledFlux(GfOperator leaf, double share)
{
  const Jet jet = BaseState(leaf, 1 / share);
  return (1 - jet.m) / (1 - jet.m * jet.k) * pow(share, 3) * jet.flux;
}

GfErrorCode GfJetFindHalfWidth(GfOperator jet, double flux, double wall, double gravity, double viscosity,
                               double *half_width)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, jet);
  GfCheckArgument(jet->model == &model, "GfJetFindHalfWidth: the %s operator is no jet", jet->name);
  GfCheckPositive(wall);
  GfCheckPositive(viscosity);
  GfCheckPointer(half_width);
  const double wanted = flux * viscosity / (gravity * pow(wall, 3));
  double thin = 0, thick = 1e-9; // the thinnest jet that carries the flux is the one meant
  while (thick < 1 && !(ScaledFlux(jet, thick) / wanted >= 1)) {
    thin = thick;
    thick *= 1.01;
  }
  GfCheckArgument(thick < 1 && thin > 0,
                  "no jet within the wall carries the flux %g; check its size, its sign and the density ratio", flux);
  for (int halving = 0; halving < 50; halving++)
    *(ScaledFlux(jet, (thin + thick) / 2) / wanted < 1 ? &thin : &thick) = (thin + thick) / 2;
  *half_width = wall * thick;
  return GF_SUCCESS;
}
