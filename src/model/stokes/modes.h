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

// Masses in a row, each on a spring, with a link before each and one after the last; those at the ends go to the ground.
typedef struct {
  int count;
  double *masses, *springs, *links;
} GfChain;

// The squares of its frequencies, rising, and its modes one after another, orthonormal in the masses.
GfErrorCode GfFindChainModes(const GfChain *chain, double *squares, double *shapes);
// C = op(A) op(B), by columns, or with `adds` C plus that.
void GfMultiplyMatrices(const char *ops, int rows, int columns, int inner, const double *a, int a_step, const double *b,
                        int b_step, bool adds, double *c, int c_step);

#endif
