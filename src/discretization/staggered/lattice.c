// Building a lattice and its metric.
#include "discretization/staggered/lattice.h"

typedef enum { STRAIGHT, CYLINDER_RADIUS, SPHERE_RADIUS, COLATITUDE } AxisKind;

static AxisKind KindOf(GfGrid grid, int a)
{
  if (a == 0) return (AxisKind)grid->curvature;
  return a == 1 && a < grid->dimension && grid->curvature == 2 ? COLATITUDE : STRAIGHT;
}

static double Stretch(AxisKind kind, double x)
{
  if (kind == COLATITUDE) return sin(fmin(x, GF_PI - x)); // exactly zero at both poles
  return kind == STRAIGHT ? 1 : x;
}

static double Area(AxisKind kind, double x)
{
  return kind == SPHERE_RADIUS ? x * x : Stretch(kind, x);
}

// The mean of Area() over an interval, in forms that lose no digits.
static double MeanArea(AxisKind kind, double a, double b)
{
  if (kind == SPHERE_RADIUS) return (a * a + a * b + b * b) / 3;
  return Stretch(kind, (a + b) / 2) * (kind == COLATITUDE ? GfChordShare(b - a) : 1);
}

double GfToMeasure(GfGrid grid, int a, double x)
{
  switch (KindOf(grid, a)) {
  case CYLINDER_RADIUS: return x * x / 2;
  case SPHERE_RADIUS: return x * x * x / 3;
  case COLATITUDE: return -cos(x);
  default: return x;
  }
}

double GfFromMeasure(GfGrid grid, int a, double measure)
{
  switch (KindOf(grid, a)) {
  case CYLINDER_RADIUS: return sqrt(2 * measure);
  case SPHERE_RADIUS: return cbrt(3 * measure);
  case COLATITUDE: return acos(-measure);
  default: return measure;
  }
}

static double Inverse(double x)
{
  return x != 0 ? 1 / x : 0;
}

static double Node(const GfAxis *axis, int local)
{
  const int i = axis->start + local, n = axis->cells;
  if (!axis->periodic) return axis->nodes[GfMax(0, GfMin(i, n))];
  const int wrapped = (i % n + n) % n, turns = (i - wrapped) / n;
  return axis->nodes[wrapped] + turns * (axis->nodes[n] - axis->nodes[0]);
}

double GfChordShare(double angle)
{
  return angle > 0 ? sin(angle / 2) / (angle / 2) : 1;
}

// The usual form, sin(theta) d/dtheta (v/sin(theta)), errs by a third next to a pole that the flow crosses. These weights
// give no shear for a rotation about any axis. Across the polar axis that has the mean of cos(theta) in each cell for its
// v_phi, over the chord's share in phi, and so no normal strain either.
static void FitTwist(double before, double node, double after, int cells_around, double twist[2])
{
  const double centres[] = {(before + node) / 2, (node + after) / 2},
               chord = GfChordShare(2 * GF_PI / GfMax(cells_around, 4));
  const double determinant = sin(centres[1]) * cos(centres[0]) * GfChordShare(node - before) -
                             sin(centres[0]) * cos(centres[1]) * GfChordShare(after - node);
  const double scale = chord * chord * Inverse(Stretch(COLATITUDE, node) * determinant);
  twist[0] = -scale * sin(centres[1]);
  twist[1] = scale * sin(centres[0]);
}

static GfErrorCode Tabulate(GfGrid grid, AxisKind kind, const GfAxisPlan plans[], GfAxis *axis)
{
  enum { TABLES = sizeof(GfMetric) / sizeof(double *) };
  const size_t length = axis->count + 2 * GF_HALO + 1;
  GfAllocate(TABLES * length, &axis->tables);
  const double *tables[TABLES];
  for (int t = 0; t < TABLES; t++) tables[t] = axis->tables + t * length + GF_HALO;
  memcpy(&axis->metric, tables, sizeof tables);

  const GfMetric *m = &axis->metric;
#define ENTRY(table) (((double *)m->table)[i])
  for (int i = -GF_HALO; i <= axis->count + GF_HALO; i++) {
    const double before = Node(axis, i - 1), lower = Node(axis, i), upper = Node(axis, i + 1);
    const double centre = (lower + upper) / 2, previous = (before + lower) / 2, mean = MeanArea(kind, lower, upper);
    ENTRY(position[0]) = centre;
    ENTRY(position[1]) = lower;
    ENTRY(area) = Area(kind, lower);
    ENTRY(inverse_length[0]) = Inverse(upper - lower);
    ENTRY(inverse_length[1]) = Inverse(centre - previous);
    ENTRY(measure[0]) = mean * (upper - lower);
    ENTRY(measure[1]) = m->area[i] * (centre - previous);
    // A radial grid may include the centre, whose node has no area but must have a mass.
    if (grid->kind == GF_GRID_RADIAL)
      ENTRY(measure[1]) = (MeanArea(kind, before, lower) * (lower - before) + m->measure[0][i]) / 2;
    ENTRY(stretch[0]) = Stretch(kind, centre);
    ENTRY(stretch[1]) = Stretch(kind, lower);
    // In cells, the volume mean of 1/stretch: with it, face areas are the exact ones.
    ENTRY(inverse_stretch[0]) = (kind == SPHERE_RADIUS ? centre : 1) * Inverse(mean);
    ENTRY(inverse_stretch[1]) = Inverse(m->stretch[1][i]);
    const double weight = grid->has_end_weights ? (m->area[i] + Area(kind, upper)) / 2 : mean;
    if (grid->has_end_weights) ENTRY(inverse_length[0]) = weight * Inverse(m->measure[0][i]);
    ENTRY(bend[0]) = (weight - m->area[i]) * Inverse(m->measure[0][i]);
    ENTRY(bend[1]) = (Area(kind, upper) - weight) * Inverse(m->measure[0][i]);
    ENTRY(twist[0]) = -m->inverse_length[1][i] * m->stretch[1][i] * Inverse(Stretch(kind, previous));
    ENTRY(twist[1]) = m->inverse_length[1][i] * m->stretch[1][i] * Inverse(m->stretch[0][i]);
    if (kind == COLATITUDE && grid->kind == GF_GRID_SPHERE) {
      double twist[2];
      FitTwist(before, lower, upper, plans[2].cells, twist);
      for (int n = 0; n < 2; n++) ENTRY(twist[n]) = twist[n];
    }
#define SINGLE(table) (((float *)m->single_##table[n])[i] = (float)m->table[n][i])
    for (int n = 0; n < 2; n++) {
      SINGLE(inverse_length);
      SINGLE(inverse_stretch);
      SINGLE(bend);
      SINGLE(twist);
    }
#undef SINGLE
  }
#undef ENTRY
  return GF_SUCCESS;
}

static GfErrorCode BuildAxes(const GfAxisPlan plans[], GfLattice *lattice)
{
  const GfAxisPlan flat = {1, 1, (const double[]){0, 1}, (const int[]){0, 1}};
  const int rank = lattice->is_shared ? lattice->context->rank : 0;
  int busy_ranks = 1;
  for (int a = 0; a < lattice->dimension; a++) busy_ranks *= plans[a].parts;
  const bool is_idle = rank >= busy_ranks;
  for (int a = 0, rank_stride = 1; a < 3; rank_stride *= lattice->axes[a++].parts) {
    const GfAxisPlan *plan = a < lattice->dimension ? &plans[a] : &flat;
    GfAxis *axis = &lattice->axes[a];
    *axis = (GfAxis){.cells = plan->cells,
                     .periodic = lattice->grid->periodic[a],
                     .parts = plan->parts,
                     .part = rank / rank_stride % plan->parts};
    GfAllocate(axis->cells + 1, &axis->nodes);
    GfAllocate(axis->parts + 1, &axis->starts);
    memcpy(axis->nodes, plan->nodes, sizeof(double) * (axis->cells + 1));
    memcpy(axis->starts, plan->starts, sizeof(int) * (axis->parts + 1));
    axis->start = axis->starts[axis->part];
    axis->count = is_idle ? 0 : axis->starts[axis->part + 1] - axis->start;
    for (int side = 0; side < 2; side++) {
      const int next = axis->part + 2 * side - 1, wrapped = (next + axis->parts) % axis->parts;
      axis->wall[side] = !is_idle && a < lattice->dimension && !axis->periodic && next != wrapped;
      axis->neighbor[side] = is_idle || axis->wall[side] ? MPI_PROC_NULL : rank + (wrapped - axis->part) * rank_stride;
    }
    GfCall(Tabulate(lattice->grid, KindOf(lattice->grid, a), plans, axis));
  }
  return GF_SUCCESS;
}

static GfErrorCode LayOutPlanes(GfLattice *lattice)
{
  ptrdiff_t size = 1, thinnest = PTRDIFF_MAX;
  for (int a = 0; a < 3; a++) {
    lattice->stride[a] = size;
    if (a >= lattice->dimension) continue;
    const int extent = lattice->axes[a].count + 2 * GF_HALO;
    lattice->origin += a ? GF_HALO * size : GF_ALIGNMENT;
    size *= a ? extent : (extent + GF_ALIGNMENT - 1) / GF_ALIGNMENT * GF_ALIGNMENT;
    thinnest = GfMin(thinnest, extent);
  }
  // Stencils of fixed width read, with no weight, one layer beyond the halo of a wall's nodes.
  lattice->plane_size = size + lattice->stride[lattice->dimension - 1] + GF_ALIGNMENT;
  if (lattice->is_shared) GfAllocate(size / thinnest * 4 * GF_HALO * GF_MAX_COMPONENTS, &lattice->buffer);
  return GF_SUCCESS;
}

static GfErrorCode TabulateCircle(GfLattice *lattice)
{
  const GfAxis *phi = &lattice->axes[2];
  GfAllocate(2 * phi->cells, &lattice->circle);
  for (int k = 0; k < phi->cells; k++) {
    lattice->circle[k] = cos(phi->metric.position[0][k]);
    lattice->circle[phi->cells + k] = sin(phi->metric.position[0][k]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfLatticeCreate(GfGrid grid, const GfAxisPlan plans[], bool is_shared, GfLattice **lattice)
{
  GfAllocate(1, lattice);
  GfLattice *created = *lattice;
  *created = (GfLattice){.grid = grid,
                         .context = GfContextOf(grid),
                         .is_shared = is_shared && GfContextOf(grid)->size > 1,
                         .dimension = grid->dimension,
                         .is_curved = grid->curvature > 0,
                         .sweep = 1,
                         .normals = grid->kind == GF_GRID_BOX ? grid->dimension : 3};
  for (int b = 1; b <= grid->curvature; b++) created->hoop[0][b] = 1.0 / grid->curvature;
  created->hoop[1][2] = 1;
  if (grid->kind == GF_GRID_SHELL) created->sweep = 2 * GF_PI;
  if (grid->kind == GF_GRID_RADIAL && grid->curvature) created->sweep = 2 * GF_PI * grid->curvature;
  GfCall(BuildAxes(plans, created));
  if (GfHasPoles(created)) GfCall(TabulateCircle(created));
  return LayOutPlanes(created);
}

void GfLatticeDestroy(GfLattice **lattice)
{
  if (!*lattice) return;
  for (int a = 0; a < 3; a++) {
    free((*lattice)->axes[a].nodes);
    free((*lattice)->axes[a].starts);
    free((*lattice)->axes[a].tables);
  }
  for (int s = 0; s < (*lattice)->pool.slab_count; s++) free((*lattice)->pool.slabs[s]);
  free((*lattice)->pool.slabs);
  free((*lattice)->circle);
  free((*lattice)->buffer);
  GfFree(lattice);
}

GfRange GfGrown(const GfLattice *lattice, int location, int depth)
{
  GfRange range = {0};
  for (int a = 0; a < 3; a++) {
    const GfAxis *axis = &lattice->axes[a];
    const int growth = a < lattice->dimension && axis->count ? depth : 0;
    range.lower[a] = axis->wall[0] ? 0 : -growth;
    range.upper[a] = axis->count + (axis->wall[1] ? GF_IS_NODAL(location, a) : growth);
  }
  return range;
}

GfRange GfOwned(const GfLattice *lattice, int location)
{
  return GfGrown(lattice, location, 0);
}

GfRange GfWall(const GfLattice *lattice, int location, int wall)
{
  const int a = wall / 2, side = wall % 2;
  if (!lattice->axes[a].wall[side]) return (GfRange){0};
  GfRange range = GfOwned(lattice, location);
  range.lower[a] = side ? lattice->axes[a].count : GF_IS_NODAL(location, a) - 1;
  range.upper[a] = range.lower[a] + 1;
  return range;
}

GfRange GfBoundary(const GfLattice *lattice, int location, int boundary)
{
  const int wall = GfWallOf(lattice->grid, boundary);
  GfRange range = GfWall(lattice, location, wall);
  for (int a = 0, first, end; a < lattice->dimension && boundary != wall; a++) {
    if (a == wall / 2) continue;
    GfBoundarySpan(lattice->grid, boundary, a, &first, &end);
    range.lower[a] = GfMax(range.lower[a], first - lattice->axes[a].start);
    range.upper[a] = GfMin(range.upper[a], end + GF_IS_NODAL(location, a) - lattice->axes[a].start);
    if (range.lower[a] >= range.upper[a]) return (GfRange){0};
  }
  return range;
}

double GfBoundaryArea(const GfLattice *lattice, int location, int boundary, GfSite site)
{
  const int wall = GfWallOf(lattice->grid, boundary);
  double area = GfArea(lattice, location, wall / 2, site);
  for (int a = 0, first, end; a < lattice->dimension && boundary != wall; a++) {
    const GfAxis *axis = &lattice->axes[a];
    if (a == wall / 2 || !GF_IS_NODAL(location, a)) continue;
    GfBoundarySpan(lattice->grid, boundary, a, &first, &end);
    const int node = axis->start + site.i[a];
    const double below = GfUpperWeight(&axis->metric, site.i[a]); // the share of the site in the cell before it
    const bool has_before = node > first || (axis->periodic && node == 0 && end == axis->cells);
    area *= has_before * below + (node < end) * (1 - below);
  }
  return area;
}

bool GfIsEvenAxis(const GfLattice *lattice, int a)
{
  const GfAxis *axis = &lattice->axes[a];
  const double width = GfGridExtent(lattice->grid, a) / axis->cells;
  bool is_even = !lattice->is_curved || a == GfGridLongitudeAxis(lattice->grid);
  for (int i = 0; i < axis->cells; i++) is_even &= fabs(axis->nodes[i + 1] - axis->nodes[i] - width) < 1e-9 * width;
  return is_even;
}

PetscInt GfRangeSize(GfRange range)
{
  PetscInt size = 1;
  for (int a = 0; a < 3; a++) size *= range.upper[a] - range.lower[a];
  return size;
}

void GfPosition(const GfLattice *lattice, int location, GfSite site, double *coordinates)
{
  for (int a = 0; a < lattice->dimension; a++)
    coordinates[a] = lattice->axes[a].metric.position[GF_IS_NODAL(location, a)][site.i[a]];
}

GfErrorCode GfListPositions(const GfLattice *lattice, int location, GfRange range, double **coordinates)
{
  GfAllocate((size_t)GfRangeSize(range) * lattice->dimension, coordinates);
  double *next = *coordinates;
  GF_FOR_SITES (site, lattice, range) {
    GfPosition(lattice, location, site, next);
    next += lattice->dimension;
  }
  return GF_SUCCESS;
}

GfErrorCode GfLatticeReduce(const GfLattice *lattice, MPI_Op operation, int count, double values[])
{
  return lattice->is_shared ? GfReduce(lattice->context, operation, count, values) : GF_SUCCESS;
}

void GfToCartesian(GfGrid grid, const double *coordinates, double position[3], double basis[3][3])
{
  for (int a = 0; a < 3; a++) {
    position[a] = a < grid->dimension ? coordinates[a] : 0;
    for (int b = 0; b < 3; b++) basis[a][b] = a == b;
  }
  if (!grid->curvature || grid->dimension == 1) return;
  const double s = sin(coordinates[1]), c = cos(coordinates[1]), sp = sin(position[2]), cp = cos(position[2]);
  const double shell[3][3] = {{s, c, 0}, {c, -s, 0}, {0, 0, -1}};
  const double sector[3][3] = {{s * cp, s * sp, c}, {c * cp, c * sp, -s}, {-sp, cp, 0}};
  const double annulus[3][3] = {{c, s, 0}, {-s, c, 0}, {0, 0, 1}};
  memcpy(basis, grid->dimension == 3 ? sector : grid->kind == GF_GRID_SHELL ? shell : annulus, sizeof shell);
  for (int b = 0; b < 3; b++) position[b] = coordinates[0] * basis[0][b];
}

static void AddEdges(const GfLattice *lattice, GfLayout *layout)
{
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++) layout->locations[layout->count++] = GF_EDGE(a, b);
}

GfLayout GfCellAndEdgeLayout(const GfLattice *lattice)
{
  GfLayout layout = {.count = 1};
  AddEdges(lattice, &layout);
  return layout;
}

GfLayout GfLayoutOf(const GfLattice *lattice, GfShape shape)
{
  GfLayout layout = {.count = 1};
  if (shape == GF_VECTOR) layout = (GfLayout){lattice->dimension, {GF_FACE(0), GF_FACE(1), GF_FACE(2)}};
  if (shape == GF_CURL && lattice->dimension == 2) layout = (GfLayout){1, {GF_EDGE(0, 1)}};
  if (shape == GF_CURL && lattice->dimension == 3)
    layout = (GfLayout){3, {GF_EDGE(1, 2), GF_EDGE(0, 2), GF_EDGE(0, 1)}};
  if (shape == GF_TENSOR) {
    layout.count = lattice->normals;
    AddEdges(lattice, &layout);
  }
  return layout;
}

PetscInt GfSiteTotal(const GfLattice *lattice, int location)
{
  PetscInt total = 1;
  for (int a = 0; a < lattice->dimension; a++)
    total *= lattice->axes[a].cells + (GF_IS_NODAL(location, a) && !lattice->axes[a].periodic);
  return total;
}
