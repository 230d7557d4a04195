// Relaxation along lines, for couplings that are far stronger along one axis than across it (Trottenberg, Oosterlee and
// Schüller 2001, Multigrid, section 5.1). Stiff cells between soft edges tie each component along its own axis, and the
// narrow cells near the centre of a thick shell tie all components along theta.
//
// Each strain rate is split into its parts on single lines. By Cauchy's inequality its square is at most the sum of
// theirs, each divided by its share of the absolute coefficients. So the matrix bounds the viscous operator, and the
// smoother needs no estimate of eigenvalues. A line that crosses ranks is solved by one after another; a periodic one
// is cut at its seam.
#include "model/stokes/multigrid.h"
#include "model/stokes/strain.h"

enum { LOWER, UPPER };

void GfLinesClear(GfLines *lines)
{
  GfPlanesClear(&lines->lower);
  GfPlanesClear(&lines->inverse);
  GfPlanesClear(&lines->step);
}

// The diagonal gathers in `inverse`, and the coupling of a face to the one before it in `lower`.
static void AddStrain(const GfStrain *strain, GfLines *lines)
{
  double total = 0;
  for (int p = 0; p < strain->count; p++)
    total += fabs(strain->pairs[p].factors[0]) + fabs(strain->pairs[p].factors[1]);
  for (const GfFacePair *pair = strain->pairs; pair < strain->pairs + strain->count; pair++) {
    const double *factors = pair->factors, size = fabs(factors[0]) + fabs(factors[1]);
    double *diagonal = lines->inverse.p[pair->component];
    if (size == 0) continue;
    if (pair->along != lines->axes[pair->component] || GfCrossesSeam(lines->lower.lattice, pair)) {
      for (int side = 0; side < 2; side++)
        diagonal[pair->faces[side].at] += strain->weight * total * fabs(factors[side]);
      continue;
    }
    const double weight = strain->weight * total / size;
    for (int side = 0; side < 2; side++) diagonal[pair->faces[side].at] += weight * factors[side] * factors[side];
    lines->lower.p[pair->component][pair->faces[UPPER].at] += weight * factors[0] * factors[1];
  }
}

// Sends the last layer of a component on one side to the next rank along an axis, or receives the layer beyond it.
static GfErrorCode PassLayer(GfPlanes *planes, int c, int a, int side, bool sends)
{
  const GfLattice *lattice = planes->lattice;
  const GfAxis *axis = &lattice->axes[a];
  GfRange range = GfOwned(lattice, GF_FACE(c));
  if (axis->part == (side == UPPER ? axis->parts - 1 : 0) || !axis->count) return GF_SUCCESS;
  range.lower[a] = side == UPPER ? range.upper[a] - sends : sends - 1;
  range.upper[a] = range.lower[a] + 1;
  const int size = (int)GfRangeSize(range);
  MPI_Comm comm = lattice->context->comm;
  double *next = lattice->buffer;
  if (sends) {
    GF_FOR_SITES (site, lattice, range) *next++ = GfValueAt(planes, c, site.at);
    GfMpi(MPI_Send(lattice->buffer, size, MPI_DOUBLE, axis->neighbor[side], 0, comm));
  } else {
    GfMpi(MPI_Recv(lattice->buffer, size, MPI_DOUBLE, axis->neighbor[side], 0, comm, MPI_STATUS_IGNORE));
    GF_FOR_SITES (site, lattice, range) GfSetValueAt(planes, c, site.at, *next++);
  }
  return GF_SUCCESS;
}

static GfErrorCode FactorComponent(int c, GfLines *lines)
{
  const double least_pivot = 1e-13; // of its diagonal entry; below that the line floats
  const GfLattice *lattice = lines->lower.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(c));
  const int a = lines->axes[c];
  double *lower = lines->lower.p[c], *inverse = lines->inverse.p[c];
  GfCall(PassLayer(&lines->inverse, c, a, LOWER, false));
  GF_FOR_SITES (face, lattice, faces) {
    const double coupling = lower[face.at], diagonal = inverse[face.at];
    lower[face.at] = coupling * inverse[face.at - lattice->stride[a]];
    const double pivot = diagonal - lower[face.at] * coupling;
    inverse[face.at] = diagonal > 0 ? 1 / (pivot > least_pivot * diagonal ? pivot : diagonal) : 0;
  }
  return PassLayer(&lines->inverse, c, a, UPPER, true);
}

GfErrorCode GfFactorLines(const GfPlanes *weights, const GfWalls *walls, const int axes[3], GfLines *lines)
{
  GfLattice *lattice = weights->lattice;
  const GfLayout tensor = GfLayoutOf(lattice, GF_TENSOR);
  GF_PLANES marks = {0};
  GfLinesClear(lines);
  memcpy(lines->axes, axes, sizeof lines->axes);
  GfCall(GfMarkFreeFaces(lattice, walls, &marks));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &lines->lower));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &lines->inverse));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &lines->step));
  for (int c = 0; c < tensor.count; c++) {
    const GfRange sites = GfGrown(lattice, tensor.locations[c], 1);
    GF_FOR_SITES (site, lattice, sites) {
      GfStrain strain;
      GfListStrain(weights, &marks, c, site, &strain);
      AddStrain(&strain, lines);
    }
  }
  for (int c = 0; c < lattice->dimension; c++) GfCall(FactorComponent(c, lines));
  return GfPlanesExchange(&lines->lower, 1);
}

GfErrorCode GfRelaxLines(GfLines *lines, const double c[3], const GfPlanes *velocity, GfPlanes *other)
{
  const GfSweeps *sweeps = GfSweepsFor(velocity);
  GfPlanes *x = &lines->step;
  for (int b = 0; b < velocity->layout.count; b++) {
    const int a = lines->axes[b];
    GfCall(PassLayer(x, b, a, LOWER, false));
    sweeps->substitute_forward(b, a, &lines->lower, x);
    GfCall(PassLayer(x, b, a, UPPER, true));
    GfCall(PassLayer(x, b, a, UPPER, false));
    sweeps->substitute_backward(b, a, &lines->lower, &lines->inverse, x);
    GfCall(PassLayer(x, b, a, LOWER, true));
    sweeps->blend(b, GfOwned(x->lattice, GF_FACE(b)), c, velocity, x, other);
  }
  return GF_SUCCESS;
}

// Towards a pole a ring's part of a strain rate grows without bound. Its share must not, or the other parts would get so
// large a diagonal that nothing smooth along the ring were relaxed.
static void AddStrainToRings(const GfStrain *strain, double narrowing, GfRings *rings)
{
  double sizes[3], total = 0;
  for (int p = 0; p < strain->count; p++) {
    const GfFacePair *pair = &strain->pairs[p];
    total += sizes[p] = (fabs(pair->factors[0]) + fabs(pair->factors[1])) * (pair->along == 2 ? narrowing : 1);
  }
  for (int p = 0; p < strain->count; p++) {
    const GfFacePair *pair = &strain->pairs[p];
    const double *factors = pair->factors;
    if (sizes[p] == 0) continue;
    const double weight = strain->weight * total / sizes[p], size = fabs(factors[0]) + fabs(factors[1]);
    const bool is_on_ring = pair->along == 2;
    for (int side = 0; side < 2; side++)
      rings->inverse.p[pair->component][pair->faces[side].at] +=
          weight * fabs(factors[side]) * (is_on_ring ? fabs(factors[side]) : size);
    if (is_on_ring) rings->lower.p[pair->component][pair->faces[UPPER].at] += weight * factors[0] * factors[1];
  }
}

GfErrorCode GfFactorRings(GfStokesLevel *level, const GfWalls *walls)
{
  GfLattice *lattice = level->lattice;
  const GfLayout tensor = GfLayoutOf(lattice, GF_TENSOR);
  const GfRange between = GfBetweenCaps(lattice, GF_CORNER);
  GF_PLANES marks = {0};
  GfCall(GfMarkFreeFaces(lattice, walls, &marks));
  GfCall(GfRingsCreate(lattice, marks.layout, true, &level->rings));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &level->lines.step));
  for (int c = 0; c < tensor.count; c++) {
    const GfRange sites = GfGrown(lattice, tensor.locations[c], 1);
    const double *sines = lattice->axes[1].metric.stretch[GF_IS_NODAL(tensor.locations[c], 1)];
    GF_FOR_SITES (site, lattice, sites) {
      GfStrain strain;
      if (site.i[1] > between.lower[1] && site.i[1] < between.upper[1] - 1) continue;
      GfListStrain(&level->weights, &marks, c, site, &strain);
      AddStrainToRings(&strain, fmin(1, sines[site.i[1]] / GF_CAP_SINE), &level->rings);
    }
  }
  GfRingsFactor(&level->rings);
  return GF_SUCCESS;
}
