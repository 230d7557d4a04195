/** @file
    Heat on a staggered grid: `heat_capacity (dT/dt + div(v T)) = div(conductivity grad T) + heating`.

    Variable: `temperature`. Advection is the explicit part. If `velocity` is the variable of a part whose diagnostic
    `compressibility` is 0, what its solve leaves of `div v` does not act on a datum of temperature.

    | coefficient | default | |
    |---|---|---|
    | `conductivity` | 1 | may vary, also with the state |
    | `heating` | 0 | input; power for a unit of volume |
    | `velocity` | 0 | input, a vector |
    | `heat_capacity` | 1 | for a unit of volume |

    The choice `differences` is `automatic`, `second_order` or `fourth_order`. The last needs an evenly spaced box and a
    constant conductivity; `automatic` takes it where it has those and a flow. The diagnostic `difference_order` tells
    which is in use, 2 or 4. Walls and the flow stay of second order, but isoviscous convection errs some
    twenty times less.

    Boundary quantities: `temperature`, or `heat_flux` into the domain, which at 0 is the default. With
    fluxes alone there is no unique steady state, and GfSolverSolve() refuses, unless a joined part ties the heating to
    the temperature. Stepping in time needs no fixed temperature.

    Diagnostics: `mean_temperature`, `heat_content`, and `heat_supply` (inflow plus heating), which integrators total as
    `heat_supplied`: the budget closes when that equals the change of `heat_content`. On a boundary: `mean_temperature`,
    `heat_flow` (conducted into the domain) and, on `bottom` and `top`, `nusselt`: the upward heat flow over that of
    conduction between the two walls' mean temperatures at the mean conductivity. */
#ifndef GEOFLOW_HEAT_H
#define GEOFLOW_HEAT_H

#include "operator.h"

/** The heat operator on a staggered discretization. */
GF_API GfErrorCode GfOperatorCreateHeat(GfDiscretization staggered, GfOperator *op);

#endif
