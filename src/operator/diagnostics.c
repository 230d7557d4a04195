// Finding and evaluating diagnostics and derived fields.
#include "operator/operator.h"

typedef enum { OF_DOMAIN, OF_BOUNDARY, DERIVED } Kind;

static bool IsOfKind(const GfDiagnostic *diagnostic, Kind kind)
{
  if (kind == OF_BOUNDARY) return diagnostic->of_boundary || diagnostic->of_named_boundary;
  return kind == OF_DOMAIN ? diagnostic->of_domain != NULL : diagnostic->derive != NULL;
}

const GfDiagnostic *GfFindDiagnostic(GfOperator leaf, const char *name)
{
  for (int d = 0; d < leaf->diagnostic_count; d++)
    if (!strcmp(leaf->diagnostics[d].name, name)) return &leaf->diagnostics[d];
  return NULL;
}

// Finds a diagnostic, and turns the evaluation to its leaf.
static GfErrorCode Find(Kind kind, const char *name, GfEvaluation evaluation, const GfDiagnostic **found)
{
  static const char *const nouns[] = {"diagnostic of the domain", "diagnostic of a boundary", "derived field"};
  GfOperator op = evaluation->op;
  GfNameList known = {.wanted = name};
  GfCheckArgument(name, "the name of the %s is NULL; pass a name", nouns[kind]);
  for (evaluation->leaf = 0; evaluation->leaf < op->leaf_count; evaluation->leaf++) {
    GfOperator leaf = GfLeafOf(evaluation);
    const char *own_name = GfNameInLeaf(op, leaf, name);
    for (*found = leaf->diagnostics; *found < leaf->diagnostics + leaf->diagnostic_count; ++*found)
      if (own_name && IsOfKind(*found, kind) && !strcmp((*found)->name, own_name)) return GF_SUCCESS;
  }
  for (int l = 0; l < op->leaf_count; l++)
    for (int d = 0; d < op->leaves[l]->diagnostic_count; d++)
      if (IsOfKind(&op->leaves[l]->diagnostics[d], kind))
        GfNameListAdd(&known, GfNameOutside(op, op->leaves[l], op->leaves[l]->diagnostics[d].name).text);
  return GfRefuseNameIn(op, nouns[kind], &known);
}

GfErrorCode GfCheckDiagnostic(GfOperator op, const char *boundary, const char *name)
{
  struct GfEvaluation_ own = {.op = op};
  GfCall(Find(boundary ? OF_BOUNDARY : OF_DOMAIN, name, &own, &(const GfDiagnostic *){NULL}));
  if (!boundary) return GF_SUCCESS;
  return GfLabelsFind(&GfLeafOf(&own)->discretization->grid->boundaries, "boundary", boundary, &(int){0});
}

GfErrorCode GfEvaluateDiagnostic(const struct GfEvaluation_ *evaluation, const char *boundary, const char *name,
                                 double *value)
{
  struct GfEvaluation_ own = *evaluation;
  const GfDiagnostic *diagnostic;
  int index;
  GfCall(GfPrepare(evaluation));
  GfCall(Find(boundary ? OF_BOUNDARY : OF_DOMAIN, name, &own, &diagnostic));
  GfOperator leaf = GfLeafOf(&own);
  if (!boundary) return GfCallInLeaf(&own, name, diagnostic->of_domain(&own, value, leaf->user));
  const GfLabels *boundaries = &leaf->discretization->grid->boundaries;
  GfCall(GfLabelsFind(boundaries, "boundary", boundary, &index));
  if (diagnostic->of_boundary) return GfCallInLeaf(&own, name, diagnostic->of_boundary(&own, index, value, leaf->user));
  return GfCallInLeaf(&own, name,
                      diagnostic->of_named_boundary(&own, boundaries->items[index].name, value, leaf->user));
}

GfErrorCode GfOperatorGetDiagnostic(GfOperator op, GfField state, const char *boundary, const char *name, double *value)
{
  GF_ENTRY;
  GF_RELEASED GfField zero = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckPointer(value);
  GfCall(GfFieldEnsureLike(state, &zero));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  return GfEvaluateDiagnostic(&evaluation, boundary, name, value);
}

static GfErrorCode Derive(const struct GfEvaluation_ *evaluation, const char *name, GfField *field)
{
  struct GfEvaluation_ own = *evaluation;
  GF_RELEASED GfField created = NULL;
  const GfDiagnostic *diagnostic;
  GfCall(Find(DERIVED, name, &own, &diagnostic));
  GfCall(GfCallInLeaf(&own, name, diagnostic->derive(&own, name, &created, GfLeafOf(&own)->user)));
  GfRequire(created, GF_ERROR_CALLBACK, "the callback of the derived field \"%s\" created no field", name);
  GfTime(created) = evaluation->time;
  *field = GfRetain(created);
  return GF_SUCCESS;
}

GfErrorCode GfEvaluateDerivedField(const struct GfEvaluation_ *evaluation, const char *name, GfField *field)
{
  GfCall(GfPrepare(evaluation));
  return Derive(evaluation, name, field);
}

GfErrorCode GfEvaluationCreateDerivedField(GfEvaluation evaluation, const char *variable, const char *name,
                                           GfField *field)
{
  GF_ENTRY;
  GfField known;
  GfCall(GfEvaluationGetVariable(evaluation, variable, 0, &known));
  GfCheckPointer(name);
  GfCheckPointer(field);
  const struct GfEvaluation_ owner = GfEvaluationForOwner(evaluation, variable);
  const GfNameList full = GfNameOutside(owner.op, GfLeafOf(&owner), name);
  return Derive(evaluation, full.text, field);
}

GfErrorCode GfOperatorCreateDerivedField(GfOperator op, GfField state, const char *name, GfField *field)
{
  GF_ENTRY;
  GF_RELEASED GfField zero = NULL;
  GfCheckHandle(GfOperator, op);
  GfCall(GfOperatorCheckState(op, state, __func__));
  GfCheckPointer(field);
  GfCall(GfFieldEnsureLike(state, &zero));
  const struct GfEvaluation_ evaluation = GfEvaluationAtRest(op, state, zero);
  return GfEvaluateDerivedField(&evaluation, name, field);
}
