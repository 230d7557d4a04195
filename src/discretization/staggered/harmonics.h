// Spherical harmonics on the lattice of a whole sphere; planet.h has the conventions.
#ifndef GF_STAGGERED_HARMONICS_H
#define GF_STAGGERED_HARMONICS_H

#include "discretization/field.h"

// A scalar variable or component 0 of another, at `count` radii: one set after another.
GfErrorCode GfAnalyzeFirstComponent(GfField variable, int count, const double radii[], int degree,
                                    double coefficients[]);
GfErrorCode GfCheckHarmonics(GfField variable, int degree, const char *function);

#endif
