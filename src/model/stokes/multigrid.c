// Multigrid for the viscous operator: Chebyshev smoothing, coarse operators rebuilt from restricted viscosities, and
// Cholesky factors on the coarsest level.
//
// Velocities are interpolated multilinearly. Each fine strain rate is then a mean of coarse ones, and the weights are
// restricted by the transpose of such means. By Jensen's inequality the coarse operator is no softer than Galerkin's
// (shear exactly so, normal strain nearly), so a cycle does not overshoot at any viscosity contrast.
#include "model/stokes/kernels.h"

static GfErrorCode CreateTransfers(const GfWalls *walls, GfStokesLevel *level, GfLattice *coarse)
{
  for (int c = 0; c < level->velocity.layout.count; c++) {
    GfTransferKind kinds[3];
    for (int a = 0; a < 3; a++) kinds[a] = a == c ? GF_BLEND_NODES : GF_BLEND_CELLS;
    GfCall(GfTransferCreate(level->lattice, coarse, kinds, walls->fixes_tangential, &level->transfers[c]));
  }
  for (int c = 0; c < level->weights.layout.count; c++) {
    GfTransferKind kinds[3];
    for (int a = 0; a < 3; a++)
      kinds[a] = GF_IS_NODAL(level->weights.layout.locations[c], a) ? GF_BLEND_NODES : GF_BLEND_CELLS;
    GfCall(GfTransferCreate(level->lattice, coarse, kinds, NULL, &level->coarsenings[c]));
  }
  return GF_SUCCESS;
}

GfErrorCode GfStokesMultigridCreate(GfDiscretization discretization, const GfWalls *walls,
                                    GfStokesMultigrid **multigrid)
{
  const GfHierarchy *hierarchy;
  GfCall(GfStaggeredGetHierarchy(discretization, &hierarchy));
  GfAllocate(1, multigrid);
  GfStokesMultigrid *self = *multigrid;
  self->walls = *walls;
  for (bool is_last = false; !is_last;) {
    GfStokesLevel *level = &self->levels[self->count];
    GfLattice *lattice = level->lattice = hierarchy->lattices[self->count++];
    is_last = self->count == hierarchy->count ||
              (!lattice->is_shared && GfSiteTotal(lattice, GF_CELL) <= (lattice->dimension == 2 ? 300 : 600));
    GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &level->weights));
    GfPlanes *vectors[] = {&level->inverse, &level->velocity, &level->other, &level->force};
    for (int v = 0; v < GF_LENGTH(vectors); v++) GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, vectors[v]));
    if (!is_last) GfCall(CreateTransfers(walls, level, hierarchy->lattices[self->count]));
  }
  return GF_SUCCESS;
}

void GfStokesMultigridDestroy(GfStokesMultigrid **multigrid)
{
  GfStokesMultigrid *self = *multigrid;
  if (!self) return;
  for (GfStokesLevel *level = self->levels; level < self->levels + self->count; level++) {
    GfPlanes *planes[] = {&level->weights, &level->inverse, &level->velocity, &level->other, &level->force};
    for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
    for (int c = 0; c < GF_LENGTH(level->transfers); c++) GfTransferClear(&level->transfers[c]);
    for (int c = 0; c < GF_LENGTH(level->coarsenings); c++) GfTransferClear(&level->coarsenings[c]);
    GfSubmatrixClear(&level->exact);
  }

  GfFree(multigrid);
}

static GfErrorCode FindJumps(GfStokesMultigrid *self)
{
  const GfLattice *lattice = self->levels[0].lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *weights = self->levels[0].weights.p[0];
  double has_jump = 0;
  for (int a = 0; a < lattice->dimension; a++) {
    const double *next = weights + lattice->stride[a];
    bool found = false;
    GF_FOR_SITES (cell, lattice, cells)
      found |= (next[cell.at] > 10 * weights[cell.at]) | (next[cell.at] > 0 && weights[cell.at] > 10 * next[cell.at]);
    has_jump += found;
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &has_jump));
  self->has_jump = has_jump > 0;
  return GF_SUCCESS;
}

// Each coarsening spreads a stiff body, until it sticks to the walls. So a cycle with jumps in the viscosity keeps
// about eight cells across a cube, and one with a ragged body twice as many.
static bool EndsCycle(const GfStokesMultigrid *self, int l)
{
  const GfStokesLevel *level = &self->levels[l];
  if (l + 1 == self->count) return true;
  if (!self->has_jump || level->lattice->is_shared) return false;
  return GfSiteTotal(level[1].lattice, GF_CELL) < 500 ||
         (self->levels[0].exact.is_surface && GfSiteTotal(level->lattice, GF_CELL) <= 5000);
}

GfErrorCode GfStokesMultigridSetUp(GfStokesMultigrid *self, bool is_floating)
{
  GfCall(FindJumps(self));
  self->used = self->count;
  for (int l = 0; l < self->used; l++) {
    GfStokesLevel *level = &self->levels[l];
    if (l) {
      for (int c = 0; c < level->weights.layout.count; c++)
        GfCall(GfRestrict(&level[-1].coarsenings[c], level[-1].weights.p[c], level->weights.p[c]));
      GfCall(GfPlanesExchange(&level->weights, 1));
      GfFreeWalls(&self->walls, &level->weights);
    }
    GfInverseDiagonal(&level->weights, &self->walls, true, &level->inverse);
    GfSubmatrixClear(&level->exact);
    if (EndsCycle(self, l)) self->used = l + 1;
    if (self->has_jump && !l && self->used > 1) GfCall(GfFactorSurface(&self->walls, level));
  }
  return GfFactorLevel(&self->levels[self->used - 1], is_floating);
}

// Next to a jump in viscosity the coarse levels are too stiff, and more is left to the smoother. A time step in a
// plane needs only its first few iterations, which a lighter smoother does as well. Coarse sweeps cost little.
static GfSmoothing ChooseSmoothing(const GfStokesMultigrid *self, int l)
{
  const GfLattice *lattice = self->levels[l].lattice;
  GfSmoothing smoothing = {3, 0.7};
  if (self->is_warm && lattice->dimension == 2 && !lattice->is_curved) smoothing = (GfSmoothing){2, 1};
  if (self->has_jump) smoothing = (GfSmoothing){5, 1};
  if (l) smoothing.degree += smoothing.degree * (lattice->dimension - 1) / 3;
  return smoothing;
}

static GfErrorCode Cycle(GfStokesMultigrid *self, int l)
{
  GfStokesLevel *level = &self->levels[l], *coarse = level + 1;
  if (l == self->used - 1) {
    GfPlanesZero(&level->velocity);
    return GfSubmatrixSolve(&level->exact, &level->force, &level->velocity);
  }
  const int dimension = level->lattice->dimension;
  const GfSmoothing smoothing = ChooseSmoothing(self, l);
  const bool smooths = !GfIsGathering(level->lattice, coarse->lattice);
  if (smooths) {
    GfCall(GfSmooth(level, smoothing, true));
    GfCall(GfPlanesExchange(&level->other, 1));
  } else {
    GfPlanesZero(&level->velocity);
  }
  for (int a = 0; a < dimension; a++)
    GfCall(GfRestrict(&level->transfers[a], (smooths ? level->other : level->force).p[a], coarse->force.p[a]));
  GfCall(Cycle(self, l + 1));
  GfCall(GfPlanesExchange(&coarse->velocity, 1));
  for (int a = 0; a < dimension; a++) GfProlong(&level->transfers[a], coarse->velocity.p[a], level->velocity.p[a]);
  if (level->exact.is_surface) {
    GfCall(GfPlanesExchange(&level->velocity, 1));
    GfViscousResidual(GfOwned(level->lattice, GF_CORNER), &level->weights, &level->velocity, &level->force,
                      &level->other);
    GfCall(GfSubmatrixSolve(&level->exact, &level->other, &level->velocity));
  }
  return smooths ? GfSmooth(level, smoothing, false) : GF_SUCCESS;
}

GfErrorCode GfStokesMultigridCycle(GfStokesMultigrid *self)
{
  return Cycle(self, 0);
}
