// Multigrid for the viscous operator: Chebyshev smoothing, coarse operators rebuilt from restricted viscosities, and
// Cholesky factors on the coarsest level. Smoothing follows the coarse correction: one long polynomial damps more
// than two of half its degree, and saves a residual and a pass through memory.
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
    if (!is_last) GfCall(CreateTransfers(walls, level, hierarchy->lattices[self->count]));
  }
  return GF_SUCCESS;
}

static void ClearLevel(GfStokesLevel *level)
{
  GfPlanes *planes[] = {&level->weights, &level->inverse, &level->velocity, &level->other, &level->force};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  GfLinesClear(&level->lines);
  GfRingsClear(&level->rings);
  GfFree(&level->layers.tables);
  level->has_loose_cells = false;
  GfSubmatrixClear(&level->exact);
}

void GfStokesMultigridDestroy(GfStokesMultigrid **multigrid)
{
  GfStokesMultigrid *self = *multigrid;
  if (!self) return;
  for (GfStokesLevel *level = self->levels; level < self->levels + self->count; level++) {
    ClearLevel(level);
    for (int c = 0; c < GF_LENGTH(level->transfers); c++) GfTransferClear(&level->transfers[c]);
    for (int c = 0; c < GF_LENGTH(level->coarsenings); c++) GfTransferClear(&level->coarsenings[c]);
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

// The greatest viscosity in the cells along a wall of a lattice that is whole.
static double StiffestAt(const GfStokesLevel *level, int wall)
{
  const GfLattice *lattice = level->lattice;
  const GfRange ghosts = GfWall(lattice, GF_CELL, wall);
  double stiffest = 0;
  GF_FOR_SITES (ghost, lattice, ghosts) {
    const GfSite cell = GfShift(lattice, ghost, wall / 2, -GfOutwardSign(wall));
    stiffest = fmax(stiffest, level->weights.p[0][cell.at] / GfVolume(lattice, GF_CELL, cell));
  }
  return stiffest;
}

// Each coarsening spreads a stiff body, until it sticks to a wall and the level can no longer move it. So a cycle with
// jumps in the viscosity keeps about eight cells across a cube, and ends sooner if that avoids such sticking.
static bool IsTooCoarse(const GfStokesMultigrid *self, const GfStokesLevel *next)
{
  enum { FEWEST_CELLS = 500, MOST_FACTORED_CELLS = 5000, STICKING = 100 };
  const GfStokesLevel *level = next - 1;
  if (!self->has_jump || level->lattice->is_shared) return false;
  if (GfSiteTotal(next->lattice, GF_CELL) < FEWEST_CELLS) return true;
  if (self->is_robust || GfSiteTotal(level->lattice, GF_CELL) > MOST_FACTORED_CELLS) return false;
  for (int wall = 0; wall < 2 * level->lattice->dimension; wall++)
    if (StiffestAt(next, wall) > STICKING * StiffestAt(level, wall)) return true;
  return false;
}

// The hierarchy makes cells square at the middle radius, which leaves those near a small core far narrower.
static bool IsThickShell(GfGrid grid)
{
  return grid->curvature && grid->nodes[0][grid->cells[0]] > 5 * grid->nodes[0][0];
}

static GfErrorCode SetUpSmoother(GfStokesMultigrid *self, int l)
{
  GfStokesLevel *level = &self->levels[l];
  bool are_some_left = false;
  if (l == 0 && self->has_jump) GfCall(GfFactorLooseCells(level, &are_some_left));
  if (GfHasPoles(level->lattice)) return GfFactorRings(level, &self->walls);
  if (are_some_left && self->is_robust)
    return GfFactorLines(&level->weights, &self->walls, (int[]){0, 1, 2}, &level->lines);
  if (IsThickShell(level->lattice->grid))
    return GfFactorLines(&level->weights, &self->walls, (int[]){1, 1, 1}, &level->lines);
  return GF_SUCCESS;
}

static GfErrorCode CreateVectors(GfStokesLevel *level, GfErrorCode (*create)(GfLattice *, GfLayout, GfPlanes *))
{
  GfPlanes *vectors[] = {&level->velocity, &level->other, &level->force};
  for (int v = 0; v < GF_LENGTH(vectors); v++)
    GfCall(create(level->lattice, GfLayoutOf(level->lattice, GF_VECTOR), vectors[v]));
  return GF_SUCCESS;
}

static GfErrorCode SetUpLevels(GfStokesMultigrid *self, bool is_floating)
{
  GfCall(FindJumps(self));
  for (self->used = 1; self->used < self->count; self->used++) {
    GfStokesLevel *next = &self->levels[self->used];
    GfCall(GfPlanesCreate(next->lattice, GfCellAndEdgeLayout(next->lattice), &next->weights));
    GfCall(GfRestrictPlanes(next[-1].coarsenings, 1, &next[-1].weights, &next->weights));
    GfCall(GfPlanesExchange(&next->weights, 1));
    GfFreeWalls(&self->walls, &next->weights);
    if (IsTooCoarse(self, next)) break;
  }
  for (int l = 0; l < self->used; l++) {
    GfStokesLevel *level = &self->levels[l];
    GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, &level->inverse));
    GfInverseDiagonal(&level->weights, &self->walls, true, &level->inverse);
    if (l + 1 < self->used) GfCall(SetUpSmoother(self, l));
  }
  return GfFactorLevel(&self->levels[self->used - 1], is_floating);
}

// Rounding the velocity to a float leaves a residual that grows with the square of the cell count across the grid, and
// with the root of the contrast. The flexible GMRES takes it up if it is small. Small levels would gain nothing.
static GfErrorCode CountSingleLevels(const GfStokesSystem *system, GfKrylov *krylov, GfStokesMultigrid *self)
{
  const double most_noise = 1, fewest_cells = 1000;
  const GfLattice *lattice = system->lattice;
  double across = 0;
  bool is_flexible;
  for (int a = 0; a < lattice->dimension; a++) across = fmax(across, lattice->axes[a].cells);
  const double noise = FLT_EPSILON * across * across * sqrt(system->greatest_viscosity / system->least_viscosity);
  GfPetsc(GfKSPIsCompactGMRES(krylov->ksp, &is_flexible));
  self->single_count = 0;
  for (const GfStokesLevel *level = self->levels; is_flexible && noise < most_noise; level++, self->single_count++)
    if (self->single_count + 1 == self->used || GfIsGathering(level->lattice, level[1].lattice) ||
        (double)GfSiteTotal(level->lattice, GF_CELL) < fewest_cells)
      break;
  // A power of two near the root of a typical diagonal entry.
  const double viscosity = sqrt(system->greatest_viscosity) * sqrt(system->least_viscosity);
  self->unit = exp2(round(log2(viscosity * pow(GfGridThickness(lattice->grid), lattice->dimension - 2)) / 2));
  return GF_SUCCESS;
}

// Replaces planes of doubles, if there are any, by `factor` times themselves in floats.
static GfErrorCode MakeSingle(double factor, GfPlanes *planes)
{
  GfPlanes single = {0};
  if (!planes->lattice || planes->single[0]) return GF_SUCCESS;
  GfCall(GfPlanesCreateSingle(planes->lattice, planes->layout, &single));
  GfPlanesConvert(factor, planes, &single);
  GfPlanesClear(planes);
  *planes = single;
  return GF_SUCCESS;
}

static GfErrorCode MakeLevelSingle(double unit, GfStokesLevel *level)
{
  const double stiffness = unit * unit;
  GfCall(MakeSingle(1 / stiffness, &level->weights));
  GfCall(MakeSingle(stiffness, &level->inverse));
  GfCall(MakeSingle(1, &level->lines.lower));
  GfCall(MakeSingle(stiffness, &level->lines.inverse));
  GfCall(MakeSingle(0, &level->lines.step));
  GfCall(MakeSingle(1, &level->rings.lower));
  GfCall(MakeSingle(1, &level->rings.row));
  GfCall(MakeSingle(stiffness, &level->rings.inverse));
  if (level->rings.inverse.lattice) GfCall(GfLayerMetricCreate(level->lattice, &level->layers));
  GfPlanesClear(&level->velocity);
  GfPlanesClear(&level->other);
  GfPlanesClear(&level->force);
  return CreateVectors(level, GfPlanesCreateSingle);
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

GfErrorCode GfStokesMultigridSetUp(GfStokesSystem *system, GfKrylov *krylov, bool is_robust,
                                   GfStokesMultigrid **multigrid)
{
  const GfHierarchy *hierarchy;
  GfCall(GfStaggeredGetHierarchy(system->discretization, &hierarchy));
  if (!*multigrid) GfCall(Create(hierarchy, &system->walls, multigrid));
  GfStokesMultigrid *self = *multigrid;
  GfStokesLevel *first = self->levels;
  self->is_robust = is_robust;
  for (int l = 0; l < self->count; l++) ClearLevel(&self->levels[l]);
  Borrow(system, first);
  const GfErrorCode code = SetUpLevels(self, system->rigid->count > 0);
  GiveBack(first, system);
  GfCall(code);
  GfCall(CountSingleLevels(system, krylov, self));
  system->unit = self->unit;
  if (self->single_count) {
    GfCall(GfPlanesCreateSingle(first->lattice, system->weights.layout, &first->weights));
    GfPlanesConvert(1 / (self->unit * self->unit), &system->weights, &first->weights);
  } else {
    GfCall(GfPlanesCreateFor(first->lattice, GF_VECTOR, &first->other));
  }
  for (int l = 0; l < self->single_count; l++) GfCall(MakeLevelSingle(self->unit, &self->levels[l]));
  for (int l = GfMax(self->single_count, 1); l < self->used; l++)
    GfCall(CreateVectors(&self->levels[l], GfPlanesCreate));
  return GfKrylovNamePreconditioner(krylov, is_robust ? "robust" : "multigrid",
                                    self->single_count ? GF_PRECONDITIONER_SINGLE : GF_PRECONDITIONER_LINEAR);
}

// Next to a jump in viscosity the coarse levels are too stiff, and more is left to the smoother. A time step in a
// plane needs only its first few iterations, which a lighter smoother does as well. On a sphere sweeps cost three times
// as much, and fewer pay. Coarse sweeps cost little.
static int CountSweeps(const GfStokesMultigrid *self, int l)
{
  const GfLattice *lattice = self->levels[l].lattice;
  const bool is_plane = lattice->dimension == 2;
  if (self->levels[l].lines.lower.lattice) return self->has_jump ? 10 : 6;
  if (GfHasPoles(lattice)) return (self->has_jump ? 8 : 5) + (l ? 4 : 0);
  int count = is_plane ? 6 : 8;
  if (self->is_warm && is_plane && !lattice->is_curved) count = 4;
  if (self->has_jump) count = is_plane ? 10 : 12;
  return l ? count + count / 2 : count;
}

static GfErrorCode Cycle(GfStokesMultigrid *self, int l, bool has_guess);

// Adds the next level's solution for the residual.
static GfErrorCode CorrectCoarsely(GfStokesMultigrid *self, int l, GfPlanes *residual)
{
  GfStokesLevel *level = &self->levels[l], *coarse = level + 1;
  const double unit = l + 1 == self->single_count ? self->unit : 1;
  // A transfer blends the fixed part of a wall with the rest.
  if (self->walls.is_mixed) GfZeroOnFixedWalls(&self->walls, residual);
  GfCall(GfPlanesExchange(residual, 1));
  GfCall(GfRestrictPlanes(level->transfers, unit, residual, &coarse->force));
  GfCall(Cycle(self, l + 1, false));
  GfCall(GfPlanesExchange(&coarse->velocity, 1));
  GfProlongPlanes(level->transfers, unit, &coarse->velocity, &level->velocity);
  if (self->walls.is_mixed) GfZeroOnFixedWalls(&self->walls, &level->velocity);
  return GF_SUCCESS;
}

// Leaves the residual in `other`.
static GfErrorCode FindResidual(GfStokesLevel *level)
{
  GfCall(GfPlanesExchange(&level->velocity, 1));
  GfSweepsFor(&level->other)
      ->find_residual(GfOwned(level->lattice, GF_CORNER), &level->weights, &level->inverse, &level->velocity,
                      &level->force, &level->other);
  return GF_SUCCESS;
}

static GfErrorCode Cycle(GfStokesMultigrid *self, int l, bool has_guess)
{
  enum { EARLY_SWEEPS = 2 }; // the robust method's guess is rigid in pieces, and its jumps would mislead coarse levels
  GfStokesLevel *level = &self->levels[l];
  const bool is_last = l == self->used - 1, smooths = !is_last && !GfIsGathering(level->lattice, level[1].lattice);
  const int early_sweeps = self->is_robust && smooths ? EARLY_SWEEPS : 0;
  GfPlanes *residual = has_guess || early_sweeps ? &level->other : &level->force;
  if (!has_guess) GfPlanesZero(&level->velocity);
  if (early_sweeps) GfCall(GfSmooth(level, early_sweeps));
  if (residual == &level->other) GfCall(FindResidual(level));
  // A face on a pole is far softer alone than what it moves on a finer level.
  GfTiePoleFaces(&level->inverse, true, residual);
  GfCall(is_last ? GfSubmatrixSolve(&level->exact, 1, residual, &level->velocity) : CorrectCoarsely(self, l, residual));
  GfTiePoleFaces(&level->inverse, false, &level->velocity);
  if (!smooths) return GF_SUCCESS;
  if (level->has_loose_cells) {
    GfCall(FindResidual(level));
    GfCall(GfSubmatrixSolve(&level->exact, self->single_count ? self->unit * self->unit : 1, &level->other,
                            &level->velocity));
  }
  return GfSmooth(level, CountSweeps(self, l) - early_sweeps);
}

// In single precision the first level has been loaded.
static GfErrorCode CycleForSystem(GfStokesMultigrid *self, bool has_guess, GfStokesSystem *system)
{
  GfStokesLevel *first = self->levels;
  if (!self->single_count) {
    Borrow(system, first);
    const GfErrorCode code = Cycle(self, 0, has_guess);
    GiveBack(first, system);
    return code;
  }
  GfCall(Cycle(self, 0, has_guess));
  system->single_velocity = &first->velocity;
  GfScaleCells(1, true, &system->pressure);
  return GF_SUCCESS;
}

GfErrorCode GfStokesMultigridCycle(GfStokesMultigrid *self, GfStokesSystem *system)
{
  if (self->single_count) {
    GfPlanesConvert(1 / self->unit, &system->force, &self->levels[0].force);
    GfPlanesConvert(self->unit, &system->velocity, &self->levels[0].velocity);
  }
  return CycleForSystem(self, true, system);
}

// The multigrid method: an upper block-triangular preconditioner with one cycle for the velocity, and the local
// viscosity for the Schur complement (May and Moresi 2008, Phys. Earth Planet. Inter. 171, 33).

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  GfStokesMultigrid *self = *data;
  const GfErrorCode code = GfStokesMultigridSetUp(system, krylov, false, &self);
  *data = self;
  return code;
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  GfStokesMultigrid *self = data;
  self->is_warm = is_warm;
  // At jumps a cycle falls short of the viscous block's inverse, and the pressure is best left as far short.
  GfCall(GfSystemGuessPressure(rows, self->has_jump ? 0.5 : 1, system,
                               self->single_count ? &self->levels[0].force : &system->force));
  return CycleForSystem(self, false, system);
}

static void Destroy(void *data)
{
  GfStokesMultigridDestroy(&(GfStokesMultigrid *){data});
}

const GfStokesMethod GfMultigridMethod = {SetUp, Apply, Destroy};
