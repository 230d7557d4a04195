// Directional derivatives of the residual: from the leaves' own actions, or else by forward or central differences, with
// steps in proportion to each variable's scale.
#include "core/log.h"
#include "operator/jacobian.h"

// Of a variable's scale. Near the square root of the precision, where a forward difference errs least.
static const double FORWARD_STEP = 1e-7;
// Of the same. Near its cube root, for a central one.
static const double CENTRAL_STEP = 1e-5;

// The unknown is a rate, or a variable that is still zero: the rows must tell how much of it is much.
static GfErrorCode ProbeScale(GfNeighborhood *neighborhood, int v)
{
  const double *shifts = GfShiftsOfVariable(neighborhood->base, v);
  double step, rate = 0;
  for (int order = 2; order > 0; order--)
    if (shifts[0] == 0 && shifts[order] != 0) GfCall(GfFieldMaxima(&neighborhood->base->u[order]->variables[v], &rate));
  if (rate > 0) neighborhood->scales[v] = rate;
  if (neighborhood->scales[v] == 0) {
    neighborhood->scales[v] = 1;
    if (shifts[0] != 0) GfCall(GfGuessScale(neighborhood, v));
  }
  GfCall(GfChooseDifferenceStep(neighborhood, v, &step));
  if (step > 0) neighborhood->scales[v] = step / CENTRAL_STEP;
  return GF_SUCCESS;
}

GfErrorCode GfNeighborhoodSet(const struct GfEvaluation_ *base, GfNeighborhood *neighborhood)
{
  GfField state = base->u[0];
  neighborhood->base = base;
  if (!neighborhood->scales) GfAllocate(state->count, &neighborhood->scales);
  GfCall(GfEvaluateScales(base, neighborhood->scales));
  for (int order = 0; order <= GfHighestOrder(base->op); order++)
    GfCall(GfFieldEnsureLike(state, &neighborhood->moved[order]));
  for (int v = 0; v < state->count; v++)
    GfRequire(isfinite(neighborhood->scales[v]), GF_ERROR_NOT_CONVERGED, "\"%s\" is not finite",
              state->variables[v].name);
  for (int v = 0; v < state->count; v++)
    if (neighborhood->scales[v] == 0 || GfShiftsOfVariable(base, v)[0] == 0) GfCall(ProbeScale(neighborhood, v));
  return GF_SUCCESS;
}

void GfNeighborhoodClear(GfNeighborhood *neighborhood)
{
  for (int order = 0; order < 3; order++) GfRelease(&neighborhood->moved[order]);
  GfRelease(&neighborhood->other);
  GfRelease(&neighborhood->spare);
  GfRelease(&neighborhood->part);
  GfFree(&neighborhood->scales);
}

void GfMoveAlong(const struct GfEvaluation_ *source, double amount, GfField direction, GfField const target[3])
{
  for (int order = GfHighestOrder(source->op); order >= 0; order--)
    for (int v = 0; v < direction->count; v++) {
      const double weights[] = {1, amount * GfShiftsOfVariable(source, v)[order]};
      const GfField terms[] = {&source->u[order]->variables[v], &direction->variables[v]};
      GfFieldBlend(2, weights, terms, &target[order]->variables[v]);
    }
  GfTime(target[0]) = GfTime(source->u[0]);
  GfFieldShareCargo(source->u[0], target[0]);
}

GfErrorCode GfEvaluateMoved(GfNeighborhood *neighborhood, int leaf, double amount, GfField direction, GfField residual)
{
  struct GfEvaluation_ moved = *neighborhood->base;
  GfMoveAlong(&moved, amount, direction, neighborhood->moved);
  for (int order = 0; order <= GfHighestOrder(moved.op); order++) moved.u[order] = neighborhood->moved[order];
  return GfEvaluate(&moved, leaf, residual, &neighborhood->spare);
}

// Sets a leaf's rows of `ahead` to their difference from `behind` over `distance`.
static void Subtract(GfOperator op, int leaf, GfField behind, double distance, GfField ahead)
{
  PetscInt offset, size;
  GfLeafRange(op, leaf, ahead, &offset, &size);
  double *rows = GfFieldWrite(ahead);
  for (PetscInt n = offset; n < offset + size; n++) rows[n] = (rows[n] - behind->data[n]) / distance;
}

GfErrorCode GfDifferenceCentrally(GfNeighborhood *neighborhood, int leaf, double step, GfField direction,
                                  GfField product)
{
  GfCall(GfFieldEnsureLike(direction, &neighborhood->other));
  GfCall(GfEvaluateMoved(neighborhood, leaf, step, direction, product));
  GfCall(GfEvaluateMoved(neighborhood, leaf, -step, direction, neighborhood->other));
  Subtract(neighborhood->base->op, leaf, neighborhood->other, 2 * step, product);
  return GF_SUCCESS;
}

static GfErrorCode DifferenceForward(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                                     GfField product)
{
  GfOperator op = neighborhood->base->op;
  GF_NUMBERS(maxima, direction->count);
  GfCall(GfFieldMaxima(direction, maxima));
  const double size = GfLargestShare(direction->count, maxima, neighborhood->scales);
  GfRequire(isfinite(size), GF_ERROR_NOT_CONVERGED, "a correction is not finite");
  if (size == 0) {
    PetscInt offset, count;
    GfLeafRange(op, leaf, product, &offset, &count);
    memset(GfFieldWrite(product) + offset, 0, sizeof(double) * count);
    return GF_SUCCESS;
  }
  GfCall(GfEvaluateMoved(neighborhood, leaf, FORWARD_STEP / size, direction, product));
  Subtract(op, leaf, base_residual, FORWARD_STEP / size, product);
  return GF_SUCCESS;
}

bool GfHasOneShift(const struct GfEvaluation_ *evaluation)
{
  int lowest, highest;
  GfLeafOrders(GfLeafOf(evaluation), &lowest, &highest);
  return !evaluation->finds_rates || lowest >= highest;
}

GfLinearFunction GfFindAction(const struct GfEvaluation_ *own, int variable)
{
  if (GfLeafOfVariable(own->op, variable) == own->leaf)
    return GfHasOneShift(own) ? GfLeafOf(own)->methods.action : NULL;
  const GfPort *port = own->finds_rates ? NULL : GfFindDerivative(own, variable);
  return port ? port->action : NULL;
}

static GfErrorCode AddAction(GfEvaluation own, GfLinearFunction action, GfField direction, GfField work,
                             GfField product)
{
  GfOperator leaf = GfLeafOf(own);
  for (int v = 0; v < leaf->variable_count; v++) GfFieldZero(GfOwn(own, work, v));
  GfCall(GfCallInLeaf(own, "action", action(own, direction, work, leaf->user)));
  for (int v = 0; v < leaf->variable_count; v++) GfFieldAxpby(1, GfOwn(own, work, v), 1, GfOwn(own, product, v));
  return GF_SUCCESS;
}

static GfErrorCode ApplyActions(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                                GfField product)
{
  struct GfEvaluation_ own = GfEvaluationFor(neighborhood->base, leaf);
  const int first = GfFirstVariable(own.op, leaf);
  GfCall(GfFieldEnsureLike(direction, &neighborhood->part));
  GfField rest = neighborhood->part;
  GfFieldCopy(direction, rest);
  for (int v = 0; v < direction->count; v++)
    if (GfFindAction(&own, v)) GfFieldZero(&rest->variables[v]);
  GfCall(DifferenceForward(neighborhood, leaf, base_residual, rest, product));
  for (int v = 0; v < direction->count; v++) {
    const bool is_covered = v > first && GfLeafOfVariable(own.op, v) == leaf; // by the action for the leaf's first
    if (GfFindAction(&own, v) && !is_covered) GfCall(AddAction(&own, GfFindAction(&own, v), direction, rest, product));
  }
  return GF_SUCCESS;
}

static bool HasActions(GfOperator leaf)
{
  bool has_actions = leaf->methods.action;
  for (int p = 0; p < leaf->port_count; p++) has_actions |= leaf->ports[p].action != NULL;
  return has_actions && leaf->variable_count;
}

GfErrorCode GfApplyJacobian(GfNeighborhood *neighborhood, int leaf, GfField base_residual, GfField direction,
                            GfField product)
{
  GF_LOGGED("GfJacobianApply");
  GfOperator op = neighborhood->base->op;
  bool has_actions = false;
  for (int l = 0; l < op->leaf_count; l++) has_actions |= (leaf < 0 || leaf == l) && HasActions(op->leaves[l]);
  if (!has_actions) return DifferenceForward(neighborhood, leaf, base_residual, direction, product);
  for (int l = 0; l < op->leaf_count; l++)
    if (leaf < 0 || leaf == l) GfCall(ApplyActions(neighborhood, l, base_residual, direction, product));
  return GF_SUCCESS;
}

double GfNoiseAt(unsigned seed, PetscInt natural)
{
  return GfNoise(GfMix((uint64_t)seed << 32) + natural);
}

GfErrorCode GfFieldSetNoise(GfField field, unsigned seed)
{
  for (int v = 0; v < field->count; v++)
    for (int c = 0; c < field->variables[v].space->components; c++) {
      GF_SCOPED(GfSitesClear) GfSites sites = {0};
      double *values = GfFieldWrite(&field->variables[v]);
      GfCall(GfSpaceGetSites(field->variables[v].space, c, &sites));
      for (PetscInt n = 0; n < sites.count; n++)
        values[sites.slots[n]] = GfNoise(GfMix(((uint64_t)seed << 32) + v) + sites.natural[n]);
    }
  return GF_SUCCESS;
}
