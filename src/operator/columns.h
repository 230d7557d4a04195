// The columns of a Jacobian that belong to one variable, found by products with unit vectors.
#ifndef GF_OPERATOR_COLUMNS_H
#define GF_OPERATOR_COLUMNS_H

#include "operator/entries.h"
#include "operator/jacobian.h"

// The entries in the rows of the leaves marked in `rows`. `is_exact` may be NULL; otherwise rows that reach too far are
// cut short rather than refused.
GfErrorCode GfFindColumns(GfNeighborhood *neighborhood, int variable, const bool rows[], GfEntries *entries,
                          bool *is_exact);
// The same for any map.
GfErrorCode GfFindColumnsOf(const GfProducts *map, GfEntries *entries, bool *is_exact);

#endif
