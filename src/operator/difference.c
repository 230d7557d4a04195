// Directional derivatives by differences.
#include "operator/jacobian.h"

GfErrorCode GfNeighborhoodSet(const struct GfEvaluation_ *base, GfNeighborhood *neighborhood)
{
  neighborhood->base = base;
  GfCall(GfEvaluateScales(base, neighborhood->scales));
  for (int v = 0; v < base->u[0]->count; v++) {
    GfRequire(isfinite(neighborhood->scales[v]), GF_ERROR_NOT_CONVERGED, "\"%s\" is not finite",
              base->u[0]->variables[v].name);
    if (neighborhood->scales[v] == 0) neighborhood->scales[v] = 1;
  }
  for (int order = 0; order <= GfHighestOrder(base->op); order++)
    GfCall(GfFieldEnsureLike(base->u[0], &neighborhood->moved[order]));
  return GF_SUCCESS;
}

void GfNeighborhoodClear(GfNeighborhood *neighborhood)
{
  for (int order = 0; order < 3; order++) GfRelease(&neighborhood->moved[order]);
  GfRelease(&neighborhood->other);
  GfRelease(&neighborhood->spare);
}

void GfMoveAlong(const struct GfEvaluation_ *source, double amount, GfField direction, GfField const target[3])
{
  for (int l = 0; l < source->op->leaf_count; l++) {
    PetscInt offset, size;
    GfLeafRange(source->op, l, direction, &offset, &size);
    for (int order = 0; order <= GfHighestOrder(source->op); order++) {
      const double factor = amount * source->shifts[l][order], *from = source->u[order]->data;
      double *to = GfFieldWrite(target[order]);
      for (PetscInt n = offset; n < offset + size; n++) to[n] = from[n] + factor * direction->data[n];
    }
  }
}

GfErrorCode GfEvaluateMoved(GfNeighborhood *neighborhood, int leaf, double amount, GfField direction, GfField residual)
{
  struct GfEvaluation_ moved = *neighborhood->base;
  GfMoveAlong(&moved, amount, direction, neighborhood->moved);
  for (int order = 0; order <= GfHighestOrder(moved.op); order++) moved.u[order] = neighborhood->moved[order];
  return GfEvaluate(&moved, leaf, residual, &neighborhood->spare);
}

GfErrorCode GfApplyJacobian(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                            GfField product)
{
  double maxima[GF_MAX_VARIABLES], size = 0;
  PetscInt offset, count;
  GfCall(GfFieldMaxima(direction, maxima));
  for (int v = 0; v < direction->count; v++) size = fmax(size, maxima[v] / neighborhood->scales[v]);
  GfRequire(isfinite(size), GF_ERROR_NOT_CONVERGED, "a correction is not finite");
  GfLeafRange(neighborhood->base->op, leaf, product, &offset, &count);
  const double amount = size > 0 ? 1e-7 / size : 1;
  if (size > 0) GfCall(GfEvaluateMoved(neighborhood, leaf, amount, direction, product));
  double *out = GfFieldWrite(product);
  for (PetscInt n = offset; n < offset + count; n++) out[n] = size > 0 ? (out[n] - base_residual->data[n]) / amount : 0;
  return GF_SUCCESS;
}

GfErrorCode GfFieldSetNoise(GfField field, unsigned seed)
{
  for (int v = 0; v < field->count; v++)
    for (int c = 0; c < field->variables[v].space->components; c++) {
      GF_SCOPED(GfSitesClear) GfSites sites = {0};
      double *values = GfFieldWrite(&field->variables[v]);
      GfCall(GfSpaceGetSites(field->variables[v].space, c, &sites));
      for (PetscInt n = 0; n < sites.count; n++)
        values[sites.slots[n]] =
            (double)(GfMix(GfMix(seed * GF_MAX_VARIABLES + v) + sites.natural[n]) >> 11) * 0x1p-52 - 1;
    }
  return GF_SUCCESS;
}

// How much a variable's own rows change when its derivative of one order moves by `amount` times `direction`.
static GfErrorCode Response(GfNeighborhood *neighborhood, GfEvaluation evaluation, int v, int order, double amount,
                            GfField direction, GfField ahead, double *size)
{
  const int leaf = GfOwnerOf(evaluation->op, direction->variables[v].name);
  GfEvaluationSetShifts(evaluation, order == 0, order == 1, order == 2);
  GfCall(GfEvaluateMoved(neighborhood, leaf, amount, direction, ahead));
  GfCall(GfEvaluateMoved(neighborhood, leaf, -amount, direction, neighborhood->other));
  GfFieldAxpby(-1, &neighborhood->other->variables[v], 1, &ahead->variables[v]);
  return GfFieldMeans(&ahead->variables[v], size);
}

GfErrorCode GfFastestRates(const struct GfEvaluation_ *evaluation, double rates[])
{
  struct GfEvaluation_ base = *evaluation;
  GF_NEIGHBORHOOD neighborhood = {0};
  GF_RELEASED GfField direction = NULL, ahead = NULL;
  GfCall(GfNeighborhoodSet(&base, &neighborhood));
  GfCall(GfFieldEnsureLike(base.u[0], &direction));
  GfCall(GfFieldEnsureLike(base.u[0], &ahead));
  GfCall(GfFieldEnsureLike(base.u[0], &neighborhood.other));
  for (int v = 0; v < direction->count; v++) {
    const int order = GfVariableOf(base.op, v)->order;
    const double step = 1e-5 * neighborhood.scales[v];
    double stiffness = 0, inertia = 0, ratio = 1;
    rates[v] = 0;
    if (!order) continue;
    GfFieldZero(direction);
    GfCall(GfFieldSetNoise(&direction->variables[v], 0));
    GfCall(Response(&neighborhood, &base, v, 0, step, direction, ahead, &stiffness));
    // The unit of time is unknown, so the first tries may be lost in round-off.
    for (int attempt = 0; attempt < 4 && stiffness > 0; attempt++) {
      GfCall(Response(&neighborhood, &base, v, order, step * ratio, direction, ahead, &inertia));
      ratio *= inertia > 0 ? stiffness / inertia : 1e10;
      if (inertia > 1e-2 * stiffness) break;
    }
    if (inertia > 0) rates[v] = pow(ratio, 1.0 / order);
  }
  return GF_SUCCESS;
}
