// Coupled operators: joins whose leaves belong to sides that see only their own variables, and meet through links.
//
// A link that takes an input has a variable which stands for a field among a side's settings. While any leaf is being
// called, that field shows the variable's values; at all other times it has its own.
#include "operator/operator.h"

GfField GfBindInputs(GfOperator op, GfField state)
{
  GfField before = op->bound_state;
  if (!GfIsCoupled(op) || state == before) return before;
  for (int l = 0; l < op->leaf_count; l++) {
    const GfLinkage *link = &op->leaves[l]->link;
    if (!link->setting) continue;
    link->setting->data = link->setting->variables->data =
        state ? state->variables[GfFirstVariable(op, l)].data : link->own_values;
    GfFieldWrite(link->setting);
  }
  op->bound_state = state;
  return before;
}

bool GfSeesLeaf(GfOperator op, int leaf, int other)
{
  if (!GfIsCoupled(op)) return true;
  const int own = op->sides[leaf].number, others = op->sides[other].number;
  return !own || !others || own == others;
}

static bool HasField(const GfSetting list[], int count, GfField field)
{
  for (const GfSetting *setting = list; setting < list + count; setting++) {
    if (setting->datum.field == field) return true;
    for (int n = 0; n < setting->local_count; n++)
      if (setting->local[n].field == field) return true;
  }
  return false;
}

static bool ReadsSetting(GfOperator leaf, GfField field)
{
  const GfSettings *settings = &leaf->settings;
  return HasField(settings->coefficients, settings->coefficient_count, field) ||
         HasField(settings->quantities, settings->quantity_count, field);
}

// A link that takes an input reads only through its ports, and one that gives an output reads what its source does. Any
// leaf but a model on elements may ask another for what that derives from its settings.
bool GfMayRead(GfOperator op, int leaf, int variable)
{
  const int owner = GfLeafOfVariable(op, variable);
  const GfLinkage *link = &op->leaves[owner]->link;
  GfOperator reader = op->leaves[leaf];
  if (owner == leaf) return true;
  if (reader->link.setting || !GfSeesLeaf(op, leaf, owner)) return false;
  if (link->source) return GfIsCoupled(op) && !op->sides[leaf].number;
  if (reader->link.source) reader = reader->link.source;
  const bool asks_others = !reader->is_independent && (!reader->elements || reader->is_custom);
  if (link->setting) return asks_others || ReadsSetting(reader, link->setting);
  return !reader->is_independent || reader == op->leaves[owner];
}

bool GfKeepsNullSpace(GfOperator op, int leaf)
{
  return !GfIsCoupled(op) || !op->sides[leaf].is_held;
}

GfErrorCode GfFindHeldLevel(const struct GfEvaluation_ *evaluation, GfOperator *leaf)
{
  GF_RELEASED GfField vector = NULL;
  *leaf = NULL;
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ own = GfEvaluationFor(evaluation, l);
    int64_t count = 0;
    if (GfKeepsNullSpace(own.op, l) || !GfLeafOf(&own)->methods.null_space) continue;
    GfCall(GfFieldEnsureLike(own.u[0], &vector));
    GfCall(GfCallLeaf(&own, null_space, 0, vector, &count));
    if (count) *leaf = GfLeafOf(&own);
  }
  return GF_SUCCESS;
}
