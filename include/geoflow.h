/** @file
    All of libgeoflow's API, except geoflow/petsc.h. */
#ifndef GEOFLOW_H
#define GEOFLOW_H
#include "geoflow/calculus.h"
#include "geoflow/context.h"
#include "geoflow/convection.h"
#include "geoflow/core.h"
#include "geoflow/coupler.h"
#include "geoflow/custom.h"
#include "geoflow/discretization.h"
#include "geoflow/eigen.h"
#include "geoflow/elasticity.h"
#include "geoflow/elements.h"
#include "geoflow/field.h"
#include "geoflow/grid.h"
#include "geoflow/heat.h"
#include "geoflow/integrator.h"
#include "geoflow/lagrangian.h"
#include "geoflow/navier_stokes.h"
#include "geoflow/operator.h"
#include "geoflow/output.h"
#include "geoflow/sensitivity.h"
#include "geoflow/shear.h"
#include "geoflow/solver.h"
#include "geoflow/stokes.h"
#include "geoflow/stress.h"
#endif
