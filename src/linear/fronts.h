// A multifrontal LU factorisation for one rank, of a matrix with a symmetric pattern (Duff and Reid 1983, ACM Trans. Math.
// Softw. 9, 302). The fronts of a 2D mesh are small, so the packages spend most of their time between them: on
// Navier-Stokes flow this is several times as fast as MUMPS, to find and to apply.
//
// Rows are exchanged only among a front's own pivots. A front for which that does not do hands them all to its parent.
#ifndef GF_LINEAR_FRONTS_H
#define GF_LINEAR_FRONTS_H
#include "core/object.h"
#include <petscksp.h>

// Which unknowns each front eliminates, and which of its ancestors' it touches. Children come before their parent.
typedef struct {
  PetscInt size;
  int count, *parents;        // a root's is -1
  PetscInt *pivots, *borders; // of one front after another
  size_t *pivot_starts, *border_starts;
  PetscInt *mirrors; // the place of each entry's mirror image; NULL if the pattern is not symmetric
} GfFrontTree;

// front_tree.c
GfErrorCode GfFrontTreeCreate(PetscInt size, const PetscInt starts[], const PetscInt columns[], GfFrontTree *tree);
void GfFrontTreeClear(GfFrontTree *tree);

// For each of a front's pivots, the factors have a column of L and a row of U. Those are stored in whole strips, from the
// one that has the diagonal on. That entry is 0 in L, and in U the reciprocal.
enum { GF_STRIP = 8 };
static inline int GfStripOf(int place)
{
  return place & -GF_STRIP;
}
static inline int GfPadded(int size)
{
  return GfStripOf(size + GF_STRIP - 1);
}

typedef struct {
  int pivots, size;
  size_t first_index; // the indices are the pivots' rows, and then all its columns
} GfFront;

typedef struct {
  int count, widest;
  GfFront *fronts;
  PetscInt *indices;
  size_t value_count; // of each of
  double *triangles[2];
  size_t room;       // of those, which the next factorisation uses again
  float *singles[2]; // the same, rounded
  bool is_single;    // they are in use
} GfFactors;

// fronts.c
// Rows are first multiplied by their `weights`. `is_regular` is cleared if there is no such factorisation.
GfErrorCode GfFactorFronts(const GfFrontTree *tree, Mat matrix, const double weights[], GfFactors *factors,
                           bool *is_regular);
void GfFactorsClear(GfFactors *factors);

// front_kernels.c
typedef struct {
  int first, length;
} GfRun;
// Adds a square to those rows and columns of another, which has `size` of each.
void GfAddRuns(int count, const GfRun runs[], const double *values, size_t size, double *square);
// The rows are overwritten. `work` has room for the widest front, padded.
void GfSolveFronts(const GfFactors *factors, double *rows, double *solution, double *work);

// front_pc.c
// Makes `pc` this factorisation. It fails as PETSc's do, with a reason.
GfErrorCode GfUseFronts(PC pc);
bool GfUsesFronts(PC pc);
// For factors of an earlier matrix, which are only an approximation: rounds them to single precision if that does them
// no harm, which halves the bytes of each solve. It leaves any other preconditioner alone.
GfErrorCode GfRoundFronts(PC pc);
#endif
