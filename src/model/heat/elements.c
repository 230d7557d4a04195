// The heat operator on finite elements: its settings and its diagnostics.
#include "model/heat/elements.h"
#include "element/loads.h"

enum { CONDUCTIVITY, HEATING, VELOCITY, CAPACITY, STREAMLINE_DIFFUSION };
enum { TEMPERATURE, HEAT_FLUX, NODAL_HEAT };

static GfErrorCode IsInUse(GfEvaluation evaluation, int coefficient, bool *is_in_use)
{
  const GfSetting *setting = &GfLeafOf(evaluation)->settings.coefficients[coefficient];
  GfField variable;
  GfCall(GfFindInput(evaluation, coefficient, &variable));
  *is_in_use |= variable || !GfIsZeroEverywhere(setting);
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  static const int of_matrix[] = {CONDUCTIVITY, VELOCITY, CAPACITY, -1};
  GfElementHeat *self = user;
  GfOperator leaf = GfLeafOf(evaluation);
  bool moves = false;
  GfCall(GfElementsPrepare(leaf));
  GfCall(IsInUse(evaluation, leaf->elements->motion, &moves));
  GfCall(IsInUse(evaluation, leaf->elements->motion + 1, &moves));
  *self = (GfElementHeat){moves, GfParameter(evaluation, STREAMLINE_DIFFUSION)};
  GfCall(IsInUse(evaluation, VELOCITY, &self->has_flow));
  GfCall(GfElementsAreLinear(evaluation, of_matrix, &leaf->is_linear));
  leaf->is_linear &= !moves;
  leaf->matrix_kind = leaf->is_linear && !self->has_flow ? GF_MATRIX_DEFINITE : GF_MATRIX_GENERAL;
  leaf->is_impulsive = leaf->elements->unknowns[0].is_held; // a start need not have the walls' temperatures
  return GF_SUCCESS;
}

enum { SIZE, MEAN, CONTENT, MOMENT_COUNT };

static GfErrorCode Moments(GfBatch batch, int64_t count, void *user)
{
  const double *temperature, *capacity;
  double *result;
  GfCall(GfBatchGetVariable(batch, "temperature", 0, GF_PART_VALUE, &temperature));
  GfCall(GfBatchGetCoefficient(batch, "heat_capacity", &capacity));
  GfCall(GfBatchGetResult(batch, &result));
  GF_ENTRIES(moments, result, count);
  for (int n = 0; n < count; n++) {
    moments[SIZE][n] = 1;
    moments[MEAN][n] = temperature[n];
    moments[CONTENT][n] = capacity[n] * temperature[n];
  }
  return GF_SUCCESS;
}

// On a boundary, or in the domain for -1.
static GfErrorCode FindMoments(GfEvaluation evaluation, int boundary, double moments[MOMENT_COUNT])
{
  GfCall(GfIntegrate(evaluation, boundary, false, Moments, NULL, MOMENT_COUNT, moments));
  moments[MEAN] /= moments[SIZE];
  return GF_SUCCESS;
}

static GfErrorCode WallTemperature(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  double moments[MOMENT_COUNT];
  GfCall(FindMoments(evaluation, boundary, moments));
  *value = moments[MEAN];
  return GF_SUCCESS;
}

static GfErrorCode MeanTemperature(GfEvaluation evaluation, double *value, void *user)
{
  return WallTemperature(evaluation, -1, value, user);
}

static GfErrorCode HeatContent(GfEvaluation evaluation, double *value, void *user)
{
  double moments[MOMENT_COUNT];
  GfCall(FindMoments(evaluation, -1, moments));
  *value = moments[CONTENT];
  return GF_SUCCESS;
}

static GfErrorCode HeatFlow(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  double outflows[2];
  GfCall(GfFindReaction(evaluation, boundary, 0, &outflows[0]));
  GfCall(GfIntegrateLoads(evaluation, boundary, 0, &outflows[1]));
  *value = -(outflows[0] + outflows[1]);
  return GF_SUCCESS;
}

static GfErrorCode HeatSupply(GfEvaluation evaluation, double *value, void *user)
{
  double heating, carried = 0, moments[MOMENT_COUNT];
  *value = 0;
  if (!(evaluation->parts & GF_IMPLICIT_PART)) return GF_SUCCESS;
  GfCall(HeatFlow(evaluation, -1, value, user));
  GfCall(FindMoments(evaluation, -1, moments));
  GfCall(GfMeanOfCoefficient(evaluation, "heating", &heating));
  if (((GfElementHeat *)user)->has_flow)
    GfCall(GfIntegrate(evaluation, GF_OUTER_FACES, false, GfHeatCarriedIn, user, 1, &carried));
  *value += heating * moments[SIZE] + carried;
  return GF_SUCCESS;
}

static GfErrorCode Nusselt(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  GfGrid grid = GfLeafOf(evaluation)->discretization->grid;
  double bottom[MOMENT_COUNT], top[MOMENT_COUNT], domain[MOMENT_COUNT], conductivity, inflow;
  int walls[2];
  GfCall(GfLabelsFind(&grid->boundaries, "boundary", "bottom", &walls[0]));
  GfCall(GfLabelsFind(&grid->boundaries, "boundary", "top", &walls[1]));
  GfCheckArgument(boundary == walls[0] || boundary == walls[1],
                  "the Nusselt number belongs to the bottom and the top; ask other boundaries for heat_flow");
  GfCall(FindMoments(evaluation, walls[0], bottom));
  GfCall(FindMoments(evaluation, walls[1], top));
  GfCall(FindMoments(evaluation, -1, domain));
  GfCall(GfMeanOfCoefficient(evaluation, "conductivity", &conductivity));
  GfCall(HeatFlow(evaluation, boundary, &inflow, user));
  static const double EQUAL_AREAS = 1e-6;
  GfRequire(
      fabs(top[SIZE] - bottom[SIZE]) <= EQUAL_AREAS * top[SIZE], GF_ERROR_UNSUPPORTED,
      "on a mesh the Nusselt number is that of a flat layer, and this one's top and bottom differ; ask for heat_flow");
  const double depth = domain[SIZE] / top[SIZE],
               conducted = conductivity * top[SIZE] * (bottom[MEAN] - top[MEAN]) / depth;
  GfRequire(conducted != 0, GF_ERROR_MODEL,
            "no heat would be conducted from bottom to top, so there is no Nusselt number; ask for heat_flow");
  *value = (boundary == walls[0] ? inflow : -inflow) / conducted;
  return GF_SUCCESS;
}

static GfErrorCode DeriveHeat(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  return GfEvaluationCreateReactionField(evaluation, "temperature", name, field);
}

GfErrorCode GfOperatorCreateHeatOnElements(GfDiscretization lagrange, GfOperator *op)
{
  static const GfRule coefficients[] = {{"conductivity", 1, GF_INPUT | GF_REGIONAL | GF_NOT_NEGATIVE},
                                        {"heating", 0, GF_INPUT | GF_REGIONAL},
                                        {"velocity", 0, GF_INPUT | GF_REGIONAL, GF_VECTOR},
                                        {"heat_capacity", 1, GF_VARIES | GF_REGIONAL | GF_POSITIVE},
                                        {"streamline_diffusion", 0.5, GF_BOUNDED, .upper = 1},
                                        {NULL}};
  static const GfRule quantities[] = {{"temperature"}, {"heat_flux"}, {"nodal_heat"}, {NULL}};
  static const GfCondition conditions[] = {[TEMPERATURE] = {.constraint = GF_CONSTRAINT_VALUE},
                                           [HEAT_FLUX] = {.term = {GfInflowTerm, GfNoTangent}},
                                           [NODAL_HEAT] = {.constraint = GF_CONSTRAINT_LOAD}};
  static const GfDiagnostic diagnostics[] = {{"mean_temperature", MeanTemperature, WallTemperature},
                                             {"heat_content", HeatContent},
                                             {"heat_supply", HeatSupply, .total = "heat_supplied"},
                                             {"heat_flow", .of_boundary = HeatFlow},
                                             {"nusselt", .of_boundary = Nusselt},
                                             {"nodal_heat", .derive = DeriveHeat},
                                             {NULL}};
  static const GfModel model = {"heat",     sizeof(GfElementHeat), {.prepare = Prepare}, coefficients, quantities,
                                diagnostics};
  GfCheckLagrange(lagrange);
  GfCheckPointer(op);
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(lagrange, &model, &created));
  GfCall(GfOperatorAddVariable(created, lagrange, "temperature", GF_SCALAR, 1));
  GfCall(GfElementsAttach(created, &(GfElementModel){{GfHeatTerm, GfHeatTangent}, conditions, .may_move = true}));
  return GfOperatorPublish(created, op);
}
