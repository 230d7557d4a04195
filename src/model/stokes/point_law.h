// The response of creep, yield and elasticity in series, at one point whose coefficients are known.
#ifndef GF_MODEL_STOKES_POINT_LAW_H
#define GF_MODEL_STOKES_POINT_LAW_H

#include <stdbool.h>

enum { GF_LAW_ITERATIONS = 200, GF_MOST_CREEPS = 3 };

// All of the law at one point and one pressure.
typedef struct {
  double fluidity, fluidity_slope; // one over the viscosity of the linear creeps; and its derivative by the pressure
  int count;                       // of the others, whose rates are exp(logarithm) stress^exponent
  double logarithms[GF_MOST_CREEPS], exponents[GF_MOST_CREEPS], pressure_slopes[GF_MOST_CREEPS];
  double slowest, at_rest; // the floor of the rate that those see, and that rate while nothing moves
  double yield, friction, plastic_viscosity, least, greatest;
  bool is_sharp;
} GfLawPoint;

// The slopes are those of the logarithm, by that of the rate and by the pressure.
typedef struct {
  double viscosity, rate_slope, pressure_slope, plastic_rate;
} GfLawResponse;

// The search for an inelastic rate e with  own e + 2 eta(e) e compliance = goal.
typedef struct {
  double own, compliance, goal;
  double rate, lower, upper;
  bool is_done;
} GfRateSearch;

// Of the inelastic elements to the second invariant of their strain rate.
GfLawResponse GfFindLawResponse(const GfLawPoint *point, double rate);
// One iteration, from the response at the search's present rate.
void GfImproveRate(const GfLawResponse *response, GfRateSearch *search);

#endif
