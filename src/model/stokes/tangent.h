// What the change of the viscosity with the flow adds to the derivative of the stress. Each material of each cell gives a
// term of rank one: the change of its viscosity's logarithm is a sum over the cell's sites, and moves the stress at each.
#ifndef GF_MODEL_STOKES_TANGENT_H
#define GF_MODEL_STOKES_TANGENT_H

#include "model/stokes/kernels.h"
#include "model/stokes/mixing.h"
#include <petscmat.h>

enum { GF_MOST_CELL_SITES = 15 };

typedef struct {
  GfLattice *lattice;
  const GfReference *datum; // the rheology's
  int site_count;           // of a cell: its normal components, then the four edges of each shear one
  int components[GF_MOST_CELL_SITES];
  GfSite offsets[GF_MOST_CELL_SITES];
  PetscInt count;
  GfSite *cells;
  double *factors; // for each term: those of the strain rates, of the stresses, and of the pressure
} GfTangent;

// `weights` are the viscous operator's. In the terms, `dual` takes the place of the stress, unless it is NULL; and they are
// multiplied by `share`. Only with neither is the tangent the true derivative.
GfErrorCode GfTangentCreate(const GfRheology *rheology, const GfPlanes *weights, const GfPlanes *dual, double share,
                            GfTangent *tangent);
void GfTangentClear(GfTangent *tangent);
// The added stress, with a halo of one, for a change of the strain rate and of the pressure, which have such halos.
GfErrorCode GfTangentStress(const GfTangent *tangent, const GfPlanes *strain, const GfPlanes *pressure,
                            GfPlanes *stress);
// Sets the rows of momentum for a velocity and a pressure.
GfErrorCode GfTangentApply(const GfTangent *tangent, const GfPlanes *velocity, const GfPlanes *pressure,
                           GfPlanes *force);
// Adds the entries, for planes that hold one more than the row of each unknown. The pressure at the top is left out.
PetscErrorCode GfTangentAssemble(const GfTangent *tangent, const GfPlanes *faces, const GfPlanes *cells, Mat matrix);
// The most entries that a row of the whole system then has.
PetscInt GfTangentRowLength(const GfLattice *lattice);
// The stress that the flow has, with a halo of one.
GfErrorCode GfRheologyStress(const GfRheology *rheology, GfPlanes *stress);

#endif
