// The modes of a whole sphere: the lattice's own spherical harmonics, for the separable method.
//
// A velocity along the sphere is the gradient of a potential in the cells plus the curl of a stream function on the
// corners. Each of those is a sum of eigenvectors of its Laplacian, which are waves in phi times functions of theta. The
// ranks share out the waves, and each has all radii and colatitudes of its own.
#ifndef GF_MODEL_STOKES_SPHERE_MODES_H
#define GF_MODEL_STOKES_SPHERE_MODES_H

#include "discretization/staggered/lattice.h"

// The amplitudes of one of the four scalars: those of all modes for each radius, `step` apart.
enum { GF_RISE, GF_POTENTIAL, GF_PRESSURE, GF_STREAM, GF_SPHERE_SCALARS };
typedef struct {
  double *values;
  int step;
} GfAmplitudes;

typedef struct {
  int start[2], count[2]; // in r and theta, with the nodes on upper walls
  int first_wave, wave_count;
} GfSphereBlock;

typedef struct {
  GfLattice *lattice;
  int count; // of this rank's modes
  // For potentials and for stream functions. The second is the wavenumber's square less 2, and exactly 0 for rigid motions.
  double *wavenumbers[2], *distortions[2];

  GfSphereBlock *blocks; // of all ranks
  double *waves;         // one after another, orthonormal
  double *shapes[2];     // for each order that this rank needs, its modes one after another
  double *by_sites, *by_waves;
  int *traffic;
} GfSphereModes;

// `whole` is the lattice on one rank.
GfErrorCode GfSphereModesCreate(GfLattice *lattice, const GfLattice *whole, GfSphereModes *modes);
void GfSphereModesClear(GfSphereModes *modes);
// From loads on the owned sites. The faces on the poles are left out of both.
GfErrorCode GfSphereAnalyze(const GfSphereModes *modes, GfPlanes *force, const GfPlanes *outflow,
                            const GfAmplitudes amplitudes[GF_SPHERE_SCALARS]);
// It uses up the amplitudes.
GfErrorCode GfSphereSynthesize(const GfSphereModes *modes, const GfAmplitudes amplitudes[GF_SPHERE_SCALARS],
                               GfPlanes *velocity, GfPlanes *pressure);

#endif
