// The stress operator.
#include "model/stress/stress.h"
#include "discretization/staggered/poles.h"

#define PARAMETER(name) GfParameter(evaluation, GF_STRESS_##name)
// The plane of a cell-and-edge value that goes with a tensor's component.
#define FOR_COMPONENT(planes, c) ((planes).p[GfMax(0, (c) + 1 - (planes).lattice->normals)])

typedef struct {
  GfPlanes viscosity, relaxation; // on cells and edges
} Material;

static void ClearMaterial(Material *material)
{
  GfPlanesClear(&material->viscosity);
  GfPlanesClear(&material->relaxation);
}
#define MATERIAL GF_SCOPED(ClearMaterial) Material

// The evaluation turned to the Stokes operator that has the velocity; its leaf is -1 if there is none.
static struct GfEvaluation_ FlowOf(GfEvaluation evaluation)
{
  struct GfEvaluation_ flow = GfEvaluationForOwner(evaluation, "velocity");
  if (flow.leaf >= 0 && GfLeafOf(&flow)->model != &GfStokesModel) flow.leaf = -1;
  return flow;
}

static double SlipParameter(GfEvaluation evaluation)
{
  const GfRate rate = (GfRate)PARAMETER(RATE);
  return rate == GF_RATE_FULL ? PARAMETER(A) : rate == GF_RATE_LOWER ? 1 : rate == GF_RATE_UPPER ? -1 : 0;
}

static GfErrorCode LoadOnCellsAndEdges(GfEvaluation evaluation, int coefficient, GfPlanes *planes)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), planes));
  GfCall(GfLoadCoefficient(evaluation, coefficient, &(GfPlanes){lattice, {1}, {planes->p[0]}}));
  GfAverageToEdges(false, planes);
  return GF_SUCCESS;
}

static GfErrorCode LoadRelaxation(GfEvaluation evaluation, const GfPlanes *viscosity, GfPlanes *relaxation)
{
  GfLattice *lattice = viscosity->lattice;
  const double deborah = PARAMETER(DEBORAH), eta1 = PARAMETER(ETA1),
               uniform = deborah + eta1 / PARAMETER(SHEAR_MODULUS);
  const bool varies = !GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS);
  GfCall(varies ? LoadOnCellsAndEdges(evaluation, GF_STRESS_SHEAR_MODULUS, relaxation)
                : GfPlanesCreate(lattice, viscosity->layout, relaxation));
  for (int c = 0; c < viscosity->layout.count; c++) {
    const GfRange range = GfGrown(lattice, viscosity->layout.locations[c], 1);
    double *out = relaxation->p[c];
    GF_SWEEP(site, lattice, range,
             out[site.at] = viscosity->p[c][site.at] * (varies ? deborah + eta1 / out[site.at] : uniform));
  }
  return GF_SUCCESS;
}

static GfErrorCode LoadMaterial(GfEvaluation evaluation, GfPurpose purpose, Material *material)
{
  struct GfEvaluation_ flow = FlowOf(evaluation);
  GF_RHEOLOGY rheology = {0};
  GfCall(flow.leaf >= 0 ? GfRheologyLoad(&flow, purpose, &rheology)
                        : LoadOnCellsAndEdges(evaluation, GF_STRESS_VISCOSITY, &rheology.viscosity));
  material->viscosity = rheology.viscosity;
  rheology.viscosity = (GfPlanes){0};
  return LoadRelaxation(evaluation, &material->viscosity, &material->relaxation);
}

static GfErrorCode LoadGivenVelocity(GfEvaluation evaluation, GfPlanes *velocity)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GfCall(GfLoadCoefficient(evaluation, GF_STRESS_VELOCITY, velocity));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++)
    GfCall(GfCloseShear(velocity, wall, NULL, 0, lattice->grid->kind == GF_GRID_SHELL && wall >= 2));
  return GfPlanesExchange(velocity, GF_HALO);
}

static GfErrorCode LoadVelocity(GfEvaluation evaluation, GfPlanes *velocity)
{
  struct GfEvaluation_ flow = FlowOf(evaluation);
  return flow.leaf >= 0 ? GfStokesLoadVelocity(&flow, GfOwn(&flow, flow.u[0], 0)->data, true, velocity)
                        : LoadGivenVelocity(evaluation, velocity);
}

static GfErrorCode Residual(GfEvaluation evaluation, GfField residual, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfField rows = GfOwn(evaluation, residual, 0);
  const double eta1 = PARAMETER(ETA1);
  MATERIAL material = {0};
  GF_PLANES velocity = {0}, strain = {0}, rate = {0};
  GfCall(LoadMaterial(evaluation, GF_SOLVING, &material));
  GfCall(LoadVelocity(evaluation, &velocity));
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

static bool IsElastic(GfEvaluation evaluation)
{
  return PARAMETER(DEBORAH) > 0 || !GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS) ||
         isfinite(PARAMETER(SHEAR_MODULUS));
}

static bool IsCarried(GfEvaluation evaluation)
{
  return IsElastic(evaluation) && PARAMETER(RATE) != GF_RATE_PARTIAL;
}

// A root needs all components at the sites of each.
static GfErrorCode SetInflow(GfEvaluation evaluation, const GfPatches *patches, int p, double stretch, GfPlanes *inflow)
{
  GfLattice *lattice = inflow->lattice;
  GF_PLANES given = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &given));
  for (int c = 0; c < inflow->layout.count; c++) {
    const int location = inflow->layout.locations[c];
    for (int k = 0; k < inflow->layout.count; k++)
      if (k == c || stretch != 0) GfCall(GfSetOnPatch(evaluation, patches, p, k, 1, location, false, given.p[k]));
    GF_FOR_PATCH (site, lattice, patches, p, location) {
      double components[GF_MAX_COMPONENTS] = {0};
      for (int k = 0; k < inflow->layout.count; k++) components[k] = given.p[k][site.at];
      if (stretch != 0) GfTakeRoot(lattice, stretch, components);
      inflow->p[c][site.at] = components[c];
    }
  }
  return GF_SUCCESS;
}

// By way of the conformation's root, unless `stretch` is 0.
static GfErrorCode Carry(GfEvaluation evaluation, double stretch, GfPlanes *stress, GfPlanes *rate)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES velocity = {0}, inflow = {0};
  GfTransport transport = {&velocity, &inflow, .rotates = PARAMETER(RATE) != GF_RATE_ADVECTED,
                           .a = SlipParameter(evaluation), .stretch = stretch};
  GfCall(LoadVelocity(evaluation, &velocity));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, rate));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &inflow));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    GfPatches *patches = &transport.patches[wall];
    GfListPatches(GfLeafOf(evaluation), wall, 1, 1, false, patches);
    for (int p = 0; p < patches->count; p++)
      if (patches->items[p].is_fixed) GfCall(SetInflow(evaluation, patches, p, stretch, &inflow));
  }
  return GfTransportStress(&transport, stress, rate);
}

// The terms of the rate beyond dtau/dt.
static GfErrorCode LoadTransport(GfEvaluation evaluation, GfPlanes *rate)
{
  enum { ROOT_REACH = 3 };
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES stress = {0}, shares = {0}, by_roots = {0};
  double largest = 0;
  if (!IsCarried(evaluation)) return GfPlanesCreateFor(lattice, GF_TENSOR, rate);
  GfCall(GfPlanesLoad(lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  if (PARAMETER(ETA1) > 0 && SlipParameter(evaluation) != 0 && GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS)) {
    const double stretch =
        -SlipParameter(evaluation) * (PARAMETER(DEBORAH) / PARAMETER(ETA1) + 1 / PARAMETER(SHEAR_MODULUS));
    GfExtrapolateStress(&stress);
    GfCall(GfFindSharesOfRoots(&stress, stretch, &shares, &largest));
    if (largest > 0) {
      // A root gathers the components around it, which widens the stencil.
      GfLeafOf(evaluation)->found_reach = GfMax(GfLeafOf(evaluation)->found_reach, ROOT_REACH);
      GfCall(Carry(evaluation, stretch, &stress, &by_roots));
    }
  }
  GfCall(Carry(evaluation, 0, &stress, rate));
  for (int c = 0; c < rate->layout.count && largest > 0; c++) {
    const GfRange range = GfOwned(lattice, rate->layout.locations[c]);
    double *plain = rate->p[c];
    GF_SWEEP(site, lattice, range, plain[site.at] += shares.p[c][site.at] * (by_roots.p[c][site.at] - plain[site.at]));
  }
  return GF_SUCCESS;
}

static GfErrorCode Transport(GfEvaluation evaluation, GfField residual, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  MATERIAL material = {0};
  GF_PLANES rate = {0};
  GfFieldZero(GfOwn(evaluation, residual, 0));
  if (!IsCarried(evaluation)) return GF_SUCCESS;
  GfCall(LoadMaterial(evaluation, GF_SOLVING, &material));
  GfCall(LoadTransport(evaluation, &rate));
  if (evaluation->parts == GF_EXPLICIT_PART) GfCall(GfFilterPoles(GF_TENSOR, &rate));
  for (int c = 0; c < rate.layout.count; c++) {
    const GfRange range = GfOwned(lattice, rate.layout.locations[c]);
    const double *lambda = FOR_COMPONENT(material.relaxation, c);
    GF_SWEEP(site, lattice, range, rate.p[c][site.at] *= lambda[site.at]);
  }
  GfPlanesScatter(&rate, NULL, GfFieldWrite(GfOwn(evaluation, residual, 0)));
  return GF_SUCCESS;
}

// Extremes over the cells.
typedef struct {
  double longest, quickest; // relaxation time, and its inverse
  double stretch, stiffest; // |tau| over the shear modulus, and that modulus
  double speed;             // |D|
} Extremes;

static GfErrorCode FindExtremes(GfEvaluation evaluation, GfPlanes *velocity, Extremes *extremes)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  MATERIAL material = {0};
  GF_PLANES stress = {0}, strain = {0};
  GfCall(LoadMaterial(evaluation, GF_READING, &material));
  GfCall(LoadVelocity(evaluation, velocity));
  GfCall(GfPlanesLoad(lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &strain));
  GfStrainRate(velocity, &strain);
  double largest[5] = {0};
  GF_FOR_SITES (cell, lattice, cells) {
    const double lambda = material.relaxation.p[0][cell.at],
                 modulus = PARAMETER(ETA1) * material.viscosity.p[0][cell.at] / lambda;
    const double values[] = {lambda, 1 / lambda, GfTensorMagnitude(&stress, cell) / modulus, modulus,
                             GfTensorMagnitude(&strain, cell)};
    for (int n = 0; n < 5; n++) largest[n] = GfMax(values[n], largest[n]);
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 5, largest));
  *extremes = (Extremes){largest[0], largest[1], largest[2], largest[3], largest[4]};
  return GF_SUCCESS;
}

GfErrorCode GfStressLeastCompliance(GfEvaluation evaluation, double *compliance)
{
  GF_PLANES velocity = {0};
  Extremes extremes;
  *compliance = PARAMETER(DEBORAH) / PARAMETER(ETA1) + 1 / PARAMETER(SHEAR_MODULUS);
  if (GfIsUniform(evaluation, GF_STRESS_SHEAR_MODULUS)) return GF_SUCCESS;
  GfCall(FindExtremes(evaluation, &velocity, &extremes));
  *compliance = 1 / extremes.stiffest;
  return GF_SUCCESS;
}

static GfErrorCode Weissenberg(GfEvaluation evaluation, double *value, void *user)
{
  GF_PLANES velocity = {0};
  Extremes extremes;
  GfCall(FindExtremes(evaluation, &velocity, &extremes));
  *value = extremes.stretch / 2;
  return GF_SUCCESS;
}

static GfErrorCode StableStep(GfEvaluation evaluation, double *step, void *user)
{
  const double eta1 = PARAMETER(ETA1), eta2 = PARAMETER(ETA2);
  const bool is_coupled = FlowOf(evaluation).leaf >= 0 && eta2 > 0;
  GF_PLANES velocity = {0}, none = {0};
  Extremes extremes;
  double rate = 0;
  *step = INFINITY;
  if (!IsElastic(evaluation)) return GF_SUCCESS;
  GfCall(FindExtremes(evaluation, &velocity, &extremes));
  if (IsCarried(evaluation)) {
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
  if (!IsCarried(evaluation) || !(evaluation->parts & GF_EXPLICIT_PART) || shifts[0] == 0) return GF_SUCCESS;
  GfCall(LoadVelocity(evaluation, &velocity));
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
  MATERIAL material = {0};
  GF_PLANES diagonal = {0};
  bool is_local;
  GfCall(IsLocal(evaluation, &is_local));
  if (!is_local) return GfEvaluationDecline(evaluation);
  GfCall(LoadMaterial(evaluation, GF_SOLVING, &material));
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

static GfErrorCode SolventShare(GfEvaluation evaluation, double *value, void *user)
{
  *value = PARAMETER(ETA2);
  return GF_SUCCESS;
}

static GfErrorCode ElasticShare(GfEvaluation evaluation, double *value, void *user)
{
  *value = IsElastic(evaluation) ? PARAMETER(ETA1) : 0;
  return GF_SUCCESS;
}

// The relaxation time over the polymer's viscosity, on cells and edges.
static GfErrorCode LoadCompliance(GfEvaluation evaluation, GfPlanes *compliance)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES viscosity = {0};
  GfCheckArgument(PARAMETER(ETA1) > 0, "eta1 is 0, so the fluid has no elastic part");
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &viscosity));
  for (int c = 0; c < viscosity.layout.count; c++)
    GfFill(lattice, GfGrown(lattice, viscosity.layout.locations[c], 1), 1 / PARAMETER(ETA1), viscosity.p[c]);
  return LoadRelaxation(evaluation, &viscosity, compliance);
}

static GfErrorCode DeriveCompliance(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES compliance = {0};
  GfCall(LoadCompliance(evaluation, &compliance));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  GfPlanesScatter(&(GfPlanes){compliance.lattice, {1}, {compliance.p[0]}}, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveElasticRate(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES compliance = {0}, rate = {0}, partial = {0};
  GfCall(LoadCompliance(evaluation, &compliance));
  GfCall(LoadTransport(evaluation, &rate));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &partial));
  GfPlanesGather(GfOwn(evaluation, evaluation->u[1], 0)->data, NULL, &partial);
  for (int c = 0; c < rate.layout.count; c++) {
    const GfRange range = GfOwned(lattice, rate.layout.locations[c]);
    const double *own = FOR_COMPONENT(compliance, c);
    GF_SWEEP(site, lattice, range,
             rate.p[c][site.at] = own[site.at] * (rate.p[c][site.at] + partial.p[c][site.at]) / 2);
  }
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  GfPlanesScatter(&rate, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

// The whole response to a strain rate, at the evaluation's shifts.
static GfErrorCode DeriveResponse(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double eta1 = PARAMETER(ETA1), eta2 = PARAMETER(ETA2), *shifts = GfShiftsOf(evaluation);
  MATERIAL material = {0};
  GfPlanes response = {lattice, GfLayoutOf(lattice, GF_TENSOR)}; // borrows the material's planes
  GfCall(LoadMaterial(evaluation, GF_SOLVING, &material));
  for (int c = 0; c < material.viscosity.layout.count; c++) {
    const GfRange range = GfOwned(lattice, material.viscosity.layout.locations[c]);
    const double *eta = material.viscosity.p[c];
    double *out = material.relaxation.p[c];
    GF_SWEEP(site, lattice, range,
             out[site.at] = eta[site.at] * (eta2 + eta1 * shifts[0] / (shifts[0] + shifts[1] * out[site.at])));
  }
  for (int c = 0; c < response.layout.count; c++) response.p[c] = FOR_COMPONENT(material.relaxation, c);
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  GfPlanesScatter(&response, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode Prepare(GfEvaluation evaluation, void *user)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const struct GfEvaluation_ flow = FlowOf(evaluation);
  GfCheckArgument(flow.leaf < 0 || GfLeafOf(&flow)->discretization == leaf->discretization,
                  "the stress and Stokes operators must share one discretization");
  GfRequire(flow.leaf < 0 || !GfFieldFindHold(evaluation->u[0], leaf->scope, "surface"), GF_ERROR_UNSUPPORTED,
            "a free surface cuts through the cells of the stress; give markers a shear_modulus instead");
  GfCheckArgument(PARAMETER(ETA1) + PARAMETER(ETA2) > 0, "eta1 and eta2 are both 0; the fluid needs a viscosity");
  leaf->variables[0].order = IsElastic(evaluation);
  leaf->is_impulsive = flow.leaf >= 0 && IsElastic(evaluation) && PARAMETER(ETA2) == 0;
  GfFree(&leaf->failure_hint);
  if (!leaf->is_impulsive) return GF_SUCCESS;
  return GfCopyString("a stressed Maxwell fluid can become ill-posed and snap through, which an eta2 above 0 resolves",
                      &leaf->failure_hint);
}

static bool HasConformation(GfEvaluation evaluation)
{
  return SlipParameter(evaluation) != 0 && PARAMETER(ETA1) > 0 && IsElastic(evaluation);
}

static GfErrorCode CheckConformation(GfEvaluation evaluation, void *user)
{
  GF_PLANES compliance = {0}, stress = {0};
  if (!HasConformation(evaluation)) return GF_SUCCESS;
  GfCall(LoadCompliance(evaluation, &compliance));
  GfCall(GfPlanesLoad(compliance.lattice, GF_TENSOR, GfOwn(evaluation, evaluation->u[0], 0)->data, &stress));
  return GfCheckConformation(&stress, &compliance, SlipParameter(evaluation), evaluation->time);
}

// Only an integrator's own steps are mended: a start or a steady state that is not positive is refused.
static GfErrorCode KeepPositive(GfEvaluation evaluation, GfField state, void *user)
{
  GF_PLANES compliance = {0}, stress = {0};
  if (!HasConformation(evaluation) || !evaluation->is_stepping || evaluation->step == 0 || evaluation->is_jumping)
    return GF_SUCCESS;
  GfCall(LoadCompliance(evaluation, &compliance));
  GfCall(GfPlanesLoad(compliance.lattice, GF_TENSOR, GfOwn(evaluation, state, 0)->data, &stress));
  GfRaiseConformation(&compliance, SlipParameter(evaluation), &stress);
  GfPlanesScatter(&stress, NULL, GfFieldWrite(GfOwn(evaluation, state, 0)));
  return GF_SUCCESS;
}

// Where nothing flows, the stress is round-off of the pressure.
static GfErrorCode RaiseScales(GfEvaluation evaluation, void *user)
{
  const struct GfEvaluation_ flow = FlowOf(evaluation);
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
  static const GfDiagnostic diagnostics[] = {{"weissenberg", Weissenberg},
                                             {"solvent_share", SolventShare},
                                             {"elastic_share", ElasticShare},
                                             {"compliance", .derive = DeriveCompliance},
                                             {"elastic_strain_rate", .derive = DeriveElasticRate},
                                             {"effective_viscosity", .derive = DeriveResponse},
                                             {NULL}};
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
                                diagnostics};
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
