// How joined operators find each other's variables: by name within nested scopes, or by a connection.
#include "core/text.h"
#include "operator/operator.h"

// What follows "scope." in a name, or NULL.
static const char *Strip(const char *scope, const char *name)
{
  const size_t length = strlen(scope);
  return !strncmp(name, scope, length) && name[length] == '.' ? name + length + 1 : NULL;
}

// The part of a leaf's scope that a name given to `op` must spell out, or NULL for none.
static const char *RelativeScope(GfOperator op, GfOperator leaf)
{
  if (!leaf->scope || (op->scope && !strcmp(op->scope, leaf->scope))) return NULL;
  const char *inner = op->scope ? Strip(op->scope, leaf->scope) : NULL;
  return inner ? inner : leaf->scope;
}

const char *GfNameInLeaf(GfOperator op, GfOperator leaf, const char *name)
{
  const char *relative = RelativeScope(op, leaf), *rest = leaf->scope ? Strip(leaf->scope, name) : NULL;
  if (rest) return rest;
  return relative ? Strip(relative, name) : name;
}

GfNameList GfNameOutside(GfOperator op, GfOperator leaf, const char *name)
{
  const char *relative = RelativeScope(op, leaf);
  GfNameList full = {0};
  (void)snprintf(full.text, sizeof full.text, "%s%s%s", relative ? relative : "", relative ? "." : "", name);
  return full;
}

GfErrorCode GfRefuseNameIn(GfOperator op, const char *noun, const GfNameList *known)
{
  char owner[GF_MESSAGE_SIZE / 4];
  (void)snprintf(owner, sizeof owner, "%.200s operator", op->name);
  return GfRefuseName(owner, noun, known);
}

// Puts a scope before a name, which may be NULL.
static GfErrorCode Enclose(const char *scope, char **name)
{
  GF_TEXT text = {0};
  GfTextAdd(&text, "%s%s%s", scope, *name ? "." : "", *name ? *name : "");
  GfRequire(!text.has_failed, GF_ERROR_EXTERNAL, "out of memory for a name");
  free(*name);
  *name = text.characters;
  text.characters = NULL;
  return GF_SUCCESS;
}

static GfErrorCode EncloseLeaf(const char *scope, GfOperator leaf)
{
  GfCall(Enclose(scope, &leaf->scope));
  GfCall(Enclose(scope, &leaf->name));
  for (int v = 0; v < leaf->variable_count; v++) GfCall(Enclose(scope, &leaf->variables[v].name));
  return GF_SUCCESS;
}

GfErrorCode GfOperatorSetScope(GfOperator op, const char *scope)
{
  GF_ENTRY;
  static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(scope);
  GfCheckArgument(scope[0] && !scope[strspn(scope, allowed)], "the scope \"%s\" must be letters, digits and _", scope);
  GfRequire(!op->scope, GF_ERROR_ORDER, "the %s operator has a scope already; join it to give it another", op->name);
  bool is_in_use = op->is_joined;
  for (int l = 0; l < op->leaf_count; l++) is_in_use |= op->leaves[l]->has_state;
  GfRequire(!is_in_use, GF_ERROR_ORDER, "give the %s operator its scope before it is joined or has a state", op->name);
  // Connections among its own parts follow their variables into the scope.
  for (int l = 0; l < op->leaf_count; l++)
    for (GfPort *port = op->leaves[l]->ports; port < op->leaves[l]->ports + op->leaves[l]->port_count; port++)
      if (port->source && GfOwnerOf(op, port->source) >= 0) GfCall(Enclose(scope, &port->source));
  for (int l = 0; l < op->leaf_count; l++) GfCall(EncloseLeaf(scope, op->leaves[l]));
  return GfIsJoin(op) ? Enclose(scope, &op->scope) : GF_SUCCESS;
}

static GfPort *FindPort(GfOperator leaf, const char *name)
{
  for (int p = 0; p < leaf->port_count; p++)
    if (!strcmp(leaf->ports[p].name, name)) return &leaf->ports[p];
  return NULL;
}

GfErrorCode GfEnsurePort(GfOperator leaf, const char *name, GfPort **port)
{
  *port = FindPort(leaf, name);
  if (*port) return GF_SUCCESS;
  GfExtend(leaf->port_count, &leaf->ports);
  GfCall(GfCopyString(name, &leaf->ports[leaf->port_count].name));
  *port = &leaf->ports[leaf->port_count++];
  return GF_SUCCESS;
}

static GfErrorCode ConnectLeaf(GfOperator leaf, const char *input, const char *variable)
{
  GfPort *port;
  GfCall(GfEnsurePort(leaf, input, &port));
  GfFree(&port->source);
  leaf->settings.serial++;
  return variable ? GfCopyString(variable, &port->source) : GF_SUCCESS;
}

static bool IsInput(const GfSetting *coefficient)
{
  return (coefficient->rule.flags & GF_INPUT) == GF_INPUT;
}

GfErrorCode GfOperatorConnect(GfOperator op, const char *input, const char *variable)
{
  GF_ENTRY;
  GfNameList known = {.wanted = input};
  bool is_known = false;
  GfCheckHandle(GfOperator, op);
  GfCheckPointer(input);
  for (int l = 0; l < op->leaf_count; l++) {
    GfOperator leaf = op->leaves[l];
    const char *own_name = GfNameInLeaf(op, leaf, input);
    bool has_input = own_name && FindPort(leaf, own_name);
    for (int c = 0; c < leaf->settings.coefficient_count; c++) {
      const GfSetting *coefficient = &leaf->settings.coefficients[c];
      if (!IsInput(coefficient)) continue;
      has_input |= own_name && !strcmp(coefficient->rule.name, own_name);
      GfNameListAdd(&known, GfNameOutside(op, leaf, coefficient->rule.name).text);
    }
    if (has_input) GfCall(ConnectLeaf(leaf, own_name, variable));
    is_known |= has_input;
  }
  return is_known ? GF_SUCCESS : GfRefuseNameIn(op, "input", &known);
}

GfErrorCode GfCopyPorts(GfOperator leaf, GfOperator rebuilt)
{
  if (leaf->scope && !rebuilt->scope) GfCall(EncloseLeaf(leaf->scope, rebuilt));
  for (const GfPort *port = leaf->ports; port < leaf->ports + leaf->port_count; port++)
    GfCall(ConnectLeaf(rebuilt, port->name, port->source));
  return GF_SUCCESS;
}

GfField GfFindInState(const struct GfEvaluation_ *evaluation, const char *name)
{
  const GfPort *port = FindPort(GfLeafOf(evaluation), name);
  if (port && port->source) return GfFieldFind(evaluation->u[0], port->source);
  GfField variable = GfFieldFindInScope(evaluation->u[0], GfLeafOf(evaluation)->scope, name);
  if (!variable || !GfIsCoupled(evaluation->op)) return variable;
  const int owner = GfLeafOfVariable(evaluation->op, (int)(variable - evaluation->u[0]->variables));
  return GfSeesLeaf(evaluation->op, evaluation->leaf, owner) ? variable : NULL;
}

int GfFindVariable(const struct GfEvaluation_ *evaluation, const char *name)
{
  GfField variable = GfFindInState(evaluation, name);
  return variable ? (int)(variable - evaluation->u[0]->variables) : -1;
}

struct GfEvaluation_ GfEvaluationForOwner(const struct GfEvaluation_ *evaluation, const char *name)
{
  const int variable = GfFindVariable(evaluation, name);
  return GfEvaluationFor(evaluation, variable < 0 ? -1 : GfLeafOfVariable(evaluation->op, variable));
}

GfErrorCode GfFindInput(GfEvaluation evaluation, int coefficient, GfField *variable)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[coefficient];
  *variable = IsInput(setting) ? GfFindInState(evaluation, setting->rule.name) : NULL;
  GfCheckArgument(!*variable || (*variable)->space->shape == setting->rule.shape,
                  "the variable \"%s\" has the wrong shape to be an input of the %s operator", (*variable)->name,
                  leaf->name);
  return GF_SUCCESS;
}

const GfPort *GfFindDerivative(const struct GfEvaluation_ *evaluation, int variable)
{
  GfOperator leaf = GfLeafOf(evaluation);
  if (!leaf->port_count || GfLeafOfVariable(evaluation->op, variable) == evaluation->leaf) return NULL;
  const GfPort *found = NULL;
  for (const GfPort *port = leaf->ports; port < leaf->ports + leaf->port_count; port++) {
    if (GfFindVariable(evaluation, port->name) != variable) continue;
    if (found) return NULL; // a variable that comes in through two ports is differenced
    found = port;
  }
  return found && (found->action || found->jacobian) ? found : NULL;
}

static GfErrorCode CheckConnections(GfOperator leaf, GfField state)
{
  for (const GfPort *port = leaf->ports; port < leaf->ports + leaf->port_count; port++) {
    GfNameList known = {.wanted = port->source};
    if (!port->source || GfFieldFind(state, port->source)) continue;
    for (int v = 0; v < state->count; v++) GfNameListAdd(&known, state->variables[v].name);
    (void)GfRefuseName("state", "variable", &known);
    return GfError(GF_ERROR_ARGUMENT, "the input \"%s\" of the %s operator is connected, but %s", port->name,
                   leaf->name, GfLastMessage());
  }
  return GF_SUCCESS;
}

GfErrorCode GfPrepare(const struct GfEvaluation_ *evaluation)
{
  for (int l = 0; l < evaluation->op->leaf_count; l++)
    GfCall(CheckConnections(evaluation->op->leaves[l], evaluation->u[0]));
  GfCallLeaves(evaluation, prepare);
  for (GfOperator *leaf = evaluation->op->leaves; leaf < evaluation->op->leaves + evaluation->op->leaf_count; leaf++)
    if ((*leaf)->is_led && (*leaf)->matrix_kind == GF_MATRIX_DEFINITE) (*leaf)->matrix_kind = GF_MATRIX_GENERAL;
  return GF_SUCCESS;
}
