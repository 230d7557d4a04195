// A field from its spherical harmonics: for each colatitude a sum over the degrees, and then for each ring one over the orders.
#include "discretization/staggered/harmonics.h"
#include <geoflow/planet.h>

typedef struct {
  int64_t count; // of the radii
  const double *radii, *coefficients;
  int degree;
  size_t step;
} Synthesis;

// The amplitudes of a member's waves at one colatitude: [radius][m][cosine, sine].
static void SumDegrees(const Synthesis *self, GfSpinGroup group, int member, double theta, double *work, double *sums)
{
  const size_t size = GfSetSize(self->degree);
  double *even = work, *odd = work + self->degree + 1;
  for (int m = 0; m <= self->degree; m++) {
    GfTabulateHarmonics(self->degree, m, group.spin, theta, even, odd);
    for (size_t n = 0; n < (size_t)self->count; n++) {
      const double *own = self->coefficients + n * self->step + (group.set + member) * size;
      const double *other = group.spin ? own + (member ? -size : size) : own, sign = member ? 1 : -1;
      double *sum = sums + 2 * (n * (self->degree + 1) + m);
      sum[0] = sum[1] = 0;
      for (int l = GfMax(m, group.spin); l <= self->degree; l++) {
        sum[0] += even[l] * own[GfEntryOf(l, m)] + sign * odd[l] * other[GfEntryOf(l, -m)];
        sum[1] += even[l] * own[GfEntryOf(l, -m)] - sign * odd[l] * other[GfEntryOf(l, m)];
      }
    }
  }
}

static GfErrorCode SynthesizeMember(const Synthesis *self, GfSpinGroup group, int member, GfPlanes *planes)
{
  const GfLattice *lattice = planes->lattice;
  const int component = group.components[member], location = planes->layout.locations[component];
  const size_t width = 2 * (size_t)(self->degree + 1), around = lattice->axes[2].cells;
  const GfRange owned = GfOwned(lattice, location);
  GF_FREED double *waves = NULL;
  GF_NUMBERS(work, width);
  GF_NUMBERS(sums, (self->count + 1) * width);
  GfCall(GfTabulateWaves(lattice, location, self->degree, &waves));
  for (int j = 0; j < owned.upper[1]; j++) {
    SumDegrees(self, group, member, lattice->axes[1].metric.position[GF_IS_NODAL(location, 1)][j], work, sums);
    for (int i = 0; i < owned.upper[0]; i++) {
      double upper, *ring = planes->p[component] + GfSiteAt(lattice, i, j, 0).at;
      const double radius = lattice->axes[0].metric.position[location & 1][i];
      const double *lower = sums + width * GfFindInterval(self->count, self->radii, radius, &upper);
      for (size_t w = 0; w < width; w++) {
        const double amplitude = lower[w] + upper * (lower[width + w] - lower[w]);
        for (size_t k = 0; k < around && amplitude != 0; k++)
          ring[k * lattice->stride[2]] += amplitude * waves[w * around + k];
      }
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckSynthesis(const GfLattice *lattice, GfLayout layout, const Synthesis *self)
{
  const GfAxis *r = &lattice->axes[0];
  bool is_nodal = false;
  for (int c = 0; c < layout.count; c++) is_nodal |= layout.locations[c] & 1;
  const double lowest = GfPositionAlong(r, is_nodal, 0),
               highest = GfPositionAlong(r, is_nodal, GfCountAlong(r, is_nodal) - 1);
  const double *radii = self->radii, slack = GfCoordinateRoundOff(highest);
  for (int64_t n = 1; n < self->count; n++)
    GfCheckArgument(radii[n] > radii[n - 1] && isfinite(radii[n] - radii[n - 1]),
                    "radii[%lld] is %g after %g; the radii must rise", (long long)n, radii[n], radii[n - 1]);
  GfCheckArgument(self->count == 1 || (radii[0] <= lowest + slack && radii[self->count - 1] >= highest - slack),
                  "the radii run from %g to %g; they must span the sites, from %g to %g", radii[0],
                  radii[self->count - 1], lowest, highest);
  for (size_t n = 0; n < self->count * self->step; n++)
    GfCheckArgument(isfinite(self->coefficients[n]), "coefficients[%zu] is %g; it must be finite", n,
                    self->coefficients[n]);
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetHarmonics(GfField variable, int64_t count, const double radii[], int degree,
                                const double coefficients[])
{
  GF_ENTRY;
  GF_PLANES planes = {0};
  GfCheckVariable(variable);
  GfCheckArgument(count > 0 && radii && coefficients,
                  "GfFieldSetHarmonics: count is %lld; pass radii, and sets for each", (long long)count);
  GfCall(GfCheckHarmonics(variable, degree, __func__));
  GfLattice *lattice = GfLatticeOf(variable->space->discretization);
  const Synthesis self = {count, radii, coefficients, degree, variable->space->components * GfSetSize(degree)};
  const GfSpinGroup *groups;
  GfCall(GfPlanesCreateFor(lattice, variable->space->shape, &planes));
  GfCall(CheckSynthesis(lattice, planes.layout, &self));
  for (int g = GfListSpinGroups(variable->space->shape, &groups); g-- > 0;)
    for (int member = 0; member <= (groups[g].spin > 0); member++)
      GfCall(SynthesizeMember(&self, groups[g], member, &planes));
  if (variable->space->shape == GF_TENSOR) GfMixNormals(lattice, 1, &planes);
  GfPlanesScatter(&planes, NULL, GfFieldWrite(variable));
  return GF_SUCCESS;
}
