// Small operators of a caller's, whose rows are a formula of the values at each point.
#ifndef TEST_OWN_H
#define TEST_OWN_H
#include "own_heat.h"

enum { MOST_OWN = 4 };

// The values at one point: `u[order][variable]`, the coefficient `k`, and the position.
typedef struct {
  double u[3][MOST_OWN], k;
  const double *x;
  GfEvaluation at;
} Local;

typedef void (*Formula)(const Local *p, double rows[]);
typedef struct {
  Formula formula;
  int count;
} Pointwise;

static const char *const OWN_NAMES[MOST_OWN] = {"a", "b", "c", "d"};

static inline double TimeOf(const Local *p)
{
  return GET(double, GfEvaluationGetTime, p->at);
}

static inline GfErrorCode PointwiseRows(GfEvaluation at, GfField result, void *user)
{
  const Pointwise *self = user;
  Loan in[3][MOST_OWN], out[MOST_OWN] = {0};
  OK(GfEvaluationGetCoefficient(at, "k", Variable(result, "a")));
  for (int v = 0; v < self->count; v++) {
    for (int order = 0; order < 3; order++)
      in[order][v] = Borrow(GET(GfField, GfEvaluationGetVariable, at, OWN_NAMES[v], order), NULL, 0, GF_READ);
    out[v] = Borrow(Variable(result, OWN_NAMES[v]), NULL, 0, GF_READ_WRITE);
  }
  for (int64_t n = 0; n < out[0].count; n++) {
    Local p = {.k = out[0].values[n], .x = out[0].x + 2 * n, .at = at};
    double rows[MOST_OWN];
    for (int i = 0; i < 3 * self->count; i++) p.u[i % 3][i / 3] = in[i % 3][i / 3].values[n];
    self->formula(&p, rows);
    for (int v = 0; v < self->count; v++) out[v].values[n] = rows[v];
  }
  for (int v = 0; v < self->count; v++) {
    for (int order = 0; order < 3; order++) Return(&in[order][v]);
    Return(&out[v]);
  }
  return GF_SUCCESS;
}

// `orders` has a digit for each variable.
static inline GfOperator OwnOn(GfDiscretization d, const char *orders, Formula formula, double k)
{
  Pointwise *self = malloc(sizeof *self);
  *self = (Pointwise){formula, (int)strlen(orders)};
  GfOperator op = MAKE(GfOperator, GfOperatorCreate, context, "own", self);
  OK(GfOperatorSetRelease(op, free) || GfOperatorSetResidual(op, PointwiseRows));
  for (int v = 0; orders[v]; v++) OK(GfOperatorAddVariable(op, d, OWN_NAMES[v], GF_SCALAR, orders[v] - '0'));
  OK(GfOperatorAddCoefficient(op, "k", k) || GfOperatorSetReach(op, 0));
  return op;
}

static inline GfOperator Own(const char *orders, Formula formula, double k)
{
  return OwnOn(Square(4), orders, formula, k);
}

// A formula of one row, in which U, DU and DDU are the first variable and its derivatives, and K is the coefficient.
#define FORMULA(name, ...)                                                                                             \
  static void name(const Local *p, double rows[])                                                                      \
  {                                                                                                                    \
    rows[0] = __VA_ARGS__;                                                                                             \
  }
#define U (p->u[0][0])
#define DU (p->u[1][0])
#define DDU (p->u[2][0])
#define K (p->k)

static inline double Value(GfField state, const char *name)
{
  return Probe(Variable(state, name), 0, 0.375, 0.375);
}

static inline GfField Filled(GfOperator op, double value)
{
  GfField state = State(op);
  OK(GfFieldSetConstant(state, value));
  return state;
}

static inline GfSolver Solver(GfOperator op)
{
  return MAKE(GfSolver, GfSolverCreate, op);
}

static inline GfField SolvedFrom(GfOperator op, double guess)
{
  GfField state = Filled(op, guess);
  OK(GfSolverSolve(Solver(op), state));
  return state;
}

static inline GfOperator Heat(GfDiscretization d)
{
  return MAKE(GfOperator, GfOperatorCreateHeat, d);
}
#endif
