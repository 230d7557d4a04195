// The least-squares problem is solved by Cholesky's factors of the secants' products, so an iteration passes over each
// secant only three times. They are factored from the newest on, which shows the older ones that add nothing.
#include "linear/acceleration.h"

// A secant must have this share of itself outside the span of newer ones.
static const double FILTER = 1e-4;
// And this share of the combination of them that comes nearest, or the products' round-off would decide.
static const double CONDITION = 1e-6;

#define PRODUCT(accelerator, i, j) ((accelerator)->products[(size_t)(i) * (accelerator)->capacity + (j)])

double GfDotProduct(size_t count, const double *a, const double *b)
{
  enum { LANES = 4 }; // of sums that do not wait for each other
  double sums[LANES] = {0};
  size_t n = 0;
  for (; n + LANES <= count; n += LANES)
    for (int lane = 0; lane < LANES; lane++) sums[lane] += a[n + lane] * b[n + lane];
  for (; n < count; n++) sums[0] += a[n] * b[n];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

GfErrorCode GfAcceleratorCreate(GfContext context, size_t size, int capacity, GfAccelerator *accelerator)
{
  *accelerator = (GfAccelerator){context, size};
  GfAllocate(capacity, &accelerator->secants);
  accelerator->capacity = capacity;
  GfAllocate(capacity, &accelerator->labels);
  GfAllocate((size_t)capacity * capacity, &accelerator->products);
  return GF_SUCCESS;
}

void GfAcceleratorClear(GfAccelerator *accelerator)
{
  for (int s = 0; s < accelerator->capacity; s++) free(accelerator->secants[s]);
  free(accelerator->secants);
  free(accelerator->labels);
  free(accelerator->products);
  *accelerator = (GfAccelerator){0};
}

// Its memory goes to the end, for the next secant.
static void Drop(GfAccelerator *accelerator, int index)
{
  double *memory = accelerator->secants[index];
  const int count = --accelerator->count;
  for (int s = index; s < count; s++) {
    accelerator->secants[s] = accelerator->secants[s + 1];
    accelerator->labels[s] = accelerator->labels[s + 1];
  }
  accelerator->secants[count] = memory;
  for (int i = 0; i < count; i++)
    for (int j = 0; j < count; j++)
      PRODUCT(accelerator, i, j) = PRODUCT(accelerator, i + (i >= index), j + (j >= index));
}

static GfErrorCode Project(const GfAccelerator *accelerator, const double *vector, double products[])
{
  for (int s = 0; s < accelerator->count; s++)
    products[s] = GfDotProduct(accelerator->size, accelerator->secants[s], vector);
  return accelerator->context ? GfReduce(accelerator->context, MPI_SUM, accelerator->count, products) : GF_SUCCESS;
}

GfErrorCode GfAcceleratorLearn(GfAccelerator *accelerator, const double *mismatch_change, const double *result_change,
                               double label)
{
  const size_t size = accelerator->size;
  if (accelerator->count == accelerator->capacity) Drop(accelerator, 0);
  const int newest = accelerator->count;
  if (!accelerator->secants[newest]) GfAllocate(2 * size, &accelerator->secants[newest]);
  memcpy(accelerator->secants[newest], mismatch_change, sizeof(double) * size);
  memcpy(accelerator->secants[newest] + size, result_change, sizeof(double) * size);
  accelerator->labels[accelerator->count++] = label;
  GfCall(Project(accelerator, mismatch_change, &PRODUCT(accelerator, newest, 0)));
  for (int s = 0; s < newest; s++) PRODUCT(accelerator, s, newest) = PRODUCT(accelerator, newest, s);
  if (!(PRODUCT(accelerator, newest, newest) > 0)) accelerator->count--;
  return GF_SUCCESS;
}

void GfAcceleratorForget(GfAccelerator *accelerator, double least)
{
  while (accelerator->count && accelerator->labels[0] < least) Drop(accelerator, 0);
}

// Row k of the lower triangle belongs to the k-th newest secant, scaled to unit length.
typedef struct {
  int count, stride;
  double *entries;
} Factors;

static void SolveLower(const Factors *factors, double x[])
{
  for (int i = 0; i < factors->count; i++) {
    const double *row = factors->entries + (size_t)i * factors->stride;
    x[i] = (x[i] - GfDotProduct(i, row, x)) / row[i];
  }
}

static void SolveUpper(const Factors *factors, double x[])
{
  for (int i = factors->count; i-- > 0;) {
    const double *row = factors->entries + (size_t)i * factors->stride;
    x[i] /= row[i];
    for (int j = 0; j < i; j++) x[j] -= row[j] * x[i];
  }
}

static double Length(const GfAccelerator *accelerator, int s)
{
  return sqrt(PRODUCT(accelerator, s, s));
}

static GfErrorCode Factor(GfAccelerator *accelerator, Factors *factors)
{
  GF_NUMBERS(combination, accelerator->count);
  while (factors->count < accelerator->count) {
    const int known = factors->count, newest = accelerator->count - 1, s = newest - known;
    double *row = factors->entries + (size_t)known * factors->stride;
    for (int k = 0; k < known; k++)
      row[k] = PRODUCT(accelerator, s, newest - k) / (Length(accelerator, s) * Length(accelerator, newest - k));
    SolveLower(factors, row);
    memcpy(combination, row, sizeof(double) * known);
    SolveUpper(factors, combination);
    const double outside = 1 - GfDotProduct(known, row, row); // squared
    if (outside > FILTER * FILTER && outside > CONDITION * CONDITION * GfDotProduct(known, combination, combination))
      row[factors->count++] = sqrt(outside);
    else
      Drop(accelerator, s);
  }
  return GF_SUCCESS;
}

GfErrorCode GfAcceleratorImprove(GfAccelerator *accelerator, const double *mismatch, double *result)
{
  GF_NUMBERS(entries, (size_t)accelerator->count * accelerator->count);
  GF_NUMBERS(products, accelerator->count);
  GF_NUMBERS(amounts, accelerator->count);
  Factors factors = {0, accelerator->count, entries};
  GfCall(Factor(accelerator, &factors));
  GfCall(Project(accelerator, mismatch, products));
  const int newest = accelerator->count - 1;
  for (int k = 0; k <= newest; k++) amounts[k] = products[newest - k] / Length(accelerator, newest - k);
  SolveLower(&factors, amounts);
  SolveUpper(&factors, amounts);
  for (int k = 0; k <= newest; k++) {
    const double amount = amounts[k] / Length(accelerator, newest - k);
    const double *change = accelerator->secants[newest - k] + accelerator->size;
    for (size_t n = 0; n < accelerator->size; n++) result[n] -= amount * change[n];
  }
  return GF_SUCCESS;
}
