// Lagrange variables at any point, and as a picture.
#include "discretization/lagrange/lagrange.h"

// How far, as a share of a cell, a point may lie outside the mesh, as one on a curve that the mesh only approximates.
static const double SLACK = 1e-3;

static void BoundCell(const GfLagrange *patch, int cell, double lower[2], double upper[2])
{
  for (int a = 0; a < 2; a++) {
    double least = INFINITY, greatest = -INFINITY;
    for (int i = 0; i < 6; i++) {
      least = fmin(least, patch->points[patch->cells[cell][i]][a]);
      greatest = fmax(greatest, patch->points[patch->cells[cell][i]][a]);
    }
    lower[a] = least - 0.15 * (greatest - least); // a curved side bulges beyond its nodes
    upper[a] = greatest + 0.15 * (greatest - least);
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

// Inverts the cell's map by Newton's method. Returns the least barycentric coordinate.
static double Depth(const GfLagrange *patch, int cell, const double *x, double point[2])
{
  point[0] = point[1] = 1.0 / 3;
  for (int iteration = 0; iteration < 20 && fabs(point[0]) + fabs(point[1]) < 3; iteration++) {
    double y[2], j[2][2];
    const double determinant = GfMapPoint(patch->mesh, patch->cell_numbers[cell], point, y, j);
    const double step[] = {(j[1][1] * (x[0] - y[0]) - j[0][1] * (x[1] - y[1])) / determinant,
                           (j[0][0] * (x[1] - y[1]) - j[1][0] * (x[0] - y[0])) / determinant};
    for (int a = 0; a < 2; a++) point[a] += step[a];
    if (fabs(step[0]) + fabs(step[1]) < 1e-8) return fmin(fmin(point[0], point[1]), 1 - point[0] - point[1]);
  }
  return -INFINITY;
}

GfErrorCode GfLagrangeInterpolate(const GfSpace *space, const double *data, PetscInt count, const double *coordinates,
                                  double *values, bool *found)
{
  GfLagrange *patch = space->discretization->self;
  const int width = space->components;
  GF_FREED double *nodal = NULL;
  GfAllocate(width * patch->node_count, &nodal);
  GfCall(GfLagrangeLoad(space, data, nodal));
  if (count && !patch->bucket_cells) GfCall(FillBuckets(space, patch));
  for (PetscInt n = 0; n < count; n++, coordinates += 2, values += width) {
    const int *starts =
        patch->bucket_starts + Bucket(patch, 0, coordinates[0]) + Bucket(patch, 1, coordinates[1]) * patch->buckets[0];
    double deepest = -SLACK, point[2], shape[6];
    found[n] = false;
    for (const int *cell = patch->bucket_cells + starts[0]; cell < patch->bucket_cells + starts[1] && deepest < 0;
         cell++) {
      const double depth = Depth(patch, *cell, coordinates, point);
      if (!(depth > deepest)) continue;
      deepest = depth;
      found[n] = true;
      GfShapeFunctions(6, point, shape, NULL);
      memset(values, 0, sizeof(double) * width);
      for (int i = 0; i < 6 * width; i++)
        values[i / 6] += shape[i % 6] * nodal[width * patch->cells[*cell][i % 6] + i / 6];
    }
  }
  return GF_SUCCESS;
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
