#include "model/navier_stokes/schur.h"
#include "element/multigrid.h"

void GfSchurClear(GfSchur *schur)
{
  void *objects[] = {&schur->transport, &schur->mass, &schur->laplacian, &schur->load, &schur->potential};
  for (int n = 0; n < GF_LENGTH(objects); n++) GfPetscRelease(objects[n]);
  GfListClear(&schur->pins);
  GfListClear(&schur->grounded);
  GfFree(&schur->sums);
}

static GfErrorCode FindPins(Mat divergence, GfSchur *schur)
{
  const GfFluid *self = schur->leaf->user;
  const double *sizes;
  GfErrorCode code = GF_SUCCESS;
  GfPetsc(MatGetRowMaxAbs(divergence, schur->load, NULL));
  GfPetsc(VecGetArrayRead(schur->load, &sizes));
  for (int n = 0; n < schur->leaf->variables[1].space->size && !code; n++)
    if (sizes[n] == 0 && self->node_pieces[n] >= 0) code = GfListAppend(&schur->pins, 1, &n);
  GfPetsc(VecRestoreArrayRead(schur->load, &sizes));
  return code;
}

static GfErrorCode FindGrounded(GfSchur *schur)
{
  const GfElements *elements = schur->leaf->elements;
  const GfUnknown *velocity = &elements->unknowns[0];
  const GfNodes *nodes = elements->unknowns[1].nodes;
  const GfSimplex *simplex = elements->mesh->simplex;
  GfCall(GfListAppend(&schur->grounded, schur->pins.count, schur->pins.items));
  for (int b = 0; b < elements->boundary_count; b++)
    for (int n = 0; n < velocity->faces[b].count && !GfHolds(GfConditionOn(elements, velocity, b).constraint); n++) {
      const int face = velocity->faces[b].items[n];
      for (int k = 0; k < simplex->dimension && elements->mesh->neighbors[face] == GF_OUTSIDE; k++) {
        const int node = GfNodesOfCell(nodes, GfCellOf(face))[simplex->sides[GfSideOf(face)][k]];
        if (node < nodes->owned) GfCall(GfListAppend(&schur->grounded, 1, &node));
      }
    }
  return GF_SUCCESS;
}

// The pressure may jump at a named face that has no constraint, so a slight leak gives the far side a level.
static GfErrorCode SetUpLaplacian(PC parent, Mat given, GfSchur *schur)
{
  static const double LEAK = 1e-10; // as a share of the diagonal
  GF_PETSC_RELEASED Mat matrix = NULL;
  GF_FREED PetscInt *rows = NULL;
  PetscInt start;
  double largest;
  GfPetsc(MatDuplicate(given, MAT_COPY_VALUES, &matrix));
  GfPetsc(MatGetOwnershipRange(matrix, &start, NULL));
  GfAllocate(schur->grounded.count, &rows);
  for (int n = 0; n < schur->grounded.count; n++) rows[n] = start + schur->grounded.items[n];
  GfPetsc(MatGetDiagonal(matrix, schur->load));
  GfPetsc(VecMax(schur->load, NULL, &largest));
  GfPetsc(VecScale(schur->load, LEAK));
  GfPetsc(MatDiagonalSet(matrix, schur->load, ADD_VALUES));
  GfPetsc(MatZeroRowsColumns(matrix, schur->grounded.count, rows, largest, NULL, NULL));
  return GfAlgebraicCycleCreate(parent, "laplacian_", schur->leaf->discretization->grid->dimension, matrix, true,
                                &schur->laplacian);
}

// Over its diagonal, a mass matrix of degree 1 has eigenvalues within known bounds (Wathen 1987, IMA J. Numer. Anal. 7,
// 449), so a fixed polynomial inverts it.
static GfErrorCode SetUpMass(PC parent, Mat given, GfSchur *schur)
{
  enum { DEGREE = 3 };
  GF_PETSC_RELEASED Mat matrix = NULL;
  GF_PETSC_RELEASED PC pc = NULL;
  GfPetsc(MatDuplicate(given, MAT_COPY_VALUES, &matrix));
  GfCall(GfInnerPCCreate(parent, "mass_", matrix, &pc));
  GfPetsc(PCSetType(pc, PCJACOBI));
  GfPetsc(KSPCreate(GfContextOf(schur->leaf)->comm, &schur->mass));
  GfPetsc(KSPSetPC(schur->mass, pc));
  GfPetsc(KSPSetType(schur->mass, KSPCHEBYSHEV));
  GfPetsc(KSPChebyshevSetEigenvalues(schur->mass, 1 + schur->leaf->discretization->grid->dimension / 2.0, 0.5));
  GfPetsc(KSPSetNormType(schur->mass, KSP_NORM_NONE));
  GfPetsc(KSPSetTolerances(schur->mass, 0, 0, PETSC_DEFAULT, DEGREE));
  return GF_SUCCESS;
}

GfErrorCode GfSchurSetUp(GfOperator leaf, PC parent, Mat divergence, GfSchur *schur)
{
  const GfFluid *self = leaf->user;
  const GfPressureMatrices *matrices = &self->pressure;
  GfSchurClear(schur);
  schur->leaf = leaf;
  memcpy(schur->shifts, matrices->shifts, sizeof schur->shifts);
  GfAllocate(2 * self->closed_count, &schur->sums);
  GfPetsc(MatCreateVecs(matrices->mass, &schur->load, &schur->potential));
  GfPetsc(MatDuplicate(matrices->transport, MAT_COPY_VALUES, &schur->transport));
  GfCall(FindPins(divergence, schur));
  GfCall(FindGrounded(schur));
  GfCall(SetUpMass(parent, matrices->mass, schur));
  return SetUpLaplacian(parent, matrices->laplacian, schur);
}

// Sums a load over each closed piece, and then the pieces' volumes.
static GfErrorCode SumPieces(GfSchur *schur, const double *load)
{
  const GfFluid *self = schur->leaf->user;
  const GfSpace *space = schur->leaf->variables[1].space;
  memset(schur->sums, 0, sizeof(double) * 2 * self->closed_count);
  for (PetscInt n = 0; n < space->size; n++) {
    if (self->node_pieces[n] < 0) continue;
    schur->sums[self->node_pieces[n]] += load[n];
    schur->sums[self->closed_count + self->node_pieces[n]] += GfLagrangeOf(space)->weights[n];
  }
  return GfReduce(GfContextOf(schur->leaf), MPI_SUM, 2 * self->closed_count, schur->sums);
}

// A pinned row's own equation is the negative sum of the others. What it says instead is returned in `levels`.
static GfErrorCode RestorePinnedRows(GfSchur *schur, Vec input, double levels[])
{
  const GfFluid *self = schur->leaf->user;
  double *values;
  GfPetsc(VecGetArray(input, &values));
  for (int *pin = schur->pins.items; pin < schur->pins.items + schur->pins.count; pin++) {
    levels[self->node_pieces[*pin]] = values[*pin];
    values[*pin] = 0;
  }
  const GfErrorCode code = SumPieces(schur, values);
  for (int *pin = schur->pins.items; pin < schur->pins.items + schur->pins.count; pin++)
    values[*pin] = -schur->sums[self->node_pieces[*pin]];
  GfPetsc(VecRestoreArray(input, &values));
  return code;
}

static GfErrorCode SetLevels(GfSchur *schur, double levels[], Vec output)
{
  const GfFluid *self = schur->leaf->user;
  double *values;
  GfPetsc(VecGetArray(output, &values));
  for (int *pin = schur->pins.items; pin < schur->pins.items + schur->pins.count; pin++)
    levels[self->node_pieces[*pin]] -= values[*pin];
  const GfErrorCode code = GfReduce(GfContextOf(schur->leaf), MPI_SUM, self->closed_count, levels);
  for (PetscInt n = 0; n < schur->leaf->variables[1].space->size; n++)
    if (self->node_pieces[n] >= 0) values[n] += levels[self->node_pieces[n]];
  GfPetsc(VecRestoreArray(output, &values));
  return code;
}

// Makes the load one that the Laplacian can meet.
static GfErrorCode GroundLoad(GfSchur *schur)
{
  const GfFluid *self = schur->leaf->user;
  const GfSpace *space = schur->leaf->variables[1].space;
  double *load;
  GfPetsc(VecGetArray(schur->load, &load));
  const GfErrorCode code = self->closed_count ? SumPieces(schur, load) : GF_SUCCESS;
  for (PetscInt n = 0; n < space->size; n++) {
    const int piece = self->node_pieces[n];
    if (piece >= 0)
      load[n] -= GfLagrangeOf(space)->weights[n] * schur->sums[piece] / schur->sums[self->closed_count + piece];
  }
  for (int n = 0; n < schur->grounded.count; n++) load[schur->grounded.items[n]] = 0;
  GfPetsc(VecRestoreArray(schur->load, &load));
  return code;
}

GfErrorCode GfSchurApply(GfSchur *schur, Vec input, Vec output)
{
  const GfFluid *self = schur->leaf->user;
  const double shift = schur->shifts[0];
  GF_NUMBERS(levels, self->closed_count);
  if (self->closed_count) GfCall(RestorePinnedRows(schur, input, levels));
  GfPetsc(KSPSolve(schur->mass, input, output));
  GfPetsc(MatMult(schur->transport, output, schur->load));
  GfPetsc(VecAXPY(schur->load, schur->shifts[1] / shift, input));
  GfCall(GroundLoad(schur));
  GfPetsc(PCApply(schur->laplacian, schur->load, schur->potential));
  GfPetsc(VecAXPBY(output, -1 / shift, -1 / shift, schur->potential));
  return self->closed_count ? SetLevels(schur, levels, output) : GF_SUCCESS;
}
