// A threaded BLAS or MUMPS shares its work among as many threads as OpenMP announces, and waits for all of them.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc asks for this name for RTLD_NEXT
#define _GNU_SOURCE
#include "elements.h"
#include <dlfcn.h>

static int (*announced_threads)(void), (*active_levels)(void);
static _Atomic int products, threaded_products, broken_promises;

typedef void Gemm(void *, void *, void *, void *, void *, void *, void *, void *, void *, void *, void *, void *,
                  void *, size_t, size_t);
Gemm dgemm_;

// Stands in front of the BLAS, to see what it would.
void dgemm_(void *form_a, void *form_b, void *m, void *n, void *k, void *alpha, void *a, void *stride_a, void *b,
            void *stride_b, void *beta, void *c, void *stride_c, size_t length_a, size_t length_b)
{
  products++;
  if (active_levels) {
    threaded_products += active_levels() > 0;
    broken_promises += announced_threads() > 1 && active_levels() == 0;
  }
  ((Gemm *)dlsym(RTLD_NEXT, "dgemm_"))(form_a, form_b, m, n, k, alpha, a, stride_a, b, stride_b, beta, c, stride_c,
                                       length_a, length_b);
}

// Asks for two threads as a host would, and returns its number of levels.
static int UseTwoThreads(void)
{
  void (*set_threads)(int) = (void (*)(int))dlsym(RTLD_DEFAULT, "omp_set_num_threads");
  if (!set_threads) skip();
  announced_threads = (int (*)(void))dlsym(RTLD_DEFAULT, "omp_get_max_threads");
  active_levels = (int (*)(void))dlsym(RTLD_DEFAULT, "omp_get_max_active_levels");
  set_threads(2);
  return active_levels();
}

TEST(FactorizationsGetTheThreadsAnnouncedAndTheHostKeepsItsOwn)
{
  const int levels = UseTwoThreads();
  for (int is_definite = 0; is_definite < 2; is_definite++) {
    GfOperator op = Solid(Elements(Triangles(32, 32, 1, 1), 2));
    OK(GfOperatorSetChoice(op, "law", is_definite ? "hooke" : "st_venant_kirchhoff") ||
       GfOperatorSetBoundaryValue(op, "left", "displacement", 1e-3));
    products = 0;
    NEAR(Probe(Steady(op), 0, 0.9, 0.5), 1e-3, 1e-9);
    assert_true(rank > 0 || products > 0);
    assert_int_equal(broken_promises, 0);
    assert_int_equal(announced_threads(), 2);
    assert_int_equal(active_levels(), levels);
  }
}

POINT_FUNCTION(StiffBall, 3, 1, values[0] = hypot(hypot(x[0] - 0.45, x[1] - 0.52), x[2] - 0.6) < 0.22 ? 1e6 : 1)

// On this grid the ball is ragged, so its surface is factored; one rank's is large enough for CHOLMOD.
TEST(MultigridFactorsOnOneThread)
{
  const int levels = UseTwoThreads();
  GfOperator op = MAKE(GfOperator, GfOperatorCreateStokes,
                       Staggered(MAKE(GfGrid, GfGridCreateBox, context, 3, (int64_t[]){32, 32, 32}, (double[3]){0},
                                      (double[]){1, 1, 1})));
  OK(GfOperatorSetCoefficientFunction(op, NULL, "viscosity", StiffBall, NULL) ||
     GfOperatorSetCoefficientFunction(op, NULL, "density", StiffBall, NULL));
  products = threaded_products = 0;
  Steady(op);
  assert_true(products > 0);
  assert_int_equal(threaded_products, 0);
  assert_int_equal(broken_promises, 0);
  assert_int_equal(announced_threads(), 2);
  assert_int_equal(active_levels(), levels);
}

MAIN(T(FactorizationsGetTheThreadsAnnouncedAndTheHostKeepsItsOwn), UP_TO(1, MultigridFactorsOnOneThread))
