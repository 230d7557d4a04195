// The separable method, for a viscosity that varies with depth alone between sides that slip or are periodic. In the
// modes of the horizontal axes the system falls apart into one band matrix in depth for each wavenumber: the matrix
// decomposition of Buzbee, Golub and Nielson (1970, SIAM J. Numer. Anal. 7, 627). The transforms are dense products.
//
// In 3D the horizontal velocity is turned to lie along and across the wave vector; the part across it meets no pressure.
// In a box or an annulus the result is exact. In a shell or a sphere the modes miss a term of second order in the cell
// size, and a few iterations make up for it.
#include "linear/bands.h"
#include "model/stokes/modes.h"
#include "model/stokes/sphere_modes.h"
#include "model/stokes/system.h"

// The rows of a mode's system. Each pressure follows the velocities around its cell, so that no pivot vanishes.
#define RISE(node) (3 * (node))
#define ALONG(cell) (3 * (cell) + 2)
#define PRESSURE(cell) (3 * (cell) + 4)
enum { REACH = PRESSURE(0) - RISE(0) };

static const double UNIFORM = 1e-6; // the variation within a layer that counts as none

typedef struct {
  GfLattice *whole;
  int up, lateral[2], lateral_count;
  GfAxisModes modes[2];
  GfSphereModes sphere;                  // takes their place on a whole sphere
  int count;                             // of the wave vectors
  double *distortions[2];                // by which a velocity along and across them shears a layer; see AddLayer()
  double *wavenumbers, *cosines, *sines; // their lengths, and their directions in 3D
  GfBands poloidal, toroidal;
  double *rows, *across; // the right-hand sides of those two, and then their solutions
  double *halfway;       // a layer after the first of two transforms
} Separable;

static void Destroy(void *data)
{
  Separable *self = data;
  double *arrays[] = {self->wavenumbers, self->cosines, self->sines,          self->rows,
                      self->across,      self->halfway, self->distortions[0], self->distortions[1]};
  for (int n = 0; n < GF_LENGTH(arrays); n++) free(arrays[n]);
  for (int n = 0; n < 2; n++) GfAxisModesClear(&self->modes[n]);
  GfSphereModesClear(&self->sphere);
  GfBandsClear(&self->poloidal);
  GfBandsClear(&self->toroidal);
  GfLatticeDestroy(&self->whole);
  free(self);
}

// The viscosity of each layer of cells and then of each level of nodes, or NULL if it varies within one.
static GfErrorCode FindProfile(const GfStokesSystem *system, double **profile)
{
  const GfLattice *lattice = system->lattice;
  const GfPlanes *weights = &system->weights;
  const int up = GfGridUpAxis(lattice->grid), depth = lattice->axes[up].cells, count = 2 * depth + 1;
  GF_FREED double *greatest = NULL;
  bool is_layered = true;
  GfAllocate(2 * count, &greatest);
  double *softest = greatest + count; // one over the least
  for (int c = 0; c < weights->layout.count && is_layered; c++) {
    const int location = weights->layout.locations[c];
    const int first = lattice->axes[up].start + GF_IS_NODAL(location, up) * depth;
    const GfRange sites = GfOwned(lattice, location);
    GF_FOR_SITES (site, lattice, sites) {
      if (!is_layered) break;
      if (weights->p[c][site.at] == 0) continue;
      const double eta = weights->p[c][site.at] / ((c ? 1 : 2) * GfVolume(lattice, location, site));
      const int n = first + site.i[up];
      greatest[n] = GfMax(greatest[n], eta);
      if (eta * softest[n] < 1) softest[n] = 1 / eta;
      is_layered = greatest[n] * softest[n] < 1 + UNIFORM;
    }
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2 * count, greatest));
  for (int n = 0; n < count; n++)
    if (greatest[n] * softest[n] >= 1 + UNIFORM) return GF_SUCCESS;
  *profile = greatest;
  greatest = NULL;
  return GF_SUCCESS;
}

GfErrorCode GfIsSeparable(const GfStokesSystem *system, bool *is_separable)
{
  const GfLattice *lattice = system->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  GF_FREED double *profile = NULL;
  // Of the rigid motions on a curved grid, only the turning of an annulus or a sphere is among the modes.
  const bool is_round = lattice->axes[1].periodic || GfHasPoles(lattice);
  const bool turns = is_round && (system->walls.fixes_normal[0] || system->walls.fixes_normal[1]);
  const bool has_modes = lattice->dimension == 2 || GfHasPoles(lattice);
  bool can = !lattice->axes[up].periodic && (!lattice->is_curved || (has_modes && (!system->rigid->count || turns)));
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    if (wall / 2 == up) continue;
    can &= GfHasAxisModes(lattice, wall / 2);
    can &= !GfHasWall(lattice, wall) || (system->walls.fixes_normal[wall] && !system->walls.fixes_tangential[wall]);
  }
  if (can) GfCall(FindProfile(system, &profile));
  *is_separable = profile;
  return GF_SUCCESS;
}

// The work of a transform grows with the length of its axis. But on a whole sphere, every rank solves for all the modes.
bool GfSeparationPays(const GfStokesSystem *system)
{
  enum { LONGEST = 1500, MOST_RANKS = 4, FLATTEST = 32 };
  const GfLattice *lattice = system->lattice;
  double length = 0;
  for (int a = 0; a < lattice->dimension; a++) length += a == GfGridUpAxis(lattice->grid) ? 0 : lattice->axes[a].cells;
  if (GfHasPoles(lattice)) return length <= LONGEST;
  const double passes = lattice->grid->curvature == 2 ? 2 : 1;
  return passes * length <= LONGEST && length * length <= FLATTEST * (double)GfSiteTotal(lattice, GF_CELL) &&
         lattice->context->size <= MOST_RANKS;
}

static GfErrorCode ListWaveVectors(Separable *self)
{
  GfAllocate(self->count, &self->cosines);
  GfAllocate(self->count, &self->sines);
  for (int m = 0; m < self->count; m++) {
    const double kx = self->modes[0].wavenumbers[m % self->modes[0].count];
    const double ky = self->lateral_count == 2 ? self->modes[1].wavenumbers[m / self->modes[0].count] : 0;
    const double k = self->wavenumbers[m] = hypot(kx, ky);
    self->cosines[m] = m ? kx / k : 1;
    self->sines[m] = m ? ky / k : 0;
    const bool is_annulus = self->whole->grid->kind == GF_GRID_ANNULUS;
    self->distortions[0][m] = self->distortions[1][m] = is_annulus ? 0 : fmax(k * k - 2 * self->whole->is_curved, 0);
  }
  return GF_SUCCESS;
}

static GfErrorCode FindModes(GfLattice *lattice, Separable *self)
{
  self->count = 1;
  for (int a = 0; a < lattice->dimension; a++) {
    if (a == self->up) continue;
    if (!GfHasPoles(lattice)) GfCall(GfFindAxisModes(self->whole, a, &self->modes[self->lateral_count]));
    self->lateral[self->lateral_count++] = a;
    self->count *= lattice->axes[a].cells;
  }
  if (!GfHasPoles(lattice)) return GF_SUCCESS;
  GfCall(GfSphereModesCreate(lattice, self->whole, &self->sphere));
  self->count = self->sphere.count;
  return GF_SUCCESS;
}

static GfErrorCode Create(GfLattice *lattice, Separable *self)
{
  self->up = GfGridUpAxis(lattice->grid);
  GfCall(GfLatticeGather(lattice, &self->whole));
  GfCall(FindModes(lattice, self));
  const size_t levels = lattice->axes[self->up].cells + 1, bytes = sizeof(double) * self->count;
  GfAllocate(3 * levels * self->count, &self->rows);
  GfAllocate(levels * self->count, &self->across);
  GfAllocate(self->count, &self->halfway);
  GfAllocate(self->count, &self->wavenumbers);
  for (int n = 0; n < 2; n++) GfAllocate(self->count, &self->distortions[n]);
  if (!GfHasPoles(lattice)) return ListWaveVectors(self);
  memcpy(self->wavenumbers, self->sphere.wavenumbers[0], bytes);
  for (int n = 0; n < 2; n++) memcpy(self->distortions[n], self->sphere.distortions[n], bytes);
  return GF_SUCCESS;
}

// An unknown of a mode's system, with the coefficient `constant + slope k`. It is left out if its row is negative.
typedef struct {
  int row;
  double constant, slope;
} Term;

// Adds the product of two terms to their entry in the lower triangle.
static void AddProduct(const Separable *self, double weight, Term a, Term b, GfBands *bands)
{
  if (a.row < 0 || b.row < 0) return;
  double *entry = GfBandEntry(bands, GfMax(a.row, b.row), GfMin(a.row, b.row));
  const double *k = self->wavenumbers;
  for (int m = 0; m < self->count; m++)
    entry[m] += weight * (a.constant + a.slope * k[m]) * (b.constant + b.slope * k[m]);
}

static void AddSquare(const Separable *self, double weight, int count, const Term terms[], GfBands *bands)
{
  for (int a = 0; a < count; a++)
    for (int b = 0; b <= a; b++) AddProduct(self, weight, terms[a], terms[b], bands);
}

static int RiseRow(const GfStokesSystem *system, const Separable *self, int node)
{
  const bool *is_fixed = &system->walls.fixes_normal[2 * self->up];
  return (node == 0 && is_fixed[0]) || (node == self->whole->axes[self->up].cells && is_fixed[1]) ? -1 : RISE(node);
}

// The normal strains of layer j, and its continuity. The squares of the two horizontal strains are half those of their
// sum and their difference; that of the difference has k^2 - 2 on a unit sphere, for k^2 in a plane. An annulus has one.
static void AddLayer(const GfStokesSystem *system, int j, double eta, Separable *self)
{
  const GfMetric *m = &self->whole->axes[self->up].metric;
  const int lower = RiseRow(system, self, j), upper = RiseRow(system, self, j + 1);
  const double volume = m->measure[0][j], across = m->inverse_length[0][j], shrink = m->inverse_stretch[0][j];
  const Term vertical[] = {{lower, -across}, {upper, across}}, pressure = {PRESSURE(j), 1};
  const Term horizontal[] = {{lower, m->bend[0][j]}, {upper, m->bend[1][j]}, {ALONG(j), 0, -shrink}};
  AddSquare(self, 2 * eta * volume, 2, vertical, &self->poloidal);
  const bool is_annulus = self->whole->grid->kind == GF_GRID_ANNULUS;
  AddSquare(self, (1 + is_annulus) * eta * volume, 3, horizontal, &self->poloidal);
  double *diagonals[] = {GfBandEntry(&self->poloidal, ALONG(j), ALONG(j)),
                         self->lateral_count == 2 ? GfBandEntry(&self->toroidal, j, j) : NULL};
  for (int part = 0; part < self->lateral_count; part++)
    for (int n = 0; n < self->count; n++)
      diagonals[part][n] += eta * volume * shrink * shrink * self->distortions[part][n];
  for (int t = 0; t < 2; t++) AddProduct(self, -volume, vertical[t], pressure, &self->poloidal);
  for (int t = 0; t < 3; t++) AddProduct(self, -volume, horizontal[t], pressure, &self->poloidal);
  AddSquare(self, -system->compliance * volume, 1, &pressure, &self->poloidal);
}

// The shear on the nodes of level j.
static void AddLevel(const GfStokesSystem *system, int j, double eta, Separable *self)
{
  const GfAxis *axis = &self->whole->axes[self->up];
  const GfMetric *m = &axis->metric;
  const bool is_top = j == axis->cells;
  const Term shear[] = {{ALONG(j - 1), m->twist[0][j]},
                        {is_top ? -1 : ALONG(j), m->twist[1][j]},
                        {RiseRow(system, self, j), 0, m->inverse_stretch[1][j]}};
  const Term twist[] = {{j - 1, m->twist[0][j]}, {is_top ? -1 : j, m->twist[1][j]}};
  AddSquare(self, eta * m->measure[1][j], 3, shear, &self->poloidal);
  if (self->lateral_count == 2) AddSquare(self, eta * m->measure[1][j], 2, twist, &self->toroidal);
}

// The uniform mode and the turning ones have the system's null space. A spring on one unknown picks one of the solutions.
static void PinNullSpace(const GfStokesSystem *system, const double *profile, Separable *self)
{
  const GfAxis *axis = &self->whole->axes[self->up];
  const GfMetric *m = &axis->metric;
  const int bottom = 2 * self->up, last = axis->cells - 1;
  const double spring = profile[0] * m->measure[0][0] * m->inverse_length[0][0] * m->inverse_length[0][0];
  const bool has_uniform = self->count > 0 && self->wavenumbers[0] == 0;
  if (system->is_closed && has_uniform)
    *GfBandEntry(&self->poloidal, PRESSURE(last), PRESSURE(last)) -= m->measure[0][last] / profile[last];
  if (!system->walls.fixes_normal[bottom] && !system->walls.fixes_normal[bottom + 1] && !self->whole->is_curved)
    *GfBandEntry(&self->poloidal, RISE(0), RISE(0)) += spring;
  if (system->walls.fixes_tangential[bottom] || system->walls.fixes_tangential[bottom + 1]) return;
  if (has_uniform) *GfBandEntry(&self->poloidal, ALONG(0), ALONG(0)) += spring;
  for (int n = 0; n < self->count && self->lateral_count == 2; n++)
    if (self->distortions[1][n] == 0) GfBandEntry(&self->toroidal, 0, 0)[n] += spring;
}

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  GF_FREED double *profile = NULL;
  if (!*data) {
    GfCall(GfAllocateBytes(1, sizeof(Separable), data));
    GfCall(Create(system->lattice, *data));
  }
  Separable *self = *data;
  const int depth = system->lattice->axes[self->up].cells;
  GfCall(FindProfile(system, &profile));
  GfCall(GfBandsCreate(3 * (depth + 1), REACH, self->count, &self->poloidal));
  GfCall(GfBandsCreate(self->lateral_count == 2 ? depth : 0, 1, self->count, &self->toroidal));
  for (int j = 0; j < depth; j++) AddLayer(system, j, profile[j], self);
  for (int j = 0; j <= depth; j++) AddLevel(system, j, profile[depth + j], self);
  PinNullSpace(system, profile, self);
  GfBandsFactor(&self->poloidal);
  GfBandsFactor(&self->toroidal);
  return GfKrylovNamePreconditioner(krylov, "separable", GF_PRECONDITIONER_EXACT);
}

// Between this rank's part of a plane and the amplitudes of its layers, which lie `step` apart. The upper wall of a
// horizontal axis has no unknown.
static void Transform(const GfLattice *lattice, const Separable *self, int location, bool is_forward, double *plane,
                      double *amplitudes, int step)
{
  const int x = self->lateral[0], nx = self->modes[0].count, own_x = lattice->axes[x].count;
  const int layers = GfOwned(lattice, location).upper[self->up];
  const double *along_x = self->modes[0].shapes[GF_IS_NODAL(location, x)] + lattice->axes[x].start;
  amplitudes += (size_t)lattice->axes[self->up].start * step;
  if (!own_x) return;
  if (self->lateral_count == 1) {
    const int stride = (int)lattice->stride[1];
    if (is_forward)
      GfMultiplyMatrices(x ? "TT" : "TN", nx, layers, own_x, along_x, nx, plane, stride, false, amplitudes, step);
    else if (x)
      GfMultiplyMatrices("TT", layers, own_x, nx, amplitudes, step, along_x, nx, false, plane, stride);
    else
      GfMultiplyMatrices("NN", own_x, layers, nx, along_x, nx, amplitudes, step, false, plane, stride);
    return;
  }
  const int ny = self->modes[1].count, own_y = lattice->axes[1].count, stride = (int)lattice->stride[1];
  const double *along_y = self->modes[1].shapes[GF_IS_NODAL(location, 1)] + lattice->axes[1].start;
  for (int k = 0; k < layers; k++, plane += lattice->stride[2], amplitudes += step)
    if (is_forward) {
      GfMultiplyMatrices("TN", nx, own_y, own_x, along_x, nx, plane, stride, false, self->halfway, nx);
      GfMultiplyMatrices("NN", nx, ny, own_y, self->halfway, nx, along_y, ny, false, amplitudes, nx);
    } else {
      GfMultiplyMatrices("NT", nx, own_y, ny, amplitudes, nx, along_y, ny, false, self->halfway, nx);
      GfMultiplyMatrices("NN", own_x, own_y, nx, along_x, nx, self->halfway, nx, false, plane, stride);
    }
}

static void TransformAll(const Separable *self, bool is_forward, GfPlanes *vector, GfPlanes *scalar)
{
  const GfLattice *lattice = vector->lattice;
  const int x = self->lateral[0], n = self->count;
  Transform(lattice, self, GF_FACE(self->up), is_forward, vector->p[self->up], self->rows + RISE(0) * n, 3 * n);
  Transform(lattice, self, GF_FACE(x), is_forward, vector->p[x], self->rows + ALONG(0) * n, 3 * n);
  Transform(lattice, self, GF_CELL, is_forward, scalar->p[0], self->rows + PRESSURE(0) * n, 3 * n);
  if (self->lateral_count == 2) Transform(lattice, self, GF_FACE(1), is_forward, vector->p[1], self->across, n);
}

// From the axes to the wave vector's direction, or with a sign of -1 back.
static void Turn(const Separable *self, double sign)
{
  for (int j = 0; j < self->toroidal.rows; j++) {
    double *along = self->rows + (size_t)ALONG(j) * self->count, *across = self->across + (size_t)j * self->count;
    for (int m = 0; m < self->count; m++) {
      const double u = along[m], v = across[m], sine = sign * self->sines[m];
      along[m] = self->cosines[m] * u + sine * v;
      across[m] = self->cosines[m] * v - sine * u;
    }
  }
}

static GfErrorCode ApplyOnSphere(GfStokesSystem *system, const Separable *self, const double *rows)
{
  const size_t n = self->count;
  const GfAmplitudes amplitudes[] = {[GF_RISE] = {self->rows + RISE(0) * n, 3 * self->count},
                                     [GF_POTENTIAL] = {self->rows + ALONG(0) * n, 3 * self->count},
                                     [GF_PRESSURE] = {self->rows + PRESSURE(0) * n, 3 * self->count},
                                     [GF_STREAM] = {self->across, self->count}};
  GfSystemLoad(rows, system);
  GfPolesPassForce(system->poles, &system->force);
  GfCall(GfSphereAnalyze(&self->sphere, &system->force, &system->outflow, amplitudes));
  GfBandsSolve(&self->poloidal, self->rows);
  GfBandsSolve(&self->toroidal, self->across);
  GfCall(GfSphereSynthesize(&self->sphere, amplitudes, &system->velocity, &system->pressure));
  GfPolesRecover(system->poles, &system->weights, &system->force, &system->velocity);
  return GF_SUCCESS;
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  const Separable *self = data;
  const GfLattice *lattice = system->lattice;
  if (GfHasPoles(lattice)) return ApplyOnSphere(system, self, rows);
  const int sizes[] = {self->poloidal.rows * self->count, self->toroidal.rows * self->count};
  if (lattice->is_shared) {
    memset(self->rows, 0, sizeof(double) * sizes[0]);
    memset(self->across, 0, sizeof(double) * sizes[1]);
  }
  GfSystemLoad(rows, system);
  TransformAll(self, true, &system->force, &system->outflow);
  GfCall(GfLatticeReduce(lattice, MPI_SUM, sizes[0], self->rows));
  GfCall(GfLatticeReduce(lattice, MPI_SUM, sizes[1], self->across));
  Turn(self, 1);
  GfBandsSolve(&self->poloidal, self->rows);
  GfBandsSolve(&self->toroidal, self->across);
  Turn(self, -1);
  TransformAll(self, false, &system->velocity, &system->pressure);
  return GF_SUCCESS;
}

const GfStokesMethod GfSeparableMethod = {SetUp, Apply, Destroy};
