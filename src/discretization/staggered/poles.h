// What a lattice of the whole sphere needs at its poles. A ring is the sites of one radius and one colatitude, which are
// always on one rank. All of this does nothing on other lattices.
//
// A smooth field has only a few waves in phi left at a pole: the constant for a scalar, the first for the components of a
// vector along the sphere, and for those of a tensor the constant and the second.
#ifndef GF_STAGGERED_POLES_H
#define GF_STAGGERED_POLES_H

#include "discretization/staggered/lattice.h"

#define GF_WAVE(m) (1U << (m))

// The first site of each ring on a pole, 0 or 1, and `depth` layers into the halo; none if this rank does not reach it.
GfRange GfPoleRings(const GfLattice *lattice, int location, int side, int depth);
// Replaces the values around a ring by their part in a bit mask of the waves 0, 1 and 2.
void GfKeepWaves(const GfLattice *lattice, unsigned waves, double *values, ptrdiff_t step);
// Gives the theta component of a vector on the poles the values of one vector: the nearest to those that it has.
void GfTiePoles(GfPlanes *vector);
// Sets the sites on the poles, ghosts or nodes, from the nearest ring. The planes have a halo, of which `depth` layers are
// set too. The first takes one plane, and the second a scalar, a vector or a tensor.
void GfSetPoleWaves(const GfLattice *lattice, int location, unsigned waves, int depth, double *plane);
void GfSetPoles(GfShape shape, int depth, GfPlanes *planes);

// The cells of a ring narrow towards a pole, and would shorten an explicit step without bound. The filter slows the short
// waves of a rate, so that none is faster than on cells of half the equator's width. It keeps each ring's sum, and the
// waves that a pole has.
GfErrorCode GfFilterPoles(GfShape shape, GfPlanes *rate);
// How much wider a ring's cells so seem, for a local index in theta.
double GfPolarWidening(const GfLattice *lattice, GfShape shape, int j);
// Changes a velocity, and conductances unless they are NULL, so that GfAdvectionStep() is that of the filtered rate.
void GfSlowPoles(GfShape shape, GfPlanes *velocity, GfPlanes *conductance);

#endif
