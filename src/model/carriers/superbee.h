// Carrying a scalar by upwind fluxes with Roe's superbee limiter, which keeps an interface a few cells wide.
#ifndef GF_MODEL_CARRIERS_SUPERBEE_H
#define GF_MODEL_CARRIERS_SUPERBEE_H

#include "discretization/staggered/lattice.h"

// next = kept next + (1 - kept) (now + step rate). `now` has its halo and its ghosts, and `work` two planes.
void GfSuperbeeStage(const GfPlanes *velocity, const GfPlanes *now, double step, double kept, GfPlanes *work,
                     GfPlanes *next);

#endif
