// Cutting a grid into pieces that are well connected inside.
#ifndef GF_MODEL_STOKES_PIECES_H
#define GF_MODEL_STOKES_PIECES_H

#include "discretization/staggered/staggered.h"

typedef struct {
  PetscInt count, first, total; // on this rank, before it, and on all
  PetscInt blocks;              // on all ranks
  GfPlanes numbers;             // of each cell's piece, from 1, with a halo of one layer
} GfPieces;

// Cuts the grid into about `blocks` boxes, and those further where `links`, the strengths with which the faces tie their
// two cells, are weak.
GfErrorCode GfCutIntoPieces(const GfPlanes *links, double blocks, GfPieces *pieces);
void GfPiecesClear(GfPieces *pieces);

#endif
