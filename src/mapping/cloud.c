// Interpolation from points without cells: the nearest one's value, or moving least squares (Lancaster and Salkauskas
// 1981, Math. Comp. 37, 141).
//
// The second fits a quadratic to the nearest points, with weights that are infinite at the target and vanish at the
// farthest. So it interpolates, varies continuously and is of third order. Points on a curve or a surface do not determine
// all terms, so these are made orthogonal one by one, and those that are undetermined or would magnify the data are left out.
#include "mapping/mapping.h"

enum { MOST_NEIGHBORS = 40, MOST_TERMS = 10 };

typedef struct {
  GfBox box;
  PetscInt number;
} Item;

// By distance, and then by number.
typedef struct {
  const Item *items;
  int count, wanted;
  const Item *found[MOST_NEIGHBORS];
  double distances[MOST_NEIGHBORS];
} Neighbors;

static void Visit(GfQuery *query, int index)
{
  Neighbors *near = query->user;
  const Item *item = &near->items[index];
  const double distance = GfDistance(item->box.lower, query->box.lower);
  int place = near->count;
  for (; place > 0; place--) {
    const double other = near->distances[place - 1];
    if (other < distance || (other == distance && near->found[place - 1]->number < item->number)) break;
    if (place == near->wanted) continue;
    near->found[place] = near->found[place - 1];
    near->distances[place] = other;
  }
  if (place == near->wanted) return;
  near->found[place] = item;
  near->distances[place] = distance;
  near->count = GfMin(near->count + 1, near->wanted);
  if (near->count == near->wanted) query->reach = near->distances[near->count - 1];
}

// A polynomial at the neighbours, times the roots of their weights; and at the target.
typedef struct {
  double values[MOST_NEIGHBORS], at_target;
} Term;

typedef struct {
  int count;
  double roots[MOST_NEIGHBORS], weights[MOST_NEIGHBORS];
} Fit;

static double Product(int count, const Term *a, const Term *b)
{
  double sum = 0;
  for (int n = 0; n < count; n++) sum += a->values[n] * b->values[n];
  return sum;
}

// Returns whether the term is of use, and then leaves it of length one.
static bool Admit(double least_square, Term *term, Fit *fit)
{
  static const double MOST_GAIN = 10; // by which one term may magnify the data
  const double square = Product(fit->count, term, term);
  double gain = 0;
  if (!(square > least_square)) return false;
  for (int n = 0; n < fit->count; n++) gain += fabs(term->at_target * term->values[n]) * fit->roots[n] / square;
  if (gain > MOST_GAIN) return false;
  const double scale = 1 / sqrt(square);
  term->at_target *= scale;
  for (int n = 0; n < fit->count; n++) {
    term->values[n] *= scale;
    fit->weights[n] += term->at_target * term->values[n] * fit->roots[n];
  }
  return true;
}

// Takes in the terms from `first` to before `end`, the largest first, and takes each out of all that follow.
static void AdmitDegree(int first, int end, int count, Term terms[], Fit *fit)
{
  static const double UNDETERMINED = 1e-12; // of the largest square
  double least_square = 0;
  for (int t = first; t < end; t++) {
    int largest = t;
    for (int other = t + 1; other < end; other++)
      if (Product(fit->count, &terms[other], &terms[other]) > Product(fit->count, &terms[largest], &terms[largest]))
        largest = other;
    const Term chosen = terms[largest];
    terms[largest] = terms[t];
    terms[t] = chosen;
    // The nearest point's root bounds what round-off can leave of a term.
    least_square = fmax(least_square, UNDETERMINED * fmax(Product(fit->count, &chosen, &chosen), 1e-6));
    if (!Admit(least_square, &terms[t], fit)) continue;
    for (int later = t + 1; later < count; later++) {
      const double share = Product(fit->count, &terms[t], &terms[later]);
      terms[later].at_target -= share * terms[t].at_target;
      for (int n = 0; n < fit->count; n++) terms[later].values[n] -= share * terms[t].values[n];
    }
  }
}

static void FitAround(const Neighbors *near, double radius, int dimension, const GfPoint x, Fit *fit)
{
  Term terms[MOST_TERMS] = {{.at_target = 1}};
  int count = 0;
  for (int n = 0; n < fit->count; n++) {
    const double r = near->distances[n] / radius;
    GfPoint y;
    fit->roots[n] = (1 - r) * (1 - r) / r;
    for (int a = 0; a < 3; a++) y[a] = (near->found[n]->box.lower[a] - x[a]) / radius;
    count = 0;
    terms[count++].values[n] = fit->roots[n];
    for (int a = 0; a < dimension; a++) terms[count++].values[n] = fit->roots[n] * y[a];
    for (int a = 0; a < dimension; a++)
      for (int b = 0; b <= a; b++) terms[count++].values[n] = fit->roots[n] * y[a] * y[b];
  }
  AdmitDegree(0, 1, count, terms, fit);
  AdmitDegree(1, 1 + dimension, count, terms, fit);
  AdmitDegree(1 + dimension, count, count, terms, fit);
}

static double Spread(const Neighbors *near)
{
  GfBox box = GfEmptyBox();
  for (int n = 0; n < near->count; n++) GfBoxInclude(&near->found[n]->box, &box);
  return GfBoxDiagonal(&box);
}

static GfErrorCode AddPoint(const Neighbors *near, const GfPlacePoint *point, GfInterpolant *interpolant)
{
  static const double COINCIDENT = 1e-10; // of the radius
  const GfPlace *source = interpolant->source;
  // Where all points are neighbours, none is to be left out; nor where all are equally far.
  double radius = near->distances[near->count - 1];
  if (near->count == source->total || near->distances[0] > 0.9 * radius) radius *= 2;
  if (near->count == 1 || near->distances[0] <= COINCIDENT * radius)
    return GfWeightsAdd(&interpolant->weights, point->number, near->found[0]->number, 1);
  if (near->distances[0] > Spread(near) / 2) GfNoteStray(interpolant, point->position, near->distances[0]);
  Fit fit = {near->count};
  FitAround(near, radius, source->dimension, point->position, &fit);
  for (int n = 0; n < near->count; n++)
    GfCall(GfWeightsAdd(&interpolant->weights, point->number, near->found[n]->number, fit.weights[n]));
  return GF_SUCCESS;
}

typedef struct {
  GfInterpolant *interpolant;
  int wanted;
} Plan;

static GfErrorCode Survey(const GfRecords *items, const GfTree *tree, void *user, double *needed)
{
  const Plan *plan = user;
  GfInterpolant *interpolant = plan->interpolant;
  const GfPlacePoint *points = GfPointsOf(interpolant->target);
  interpolant->gap = interpolant->weights.count = 0;
  for (const GfPlacePoint *point = points; point < points + interpolant->target->points.count; point++) {
    Neighbors near = {items->items, .wanted = plan->wanted};
    GfQuery query = {GfBoxAround(1, &point->position), INFINITY, Visit, &near};
    GfTreeSearch(tree, &query);
    *needed = fmax(*needed, query.reach);
    if (near.count && near.count == near.wanted) GfCall(AddPoint(&near, point, interpolant));
  }
  return GF_SUCCESS;
}

static GfErrorCode Interpolate(int neighbors, GfInterpolant *interpolant)
{
  const GfPlace *source = interpolant->source;
  const GfBox box = GfPlaceBox(interpolant->target);
  GF_RECORDS(items, Item);
  for (const GfPlacePoint *point = GfPointsOf(source); point < GfPointsOf(source) + source->points.count; point++)
    GfCall(GfRecordsAppend(&items, &(Item){GfBoxAround(1, &point->position), point->number}));
  // A first guess at the neighbours' distance, as if they filled a volume.
  const double share = pow(neighbors / (double)source->total, 1.0 / source->dimension);
  const double reach = interpolant->target->points.count ? share * GfBoxDiagonal(&box) : 0;
  return GfSurveyAround(source->context, &items, box, reach, Survey,
                        &(Plan){interpolant, (int)GfMin(neighbors, source->total)});
}

GfErrorCode GfFindNearest(GfInterpolant *interpolant)
{
  return Interpolate(1, interpolant);
}

GfErrorCode GfFitSmoothly(GfInterpolant *interpolant)
{
  static const int NEIGHBORS[] = {[1] = 6, 20, MOST_NEIGHBORS}; // by dimension
  return Interpolate(NEIGHBORS[interpolant->source->dimension], interpolant);
}
