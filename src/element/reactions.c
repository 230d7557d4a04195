// The reactions of constraints, which are the rows that they have replaced. Those converge faster than integrals of the
// flux, and add up to the load.
//
// Where boundaries meet, a node's reaction is shared. Each face first gets what the flux through it accounts for, and the
// rest goes by area to the faces that can bear it: a sliding one bears only along its normal.
#include "element/batch.h"

// The faces around a node: all of them, and those on the wanted boundary.
typedef struct {
  double explained[2][GF_MAX_COMPONENTS];
  double bearing[2][3][3];
} Share;

typedef struct {
  int variable;
  bool is_sliding;
  const GfList *faces;
  const bool *is_wanted; // by face
  Share *shares;         // by fixing
} Sharing;

static const GfTouch *FindTouch(const GfUnknown *unknown, const GfFixing *fixing, int face)
{
  const GfTouch *touch = unknown->touches + fixing->first_touch;
  while (touch->face != face) touch++;
  return touch;
}

// The directions in which a face bears. Those that the node leaves free count too, so that nothing is lost.
static void FindBearing(const GfFixing *fixing, const GfTouch *touch, bool is_sliding, int width, double bearing[3][3])
{
  GfPoint normal;
  for (int a = 0; a < 3; a++) normal[a] = touch->normal[a] - GfDot(fixing->free[a], touch->normal);
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++)
      bearing[a][b] = is_sliding && a < width ? normal[a] * normal[b] + fixing->free[a][b] : a == b;
}

static void AddFace(const Sharing *sharing, const GfUnknown *unknown, int face, int fixing, const double estimate[])
{
  const int width = unknown->space->components;
  const GfTouch *touch = FindTouch(unknown, &unknown->fixings[fixing], face);
  Share *share = &sharing->shares[fixing];
  double bearing[3][3];
  FindBearing(&unknown->fixings[fixing], touch, sharing->is_sliding, width, bearing);
  for (int set = 0; set <= sharing->is_wanted[face]; set++) {
    for (int c = 0; c < width; c++) {
      share->explained[set][c] += sharing->is_sliding
                                      ? GfDot(bearing[c], estimate) - GfDot(unknown->fixings[fixing].free[c], estimate)
                                      : estimate[c];
    }
    for (int n = 0; n < 9; n++) share->bearing[set][n / 3][n % 3] += touch->area * bearing[n / 3][n % 3];
  }
}

static GfErrorCode ShareBatch(GfBatch batch, void *data)
{
  const Sharing *sharing = data;
  const GfGeometry *geometry = batch->geometry;
  const GfUnknown *unknown = &batch->elements->unknowns[sharing->variable];
  const GfSimplex *simplex = batch->elements->mesh->simplex;
  const int width = unknown->space->components, degree = GfLagrangeOf(unknown->space)->degree, count = geometry->count;
  GfBuffer *fluxes = &batch->terms[sharing->variable][GF_PART_GRADIENT];
  GfLanes sums[GF_MAX_COMPONENTS][GF_MOST_NODES];
  GfCall(GfBatchCall(batch, GF_FOR_TERM, batch->elements->cell.residual, batch->leaf->user));
  GfCall(GfOutputTake(batch, fluxes, width * geometry->dimension, batch->output_serial));
  for (int c = 0; c < width; c++) {
    double normal_flux[GF_MOST_BATCH] = {0};
    for (int a = 0; a < geometry->dimension; a++)
      for (int n = 0; n < count; n++)
        normal_flux[n] += fluxes->values[(c * geometry->dimension + a) * count + n] * geometry->normals[a * count + n];
    GfTest(geometry, degree, normal_flux, NULL, sums[c]);
  }
  for (int lane = 0; lane < batch->lanes; lane++)
    for (int k = 0; k < GfSideNodeCount(simplex, degree); k++) {
      const int i = simplex->sides[geometry->rule.side][k], node = GfNodesOfCell(unknown->nodes, batch->cells[lane])[i];
      double estimate[GF_MAX_COMPONENTS] = {0};
      for (int c = 0; c < width; c++) estimate[c] = sums[c][i][lane];
      if (node < unknown->nodes->owned)
        AddFace(sharing, unknown, sharing->faces->items[batch->first_item + lane], unknown->fixing_of[node], estimate);
    }
  return GF_SUCCESS;
}

static void SubtractShare(Share *share, const GfSpace *space, const double row[], double reaction[])
{
  const int width = space->components;
  double rest[GF_MAX_COMPONENTS] = {0}, inverse[3][3];
  GfPoint weighed;
  for (int c = 0; c < width; c++) rest[c] = row[c] - share->explained[0][c];
  GfInvert(share->bearing[0], inverse);
  for (int a = 0; a < 3; a++) weighed[a] = GfDot(inverse[a], rest);
  for (int c = 0; c < width; c++) {
    const double part = space->shape == GF_VECTOR ? GfDot(share->bearing[1][c], weighed)
                                                  : rest[c] * share->bearing[1][0][0] / share->bearing[0][0][0];
    reaction[c] -= share->explained[1][c] + part;
  }
}

GfErrorCode GfMarkFaces(const GfMesh *mesh, int boundary, bool **is_marked)
{
  GfAllocate((size_t)GF_MOST_CORNERS * mesh->cell_count, is_marked);
  for (int face = 0; face < GF_MOST_CORNERS * mesh->cell_count; face++) (*is_marked)[face] = boundary < 0;
  for (int n = 0; boundary >= 0 && n < mesh->boundaries[boundary].count; n++) {
    const int face = mesh->boundaries[boundary].items[n];
    (*is_marked)[face] = true;
    if (mesh->neighbors[face] >= 0) (*is_marked)[mesh->neighbors[face]] = true;
  }
  return GF_SUCCESS;
}

// By fixing.
static GfErrorCode FindShares(GfBatch batch, int boundary, int variable, Share **shares)
{
  GF_FREED bool *is_wanted = NULL;
  const GfMesh *mesh = batch->elements->mesh;
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  GfAllocate(unknown->owned_fixings, shares);
  GfCall(GfMarkFaces(mesh, boundary, &is_wanted));
  for (int b = 0; b <= mesh->boundary_count; b++) {
    const GfConstraint constraint = GfConditionOn(batch->elements, unknown, b).constraint;
    Sharing sharing = {variable, constraint == GF_CONSTRAINT_SLIDING, &unknown->faces[b], is_wanted, *shares};
    if (GfHolds(constraint)) GfCall(GfRunPass(batch, (GfPass){GF_ON_FACES, sharing.faces}, ShareBatch, &sharing));
  }
  return GF_SUCCESS;
}

// The cells with a constrained node that is on a boundary, or on any for -1. No others add to its reactions.
static GfErrorCode ListBorder(const GfMesh *mesh, const GfUnknown *unknown, int boundary, GfList *cells)
{
  GF_FREED bool *is_wanted = NULL, *is_on_border = NULL;
  GfAllocate(unknown->nodes->count, &is_on_border);
  GfCall(GfMarkFaces(mesh, boundary, &is_wanted));
  for (const GfTouch *touch = unknown->touches; touch < unknown->touches + unknown->touch_count; touch++)
    is_on_border[touch->node] |= is_wanted[touch->face];
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    bool touches = false;
    for (int i = 0; i < unknown->nodes->per_cell; i++) touches |= is_on_border[GfNodesOfCell(unknown->nodes, cell)[i]];
    if (touches) GfCall(GfListAppend(cells, 1, &cell));
  }
  return GF_SUCCESS;
}

// The rows are right only at the constrained nodes of that boundary.
static GfErrorCode AssembleBorder(GfBatch batch, int boundary, int variable, GfRows *rows)
{
  GF_SCOPED(GfListClear) GfList cells = {0};
  GfCall(ListBorder(batch->elements->mesh, &batch->elements->unknowns[variable], boundary, &cells));
  batch->chosen_cells = &cells;
  const GfErrorCode code = GfAssembleRows(batch, false, rows);
  batch->chosen_cells = NULL;
  return code;
}

GfErrorCode GfFindReaction(GfEvaluation evaluation, int boundary, int variable, double reaction[])
{
  GF_BATCH batch = NULL;
  GF_SCOPED(GfRowsClear) GfRows rows = {0};
  GF_FREED Share *shares = NULL;
  GfCall(GfBatchCreate(evaluation, &batch));
  GfCall(AssembleBorder(batch, boundary, variable, &rows));
  GfCall(FindShares(batch, boundary, variable, &shares));
  const GfUnknown *unknown = &batch->elements->unknowns[variable];
  const size_t width = unknown->space->components;
  memset(reaction, 0, sizeof(double) * width);
  for (int f = 0; f < unknown->owned_fixings; f++)
    SubtractShare(&shares[f], unknown->space, rows.of_variables[variable] + width * unknown->fixings[f].node, reaction);
  return GfReduce(GfContextOf(evaluation), MPI_SUM, (int)width, reaction);
}

static GfErrorCode FindComponent(GfEvaluation evaluation, int boundary, int axis, double *value)
{
  double reaction[GF_MAX_COMPONENTS] = {0};
  GfCall(GfFindReaction(evaluation, boundary, 0, reaction));
  *value = reaction[axis];
  return GF_SUCCESS;
}

GfErrorCode GfReactionX(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  return FindComponent(evaluation, boundary, 0, value);
}

GfErrorCode GfReactionY(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  return FindComponent(evaluation, boundary, 1, value);
}

GfErrorCode GfReactionZ(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  return FindComponent(evaluation, boundary, 2, value);
}

GfErrorCode GfEvaluationGetReaction(GfEvaluation evaluation, const char *boundary, const char *variable,
                                    double reaction[])
{
  GF_ENTRY;
  int place, index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCheckPointer(reaction);
  GfCall(GfFindOwnVariable(GfLeafOf(evaluation), variable, &index));
  GfCall(GfLabelsFind(&GfLeafOf(evaluation)->discretization->grid->boundaries, "boundary", boundary, &place));
  return GfFindReaction(evaluation, place, index, reaction);
}

GfErrorCode GfEvaluationCreateReactionField(GfEvaluation evaluation, const char *variable, const char *name,
                                            GfField *field)
{
  GF_ENTRY;
  GF_BATCH batch = NULL;
  GF_SCOPED(GfRowsClear) GfRows rows = {0};
  GF_FREED Share *shares = NULL;
  int index;
  GfCheckHandle(GfEvaluation, evaluation);
  GfCall(GfFindOwnVariable(GfLeafOf(evaluation), variable, &index));
  GfCall(GfBatchCreate(evaluation, &batch));
  GfCall(AssembleBorder(batch, evaluation->focus - 1, index, &rows));
  if (evaluation->wants_share) GfCall(FindShares(batch, evaluation->focus - 1, index, &shares));
  const GfUnknown *unknown = &batch->elements->unknowns[index];
  const size_t width = unknown->space->components;
  GfCall(GfFieldCreate(unknown->space->discretization, name, unknown->space->shape, field));
  double *reactions = GfFieldWrite(*field);
  (*field)->is_reaction = true;
  for (int f = 0; f < unknown->owned_fixings; f++) {
    const size_t first = width * unknown->fixings[f].node;
    const double *row = rows.of_variables[index] + first;
    if (shares) SubtractShare(&shares[f], unknown->space, row, reactions + first);
    for (size_t c = 0; c < width && !shares; c++) reactions[first + c] = -row[c];
  }
  return GF_SUCCESS;
}
