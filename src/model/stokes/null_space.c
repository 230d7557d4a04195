// What the boundaries leave free: the pressure's constant, and rigid motions.
#include "model/stokes/stokes.h"
#include <petscblaslapack.h>

enum { MOTIONS = 6 }; // translations, then rotations

// Component c at a site of each Cartesian rigid motion, with rotations scaled to speeds of order one.
static void SampleMotions(const GfLattice *lattice, int location, int c, GfSite site, double speeds[MOTIONS])
{
  GfGrid grid = lattice->grid;
  double coordinates[3], x[3], basis[3][3], length = lattice->is_curved ? grid->nodes[0][grid->cells[0]] : 0;
  GfPosition(lattice, location, site, coordinates);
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

// Whether the geometry has room for a motion at all.
static bool IsPossible(GfGrid grid, int m)
{
  if (grid->kind == GF_GRID_SHELL) return m == 1;
  if (grid->kind == GF_GRID_SECTOR)
    return !grid->periodic[2] || m % 3 == 2 || GfGridExtent(grid, 2) > 2 * GF_PI * (1 - 1e-12);
  if (m < 3) return m < grid->dimension;
  if (grid->cells[(m + 1) % 3] == 1 && grid->cells[(m + 2) % 3] == 1) return false; // a lone cell cannot turn
  return (grid->dimension == 3 || m == 5) && !grid->periodic[(m + 1) % 3] && !grid->periodic[(m + 2) % 3];
}

// The products of the motions' violations of the given velocities. Its null space is the free motions.
static GfErrorCode BuildGram(const GfLattice *lattice, const GfWalls *walls, double gram[MOTIONS][MOTIONS])
{
  for (int wall = 0; wall < 6; wall++)
    for (int c = 0; c < lattice->dimension; c++) {
      if (!(c == wall / 2 ? walls->fixes_normal : walls->fixes_tangential)[wall]) continue;
      const GfRange sites = GfWall(lattice, GF_FACE(c), wall);
      GF_FOR_SITES (site, lattice, sites) {
        double speeds[MOTIONS];
        SampleMotions(lattice, GF_FACE(c), c, site, speeds);
        for (int m = 0; m < MOTIONS; m++)
          for (int n = 0; n < MOTIONS; n++) gram[m][n] += speeds[m] * speeds[n];
      }
    }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, MOTIONS * MOTIONS, gram[0]));
  for (int m = 0; m < MOTIONS; m++) gram[m][m] += IsPossible(lattice->grid, m) ? 0 : 1 + gram[m][m];
  return GF_SUCCESS;
}

static GfErrorCode Dot(GfContext context, PetscInt size, const double *a, const double *b, double *product)
{
  *product = 0;
  for (PetscInt n = 0; n < size; n++) *product += a[n] * b[n];
  return GfReduce(context, MPI_SUM, 1, product);
}

GfErrorCode GfStokesRemoveRigid(GfContext context, const GfStokes *self, bool is_force, double *values)
{
  const size_t size = self->velocity_size;
  for (size_t m = 0; m < (size_t)self->rigid_count; m++) {
    const double *test = self->rigid + (2 * m + !is_force) * size, *removed = self->rigid + (2 * m + is_force) * size;
    double product;
    GfCall(Dot(context, self->velocity_size, test, values, &product));
    for (size_t n = 0; n < size; n++) values[n] -= product * removed[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode AddMotion(GfLattice *lattice, const double amounts[MOTIONS], GfStokes *self)
{
  GF_PLANES planes = {0};
  double *motion = self->rigid + (size_t)2 * self->rigid_count * self->velocity_size,
         *weighted = motion + self->velocity_size, square;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &planes));
  for (int c = 0; c < lattice->dimension; c++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(c));
    GF_FOR_SITES (face, lattice, faces) {
      double speeds[MOTIONS];
      SampleMotions(lattice, GF_FACE(c), c, face, speeds);
      for (int m = 0; m < MOTIONS; m++) planes.p[c][face.at] += amounts[m] * speeds[m];
    }
    for (int wall = 2 * c; wall < 2 * c + 2; wall++)
      if (self->walls.fixes_normal[wall]) GfFill(lattice, GfWall(lattice, GF_FACE(c), wall), 0, planes.p[c]);
  }
  GfPlanesScatter(&planes, NULL, motion);
  GfCall(GfStokesRemoveRigid(lattice->context, self, false, motion));
  GfPlanesGather(motion, NULL, &planes);
  GfWeigh(&planes);
  GfPlanesScatter(&planes, NULL, weighted);
  GfCall(Dot(lattice->context, self->velocity_size, motion, weighted, &square));
  for (size_t n = 0; n < (size_t)2 * self->velocity_size; n++) motion[n] /= sqrt(square);
  self->rigid_count++;
  return GF_SUCCESS;
}

GfErrorCode GfStokesFindRigidMotions(GfOperator leaf)
{
  GfStokes *self = leaf->user;
  GfLattice *lattice = GfLatticeOf(leaf->discretization);
  double gram[MOTIONS][MOTIONS] = {0}, eigenvalues[MOTIONS], work[8 * MOTIONS];
  PetscBLASInt size = MOTIONS, work_size = GF_LENGTH(work), info;
  GfCall(BuildGram(lattice, &self->walls, gram));
  LAPACKsyev_("V", "U", &size, gram[0], &size, eigenvalues, work, &work_size, &info);
  GfRequire(!info, GF_ERROR_EXTERNAL, "LAPACK failed to find the rigid motions");
  int count = 0;
  while (count < MOTIONS && eigenvalues[count] < 1e-13 * fmax(eigenvalues[MOTIONS - 1], 1)) count++;
  self->rigid_count = 0;
  GfFree(&self->rigid);
  GfAllocate((size_t)2 * count * self->velocity_size, &self->rigid);
  for (int m = 0; m < count; m++) GfCall(AddMotion(lattice, gram[m], self));
  return GF_SUCCESS;
}

GfErrorCode GfStokesNullSpace(GfEvaluation evaluation, int64_t index, GfField vector, int64_t *count, void *user)
{
  const GfStokes *self = user;
  *count = self->rigid_count + self->is_closed;
  if (index < self->rigid_count)
    memcpy(GfFieldWrite(GfOwn(evaluation, vector, 0)), self->rigid + 2 * index * self->velocity_size,
           sizeof(double) * self->velocity_size);
  else if (index < *count)
    GfCall(GfFieldSetConstant(GfOwn(evaluation, vector, 1), 1));
  return GF_SUCCESS;
}

GfErrorCode GfStokesNormalize(GfEvaluation evaluation, GfField state, void *user)
{
  const GfStokes *self = user;
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfCall(GfStokesRemoveRigid(lattice->context, self, false, GfFieldWrite(GfOwn(evaluation, state, 0))));
  if (!self->is_closed) return GF_SUCCESS;
  double *pressure = GfFieldWrite(GfOwn(evaluation, state, 1)), mean;
  GfCall(GfCellAverage(lattice, pressure, &mean, NULL));
  for (PetscInt n = GfRangeSize(cells); n-- > 0;) pressure[n] -= mean;
  return GF_SUCCESS;
}
