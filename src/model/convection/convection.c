// Convection: heat, stress and Stokes flow joined, with a part that has no variables. That part gives the standard
// start, and refuses the one combination that is ill-posed.
#include "model/heat/heat.h"
#include "model/stress/stress.h"
#include <geoflow/calculus.h>
#include <geoflow/convection.h>
#include <geoflow/planet.h>

enum { PERTURBATION, DEGREE, ORDER };

static GfErrorCode WallTemperatures(GfEvaluation evaluation, double *bottom, double *top)
{
  struct GfEvaluation_ heat = GfEvaluationForOwner(evaluation, "temperature");
  const int up = GfGridUpAxis(GfLatticeAt(evaluation)->grid);
  *bottom = *top = 0;
  if (GfHasWall(GfLatticeAt(evaluation), 2 * up)) {
    GfCall(GfHeatWallTemperature(&heat, 2 * up, bottom, NULL));
    GfCall(GfHeatWallTemperature(&heat, 2 * up + 1, top, NULL));
  }
  return GF_SUCCESS;
}

static double Pattern(GfGrid grid, int degree, int order, const double *point)
{
  double sum = 0, sine = 0;
  if (grid->kind == GF_GRID_SPHERE) {
    (void)GfEvaluateHarmonic(degree, order, point[1], point[2], &sum, NULL);
    if (order) (void)GfEvaluateHarmonic(degree, -order, point[1], point[2], &sine, NULL);
    return sum + sine;
  }
  if (grid->kind == GF_GRID_SHELL) (void)GfEvaluateLegendre(degree, point[1], &sum, NULL);
  for (int a = 0; a < grid->dimension && grid->kind != GF_GRID_SHELL; a++)
    if (a != GfGridUpAxis(grid))
      sum += cos((1 + grid->periodic[a]) * degree * GF_PI * (point[a] - grid->nodes[a][0]) / GfGridExtent(grid, a));
  return sum;
}

// The share of the bottom's excess of temperature that conduction leaves at a height or a radius.
static double Conduction(GfGrid grid, double x)
{
  const int up = GfGridUpAxis(grid);
  const double bottom = grid->nodes[up][0], top = grid->nodes[up][grid->cells[up]];
  if (grid->curvature == 1) return log(top / x) / log(top / bottom);
  return (1 - (x - bottom) / (top - bottom)) * (grid->curvature ? bottom / x : 1);
}

static GfErrorCode Start(GfEvaluation evaluation, GfField state, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfGrid grid = lattice->grid;
  const int up = GfGridUpAxis(grid);
  double bottom, top, *temperature = GfFieldWrite(&state->variables[GfFindVariable(evaluation, "temperature")]);
  const int degree = (int)GfParameter(evaluation, DEGREE), order = (int)GfParameter(evaluation, ORDER);
  GfCheckArgument(order <= (GfHasPoles(lattice) ? degree : 0),
                  "perturbation_order is %d; it needs a whole sphere, and a perturbation_degree that is no less",
                  order);
  GfCall(WallTemperatures(evaluation, &bottom, &top));
  GF_FOR_SITES (cell, lattice, cells) {
    double point[3];
    GfPosition(lattice, GF_CELL, cell, point);
    const double height = (point[up] - grid->nodes[up][0]) / GfGridExtent(grid, up);
    const double conduction = Conduction(grid, point[up]);
    const double pattern = sin(GF_PI * height) * Pattern(grid, degree, order, point);
    *temperature++ = top + (bottom - top) * (conduction + GfParameter(evaluation, PERTURBATION) * pattern);
  }
  return GF_SUCCESS;
}

static GfErrorCode RefuseElasticOverturn(GfEvaluation evaluation, void *user)
{
  struct GfEvaluation_ stress = GfEvaluationForOwner(evaluation, "stress");
  const struct GfEvaluation_ flow = GfEvaluationForOwner(evaluation, "velocity");
  GfGrid grid = GfLatticeAt(evaluation)->grid;
  double bottom, top, compliance;
  if (stress.leaf < 0 || !GfLeafOf(&stress)->is_impulsive) return GF_SUCCESS;
  GfCall(WallTemperatures(evaluation, &bottom, &top));
  GfCall(GfStressLeastCompliance(&stress, &compliance));
  const double number =
      GfParameter(&flow, GF_STOKES_RAYLEIGH) * (bottom - top) * GfGridExtent(grid, GfGridUpAxis(grid)) * compliance;
  GfRequire(number <= 4 * GF_PI * GF_PI, GF_ERROR_MODEL,
            "the problem is ill-posed: Ra De/eta1 is %g, above 4 pi^2, so a Maxwell layer overturns elastically at "
            "once; set eta2 above 0 or lower the Deborah number",
            number);
  return GF_SUCCESS;
}

static GfErrorCode CreateLayer(GfDiscretization staggered, GfOperator *op, void *user)
{
  static const GfRule coefficients[] = {{"perturbation", 0.01},
                                        {"perturbation_degree", 1, GF_BOUNDED, .upper = 1e6},
                                        {"perturbation_order", 0, GF_BOUNDED, .upper = 1e6},
                                        {NULL}};
  static const GfModel model = {
      "layer", 0, {.rebuild = CreateLayer, .prepare = RefuseElasticOverturn, .initialize = Start}, coefficients};
  return GfOperatorCreateModel(staggered, &model, op);
}

static GfErrorCode Create(GfDiscretization staggered, bool is_elastic, GfOperator *op)
{
  GF_RELEASED GfOperator heat = NULL, stokes = NULL, stress = NULL, layer = NULL;
  GfCall(GfOperatorCreateHeat(staggered, &heat));
  GfCall(GfOperatorCreateStokes(staggered, &stokes));
  if (is_elastic) GfCall(GfOperatorCreateStress(staggered, &stress));
  GfCall(CreateLayer(staggered, &layer, NULL));
  if (!staggered->grid->periodic[GfGridUpAxis(staggered->grid)]) {
    GfCall(GfOperatorSetBoundaryValue(heat, "bottom", "temperature", 1));
    GfCall(GfOperatorSetBoundaryValue(heat, "top", "temperature", 0));
  }
  GfCall(GfOperatorJoin(3 + is_elastic, (GfOperator[]){heat, stokes, is_elastic ? stress : layer, layer}, op));
  GfFree(&(*op)->name);
  return GfCopyString("convection", &(*op)->name);
}

GfErrorCode GfOperatorCreateConvection(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  return Create(staggered, false, op);
}

GfErrorCode GfOperatorCreateViscoelasticConvection(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  return Create(staggered, true, op);
}
