// Dynamic topography and the geoid of a flow in a whole sphere (Richards and Hager 1984, J. Geophys. Res. 89, 5987).
//
// A sheet of mass M Y at radius s has the potential M s/(2 l + 1) times (s/r)^(l+1) outside it, and (r/s)^l inside. Each
// level of radial faces is such a sheet, as is each wall's topography. The walls float on the equipotentials that all
// of them make, which leaves two equations for each harmonic.
#include "discretization/staggered/harmonics.h"
#include <geoflow/operator.h>
#include <geoflow/planet.h>

enum { INNER, OUTER };

static double SheetPotential(int l, double sheet, double radius)
{
  return sheet / (2 * l + 1) * (radius > sheet ? pow(sheet / radius, l + 1) : pow(radius / sheet, l));
}

static GfErrorCode CheckFlow(GfOperator op, const double gravitation[2], double *gravity)
{
  const char *approximation;
  GfRequire(!GfOperatorGetParameter(op, "gravity", gravity), GF_ERROR_ARGUMENT,
            "the geoid needs Stokes flow under one gravity: %s", GfLastMessage());
  GfCheckArgument(*gravity > 0, "gravity is %g; a topography needs it to be positive", *gravity);
  GfCheckArgument(isfinite(gravitation[INNER]) && isfinite(gravitation[OUTER]),
                  "gravitation is %g and %g; both must be finite", gravitation[INNER], gravitation[OUTER]);
  GfCall(GfOperatorGetChoice(op, "approximation", &approximation));
  const bool gravitates = gravitation[INNER] != 0 || gravitation[OUTER] != 0;
  GfRequire(strcmp(approximation, "ala") != 0 && (strcmp(approximation, "tala") != 0 || !gravitates),
            GF_ERROR_UNSUPPORTED,
            "the geoid is not offered under \"ala\", nor with self-gravitation under \"tala\"; choose \"eba\" or "
            "\"boussinesq\"");
  return GF_SUCCESS;
}

typedef struct {
  const GfAxis *axis;
  double walls[2];
  size_t size;            // of a set
  const double *forces;   // a set for each level of nodes
  const double *stresses; // and for each wall
  double gravity;
} Loads;

// The potential of the interior at a wall.
static double InteriorPotential(const Loads *loads, int l, size_t entry, double radius)
{
  const double *nodes = loads->axis->nodes;
  const int last = loads->axis->cells;
  double sum = 0;
  for (int i = 0; i <= last; i++) {
    const double thickness = (nodes[GfMin(i + 1, last)] - nodes[GfMax(i - 1, 0)]) / 2;
    sum -= loads->forces[i * loads->size + entry] / loads->gravity * thickness * SheetPotential(l, nodes[i], radius);
  }
  return sum;
}

static GfErrorCode SolveDegree(const Loads *loads, int l, const double gravitation[2], double *topography,
                               double *geoid)
{
  double sheets[2][2], matrix[2][2]; // the first is the potential at a wall from a unit of topography on another
  for (int at = 0; at < 2; at++)
    for (int from = 0; from < 2; from++) {
      sheets[at][from] = SheetPotential(l, loads->walls[from], loads->walls[at]);
      matrix[at][from] = (at == from) - gravitation[at] * sheets[at][from];
    }
  const double determinant = matrix[0][0] * matrix[1][1] - matrix[0][1] * matrix[1][0];
  GfCheckArgument(
      determinant > 0 && matrix[0][0] > 0,
      "with a gravitation of %g and %g the walls outweigh the planet at degree %d; each is 4 pi G/g times a "
      "jump of density, in the grid's unit of length",
      gravitation[INNER], gravitation[OUTER], l);
  for (size_t entry = (size_t)l * l; entry < (size_t)(l + 1) * (l + 1); entry++) {
    double interior[2], loaded[2], heights[2];
    for (int at = 0; at < 2; at++) {
      interior[at] = InteriorPotential(loads, l, entry, loads->walls[at]);
      loaded[at] = gravitation[at] * interior[at] -
                   GfOutwardSign(at) * loads->stresses[at * loads->size + entry] / loads->gravity;
    }
    for (int at = 0; at < 2; at++)
      heights[at] = (matrix[!at][!at] * loaded[at] - matrix[at][!at] * loaded[!at]) / determinant;
    for (int at = 0; at < 2; at++) {
      if (topography) topography[at * loads->size + entry] = heights[at];
      if (geoid)
        geoid[at * loads->size + entry] = interior[at] + sheets[at][0] * heights[0] + sheets[at][1] * heights[1];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorComputeGeoid(GfOperator op, GfField state, int degree, const double gravitation[2],
                                   double topography[], double geoid[])
{
  GF_ENTRY;
  GF_RELEASED GfField force = NULL, stress = NULL;
  Loads loads = {0};
  GfCheckPointer(gravitation);
  GfCall(GfOperatorCreateDerivedField(op, state, "body_force", &force));
  GfCall(GfCheckHarmonics(force, degree, __func__));
  GfCall(CheckFlow(op, gravitation, &loads.gravity));
  GfCall(GfOperatorCreateDerivedField(op, state, "normal_stress", &stress));
  const GfAxis *axis = loads.axis = &GfLatticeOf(force->space->discretization)->axes[0];
  loads.walls[INNER] = axis->nodes[0];
  loads.walls[OUTER] = axis->nodes[axis->cells];
  loads.size = (size_t)(degree + 1) * (degree + 1);
  GF_NUMBERS(forces, (axis->cells + 1) * loads.size);
  GF_NUMBERS(stresses, 2 * loads.size);
  GfCall(GfAnalyzeFirstComponent(force, axis->cells + 1, axis->nodes, degree, forces));
  GfCall(GfAnalyzeFirstComponent(stress, 2, loads.walls, degree, stresses));
  loads.forces = forces;
  loads.stresses = stresses;
  for (int l = 1; l <= degree; l++) GfCall(SolveDegree(&loads, l, gravitation, topography, geoid));
  for (int at = 0; at < 2; at++) {
    if (topography) topography[at * loads.size] = 0;
    if (geoid) geoid[at * loads.size] = 0;
  }
  return GF_SUCCESS;
}
