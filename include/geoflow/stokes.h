/** @file
    Stokes flow on a staggered box, annulus, shell, sphere or sector:

        -grad p + div(2 eta D + tau) + f = 0,   div v + p/K = 0,
        f = force + (rayleigh temperature - gravity density) e_up.

    Variables: `velocity`, `pressure`.

    | coefficient | default | |
    |---|---|---|
    | `viscosity` | 1 | input; the law below multiplies it |
    | `density`, `temperature` | 0 | inputs |
    | `force` | 0 | input, a vector |
    | `gravity` | 1 | |
    | `rayleigh` | 0 | the buoyancy of a unit of temperature: rho g alpha in physical units |
    | `bulk_modulus` | infinite | K, the optional penalty; one number |
    | `stabilization` | 1 | the share that a step counts of the weight which it moves across an interface; one number |

    All others, and those below but for `gas_constant`, may differ by material (see markers.h), position and state. A
    function that asks for `strain_rate` or `pressure` is a law of the caller's own, and is differenced for the tangent.

    Here `d` is the depth below the top, and `e` the root of `D:D/2` for the part of `D` that is not elastic. Between
    walls that all have a velocity, `p` is measured from its mean on the top. With every factor 1 by default, the
    viscosity is

        eta = viscosity exp(-temperature_exponent T + depth_exponent d)
              exp((activation_temperature + activation_pressure p)/(T + temperature_offset)
                  - activation_temperature/(reference_temperature + temperature_offset))
              (e/reference_strain_rate)^(1/stress_exponent - 1).

    Two further creeps are in series with that, or take its place where `viscosity` has not been set. Each has the rate

        NAME_factor tau^NAME_exponent exp(-(NAME_energy + p NAME_volume)/(gas_constant (T + temperature_offset))),

    with `tau` the root of `tau:tau/2`, for the names `diffusion` (exponent 1) and `dislocation` (3.5). The factors are
    0 by default, and `gas_constant` is that of SI. A fluid at rest starts from its viscosity at
    `reference_strain_rate`.

    A finite `yield_stress` gives the strength
    `Y = yield_stress cos(friction_angle) + (sin(friction_angle) + friction) p`, and the viscosity
    `plastic_viscosity + Y/(2 e)`. With the `yield_law` `harmonic`, its inverse is added to `1/eta`, and a negative `p`
    counts as 0. With `sharp`, the lesser of the two holds, and tension leaves a hundredth of the cohesion. As the
    plastic strain goes from `softening_start` (0) to `softening_end` (1), the yield stress loses the share
    `yield_softening` (0), and both frictions the share `friction_softening` (0). That strain is the markers' plus the
    input `plastic_strain`. The result is kept between `least_viscosity` and `greatest_viscosity`.

    The choice `viscosity_mean` (`harmonic`, `geometric` or `arithmetic`) takes a material's viscosity from cells to
    edges. The first is right for shear along a jump, the second is more accurate if it is smooth, and the third keeps a
    thin stiff layer connected. The choice `material_mean` mixes the materials of one cell or edge: `harmonic`,
    `arithmetic`, or by default `laminate`, which is the first for shear along their interface and the second for
    stretching. With elastic markers it is the second unless the interface lies along the grid.

    Density and temperature are interpolated linearly to the faces; by cubics if they are variables of a part whose
    diagnostic `difference_order` is 4, and the layers are evenly spaced.

    **Compression.** The choice `approximation` is `boussinesq`, `eba` (extended Boussinesq), `tala` (truncated
    anelastic) or `ala` (anelastic liquid). The last three have the buoyancy `rayleigh rho (T - adiabat)`, and give heat
    to a joined heat operator; see heat.h. The last two have `div(rho v) = 0` and a stress without trace, and `ala` has
    `rho grad(p/rho)` for `grad p`. Elastic stresses are refused in all three, and markers, compositions and a free
    surface in the last two.

    | coefficient | default | |
    |---|---|---|
    | `dissipation_number` | 0 | Di, for a unit of length: alpha g/c_p in physical units |
    | `grueneisen` | 1 | one number, for the default `rho` |
    | `reference_density` | `exp(Di d/grueneisen)` | `rho`, over that at the top; 1 in `eba` |
    | `adiabat` | `temperature_offset (exp(Di d) - 1)` | if it depends on depth alone, it changes only the pressure |

    The last two may be fields or functions of position, but not of the state. They and Di are refused where the
    approximation has no use for them.

    **Phase transitions**, in any approximation. For N from 1 to 3, the dense phase has the share
    `X = (1 + tanh((d - phaseN_depth - phaseN_slope (T - phaseN_temperature))/phaseN_width))/2`, and adds
    `-rho phaseN_weight X e_up` to `f`. The weight is gravity times the jump of density, over `rho` at the transition,
    and 0 by default. A transition may be thinner than a cell, and then acts over about two. The slope is Clapeyron's over gravity times the density: a depth for a unit of temperature. Each
    is one number.

    The choice `linear_solver` (option `-gf_stokes_linear_solver`) is `automatic`, or one of the methods that it climbs
    through while they are too slow: `separable`, for a viscosity that varies with depth alone, `multigrid`, `robust`
    and `direct`. Later solves start with the method that worked, until the contrast has fallen tenfold.
    `-gf_stokes_pc_type lu` means `direct`. Descriptions of the operator and of its solvers name the method in use.

    Boundary quantities: the vectors `velocity` and `traction`; or separately `normal_velocity` or `normal_traction`
    (along the outward normal) and `tangential_velocity` or `tangential_traction` (vectors whose normal component is
    ignored). `free_slip` gives the normal velocity and no tangential traction; with the value 0 it is the default.
    `lithostatic` opens a wall: its normal traction is the value less the weight above, which on a side is that of the
    cells next to it, and on the bottom the mean of all; in `ala` it includes what that weight compresses.
    Parts of a wall may differ; see GfGridAddBoundary().
    In a closed domain the pressure has zero mean, unless a net inflow compresses a fluid of finite `bulk_modulus`.
    Rigid motions that the boundaries leave free are removed, along with any net force or torque on them; one that
    crosses a varying `reference_density` is refused.

    Diagnostics: `vrms`, `dissipation` (the work of the stress), `buoyancy_work` (the work of `f`), `compressibility`
    (1/K), and on a boundary `vrms`, `outflow` and `normal_force`. Derived fields: `viscosity`, `density`,
    `body_force` (`f`), `strain_rate` (of all of `D`), `plastic_strain_rate`, the tensor `deviatoric_stress`, its
    `stress_invariant`, and `normal_stress`, a vector whose components are the total normal stress on their faces; on
    walls it comes from the balance of the half cell, and gives the dynamic topography. */
#ifndef GEOFLOW_STOKES_H
#define GEOFLOW_STOKES_H

#include "operator.h"

/** The Stokes operator on a staggered discretization of 2 or 3 dimensions. */
GF_API GfErrorCode GfOperatorCreateStokes(GfDiscretization staggered, GfOperator *op);

#endif
