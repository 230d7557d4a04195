/** @file
    A free surface within a box: a height `h` over each column of cells, which moves by

        dh/dt = v_z - v . grad h + div(surface_diffusivity grad h).

    Join it to Stokes flow. The surface then bears no traction, and cuts through the cells, which count by their share
    below it. The box must leave it room to rise; a surface that reaches the top or the bottom is an error of class
    #GF_ERROR_MODEL. Above it is a void, whose values mean nothing, and the Stokes operator's `top` takes no condition.
    Heat has the temperature of its `top` at the surface. Steps of any length are stable; see `stabilization` in
    stokes.h.

    | coefficient | default | |
    |---|---|---|
    | `surface_diffusivity` | 0 | may vary with position and time |
    | `air_viscosity` | 0 | above 0, weightless sticky air takes the place of the void, and the `top` is a wall again |
    | `velocity` | 0 | input, a vector |
    | `courant` | 0.5 | as in markers.h |

    Diagnostics: `mean_height`, `least_height`, `greatest_height`, and `surface_vrms`, the root mean square speed of the
    rock there. Derived fields: `rock`, each cell's share below the surface; and `surface_height` and
    `surface_velocity`, which are the same all the way down a column. */
#ifndef GEOFLOW_SURFACE_H
#define GEOFLOW_SURFACE_H

#include "operator.h"

/** The surface operator on a staggered box that is not periodic upwards. The surface is part of its states without
    being a variable, as markers are, and a new state needs GfFieldSetSurface(). */
GF_API GfErrorCode GfOperatorCreateSurface(GfDiscretization staggered, GfOperator *op);

/** Sets a state's surface to a function, which is called at points on the top of the box and gives the last coordinate
    of the surface below them. On failure the surface stays as it was. */
GF_API GfErrorCode GfFieldSetSurface(GfField state, GfPointFunction height, void *user);

#endif
