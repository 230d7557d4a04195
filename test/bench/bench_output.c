// What a write costs as a series grows, and what files cost a rank as there are more of them.
#include "bench/bench.h"
#include "io/traffic.h"

static int CompareNumbers(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

TEST(LongSeries)
{
  enum { STEPS = 2000, BATCH = 200 };
  GfField field = Sample(Square(32), GF_SCALAR, NULL, NULL);
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, Scratch("bench"), GF_OUTPUT_REPLACE);
  for (int first = 0; first < STEPS; first += BATCH) {
    double seconds[BATCH];
    const Traffic before = CountTraffic();
    for (int n = 0; n < BATCH; n++) {
      OK(GfFieldSetTime(field, first + n));
      seconds[n] = SECONDS(OK(GfOutputWrite(output, field)));
    }
    const Traffic moved = TrafficSince(before);
    qsort(seconds, BATCH, sizeof *seconds, CompareNumbers);
    printf("output of 32^2, steps %4d to %4d: a write takes %.2f ms (median), writes %.1f kB and reads %.1f kB\n",
           first, first + BATCH - 1, 1e3 * seconds[BATCH / 2], moved.written / BATCH / 1e3, moved.read / BATCH / 1e3);
  }
}

typedef struct {
  Traffic traffic;
  double resident;
} Gauge;

static Gauge StartGauge(void)
{
  PeakBytes();
  return (Gauge){.resident = PeakBytes(), .traffic = CountTraffic()};
}

static void Report(const char *job, Gauge start)
{
  const Traffic moved = TrafficSince(start.traffic);
  double counts[] = {moved.written, -moved.written, moved.read, -moved.read, PeakBytes() - start.resident};
  MPI_Allreduce(MPI_IN_PLACE, counts, LENGTH(counts), MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
  printf("%s on %d: a rank writes %.2f to %.2f MB, reads %.2f to %.2f MB, and takes up to %.0f MB more memory\n", job,
         ranks, -counts[1] / 1e6, counts[0] / 1e6, -counts[3] / 1e6, counts[2] / 1e6, counts[4] / 1e6);
}

static void MeasureOutput(const char *job, GfField field)
{
  GfOutput output = MAKE(GfOutput, GfOutputCreate, context, Scratch("bench"), GF_OUTPUT_REPLACE);
  OK(GfOutputWrite(output, field) || GfFieldSetTime(field, 1));
  const Gauge start = StartGauge();
  OK(GfOutputWrite(output, field));
  Report(job, start);
}

// The slab has fewer layers than there may be ranks.
TEST(Shares)
{
  GfDiscretization slab = Staggered(
      MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){512, 512, 4}, (double[3]){0}, (double[]){1, 1, 1}));
  GfGrid triangles = MAKE(GfGrid, GfGridCreateTriangulated, Rectangle(512, 512, 1, 1));
  MeasureOutput("output of a vector on 512 x 512 x 4 cells", Sample(slab, GF_VECTOR, NULL, NULL));
  MeasureOutput("output of a vector on 2 x 512^2 triangles",
                Sample(MAKE(GfDiscretization, GfDiscretizationCreateLagrange, triangles, 2), GF_VECTOR, NULL, NULL));

  GfOperator op = MAKE(GfOperator, GfOperatorCreateHeat, slab);
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("bench-checkpoint")));
  Gauge start = StartGauge();
  OK(GfIntegratorSaveCheckpoint(integrator, state, Scratch("bench-checkpoint")));
  Report("saving heat on 512 x 512 x 4 cells", start);
  start = StartGauge();
  OK(GfIntegratorLoadCheckpoint(integrator, Scratch("bench-checkpoint"), state));
  Report("loading it", start);
}

MAIN(UP_TO(1, LongSeries), T(Shares))
