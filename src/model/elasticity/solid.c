// The equations of an elastic body, whatever sets its material.
#include "model/elasticity/elasticity.h"

GfErrorCode GfElasticPrepare(GfOperator leaf, GfElastic *self, bool *has_changed)
{
  self->elements.is_symmetric = true;
  GfCall(GfElementsPrepare(leaf, &self->elements, has_changed));
  if (self->solids) return GF_SUCCESS;
  GfTabulateShapes(self->elements.patch->nodes, self->shapes);
  for (int order = 0; order < 3; order++) GfAllocate(self->elements.patch->node_count, &self->motion[order]);
  GfAllocate(self->elements.patch->cell_count, &self->solids);
  return GF_SUCCESS;
}

// The scheme's own derivatives of a given displacement would ring for ever after any kink, so the data is differenced.
static GfErrorCode ImposeDerivatives(GfEvaluation evaluation, GfElastic *self)
{
  GfElements *elements = &self->elements;
  const double h = self->instant;
  GF_FREED double(*before)[2] = NULL, (*after)[2] = NULL;
  GfAllocate(elements->constraint_count, &before);
  GfAllocate(elements->constraint_count, &after);
  GfCall(GfEvaluateGiven(GfLeafOf(evaluation), elements, evaluation->time + h, elements->patch->points, before));
  GfCall(GfEvaluateGiven(GfLeafOf(evaluation), elements, evaluation->time + 2 * h, elements->patch->points, after));
  for (int c = 0; c < elements->constraint_count; c++)
    for (int a = 0; a < 2; a++) {
      const double first = before[c][a] - elements->given[c][a], second = after[c][a] - before[c][a];
      before[c][a] = (3 * first - second) / (2 * h);
      after[c][a] = (second - first) / (h * h);
    }
  GfImpose(elements, INT_MAX, before, self->motion[1]);
  GfImpose(elements, INT_MAX, after, self->motion[2]);
  return GF_SUCCESS;
}

GfErrorCode GfElasticLoad(GfEvaluation evaluation, GfElastic *self)
{
  GfElements *elements = &self->elements;
  const bool has_inertia = GfLeafOf(evaluation)->variables[0].order == 2;
  for (int order = 0; order <= 2 * has_inertia; order++)
    GfCall(GfLagrangeLoad(GfLeafOf(evaluation)->variables[0].space, GfOwn(evaluation, evaluation->u[order], 0)->data,
                          self->motion[order][0]));
  memcpy(self->shifts, GfShiftsOf(evaluation), sizeof self->shifts);
  GfCall(GfEvaluateGiven(GfLeafOf(evaluation), elements, evaluation->time, elements->patch->points, elements->given));
  GfImpose(elements, INT_MAX, elements->given, self->motion[0]);
  if (has_inertia && (evaluation->step > 0 || evaluation->finds_rates)) return ImposeDerivatives(evaluation, self);
  GF_FREED double(*rest)[2] = NULL;
  GfAllocate(elements->constraint_count, &rest);
  for (int order = 1; order < 3; order++) GfImpose(elements, INT_MAX, rest, self->motion[order]);
  return GF_SUCCESS;
}

GfErrorCode GfElasticResidual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfElastic *self = user;
  GfCall(GfElasticLoad(evaluation, self));
  GfCall(GfAssembleRows(evaluation, &self->elements, self->elements.patch->points, GfElasticCell, self));
  if (residual) GfDeliverRows(evaluation, &self->elements, residual);
  return GF_SUCCESS;
}

GfErrorCode GfElasticJacobian(GfEvaluation evaluation, Mat *jacobian, void *user)
{
  GfElastic *self = user;
  GfCall(GfElasticLoad(evaluation, self));
  return GfAssembleMatrix(evaluation, &self->elements, GfElasticCell, self, jacobian);
}

GfErrorCode GfElasticNormalize(GfEvaluation evaluation, GfField state, void *user)
{
  const GfElements *elements = user;
  GfImpose(elements, elements->owned, elements->given, (double(*)[2])GfFieldWrite(GfOwn(evaluation, state, 0)));
  return GF_SUCCESS;
}

void GfElasticClear(void *user)
{
  GfElastic *self = user;
  GfElementsClear(&self->elements);
  for (int order = 0; order < 3; order++) free(self->motion[order]);
  free(self->solids);
  free(self->force);
}
