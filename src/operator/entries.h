// The entries of a derivative by one variable, and the products from which they are found.
#ifndef GF_OPERATOR_ENTRIES_H
#define GF_OPERATOR_ENTRIES_H

#include "operator/operator.h"

// A row is a place in this rank's state, and a column one in the variable's Vec.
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
// Turns the natural numbers in the entries' columns into places in the variable's Vec.
GfErrorCode GfPlaceColumns(const GfSpace *space, GfEntries *entries);

// A linear map from one variable to the rows of some leaves.
typedef struct {
  GfOperator op;
  const bool *rows; // by leaf
  int variable;     // of the state, or -1 for a field among the settings
  GfField unknown, product;
  // Sets `product` from `unknown`. Unless it is to be precise, seven digits will do.
  GfErrorCode (*multiply)(void *user, bool is_precise);
  void *user;
} GfProducts;

static inline bool GfHasRows(const GfProducts *products, int variable)
{
  return products->rows[GfLeafOfVariable(products->op, variable)];
}
// The leaf whose stencil a part has.
static inline GfOperator GfSourceOf(GfOperator leaf)
{
  return leaf->link.source ? leaf->link.source : leaf;
}
static inline bool GfMayReachFar(const GfProducts *products)
{
  for (int l = 0; l < products->op->leaf_count && products->unknown->space->components == 1; l++)
    if (products->rows[l] && GfSourceOf(products->op->leaves[l])->mark_far_values) return true;
  return false;
}
// The seed of the noise along which entries are checked.
enum { GF_CHECK_SEED = 7 };

#endif
