// The support operators and advection on whole planes.
#include "discretization/staggered/poles.h"
#include "discretization/staggered/stencil.h"

GF_INLINE void StrainRate(GfForm form, const GfLattice *lattice, double *const v[], double *const out[])
{
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  GF_FOR_AXES (c, form.normals)
    GF_SWEEP(cell, lattice, cells, out[c][cell.at] = GfNormalStrain(form, lattice, v, c, cell));
  GF_FOR_AXES (b, form.dimension)
    GF_FOR_AXES (a, b) {
      const GfRange edges = GfGrown(lattice, GF_EDGE(a, b), 1);
      double *shear = out[form.normals + GF_SHEAR(a, b)];
      GF_SWEEP(edge, lattice, edges, shear[edge.at] = GfTwiceShearStrain(form, lattice, v, a, b, edge) / 2);
    }
}

GF_KERNEL void StrainRateKernel(const GfPlanes *velocity, GfPlanes *strain)
{
  GF_SPECIALIZE(velocity->lattice, StrainRate, velocity->lattice, velocity->p, strain->p);
}

void GfStrainRate(const GfPlanes *velocity, GfPlanes *strain)
{
  const GfLattice *lattice = strain->lattice;
  StrainRateKernel(velocity, strain);
  if (!GfHasPoles(lattice)) return;
  GfSetPoleWaves(lattice, GF_EDGE(0, 1), GF_WAVE(1), 1, strain->p[lattice->normals + GF_SHEAR(0, 1)]);
  GfSetPoleWaves(lattice, GF_EDGE(1, 2), GF_WAVE(2), 1, strain->p[lattice->normals + GF_SHEAR(1, 2)]);
}

GF_INLINE void StressLoads(GfForm form, const GfLattice *lattice, double *const stress[], double *const out[])
{
  GF_FOR_AXES (a, form.dimension) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_SWEEP(face, lattice, faces,
             out[a][face.at] = GfStressLoad(form, lattice, (GfStress){.stored = stress}, a, face));
  }
}

GF_KERNEL void StressLoadsKernel(const GfPlanes *stress, GfPlanes *loads)
{
  GF_SPECIALIZE(stress->lattice, StressLoads, stress->lattice, stress->p, loads->p);
}

void GfStressLoads(const GfPlanes *weighted_stress, GfPlanes *loads)
{
  StressLoadsKernel(weighted_stress, loads);
}

void GfWeigh(GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count; c++) {
    const int location = planes->layout.locations[c];
    const GfRange range = GfGrown(lattice, location, 1);
    GF_SWEEP(site, lattice, range, planes->p[c][site.at] *= GfVolume(lattice, location, site));
  }
}

void GfPlanesSubtract(const GfPlanes *part, GfPlanes *total)
{
  for (int c = 0; c < total->layout.count; c++) {
    const GfRange range = GfOwned(total->lattice, total->layout.locations[c]);
    GF_SWEEP(site, total->lattice, range, total->p[c][site.at] -= part->p[c][site.at]);
  }
}

void GfUnweigh(GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  for (int c = 0; c < planes->layout.count; c++) {
    const int location = planes->layout.locations[c];
    const GfRange range = GfOwned(lattice, location);
    GF_FOR_SITES (site, lattice, range) {
      const double volume = GfVolume(lattice, location, site);
      planes->p[c][site.at] = volume > 0 ? planes->p[c][site.at] / volume : 0;
    }
  }
}

GF_INLINE void AddAdvection(GfForm form, const GfLattice *lattice, double *const v[], double *const conductance[],
                            const double *scalar, double *flux, double *out)
{
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_AXES (a, form.dimension) {
    GfRange faces = cells;
    faces.upper[a] += cells.upper[a] > 0;
    GF_SWEEP(face, lattice, faces, flux[face.at] = GfCarried(lattice, v[a], conductance[a], scalar, a, face));
    GF_SWEEP(cell, lattice, cells, out[cell.at] += flux[GfShift(lattice, cell, a, 1).at] - flux[cell.at]);
  }
}

GF_KERNEL void AdvectionKernel(const GfPlanes *velocity, double *const conductance[], const GfPlanes *scalar,
                               GfPlanes *flux, GfPlanes *outflow)
{
  GF_SPECIALIZE(velocity->lattice, AddAdvection, velocity->lattice, velocity->p, conductance, scalar->p[0], flux->p[0],
                outflow->p[0]);
}

GfErrorCode GfAddAdvection(const GfPlanes *velocity, const GfPlanes *conductance, const GfPlanes *scalar,
                           GfPlanes *outflow)
{
  GF_PLANES flux = {0};
  GfCall(GfPlanesCreateFor(velocity->lattice, GF_SCALAR, &flux));
  AdvectionKernel(velocity, conductance->p, scalar, &flux, outflow);
  return GF_SUCCESS;
}

GF_INLINE void RateAdvection(GfForm form, const GfLattice *lattice, double *const v[], double *const conductance[],
                             GfRange cells, double *rates)
{
  // Extrapolated BDF2 keeps the limiter's bounds up to this Courant number, summed over the axes. Implicit diffusion
  // keeps them anyway while it spreads further in a step than the flow carries: for steps below diffusivity/speed^2.
  const double courant = 0.35, diffusive = 0.25;
  GF_SWEEP(cell, lattice, cells, {
    double crossing = 0, outrunning = 0;
    GF_FOR_AXES (a, form.dimension) {
      const GfSite next = GfShift(lattice, cell, a, 1);
      const double lower = fabs(v[a][cell.at]) * GfArea(lattice, GF_FACE(a), a, cell);
      const double upper = fabs(v[a][next.at]) * GfArea(lattice, GF_FACE(a), a, next);
      const double flow = GfMax(lower, upper), spreading = GfMax(conductance[a][cell.at], conductance[a][next.at]);
      crossing += flow;
      outrunning += flow > 0 ? (spreading > 0 ? flow * flow / spreading : INFINITY) : 0;
    }
    const double rate = GfMin(crossing / courant, outrunning / diffusive) / GfVolume(lattice, GF_CELL, cell);
    rates[cell.i[0]] = GfMax(rates[cell.i[0]], rate);
  });
}

// Raises `rates` to the fastest rate among the cells with each first index.
GF_KERNEL void AdvectionRateKernel(const GfPlanes *velocity, const GfPlanes *conductance, double *rates)
{
  const GfLattice *lattice = velocity->lattice;
  GF_SPECIALIZE(lattice, RateAdvection, lattice, velocity->p, conductance->p, GfOwned(lattice, GF_CELL), rates);
}

GfErrorCode GfAdvectionStep(const GfPlanes *velocity, const GfPlanes *conductance, double *step)
{
  const GfLattice *lattice = velocity->lattice;
  GF_FREED double *rates = NULL;
  double fastest = 0;
  GfAllocate(lattice->axes[0].count, &rates);
  AdvectionRateKernel(velocity, conductance, rates);
  for (int i = 0; i < lattice->axes[0].count; i++) fastest = GfMax(fastest, rates[i]);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 1, &fastest));
  *step = fastest > 0 ? 1 / fastest : INFINITY;
  return GF_SUCCESS;
}
