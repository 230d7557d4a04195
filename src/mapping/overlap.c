// Interpolation through the overlaps of two sets of cells, after Farrell and Maddison (2011, Comput. Methods Appl. Mech.
// Eng. 200, 89), but local: the source's function is projected on each cell of the target by least squares, and a point
// takes the mean of its cells' results, by their sizes.
//
// Unlike that of a pointwise interpolation, its transpose turns the amounts of a smooth density into those of the same
// density, however the cells lie. It is the identity where they match.
#include "mapping/mapping.h"

static const double SLIVER = 1e-10;    // of a cell's measure or length, within which round-off decides
static const double LEAST_COVER = 0.9; // of a cell, without which its points are projected instead

// A linear function that is positive inside a cell, and about one across it.
typedef struct {
  GfPoint origin, slope;
  double value;
} Fence;

// A source's point, and its shape function's integrals against the target's.
typedef struct {
  PetscInt number;
  double integrals[GF_MOST_NODES];
} Column;

// The overlaps of one cell of the target.
typedef struct {
  const GfCell *cells;
  GfPieceRule rule;
  GfFlatCell target, source;
  int fence_count;
  Fence fences[6];
  double gap; // how far off the target a piece may lie
  double covered;
  GfCellMatrixEntries mass, products; // the second of the present source cell
  GfRecords columns;
  GfErrorCode code;
} Overlap;

static void ClearOverlap(Overlap *overlap)
{
  GfRecordsClear(&overlap->columns);
}

static void ListFences(Overlap *overlap)
{
  const GfCell *cell = overlap->target.cell;
  Fence *fence = overlap->fences;
  memset(fence, 0, sizeof overlap->fences);
  for (int i = 0; i <= cell->dimension && cell->kind != GF_BOX_CELL; i++, fence++) {
    memcpy(fence->origin, cell->nodes[0], sizeof(GfPoint));
    memcpy(fence->slope, overlap->target.slopes[i], sizeof(GfPoint));
    fence->value = i == 0;
  }
  for (int a = 0; a < 3 && cell->kind == GF_BOX_CELL; a++) {
    const double width = cell->box.upper[a] - cell->box.lower[a];
    for (int side = 0; side < 2 && width > 0; side++, fence++) {
      fence->origin[a] = side ? cell->box.upper[a] : cell->box.lower[a];
      fence->slope[a] = (side ? -1 : 1) / width;
    }
  }
  overlap->fence_count = (int)(fence - overlap->fences);
}

static double Height(const Fence *fence, const GfPoint x)
{
  double height = fence->value;
  for (int a = 0; a < 3; a++) height += fence->slope[a] * (x[a] - fence->origin[a]);
  return fabs(height) > SLIVER ? height : 0;
}

static void Integrate(const GfPiece *piece, Overlap *overlap)
{
  const GfCell *cell = overlap->target.cell;
  const int dimension = cell->dimension, own = GfCellOwnCount(cell);
  GfPiece shadow = {0};
  double distance = 0;
  for (int i = 0; i <= dimension; i++) {
    GfFlatFoot(&overlap->target, piece->corners[i], shadow.corners[i]);
    distance += GfDistance(piece->corners[i], shadow.corners[i]) / (dimension + 1);
  }
  const double measure = GfPieceMeasure(dimension, &shadow);
  if (distance > overlap->gap) return;
  overlap->covered += measure;
  for (int q = 0; q < overlap->rule.count; q++) {
    double tests[GF_MOST_NODES] = {0}, shapes[GF_MOST_NODES] = {0};
    GfPoint x;
    GfPiecePoint(dimension, piece, overlap->rule.shares[q], x);
    GfFlatShapes(&overlap->target, x, tests);
    GfFlatShapes(&overlap->source, x, shapes);
    for (int i = 0; i < own; i++) {
      const double weight = overlap->rule.weights[q] * measure * tests[i];
      for (int j = 0; j < own; j++) overlap->mass[i][j] += weight * tests[j];
      for (int j = 0; j < overlap->source.cell->count; j++) overlap->products[j][i] += weight * shapes[j];
    }
  }
}

// Integrates over what lies inside the fences from `first` on. A simplex that crosses one is cut in two at an edge.
static void Clip(const GfPiece *piece, int first, Overlap *overlap)
{
  for (int f = first; f < overlap->fence_count; f++) {
    double heights[GF_MOST_CORNERS] = {0};
    int ends[2] = {0}; // the lowest corner, and the highest
    for (int i = 0; i <= overlap->target.cell->dimension; i++) {
      heights[i] = Height(&overlap->fences[f], piece->corners[i]);
      if (heights[i] < heights[ends[0]]) ends[0] = i;
      if (heights[i] > heights[ends[1]]) ends[1] = i;
    }
    if (heights[ends[1]] <= 0) return;
    if (heights[ends[0]] >= 0) continue;
    const double share = heights[ends[0]] / (heights[ends[0]] - heights[ends[1]]);
    for (int half = 0; half < 2; half++) {
      GfPiece part = *piece;
      for (int a = 0; a < 3; a++)
        part.corners[ends[half]][a] = (1 - share) * piece->corners[ends[0]][a] + share * piece->corners[ends[1]][a];
      Clip(&part, f, overlap);
    }
    return;
  }
  Integrate(piece, overlap);
}

// A box is a simplex for each order in which its axes can be walked (Kuhn 1960). The first `count` corners are known.
static void ClipBox(const GfBox *box, int count, GfPiece *piece, Overlap *overlap)
{
  bool has_arrived = true;
  for (int a = 0; a < 3 && count < GF_MOST_CORNERS; a++) {
    if (piece->corners[count - 1][a] == box->upper[a]) continue;
    memcpy(piece->corners[count], piece->corners[count - 1], sizeof(GfPoint));
    piece->corners[count][a] = box->upper[a];
    ClipBox(box, count + 1, piece, overlap);
    has_arrived = false;
  }
  if (has_arrived) Clip(piece, 0, overlap);
}

static GfErrorCode AddColumn(PetscInt number, const double integrals[], GfRecords *columns)
{
  int c = 0;
  while (c < columns->count && ((Column *)columns->items)[c].number != number) c++;
  if (c == columns->count) GfCall(GfRecordsAppend(columns, &(Column){number}));
  for (int i = 0; i < GF_MOST_NODES; i++) ((Column *)columns->items)[c].integrals[i] += integrals[i];
  return GF_SUCCESS;
}

// Corners count from the target's first, so that a far origin does not blur the cuts.
static GfCell Recentre(const GfCell *cell, const GfPoint origin)
{
  GfCell moved = *cell;
  for (int a = 0; a < 3; a++) {
    moved.box.lower[a] -= origin[a];
    moved.box.upper[a] -= origin[a];
    for (int i = 0; i < cell->count; i++) moved.nodes[i][a] -= origin[a];
  }
  return moved;
}

typedef struct {
  Overlap *overlap;
  const double *origin;
} Visitor;

static void Visit(GfQuery *query, int item)
{
  const Visitor *visitor = query->user;
  Overlap *overlap = visitor->overlap;
  const GfCell cell = Recentre(&overlap->cells[item], visitor->origin);
  const double covered = overlap->covered;
  GfPiece piece = {0};
  overlap->source = GfFlatten(&cell);
  memset(overlap->products, 0, sizeof overlap->products);
  if (cell.kind == GF_BOX_CELL) {
    memcpy(piece.corners[0], cell.box.lower, sizeof(GfPoint));
    ClipBox(&cell.box, 1, &piece, overlap);
  } else {
    memcpy(piece.corners, cell.nodes, sizeof piece.corners);
    Clip(&piece, 0, overlap);
  }
  for (int j = 0; j < cell.count && overlap->covered > covered && !overlap->code; j++)
    overlap->code = AddColumn(cell.points[j], overlap->products[j], &overlap->columns);
  overlap->source.cell = NULL;
}

// Two sets of flat cells that stand for one curved surface lie apart. The far side of a thin plate lies farther.
static double FindGap(const GfRecords *cells, const GfTree *tree, const GfCell *cell)
{
  const int count = cell->kind == GF_BOX_CELL ? 1 : cell->dimension + 1;
  GfPoint centre = {0};
  double gap = 0;
  for (int i = 0; i < count; i++) {
    gap = fmax(gap, GfProjectOnCells(cells, tree, true, cell->nodes[i]).distance);
    for (int a = 0; a < 3; a++) centre[a] += cell->nodes[i][a] / count;
  }
  return 2 * fmax(gap, GfProjectOnCells(cells, tree, true, centre).distance);
}

static GfErrorCode AddRows(const Overlap *overlap, GfRecords *weights)
{
  static const double ROUND_OFF = 1e-12;
  const GfCell *cell = overlap->target.cell;
  const Column *columns = overlap->columns.items;
  for (int i = 0; i < GfCellOwnCount(cell); i++)
    for (const Column *column = columns; column < columns + overlap->columns.count; column++) {
      double weight = 0;
      for (int j = 0; j < GfCellOwnCount(cell); j++) weight += overlap->mass[i][j] * column->integrals[j];
      if (fabs(weight) > ROUND_OFF)
        GfCall(GfWeightsAdd(weights, cell->points[i], column->number, overlap->target.measure * weight));
    }
  return GF_SUCCESS;
}

static GfErrorCode AddCell(const GfRecords *cells, const GfTree *tree, const GfCell *cell, Overlap *overlap,
                           GfInterpolant *interpolant, double *needed)
{
  static const double BLUR = 1e-6; // of a cell's length: a gap that coordinates of few digits may leave
  const GfCell moved = Recentre(cell, cell->nodes[0]);
  const double length = GfBoxDiagonal(&cell->box);
  const double gap = cell->dimension < interpolant->target->dimension ? FindGap(cells, tree, cell) : 0;
  overlap->target = GfFlatten(&moved);
  overlap->gap = gap + BLUR * length;
  overlap->covered = overlap->columns.count = 0;
  memset(overlap->mass, 0, sizeof overlap->mass);
  ListFences(overlap);
  *needed = fmax(*needed, overlap->gap);
  if (gap <= fmin(length, interpolant->source->longest))
    GfTreeSearch(tree, &(GfQuery){cell->box, overlap->gap, Visit, &(Visitor){overlap, cell->nodes[0]}});
  const double measure = overlap->target.measure;
  const bool is_covered =
      overlap->covered >= LEAST_COVER * measure && GfInvertMass(GfCellOwnCount(cell), overlap->mass);
  if (is_covered && !overlap->code) overlap->code = AddRows(overlap, &interpolant->weights);
  overlap->target.cell = NULL;
  for (int i = 0; i < GfCellOwnCount(cell) && !is_covered; i++)
    GfCall(GfAddProjection(cells, tree, cell->points[i], cell->nodes[i], measure, interpolant, needed));
  return overlap->code;
}

static GfErrorCode Survey(const GfRecords *cells, const GfTree *tree, void *user, double *needed)
{
  GfInterpolant *interpolant = user;
  const GfPlace *target = interpolant->target;
  GF_SCOPED(ClearOverlap)
  Overlap overlap = {cells->items, GfPieceRuleOf(target->cell_dimension), .columns = {sizeof(Column)}};
  interpolant->gap = interpolant->weights.count = 0;
  for (int c = 0; c < target->cells.count; c++)
    GfCall(AddCell(cells, tree, (const GfCell *)target->cells.items + c, &overlap, interpolant, needed));
  return GF_SUCCESS;
}

GfErrorCode GfProjectCells(GfInterpolant *interpolant)
{
  const GfPlace *source = interpolant->source, *target = interpolant->target;
  GfBox box = GfEmptyBox();
  for (int c = 0; c < target->cells.count; c++) GfBoxInclude(&((const GfCell *)target->cells.items)[c].box, &box);
  return GfSurveyAround(source->context, &source->cells, box, source->longest, Survey, interpolant);
}
