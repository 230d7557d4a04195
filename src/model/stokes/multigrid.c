// Multigrid for the viscous operator: Chebyshev smoothing, coarse operators rebuilt from restricted viscosities, and
// Cholesky factors on the coarsest level.
//
// Velocities are interpolated multilinearly. Each fine strain rate is then a mean of coarse ones, and the weights are
// restricted by the transpose of such means. By Jensen's inequality the coarse operator is no softer than Galerkin's
// (shear exactly so, normal strain nearly), so a cycle does not overshoot at any viscosity contrast.
#include "model/stokes/multigrid.h"

static GfErrorCode CreateTransfers(const GfWalls *walls, GfStokesLevel *level, GfLattice *coarse)
{
  for (int c = 0; c < coarse->dimension; c++) {
    GfTransferKind kinds[3];
    for (int a = 0; a < 3; a++) kinds[a] = a == c ? GF_BLEND_NODES : GF_BLEND_CELLS;
    GfCall(GfTransferCreate(level->lattice, coarse, kinds, walls->fixes_tangential, &level->transfers[c]));
  }
  const GfLayout layout = GfCellAndEdgeLayout(coarse);
  for (int c = 0; c < layout.count; c++) {
    GfTransferKind kinds[3];
    for (int a = 0; a < 3; a++) kinds[a] = GF_IS_NODAL(layout.locations[c], a) ? GF_BLEND_NODES : GF_BLEND_CELLS;
    GfCall(GfTransferCreate(level->lattice, coarse, kinds, NULL, &level->coarsenings[c]));
  }
  return GF_SUCCESS;
}

static GfErrorCode Create(const GfHierarchy *hierarchy, const GfWalls *walls, GfStokesMultigrid **multigrid)
{
  GfAllocate(1, multigrid);
  GfStokesMultigrid *self = *multigrid;
  self->walls = *walls;
  for (bool is_last = false; !is_last;) {
    GfStokesLevel *level = &self->levels[self->count];
    GfLattice *lattice = level->lattice = hierarchy->lattices[self->count++];
    is_last = self->count == hierarchy->count ||
              (!lattice->is_shared && GfSiteTotal(lattice, GF_CELL) <= (lattice->dimension == 2 ? 300 : 600));
    GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &level->inverse));
    GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &level->other));
    if (level != self->levels) {
      GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &level->weights));
      GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &level->velocity));
      GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &level->force));
    }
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
    GfLinesClear(&level->lines);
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

// The hierarchy makes cells square at the middle radius, which leaves those near a small core far narrower.
static bool IsThickShell(GfGrid grid)
{
  return grid->curvature && grid->nodes[0][grid->cells[0]] > 5 * grid->nodes[0][0];
}

static GfErrorCode SetUpSmoother(GfStokesMultigrid *self, int l)
{
  GfStokesLevel *level = &self->levels[l];
  if (l < 1 && (self->is_robust || (self->has_jump && 0)))
    return GfFactorLines(&level->weights, &self->walls, (int[]){0, 1, 2}, &level->lines);
  if (IsThickShell(level->lattice->grid))
    return GfFactorLines(&level->weights, &self->walls, (int[]){1, 1, 1}, &level->lines);
  return self->has_jump && l == 0 && 1 ? GfFactorSurface(&self->walls, level) : GF_SUCCESS;
}

static GfErrorCode SetUpLevels(GfStokesMultigrid *self, bool is_floating)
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
    if (EndsCycle(self, l))
      self->used = l + 1;
    else
      GfCall(SetUpSmoother(self, l));
  }
  return GfFactorLevel(&self->levels[self->used - 1], is_floating);
}

static void Borrow(const GfStokesSystem *system, GfStokesLevel *level)
{
  level->weights = system->weights;
  level->velocity = system->velocity;
  level->force = system->force;
}

// Smoothing may have swapped the velocity's planes with the level's own.
static void GiveBack(GfStokesLevel *level, GfStokesSystem *system)
{
  system->velocity = level->velocity;
  level->weights = level->velocity = level->force = (GfPlanes){0};
}

GfErrorCode GfStokesMultigridSetUp(GfStokesSystem *system, bool is_robust, GfStokesMultigrid **multigrid)
{
  const GfHierarchy *hierarchy;
  GfCall(GfStaggeredGetHierarchy(system->discretization, &hierarchy));
  if (!*multigrid) GfCall(Create(hierarchy, &system->walls, multigrid));
  GfStokesMultigrid *self = *multigrid;
  self->is_robust = is_robust;
  Borrow(system, self->levels);
  const GfErrorCode code = SetUpLevels(self, system->rigid->count > 0);
  GiveBack(self->levels, system);
  return code;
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
  if (self->levels[l].lines.step.lattice) smoothing = (GfSmoothing){3, 1};
  return smoothing;
}

static GfErrorCode Cycle(GfStokesMultigrid *self, int l, bool has_guess);

// Adds the next level's solution for the residual.
static GfErrorCode CorrectCoarsely(GfStokesMultigrid *self, int l, const GfPlanes *residual)
{
  GfStokesLevel *level = &self->levels[l], *coarse = level + 1;
  const int dimension = level->lattice->dimension;
  for (int a = 0; a < dimension; a++) GfCall(GfRestrict(&level->transfers[a], residual->p[a], coarse->force.p[a]));
  GfCall(Cycle(self, l + 1, false));
  GfCall(GfPlanesExchange(&coarse->velocity, 1));
  for (int a = 0; a < dimension; a++) GfProlong(&level->transfers[a], coarse->velocity.p[a], level->velocity.p[a]);
  return GF_SUCCESS;
}

// Leaves the residual in `other`.
static GfErrorCode FindResidual(GfStokesLevel *level)
{
  GfCall(GfPlanesExchange(&level->velocity, 1));
  GfViscousResidual(GfOwned(level->lattice, GF_CORNER), &level->weights, &level->velocity, &level->force,
                    &level->other);
  return GF_SUCCESS;
}

static GfErrorCode Cycle(GfStokesMultigrid *self, int l, bool has_guess)
{
  GfStokesLevel *level = &self->levels[l];
  const bool is_last = l == self->used - 1;
  if (is_last || GfIsGathering(level->lattice, level[1].lattice)) {
    const GfPlanes *residual = has_guess ? &level->other : &level->force;
    if (has_guess)
      GfCall(FindResidual(level));
    else
      GfPlanesZero(&level->velocity);
    return is_last ? GfSubmatrixSolve(&level->exact, residual, &level->velocity) : CorrectCoarsely(self, l, residual);
  }
  const GfSmoothing smoothing = ChooseSmoothing(self, l);
  GfCall(GfSmooth(level, (GfSmoothing){smoothing.degree, smoothing.reach, !has_guess, true}));
  GfCall(GfPlanesExchange(&level->other, 1));
  GfCall(CorrectCoarsely(self, l, &level->other));
  if (level->exact.is_surface) {
    GfCall(FindResidual(level));
    GfCall(GfSubmatrixSolve(&level->exact, &level->other, &level->velocity));
  }
  return GfSmooth(level, smoothing);
}

GfErrorCode GfStokesMultigridCycle(GfStokesMultigrid *self, bool has_guess, GfStokesSystem *system)
{
  Borrow(system, self->levels);
  const GfErrorCode code = Cycle(self, 0, has_guess);
  GiveBack(self->levels, system);
  return code;
}

// The multigrid method: an upper block-triangular preconditioner with one cycle for the velocity, and the local
// viscosity for the Schur complement (May and Moresi 2008, Phys. Earth Planet. Inter. 171, 33).

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  GfStokesMultigrid *self = *data;
  const GfErrorCode code = GfStokesMultigridSetUp(system, false, &self);
  *data = self;
  return code ? code : GfKrylovNamePreconditioner(krylov, "multigrid", GF_PRECONDITIONER_LINEAR);
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  GfStokesMultigrid *self = data;
  self->is_warm = is_warm;
  // At jumps a cycle falls short of the viscous block's inverse, and the pressure is best left as far short.
  GfCall(GfSystemGuessPressure(rows, self->has_jump ? 0.5 : 1, false, system));
  return GfStokesMultigridCycle(self, false, system);
}

static void Destroy(void *data)
{
  GfStokesMultigridDestroy(&(GfStokesMultigrid *){data});
}

const GfStokesMethod GfMultigridMethod = {SetUp, Apply, Destroy};
