// Exact solves for a part of a level's velocities: all of the coarsest level, or those of loose cells.
//
// On a staircase, stiff cells may hang on a body by soft edges alone, and slide or hinge at little cost. Such motions
// are too stiff on the diagonal for the smoother, and too fine for the coarser levels.
#include "core/threads.h"
#include "model/stokes/multigrid.h"
#include "model/stokes/strain.h"

void GfSubmatrixClear(GfSubmatrix *submatrix)
{
  GfPetscRelease(&submatrix->factors);
  GfPetscRelease(&submatrix->input);
  GfPetscRelease(&submatrix->output);
  GfFree(&submatrix->faces);
  *submatrix = (GfSubmatrix){0};
}

static PetscErrorCode AddEntries(const GfStokesLevel *level, const GfPlanes *numbers, Mat matrix)
{
  const GfLattice *lattice = level->lattice;
  const GfLayout tensor = GfLayoutOf(lattice, GF_TENSOR);
  for (int c = 0; c < tensor.count; c++) {
    const GfRange sites = GfGrown(lattice, tensor.locations[c], lattice->is_shared);
    GF_FOR_SITES (site, lattice, sites) {
      GfStrain strain;
      GfListStrain(&level->weights, numbers, c, site, &strain);
      PetscCall(GfAddStrainToMatrix(&strain, numbers, matrix));
    }
  }
  return 0;
}

// Numbers from 1 this rank's faces that are marked and free.
static GfErrorCode NumberFaces(const GfStokesLevel *level, GfPlanes *marks, GfSubmatrix *submatrix, double *softest)
{
  const GfLattice *lattice = level->lattice;
  GF_PLANES numbers = {0};
  PetscInt count = 0;
  GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, &numbers));
  GfAllocate(lattice->dimension * lattice->plane_size, &submatrix->faces);
  for (int a = 0; a < lattice->dimension; submatrix->ends[a++] = count) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      if (marks->p[a][face.at] == 0 || level->inverse.p[a][face.at] == 0) continue;
      *softest = fmax(*softest, level->inverse.p[a][face.at]);
      submatrix->faces[count] = face.at;
      numbers.p[a][face.at] = ++count;
    }
  }
  GfPlanesCopy(&numbers, marks);
  return lattice->is_shared ? GF_SUCCESS : GfPlanesExchange(marks, 1);
}

static GfErrorCode Factor(GfStokesLevel *level, GfPlanes *marks, bool is_floating)
{
  const GfLattice *lattice = level->lattice;
  GfSubmatrix *submatrix = &level->exact;
  GF_PETSC_RELEASED Mat matrix = NULL;
  double softest = 0;
  GfCall(NumberFaces(level, marks, submatrix, &softest));
  const PetscInt size = submatrix->ends[lattice->dimension - 1];
  if (!size) return GF_SUCCESS;
  GfPetsc(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, GfMin(size, 15), NULL, &matrix));
  GfPetsc(AddEntries(level, marks, matrix));
  // Free rigid motions get a stiffness below that of any true mode.
  for (PetscInt n = 0; n < size; n++)
    GfPetsc(MatSetValue(matrix, n, n, is_floating ? 0.05 / (softest * size) : 0, ADD_VALUES));
  GfPetsc(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatCreateVecs(matrix, &submatrix->input, &submatrix->output));
  GfPetsc(PCCreate(PETSC_COMM_SELF, &submatrix->factors));
  GfPetsc(PCSetOptionsPrefix(submatrix->factors, GfPrefixFor(lattice->context, "stokes_coarse").text));
  GfPetsc(PCSetOperators(submatrix->factors, matrix, matrix));
  GfPetsc(PCSetType(submatrix->factors, PCCHOLESKY));
#ifdef PETSC_HAVE_SUITESPARSE
  const bool is_large = size > 3000;
#else
  const bool is_large = false;
#endif
  GfPetsc(is_large ? PCFactorSetMatSolverType(submatrix->factors, MATSOLVERCHOLMOD)
                   : PCFactorSetMatOrderingType(submatrix->factors, MATORDERINGND));
  GfPetsc(PCFactorSetZeroPivot(submatrix->factors, 0)); // the units are the caller's
  GF_HELD_THREADS held = {0};
  GfCall(GfHoldThreadsOfCholmod(submatrix->factors, &held));
  GfPetsc(PCSetUp(submatrix->factors));
  return GF_SUCCESS;
}

GfErrorCode GfFactorLevel(GfStokesLevel *level, bool is_floating)
{
  GF_PLANES marks = {0};
  GfSubmatrixClear(&level->exact);
  GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, &marks));
  GfPlanesCopy(&level->inverse, &marks);
  return Factor(level, &marks, is_floating);
}

// The least of a plane's values in the 2 x 2 (x 2) sites from `at` down, or their greatest from there up. Zeros lie
// beyond walls.
static double Extreme(const GfLattice *lattice, const double *plane, ptrdiff_t at, bool is_least)
{
  double extreme = is_least ? INFINITY : 0;
  for (int n = 0; n < 1 << lattice->dimension; n++) {
    const ptrdiff_t offset = GfSiteAt(lattice, n & 1, n >> 1 & 1, n >> 2).at;
    const double value = plane[is_least ? at - offset : at + offset];
    if (value > 0) extreme = is_least ? GfMin(extreme, value) : GfMax(extreme, value);
  }
  return extreme;
}

// The cells around a corner make a rigid whole, as stiff as the softest of them. A cell is loose if it is far stiffer
// than any such whole that it belongs to. Gives the number of this rank's loose cells.
static GfErrorCode MarkLooseCells(const GfStokesLevel *level, GfPlanes *marks, double *count)
{
  const double looseness = 30;
  GfLattice *lattice = level->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL), corners = GfOwned(lattice, GF_CORNER);
  const double *weights = level->weights.p[0];
  GF_PLANES firmness = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &firmness));
  GF_FOR_SITES (corner, lattice, corners) firmness.p[0][corner.at] = Extreme(lattice, weights, corner.at, true);
  GfCall(GfPlanesExchange(&firmness, 1));
  GF_FOR_SITES (cell, lattice, cells) {
    if (weights[cell.at] <= looseness * firmness.p[0][cell.at]) continue;
    if (weights[cell.at] <= looseness * Extreme(lattice, firmness.p[0], cell.at, false)) continue;
    for (int a = 0; a < lattice->dimension; a++) marks->p[a][cell.at] = marks->p[a][cell.at + lattice->stride[a]] = 1;
    ++*count;
  }
  return GF_SUCCESS;
}

GfErrorCode GfFactorLooseCells(GfStokesLevel *level, bool *are_some_left)
{
  const double most = 0.05, few = 2000; // beyond that share of the cells the factors may fill in
  GF_PLANES marks = {0};
  double count = 0;
  GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, &marks));
  GfCall(MarkLooseCells(level, &marks, &count));
  GfCall(GfLatticeReduce(level->lattice, MPI_SUM, 1, &count));
  level->has_loose_cells = count > 0 && count <= fmax(few, most * (double)GfSiteTotal(level->lattice, GF_CELL));
  *are_some_left = count > 0 && (!level->has_loose_cells || level->lattice->is_shared);
  return level->has_loose_cells ? Factor(level, &marks, false) : GF_SUCCESS;
}

GfErrorCode GfSubmatrixSolve(const GfSubmatrix *submatrix, double factor, const GfPlanes *force, GfPlanes *velocity)
{
  double *input;
  const double *output;
  if (!submatrix->factors) return GF_SUCCESS;
  GfPetsc(VecGetArrayWrite(submatrix->input, &input));
  for (int a = 0, n = 0; a < force->layout.count; a++)
    for (; n < submatrix->ends[a]; n++) input[n] = factor * GfValueAt(force, a, submatrix->faces[n]);
  GfPetsc(VecRestoreArrayWrite(submatrix->input, &input));
  GfPetsc(PCApply(submatrix->factors, submatrix->input, submatrix->output));
  GfPetsc(VecGetArrayRead(submatrix->output, &output));
  for (int a = 0, n = 0; a < force->layout.count; a++)
    for (; n < submatrix->ends[a]; n++)
      GfSetValueAt(velocity, a, submatrix->faces[n], GfValueAt(velocity, a, submatrix->faces[n]) + output[n]);
  GfPetsc(VecRestoreArrayRead(submatrix->output, &output));
  return GF_SUCCESS;
}
