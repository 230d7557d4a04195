// The passes over a compact Krylov basis. A piece of the dense vector stays in the cache while the basis streams past.
#include "core/kernel.h"
#include "linear/basis.h"

enum { RUNS = 64, PIECE = RUNS * GF_BASIS_RUN, LANES = 16 };
enum { ABREAST = 4, AHEAD = 3 }; // vectors that are read side by side, and runs that are fetched early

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

static inline void AddToPiece(int first, const int width, const GfBasis *basis, const bool has_floats,
                              const double weights[], PetscInt start, int runs, double *restrict piece)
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
      for (int j = 0; j < width; j++) sum += factors[j] * (has_floats ? (double)run[j]->floats[n] : run[j]->digits[n]);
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
  Project(basis, count, x, products);
}

static inline double Largest(const double values[GF_BASIS_RUN])
{
  double maxima[LANES] = {0}, largest = 0;
  FOR_LANES(n, lane) maxima[lane] = GfMax(maxima[lane], fabs(values[n + lane]));
  for (int lane = 0; lane < LANES; lane++) largest = GfMax(largest, maxima[lane]);
  return largest;
}

// Rounds `values` to what `run` then holds, and adds their squares to `lanes`.
static inline void Round(double *restrict values, GfBasisRun *restrict run, double lanes[restrict LANES])
{
  const double shift = 0x1.8p52; // adding it leaves no bits for a fraction
  const double largest = Largest(values);
  const double inverse = largest > 1e-200 ? (INT32_MAX - 1) / largest : 0, scale = largest / (INT32_MAX - 1);
  run->scale = scale;
  for (int n = 0; n < GF_BASIS_RUN; n++) {
    run->digits[n] = (int32_t)(values[n] * inverse + shift - shift);
    values[n] = scale * run->digits[n];
  }
  FOR_LANES(n, lane) lanes[lane] += values[n + lane] * values[n + lane];
}

GF_FLAT_KERNEL void Combine(GfBasis *basis, int count, const double weights[], double factor, double *x,
                            double squares[2])
{
  _Alignas(64) double piece[PIECE];
  double lanes[LANES] = {0}, noise = 0;
  for (PetscInt start = 0; start < basis->size; start += PIECE) {
    const int runs = Load(basis->size - start, factor, x + start, piece);
    IN_GROUPS(count, AddToPiece, basis, false, weights, start, runs, piece);
    for (ptrdiff_t r = 0; r < runs && squares; r++) {
      GfBasisRun *run = basis->vectors[count] + start / GF_BASIS_RUN + r;
      Round(piece + r * GF_BASIS_RUN, run, lanes);
      noise += run->scale * run->scale * GF_BASIS_RUN / 12;
    }
    memcpy(x + start, piece, sizeof(double) * GfMin(basis->size - start, PIECE));
  }
  if (squares) memcpy(squares, (double[]){Sum(lanes), noise}, 2 * sizeof(double));
}

void GfBasisCombine(GfBasis *basis, int count, const double weights[], double factor, double *x, double squares[2])
{
  Combine(basis, count, weights, factor, x, squares);
}

// The scale is a power of two, which changes no digit.
static inline void StoreRun(const double *restrict values, GfBasisRun *restrict run)
{
  int exponent;
  (void)frexp(GfMax(Largest(values), 1e-200), &exponent);
  run->scale = ldexp(1, exponent);
  const double inverse = 1 / run->scale;
  for (int n = 0; n < GF_BASIS_RUN; n++) run->floats[n] = (float)(inverse * values[n]);
}

GF_FLAT_KERNEL void StoreFloats(PetscInt size, const double *x, GfBasisRun *run)
{
  double last[GF_BASIS_RUN] = {0};
  for (; size >= GF_BASIS_RUN; size -= GF_BASIS_RUN, x += GF_BASIS_RUN) StoreRun(x, run++);
  memcpy(last, x, sizeof(double) * size);
  StoreRun(last, run);
}

void GfBasisStoreFloats(GfBasis *basis, int j, const double *x)
{
  StoreFloats(basis->size, x, basis->vectors[j]);
}

GF_FLAT_KERNEL void SumFloats(const GfBasis *basis, int count, const double weights[], double *x)
{
  _Alignas(64) double piece[PIECE];
  for (PetscInt start = 0; start < basis->size; start += PIECE) {
    const int runs = Load(basis->size - start, 0, x + start, piece);
    IN_GROUPS(count, AddToPiece, basis, true, weights, start, runs, piece);
    memcpy(x + start, piece, sizeof(double) * GfMin(basis->size - start, PIECE));
  }
}

void GfBasisSumFloats(const GfBasis *basis, int count, const double weights[], double *x)
{
  SumFloats(basis, count, weights, x);
}
