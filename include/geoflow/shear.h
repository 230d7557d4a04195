/** @file
    The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These operators
    have a pencil for GfEigen, and no residual.

    The flow is along `z`, and the layers are stacked along `r`. A mode has the stream function
    `psi(r) exp(i alpha (z - c t))`, with `u_r = i alpha psi` and ``u_z = -psi'``. Variables: `stream_function`,
    `vorticity` (``psi'' - alpha^2 psi``) and, with several layers, the interfaces' `displacement`.

    | coefficient | default | |
    |---|---|---|
    | `reynolds`, `alpha` | 1, 1 | both positive |
    | `problem` | `temporal` | or `spatial` |
    | `frequency` | 1 | `alpha c`, for the spatial problem |
    | `tension` | 0 | of the interface above each layer |

    The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im alpha`.

    A spatial spectrum also has modes that decay upstream and so look unstable: give it a target. */
#ifndef GEOFLOW_SHEAR_H
#define GEOFLOW_SHEAR_H
#include "operator.h"

/** Any layers. Each has the further coefficients `base_flow` (0; a smooth function of `r`, continuous between layers),
    `density` and `viscosity` (1). The choices `bottom` and `top` are `wall`, or a plane of symmetry: `varicose`
    (`psi` odd) or `sinuous`. */
GF_API GfErrorCode GfOperatorCreateShearFlow(GfDiscretization chebyshev, GfOperator *op);

/** A planar jet, on a grid that has the bounds 0, 1 and that of the wall, and may have more. Its base flow, in the
    frame of the interface, is `beta (r^2 - 1)/2` inside and `(1/m - k)(r - 1) + k (r^2 - 1)/2` outside.

    Further coefficients, as ratios of outer to inner: `density_ratio` (m, 1), `beta` (kinematic viscosity, 1) and `k`
    (driving acceleration, 0). The choice `closure` is `given`, `hydrostatic` (k = 0) or `zero_flux` (no net flux in the
    wall's frame); `symmetry` is `varicose` or `sinuous`. Diagnostics: `k`, `wall_speed`, and the jet's `flux` through
    `0 < r < 1` in the wall's frame. */
GF_API GfErrorCode GfOperatorCreateJet(GfDiscretization chebyshev, GfOperator *op);

/** The half-width of a jet that carries `flux` through each half, in any units, with the wall at `wall` from its
    middle. Its acceleration is `gravity (1 - m)/(1 - m k)`, and a flux against that is negative. `viscosity` is the
    outer kinematic one. Only the operator's ratios and closure are used. Local. */
GF_API GfErrorCode GfJetFindHalfWidth(GfOperator jet, double flux, double wall, double gravity, double viscosity,
                                      double *half_width);

/** A wavelength of a temporal mode, as a new field on a box whose `x` runs along the flow, for GfOutput. It has the
    `stream_function` and `velocity` of `base` times the base flow plus `amplitude` times the mode. */
GF_API GfErrorCode GfShearCreateFlow(GfOperator op, GfField real, GfField imaginary, double base, double amplitude,
                                     GfField *flow);
#endif
