// What an operator says of itself: its names, and its description.
#include "core/text.h"
#include "operator/operator.h"

static int CountCandidates(GfOperator leaf, GfNameKind kind)
{
  switch (kind) {
  case GF_NAMES_OF_PARTS: return 1;
  case GF_NAMES_OF_VARIABLES: return leaf->variable_count;
  case GF_NAMES_OF_COEFFICIENTS:
  case GF_NAMES_OF_CHOICES: return leaf->settings.coefficient_count;
  case GF_NAMES_OF_BOUNDARY_QUANTITIES: return leaf->settings.quantity_count;
  default: return leaf->diagnostic_count;
  }
}

// A leaf's name of a kind, or NULL if that candidate is of another.
static const char *OwnName(GfOperator leaf, GfNameKind kind, int index)
{
  if (kind == GF_NAMES_OF_PARTS) return leaf->name;
  if (kind == GF_NAMES_OF_VARIABLES) return leaf->variables[index].name;
  if (kind == GF_NAMES_OF_BOUNDARY_QUANTITIES) return leaf->settings.quantities[index].rule.name;
  if (kind == GF_NAMES_OF_COEFFICIENTS || kind == GF_NAMES_OF_CHOICES) {
    const GfRule *rule = &leaf->settings.coefficients[index].rule;
    return (rule->choices != NULL) == (kind == GF_NAMES_OF_CHOICES) ? rule->name : NULL;
  }
  const GfDiagnostic *diagnostic = &leaf->diagnostics[index];
  bool has_kind = diagnostic->of_domain;
  if (kind == GF_NAMES_OF_TOTALS) return diagnostic->total;
  if (kind == GF_NAMES_OF_BOUNDARY_DIAGNOSTICS) has_kind = diagnostic->of_boundary || diagnostic->of_named_boundary;
  if (kind == GF_NAMES_OF_DERIVED_FIELDS) has_kind = diagnostic->derive;
  return has_kind ? diagnostic->name : NULL;
}

// The operator's own copy of a name, which lasts as long as it does.
static GfErrorCode Keep(GfOperator op, const char *name, const char **kept)
{
  int index = 0;
  while (index < op->listed_count && strcmp(op->listed[index], name) != 0) index++;
  if (index == op->listed_count) {
    GfExtend(op->listed_count, &op->listed);
    GfCall(GfCopyString(name, &op->listed[op->listed_count++]));
  }
  *kept = op->listed[index];
  return GF_SUCCESS;
}

static GfErrorCode ListNames(GfOperator op, GfNameKind kind, const char ***names, int64_t *count)
{
  GfCheckIndex((int)kind, GF_NAMES_OF_TOTALS + 1);
  *count = 0;
  for (int l = 0; l < op->leaf_count; l++)
    for (int n = 0; n < CountCandidates(op->leaves[l], kind); n++) {
      const char *own = OwnName(op->leaves[l], kind, n), *name;
      bool is_new = true;
      if (!own) continue;
      GfCall(Keep(op, kind <= GF_NAMES_OF_VARIABLES ? own : GfNameOutside(op, op->leaves[l], own).text, &name));
      for (int64_t known = 0; known < *count; known++) is_new &= (*names)[known] != name;
      if (!is_new) continue;
      GfExtend(*count, names);
      (*names)[(*count)++] = name;
    }
  return GF_SUCCESS;
}

GfErrorCode GfOperatorGetNameCount(GfOperator op, GfNameKind kind, int64_t *count)
{
  GF_ENTRY;
  GF_FREED const char **names = NULL;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(count);
  return ListNames(op, kind, &names, count);
}

GfErrorCode GfOperatorGetName(GfOperator op, GfNameKind kind, int64_t index, const char **name)
{
  GF_ENTRY;
  GF_FREED const char **names = NULL;
  int64_t count;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(name);
  GfCall(ListNames(op, kind, &names, &count));
  GfCheckIndex(index, count);
  *name = names[index];
  return GF_SUCCESS;
}

static void DescribeDatum(const GfSetting *setting, const GfDatum *datum, GfText *text)
{
  if (setting->rule.choices) {
    GfTextAdd(text, "%s, of", setting->rule.choices[(int)datum->values[0]]);
    for (int c = 0; setting->rule.choices[c]; c++) GfTextAdd(text, " %s", setting->rule.choices[c]);
  } else if (datum->function) {
    GfTextAdd(text, "a function");
  } else if (datum->field) {
    GfTextAdd(text, "the field \"%s\"", datum->field->name);
  } else {
    for (int c = 0; c < setting->width; c++) GfTextAdd(text, "%s%.15g", c ? ", " : "", datum->values[c]);
  }
}

// The variable that an input takes in the operator's state, or NULL.
static const char *FindSource(GfOperator op, GfOperator leaf, const char *input)
{
  const char *source = NULL;
  for (const GfPort *port = leaf->ports; port < leaf->ports + leaf->port_count; port++)
    if (port->source && !strcmp(port->name, input)) return port->source;
  for (int v = 0; v < GfVariableCount(op); v++) {
    const char *name = GfVariableOf(op, v)->name;
    if (GfScopeDepth(leaf->scope, input, name) > (source ? GfScopeDepth(leaf->scope, input, source) : -1))
      source = name;
  }
  return source;
}

static void DescribeCoefficient(GfOperator op, GfOperator leaf, const GfSetting *setting, GfText *text)
{
  const bool is_input = (setting->rule.flags & GF_INPUT) == GF_INPUT;
  const char *source = is_input ? FindSource(op, leaf, setting->rule.name) : NULL;
  GfTextAdd(text, "    %s = ", GfNameOutside(op, leaf, setting->rule.name).text);
  if (source)
    GfTextAdd(text, "the variable \"%s\"", source);
  else
    DescribeDatum(setting, &setting->datum, text);
  for (int r = 0; r < setting->local_count; r++) {
    if (GfDatumIn(setting, r) == &setting->datum) continue;
    GfTextAdd(text, "; in %s, ", leaf->discretization->grid->regions.items[r].name);
    DescribeDatum(setting, &setting->local[r], text);
  }
  GfTextAdd(text, "\n");
}

// What the coefficients take, as a list of names for each thing.
static void DescribeRules(GfOperator op, GfOperator leaf, GfText *text)
{
  static const struct {
    int flags;
    const char *title;
  } traits[] = {{GF_INPUT, "    inputs: "},
                {GF_VARIES, "    may vary: "},
                {GF_REGIONAL, "    may differ by region: "},
                {GF_POSITIVE, "    positive: "},
                {GF_NOT_NEGATIVE, "    zero or positive: "}};
  const GfSettings *settings = &leaf->settings;
  for (int t = 0; t < GF_LENGTH(traits); t++) {
    bool has_any = false;
    for (int c = 0; c < settings->coefficient_count; c++) {
      const GfRule *rule = &settings->coefficients[c].rule;
      if ((rule->flags & traits[t].flags) != traits[t].flags) continue;
      GfTextAdd(text, "%s%s", has_any ? ", " : traits[t].title, GfNameOutside(op, leaf, rule->name).text);
      has_any = true;
    }
    if (has_any) GfTextAdd(text, "\n");
  }
  for (int c = 0; c < settings->coefficient_count; c++) {
    const GfRule *rule = &settings->coefficients[c].rule;
    if (rule->flags & GF_BOUNDED)
      GfTextAdd(text, "    %s lies between %g and %g\n", GfNameOutside(op, leaf, rule->name).text, rule->lower,
                rule->upper);
  }
}

static void DescribeBoundary(GfOperator op, GfOperator leaf, int boundary, GfText *text)
{
  const GfSettings *settings = &leaf->settings;
  const char *name = leaf->discretization->grid->boundaries.items[boundary].name;
  int64_t later = INT64_MAX;
  if (!name) return;
  GfTextAdd(text, "    on %s: ", name);
  // The latest first, as it overrides what it conflicts with.
  for (int listed = 0;; listed++) {
    const GfSetting *next = NULL;
    for (const GfSetting *each = settings->quantities; each < settings->quantities + settings->quantity_count; each++)
      if (each->local[boundary].serial < later &&
          each->local[boundary].serial > (next ? next->local[boundary].serial : 0))
        next = each;
    if (!next) {
      GfTextAdd(text, listed ? "\n" : "the default\n");
      return;
    }
    later = next->local[boundary].serial;
    GfTextAdd(text, "%s%s = ", listed ? "; before that, " : "", GfNameOutside(op, leaf, next->rule.name).text);
    DescribeDatum(next, &next->local[boundary], text);
  }
}

static void DescribeNames(GfOperator op, GfOperator leaf, GfNameKind kind, const char *title, GfText *text)
{
  bool has_any = false;
  for (int n = 0; n < CountCandidates(leaf, kind); n++) {
    const char *name = OwnName(leaf, kind, n);
    if (!name) continue;
    GfTextAdd(text, "%s%s", has_any ? ", " : title, GfNameOutside(op, leaf, name).text);
    has_any = true;
  }
  if (has_any) GfTextAdd(text, "\n");
}

static void DescribeAbilities(GfOperator leaf, GfText *text)
{
  const GfOperatorMethods *m = &leaf->methods;
  const struct {
    bool has;
    const char *name;
  } abilities[] = {{m->residual, "a residual"},
                   {m->explicit_part, "an explicit part"},
                   {m->step, "a step of its own"},
                   {m->jacobian, "an assembled Jacobian"},
                   {m->action, "a Jacobian's action"},
                   {m->precondition, "a preconditioner"},
                   {m->solve, "a linear solver"},
                   {m->null_space, "a null space"},
                   {m->pencil, "a pencil"},
                   {m->energy, "an energy"},
                   {m->rebuild, "other resolutions"}};
  GfNameList list = {0};
  for (int n = 0; n < GF_LENGTH(abilities); n++)
    if (abilities[n].has) GfNameListAdd(&list, abilities[n].name);
  if (list.text[0]) GfTextAdd(text, "    has %s\n", list.text);
}

static void DescribeLeaf(GfOperator op, GfOperator leaf, GfText *text)
{
  GfTextAdd(text, "  part %s\n", leaf->name);
  for (const GfVariable *variable = leaf->variables; variable < leaf->variables + leaf->variable_count; variable++)
    GfTextAdd(text, "    variable %s: %s of %lld values, of order %d in time\n", variable->name,
              GfShapeName(variable->space->shape), (long long)variable->space->total, variable->order);
  for (int c = 0; c < leaf->settings.coefficient_count; c++)
    DescribeCoefficient(op, leaf, &leaf->settings.coefficients[c], text);
  DescribeRules(op, leaf, text);
  DescribeNames(op, leaf, GF_NAMES_OF_BOUNDARY_QUANTITIES, "    boundary quantities: ", text);
  for (int b = 0; leaf->settings.quantity_count && b < leaf->settings.quantities[0].local_count; b++)
    DescribeBoundary(op, leaf, b, text);
  DescribeNames(op, leaf, GF_NAMES_OF_DIAGNOSTICS, "    diagnostics: ", text);
  DescribeNames(op, leaf, GF_NAMES_OF_BOUNDARY_DIAGNOSTICS, "    diagnostics of a boundary: ", text);
  DescribeNames(op, leaf, GF_NAMES_OF_TOTALS, "    totals: ", text);
  DescribeNames(op, leaf, GF_NAMES_OF_DERIVED_FIELDS, "    derived fields: ", text);
  DescribeAbilities(leaf, text);
  if (leaf->linear_method) GfTextAdd(text, "    last solved by its %s method\n", leaf->linear_method);
}

GfErrorCode GfOperatorDescribe(GfOperator op, const char **text)
{
  GF_ENTRY;
  GF_TEXT lines = {0};
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(text);
  GfTextAdd(&lines, "operator %s, with %.0f unknowns\n", op->name, GfUnknownCount(op));
  for (int l = 0; l < op->leaf_count; l++) DescribeLeaf(op, op->leaves[l], &lines);
  return GfTextLend(&lines, op, text);
}
