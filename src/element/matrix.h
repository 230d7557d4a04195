// Matrices whose entries are the pairs of nodes that share a cell. The assembler writes straight into PETSc's arrays, at
// places that are found once; MatSetValues() would search for them each time, at several times the cost of the rest.
#ifndef GF_ELEMENT_MATRIX_H
#define GF_ELEMENT_MATRIX_H
#include "element/batch.h"

// One variable's rows by another's columns. A place counts from the start of a row: in the part of the matrix that has
// this rank's own columns or, as its complement, in the other.
typedef struct {
  GfGraph graph;
  int *places;   // of each entry of the graph
  int *of_cells; // of each cell's pairs of nodes, where the first is this rank's own
} GfCoupling;

// For some of an operator's variables, from `first` on.
typedef struct GfPattern {
  int first, count;
  const GfMesh *mesh;
  const GfSpace **spaces;
  PetscInt size, *offsets; // this rank's rows, and where each variable's begin
  PetscInt **columns;      // of each variable, by node of the patch
  PetscInt *starts[2];     // of the rows in both parts
  GfCoupling *couplings;   // by rows
} GfPattern;

GfErrorCode GfPatternCreate(GfOperator leaf, int first, int count, GfPattern **pattern);
void GfPatternDestroy(GfPattern **pattern);

// A matrix while it is being written.
typedef struct {
  const GfPattern *pattern;
  Mat matrix, parts[2];
  double *values[2];
} GfFilling;

// Zeroes a matrix of that pattern, which is created unless it is one.
GfErrorCode GfFillingBegin(const GfPattern *pattern, Mat *matrix, GfFilling *filling);
GfErrorCode GfFillingEnd(GfFilling *filling);
void GfFillingAbandon(GfFilling *filling);
// The first entry of a place in a row of this rank.
static inline double *GfEntryAt(const GfFilling *filling, PetscInt row, int place)
{
  return place < 0 ? filling->values[1] + filling->pattern->starts[1][row] + ~place
                   : filling->values[0] + filling->pattern->starts[0][row] + place;
}

// tangent.c
// Adds the tangent of a term on a pass, with these shifts. For an empty term it adds those of all that the operator has.
GfErrorCode GfAddDerivative(GfBatch batch, GfTerm term, GfPass pass, const double shifts[3], GfFilling *filling);
#endif
