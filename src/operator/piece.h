// The derivative of some leaves' rows by one variable, kept for products with it and with its transpose.
#ifndef GF_OPERATOR_PIECE_H
#define GF_OPERATOR_PIECE_H

#include "operator/stencil.h"
#include <petscsf.h>

// It starts zeroed, and is then the zero matrix.
typedef struct {
  bool has_entries;
  GfStencil stencil; // its entries may also come from elsewhere
  int linked;        // the stencil's revision that the next three belong to
  PetscInt *slots;   // of each entry's column, among this rank's values and then its ghosts
  PetscInt ghost_count;
  PetscSF ghosts;
} GfPiece;

// Finds the entries anew, by the cheapest way that the map allows.
GfErrorCode GfPieceDifference(const GfProducts *map, bool is_precise, GfPiece *piece);
// Adds `factor` times the piece times `variable` to `rows`, or times its transpose times `rows` to `variable`.
GfErrorCode GfPieceAdd(const GfPiece *piece, bool is_transposed, double factor, GfField variable, GfField rows);
void GfPieceClear(GfPiece *piece);

#endif
