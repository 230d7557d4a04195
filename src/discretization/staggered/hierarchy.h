// Ever coarser lattices for multigrid, and the transfers between them.
//
// Each step merges pairs of neighbouring cells that are narrow for that level, within each rank. So any cell count and
// any rank count coarsen, and stretched cells become square before they grow, which keeps point smoothers effective.
// Once a lattice is small, the next one is the same lattice whole on every rank.
#ifndef GF_STAGGERED_HIERARCHY_H
#define GF_STAGGERED_HIERARCHY_H

#include "discretization/staggered/lattice.h"

#define GF_MAX_LEVELS 40

// How values pass from coarse to fine along one axis.
typedef enum {
  GF_COPY_CELLS,   // constant in each coarse cell
  GF_BLEND_CELLS,  // linear between the centres
  GF_BLEND_NODES,  // linear between the nodes
  GF_INJECT_NODES, // only to the nodes that both lattices have
} GfTransferKind;

typedef struct {
  int first;
  double weights[4];
} GfTransferRow;

// One axis of a transfer: for each owned fine index its two coarse sources, and for each coarse one its four targets.
typedef struct {
  GfTransferRow *to_fine, *to_coarse;
} GfAxisTransfer;

typedef struct {
  int location;
  GfLattice *fine, *coarse;
  GfAxisTransfer axes[3];
  double *row;
  // If the first axis merges all its cells in pairs: the weights of fine indices 2 m - 1 to 2 m + 2 in coarse index m,
  // as four arrays over m.
  double *bands;
} GfTransfer;

typedef struct {
  int count;
  GfLattice *lattices[GF_MAX_LEVELS]; // the first is the discretization's own
} GfHierarchy;

GfErrorCode GfHierarchyCreate(GfLattice *finest, GfHierarchy **hierarchy);
void GfHierarchyDestroy(GfHierarchy **hierarchy);

// The length of a unit of coordinate a in the middle of the grid.
double GfAxisScale(GfGrid grid, int a);
// The same lattice, whole on every rank.
GfErrorCode GfLatticeGather(const GfLattice *shared, GfLattice **whole);

// Whether the step from `fine` to `coarse` only gathers the lattice onto every rank.
static inline bool GfIsGathering(const GfLattice *fine, const GfLattice *coarse)
{
  return fine->is_shared && !coarse->is_shared;
}

// `vanishes` tells for each wall whether blended cell values fall to zero there, rather than level off; it may be NULL.
GfErrorCode GfTransferCreate(GfLattice *fine, GfLattice *coarse, const GfTransferKind kinds[3], const bool vanishes[6],
                             GfTransfer *transfer);
void GfTransferClear(GfTransfer *transfer);
// Adds the interpolant of `coarse` to the owned sites of `fine`. The coarse plane needs one layer of halo.
void GfProlong(const GfTransfer *transfer, const double *coarse, double *fine);
// The transpose, which sets the owned sites of `coarse`. The fine plane needs one layer of halo.
GfErrorCode GfRestrict(const GfTransfer *transfer, const double *fine, double *coarse);
// The same for all components, each with its transfer. The fine planes may be of floats unless the step only gathers;
// then the coarse ones may be too, and the result is multiplied by `factor`.
void GfProlongPlanes(const GfTransfer transfers[], double factor, const GfPlanes *coarse, GfPlanes *fine);
GfErrorCode GfRestrictPlanes(const GfTransfer transfers[], double factor, const GfPlanes *fine, GfPlanes *coarse);

#endif
