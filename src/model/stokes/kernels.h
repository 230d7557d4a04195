// The hot loops of Stokes flow.
#ifndef GF_MODEL_STOKES_KERNELS_H
#define GF_MODEL_STOKES_KERNELS_H

#include "discretization/staggered/stencil.h"
#include "model/stokes/constraints.h"
#include <float.h>

// `weights` are those of GfStress: `share` of the viscosity times the volumes, and none on walls with a traction.
void GfViscousWeights(const GfPlanes *viscosity, double share, const GfWalls *walls, GfPlanes *weights);
void GfFreeWalls(const GfWalls *walls, GfPlanes *weights);
// momentum = A v + G p, and continuity = -V (div v + compliance p).
void GfApplyStokes(const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *pressure, double compliance,
                   GfPlanes *momentum, GfPlanes *continuity);
// The same for whole rows of the owned range of corners.
void GfApplyStokesToRows(GfRange rows, const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *pressure,
                         double compliance, GfPlanes *momentum, GfPlanes *continuity);
// force -= factor G p, for a force of either precision.
void GfSubtractGradient(double factor, const GfPlanes *pressure, GfPlanes *force);
// One over the diagonal of A or, if `is_bound`, over a diagonal that A does not exceed. Zero on walls that are fixed.
void GfInverseDiagonal(const GfPlanes *weights, const GfWalls *walls, bool is_bound, GfPlanes *inverse);

void GfZeroOnFixedWalls(const GfWalls *walls, GfPlanes *faces);

// The passes of the smoothers, for planes of one precision.
typedef struct {
  // These two work on whole rows of the owned range of corners.
  // residual = force - A v, on the faces that `inverse` leaves free.
  void (*find_residual)(GfRange rows, const GfPlanes *weights, const GfPlanes *inverse, const GfPlanes *velocity,
                        const GfPlanes *force, GfPlanes *residual);
  // other = c[0] v + c[1] other + c[2] inverse (force - A v).
  void (*relax)(GfRange rows, const GfPlanes *weights, const GfPlanes *inverse, const double c[3],
                const GfPlanes *velocity, const GfPlanes *force, GfPlanes *other);

  // These work on one component. The first two solve in place with L and with D L^T of lines along an axis.
  void (*substitute_forward)(int component, int axis, const GfPlanes *lower, GfPlanes *x);
  void (*substitute_backward)(int component, int axis, const GfPlanes *lower, const GfPlanes *inverse, GfPlanes *x);
  // other = c[0] v + c[1] other + c[2] step.
  void (*blend)(int component, GfRange faces, const double c[3], const GfPlanes *velocity, const GfPlanes *step,
                GfPlanes *other);
} GfSweeps;

extern const GfSweeps GfDoubleSweeps, GfSingleSweeps;

static inline const GfSweeps *GfSweepsFor(const GfPlanes *planes)
{
  return planes->single[0] ? &GfSingleSweeps : &GfDoubleSweeps;
}

// The operands of `relax` in single precision, or of `find_residual` if there is no inverse.
typedef struct {
  float *weights[4], *velocity[3], *force[3], *inverse[3], *out[3];
  float c[3];
} GfBoxSweep;

// A faster way for the lower faces of the cells in those rows. They return false for a lattice that does not suit them.
bool GfSweepBox(const GfLattice *lattice, GfRange rows, const GfBoxSweep *sweep);
bool GfSweepBoxWidely(const GfLattice *lattice, GfRange rows, const GfBoxSweep *sweep);

// For planes of either precision, outside the hot loops.
static inline double GfValueAt(const GfPlanes *planes, int c, ptrdiff_t at)
{
  return planes->single[c] ? planes->single[c][at] : planes->p[c][at];
}

static inline void GfSetValueAt(GfPlanes *planes, int c, ptrdiff_t at, double value)
{
  if (planes->single[c])
    planes->single[c][at] = (float)value;
  else
    planes->p[c][at] = value;
}

// Replaces squares by their roots, and gives the inverses of those that are not zero.
void GfTakeRoots(PetscInt size, double *values, double *inverses);
// The product may take the place of a factor.
void GfMultiplyArrays(PetscInt size, double factor, const double *a, const double *b, double *product);
// The sum of (scales values)^2.
double GfSumScaledSquares(PetscInt size, const double *scales, const double *values);
// Multiplies the owned cells. `is_single` keeps only as many digits as a float has.
void GfScaleCells(double factor, bool is_single, GfPlanes *cells);

#endif
