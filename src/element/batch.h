// The one assembler. It walks through the cells or faces GF_LANES at a time, and each of its loops runs across them, so
// that all arithmetic is on whole vectors. Point n of a batch is point n / GF_LANES of the cell in lane n % GF_LANES.
// Whatever a term may ask for is computed when it first does.
#ifndef GF_ELEMENT_BATCH_H
#define GF_ELEMENT_BATCH_H
#include "core/kernel.h"
#include "element/element.h"

enum { GF_LANES = 16, GF_MOST_BATCH = GF_LANES * GF_MOST_POINTS, GF_PARTS = GF_PART_CENTRE + 1 };
typedef double GfLanes[GF_LANES];
typedef double GfRow[GF_MOST_BATCH]; // room for one entry at all points

#define GF_FOR_POINTS(n, count)                                                                                        \
  GF_VECTORIZE                                                                                                         \
  for (int n = 0; n < (count); n++)
// Names an array of a batch so that it can be indexed by entry, and then by point.
#define GF_ENTRIES(name, values, count) __typeof__ (*(values))(*name)[count] = (void *)(values)

// The place of (a, b) among a tensor's components.
static inline int GfVoigt(int a, int b)
{
  return a == b ? a : 2 + a + b;
}

// The shape functions of one degree at the points of a rule: their values, and then their slopes.
typedef struct {
  int nodes;
  double at[GF_MOST_POINTS][4][GF_MOST_NODES];
  double centre[GF_MOST_NODES];
} GfShapeTable;

typedef struct {
  int dimension, points, count; // the last is GF_LANES times the points
  GfQuadrature rule;
  GfShapeTable tables[2];                       // by degree
  GfLanes origin[3], offsets[3][GF_MOST_NODES]; // of the first corner, and of the nodes from it
  double inverse[3][3][GF_MOST_BATCH];          // [of the unit cell's coordinate][by x]
  double weights[GF_MOST_BATCH];
  double normals[3 * GF_MOST_BATCH];
  bool has_positions, has_corners;
  double positions[3 * GF_MOST_BATCH], metric[9 * GF_MOST_BATCH];
  GfLanes laplacians[GF_MOST_NODES]; // of the quadratic shape functions
} GfGeometry;

// An array of a batch, which holds values for the batch whose serial it has.
typedef struct {
  double *values;
  int64_t serial;
} GfBuffer;

// A function on the nodes of the patch.
typedef struct {
  const GfNodes *nodes; // NULL if it is not there
  int width, degree;
  const double *nodal;
  double *copy; // what `nodal` points to, unless that is a field's own storage
  GfBuffer gathered, parts[GF_PARTS];
  bool feeds[GF_PARTS]; // a coefficient
} GfInput;

// One of the forms in which a coefficient has been given.
typedef struct {
  GfDatum datum;
  GfInput *input; // for a field on this mesh: `own`, or the state's
  GfInput own;
  double *probed; // for any other field: at the points of each item of the pass
} GfSource;

typedef struct {
  const GfSetting *setting;
  const int *regions; // see GfElements
  int source_count;   // the whole's, and then each region's
  GfSource *sources;
  bool is_uniform;
  GfBuffer buffer;
} GfCoefficient;

// A derivative of a term, by entries.
typedef struct {
  int variable, by, order;
  GfPart part, by_part;
  GfBuffer buffer;
} GfTangent;

typedef enum { GF_FOR_TERM, GF_FOR_TANGENT, GF_FOR_RESULT } GfPurpose;

struct GfBatch_ {
  GfObject object;
  GfEvaluation evaluation;
  GfOperator leaf;
  GfElements *elements;
  GfMotion motion;
  double **given; // of each own variable; see GfEvaluateGiven()
  int state_count, first_own;
  GfInput (*inputs)[3]; // by variable of the state, and order
  GfInput mesh_velocity;
  GfCoefficient *coefficients, quantity;
  bool has_functions; // among those, or inputs that are own variables

  const GfList *chosen_cells; // to which GfVisitTerms() keeps, or NULL
  int lanes, first_item;      // the cells that are not repeats of the last, and the first one's place in the pass
  int cells[GF_LANES];
  GfGeometry *geometry;
  int64_t serial, coefficient_serial, output_serial; // a buffer of that kind is current if it has this one
  bool is_in_coefficient;

  GfPurpose purpose;
  GfBuffer (*terms)[2]; // by own variable, and part
  GfRecords tangents;
  GfBuffer result;
  int result_width;
};
extern const GfClass GfBatchClass;

// The items of a pass: some cells (all for NULL) at their quadrature points or nodes, or faces that are sorted by side.
typedef struct {
  enum { GF_IN_CELLS, GF_AT_NODES, GF_ON_FACES } where;
  const GfList *items;
  const GfUnknown *unknown; // whose quantity on `boundary` a term may ask for, or NULL
  int boundary;
} GfPass;

// batch.c
// Loads the evaluation's state and coefficients. Collective.
GfErrorCode GfBatchCreate(GfEvaluation evaluation, GfBatch *batch);
// The same before the constraints have their scales, and without their values.
GfErrorCode GfBatchCreateBare(GfEvaluation evaluation, GfBatch *batch);
void GfBatchDestroy(GfBatch *batch);
#define GF_BATCH GF_SCOPED(GfBatchDestroy) GfBatch
GfErrorCode GfInputLoad(GfField variable, GfInput *input);
void GfInputClear(GfInput *input);

// pass.c
typedef GfErrorCode (*GfBatchVisitor)(GfBatch batch, void *data);
// Calls `visit` for each batch of a pass, and agrees on the outcome. Collective.
GfErrorCode GfRunPass(GfBatch batch, GfPass pass, GfBatchVisitor visit, void *data);
// The same for each of the operator's terms, which `visit` finds in `*term`; without those of constrained faces, unless
// `with_held`.
GfErrorCode GfVisitTerms(GfBatch batch, bool with_held, GfTerm *term, GfBatchVisitor visit, void *data);
// Calls a function for its outputs, which start as zero.
GfErrorCode GfBatchCall(GfBatch batch, GfPurpose purpose, GfBatchFunction function, void *user);
// Makes a buffer current with room for that many entries; `is_new` tells whether it has yet to be filled.
GfErrorCode GfBufferTake(GfBuffer *buffer, int entries, int64_t serial, bool *is_new);
// The same, for zeros if it is new.
GfErrorCode GfOutputTake(GfBatch batch, GfBuffer *buffer, int entries, int64_t serial);
static inline int GfPartEntries(const GfGeometry *geometry, int width, GfPart part)
{
  return part == GF_PART_GRADIENT ? width * geometry->dimension : width;
}
GfErrorCode GfInputGet(GfBatch batch, GfInput *input, GfPart part, double **values);
GfErrorCode GfTakeTangent(GfBatch batch, GfTangent wanted, double **values);

// coefficients.c
GfErrorCode GfCoefficientLoad(GfBatch batch, const GfSetting *setting, const GfDatum *whole, const int *regions,
                              GfCoefficient *coefficient);
void GfCoefficientClear(GfCoefficient *coefficient);
// Whether it has a field on another grid; and that at `places`, which has the points of each of `count` cells.
bool GfCoefficientNeedsProbes(const GfCoefficient *coefficient);
GfErrorCode GfCoefficientProbe(GfBatch batch, int count, const int cells[], const double *places,
                               GfCoefficient *coefficient);
GfErrorCode GfCoefficientGet(GfBatch batch, GfCoefficient *coefficient, const double **values);

// residual.c
// The weak form of each own variable, before the constraints. Collective.
typedef struct {
  int count;
  double **of_variables;
} GfRows;
GfErrorCode GfAssembleRows(GfBatch batch, bool with_held, GfRows *rows);
// The part of that which is a boundary's loads on nodes.
GfErrorCode GfSubtractNodalLoads(GfBatch batch, const GfUnknown *unknown, int boundary, double *rows);
void GfRowsClear(GfRows *rows);
// The factor of a variable's constraints, like the diagonal that they replace; `order` is the variable's.
double GfConstraintStiffness(const struct GfEvaluation_ *evaluation, const GfUnknown *unknown, int order);

// differences.c
// Makes the batch's tangents those of a term, for the orders that have a shift. `sizes` are the own variables'.
GfErrorCode GfLinearizeTerm(GfBatch batch, GfTerm term, const double shifts[3], const double sizes[]);

// tangent.c
// Sets the diagonals of the unknowns, unless they are current. Collective.
GfErrorCode GfMeasureDiagonals(GfEvaluation evaluation);

// batch_kernels.c
// From the offsets to the inverse, the weights and the normals. Returns the first lane that is inside out, or -1.
int GfMapBatch(const GfSimplex *simplex, int degree, GfGeometry *geometry);
void GfPlaceBatch(int degree, GfGeometry *geometry);
// The Laplacians and the metric.
void GfMeasureCorners(GfGeometry *geometry);
// A part of one component, from its values on the nodes.
void GfInterpolate(const GfGeometry *geometry, int degree, GfPart part, const GfLanes nodal[], double *values);
// The integrals of one component's terms, of which either may be NULL, with each shape function.
void GfTest(const GfGeometry *geometry, int degree, const double *values, const double *fluxes, GfLanes rows[]);

// The derivative of one component's terms by another's parts. Each has a place for the value, and then one for each axis
// of the gradient; the columns have one more for each of the other parts.
enum { GF_ROW_PLACES = 4, GF_PLACE_LAPLACIAN = 4, GF_PLACE_CENTRE = 5, GF_COLUMN_PLACES = 6 };
typedef struct {
  bool has_rows[2], has_columns[GF_PARTS];
  double entries[GF_ROW_PLACES][GF_COLUMN_PLACES][GF_MOST_BATCH];
} GfDerivative;
typedef GfLanes GfCellMatrix[GF_MOST_NODES][GF_MOST_NODES];
void GfAddScaled(int count, double factor, const double *source, double *target);
void GfContract(const GfGeometry *geometry, int row_degree, int column_degree, const GfDerivative *derivative,
                GfCellMatrix matrix);
#endif
