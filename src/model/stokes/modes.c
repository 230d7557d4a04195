// Evenly spaced axes have cosines and sines; graded ones and the colatitude need a tridiagonal eigenproblem.
#include "model/stokes/modes.h"
#include <petscblaslapack.h>

// PETSc does not declare this one, the only tridiagonal eigensolver whose work grows as the square.
#define GfLapackStevr PETSCBLAS(stevr, STEVR)
void GfLapackStevr(const char *, const char *, const PetscBLASInt *, double *, double *, const double *, const double *,
                   const PetscBLASInt *, const PetscBLASInt *, const double *, PetscBLASInt *, double *, double *,
                   const PetscBLASInt *, PetscBLASInt *, double *, const PetscBLASInt *, PetscBLASInt *,
                   const PetscBLASInt *, PetscBLASInt *, size_t, size_t);

// Nor this one, by divide and conquer, which is faster for short chains.
#define GfLapackStevd PETSCBLAS(stevd, STEVD)
void GfLapackStevd(const char *, const PetscBLASInt *, double *, double *, double *, const PetscBLASInt *, double *,
                   const PetscBLASInt *, PetscBLASInt *, const PetscBLASInt *, PetscBLASInt *, size_t);

void GfAxisModesClear(GfAxisModes *modes)
{
  GfFree(&modes->wavenumbers);
  GfFree(&modes->shapes[0]);
  GfFree(&modes->shapes[1]);
}

bool GfHasAxisModes(const GfLattice *lattice, int a)
{
  return !lattice->axes[a].periodic || GfIsEvenAxis(lattice, a);
}

// Mode m has m half waves. On a periodic axis each odd one gives way to a second phase of the next.
static GfErrorCode ListWaves(const GfAxis *axis, double length, GfAxisModes *modes)
{
  const int n = axis->cells, period = 4 * n;
  GF_FREED double *cosines = NULL;
  GfAllocate(period, &cosines);
  for (int i = 0; i < period; i++) cosines[i] = cos(2 * GF_PI * i / period);
  for (int m = 0; m < n; m++) {
    const bool is_sine = axis->periodic && m % 2;
    const int half_waves = m + is_sine;
    const double size = sqrt((half_waves % n ? 2 : 1) / length);
    modes->wavenumbers[m] = 2 * n / length * sin(GF_PI * half_waves / (2 * n));
    for (int i = 0, phase = half_waves + is_sine * n; i < n; i++, phase += 2 * half_waves) {
      if (phase >= period) phase -= period;
      modes->shapes[0][(size_t)m * n + i] = size * cosines[phase];
    }
  }
  return GF_SUCCESS;
}

GfErrorCode GfFindChainModes(const GfChain *chain, double *squares, double *shapes)
{
  const double unused = 0;
  const bool is_short = chain->count <= 500;
  const PetscBLASInt n = chain->count, work_size = (is_short ? n + 20 : 20) * n, index_size = 10 * n;
  GF_FREED PetscBLASInt *indices = NULL;
  PetscBLASInt found = n, info;
  GF_NUMBERS(diagonal, n);
  GF_NUMBERS(next, n);
  GF_NUMBERS(work, work_size);
  GfAllocate(index_size + 2 * n, &indices);
  for (int i = 0; i < n; i++) {
    diagonal[i] = (chain->links[i] + chain->links[i + 1] + chain->springs[i]) / chain->masses[i];
    if (i) next[i - 1] = -chain->links[i] / sqrt(chain->masses[i - 1] * chain->masses[i]);
  }
  GfPetsc(PetscFPTrapPush(PETSC_FP_TRAP_OFF)); // LAPACK probes for infinities
  if (is_short)
    GfLapackStevd("V", &n, memcpy(squares, diagonal, sizeof(double) * n), next, shapes, &n, work, &work_size, indices,
                  &index_size, &info, 1);
  else
    GfLapackStevr("V", "A", &n, diagonal, next, &unused, &unused, &n, &n, &unused, &found, squares, shapes, &n,
                  indices + index_size, work, &work_size, indices, &index_size, &info, 1, 1);
  GfPetsc(PetscFPTrapPop());
  GfRequire(!info && found == n, GF_ERROR_EXTERNAL, "LAPACK failed to find the modes of an axis");
  for (int i = 0; i < n; i++) work[i] = 1 / sqrt(chain->masses[i]);
  for (int m = 0; m < n; m++)
    for (int i = 0; i < n; i++) shapes[(size_t)m * n + i] *= work[i];
  return GF_SUCCESS;
}

static GfErrorCode SolveEigenproblem(const GfAxis *axis, GfAxisModes *modes)
{
  const GfMetric *metric = &axis->metric;
  const size_t n = axis->cells;
  GF_NUMBERS(memory, 3 * n + 1);
  const GfChain chain = {axis->cells, memory, memory + n, memory + 2 * n};
  memcpy(chain.masses, metric->measure[0], sizeof(double) * n);
  for (size_t i = 1; i < n; i++) chain.links[i] = metric->area[i] * metric->inverse_length[1][i];
  GfCall(GfFindChainModes(&chain, modes->wavenumbers, modes->shapes[0]));
  for (size_t m = 0; m < n; m++) modes->wavenumbers[m] = m ? sqrt(fabs(modes->wavenumbers[m])) : 0;
  return GF_SUCCESS;
}

GfErrorCode GfFindAxisModes(const GfLattice *whole, int a, GfAxisModes *modes)
{
  const GfAxis *axis = &whole->axes[a];
  const int n = modes->count = axis->cells;
  GfAllocate(n, &modes->wavenumbers);
  for (int is_nodal = 0; is_nodal < 2; is_nodal++) GfAllocate((size_t)n * n, &modes->shapes[is_nodal]);
  GfCall(GfIsEvenAxis(whole, a) ? ListWaves(axis, GfGridExtent(whole->grid, a), modes)
                                : SolveEigenproblem(axis, modes));
  // A uniform flow along the axis exists only if that is periodic.
  if (axis->periodic) memcpy(modes->shapes[1], modes->shapes[0], sizeof(double) * n);
  for (int m = 1; m < n; m++) {
    const double *cells = modes->shapes[0] + (size_t)m * n, inverse = 1 / modes->wavenumbers[m];
    double *nodes = modes->shapes[1] + (size_t)m * n;
    for (int i = !axis->periodic; i < n; i++)
      nodes[i] = (cells[i] - cells[i ? i - 1 : n - 1]) * axis->metric.inverse_length[1][i] * inverse;
  }
  return GF_SUCCESS;
}

void GfMultiplyMatrices(const char *ops, int rows, int columns, int inner, const double *a, int a_step, const double *b,
                        int b_step, bool adds, double *c, int c_step)
{
  const PetscBLASInt sizes[] = {rows, columns, inner}, steps[] = {a_step, b_step, c_step};
  const double one = 1, kept = adds;
  if (rows <= 0 || columns <= 0 || inner <= 0) return;
  BLASgemm_(&ops[0], &ops[1], &sizes[0], &sizes[1], &sizes[2], &one, a, &steps[0], b, &steps[1], &kept, c, &steps[2]);
}
