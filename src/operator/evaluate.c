// Evaluating an operator: its residual, its stable step, its scales and its diagnostics.
#include "operator/operator.h"

const GfClass GfEvaluationClass = {"GfEvaluation", NULL};

struct GfEvaluation_ GfEvaluationAtRest(GfOperator op, GfField state, GfField zero)
{
  struct GfEvaluation_ evaluation = {.op = op,
                                     .time = GfTime(state),
                                     .u = {state, zero, zero},
                                     .parts = GF_ALL_PARTS,
                                     .movement = INFINITY,
                                     .iteration_limit = 500};
  GfObjectInitializePart(&evaluation.object, &GfEvaluationClass, &op->object);
  GfEvaluationSetShifts(&evaluation, 1, 0, 0);
  return evaluation;
}

void GfEvaluationSetShifts(GfEvaluation evaluation, double a, double b, double c)
{
  for (int l = 0; l < GF_MAX_LEAVES; l++)
    memcpy(evaluation->shifts[l], (double[]){a, b, c}, sizeof evaluation->shifts[l]);
}

struct GfEvaluation_ GfEvaluationFor(const struct GfEvaluation_ *evaluation, int leaf)
{
  struct GfEvaluation_ copy = *evaluation;
  copy.leaf = leaf;
  return copy;
}

static GfErrorCode EvaluateLeaf(GfEvaluation evaluation, GfField residual, GfField *spare)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const bool has_implicit = evaluation->parts & GF_IMPLICIT_PART;
  const bool has_explicit = evaluation->parts & GF_EXPLICIT_PART && leaf->methods.explicit_part;
  if (!leaf->variable_count) return GF_SUCCESS;
  GfRequire(leaf->methods.residual, GF_ERROR_UNSUPPORTED,
            "the %s operator has no residual, which this needs; see GfOperatorSetResidual", leaf->name);
  for (int v = 0; v < leaf->variable_count && (leaf->is_custom || !has_implicit); v++)
    GfFieldZero(GfOwn(evaluation, residual, v));
  if (has_implicit) GfCall(GfCallLeaf(evaluation, residual, residual));
  if (!has_explicit) return GF_SUCCESS;
  if (!has_implicit) return GfCallLeaf(evaluation, explicit_part, residual);
  GfCall(GfFieldEnsureLike(residual, spare));
  for (int v = 0; v < leaf->variable_count && leaf->is_custom; v++) GfFieldZero(GfOwn(evaluation, *spare, v));
  GfCall(GfCallLeaf(evaluation, explicit_part, *spare));
  for (int v = 0; v < leaf->variable_count; v++)
    GfFieldAxpby(1, GfOwn(evaluation, *spare, v), 1, GfOwn(evaluation, residual, v));
  return GF_SUCCESS;
}

GfErrorCode GfEvaluate(const struct GfEvaluation_ *evaluation, int leaf, GfField residual, GfField *spare)
{
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    if (leaf < 0 || leaf == l) GfCall(EvaluateLeaf(&each, residual, spare));
  }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorComputeResidual(GfOperator op, GfField state, GfField rate, GfField acceleration,
                                      GfField residual)
{
  GF_RELEASED GfField zero = NULL, spare = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCall(GfOperatorCheckState(op, residual, __func__));
  if (rate) GfCall(GfOperatorCheckState(op, rate, __func__));
  if (acceleration) GfCall(GfOperatorCheckState(op, acceleration, __func__));
  GfCheckArgument(residual != state && residual != rate && residual != acceleration,
                  "GfOperatorComputeResidual: residual must be a field of its own");
  GfCall(GfFieldEnsureLike(state, &zero));
  struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  if (rate) evaluation.u[1] = rate;
  if (acceleration) evaluation.u[2] = acceleration;
  GfCallLeaves(&evaluation, prepare);
  return GfEvaluate(&evaluation, -1, residual, &spare);
}

GfErrorCode GfEvaluateStableStep(const struct GfEvaluation_ *evaluation, double *step)
{
  *step = INFINITY;
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ each = GfEvaluationFor(evaluation, l);
    double own = INFINITY;
    if (GfLeafOf(&each)->methods.stable_step) GfCall(GfCallLeaf(&each, stable_step, &own));
    GfRequire(own > 0, GF_ERROR_MODEL, "the stable step of the %s operator is %g; it must be positive",
              GfLeafOf(&each)->name, own);
    *step = fmin(*step, own);
  }
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateScales(const struct GfEvaluation_ *evaluation, double scales[])
{
  GfCall(GfFieldMaxima(evaluation->u[0], scales));
  for (int v = 0; v < evaluation->u[0]->count; v++) scales[v] = fmax(scales[v], GfVariableOf(evaluation->op, v)->scale);
  GfCallLeaves(evaluation, raise_scales, scales);
  return GF_SUCCESS;
}

GfErrorCode GfFindInput(GfEvaluation evaluation, int coefficient, GfField *variable)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfRule *rule = &leaf->settings.coefficients[coefficient].rule;
  *variable = (rule->flags & GF_INPUT) == GF_INPUT ? GfFieldFind(evaluation->u[0], rule->name) : NULL;
  GfCheckArgument(!*variable || (*variable)->space->shape == rule->shape,
                  "the variable \"%s\" has the wrong shape to be an input of the %s operator", rule->name, leaf->name);
  return GF_SUCCESS;
}

typedef enum { OF_DOMAIN, OF_BOUNDARY, DERIVED } Kind;

// Finds a diagnostic, and turns the evaluation to its leaf.
static GfErrorCode FindDiagnostic(Kind kind, const char *name, GfEvaluation evaluation, const GfDiagnostic **found)
{
  static const char *const nouns[] = {"diagnostic of the domain", "diagnostic of a boundary", "derived field"};
  GfNameList known = {0};
  GfCheckArgument(name, "the name of the %s is NULL; pass a name", nouns[kind]);
  for (evaluation->leaf = 0; evaluation->leaf < evaluation->op->leaf_count; evaluation->leaf++)
    for (int d = 0; d < GfLeafOf(evaluation)->diagnostic_count; d++) {
      const GfDiagnostic *diagnostic = *found = &GfLeafOf(evaluation)->diagnostics[d];
      if (!(kind == OF_DOMAIN     ? !!diagnostic->of_domain
            : kind == OF_BOUNDARY ? !!diagnostic->of_boundary
                                  : !!diagnostic->derive))
        continue;
      if (!strcmp(diagnostic->name, name)) return GF_SUCCESS;
      GfNameListAdd(&known, diagnostic->name);
    }
  return GfError(GF_ERROR_ARGUMENT, "the %s operator has no %s \"%s\"; it has: %s", evaluation->op->name, nouns[kind],
                 name, known.text[0] ? known.text : "none");
}

GfErrorCode GfEvaluateDiagnostic(const struct GfEvaluation_ *evaluation, const char *boundary, const char *name,
                                 double *value)
{
  struct GfEvaluation_ own = *evaluation;
  const GfDiagnostic *diagnostic;
  int index;
  GfCallLeaves(evaluation, prepare);
  GfCall(FindDiagnostic(boundary ? OF_BOUNDARY : OF_DOMAIN, name, &own, &diagnostic));
  GfOperator leaf = GfLeafOf(&own);
  if (!boundary) return GfAgree(GfContextOf(leaf), GfCallback(name, diagnostic->of_domain(&own, value, leaf->user)));
  GfCall(GfLabelsFind(&leaf->discretization->grid->boundaries, "boundary", boundary, &index));
  return diagnostic->of_boundary(&own, index, value, leaf->user);
}

GfErrorCode GfOperatorGetDiagnostic(GfOperator op, GfField state, const char *boundary, const char *name, double *value)
{
  GF_RELEASED GfField zero = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckPointer(value);
  GfCall(GfFieldEnsureLike(state, &zero));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  return GfEvaluateDiagnostic(&evaluation, boundary, name, value);
}

GfErrorCode GfEvaluateDerivedField(const struct GfEvaluation_ *evaluation, const char *name, GfField *field)
{
  struct GfEvaluation_ own = *evaluation;
  GF_RELEASED GfField created = NULL;
  const GfDiagnostic *diagnostic;
  GfCallLeaves(evaluation, prepare);
  GfCall(FindDiagnostic(DERIVED, name, &own, &diagnostic));
  GfCall(diagnostic->derive(&own, name, &created, GfLeafOf(&own)->user));
  GfTime(created) = evaluation->time;
  *field = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfOperatorCreateDerivedField(GfOperator op, GfField state, const char *name, GfField *field)
{
  GF_RELEASED GfField zero = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckPointer(field);
  GfCall(GfFieldEnsureLike(state, &zero));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  return GfEvaluateDerivedField(&evaluation, name, field);
}
