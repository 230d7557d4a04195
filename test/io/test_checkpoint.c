// Exact restarts, and checkpoints that must be refused.
#include "harness.h"

static GfOperator Viscoelastic(int64_t cells)
{
  GfOperator op = MAKE(GfOperator, GfOperatorCreateViscoelasticConvection, Staggered(Rectangle(cells, 11, 1.3, 1)));
  return SET(op, {"rayleigh", 2e4}, {"deborah", 1e-3}, {"eta1", 0.7}, {"eta2", 0.3}, {"temperature_exponent", 1});
}

static GfField TakeSteps(GfOperator op, GfScheme scheme, const char *load, int steps, const char *save)
{
  GfIntegrator integrator = Integrator(op);
  GfField state = State(op);
  OK(GfIntegratorSetScheme(integrator, scheme));
  if (load) OK(GfIntegratorLoadCheckpoint(integrator, load, state));
  for (int step = 0; step < steps; step++) OK(GfIntegratorStep(integrator, state));
  if (save) OK(GfIntegratorSaveCheckpoint(integrator, state, save));
  return state;
}

TEST(RestartIsExact)
{
  for (GfScheme scheme = GF_SCHEME_DEFAULT; scheme <= GF_SCHEME_ADAMS_BASHFORTH; scheme++) {
    GfOperator op = Viscoelastic(13);
    GfField whole = TakeSteps(op, scheme, NULL, 20, NULL);
    TakeSteps(op, scheme, NULL, 10, Scratch("half.h5"));
    GfField resumed = TakeSteps(op, scheme, Scratch("half.h5"), 10, NULL);
    NEAR(Largest(Difference(whole, resumed)), 0, 1e-14 * Largest(whole));
    CLOSE(GET(double, GfFieldGetTime, resumed), GET(double, GfFieldGetTime, whole), 1e-14);
  }
}

TEST(RestartOnOneRankAgrees)
{
  GfOperator op = Viscoelastic(13);
  const double whole = Diagnostic(op, TakeSteps(op, GF_SCHEME_DEFAULT, NULL, 20, NULL), NULL, "vrms");
  TakeSteps(op, GF_SCHEME_DEFAULT, NULL, 10, Scratch("half.h5"));
  GfContext all = UseRanks(MPI_COMM_SELF);
  op = Viscoelastic(13);
  context = all;
  CLOSE(Diagnostic(op, TakeSteps(op, GF_SCHEME_DEFAULT, Scratch("half.h5"), 10, NULL), NULL, "vrms"), whole, 1e-6);
}

static void Damage(const char *source, const char *target, bool truncates, double place)
{
  static char bytes[1 << 18];
  FILE *file = rank ? NULL : fopen(source, "rb");
  if (file) {
    const size_t size = fread(bytes, 1, sizeof bytes, file), at = (size_t)(place * (double)size);
    assert_int_equal(fclose(file), 0);
    bytes[at] ^= 4;
    file = fopen(target, "wb");
    assert_int_equal(fwrite(bytes, 1, truncates ? at : size, file), truncates ? at : size);
    assert_int_equal(fclose(file), 0);
  }
  MPI_Barrier(MPI_COMM_WORLD);
}

TEST(MismatchAndDamageAreNamed)
{
  GfOperator op = Viscoelastic(13), other = Viscoelastic(14),
             viscous = MAKE(GfOperator, GfOperatorCreateConvection, Square(4));
  GfField state = TakeSteps(op, GF_SCHEME_DEFAULT, NULL, 3, Scratch("good.h5")), before = Copy(state);
  GfIntegrator integrator = Integrator(op);
  FAILS(GF_ERROR_FILE, "another grid", GfIntegratorLoadCheckpoint(Integrator(other), Scratch("good.h5"), State(other)));
  FAILS(GF_ERROR_FILE, "another model",
        GfIntegratorLoadCheckpoint(Integrator(viscous), Scratch("good.h5"), State(viscous)));
  FAILS(GF_ERROR_FILE, "No such file", GfIntegratorLoadCheckpoint(integrator, Scratch("absent.h5"), state));
  FAILS(GF_ERROR_FILE, "No such file", GfIntegratorSaveCheckpoint(integrator, state, Scratch("absent/file.h5")));
  FAILS(GF_ERROR_FILE, "absent/series",
        GfOutputCreate(context, Scratch("absent/series"), GF_OUTPUT_REPLACE, &(GfOutput){NULL}));
  for (int trial = 0; trial < 60; trial++) {
    Damage(Scratch("good.h5"), Scratch("bad.h5"), trial % 2, pow(fabs(Random()), 3));
    FAILS(GF_ERROR_FILE, "damaged", GfIntegratorLoadCheckpoint(integrator, Scratch("bad.h5"), state));
  }
  NEAR(Largest(Difference(state, before)), 0, 1e-6);
}

TEST(FullDiskKeepsTheEarlierCheckpoint)
{
  GfOperator op = Viscoelastic(13);
  GfField early = TakeSteps(op, GF_SCHEME_DEFAULT, NULL, 3, Scratch("kept.h5")),
          late = TakeSteps(op, GF_SCHEME_DEFAULT, NULL, 5, NULL);
  const rlim_t original = LimitFileSize(9000);
  const GfErrorCode code = GfIntegratorSaveCheckpoint(Integrator(op), late, Scratch("kept.h5"));
  LimitFileSize(original);
  FAILS(GF_ERROR_FILE, "cannot write", code);
  NEAR(Largest(Difference(TakeSteps(op, GF_SCHEME_DEFAULT, Scratch("kept.h5"), 0, NULL), early)), 0, 0);
}

MAIN(T(RestartIsExact), T(RestartOnOneRankAgrees), T(MismatchAndDamageAreNamed), T(FullDiskKeepsTheEarlierCheckpoint))
