// A fluid and a solid from one mesh, wired to a coupler.
#include "core/object.h"
#include <geoflow.h>

static GfErrorCode Discretize(GfGrid grid, const char *region, GfDiscretization *lagrange)
{
  GF_RELEASED GfGrid part = NULL;
  GfCall(GfGridCreateRegion(grid, region, &part));
  return GfDiscretizationCreateLagrange(part, 2, lagrange);
}

GfErrorCode GfCouplerCreateFluidStructure(GfGrid grid, const char *fluid_region, const char *solid_region,
                                          GfCoupler *coupler)
{
  GF_ENTRY;
  GF_RELEASED GfDiscretization fluid_elements = NULL, solid_elements = NULL;
  GF_RELEASED GfOperator mesh = NULL, flow = NULL, fluid = NULL, solid = NULL;
  GF_RELEASED GfParticipant first = NULL, second = NULL;
  GfCall(Discretize(grid, fluid_region, &fluid_elements));
  GfCall(Discretize(grid, solid_region, &solid_elements));
  GfCall(GfOperatorCreateMeshMotion(fluid_elements, &mesh));
  GfCall(GfOperatorCreateNavierStokes(fluid_elements, &flow));
  GfCall(GfOperatorJoin(2, (GfOperator[]){mesh, flow}, &fluid));
  GfCall(GfOperatorCreateElasticity(solid_elements, &solid));
  GfCall(GfOperatorSetChoice(solid, "law", "st_venant_kirchhoff"));
  GfCall(GfParticipantCreateFromOperator(fluid, "interface", "mesh_displacement", "nodal_force", &first));
  GfCall(GfParticipantCreateFromOperator(solid, "interface", "nodal_force", "displacement", &second));
  GfIntegrator newmark;
  GfCall(GfParticipantGetIntegrator(second, &newmark));
  GfCall(GfIntegratorSetSpectralRadius(newmark, 0.7));
  return GfCouplerCreate(first, second, coupler);
}
