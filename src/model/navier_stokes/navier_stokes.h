#ifndef GF_MODEL_NAVIER_STOKES_H
#define GF_MODEL_NAVIER_STOKES_H
#include "model/common/element_model.h"
#include <geoflow/navier_stokes.h>

enum { GF_FLUID_VELOCITY, GF_FLUID_TRACTION, GF_FLUID_OUTLET, GF_FLUID_SYMMETRY, GF_FLUID_WALL };

typedef struct {
  GfElements elements;
  GfShapeTable shapes[GF_CELL_POINTS];
  double density, viscosity, streamline_diffusion, grad_div, shifts[3];
  double (*points)[2], (*mesh_velocity)[2], (*velocity)[2], (*rate)[2], *pressure; // on the patch
  double (*force)[GF_CELL_POINTS][2];
  unsigned char *outlets; // of each cell, a bit for each side
  bool is_closed;
  double cell_area, size; // typical of a cell, and of the domain
} GfFluid;

bool GfFluidCell(const void *model, int cell, double rows[GF_ELEMENT_ROWS], double (*matrix)[GF_ELEMENT_ROWS + 1]);
GfErrorCode GfFluidConfigureBlocks(GfOperator leaf, KSP ksp);
#endif
