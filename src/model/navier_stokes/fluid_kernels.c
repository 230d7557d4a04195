// The weak form of Navier-Stokes flow in the cells, and its exact derivative: Galerkin's method on Taylor-Hood elements,
// with advection relative to the mesh. Streamline diffusion tests the whole residual of momentum along the drift, and
// grad-div penalises the divergence. geoflow/navier_stokes.h has the equations and both weights.
#include "model/navier_stokes/navier_stokes.h"

static const char V[] = "velocity", P[] = "pressure";

GfErrorCode GfFlowLoad(GfBatch batch, GfFlow *flow)
{
  const int dimension = flow->dimension = batch->geometry->dimension, count = flow->count = batch->geometry->count;
  const double *of_mesh, *force, *rayleigh, *temperature;
  GfCall(GfBatchGetCoefficient(batch, "density", &flow->density));
  GfCall(GfBatchGetCoefficient(batch, "viscosity", &flow->viscosity));
  GfCall(GfBatchGetCoefficient(batch, "force", &force));
  GfCall(GfBatchGetVariable(batch, V, 0, GF_PART_VALUE, &flow->velocity));
  GfCall(GfBatchGetVariable(batch, V, 0, GF_PART_GRADIENT, &flow->gradient));
  GfCall(GfBatchGetVariable(batch, P, 0, GF_PART_VALUE, &flow->pressure));
  GfCall(GfBatchGetMeshVelocity(batch, GF_PART_VALUE, &of_mesh));
  for (int a = 0; a < dimension; a++)
    GF_FOR_POINTS (n, count) {
      flow->drift[a][n] = flow->velocity[a * count + n] - of_mesh[a * count + n];
      flow->force[a][n] = force[a * count + n];
    }
  if (batch->elements->ignored == GF_FLUID_TEMPERATURE) return GF_SUCCESS;
  GfCall(GfBatchGetCoefficient(batch, "rayleigh", &rayleigh));
  GfCall(GfBatchGetCoefficient(batch, "temperature", &temperature));
  GF_FOR_POINTS (n, count) flow->force[dimension - 1][n] += rayleigh[n] * temperature[n];
  return GF_SUCCESS;
}

// The weights of the two stabilising terms, which rest on the drift at the centre of the cell.
enum { STREAMLINE, GRAD_DIV };
typedef struct {
  double strengths[2];
  const double *metric, *centre, *mesh_centre;
  GfRow weights[2], slopes[2][3]; // the second are by that drift
} Stabilization;

// What depends on the cell alone: the time `h/|b|` and the spread `h |b|`, with their derivatives by the drift `b`.
typedef struct {
  GfLanes time, spread, time_slopes[3], spread_slopes[3];
} Crossing;

GF_INLINE void FindCrossing(const GfFlow *flow, const Stabilization *s, Crossing *crossing)
{
  static const double STILL = 1e-200;
  const int dimension = flow->dimension, count = flow->count;
  GfLanes drift[3], pulled[3] = {0}, square = {0}, form = {0};
  for (int a = 0; a < dimension; a++)
    GF_FOR_POINTS (n, GF_LANES) drift[a][n] = s->centre[a * count + n] - s->mesh_centre[a * count + n];
  for (int a = 0; a < dimension; a++) {
    for (int b = 0; b < dimension; b++)
      GF_FOR_POINTS (n, GF_LANES) pulled[a][n] += s->metric[(a * dimension + b) * count + n] * drift[b][n];
    GF_FOR_POINTS (n, GF_LANES) {
      form[n] += drift[a][n] * pulled[a][n];
      square[n] += drift[a][n] * drift[a][n];
    }
  }
  for (int n = 0; n < GF_LANES; n++) {
    const double time = crossing->time[n] = form[n] > STILL ? 1 / sqrt(form[n]) : 0;
    crossing->spread[n] = time * square[n];
    for (int a = 0; a < dimension; a++) {
      crossing->time_slopes[a][n] = -time * (time * (time * pulled[a][n]));
      crossing->spread_slopes[a][n] = crossing->time_slopes[a][n] * square[n] + 2 * time * drift[a][n];
    }
  }
}

GF_KERNEL void Weigh(const GfFlow *flow, bool with_slopes, Stabilization *s)
{
  static const double FULL_REYNOLDS = 6;
  const double half_delta = s->strengths[STREAMLINE] / 2, gamma = s->strengths[GRAD_DIV];
  Crossing c;
  FindCrossing(flow, s, &c);
  for (int first = 0; first < flow->count; first += GF_LANES) {
    GfLanes share, share_slope, fade; // the last two are by the spread
    GF_FOR_POINTS (lane, GF_LANES) {
      const int n = first + lane;
      const double by_spread = flow->density[n] / (2 * flow->viscosity[n]), reynolds = by_spread * c.spread[lane];
      const double onset = GfMax(0.0, GfMin(reynolds - 1, 1.0));
      share[lane] = GfMin(reynolds * (1 / FULL_REYNOLDS), 1.0);
      share_slope[lane] = reynolds < FULL_REYNOLDS ? by_spread * (1 / FULL_REYNOLDS) : 0;
      fade[lane] = gamma * flow->density[n] * (onset + (((reynolds > 1) & (reynolds < 2)) ? reynolds : 0));
      s->weights[STREAMLINE][n] = half_delta * c.time[lane] * share[lane];
      s->weights[GRAD_DIV][n] = gamma * flow->density[n] * c.spread[lane] * onset;
    }
    for (int a = 0; a < flow->dimension && with_slopes; a++)
      GF_FOR_POINTS (lane, GF_LANES) {
        s->slopes[STREAMLINE][a][first + lane] =
            half_delta *
            (c.time_slopes[a][lane] * share[lane] + c.time[lane] * share_slope[lane] * c.spread_slopes[a][lane]);
        s->slopes[GRAD_DIV][a][first + lane] = fade[lane] * c.spread_slopes[a][lane];
      }
  }
}

typedef struct {
  GfFlow flow;
  Stabilization stabilization;
  const double *rate, *laplacian, *pressure_gradient;
  GfRow inertia[3], strong[3], divergence; // the second is the residual of the momentum equation itself
} Balance;

GF_KERNEL void FindBalance(Balance *balance)
{
  const GfFlow *flow = &balance->flow;
  const int dimension = flow->dimension, count = flow->count;
  GF_ENTRIES(h, flow->gradient, count);
  GF_FOR_POINTS (n, count) balance->divergence[n] = 0;
  for (int a = 0; a < dimension; a++) {
    double *inertia = balance->inertia[a];
    GF_FOR_POINTS (n, count) inertia[n] = balance->rate[a * count + n];
    for (int k = 0; k < dimension; k++)
      GF_FOR_POINTS (n, count) inertia[n] += flow->drift[k][n] * h[a * dimension + k][n];
    GF_FOR_POINTS (n, count) {
      inertia[n] = flow->density[n] * inertia[n] - flow->force[a][n];
      balance->strong[a][n] = inertia[n] + balance->pressure_gradient[a * count + n] -
                              flow->viscosity[n] * balance->laplacian[a * count + n];
      balance->divergence[n] += h[a * dimension + a][n];
    }
  }
}

static GfErrorCode LoadBalance(GfBatch batch, bool with_slopes, Balance *balance)
{
  GfEvaluation evaluation = batch->evaluation;
  Stabilization *s = &balance->stabilization;
  GfCall(GfFlowLoad(batch, &balance->flow));
  GfCall(GfBatchGetVariable(batch, V, 1, GF_PART_VALUE, &balance->rate));
  GfCall(GfBatchGetVariable(batch, V, 0, GF_PART_LAPLACIAN, &balance->laplacian));
  GfCall(GfBatchGetVariable(batch, P, 0, GF_PART_GRADIENT, &balance->pressure_gradient));
  GfCall(GfBatchGetVariable(batch, V, 0, GF_PART_CENTRE, &s->centre));
  GfCall(GfBatchGetMeshVelocity(batch, GF_PART_CENTRE, &s->mesh_centre));
  GfCall(GfBatchGetMetric(batch, &s->metric));
  // A jump is a plain projection. Weighted along a flow that it has yet to find, it may have no solution.
  s->strengths[STREAMLINE] = evaluation->is_jumping ? 0 : GfParameter(evaluation, GF_FLUID_STREAMLINE_DIFFUSION);
  s->strengths[GRAD_DIV] = GfParameter(evaluation, GF_FLUID_GRAD_DIV);
  Weigh(&balance->flow, with_slopes, s);
  FindBalance(balance);
  return GF_SUCCESS;
}

GF_KERNEL void SetFlux(const Balance *balance, double *values)
{
  const GfFlow *flow = &balance->flow;
  const int dimension = flow->dimension, count = flow->count;
  const GfRow *weights = balance->stabilization.weights;
  GF_ENTRIES(h, flow->gradient, count);
  GF_ENTRIES(flux, values, count);
  for (int a = 0; a < dimension; a++) {
    for (int k = 0; k < dimension; k++)
      GF_FOR_POINTS (n, count)
        flux[a * dimension + k][n] = flow->viscosity[n] * (h[a * dimension + k][n] + h[k * dimension + a][n]) +
                                     weights[STREAMLINE][n] * balance->strong[a][n] * flow->drift[k][n];
    GF_FOR_POINTS (n, count)
      flux[a * dimension + a][n] += weights[GRAD_DIV][n] * balance->divergence[n] - flow->pressure[n];
  }
}

GfErrorCode GfFluidTerm(GfBatch batch, int64_t count, void *user)
{
  Balance balance;
  double *momentum, *flux, *mass;
  GfCall(LoadBalance(batch, false, &balance));
  GfCall(GfBatchGetTerm(batch, V, GF_PART_VALUE, &momentum));
  GfCall(GfBatchGetTerm(batch, V, GF_PART_GRADIENT, &flux));
  GfCall(GfBatchGetTerm(batch, P, GF_PART_VALUE, &mass));
  for (int a = 0; a < balance.flow.dimension; a++)
    memcpy(momentum + a * count, balance.inertia[a], sizeof(double) * count);
  SetFlux(&balance, flux);
  GfAddScaled((int)count, -1, balance.divergence, mass);
  return GfFluidMendApexes(batch, user, &balance.flow);
}

// The derivatives of one of the velocity's terms, by the parts of the velocity and of the pressure.
typedef struct {
  double *by_value, *by_gradient, *by_rate, *by_laplacian, *by_centre, *by_pressure, *by_pressure_gradient;
} Slopes;

GF_KERNEL void SetInertiaSlopes(const GfFlow *flow, const Slopes *slopes)
{
  const int dimension = flow->dimension, count = flow->count;
  GF_ENTRIES(h, flow->gradient, count);
  GF_ENTRIES(by_value, slopes->by_value, count);
  GF_ENTRIES(by_gradient, slopes->by_gradient, count);
  GF_ENTRIES(by_rate, slopes->by_rate, count);
  for (int a = 0; a < dimension; a++) {
    GF_FOR_POINTS (n, count) by_rate[a * dimension + a][n] = flow->density[n];
    for (int k = 0; k < dimension; k++)
      GF_FOR_POINTS (n, count) {
        by_value[a * dimension + k][n] = flow->density[n] * h[a * dimension + k][n];
        by_gradient[(a * dimension + a) * dimension + k][n] = flow->density[n] * flow->drift[k][n];
      }
  }
}

// Of the flux of component a along axis k.
GF_KERNEL void SetFluxSlopes(const Balance *balance, int a, int k, const Slopes *slopes)
{
  const GfFlow *flow = &balance->flow;
  const Stabilization *s = &balance->stabilization;
  const int dimension = flow->dimension, count = flow->count, row = a * dimension + k, first = row * dimension * count;
  const double is_diagonal = a == k;
  GfRow lean;
  GF_ENTRIES(h, flow->gradient, count);
  GF_ENTRIES(by_value, slopes->by_value + first, count);
  GF_ENTRIES(by_centre, slopes->by_centre + first, count);
  GF_ENTRIES(by_gradient, slopes->by_gradient + first * dimension, count);
  GF_FOR_POINTS (n, count) {
    lean[n] = s->weights[STREAMLINE][n] * flow->drift[k][n];
    slopes->by_rate[first + a * count + n] = lean[n] * flow->density[n];
    slopes->by_laplacian[first + a * count + n] = -lean[n] * flow->viscosity[n];
    slopes->by_pressure_gradient[first + a * count + n] = lean[n];
    slopes->by_pressure[row * count + n] = -is_diagonal;
    by_value[k][n] = s->weights[STREAMLINE][n] * balance->strong[a][n];
    by_gradient[a * dimension + k][n] += flow->viscosity[n];
  }
  GF_FOR_POINTS (n, count) by_gradient[k * dimension + a][n] += flow->viscosity[n];
  for (int c = 0; c < dimension; c++) {
    GF_FOR_POINTS (n, count) {
      by_value[c][n] += lean[n] * flow->density[n] * h[a * dimension + c][n];
      by_gradient[a * dimension + c][n] += lean[n] * flow->density[n] * flow->drift[c][n];
      by_centre[c][n] = balance->strong[a][n] * flow->drift[k][n] * s->slopes[STREAMLINE][c][n] +
                        is_diagonal * balance->divergence[n] * s->slopes[GRAD_DIV][c][n];
    }
    if (a == k)
      GF_FOR_POINTS (n, count) by_gradient[c * dimension + c][n] += s->weights[GRAD_DIV][n];
  }
}

static GfErrorCode GetSlopes(GfBatch batch, GfPart part, Slopes *slopes)
{
  GfCall(GfBatchGetTangent(batch, V, part, V, 0, GF_PART_VALUE, &slopes->by_value));
  GfCall(GfBatchGetTangent(batch, V, part, V, 0, GF_PART_GRADIENT, &slopes->by_gradient));
  GfCall(GfBatchGetTangent(batch, V, part, V, 1, GF_PART_VALUE, &slopes->by_rate));
  if (part == GF_PART_VALUE) return GF_SUCCESS;
  GfCall(GfBatchGetTangent(batch, V, part, V, 0, GF_PART_LAPLACIAN, &slopes->by_laplacian));
  GfCall(GfBatchGetTangent(batch, V, part, V, 0, GF_PART_CENTRE, &slopes->by_centre));
  GfCall(GfBatchGetTangent(batch, V, part, P, 0, GF_PART_VALUE, &slopes->by_pressure));
  return GfBatchGetTangent(batch, V, part, P, 0, GF_PART_GRADIENT, &slopes->by_pressure_gradient);
}

GfErrorCode GfFluidTangent(GfBatch batch, int64_t count, void *user)
{
  Balance balance;
  Slopes of_inertia = {0}, of_flux = {0};
  double *of_mass;
  GfCall(LoadBalance(batch, true, &balance));
  GfCall(GetSlopes(batch, GF_PART_VALUE, &of_inertia));
  GfCall(GetSlopes(batch, GF_PART_GRADIENT, &of_flux));
  GfCall(GfBatchGetTangent(batch, P, GF_PART_VALUE, V, 0, GF_PART_GRADIENT, &of_mass));
  const int dimension = balance.flow.dimension;
  SetInertiaSlopes(&balance.flow, &of_inertia);
  for (int a = 0; a < dimension; a++) {
    for (int k = 0; k < dimension; k++) SetFluxSlopes(&balance, a, k, &of_flux);
    GF_FOR_POINTS (n, count) of_mass[(a * dimension + a) * count + n] = -1;
  }
  return GfFluidMendApexTangents(batch, user, &balance.flow);
}
