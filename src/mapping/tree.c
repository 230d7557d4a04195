// A hierarchy of bounding boxes, each halved at the median of its longest side (as Bentley's k-d tree, 1975).
#include "mapping/tree.h"

enum { FEW_LEAVES = 8 }; // that a branch holds without being halved

GfBox GfEmptyBox(void)
{
  return (GfBox){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

GfBox GfBoxAround(int count, const GfPoint points[])
{
  GfBox box = GfEmptyBox();
  for (int n = 0; n < count; n++)
    for (int a = 0; a < 3; a++) {
      box.lower[a] = GfMin(box.lower[a], points[n][a]);
      box.upper[a] = GfMax(box.upper[a], points[n][a]);
    }
  return box;
}

void GfBoxInclude(const GfBox *part, GfBox *box)
{
  for (int a = 0; a < 3; a++) {
    box->lower[a] = GfMin(box->lower[a], part->lower[a]);
    box->upper[a] = GfMax(box->upper[a], part->upper[a]);
  }
}

double GfBoxGap(const GfBox *a, const GfBox *b)
{
  double square = 0;
  for (int k = 0; k < 3; k++) {
    const double gap = GfMax(a->lower[k] - b->upper[k], b->lower[k] - a->upper[k]);
    if (gap > 0) square += gap * gap;
  }
  return square;
}

double GfBoxDiagonal(const GfBox *box)
{
  return GfDistance(box->lower, box->upper);
}

static double Middle(const GfLeaf *leaf, int axis)
{
  return leaf->box.lower[axis] + leaf->box.upper[axis];
}

// Hoare's selection: no leaf before the median is above one after it.
static void Halve(int count, int axis, GfLeaf leaves[])
{
  const int median = count / 2;
  for (int low = 0, high = count - 1; low < high;) {
    const double pivot = Middle(&leaves[low + (int)(GfMix(low + high) % (high - low + 1))], axis);
    int up = low, down = high;
    while (up <= down) {
      while (Middle(&leaves[up], axis) < pivot) up++;
      while (Middle(&leaves[down], axis) > pivot) down--;
      if (up > down) break;
      const GfLeaf leaf = leaves[up];
      leaves[up++] = leaves[down];
      leaves[down--] = leaf;
    }
    if (down < median) low = up;
    if (up > median) high = down;
  }
}

static void Grow(GfTree *tree, int branch, int count, GfLeaf leaves[])
{
  GfBox *box = &tree->boxes[branch];
  int longest = 0;
  *box = GfEmptyBox();
  for (int n = 0; n < count; n++) GfBoxInclude(&leaves[n].box, box);
  if (count <= FEW_LEAVES) return;
  for (int a = 1; a < 3; a++)
    if (box->upper[a] - box->lower[a] > box->upper[longest] - box->lower[longest]) longest = a;
  Halve(count, longest, leaves);
  Grow(tree, 2 * branch + 1, count / 2, leaves);
  Grow(tree, 2 * branch + 2, count - count / 2, leaves + count / 2);
}

static const GfBox *BoxOf(const GfRecords *items, int index)
{
  return (const GfBox *)((const char *)items->items + items->size * index);
}

GfErrorCode GfTreeCreate(const GfRecords *items, GfTree *tree)
{
  size_t branches = 1;
  for (int most = items->count; most > FEW_LEAVES; most -= most / 2) branches = 2 * branches + 1;
  GfAllocate(items->count, &tree->leaves);
  GfAllocate(branches, &tree->boxes);
  tree->count = items->count;
  for (int n = 0; n < tree->count; n++) tree->leaves[n] = (GfLeaf){*BoxOf(items, n), n};
  Grow(tree, 0, tree->count, tree->leaves);
  return GF_SUCCESS;
}

void GfTreeClear(GfTree *tree)
{
  free(tree->leaves);
  free(tree->boxes);
  *tree = (GfTree){0};
}

// Ties must not be lost to the round-off of a square.
static bool Reaches(const GfQuery *query, double gap)
{
  return gap <= query->reach * query->reach * (1 + 1e-12);
}

static void Descend(const GfTree *tree, int branch, int count, const GfLeaf leaves[], GfQuery *query)
{
  if (count <= FEW_LEAVES) {
    for (int n = 0; n < count; n++)
      if (Reaches(query, GfBoxGap(&query->box, &leaves[n].box))) query->visit(query, leaves[n].item);
    return;
  }
  const GfBox *children = &tree->boxes[2 * branch + 1];
  const double gaps[] = {GfBoxGap(&query->box, &children[0]), GfBoxGap(&query->box, &children[1])};
  const int counts[] = {count / 2, count - count / 2}, nearer = gaps[1] < gaps[0];
  for (int turn = 0; turn < 2; turn++) {
    const int child = turn ^ nearer;
    if (Reaches(query, gaps[child]))
      Descend(tree, 2 * branch + 1 + child, counts[child], leaves + child * counts[0], query);
  }
}

void GfTreeSearch(const GfTree *tree, GfQuery *query)
{
  Descend(tree, 0, tree->count, tree->leaves, query);
}

static GfErrorCode Survey(const GfRecords *items, GfSurvey survey, void *user, double *needed)
{
  GF_SCOPED(GfTreeClear) GfTree tree = {0};
  GfCall(GfTreeCreate(items, &tree));
  *needed = 0;
  return survey(items, &tree, user, needed);
}

typedef struct {
  GfBox box;
  double reach;
} Wish;

static GfErrorCode Fetch(GfContext context, const GfRecords *items, Wish wish, GfRecords *near)
{
  GF_RECORDS(wishes, Wish);
  GF_RECORDS(destinations, int);
  GfCall(GfRecordsAppend(&wishes, &wish));
  GfCall(GfRecordsGather(context, &wishes));
  for (int rank = 0; rank < context->size; rank++) {
    const Wish *other = (const Wish *)wishes.items + rank;
    for (int n = 0; n < items->count; n++) {
      if (!(GfBoxGap(&other->box, BoxOf(items, n)) <= other->reach * other->reach)) continue;
      GfCall(GfRecordsAppend(near, BoxOf(items, n)));
      GfCall(GfRecordsAppend(&destinations, &rank));
    }
  }
  return GfRecordsRoute(context, destinations.items, near);
}

static GfErrorCode FindDiameter(GfContext context, const GfRecords *items, GfBox box, double *diameter)
{
  for (int n = 0; n < items->count; n++) GfBoxInclude(BoxOf(items, n), &box);
  GfCall(GfReduce(context, MPI_MIN, 3, box.lower));
  GfCall(GfReduce(context, MPI_MAX, 3, box.upper));
  *diameter = GfBoxDiagonal(&box);
  return GF_SUCCESS;
}

GfErrorCode GfSurveyAround(GfContext context, const GfRecords *items, GfBox box, double reach, GfSurvey survey,
                           void *user)
{
  static const double GROWTH = 4, LEAST_SHARE = 1e-6; // the second of the diameter
  double needed, diameter;
  if (context->size == 1) return Survey(items, survey, user, &needed);
  GfCall(FindDiameter(context, items, box, &diameter));
  for (double falls_short = true; falls_short > 0;) {
    GF_SCOPED(GfRecordsClear) GfRecords near = {items->size};
    GfCall(Fetch(context, items, (Wish){box, reach}, &near));
    GfCall(GfAgree(context, Survey(&near, survey, user, &needed)));
    falls_short = needed > reach && reach < 2 * diameter;
    if (falls_short > 0) reach = fmax(fmin(2 * needed, GROWTH * reach), LEAST_SHARE * diameter);
    GfCall(GfReduce(context, MPI_MAX, 1, &falls_short));
  }
  return GF_SUCCESS;
}
