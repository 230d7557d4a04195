/** @file
    An elastic body on Lagrange elements in 2D or 3D: ``density (u'' + damping u') - div sigma = force + density
    gravity``. Variable: `displacement`, of second order in time. Positions and loads are those of the body before it
    moves.

    | coefficient | default | |
    |---|---|---|
    | `young`, `poisson`, `density`, `damping` | 1, 0.3, 1, 0 | |
    | `force`, `gravity` | 0 | vectors; the first is for a unit of volume |
    | `stiffness_xx` ... `stiffness_yz` | 0 | tensors: the rows of an anisotropic stiffness |
    | `law` | `hooke` | or `st_venant_kirchhoff`, for large deflections |
    | `plane` | `strain` | or `stress`, in 2D |
    | `mass` | `consistent` | or `lumped` |
    | `linear_solver` | `automatic` | or `direct`, or `multigrid` |

    All but the choices may differ by region, and vary with position, time and the state.

    The stiffness is Voigt's matrix in the order xx, yy, zz, xy, xz, yz, which gives the stress from the strain with its
    shears doubled; in 2D it has the first four rows and columns. It must be symmetric and positive definite, and takes
    the place of `young` and `poisson` wherever it is not zero.

    Boundary quantities: the vectors `displacement`, `traction` (0 is the default) and `nodal_force`, which is added to
    each node as it is; `pressure`; and `symmetry`, which lets the body slide along the boundary. Where boundaries
    overlap, the one set last holds.

    Diagnostics: `kinetic_energy`, `strain_energy`, `total_energy`; on a boundary, `force_x`, `force_y` and `force_z`
    that the body exerts on its support. Derived fields: `nodal_force`, those forces at each node, and `stress`,
    Cauchy's, averaged to the nodes. */
#ifndef GEOFLOW_ELASTICITY_H
#define GEOFLOW_ELASTICITY_H
#include "operator.h"

/** The elasticity operator on a Lagrange discretization. */
GF_API GfErrorCode GfOperatorCreateElasticity(GfDiscretization lagrange, GfOperator *op);

/** The motion of a mesh, to be joined before Navier-Stokes flow: an elastic body whose cells are the stiffer the nearer
    they are to a boundary that moves. Its variable is `mesh_displacement`. Boundaries stay where they are unless they
    have the quantity `mesh_displacement`, or slide as a line of `symmetry`. The stiffness falls as the distance to the
    power `mesh_stiffening` (2). It has the choice `linear_solver` too. */
GF_API GfErrorCode GfOperatorCreateMeshMotion(GfDiscretization lagrange, GfOperator *op);

/** The spectrum of `count` samples, `step` apart, through a Hann window and without their mean. `amplitudes` receives
    `count / 2 + 1` values, for the frequencies `k / (count step)`. Any count from 4 on costs `count log count`.
    Local. */
GF_API GfErrorCode GfComputeSpectrum(int64_t count, const double samples[], double amplitudes[]);

/** The peaks of that spectrum above `threshold` times the highest, by rising frequency and finer than its spacing. At
    most `capacity` are given. `amplitudes` may be NULL. Local. */
GF_API GfErrorCode GfFindSpectrumPeaks(int64_t count, const double samples[], double step, double threshold,
                                       int64_t capacity, double frequencies[], double amplitudes[], int64_t *found);
#endif
