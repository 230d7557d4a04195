// Each point of the target takes the source's value at the nearest place on its cells.
#include "mapping/mapping.h"

typedef struct {
  const GfCell *cells;
  bool is_straight;
  GfProjection best;
} Search;

static void Visit(GfQuery *query, int item)
{
  Search *search = query->user;
  GfProjection found = {&search->cells[item]};
  found.distance = GfCellProject(found.cell, search->is_straight, query->box.lower, found.shapes);
  if (search->best.cell && found.distance == search->best.distance && found.cell->key > search->best.cell->key) return;
  if (!(found.distance <= search->best.distance)) return;
  search->best = found;
  query->reach = found.distance;
}

GfProjection GfProjectOnCells(const GfRecords *cells, const GfTree *tree, bool is_straight, const GfPoint x)
{
  Search search = {cells->items, is_straight, {.distance = INFINITY}};
  GfTreeSearch(tree, &(GfQuery){GfBoxAround(1, (const GfPoint *)x), INFINITY, Visit, &search});
  return search.best;
}

GfErrorCode GfAddProjection(const GfRecords *cells, const GfTree *tree, PetscInt number, const GfPoint x, double factor,
                            GfInterpolant *interpolant, double *needed)
{
  static const double ROUND_OFF = 1e-14;
  const GfProjection found = GfProjectOnCells(cells, tree, false, x);
  *needed = fmax(*needed, found.distance);
  if (!found.cell || found.distance > interpolant->source->longest) GfNoteStray(interpolant, x, found.distance);
  for (int i = 0; found.cell && i < found.cell->count; i++)
    if (fabs(found.shapes[i]) > ROUND_OFF)
      GfCall(GfWeightsAdd(&interpolant->weights, number, found.cell->points[i], factor * found.shapes[i]));
  return GF_SUCCESS;
}

static GfErrorCode Survey(const GfRecords *cells, const GfTree *tree, void *user, double *needed)
{
  GfInterpolant *interpolant = user;
  const GfPlacePoint *points = GfPointsOf(interpolant->target);
  interpolant->gap = interpolant->weights.count = 0;
  for (int n = 0; n < interpolant->target->points.count; n++)
    GfCall(GfAddProjection(cells, tree, points[n].number, points[n].position, 1, interpolant, needed));
  return GF_SUCCESS;
}

GfErrorCode GfProjectPoints(GfInterpolant *interpolant)
{
  const GfPlace *source = interpolant->source;
  return GfSurveyAround(source->context, &source->cells, GfPlaceBox(interpolant->target), source->longest, Survey,
                        interpolant);
}
