#include "mapping/cell.h"

void GfCellEnclose(GfCell *cell)
{
  cell->box = GfBoxAround(cell->count, cell->nodes);
  // A curved cell lies within its corners and the control points of its edges.
  for (int i = cell->dimension + 1; i < cell->count; i++) {
    const int *ends = GfEdgeEnds[i - cell->dimension - 1];
    GfPoint control;
    for (int a = 0; a < 3; a++)
      control[a] = 2 * cell->nodes[i][a] - (cell->nodes[ends[0]][a] + cell->nodes[ends[1]][a]) / 2;
    const GfBox bulge = GfBoxAround(1, &control);
    GfBoxInclude(&bulge, &cell->box);
  }
}

int GfCellOwnCount(const GfCell *cell)
{
  return cell->kind == GF_BOX_CELL ? 1 : cell->count;
}

static void Subtract(const GfPoint a, const GfPoint b, GfPoint difference)
{
  for (int k = 0; k < 3; k++) difference[k] = a[k] - b[k];
}

static void AddTimes(double factor, const GfPoint a, GfPoint sum)
{
  for (int k = 0; k < 3; k++) sum[k] += factor * a[k];
}

// Vectors in the span of `edges` whose products with those are the identity. Returns the volume that the edges span.
static double FindDuals(int count, GfPoint edges[], GfPoint duals[])
{
  double gram[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, inverse[3][3];
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++) gram[i][j] = GfDot(edges[i], edges[j]);
  const double determinant = GfInvert(gram, inverse);
  for (int i = 0; i < count && duals; i++) {
    memset(duals[i], 0, sizeof(GfPoint));
    for (int j = 0; j < count; j++) AddTimes(inverse[i][j], edges[j], duals[i]);
  }
  return sqrt(fmax(determinant, 0));
}

static const double FACTORIALS[] = {1, 1, 2, 6};

static double MeasureSimplex(int dimension, const GfPoint corners[], GfPoint slopes[])
{
  GfPoint edges[3];
  for (int i = 0; i < dimension; i++) Subtract(corners[i + 1], corners[0], edges[i]);
  const double volume = FindDuals(dimension, edges, slopes ? slopes + 1 : NULL);
  if (slopes) memset(slopes[0], 0, sizeof(GfPoint));
  for (int i = 1; i <= dimension && slopes; i++) AddTimes(-1, slopes[i], slopes[0]);
  return volume / FACTORIALS[dimension];
}

double GfPieceMeasure(int dimension, const GfPiece *piece)
{
  return MeasureSimplex(dimension, piece->corners, NULL);
}

GfFlatCell GfFlatten(const GfCell *cell)
{
  GfFlatCell flat = {cell, .measure = 1};
  if (cell->kind != GF_BOX_CELL) flat.measure = MeasureSimplex(cell->dimension, cell->nodes, flat.slopes);
  for (int a = 0; a < 3 && cell->kind == GF_BOX_CELL; a++)
    if (cell->box.upper[a] > cell->box.lower[a]) flat.measure *= cell->box.upper[a] - cell->box.lower[a];
  return flat;
}

static void FindShares(int dimension, const GfPoint origin, const GfPoint slopes[], const GfPoint x, double shares[])
{
  GfPoint offset;
  Subtract(x, origin, offset);
  for (int i = 0; i <= dimension; i++) shares[i] = (i == 0) + GfDot(slopes[i], offset);
}

static void ShapeSimplex(const GfCell *cell, const double shares[], double shapes[])
{
  const int corners = cell->dimension + 1;
  for (int i = 0; i < corners; i++)
    shapes[i] = cell->kind == GF_LINEAR_CELL ? shares[i] : shares[i] * (2 * shares[i] - 1);
  for (int i = corners; i < cell->count; i++)
    shapes[i] = 4 * shares[GfEdgeEnds[i - corners][0]] * shares[GfEdgeEnds[i - corners][1]];
}

static void ShapeBox(const GfCell *cell, const GfPoint x, double shapes[])
{
  GfPoint offset, span;
  Subtract(x, cell->nodes[0], offset);
  shapes[0] = 1;
  for (int i = 1; i < cell->count; i += 2) {
    Subtract(cell->nodes[i + 1], cell->nodes[i], span);
    shapes[i + 1] = GfDot(span, span) > 0 ? GfDot(offset, span) / GfDot(span, span) : 0;
    shapes[i] = -shapes[i + 1];
  }
}

void GfFlatShapes(const GfFlatCell *flat, const GfPoint x, double shapes[GF_MOST_NODES])
{
  double shares[GF_MOST_CORNERS] = {0};
  if (flat->cell->kind == GF_BOX_CELL) {
    ShapeBox(flat->cell, x, shapes);
    return;
  }
  FindShares(flat->cell->dimension, flat->cell->nodes[0], flat->slopes, x, shares);
  ShapeSimplex(flat->cell, shares, shapes);
}

// It counts from the first point, so that a far origin costs no digits.
static void Combine(int count, const GfPoint points[], const double weights[], GfPoint offset)
{
  memset(offset, 0, sizeof(GfPoint));
  for (int i = 1; i < count; i++)
    for (int a = 0; a < 3; a++) offset[a] += weights[i] * (points[i][a] - points[0][a]);
}

void GfPiecePoint(int dimension, const GfPiece *piece, const double shares[], GfPoint x)
{
  Combine(dimension + 1, piece->corners, shares, x);
  AddTimes(1, piece->corners[0], x);
}

void GfFlatFoot(const GfFlatCell *flat, const GfPoint x, GfPoint foot)
{
  const GfCell *cell = flat->cell;
  double shares[GF_MOST_CORNERS] = {0};
  if (cell->kind == GF_BOX_CELL) {
    for (int a = 0; a < 3; a++) foot[a] = cell->box.upper[a] > cell->box.lower[a] ? x[a] : cell->box.lower[a];
    return;
  }
  FindShares(cell->dimension, cell->nodes[0], flat->slopes, x, shares);
  Combine(cell->dimension + 1, cell->nodes, shares, foot);
  AddTimes(1, cell->nodes[0], foot);
}

// The nearest place of a straight simplex. Where the foot lies outside, it is on one of the sides that face `x`.
static double ProjectOnSimplex(int dimension, const GfPoint corners[], const GfPoint x, double shares[])
{
  GfPoint slopes[GF_MOST_CORNERS], offset, miss;
  double free_shares[GF_MOST_CORNERS] = {0}, nearest = INFINITY;
  MeasureSimplex(dimension, corners, slopes);
  FindShares(dimension, corners[0], slopes, x, free_shares);
  for (int dropped = 0; dropped <= dimension && dimension > 0; dropped++) {
    GfPoint side[GF_MOST_CORNERS] = {{0}};
    double of_side[GF_MOST_CORNERS] = {0};
    if (!(free_shares[dropped] < 0)) continue;
    for (int i = 0; i < dimension; i++) memcpy(side[i], corners[i + (i >= dropped)], sizeof(GfPoint));
    const double distance = ProjectOnSimplex(dimension - 1, side, x, of_side);
    if (distance >= nearest) continue;
    nearest = distance;
    shares[dropped] = 0;
    for (int i = 0; i < dimension; i++) shares[i + (i >= dropped)] = of_side[i];
  }
  if (isfinite(nearest)) return nearest;
  memcpy(shares, free_shares, sizeof(double) * (dimension + 1));
  Combine(dimension + 1, corners, shares, offset);
  Subtract(x, corners[0], miss);
  return GfDistance(miss, offset);
}

// The straight simplex that touches a curved one at these shares, counted from the first corner. The map is quadratic, so
// a central difference towards each corner is its derivative.
static void FindTangent(const GfCell *cell, const double shares[], GfPiece *tangent)
{
  double shapes[GF_MOST_NODES] = {0};
  GfPoint here, there;
  ShapeSimplex(cell, shares, shapes);
  Combine(cell->count, cell->nodes, shapes, here);
  for (int corner = 0; corner <= cell->dimension; corner++) {
    memcpy(tangent->corners[corner], here, sizeof here);
    for (int sign = -1; sign <= 1; sign += 2) {
      double moved[GF_MOST_CORNERS] = {0};
      for (int i = 0; i <= cell->dimension; i++) moved[i] = shares[i] + sign * ((i == corner) - shares[i]);
      ShapeSimplex(cell, moved, shapes);
      Combine(cell->count, cell->nodes, shapes, there);
      AddTimes(sign / 2.0, there, tangent->corners[corner]);
    }
  }
}

// By Gauss and Newton's method, from the shares on the straight cell.
static double ProjectOnCurved(const GfCell *cell, const GfPoint x, double shares[])
{
  static const double SETTLED = 1e-14;
  enum { MOST_ITERATIONS = 30 };
  double distance = INFINITY, change = INFINITY;
  GfPoint offset;
  Subtract(x, cell->nodes[0], offset);
  for (int iteration = 0; iteration < MOST_ITERATIONS && change > SETTLED; iteration++) {
    GfPiece tangent = {0};
    double next[GF_MOST_CORNERS] = {0};
    FindTangent(cell, shares, &tangent);
    distance = ProjectOnSimplex(cell->dimension, tangent.corners, offset, next);
    change = 0;
    for (int i = 0; i <= cell->dimension; i++) change = fmax(change, fabs(next[i] - shares[i]));
    memcpy(shares, next, sizeof next);
  }
  return distance;
}

double GfCellProject(const GfCell *cell, bool is_straight, const GfPoint x, double shapes[GF_MOST_NODES])
{
  double shares[GF_MOST_CORNERS] = {0};
  if (cell->kind == GF_BOX_CELL) {
    GfPoint foot;
    for (int a = 0; a < 3; a++) foot[a] = fmax(cell->box.lower[a], fmin(x[a], cell->box.upper[a]));
    ShapeBox(cell, foot, shapes);
    return GfDistance(x, foot);
  }
  double distance = ProjectOnSimplex(cell->dimension, cell->nodes, x, shares);
  if (cell->kind == GF_QUADRATIC_CELL && !is_straight) distance = ProjectOnCurved(cell, x, shares);
  ShapeSimplex(cell, shares, shapes);
  return distance;
}

GfPieceRule GfPieceRuleOf(int dimension)
{
  const GfQuadrature known = GfQuadratureOf(GfSimplexOf(GfMax(dimension, 2)), dimension == 1 ? 0 : -1);
  GfPieceRule rule = {known.count};
  double sum = 0;
  for (int q = 0; q < known.count; q++) sum += known.weights[q];
  for (int q = 0; q < known.count; q++) {
    rule.weights[q] = known.weights[q] / sum;
    rule.shares[q][0] = 1 - known.points[q][0] - known.points[q][1] - known.points[q][2];
    memcpy(rule.shares[q] + 1, known.points[q], sizeof(GfPoint));
  }
  return rule;
}

void GfCellMass(const GfCell *cell, bool is_straight, GfCellMatrixEntries mass)
{
  const GfPieceRule rule = GfPieceRuleOf(cell->dimension);
  double measure = MeasureSimplex(cell->dimension, cell->nodes, NULL), shapes[GF_MOST_NODES] = {0};
  memset(mass, 0, sizeof(GfCellMatrixEntries));
  for (int q = 0; q < rule.count; q++) {
    if (cell->kind == GF_QUADRATIC_CELL && !is_straight) {
      GfPiece tangent = {0};
      FindTangent(cell, rule.shares[q], &tangent);
      measure = GfPieceMeasure(cell->dimension, &tangent);
    }
    ShapeSimplex(cell, rule.shares[q], shapes);
    for (int i = 0; i < cell->count; i++)
      for (int j = 0; j < cell->count; j++) mass[i][j] += rule.weights[q] * measure * shapes[i] * shapes[j];
  }
}

// Gauss and Jordan's elimination, which needs no pivoting for such a matrix.
bool GfInvertMass(int count, GfCellMatrixEntries mass)
{
  for (int k = 0; k < count; k++) {
    const double pivot = mass[k][k];
    if (!(pivot > 0)) return false;
    mass[k][k] = 1;
    for (int j = 0; j < count; j++) mass[k][j] /= pivot;
    for (int i = 0; i < count; i++) {
      const double factor = mass[i][k];
      if (i == k) continue;
      mass[i][k] = 0;
      for (int j = 0; j < count; j++) mass[i][j] -= factor * mass[k][j];
    }
  }
  return true;
}
