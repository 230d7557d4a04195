// An operator as a participant: the same callbacks that a caller would write, on its integrator and its solver.
#include "coupler/participant.h"
#include "discretization/lagrange/lagrange.h"

static GfErrorCode Take(const double input[], void *user)
{
  GfParticipant p = user;
  double *values = GfFieldWrite(p->input);
  for (int n = 0; n < p->count; n++)
    if (p->places[n] >= 0) memcpy(values + 2 * p->places[n], input + 2 * n, 2 * sizeof(double));
  return GF_SUCCESS;
}

static GfErrorCode Advance(double start, double end, void *user)
{
  GfParticipant p = user;
  if (start == end) {
    p->integrator->history.n.depth = 0;
    return GfSolverSolve(p->solver, p->state);
  }
  // Differences over an instant are round-off, and the state would hardly change.
  static const double INSTANT = 1e-5; // of a step
  GfHistory *history = &p->integrator->history;
  if (p->integrator->takes_sliver && end - start < INSTANT * history->n.steps[0]) {
    GfTime(p->state) = GfTime(history->fields[GF_STATE]) = end;
    return GF_SUCCESS;
  }
  GfCall(GfIntegratorSetStepSize(p->integrator, end - start));
  p->integrator->first_guess = p->guess && GfTime(p->guess) == end ? p->guess : NULL;
  const GfErrorCode code = GfIntegratorAdvance(p->integrator, p->state, end);
  p->integrator->first_guess = NULL;
  GfCall(code);
  GfCall(GfFieldEnsureLike(p->state, &p->guess));
  GfFieldCopy(p->state, p->guess);
  return GF_SUCCESS;
}

static GfErrorCode Gather(GfParticipant p, GfField source, double values[])
{
  for (int n = 0; n < 2 * p->count; n++)
    values[n] = p->places[n / 2] < 0 ? 0 : source->data[2 * p->places[n / 2] + n % 2];
  return GfReduce(GfContextOf(p), MPI_SUM, 2 * p->count, values);
}

static GfErrorCode Give(double output[], void *user)
{
  GfParticipant p = user;
  GF_RELEASED GfField source = GfRetain(GfFieldFindInScope(p->state, p->op->scope, p->output));
  if (!source)
    GfCall(p->integrator->history.n.depth ? GfIntegratorCreateDerivedField(p->integrator, p->output, &source)
                                          : GfOperatorCreateDerivedField(p->op, p->state, p->output, &source));
  GfCheckArgument(source->space == p->input->space, "its output, \"%s\", must be a vector on the operator's elements",
                  p->output);
  return Gather(p, source, output);
}

bool GfParticipantHasSpeed(GfParticipant p)
{
  return p->op && p->integrator->history.n.scheme == GF_SCHEME_NEWMARK &&
         GfFieldFindInScope(p->state, p->op->scope, p->output);
}

GfErrorCode GfParticipantGiveSpeed(GfParticipant p, double speed[])
{
  return Gather(p, GfFieldFindInScope(p->integrator->history.fields[GF_RATE], p->op->scope, p->output), speed);
}

static GfErrorCode Save(void *user)
{
  GfParticipant p = user;
  return GfIntegratorSave(p->integrator, p->state, p->saved);
}

static GfErrorCode Restore(void *user)
{
  GfParticipant p = user;
  return GfIntegratorRestore(p->integrator, p->saved, p->state);
}

typedef struct {
  PetscInt naturals[3]; // of the two ends and the middle
  double points[3][2];
} Edge;

static int CompareEdges(const void *first, const void *second)
{
  const Edge *a = first, *b = second;
  return (a->naturals[2] > b->naturals[2]) - (a->naturals[2] < b->naturals[2]);
}

// On all ranks, in an order that does not depend on them. An edge inside the mesh runs as in its first cell.
static GfErrorCode GatherEdges(const GfMesh *mesh, int boundary, GfRecords *edges)
{
  for (int n = 0; n < mesh->boundaries[boundary].count; n++) {
    int face = mesh->boundaries[boundary].items[n];
    GfPoint points[GF_MOST_NODES];
    Edge edge;
    if (!mesh->is_own[GfCellOf(face)]) continue;
    if (mesh->neighbors[face] >= 0) face = GfMin(face, mesh->neighbors[face]);
    GfCellPoints(mesh, GfCellOf(face), points);
    for (int k = 0; k < 3; k++) {
      const int i = mesh->simplex->sides[GfSideOf(face)][k];
      edge.naturals[k] = mesh->nodes->naturals[GfNodesOfCell(mesh->nodes, GfCellOf(face))[i]];
      memcpy(edge.points[k], points[i], sizeof *edge.points);
    }
    GfCall(GfRecordsAppend(edges, &edge));
  }
  GfCall(GfRecordsGather(mesh->context, edges));
  GfRecordsSort(edges, CompareEdges);
  return GF_SUCCESS;
}

static GfErrorCode ListInterface(const GfLagrange *lagrange, const GfRecords *list, GfParticipant p)
{
  const Edge *edges = list->items;
  const GfNodes *nodes = lagrange->nodes;
  GF_FREED PetscInt *naturals = NULL, *numbers = NULL; // the second is one more than each one's place among the points
  PetscInt count = 3 * list->count, index;
  GfAllocate(count, &naturals);
  GfAllocate(count, &numbers);
  GfAllocate(count, &p->places);
  GfAllocate(list->count, &p->segments);
  for (int n = 0; n < count; n++) {
    naturals[n] = edges[n / 3].naturals[n % 3];
    p->places[n] = -1;
  }
  GfPetsc(PetscSortRemoveDupsInt(&count, naturals));
  p->count = 0;
  for (; p->segment_count < list->count; p->segment_count++)
    for (int k = 0; k < 3; k++) {
      GfPetsc(PetscFindInt(edges[p->segment_count].naturals[k], count, naturals, &index));
      if (!numbers[index] && k <= lagrange->degree) {
        memcpy(p->points[p->count], edges[p->segment_count].points[k], sizeof *p->points);
        numbers[index] = ++p->count;
      }
      p->segments[p->segment_count][k] = (int)numbers[index] - 1;
    }
  for (int n = 0; n < nodes->owned; n++) {
    GfPetsc(PetscFindInt(nodes->naturals[n], count, naturals, &index));
    if (index >= 0 && numbers[index]) p->places[numbers[index] - 1] = n;
  }
  return GF_SUCCESS;
}

GfErrorCode GfParticipantCreateFromOperator(GfOperator op, const char *boundary, const char *input, const char *output,
                                            GfParticipant *participant)
{
  GF_ENTRY;
  GfCheckHandle(GfOperator, op);
  GfDiscretization lagrange = op->leaves[0]->discretization;
  GfCheckLagrange(lagrange);
  GfCheckPointer(output);
  GfCheckPointer(participant);
  GF_RELEASED GfParticipant p = NULL;
  int index;
  GfCall(GfLabelsFind(&lagrange->grid->boundaries, "boundary", boundary, &index));
  GfRequire(lagrange->grid->dimension == 2 && !lagrange->is_split, GF_ERROR_UNSUPPORTED,
            "an operator takes part in a coupling only on triangles that are not split");
  GF_RECORDS(edges, Edge);
  GfCall(GatherEdges(lagrange->grid->mesh, index, &edges));
  GfCall(GfParticipantNew(GfContextOf(op), op->name, 3 * edges.count, 2, &p));
  p->op = GfRetain(op);
  p->take = Take;
  p->advance = Advance;
  p->give = Give;
  p->save = Save;
  p->restore = Restore;
  p->user = p;
  GfCall(ListInterface(lagrange->self, &edges, p));
  GfCall(GfCopyString(output, &p->output));
  GfCall(GfFieldCreate(lagrange, input, GF_VECTOR, &p->input));
  GfCall(GfOperatorSetBoundaryField(op, boundary, input, p->input));
  GfCall(GfOperatorCreateState(op, &p->state));
  GfCall(GfIntegratorCreate(op, &p->integrator));
  p->integrator->is_driven = true;
  GfCall(GfSnapshotCreate(p->integrator, &p->saved));
  GfCall(GfSolverCreate(op, &p->solver));
  GfCall(GfSolverSetMethod(p->solver, GF_SOLVER_NEWTON));
  *participant = GfRetain(p);
  return GF_SUCCESS;
}

#define LEND(member)                                                                                                   \
  GfCheckHandle(GfParticipant, participant);                                                                           \
  GfCheckPointer(member);                                                                                              \
  GfCheckArgument(participant->op, "%s: the participant \"%s\" is the caller's own code", __func__,                    \
                  participant->name);                                                                                  \
  *member = participant->member;                                                                                       \
  return GF_SUCCESS

GfErrorCode GfParticipantGetOperator(GfParticipant participant, GfOperator *op)
{
  GF_ENTRY;
  LEND(op);
}
GfErrorCode GfParticipantGetState(GfParticipant participant, GfField *state)
{
  GF_ENTRY;
  LEND(state);
}
GfErrorCode GfParticipantGetIntegrator(GfParticipant participant, GfIntegrator *integrator)
{
  GF_ENTRY;
  LEND(integrator);
}
GfErrorCode GfParticipantGetSolver(GfParticipant participant, GfSolver *solver)
{
  GF_ENTRY;
  LEND(solver);
}
