/** @file
    The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These operators
    have a pencil for GfEigen, and no residual.

    The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With several
    layers, every operator has the variable `displacement` of the interfaces, after those named below.

    | coefficient | default | |
    |---|---|---|
    | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem is `evolution` |
    | `problem` | `temporal` | or `spatial` or `evolution` |
    | `frequency` | 1 | `alpha c`, for the spatial problem |
    | `tension` | 0 | of the interface above each layer |

    The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im alpha`; and
    that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream and so look
    unstable: give it a target.

    For GfResponse, the energy is the integral of the density times the squared velocity. To that a buoyancy adds its
    square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity. */
#ifndef GEOFLOW_SHEAR_H
#define GEOFLOW_SHEAR_H
#include "operator.h"

/** Waves in the plane of any layers. Variables: the `stream_function` `psi`, with `u_r = i alpha psi` and ``u_z =
    -psi'``, and `vorticity` (``psi'' - alpha^2 psi``). Each layer has the further coefficients `base_flow` (0; a smooth
    function of `r`, continuous between layers), `density` and `viscosity` (1). The choices `bottom` and `top` are
    `wall`, or a plane of symmetry: `varicose` (`psi` odd) or `sinuous`. `gravity` (0) acts towards smaller `r`. */
GF_API GfErrorCode GfOperatorCreateShearFlow(GfDiscretization chebyshev, GfOperator *op);

/** The same layers, for waves with a further factor `exp(i beta y)` across the flow; `beta` starts as 0. Its modes
    include Squire's. Variables: the `normal_velocity` `u_r`, its `laplacian`, and the `normal_vorticity`
    `i beta u_z - i alpha u_y`. */
GF_API GfErrorCode GfOperatorCreateObliqueFlow(GfDiscretization chebyshev, GfOperator *op);

/** Oblique waves with the further variable `buoyancy`, an acceleration towards greater `r` that the flow carries. It
    vanishes on walls. Each layer has a `base_buoyancy` `B` (0; smooth, continuous between layers, and held steady), and
    diffuses it by one over `reynolds` times `prandtl` (1). */
GF_API GfErrorCode GfOperatorCreateStratifiedFlow(GfDiscretization chebyshev, GfOperator *op);

/** Round layers with a `base_flow`, `density` and `viscosity` each, between the axis or an inner wall and an outer
    wall. Modes have a further factor `exp(i n theta)`, for the whole number `azimuthal` (0). Variables:
    `radial_velocity`, `azimuthal_velocity`, `axial_velocity`, and the `pressure` in viscous units. */
GF_API GfErrorCode GfOperatorCreateRoundFlow(GfDiscretization chebyshev, GfOperator *op);

/** A round jet, on a grid as for a planar one, and with its `density_ratio`, `beta` and `k`. Its base flow is
    `beta (r^2 - 1)/4` inside and `(1/m - k) ln(r)/2 + k (r^2 - 1)/4` outside, so `k = 1/m` is core-annular flow driven
    by pressure. The choice `motion` is `driven`, or `still` for a thread at rest. The rest is as for a round flow. */
GF_API GfErrorCode GfOperatorCreateRoundJet(GfDiscretization chebyshev, GfOperator *op);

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

/** A wavelength of a temporal mode with a stream function, as a new field on a box whose `x` runs along the flow, for
    GfOutput. It has the `stream_function` and `velocity` of `base` times the base flow plus `amplitude` times the
    mode. */
GF_API GfErrorCode GfShearCreateFlow(GfOperator op, GfField real, GfField imaginary, double base, double amplitude,
                                     GfField *flow);
#endif
