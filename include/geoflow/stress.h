/** @file
    The stress of a Maxwell or Oldroyd-B fluid on a staggered grid:

        tau + lambda rate(tau) = 2 eta1 eta D,
        rate(tau) = dtau/dt + v.grad tau - (W tau - tau W) + a (D tau + tau D).

    Variable: `stress`. Joined with Stokes flow it takes `v` and the viscosity `eta` from there, and the total
    deviatoric stress is `2 eta2 eta D + tau`.

    | coefficient | default | |
    |---|---|---|
    | `eta1`, `eta2` | 1, 0 | the elastic and the solvent's share of the viscosity; `eta2 = 0` is Maxwell |
    | `deborah`, `shear_modulus` | 0, infinite | `lambda = eta (deborah + eta1/shear_modulus)`; set one |
    | `rate` | `upper` | a choice, as below |
    | `a` | 0 | between -1 and 1, for the rate `full` |
    | `velocity`, `viscosity` | 0, 1 | inputs, used without Stokes flow |
    | `stress_source` | 0 | input, a tensor added to the right-hand side |

    The modulus may vary, also by material and with the state. The rates are `partial` (the first term), `advected` (the
    first two), `jaumann` (a = 0), `upper` (a = -1), `lower` (a = 1) and `full`.

    Boundary quantity: `stress`, a tensor, taken where the flow enters. Without it, what enters has the stress inside.

    With `a` not zero, the conformation `I - a lambda tau/(eta1 eta)` must be positive definite. The flow carries its
    square root, where the modulus is one number, and a step that still leaves a cell short of that adds the least
    multiple of `I` that mends it. A start or a steady state that is not positive definite is an error of class
    #GF_ERROR_MODEL. Diagnostic: `weissenberg`, the largest `lambda |tau|/(2 eta1 eta)`.

    Stokes flow asks the part that has `stress` for these things, which a caller's own law may offer too. The diagnostic
    `solvent_share` is `eta2`, and 1 without it. The derived field `effective_viscosity` is a tensor of the viscosity at
    each component's sites, with the stress's response at the shifts of the solve included. Creep and yield see the
    strain rate less the derived tensor `elastic_strain_rate`, if the diagnostic `elastic_share`, which is `eta1`, is
    above 0. They then also ask for the scalar `compliance`, `lambda/(eta1 eta)`. */
#ifndef GEOFLOW_STRESS_H
#define GEOFLOW_STRESS_H

#include "operator.h"

/** The stress operator on a staggered discretization of 2 or 3 dimensions. */
GF_API GfErrorCode GfOperatorCreateStress(GfDiscretization staggered, GfOperator *op);

#endif
