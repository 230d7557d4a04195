/** @file
    Incompressible flow on Taylor-Hood elements in 2D or 3D, on a mesh that may move with the velocity `w`:

        density (dv/dt + (v - w).grad v) - div(2 viscosity D) + grad p = force + rayleigh temperature e_up,   div v = 0.

    Up is the last axis. Variables: `velocity`, and `pressure` on elements of degree 1, which may jump across a boundary
    that lies inside the mesh. Functions see the moved positions; fields are probed, and states are stored, at the
    positions before the motion.

    | coefficient | default | |
    |---|---|---|
    | `density` | 1 | of the inertia; weight is a `force` |
    | `viscosity` | 1 | input; the dynamic one |
    | `force` | 0 | input, a vector; for a unit of volume |
    | `rayleigh`, `temperature` | 0, 0 | the second is an input; the first is rho g alpha in physical units |
    | `streamline_diffusion` | 0.2 | `delta` in `delta h/(2 b) min(Re/6, 1)`, on the full residual |
    | `grad_div` | 0.02 | `tau` in `tau h b`, which fades in between `Re` = 1 and 2 |
    | `mesh_displacement` | 0 | input, a vector; a function of it sees the positions before the motion |
    | `mesh_velocity` | 0 | needed only if the displacement is a field that is not a variable of the state |
    | `linear_solver` | `automatic` | or `direct`, or the `block` preconditioner |

    Here `b` is the size of `v - w`, `h` the cell's length along it, and `Re = h b/(2 nu)`. `density`, `viscosity`,
    `force` and `rayleigh` may differ by region, and vary with position, time and the state.

    Boundary quantities: `wall`, which moves with the mesh and is the default; the vectors `velocity` and `traction`;
    `symmetry`, a wall that the fluid slides along; `pressure`, whose value is `p0` in `viscosity dv/dn = (p - p0) n`;
    and `outlet`, which is the same but damps any inflow, and so cannot drive one. Where boundaries overlap, the one set
    last holds. Where they meet, no flow passes a wall. In each closed piece of fluid the pressure has zero mean, and
    the given velocities must balance.

    Diagnostics: `vrms`, and `flow_energy`, the kinetic one. On a boundary: `force_x`, `force_y` and `force_z` that the
    fluid exerts on a wall, from the discrete residual, and the outward `flow_rate`. Derived fields: `nodal_force`,
    those forces on each node; `vorticity`; and `stress`, which includes the pressure. */
#ifndef GEOFLOW_NAVIER_STOKES_H
#define GEOFLOW_NAVIER_STOKES_H
#include "operator.h"

/** The Navier-Stokes operator on a Lagrange discretization of degree 2. */
GF_API GfErrorCode GfOperatorCreateNavierStokes(GfDiscretization lagrange, GfOperator *op);
#endif
