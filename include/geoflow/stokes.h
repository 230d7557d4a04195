/** @file
    Stokes flow on a staggered box, shell or sector:

        -grad p + div(2 eta D + tau) + f = 0,   div v + p/K = 0,
        f = force + (rayleigh temperature - gravity density) e_up.

    Variables: `velocity`, `pressure`.

    | coefficient | default | |
    |---|---|---|
    | `viscosity` | 1 | may vary, also with the state; the law below multiplies it |
    | `density`, `temperature` | 0 | inputs |
    | `force` | 0 | input, a vector |
    | `gravity` | 1 | |
    | `rayleigh` | 0 | the buoyancy of a unit of temperature: rho g alpha in physical units |
    | `bulk_modulus` | infinite | K, the optional penalty |

    With `d` the depth below the top, `e = sqrt(D:D/2)`, and every factor 1 by default, the viscosity is

        eta = viscosity exp(-temperature_exponent T + depth_exponent d)
              exp((activation_temperature + activation_pressure p)/(T + temperature_offset)
                  - activation_temperature/(reference_temperature + temperature_offset))
              (e/reference_strain_rate)^(1/stress_exponent - 1).

    A finite `yield_stress` then adds to `1/eta` the inverse of `plastic_viscosity + (yield_stress + friction p)/(2 e)`,
    and the result is kept between `least_viscosity` and `greatest_viscosity`. The choice `viscosity_mean`
    (`harmonic`, `geometric` or `arithmetic`) takes it from cells to edges. The first is right for shear along a jump,
    the second is more accurate if it is smooth, and the third keeps a thin stiff layer connected.

    Density and temperature are interpolated linearly to the faces; by cubics if they are variables of a part whose
    diagnostic `difference_order` is 4, and the layers are evenly spaced.

    The choice `linear_solver` (option `-gf_stokes_linear_solver`) is `automatic`, or one of the methods that it climbs
    through while they are too slow: `separable`, for a viscosity that varies with depth alone, `multigrid`, `robust` and
    `direct`. Later solves start with the method that worked, until the contrast has fallen tenfold.
    `-gf_stokes_pc_type lu` means `direct`. Descriptions of the operator and of its solvers name the method in use.

    Boundary quantities: the vectors `velocity` and `traction`; or separately `normal_velocity` or `normal_traction`
    (along the outward normal) and `tangential_velocity` or `tangential_traction` (vectors whose normal component is
    ignored). `free_slip` gives the normal velocity and no tangential traction; with the value 0 it is the default.
    In a closed domain the pressure has zero mean, unless a net inflow compresses a fluid of finite `bulk_modulus`.
    Rigid motions that the boundaries leave free are removed, along with any net force or torque on them.

    Diagnostics: `vrms`, `dissipation` (the work of the stress), `buoyancy_work` (the work of `f`), `compressibility`
    (1/K), and on a boundary `normal_force`. Derived fields: `viscosity`, `strain_rate` (e), and `normal_stress`, a
    vector whose components are the total normal stress on their faces; on walls it comes from the balance of the half
    cell, and gives the dynamic topography. */
#ifndef GEOFLOW_STOKES_H
#define GEOFLOW_STOKES_H

#include "operator.h"

/** The Stokes operator on a staggered discretization of 2 or 3 dimensions. */
GF_API GfErrorCode GfOperatorCreateStokes(GfDiscretization staggered, GfOperator *op);

#endif
