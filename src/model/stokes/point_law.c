// Creeps in series share one stress, found by Newton's method on its logarithm. Elasticity leaves the other elements only a
// part of the strain rate, found by Newton's method in a bracket.
#include "model/stokes/point_law.h"
#include "core/error.h"

static const double SOLVED = 1e-13;

// The creeps' rate at a stress, and its derivatives by the logarithm of that and by the pressure.
static void SumCreeps(const GfLawPoint *point, double logarithm, double sums[3])
{
  const double half_stress = point->fluidity > 0 ? exp(logarithm) / 2 : 0;
  sums[0] = sums[1] = point->fluidity * half_stress;
  sums[2] = point->fluidity_slope * half_stress;
  for (int k = 0; k < point->count; k++) {
    const double rate = exp(point->logarithms[k] + point->exponents[k] * logarithm);
    sums[0] += rate;
    sums[1] += rate * point->exponents[k];
    sums[2] += rate * point->pressure_slopes[k];
  }
}

// The logarithm of the creeps' rate is convex, so the iterates fall from the stress that the fastest creep alone needs.
static GfLawResponse Creep(const GfLawPoint *point, double rate)
{
  if (!point->count)
    return (GfLawResponse){1 / point->fluidity, 0,
                           point->fluidity_slope != 0 ? -point->fluidity_slope / point->fluidity : 0};
  const double seen = point->slowest > 0 ? hypot(rate, point->slowest) : point->at_rest, target = log(seen);
  double logarithm = point->fluidity > 0 ? target - log(point->fluidity / 2) : INFINITY;
  double sums[] = {1, point->exponents[0], point->pressure_slopes[0]};
  for (int k = 0; k < point->count; k++)
    logarithm = fmin(logarithm, (target - point->logarithms[k]) / point->exponents[k]);
  for (int iteration = 0; iteration < GF_LAW_ITERATIONS && (point->count > 1 || point->fluidity > 0); iteration++) {
    SumCreeps(point, logarithm, sums);
    const double step = log(sums[0] / seen) * sums[0] / sums[1];
    logarithm -= step;
    if (!(step * step > SOLVED)) break;
  }
  const double share = point->slowest > 0 ? rate / seen : 0;
  return (GfLawResponse){exp(logarithm - target) / 2, (sums[0] / sums[1] - 1) * share * share, -sums[2] / sums[1]};
}

static void Yield(const GfLawPoint *point, double rate, GfLawResponse *response)
{
  const double strength = point->yield + 2 * rate * point->plastic_viscosity, viscosity = strength / (2 * rate);
  const double share = point->is_sharp ? viscosity < response->viscosity : 1 / (1 + viscosity / response->viscosity);
  double sums[3] = {point->fluidity * strength / 2};
  if (share == 0) return;
  if (point->is_sharp && point->count) SumCreeps(point, log(strength), sums);
  response->plastic_rate = point->is_sharp ? GfMax(rate - sums[0], 0) : share * rate;
  response->viscosity = share * viscosity;
  response->rate_slope = (1 - share) * response->rate_slope - share * point->yield / strength;
  response->pressure_slope = (1 - share) * response->pressure_slope + share * point->friction / strength;
}

GfLawResponse GfFindLawResponse(const GfLawPoint *point, double rate)
{
  GfLawResponse response = Creep(point, rate);
  if (isfinite(point->yield) && rate > 0) Yield(point, rate, &response);
  if (response.viscosity > point->greatest)
    return (GfLawResponse){point->greatest, .plastic_rate = response.plastic_rate};
  return response.viscosity < point->least ? (GfLawResponse){point->least, .plastic_rate = response.plastic_rate}
                                           : response;
}

void GfImproveRate(const GfLawResponse *response, GfRateSearch *search)
{
  // A given stress at a sharp yield tells no rate. The search then stays at the total one, with which it began.
  static const double AT_YIELD = 1e-6, LEAP = 1e3;
  const double stiffness = 2 * response->viscosity * search->compliance;
  const double excess = search->rate * (search->own + stiffness) - search->goal;
  const double slope = search->own + stiffness * (1 + response->rate_slope);
  search->is_done = !(fabs(excess) > SOLVED * search->goal) ||
                    (slope < AT_YIELD * stiffness && !search->own && excess < AT_YIELD * search->goal);
  if (search->is_done) return;
  *(excess > 0 ? &search->upper : &search->lower) = search->rate;
  double next = search->rate - excess / slope;
  if (!(next > search->lower && next < search->upper))
    next = search->lower == 0 ? fmin(search->rate / LEAP, search->goal / (search->own + stiffness))
                              : fmin(sqrt(search->lower) * sqrt(search->upper), LEAP * search->lower);
  search->is_done = fabs(next - search->rate) <= SOLVED * search->rate;
  if (!search->is_done) search->rate = next;
}
