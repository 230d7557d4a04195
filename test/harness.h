// What the tests share: assertions, handles that are destroyed when a test ends, and a main for any number of ranks.
#ifndef TEST_HARNESS_H
#define TEST_HARNESS_H
#include <geoflow.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmocka.h>

#define PI 3.14159265358979323846
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define TEST(name) static void name(void **unused)
// A GfPointFunction whose statements set `values` at the one point `x`, given the `time`.
#define POINT_FUNCTION(name, dimension, width, ...)                                                                    \
  static inline GfErrorCode name(GfPoints points, int64_t count, const double x[], double values[], void *user)        \
  {                                                                                                                    \
    double time;                                                                                                       \
    GfPointsGetTime(points, &time);                                                                                    \
    for (int64_t point = 0; point < count; point++, x += (dimension), values += (width)) {                             \
      __VA_ARGS__;                                                                                                     \
    }                                                                                                                  \
    return GF_SUCCESS;                                                                                                 \
  }

// MPI leaks as it starts, and unloads its parts as it ends, after which no suppression can name them.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
static inline int WatchLeaksAgain(int code)
{
  __lsan_enable();
  return code;
}
#define LEAKING(call) (__lsan_disable(), WatchLeaksAgain(call))
#define IS_SANITIZED 1
#define HAS_LEAKED (__lsan_do_leak_check(), 0)
#else
#define LEAKING(call) (call)
#define IS_SANITIZED 0
#define HAS_LEAKED 0
#endif

static GfContext context;
static int rank, ranks;

static inline const char *Message(void)
{
  const char *message = "";
  GfGetErrorMessage(&message);
  return message;
}

// The analyser does not know that cmocka's failures never return.
#define FAIL(...)                                                                                                      \
  do {                                                                                                                 \
    fail_msg(__VA_ARGS__);                                                                                             \
    abort();                                                                                                           \
  } while (0)
#define OK(...)                                                                                                        \
  do {                                                                                                                 \
    if (__VA_ARGS__) FAIL("%s: %s", #__VA_ARGS__, Message());                                                          \
  } while (0)
#define FAILS(class, text, ...)                                                                                        \
  do {                                                                                                                 \
    const GfErrorCode code_ = (__VA_ARGS__);                                                                           \
    if (code_ != (class) || !strstr(Message(), text)) FAIL("%s gave class %d: %s", #__VA_ARGS__, code_, Message());    \
  } while (0)
#define BETWEEN(value, lower, upper) CheckRange(#value, value, lower, upper, __LINE__)
#define NEAR(value, expected, distance) CheckNear(#value, value, expected, distance, 0, __LINE__)
#define CLOSE(value, expected, share) CheckNear(#value, value, expected, 0, share, __LINE__)

static inline void CheckRange(const char *text, double value, double lower, double upper, int line)
{
  if (getenv("VERBOSE") && !rank) printf("  line %d: %.11g in [%.11g, %.11g]\n", line, value, lower, upper);
  if (!(value >= lower && value <= upper))
    FAIL("line %d: %.13g is not in [%.13g, %.13g]: %s", line, value, lower, upper, text);
}

static inline void CheckNear(const char *text, double value, double expected, double distance, double share, int line)
{
  distance += share * fabs(expected);
  CheckRange(text, value, expected - distance, expected + distance, line);
}
// The order of convergence from the errors at a resolution and at twice that.
#define ORDER(coarse, fine) log2(fabs((coarse) / (fine)))

static struct {
  void *handle;
  void (*destroy)(void);
} kept[4096];
static int kept_count;

// Call a function with the address of a result last. A new handle is kept until the test ends. They can be nested.
#define GET(Type, get, ...) GET_AS(UNIQUE(__COUNTER__), Type, get, __VA_ARGS__)
#define MAKE(Type, create, ...) ((Type)Keep(GET(Type, create, __VA_ARGS__), (void (*)(void))Type##Destroy))
#define UNIQUE(number) PASTE(result_, number)
#define PASTE(a, b) a##b
#define GET_AS(result, Type, get, ...)                                                                                 \
  __extension__({                                                                                                      \
    Type result = 0;                                                                                                   \
    if (get(__VA_ARGS__, &(result))) FAIL("%s: %s", #get, Message());                                                  \
    result;                                                                                                            \
  })

static inline void *Keep(void *handle, void (*destroy)(void))
{
  assert_true(kept_count < LENGTH(kept));
  kept[kept_count].destroy = destroy;
  return kept[kept_count++].handle = handle;
}

// In the order of creation, which is the harder one for the reference counts.
static inline int DestroyKept(void **unused)
{
  int failed = 0;
  for (int n = 0; n < kept_count; n++) failed |= ((GfErrorCode(*)(void *))kept[n].destroy)(&kept[n].handle);
  kept_count = 0;
  return failed;
}

static inline int RunTests(const char *name, struct CMUnitTest tests[], int count)
{
  if (LEAKING(GfInitialize(NULL, NULL)) || GfContextCreate(MPI_COMM_WORLD, &context)) return 1;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (rank && !freopen("/dev/null", "w", stdout)) return 1;
  if (getenv("ONLY")) cmocka_set_test_filter(getenv("ONLY"));
  int chosen = 0;
  for (int t = 0; t < count; t++) {
    tests[t].teardown_func = DestroyKept;
    if (!tests[t].initial_state || ranks <= *(int *)tests[t].initial_state) tests[chosen++] = tests[t];
  }
  const int failures = _cmocka_run_group_tests(name, tests, chosen, NULL, NULL);
  return GfContextDestroy(&context) || HAS_LEAKED || GfFinalize() || failures;
}

#define T(name) cmocka_unit_test(name)
// A test of many small steps, which ranks that share a core would make slow.
#define UP_TO(most_ranks, name) cmocka_unit_test_prestate(name, &(int){most_ranks})
// A long run through code that shorter tests reach too: on one rank, and not under the sanitizers.
#define LONG(name) UP_TO(!IS_SANITIZED, name)
// Where a step costs many times more, a test may take a few of its cases for all.
#define IS_BRIEF (IS_SANITIZED || ranks > 1)
#define MAIN(...)                                                                                                      \
  int main(void)                                                                                                       \
  {                                                                                                                    \
    struct CMUnitTest tests[] = {__VA_ARGS__};                                                                         \
    return RunTests(__FILE__, tests, LENGTH(tests));                                                                   \
  }

// Makes the tests' context that of another communicator, and returns the one before.
static inline GfContext UseRanks(MPI_Comm comm)
{
  GfContext before = context;
  context = MAKE(GfContext, GfContextCreate, comm);
  return before;
}

// In [-1, 1], and the same on all ranks that draw equally often.
static inline double Random(void)
{
  static uint64_t seed = 20260101;
  seed = seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(seed >> 11) * 0x1p-52 - 1;
}

// A path that is the same on all ranks, and differs between runs on other numbers of them.
static inline const char *Scratch(const char *name)
{
  static char paths[4][1024];
  static int next;
  char *path = paths[next++ % 4];
  (void)snprintf(path, sizeof paths[0], BUILD_FOLDER "/test/scratch-%d-%s", ranks, name);
  return path;
}

static inline GfDiscretization Staggered(GfGrid grid)
{
  return MAKE(GfDiscretization, GfDiscretizationCreateStaggered, grid);
}

static inline GfGrid Rectangle(int64_t nx, int64_t nz, double width, double height)
{
  return MAKE(GfGrid, GfGridCreateBox, context, 2, (int64_t[]){nx, nz}, (double[]){0, 0}, (double[]){width, height});
}

static inline GfDiscretization Square(int64_t cells)
{
  return Staggered(Rectangle(cells, cells, 1, 1));
}
static inline GfField State(GfOperator op)
{
  return MAKE(GfField, GfOperatorCreateState, op);
}
static inline GfField Copy(GfField field)
{
  return MAKE(GfField, GfFieldDuplicate, field);
}
static inline GfField Variable(GfField field, const char *name)
{
  return GET(GfField, GfFieldGetVariable, field, name);
}

static inline GfField Sample(GfDiscretization discretization, GfShape shape, GfPointFunction function, void *user)
{
  GfField field = MAKE(GfField, GfFieldCreate, discretization, "sample", shape);
  if (function) OK(GfFieldSetFunction(field, function, user));
  return field;
}

// Sets parameters from pairs of a name and a value.
typedef struct {
  const char *name;
  double value;
} Parameter;
#define SET(op, ...) SetParameters(op, (Parameter[]){__VA_ARGS__, {NULL}})
static inline GfOperator SetParameters(GfOperator op, const Parameter *parameters)
{
  for (; parameters->name; parameters++) OK(GfOperatorSetParameter(op, parameters->name, parameters->value));
  return op;
}

// Stands in for a full disk. Gives the limit that held before.
static inline rlim_t LimitFileSize(rlim_t bytes)
{
  struct rlimit original;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &original), 0);
  assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){bytes, original.rlim_max}), 0);
  return original.rlim_cur;
}

static inline GfField Steady(GfOperator op)
{
  GfField state = State(op);
  OK(GfSolverSolve(MAKE(GfSolver, GfSolverCreate, op), state));
  return state;
}

static inline GfIntegrator Integrator(GfOperator op)
{
  return MAKE(GfIntegrator, GfIntegratorCreate, op);
}

static inline GfField Evolved(GfOperator op, double end_time)
{
  GfField state = State(op);
  OK(GfIntegratorAdvance(Integrator(op), state, end_time));
  return state;
}

static inline double Diagnostic(GfOperator op, GfField state, const char *boundary, const char *name)
{
  return GET(double, GfOperatorGetDiagnostic, op, state, boundary, name);
}

static inline double Largest(GfField field)
{
  double least, greatest;
  OK(GfFieldGetRange(field, &least, &greatest));
  return isnan(least) ? NAN : fmax(-least, greatest);
}

static inline double Product(GfField a, GfField b)
{
  return GET(double, GfFieldInnerProduct, a, b);
}

static inline GfField Difference(GfField a, GfField b)
{
  GfField difference = Copy(a);
  OK(GfFieldCombine(-1, b, 1, difference));
  return difference;
}

// Relative, in the mean square.
static inline double Distance(GfField variable, GfField exact)
{
  GfField difference = Difference(variable, exact);
  return sqrt(Product(difference, difference) / Product(exact, exact));
}

static inline double Probe(GfField variable, int component, double x, double y)
{
  double values[6];
  OK(GfFieldProbe(variable, 1, (double[]){x, y}, values));
  return values[component];
}

// Fills a field with noise.
static inline GfField Shake(GfField field)
{
  for (int64_t v = 0; v < GET(int64_t, GfFieldGetVariableCount, field); v++) {
    GfField variable = Variable(field, GET(const char *, GfFieldGetVariableName, field, v));
    for (int64_t block = 0; block < GET(int64_t, GfFieldGetBlockCount, variable); block++) {
      GfArray array = GET(GfArray, GfFieldGetArray, variable, block, GF_WRITE);
      const double seed = Random();
      int64_t size = 1, count, start;
      int dimension;
      double *values, offset = 0;
      OK(GfArrayGetValues(array, NULL, &dimension, &values));
      for (int a = 0; a < dimension; a++, size *= count) {
        OK(GfArrayGetAxis(array, a, &start, &count, NULL));
        offset = 31 * offset + (double)start;
      }
      for (int64_t n = 0; n < size; n++) values[n] = sin(1e4 * sin(seed * 100 + offset + 0.37 * (double)n));
      OK(GfFieldRestoreArray(variable, &array));
    }
  }
  return field;
}
#endif
