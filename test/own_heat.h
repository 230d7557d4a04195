// The heat operator again, written on the public API alone:
//   heat_capacity (dT/dt + div(v T)) = div(conductivity grad T) + heating,
// with rows that are integrals over the cells, which makes the implicit part symmetric.
#ifndef TEST_OWN_HEAT_H
#define TEST_OWN_HEAT_H
#include "harness.h"
#include <geoflow/petsc.h>

typedef struct {
  GfGrid grid;
  GfField volumes, flux, velocity, cells;
  bool is_still; // without any flow
} OwnHeat;

// A borrowed array with all that is known of it.
typedef struct {
  GfField variable;
  GfArray array;
  int64_t count;
  double *values;
  const double *x, *weights, *normals;
} Loan;

static inline Loan Borrow(GfField variable, const char *boundary, int64_t block, GfAccess access)
{
  Loan loan = {variable, .count = 1};
  int axes;
  OK(boundary ? GfFieldGetBoundaryArray(variable, boundary, block, access, &loan.array)
              : GfFieldGetArray(variable, block, access, &loan.array));
  OK(GfArrayGetValues(loan.array, NULL, &axes, &loan.values) || GfArrayGetCoordinates(loan.array, &loan.x) ||
     GfArrayGetWeights(loan.array, &loan.weights) || (boundary && GfArrayGetNormals(loan.array, &loan.normals)));
  for (int a = 0; a < axes; a++) {
    int64_t count;
    OK(GfArrayGetAxis(loan.array, a, NULL, &count, NULL));
    loan.count *= count;
  }
  return loan;
}

static inline void Return(Loan *loan)
{
  OK(GfFieldRestoreArray(loan->variable, &loan->array));
}

static inline double Setting(GfEvaluation at, const char *name)
{
  return GET(double, GfEvaluationGetParameter, at, name);
}

// Gives the faces of a wall, which come in the order of the axes, their conductivity times grad T. Returns this rank's
// share of the heat that enters there.
static inline double CloseWall(GfEvaluation at, OwnHeat *self, int64_t wall)
{
  const char *name = GET(const char *, GfGridGetBoundaryName, self->grid, wall);
  const char *quantity = GET(const char *, GfEvaluationGetBoundaryQuantity, at, name);
  const int dimension = GET(int, GfGridGetDimension, self->grid), a = (int)wall / 2;
  const bool is_fixed = quantity && !strcmp(quantity, "temperature");
  const double conductivity = Setting(at, "conductivity");
  Loan faces = Borrow(self->flux, name, a, GF_WRITE);
  Loan cells = Borrow(GET(GfField, GfEvaluationGetVariable, at, "temperature", 0), name, 0, GF_READ);
  double inflow = 0;
  OK(GfEvaluationGetBoundaryValues(at, name, is_fixed ? "temperature" : "heat_flux", faces.count, faces.x,
                                   faces.values));
  for (int64_t n = 0; n < faces.count; n++) {
    const int64_t along = n * dimension + a;
    const double given = faces.values[n];
    faces.values[n] = is_fixed ? conductivity * (given - cells.values[n]) / (faces.x[along] - cells.x[along])
                               : given * faces.normals[along];
    inflow += faces.values[n] * faces.normals[along] * faces.weights[n];
  }
  Return(&faces);
  Return(&cells);
  return inflow;
}

static inline int64_t WallCount(const OwnHeat *self)
{
  return GET(int64_t, GfGridGetBoundaryCount, self->grid);
}

static inline void Integrate(const OwnHeat *self, GfField rows)
{
  Vec vec = GET(Vec, GfFieldGetVec, rows);
  OK(VecPointwiseMult(vec, vec, GET(Vec, GfFieldGetVec, self->volumes)));
}

static inline GfErrorCode OwnConduction(GfEvaluation at, GfField result, void *user)
{
  OwnHeat *self = user;
  GfField rows = Variable(result, "temperature");
  OK(GfFieldGradient(GET(GfField, GfEvaluationGetVariable, at, "temperature", 0), self->flux));
  OK(GfFieldCombine(Setting(at, "conductivity"), self->flux, 0, self->flux));
  for (int64_t wall = 0; wall < WallCount(self); wall++) CloseWall(at, self, wall);
  OK(GfFieldDivergence(self->flux, rows) || GfEvaluationGetCoefficient(at, "heating", self->cells));
  OK(GfFieldCombine(1, self->cells, 1, rows));
  OK(GfFieldCombine(Setting(at, "heat_capacity"), GET(GfField, GfEvaluationGetVariable, at, "temperature", 1), -1,
                    rows));
  Integrate(self, rows);
  return GF_SUCCESS;
}

static inline GfErrorCode OwnAdvection(GfEvaluation at, GfField result, void *user)
{
  OwnHeat *self = user;
  GfField rows = Variable(result, "temperature");
  if (self->is_still) return GF_SUCCESS;
  OK(GfEvaluationGetCoefficient(at, "velocity", self->velocity));
  OK(GfFieldAdvect(self->velocity, GET(GfField, GfEvaluationGetVariable, at, "temperature", 0), rows));
  OK(GfFieldCombine(Setting(at, "heat_capacity"), rows, 0, rows));
  Integrate(self, rows);
  return GF_SUCCESS;
}

static inline GfErrorCode OwnStableStep(GfEvaluation at, double *step, void *user)
{
  OwnHeat *self = user;
  *step = INFINITY;
  if (self->is_still) return GF_SUCCESS;
  return GfEvaluationGetCoefficient(at, "velocity", self->velocity) || GfFieldGetCourantStep(self->velocity, step);
}

static inline GfErrorCode OwnHeatFlow(GfEvaluation at, const char *boundary, double *flow, void *user)
{
  int64_t wall = 0;
  while (strcmp(GET(const char *, GfGridGetBoundaryName, ((OwnHeat *)user)->grid, wall), boundary) != 0) wall++;
  *flow = CloseWall(at, user, wall);
  return MPI_Allreduce(MPI_IN_PLACE, flow, 1, MPI_DOUBLE, MPI_SUM, GET(MPI_Comm, GfContextGetComm, context));
}

// No flow crosses the walls, so the explicit part has no share.
static inline GfErrorCode OwnHeatSupply(GfEvaluation at, double *supply, void *user)
{
  OwnHeat *self = user;
  *supply = 0;
  if (!GET(int, GfEvaluationHasImplicitPart, at)) return GF_SUCCESS;
  OK(GfEvaluationGetCoefficient(at, "heating", self->cells) || GfFieldIntegrate(self->cells, supply));
  for (int64_t wall = 0; wall < WallCount(self); wall++) {
    double flow;
    OK(OwnHeatFlow(at, GET(const char *, GfGridGetBoundaryName, self->grid, wall), &flow, self));
    *supply += flow;
  }
  return GF_SUCCESS;
}

// Without a flow it is linear and symmetric.
static inline GfErrorCode OwnPrepare(GfEvaluation at, void *user)
{
  GfOperator op = GET(GfOperator, GfEvaluationGetOperator, at);
  GfField variable;
  double speed = 1;
  const bool is_still = ((OwnHeat *)user)->is_still = GfEvaluationGetVariable(at, "velocity", 0, &variable) &&
                                                      !GfEvaluationGetParameter(at, "velocity", &speed) && speed == 0;
  return GfOperatorSetTrait(op, GF_TRAIT_LINEAR, is_still) || GfOperatorSetTrait(op, GF_TRAIT_DEFINITE, is_still) ||
         GfOperatorSetReach(op, is_still ? 1 : 2);
}

static inline void ReleaseOwnHeat(void *user)
{
  OwnHeat *self = user;
  GfField *fields[] = {&self->volumes, &self->flux, &self->velocity, &self->cells};
  for (int f = 0; f < LENGTH(fields); f++) GfFieldDestroy(fields[f]);
  free(self);
}

static inline GfErrorCode CreateOwnHeat(GfDiscretization staggered, GfOperator *op)
{
  OwnHeat *self = calloc(1, sizeof *self);
  self->grid = GET(GfGrid, GfDiscretizationGetGrid, staggered);
  OK(GfFieldCreate(staggered, "volume", GF_SCALAR, &self->volumes) || GfFieldDuplicate(self->volumes, &self->cells));
  OK(GfFieldCreate(staggered, "flux", GF_VECTOR, &self->flux) || GfFieldDuplicate(self->flux, &self->velocity));
  Loan volumes = Borrow(self->volumes, NULL, 0, GF_WRITE);
  memcpy(volumes.values, volumes.weights, sizeof(double) * volumes.count);
  Return(&volumes);
  OK(GfOperatorCreate(context, "own_heat", self, op) || GfOperatorSetRelease(*op, ReleaseOwnHeat));
  OK(GfOperatorAddVariable(*op, staggered, "temperature", GF_SCALAR, 1));
  OK(GfOperatorAddCoefficient(*op, "conductivity", 1) || GfOperatorAddCoefficient(*op, "heat_capacity", 1));
  OK(GfOperatorAddCoefficient(*op, "heating", 0) || GfOperatorAddShapedCoefficient(*op, "velocity", GF_VECTOR, 0));
  OK(GfOperatorAddBoundaryQuantity(*op, "temperature", GF_SCALAR) ||
     GfOperatorAddBoundaryQuantity(*op, "heat_flux", GF_SCALAR));
  OK(GfOperatorSetResidual(*op, OwnConduction) || GfOperatorSetPreparation(*op, OwnPrepare));
  OK(GfOperatorSetExplicitPart(*op, OwnAdvection) || GfOperatorSetStableStep(*op, OwnStableStep));
  OK(GfOperatorAddBoundaryDiagnostic(*op, "heat_flow", OwnHeatFlow));
  OK(GfOperatorAddDiagnostic(*op, "heat_supply", OwnHeatSupply) ||
     GfOperatorAddTotal(*op, "heat_supplied", "heat_supply"));
  return GF_SUCCESS;
}
#endif
