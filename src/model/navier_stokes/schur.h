// An inverse of the pressure's Schur complement, which moves the velocity's operator over to the pressure's nodes:
//
//     (mass / 2 viscosity)^-1 + (Laplacian / density)^-1 (d/dt + drift . grad) mass^-1
//
// In a short step it is a pressure correction (Cahouet and Chabard 1988, Int. J. Numer. Methods Fluids 8, 869). The
// order of the factors and their boundary conditions are those of Elman and Tuminaro 2009, ETNA 35, 257.
#ifndef GF_MODEL_NAVIER_STOKES_SCHUR_H
#define GF_MODEL_NAVIER_STOKES_SCHUR_H
#include "model/navier_stokes/navier_stokes.h"

typedef struct {
  GfOperator leaf;
  double shifts[2];
  Mat transport;
  KSP mass;
  PC laplacian;
  Vec load, potential;
  GfList pins;     // own nodes whose rows of the Jacobian only fix the level of a closed piece
  GfList grounded; // own nodes at which the Laplacian's solution is zero: those, and the openings
  double *sums;    // two for each closed piece
} GfSchur;

// `divergence` is the block of the Jacobian that has the pressure's rows and the velocity's columns.
GfErrorCode GfSchurSetUp(GfOperator leaf, PC parent, Mat divergence, GfSchur *schur);
// The input is overwritten.
GfErrorCode GfSchurApply(GfSchur *schur, Vec input, Vec output);
void GfSchurClear(GfSchur *schur);
#endif
