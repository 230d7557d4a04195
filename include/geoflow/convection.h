/** @file
    Thermal convection at infinite Prandtl number: the heat and Stokes operators joined, with or without the stress
    operator. It has all their settings and diagnostics. The walls start as free-slip and insulating, with
    `temperature` 1 on the `bottom` and 0 on the `top`; set `rayleigh` to drive it.

    A new state is conduction between the bottom and top temperatures, plus their difference times `perturbation`
    (0.01) times the sine of the height times a pattern of `perturbation_degree` (1): that many half waves along each
    horizontal axis (whole waves if it is periodic), or in a shell the Legendre polynomial of that degree. On a whole
    sphere it is the sum of the two harmonics of that degree and of plus and minus `perturbation_order` (0), or the one of
    order 0; see planet.h.

    A Maxwell layer (`eta2 = 0`) with `Ra De > 4 pi^2 eta1` overturns elastically at once. That problem is ill-posed,
    and an error of class #GF_ERROR_MODEL. */
#ifndef GEOFLOW_CONVECTION_H
#define GEOFLOW_CONVECTION_H

#include "heat.h"
#include "stokes.h"
#include "stress.h"

/** Viscous convection: variables `temperature`, `velocity` and `pressure`. */
GF_API GfErrorCode GfOperatorCreateConvection(GfDiscretization staggered, GfOperator *op);

/** Viscoelastic convection, which has the variable `stress` too. */
GF_API GfErrorCode GfOperatorCreateViscoelasticConvection(GfDiscretization staggered, GfOperator *op);

#endif
