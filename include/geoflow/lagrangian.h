/** @file
    Elastic-plastic and gas dynamics on a radial grid that moves with the material. Mass is conserved exactly, and total
    energy to round-off. The operator has a step of its own, of second order, for GfIntegrator.

    Variables: `displacement` and `velocity` on the nodes; the specific internal `energy`, the stress `deviator` and
    `plastic_strain` in the cells; and the number `boundary_work`. Positions are those before the motion.

    Each coefficient may differ between regions. With `mu = rho/density - 1`, the pressure is the sum of four laws, each
    of which is zero by default:

    | coefficient | default | |
    |---|---|---|
    | `density` | 1 | before the motion; a function or a field is read once |
    | `bulk_modulus` | 0 | linear: `K mu` |
    | `gamma` | 1 | ideal gas: `(gamma - 1) rho e` |
    | `sound_speed`, `hugoniot_slope`, `gruneisen` | 0 | Mie-Grüneisen, as below |
    | `pressure` | 0 | a constant, or a function that asks GfPointsGetValues() for `density` and `energy` |
    | `shear_modulus` | 0 | |
    | `yield_stress`, `hardening` | infinite, 0 | `sqrt(3 s:s/2) <= yield_stress + hardening plastic_strain` |
    | `linear_viscosity`, `quadratic_viscosity` | 0.5, 1.3 | artificial; limited so that it acts only in shocks |
    | `courant` | 0.8 | the share of the stable step that is taken, for all regions |

    The Mie-Grüneisen pressure is `density (c^2 mu (1 + mu - G mu/2)/(1 + mu - s mu)^2 + G e)`.

    Boundary quantities: `pressure`, which at 0 is the default; the radial `velocity`; or `non_reflecting`, whose value
    is the ambient pressure. The centre stays at rest.

    Diagnostics: `mass`, `kinetic_energy`, `internal_energy`, `total_energy` and `boundary_work`, for the whole sphere,
    a unit length of cylinder or a unit area; on a boundary, `radius`. Derived fields: `density`, `pressure`.

    An inverted cell or an imaginary sound speed is an error of class #GF_ERROR_MODEL. */
#ifndef GEOFLOW_LAGRANGIAN_H
#define GEOFLOW_LAGRANGIAN_H
#include "operator.h"

/** The Lagrangian operator on a staggered discretization of a radial grid. */
GF_API GfErrorCode GfOperatorCreateLagrangian(GfDiscretization staggered, GfOperator *op);
#endif
