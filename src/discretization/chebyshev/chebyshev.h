// Chebyshev collocation on the Gauss-Lobatto nodes of each layer, which rise. Its matrices are small and dense, so the
// first rank holds all values.
#ifndef GF_CHEBYSHEV_CHEBYSHEV_H
#define GF_CHEBYSHEV_CHEBYSHEV_H
#include "discretization/field.h"

typedef struct {
  int degree, start;
  double *positions, *slopes;             // r, and its derivative by the Chebyshev coordinate
  double *weights;                        // of quadrature in r
  double *derivative, *second_derivative; // by r, row after row
} GfLayer;

typedef struct {
  int count, size; // of the layers, and of their nodes
  GfLayer *layers;
} GfChebyshev;

extern const GfDiscretizationMethods GfChebyshevMethods;
#define GfCheckChebyshev(discretization)                                                                               \
  GfCall(GfDiscretizationCheckKind(discretization, &GfChebyshevMethods, GfCalled()))

double GfLobattoNode(int degree, int j);
// The coefficients of the series through the values at the nodes.
GfErrorCode GfChebyshevTransform(int degree, const double *values, double *coefficients);
double GfChebyshevSum(int degree, const double *coefficients, double x);
void GfChebyshevDifferentiate(int degree, double *coefficients);
// The integral from -1 to x.
double GfChebyshevIntegral(int degree, const double *coefficients, double x);

// table.c
GfErrorCode GfCheckTableNames(int64_t count, const char *const names[], const char *function);
#endif
