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

// Sends the last layer of `range` on one side to the next rank along the axis, or receives the layer beyond it.
static GfErrorCode PassLayer(const GfLattice *lattice, GfRange range, int a, int side, bool sends, double *plane)
{
  const GfAxis *axis = &lattice->axes[a];
  if (axis->part == (side == UPPER ? axis->parts - 1 : 0) || !axis->count) return GF_SUCCESS;
  range.lower[a] = side == UPPER ? range.upper[a] - sends : sends - 1;
  range.upper[a] = range.lower[a] + 1;
  const int size = (int)GfRangeSize(range);
  MPI_Comm comm = lattice->context->comm;
  double *next = lattice->buffer;
  if (sends) {
    GF_FOR_SITES (site, lattice, range) *next++ = plane[site.at];
    GfMpi(MPI_Send(lattice->buffer, size, MPI_DOUBLE, axis->neighbor[side], 0, comm));
  } else {
    GfMpi(MPI_Recv(lattice->buffer, size, MPI_DOUBLE, axis->neighbor[side], 0, comm, MPI_STATUS_IGNORE));
    GF_FOR_SITES (site, lattice, range) plane[site.at] = *next++;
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
  GfCall(PassLayer(lattice, faces, a, LOWER, false, inverse));
  GF_FOR_SITES (face, lattice, faces) {
    const double coupling = lower[face.at], diagonal = inverse[face.at];
    lower[face.at] = coupling * inverse[face.at - lattice->stride[a]];
    const double pivot = diagonal - lower[face.at] * coupling;
    inverse[face.at] = diagonal > 0 ? 1 / (pivot > least_pivot * diagonal ? pivot : diagonal) : 0;
  }
  return PassLayer(lattice, faces, a, UPPER, true, inverse);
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

// Along the rows a recurrence cannot be vectorised, so several rows take turns to hide its latency.
enum { TURNS = 4 };

GF_KERNEL void SubstituteForward(const GfLattice *lattice, GfRange faces, int a, const double *lower, double *x)
{
  const ptrdiff_t next = lattice->stride[a];
  if (a > 0) {
    GF_SWEEP(face, lattice, faces, x[face.at] -= lower[face.at] * x[face.at - next]);
    return;
  }
  for (int k = 0; k < faces.upper[2]; k++)
    for (int j = 0; j < faces.upper[1]; j += TURNS) {
      const int turns = GfMin(TURNS, faces.upper[1] - j);
      double latest[TURNS] = {0};
      for (int t = 0; t < turns; t++) latest[t] = x[GfSiteAt(lattice, -1, j + t, k).at];
      for (int i = 0; i < faces.upper[0]; i++)
        for (int t = 0; t < TURNS; t++) {
          const ptrdiff_t at = GfSiteAt(lattice, i, j + t, k).at;
          if (t < turns) x[at] = latest[t] = x[at] - lower[at] * latest[t];
        }
    }
}

GF_KERNEL void SubstituteBackward(const GfLattice *lattice, GfRange faces, int a, const double *lower,
                                  const double *inverse, double *x)
{
  const ptrdiff_t next = lattice->stride[a];
  for (int k = faces.upper[2]; k-- > 0 && a > 0;)
    for (int j = faces.upper[1]; j-- > 0;) {
      const GfRange row = {{0, j, k}, {faces.upper[0], j + 1, k + 1}};
      GF_SWEEP(face, lattice, row,
               x[face.at] = inverse[face.at] * x[face.at] - lower[face.at + next] * x[face.at + next]);
    }
  for (int k = 0; k < faces.upper[2] && a == 0; k++)
    for (int j = 0; j < faces.upper[1]; j += TURNS) {
      const int turns = GfMin(TURNS, faces.upper[1] - j);
      double latest[TURNS] = {0};
      for (int t = 0; t < turns; t++) latest[t] = x[GfSiteAt(lattice, faces.upper[0], j + t, k).at];
      for (int i = faces.upper[0]; i-- > 0;)
        for (int t = 0; t < TURNS; t++) {
          const ptrdiff_t at = GfSiteAt(lattice, i, j + t, k).at;
          if (t < turns) x[at] = latest[t] = inverse[at] * x[at] - lower[at + 1] * latest[t];
        }
    }
}

GF_KERNEL void Blend(const GfLattice *lattice, GfRange faces, const double c[3], const double *velocity,
                     const double *step, double *other)
{
  const double c0 = c[0], c1 = c[1], c2 = c[2];
  GF_SWEEP(face, lattice, faces, other[face.at] = c0 * velocity[face.at] + c1 * other[face.at] + c2 * step[face.at]);
}

GfErrorCode GfRelaxLines(GfLines *lines, const double c[3], const GfPlanes *velocity, GfPlanes *other)
{
  const GfLattice *lattice = velocity->lattice;
  for (int b = 0; b < lattice->dimension; b++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(b));
    const int a = lines->axes[b];
    double *x = lines->step.p[b];
    GfCall(PassLayer(lattice, faces, a, LOWER, false, x));
    SubstituteForward(lattice, faces, a, lines->lower.p[b], x);
    GfCall(PassLayer(lattice, faces, a, UPPER, true, x));
    GfCall(PassLayer(lattice, faces, a, UPPER, false, x));
    SubstituteBackward(lattice, faces, a, lines->lower.p[b], lines->inverse.p[b], x);
    GfCall(PassLayer(lattice, faces, a, LOWER, true, x));
    Blend(lattice, faces, c, velocity->p[b], x, other->p[b]);
  }
  return GF_SUCCESS;
}
