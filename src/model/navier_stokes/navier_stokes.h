#ifndef GF_MODEL_NAVIER_STOKES_H
#define GF_MODEL_NAVIER_STOKES_H
#include "element/batch.h"
#include <geoflow/navier_stokes.h>

enum {
  GF_FLUID_DENSITY,
  GF_FLUID_VISCOSITY,
  GF_FLUID_FORCE,
  GF_FLUID_STREAMLINE_DIFFUSION,
  GF_FLUID_GRAD_DIV,
  GF_FLUID_RAYLEIGH,
  GF_FLUID_TEMPERATURE
};
enum { GF_FLUID_VELOCITY, GF_FLUID_TRACTION, GF_FLUID_OUTLET, GF_FLUID_SYMMETRY, GF_FLUID_WALL, GF_FLUID_PRESSURE };

// What the block preconditioner needs of the latest Jacobian: matrices on the pressure's nodes.
typedef struct {
  struct GfPattern *pattern;
  Mat mass, laplacian, transport;
  double shifts[2];
} GfPressureMatrices;

typedef struct {
  int64_t serial;                 // one more than that of the settings that the next are for
  const void *op;                 // the join that they are for, or the operator itself
  int closed_count;               // of the pieces that have no opening
  int *cell_pieces, *node_pieces; // the one of those that each cell, or own node of the pressure, is in; or -1
  int *apexes;      // by cell: the corner whose three faces all hold the flow, or -1; NULL if there is none
  GfRecords drifts; // the free motions of the closed pieces

  int64_t typical_serial;
  double density, viscosity, rayleigh; // their means

  bool has_blocks; // a solver has chosen the block preconditioner
  GfPressureMatrices pressure;
} GfFluid;

// The flow at the points of a batch.
typedef struct {
  int dimension, count;
  const double *density, *viscosity, *velocity, *gradient, *pressure;
  GfRow drift[3], force[3]; // the first is the velocity relative to the mesh
} GfFlow;

// fluid_kernels.c
GfErrorCode GfFlowLoad(GfBatch batch, GfFlow *flow);
GfErrorCode GfFluidTerm(GfBatch batch, int64_t count, void *user);
GfErrorCode GfFluidTangent(GfBatch batch, int64_t count, void *user);

// faces.c
extern const GfCondition GfFluidConditions[];

// corners.c
GfErrorCode GfFluidFindApexes(const GfElements *elements, GfFluid *self);
// Mends the term of the cells that have one, or its tangent.
GfErrorCode GfFluidMendApexes(GfBatch batch, const GfFluid *self, const GfFlow *flow);
GfErrorCode GfFluidMendApexTangents(GfBatch batch, const GfFluid *self, const GfFlow *flow);

// pieces.c
GfErrorCode GfFluidFindPieces(const GfElements *elements, GfFluid *self);
GfErrorCode GfFluidNullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user);
GfErrorCode GfFluidNormalize(GfEvaluation evaluation, GfField state, void *user);
GfErrorCode GfFluidCheckBalance(GfEvaluation evaluation, void *user);

// drift.c
GfErrorCode GfFluidFindDrifts(GfEvaluation evaluation, GfFluid *self);
// Those that this evaluation leaves undetermined.
int GfFluidCountDrifts(GfEvaluation evaluation, const GfFluid *self);
void GfFluidSetDrift(const GfElements *elements, const GfFluid *self, int index, double velocities[]);
GfErrorCode GfFluidCheckDrifts(GfEvaluation evaluation, const GfFluid *self);

// diagnostics.c
extern const GfDiagnostic GfFluidDiagnostics[];

// pressure_matrices.c
GfErrorCode GfPressureMatricesAssemble(GfEvaluation evaluation, GfPressureMatrices *matrices);
void GfPressureMatricesClear(GfPressureMatrices *matrices);

// blocks.c
GfErrorCode GfFluidChooseIteration(GfOperator leaf, bool is_for_modes, KSP ksp, bool *is_chosen);
#endif
