// What the finite-element models share. Their first variable is a vector on the nodes, and a second may be a scalar on
// the vertices. Rows are the weak form.
//
// A node's constraint is a projector P onto the directions left free. Its rows are P R + stiffness (1 - P)(u - given).
#ifndef GF_MODEL_ELEMENT_MODEL_H
#define GF_MODEL_ELEMENT_MODEL_H
#include "core/kernel.h"
#include "core/sparse.h"
#include "discretization/lagrange/lagrange.h"
#include "operator/operator.h"

// A cell's rows: x on its nodes, y on its nodes, then the scalar; with room for six nodes whatever the degree.
enum { GF_ROW_Y = 6, GF_ROW_SCALAR = 12, GF_ELEMENT_ROWS = 15 };

typedef enum {
  GF_FREE,
  GF_FIXED, // to the quantity's value
  GF_WALL,  // fixed to a value that the model fills in
  GF_SLIDING,
  GF_TRACTION,
  GF_PRESSURE,
  GF_NODAL_FORCE
} GfCondition;

typedef struct {
  int node, boundary; // the boundary is -1 for the default condition and for sliding
  double free[2][2];
} GfConstraint;

typedef struct {
  // Set by the model.
  const GfCondition *conditions; // of each boundary quantity
  GfCondition default_condition;
  bool is_symmetric; // constrained columns are dropped too, as the model never reads those values
  double stiffness;

  const GfLagrange *patch;
  int owned; // nodes
  int64_t serial;
  int *edge_boundary;                   // of each edge of the mesh: the boundary that was set last, or -1
  int *quantity;                        // of each boundary, or -1
  int constraint_count, *constraint_of; // by node, or -1
  GfConstraint *constraints;
  bool is_held;                    // by a constraint on any rank
  double (*given)[2];              // by constraint
  double (*rows)[2], *scalar_rows; // before the constraints
  GfSparse matrix;
} GfElements;

void GfElementsClear(GfElements *elements);
// Follows the settings; `has_changed` may be NULL.
GfErrorCode GfElementsPrepare(GfOperator leaf, GfElements *elements, bool *has_changed);
// The quantity that holds on an edge of the mesh, or -1.
int GfEdgeQuantity(const GfElements *elements, int edge);
// For each cell of the patch, the region whose value of a coefficient holds there, or -1.
GfErrorCode GfListCellRegions(GfOperator leaf, int coefficient, int **regions);

// A vector at some of the patch's nodes, or at all for NULL; `points` has the positions of all.
GfErrorCode GfEvaluateOnNodes(GfOperator leaf, const GfSetting *setting, const GfDatum *datum, double time, int count,
                              const int *nodes, double (*points)[2], double (*values)[2]);
// The values of the constraints, zero for the default and for sliding.
GfErrorCode GfEvaluateGiven(GfOperator leaf, const GfElements *elements, double time, double (*points)[2],
                            double (*given)[2]);
// A vector coefficient at every quadrature point; it stays NULL if that is zero.
GfErrorCode GfEvaluateBodyForce(GfEvaluation evaluation, int coefficient, double (*points)[2],
                                double (**values)[GF_CELL_POINTS][2]);
// Gives the constrained directions of `values` those of `given`.
void GfImpose(const GfElements *elements, int node_limit, double (*given)[2], double (*values)[2]);

// Adds to a cell's rows, or to its matrix if that is not NULL. It returns whether the cell is the right way out.
typedef bool (*GfCellKernel)(const void *model, int cell, double rows[GF_ELEMENT_ROWS],
                             double (*matrix)[GF_ELEMENT_ROWS + 1]);

// Sets the rows before the constraints, with the boundaries' loads.
GfErrorCode GfAssembleRows(GfEvaluation evaluation, GfElements *elements, double (*points)[2], GfCellKernel kernel,
                           const void *model);
// Hands them on with the constraints.
void GfDeliverRows(GfEvaluation evaluation, const GfElements *elements, GfField residual);
GfErrorCode GfAssembleMatrix(GfEvaluation evaluation, GfElements *elements, GfCellKernel kernel, const void *model,
                             Mat *jacobian);
// Diagnostics: the force on a boundary's constraints. The model's data must begin with its GfElements, and its residual
// must accept NULL for the result.
GfErrorCode GfReactionX(GfEvaluation evaluation, int boundary, double *force, void *user);
GfErrorCode GfReactionY(GfEvaluation evaluation, int boundary, double *force, void *user);

// The shape functions on the unit triangle at the quadrature points.
typedef struct {
  double values[6], slopes[2][6];
} GfShapeTable;
void GfTabulateShapes(int nodes, GfShapeTable table[GF_CELL_POINTS]);

static inline double GfSum6(const double a[6], const double b[6])
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

static inline void GfGatherCell(const int nodes[6], double (*values)[2], double gathered[2][6])
{
  for (int i = 0; i < 6; i++)
    for (int a = 0; a < 2; a++) gathered[a][i] = values[nodes[i]][a];
}

// The gradients of the shape functions on a cell with nodes at x. Returns the determinant of its map.
static inline double GfGradients(const GfShapeTable *shape, double x[2][6], double gradients[2][6])
{
  const double a = GfSum6(x[0], shape->slopes[0]), b = GfSum6(x[0], shape->slopes[1]),
               c = GfSum6(x[1], shape->slopes[0]), d = GfSum6(x[1], shape->slopes[1]);
  const double determinant = a * d - b * c, inverse = 1 / determinant;
  for (int i = 0; i < 6; i++) {
    gradients[0][i] = inverse * (d * shape->slopes[0][i] - c * shape->slopes[1][i]);
    gradients[1][i] = inverse * (a * shape->slopes[1][i] - b * shape->slopes[0][i]);
  }
  return determinant;
}
#endif
