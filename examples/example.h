// What the examples share: options, results on standard output, and ending with a message.
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <geoflow.h>
#include <math.h>
#include <petscsys.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Where the build has put the meshes; a copy that is built elsewhere looks in the working folder.
#ifndef MESH_FOLDER
#define MESH_FOLDER "."
#endif

// Each option sets one of: a real number, up to `most` whole numbers, a text, or a flag.
typedef struct {
  const char *name, *help;
  double *real;
  int64_t *counts;
  int least, most;
  const char **text;
  bool *flag;
} Option;

static inline bool IsFirstRank(void)
{
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank == 0;
}

// Every rank sees the same error, so they can all end in order.
__attribute__((noreturn, format(printf, 1, 2))) static inline void Fail(const char *format, ...)
{
  char message[2048];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  if (IsFirstRank()) (void)fprintf(stderr, "error: %s\n", message);
  GfFinalize();
  exit(1);
}

static inline void Check(GfErrorCode code)
{
  const char *message = "";
  if (!code) return;
  GfGetErrorMessage(&message);
  if (code != GF_ERROR_EXTERNAL) Fail("%s", message);
  (void)fprintf(stderr, "error: %s\n", message); // the other ranks may not know
  exit(1);
}

static inline void Report(const char *key, double value)
{
  if (IsFirstRank())
    printf(value == rint(value) && fabs(value) < 1e12 && value > 1 ? "%s = %.15g\n" : "%s = %#.15g\n", key, value);
}

static inline void ReportDiagnostic(const char *key, GfOperator op, GfField state, const char *boundary,
                                    const char *name)
{
  double value;
  Check(GfOperatorGetDiagnostic(op, state, boundary, name, &value));
  Report(key, value);
}

// A monitor that prints a line about once a second.
static inline GfErrorCode ShowProgress(GfIntegrator integrator, GfField state, void *user)
{
  static double shown;
  int64_t steps = 0;
  double time = 0, step = 0;
  if (!IsFirstRank() || (shown > 0 && MPI_Wtime() < shown + 1)) return GF_SUCCESS;
  shown = fmax(MPI_Wtime(), 1e-9);
  GfIntegratorGetProgress(integrator, &steps, NULL, &step);
  GfFieldGetTime(state, &time);
  (void)fprintf(stderr, "step %lld: t = %.6g, dt = %.3g\n", (long long)steps, time, step);
  return GF_SUCCESS;
}

static inline void PrintHelp(const char *purpose, const Option *options)
{
  printf("%s\n\nOptions, with their defaults:\n", purpose);
  for (const Option *o = options; o->name; o++) {
    printf("  %-15s %s", o->name, o->help);
    if (o->real && !isnan(*o->real)) printf(" [%g]", *o->real);
    for (int n = 0; n < o->most && o->counts[n]; n++)
      printf("%s%lld%s", n ? "," : " [", (long long)o->counts[n], n + 1 < o->most && o->counts[n + 1] ? "" : "]");
    if (o->text && *o->text) printf(" [%s]", *o->text);
    printf("\n");
  }
  printf("The library's own options begin with -gf_.\n");
}

static inline void ParseValue(const Option *o, const char *value)
{
  char *end = NULL;
  if (!value) Fail("%s needs a value: %s", o->name, o->help);
  if (o->text) *o->text = value;
  if (o->real) *o->real = strtod(value, &end);
  if (o->real && (end == value || *end || !isfinite(*o->real)))
    Fail("%s is \"%s\"; it must be a finite number", o->name, value);
  const char *next = value;
  for (int n = 0; n < o->most; n++) {
    o->counts[n] = 0;
    if (n >= o->least && !next) continue;
    if (next) o->counts[n] = strtoll(next, &end, 10);
    if (!next || end == next || o->counts[n] < (o->least > 0) || (*end && (*end != ',' || n + 1 == o->most)))
      Fail("%s is \"%s\"; it must be %s", o->name, value, o->help);
    next = *end ? end + 1 : NULL;
  }
}

// Starts the library, reads the options (which end in an empty one), and returns a context on all ranks.
static inline GfContext Begin(int argc, char **argv, const char *purpose, const Option *options)
{
  GfContext context;
  bool wants_help = false;
  for (int a = 1; a < argc; a++)
    wants_help |= !strcmp(argv[a], "-help") || !strcmp(argv[a], "--help") || !strcmp(argv[a], "-h");
  Check(wants_help ? GfInitialize(NULL, NULL) : GfInitialize(&argc, &argv));
  if (wants_help && IsFirstRank()) PrintHelp(purpose, options);
  if (wants_help) exit(GfFinalize());
  for (int a = 1; a < argc; a++) {
    const Option *o = options;
    const char *name = argv[a],
               *value =
                   a + 1 < argc && (argv[a + 1][0] != '-' || strchr("0123456789.", argv[a + 1][1])) ? argv[++a] : NULL;
    while (o->name && strcmp(o->name, name) != 0) o++;
    if (!o->name && strncmp(name, "-gf_", 4) != 0 && strcmp(name, "-log_view") != 0)
      Fail("unknown option %s; -help lists the options", name);
    if (!o->name) continue;
    // A debugging build of PETSc would warn that nothing has read it.
    if (PetscOptionsClearValue(NULL, name)) Fail("PETSc cannot drop the option %s", name);
    if (!o->flag)
      ParseValue(o, value);
    else if (!value || !strcmp(value, "true") || !strcmp(value, "1") || !strcmp(value, "yes"))
      *o->flag = true;
    else if (strcmp(value, "false") != 0 && strcmp(value, "0") != 0 && strcmp(value, "no") != 0)
      Fail("%s is \"%s\"; it must be true or false", name, value);
  }
  Check(GfContextCreate(MPI_COMM_WORLD, &context));
  return context;
}

// Only now is it known which of the library's options nothing has read.
static inline int End(GfContext *context)
{
  PetscInt count = 0;
  char **names, **values;
  Check(GfContextDestroy(context));
  if (PetscOptionsLeftGet(NULL, &count, &names, &values)) return 1;
  for (PetscInt n = 0; n < count; n++)
    if (!strncmp(names[n], "gf_", 3)) Fail("unknown or unused option -%s", names[n]);
  return PetscOptionsLeftRestore(NULL, &count, &names, &values) || GfFinalize();
}

// Refuses at once a file that would fail only at the end of a long run. `path` may be NULL.
static inline void CheckFolderOf(const char *path)
{
  char folder[4096];
  const char *slash = path ? strrchr(path, '/') : NULL;
  if (!slash) return;
  (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash + 1 - path), path);
  if (access(folder, W_OK)) Fail("cannot write \"%s\"; its folder is missing or read-only", path);
}

// Writes one field as a series of its own, if a path is given.
static inline void WriteOnce(GfContext context, const char *path, GfField field)
{
  GfOutput output;
  if (!path) return;
  Check(GfOutputCreate(context, path, GF_OUTPUT_REPLACE, &output));
  Check(GfOutputWrite(output, field));
  Check(GfOutputDestroy(&output));
}

// Writes rows of numbers as CSV, which plot.py draws. A NaN is an empty cell.
static inline void WriteTable(const char *path, const char *header, int64_t rows, int columns, const double *values)
{
  FILE *file = IsFirstRank() ? fopen(path, "w") : NULL;
  if (file) (void)fprintf(file, "%s\n", header);
  for (int64_t n = 0; file && n < rows * columns; n++) {
    if (!isnan(values[n])) (void)fprintf(file, "%.12g", values[n]);
    (void)fputc((n + 1) % columns ? ',' : '\n', file);
  }
  int failed = !file || fclose(file);
  MPI_Bcast(&failed, 1, MPI_INT, 0, MPI_COMM_WORLD);
  if (failed) Fail("cannot write \"%s\"", path);
}

// A staggered discretization that keeps the only reference to its grid.
static inline GfDiscretization Stagger(GfGrid *grid)
{
  GfDiscretization staggered;
  Check(GfDiscretizationCreateStaggered(*grid, &staggered));
  Check(GfGridDestroy(grid));
  return staggered;
}

// Elements of degree 2 on a box with a corner at the origin, which is in 3D if it has a third count.
static inline GfDiscretization BoxOfElements(GfContext context, const int64_t cells[3], const double sizes[3])
{
  GfGrid box, mesh;
  GfDiscretization elements;
  Check(GfGridCreateBox(context, cells[2] ? 3 : 2, cells, (double[3]){0}, sizes, &box));
  Check(GfGridCreateTriangulated(box, &mesh));
  Check(GfDiscretizationCreateLagrange(mesh, 2, &elements));
  Check(GfGridDestroy(&mesh));
  Check(GfGridDestroy(&box));
  return elements;
}

// Elements of degree 2 on a Gmsh file.
static inline GfDiscretization ReadElements(GfContext context, const char *path)
{
  GfGrid grid;
  GfDiscretization elements;
  Check(GfGridCreateFromGmsh(context, path, &grid));
  Check(GfDiscretizationCreateLagrange(grid, 2, &elements));
  Check(GfGridDestroy(&grid));
  return elements;
}

// Finds and reports a body's lowest frequencies, in cycles.
static inline void ReportFrequencies(GfEigen eigen, int count)
{
  Check(GfEigenSetSelection(eigen, GF_EIGEN_VIBRATION));
  Check(GfEigenSetCount(eigen, count));
  Check(GfEigenSolve(eigen, NULL));
  for (int n = 0; n < count; n++) {
    char key[32];
    double s[2];
    Check(GfEigenGetEigenvalue(eigen, n, s));
    (void)snprintf(key, sizeof key, "frequency_%d", n + 1);
    Report(key, s[1] / (2 * acos(-1)));
  }
}

// One side of a coupler.
typedef struct {
  GfOperator op;
  GfField state;
  GfIntegrator integrator;
} Side;

// Couples the regions "fluid" and "solid" of a Gmsh file.
static inline GfCoupler ReadFluidAndSolid(GfContext context, const char *path, Side *fluid, Side *solid)
{
  GfGrid grid;
  GfCoupler coupler;
  Check(GfGridCreateFromGmsh(context, path, &grid));
  Check(GfCouplerCreateFluidStructure(grid, "fluid", "solid", &coupler));
  Check(GfGridDestroy(&grid));
  for (int index = 0; index < 2; index++) {
    GfParticipant participant;
    Side *side = index ? solid : fluid;
    Check(GfCouplerGetParticipant(coupler, index, &participant));
    Check(GfParticipantGetOperator(participant, &side->op));
    Check(GfParticipantGetState(participant, &side->state));
    Check(GfParticipantGetIntegrator(participant, &side->integrator));
  }
  return coupler;
}

// Advances to `end_time`, with a line of progress and perhaps an output for each of `frames`.
static inline void CoupleAndWrite(GfCoupler coupler, double end_time, GfOutput output, int frames)
{
  for (int frame = 1; frame <= frames; frame++) {
    int64_t steps, iterations;
    Check(GfCouplerAdvance(coupler, frame == frames ? end_time : end_time * frame / frames));
    Check(GfCouplerGetProgress(coupler, NULL, &steps, &iterations));
    if (IsFirstRank())
      (void)fprintf(stderr, "step %lld: t = %.6g, %lld iterations\n", (long long)steps, end_time * frame / frames,
                    (long long)iterations);
    if (output) Check(GfCouplerWrite(coupler, output));
  }
}

// A coupler's operator, joined to one that has only a parameter. That is lent as `knob`, for a function to read.
static inline GfOperator CoupledWithParameter(GfContext context, GfCoupler coupler, const char *name, double value,
                                              GfOperator *knob)
{
  GfOperator parts[2], whole;
  Check(GfCouplerCreateOperator(coupler, &parts[0]));
  Check(GfOperatorCreate(context, name, NULL, &parts[1]));
  Check(GfOperatorAddParameter(parts[1], name, value));
  Check(GfOperatorJoin(2, parts, &whole));
  *knob = parts[1];
  for (int n = 0; n < 2; n++) Check(GfOperatorDestroy(&parts[n]));
  return whole;
}

// Solves for the steady state from `state`, stable or not, and then for its modes.
static inline double GrowthOfSteadyState(GfOperator op, GfEigen eigen, GfField state)
{
  GfSolver solver;
  double s[2];
  Check(GfSolverCreate(op, &solver));
  Check(GfSolverSetMethod(solver, GF_SOLVER_NEWTON));
  Check(GfSolverSolve(solver, state));
  Check(GfSolverDestroy(&solver));
  Check(GfEigenSolve(eigen, state));
  Check(GfEigenGetEigenvalue(eigen, 0, s));
  if (IsFirstRank()) (void)fprintf(stderr, "the leading eigenvalue is %.6g%+.6gi\n", s[0], s[1]);
  return s[0];
}

// Raises a parameter while the state is stable, or lowers it while it is not, and finds where that changes.
static inline double FindOnsetNear(GfOperator op, GfEigen eigen, GfField state, const char *name)
{
  double value, before, critical;
  Check(GfOperatorGetParameter(op, name, &value));
  const bool grows = GrowthOfSteadyState(op, eigen, state) > 0;
  for (int tries = 0; !tries || (GrowthOfSteadyState(op, eigen, state) > 0) == grows; tries++) {
    if (tries == 12) Fail("the stability does not change on the way to %s = %g", name, value);
    before = value;
    value *= grows ? 1 / 1.4 : 1.4;
    if (IsFirstRank()) (void)fprintf(stderr, "trying %s = %g\n", name, value);
    Check(GfOperatorSetParameter(op, name, value));
  }
  Check(GfEigenFindCritical(eigen, state, name, fmin(before, value), fmax(before, value), &critical));
  return critical;
}

// Writes the real part of the first mode, if a path is given.
static inline void WriteMode(GfContext context, const char *path, GfEigen eigen)
{
  GfField mode;
  if (!path) return;
  Check(GfEigenCreateMode(eigen, 0, &mode, NULL));
  WriteOnce(context, path, mode);
  Check(GfFieldDestroy(&mode));
}

// Layers at an automatic resolution.
static inline GfDiscretization Layers(GfContext context, int count, const double bounds[])
{
  GfGrid grid;
  GfDiscretization chebyshev;
  Check(GfGridCreateLayers(context, count, bounds, &grid));
  Check(GfDiscretizationCreateChebyshev(grid, NULL, &chebyshev));
  Check(GfGridDestroy(&grid));
  return chebyshev;
}

// Reports the speed of a shear flow's first mode, and writes its flow if a path is given.
static inline void ReportWave(GfContext context, GfOperator op, GfEigen eigen, const char *path)
{
  GfField real = NULL, imaginary = NULL, flow = NULL;
  double c[2];
  Check(GfEigenGetEigenvalue(eigen, 0, c));
  if (path) Check(GfEigenCreateMode(eigen, 0, &real, &imaginary));
  if (path) Check(GfShearCreateFlow(op, real, imaginary, 0, 1, &flow));
  WriteOnce(context, path, flow);
  Report("c_real", c[0]);
  Report("c_imag", c[1]);
  Check(GfFieldDestroy(&flow));
  Check(GfFieldDestroy(&imaginary));
  Check(GfFieldDestroy(&real));
}

// The same for its most unstable mode.
static inline void FindAndReportWave(GfContext context, GfOperator op, const char *path)
{
  GfEigen eigen;
  Check(GfEigenCreate(op, &eigen));
  Check(GfEigenSolve(eigen, NULL));
  ReportWave(context, op, eigen, path);
  Check(GfEigenDestroy(&eigen));
}

// Finds the most unstable wave, reports its speed, and writes its real part. In a flow that is odd, waves come in pairs
// that travel both ways.
static inline void ReportLeadingWave(GfContext context, GfOperator op, bool is_odd, const char *path)
{
  GfEigen eigen;
  GfField mode;
  double c[2];
  Check(GfEigenCreate(op, &eigen));
  Check(GfEigenSolve(eigen, NULL));
  Check(GfEigenGetEigenvalue(eigen, 0, c));
  Check(GfEigenCreateMode(eigen, 0, &mode, NULL));
  WriteOnce(context, path, mode);
  Report("c_real", is_odd ? fabs(c[0]) : c[0]);
  Report("c_imag", c[1]);
  Check(GfFieldDestroy(&mode));
  Check(GfEigenDestroy(&eigen));
}

// Advances to `end_time`, writing the start and `frames` evenly spaced states if there is an output.
static inline void AdvanceAndWrite(GfIntegrator integrator, GfField state, double end_time, GfOutput output, int frames)
{
  double start;
  Check(GfFieldGetTime(state, &start));
  for (int frame = output && end_time > start ? 0 : frames; frame <= frames; frame++) {
    Check(GfIntegratorAdvance(integrator, state,
                              frame == frames ? end_time : start + (end_time - start) * frame / frames));
    if (output) Check(GfOutputWrite(output, state));
  }
}

#endif
