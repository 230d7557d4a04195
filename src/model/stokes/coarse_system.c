// The matrix of the coarse space: Galerkin's, with two changes.
//
// Rigid pieces of width w take up a smooth strain in the one layer of cells between them, which makes them about w times
// too stiff; so the viscous part is softened, as is usual with plain aggregates (Braess 1995, Computing 55, 379). And
// rigid pieces cannot answer every pattern of pressures. The flow that a jump in pressure drives through the cells next
// to it is added as a stabilisation, which also makes the matrix quasi-definite, so that it needs no pivoting.
#include "model/stokes/coarse.h"
#include "linear/fronts.h"
#include "model/stokes/strain.h"

static const double SHIFT = 1e-13; // of the diagonal, for pieces too small to turn, and for the system's null space

// The entries that join two pieces, the first of which does not come later.
typedef struct {
  PetscInt row, column, next; // the last is one more than the index of the next block in this row, or 0
  int height, width;
  double values[GF_MOTIONS][GF_MOTIONS];
} Block;

typedef struct {
  PetscInt count, capacity;
  PetscInt *heads; // for each row, as `next`
  Block *list;
} Blocks;

// A linear form in the unknowns of one piece.
typedef struct {
  PetscInt first;
  int count;
  double factors[GF_MOTIONS];
} Share;

static void ClearBlocks(Blocks *blocks)
{
  free(blocks->heads);
  free(blocks->list);
}

static GfErrorCode FindBlock(Blocks *blocks, const Share *row, const Share *column, Block **block)
{
  for (PetscInt n = blocks->heads[row->first]; n; n = blocks->list[n - 1].next) {
    *block = &blocks->list[n - 1];
    if ((*block)->column == column->first) return GF_SUCCESS;
  }
  if (blocks->count == blocks->capacity) {
    blocks->capacity = 2 * blocks->capacity + 64;
    GfExtend(blocks->capacity - 1, &blocks->list);
  }
  *block = &blocks->list[blocks->count++];
  **block = (Block){row->first, column->first, blocks->heads[row->first], row->count, column->count};
  blocks->heads[row->first] = blocks->count;
  return GF_SUCCESS;
}

// Adds weight row column^T if that is not below the diagonal.
static GfErrorCode AddProduct(Blocks *blocks, double weight, const Share *row, const Share *column)
{
  Block *block;
  if (row->first > column->first) return GF_SUCCESS;
  GfCall(FindBlock(blocks, row, column, &block));
  const Share copy = *column; // which the block cannot overlap
  for (int i = 0; i < row->count; i++) {
    const double factor = weight * row->factors[i];
    if (factor != 0)
      for (int j = 0; j < GF_MOTIONS; j++) block->values[i][j] += factor * copy.factors[j];
  }
  return GF_SUCCESS;
}

static GfErrorCode AddSquare(Blocks *blocks, double weight, int count, const Share shares[])
{
  for (int r = 0; r < count; r++)
    for (int c = 0; c < count; c++) GfCall(AddProduct(blocks, weight, &shares[r], &shares[c]));
  return GF_SUCCESS;
}

// Splits a strain among the bodies. Returns their number, or 0 if it is known to vanish.
static int Split(const GfCoarseSpace *space, const GfStrain *strain, Share shares[6])
{
  const GfLattice *lattice = space->carriers.lattice;
  const double first = space->carriers.p[strain->pairs[0].component][strain->pairs[0].faces[0].at];
  bool is_rigid = !lattice->is_curved;
  int count = 0;
  for (const GfFacePair *pair = strain->pairs; pair < strain->pairs + strain->count; pair++)
    for (int side = 0; side < 2; side++)
      is_rigid &= space->carriers.p[pair->component][pair->faces[side].at] == first && !GfCrossesSeam(lattice, pair);
  for (const GfFacePair *pair = strain->pairs; pair < strain->pairs + strain->count && !is_rigid; pair++)
    for (int side = 0; side < 2; side++) {
      const ptrdiff_t at = pair->faces[side].at;
      if (pair->factors[side] == 0) continue;
      const PetscInt unknown = GfFirstMotionOf(space, space->carriers.p[pair->component][at]);
      Share *share = shares;
      while (share < shares + count && share->first != unknown) share++;
      if (share == shares + count) shares[count++] = (Share){unknown, space->motion_count};
      GfAddSpeeds(space, pair->component, pair->faces[side], pair->factors[side], share->factors);
    }
  return count;
}

// A quick test for most of the strains that vanish: component c at a site of a box, away from any seam.
static bool IsWithinBody(const GfCoarseSpace *space, int location, int c, GfSite site)
{
  const GfLattice *lattice = space->carriers.lattice;
  double *const *carriers = space->carriers.p;
  const ptrdiff_t at = site.at, *stride = lattice->stride;
  if (lattice->is_curved) return false;
  if (location == GF_CELL)
    return carriers[c][at] == carriers[c][at + stride[c]] &&
           lattice->axes[c].start + site.i[c] + 1 < lattice->axes[c].cells;
  const int a = GF_IS_NODAL(location, 0) ? 0 : 1, b = GF_IS_NODAL(location, 2) ? 2 : 1;
  const double body = carriers[a][at];
  return carriers[a][at - stride[b]] == body && carriers[b][at] == body && carriers[b][at - stride[a]] == body &&
         lattice->axes[a].start + site.i[a] > 0 && lattice->axes[b].start + site.i[b] > 0;
}

static GfErrorCode AddViscosity(const GfStokesSystem *system, const GfCoarseSpace *space, double share, Blocks *blocks)
{
  const GfLayout tensor = GfLayoutOf(system->lattice, GF_TENSOR);
  for (int c = 0; c < tensor.count; c++) {
    const GfRange sites = GfOwned(system->lattice, tensor.locations[c]);
    GF_FOR_SITES (site, system->lattice, sites) {
      GfStrain strain;
      Share shares[6];
      if (IsWithinBody(space, tensor.locations[c], c, site)) continue;
      GfListStrain(&system->weights, &space->carriers, c, site, &strain);
      GfCall(AddSquare(blocks, share * strain.weight, Split(space, &strain, shares), shares));
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode AddContinuity(const GfStokesSystem *system, const GfCoarseSpace *space, Blocks *blocks)
{
  const GfRange cells = GfOwned(system->lattice, GF_CELL);
  GF_FOR_SITES (cell, system->lattice, cells) {
    const Share pressure = {GfPressureOf(space, space->pockets.numbers.p[0][cell.at]), 1, {1}};
    GfStrain inflow;
    Share shares[6];
    GfListInflow(&space->carriers, cell, &inflow);
    for (int s = Split(space, &inflow, shares); s-- > 0;) GfCall(AddProduct(blocks, 1, &shares[s], &pressure));
    if (system->compliance > 0)
      GfCall(AddSquare(blocks, -system->compliance * GfVolume(system->lattice, GF_CELL, cell), 1, &pressure));
  }
  return GF_SUCCESS;
}

static GfErrorCode AddLeaks(const GfStokesSystem *system, const GfCoarseSpace *space, double factor, Blocks *blocks)
{
  GfLattice *lattice = system->lattice;
  const double *pockets = space->pockets.numbers.p[0];
  GF_PLANES mobility = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &mobility));
  GfInverseDiagonal(&system->weights, &system->walls, false, &mobility);
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      const double below = pockets[face.at - lattice->stride[a]], above = pockets[face.at];
      if (below == above) continue;
      const double area = GfArea(lattice, GF_FACE(a), a, face);
      Share jump[2];
      int count = 0;
      if (below > 0) jump[count++] = (Share){GfPressureOf(space, below), 1, {-area}};
      if (above > 0) jump[count++] = (Share){GfPressureOf(space, above), 1, {area}};
      GfCall(AddSquare(blocks, -factor * mobility.p[a][face.at], count, jump));
    }
  }
  return GF_SUCCESS;
}

// Those that give the diagonal a magnitude of one, or zero for an unknown that moves nothing.
static GfErrorCode FindScales(GfContext context, const Blocks *blocks, GfCoarseSpace *space)
{
  GfAllocate(space->size, &space->scales);
  for (const Block *block = blocks->list; block < blocks->list + blocks->count; block++)
    for (int i = 0; i < block->height && block->row == block->column; i++)
      space->scales[block->row + i] = fabs(block->values[i][i]);
  GfCall(GfReduce(context, MPI_SUM, (int)space->size, space->scales));
  for (PetscInt n = 0; n < space->size; n++) space->scales[n] = space->scales[n] > 0 ? 1 / sqrt(space->scales[n]) : 0;
  return GF_SUCCESS;
}

typedef struct {
  size_t count;
  PetscInt *rows, *columns;
  double *values;
} Entries;

static void ClearEntries(Entries *entries)
{
  free(entries->rows);
  free(entries->columns);
  free(entries->values);
}

static void Enter(PetscInt row, PetscInt column, double value, Entries *entries)
{
  entries->rows[entries->count] = row;
  entries->columns[entries->count] = column;
  entries->values[entries->count++] = value;
}

static GfErrorCode CreateMatrix(GfContext context, const Blocks *blocks, GfCoarseSpace *space, Mat *matrix)
{
  GF_SCOPED(ClearEntries) Entries entries = {0};
  const size_t most = (size_t)blocks->count * 2 * GF_MOTIONS * GF_MOTIONS + space->size;
  const double *scales = space->scales;
  space->first = (PetscInt)((int64_t)space->size * context->rank / context->size);
  space->end = (PetscInt)((int64_t)space->size * (context->rank + 1) / context->size);
  GfAllocate(most, &entries.rows);
  GfAllocate(most, &entries.columns);
  GfAllocate(most, &entries.values);
  for (const Block *block = blocks->list; block < blocks->list + blocks->count; block++)
    for (PetscInt i = block->row; i < block->row + block->height; i++)
      for (PetscInt j = block->column; j < block->column + block->width; j++) {
        const double value = scales[i] * block->values[i - block->row][j - block->column] * scales[j];
        Enter(i, j, value, &entries);
        if (block->row != block->column) Enter(j, i, value, &entries);
      }
  for (PetscInt n = space->first; n < space->end; n++)
    Enter(n, n, (n < GfPressureOf(space, 1) ? 1 : -1) * (scales[n] > 0 ? SHIFT : 1), &entries);
  GfPetsc(MatCreate(context->comm, matrix));
  GfPetsc(MatSetSizes(*matrix, space->end - space->first, space->end - space->first, space->size, space->size));
  GfPetsc(MatSetType(*matrix, MATAIJ));
  GfPetsc(MatSetPreallocationCOO(*matrix, (PetscCount)entries.count, entries.rows, entries.columns));
  GfPetsc(MatSetValuesCOO(*matrix, entries.values, ADD_VALUES));
  return GF_SUCCESS;
}

static GfErrorCode Assemble(const GfStokesSystem *system, GfCoarseSpace *space, Mat *matrix)
{
  const GfLattice *lattice = system->lattice;
  const double width = pow((double)GfSiteTotal(lattice, GF_CELL) / space->bodies.blocks, 1.0 / lattice->dimension);
  const double softening = fmax(0.7 * width, 1), leak = 1.5 * width; // the factors that need the fewest iterations
  GF_SCOPED(ClearBlocks) Blocks blocks = {0};
  GfAllocate(space->size, &blocks.heads);
  GfCall(AddViscosity(system, space, 1 / softening, &blocks));
  GfCall(AddContinuity(system, space, &blocks));
  GfCall(AddLeaks(system, space, leak, &blocks));
  GfCall(FindScales(lattice->context, &blocks, space));
  return CreateMatrix(lattice->context, &blocks, space, matrix);
}

// One rank has the library's own fronts, which are the fastest to apply, unless the caller has options for the factors.
static GfErrorCode Factor(const GfLattice *lattice, Mat matrix, GfIndefiniteSolver *solver)
{
  GfContext context = lattice->context;
  PetscInt size;
  PC pc;
  GfPetsc(KSPCreate(context->comm, &solver->ksp));
  GfPetsc(KSPSetType(solver->ksp, KSPPREONLY));
  GfPetsc(KSPSetOptionsPrefix(solver->ksp, GfPrefixFor(context, "stokes_pieces").text));
  GfPetsc(KSPSetOperators(solver->ksp, matrix, matrix));
  GfPetsc(KSPGetPC(solver->ksp, &pc));
  GfPetsc(PCSetType(pc, PCLU));
  if (context->size == 1) GfCall(GfPreferFronts(pc));
  if (!GfUsesFronts(pc))
    return GfIndefiniteSetUp(context, "stokes", "stokes_pieces", matrix, lattice->dimension == 2, solver);
  GfPetsc(MatGetSize(matrix, &size, NULL));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, size, NULL, &solver->input));
  GfPetsc(VecCreateMPIWithArray(context->comm, 1, size, size, NULL, &solver->output));
  return GfSetUpFactorization("stokes", solver->ksp);
}

GfErrorCode GfFactorCoarseSystem(const GfStokesSystem *system, GfCoarseSpace *space)
{
  GF_PETSC_RELEASED Mat matrix = NULL;
  GfCall(Assemble(system, space, &matrix));
  GfAllocate(space->size, &space->load);
  GfAllocate(space->size, &space->solution);
  return Factor(system->lattice, matrix, &space->solver);
}
