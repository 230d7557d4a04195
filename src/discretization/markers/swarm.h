// Markers, in a DMSwarm. A swarm that has been stowed in a state never changes. Its markers are in the order of their
// cells, and within a cell of their numbers, so that no sum depends on how they came there.
//   swarm.c            their storage, and its columns for files;
//   seed.c             filling a grid;
//   move_kernels.c     their paths;
//   caps.c             those near the poles of a whole sphere;
//   turn.c             their tensors;
//   settle.c           taking them to their ranks and cells;
//   population.c       keeping the cells filled;
//   project_kernels.c  between markers and the sites of the grid;
//   access.c           the public functions.
#ifndef GF_MARKERS_SWARM_H
#define GF_MARKERS_SWARM_H

#include "discretization/markers/chart.h"

enum { GF_MOST_PROPERTIES = 16, GF_PROPERTY_NAME_SIZE = 64 };

// A history that markers carry. Each of its values comes with its change in the latest step.
typedef struct {
  char name[GF_PROPERTY_NAME_SIZE];
  GfShape shape;
  int first, width; // among a marker's values
} GfProperty;

// What markers give the grid, with a halo of one. Each material has its shares, laid out as by GfShareLayout(), and the
// means of its properties at the sites where it has a share.
typedef struct {
  int count;
  GfPlanes *shares, (*means)[GF_MOST_PROPERTIES];
} GfProjection;

typedef struct {
  int per_axis; // of a cell, when it was filled; 0 for tracers, which stand for no volume
  bool are_tracers;
  int64_t next_number;
  double latest_step; // 0 before the first
  int property_count, width;
  GfProperty properties[GF_MOST_PROPERTIES];
} GfSwarmKind;

typedef struct {
  GfCargo cargo;
  GfSwarmKind kind;
  int dimension;
  DM dm;
  PetscInt count;
  double *positions, *values; // of one marker after another
  float *changes;
  float *volumes; // as shares of the grid's mean cell
  short *materials;
  PetscInt64 *numbers;
  GfProjection projection; // made on request
} GfSwarm;

extern const GfCargoMethods GfSwarmMethods;
static inline GfLattice *GfLatticeOfSwarm(const GfSwarm *swarm)
{
  return GfLatticeOf(swarm->cargo.discretization);
}

// swarm.c. New markers are zero.
GfErrorCode GfSwarmCreate(const GfCargo *like, const GfSwarmKind *kind, PetscInt count, GfSwarm **swarm);
GfErrorCode GfSwarmResize(GfSwarm *swarm, PetscInt count);
// Frees the markers, and keeps their projection.
void GfSwarmDropMarkers(GfSwarm *swarm);
// The target may have further properties.
GfErrorCode GfSwarmDuplicate(const GfSwarm *source, const GfSwarmKind *kind, GfSwarm **copy);
// Sends each marker to its rank, and leaves them in no order.
GfErrorCode GfSwarmMigrate(const GfChart *chart, GfSwarm *swarm);
int GfFindProperty(const GfSwarmKind *kind, const char *name);
GfErrorCode GfEnsureProperty(const GfLattice *lattice, const char *name, GfShape shape, GfSwarmKind *kind);
// The grid's coordinates of the markers from `first` on.
void GfSwarmGetCoordinates(const GfSwarm *swarm, PetscInt first, PetscInt count, double *coordinates);
// A table with a row for each marker, in an order that does not depend on the ranks.
GfErrorCode GfSwarmAllocateTable(const GfSwarm *swarm, int width, GfTable *table);
// The unit of the markers' volumes.
double GfMeanCellVolume(const GfChart *chart);

GF_INLINE void GfCopyMarker(const GfSwarm *source, size_t from, GfSwarm *target, size_t to)
{
  const size_t dimension = source->dimension, width = source->kind.width, room = target->kind.width;
  for (size_t a = 0; a < dimension; a++)
    target->positions[to * dimension + a] = source->positions[from * dimension + a];
  for (size_t v = 0; v < width; v++) {
    target->values[to * room + v] = source->values[from * width + v];
    target->changes[to * room + v] = source->changes[from * width + v];
  }
  target->volumes[to] = source->volumes[from];
  target->materials[to] = source->materials[from];
  target->numbers[to] = source->numbers[from];
}

// seed.c. A NULL function gives material 0.
GfErrorCode GfSwarmFill(const GfSwarm *model, int per_axis, GfPointFunction material, void *user, double time,
                        GfSwarm **swarm);
GfErrorCode GfCheckMaterial(GfGrid grid, double value);

// A flow that is frozen for a step.
typedef struct {
  const GfPlanes *velocity; // with a full halo
  const GfPlanes *entering; // or NULL; on the walls' faces, one more than the material that enters, or else 0
  double step;
} GfFlow;

// move_kernels.c. Markers follow the flow, turn their tensors with it, and are lost where they leave through a wall.
GfErrorCode GfSwarmMove(const GfSwarm *source, GfFlow flow, GfSwarm **moved);
// The most cells that the flow crosses along any axis in a unit of time.
GfErrorCode GfCrossingRate(const GfPlanes *velocity, double *rate);
// The rates of the chart's coordinates at a point.
void GfInterpolateRates(const GfChart *chart, double *const rates[], const double *point, double *rate);

// turn.c. The spin in the cells and their halo, from the edges that are not on a wall.
GfErrorCode GfFindSpin(const GfPlanes *velocity, GfPlanes *spin);
// Turns a tensor of the markers that have just moved, by the spin halfway back along their paths.
void GfTurnMarkers(const GfChart *chart, const GfPlanes *rates, const GfPlanes *spin, double step,
                   const GfProperty *property, GfSwarm *swarm);
// The same on a whole sphere, for markers that are about to move: from the unit vectors where they are to those at `moved`.
void GfTurnMarkersOnSphere(const GfChart *chart, const GfPlanes *spin, double step, const double *moved,
                           const GfProperty *property, GfSwarm *swarm);

// settle.c. The markers of `source` at these positions, in order on their ranks; one whose first coordinate is NaN is
// left out. With a flow, the cells are kept filled.
GfErrorCode GfSwarmSettle(const GfChart *chart, const GfSwarm *source, const double *positions, const GfFlow *flow,
                          GfSwarm **settled);

// population.c. The markers of a cell are the last of the swarm, from `first` to `*end`, which changes. There must be
// room for one more in each of its empty corners. `neighbor` is a marker of `source` nearby, for a cell without any.
typedef struct {
  const GfChart *chart;
  const GfFlow *flow;
  GfSite cell;
  const GfSwarm *source;
  PetscInt neighbor;
} GfCellVisit;
void GfControlPopulation(const GfCellVisit *visit, unsigned filled_corners, PetscInt first, PetscInt *end,
                         GfSwarm *swarm);
// Which of a cell's 2^dimension corners a place within it lies in.
GF_INLINE int GfCornerOf(int dimension, const double shares[3])
{
  int corner = 0;
  for (int a = 0; a < dimension; a++) corner |= (shares[a] >= 0.5) << a;
  return corner;
}

// project_kernels.c
// Cells, edges, and last the faces across the up axis.
GfLayout GfShareLayout(const GfLattice *lattice);
// Makes the swarm's projection, unless it has one. Each value is taken with a multiple of its change, by its shape.
GfErrorCode GfSwarmProject(GfSwarm *swarm, double scalar_lead, double tensor_lead);
void GfProjectionClear(GfProjection *projection);
// The values at each marker of one material, from planes that hold where that has `shares`; `found` tells if any did.
typedef void (*GfMarkerVisit)(void *user, PetscInt marker, const double *values[], const bool found[]);
GfErrorCode GfSwarmSample(const GfSwarm *swarm, int material, const GfPlanes *shares, int count,
                          const GfPlanes *const planes[], GfMarkerVisit visit, void *user);

// access.c. Calls a function at the markers, in batches. It may ask for their scalars and for those of a state in the
// cells. `values` has `width` for each marker. Only those of `material` are visited, unless that is -1. Collective.
typedef struct {
  const char *name;
  GfPointFunction function;
  void *user;
  GfField state;
  const char *scope;
  const GfPlanes *strain_rate; // in the cells, or NULL if it is not on offer
} GfMarkerFunction;
GfErrorCode GfSwarmEvaluate(const GfSwarm *swarm, GfMarkerFunction function, int material, int width, double *values);
// The coordinates or a property, in Cartesian components as for a picture.
GfErrorCode GfSwarmDraw(const GfSwarm *swarm, const char *name, GfTable *table);
// About `most` of the markers, picked by their numbers; all for 0.
GfErrorCode GfSwarmThin(GfSwarm *swarm, int64_t most, GfSwarm **chosen);
GfErrorCode GfGetSwarm(GfMarkers markers, const char *function, GfSwarm **swarm);

#endif
