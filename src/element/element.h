// An operator on finite elements: its terms, and what is derived from its settings.
//
// A node's constraint is a projector P onto the directions left free. Its rows are P R + stiffness (1 - P)(u - given),
// where R is the weak form.
#ifndef GF_ELEMENT_ELEMENT_H
#define GF_ELEMENT_ELEMENT_H
#include "discretization/lagrange/lagrange.h"
#include "operator/operator.h"
#include <geoflow/elements.h>

typedef struct {
  GfBatchFunction residual, tangent;
} GfTerm;

// What a boundary quantity does.
typedef struct {
  int variable; // or -1 if it does nothing
  GfConstraint constraint;
  GfTerm term;
} GfCondition;

static inline bool GfHolds(GfConstraint constraint)
{
  return constraint != GF_CONSTRAINT_NONE && constraint != GF_CONSTRAINT_LOAD;
}

// The mesh's motion on the patch's nodes; both are NULL if it stands still.
typedef struct {
  const GfNodes *nodes;
  double *displacement, *velocity;
} GfMotion;

// A node of a face that constrains it.
typedef struct {
  int node, boundary, face, index; // the last is among the nodes of the cell
  GfPoint normal;                  // of length one, at the node
  GfPoint flux;                    // the integral of its shape function times the normal
  double area;
} GfTouch;

typedef struct {
  int node;
  int first_touch, end_touch; // of an own node
  int boundary;               // the one whose value was set last, or -1 if the node only slides
  double free[3][3];          // zero unless it slides
} GfFixing;

// The conditions on one variable. Boundaries have one more entry, for the outer faces that were given none.
typedef struct {
  const GfSpace *space;
  const GfNodes *nodes;
  int *quantities; // of each boundary, or -1
  GfList *faces;   // those on which each boundary holds, by side; a constraint has both sides of an inner one
  int touch_count, owned_fixings, fixing_count;
  GfTouch *touches;
  GfFixing *fixings;
  int *fixing_of;         // by node, or -1
  bool is_held;           // on any rank
  uint64_t motion_digest; // of the displacement that the normals are for
  double diagonals[3];    // typical ones of the derivatives by the variable and its rates
} GfUnknown;

typedef struct GfElements {
  GfTerm cell, lumped;
  int condition_count;
  GfCondition *conditions; // by boundary quantity
  int default_quantity;    // or -1
  int motion;              // the coefficient `mesh_displacement`, which its velocity follows; or -1
  int ignored;             // a coefficient that the terms do not read at present, or -1
  bool sees_given;         // even if its matrix is not definite
  bool ignores_periods;    // so its conditions may be missing on sides that repeat

  GfMesh *mesh;
  int degree;                      // of the geometry: the highest of its variables
  int64_t serial, measured_serial; // one more than that of the settings that the rest is for
  int variable_count, coefficient_count, boundary_count;
  GfUnknown *unknowns;
  int **regions; // of each coefficient: for each cell, the region whose value holds there or -1; NULL if none has one
  int64_t surveyed_serial;
  bool has_live_functions; // see GfElementsAreLinear()
  struct GfPattern *pattern;
} GfElements;

// Whether the terms see the constraints' values in place of the state's, so that their columns of the Jacobian vanish.
static inline bool GfSeesGiven(GfOperator leaf)
{
  return !leaf->is_led && (leaf->elements->sees_given || leaf->matrix_kind == GF_MATRIX_DEFINITE);
}

// definition.c
// A built-in model's terms. Its list of conditions has an entry for each boundary quantity.
typedef struct {
  GfTerm cell;
  const GfCondition *conditions;
  const char *default_quantity;
  bool may_move;
} GfElementModel;
// Once the operator has its variables.
GfErrorCode GfElementsAttach(GfOperator leaf, const GfElementModel *model);
GfErrorCode GfFindOwnVariable(GfOperator leaf, const char *name, int *index);

// conditions.c
// Follows the settings. Collective.
GfErrorCode GfElementsPrepare(GfOperator leaf);
void GfElementsForget(GfElements *elements);
// The condition of a boundary of a variable, which may be the extra one; its `variable` is -1 if it has none.
GfCondition GfConditionOn(const GfElements *elements, const GfUnknown *unknown, int boundary);
const GfDatum *GfQuantityOn(GfOperator leaf, const GfUnknown *unknown, int boundary);
void GfSortBySide(GfList *faces);

// constraints.c
GfErrorCode GfFindFixings(GfOperator leaf, const GfMotion *motion, GfUnknown *unknown);
// Turns the normals of sliding boundaries with the mesh. Collective.
GfErrorCode GfFollowMotion(GfOperator leaf, const GfMotion *motion);
// Replaces the constrained directions of a node's values by those of `given`.
void GfImpose(const GfFixing *fixing, int width, const double given[], double values[]);

// given.c
GfErrorCode GfMotionLoad(GfEvaluation evaluation, GfMotion *motion);
void GfMotionClear(GfMotion *motion);
// The nodes of a cell where they now are, as those of a cell of second order.
void GfMovedCell(const GfElements *elements, const GfMotion *motion, int cell, GfPoint points[GF_MOST_NODES]);
// A datum at the nodes of some touches. Collective.
GfErrorCode GfEvaluateOnTouches(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, int boundary,
                                double time, int count, const GfTouch touches[], double values[]);
// The values of each of this rank's own fixings. Collective.
GfErrorCode GfEvaluateGiven(GfOperator leaf, const GfUnknown *unknown, const GfMotion *motion, double time,
                            double **given);

// residual.c and tangent.c
GfErrorCode GfElementResidual(GfEvaluation evaluation, GfField residual, void *user);
GfErrorCode GfElementJacobian(GfEvaluation evaluation, Mat *jacobian, void *user);
// Gives a solution the very values of its constraints.
GfErrorCode GfElementImpose(GfEvaluation evaluation, GfField state, void *user);

// linearity.c
// For terms that are linear as long as their settings are given: whether the Jacobian stays the same. It does unless a
// function asks for an own variable, or one of the Jacobian's `coefficients`, up to a negative entry, is a variable or
// asks for any, or for the time. Collective.
GfErrorCode GfElementsAreLinear(GfEvaluation evaluation, const int coefficients[], bool *is_linear);
// Whether a coefficient is no variable, and asks for none. Collective.
GfErrorCode GfCoefficientIsGiven(GfEvaluation evaluation, int coefficient, bool *is_given);

// integrals.c
enum { GF_OUTER_FACES = -2 };
// GfEvaluationIntegrate() for a boundary's index, that, or -1; `is_lumped` takes the nodes for the points of the domain.
GfErrorCode GfIntegrate(GfEvaluation evaluation, int boundary, bool is_lumped, GfBatchFunction function, void *user,
                        int width, double integrals[]);
// The mean of a scalar coefficient over the domain.
GfErrorCode GfMeanOfCoefficient(GfEvaluation evaluation, const char *name, double *mean);
// The integral of `f0` of a variable's boundary terms on the faces that do not constrain it: of a boundary, or all for -1.
GfErrorCode GfIntegrateLoads(GfEvaluation evaluation, int boundary, int variable, double integrals[]);

// reactions.c
// For each face, whether it or the one beyond it is on the boundary; all are for -1.
GfErrorCode GfMarkFaces(const GfMesh *mesh, int boundary, bool **is_marked);
// Diagnostics of a boundary: the components of the first variable's reaction.
GfErrorCode GfReactionX(GfEvaluation evaluation, int boundary, double *value, void *user);
GfErrorCode GfReactionY(GfEvaluation evaluation, int boundary, double *value, void *user);
GfErrorCode GfReactionZ(GfEvaluation evaluation, int boundary, double *value, void *user);
// On a boundary, or on all for -1.
GfErrorCode GfFindReaction(GfEvaluation evaluation, int boundary, int variable, double reaction[]);
#endif
