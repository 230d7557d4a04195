// The noise of an eigenvalue that is far slower than any row.
//
// An error E of the pencil moves an eigenvalue by y^H E x / y^H Q' x. GfModeMeasure() lacks the left vector y, and its
// estimate is of the size of the rows' round-off, which may exceed a slow eigenvalue that is in fact known well. But a
// solve at a shift nearby multiplies any vector's part along y by the same large factor, so two solves give the ratio.
#include "solve/eigen/arnoldi.h"

enum { PROBES = 3 };

// Each row's error, if those of its entries are independent.
static GfErrorCode FindRowErrors(const GfProblem *problem, const GfMode *mode, double errors[])
{
  GfComplex powers[GF_MAX_POWER + 1];
  GfShiftFactors(mode->value, 0, powers);
  GfCall(GfProblemGather(problem, mode->vector));
  for (const GfPencilEntry *e = problem->entries; e < problem->entries + problem->count; e++)
    errors[e->row] += GfSquare(powers[e->power] * e->value * problem->slots[e->slot]);
  for (PetscInt row = 0; row < problem->size; row++) errors[row] = problem->precision * sqrt(errors[row]);
  return GF_SUCCESS;
}

static GfErrorCode FindResidual(const GfProblem *problem, const GfMode *mode, GfComplex *residual)
{
  GfComplex powers[GF_MAX_POWER + 1];
  GfShiftFactors(mode->value, 0, powers);
  memset(residual, 0, sizeof(GfComplex) * problem->size);
  for (int k = 0; k <= problem->degree; k++) GfCall(GfProblemAddTerm(problem, k, powers[k], mode->vector, residual));
  return GF_SUCCESS;
}

// The size of the response to a load, which is overwritten. Q' leaves out the unknowns that only follow from others.
static GfErrorCode Respond(const GfShifted *shifted, const GfMode *mode, GfComplex *load, double *size)
{
  const GfProblem *problem = shifted->problem;
  GF_FREED GfComplex *slope = NULL;
  GfComplex square;
  GfAllocate(problem->size, &slope);
  GfCall(GfShiftedSolveAny(shifted, false, load));
  GfCall(GfProblemApplySlope(problem, mode->value, false, load, slope));
  GfCall(GfProblemDot(problem, slope, slope, &square));
  *size = sqrt(creal(square));
  return GF_SUCCESS;
}

GfErrorCode GfModeProbeNoise(const GfShifted *shifted, GfMode *mode)
{
  const GfProblem *problem = shifted->problem;
  GF_FREED GfComplex *load = NULL;
  GF_NUMBERS(errors, problem->size);
  double unit, largest = 0;
  GfAllocate(problem->size, &load);
  GfCall(FindRowErrors(problem, mode, errors));
  GfCall(GfProblemApplySlope(problem, mode->value, false, mode->vector, load));
  GfCall(Respond(shifted, mode, load, &unit));
  for (int probe = 0; probe < PROBES; probe++) {
    double size;
    for (PetscInt n = 0; n < problem->size; n++) { // the first follows the mode, since like cells err alike
      const double sign = probe ? GfNoise(GfMix(probe) + problem->start + n) : creal(mode->vector[n]);
      load[n] = copysign(errors[n], sign);
    }
    GfCall(Respond(shifted, mode, load, &size));
    largest = fmax(largest, size);
  }
  mode->probed_noise = unit > 0 ? largest / unit : INFINITY;

  // The residual shows what the factors have lost: its response is the step that Newton's method would take.
  double step;
  GfCall(FindResidual(problem, mode, load));
  GfCall(Respond(shifted, mode, load, &step));
  if (unit > 0) mode->noise = fmax(mode->noise, step / unit);
  return GF_SUCCESS;
}
