// What the law of each material sees: the pressure from the top, and the strain rate that elasticity leaves.
//
// A step ends with the stress  old + 2 G step (D - inelastic rate),  where `old` and `step` are those of its formula. So the
// inelastic rate lies along the trial rate D + old/(2 G step), and is a function of that. The old stress is the markers', or
// comes from the part that has the variable "stress".
#include "model/stokes/stokes.h"

void GfRheologyClear(GfRheology *rheology)
{
  for (int m = 0; rheology->responses && m < rheology->mixture.count; m++) {
    GfBehavior *response = &rheology->responses[m];
    GfPlanes *planes[] = {&response->viscosity, &response->weights, &response->moduli, &response->trial,
                          &response->results};
    for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  }
  GfPlanes *planes[] = {&rheology->viscosity, &rheology->memory, &rheology->strain, &rheology->layering};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  free(rheology->responses);
  GfMixtureClear(&rheology->mixture);
  *rheology = (GfRheology){0};
}

static GfErrorCode LoadStrain(GfEvaluation evaluation, GfPlanes *strain)
{
  GF_PLANES velocity = {0};
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, true, &velocity));
  GfCall(GfPlanesCreateFor(velocity.lattice, GF_TENSOR, strain));
  GfStrainRate(&velocity, strain);
  // With this share a plane's two normal components have the magnitude of all three of the deviator.
  const double share = strain->lattice->normals == 3 ? 1.0 / 3 : (1 - sqrt(1.0 / 3)) / 2;
  if (GfIsCompressed(&((GfStokes *)GfLeafOf(evaluation)->user)->reference)) GfRemoveTrace(share, strain);
  return GF_SUCCESS;
}

static void ListMagnitudes(const GfPlanes *tensor, const GfMembers *members, double *magnitudes)
{
  for (PetscInt n = 0; n < members->count; n++)
    magnitudes[n] = GfTensorMagnitude(tensor, (GfSite){.at = members->sites[n]});
}

GfErrorCode GfStokesStrainInvariant(GfEvaluation evaluation, double *invariant)
{
  const GfRange cells = GfOwned(GfLatticeAt(evaluation), GF_CELL);
  GF_PLANES strain = {0};
  GfCall(LoadStrain(evaluation, &strain));
  GF_FOR_SITES (cell, strain.lattice, cells) *invariant++ = GfTensorMagnitude(&strain, cell);
  return GF_SUCCESS;
}

// What all materials share while their laws are applied.
typedef struct {
  GfEvaluation evaluation;
  GfRheology *rheology;
  GfMembers *members; // of each material
  int count;
  GfPlanes pressure;
  double step; // for elastic markers, or 0
  // From the part that has the stress.
  GfPlanes trial, moduli, stress;
  double polymer_share;
} Loading;

static void ClearLoading(Loading *loading)
{
  GfPlanes *planes[] = {&loading->pressure, &loading->trial, &loading->moduli, &loading->stress};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  while (loading->count) GfMembersClear(&loading->members[--loading->count]);
  free(loading->members);
}

// Between walls the variable's constant is a convention. Only what a net inflow adds to it is real.
static GfErrorCode LoadPressure(Loading *self)
{
  GfEvaluation evaluation = self->evaluation;
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const GfStokes *stokes = GfLeafOf(evaluation)->user;
  double top = 0, compression = 0;
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, GfOwn(evaluation, evaluation->u[0], 1)->data, &self->pressure));
  if (stokes->is_walled) {
    self->rheology->datum = &stokes->reference;
    GfCall(GfMeanAtTop(&self->pressure, &top));
    GfCall(GfStokesFindMeanPressure(evaluation, &compression));
  }
  double *p = self->pressure.p[0];
  GF_FOR_SITES (cell, lattice, cells) {
    p[cell.at] += compression - top * GfPressureFromTopAt(&stokes->reference, cell.at);
    p[cell.at] *= GfPressureFactor(&self->rheology->mixture, cell.at);
  }
  return GF_SUCCESS;
}

static GfErrorCode Gather(const GfPlanes *cells, const GfMembers *members, double **values)
{
  if (!cells->lattice) return GF_SUCCESS;
  GfAllocate(members->count, values);
  for (PetscInt n = 0; n < members->count; n++) (*values)[n] = cells->p[0][members->sites[n]];
  return GF_SUCCESS;
}

static GfErrorCode Begin(GfEvaluation evaluation, GfRheology *rheology, Loading *self)
{
  *self = (Loading){evaluation, rheology};
  GfCall(GfMixtureLoad(evaluation, &rheology->mixture));
  GfAllocate(rheology->mixture.count, &rheology->responses);
  GfAllocate(rheology->mixture.count, &self->members);
  for (int m = 0; m < rheology->mixture.count; m++)
    GfCall(GfMembersList(&rheology->mixture, m, &self->members[self->count++]));
  rheology->mean = (GfMean)GfParameter(evaluation, GF_STOKES_VISCOSITY_MEAN);
  return GF_SUCCESS;
}

static GfErrorCode EvaluateModuli(GfEvaluation evaluation, GfMembers *members, GfValues *moduli)
{
  struct GfEvaluation_ markers = GfFindCarrier(evaluation, "markers", &(GfCargo *){NULL});
  return GfEvaluateForMembers(&markers, GfCoefficientNamed(&markers, "shear_modulus"), members, moduli);
}

static GfErrorCode FindInstant(Loading *self, double *step)
{
  static const double SHARE = 1e-2; // of the shortest relaxation time
  *step = INFINITY;
  for (GfMembers *members = self->members; members < self->members + self->count; members++) {
    GF_COEFFICIENT_VALUES moduli = {0};
    GF_FREED double *pressure = NULL;
    GF_NUMBERS(viscosity, members->count);
    GfCall(Gather(&self->pressure, members, &pressure));
    GfCall(EvaluateModuli(self->evaluation, members, &moduli));
    GfCall(GfFindRestingViscosity(self->evaluation, members, pressure, viscosity));
    members->strain_rate = members->pressure = NULL;
    for (PetscInt n = 0; n < members->count; n++)
      if (isfinite(GfValueOf(&moduli, n))) *step = fmin(*step, SHARE * viscosity[n] / GfValueOf(&moduli, n));
  }
  return GfReduce(GfContextOf(self->evaluation), MPI_MIN, 1, step);
}

GfErrorCode GfFindInstant(GfEvaluation evaluation, double *step)
{
  GF_RHEOLOGY rheology = {0};
  GF_SCOPED(ClearLoading) Loading loading = {0};
  GfCall(Begin(evaluation, &rheology, &loading));
  GfCall(LoadPressure(&loading));
  return FindInstant(&loading, step);
}

static GfErrorCode ChooseStep(GfPurpose purpose, Loading *self)
{
  const GfCarriage *carriage = self->evaluation->carriage;
  self->step = carriage ? carriage->weight * self->evaluation->step : 0;
  if (!carriage && purpose == GF_READING) self->step = self->rheology->mixture.markers->kind.latest_step;
  return self->step > 0 ? GF_SUCCESS : FindInstant(self, &self->step);
}

static GfErrorCode LoadMarkerStress(const Loading *self, int m)
{
  const GfRheology *rheology = self->rheology;
  GfLattice *lattice = rheology->mixture.lattice;
  GfBehavior *response = &rheology->responses[m];
  GfMembers *members = &self->members[m];
  const GfPlanes *old = GfFindHistory(&rheology->mixture, m, "stress");
  GF_COEFFICIENT_VALUES moduli = {0};
  GfCall(EvaluateModuli(self->evaluation, members, &moduli));
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &response->moduli));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &response->trial));
  for (PetscInt n = 0; n < members->count; n++)
    response->moduli.p[0][members->sites[n]] = self->step * GfValueOf(&moduli, n);
  GfCall(GfSpreadToEdges(rheology, m, &response->moduli));
  GfPlanesCopy(&rheology->strain, &response->trial);
  for (int c = 0; old && c < old->layout.count; c++) {
    const GfRange sites = GfOwned(lattice, old->layout.locations[c]);
    const double *modulus = response->moduli.p[GfPlaneOf(lattice, c)];
    GF_FOR_SITES (site, lattice, sites)
      if (modulus[site.at] > 0) response->trial.p[c][site.at] += old->p[c][site.at] / (2 * modulus[site.at]);
  }
  return GfPlanesExchange(&response->trial, 1);
}

static GfErrorCode AskForField(GfEvaluation evaluation, const char *name, GfShape shape, GfPlanes *planes)
{
  GF_RELEASED GfField field = NULL;
  GfCall(GfEvaluationCreateDerivedField(evaluation, "stress", name, &field));
  GfCheckArgument(field->space == &GfLeafOf(evaluation)->discretization->spaces[shape],
                  "\"%s\" must be %s on the Stokes operator's discretization", name, GfShapeName(shape));
  GfCall(GfPlanesLoad(GfLatticeAt(evaluation), shape, field->data, planes));
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

// Any multiple of the stress may be added to the inelastic rate, as it lies along that. The one that a step's formula gives
// leaves a trial rate that does not depend on the new stress. Without rates, the stress alone must tell.
static GfErrorCode LoadVariableStress(GfPurpose purpose, Loading *self)
{
  GfEvaluation evaluation = self->evaluation;
  GfLattice *lattice = GfLatticeAt(evaluation);
  struct GfEvaluation_ owner = GfEvaluationForOwner(evaluation, "stress");
  const GfDiagnostic *share = owner.leaf < 0 ? NULL : GfFindDiagnostic(GfLeafOf(&owner), "elastic_share");
  GF_PLANES elastic = {0}, compliance = {0};
  if (!share || !share->of_domain) return GF_SUCCESS;
  GfCall(GfCallInLeaf(&owner, share->name, share->of_domain(&owner, &self->polymer_share, GfLeafOf(&owner)->user)));
  if (self->polymer_share == 0) return GF_SUCCESS;
  const bool has_rates = !evaluation->finds_rates && (evaluation->step > 0 || purpose == GF_SOLVING);
  const double shift =
      evaluation->step > 0 && evaluation->shifts[0] != 0 ? evaluation->shifts[1] / evaluation->shifts[0] : 0;
  GfCall(AskForField(evaluation, "compliance", GF_SCALAR, &compliance));
  GfCall(GfPlanesLoad(lattice, GF_TENSOR, GfFindInState(evaluation, "stress")->data, &self->stress));
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &self->moduli));
  GfPlanesCopy(&compliance, &self->moduli);
  GfAverageToEdges(GF_MEAN_ARITHMETIC, &self->moduli);
  if (has_rates) {
    GfCall(AskForField(evaluation, "elastic_strain_rate", GF_TENSOR, &elastic));
    GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &self->trial));
    for (int c = 0; c < elastic.layout.count; c++) {
      const GfRange sites = GfGrown(lattice, elastic.layout.locations[c], 1);
      const double *own = self->moduli.p[GfPlaneOf(lattice, c)];
      GF_FOR_SITES (site, lattice, sites)
        self->trial.p[c][site.at] = self->rheology->strain.p[c][site.at] - elastic.p[c][site.at] +
                                    shift * own[site.at] * self->stress.p[c][site.at] / 2;
    }
    GfPlanesClear(&self->stress);
  }
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells)
    self->moduli.p[0][cell.at] = 1 / ((has_rates ? shift : 1) * self->polymer_share * self->moduli.p[0][cell.at]);
  return GF_SUCCESS;
}

static const GfPlanes *TrialOf(const Loading *self, int m)
{
  return self->trial.lattice ? &self->trial : GfTrialOf(self->rheology, m);
}

static GfErrorCode Respond(const Loading *self, int m, const double *trial, double fastest)
{
  GfRheology *rheology = self->rheology;
  GfLattice *lattice = rheology->mixture.lattice;
  GfBehavior *response = &rheology->responses[m];
  GfMembers *members = &self->members[m];
  GF_FREED double *pressure = NULL, *moduli = NULL, *stresses = NULL;
  GfCall(Gather(&self->pressure, members, &pressure));
  GfCall(Gather(response->moduli.lattice ? &response->moduli : &self->moduli, members, &moduli));
  if (self->stress.lattice) {
    GfAllocate(members->count, &stresses);
    ListMagnitudes(&self->stress, members, stresses);
    for (PetscInt n = 0; n < members->count; n++) stresses[n] /= self->polymer_share;
  }
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), &response->viscosity));
  if (trial) GfCall(GfPlanesCreate(lattice, (GfLayout){GF_LAW_RESULTS}, &response->results));
  GfCall(GfApplyLaw(self->evaluation, members, (GfLawInput){trial, pressure, moduli, stresses, fastest},
                    response->viscosity.p[0], trial ? response->results.p : NULL, &rheology->is_nonlinear));
  // The stress's own part adds its elasticity.
  for (PetscInt n = 0; n < members->count && self->moduli.lattice; n++)
    response->viscosity.p[0][members->sites[n]] = response->results.p[GF_INELASTIC_VISCOSITY][members->sites[n]];
  return GfSpreadToEdges(rheology, m, &response->viscosity);
}

// A stress may relax while nothing moves. The laws then begin their search from a rate of their own.
static GfErrorCode FindFastest(const Loading *self, const double *trials, PetscInt count, double *fastest)
{
  *fastest = 0;
  for (PetscInt n = 0; n < count; n++) *fastest = GfMax(*fastest, trials[n]);
  GfCall(GfReduce(GfContextOf(self->evaluation), MPI_MAX, 1, fastest));
  if (*fastest == 0 && self->stress.lattice) {
    double largest;
    GfCall(GfFieldMaxima(GfFindInState(self->evaluation, "stress"), &largest));
    if (largest > 0) *fastest = 1e-30 * GfParameter(self->evaluation, GF_STOKES_REFERENCE_STRAIN_RATE);
  }
  return GF_SUCCESS;
}

static GfErrorCode Compute(GfEvaluation evaluation, GfPurpose purpose, GfRheology *rheology)
{
  const bool is_elastic = GfHasElasticMarkers(evaluation),
             may_see_flow = ((GfStokes *)GfLeafOf(evaluation)->user)->may_see_flow;
  GF_SCOPED(ClearLoading) Loading self = {0};
  GF_FREED double *trials = NULL;
  PetscInt total = 0;
  double fastest = 0;
  GfCall(Begin(evaluation, rheology, &self));
  if (is_elastic || may_see_flow) {
    GfCall(LoadStrain(evaluation, &rheology->strain));
    GfCall(LoadPressure(&self));
    GfCall(is_elastic ? ChooseStep(purpose, &self) : LoadVariableStress(purpose, &self));
    for (int m = 0; m < self.count; m++) total += self.members[m].count;
    GfAllocate(total, &trials);
    for (PetscInt m = 0, first = 0; m < self.count; first += self.members[m++].count) {
      if (is_elastic) GfCall(LoadMarkerStress(&self, (int)m));
      ListMagnitudes(TrialOf(&self, (int)m), &self.members[m], trials + first);
    }
    GfCall(FindFastest(&self, trials, total, &fastest));
  }
  for (PetscInt m = 0, first = 0; m < self.count; first += self.members[m++].count)
    GfCall(Respond(&self, (int)m, trials ? trials + first : NULL, fastest));
  return GfMixResponses(evaluation, purpose, rheology);
}

static bool SeesTemperatureAlone(GfEvaluation evaluation, GfField temperature)
{
  bool is_alone = temperature && temperature->space == GfLeafOf(evaluation)->variables[1].space &&
                  !((GfStokes *)GfLeafOf(evaluation)->user)->may_see_flow && !GfMayHaveMixture(evaluation);
  for (int c = 0; c < GF_LAW_COEFFICIENTS && is_alone; c++)
    is_alone = c == GF_STOKES_TEMPERATURE || GfIsUniform(evaluation, c);
  return is_alone;
}

GfErrorCode GfRheologyLoad(GfEvaluation evaluation, GfPurpose purpose, GfRheology *rheology)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfStokes *self = leaf->user;
  GfField temperature = GfFindInState(evaluation, "temperature");
  GfRheologyClear(rheology);
  if (!SeesTemperatureAlone(evaluation, temperature)) return Compute(evaluation, purpose, rheology);
  const size_t bytes = sizeof(double) * temperature->size;
  if (!self->remembered.temperature) GfAllocate(temperature->size, &self->remembered.temperature);
  double differs = self->remembered.serial != leaf->settings.serial + 1 ||
                   memcmp((const char *)self->remembered.temperature, (const char *)temperature->data, bytes) != 0;
  GfCall(GfReduce(GfContextOf(leaf), MPI_MAX, 1, &differs));
  GfCall(GfPlanesCreate(GfLatticeAt(evaluation), GfCellAndEdgeLayout(GfLatticeAt(evaluation)),
                        &self->remembered.viscosity));
  if (!differs) {
    GfCall(GfPlanesCreate(GfLatticeAt(evaluation), self->remembered.viscosity.layout, &rheology->viscosity));
    GfPlanesCopy(&self->remembered.viscosity, &rheology->viscosity);
    return GF_SUCCESS;
  }
  GfCall(Compute(evaluation, purpose, rheology));
  GfPlanesCopy(&rheology->viscosity, &self->remembered.viscosity);
  memcpy(self->remembered.temperature, temperature->data, bytes);
  self->remembered.serial = leaf->settings.serial + 1;
  return GF_SUCCESS;
}
