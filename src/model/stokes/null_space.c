// What the boundaries leave free: the pressure's constant, and rigid motions.
#include "model/stokes/kernels.h"
#include "model/stokes/stokes.h"
#include <petscblaslapack.h>

void GfSampleRigidMotions(const GfLattice *lattice, const double coordinates[], int c, double speeds[GF_MOTIONS])
{
  GfGrid grid = lattice->grid;
  double x[3], basis[3][3], length = lattice->is_curved ? grid->nodes[0][grid->cells[0]] : 0;
  GfToCartesian(grid, coordinates, x, basis);
  for (int a = 0; a < lattice->dimension && !lattice->is_curved; a++) {
    x[a] -= grid->nodes[a][0];
    length = fmax(length, GfGridExtent(grid, a));
  }
  for (int m = 0; m < 3; m++) {
    speeds[m] = basis[c][m];
    speeds[3 + m] = (basis[c][(m + 2) % 3] * x[(m + 1) % 3] - basis[c][(m + 1) % 3] * x[(m + 2) % 3]) / length;
  }
}

static void SampleMotions(const GfLattice *lattice, int c, GfSite face, double speeds[GF_MOTIONS])
{
  double coordinates[3];
  GfPosition(lattice, GF_FACE(c), face, coordinates);
  GfSampleRigidMotions(lattice, coordinates, c, speeds);
  if (!GfHasPoles(lattice) || c != 2) return;
  // These are the rotations that the differences leave without strain; see FitTwist().
  const double *theta = lattice->axes[1].metric.position[1] + face.i[1];
  for (int m = 3; m < 5; m++)
    speeds[m] *= GfChordShare(theta[1] - theta[0]) / GfChordShare(2 * GF_PI / lattice->axes[2].cells);
}

// Whether the geometry has room for a motion at all.
static bool IsPossible(GfGrid grid, int m)
{
  if (grid->kind == GF_GRID_SHELL) return m == 1;
  if (grid->kind == GF_GRID_ANNULUS && m >= 2 && m < 5) return false;
  const int phi = GfGridLongitudeAxis(grid);
  if (phi >= 0) return !grid->periodic[phi] || m % 3 == 2 || GfGridIsRound(grid);
  if (m < 3) return m < grid->dimension;
  if (grid->cells[(m + 1) % 3] == 1 && grid->cells[(m + 2) % 3] == 1) return false; // a lone cell cannot turn
  return (grid->dimension == 3 || m == 5) && !grid->periodic[(m + 1) % 3] && !grid->periodic[(m + 2) % 3];
}

// The products of the motions' violations of the given velocities. Its null space is the free motions.
static GfErrorCode BuildGram(const GfLattice *lattice, const GfWalls *walls, double gram[GF_MOTIONS][GF_MOTIONS])
{
  for (int wall = 0; wall < 6; wall++)
    for (int c = 0; c < lattice->dimension; c++) {
      const GfPatches *patches = &(c == wall / 2 ? walls->normal : walls->tangential)[wall];
      const GfRange sites = GfWall(lattice, GF_FACE(c), wall);
      GF_FOR_SITES (site, lattice, sites) {
        double speeds[GF_MOTIONS];
        if (!GfIsFixedAt(lattice, patches, GF_FACE(c), site)) continue;
        SampleMotions(lattice, c, site, speeds);
        for (int m = 0; m < GF_MOTIONS; m++)
          for (int n = 0; n < GF_MOTIONS; n++) gram[m][n] += speeds[m] * speeds[n];
      }
    }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, GF_MOTIONS * GF_MOTIONS, gram[0]));
  for (int m = 0; m < GF_MOTIONS; m++) gram[m][m] += IsPossible(lattice->grid, m) ? 0 : 1 + gram[m][m];
  return GF_SUCCESS;
}

static GfErrorCode Dot(GfContext context, PetscInt size, const double *a, const double *b, double *product)
{
  *product = 0;
  for (PetscInt n = 0; n < size; n++) *product += a[n] * b[n];
  return GfReduce(context, MPI_SUM, 1, product);
}

// The motions are orthonormal, so all go in one pass.
GfErrorCode GfRemoveRigid(GfContext context, const GfRigidMotions *rigid, bool is_force, double *values)
{
  const PetscBLASInt count = rigid->count, size = rigid->size, step = 2 * size, unit = 1;
  const double one = 1, minus_one = -1;
  double products[GF_MOTIONS] = {0};
  if (!count) return GF_SUCCESS;
  const double *tests = rigid->vectors + (is_force ? 0 : size), *removed = rigid->vectors + (is_force ? size : 0);
  if (size) BLASgemv_("T", &size, &count, &one, tests, &step, values, &unit, &one, products, &unit);
  GfCall(GfReduce(context, MPI_SUM, count, products));
  if (size) BLASgemv_("N", &size, &count, &minus_one, removed, &step, products, &unit, &one, values, &unit);
  return GF_SUCCESS;
}

static GfErrorCode AddMotion(GfLattice *lattice, const double amounts[GF_MOTIONS], GfStokes *self)
{
  GF_PLANES planes = {0};
  double *motion = self->rigid.vectors + (size_t)2 * self->rigid.count * self->velocity_size,
         *weighted = motion + self->velocity_size, square;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &planes));
  for (int c = 0; c < lattice->dimension; c++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(c));
    const double *x = lattice->axes[0].metric.position[c == 0];
    GF_FOR_ROWS (row, lattice, faces) { // along which every motion is linear
      double first[GF_MOTIONS], last[GF_MOTIONS], ends[2] = {0};
      const int end = faces.upper[0] - 1;
      SampleMotions(lattice, c, row, first);
      SampleMotions(lattice, c, GfShift(lattice, row, 0, GfMax(end, 0)), last);
      for (int m = 0; m < GF_MOTIONS; m++) {
        ends[0] += amounts[m] * first[m];
        ends[1] += amounts[m] * last[m];
      }
      const double slope = end > 0 ? (ends[1] - ends[0]) / (x[end] - x[0]) : 0;
      for (int i = 0; i <= end; i++) planes.p[c][row.at + i] = ends[0] + slope * (x[i] - x[0]);
    }
  }
  GfZeroOnFixedWalls(&self->walls, &planes);
  GfPlanesScatter(&planes, NULL, motion);
  GfCall(GfRemoveRigid(lattice->context, &self->rigid, false, motion));
  GfPlanesGather(motion, NULL, &planes);
  GfWeigh(&planes);
  GfPlanesScatter(&planes, NULL, weighted);
  GfCall(Dot(lattice->context, self->velocity_size, motion, weighted, &square));
  const double scale = 1 / sqrt(square);
  for (size_t n = 0; n < (size_t)2 * self->velocity_size; n++) motion[n] *= scale;
  self->rigid.count++;
  return GF_SUCCESS;
}

GfErrorCode GfStokesFindRigidMotions(GfOperator leaf)
{
  GfStokes *self = leaf->user;
  GfLattice *lattice = GfLatticeOf(leaf->discretization);
  double gram[GF_MOTIONS][GF_MOTIONS] = {0}, eigenvalues[GF_MOTIONS], work[8 * GF_MOTIONS];
  PetscBLASInt size = GF_MOTIONS, work_size = GF_LENGTH(work), info;
  GfCall(BuildGram(lattice, &self->walls, gram));
  LAPACKsyev_("V", "U", &size, gram[0], &size, eigenvalues, work, &work_size, &info);
  GfRequire(!info, GF_ERROR_EXTERNAL, "LAPACK failed to find the rigid motions");
  int count = 0;
  while (count < GF_MOTIONS && eigenvalues[count] < 1e-13 * fmax(eigenvalues[GF_MOTIONS - 1], 1)) count++;
  self->rigid.count = 0;
  self->rigid.are_strained =
      lattice->is_curved && !(GfHasPoles(lattice) && (self->walls.fixes_normal[0] || self->walls.fixes_normal[1]));
  self->rigid.size = self->velocity_size;
  GfFree(&self->rigid.vectors);
  GfAllocate((size_t)2 * count * self->velocity_size, &self->rigid.vectors);
  for (int m = 0; m < count; m++) GfCall(AddMotion(lattice, gram[m], self));
  return GF_SUCCESS;
}

// A rigid motion through a density that varies does not keep the mass, so it cannot be removed.
GfErrorCode GfStokesCheckRigidMotions(GfEvaluation evaluation)
{
  static const double ROUND_OFF = 1e-9;
  const GfStokes *self = GfLeafOf(evaluation)->user;
  GfLattice *lattice = GfLatticeAt(evaluation);
  for (size_t m = 0; m < (size_t)self->rigid.count && GfIsCompressed(&self->reference); m++) {
    const double *density = self->reference.density.p[0];
    GF_PLANES motion = {0};
    double sums[2] = {0}; // of the change of density that it carries, and of the density
    GfCall(GfPlanesLoad(lattice, GF_VECTOR, self->rigid.vectors + 2 * m * self->velocity_size, &motion));
    for (int a = 0; a < lattice->dimension; a++) {
      const GfRange faces = GfOwned(lattice, GF_FACE(a));
      GF_FOR_SITES (face, lattice, faces) {
        sums[0] += fabs(motion.p[a][face.at] * (density[face.at] - density[face.at - lattice->stride[a]]));
        sums[1] += fabs(motion.p[a][face.at] * density[face.at]);
      }
    }
    GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
    GfRequire(sums[0] <= ROUND_OFF * sums[1], GF_ERROR_MODEL,
              "the boundaries leave the fluid free to move as a whole through its reference density; give the "
              "bottom or the top a normal velocity, or choose \"eba\"");
  }
  return GF_SUCCESS;
}

GfErrorCode GfStokesNullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user)
{
  const GfStokes *self = user;
  *count = self->rigid.count + self->is_closed;
  if (index < self->rigid.count)
    memcpy(GfFieldWrite(GfOwn(evaluation, vector, 0)), self->rigid.vectors + 2 * index * self->velocity_size,
           sizeof(double) * self->velocity_size);
  if (index < self->rigid.count || index >= *count) return GF_SUCCESS;
  double *pressure = GfFieldWrite(GfOwn(evaluation, vector, 1));
  for (PetscInt n = 0; n < self->size - self->velocity_size; n++) pressure[n] = GfFreePressureAt(&self->reference, n);
  return GF_SUCCESS;
}

GfErrorCode GfStokesNormalize(GfEvaluation evaluation, GfField state, void *user)
{
  const GfStokes *self = user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfCall(GfRemoveRigid(lattice->context, &self->rigid, false, GfFieldWrite(GfOwn(evaluation, state, 0))));
  if (!self->is_walled) return GF_SUCCESS;
  double *pressure = GfFieldWrite(GfOwn(evaluation, state, 1)), mean, wanted;
  GfCall(GfCellAverage(lattice, pressure, &mean, NULL));
  GfCall(GfStokesFindMeanPressure(evaluation, &wanted));
  for (PetscInt n = GfRangeSize(cells); n-- > 0;)
    pressure[n] -= (mean - wanted) * GfFreePressureAt(&self->reference, n);
  return GF_SUCCESS;
}
