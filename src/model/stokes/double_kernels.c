// The smoothers in double precision, and the whole operator.
#include "model/stokes/sweeps.h"

const GfSweeps GfDoubleSweeps = GF_SWEEPS;

GF_KERNEL void ApplyKernel(const GfLattice *lattice, Operands operands)
{
  GF_SPECIALIZE_FLOW(lattice, Update, APPLY, lattice, operands);
}

void GfApplyStokesToRows(GfRange rows, const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *pressure,
                         double compliance, GfPlanes *momentum, GfPlanes *continuity)
{
  ApplyKernel(weights->lattice,
              (Operands){rows, weights->p, velocity->p, .out = momentum->p, .pressure = pressure->p[0],
                         .continuity = continuity->p[0], .c = {compliance}});
}

void GfApplyStokes(const GfPlanes *weights, const GfPlanes *velocity, const GfPlanes *pressure, double compliance,
                   GfPlanes *momentum, GfPlanes *continuity)
{
  GfApplyStokesToRows(GfOwned(weights->lattice, GF_CORNER), weights, velocity, pressure, compliance, momentum,
                      continuity);
}
