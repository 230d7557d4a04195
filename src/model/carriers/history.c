// The histories of markers at the end of a step, by the formula that has moved them: the change over the step is a blend
// of the one before and of the rate at its end. So a body's stress and its shape stay in step, and it springs back.
#include "model/carriers/carrier.h"
#include "model/stokes/stokes.h"

struct GfEvaluation_ GfFlowOfMarkers(GfEvaluation evaluation)
{
  for (int l = 0; l < evaluation->op->leaf_count; l++) {
    struct GfEvaluation_ flow = GfEvaluationFor(evaluation, l);
    if (GfLeafOf(&flow)->model == &GfStokesModel &&
        GfFindCarrier(&flow, "markers", &(GfCargo *){NULL}).leaf == evaluation->leaf)
      return flow;
  }
  return GfEvaluationFor(evaluation, -1);
}

typedef struct {
  GfSwarm *swarm;
  const GfProperty *stress, *strain; // or NULL
  double step, ratio;
  double kept, weight; // of the change before, and of the rate at the end times the step
  double squares[3];   // of the stress's change less the one foreseen, of that change, and of the stress
} Update;

static void AdvanceValue(const Update *self, size_t v, double rate)
{
  const double change = self->kept * self->swarm->changes[v] + self->weight * self->step * rate;
  self->swarm->values[v] += change;
  self->swarm->changes[v] = (float)change;
}

// The samples are the plastic strain rate, the share of the old stress that remains, and what is added to that.
static void UpdateMarker(void *user, PetscInt marker, const double *samples[], const bool found[])
{
  Update *self = user;
  GfSwarm *swarm = self->swarm;
  const size_t first = (size_t)marker * swarm->kind.width;
  if (self->strain) AdvanceValue(self, first + self->strain->first, samples[0][0]);
  for (int c = 0; self->stress && c < self->stress->width; c++) {
    const size_t v = first + self->stress->first + c;
    const double old = swarm->values[v], carried = old + self->kept * swarm->changes[v];
    const double new = found[GfPlaneOf(GfLatticeOfSwarm(swarm), c)] ? samples[1][c] * carried + samples[2][c] : old;
    const double surprise = new - old - self->ratio * swarm->changes[v];
    self->squares[0] += swarm->volumes[marker] * surprise * surprise;
    self->squares[1] += swarm->volumes[marker] * (new - old) * (new - old);
    self->squares[2] += swarm->volumes[marker] * new *new;
    swarm->values[v] = new;
    swarm->changes[v] = (float)(new - old);
  }
}

// A marker beside a wall reaches beyond it.
static GfErrorCode Complete(GfPlanes *planes)
{
  GfCall(GfPlanesExchange(planes, 1));
  GfPlanesExtend(planes);
  return GF_SUCCESS;
}

// A marker's departure from its site's stress relaxes as that does. Where materials share one stress, they take the rock's.
static GfErrorCode FindStressChange(const GfRheology *rheology, int m, GfPlanes *remaining, GfPlanes *added)
{
  GfLattice *lattice = rheology->mixture.lattice;
  const GfBehavior *response = &rheology->responses[m];
  const GfPlanes *old = GfFindHistory(&rheology->mixture, m, "stress");
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, remaining));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, added));
  for (int c = 0; c < added->layout.count; c++) {
    const int l = GfPlaneOf(lattice, c);
    const GfRange sites = GfOwned(lattice, added->layout.locations[c]);
    GF_FOR_SITES (site, lattice, sites) {
      const double viscosity = response->viscosity.p[l][site.at];
      if (viscosity == 0) continue;
      const double layering = rheology->layering.lattice ? rheology->layering.p[l][site.at] : 0;
      double stress = GfMaterialStress(rheology, m, c, site.at);
      // A slight share would drain a stiff layer's stress in every step, however short.
      if (layering > 0.5) stress += (2 * layering - 1) * (GfRockStress(rheology, c, site.at) - stress);
      remaining->p[c][site.at] = viscosity / response->moduli.p[l][site.at];
      added->p[c][site.at] = stress - (old ? remaining->p[c][site.at] * old->p[c][site.at] : 0);
    }
  }
  GfCall(Complete(remaining));
  return Complete(added);
}

static GfErrorCode UpdateMaterial(const GfRheology *rheology, int m, Update *self)
{
  GfLattice *lattice = rheology->mixture.lattice;
  const GfBehavior *response = &rheology->responses[m];
  GfPlanes rate = {lattice, {1}, {response->results.p[GF_PLASTIC_RATE]}};
  GF_PLANES remaining = {0}, added = {0};
  GfCall(Complete(&rate));
  if (self->stress) GfCall(FindStressChange(rheology, m, &remaining, &added));
  return GfSwarmSample(self->swarm, m, &rheology->mixture.markers->projection.shares[m], self->stress ? 3 : 1,
                       (const GfPlanes *[]){&rate, &remaining, &added}, UpdateMarker, self);
}

// The histories get their room with the first step that needs it, and keep it.
static GfErrorCode MakeRoom(bool is_elastic, bool yields, GfSwarm *swarm)
{
  GF_RELEASED GfSwarm *wider = NULL;
  GfSwarmKind kind = swarm->kind;
  if (is_elastic) GfCall(GfEnsureProperty(GfLatticeOfSwarm(swarm), "stress", GF_TENSOR, &kind));
  if (yields) GfCall(GfEnsureProperty(GfLatticeOfSwarm(swarm), "plastic_strain", GF_SCALAR, &kind));
  if (kind.width == swarm->kind.width) return GF_SUCCESS;
  GfCall(GfSwarmDuplicate(swarm, &kind, &wider));
  const GfSwarm narrower = *swarm;
  const GfCargo cargo = wider->cargo;
  *swarm = *wider;
  swarm->cargo = narrower.cargo;
  *wider = narrower;
  wider->cargo = cargo;
  return GF_SUCCESS;
}

// Or elasticity that is turned on again would bring back a stress that has long relaxed.
static void ForgetStress(GfSwarm *swarm)
{
  const int property = GfFindProperty(&swarm->kind, "stress");
  if (property < 0) return;
  const GfProperty *stress = &swarm->kind.properties[property];
  for (size_t n = 0, v = stress->first; n < (size_t)swarm->count; n++, v += swarm->kind.width)
    for (int c = 0; c < stress->width; c++) swarm->values[v + c] = swarm->changes[v + c] = 0;
}

static GfErrorCode UpdateFromFlow(GfEvaluation flow, Update *self)
{
  static const double STEADY = 1e-3; // of the stress: a change that is too small to follow
  const GfSetting *yield = &GfLeafOf(flow)->settings.coefficients[GF_STOKES_YIELD_STRESS];
  const bool is_elastic = GfHasElasticMarkers(flow), yields = !GfIsDefault(yield) || GfDiffersByRegion(yield);
  GfSwarmKind *kind = &self->swarm->kind;
  GF_RHEOLOGY rheology = {0};
  if (!is_elastic) ForgetStress(self->swarm);
  if (!is_elastic && !yields) return GF_SUCCESS;
  GfCall(MakeRoom(is_elastic, yields, self->swarm));
  if (is_elastic) self->stress = &kind->properties[GfFindProperty(kind, "stress")];
  if (yields) self->strain = &kind->properties[GfFindProperty(kind, "plastic_strain")];
  GfCall(GfRheologyLoad(flow, GF_SOLVING, &rheology));
  for (int m = 0; m < rheology.mixture.count; m++) GfCall(UpdateMaterial(&rheology, m, self));
  GfCall(GfReduce(GfContextOf(flow), MPI_SUM, 3, self->squares));
  if (self->squares[0] > 0 && self->ratio > 0)
    flow->carriage->error =
        fmax(flow->carriage->error, self->squares[0] / fmax(self->squares[1], STEADY * STEADY * self->squares[2]));
  return GF_SUCCESS;
}

// Without planes if the velocity is not that of a Stokes flow.
static GfErrorCode LoadStrainRate(GfEvaluation evaluation, GfPlanes *rate)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  struct GfEvaluation_ flow = GfEvaluationForOwner(evaluation, "velocity");
  if (flow.leaf < 0 || GfLeafOf(&flow)->model != &GfStokesModel || GfLatticeAt(&flow) != lattice) return GF_SUCCESS;
  GF_NUMBERS(values, GfRangeSize(GfOwned(lattice, GF_CELL)));
  GfCall(GfStokesStrainInvariant(&flow, values));
  return GfPlanesLoad(lattice, GF_SCALAR, values, rate);
}

static GfErrorCode EvaluateRate(GfEvaluation evaluation, const GfSetting *setting, const GfSwarm *swarm,
                                const GfPlanes *strain_rate, double *rates)
{
  const int count = GfDiffersByRegion(setting) ? setting->local_count : 1;
  for (int m = 0; m < count; m++) {
    const GfDatum *datum = GfDatumIn(setting, m);
    const GfMarkerFunction function = {setting->rule.name,
                                       datum->function,
                                       datum->user,
                                       evaluation->u[0],
                                       GfLeafOf(evaluation)->scope,
                                       strain_rate->lattice ? strain_rate : NULL};
    if (datum->function) GfCall(GfSwarmEvaluate(swarm, function, count > 1 ? m : -1, 1, rates));
    for (PetscInt n = 0; n < swarm->count && !datum->function; n++)
      if (count == 1 || swarm->materials[n] == m) rates[n] = datum->values[0];
  }
  return GF_SUCCESS;
}

// The rates see the caller's histories as they are foreseen for the end of the step.
static GfErrorCode UpdateCallers(GfEvaluation evaluation, int first_rate, Update *self)
{
  const GfSettings *settings = &GfLeafOf(evaluation)->settings;
  const int count = settings->coefficient_count - first_rate;
  GfSwarm *swarm = self->swarm;
  const size_t size = swarm->count, width = swarm->kind.width;
  size_t places[GF_MOST_PROPERTIES];
  GF_NUMBERS(rates, 2 * size * count);
  GF_PLANES strain_rate = {0};
  double *olds = rates + size * count;
  if (count) GfCall(LoadStrainRate(evaluation, &strain_rate));
  for (int h = 0; h < count; h++) {
    const char *rate = settings->coefficients[first_rate + h].rule.name;
    char name[GF_PROPERTY_NAME_SIZE];
    (void)snprintf(name, sizeof name, "%.*s", (int)(strlen(rate) - strlen("_rate")), rate);
    const int property = GfFindProperty(&swarm->kind, name);
    GfCheckArgument(property >= 0, "the state's markers have no \"%s\"; make it with this operator", name);
    places[h] = swarm->kind.properties[property].first;
    for (size_t n = 0, v = places[h]; n < size; n++, v += width) {
      olds[h * size + n] = swarm->values[v];
      swarm->values[v] += self->ratio * swarm->changes[v];
    }
  }
  for (int h = 0; h < count; h++)
    GfCall(EvaluateRate(evaluation, &settings->coefficients[first_rate + h], swarm, &strain_rate, rates + h * size));
  for (int h = 0; h < count; h++) {
    double squares[2] = {0};
    for (size_t n = 0, v = places[h]; n < size; n++, v += width) {
      const double foreseen = self->ratio * swarm->changes[v];
      swarm->values[v] = olds[h * size + n];
      AdvanceValue(self, v, rates[h * size + n]);
      squares[0] += pow(swarm->changes[v] - foreseen, 2);
      squares[1] += pow(swarm->changes[v], 2);
    }
    GfCall(GfReduce(GfContextOf(evaluation), MPI_SUM, 2, squares));
    if (self->ratio > 0 && squares[1] > 0)
      evaluation->carriage->error = fmax(evaluation->carriage->error, squares[0] / squares[1]);
  }
  return GF_SUCCESS;
}

GfErrorCode GfUpdateHistories(GfEvaluation evaluation, int first_rate, GfSwarm *swarm)
{
  const GfCarriage *carriage = evaluation->carriage;
  struct GfEvaluation_ flow = GfFlowOfMarkers(evaluation);
  Update update = {swarm, .step = evaluation->step, .ratio = carriage->ratio,
                   .kept = (1 - carriage->weight) * carriage->ratio, .weight = carriage->weight};
  if (flow.leaf >= 0) GfCall(UpdateFromFlow(&flow, &update));
  return UpdateCallers(evaluation, first_rate, &update);
}
