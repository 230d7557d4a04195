// Exact solves for a part of a level's velocities: all of the coarsest level, or those at the surface of a stiff body.
//
// On a staircase, stiff cells may hang on the body by soft edges alone, and slide or hinge at little cost. Such motions
// are too stiff on the diagonal for the smoother, and too fine for the coarser levels.
#include "core/threads.h"
#include "model/stokes/multigrid.h"

void GfSubmatrixClear(GfSubmatrix *submatrix)
{
  GfPetscRelease(&submatrix->factors);
  GfPetscRelease(&submatrix->input);
  GfPetscRelease(&submatrix->output);
  GfFree(&submatrix->faces);
  *submatrix = (GfSubmatrix){0};
}

// Inserts the columns of one component and colour, which one product reveals.
static GfErrorCode InsertColumns(GfStokesLevel *level, const GfPlanes *numbers, int c, int color, PetscInt *columns,
                                 Mat matrix)
{
  const GfLattice *lattice = level->lattice;
  const GfRange sources = GfOwned(lattice, GF_FACE(c));
  GfPlanesZero(&level->velocity);
  GF_FOR_SITES (face, lattice, sources)
    if (numbers->p[c][face.at] > 0 && GfColorOf(lattice, 1, face) == color) level->velocity.p[c][face.at] = -1;
  GfCall(GfPlanesExchange(&level->velocity, 1));
  GfViscousResidual(GfOwned(lattice, GF_CORNER), &level->weights, &level->velocity, &level->force, &level->other);
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    const PetscInt *column = columns;
    GfCall(GfMatchColor(lattice, 1, color, numbers->p[c], faces, columns));
    GfPetscEnter();
    int code = 0;
    GF_FOR_SITES (face, lattice, faces) {
      const PetscInt row = (PetscInt)numbers->p[a][face.at] - 1;
      if (level->other.p[a][face.at] != 0 && row >= 0 && !code)
        code = MatSetValues(matrix, 1, &row, 1, column, &level->other.p[a][face.at], ADD_VALUES);
      column++;
    }
    GfCall(GfPetscLeave(code));
  }
  return GF_SUCCESS;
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
  GF_FREED PetscInt *columns = NULL;
  double softest = 0;
  GfCall(NumberFaces(level, marks, submatrix, &softest));
  const PetscInt size = submatrix->ends[lattice->dimension - 1];
  GfAllocate(lattice->plane_size, &columns);
  GfPetsc(MatCreateSeqAIJ(PETSC_COMM_SELF, size, size, GfMin(size, lattice->is_curved ? 23 : 15), NULL, &matrix));
  GfPlanesZero(&level->force);
  for (int c = 0; c < lattice->dimension; c++)
    for (int color = 0; color < GfColorCount(lattice, 1); color++)
      GfCall(InsertColumns(level, marks, c, color, columns, matrix));
  if (!size) return GF_SUCCESS;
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

// Whether some cell's own stiffness is nearly all that its two faces along an axis have.
static GfErrorCode HasLooseCells(const GfWalls *walls, GfStokesLevel *level, double *has_any)
{
  const GfLattice *lattice = level->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfInverseDiagonal(&level->weights, walls, false, &level->force);
  GfCall(GfPlanesExchange(&level->force, 1));
  for (int a = 0; a < lattice->dimension; a++)
    GF_FOR_SITES (cell, lattice, cells) {
      const double across = GfInverseLength(lattice, GF_CELL, a, cell),
                   own = level->weights.p[0][cell.at] * across * across, *inverse = level->force.p[a] + cell.at;
      if (own * GfMin(inverse[0], inverse[lattice->stride[a]]) > 0.99) *has_any = 1;
    }
  return GfLatticeReduce(lattice, MPI_MAX, 1, has_any);
}

GfErrorCode GfFactorSurface(const GfWalls *walls, GfStokesLevel *level)
{
  const GfLattice *lattice = level->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  const double *weights = level->weights.p[0];
  GF_PLANES marks = {0};
  double is_needed = 0;
  GfCall(HasLooseCells(walls, level, &is_needed));
  if (!is_needed) return GF_SUCCESS;
  GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, &marks));
  GF_FOR_SITES (cell, lattice, cells) {
    bool is_surface = false;
    for (int n = 0; n < (lattice->dimension == 2 ? 9 : 27); n++) {
      const double neighbor = weights[cell.at + n % 3 - 1 + (n / 3 % 3 - 1) * lattice->stride[1] +
                                      (lattice->dimension == 3) * (n / 9 - 1) * lattice->stride[2]];
      is_surface |= neighbor > 0 && weights[cell.at] > 30 * neighbor;
    }
    for (int a = 0; a < lattice->dimension && is_surface; a++)
      marks.p[a][cell.at] = marks.p[a][cell.at + lattice->stride[a]] = 1;
  }
  level->exact.is_surface = true;
  return Factor(level, &marks, false);
}

GfErrorCode GfSubmatrixSolve(const GfSubmatrix *submatrix, const GfPlanes *force, GfPlanes *velocity)
{
  double *input;
  const double *output;
  if (!submatrix->factors) return GF_SUCCESS;
  GfPetsc(VecGetArrayWrite(submatrix->input, &input));
  for (int a = 0, n = 0; a < force->layout.count; a++)
    for (; n < submatrix->ends[a]; n++) input[n] = force->p[a][submatrix->faces[n]];
  GfPetsc(VecRestoreArrayWrite(submatrix->input, &input));
  GfPetsc(PCApply(submatrix->factors, submatrix->input, submatrix->output));
  GfPetsc(VecGetArrayRead(submatrix->output, &output));
  for (int a = 0, n = 0; a < force->layout.count; a++)
    for (; n < submatrix->ends[a]; n++) velocity->p[a][submatrix->faces[n]] += output[n];
  GfPetsc(VecRestoreArrayRead(submatrix->output, &output));
  return GF_SUCCESS;
}
