// Multigrid for a scalar that diffuses and is carried. Advection is central where diffusion keeps the stencil
// monotone and upwind beyond, so damped Jacobi smooths it at any Peclet number.
#include "model/heat/heat.h"

static GfErrorCode CreateTransfers(const bool is_fixed[6], GfScalarLevel *level, GfLattice *coarse)
{
  GfCall(GfTransferCreate(level->lattice, coarse, (GfTransferKind[]){GF_BLEND_CELLS, GF_BLEND_CELLS, GF_BLEND_CELLS},
                          is_fixed, &level->interpolation));
  GfCall(GfTransferCreate(level->lattice, coarse, (GfTransferKind[3]){GF_COPY_CELLS}, NULL, &level->sum));
  for (int a = 0; a < coarse->dimension; a++) {
    GfTransferKind kinds[3] = {GF_COPY_CELLS};
    kinds[a] = GF_INJECT_NODES;
    GfCall(GfTransferCreate(level->lattice, coarse, kinds, NULL, &level->faces[a]));
  }
  return GF_SUCCESS;
}

#define SCALARS(level) &(level)->storage, &(level)->diagonal, &(level)->x, &(level)->other, &(level)->b
#define VECTORS(level) &(level)->conductance, &(level)->flow, &(level)->from_below, &(level)->from_above

GfErrorCode GfScalarMultigridCreate(GfDiscretization discretization, const bool is_fixed[6],
                                    GfScalarMultigrid **multigrid)
{
  const GfHierarchy *hierarchy;
  GfCall(GfStaggeredGetHierarchy(discretization, &hierarchy));
  GfAllocate(1, multigrid);
  GfScalarMultigrid *self = *multigrid;
  memcpy(self->is_fixed, is_fixed, sizeof self->is_fixed);
  while (self->count < hierarchy->count) {
    GfScalarLevel *level = &self->levels[self->count];
    GfPlanes *scalars[] = {SCALARS(level)}, *vectors[] = {VECTORS(level)};
    level->lattice = hierarchy->lattices[self->count++];
    for (int p = 0; p < GF_LENGTH(scalars); p++) GfCall(GfPlanesCreateFor(level->lattice, GF_SCALAR, scalars[p]));
    for (int p = 0; p < GF_LENGTH(vectors); p++) GfCall(GfPlanesCreateFor(level->lattice, GF_VECTOR, vectors[p]));
    if (self->count < hierarchy->count) GfCall(CreateTransfers(is_fixed, level, hierarchy->lattices[self->count]));
  }
  return GF_SUCCESS;
}

void GfScalarMultigridDestroy(GfScalarMultigrid **multigrid)
{
  for (int l = 0; *multigrid && l < (*multigrid)->count; l++) {
    GfScalarLevel *level = &(*multigrid)->levels[l];
    GfPlanes *planes[] = {SCALARS(level), VECTORS(level)};
    for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
    GfRingsClear(&level->rings);
    GfTransferClear(&level->interpolation);
    GfTransferClear(&level->sum);
    for (int a = 0; a < 3; a++) GfTransferClear(&level->faces[a]);
  }
  GfFree(multigrid);
}

// Returns the least share of a diagonal that is storage, without the couplings that rings solve for.
GF_KERNEL double BuildStencil(GfScalarLevel *level)
{
  const GfLattice *lattice = level->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *diagonal = level->diagonal.p[0], least = 1;
  const double *storage = level->storage.p[0];
  GF_SWEEP(cell, lattice, cells, diagonal[cell.at] = storage[cell.at]);
  GF_FOR_AXES (a, 3) {
    if (a >= lattice->dimension) continue;
    const GfRange faces = GfGrown(lattice, GF_FACE(a), 1);
    const double *conductance = level->conductance.p[a], *flow = level->flow.p[a];
    double *below = level->from_below.p[a], *above = level->from_above.p[a];
    GF_SWEEP(face, lattice, faces, {
      const double central = conductance[face.at] - flow[face.at] * GfUpperWeight(&lattice->axes[a].metric, face.i[a]);
      const double upwind = GfMax(-flow[face.at], 0);
      above[face.at] = GfMax(central, upwind);
      below[face.at] = above[face.at] + flow[face.at];
    });
    // In advective form, which differs only by the flow's divergence and keeps the diagonal dominant.
    GF_SWEEP(cell, lattice, cells, diagonal[cell.at] += below[cell.at] + above[GfShift(lattice, cell, a, 1).at]);
  }
  const GfRange between = GfBetweenCaps(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) {
    double left = diagonal[cell.at];
    if (cell.i[1] < between.lower[1] || cell.i[1] >= between.upper[1])
      left -= level->from_below.p[2][cell.at] + level->from_above.p[2][cell.at + lattice->stride[2]];
    if (storage[cell.at] < least * left) least = storage[cell.at] / left;
  }
  return least;
}

static GfErrorCode FactorRings(GfScalarLevel *level)
{
  GfLattice *lattice = level->lattice;
  GfRings *rings = &level->rings;
  if (!rings->inverse.lattice) GfCall(GfRingsCreate(lattice, level->x.layout, false, rings));
  for (int pole = 0; pole < 2; pole++) {
    const GfRange cap = GfCap(lattice, GF_CELL, pole);
    GF_SWEEP(cell, lattice, cap, {
      rings->inverse.p[0][cell.at] = level->diagonal.p[0][cell.at];
      rings->lower.p[0][cell.at] = -level->from_below.p[2][cell.at];
      rings->upper.p[0][cell.at] = -level->from_above.p[2][cell.at];
    });
  }
  GfRingsFactor(rings);
  return GF_SUCCESS;
}

static GfErrorCode Coarsen(const GfScalarLevel *fine, bool has_flow, GfScalarLevel *coarse)
{
  const GfLattice *lattice = coarse->lattice;
  GfCall(GfRestrict(&fine->sum, fine->storage.p[0], coarse->storage.p[0]));
  for (int a = 0; a < lattice->dimension; a++) {
    // A conductance falls with the distance between the centres, so restrict it times that distance.
    const GfRange fine_faces = GfOwned(fine->lattice, GF_FACE(a)), faces = GfOwned(lattice, GF_FACE(a));
    const double *fine_inverse = fine->lattice->axes[a].metric.inverse_length[1],
                 *inverse = lattice->axes[a].metric.inverse_length[1];
    GF_PLANES product = {0};
    GfCall(GfPlanesCreateFor(fine->lattice, GF_SCALAR, &product));
    GF_FOR_SITES (face, fine->lattice, fine_faces)
      product.p[0][face.at] = fine->conductance.p[a][face.at] / fine_inverse[face.i[a]];
    GfCall(GfRestrict(&fine->faces[a], product.p[0], coarse->conductance.p[a]));
    GF_FOR_SITES (face, lattice, faces) coarse->conductance.p[a][face.at] *= inverse[face.i[a]];
    if (has_flow) GfCall(GfRestrict(&fine->faces[a], fine->flow.p[a], coarse->flow.p[a]));
  }
  if (!has_flow) GfPlanesZero(&coarse->flow);
  GfCall(GfPlanesExchange(&coarse->conductance, 1));
  return GfPlanesExchange(&coarse->flow, 1);
}

GfErrorCode GfScalarMultigridSetUp(GfScalarMultigrid *self)
{
  // Where storage dominates, smoothing alone solves, and no coarser level is needed.
  double least = 0;
  for (self->used = 0; self->used < self->count && least < 0.25; self->used++) {
    GfScalarLevel *level = &self->levels[self->used];
    if (self->used) GfCall(Coarsen(level - 1, self->has_flow, level));
    least = BuildStencil(level);
    if (GfHasPoles(level->lattice)) GfCall(FactorRings(level));
    GfCall(GfLatticeReduce(level->lattice, MPI_MIN, 1, &least));
  }
  return GF_SUCCESS;
}

GF_INLINE double Product(int dimension, const GfScalarLevel *level, GfSite cell)
{
  const double *x = level->x.p[0];
  double sum = level->diagonal.p[0][cell.at] * x[cell.at];
  GF_FOR_AXES (a, dimension) {
    const ptrdiff_t previous = GfShift(level->lattice, cell, a, -1).at, next = GfShift(level->lattice, cell, a, 1).at;
    sum -= level->from_below.p[a][cell.at] * x[previous] + level->from_above.p[a][next] * x[next];
  }
  return sum;
}

// other = x + damping (b - A x)/diagonal. Without damping, other = b - A x if `keep` is 1, or A x if it is 0.
GF_INLINE void Update(int dimension, GfScalarLevel *level, double keep, double damping)
{
  const GfRange cells = GfOwned(level->lattice, GF_CELL);
  const double *x = level->x.p[0], *b = level->b.p[0], *diagonal = level->diagonal.p[0];
  double *out = level->other.p[0];
  if (damping > 0) {
    GF_SWEEP(cell, level->lattice, cells,
             out[cell.at] = x[cell.at] + damping * (b[cell.at] - Product(dimension, level, cell)) / diagonal[cell.at]);
  } else {
    GF_SWEEP(cell, level->lattice, cells,
             out[cell.at] = keep * b[cell.at] + (1 - 2 * keep) * Product(dimension, level, cell));
  }
}

GF_KERNEL void UpdateKernel(GfScalarLevel *level, double keep, double damping)
{
  if (level->lattice->dimension == 1)
    Update(1, level, keep, damping);
  else if (level->lattice->dimension == 2)
    Update(2, level, keep, damping);
  else
    Update(3, level, keep, damping);
}

// The same as a damped update, with whole rings in the place of cells within the caps.
GF_KERNEL void RelaxSphere(GfScalarLevel *level, bool is_from_zero, double damping)
{
  const GfLattice *lattice = level->lattice;
  const GfRange between = GfBetweenCaps(lattice, GF_CELL);
  const double *x = level->x.p[0], *diagonal = level->diagonal.p[0];
  double *out = level->other.p[0];
  if (is_from_zero)
    GfPlanesCopy(&level->b, &level->other);
  else
    Update(3, level, 1, 0);
  GF_SWEEP(cell, lattice, between, out[cell.at] = x[cell.at] + damping * out[cell.at] / diagonal[cell.at]);
  for (int pole = 0; pole < 2; pole++) {
    const GfRange cap = GfCap(lattice, GF_CELL, pole);
    GfRingsSolve(&level->rings, 0, cap, &level->other);
    GF_SWEEP(cell, lattice, cap, out[cell.at] = x[cell.at] + damping * out[cell.at]);
  }
}

static GfErrorCode Smooth(GfScalarLevel *level, int sweeps, bool is_from_zero, bool has_flow)
{
  for (int s = 0; s < sweeps; s++) {
    GfCall(GfPlanesExchange(&level->x, 1));
    // Without flow the spectrum is real, and a pair of sweeps has the roots of a Chebyshev polynomial.
    const double damping = has_flow ? 0.8 : s % 2 ? 0.57 : 1.6;
    if (GfHasPoles(level->lattice))
      RelaxSphere(level, is_from_zero && !s, damping);
    else
      UpdateKernel(level, 0, damping);
    const GfPlanes newest = level->other;
    level->other = level->x;
    level->x = newest;
  }
  return GF_SUCCESS;
}

static GfErrorCode Cycle(GfScalarMultigrid *self, int l)
{
  GfScalarLevel *level = &self->levels[l], *coarse = level + 1;
  const bool is_last = l == self->used - 1;
  const int sweeps = !is_last && GfIsGathering(level->lattice, coarse->lattice) ? 0 : self->has_flow && l ? 4 : 2;
  GfPlanesZero(&level->x);
  if (is_last) return Smooth(level, l == self->count - 1 ? 20 : 4, true, self->has_flow);
  GfCall(Smooth(level, sweeps, true, self->has_flow));
  GfCall(GfPlanesExchange(&level->x, 1));
  UpdateKernel(level, 1, 0);
  GfCall(GfRestrict(&level->sum, level->other.p[0], coarse->b.p[0]));
  GfCall(Cycle(self, l + 1));
  GfCall(GfPlanesExchange(&coarse->x, 1));
  GfProlong(&level->interpolation, coarse->x.p[0], level->x.p[0]);
  return Smooth(level, sweeps, false, self->has_flow);
}

static GfErrorCode Multiply(GfScalarMultigrid *self, double *y)
{
  GfScalarLevel *level = self->levels;
  GF_PLANES gains = {0};
  GfCall(GfPlanesExchange(&level->x, 1));
  UpdateKernel(level, 0, 0);
  if (self->is_fourth_order) {
    GfCall(GfFindGains(&level->conductance, &level->x, self->is_fixed, &gains));
    GfCorrectConduction(&gains, &level->other);
  }
  GfPlanesScatter(&level->other, NULL, y);
  return GF_SUCCESS;
}

GfErrorCode GfScalarMultigridMultiply(void *multigrid, const double *x, double *y)
{
  GfScalarLevel *level = ((GfScalarMultigrid *)multigrid)->levels;
  GfPlanesGather(x, NULL, &level->x);
  return Multiply(multigrid, y);
}

GfErrorCode GfScalarMultigridCycle(void *multigrid, const double *b, double *x)
{
  GfScalarLevel *level = ((GfScalarMultigrid *)multigrid)->levels;
  GfPlanesGather(b, NULL, &level->b);
  GfCall(Cycle(multigrid, 0));
  if (x) GfPlanesScatter(&level->x, NULL, x);
  return GF_SUCCESS;
}

GfErrorCode GfScalarMultigridCycleAndMultiply(void *multigrid, const double *b, double *y)
{
  GfCall(GfScalarMultigridCycle(multigrid, b, NULL));
  return Multiply(multigrid, y);
}

// The two half cells of a face conduct in series.
GF_KERNEL void FindConductances(const GfPlanes *conductivity, double capacity, GfPlanes *conductance)
{
  const GfLattice *lattice = conductance->lattice;
  const double *k = conductivity->p[0];
  GF_FOR_AXES (a, 3) {
    const GfRange faces = a < lattice->dimension ? GfGrown(lattice, GF_FACE(a), 1) : (GfRange){0};
    double *out = conductance->p[a];
    GF_SWEEP(face, lattice, faces, {
      const double below = k[GfShift(lattice, face, a, -1).at], above = k[face.at],
                   share = GfUpperWeight(&lattice->axes[a].metric, face.i[a]);
      const double resistance = capacity * (share * above + (1 - share) * below);
      const double shape = GfArea(lattice, GF_FACE(a), a, face) * GfInverseLength(lattice, GF_FACE(a), a, face);
      out[face.at] = (resistance > 0 ? shape * below * above : 0) / (resistance > 0 ? resistance : 1);
    });
  }
}

void GfFindConductances(const GfPlanes *conductivity, double capacity, GfPlanes *conductance)
{
  FindConductances(conductivity, capacity, conductance);
}
