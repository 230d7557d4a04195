// Carrying, rotating and stretching a tensor: v.grad tau + G tau + tau G^T, with G = a D - S. The spin S is that of
// the fluid relative to the grid's unit vectors, which brings in all the metric terms of tensor transport.
#include "discretization/staggered/poles.h"
#include "model/stress/stress.h"

// The ghosts of a cell value, by linear extrapolation to the walls.
static void Extrapolate(const GfLattice *lattice, int location, double *plane)
{
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2, inward = -GfOutwardSign(wall);
    if (GF_IS_NODAL(location, a) || !lattice->axes[a].wall[wall % 2]) continue;
    GfRange ghosts = GfGrown(lattice, location, 1);
    for (int b = 0; b < a; b++) { // with the ghosts that earlier axes have set, for the corners
      ghosts.lower[b] = -1;
      ghosts.upper[b] = lattice->axes[b].count + 1;
    }
    ghosts.lower[a] = wall % 2 ? lattice->axes[a].count : -1;
    ghosts.upper[a] = ghosts.lower[a] + 1;
    const double *x = lattice->axes[a].metric.position[0] + ghosts.lower[a];
    const double reach = lattice->axes[a].cells > 1 ? (x[0] - x[inward]) / (x[inward] - x[inward + inward]) : 0;
    const ptrdiff_t step = inward * lattice->stride[a];
    GF_FOR_SITES (ghost, lattice, ghosts)
      plane[ghost.at] = plane[ghost.at + step] + reach * (plane[ghost.at + step] - plane[ghost.at + 2 * step]);
  }
}

// Interpolates linearly along one axis, from nodes to cells or back, wherever the halo allows.
GF_KERNEL void Shift(const GfLattice *lattice, int a, bool to_nodes, const double *source, double *target)
{
  GfRange range = {.upper = {1, 1, 1}};
  for (int b = 0; b < lattice->dimension && lattice->axes[0].count; b++) {
    range.lower[b] = -1;
    range.upper[b] = lattice->axes[b].count + 1;
  }
  const ptrdiff_t step = lattice->stride[a];
  if (!to_nodes) {
    GF_SWEEP(site, lattice, range, target[site.at] = (source[site.at] + source[site.at + step]) / 2);
    return;
  }
  GF_FOR_AXES (b, 3)
    if (b == a) GF_SWEEP(site, lattice, range, target[site.at] = GfOnFace(lattice, source, b, site));
}

// Scratch planes, and a value moved between locations by way of them.
typedef struct {
  GfLattice *lattice;
  GfPlanes planes;
} Work;

static const double *Move(Work *work, int slot, const double *plane, int from, int to)
{
  double *buffers[] = {work->planes.p[slot], work->planes.p[3]};
  int remaining = __builtin_popcount(from ^ to);
  for (int to_nodes = 0; to_nodes < 2; to_nodes++)
    for (int a = 0; a < 3; a++) {
      if (!GF_IS_NODAL(from ^ to, a) || GF_IS_NODAL(to, a) != to_nodes) continue;
      double *target = buffers[--remaining % 2];
      Shift(work->lattice, a, to_nodes, plane, target);
      plane = target;
    }
  return plane;
}

// out += factor x y.
GF_KERNEL void AddProduct(const GfLattice *lattice, GfRange range, double factor, const double *x, const double *y,
                          double *out)
{
  GF_SWEEP(site, lattice, range, out[site.at] += factor * x[site.at] * y[site.at]);
}

// The weights, for offsets -2 to 2, of the derivative through two points upstream and one downstream, or those of
// them that exist. It is third order, and damps the shortest waves.
static void UpwindWeights(const GfAxis *axis, bool is_nodal, int i, int direction, double weights[5])
{
  const double *x = axis->metric.position[is_nodal] + i;
  const int first = GfMax(direction > 0 ? -2 : -1, axis->wall[0] ? is_nodal - 1 - i : -2);
  const int last = GfMin(direction > 0 ? 1 : 2, axis->wall[1] ? axis->count - i : 2);
  for (int j = first; j <= last; j++) {
    if (j == 0) continue;
    double weight = 1 / (x[j] - x[0]);
    for (int k = first; k <= last; k++)
      if (k != j && k != 0) weight *= (x[0] - x[k]) / (x[j] - x[k]);
    weights[2 + j] = weight;
    weights[2] -= weight;
  }
}

GF_KERNEL void AddUpwind(const GfLattice *lattice, int location, int axis, const double *table, ptrdiff_t length,
                         const double *speed, const double *plane, double *out)
{
  const GfRange range = GfOwned(lattice, location);
  GF_FOR_AXES (a, 3) {
    if (a != axis) continue;
    GF_SWEEP(site, lattice, range, {
      double forward = 0, backward = 0;
      _Pragma("GCC unroll 4") for (int j = 0; j < 4; j++)
      {
        forward += table[j * length + site.i[a]] * plane[GfShift(lattice, site, a, j - 2).at];
        backward += table[(6 + j) * length + site.i[a]] * plane[GfShift(lattice, site, a, j - 1).at];
      }
      out[site.at] +=
          speed[site.at] * GfInverseScale(lattice, location, a, site) * (speed[site.at] > 0 ? forward : backward);
    });
  }
}

// Where the flow enters, a ghost takes the given stress or that next to it. A value on the wall itself is drawn to the
// given one at the rate at which its half cell is flushed, or else left alone by the normal flow.
static void ApplyInflow(const GfTransport *transport, int c, int wall, const double *normal_speed, double *plane,
                        double *out)
{
  // Of the speed one cell further in. A function that vanishes on a wall leaves round-off there, which is no inflow.
  static const double CLOSED_SHARE = 1e-6;
  const GfLattice *lattice = transport->velocity->lattice;
  const int a = wall / 2, location = transport->inflow->layout.locations[c], inward = -GfOutwardSign(wall);
  const GfRange layer = GfWall(lattice, location, wall);
  GF_FOR_SITES (site, lattice, layer) {
    const GfSite inside = GfShift(lattice, site, a, inward);
    const bool is_nodal = GF_IS_NODAL(location, a);
    const GfSite face = GfShift(lattice, site, a, !is_nodal && inward > 0);
    const double speed = inward * normal_speed[face.at], given = transport->inflow->p[c][site.at];
    if (speed <= CLOSED_SHARE * fabs(normal_speed[GfShift(lattice, face, a, inward).at])) continue;
    const bool is_given = GfIsFixedAt(lattice, &transport->patches[wall], location, site);
    if (!is_nodal)
      plane[site.at] = is_given ? given : plane[inside.at];
    else
      out[site.at] += speed * GfInverseLength(lattice, location, a, site) *
                      (is_given ? plane[site.at] - given : (plane[site.at] - plane[inside.at]) / 2);
  }
}

static GfErrorCode Advect(const GfTransport *transport, Work *work, int c, GfPlanes *stress, GfPlanes *rate)
{
  const GfLattice *lattice = work->lattice;
  const int location = stress->layout.locations[c];
  for (int a = 0; a < lattice->dimension; a++) {
    const ptrdiff_t length = GfOwned(lattice, location).upper[a];
    GF_FREED double *table = NULL;
    GfAllocate(10 * length, &table);
    for (int i = 0; i < length; i++) {
      double weights[10] = {0};
      UpwindWeights(&lattice->axes[a], GF_IS_NODAL(location, a), i, 1, weights);
      UpwindWeights(&lattice->axes[a], GF_IS_NODAL(location, a), i, -1, weights + 5);
      for (int j = 0; j < 10; j++) table[j * length + i] = weights[j];
    }
    const double *on_nodes = Move(work, 0, transport->velocity->p[a], GF_FACE(a), location | GF_FACE(a));
    for (int wall = 2 * a; wall < 2 * a + 2 && GfHasWall(lattice, wall); wall++)
      ApplyInflow(transport, c, wall, on_nodes, stress->p[c], rate->p[c]);
    AddUpwind(lattice, location, a, table, length, Move(work, 1, on_nodes, location | GF_FACE(a), location),
              stress->p[c], rate->p[c]);
  }
  return GF_SUCCESS;
}

GF_INLINE void ShearGenerators(GfForm form, const GfTransport *transport, double *const upper[], double *const lower[])
{
  const GfLattice *lattice = transport->velocity->lattice;
  double *const *v = transport->velocity->p;
  const double stretch = transport->a / 2, rotates = transport->rotates;
  GF_FOR_AXES (b, form.dimension)
    GF_FOR_AXES (a, b) {
      const GfRange edges = GfGrown(lattice, GF_EDGE(a, b), 1);
      const double *inverse_length = lattice->axes[a].metric.inverse_length[1];
      const double has_frame = !GfHasPoles(lattice) || a == 0; // see TurnAroundPoles()
      GF_SWEEP(edge, lattice, edges, {
        const double ab = GfShearPart(form, lattice, v, a, b, edge), ba = GfShearPart(form, lattice, v, b, a, edge);
        const double plain = GfScale(form, lattice, GF_EDGE(a, b), a, edge) * inverse_length[edge.i[a]] *
                             (v[b][edge.at] - v[b][GfShift(lattice, edge, a, -1).at]);
        const double spin = rotates * (ab - ba) / 2 + (has_frame - rotates) * (plain - ba);
        upper[GF_SHEAR(a, b)][edge.at] = stretch * (ab + ba) - spin;
        lower[GF_SHEAR(a, b)][edge.at] = stretch * (ab + ba) + spin;
      });
    }
}

GF_KERNEL void ShearGeneratorKernel(const GfTransport *transport, GfPlanes *upper, GfPlanes *lower)
{
  GF_SPECIALIZE_FLOW(upper->lattice, ShearGenerators, transport, upper->p, lower->p);
}

typedef struct {
  GfPlanes strain, upper, lower; // G is a times the first on the diagonal, and the others above and below it
} Generator;

static void ClearGenerator(Generator *generator)
{
  GfPlanesClear(&generator->strain);
  GfPlanesClear(&generator->upper);
  GfPlanesClear(&generator->lower);
}

static int LocationOf(int i, int j)
{
  return i == j ? GF_CELL : GF_EDGE(i, j);
}

// Adds G_ik tau_kj to component (i, j), twice on the diagonal. The product is formed where its factors are nearest.
static void AddTerm(const GfTransport *transport, const Generator *generator, Work *work, int i, int j, int k,
                    const GfPlanes *stress, GfPlanes *rate)
{
  const GfLattice *lattice = work->lattice;
  const int target = LocationOf(i, j), g_at = LocationOf(i, k), tau_at = LocationOf(k, j);
  int common = g_at == tau_at ? g_at : g_at == target || tau_at == target ? target : GF_CELL;
  // A cell's conformation stays positive only if its own means are what is stretched.
  if (transport->stretch != 0 && i == j) common = GF_CELL;
  const double factor = (i == j ? 2 : 1) * (i == k ? transport->a : 1);
  if (factor == 0) return;
  const double *g = i == k ? generator->strain.p[i] : (i < k ? generator->upper : generator->lower).p[GF_SHEAR(i, k)];
  const double *tau = stress->p[k == j ? k : lattice->normals + GF_SHEAR(k, j)];
  double *out = rate->p[i == j ? i : lattice->normals + GF_SHEAR(i, j)], *product = work->planes.p[2];
  g = Move(work, 0, g, g_at, common);
  tau = Move(work, 1, tau, tau_at, common);
  if (common == target) {
    AddProduct(lattice, GfOwned(lattice, target), factor, g, tau, out);
    return;
  }
  GfFill(lattice, GfGrown(lattice, common, 1), 0, product);
  AddProduct(lattice, GfGrown(lattice, common, 1), factor, g, tau, product);
  if (common == GF_CELL) Extrapolate(lattice, GF_CELL, product);
  const double *moved = Move(work, 0, product, common, target);
  const GfRange range = GfOwned(lattice, target);
  GF_SWEEP(site, lattice, range, out[site.at] += moved[site.at]);
}

// The unit vectors of a whole sphere turn about the radius at the rate v_phi cot(theta)/r, which is unbounded. It is taken at
// each component's own sites, where it must cancel the advection of a uniform tensor.
static void TurnAroundPoles(const GfTransport *transport, Work *work, const GfPlanes *stress, GfPlanes *rate)
{
  enum { THETA_THETA = 1, PHI_PHI, R_THETA, R_PHI, THETA_PHI };
  static const struct {
    int target, source;
    double factor;
  } terms[] = {{THETA_THETA, THETA_PHI, -2}, {PHI_PHI, THETA_PHI, 2}, {THETA_PHI, THETA_THETA, 1},
               {THETA_PHI, PHI_PHI, -1},     {R_THETA, R_PHI, -1},    {R_PHI, R_THETA, 1}};
  const GfLattice *lattice = work->lattice;
  const int *locations = stress->layout.locations;
  for (int t = 0; t < GF_LENGTH(terms); t++) {
    const int location = locations[terms[t].target];
    const double *speed = Move(work, 0, transport->velocity->p[2], GF_FACE(2), location);
    const double *tau = Move(work, 1, stress->p[terms[t].source], locations[terms[t].source], location);
    const GfRange range = GfOwned(lattice, location);
    GF_FOR_ROWS (row, lattice, range) {
      const double factor = terms[t].factor * cos(lattice->axes[1].metric.position[GF_IS_NODAL(location, 1)][row.i[1]]);
      for (GfSite site = row; site.i[0] < range.upper[0]; site = GfShift(lattice, site, 0, 1))
        rate->p[terms[t].target][site.at] +=
            factor * GfInverseScale(lattice, location, 2, site) * speed[site.at] * tau[site.at];
    }
  }
}

static GfErrorCode Deform(const GfTransport *transport, Work *work, const GfPlanes *stress, GfPlanes *rate)
{
  GfLattice *lattice = work->lattice;
  GF_SCOPED(ClearGenerator) Generator generator = {0};
  GfLayout shears = {.count = stress->layout.count - lattice->normals};
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &generator.strain));
  GfCall(GfPlanesCreate(lattice, shears, &generator.upper));
  GfCall(GfPlanesCreate(lattice, shears, &generator.lower));
  GfStrainRate(transport->velocity, &generator.strain);
  for (int c = 0; c < lattice->normals; c++) Extrapolate(lattice, GF_CELL, generator.strain.p[c]);
  ShearGeneratorKernel(transport, &generator.upper, &generator.lower);
  for (int n = 0; n < 2 && GfHasPoles(lattice); n++) {
    double *const *planes = n ? generator.upper.p : generator.lower.p;
    GfSetPoleWaves(lattice, GF_EDGE(0, 1), GF_WAVE(1), 1, planes[GF_SHEAR(0, 1)]);
    GfSetPoleWaves(lattice, GF_EDGE(1, 2), GF_WAVE(0) | GF_WAVE(2), 1, planes[GF_SHEAR(1, 2)]);
  }
  if (GfHasPoles(lattice)) TurnAroundPoles(transport, work, stress, rate);
  for (int i = 0; i < lattice->normals; i++)
    for (int j = 0; j < lattice->normals; j++)
      for (int k = 0; k < lattice->normals; k++)
        if ((i == j && j == k) || GfMax(i, GfMax(j, k)) < lattice->dimension)
          AddTerm(transport, &generator, work, i, j, k, stress, rate);
  return GF_SUCCESS;
}

void GfExtrapolateStress(GfPlanes *stress)
{
  for (int c = 0; c < stress->layout.count; c++)
    Extrapolate(stress->lattice, stress->layout.locations[c], stress->p[c]);
  GfSetPoles(GF_TENSOR, GF_HALO, stress);
}

static GfErrorCode Complete(GfPlanes *tensor)
{
  GfCall(GfPlanesExchange(tensor, GF_HALO));
  GfExtrapolateStress(tensor);
  return GF_SUCCESS;
}

static GfErrorCode AdvectRoots(const GfTransport *transport, Work *work, const GfPlanes *stress, GfPlanes *rate)
{
  GF_PLANES roots = {0}, root_rate = {0};
  GfCall(GfPlanesCreateFor(work->lattice, GF_TENSOR, &roots));
  GfCall(GfPlanesCreateFor(work->lattice, GF_TENSOR, &root_rate));
  GfFindRoots(stress, transport->stretch, &roots);
  GfCall(Complete(&roots));
  for (int c = 0; c < roots.layout.count; c++) GfCall(Advect(transport, work, c, &roots, &root_rate));
  GfCall(Complete(&root_rate));
  GfAddRateOfSquare(stress, &root_rate, transport->stretch, rate);
  return GF_SUCCESS;
}

GfErrorCode GfTransportStress(const GfTransport *transport, GfPlanes *stress, GfPlanes *rate)
{
  GF_PLANES planes = {0};
  GfCall(GfPlanesCreate(stress->lattice, (GfLayout){4}, &planes));
  Work work = {stress->lattice, planes};
  GfExtrapolateStress(stress);
  if (transport->rotates || stress->lattice->is_curved) GfCall(Deform(transport, &work, stress, rate));
  if (transport->stretch != 0) GfCall(AdvectRoots(transport, &work, stress, rate));
  for (int c = 0; c < stress->layout.count && transport->stretch == 0; c++)
    GfCall(Advect(transport, &work, c, stress, rate));
  GfSetPoles(GF_TENSOR, 0, rate);
  return GF_SUCCESS;
}
