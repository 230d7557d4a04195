/** @file
    Heat on a staggered grid or on finite elements:
    `heat_capacity (dT/dt + div(v T)) = div(conductivity grad T) + heating`.

    Variable: `temperature`. On a staggered grid, advection is the explicit part. If `velocity` is the variable of a
    part whose diagnostic `compressibility` is 0, what its solve leaves of `div v` does not act on a datum of
    temperature.

    | coefficient | default | |
    |---|---|---|
    | `conductivity` | 1 | may vary, also with the state |
    | `heating` | 0 | input; power for a unit of volume |
    | `velocity` | 0 | input, a vector |
    | `heat_capacity` | 1 | for a unit of volume |

    On a staggered grid all but the velocity may differ by material, position and state. A flow through a heat capacity
    that varies closes the budget only as well as it carries that capacity.

    If `velocity` is that of a Stokes operator whose `approximation` is not `boussinesq`, the capacity and the flux are
    multiplied by its reference density `rho`. With its coefficients, the `heat_capacity` `c` and the absolute
    temperature `Ta = T + temperature_offset`, its own temperature then also gets

        s tau:D - c rho Di v_up Ta + s rho Ta phaseN_slope phaseN_weight (dX/dt + v.grad X),   s = c Di/rayleigh.

    `s` is 1 in physical units, and is taken for 1 where `rayleigh` is 0. The diagnostics `shear_heating` and
    `adiabatic_heating` are the integrals of the first two terms, and `heat_supply` includes all three.

    The choice `differences` is `automatic`, `second_order` or `fourth_order`. The last needs an evenly spaced box with
    whole walls, a constant conductivity and capacity, and Boussinesq's approximation; `automatic` takes it where it has
    those and a flow. The diagnostic `difference_order` tells which is in use, 2 or 4. Walls and the flow stay of second
    order, but isoviscous convection errs some twenty times less.

    Boundary quantities: `temperature`, or `heat_flux` into the domain, which at 0 is the default. With
    fluxes alone there is no unique steady state, and GfSolverSolve() refuses, unless a joined part ties the heating to
    the temperature. Stepping in time needs no fixed temperature.

    Diagnostics: `mean_temperature`, `heat_content`, and `heat_supply` (inflow plus heating), which integrators total as
    `heat_supplied`: the budget closes when that equals the change of `heat_content`, which counts the void above a free
    surface too. On a boundary: `mean_temperature`,
    `heat_flow` (conducted into the domain) and, on `bottom` and `top`, `nusselt`: the upward heat flow over that of
    conduction between the two walls' mean temperatures at the mean conductivity. Derived field on a staggered grid:
    `heat_flux`, the vector of the scheme's own conduction through the faces.

    On Lagrange elements all terms are implicit, and advection is `v . grad T`, so with a flow the budget closes only to
    the error of the mesh. All four coefficients may differ by region and vary with the state. In place of `differences`
    there are `streamline_diffusion` (0.5), `mesh_displacement` and `mesh_velocity` as in navier_stokes.h, and
    `linear_solver` as in elasticity.h. `nusselt` needs a flat layer. For couplers there is `nodal_heat`: as a boundary
    quantity it enters at each node as it is, and as a derived field it is what leaves at the nodes of fixed
    temperature. */
#ifndef GEOFLOW_HEAT_H
#define GEOFLOW_HEAT_H

#include "operator.h"

/** The heat operator on a staggered or a Lagrange discretization. */
GF_API GfErrorCode GfOperatorCreateHeat(GfDiscretization discretization, GfOperator *op);

#endif
