// The constraints on nodes, from those on the faces around them.
//
// A sliding node's normal is the integral of its shape function times the faces' normals, with which no net flow passes
// the boundary, however it is kinked or curved (Engelman, Sani and Gresho 1982, Int. J. Numer. Meth. Fluids 2, 225).
#include "element/element.h"

// Faces whose normals have a greater cosine than this are one smooth surface; others meet in an edge or a corner.
static const double SMOOTH = 0.9;
// A further surface constrains another direction only if this share of its normal is outside those before.
static const double INDEPENDENT = 0.2;

static GfErrorCode TouchFace(const GfElements *elements, const GfMotion *motion, const GfUnknown *unknown, int boundary,
                             int face, GfRecords *touches)
{
  const GfSimplex *simplex = elements->mesh->simplex;
  const int degree = GfLagrangeOf(unknown->space)->degree, side = GfSideOf(face);
  GfPoint points[GF_MOST_NODES];
  GfFacePoints samples;
  GfMovedCell(elements, motion, GfCellOf(face), points);
  GfSampleFace(simplex, degree, points, side, &samples);
  for (int k = 0; k < GfSideNodeCount(simplex, degree); k++) {
    const int i = simplex->sides[side][k];
    GfTouch touch = {GfNodesOfCell(unknown->nodes, GfCellOf(face))[i], boundary, face, i};
    if (touch.node >= unknown->nodes->owned) continue;
    const GfShapes shapes = GfShapesAt(simplex, 2, simplex->places[i]);
    const GfMapping mapping = GfMapAt(simplex, &shapes, points);
    GfSideNormal(simplex, &mapping, side, touch.normal);
    GfNormalize(touch.normal);
    for (int q = 0; q < samples.count; q++) {
      touch.area += sqrt(GfDot(samples.normals[q], samples.normals[q]));
      for (int a = 0; a < 3; a++) touch.flux[a] += samples.shapes[q].values[i] * samples.normals[q][a];
    }
    // No flow passes a flat quadratic triangle by its corners, so theirs may be the plain normal.
    const bool is_weightless = simplex->dimension == 3 && degree == 2 && i < simplex->corners;
    for (int a = 0; a < 3 && is_weightless; a++) touch.flux[a] = touch.area * touch.normal[a];
    GfCall(GfRecordsAppend(touches, &touch));
  }
  return GF_SUCCESS;
}

static int CompareTouches(const void *first, const void *second)
{
  const GfTouch *a = first, *b = second;
  if (a->node != b->node) return a->node > b->node ? 1 : -1;
  if (a->boundary != b->boundary) return a->boundary > b->boundary ? 1 : -1;
  return (a->face > b->face) - (a->face < b->face);
}

static GfErrorCode ListTouches(const GfElements *elements, const GfMotion *motion, GfUnknown *unknown)
{
  GF_RECORDS(touches, GfTouch);
  for (int b = 0; b <= elements->boundary_count; b++)
    for (int n = 0; n < unknown->faces[b].count && GfHolds(GfConditionOn(elements, unknown, b).constraint); n++)
      GfCall(TouchFace(elements, motion, unknown, b, unknown->faces[b].items[n], &touches));
  GfRecordsSort(&touches, CompareTouches);
  unknown->touch_count = touches.count;
  unknown->touches = touches.items;
  touches.items = NULL;
  return GF_SUCCESS;
}

// The first touch whose face is one surface with that of `touch`.
static const GfTouch *FindSurface(const GfTouch *first, const GfTouch *touch)
{
  while (GfDot(first->normal, touch->normal) <= SMOOTH && first < touch) first++;
  return first;
}

static void Slide(int dimension, const GfTouch *first, const GfTouch *end, double free[3][3])
{
  int rank = dimension;
  for (int a = 0; a < dimension; a++) free[a][a] = 1;
  for (const GfTouch *surface = first; surface < end && rank > 0; surface++) {
    GfPoint normal = {0}, left;
    for (const GfTouch *touch = surface; touch < end; touch++)
      for (int a = 0; a < 3 && FindSurface(first, touch) == surface; a++) normal[a] += touch->flux[a];
    GfNormalize(normal);
    for (int a = 0; a < 3; a++) left[a] = GfDot(free[a], normal);
    if (GfNormalize(left) < INDEPENDENT) continue;
    rank--;
    for (int a = 0; a < 3; a++)
      for (int b = 0; b < 3; b++) free[a][b] = rank ? free[a][b] - left[a] * left[b] : 0;
  }
}

// A fixed value beats sliding, and a later one an earlier.
static GfFixing Fix(GfOperator leaf, const GfUnknown *unknown, int first)
{
  const GfTouch *touches = unknown->touches;
  GfFixing fixing = {touches[first].node, first, first, -1};
  for (; fixing.end_touch < unknown->touch_count && touches[fixing.end_touch].node == fixing.node; fixing.end_touch++) {
    const int boundary = touches[fixing.end_touch].boundary;
    if (GfConditionOn(leaf->elements, unknown, boundary).constraint == GF_CONSTRAINT_SLIDING) continue;
    if (fixing.boundary < 0 ||
        GfQuantityOn(leaf, unknown, boundary)->serial > GfQuantityOn(leaf, unknown, fixing.boundary)->serial)
      fixing.boundary = boundary;
  }
  if (fixing.boundary < 0) Slide(unknown->space->components, touches + first, touches + fixing.end_touch, fixing.free);
  return fixing;
}

static GfErrorCode AddGhosts(const GfNodes *nodes, GfRecords *fixings)
{
  GF_FREED GfFixing *by_node = NULL; // with one more than the node, if it has one
  if (!nodes->ghosts) return GF_SUCCESS;
  GfAllocate(nodes->count, &by_node);
  for (int f = 0; f < fixings->count; f++) {
    const GfFixing *fixing = (const GfFixing *)fixings->items + f;
    by_node[fixing->node] = *fixing;
    by_node[fixing->node].node++;
  }
  GfCall(GfBroadcast(nodes->ghosts, sizeof(GfFixing), by_node, by_node));
  for (int n = nodes->owned; n < nodes->count; n++) {
    if (!by_node[n].node) continue;
    by_node[n].node = n;
    GfCall(GfRecordsAppend(fixings, &by_node[n]));
  }
  return GF_SUCCESS;
}

GfErrorCode GfFindFixings(GfOperator leaf, const GfMotion *motion, GfUnknown *unknown)
{
  GF_RECORDS(fixings, GfFixing);
  GfFree(&unknown->touches);
  GfFree(&unknown->fixings);
  GfFree(&unknown->fixing_of);
  GfCall(ListTouches(leaf->elements, motion, unknown));
  for (int first = 0; first < unknown->touch_count;) {
    const GfFixing fixing = Fix(leaf, unknown, first);
    GfCall(GfRecordsAppend(&fixings, &fixing));
    first = fixing.end_touch;
  }
  double total = unknown->owned_fixings = fixings.count;
  GfCall(GfReduce(GfContextOf(leaf), MPI_SUM, 1, &total));
  unknown->is_held = total > 0;
  GfCall(AddGhosts(unknown->nodes, &fixings));
  unknown->fixing_count = fixings.count;
  unknown->fixings = fixings.items;
  fixings.items = NULL;
  GfAllocate(unknown->nodes->count, &unknown->fixing_of);
  memset(unknown->fixing_of, -1, sizeof(int) * unknown->nodes->count);
  for (int f = 0; f < unknown->fixing_count; f++) unknown->fixing_of[unknown->fixings[f].node] = f;
  return GF_SUCCESS;
}

static bool Slides(const GfElements *elements, const GfUnknown *unknown)
{
  for (int b = 0; b <= elements->boundary_count; b++)
    if (GfConditionOn(elements, unknown, b).constraint == GF_CONSTRAINT_SLIDING) return true;
  return false;
}

// It is 0 for a mesh that stands still.
static uint64_t DigestMotion(const GfElements *elements, const GfMotion *motion)
{
  const size_t count = motion->displacement ? (size_t)elements->mesh->simplex->dimension * motion->nodes->count : 0;
  uint64_t digest = 0;
  for (size_t n = 0; n < count; n++) digest += GfMix(GfBitsOf(motion->displacement[n]) + n);
  return digest;
}

GfErrorCode GfFollowMotion(GfOperator leaf, const GfMotion *motion)
{
  GfElements *elements = leaf->elements;
  for (GfUnknown *unknown = elements->unknowns; unknown < elements->unknowns + elements->variable_count; unknown++) {
    bool has_moved;
    if (elements->motion < 0 || !Slides(elements, unknown)) continue;
    const uint64_t digest = DigestMotion(elements, motion);
    GfCall(GfDigestsDiffer(GfContextOf(leaf), digest, unknown->motion_digest, &has_moved));
    if (has_moved) GfCall(GfFindFixings(leaf, motion, unknown));
    unknown->motion_digest = digest;
  }
  return GF_SUCCESS;
}

void GfImpose(const GfFixing *fixing, int width, const double given[], double values[])
{
  GfPoint excess = {0};
  for (int c = 0; c < width && fixing->boundary < 0; c++) excess[c] = values[c] - given[c];
  for (int c = 0; c < width; c++) values[c] = given[c] + (fixing->boundary < 0 ? GfDot(fixing->free[c], excess) : 0);
}
