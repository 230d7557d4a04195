// What is given at nodes: the motion of the mesh, and the values of the constraints.
#include "element/element.h"

void GfMotionClear(GfMotion *motion)
{
  GfFree(&motion->displacement);
  GfFree(&motion->velocity);
}

static bool IsOnNodes(const GfDatum *datum, const GfMesh *mesh, const GfNodes *nodes)
{
  return datum->field && GfIsOnMesh(datum->field->space, mesh) && GfLagrangeOf(datum->field->space)->nodes == nodes;
}

// A vector at all nodes of the patch, where they are before any motion.
static GfErrorCode EvaluateOnNodes(GfOperator leaf, const GfSetting *setting, const GfDatum *datum, double time,
                                   const GfNodes *nodes, double **values)
{
  const size_t dimension = setting->width;
  if (IsOnNodes(datum, leaf->elements->mesh, nodes))
    return GfLagrangeLoad(datum->field->space, datum->field->data, values);
  GF_NUMBERS(places, dimension * nodes->count);
  GfAllocate(dimension * nodes->count, values);
  for (int n = 0; n < nodes->count; n++) memcpy(places + dimension * n, nodes->points[n], sizeof(double) * dimension);
  return GfEvaluateDatum(leaf, setting, datum, (GfWhere){nodes->count, places, {.time = time}}, *values);
}

static GfErrorCode DifferenceInTime(GfEvaluation evaluation, const GfSetting *setting, GfMotion *motion)
{
  static const double SHARE_OF_STEP = 1e-2, SHARE_OF_TIME = 1e-9;
  const double h = fmax(SHARE_OF_STEP * evaluation->step, SHARE_OF_TIME * fabs(evaluation->time));
  for (int side = -1; side <= 1; side += 2) {
    GF_FREED double *displacement = NULL;
    GfCall(EvaluateOnNodes(GfLeafOf(evaluation), setting, &setting->datum, evaluation->time + side * h, motion->nodes,
                           &displacement));
    for (size_t n = 0; n < (size_t)setting->width * motion->nodes->count; n++)
      motion->velocity[n] += side * displacement[n] / (2 * h);
  }
  return GF_SUCCESS;
}

GfErrorCode GfMotionLoad(GfEvaluation evaluation, GfMotion *motion)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfElements *elements = leaf->elements;
  GfField variable;
  GfCall(GfMeshGetNodes(elements->mesh, elements->degree == 2 ? GF_WITH_MIDDLES : 0, &motion->nodes));
  if (elements->motion < 0) return GF_SUCCESS;
  const GfSetting *displacement = &leaf->settings.coefficients[elements->motion], *velocity = displacement + 1;
  GfDatum position = displacement->datum, speed = velocity->datum;
  GfCall(GfFindInput(evaluation, elements->motion, &variable));
  if (variable) {
    position = (GfDatum){.field = variable};
    speed = (GfDatum){.field = GfFieldFind(evaluation->u[1], variable->name)};
  }
  if (GfIsZero(&position) && GfIsZero(&speed)) return GF_SUCCESS;
  GfCall(EvaluateOnNodes(leaf, velocity, &speed, evaluation->time, motion->nodes, &motion->velocity));
  if (position.function && !speed.serial && evaluation->step > 0)
    GfCall(DifferenceInTime(evaluation, displacement, motion));
  return EvaluateOnNodes(leaf, displacement, &position, evaluation->time, motion->nodes, &motion->displacement);
}

void GfMovedCell(const GfElements *elements, const GfMotion *motion, int cell, GfPoint points[GF_MOST_NODES])
{
  const GfSimplex *simplex = elements->mesh->simplex;
  const size_t dimension = simplex->dimension;
  GfCellPoints(elements->mesh, cell, points);
  for (int i = 0; i < GfNodeCount(simplex, elements->degree) && motion->displacement; i++)
    for (size_t a = 0; a < dimension; a++)
      points[i][a] += motion->displacement[dimension * GfNodesOfCell(motion->nodes, cell)[i] + a];
  if (elements->degree == 1) GfStraighten(simplex, points);
}

static void ReadAtTouch(const GfMotion *motion, const double *nodal, size_t dimension, const GfTouch *touch,
                        GfPoint vector)
{
  const int node = GfNodesOfCell(motion->nodes, GfCellOf(touch->face))[touch->index];
  for (size_t a = 0; a < 3; a++) vector[a] = nodal && a < dimension ? nodal[dimension * node + a] : 0;
}

// A field is probed where the node was before any motion, as that is where its own nodes are.
GfErrorCode GfEvaluateOnTouches(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, int boundary,
                                double time, int count, const GfTouch touches[], double values[])
{
  const GfMesh *mesh = leaf->elements->mesh;
  const GfSetting *setting = &leaf->settings.quantities[unknown->quantities[boundary]];
  const GfDatum *datum = GfQuantityOn(leaf, unknown, boundary);
  const size_t dimension = mesh->simplex->dimension, width = setting->width;
  if (IsOnNodes(datum, mesh, unknown->nodes)) {
    for (int n = 0; n < count; n++)
      memcpy(values + width * n, datum->field->data + width * touches[n].node, sizeof(double) * width);
    return GF_SUCCESS;
  }
  GF_NUMBERS(places, dimension * count);
  for (int n = 0; n < count; n++) {
    const double *point =
        mesh->places->points[GfNodesOfCell(mesh->places, GfCellOf(touches[n].face))[touches[n].index]];
    GfPoint shift;
    ReadAtTouch(motion, datum->field ? NULL : motion->displacement, dimension, &touches[n], shift);
    for (size_t a = 0; a < dimension; a++) places[dimension * n + a] = point[a] + shift[a];
  }
  return GfEvaluateDatum(leaf, setting, datum, (GfWhere){count, places, {.time = time}}, values);
}

typedef double Value[GF_MAX_COMPONENTS];

// Sets the values of a boundary's touches; but not of those that another boundary overrules.
static GfErrorCode EvaluateBoundary(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, int boundary,
                                    double time, Value values[])
{
  const bool is_flow = GfConditionOn(leaf->elements, unknown, boundary).constraint == GF_CONSTRAINT_FLOW;
  const size_t width = unknown->space->components;
  GF_RECORDS(distinct, GfTouch);
  GF_FREED int *places = NULL; // of each touch among those, plus one
  GfAllocate(unknown->touch_count, &places);
  for (int t = 0, latest = -1; t < unknown->touch_count; t++) {
    const GfTouch *touch = &unknown->touches[t];
    if (touch->boundary != boundary) continue;
    if (!is_flow && unknown->fixings[unknown->fixing_of[touch->node]].boundary != boundary) continue;
    if (touch->node != latest) GfCall(GfRecordsAppend(&distinct, touch));
    latest = touch->node;
    places[t] = distinct.count;
  }
  GF_NUMBERS(found, width * distinct.count);
  GfCall(GfEvaluateOnTouches(leaf, unknown, motion, boundary, time, distinct.count, distinct.items, found));
  for (int t = 0; t < unknown->touch_count; t++)
    if (places[t]) memcpy(values[t], found + width * (places[t] - 1), sizeof(double) * width);
  return GF_SUCCESS;
}

// A node at which the velocities of several boundaries meet. They count from that of the mesh.
typedef struct {
  int count;
  const GfTouch *touches;
  Value *velocities;
  double speed; // the greatest
} Junction;

// Shares of the junction's speed: a flow through a face that counts as none, and a miss of it that may stand.
static const double NO_FLOW = 1e-6, LEAST_MISS = 1e-3;

// Makes one more face pass its own flow, without changing that of the faces before. A face that passes none comes first,
// and at any angle. One that does would need a great tangential velocity at a shallow angle, and is then left alone.
static bool MendFlow(const Junction *junction, double free[3][3], GfPoint velocity)
{
  static const double LEAST_SINES[] = {LEAST_MISS, 0.4};
  for (int has_flow = 0; has_flow < 2; has_flow++)
    for (int t = 0; t < junction->count; t++) {
      const double *normal = junction->touches[t].normal, flow = GfDot(junction->velocities[t], normal);
      const double miss = flow - GfDot(velocity, normal);
      GfPoint left = {GfDot(free[0], normal), GfDot(free[1], normal), GfDot(free[2], normal)};
      const double sine = GfNormalize(left);
      if ((fabs(flow) > NO_FLOW * junction->speed) != has_flow) continue;
      if (fabs(miss) <= LEAST_MISS * junction->speed || sine < LEAST_SINES[has_flow]) continue;
      for (int a = 0; a < 3; a++) {
        velocity[a] += left[a] * miss / sine;
        for (int b = 0; b < 3; b++) free[a][b] -= left[a] * left[b];
      }
      return true;
    }
  return false;
}

// Starts from the latest velocity that is not that of the mesh, so the order in which walls were set does not matter.
static void ReconcileFlows(GfOperator leaf, const GfUnknown *unknown, Junction junction, GfPoint velocity)
{
  double free[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, spread = 0;
  int64_t serial = -1;
  for (int t = 0; t < junction.count; t++)
    junction.speed = fmax(junction.speed, sqrt(GfDot(junction.velocities[t], junction.velocities[t])));
  memset(velocity, 0, sizeof(GfPoint));
  for (int t = 0; t < junction.count; t++) {
    const int64_t own_serial = GfQuantityOn(leaf, unknown, junction.touches[t].boundary)->serial;
    if (own_serial <= serial || GfDistance(junction.velocities[t], (GfPoint){0}) <= NO_FLOW * junction.speed) continue;
    serial = own_serial;
    memcpy(velocity, junction.velocities[t], sizeof(GfPoint));
  }
  for (int t = 0; t < junction.count; t++) spread = fmax(spread, GfDistance(junction.velocities[t], velocity));
  while (spread > NO_FLOW * junction.speed && MendFlow(&junction, free, velocity)) continue;
}

static void ChooseValue(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, const GfFixing *fixing,
                        Value values[], double given[])
{
  const int width = unknown->space->components;
  const GfTouch *touches = unknown->touches;
  GfPoint of_mesh, relative;
  int first = fixing->first_touch;
  if (fixing->boundary >= 0 &&
      GfConditionOn(leaf->elements, unknown, fixing->boundary).constraint == GF_CONSTRAINT_VALUE) {
    while (touches[first].boundary != fixing->boundary) first++;
    memcpy(given, values[first], sizeof(double) * width);
    return;
  }
  ReadAtTouch(motion, motion->velocity, width, &touches[first], of_mesh);
  for (int t = first; t < fixing->end_touch; t++) {
    const bool is_flow = GfConditionOn(leaf->elements, unknown, touches[t].boundary).constraint == GF_CONSTRAINT_FLOW;
    for (int a = 0; a < width; a++) values[t][a] = is_flow ? values[t][a] - of_mesh[a] : 0;
  }
  ReconcileFlows(leaf, unknown, (Junction){fixing->end_touch - first, touches + first, values + first}, relative);
  for (int a = 0; a < width; a++) given[a] = of_mesh[a] + relative[a];
}

GfErrorCode GfEvaluateGiven(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, double time,
                            double **given)
{
  const size_t width = unknown->space->components;
  GF_FREED Value *values = NULL;
  GfAllocate(unknown->touch_count, &values);
  GfAllocate(width * unknown->owned_fixings, given);
  for (int b = 0; b < leaf->elements->boundary_count; b++) {
    const GfConstraint constraint = GfConditionOn(leaf->elements, unknown, b).constraint;
    if ((constraint == GF_CONSTRAINT_VALUE || constraint == GF_CONSTRAINT_FLOW) &&
        !GfIsZero(GfQuantityOn(leaf, unknown, b)))
      GfCall(EvaluateBoundary(leaf, unknown, motion, b, time, values));
  }
  for (int f = 0; f < unknown->owned_fixings; f++)
    ChooseValue(leaf, unknown, motion, &unknown->fixings[f], values, *given + width * f);
  return GF_SUCCESS;
}
