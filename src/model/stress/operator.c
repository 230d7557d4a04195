// The stress operator: its rows, its stable step and its solver, which takes each site alone.
#include "model/stress/fluid.h"
#include "discretization/staggered/poles.h"

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfField rows = GfOwn(evaluation, residual, 0);
  const double eta1 = PARAMETER(ETA1);
  GF_MAXWELL material = {0};
  GF_PLANES velocity = {0}, strain = {0}, rate = {0};
  GfCall(GfMaxwellLoad(evaluation, GF_SOLVING, &material));
  GfCall(GfStressLoadVelocity(evaluation, &velocity));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &strain));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &rate));
  GfStrainRate(&velocity, &strain);
  GfPlanesGather(GfOwn(evaluation, evaluation->u[1], 0)->data, NULL, &rate);
  for (int c = 0; c < rate.layout.count; c++) {
    const GfRange range = GfOwned(lattice, rate.layout.locations[c]);
    const double *eta = FOR_COMPONENT(material.viscosity, c), *lambda = FOR_COMPONENT(material.relaxation, c);
    GF_SWEEP(site, lattice, range,
             rate.p[c][site.at] =
                 lambda[site.at] * rate.p[c][site.at] - 2 * eta1 * eta[site.at] * strain.p[c][site.at]);
  }
  if (!GfVanishes(evaluation, GF_STRESS_SOURCE)) {
    GfCall(GfLoadCoefficient(evaluation, GF_STRESS_SOURCE, &strain));
    GfPlanesSubtract(&strain, &rate);
  }
  GfPlanesScatter(&rate, NULL, GfFieldWrite(rows));
  GfFieldAxpby(1, GfOwn(evaluation, evaluation->u[0], 0), 1, rows);
  return GF_SUCCESS;
}

static GfErrorCode Transport(GfEvaluation evaluation, GfField residual, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_MAXWELL material = {0};
  GF_PLANES rate = {0};
  GfFieldZero(GfOwn(evaluation, residual, 0));
  if (!GfStressIsCarried(evaluation)) return GF_SUCCESS;
  GfCall(GfMaxwellLoad(evaluation, GF_SOLVING, &material));
  GfCall(GfStressLoadTransport(evaluation, &rate));
  if (evaluation->parts == GF_EXPLICIT_PART) GfCall(GfFilterPoles(GF_TENSOR, &rate));
  for (int c = 0; c < rate.layout.count; c++) {
    const GfRange range = GfOwned(lattice, rate.layout.locations[c]);
    const double *lambda = FOR_COMPONENT(material.relaxation, c);
    GF_SWEEP(site, lattice, range, rate.p[c][site.at] *= lambda[site.at]);
  }
  GfPlanesScatter(&rate, NULL, GfFieldWrite(GfOwn(evaluation, residual, 0)));
  return GF_SUCCESS;
}

static GfErrorCode StableStep(GfEvaluation evaluation, double *step, void *user)
{
  const double eta1 = PARAMETER(ETA1), eta2 = PARAMETER(ETA2);
  const bool is_coupled = GfStressFindFlow(evaluation).leaf >= 0 && eta2 > 0;
  GF_PLANES velocity = {0}, none = {0};
  GfStressExtremes extremes;
  double rate = 0;
  *step = INFINITY;
  if (!GfStressIsElastic(evaluation)) return GF_SUCCESS;
  GfCall(GfStressFindExtremes(evaluation, &velocity, &extremes));
  if (GfStressIsCarried(evaluation)) {
    GfCall(GfPlanesCreateFor(velocity.lattice, GF_VECTOR, &none));
    if (evaluation->parts == GF_EXPLICIT_PART) GfSlowPoles(GF_TENSOR, &velocity, NULL);
    GfCall(GfAdvectionStep(&velocity, &none, step));
    rate = 1 / *step + 8 * extremes.speed;
  }
  if (evaluation->parts & GF_IMPLICIT_PART)
    rate = 1.5 * rate + 1.2 * extremes.quickest * (is_coupled ? 1 + eta1 / eta2 : 1);
  else
    rate -= 0.5 / extremes.longest; // relaxation damps what extrapolation would amplify
  // A stress turning with the flow acts as a modulus, which may be extrapolated while it is a third of the implicit
  // one.
  if (is_coupled && PARAMETER(RATE) > GF_RATE_ADVECTED)
    rate = fmax(rate, (3 * extremes.stretch * eta1 - eta1 - eta2) * extremes.quickest / (1.5 * eta2));
  *step = rate > 0 ? 1 / rate : INFINITY;
  return GF_SUCCESS;
}

// Within a short step each site stands nearly alone. Beyond that, transport is assembled.
static GfErrorCode IsLocal(GfEvaluation evaluation, bool *is_local)
{
  const double *shifts = GfShiftsOf(evaluation);
  GF_PLANES velocity = {0}, none = {0};
  double step;
  *is_local = true;
  if (!GfStressIsCarried(evaluation) || !(evaluation->parts & GF_EXPLICIT_PART) || shifts[0] == 0) return GF_SUCCESS;
  GfCall(GfStressLoadVelocity(evaluation, &velocity));
  GfCall(GfPlanesCreateFor(velocity.lattice, GF_VECTOR, &none));
  GfCall(GfAdvectionStep(&velocity, &none, &step));
  *is_local = step * shifts[1] > 0.7;
  return GF_SUCCESS;
}

typedef struct {
  double *diagonal;
} Stress;

static GfErrorCode SetUp(GfEvaluation evaluation, void *user)
{
  Stress *self = user;
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double *shifts = GfShiftsOf(evaluation);
  GF_MAXWELL material = {0};
  GF_PLANES diagonal = {0};
  bool is_local;
  GfCall(IsLocal(evaluation, &is_local));
  if (!is_local) return GfEvaluationDecline(evaluation);
  GfCall(GfMaxwellLoad(evaluation, GF_SOLVING, &material));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &diagonal));
  for (int c = 0; c < diagonal.layout.count; c++) {
    const GfRange range = GfOwned(lattice, diagonal.layout.locations[c]);
    const double *lambda = FOR_COMPONENT(material.relaxation, c);
    GF_SWEEP(site, lattice, range, diagonal.p[c][site.at] = shifts[0] + shifts[1] * lambda[site.at]);
  }
  if (!self->diagonal) GfAllocate(GfLeafOf(evaluation)->variables[0].space->size, &self->diagonal);
  GfPlanesScatter(&diagonal, NULL, self->diagonal);
  return GF_SUCCESS;
}

static GfErrorCode Solve(GfEvaluation evaluation, GfField residual, GfField correction, void *user)
{
  const Stress *self = user;
  GfField rows = GfOwn(evaluation, residual, 0);
  double *out = GfFieldWrite(GfOwn(evaluation, correction, 0));
  for (PetscInt n = 0; n < rows->size; n++) out[n] = rows->data[n] / self->diagonal[n];
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const struct GfEvaluation_ flow = GfStressFindFlow(evaluation);
  GfCheckArgument(flow.leaf < 0 || GfLeafOf(&flow)->discretization == leaf->discretization,
                  "the stress and Stokes operators must share one discretization");
  GfRequire(flow.leaf < 0 || !GfFieldFindHold(evaluation->u[0], leaf->scope, "surface"), GF_ERROR_UNSUPPORTED,
            "a free surface cuts through the cells of the stress; give markers a shear_modulus instead");
  GfCheckArgument(PARAMETER(ETA1) + PARAMETER(ETA2) > 0, "eta1 and eta2 are both 0; the fluid needs a viscosity");
  leaf->variables[0].order = GfStressIsElastic(evaluation);
  leaf->is_impulsive = flow.leaf >= 0 && GfStressIsElastic(evaluation) && PARAMETER(ETA2) == 0;
  GfFree(&leaf->failure_hint);
  if (!leaf->is_impulsive) return GF_SUCCESS;
  return GfCopyString("a stressed Maxwell fluid can become ill-posed and snap through, which an eta2 above 0 resolves",
                      &leaf->failure_hint);
}

static bool HasConformation(GfEvaluation evaluation)
{
  return GfSlipParameter(evaluation) != 0 && PARAMETER(ETA1) > 0 && GfStressIsElastic(evaluation);
}

static GfErrorCode CheckConformation(GfEvaluation evaluation, void *user)
{
  GF_PLANES compliance = {0}, stress = {0};
  if (!HasConformation(evaluation)) return GF_SUCCESS;
  GfCall(GfStressLoadCompliance(evaluation, &compliance));
  GfCall(GfPlanesLoad(compliance.lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  return GfCheckConformation(&stress, &compliance, GfSlipParameter(evaluation), evaluation->time);
}

// Only an integrator's own steps are mended: a start or a steady state that is not positive is refused.
static GfErrorCode KeepPositive(GfEvaluation evaluation, GfField state, void *user)
{
  GF_PLANES compliance = {0}, stress = {0};
  if (!HasConformation(evaluation) || !evaluation->is_stepping || evaluation->step == 0 || evaluation->is_jumping)
    return GF_SUCCESS;
  GfCall(GfStressLoadCompliance(evaluation, &compliance));
  GfCall(GfPlanesLoad(compliance.lattice, GF_TENSOR, GfOwn(evaluation, state, 0)->data, &stress));
  GfRaiseConformation(&compliance, GfSlipParameter(evaluation), &stress);
  GfPlanesScatter(&stress, NULL, GfFieldWrite(GfOwn(evaluation, state, 0)));
  return GF_SUCCESS;
}

// Where nothing flows, the stress is round-off of the pressure.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  const struct GfEvaluation_ flow = GfStressFindFlow(evaluation);
  double *scales = evaluation->scales, *own = scales + GfFirstVariable(evaluation->op, evaluation->leaf);
  if (flow.leaf >= 0) *own = fmax(*own, 1e-2 * scales[GfFirstVariable(flow.op, flow.leaf) + 1]);
  return GF_SUCCESS;
}

static GfErrorCode Rebuild(GfDiscretization discretization, GfOperator *op, void *user)
{
  return GfOperatorCreateStress(discretization, op);
}

static void Clear(void *user)
{
  free(((Stress *)user)->diagonal);
}

GfErrorCode GfOperatorCreateStress(GfDiscretization staggered, GfOperator *op)
{
  GF_ENTRY;
  static const char *const rates[] = {"partial", "advected", "jaumann", "upper", "lower", "full", NULL};
  static const GfRule coefficients[] = {
      {"eta1", 1, GF_NOT_NEGATIVE},
      {"eta2", 0, GF_NOT_NEGATIVE},
      {"deborah", 0, GF_NOT_NEGATIVE},
      {"shear_modulus", INFINITY, GF_INPUT | GF_REGIONAL | GF_POSITIVE | GF_MAY_BE_INFINITE},
      {"rate", GF_RATE_UPPER, .choices = rates},
      {"a", 0, GF_BOUNDED, .lower = -1, .upper = 1},
      {"velocity", 0, GF_INPUT, GF_VECTOR},
      {"viscosity", 1, GF_INPUT | GF_POSITIVE},
      {"stress_source", 0, GF_INPUT, GF_TENSOR},
      {NULL}};
  static const GfRule quantities[] = {{"stress", .shape = GF_TENSOR}, {NULL}};
  static const GfModel model = {"stress",
                                sizeof(Stress),
                                {.residual = Residual,
                                 .explicit_part = Transport,
                                 .stable_step = StableStep,
                                 .set_up = SetUp,
                                 .solve = Solve,
                                 .rebuild = Rebuild,
                                 .prepare = Prepare,
                                 .check = CheckConformation,
                                 .normalize = KeepPositive,
                                 .raise_scales = RaiseScales,
                                 .clear = Clear},
                                coefficients,
                                quantities,
                                GfStressDiagnostics};
  GfCheckStaggered(staggered);
  GfCheckPointer(op);
  GfCheckArgument(staggered->grid->dimension > 1,
                  "the stress operator needs a grid of two or three dimensions, not a radial one");
  GF_RELEASED GfOperator created = NULL;
  GfCall(GfOperatorCreateModel(staggered, &model, &created));
  GfCall(GfOperatorAddVariable(created, staggered, "stress", GF_TENSOR, 1));
  created->is_eliminated = true;
  created->matrix_kind = GF_MATRIX_TRANSPORT;
  return GfOperatorPublish(created, op);
}
