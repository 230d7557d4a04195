// The columns of a Jacobian that belong to one variable, found by products with unit vectors.
#ifndef GF_OPERATOR_COLUMNS_H
#define GF_OPERATOR_COLUMNS_H

#include "operator/jacobian.h"

typedef struct {
  PetscInt row, column;
  double value;
} GfEntry;

typedef struct {
  GfEntry *items;
  size_t count, capacity;
} GfEntries;

GfErrorCode GfEntriesAdd(GfEntries *entries, GfEntry entry);
void GfEntriesClear(GfEntries *entries);

// The entries in the rows of the leaves marked in `rows`. A row is a place in this rank's state, and a column one in
// the variable's Vec. `is_exact` may be NULL; otherwise rows that reach too far are cut short rather than refused.
GfErrorCode GfFindColumns(GfNeighborhood *neighborhood, int variable, const bool rows[], GfEntries *entries,
                          bool *is_exact);

#endif
