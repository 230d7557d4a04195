// The viscosity: the caller's, times the ready-made laws.
#include "model/stokes/stokes.h"

#define LAW(name) GfParameter(evaluation, GF_STOKES_##name)

// A power law is singular at rest, so it sees no strain rate below this share of the greatest. Solves cannot tell such
// a rate from zero.
static const double SLOWEST = 1e-9;

GfErrorCode GfStokesStrainInvariant(GfEvaluation evaluation, double *invariant)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_PLANES velocity = {0}, strain = {0};
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, true, &velocity));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, &strain));
  GfStrainRate(&velocity, &strain);
  GF_FOR_SITES (cell, lattice, cells) *invariant++ = GfTensorMagnitude(&strain, cell);
  return GF_SUCCESS;
}

static GfErrorCode ApplyThermalLaws(GfEvaluation evaluation, const double *pressure, double *viscosity)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const int up = GfGridUpAxis(lattice->grid);
  const double b = LAW(TEMPERATURE_EXPONENT), c = LAW(DEPTH_EXPONENT),
               top = lattice->axes[up].nodes[lattice->axes[up].cells];
  const double energy = LAW(ACTIVATION_TEMPERATURE), volume = LAW(ACTIVATION_PRESSURE),
               offset = LAW(TEMPERATURE_OFFSET);
  const double reference = energy / (LAW(REFERENCE_TEMPERATURE) + offset);
  const bool is_activated = energy != 0 || volume != 0;
  GF_FREED double *temperature = NULL;
  if (b == 0 && c == 0 && !is_activated) return GF_SUCCESS;
  GfAllocate(GfRangeSize(cells), &temperature);
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_TEMPERATURE, NULL, temperature));
  PetscInt n = 0;
  GF_FOR_SITES (cell, lattice, cells) {
    double exponent = c * (top - lattice->axes[up].metric.position[0][cell.i[up]]) - b * temperature[n];
    if (is_activated) exponent += (energy + volume * pressure[n]) / (temperature[n] + offset) - reference;
    viscosity[n++] *= exp(exponent);
  }
  return GF_SUCCESS;
}

static void ApplyFlowLaws(GfEvaluation evaluation, PetscInt count, const double *strain, const double *pressure,
                          double *viscosity)
{
  const double power = 1 / LAW(STRESS_EXPONENT) - 1, reference = LAW(REFERENCE_STRAIN_RATE);
  const double yield = LAW(YIELD_STRESS), friction = LAW(FRICTION), plastic = LAW(PLASTIC_VISCOSITY);
  double fastest = 0;
  for (PetscInt n = 0; n < count && power != 0; n++) fastest = fmax(fastest, strain[n]);
  if (power != 0) (void)GfReduce(GfContextOf(evaluation), MPI_MAX, 1, &fastest);
  // A fluid wholly at rest starts from the reference viscosity.
  for (PetscInt n = 0; n < count && fastest > 0; n++)
    viscosity[n] *= pow(hypot(strain[n], SLOWEST * fastest) / reference, power);
  for (PetscInt n = 0; n < count && isfinite(yield); n++)
    if (strain[n] > 0)
      viscosity[n] =
          1 / (1 / viscosity[n] + 2 * strain[n] / (2 * strain[n] * plastic + yield + friction * fmax(pressure[n], 0)));
}

static GfErrorCode Evaluate(GfEvaluation evaluation, PetscInt count, double *viscosity, bool *is_nonlinear)
{
  GfOperator leaf = GfLeafOf(evaluation);
  const GfSetting *setting = &leaf->settings.coefficients[GF_STOKES_VISCOSITY];
  const double *pressure = GfOwn(evaluation, evaluation->u[0], 1)->data;
  const double least = LAW(LEAST_VISCOSITY), greatest = LAW(GREATEST_VISCOSITY);
  const bool has_flow_law = LAW(STRESS_EXPONENT) != 1 || isfinite(LAW(YIELD_STRESS));
  GF_FREED double *strain = NULL;
  GfWhere where = {count};
  *is_nonlinear = has_flow_law || LAW(ACTIVATION_PRESSURE) != 0;
  if (has_flow_law || setting->datum.function) {
    GfAllocate(count, &strain);
    GfCall(GfStokesStrainInvariant(evaluation, strain));
  }
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_VISCOSITY, strain, viscosity));
  GfCall(ApplyThermalLaws(evaluation, pressure, viscosity));
  if (has_flow_law) ApplyFlowLaws(evaluation, count, strain, pressure, viscosity);
  bool is_valid = true;
  for (PetscInt n = 0; n < count; n++) {
    viscosity[n] = viscosity[n] < least ? least : viscosity[n] > greatest ? greatest : viscosity[n];
    is_valid &= viscosity[n] > 0 && viscosity[n] < INFINITY;
  }
  if (!is_valid) GfCall(GfStaggeredGetCentres(leaf->discretization, &where.coordinates));
  return GfAgree(GfContextOf(leaf),
                 is_valid ? GF_SUCCESS
                          : GfCheckValues(&setting->rule, leaf->discretization->grid->dimension, where, 1, viscosity));
}

static GfErrorCode Compute(GfEvaluation evaluation, GfPlanes *viscosity, bool *is_nonlinear)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const PetscInt count = GfRangeSize(GfOwned(lattice, GF_CELL));
  GF_FREED double *values = NULL;
  GfAllocate(count, &values);
  GfCall(Evaluate(evaluation, count, values, is_nonlinear ? is_nonlinear : &(bool){0}));
  GfCall(GfPlanesCreate(lattice, GfCellAndEdgeLayout(lattice), viscosity));
  GfPlanes cells = {lattice, {1}, {viscosity->p[0]}};
  GfPlanesGather(values, NULL, &cells);
  GfCall(GfPlanesExchange(&cells, GF_HALO));
  GfPlanesExtend(&cells);
  GfAverageToEdges((GfMean)LAW(VISCOSITY_MEAN), viscosity);
  return GF_SUCCESS;
}

GfErrorCode GfStokesLoadViscosity(GfEvaluation evaluation, GfPlanes *viscosity, bool *is_nonlinear)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfStokes *self = leaf->user;
  GfField temperature = GfFindInState(evaluation, "temperature");
  const bool is_thermal = temperature && GfIsUniform(evaluation, GF_STOKES_VISCOSITY) && LAW(STRESS_EXPONENT) == 1 &&
                          isinf(LAW(YIELD_STRESS)) && LAW(ACTIVATION_PRESSURE) == 0;
  if (!is_thermal || temperature->space != leaf->variables[1].space)
    return Compute(evaluation, viscosity, is_nonlinear);
  const size_t bytes = sizeof(double) * temperature->size;
  if (!self->remembered.temperature) GfAllocate(temperature->size, &self->remembered.temperature);
  double differs = self->remembered.serial != leaf->settings.serial + 1 ||
                   memcmp((const char *)self->remembered.temperature, (const char *)temperature->data, bytes) != 0;
  GfCall(GfReduce(GfContextOf(leaf), MPI_MAX, 1, &differs));
  if (differs) {
    self->remembered.serial = 0;
    GfCall(Compute(evaluation, &self->remembered.viscosity, NULL));
    memcpy(self->remembered.temperature, temperature->data, bytes);
    self->remembered.serial = leaf->settings.serial + 1;
  }
  if (is_nonlinear) *is_nonlinear = false;
  GfCall(GfPlanesCreate(GfLatticeAt(evaluation), self->remembered.viscosity.layout, viscosity));
  GfPlanesCopy(&self->remembered.viscosity, viscosity);
  return GF_SUCCESS;
}
