// The gradient of a scalar and the divergence of a vector, which most callers' residuals are made of.
#include "core/kernel.h"
#include "discretization/staggered/staggered.h"
#include "discretization/staggered/stencil.h"

// A site on the axis of a shell, or at the centre, has no volume.
GF_INLINE double PerVolume(double amount, double volume)
{
  return (volume > 0 ? amount : 0) / (volume > 0 ? volume : 1);
}

GF_KERNEL void Gradient(const GfPlanes *scalar, GfPlanes *gradient)
{
  const GfLattice *lattice = scalar->lattice;
  const double *in = scalar->p[0];
  GF_FOR_AXES (a, 3) {
    const GfRange faces = a < lattice->dimension ? GfOwned(lattice, GF_FACE(a)) : (GfRange){0};
    double *out = gradient->p[a];
    GF_SWEEP(face, lattice, faces, {
      const double jump = in[face.at] - in[GfShift(lattice, face, a, -1).at];
      out[face.at] = PerVolume(GfArea(lattice, GF_FACE(a), a, face) * jump, GfVolume(lattice, GF_FACE(a), face));
    });
  }
}

GF_KERNEL void Divergence(const GfPlanes *vector, GfPlanes *divergence)
{
  const GfLattice *lattice = vector->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *out = divergence->p[0];
  GF_FOR_AXES (a, 3) {
    if (a >= lattice->dimension) continue;
    const double *in = vector->p[a];
    GF_SWEEP(cell, lattice, cells, {
      const GfSite next = GfShift(lattice, cell, a, 1);
      out[cell.at] +=
          GfArea(lattice, GF_FACE(a), a, next) * in[next.at] - GfArea(lattice, GF_FACE(a), a, cell) * in[cell.at];
    });
  }
  GF_SWEEP(cell, lattice, cells, out[cell.at] = PerVolume(out[cell.at], GfVolume(lattice, GF_CELL, cell)));
}

GfErrorCode GfScalarGradient(GfPlanes *scalar, GfPlanes *gradient)
{
  Gradient(scalar, gradient);
  return GF_SUCCESS;
}

GfErrorCode GfVectorDivergence(GfPlanes *vector, GfPlanes *divergence)
{
  Divergence(vector, divergence);
  return GF_SUCCESS;
}
