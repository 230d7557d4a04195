/** @file
    Incompressible flow on Taylor-Hood elements, on a mesh that may move with the velocity `w`:

        density (dv/dt + (v - w).grad v) - div(2 viscosity D) + grad p = force,   div v = 0.

    Variables: `velocity`, and `pressure` on elements of degree 1. Functions see the moved positions; fields are probed,
    and states are stored, at the positions before the motion.

    | coefficient | default | |
    |---|---|---|
    | `density`, `viscosity` | 1, 1 | the viscosity is the dynamic one |
    | `force` | 0 | a vector, for a unit of volume; may vary |
    | `streamline_diffusion` | 0.2 | `delta` in `delta h/(2 b) min(Re/6, 1)`, on the full residual |
    | `grad_div` | 0.02 | `tau` in `tau h b`, which fades in between `Re` = 1 and 2 |
    | `mesh_displacement` | 0 | input, a vector; a function of it sees the positions before the motion |
    | `mesh_velocity` | 0 | needed only if the displacement is a field that is not a variable of the state |
    | `linear_solver` | `automatic` | `direct`, or the `block` preconditioner, the choice beyond a million unknowns |

    Here `b` is the size of `v - w`, `h` the cell's length along it, and `Re = h b/(2 nu)`.

    Boundary quantities: `wall`, which moves with the mesh and is the default; the vectors `velocity` and `traction`;
    `symmetry`; and `outlet`, whose value is the pressure `p0` in `viscosity dv/dn = (p - p0) n`, made safe against
    backflow. Where boundaries overlap, the one set last holds. In a closed domain the pressure has zero mean.

    Diagnostics on a boundary: `force_x` and `force_y` that the fluid exerts on a wall, from the discrete residual, and
    the outward `flow_rate`. Derived field: `nodal_force`, those forces on each node. */
#ifndef GEOFLOW_NAVIER_STOKES_H
#define GEOFLOW_NAVIER_STOKES_H
#include "operator.h"

/** The Navier-Stokes operator on a Lagrange discretization of degree 2. */
GF_API GfErrorCode GfOperatorCreateNavierStokes(GfDiscretization lagrange, GfOperator *op);
#endif
