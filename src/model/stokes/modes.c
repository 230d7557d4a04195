// Evenly spaced axes have cosines and sines; graded ones and the colatitude need a tridiagonal eigenproblem.
#include "model/stokes/modes.h"
#include <petscblaslapack.h>

// PETSc does not declare this one, the only tridiagonal eigensolver whose work grows as the square.
#define GfLapackStevr PETSCBLAS(stevr, STEVR)
void GfLapackStevr(const char *, const char *, const PetscBLASInt *, double *, double *, const double *, const double *,
                   const PetscBLASInt *, const PetscBLASInt *, const double *, PetscBLASInt *, double *, double *,
                   const PetscBLASInt *, PetscBLASInt *, double *, const PetscBLASInt *, PetscBLASInt *,
                   const PetscBLASInt *, PetscBLASInt *, size_t, size_t);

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

static GfErrorCode SolveEigenproblem(const GfAxis *axis, GfAxisModes *modes)
{
  const GfMetric *metric = &axis->metric;
  const double *volumes = metric->measure[0], unused = 0;
  const PetscBLASInt n = axis->cells, work_size = 20 * n, index_size = 10 * n;
  GF_FREED double *diagonal = NULL, *next = NULL, *work = NULL;
  GF_FREED PetscBLASInt *indices = NULL;
  PetscBLASInt found, info;
  GfAllocate(n, &diagonal);
  GfAllocate(n, &next);
  GfAllocate(work_size, &work);
  GfAllocate(index_size + 2 * n, &indices);
  for (int i = 1; i < n; i++) {
    const double conductance = metric->area[i] * metric->inverse_length[1][i];
    diagonal[i - 1] += conductance / volumes[i - 1];
    diagonal[i] += conductance / volumes[i];
    next[i - 1] = -conductance / sqrt(volumes[i - 1] * volumes[i]);
  }
  GfPetsc(PetscFPTrapPush(PETSC_FP_TRAP_OFF)); // LAPACK probes for infinities
  GfLapackStevr("V", "A", &n, diagonal, next, &unused, &unused, &n, &n, &unused, &found, modes->wavenumbers,
                modes->shapes[0], &n, indices + index_size, work, &work_size, indices, &index_size, &info, 1, 1);
  GfPetsc(PetscFPTrapPop());
  GfRequire(!info && found == n, GF_ERROR_EXTERNAL, "LAPACK failed to find the modes of an axis");
  for (int i = 0; i < n; i++) work[i] = 1 / sqrt(volumes[i]);
  for (int m = 0; m < n; m++) {
    modes->wavenumbers[m] = m ? sqrt(fabs(modes->wavenumbers[m])) : 0;
    for (int i = 0; i < n; i++) modes->shapes[0][(size_t)m * n + i] *= work[i];
  }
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
