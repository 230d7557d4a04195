// Finding the cell at a point. A lattice of buckets names the cells that may hold it, and Newton's method inverts the map
// of each.
#include "grid/mesh.h"

// How far, as a share of a cell, a point may lie outside the mesh, as one on a curve that the mesh only approximates.
static const double SLACK = 1e-3;
// The same beyond a side that has another cell behind it, which is only for round-off.
static const double INNER_SLACK = 1e-9;
// Newton's method converges quadratically, so a step of this share of a cell leaves round-off.
static const double LAST_STEP = 1e-8;
enum { MOST_NEWTON_STEPS = 20 };

// A curved cell lies within the hull of its corners and its edges' Bezier control points.
static void BoundCell(const GfSimplex *simplex, GfPoint points[], GfPoint lower, GfPoint upper)
{
  for (int a = 0; a < 3; a++) {
    lower[a] = upper[a] = points[0][a];
    for (int node = simplex->corners; node < simplex->nodes; node++) {
      const int *ends = GfEdgeEnds[node - simplex->corners];
      const double from = points[ends[0]][a], to = points[ends[1]][a], control = 2 * points[node][a] - (from + to) / 2;
      lower[a] = GfMin(GfMin(lower[a], control), GfMin(from, to));
      upper[a] = GfMax(GfMax(upper[a], control), GfMax(from, to));
    }
    const double margin = 4 * SLACK * (upper[a] - lower[a]) + GfCoordinateRoundOff(upper[a]);
    lower[a] -= margin;
    upper[a] += margin;
  }
}

void GfMeshBounds(const GfMesh *mesh, double lower[], double upper[])
{
  for (int a = 0; a < mesh->simplex->dimension; a++) {
    lower[a] = mesh->buckets.starts ? mesh->buckets.lower[a] : INFINITY;
    upper[a] = mesh->buckets.starts ? mesh->buckets.upper[a] : -INFINITY;
  }
  for (int cell = 0; cell < mesh->cell_count && !mesh->buckets.starts; cell++) {
    GfPoint points[GF_MOST_NODES], least, greatest;
    GfCellPoints(mesh, cell, points);
    BoundCell(mesh->simplex, points, least, greatest);
    for (int a = 0; a < mesh->simplex->dimension; a++) {
      lower[a] = fmin(lower[a], least[a]);
      upper[a] = fmax(upper[a], greatest[a]);
    }
  }
}

static int BucketAlong(const GfBuckets *buckets, int a, double x)
{
  if (buckets->counts[a] == 1) return 0;
  const double share = (x - buckets->lower[a]) / (buckets->upper[a] - buckets->lower[a]);
  return (int)fmax(0, fmin(buckets->counts[a] - 1, buckets->counts[a] * share));
}

static int BucketAt(const GfBuckets *buckets, int i, int j, int k)
{
  return i + buckets->counts[0] * (j + buckets->counts[1] * k);
}

// Halves the widest buckets until there are about as many as cells, for triangles, or as cubes of six tetrahedra.
static int ChooseBuckets(const GfMesh *mesh, GfBuckets *buckets)
{
  const int dimension = mesh->simplex->dimension, wanted = mesh->cell_count / (dimension == 2 ? 1 : 6);
  int total = 1;
  for (int a = 0; a < 3; a++) buckets->counts[a] = 1;
  for (; total < wanted; total *= 2) {
    int widest = 0;
    double widths[3];
    for (int a = 0; a < dimension; a++) {
      widths[a] = (buckets->upper[a] - buckets->lower[a]) / buckets->counts[a];
      if (widths[a] > widths[widest]) widest = a;
    }
    buckets->counts[widest] *= 2;
  }
  return total;
}

// Counts a cell in each of its buckets and, if `cells` is not NULL, enters it.
static void Enter(const GfMesh *mesh, int cell, int *next, int *cells)
{
  const GfBuckets *buckets = &mesh->buckets;
  GfPoint points[GF_MOST_NODES], lower, upper;
  int first[3], last[3];
  GfCellPoints(mesh, cell, points);
  BoundCell(mesh->simplex, points, lower, upper);
  for (int a = 0; a < 3; a++) {
    first[a] = BucketAlong(buckets, a, lower[a]);
    last[a] = BucketAlong(buckets, a, upper[a]);
  }
  for (int k = first[2]; k <= last[2]; k++)
    for (int j = first[1]; j <= last[1]; j++)
      for (int i = first[0]; i <= last[0]; i++) {
        const int place = next[BucketAt(buckets, i, j, k)]++;
        if (cells) cells[place] = cell;
      }
}

static GfErrorCode FillBuckets(GfMesh *mesh)
{
  GfBuckets *buckets = &mesh->buckets;
  GF_FREED int *starts = NULL;
  GfMeshBounds(mesh, buckets->lower, buckets->upper);
  const int count = ChooseBuckets(mesh, buckets);
  GfAllocate(count + 2, &starts);
  for (int cell = 0; cell < mesh->cell_count; cell++) Enter(mesh, cell, starts + 2, NULL);
  for (int b = 0; b < count; b++) starts[b + 2] += starts[b + 1];
  GfAllocate(starts[count + 1], &buckets->cells);
  for (int cell = 0; cell < mesh->cell_count; cell++) Enter(mesh, cell, starts + 1, buckets->cells);
  buckets->starts = starts;
  starts = NULL;
  return GF_SUCCESS;
}

// Inverts a cell's map by Newton's method from `point`. `blur` is the share of the cell that the round-off of `x`
// amounts to.
static bool Invert(const GfSimplex *simplex, GfPoint points[], const double x[3], GfPoint point, double *blur)
{
  for (int iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
    const GfShapes shapes = GfShapesAt(simplex, 2, point);
    const GfMapping mapping = GfMapAt(simplex, &shapes, points);
    double length = 0;
    *blur = 0;
    for (int b = 0; b < simplex->dimension; b++) {
      double step = 0;
      for (int a = 0; a < simplex->dimension; a++) {
        step += mapping.inverse[b][a] * (x[a] - points[0][a] - mapping.offset[a]);
        *blur += fabs(mapping.inverse[b][a]) * GfCoordinateRoundOff(x[a]);
      }
      point[b] += step;
      length += fabs(step);
    }
    if (length < LAST_STEP) return true;
  }
  return false;
}

// The least barycentric coordinate of a point, or minus infinity if the cell may not answer for it.
static double Depth(const GfMesh *mesh, int cell, const double point[3], double blur)
{
  const GfSimplex *simplex = mesh->simplex;
  double depth = INFINITY, slack = INNER_SLACK;
  for (int side = 0; side < simplex->corners; side++) {
    const double *normal = simplex->normals[side];
    const double height = GfDot(normal, simplex->places[simplex->sides[side][0]]) - GfDot(normal, point);
    if (height < 0 && mesh->neighbors[GF_MOST_CORNERS * cell + side] == GF_OUTSIDE) slack = SLACK;
    depth = fmin(depth, height);
  }
  return depth >= -slack - blur ? depth : -INFINITY;
}

// Starts from the centre for a `start` of -1, or else from near that node.
static void Try(const GfMesh *mesh, int cell, int start, const double x[3], GfLocation *best)
{
  static const double INWARDS = 0.3;
  const GfSimplex *simplex = mesh->simplex;
  GfPoint points[GF_MOST_NODES], lower, upper;
  GfLocation trial = {cell};
  double blur;
  GfCellPoints(mesh, cell, points);
  BoundCell(simplex, points, lower, upper);
  for (int a = 0; a < simplex->dimension; a++) {
    if (!(x[a] >= lower[a] && x[a] <= upper[a])) return;
    const double centre = 1.0 / simplex->corners;
    trial.point[a] = start < 0 ? centre : INWARDS * centre + (1 - INWARDS) * simplex->places[start][a];
  }
  if (!Invert(simplex, points, x, trial.point, &blur)) return;
  trial.depth = Depth(mesh, cell, trial.point, blur);
  if (trial.depth > best->depth) *best = trial;
}

// A thin curved cell may be found only from a start near one of its nodes.
GfErrorCode GfMeshLocate(GfMesh *mesh, const double x[3], const int *pieces, int shunned, GfLocation *location)
{
  const GfBuckets *buckets = &mesh->buckets;
  *location = (GfLocation){.cell = -1, .depth = -INFINITY};
  if (!buckets->starts) GfCall(FillBuckets(mesh));
  const int *bucket = buckets->starts + BucketAt(buckets, BucketAlong(buckets, 0, x[0]), BucketAlong(buckets, 1, x[1]),
                                                 BucketAlong(buckets, 2, x[2]));
  for (int start = -1; start < (mesh->is_curved ? mesh->simplex->nodes : 0) && location->cell < 0; start++)
    for (int entry = bucket[0]; entry < bucket[1] && location->depth < 0; entry++) {
      const int cell = buckets->cells[entry];
      if (!pieces || pieces[cell] != shunned) Try(mesh, cell, start, x, location);
    }
  return GF_SUCCESS;
}
