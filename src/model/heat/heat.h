// The heat model. Its rows are integrated over the cells.
#ifndef GF_MODEL_HEAT_H
#define GF_MODEL_HEAT_H

#include "discretization/staggered/rings.h"
#include "model/stokes/reference.h"
#include "operator/leaf_krylov.h"
#include "volume/patches.h"
#include <geoflow/heat.h>

enum { GF_HEAT_CONDUCTIVITY, GF_HEAT_HEATING, GF_HEAT_VELOCITY, GF_HEAT_CAPACITY, GF_HEAT_DIFFERENCES };
enum { GF_WALL_TEMPERATURE, GF_WALL_HEAT_FLUX };
enum { GF_AUTOMATIC_ORDER, GF_SECOND_ORDER, GF_FOURTH_ORDER };

// Multigrid for `storage T + div(flow T - conductance grad T)` in cells, with the ghosts at zero.
typedef struct {
  GfLattice *lattice;
  GfPlanes storage, conductance, flow;
  GfPlanes from_below, from_above, diagonal; // the stencil: on each face, the weights of its two cells
  GfRings rings;                             // its part along phi, in the caps of a whole sphere
  GfPlanes x, other, b;
  GfTransfer interpolation, sum, faces[3];
} GfScalarLevel;

typedef struct {
  int count, used;
  bool is_fixed[6], has_flow;
  bool is_fourth_order; // in the products; the cycle is of second order anyway
  GfScalarLevel levels[GF_MAX_LEVELS];
} GfScalarMultigrid;

GfErrorCode GfScalarMultigridCreate(GfDiscretization discretization, const bool is_fixed[6],
                                    GfScalarMultigrid **multigrid);
void GfScalarMultigridDestroy(GfScalarMultigrid **multigrid);
// From the storage, conductance and flow of the first level.
GfErrorCode GfScalarMultigridSetUp(GfScalarMultigrid *multigrid);
GfErrorCode GfScalarMultigridMultiply(void *multigrid, const double *x, double *y);
GfErrorCode GfScalarMultigridCycle(void *multigrid, const double *b, double *x);
GfErrorCode GfScalarMultigridCycleAndMultiply(void *multigrid, const double *b, double *y);

// Over a heat capacity, one layer into the halo too.
void GfFindConductances(const GfPlanes *conductivity, double capacity, GfPlanes *conductance);

// The temperature with the walls' in its ghosts, and each face's conductance over the heat capacity.
typedef struct {
  GfPlanes temperature, conductance;
  GfPlanes gains; // only with differences of fourth order
  bool is_fixed[6];
  double capacity;     // the greatest
  GfPlanes capacities; // over that, with a halo, if they differ
  // Beyond Boussinesq's approximation the capacities include the reference density, and latent heat adds to them.
  const GfReference *reference;
  GfPlanes latent;
} GfConduction;

static inline double GfCapacityAt(const GfConduction *conduction, ptrdiff_t at)
{
  return conduction->capacity * (conduction->capacities.lattice ? conduction->capacities.p[0][at] : 1);
}
static inline double GfLatentAt(const GfConduction *conduction, ptrdiff_t at)
{
  return conduction->latent.lattice ? conduction->latent.p[0][at] : 0;
}
// By which a capacity is multiplied to go with the flux of GfHeatLoadFlux().
static inline double GfFluxFactorAt(const GfConduction *conduction, ptrdiff_t at)
{
  const GfReference *reference = conduction->reference;
  return reference ? reference->greatest_density / reference->density.p[0][at] : 1;
}
// In the owned cells; a void has none.
GfErrorCode GfHeatLoadHeating(GfEvaluation evaluation, double *heating);

// What each cell gains by second-order conduction along each axis, one layer into the halo too.
GfErrorCode GfFindGains(const GfPlanes *conductance, const GfPlanes *temperature, const bool is_fixed[6],
                        GfPlanes *gains);
// What fourth order adds to the heat conducted upwards through the face at `at`, along an axis with this stride.
GF_INLINE double GfConductionCorrection(const double *gain, ptrdiff_t at, ptrdiff_t step)
{
  return (gain[at] - gain[at - step]) * (1.0 / 12);
}
// Both add to the net outflow of each cell.
void GfCorrectConduction(const GfPlanes *gains, GfPlanes *outflow);
GfErrorCode GfAddFourthOrderAdvection(const GfPlanes *velocity, const GfConduction *heat, GfPlanes *outflow);

// conduction.c
void GfHeatListPatches(GfOperator leaf, int wall, GfPatches *patches);
bool GfHeatHasSurface(GfEvaluation evaluation);
bool GfHeatAllowsFourthOrder(GfEvaluation evaluation);
GfErrorCode GfHeatLoadConductivity(GfEvaluation evaluation, GfPlanes *conductivity);
// Sets only the capacities, and the reference that goes with them.
GfErrorCode GfHeatLoadCapacity(GfEvaluation evaluation, GfConduction *conduction);
GfErrorCode GfHeatLoad(GfEvaluation evaluation, GfConduction *conduction);
// The same for advection: less a datum, if the flow is incompressible.
GfErrorCode GfHeatLoadCarried(GfEvaluation evaluation, GfConduction *conduction);
void GfConductionClear(GfConduction *conduction);
#define GF_CONDUCTION GF_SCOPED(GfConductionClear) GfConduction
bool GfHeatIsFourthOrder(GfEvaluation evaluation);
// Whether the temperature is given on any of a wall.
bool GfHeatIsFixed(GfOperator leaf, int wall);
GfErrorCode GfHeatWallTemperature(GfEvaluation evaluation, int wall, double *value, void *user);

// The net outflow of temperature from each cell, by the flux of GfHeatLoadFlux().
GfErrorCode GfHeatLoadOutflow(GfEvaluation evaluation, GfConduction *conduction, GfPlanes *outflow);

// compression.c. The reference state is NULL in Boussinesq's approximation, and then the latent capacity gets no planes.
bool GfHeatIsBoussinesq(GfEvaluation evaluation);
const GfReference *GfHeatFindReference(GfEvaluation evaluation);
GfErrorCode GfHeatCheckFlow(GfEvaluation evaluation);
GfErrorCode GfHeatLoadLatent(GfEvaluation evaluation, GfPlanes *latent);
// In the owned cells, the sum of the flow's heatings in a bit mask.
GfErrorCode GfHeatLoadFlowHeating(GfEvaluation evaluation, unsigned kinds, double *heating);
// The velocity, times the reference density over its greatest value.
GfErrorCode GfHeatLoadFlux(GfEvaluation evaluation, GfPlanes *flux);

extern const GfDiagnostic GfHeatDiagnostics[];

#endif
