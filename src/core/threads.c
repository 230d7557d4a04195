#include "core/threads.h"

// OpenMP's, if a package has brought it in.
__attribute__((weak, visibility("default"))) int omp_get_max_active_levels(void);
__attribute__((weak, visibility("default"))) void omp_set_max_active_levels(int levels);
__attribute__((weak, visibility("default"))) int omp_get_max_threads(void);
__attribute__((weak, visibility("default"))) void omp_set_num_threads(int threads);

// Only a ban on teams stops CHOLMOD. The announced count must fall too, or a threaded BLAS would wait for threads that
// never start.
GfErrorCode GfHoldThreadsOfCholmod(PC pc, GfHeldThreads *held)
{
  MatSolverType package = NULL;
  GfPetsc(PCFactorGetMatSolverType(pc, &package));
  if (!omp_get_max_active_levels || !package || strcmp(package, MATSOLVERCHOLMOD) != 0) return GF_SUCCESS;
  *held = (GfHeldThreads){omp_get_max_active_levels(), omp_get_max_threads()};
  omp_set_max_active_levels(0);
  omp_set_num_threads(1);
  return GF_SUCCESS;
}

void GfReturnThreads(GfHeldThreads *held)
{
  if (!held->threads) return;
  omp_set_max_active_levels(held->levels);
  omp_set_num_threads(held->threads);
}
