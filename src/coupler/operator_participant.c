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
  GfCall(GfIntegratorSetStepSize(p->integrator, end - start));
  p->integrator->first_guess = p->guess && GfTime(p->guess) == end ? p->guess : NULL;
  const GfErrorCode code = GfIntegratorAdvance(p->integrator, p->state, end);
  p->integrator->first_guess = NULL;
  GfCall(code);
  GfCall(GfFieldEnsureLike(p->state, &p->guess));
  GfFieldCopy(p->state, p->guess);
  return GF_SUCCESS;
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
  for (int n = 0; n < 2 * p->count; n++)
    output[n] = p->places[n / 2] < 0 ? 0 : source->data[2 * p->places[n / 2] + n % 2];
  return GfReduce(GfContextOf(p), MPI_SUM, 2 * p->count, output);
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

static GfErrorCode ListInterface(GfDiscretization lagrange, const GfList *edges, GfParticipant p)
{
  const GfLagrange *patch = lagrange->self;
  GF_FREED int *numbers = NULL;
  GfAllocate(patch->mesh->vertex_count + patch->mesh->edge_count, &numbers);
  GfAllocate(p->count, &p->places);
  GfAllocate(edges->count, &p->segments);
  p->count = 0;
  for (; p->segment_count < edges->count; p->segment_count++) {
    int nodes[3], *segment = p->segments[p->segment_count];
    GfEdgeNodes(patch->mesh, edges->items[p->segment_count], nodes);
    for (int i = 0; i < 3; i++) {
      if (!numbers[nodes[i]] && (i < 2 || patch->nodes == 6)) {
        memcpy(p->points[p->count], patch->mesh->points[nodes[i]], sizeof *p->points);
        p->places[p->count] = patch->owner[nodes[i]] == GfContextOf(p)->rank ? patch->place[nodes[i]] : -1;
        numbers[nodes[i]] = ++p->count;
      }
      segment[i] = numbers[nodes[i]] - 1;
    }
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
  const GfList *edges = &((const GfMesh *)lagrange->grid->mesh)->boundaries[index];
  GfCall(GfParticipantNew(GfContextOf(op), op->name, 3 * edges->count, 2, &p));
  p->op = GfRetain(op);
  p->take = Take;
  p->advance = Advance;
  p->give = Give;
  p->save = Save;
  p->restore = Restore;
  p->user = p;
  GfCall(ListInterface(lagrange, edges, p));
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
