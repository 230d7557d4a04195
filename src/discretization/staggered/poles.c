// The filter is (1 - c d^2)^-1 around each ring, with d^2 the second difference. It is a polar filter as in Arakawa and
// Lamb (1977, Methods Comput. Phys. 17, 173), of a form that two recurrences apply.
#include "discretization/staggered/poles.h"

static const double NARROWEST = 0.5; // of the equator's cells, that a filtered ring's seem

void GfKeepWaves(const GfLattice *lattice, unsigned waves, double *values, ptrdiff_t step)
{
  const int n = lattice->axes[2].cells;
  const double *cosines = lattice->circle, *sines = cosines + n;
  double mean = 0, amplitudes[3][2] = {0};
  for (int k = 0; k < n; k++) mean += values[k * step];
  for (int m = 1; m < 3; m++)
    for (int k = 0, phase = 0; k < n && waves & GF_WAVE(m); k++, phase += phase + m < n ? m : m - n) {
      amplitudes[m][0] += 2 * cosines[phase] * values[k * step];
      amplitudes[m][1] += 2 * sines[phase] * values[k * step];
    }
  for (int k = 0; k < n; k++) values[k * step] = waves & GF_WAVE(0) ? mean / n : 0;
  for (int m = 1; m < 3; m++)
    for (int k = 0, phase = 0; k < n && waves & GF_WAVE(m); k++, phase += phase + m < n ? m : m - n)
      values[k * step] += (amplitudes[m][0] * cosines[phase] + amplitudes[m][1] * sines[phase]) / n;
}

GfRange GfPoleRings(const GfLattice *lattice, int location, int side, int depth)
{
  if (!GfHasPoles(lattice) || !lattice->axes[1].wall[side]) return (GfRange){0};
  const GfRange grown = GfGrown(lattice, location, depth), layer = GfWall(lattice, location, 2 + side);
  return (GfRange){{grown.lower[0], layer.lower[1], 0}, {grown.upper[0], layer.upper[1], 1}};
}

void GfTiePoles(GfPlanes *vector)
{
  const GfLattice *lattice = vector->lattice;
  for (int side = 0; side < 2; side++) {
    const GfRange rings = GfPoleRings(lattice, GF_FACE(1), side, 0);
    GF_FOR_SITES (ring, lattice, rings) GfKeepWaves(lattice, GF_WAVE(1), vector->p[1] + ring.at, lattice->stride[2]);
  }
}

void GfSetPoleWaves(const GfLattice *lattice, int location, unsigned waves, int depth, double *plane)
{
  const int n = lattice->axes[2].cells;
  const ptrdiff_t step = lattice->stride[2];
  for (int side = 0; side < 2; side++) {
    const GfRange rings = GfPoleRings(lattice, location, side, depth);
    GF_FOR_SITES (ring, lattice, rings) {
      double *pole = plane + ring.at;
      const double *nearest = pole - GfOutwardSign(side) * lattice->stride[1];
      for (int k = 0; k < n; k++) pole[k * step] = nearest[k * step];
      GfKeepWaves(lattice, waves, pole, step);
      for (int d = 0; d < depth; d++) {
        pole[(-1 - d) * step] = pole[(n - 1 - d) * step];
        pole[(n + d) * step] = pole[d * step];
      }
    }
  }
}

static unsigned WavesOf(GfShape shape, int component)
{
  static const unsigned vector[] = {GF_WAVE(0), GF_WAVE(1), GF_WAVE(1)};
  static const unsigned tensor[] = {
      GF_WAVE(0), GF_WAVE(0) | GF_WAVE(2), GF_WAVE(0) | GF_WAVE(2), GF_WAVE(1), GF_WAVE(1), GF_WAVE(2)};
  return (shape == GF_TENSOR ? tensor : vector)[component];
}

void GfSetPoles(GfShape shape, int depth, GfPlanes *planes)
{
  for (int c = 0; c < planes->layout.count && GfHasPoles(planes->lattice); c++)
    GfSetPoleWaves(planes->lattice, planes->layout.locations[c], WavesOf(shape, c), depth, planes->p[c]);
}

double GfPolarWidening(const GfLattice *lattice, GfShape shape, int j)
{
  if (!GfHasPoles(lattice)) return 1;
  // The waves that are kept must be stable too. A tensor's turn with the unit vectors, which doubles their frequency.
  const double highest = shape == GF_TENSOR ? 4 : 1, spacing = 2 * GF_PI / lattice->axes[2].cells;
  return fmax(1, fmin(NARROWEST / lattice->axes[1].metric.stretch[0][j], 1 / (highest * spacing)));
}

void GfSlowPoles(GfShape shape, GfPlanes *velocity, GfPlanes *conductance)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange faces = GfHasPoles(lattice) ? GfGrown(lattice, GF_FACE(2), 1) : (GfRange){0};
  GF_FOR_ROWS (row, lattice, faces) {
    const double slowing = 1 / GfPolarWidening(lattice, shape, row.i[1]);
    for (ptrdiff_t at = row.at; at < row.at + faces.upper[0] - faces.lower[0] && slowing < 1; at++) {
      velocity->p[2][at] *= slowing;
      if (conductance) conductance->p[2][at] *= slowing * slowing;
    }
  }
}

// x_k += decay x_(k-1), all round a ring, forwards or backwards.
static void Recur(int n, double decay, int direction, double *x)
{
  double carried = 0;
  double *first = direction > 0 ? x : x + n - 1;
  for (ptrdiff_t k = 0; k < n; k++) carried = first[k * direction] + decay * carried;
  carried /= 1 - pow(decay, n);
  for (ptrdiff_t k = 0; k < n; k++) first[k * direction] = carried = first[k * direction] + decay * carried;
}

// `work` has room for two rings.
static void FilterRing(const GfLattice *lattice, double widening, unsigned kept, double *values, double *work)
{
  const int n = lattice->axes[2].cells;
  const ptrdiff_t step = lattice->stride[2];
  const double decay = (widening - 1) / (widening + 1), gain = (1 - decay) * (1 - decay);
  double *slow = work, *fast = work + n;
  for (int k = 0; k < n; k++) slow[k] = fast[k] = values[k * step];
  GfKeepWaves(lattice, kept, slow, 1);
  for (int k = 0; k < n; k++) fast[k] -= slow[k];
  Recur(n, decay, 1, fast);
  Recur(n, decay, -1, fast);
  for (int k = 0; k < n; k++) values[k * step] = slow[k] + gain * fast[k];
}

GfErrorCode GfFilterPoles(GfShape shape, GfPlanes *rate)
{
  const GfLattice *lattice = rate->lattice;
  const unsigned kept = GF_WAVE(0) | GF_WAVE(1) | (shape == GF_TENSOR ? GF_WAVE(2) : 0);
  if (!GfHasPoles(lattice)) return GF_SUCCESS;
  GF_NUMBERS(work, 2 * lattice->axes[2].cells);
  for (int c = 0; c < rate->layout.count; c++) {
    const int location = rate->layout.locations[c];
    GfRange rings = GfOwned(lattice, location);
    rings.upper[2] = GfMin(rings.upper[2], 1);
    GF_FOR_SITES (ring, lattice, rings) {
      const double sine = lattice->axes[1].metric.stretch[GF_IS_NODAL(location, 1)][ring.i[1]];
      if (sine > 0 && sine < NARROWEST) FilterRing(lattice, NARROWEST / sine, kept, rate->p[c] + ring.at, work);
    }
  }
  return GF_SUCCESS;
}
