// The arithmetic of a batch. Every inner loop runs across its lanes.
#include "element/batch.h"

// Calls an inline function with the dimension and the nodes of a cell as constants, so that their loops are unrolled.
#define FOR_KIND(function, geometry, table, ...)                                                                       \
  do {                                                                                                                 \
    if ((table)->nodes == 3) function(2, 3, geometry, table, ##__VA_ARGS__);                                           \
    if ((table)->nodes == 6) function(2, 6, geometry, table, ##__VA_ARGS__);                                           \
    if ((table)->nodes == 4) function(3, 4, geometry, table, ##__VA_ARGS__);                                           \
    if ((table)->nodes == 10) function(3, 10, geometry, table, ##__VA_ARGS__);                                         \
  } while (0)

// The sum of the lanes' values on the nodes, times a factor for each node.
GF_INLINE void Combine(int nodes, const double *restrict factors, const GfLanes *restrict nodal, double *restrict sum)
{
  GF_FOR_POINTS (l, GF_LANES) {
    double total = 0;
#pragma GCC unroll 10
    for (int i = 0; i < nodes; i++) total += factors[i] * nodal[i][l];
    sum[l] = total;
  }
}

// Returns the determinant.
GF_INLINE double Invert(int dimension, GfLanes j[3][3], int l, double inverse[3][3])
{
  if (dimension == 2) {
    inverse[0][0] = j[1][1][l];
    inverse[0][1] = -j[0][1][l];
    inverse[1][0] = -j[1][0][l];
    inverse[1][1] = j[0][0][l];
  } else {
#pragma GCC unroll 9
    for (int n = 0; n < 9; n++) {
      const int a = n / 3, b = n % 3;
      inverse[a][b] = j[(b + 1) % 3][(a + 1) % 3][l] * j[(b + 2) % 3][(a + 2) % 3][l] -
                      j[(b + 1) % 3][(a + 2) % 3][l] * j[(b + 2) % 3][(a + 1) % 3][l];
    }
  }
  double determinant = 0;
  for (int a = 0; a < dimension; a++) determinant += j[0][a][l] * inverse[a][0];
  const double reciprocal = 1 / determinant;
  for (int a = 0; a < dimension; a++)
    for (int b = 0; b < dimension; b++) inverse[a][b] *= reciprocal;
  return determinant;
}

GF_INLINE void Map(int dimension, int nodes, GfGeometry *restrict g, const GfShapeTable *table)
{
  for (int q = 0; q < g->points; q++) {
    GfLanes jacobian[3][3];
    for (int a = 0; a < dimension; a++)
      for (int b = 0; b < dimension; b++) Combine(nodes, table->at[q][1 + b], g->offsets[a], jacobian[a][b]);
    const double weight = g->rule.weights[q];
    GF_FOR_POINTS (l, GF_LANES) {
      double inverse[3][3];
      g->weights[GF_LANES * q + l] = weight * Invert(dimension, jacobian, l, inverse);
      for (int a = 0; a < dimension; a++)
        for (int b = 0; b < dimension; b++) g->inverse[a][b][GF_LANES * q + l] = inverse[a][b];
    }
  }
}

GF_KERNEL bool MapKernel(const GfShapeTable *table, GfGeometry *geometry)
{
  int faults = 0;
  FOR_KIND(Map, geometry, table);
  for (int n = 0; n < geometry->count; n++) faults += !(geometry->weights[n] > 0);
  return !faults;
}

int GfMapBatch(const GfSimplex *simplex, int degree, GfGeometry *g)
{
  if (!MapKernel(&g->tables[degree - 1], g))
    for (int n = 0; n < g->count; n++)
      if (!(g->weights[n] > 0)) return n % GF_LANES;
  for (int n = 0; n < g->count && g->rule.side >= 0; n++) {
    GfPoint normal = {0};
    for (int a = 0; a < g->dimension; a++)
      for (int b = 0; b < g->dimension; b++) normal[a] += g->inverse[b][a][n] * simplex->normals[g->rule.side][b];
    const double length = sqrt(GfDot(normal, normal));
    g->weights[n] *= length;
    for (int a = 0; a < g->dimension; a++) g->normals[a * g->count + n] = normal[a] / length;
  }
  return -1;
}

GF_INLINE void Evaluate(int dimension, int nodes, const GfGeometry *g, const GfShapeTable *table,
                        const GfLanes *restrict nodal, double *restrict values)
{
  for (int q = 0; q < g->points; q++) Combine(nodes, table->at[q][0], nodal, values + GF_LANES * q);
}

GF_KERNEL void PlaceKernel(const GfShapeTable *table, GfGeometry *g)
{
  for (int a = 0; a < g->dimension; a++) {
    double *positions = g->positions + a * g->count;
    FOR_KIND(Evaluate, g, table, g->offsets[a], positions);
    for (int first = 0; first < g->count; first += GF_LANES)
      GF_FOR_POINTS (l, GF_LANES) positions[first + l] += g->origin[a][l];
  }
}

void GfPlaceBatch(int degree, GfGeometry *geometry)
{
  if (!geometry->has_positions) PlaceKernel(&geometry->tables[degree - 1], geometry);
  geometry->has_positions = true;
}

GF_INLINE void MeasureCorners(int dimension, GfGeometry *restrict g)
{
  GfLanes jacobian[3][3], slopes[GF_MOST_CORNERS][3] = {{{0}}}; // the gradients of the barycentric coordinates
  for (int a = 0; a < dimension; a++)
    for (int b = 0; b < dimension; b++)
      GF_FOR_POINTS (l, GF_LANES) jacobian[a][b][l] = g->offsets[a][1 + b][l] - g->offsets[a][0][l];
  GF_FOR_POINTS (l, GF_LANES) {
    double inverse[3][3];
    Invert(dimension, jacobian, l, inverse);
    for (int b = 0; b < dimension; b++)
      for (int a = 0; a < dimension; a++) {
        slopes[1 + b][a][l] = inverse[b][a];
        slopes[0][a][l] -= inverse[b][a];
      }
  }
  for (int node = 0; node < g->tables[1].nodes; node++) {
    const bool is_corner = node <= dimension;
    const int i = is_corner ? node : GfEdgeEnds[node - dimension - 1][0];
    const int j = is_corner ? node : GfEdgeEnds[node - dimension - 1][1];
    GF_FOR_POINTS (l, GF_LANES) g->laplacians[node][l] = 0;
    for (int a = 0; a < dimension; a++)
      GF_FOR_POINTS (l, GF_LANES) g->laplacians[node][l] += (is_corner ? 4 : 8) * slopes[i][a][l] * slopes[j][a][l];
  }
  for (int entry = 0; entry < dimension * dimension; entry++) {
    GfLanes sum = {0};
    for (int i = 0; i <= dimension; i++)
      GF_FOR_POINTS (l, GF_LANES) sum[l] += slopes[i][entry / dimension][l] * slopes[i][entry % dimension][l] / 2;
    for (int q = 0; q < g->points; q++)
      GF_FOR_POINTS (l, GF_LANES) g->metric[entry * g->count + GF_LANES * q + l] = sum[l];
  }
}

GF_KERNEL void MeasureCornersKernel(GfGeometry *geometry)
{
  if (geometry->dimension == 2)
    MeasureCorners(2, geometry);
  else
    MeasureCorners(3, geometry);
}

void GfMeasureCorners(GfGeometry *geometry)
{
  if (!geometry->has_corners) MeasureCornersKernel(geometry);
  geometry->has_corners = true;
}

// Differences from the first node keep an offset of the values from costing digits.
GF_INLINE void Differentiate(int dimension, int nodes, const GfGeometry *g, const GfShapeTable *table,
                             const GfLanes *restrict nodal, double *restrict gradient)
{
  GfLanes rises[GF_MOST_NODES];
  for (int i = 1; i < nodes; i++)
    GF_FOR_POINTS (l, GF_LANES) rises[i][l] = nodal[i][l] - nodal[0][l];
  for (int q = 0; q < g->points; q++) {
    GfLanes slopes[3];
    for (int b = 0; b < dimension; b++) Combine(nodes - 1, table->at[q][1 + b] + 1, rises + 1, slopes[b]);
    for (int a = 0; a < dimension; a++) {
      double *along = gradient + a * g->count + GF_LANES * q;
      GF_FOR_POINTS (l, GF_LANES) {
        double sum = 0;
#pragma GCC unroll 3
        for (int b = 0; b < dimension; b++) sum += slopes[b][l] * g->inverse[b][a][GF_LANES * q + l];
        along[l] = sum;
      }
    }
  }
}

// The parts that are the same at all points of a cell.
GF_INLINE void Spread(int dimension, int nodes, const GfGeometry *g, const GfShapeTable *table, GfPart part,
                      const GfLanes *restrict nodal, double *restrict values)
{
  GfLanes constant = {0};
  if (part == GF_PART_CENTRE) Combine(nodes, table->centre, nodal, constant);
  if (part == GF_PART_LAPLACIAN && nodes > dimension + 1)
    GF_FOR_POINTS (l, GF_LANES) {
#pragma GCC unroll 10
      for (int i = 1; i < nodes; i++) constant[l] += g->laplacians[i][l] * (nodal[i][l] - nodal[0][l]);
    }
  for (int q = 0; q < g->points; q++) memcpy(values + GF_LANES * q, constant, sizeof constant);
}

GF_KERNEL void InterpolateKernel(const GfGeometry *g, int degree, GfPart part, const GfLanes *restrict nodal,
                                 double *restrict values)
{
  const GfShapeTable *table = &g->tables[degree - 1];
  if (part == GF_PART_VALUE) FOR_KIND(Evaluate, g, table, nodal, values);
  if (part == GF_PART_GRADIENT) FOR_KIND(Differentiate, g, table, nodal, values);
  if (part > GF_PART_GRADIENT) FOR_KIND(Spread, g, table, part, nodal, values);
}

void GfInterpolate(const GfGeometry *geometry, int degree, GfPart part, const GfLanes nodal[], double *values)
{
  InterpolateKernel(geometry, degree, part, nodal, values);
}

// Sums `terms` over the points and over the places from `first` to before `end`, times each shape function's part
// there. The terms of one point and place are `stride` lanes apart. Each shape function's sum stays in registers.
GF_INLINE void SumOverPoints(int nodes, const GfGeometry *g, const GfShapeTable *table, int first, int end, int stride,
                             const GfLanes *restrict terms, int sum_stride, GfLanes *restrict sums)
{
  enum { HALF = GF_LANES / 2 };
  for (int half = 0; half < GF_LANES; half += HALF) {
    double total[GF_MOST_NODES][HALF] = {{0}};
    for (int q = 0; q < g->points; q++)
      for (int place = first; place < end; place++) {
        const double *term = terms[(q * GF_ROW_PLACES + place) * stride] + half, *shapes = table->at[q][place];
#pragma GCC unroll 10
        for (int i = 0; i < nodes; i++)
#pragma GCC unroll 1
          for (int l = 0; l < HALF; l++) total[i][l] += shapes[i] * term[l];
      }
    for (int i = 0; i < nodes; i++)
      for (int l = 0; l < HALF; l++) sums[i * sum_stride][half + l] = total[i][l];
  }
}

GF_INLINE void SumForNodes(const GfGeometry *g, const GfShapeTable *table, int first, int end, int stride,
                           const GfLanes *terms, int sum_stride, GfLanes *sums)
{
  if (table->nodes == 3) SumOverPoints(3, g, table, first, end, stride, terms, sum_stride, sums);
  if (table->nodes == 4) SumOverPoints(4, g, table, first, end, stride, terms, sum_stride, sums);
  if (table->nodes == 6) SumOverPoints(6, g, table, first, end, stride, terms, sum_stride, sums);
  if (table->nodes == 10) SumOverPoints(10, g, table, first, end, stride, terms, sum_stride, sums);
}

// A vector at point q, whose components are `stride` numbers apart, along the axes of the unit cell.
GF_INLINE void PullBack(int dimension, const GfGeometry *g, int q, const double *restrict vector, size_t stride,
                        GfLanes *restrict pulled)
{
  for (int b = 0; b < dimension; b++) {
    GF_FOR_POINTS (l, GF_LANES) {
      double sum = 0;
#pragma GCC unroll 3
      for (int a = 0; a < dimension; a++) sum += g->inverse[b][a][GF_LANES * q + l] * vector[a * stride + l];
      pulled[b][l] = sum;
    }
  }
}

GF_KERNEL void TestKernel(const GfGeometry *g, int degree, const double *values, const double *fluxes, GfLanes rows[])
{
  const int first = values ? 0 : 1, end = fluxes ? 1 + g->dimension : 1;
  GfLanes terms[GF_MOST_POINTS][GF_ROW_PLACES];
  for (int q = 0; q < g->points; q++) {
    if (values)
      GF_FOR_POINTS (l, GF_LANES) terms[q][0][l] = values[GF_LANES * q + l];
    if (fluxes && g->dimension == 2) PullBack(2, g, q, fluxes + GF_LANES * q, g->count, terms[q] + 1);
    if (fluxes && g->dimension == 3) PullBack(3, g, q, fluxes + GF_LANES * q, g->count, terms[q] + 1);
    for (int place = first; place < end; place++)
      GF_FOR_POINTS (l, GF_LANES) terms[q][place][l] *= g->weights[GF_LANES * q + l];
  }
  SumForNodes(g, &g->tables[degree - 1], first, end, 1, (const GfLanes *)terms, 1, rows);
}

void GfTest(const GfGeometry *geometry, int degree, const double *values, const double *fluxes, GfLanes rows[])
{
  TestKernel(geometry, degree, values, fluxes, rows);
}

GF_KERNEL void AddScaledKernel(int count, double factor, const double *restrict source, double *restrict target)
{
  for (int n = 0; n < count; n++) target[n] += factor * source[n];
}

void GfAddScaled(int count, double factor, const double *source, double *target)
{
  AddScaledKernel(count, factor, source, target);
}

static inline bool HasColumn(const GfDerivative *derivative, int dimension, int place)
{
  if (place >= GF_PLACE_LAPLACIAN) return derivative->has_columns[GF_PART_LAPLACIAN + place - GF_PLACE_LAPLACIAN];
  return place <= dimension && derivative->has_columns[place > 0];
}

// The derivative at point q with its weight, and with both gradients along the axes of the unit cell.
GF_INLINE void PullBackDerivative(int dimension, const GfGeometry *g, const GfDerivative *d, int q, int first, int end,
                                  GfLanes pulled[GF_ROW_PLACES][GF_COLUMN_PLACES])
{
  const double *weights = g->weights + GF_LANES * q;
  for (int column = 0; column < GF_COLUMN_PLACES; column++) {
    GfLanes of_rows[GF_ROW_PLACES];
    if (!HasColumn(d, dimension, column)) continue;
    if (first == 0)
      GF_FOR_POINTS (l, GF_LANES) of_rows[0][l] = d->entries[0][column][GF_LANES * q + l];
    if (end > 1)
      PullBack(dimension, g, q, &d->entries[1][column][GF_LANES * q], GF_COLUMN_PLACES * GF_MOST_BATCH, of_rows + 1);
    for (int row = first; row < end; row++)
      GF_FOR_POINTS (l, GF_LANES) pulled[row][column][l] = weights[l] * of_rows[row][l];
  }
  for (int row = first; row < end && d->has_columns[GF_PART_GRADIENT]; row++) {
    GfLanes of_columns[3];
    PullBack(dimension, g, q, pulled[row][1], GF_LANES, of_columns);
    for (int b = 0; b < dimension; b++)
      GF_FOR_POINTS (l, GF_LANES) pulled[row][1 + b][l] = of_columns[b][l];
  }
}

GF_INLINE void Contract(int dimension, const GfGeometry *g, int row_degree, int column_degree, const GfDerivative *d,
                        GfCellMatrix matrix)
{
  const GfShapeTable *trial = &g->tables[column_degree - 1];
  const int first = d->has_rows[0] ? 0 : 1, end = d->has_rows[1] ? 1 + dimension : 1;
  const bool has_laplacian = d->has_columns[GF_PART_LAPLACIAN] && column_degree == 2;
  GfLanes terms[GF_MOST_POINTS][GF_ROW_PLACES][GF_MOST_NODES]; // those of each trial function
  for (int q = 0; q < g->points; q++) {
    GfLanes pulled[GF_ROW_PLACES][GF_COLUMN_PLACES];
    PullBackDerivative(dimension, g, d, q, first, end, pulled);
    for (int row = first; row < end; row++)
      for (int j = 0; j < trial->nodes; j++) {
        GfLanes sum = {0};
        if (d->has_columns[GF_PART_VALUE])
          GF_FOR_POINTS (l, GF_LANES) sum[l] = pulled[row][0][l] * trial->at[q][0][j];
        if (d->has_columns[GF_PART_GRADIENT])
          for (int b = 1; b <= dimension; b++)
            GF_FOR_POINTS (l, GF_LANES) sum[l] += pulled[row][b][l] * trial->at[q][b][j];
        if (has_laplacian)
          GF_FOR_POINTS (l, GF_LANES) sum[l] += pulled[row][GF_PLACE_LAPLACIAN][l] * g->laplacians[j][l];
        if (d->has_columns[GF_PART_CENTRE])
          GF_FOR_POINTS (l, GF_LANES) sum[l] += pulled[row][GF_PLACE_CENTRE][l] * trial->centre[j];
        GF_FOR_POINTS (l, GF_LANES) terms[q][row][j][l] = sum[l];
      }
  }
  for (int j = 0; j < trial->nodes; j++)
    SumForNodes(g, &g->tables[row_degree - 1], first, end, GF_MOST_NODES, (const GfLanes *)terms + j, GF_MOST_NODES,
                (GfLanes *)matrix + j);
}

GF_KERNEL void ContractKernel(const GfGeometry *geometry, int row_degree, int column_degree,
                              const GfDerivative *derivative, GfCellMatrix matrix)
{
  if (geometry->dimension == 2)
    Contract(2, geometry, row_degree, column_degree, derivative, matrix);
  else
    Contract(3, geometry, row_degree, column_degree, derivative, matrix);
}

void GfContract(const GfGeometry *geometry, int row_degree, int column_degree, const GfDerivative *derivative,
                GfCellMatrix matrix)
{
  ContractKernel(geometry, row_degree, column_degree, derivative, matrix);
}
