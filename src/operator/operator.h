// The interface at which models and solvers meet.
//
// A leaf has variables, settings and methods. A join only lists leaves; a leaf lists itself, so that solvers treat
// both alike. The state has the variables of one leaf after another.
#ifndef GF_OPERATOR_OPERATOR_H
#define GF_OPERATOR_OPERATOR_H

#include "discretization/field.h"
#include "operator/settings.h"
#include <geoflow/petsc.h>

enum { GF_IMPLICIT_PART = 1, GF_EXPLICIT_PART = 2, GF_ALL_PARTS = 3 };

// What carriers are told of the step in progress; solve/carriage.c has the scheme.
typedef struct {
  GfField before; // the state at its start
  GfField mean;   // of the state over the step: until they arrive, a guess, which is also that of its end
  double weight;  // of the step's end in that mean
  double ratio;   // of the step to the one before, or 0 if that does not count
  double error;   // carriers raise it to theirs, relative to the change in the step
  bool is_sudden; // a carrier's word that the flow answers a new load with a jump
} GfCarriage;

struct GfEvaluation_ {
  GfObject object;
  GfOperator op;
  int leaf; // the one being called
  double time, step;
  GfField u[3]; // the state and its time derivatives
  int parts;
  double shifts[3]; // read them through GfShiftsOf()
  bool finds_rates; // each variable's highest derivative is the unknown, whatever the shifts
  bool is_jumping;  // the step is the instant in which an impulsive start jumps
  double *scales;   // of all variables, while the leaves raise them
  bool *declines;   // while a leaf's own solver is set up

  int by; // the variable by which a port is asked for a matrix

  // A reaction is wanted only on this boundary, counted from 1; and perhaps only its share where it meets others.
  int focus;
  bool wants_share;

  const double *least_sizes; // of all variables, or NULL; see GfFindLeastSizes()

  GfCarriage *carriage; // while carriers are under way

  // For a leaf's own solver.
  double reduction; // of the given residual that is wanted; 0 for as much as `accuracy` needs
  double accuracy;  // relative to the state, beyond which no correction is wanted; unless it is 0, the leaf's residual
                    // was just evaluated here
  int iteration_limit;
  bool is_stepping;   // the evaluation is an integrator's
  bool must_converge; // whether falling short is an error
  int64_t *iterations;
  // If this is set, it may solve its own rows as they are, nonlinear or not, and reports each iteration but the first.
  GfErrorCode (*report)(void *listener, double residual, double change);
  void *listener;
};

// What kind of matrix a leaf without a preconditioner has.
typedef enum { GF_MATRIX_GENERAL, GF_MATRIX_DEFINITE, GF_MATRIX_TRANSPORT } GfMatrixKind;

// The abilities of a leaf. Each has a public setter, whose comment says what it does.
typedef struct {
  GfFieldFunction residual, explicit_part, step, initialize, normalize;
  GfNumberFunction stable_step; // of the evaluation's parts, were they explicit
  GfJacobianFunction jacobian;
  GfLinearFunction action, transposed_action;
  GfHookFunction set_up;         // for whichever of the next two there is
  GfLinearFunction precondition; // an approximate inverse
  GfLinearFunction solve;        // an inverse to the evaluation's accuracy
  GfHookFunction prepare, check, accept, reject, raise_scales;
  GfHookFunction depart, arrive; // a carrier's, which alone have no setter: they change the state around a step's solve
  GfNullSpaceFunction null_space;
  GfRebuildFunction rebuild;
  GfLendKSPFunction get_ksp;
  GfConfigureKSPFunction configure_ksp;
  GfPencilFunction pencil;
  GfLinearFunction energy;
  GfReleaseFunction clear;
} GfOperatorMethods;

// What a leaf has said about a variable of another, which it knows by `name`.
typedef struct {
  char *name;
  char *source; // the variable that it is connected to, or NULL for the one of that name
  GfLinearFunction action;
  GfJacobianFunction jacobian;
} GfPort;

typedef struct {
  char *name; // with the scope
  GfSpace *space;
  int order;
  double scale;
} GfVariable;

typedef struct {
  const char *name;
  GfNumberFunction of_domain;
  GfErrorCode (*of_boundary)(GfEvaluation evaluation, int boundary, double *value, void *user);
  GfDeriveFunction derive;
  // If set, integrators keep the time integral under this name, and ask for the evaluation's parts separately.
  const char *total;
  GfBoundaryNumberFunction of_named_boundary; // `of_boundary` in the form that callers give
  // Of a derived field that is a load on the boundaries: the quantities that it does work against, ending in NULL.
  const char *const *motions;
} GfDiagnostic;

// Of a leaf of a coupled operator; see sides.c.
typedef struct {
  int number;   // from 1; 0 for a leaf that was joined to it later, and sees all
  bool is_held; // the other sides set what its null space leaves free
} GfSide;

// What makes a leaf a link: the field that its variable stands for, or else the leaf whose derived field that is.
typedef struct {
  GfField setting;
  const double *own_values; // of that field
  GfOperator source;
} GfLinkage;

struct GfOperator_ {
  GfObject object;
  char *name;
  int leaf_count;
  GfOperator *leaves;
  char *scope;    // or NULL
  bool is_sealed; // its variables are fixed
  bool is_joined; // as a part of another
  bool has_state;
  int listed_count; // names that have been lent
  char **listed;
  GfSide *sides; // by leaf, or NULL
  GfField bound_state;
  GfLinkage link;

  GfDiscretization discretization; // of the first variable, unless the model says otherwise
  int variable_count;
  GfVariable *variables;
  int port_count;
  GfPort *ports;
  GfSettings settings;
  int diagnostic_count;
  GfDiagnostic *diagnostics;
  GfOperatorMethods methods;
  void *user;
  const struct GfModel *model; // NULL for a caller's operator and for a join
  bool is_custom;
  struct GfElements *elements; // its terms, if it has any
  void (*destroy_elements)(struct GfElements *elements);

  // Traits; custom.h says what they promise.
  int reach;
  bool is_linear, is_eliminated, is_independent, is_impulsive, is_mild;
  GfMatrixKind matrix_kind;
  char *failure_hint; // or NULL

  const char *linear_method; // the name of the one that its own solver last used, or NULL
  bool is_unanchored;        // its latest set-up failed as its block is singular, which other terms may mend
  bool is_led; // a coupler gives the values of a constraint, so their rates are the state's, and it is not symmetric
  bool has_read_rates;     // a callback has asked for a time derivative
  bool differences_points; // its Jacobian has pointwise differences in it
  // Gives a KSP the method that suits the matrix and the settings, if that is not a factorisation.
  GfErrorCode (*choose_iteration)(GfOperator leaf, bool is_for_modes, KSP ksp, bool *is_chosen);

  // Or NULL. Marks this rank's values of a scalar, its own or another part's, that rows beyond the reach may see.
  void (*mark_far_values)(GfOperator leaf, const GfSpace *space, bool is_own, bool is_far[]);

  // What differencing has learnt of the stencil.
  int found_reach;         // beyond `reach`, if it is greater
  int64_t rough_serial;    // one more than that of settings with which the rows have kinks, and so cannot be checked
  int64_t nonlocal_serial; // the same for rows that no colouring covers
};

extern const GfClass GfOperatorClass, GfEvaluationClass;

// What a model is made of. The lists end in an entry without a name.
typedef struct GfModel {
  const char *name;
  size_t size; // of the model's own data, which becomes `user`
  GfOperatorMethods methods;
  const GfRule *coefficients, *boundary_quantities;
  const GfDiagnostic *diagnostics;
} GfModel;

GfErrorCode GfOperatorCreateModel(GfDiscretization discretization, const GfModel *model, GfOperator *op);
// Fixes the variables of a model, and gives the caller a reference.
GfErrorCode GfOperatorPublish(GfOperator created, GfOperator *op);
bool GfIsJoin(GfOperator op);
// The index in the state of a leaf's first variable; for `leaf_count`, the number of variables.
int GfFirstVariable(GfOperator op, int leaf);
const GfVariable *GfVariableOf(GfOperator op, int index);
// The leaf that has a variable, or -1.
int GfOwnerOf(GfOperator op, const char *variable);
// The leaf that has the variable of an index.
int GfLeafOfVariable(GfOperator op, int index);
static inline int GfVariableCount(GfOperator op)
{
  return GfFirstVariable(op, op->leaf_count);
}
// The unknowns of an operator on all ranks.
double GfUnknownCount(GfOperator op);
// The lowest and highest order of a leaf's variables.
void GfLeafOrders(GfOperator leaf, int *lowest, int *highest);
int GfHighestOrder(GfOperator op);
GfErrorCode GfOperatorCreateField(GfOperator op, GfField *field);
GfErrorCode GfOperatorCheckState(GfOperator op, GfField state, const char *function);
// The operator on another discretization, or NULL if it cannot be had.
GfErrorCode GfOperatorRebuild(GfOperator op, GfDiscretization discretization, GfOperator *rebuilt);
// The operator at about `factor` times the resolution, or NULL if it cannot be had.
GfErrorCode GfOperatorRescale(GfOperator op, double factor, GfOperator *rescaled);

// An evaluation of all parts at rest: `zero` stands for both derivatives.
struct GfEvaluation_ GfEvaluationAtRest(GfOperator op, GfField state, GfField zero);
void GfEvaluationSetShifts(GfEvaluation evaluation, double a, double b, double c);
// The same evaluation, for calling another leaf.
struct GfEvaluation_ GfEvaluationFor(const struct GfEvaluation_ *evaluation, int leaf);
#define GfLeafOf(evaluation) ((evaluation)->op->leaves[(evaluation)->leaf])
// How far the unknown of a solve moves the state and its derivatives: for the leaf being called, or for one variable.
const double *GfShiftsOf(const struct GfEvaluation_ *evaluation);
const double *GfShiftsOfVariable(const struct GfEvaluation_ *evaluation, int variable);
// A variable of the leaf being called, in any field shaped like the state.
#define GfOwn(evaluation, field, index)                                                                                \
  (&(field)->variables[GfFirstVariable((evaluation)->op, (evaluation)->leaf) + (index)])
// The part of a field that belongs to a leaf.
void GfLeafRange(GfOperator op, int leaf, GfField field, PetscInt *offset, PetscInt *size);

// Runs a callback of the evaluation's leaf within its scope, and agrees on the outcome.
#define GfCallInLeaf(evaluation, name, ...)                                                                            \
  __extension__({                                                                                                      \
    GfContext gf_context_ = GfContextOf(evaluation);                                                                   \
    const char *gf_outer_ = gf_context_->scope;                                                                        \
    GfField gf_bound_ = GfBindInputs((evaluation)->op, (evaluation)->u[0]);                                            \
    gf_context_->scope = GfLeafOf(evaluation)->scope;                                                                  \
    const GfErrorCode gf_outcome_ = GfCallbackOf(GfLeafOf(evaluation)->is_custom, name, __VA_ARGS__);                  \
    GfBindInputs((evaluation)->op, gf_bound_);                                                                         \
    gf_context_->scope = gf_outer_;                                                                                    \
    GfAgree(gf_context_, gf_outcome_);                                                                                 \
  })
#define GfCallLeaf(evaluation, method, ...)                                                                            \
  GfCallInLeaf(evaluation, #method,                                                                                    \
               GfLeafOf(evaluation)->methods.method(evaluation, ##__VA_ARGS__, GfLeafOf(evaluation)->user))
// Calls a method of every leaf that has it.
#define GfCallLeaves(evaluation, method, ...)                                                                          \
  for (int gf_leaf_ = 0; gf_leaf_ < (evaluation)->op->leaf_count; gf_leaf_++) {                                        \
    struct GfEvaluation_ gf_each_ = GfEvaluationFor(evaluation, gf_leaf_);                                             \
    if (GfLeafOf(&gf_each_)->methods.method) GfCall(GfCallLeaf(&gf_each_, method, ##__VA_ARGS__));                     \
  }

// The evaluation's parts of one leaf's rows, or of all rows for leaf -1. `spare` is created if it is needed.
GfErrorCode GfEvaluate(const struct GfEvaluation_ *evaluation, int leaf, GfField residual, GfField *spare);
GfErrorCode GfEvaluateStableStep(const struct GfEvaluation_ *evaluation, double *step);
// Whether the rows ask for the time, so that they may change with it alone.
GfErrorCode GfDependsOnTime(const struct GfEvaluation_ *evaluation, GfField work, GfField *spare, bool *depends);

// diagnostics.c
GfErrorCode GfEvaluateDiagnostic(const struct GfEvaluation_ *evaluation, const char *boundary, const char *name,
                                 double *value);
GfErrorCode GfEvaluateDerivedField(const struct GfEvaluation_ *evaluation, const char *name, GfField *field);
// Refuses a name or a boundary that the operator lacks.
GfErrorCode GfCheckDiagnostic(GfOperator op, const char *boundary, const char *name);
// A leaf's diagnostic of that name without a scope, or NULL.
const GfDiagnostic *GfFindDiagnostic(GfOperator leaf, const char *name);

// sides.c
static inline bool GfIsCoupled(GfOperator op)
{
  return op->sides;
}
// Whether a leaf's rows read no other's variables. In a coupled operator its settings may be such variables.
static inline bool GfIsIndependent(GfOperator op, int leaf)
{
  return op->leaves[leaf]->is_independent && !GfIsCoupled(op);
}
static inline bool GfIsLink(GfOperator leaf)
{
  return leaf->link.setting || leaf->link.source;
}
// Makes the inputs show a state's values, or their own for NULL. Returns the state that they showed.
GfField GfBindInputs(GfOperator op, GfField state);
bool GfSeesLeaf(GfOperator op, int leaf, int other);
// Whether a leaf's rows may depend on a variable, other than through a port's derivative.
bool GfMayRead(GfOperator op, int leaf, int variable);
// Whether a leaf's null vectors are those of the whole operator too.
bool GfKeepsNullSpace(GfOperator op, int leaf);
// A leaf that has null vectors of which that is not true, or NULL.
GfErrorCode GfFindHeldLevel(const struct GfEvaluation_ *evaluation, GfOperator *leaf);

// revision.c
// One more than the sum of the serials of an operator's settings, which grows with every change.
int64_t GfSettingsSerial(GfOperator op);
// The digest of a leaf's settings, connections and methods.
uint64_t GfDigestLeaf(GfOperator leaf);
// That of all leaves, with this rank's values of their fields.
uint64_t GfDigestOperator(GfOperator op);

// ports.c
// What is left of a name given to `op` once it has reached a leaf; NULL if it is not meant for that leaf.
const char *GfNameInLeaf(GfOperator op, GfOperator leaf, const char *name);
// The name by which `op` knows something of a leaf's.
GfNameList GfNameOutside(GfOperator op, GfOperator leaf, const char *name);
// The index of the variable that the leaf being called means by a name, or -1.
int GfFindVariable(const struct GfEvaluation_ *evaluation, const char *name);
// That variable of the state, or NULL; and the evaluation turned to its leaf, which is -1 if there is none.
GfField GfFindInState(const struct GfEvaluation_ *evaluation, const char *name);
struct GfEvaluation_ GfEvaluationForOwner(const struct GfEvaluation_ *evaluation, const char *name);
// Whether a leaf moves its variables around the solve of a step, as markers are moved.
static inline bool GfHasCarriers(GfOperator op)
{
  for (int l = 0; l < op->leaf_count; l++)
    if (op->leaves[l]->methods.arrive) return true;
  return false;
}
// The variable that an input is bound to, or NULL.
GfErrorCode GfFindInput(GfEvaluation evaluation, int coefficient, GfField *variable);
// The port through which the leaf being called has given a derivative by a variable, or NULL.
const GfPort *GfFindDerivative(const struct GfEvaluation_ *evaluation, int variable);
// A leaf's port of a name, which is added if need be.
GfErrorCode GfEnsurePort(GfOperator leaf, const char *name, GfPort **port);
// Refuses connections to variables that the state lacks, and lets the leaves check their settings.
GfErrorCode GfPrepare(const struct GfEvaluation_ *evaluation);
// Gives a rebuilt leaf the scope and the connections of the original.
GfErrorCode GfCopyPorts(GfOperator leaf, GfOperator rebuilt);
GfErrorCode GfRefuseNameIn(GfOperator op, const char *noun, const GfNameList *known);

#define GfParameter(evaluation, index) (GfLeafOf(evaluation)->settings.coefficients[index].datum.values[0])

// The components at each point, checked against the rule. Collective.
GfErrorCode GfEvaluateDatum(GfOperator leaf, const GfSetting *setting, const GfDatum *datum, GfWhere where,
                            double *values);

#endif
