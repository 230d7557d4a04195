// Smooth profiles through a table of values.
//
// Interpolating splines of two odd degrees (de Boor, A Practical Guide to Splines, 1978, chapter 13) are expanded in
// Chebyshev series. Their difference shows what the table cannot tell: the rounding of its values, and all that lies
// between its rows. The series of the higher degree is cut there, since derivatives would amplify the rest.
#include "core/table_file.h"
#include "discretization/chebyshev/chebyshev.h"

enum { HIGHEST_DEGREE = 7, SAMPLED_DEGREE = 1024, MOST_KEPT = 760 };
// The cut lies this far above the difference, but within these shares of the largest coefficient.
static const double MARGIN = 4, LOWEST_CUT = 4e-15, HIGHEST_CUT = 1e-5;

typedef struct {
  int rows, width;
  const double *numbers;
} Table;

static double Position(const Table *table, int row)
{
  return table->numbers[(size_t)row * table->width];
}

// The rows are the knots, but for the first and the last few.
static double Knot(const Table *table, int degree, int k)
{
  if (k <= degree) return Position(table, 0);
  return Position(table, k >= table->rows ? table->rows - 1 : k - (degree + 1) / 2);
}

// The values at `x` of the B-splines that do not vanish there. `span` is the last of them, and can only rise.
static void FindBasis(const Table *table, int degree, double x, int *span, double values[])
{
  while (*span + 1 < table->rows && x >= Knot(table, degree, *span + 1)) ++*span;
  values[0] = 1;
  for (int j = 1; j <= degree; j++) {
    double carried = 0;
    for (int i = 0; i < j; i++) {
      const double right = Knot(table, degree, *span + i + 1), left = Knot(table, degree, *span + i + 1 - j);
      const double share = values[i] / (right - left);
      values[i] = carried + (right - x) * share;
      carried = (x - left) * share;
    }
    values[j] = carried;
  }
}

// The matrix is banded and totally positive, so elimination needs no pivoting.
static GfErrorCode Interpolate(const Table *table, int column, int degree, double *weights)
{
  GF_NUMBERS(band, (size_t)table->rows * (2 * degree + 1));
#define ENTRY(i, j) band[(size_t)(i) * (2 * degree + 1) + degree + (j) - (i)]
  for (int i = 0, span = degree; i < table->rows; i++) {
    double values[HIGHEST_DEGREE + 1];
    FindBasis(table, degree, Position(table, i), &span, values);
    for (int j = 0; j <= degree; j++) ENTRY(i, span - degree + j) = values[j];
    weights[i] = table->numbers[(size_t)i * table->width + column];
  }
  for (int k = 0; k < table->rows; k++) {
    const int end = GfMin(k + degree + 1, table->rows);
    for (int i = k + 1; i < end; i++) {
      const double factor = ENTRY(i, k) / ENTRY(k, k);
      for (int j = k + 1; j < end; j++) ENTRY(i, j) -= factor * ENTRY(k, j);
      weights[i] -= factor * weights[k];
    }
  }
  for (int k = table->rows - 1; k >= 0; k--) {
    for (int j = k + 1; j < GfMin(k + degree + 1, table->rows); j++) weights[k] -= ENTRY(k, j) * weights[j];
    weights[k] /= ENTRY(k, k);
  }
#undef ENTRY
  return GF_SUCCESS;
}

static GfErrorCode Expand(const Table *table, int column, int degree, double series[])
{
  const double lower = Position(table, 0), upper = Position(table, table->rows - 1);
  GF_NUMBERS(weights, table->rows);
  GF_NUMBERS(samples, SAMPLED_DEGREE + 1);
  degree = GfMin(degree, table->rows - 1);
  GfCall(Interpolate(table, column, degree, weights));
  for (int n = 0, span = degree; n <= SAMPLED_DEGREE; n++) {
    double values[HIGHEST_DEGREE + 1];
    FindBasis(table, degree, lower + (upper - lower) * (1 + GfLobattoNode(SAMPLED_DEGREE, n)) / 2, &span, values);
    for (int j = 0; j <= degree; j++) samples[n] += values[j] * weights[span - degree + j];
  }
  return GfChebyshevTransform(SAMPLED_DEGREE, samples, series);
}

static double LargestDifference(const double a[], const double b[])
{
  double largest = 0;
  for (int k = 0; k <= SAMPLED_DEGREE; k++) largest = fmax(largest, fabs(a[k] - b[k]));
  return largest;
}

// Over rows that are very unevenly spaced, or across a kink, the highest degree rings and the next is the better.
static GfErrorCode Fit(const Table *table, int column, const char *name, double series[], int *degree)
{
  GF_FREED double(*splines)[SAMPLED_DEGREE + 1] = NULL;
  double largest = 0;
  GfAllocate(3, &splines);
  for (int s = 0; s < 3; s++) GfCall(Expand(table, column, HIGHEST_DEGREE - 2 * s, splines[s]));
  const double doubts[] = {LargestDifference(splines[0], splines[1]), LargestDifference(splines[1], splines[2])};
  const int best = doubts[1] < doubts[0];
  memcpy(series, splines[best], sizeof splines[0]);
  for (int k = 1; k <= SAMPLED_DEGREE; k++) largest = fmax(largest, fabs(series[k]));
  const double cut =
      fmax(fmin(MARGIN * doubts[best], HIGHEST_CUT * largest), LOWEST_CUT * fmax(largest, fabs(series[0])));
  for (*degree = SAMPLED_DEGREE; *degree && fabs(series[*degree]) <= cut;) --*degree;
  GfCheckArgument(*degree <= MOST_KEPT,
                  "the table's \"%s\" is not smooth, or is noisy in its first four digits; smooth it, or give each "
                  "smooth part a layer and a table of its own",
                  name);
  return GF_SUCCESS;
}

static GfErrorCode CheckTable(const Table *table)
{
  for (size_t n = 0; n < (size_t)table->rows * table->width; n++)
    GfCheckArgument(isfinite(table->numbers[n]), "row %zu of the table has the number %g; all must be finite",
                    n / table->width + 1, table->numbers[n]);
  for (int i = 1; i < table->rows; i++)
    GfCheckArgument(Position(table, i) > Position(table, i - 1),
                    "the table's position goes from %.15g to %.15g in row %d; it must rise", Position(table, i - 1),
                    Position(table, i), i + 1);
  return GF_SUCCESS;
}

// The degree leaves room above the series, so that they count as resolved.
static GfErrorCode CreateField(GfContext context, const Table *table, const char *const names[], int highest,
                               GfField *field)
{
  GF_RELEASED GfGrid grid = NULL;
  GF_RELEASED GfDiscretization chebyshev = NULL;
  GF_FREED GfSpace **spaces = NULL;
  GfAllocate(table->width - 1, &spaces);
  GfCall(GfGridCreateLayers(context, 1, (double[]){Position(table, 0), Position(table, table->rows - 1)}, &grid));
  GfCall(GfDiscretizationCreateChebyshev(grid, (int64_t[]){highest + highest / 8 + 4}, &chebyshev));
  for (int v = 0; v < table->width - 1; v++) GfCall(GfDiscretizationGetSpace(chebyshev, GF_SCALAR, &spaces[v]));
  return GfFieldCreateOnSpaces(table->width - 1, names, spaces, field);
}

GfErrorCode GfFieldCreateFromTable(GfContext context, int64_t count, const char *const names[], int64_t rows,
                                   const double table[], GfField *field)
{
  GF_ENTRY;
  GF_FREED double(*series)[SAMPLED_DEGREE + 1] = NULL;
  GF_FREED int *degrees = NULL;
  int highest = 0;
  GfCheckHandle(GfContext, context);
  GfCall(GfCheckTableNames(count, names, __func__));
  GfCheckArgument(rows >= 4 && rows < INT_MAX / 16, "the table has %lld rows; it needs at least 4", (long long)rows);
  GfCheckPointer(table);
  GfCheckPointer(field);
  const Table given = {(int)rows, (int)count + 1, table};
  GfCall(CheckTable(&given));
  GfAllocate(count, &series);
  GfAllocate(count, &degrees);
  for (int v = 0; v < count; v++) {
    GfCall(GfAgree(context, context->rank ? GF_SUCCESS : Fit(&given, v + 1, names[v], series[v], &degrees[v])));
    highest = GfMax(highest, degrees[v]);
  }
  GfCall(GfShareFirst(context, sizeof highest, &highest));
  GfCall(CreateField(context, &given, names, highest, field));
  for (int v = 0; v < count; v++) {
    GfField variable = &(*field)->variables[v];
    double *values = GfFieldWrite(variable);
    for (int j = 0; j < variable->size; j++)
      values[j] = GfChebyshevSum(degrees[v], series[v], GfLobattoNode((int)variable->size - 1, j));
  }
  return GF_SUCCESS;
}

GfErrorCode GfCheckTableNames(int64_t count, const char *const names[], const char *function)
{
  enum { MOST_COLUMNS = 1000 };
  GfCheckArgument(count > 0 && count <= MOST_COLUMNS && names, "%s: pass the names of 1 to %d variables", function,
                  MOST_COLUMNS);
  for (int v = 0; v < count; v++) {
    bool is_new = names[v] && names[v][0];
    for (int other = 0; other < v && is_new; other++) is_new = strcmp(names[other], names[v]) != 0;
    GfCheckArgument(is_new, "%s: give variable %d a name that no other has", function, v);
  }
  return GF_SUCCESS;
}

GfErrorCode GfFieldCreateFromTableFile(GfContext context, int64_t count, const char *const names[], const char *path,
                                       GfField *field)
{
  GF_ENTRY;
  GF_FREED double *table = NULL;
  int64_t rows = 0;
  GfCheckHandle(GfContext, context);
  GfCall(GfCheckTableNames(count, names, __func__));
  GfCheckPointer(path);
  GfCheckPointer(field);
  GfCall(GfReadTable(context, path, (GfTableForm){(int)count + 1, .rises = true}, &rows, &table));
  return GfFieldCreateFromTable(context, count, names, rows, table, field);
}
