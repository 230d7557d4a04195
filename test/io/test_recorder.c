// Tables of diagnostics.
#include "harness.h"

static const char *Contents(const char *path)
{
  static char text[4096];
  MPI_Barrier(MPI_COMM_WORLD);
  FILE *file = fopen(path, "r");
  assert_non_null(file);
  text[fread(text, 1, sizeof text - 1, file)] = 0;
  (void)fclose(file);
  MPI_Barrier(MPI_COMM_WORLD);
  return text;
}

static GfErrorCode Record(GfIntegrator integrator, GfField state, void *recorder)
{
  return GfRecorderWrite(recorder, integrator);
}

static void Run(GfOperator op, GfOutputMode mode, double step, double end_time)
{
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  GfRecorder recorder = MAKE(GfRecorder, GfRecorderCreate, context, Scratch("table.csv"), mode);
  OK(GfRecorderAddDiagnostic(recorder, "top", "mean_temperature") || GfRecorderSetValue(recorder, "=a,\"b\"", 7));
  OK(GfIntegratorSetStepSize(integrator, step) || GfIntegratorAddMonitor(integrator, Record, recorder));
  if (mode == GF_OUTPUT_CONTINUE) OK(GfIntegratorLoadCheckpoint(integrator, Scratch("table.h5"), state));
  OK(GfIntegratorAdvance(integrator, state, 0.5) || GfIntegratorSaveCheckpoint(integrator, state, Scratch("table.h5")));
  OK(GfIntegratorAdvance(integrator, state, end_time));
  FAILS(GF_ERROR_ORDER, "before the first row", GfRecorderAddDiagnostic(recorder, NULL, "heat_content"));
  assert_non_null(strstr(GET(const char *, GfRecorderDescribe, recorder), "mean_temperature@top"));
}

TEST(RestartContinuesATable)
{
  static const char whole[] =
      "time,\"mean_temperature@top\",\"'=a,\"\"b\"\"\",format_version\n0.25,2,7,1\n0.5,2,,1\n1,2,7,1\n1.5,2,,1\n";
  GfOperator op = SET(MAKE(GfOperator, GfOperatorCreateHeat, Square(4)), {"temperature@top", 2});
  GfRecorder other;
  Run(op, GF_OUTPUT_REPLACE, 0.25, 2);
  Run(op, GF_OUTPUT_CONTINUE, 0.5, 1.5);
  assert_string_equal(Contents(Scratch("table.csv")), whole);
  FAILS(GF_ERROR_FILE, "checkpoint", GfRecorderCreate(context, Scratch("table.h5"), GF_OUTPUT_REPLACE, &other));
  GfIntegrator integrator = Integrator(op);
  OK(GfIntegratorAdvance(integrator, State(op), 0) ||
     GfRecorderCreate(context, Scratch("table.csv"), GF_OUTPUT_CONTINUE, &other));
  FAILS(GF_ERROR_FILE, "other columns", GfRecorderWrite(other, integrator));
  OK(GfRecorderDestroy(&other));
  assert_string_equal(Contents(Scratch("table.csv")), whole);
}

MAIN(T(RestartContinuesATable))
