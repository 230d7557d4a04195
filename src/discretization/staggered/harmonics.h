// Spherical harmonics on the lattice of a whole sphere; planet.h has the conventions.
#ifndef GF_STAGGERED_HARMONICS_H
#define GF_STAGGERED_HARMONICS_H

#include "discretization/staggered/staggered.h"

enum { GF_HIGHEST_DEGREE = 1500 }; // beyond it the start of a recurrence underflows where its end does not

// For the harmonic that goes as cos(m phi), the first of a pair of components is `even` times that, and the second is
// minus `odd` times the sine. A scalar has only the first. Both have an entry for each degree.
void GfTabulateHarmonics(int degree, int order, int spin, double theta, double even[], double odd[]);

// One component of spin 0 or a pair, which have as many sets from `set` on.
typedef struct {
  int spin, set, components[2];
} GfSpinGroup;

// Returns their number. A tensor's components 1 and 2 stand for the half sum and the half difference of its own.
int GfListSpinGroups(GfShape shape, const GfSpinGroup **groups);
// Replaces those two components by `factor` times their sum and their difference.
void GfMixNormals(const GfLattice *lattice, double factor, GfPlanes *tensor);
// The interval of `count` rising positions that is nearest to x, and the weight of its upper end.
int GfFindInterval(int64_t count, const double positions[], double x, double *weight);
// cos(m phi) and sin(m phi) at the sites of a ring: [m][2][k].
GfErrorCode GfTabulateWaves(const GfLattice *lattice, int location, int degree, double **waves);

static inline size_t GfSetSize(int degree)
{
  return (size_t)(degree + 1) * (degree + 1);
}

static inline size_t GfEntryOf(int l, int m)
{
  return (size_t)l * (l + 1) + m;
}

static inline int GfCountAlong(const GfAxis *axis, bool is_nodal)
{
  return axis->cells + is_nodal;
}

static inline double GfPositionAlong(const GfAxis *axis, bool is_nodal, int i)
{
  return is_nodal ? axis->nodes[i] : (axis->nodes[i] + axis->nodes[i + 1]) / 2;
}

// A scalar variable or component 0 of another, at `count` radii: one set after another.
GfErrorCode GfAnalyzeFirstComponent(GfField variable, int count, const double radii[], int degree,
                                    double coefficients[]);
GfErrorCode GfCheckHarmonics(GfField variable, int degree, const char *function);

#endif
