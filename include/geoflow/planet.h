/** @file
    Fields and flows on a whole sphere, from GfGridCreateSphere(): harmonics, the geoid, plates and tables.

    **Harmonics** are real and orthonormal on the unit sphere, without the sign of Condon and Shortley. That of degree `l`
    and order `m` goes as `cos(m phi)` for `m >= 0`, and as `sin(-m phi)` below. A *set* of coefficients up to a degree
    `L` has `(L + 1)^2` entries, with that of `l` and `m` at `l (l + 1) + m`. A variable has one set after another, as many
    as it has components. With `grad` on the unit sphere, they are those of:

    | shape | sets |
    |---|---|
    | scalar | `Y` |
    | vector, curl | `Y e_r`; the poloidal `grad Y`; the toroidal `e_r x grad Y` |
    | tensor | `Y` in `r_r`; those two in `(r_theta, r_phi)`; `Y` in both of `theta_theta` and `phi_phi`; `grad grad Y` less its trace; the same turned by 45 degrees about `e_r` |

    Entries whose function vanishes, such as the poloidal one of degree 0, are zero.

    **Places** in tables and poles of rotation are in degrees: longitude east, which is phi, and latitude north. */
#ifndef GEOFLOW_PLANET_H
#define GEOFLOW_PLANET_H

#include "field.h"

/** One harmonic, and its `gradient` along theta and phi on the unit sphere. Local; either output may be NULL. The degree
    may be up to 1500. */
GF_API GfErrorCode GfEvaluateHarmonic(int degree, int order, double theta, double phi, double *value,
                                      double gradient[2]);

/** The sets of a variable up to a degree, on the sphere of one radius; the same on all ranks. All degrees that the grid
    resolves are fitted together, so none leaks into another; one that it does not resolve is refused. Values are linear
    in the radius between their sites, and beyond them. */
GF_API GfErrorCode GfFieldComputeHarmonics(GfField variable, double radius, int degree, double coefficients[]);

/** Sets a variable from its sets at each of `count` rising radii, one radius after another, the same on all ranks. It is
    linear in between. The radii must span the variable's sites, unless there is only one, which then holds throughout. */
GF_API GfErrorCode GfFieldSetHarmonics(GfField variable, int64_t count, const double radii[], int degree,
                                       const double coefficients[]);

/** The dynamic topography and the geoid of a solved `state`, for an operator with Stokes flow. Each output has a set for
    the inner sphere and then one for the outer, and may be NULL. The entries of degree 0 are zero. Those of degree 1
    are about the grid's centre, not the centre of mass, so the geoid has some.

    All of the radial `body_force` counts as the weight of a mass, under a `gravity` g that is one positive number. A
    topography is a mass for each area: its height outwards times the jump of density, that below less that above. The
    geoid is the potential over `4 pi G`, so its height is `4 pi G/g` times as much. `gravitation` has `4 pi G/g` times
    the jump of density at the inner and at the outer sphere, or zeros to leave out self-gravitation. That would change
    the flow under `tala`, and is refused there; `ala` is refused altogether. */
GF_API GfErrorCode GfOperatorComputeGeoid(GfOperator op, GfField state, int degree, const double gravitation[2],
                                          double topography[], double geoid[]);

/** Sets a vector on a sphere or a sector to the motion of `count` rigid plates, for GfOperatorSetBoundaryField(). Each has
    three entries in `poles`: the longitude and the latitude of its pole, and its angular velocity in radians for each unit
    of time, anticlockwise from above the pole. `plate` gives the number of the plate at a point, from 0; it may be NULL
    if there is only one. On a sphere the motion is the one that the grid leaves without strain, which differs from the
    exact one at second order. */
GF_API GfErrorCode GfFieldSetPlateMotion(GfField variable, int64_t count, const double poles[], GfPointFunction plate,
                                         void *user);

/** Sets a scalar on a sphere or a sector from a table that is the same on all ranks. Each of the `rows` has a longitude, a
    latitude, a depth below the outer sphere and a value. `depth_unit` is the length on the grid of a unit of depth.

    The rows may come in any order, and must have each combination of their longitudes, latitudes and depths; the first
    longitude may recur 360 degrees later. The field is linear between them, and between the last latitude and
    its mean on a pole. It keeps the nearest value up to one spacing beyond the table; cells further out are refused. A
    table of one depth holds at all. A gap in longitude over twice as wide as any other is outside the table, so a region
    may straddle 0 or 180 degrees. Depths far beyond the centre are refused. */
GF_API GfErrorCode GfFieldSetGeographicTable(GfField variable, int64_t rows, const double table[], double depth_unit);

/** The same from a text file, as for GfFieldCreateFromTableFile(); commas may also stand between all numbers, as in CSV. */
GF_API GfErrorCode GfFieldSetGeographicTableFile(GfField variable, const char *path, double depth_unit);

#endif
