// The modes of one axis: eigenvectors of its discrete Laplacian without flux through the ends.
#ifndef GF_MODEL_STOKES_MODES_H
#define GF_MODEL_STOKES_MODES_H

#include "discretization/staggered/staggered.h"

// The gradient of a mode in the cells is its wavenumber times the mode on the nodes, whose divergence is minus the
// wavenumber times the first. Both sets are orthonormal in their measures. The first mode is the constant.
typedef struct {
  int count;
  double *wavenumbers;
  double *shapes[2]; // [in cells, on each cell's lower node]: one mode after another
} GfAxisModes;

bool GfHasAxisModes(const GfLattice *lattice, int a);
// For a lattice that is whole on this rank.
GfErrorCode GfFindAxisModes(const GfLattice *whole, int a, GfAxisModes *modes);
void GfAxisModesClear(GfAxisModes *modes);

#endif
