// A mode of a shear flow as a flow in the plane.
#include "model/shear/shear.h"
#include <geoflow/calculus.h>

enum { CELLS_ALONG = 96, CELLS_IN_LAYER = 48 };

// Evenly spaced in each layer's own coordinate.
static GfErrorCode CreatePlane(GfGrid layers, double wavelength, GfDiscretization *plane)
{
  const int count = CELLS_IN_LAYER * layers->cells[0];
  GF_RELEASED GfGrid box = NULL;
  GF_FREED double *nodes = NULL;
  GfAllocate(count + 1, &nodes);
  for (int j = 0; j < count; j++)
    nodes[j] =
        GfLayerPosition(layers, j / CELLS_IN_LAYER, 2.0 * (j % CELLS_IN_LAYER) / CELLS_IN_LAYER - 1, &(double){0});
  nodes[count] = layers->nodes[0][layers->cells[0]];
  GfCall(GfGridCreateBox(GfContextOf(layers), 2, (int64_t[]){CELLS_ALONG, count}, (double[]){0, nodes[0]},
                         (double[]){wavelength, nodes[count]}, &box));
  GfCall(GfGridSetNodes(box, 1, count + 1, nodes));
  return GfDiscretizationCreateStaggered(box, plane);
}

// The base flow, or its stream function.
static double Base(GfGrid grid, const GfProfile *profiles, double r, bool is_stream_function)
{
  double sum = 0;
  for (int l = 0;; l++) {
    const double half = (grid->nodes[0][l + 1] - grid->nodes[0][l]) / 2, x = (r - grid->nodes[0][l]) / half - 1;
    sum -= half * GfChebyshevIntegral(profiles[l].flow.degree, profiles[l].flow.coefficients, x);
    if (x <= 1 || l + 1 == grid->cells[0])
      return is_stream_function ? sum : GfChebyshevSum(profiles[l].flow.degree, profiles[l].flow.coefficients, x);
  }
}

// Adds `amplitude` times part(r) cos(alpha z + phase) to a component, and `base` times that of the base flow.
static GfErrorCode AddWave(GfOperator op, GfField part, double amplitude, double phase, double base, GfField variable,
                           int component)
{
  const double alpha = op->settings.coefficients[GF_SHEAR_ALPHA].datum.values[0];
  GF_SCOPED(GfSitesClear) GfSites sites = {0};
  GF_FREED double *heights = NULL, *values = NULL;
  GF_FREED GfProfile *profiles = NULL;
  GfCall(GfShearDescribe(op, &profiles));
  GfCall(GfSpaceGetSites(variable->space, component, &sites));
  GfAllocate(sites.count, &heights);
  GfAllocate(sites.count, &values);
  for (PetscInt n = 0; n < sites.count; n++) heights[n] = sites.coordinates[2 * n + 1];
  GfCall(GfFieldProbe(part, sites.count, heights, values));
  double *out = GfFieldWrite(variable);
  for (PetscInt n = 0; n < sites.count; n++)
    out[sites.slots[n]] +=
        amplitude * values[n] * cos(alpha * sites.coordinates[2 * n] + phase) +
        base * Base(op->discretization->grid, profiles, heights[n], variable->space->shape == GF_SCALAR);
  return GF_SUCCESS;
}

GfErrorCode GfShearCreateFlow(GfOperator op, GfField real, GfField imaginary, double base, double amplitude,
                              GfField *flow)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfCheckArgument(op->methods.pencil == GfShearPencil && ((GfShear *)op->user)->kind == GF_SHEAR_PLANAR,
                  "GfShearCreateFlow: the %s operator is no shear flow with a stream function", op->name);
  GfCheckPointer(flow);
  const double alpha = op->settings.coefficients[GF_SHEAR_ALPHA].datum.values[0];
  GF_RELEASED GfDiscretization plane = NULL;
  GF_RELEASED GfField created = NULL;
  GfSpace *spaces[2];
  GfCall(CreatePlane(op->discretization->grid, 2 * GF_PI / alpha, &plane));
  for (int v = 0; v < 2; v++) GfCall(GfDiscretizationGetSpace(plane, v ? GF_VECTOR : GF_SCALAR, &spaces[v]));
  GfCall(GfFieldCreateOnSpaces(2, (const char *[]){"stream_function", "velocity"}, spaces, &created));
  for (int part = 0; part < 2; part++) {
    GF_RELEASED GfField slope = NULL;
    GfField psi;
    GfCall(GfFieldGetVariable(part ? imaginary : real, "stream_function", &psi));
    GfCall(GfFieldEnsureLike(psi, &slope));
    GfCall(GfFieldDifferentiate(psi, slope));
    GfCall(AddWave(op, psi, amplitude, part * GF_PI / 2, part * base, &created->variables[0], 0));
    GfCall(AddWave(op, slope, -amplitude, part * GF_PI / 2, part * base, &created->variables[1], 0));
    GfCall(AddWave(op, psi, alpha * amplitude, (part + 1) * GF_PI / 2, 0, &created->variables[1], 1));
  }
  *flow = GfRetain(created);
  return GF_SUCCESS;
}
