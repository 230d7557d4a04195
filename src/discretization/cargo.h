// Cargo is what a state holds besides its variables: markers, or a free surface. Newton's and Krylov's methods never see
// it. Its values never change, so copies of a state share it, and rollback costs nothing; a step or an edit makes a new one.
#ifndef GF_DISCRETIZATION_CARGO_H
#define GF_DISCRETIZATION_CARGO_H

#include "discretization/space.h"

enum { GF_MOST_CARGO = 6 };

typedef struct GfCargo GfCargo;

// Files see a cargo as named columns of equal length.
typedef struct {
  int (*count_columns)(const GfCargo *cargo);
  const char *(*name_column)(const GfCargo *cargo, int column);
  // The rows are in an order that does not depend on the ranks.
  GfErrorCode (*get_column)(const GfCargo *cargo, int column, GfTable *table);
  // A cargo like `model`, from columns of which each rank has any of the rows.
  GfErrorCode (*assemble)(const GfCargo *model, int count, char *const names[], const GfTable columns[],
                          GfCargo **cargo);
} GfCargoMethods;

// The first member of each kind.
struct GfCargo {
  GfObject object;
  const GfCargoMethods *methods;
  char *name; // with the scope
  GfDiscretization discretization;
};

// A state's place for one cargo. That of markers is lent as their handle.
struct GfMarkers_ {
  GfObject object;
  GfCargo *cargo;
};

extern const GfClass GfMarkersClass;

GfErrorCode GfCargoCreate(const GfClass *class, size_t size, const GfCargo *like, void *address);
void GfCargoClear(GfCargo *cargo);

#endif
