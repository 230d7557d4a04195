// A block preconditioner, for flows too large to factor. It is upper triangular: first the pressure, and then one cycle of
// multigrid for the velocity. Both rest on the equations as they were before the solver scaled them.
#include "element/multigrid.h"
#include "linear/matrix_solver.h"
#include "linear/shell.h"
#include "model/navier_stokes/schur.h"

enum { VELOCITY, PRESSURE, RESTART = 100 };

typedef struct {
  GfOperator leaf;
  IS parts[2];
  Vec weights[2], scales[2], inputs[2], outputs[2], pushed;
  Vec level, push; // a uniform pressure in the pieces that have an opening, and its rows
  double ambient;  // how much of that the present solve has been spared
  Mat gradient;
  PC cycle;
  GfSchur schur;
} Blocks;

static void Clear(Blocks *blocks)
{
  for (int v = VELOCITY; v <= PRESSURE; v++) {
    void *objects[] = {&blocks->parts[v], &blocks->weights[v], &blocks->scales[v], &blocks->inputs[v],
                       &blocks->outputs[v]};
    for (int n = 0; n < GF_LENGTH(objects); n++) GfPetscRelease(objects[n]);
  }
  GfPetscRelease(&blocks->pushed);
  GfPetscRelease(&blocks->level);
  GfPetscRelease(&blocks->push);
  GfPetscRelease(&blocks->gradient);
  GfPetscRelease(&blocks->cycle);
  GfSchurClear(&blocks->schur);
}

// One over a variable's part of the factors that the matrix carries under that name.
static GfErrorCode InvertFactors(Mat matrix, const char *name, IS part, Vec like, Vec *inverse)
{
  Vec factors;
  GfPetsc(PetscObjectQuery((PetscObject)matrix, name, (PetscObject *)&factors));
  GfPetsc(VecDuplicate(like, inverse));
  GfPetsc(VecSet(*inverse, 1));
  if (factors) GfPetsc(VecISCopy(factors, part, SCATTER_REVERSE, *inverse));
  GfPetsc(VecReciprocal(*inverse));
  return GF_SUCCESS;
}

static GfErrorCode Split(Mat matrix, Blocks *blocks)
{
  MPI_Comm comm = GfContextOf(blocks->leaf)->comm;
  PetscInt start;
  GfPetsc(MatGetOwnershipRange(matrix, &start, NULL));
  for (int v = VELOCITY; v <= PRESSURE; v++) {
    const GfSpace *space = blocks->leaf->variables[v].space;
    GfPetsc(ISCreateStride(comm, space->size, start, 1, &blocks->parts[v]));
    GfPetsc(ISSetBlockSize(blocks->parts[v], space->components));
    GfPetsc(VecCreate(comm, &blocks->inputs[v]));
    GfPetsc(VecSetSizes(blocks->inputs[v], space->size, PETSC_DETERMINE));
    GfPetsc(VecSetType(blocks->inputs[v], VECSTANDARD));
    GfPetsc(VecDuplicate(blocks->inputs[v], &blocks->outputs[v]));
    GfCall(InvertFactors(matrix, GF_ROW_WEIGHTS, blocks->parts[v], blocks->inputs[v], &blocks->weights[v]));
    GfCall(InvertFactors(matrix, GF_COLUMN_SCALES, blocks->parts[v], blocks->inputs[v], &blocks->scales[v]));
    start += space->size;
  }
  GfPetsc(VecDuplicate(blocks->inputs[VELOCITY], &blocks->pushed));
  return GF_SUCCESS;
}

static GfErrorCode Extract(const Blocks *blocks, Mat matrix, int rows, int columns, Mat *block)
{
  GfPetsc(MatCreateSubMatrix(matrix, blocks->parts[rows], blocks->parts[columns], MAT_INITIAL_MATRIX, block));
  GfPetsc(MatDiagonalScale(*block, blocks->weights[rows], blocks->scales[columns]));
  return GF_SUCCESS;
}

// An ambient pressure may dwarf all else, and a small share of it would still be a violent flow. So the level is solved for
// outside the iteration.
static GfErrorCode FindLevel(Mat matrix, Blocks *blocks)
{
  const GfFluid *self = blocks->leaf->user;
  Vec pressure = blocks->outputs[PRESSURE];
  double *values;
  GfPetsc(VecGetArrayWrite(pressure, &values));
  for (PetscInt n = 0; n < blocks->leaf->variables[PRESSURE].space->size; n++) values[n] = self->node_pieces[n] < 0;
  GfPetsc(VecRestoreArrayWrite(pressure, &values));
  GfPetsc(MatCreateVecs(matrix, &blocks->level, &blocks->push));
  GfPetsc(VecISCopy(blocks->level, blocks->parts[PRESSURE], SCATTER_FORWARD, pressure));
  return GF_SUCCESS;
}

static GfErrorCode SetUp(PC pc, Blocks *blocks)
{
  GF_PETSC_RELEASED Mat momentum = NULL, divergence = NULL;
  Mat matrix;
  Clear(blocks);
  GfPetsc(PCGetOperators(pc, NULL, &matrix));
  GfCall(Split(matrix, blocks));
  GfCall(Extract(blocks, matrix, PRESSURE, VELOCITY, &divergence));
  GfCall(GfSchurSetUp(blocks->leaf, pc, divergence, &blocks->schur));
  GfPetscRelease(&divergence);
  GfCall(Extract(blocks, matrix, VELOCITY, PRESSURE, &blocks->gradient));
  GfCall(FindLevel(matrix, blocks));
  GfCall(Extract(blocks, matrix, VELOCITY, VELOCITY, &momentum));
  return GfCycleCreate(pc, "velocity_", &blocks->leaf->elements->unknowns[VELOCITY], momentum, false, &blocks->cycle);
}

static GfErrorCode Apply(Blocks *blocks, Vec input, Vec output)
{
  for (int v = VELOCITY; v <= PRESSURE; v++) {
    GfPetsc(VecISCopy(input, blocks->parts[v], SCATTER_REVERSE, blocks->inputs[v]));
    GfPetsc(VecPointwiseMult(blocks->inputs[v], blocks->inputs[v], blocks->weights[v]));
  }
  GfCall(GfSchurApply(&blocks->schur, blocks->inputs[PRESSURE], blocks->outputs[PRESSURE]));
  GfPetsc(MatResidual(blocks->gradient, blocks->inputs[VELOCITY], blocks->outputs[PRESSURE], blocks->pushed));
  GfPetsc(PCApply(blocks->cycle, blocks->pushed, blocks->outputs[VELOCITY]));
  for (int v = VELOCITY; v <= PRESSURE; v++) {
    GfPetsc(VecPointwiseMult(blocks->outputs[v], blocks->outputs[v], blocks->scales[v]));
    GfPetsc(VecISCopy(output, blocks->parts[v], SCATTER_FORWARD, blocks->outputs[v]));
  }
  return GF_SUCCESS;
}

static PetscErrorCode SetUpShell(PC pc)
{
  Blocks *blocks;
  PetscCall(PCShellGetContext(pc, &blocks));
  return GfToPetsc(SetUp(pc, blocks));
}

static PetscErrorCode ApplyShell(PC pc, Vec input, Vec output)
{
  Blocks *blocks;
  PetscCall(PCShellGetContext(pc, &blocks));
  return GfToPetsc(Apply(blocks, input, output));
}

static PetscErrorCode RemoveLevel(PC pc, KSP ksp, Vec rows, Vec solution)
{
  Blocks *blocks;
  Mat matrix;
  double square;
  PetscCall(PCShellGetContext(pc, &blocks));
  PetscCall(PCGetOperators(pc, &matrix, NULL));
  PetscCall(MatMult(matrix, blocks->level, blocks->push));
  PetscCall(VecDotNorm2(rows, blocks->push, &blocks->ambient, &square));
  blocks->ambient = square > 0 ? blocks->ambient / square : 0;
  return VecAXPY(rows, -blocks->ambient, blocks->push);
}

static PetscErrorCode RestoreLevel(PC pc, KSP ksp, Vec rows, Vec solution)
{
  Blocks *blocks;
  PetscCall(PCShellGetContext(pc, &blocks));
  PetscCall(VecAXPY(rows, blocks->ambient, blocks->push));
  return VecAXPY(solution, blocks->ambient, blocks->level);
}

static PetscErrorCode DestroyShell(PC pc)
{
  Blocks *blocks;
  PetscCall(PCShellGetContext(pc, &blocks));
  Clear(blocks);
  free(blocks);
  return 0;
}

GfErrorCode GfFluidChooseIteration(GfOperator leaf, bool is_for_modes, KSP ksp, bool *is_chosen)
{
  GfFluid *self = leaf->user;
  Blocks *blocks = NULL;
  PC pc;
  *is_chosen = GfShouldIterate(leaf, is_for_modes);
  if (!*is_chosen) return GF_SUCCESS;
  self->has_blocks = true;
  GfPetsc(KSPGMRESSetRestart(ksp, RESTART));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(GfUseShell(pc, (GfShell){"blocks", sizeof *blocks, SetUpShell, ApplyShell, DestroyShell}, &blocks));
  blocks->leaf = leaf;
  GfPetsc(PCShellSetPreSolve(pc, RemoveLevel));
  GfPetsc(PCShellSetPostSolve(pc, RestoreLevel));
  return GF_SUCCESS;
}
