// The interface at which models and solvers meet.
//
// A leaf has variables, settings and methods. A join only lists leaves; a leaf lists itself, so that solvers treat
// both alike. The state has the variables of one leaf after another.
#ifndef GF_OPERATOR_OPERATOR_H
#define GF_OPERATOR_OPERATOR_H

#include "discretization/field.h"
#include "operator/settings.h"
#include <geoflow/petsc.h>

#define GF_MAX_LEAVES 16

enum { GF_IMPLICIT_PART = 1, GF_EXPLICIT_PART = 2, GF_ALL_PARTS = 3 };

struct GfEvaluation_ {
  GfObject object;
  GfOperator op;
  int leaf; // the one being called
  double time, step;
  GfField u[3]; // the state and its time derivatives
  int parts;
  double shifts[GF_MAX_LEAVES][3];
  bool finds_rates; // only the highest derivatives are unknown
  double movement;  // the relative change of the state since the Jacobian was last offered
  // For preconditioners that iterate.
  double reduction; // of the given residual that is wanted; 0 for as much as `accuracy` needs
  double accuracy;  // relative to the state, beyond which no correction is wanted; unless it is 0, the leaf's residual
                    // was just evaluated here
  int iteration_limit;
  bool is_stepping;   // the evaluation is an integrator's
  bool must_converge; // whether falling short is an error
  int64_t *iterations;
};

// What kind of matrix a leaf without a preconditioner has.
typedef enum { GF_MATRIX_GENERAL, GF_MATRIX_DEFINITE, GF_MATRIX_TRANSPORT } GfMatrixKind;

typedef struct {
  GfFieldFunction residual, explicit_part, step;
  GfNumberFunction stable_step; // of the evaluation's parts, were they explicit
  GfJacobianFunction jacobian;
  GfLinearFunction action, transposed_action, precondition;
  GfHookFunction set_up, accept, reject;
  GfNullSpaceFunction null_space;
  GfRebuildFunction rebuild;

  // Before each solve: checks the settings, and may change the leaf's traits.
  GfHookFunction prepare;
  // Refuses a solution or a step that is unphysical.
  GfHookFunction check;
  // Sets the start of a new state.
  GfFieldFunction initialize;
  // Fixes what the null space leaves free in a solution, such as the mean pressure.
  GfFieldFunction normalize;
  // Raises the scales of the leaf's variables, given the largest magnitudes of all.
  GfErrorCode (*raise_scales)(GfEvaluation evaluation, double scales[], void *user);
  // Whether `precondition` serves this evaluation; if not, the Jacobian is assembled.
  GfErrorCode (*can_precondition)(GfEvaluation evaluation, bool *can, void *user);
  GfErrorCode (*get_ksp)(GfOperator leaf, KSP *ksp);
  // Sets the default solver for the assembled Jacobian, where factoring it is not the best.
  GfErrorCode (*configure_ksp)(GfEvaluation evaluation, KSP ksp, void *user);
  GfPencilFunction pencil;
  // Answers a leaf that reads this one's variable. The asking model defines the question.
  GfErrorCode (*respond)(GfEvaluation evaluation, void *question, void *user);
  void (*clear)(void *user);
} GfOperatorMethods;

typedef struct {
  char *name;
  GfSpace *space;
  int order;
  double scale;
} GfVariable;

typedef struct {
  const char *name;
  GfNumberFunction of_domain;
  GfErrorCode (*of_boundary)(GfEvaluation evaluation, int boundary, double *value, void *user);
  GfErrorCode (*derive)(GfEvaluation evaluation, const char *name, GfField *field, void *user);
  // If set, integrators keep the time integral under this name, and ask for the evaluation's parts separately.
  const char *total;
} GfDiagnostic;

struct GfOperator_ {
  GfObject object;
  char *name;
  int leaf_count;
  GfOperator leaves[GF_MAX_LEAVES];
  bool is_sealed; // its variables are fixed

  GfDiscretization discretization; // of the first variable, unless the model says otherwise
  int variable_count;
  GfVariable variables[GF_MAX_VARIABLES];
  GfSettings settings;
  int diagnostic_count;
  GfDiagnostic *diagnostics;
  GfOperatorMethods methods;
  void *user;
  const struct GfModel *model; // NULL for a caller's operator and for a join
  bool is_custom;

  // Traits.
  int reach;             // in cells, of the residual's stencil
  bool is_linear;        // in its own variables, with a Jacobian that depends on settings and shifts alone
  bool is_eliminated;    // a later leaf's preconditioner accounts for it, so it is solved again after that one
  bool is_independent;   // of the other leaves and of its own rate; if it is linear too, one correction solves it
  bool is_impulsive;     // a start may be inconsistent, and jump in the first step
  const char *breakdown; // ends the message of a start or a step that has no solution; or NULL
  GfMatrixKind matrix_kind;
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
// The lowest and highest order of a leaf's variables.
void GfLeafOrders(GfOperator leaf, int *lowest, int *highest);
int GfHighestOrder(GfOperator op);
GfErrorCode GfOperatorCreateField(GfOperator op, GfField *field);
GfErrorCode GfOperatorCheckState(GfOperator op, GfField state, const char *function);
// The operator at about `factor` times the resolution, or NULL if it cannot be had.
GfErrorCode GfOperatorRescale(GfOperator op, double factor, GfOperator *rescaled);

// An evaluation of all parts at rest: `zero` stands for both derivatives.
struct GfEvaluation_ GfEvaluationAtRest(GfOperator op, GfField state, GfField zero);
void GfEvaluationSetShifts(GfEvaluation evaluation, double a, double b, double c);
// The same evaluation, for calling another leaf.
struct GfEvaluation_ GfEvaluationFor(const struct GfEvaluation_ *evaluation, int leaf);
#define GfLeafOf(evaluation) ((evaluation)->op->leaves[(evaluation)->leaf])
#define GfShiftsOf(evaluation) ((evaluation)->shifts[(evaluation)->leaf])
// A variable of the leaf being called, in any field shaped like the state.
#define GfOwn(evaluation, field, index)                                                                                \
  (&(field)->variables[GfFirstVariable((evaluation)->op, (evaluation)->leaf) + (index)])
// The part of a field that belongs to a leaf.
void GfLeafRange(GfOperator op, int leaf, GfField field, PetscInt *offset, PetscInt *size);

// Calls a method of the evaluation's leaf, and agrees on the outcome.
#define GfCallLeaf(evaluation, method, ...)                                                                            \
  GfAgree(GfContextOf(GfLeafOf(evaluation)),                                                                           \
          GfCallback(#method,                                                                                          \
                     GfLeafOf(evaluation)->methods.method(evaluation, ##__VA_ARGS__, GfLeafOf(evaluation)->user)))
// Calls a method of every leaf that has it.
#define GfCallLeaves(evaluation, method, ...)                                                                          \
  for (int gf_leaf_ = 0; gf_leaf_ < (evaluation)->op->leaf_count; gf_leaf_++) {                                        \
    struct GfEvaluation_ gf_each_ = GfEvaluationFor(evaluation, gf_leaf_);                                             \
    if (GfLeafOf(&gf_each_)->methods.method) GfCall(GfCallLeaf(&gf_each_, method, ##__VA_ARGS__));                     \
  }

// The evaluation's parts of one leaf's rows, or of all rows for leaf -1. `spare` is created if it is needed.
GfErrorCode GfEvaluate(const struct GfEvaluation_ *evaluation, int leaf, GfField residual, GfField *spare);
GfErrorCode GfEvaluateStableStep(const struct GfEvaluation_ *evaluation, double *step);
// The size of each variable; 0 where nothing tells.
GfErrorCode GfEvaluateScales(const struct GfEvaluation_ *evaluation, double scales[]);
GfErrorCode GfEvaluateDiagnostic(const struct GfEvaluation_ *evaluation, const char *boundary, const char *name,
                                 double *value);

GfErrorCode GfEvaluateDerivedField(const struct GfEvaluation_ *evaluation, const char *name, GfField *field);
// The variable that an input is bound to, or NULL.
GfErrorCode GfFindInput(GfEvaluation evaluation, int coefficient, GfField *variable);
#define GfParameter(evaluation, index) (GfLeafOf(evaluation)->settings.coefficients[index].datum.values[0])

#endif
