// What a layered flow gives the solvers: its eigenproblem, and the energy of a disturbance. The first rank holds both.
#include "model/shear/terms.h"

GfErrorCode GfShearPencil(GfEvaluation evaluation, GfPencil pencil, void *user)
{
  GfContext context = GfContextOf(evaluation);
  GF_EQUATIONS e = {0};
  GfCall(GfEquationsCreate(evaluation, &e));
  const int own = context->rank ? 0 : e.size, count = 2 * (e.problem == GF_SHEAR_SPATIAL ? GF_MAX_POWER + 1 : 2);
  for (int t = 0; t < count; t++) {
    GfPetsc(MatCreateDense(context->comm, own, own, e.size, e.size, NULL, &pencil->terms[t / 2][t % 2]));
    GfPetsc(MatDenseGetArray(pencil->terms[t / 2][t % 2], &e.terms[t / 2][t % 2]));
  }
  if (own) (e.kind == GF_SHEAR_ROUND ? GfAddRoundLayers : GfAddPlaneLayers)(&e);
  for (int t = 0; t < count; t++) {
    GfPetsc(MatDenseRestoreArray(pencil->terms[t / 2][t % 2], &e.terms[t / 2][t % 2]));
    GfPetsc(MatAssemblyBegin(pencil->terms[t / 2][t % 2], MAT_FINAL_ASSEMBLY));
    GfPetsc(MatAssemblyEnd(pencil->terms[t / 2][t % 2], MAT_FINAL_ASSEMBLY));
  }
  if (e.problem == GF_SHEAR_EVOLUTION) return GF_SUCCESS;
  return GfPencilSetGrowth(pencil, 0, e.problem == GF_SHEAR_SPATIAL ? 1 : -e.alpha);
}

// The potential energy b^2/B' of a uniform stratification. Where B' varies it may vanish, so its greatest size stands in.
static double WeighBuoyancy(const GfEquations *e)
{
  enum { SAMPLES = 1024 }; // and not the nodes, so that the weight is the same at every resolution
  double steepest = 0;
  for (int l = 0; l < e->chebyshev->count; l++) {
    const GfLayer *layer = &e->chebyshev->layers[l];
    const double half = (layer->positions[layer->degree] - layer->positions[0]) / 2;
    GfSeries slope = e->profiles[l].buoyancy;
    GfChebyshevDifferentiate(slope.degree, slope.coefficients);
    for (int j = 0; j <= SAMPLES; j++)
      steepest = fmax(steepest, fabs(GfChebyshevSum(slope.degree, slope.coefficients, 2.0 * j / SAMPLES - 1)) / half);
  }
  return steepest > 0 ? 1 / steepest : 1;
}

static void WeighPlaneNode(const GfEquations *e, const GfNode *node, const double *x, double *y)
{
  const GfLayer *layer = node->layer;
  const double q = e->alpha * e->alpha + e->across * e->across,
               *row = layer->derivative + node->index * (layer->degree + 1);
  const double mass = node->profile->density * layer->weights[node->index];
  const double weight = e->kind == GF_SHEAR_PLANAR ? mass : mass / q; // the stream function is u over i alpha
  const int u = GfUnknownAt(e, GF_PLANE_NORMAL, node), eta = GfUnknownAt(e, GF_PLANE_VORTICITY, node);
  double slope = 0;
  for (int j = 0; j <= layer->degree; j++) slope += row[j] * x[layer->start + j];
  for (int j = 0; j <= layer->degree; j++) y[layer->start + j] += weight * slope * row[j];
  y[u] += weight * q * x[u];
  if (e->kind != GF_SHEAR_PLANAR) y[eta] += weight * x[eta];
}

// An interface that would release energy counts as if it stored as much.
static double WeighInterface(const GfEquations *e, int layer)
{
  const double r = GfNodeBeside(e, layer, 0).r, tension = e->profiles[layer].tension;
  const double along = e->alpha * e->alpha, across = e->across * e->across;
  if (e->kind == GF_SHEAR_ROUND) return r * tension * fabs(along + (across - 1) / (r * r)) / e->reynolds;
  return fabs(tension * (along + across) - GfWeightJump(e, layer)) / e->reynolds;
}

static void AddEnergy(const GfEquations *e, double of_buoyancy, const double *x, double *y)
{
  for (int l = 0; l < e->chebyshev->count; l++) {
    for (int i = 0; i <= e->chebyshev->layers[l].degree; i++) {
      const GfNode node = GfNodeAt(e, l, i);
      const double mass = node.profile->density * node.layer->weights[i];
      const int b = GfUnknownAt(e, GF_PLANE_BUOYANCY, &node);
      if (e->kind != GF_SHEAR_ROUND) WeighPlaneNode(e, &node, x, y);
      if (e->kind == GF_SHEAR_STRATIFIED) y[b] += mass * of_buoyancy * x[b];
      for (int c = GF_ROUND_RADIAL; c <= GF_ROUND_AXIAL && e->kind == GF_SHEAR_ROUND; c++)
        y[GfUnknownAt(e, c, &node)] += mass * node.r * x[GfUnknownAt(e, c, &node)];
    }
    const int h = GfDisplacementAbove(e, l);
    if (l + 1 < e->chebyshev->count) y[h] += WeighInterface(e, l) * x[h];
  }
}

GfErrorCode GfShearEnergy(GfEvaluation evaluation, GfField input, GfField result, void *user)
{
  GF_EQUATIONS e = {0};
  GfCall(GfEquationsCreate(evaluation, &e));
  if (input->size)
    AddEnergy(&e, e.kind == GF_SHEAR_STRATIFIED ? WeighBuoyancy(&e) : 0, input->data, GfFieldWrite(result));
  return GF_SUCCESS;
}
