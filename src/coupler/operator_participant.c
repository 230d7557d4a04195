// An operator as a participant: the same callbacks that a caller would write, on its integrator and its solver.
#include "coupler/participant.h"
#include "element/element.h"

void GfParticipantForget(GfParticipant p)
{
  GfHistory *history = &p->integrator->history;
  history->n.depth = 0;
  if (history->fields[GF_RATE]) GfFieldZero(history->fields[GF_RATE]);
  GfRelease(&p->guess);
}

static GfErrorCode Advance(double start, double end, void *user)
{
  GfParticipant p = user;
  if (start == end) {
    GfParticipantForget(p);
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

static GfErrorCode Save(void *user)
{
  GfParticipant p = user;
  return GfIntegratorSaveSnapshot(p->integrator, p->state, p->saved);
}

static GfErrorCode Restore(void *user)
{
  GfParticipant p = user;
  return GfIntegratorLoadSnapshot(p->integrator, p->saved, p->state);
}

GfErrorCode GfParticipantSurvey(GfParticipant p)
{
  double facts[3] = {0};
  if (p->op) {
    facts[0] = p->integrator->history.n.since_start == 0;
    facts[1] = GfHighestOrder(p->op) == 2;
    facts[2] = p->integrator->history.n.scheme == GF_SCHEME_NEWMARK;
  }
  if (p->is_operator && !p->is_everywhere) GfCall(GfReduce(GfContextOf(p), MPI_MAX, GF_LENGTH(facts), facts));
  p->is_fresh = facts[0] > 0;
  p->has_inertia = facts[1] > 0;
  p->keeps_speed = facts[2] > 0;
  return GF_SUCCESS;
}

GfErrorCode GfParticipantEvaluate(GfParticipant p, GfField *zero, struct GfEvaluation_ *at)
{
  if (p->integrator->history.n.depth) {
    GfCall(GfIntegratorEvaluateLatest(p->integrator, at));
    at->u[0] = p->state;
    return GF_SUCCESS;
  }
  GfCall(GfFieldEnsureLike(p->state, zero));
  *at = GfEvaluationAtRest(p->op, p->state, *zero);
  return GF_SUCCESS;
}

static GfErrorCode FindSetting(GfOperator op, GfAddress address, GfOperator *leaf, int *index)
{
  GfNameList known = {.wanted = address.name};
  for (int l = 0; l < op->leaf_count; l++) {
    const GfSettings *settings = &(*leaf = op->leaves[l])->settings;
    const GfSetting *list = address.place ? settings->quantities : settings->coefficients;
    const int count = address.place ? settings->quantity_count : settings->coefficient_count;
    const char *own_name = GfNameInLeaf(op, *leaf, address.name);
    *index = own_name ? GfFindSetting(list, count, own_name) : -1;
    if (*index >= 0) return GF_SUCCESS;
    for (int s = 0; s < count; s++) GfNameListAdd(&known, GfNameOutside(op, *leaf, list[s].rule.name).text);
  }
  return GfRefuseNameIn(op, address.place ? "boundary quantity" : "coefficient", &known);
}

// A coefficient keeps its value until the first exchange, as zero may be none that it can have.
static GfErrorCode BeginCoefficient(GfParticipant p, GfOperator leaf, const GfSetting *setting, GfField field)
{
  const char *name = setting->rule.name;
  GfCheckArgument(setting->rule.flags & GF_VARIES, "%s cannot vary, so it cannot be an input", name);
  GfCheckArgument((setting->rule.flags & GF_INPUT) != GF_INPUT || !GfFieldFindInScope(p->state, leaf->scope, name),
                  "%s is a variable of the operator, so it cannot be an input in the volume", name);
  double *values = GfFieldWrite(field);
  const double value = GfIsConstant(&setting->datum) ? setting->datum.values[0] : setting->rule.initial;
  for (PetscInt n = 0; n < field->size && setting->width == 1; n++) values[n] = value;
  return GF_SUCCESS;
}

static GfConstraint ConstraintOf(GfOperator leaf, GfAddress address, int index)
{
  const bool has_one = address.place && leaf->elements && index < leaf->elements->condition_count;
  return has_one ? leaf->elements->conditions[index].constraint : GF_CONSTRAINT_NONE;
}

GfErrorCode GfParticipantCreateInput(GfParticipant p, const char *name, GfField *field, bool *is_amount)
{
  const GfAddress address = GfSplitAddress(name);
  const GfTap *tap = GfFindTap(p, name, true);
  GfOperator leaf = p->op->leaves[0];
  int index = 0;
  GfCall(FindSetting(p->op, address, &leaf, &index));
  const GfSetting *setting = (address.place ? leaf->settings.quantities : leaf->settings.coefficients) + index;
  *is_amount = ConstraintOf(leaf, address, index) == GF_CONSTRAINT_LOAD;
  if (tap) {
    *field = GfRetain(tap->field);
    return GF_SUCCESS;
  }
  GfCheckArgument(leaf->discretization, "%s belongs to an operator without a grid", address.name);
  GfCall(GfFieldCreate(leaf->discretization, address.name, setting->rule.shape, field));
  return address.place ? GF_SUCCESS : BeginCoefficient(p, leaf, setting, *field);
}

GfErrorCode GfParticipantSetInput(GfParticipant p, const char *name, GfField field)
{
  const GfAddress address = GfSplitAddress(name);
  GfOperator leaf = p->op->leaves[0];
  int index = 0;
  if (GfFindTap(p, name, true)) return GF_SUCCESS;
  GfCall(FindSetting(p->op, address, &leaf, &index));
  GfCall(address.place ? GfOperatorSetBoundaryField(p->op, address.place, address.name, field)
                       : GfOperatorSetCoefficientField(p->op, NULL, address.name, field));
  leaf->is_led |= ConstraintOf(leaf, address, index) == GF_CONSTRAINT_VALUE && !leaf->is_independent;
  return GfAddTap(p, name, (GfTap){NULL, true, field->space->components, .field = field});
}

static GfErrorCode Equip(GfParticipant p, GfOperator op)
{
  p->op = GfRetain(op);
  p->advance = Advance;
  p->save = Save;
  p->restore = Restore;
  p->user = p;
  GfCall(GfOperatorCreateState(op, &p->state));
  GfCall(GfIntegratorCreate(op, &p->integrator));
  p->integrator->is_driven = true;
  GfCall(GfSnapshotCreate(p->integrator, &p->saved));
  GfCall(GfSolverCreate(op, &p->solver));
  return GfSolverSetMethod(p->solver, GF_SOLVER_NEWTON);
}

GfErrorCode GfParticipantCreateWithOperator(GfContext context, const char *name, GfOperator op,
                                            GfParticipant *participant)
{
  GF_ENTRY;
  GF_RELEASED GfParticipant p = NULL;
  GfCheckHandle(GfContext, context);
  GfCheckPointer(name);
  GfCheckPointer(participant);
  GfCall(GfAgree(context, op ? GfObjectCheck(op, &GfOperatorClass, __func__, "op") : GF_SUCCESS));
  double ranks = op != NULL, size = op ? GfContextOf(op)->size : 0;
  GfCall(GfReduce(context, MPI_SUM, 1, &ranks));
  GfCall(GfReduce(context, MPI_MAX, 1, &size));
  GfCheckArgument(ranks > 0 && ranks == size,
                  "%g ranks give the participant \"%s\" an operator; give it on those of %s", ranks, name,
                  ranks > 0 ? "its context, and NULL on the others" : "some context");
  GfCall(GfParticipantNew(context, name, &p));
  p->is_operator = true;
  p->is_everywhere = op && GfContextOf(op) == context;
  GfCall(GfParticipantOutcome(p, op ? Equip(p, op) : GF_SUCCESS));
  *participant = GfRetain(p);
  return GF_SUCCESS;
}

static GfErrorCode Pair(const char *name, const char *boundary, char **address)
{
  GF_TEXT text = {0};
  GfTextAdd(&text, "%s@%s", name, boundary);
  GfRequire(!text.has_failed, GF_ERROR_EXTERNAL, "out of memory for a name");
  return GfCopyString(text.characters, address);
}

GfErrorCode GfParticipantCreateFromOperator(GfOperator op, const char *boundary, const char *input, const char *output,
                                            GfParticipant *participant)
{
  GF_ENTRY;
  GF_RELEASED GfParticipant p = NULL;
  GF_RELEASED GfField field = NULL;
  GfCheckHandle(GfOperator, op);
  GfCheckLagrange(op->leaves[0]->discretization);
  GfCheckPointer(input);
  GfCheckPointer(output);
  GfCheckPointer(participant);
  GfCall(GfLabelsFind(&op->leaves[0]->discretization->grid->boundaries, "boundary", boundary, &(int){0}));
  GfCall(GfParticipantCreateWithOperator(GfContextOf(op), op->name, op, &p));
  GfCall(Pair(input, boundary, &p->paired[0]));
  GfCall(Pair(output, boundary, &p->paired[1]));
  GfCall(GfParticipantCreateInput(p, p->paired[0], &field, &(bool){false}));
  GfCheckArgument(field->space->shape == GF_VECTOR,
                  "%s is no vector, as the data of a pair are; see GfParticipantCreateWithOperator", input);
  GfCall(GfParticipantSetInput(p, p->paired[0], field));
  *participant = GfRetain(p);
  return GF_SUCCESS;
}

#define LEND(member)                                                                                                   \
  GfCheckHandle(GfParticipant, participant);                                                                           \
  GfCheckPointer(member);                                                                                              \
  GfCheckArgument(participant->op, "%s: the participant \"%s\" %s", __func__, participant->name,                       \
                  participant->is_operator ? "is on other ranks" : "is the caller's own code");                        \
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
