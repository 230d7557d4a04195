// The rheology's coefficients, evaluated for the members of one material and turned into a law at each of their points;
// stokes.h in include/geoflow has the formulas. A coefficient that is a function may itself ask for the strain rate or the
// pressure. It is then called anew in each iteration of the search for the inelastic rate, and its slopes are differences.
#include "model/stokes/law.h"
#include "model/stokes/point_law.h"

// A power law is singular at rest, so it sees no strain rate below this share of the greatest. Solves cannot tell such
// a rate from zero.
static const double SLOWEST = 1e-9;
static const double LEAST_STRENGTH = 1e-2; // of the cohesion, that a sharp yield keeps under tension
static const double DIFFERENCE = 1e-7;

typedef struct {
  GfEvaluation evaluation;
  GfMembers *members;
  GfValues values[GF_LAW_COEFFICIENTS];
  double fastest;
  bool has_viscosity; // that was set, and so stays beside the other creeps
  bool is_thermal, is_sharp;
} Law;

static void ClearLaw(Law *law)
{
  for (int c = 0; c < GF_LAW_COEFFICIENTS; c++) GfValuesClear(&law->values[c]);
}

#define AT(name) GfValueOf(&law->values[GF_STOKES_##name], n)
#define IS(name, value) (!law->values[GF_STOKES_##name].varying && law->values[GF_STOKES_##name].constant == (value))

static bool MayDiffer(GfEvaluation evaluation, int coefficient)
{
  return !GfIsUniform(evaluation, coefficient) ||
         !GfIsDefault(&GfLeafOf(evaluation)->settings.coefficients[coefficient]);
}

GfErrorCode GfCheckLaw(GfEvaluation evaluation, bool *may_see_flow)
{
  static const int nonlinear[] = {GF_STOKES_ACTIVATION_PRESSURE, GF_STOKES_STRESS_EXPONENT, GF_STOKES_DIFFUSION_FACTOR,
                                  GF_STOKES_DISLOCATION_FACTOR, GF_STOKES_YIELD_STRESS};
  const GfSetting *settings = GfLeafOf(evaluation)->settings.coefficients;
  GfCargo *markers;
  (void)GfFindCarrier(evaluation, "markers", &markers);
  *may_see_flow = false;
  for (int n = 0; n < GF_LENGTH(nonlinear); n++) *may_see_flow |= MayDiffer(evaluation, nonlinear[n]);
  for (int c = 0; c < GF_LAW_COEFFICIENTS; c++)
    for (int region = -1; region < settings[c].local_count; region++)
      *may_see_flow |= GfDatumIn(&settings[c], region)->function != NULL;
  for (int c = GF_STOKES_DIFFUSION_EXPONENT; c <= GF_STOKES_FRICTION_SOFTENING; c++) {
    const int main = c < GF_STOKES_DISLOCATION_FACTOR ? GF_STOKES_DIFFUSION_FACTOR
                     : c < GF_STOKES_GAS_CONSTANT     ? GF_STOKES_DISLOCATION_FACTOR
                                                      : GF_STOKES_YIELD_STRESS;
    const bool is_part =
        c != main && (c < GF_STOKES_GAS_CONSTANT || c == GF_STOKES_FRICTION_ANGLE || c >= GF_STOKES_YIELD_SOFTENING);
    GfCheckArgument(!is_part || settings[main].datum.serial || MayDiffer(evaluation, main) || !MayDiffer(evaluation, c),
                    "%s is set, but has no use without %s", settings[c].rule.name, settings[main].rule.name);
    GfCheckArgument(c < GF_STOKES_YIELD_SOFTENING || !MayDiffer(evaluation, c) || markers ||
                        MayDiffer(evaluation, GF_STOKES_PLASTIC_STRAIN),
                    "%s needs a plastic strain; join markers, or give plastic_strain", settings[c].rule.name);
  }
  return GF_SUCCESS;
}

static GfErrorCode AddCarriedStrain(Law *law)
{
  const GfMembers *members = law->members;
  const GfPlanes *carried = GfFindHistory(members->mixture, members->material, "plastic_strain");
  GfValues *strain = &law->values[GF_STOKES_PLASTIC_STRAIN];
  if (!carried) return GF_SUCCESS;
  if (!strain->varying) {
    GfAllocate(members->count, &strain->varying);
    for (PetscInt n = 0; n < members->count; n++) strain->varying[n] = strain->constant;
  }
  for (PetscInt n = 0; n < members->count; n++) strain->varying[n] += carried->p[0][members->sites[n]];
  return GF_SUCCESS;
}

static GfErrorCode Load(const double *strain_rate, const double *pressure, Law *law)
{
  const GfSetting *viscosity = &GfLeafOf(law->evaluation)->settings.coefficients[GF_STOKES_VISCOSITY];
  law->members->strain_rate = strain_rate;
  law->members->pressure = pressure;
  GfValuesClear(&law->values[GF_STOKES_PLASTIC_STRAIN]);
  for (int c = 0; c < GF_LAW_COEFFICIENTS; c++)
    if (c != GF_STOKES_TEMPERATURE) GfCall(GfEvaluateForMembers(law->evaluation, c, law->members, &law->values[c]));
  law->has_viscosity = GfDatumIn(viscosity, law->members->material)->serial || law->values[GF_STOKES_VISCOSITY].varying;
  law->is_sharp = GfParameter(law->evaluation, GF_STOKES_YIELD_LAW);
  law->is_thermal = !IS(TEMPERATURE_EXPONENT, 0) || !IS(DEPTH_EXPONENT, 0) || !IS(ACTIVATION_TEMPERATURE, 0) ||
                    !IS(ACTIVATION_PRESSURE, 0);
  if (law->is_thermal || !IS(DIFFUSION_FACTOR, 0) || !IS(DISLOCATION_FACTOR, 0))
    GfCall(GfEvaluateForMembers(law->evaluation, GF_STOKES_TEMPERATURE, law->members,
                                &law->values[GF_STOKES_TEMPERATURE]));
  return IS(YIELD_SOFTENING, 0) && IS(FRICTION_SOFTENING, 0) ? GF_SUCCESS : AddCarriedStrain(law);
}

static bool IsNonlinear(const Law *law)
{
  return !IS(ACTIVATION_PRESSURE, 0) || !IS(STRESS_EXPONENT, 1) || !IS(YIELD_STRESS, INFINITY) ||
         (!IS(DIFFUSION_FACTOR, 0) && !(IS(DIFFUSION_EXPONENT, 1) && IS(DIFFUSION_VOLUME, 0))) ||
         (!IS(DISLOCATION_FACTOR, 0) && !(IS(DISLOCATION_EXPONENT, 1) && IS(DISLOCATION_VOLUME, 0)));
}

static void AddPowerLaw(double logarithm, double exponent, double pressure_slope, GfLawPoint *point)
{
  point->logarithms[point->count] = logarithm;
  point->exponents[point->count] = exponent;
  point->pressure_slopes[point->count++] = pressure_slope;
}

static double Depth(const Law *law, PetscInt n)
{
  const GfLattice *lattice = law->members->mixture->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  PetscInt cell = law->members->cells[n];
  for (int a = 0; a < up; a++) cell /= lattice->axes[a].count;
  return axis->nodes[axis->cells] - axis->metric.position[0][cell % axis->count];
}

static void AddViscosity(const Law *law, PetscInt n, double pressure, GfLawPoint *point)
{
  const double exponent = AT(STRESS_EXPONENT), reference = AT(REFERENCE_STRAIN_RATE);
  double viscosity = AT(VISCOSITY), slope = 0;
  if (law->is_thermal) {
    const double energy = AT(ACTIVATION_TEMPERATURE), volume = AT(ACTIVATION_PRESSURE), offset = AT(TEMPERATURE_OFFSET);
    double logarithm =
        (IS(DEPTH_EXPONENT, 0) ? 0 : AT(DEPTH_EXPONENT) * Depth(law, n)) - AT(TEMPERATURE_EXPONENT) * AT(TEMPERATURE);
    if (energy != 0 || volume != 0) {
      logarithm +=
          (energy + volume * pressure) / (AT(TEMPERATURE) + offset) - energy / (AT(REFERENCE_TEMPERATURE) + offset);
      slope = volume / (AT(TEMPERATURE) + offset);
    }
    viscosity *= exp(logarithm);
  }
  if (exponent != 1) {
    AddPowerLaw(log(reference) - exponent * log(2 * viscosity * reference), exponent, -exponent * slope, point);
    return;
  }
  point->fluidity = 1 / viscosity;
  point->fluidity_slope = -slope * point->fluidity;
}

// `first` is the creep's factor, which its exponent, its energy and its volume follow.
static void AddCreep(const Law *law, int first, PetscInt n, double pressure, GfLawPoint *point)
{
  const GfValues *values = law->values + first;
  const double factor = GfValueOf(values, n), exponent = GfValueOf(values + 1, n);
  const double energy = GfValueOf(values + 2, n), volume = GfValueOf(values + 3, n);
  if (factor == 0) return;
  const double coldness =
      energy != 0 || volume != 0 ? 1 / (AT(GAS_CONSTANT) * (AT(TEMPERATURE) + AT(TEMPERATURE_OFFSET))) : 0;
  const double logarithm = log(factor) - (energy + pressure * volume) * coldness;
  if (exponent != 1) {
    AddPowerLaw(logarithm, exponent, -volume * coldness, point);
    return;
  }
  const double fluidity = 2 * exp(logarithm);
  point->fluidity += fluidity;
  point->fluidity_slope -= volume * coldness * fluidity;
}

static void SetYield(const Law *law, PetscInt n, double pressure, GfLawPoint *point)
{
  const double beyond = AT(PLASTIC_STRAIN) - AT(SOFTENING_START), span = AT(SOFTENING_END) - AT(SOFTENING_START);
  const double damage = beyond <= 0 ? 0 : beyond >= span ? 1 : beyond / span;
  const double kept = 1 - damage * AT(FRICTION_SOFTENING), angle = kept * AT(FRICTION_ANGLE);
  const double cohesion = AT(YIELD_STRESS) * (1 - damage * AT(YIELD_SOFTENING)) * (angle > 0 ? cos(angle) : 1);
  const double friction = kept * AT(FRICTION) + (angle > 0 ? sin(angle) : 0);
  const double least = law->is_sharp ? LEAST_STRENGTH * cohesion : cohesion;
  point->yield = GfMax(cohesion + friction * pressure, least);
  point->friction = point->yield > least ? friction : 0;
  point->plastic_viscosity = AT(PLASTIC_VISCOSITY);
  point->is_sharp = law->is_sharp;
}

static void Describe(const Law *law, PetscInt n, double pressure, GfLawPoint *point)
{
  point->fluidity = point->fluidity_slope = 0;
  point->count = 0;
  if (law->has_viscosity || (AT(DIFFUSION_FACTOR) == 0 && AT(DISLOCATION_FACTOR) == 0))
    AddViscosity(law, n, pressure, point);
  AddCreep(law, GF_STOKES_DIFFUSION_FACTOR, n, pressure, point);
  AddCreep(law, GF_STOKES_DISLOCATION_FACTOR, n, pressure, point);
  point->slowest = SLOWEST * law->fastest;
  point->at_rest = AT(REFERENCE_STRAIN_RATE);
  point->least = AT(LEAST_VISCOSITY);
  point->greatest = AT(GREATEST_VISCOSITY);
  point->yield = AT(YIELD_STRESS);
  if (isfinite(point->yield)) SetYield(law, n, pressure, point);
}

static GfRateSearch BeginSearch(const GfLawInput *input, PetscInt n)
{
  const double trial = input->trial ? input->trial[n] : 0, modulus = input->moduli ? input->moduli[n] : INFINITY;
  if (isinf(modulus)) return (GfRateSearch){1, .rate = trial, .is_done = true};
  if (!input->stresses) return (GfRateSearch){1, 0.5 / modulus, trial, trial, 0, trial, trial == 0};
  const double stress = input->stresses[n];
  return (GfRateSearch){0, 1, stress, stress > 0 ? fmax(trial, SLOWEST * input->fastest) : 0, 0, INFINITY, stress == 0};
}

static void Deliver(const GfRateSearch *search, const GfLawResponse *response, ptrdiff_t at, double *viscosity,
                    double *const results[])
{
  const double stiffness = search->own ? 2 * response->viscosity * search->compliance : 0;
  const double trial = search->rate * (1 + stiffness), damping = 1 / (1 + stiffness * (1 + response->rate_slope));
  viscosity[at] = response->viscosity / (1 + stiffness);
  if (!results) return;
  results[GF_STRAIN_SLOPE][at] = trial > 0 ? damping * response->rate_slope / trial / trial : 0;
  results[GF_PRESSURE_SLOPE][at] = damping * response->pressure_slope;
  results[GF_PLASTIC_RATE][at] = response->plastic_rate;
  results[GF_INELASTIC_VISCOSITY][at] = response->viscosity;
}

static GfErrorCode RespondAnew(Law *law, const double *rates, const double *pressures, GfLawResponse *responses)
{
  GfCall(Load(rates, pressures, law));
  for (PetscInt n = 0; n < law->members->count; n++) {
    GfLawPoint point;
    Describe(law, n, pressures[n], &point);
    responses[n] = GfFindLawResponse(&point, rates[n]);
  }
  return GF_SUCCESS;
}

// For functions that ask for the flow. `asks` tells whether for the strain rate, and whether for the pressure.
static GfErrorCode ApplyByDifferences(Law *law, const GfLawInput *input, const double asks[2], double *viscosity,
                                      double *const results[])
{
  const PetscInt count = law->members->count;
  GF_FREED GfRateSearch *searches = NULL;
  GF_FREED GfLawResponse *responses = NULL, *others = NULL;
  GF_NUMBERS(rates, count);
  GF_NUMBERS(moved, count);
  GfAllocate(count, &searches);
  GfAllocate(count, &responses);
  GfAllocate(count, &others);
  for (PetscInt n = 0; n < count; n++) searches[n] = BeginSearch(input, n);
  double open = 1;
  for (int iteration = 0; open > 0 && iteration < GF_LAW_ITERATIONS; iteration++) {
    for (PetscInt n = 0; n < count; n++) moved[n] = (1 + DIFFERENCE) * (rates[n] = searches[n].rate);
    GfCall(RespondAnew(law, rates, input->pressure, responses));
    if (asks[0]) GfCall(RespondAnew(law, moved, input->pressure, others));
    open = 0;
    for (PetscInt n = 0; n < count; n++) {
      if (asks[0]) responses[n].rate_slope = (others[n].viscosity / responses[n].viscosity - 1) / DIFFERENCE;
      if (!searches[n].is_done) GfImproveRate(&responses[n], &searches[n]);
      open += !searches[n].is_done;
    }
    GfCall(GfReduce(GfContextOf(law->evaluation), MPI_SUM, 1, &open));
  }
  for (PetscInt n = 0; n < count; n++)
    moved[n] = input->pressure[n] + DIFFERENCE * (fabs(input->pressure[n]) + responses[n].viscosity * rates[n]);
  if (asks[1]) GfCall(RespondAnew(law, rates, moved, others));
  for (PetscInt n = 0; n < count; n++) {
    const double step = moved[n] - input->pressure[n];
    if (asks[1]) responses[n].pressure_slope = step > 0 ? (others[n].viscosity / responses[n].viscosity - 1) / step : 0;
    Deliver(&searches[n], &responses[n], law->members->sites[n], viscosity, results);
  }
  return GF_SUCCESS;
}

static GfErrorCode CheckOutcome(const Law *law, const double *viscosity)
{
  GfDiscretization discretization = GfLeafOf(law->evaluation)->discretization;
  const bool has_creep = !IS(DIFFUSION_FACTOR, 0) || !IS(DISLOCATION_FACTOR, 0);
  for (PetscInt n = 0; n < law->members->count; n++) {
    const double value = viscosity[law->members->sites[n]], absolute = AT(TEMPERATURE) + AT(TEMPERATURE_OFFSET),
                 *centres;
    const bool is_too_cold = has_creep && !(absolute > 0) &&
                             (AT(DIFFUSION_ENERGY) != 0 || AT(DISLOCATION_ENERGY) != 0 || AT(DIFFUSION_VOLUME) != 0 ||
                              AT(DISLOCATION_VOLUME) != 0);
    GfCheckArgument(AT(SOFTENING_END) >= AT(SOFTENING_START), "softening_end, %g, is below softening_start, %g",
                    AT(SOFTENING_END), AT(SOFTENING_START));
    GfCheckArgument(AT(GREATEST_VISCOSITY) >= AT(LEAST_VISCOSITY),
                    "greatest_viscosity, %g, is below least_viscosity, %g", AT(GREATEST_VISCOSITY),
                    AT(LEAST_VISCOSITY));
    if (value > 0 && value < INFINITY && !is_too_cold) continue;
    GfCall(GfStaggeredGetCentres(discretization, &centres));
    const int dimension = discretization->grid->dimension;
    const GfNameList place = GfPointText(dimension, centres + (size_t)law->members->cells[n] * dimension);
    GfCheckArgument(!is_too_cold,
                    "creep sees an absolute temperature of %g at %s; give temperature, or temperature_offset", absolute,
                    place.text);
    return GfError(GF_ERROR_ARGUMENT, "viscosity is %g at %s; it must be %s", value, place.text,
                   value > 0 ? "finite" : "positive");
  }
  return GF_SUCCESS;
}

GfErrorCode GfApplyLaw(GfEvaluation evaluation, GfMembers *members, GfLawInput input, double *viscosity,
                       double *const results[], bool *is_nonlinear)
{
  GF_SCOPED(ClearLaw) Law law = {evaluation, members, .fastest = input.fastest};
  members->has_lent_strain_rate = members->has_lent_pressure = false;
  GfCall(Load(input.trial, input.pressure, &law));
  double asks[] = {members->has_lent_strain_rate, members->has_lent_pressure};
  if (input.trial) GfCall(GfReduce(GfContextOf(evaluation), MPI_MAX, 2, asks));
  const bool is_opaque = asks[0] || asks[1], sees_flow = is_opaque || IsNonlinear(&law);
  *is_nonlinear |= sees_flow;
  if (is_opaque) GfCall(ApplyByDifferences(&law, &input, asks, viscosity, results));
  for (PetscInt n = 0; n < members->count && !is_opaque; n++) {
    GfLawPoint point;
    Describe(&law, n, input.pressure ? input.pressure[n] : 0, &point);
    GfRateSearch search = BeginSearch(&input, n);
    GfLawResponse response = GfFindLawResponse(&point, search.rate);
    for (int iteration = 0; iteration < GF_LAW_ITERATIONS && sees_flow && !search.is_done; iteration++) {
      GfImproveRate(&response, &search);
      if (!search.is_done) response = GfFindLawResponse(&point, search.rate);
    }
    Deliver(&search, &response, members->sites[n], viscosity, results);
  }
  return GfAgree(GfContextOf(evaluation), CheckOutcome(&law, viscosity));
}

GfErrorCode GfFindRestingViscosity(GfEvaluation evaluation, GfMembers *members, const double *pressure,
                                   double *viscosity)
{
  GF_SCOPED(ClearLaw) Law law = {evaluation, members};
  GF_NUMBERS(rates, members->count);
  GfCall(Load(rates, pressure, &law));
  for (PetscInt n = 0; n < members->count; n++) {
    GfLawPoint point;
    Describe(&law, n, pressure[n], &point);
    if (point.fluidity > 0 || isfinite(point.greatest)) point.count = 0;
    viscosity[n] = GfFindLawResponse(&point, 0).viscosity;
  }
  return GF_SUCCESS;
}

bool GfHasElasticMarkers(GfEvaluation evaluation)
{
  GfCargo *cargo;
  struct GfEvaluation_ markers = GfFindCarrier(evaluation, "markers", &cargo);
  if (!cargo || GfFindInState(evaluation, "stress")) return false;
  const int modulus = GfCoefficientNamed(&markers, "shear_modulus");
  return !GfIsUniform(&markers, modulus) || isfinite(GfParameter(&markers, modulus));
}

double GfAirViscosity(GfEvaluation evaluation)
{
  GfCargo *cargo;
  struct GfEvaluation_ surface = GfFindCarrier(evaluation, "surface", &cargo);
  return cargo ? GfParameter(&surface, GfCoefficientNamed(&surface, "air_viscosity")) : -1;
}
