// Lagrange variables at any point, and as a picture.
#include "discretization/lagrange/lagrange.h"
#include "discretization/probe.h"

// How far, as a share of a cell, a point may lie outside the mesh, as one on a curve that the mesh only approximates.
static const double SLACK = 1e-3;

// The same beyond a side that has another cell behind it, which is only for round-off.
static const double INNER_SLACK = 1e-9;
// Newton's method converges quadratically, so a step of this share of a cell leaves round-off.
static const double LAST_STEP = 1e-8;
enum { MOST_NEWTON_STEPS = 20 };

// A curved side lies within the triangle of its ends and its Bezier control point.
static void BoundCell(const GfLagrange *patch, int cell, double lower[2], double upper[2])
{
  const int *nodes = patch->cells[cell];
  for (int a = 0; a < 2; a++) {
    lower[a] = INFINITY;
    upper[a] = -INFINITY;
    for (int side = 0; side < 3; side++) {
      const double from = patch->points[nodes[side]][a], to = patch->points[nodes[(side + 1) % 3]][a];
      const double control = 2 * patch->points[nodes[3 + side]][a] - (from + to) / 2;
      lower[a] = fmin(lower[a], fmin(from, control));
      upper[a] = fmax(upper[a], fmax(from, control));
    }
    const double margin = 4 * SLACK * (upper[a] - lower[a]) + GfCoordinateRoundOff(upper[a]);
    lower[a] -= margin;
    upper[a] += margin;
  }
}

void GfLagrangeBounds(const GfSpace *space, double lower[], double upper[])
{
  const GfLagrange *patch = space->discretization->self;
  for (int a = 0; a < 2; a++) upper[a] = -(lower[a] = INFINITY);
  for (int cell = 0; cell < patch->cell_count; cell++) {
    double least[2], greatest[2];
    BoundCell(patch, cell, least, greatest);
    for (int a = 0; a < 2; a++) {
      lower[a] = fmin(lower[a], least[a]);
      upper[a] = fmax(upper[a], greatest[a]);
    }
  }
}

static int Bucket(const GfLagrange *patch, int a, double x)
{
  return (int)fmax(
      0, fmin(patch->buckets[a] - 1, patch->buckets[a] * (x - patch->lower[a]) / (patch->upper[a] - patch->lower[a])));
}

static GfErrorCode FillBuckets(const GfSpace *space, GfLagrange *patch)
{
  GfLagrangeBounds(space, patch->lower, patch->upper);
  const double aspect = (patch->upper[0] - patch->lower[0]) / (patch->upper[1] - patch->lower[1]);
  for (int a = 0; a < 2; a++)
    patch->buckets[a] = 1 + (int)fmin(patch->cell_count, sqrt(patch->cell_count * (a ? 1 / aspect : aspect)));
  const int count = patch->buckets[0] * patch->buckets[1];
  GfAllocate(count + 2, &patch->bucket_starts);
  for (int pass = 0; pass < 2; pass++) {
    for (int cell = 0; cell < patch->cell_count; cell++) {
      double lower[2], upper[2];
      BoundCell(patch, cell, lower, upper);
      for (int j = Bucket(patch, 1, lower[1]); j <= Bucket(patch, 1, upper[1]); j++)
        for (int i = Bucket(patch, 0, lower[0]); i <= Bucket(patch, 0, upper[0]); i++) {
          const int place = patch->bucket_starts[i + j * patch->buckets[0] + 2 - pass]++;
          if (pass) patch->bucket_cells[place] = cell;
        }
    }
    for (int b = 0; b < count && !pass; b++) patch->bucket_starts[b + 2] += patch->bucket_starts[b + 1];
    if (!pass) GfAllocate(patch->bucket_starts[count + 1], &patch->bucket_cells);
  }
  return GF_SUCCESS;
}

// Inverts a cell's map by Newton's method from `point`. Positions count from the cell's first vertex, so that a far
// origin costs no digits. `blur` is the share of the cell that the round-off of `x` amounts to.
static bool Invert(const GfLagrange *patch, int cell, const double x[2], double point[2], double *blur)
{
  const double *origin = patch->points[patch->cells[cell][0]];
  for (int iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
    double shape[6], slopes[2][6], miss[2], j[2][2] = {{0}};
    GfShapeFunctions(6, point, shape, slopes);
    for (int a = 0; a < 2; a++) {
      miss[a] = x[a] - origin[a];
      for (int i = 1; i < 6; i++) {
        const double offset = patch->points[patch->cells[cell][i]][a] - origin[a];
        miss[a] -= shape[i] * offset;
        for (int b = 0; b < 2; b++) j[a][b] += slopes[b][i] * offset;
      }
    }
    const double determinant = j[0][0] * j[1][1] - j[0][1] * j[1][0];
    const double step[] = {(j[1][1] * miss[0] - j[0][1] * miss[1]) / determinant,
                           (j[0][0] * miss[1] - j[1][0] * miss[0]) / determinant};
    for (int a = 0; a < 2; a++) point[a] += step[a];
    if (!(fabs(step[0]) + fabs(step[1]) < LAST_STEP)) continue;
    *blur = 0;
    for (int a = 0; a < 2; a++)
      *blur += GfCoordinateRoundOff(x[a]) * (fabs(j[!a][0]) + fabs(j[!a][1])) / fabs(determinant);
    return true;
  }
  return false;
}

// The least barycentric coordinate of a point, or minus infinity if the cell may not answer for it.
static double Depth(const GfLagrange *patch, int cell, const double point[2], double blur)
{
  const GfMesh *mesh = patch->mesh;
  const double heights[] = {point[1], 1 - point[0] - point[1], point[0]}; // above each side
  double depth = INFINITY, slack = INNER_SLACK;
  for (int side = 0; side < 3; side++) {
    const int edge = mesh->cells[patch->cell_numbers[cell]][3 + side] - mesh->vertex_count;
    if (heights[side] < 0 && mesh->sides[edge][1] < 0) slack = SLACK;
    depth = fmin(depth, heights[side]);
  }
  return depth >= -slack - blur ? depth : -INFINITY;
}

// The cell that holds `x` most deeply, or -1. A thin curved cell may be found only from a start near one of its nodes.
static int Locate(const GfLagrange *patch, const double x[2], double place[2])
{
  static const double starts[][2] = {{1.0 / 3, 1.0 / 3}, {0.1, 0.1},   {0.8, 0.1}, {0.1, 0.8},
                                     {0.45, 0.1},        {0.45, 0.45}, {0.1, 0.45}};
  const int *bucket = patch->bucket_starts + Bucket(patch, 0, x[0]) + Bucket(patch, 1, x[1]) * patch->buckets[0];
  double deepest = -INFINITY;
  int best = -1;
  for (int s = 0; s < GF_LENGTH(starts) && best < 0; s++)
    for (int entry = bucket[0]; entry < bucket[1] && deepest < 0; entry++) {
      const int cell = patch->bucket_cells[entry];
      double point[] = {starts[s][0], starts[s][1]}, blur;
      if (!Invert(patch, cell, x, point, &blur)) continue;
      const double depth = Depth(patch, cell, point, blur);
      if (depth <= deepest) continue;
      deepest = depth;
      best = cell;
      memcpy(place, point, sizeof point);
    }
  return best;
}

static GfErrorCode Sample(const GfSpace *space, const double *data, bool is_bounded, PetscInt count,
                          const double *coordinates, double *values, bool *found)
{
  GfLagrange *patch = space->discretization->self;
  const int width = space->components;
  GF_FREED double *nodal = NULL;
  GfAllocate(width * patch->node_count, &nodal);
  GfCall(GfLagrangeLoad(space, data, nodal));
  if (count && !patch->bucket_cells) GfCall(FillBuckets(space, patch));
  for (PetscInt n = 0; n < count; n++, coordinates += 2, values += width) {
    double point[2], shape[6];
    const int cell = Locate(patch, coordinates, point);
    found[n] = cell >= 0;
    if (!found[n]) continue;
    GfShapeFunctions(6, point, shape, NULL);
    for (int c = 0; c < width; c++) {
      double least = INFINITY, greatest = -INFINITY;
      values[c] = 0;
      for (int i = 0; i < 6; i++) {
        const double value = nodal[width * patch->cells[cell][i] + c];
        values[c] += shape[i] * value;
        least = GfMin(least, value);
        greatest = GfMax(greatest, value);
      }
      if (is_bounded && values[c] < least) values[c] = least;
      if (is_bounded && values[c] > greatest) values[c] = greatest;
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                  double *values, bool *found)
{
  return Sample(space, data, false, count, coordinates, values, found);
}

GfErrorCode GfLagrangeInterpolateBounded(const GfSpace *space, const double *data, PetscInt count,
                                         const double *coordinates, double *values, bool *found)
{
  return Sample(space, data, true, count, coordinates, values, found);
}

// Either degree is drawn on four triangles to a cell, so that all variables of a grid share one picture.
GfErrorCode GfLagrangeDrawGrid(GfDiscretization discretization, GfPicture *picture)
{
  static const int quarters[12] = {0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5};
  const GfLagrange *patch = discretization->self;
  const GfMesh *mesh = patch->mesh;
  GfCall(GfTableAllocate(patch->owned[GfContextOf(discretization)->rank][1], mesh->vertex_count + mesh->edge_count, 3,
                         &picture->points));
  GfCall(GfTableAllocate(4 * (patch->end_cell - patch->first_cell), 4 * mesh->cell_count, 3, &picture->cells));
  for (PetscInt n = 0; n < picture->points.count; n++)
    memcpy(picture->points.values + 3 * n, mesh->points[picture->points.rows[n] = patch->node_numbers[n]],
           sizeof *mesh->points);
  for (PetscInt n = 0; n < 3 * picture->cells.count; n++) {
    picture->cells.rows[n / 3] = 4 * patch->first_cell + n / 3;
    const int *nodes = mesh->cells[patch->first_cell + n / 12];
    picture->cells.values[n] = nodes[quarters[n % 12]];
  }
  return GF_SUCCESS;
}

GfErrorCode GfLagrangeDrawVariable(const GfSpace *space, const double *data, GfTable *table, bool *is_nodal)
{
  // The component that goes in each place, or -1 for a zero.
  static const int vector_sources[] = {0, 1, -1}, tensor_sources[] = {0, 3, -1, 3, 1, -1, -1, -1, 2};
  const int *sources = space->shape == GF_TENSOR ? tensor_sources : vector_sources;
  const GfLagrange *patch = space->discretization->self;
  const int width = space->components;
  GF_FREED double *nodal = NULL;
  GfAllocate(width * patch->node_count, &nodal);
  GfCall(GfLagrangeLoad(space, data, nodal));
  GfCall(GfTableAllocate(patch->owned[GfContextOf(space->discretization)->rank][1],
                         patch->mesh->vertex_count + patch->mesh->edge_count,
                         width == 1                  ? 1
                         : space->shape == GF_TENSOR ? 9
                                                     : 3,
                         table));
  for (PetscInt n = 0; n < table->count; n++) {
    table->rows[n] = patch->node_numbers[n];
    for (int c = 0; c < table->width; c++)
      if (sources[c] >= 0) table->values[(size_t)table->width * n + c] = nodal[width * n + sources[c]];
  }
  *is_nodal = true;
  return GF_SUCCESS;
}
