// Lagrangian dynamics. A step is a predictor to the half time and a corrector that uses one stress and the time-centred
// velocity for both momentum and energy, so that their changes cancel.
#ifndef GF_MODEL_LAGRANGIAN_H
#define GF_MODEL_LAGRANGIAN_H
#include "volume/coefficients.h"
#include <geoflow/lagrangian.h>

// In the order of the coefficients.
typedef struct {
  double density, bulk_modulus, gamma, sound_speed, slope, gruneisen, pressure, shear_modulus, yield_stress, hardening,
      linear_viscosity, quadratic_viscosity;
} GfMaterial;

// A run of cells of one material, and the arrays of this rank. Those on nodes have a halo.
typedef struct {
  GfMaterial material;
  int first, end, curvature;
  double is_flat, is_cylinder, is_sphere, has_end_weights; // 0 or 1; tests of whole numbers would stop vectorisation
  double step;
  const double *nodes, *density, *inverse_mass; // before the motion
  const double *displacement, *velocity, *energy, *deviator, *plastic_strain;
  double *gradient; // of the velocity, with a halo
  double *state[2]; // density and energy, at which the pressure is wanted
  double *added[2]; // the pressure of a callback, and its squared sound speed
  double *loads[2]; // of each cell on its lower and upper node
  double *out[3];
} GfCells;

// Sets `state` and `gradient` at the present positions.
void GfMeasureCells(const GfCells *cells);
// Sets out[0] to the pressure, out[1] to the squared speed of pressure waves, and out[2] to one over the stable step,
// which is not a number in a cell that has failed.
void GfRateCells(const GfCells *cells);
// Takes `state` to the half time, from out[0].
void GfPredictCells(const GfCells *cells);
// Sets `loads` at the half time.
void GfLoadCells(const GfCells *cells);
// Sets `out` to the new energy, deviator and plastic strain, given the time-centred velocity.
void GfUpdateCells(const GfCells *cells, const double *mean_velocity);
// The new velocity of `count` nodes, from `loads` alone.
void GfAccelerateNodes(const GfCells *cells, const double *mass, int count, double *velocity);

typedef struct {
  int64_t serial;
  bool has_callback;
  bool is_surveyed; // the planes hold a survey, which the step after a stable step need not repeat
  int run_count;
  struct GfRun {
    GfMaterial material;
    int first, end, region;
  } * runs;
  GfPlanes reference; // density, inverse mass and mass of the cells
  GfPlanes motion, gradient, loads, mean, work[2];
} GfLagrangian;

enum { GF_DISPLACEMENT, GF_VELOCITY, GF_ENERGY, GF_DEVIATOR, GF_PLASTIC_STRAIN, GF_BOUNDARY_WORK };
enum { GF_LAGRANGIAN_DENSITY, GF_LAGRANGIAN_PRESSURE = 6, GF_LAGRANGIAN_COURANT = 12 };

// Loads the motion, and measures and rates all cells.
GfErrorCode GfLagrangianSurvey(GfEvaluation evaluation, GfCells *cells);
GfErrorCode GfLagrangianStep(GfEvaluation evaluation, GfField result, void *user);
GfErrorCode GfLagrangianStableStep(GfEvaluation evaluation, double *step, void *user);
#endif
