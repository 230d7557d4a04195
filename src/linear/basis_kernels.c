// The passes over a compact Krylov basis. A piece of the dense vector stays in the cache while the basis streams past.
#include "core/kernel.h"
#include "linear/basis.h"

enum { RUNS = 64, PIECE = RUNS * GF_BASIS_RUN, LANES = 16 };
enum { ABREAST = 4, AHEAD = 3 }; // vectors that are read side by side, and runs that are fetched early

enum { PLACES = 4096, HALF = PLACES + GF_BASIS_RUN, SKETCH = 2 * HALF, SIGNS = 1024 };

struct GfSketches {
  uint64_t seed;
  double signs[SIGNS + GF_BASIS_RUN];
  double values[GF_BASIS_LIMIT + 1][SKETCH];
};

#define FOR_LANES(n, lane)                                                                                             \
  for (int n = 0; n < GF_BASIS_RUN; n += LANES) _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++)

// Returns the number of runs, of which the last is filled up with zeros.
static inline int Load(PetscInt left, double factor, const double *x, double piece[restrict PIECE])
{
  const int length = (int)GfMin(left, PIECE), runs = (length + GF_BASIS_RUN - 1) / GF_BASIS_RUN;
  const int copied = factor != 0 ? length : 0;
  for (int n = 0; n < copied; n++) piece[n] = factor * x[n];
  for (int n = copied; n < runs * GF_BASIS_RUN; n++) piece[n] = 0;
  return runs;
}

static inline double Sum(const double lanes[LANES])
{
  double sum = 0;
  for (int lane = 0; lane < LANES; lane++) sum += lanes[lane];
  return sum;
}

GfErrorCode GfBasisCreateSketches(GfBasis *basis)
{
  if (basis->size < 16 * SKETCH) return GF_SUCCESS;
  GfAllocate(1, &basis->sketches);
  for (int n = 0; n < SIGNS + GF_BASIS_RUN; n++) basis->sketches->signs[n] = GfMix(n) & 1 ? M_SQRT1_2 : -M_SQRT1_2;
  return GF_SUCCESS;
}

// Each basis gets other places, or a restart would be blind to just what the cycle before has left.
static void Reseed(double number, GfSketches *sketches)
{
  int exponent;
  sketches->seed = GfMix((uint64_t)ldexp(fabs(frexp(number, &exponent)), 16));
}

// Adds a run to each half of a sketch. Its entries stay side by side.
static inline void SketchRun(const GfSketches *sketches, PetscInt run, const double *restrict values,
                             double *restrict sketch)
{
  uint64_t bits = GfMix(sketches->seed + (uint64_t)run);
  for (int half = 0; half < 2; half++, bits >>= 32) {
    const double sign = (double)(bits & 2) - 1, *signs = sketches->signs + (bits >> 2) % SIGNS;
    double *places = sketch + half * HALF + (bits >> 16) % PLACES / 8 * 8;
    for (int n = 0; n < GF_BASIS_RUN; n++) places[n] += sign * signs[n] * values[n];
  }
}

static inline double MultiplySketches(const double *a, const double *b)
{
  double lanes[LANES] = {0};
  for (int run = 0; run < SKETCH; run += GF_BASIS_RUN)
    FOR_LANES(n, lane) lanes[lane] += a[run + n + lane] * b[run + n + lane];
  return Sum(lanes);
}

GF_FLAT_KERNEL void ProjectSketch(const GfBasis *basis, int count, const double *x, double products[])
{
  _Alignas(64) double sketch[SKETCH] = {0}, last[GF_BASIS_RUN] = {0};
  const PetscInt runs = basis->size / GF_BASIS_RUN;
  for (PetscInt r = 0; r < runs; r++, x += GF_BASIS_RUN) {
    for (int n = 0; n < GF_BASIS_RUN; n += 8) __builtin_prefetch(x + AHEAD * GF_BASIS_RUN + n);
    SketchRun(basis->sketches, r, x, sketch);
  }
  memcpy(last, x, sizeof(double) * (basis->size % GF_BASIS_RUN));
  SketchRun(basis->sketches, runs, last, sketch);
  for (int j = 0; j <= count; j++)
    products[j] = MultiplySketches(sketch, j < count ? basis->sketches->values[j] : sketch);
}

// Several vectors are read side by side, which keeps more loads from memory in flight and passes over the piece less
// often. `function` gets a constant number of them.
#define IN_GROUPS(count, function, ...)                                                                                \
  do {                                                                                                                 \
    int first = 0;                                                                                                     \
    for (; first + ABREAST <= (count); first += ABREAST) function(first, ABREAST, __VA_ARGS__);                        \
    if ((count)-first >= 2) function(first, 2, __VA_ARGS__);                                                           \
    if ((count) % 2) function((count)-1, 1, __VA_ARGS__);                                                              \
  } while (0)

static inline void Prefetch(const GfBasisRun *run)
{
  for (size_t byte = 0; byte < sizeof *run; byte += 64)
    __builtin_prefetch((const char *)run + AHEAD * sizeof *run + byte);
}

static inline void ProjectPiece(int first, const int width, const GfBasis *basis, PetscInt start, int runs,
                                const double *piece, double products[])
{
  double sums[ABREAST][8] = {0};
  for (int r = 0; r < runs; r++, piece += GF_BASIS_RUN) {
    const GfBasisRun *run[ABREAST];
    double lanes[ABREAST][8] = {0};
    for (int j = 0; j < width; j++) Prefetch(run[j] = basis->vectors[first + j] + start / GF_BASIS_RUN + r);
    for (int n = 0; n < GF_BASIS_RUN; n += 8)
      _Pragma("GCC unroll 4") for (int j = 0; j < width; j++)
          _Pragma("GCC unroll 1") for (int lane = 0; lane < 8; lane++) lanes[j][lane] +=
          run[j]->digits[n + lane] * piece[n + lane];
    for (int j = 0; j < width; j++)
      _Pragma("GCC unroll 1") for (int lane = 0; lane < 8; lane++) sums[j][lane] += run[j]->scale * lanes[j][lane];
  }
  for (int j = 0; j < width; j++)
    for (int lane = 0; lane < 8; lane++) products[first + j] += sums[j][lane];
}

static inline void AddToPiece(int first, const int width, const GfBasis *basis, const double weights[], PetscInt start,
                              int runs, double *restrict piece)
{
  for (int r = 0; r < runs; r++, piece += GF_BASIS_RUN) {
    const GfBasisRun *run[ABREAST];
    double factors[ABREAST];
    for (int j = 0; j < width; j++) {
      Prefetch(run[j] = basis->vectors[first + j] + start / GF_BASIS_RUN + r);
      factors[j] = weights[first + j] * run[j]->scale;
    }
    for (int n = 0; n < GF_BASIS_RUN; n++) {
      double sum = piece[n];
      for (int j = 0; j < width; j++) sum += factors[j] * run[j]->digits[n];
      piece[n] = sum;
    }
  }
}

GF_FLAT_KERNEL void Project(const GfBasis *basis, int count, const double *x, double products[])
{
  _Alignas(64) double piece[PIECE];
  memset(products, 0, sizeof(double) * (count + 1));
  for (PetscInt start = 0; start < basis->size; start += PIECE) {
    const int runs = Load(basis->size - start, 1, x + start, piece);
    double squares[LANES] = {0};
    for (const double *run = piece; run < piece + runs * GF_BASIS_RUN; run += GF_BASIS_RUN)
      FOR_LANES(n, lane) squares[lane] += run[n + lane] * run[n + lane];
    products[count] += Sum(squares);
    IN_GROUPS(count, ProjectPiece, basis, start, runs, piece, products);
  }
}

void GfBasisProject(const GfBasis *basis, int count, const double *x, double products[])
{
  if (basis->sketches)
    ProjectSketch(basis, count, x, products);
  else
    Project(basis, count, x, products);
}

static inline double Largest(const double values[GF_BASIS_RUN])
{
  double maxima[LANES] = {0}, largest = 0;
  FOR_LANES(n, lane) maxima[lane] = GfMax(maxima[lane], fabs(values[n + lane]));
  for (int lane = 0; lane < LANES; lane++) largest = GfMax(largest, maxima[lane]);
  return largest;
}

// Rounds `values` to what `run` then holds.
static inline void Round(double *restrict values, GfBasisRun *restrict run)
{
  const double shift = 0x1.8p52; // adding it leaves no bits for a fraction
  const double largest = Largest(values);
  const double inverse = largest > 1e-200 ? (INT32_MAX - 1) / largest : 0, scale = largest / (INT32_MAX - 1);
  run->scale = scale;
  for (int n = 0; n < GF_BASIS_RUN; n++) {
    run->digits[n] = (int32_t)(values[n] * inverse + shift - shift);
    values[n] = scale * run->digits[n];
  }
}

GF_FLAT_KERNEL void Combine(GfBasis *basis, int count, const double weights[], double factor, double *x,
                            double squares[2])
{
  _Alignas(64) double piece[PIECE], sketch[SKETCH];
  GfSketches *sketches = squares ? basis->sketches : NULL;
  double lanes[LANES] = {0}, noise = 0;
  if (sketches) memset(sketch, 0, sizeof sketch);
  for (PetscInt start = 0; start < basis->size; start += PIECE) {
    const int runs = Load(basis->size - start, factor, x + start, piece);
    IN_GROUPS(count, AddToPiece, basis, weights, start, runs, piece);
    for (ptrdiff_t r = 0; r < runs && squares; r++) {
      GfBasisRun *run = basis->vectors[count] + start / GF_BASIS_RUN + r;
      double *values = piece + r * GF_BASIS_RUN;
      Round(values, run);
      if (sketches)
        SketchRun(sketches, start / GF_BASIS_RUN + (PetscInt)r, values, sketch);
      else
        FOR_LANES(n, lane) lanes[lane] += values[n + lane] * values[n + lane];
      noise += run->scale * run->scale * GF_BASIS_RUN / 12;
    }
    memcpy(x + start, piece, sizeof(double) * GfMin(basis->size - start, PIECE));
  }
  if (!squares) return;
  if (sketches) memcpy(sketches->values[count], sketch, sizeof sketch);
  squares[0] = sketches ? MultiplySketches(sketch, sketch) : Sum(lanes);
  squares[1] = noise;
}

void GfBasisCombine(GfBasis *basis, int count, const double weights[], double factor, double *x, double squares[2])
{
  if (basis->sketches && squares && !count) Reseed(factor, basis->sketches);
  Combine(basis, count, weights, factor, x, squares);
}

static inline void AddFloats(int first, const int width, float *const vectors[], const double weights[], PetscInt start,
                             PetscInt end, double *restrict x)
{
  for (PetscInt n = start; n < end; n++)
    for (int j = first; j < first + width; j++) x[n] += weights[j] * vectors[j][n];
}

GF_FLAT_KERNEL void SumFloats(PetscInt size, int count, float *const vectors[], const double weights[], double *x)
{
  for (PetscInt start = 0; start < size; start += PIECE) {
    const PetscInt length = GfMin(size - start, PIECE);
    memset(x + start, 0, sizeof(double) * length);
    IN_GROUPS(count, AddFloats, vectors, weights, start, start + length, x);
  }
}

void GfSumFloats(PetscInt size, int count, float *const vectors[], const double weights[], double *x)
{
  SumFloats(size, count, vectors, weights, x);
}
