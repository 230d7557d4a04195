// What the tests of couplers share.
#ifndef TEST_COUPLING_H
#define TEST_COUPLING_H
#include "elements.h"

static inline GfParticipant Taking(const char *name, GfOperator op)
{
  return MAKE(GfParticipant, GfParticipantCreateWithOperator, context, name, op);
}

#define COUPLER(...)                                                                                                   \
  MAKE(GfCoupler, GfCouplerCreateWithParticipants, LENGTH(((GfParticipant[]){__VA_ARGS__})),                           \
       (GfParticipant[]){__VA_ARGS__})

static inline void Exchange(GfCoupler coupler, int from, const char *output, int to, const char *input,
                            GfExchangeKind kind)
{
  OK(GfCouplerAddExchange(coupler, Side(coupler, from), output, Side(coupler, to), input, kind, GF_MAPPING_AUTOMATIC,
                          1));
}

static inline GfGrid Box(int dimension, const int64_t cells[], const double lower[], const double upper[])
{
  return MAKE(GfGrid, GfGridCreateBox, context, dimension, cells, lower, upper);
}

// Staggered for a degree of 0.
static inline GfDiscretization Discretized(GfGrid box, int degree)
{
  return degree ? Elements(MAKE(GfGrid, GfGridCreateTriangulated, box), degree) : Staggered(box);
}

static inline GfOperator Heat(GfDiscretization discretization, const char *scope)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, discretization);
  if (scope) OK(GfOperatorSetScope(op, scope));
  return op;
}

static inline GfOperator Whole(GfCoupler coupler)
{
  return MAKE(GfOperator, GfCouplerCreateOperator, coupler);
}

static inline double Sum(double value)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

// A caller's code that only holds data: `count` points on this rank, with an input and an output of one component.
typedef struct {
  int dimension;
  int64_t first, count;
  double *points, *input, *output;
} Cloud;

static inline GfErrorCode Rest(double start, double end, void *user)
{
  return GF_SUCCESS;
}

static inline GfErrorCode FreeCloud(Cloud **cloud)
{
  free((*cloud)->points);
  free(*cloud);
  return GF_SUCCESS;
}

// The ranks have very uneven shares, and of three the first has none.
static inline Cloud *NewCloud(int dimension, int64_t total)
{
  Cloud *cloud = Keep(calloc(1, sizeof(Cloud)), (void (*)(void))FreeCloud);
  const int skipped = ranks > 2, holders = ranks - skipped, place = rank - skipped;
  cloud->dimension = dimension;
  cloud->first = place < 0 ? 0 : total * place * place / holders / holders;
  cloud->count = place < 0 ? 0 : total * (place + 1) * (place + 1) / holders / holders - cloud->first;
  cloud->points = calloc((dimension + 2) * cloud->count + 1, sizeof(double));
  cloud->input = cloud->points + dimension * cloud->count;
  cloud->output = cloud->input + cloud->count;
  return cloud;
}

static inline GfParticipant Holding(Cloud *cloud)
{
  GfParticipant p =
      MAKE(GfParticipant, GfParticipantCreateDistributed, context, "cloud", cloud->count ? Rest : NULL, cloud);
  OK(GfParticipantAddPlace(p, "all", cloud->dimension, cloud->count, cloud->points) ||
     GfParticipantAddInput(p, "in@all", 1, cloud->input) || GfParticipantAddOutput(p, "out@all", 1, cloud->output) ||
     GfParticipantSetStorage(p, 0, NULL));
  return p;
}

// Points of a lattice on a curve in 2D or a surface in 3D, `n` along each of its directions, unevenly spaced.
static inline Cloud *Sheet(int dimension, int64_t n, double bend, double origin)
{
  Cloud *cloud = NewCloud(dimension, dimension == 2 ? n : n * n);
  for (int64_t k = 0; k < cloud->count; k++) {
    const int64_t indices[] = {(cloud->first + k) % n, (cloud->first + k) / n};
    double *x = cloud->points + dimension * k, square = 0;
    for (int a = 0; a < dimension - 1; a++) {
      const double s = (double)indices[a] / (double)(n - 1);
      x[a] = s + 0.05 * sin(2 * PI * s);
      square += x[a] * x[a];
    }
    x[dimension - 1] = 0.3 * x[0] + bend * square;
    for (int a = 0; a < dimension; a++) x[a] += origin;
  }
  return cloud;
}

// The last rank gives all the cells.
static inline GfParticipant Meshed(GfParticipant p, int dimension, int64_t n)
{
  int64_t *corners = calloc(6 * n * n, sizeof(int64_t)), count = 0;
  for (int64_t j = 0; j < (dimension == 2 ? 1 : n - 1) && rank == ranks - 1; j++)
    for (int64_t i = 0, k = j * n; i < n - 1; i++, k++) {
      const int64_t cells[] = {k, k + 1, k + n + 1, k, k + n, k + n + 1};
      memcpy(corners + dimension * count, cells, sizeof(int64_t) * (dimension == 2 ? 2 : 6));
      count += dimension - 1;
    }
  const GfErrorCode code = GfParticipantSetCells(p, "all", dimension, count, corners);
  free(corners);
  OK(code);
  return p;
}
#endif
