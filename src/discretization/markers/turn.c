// The tensors that markers carry turn with the fluid, which makes their rate Jaumann's.
#include "discretization/markers/caps.h"
#include "discretization/markers/swarm.h"
#include "discretization/staggered/stencil.h"

// The spin relative to the grid's unit vectors; on a whole sphere, whose vectors turn without bound, the true one.
static double TwiceSpin(const GfPlanes *velocity, int a, int b, GfSite edge)
{
  const GfLattice *lattice = velocity->lattice;
  const GfForm form = {lattice->dimension, lattice->normals, lattice->is_curved};
  const double ab = GfShearPart(form, lattice, velocity->p, a, b, edge),
               ba = GfShearPart(form, lattice, velocity->p, b, a, edge);
  if (!GfHasPoles(lattice)) return ab - ba;
  const double rise = velocity->p[b][edge.at] - velocity->p[b][GfShift(lattice, edge, a, -1).at];
  return ab + ba - 2 * rise * GfInverseLength(lattice, GF_EDGE(a, b), a, edge);
}

GfErrorCode GfFindSpin(const GfPlanes *velocity, GfPlanes *spin)
{
  GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GfCall(GfPlanesCreate(lattice, (GfLayout){3}, spin));
  for (int b = 1; b < lattice->dimension; b++)
    for (int a = 0; a < b; a++)
      GF_FOR_SITES (cell, lattice, cells) {
        double sum = 0, count = 0;
        for (int corner = 0; corner < 4; corner++) {
          const GfSite edge = GfShift(lattice, GfShift(lattice, cell, a, corner & 1), b, corner >> 1);
          const GfAxis *x = &lattice->axes[a], *y = &lattice->axes[b];
          if ((!x->periodic && (x->start + edge.i[a]) % x->cells == 0) ||
              (!y->periodic && (y->start + edge.i[b]) % y->cells == 0))
            continue;
          sum += TwiceSpin(velocity, a, b, edge);
          count++;
        }
        spin->p[GF_SHEAR(a, b)][cell.at] = count > 0 ? sum / (2 * count) : 0;
      }
  GfCall(GfPlanesExchange(spin, 1));
  GfPlanesExtend(spin);
  return GF_SUCCESS;
}

// tensor = R tensor R^T, for a symmetric one in the order of its layout.
static void Rotate(const GfLattice *lattice, double rotation[3][3], double *components)
{
  const int size = lattice->dimension;
  double tensor[3][3], half[3][3] = {0};
  for (int a = 0; a < size; a++)
    for (int b = 0; b < size; b++) tensor[a][b] = components[a == b ? a : lattice->normals + GF_SHEAR(a, b)];
  for (int a = 0; a < size; a++)
    for (int b = 0; b < size; b++)
      for (int k = 0; k < size; k++) half[a][b] += rotation[a][k] * tensor[k][b];
  for (int a = 0; a < size; a++)
    for (int b = a; b < size; b++) {
      double sum = 0;
      for (int k = 0; k < size; k++) sum += half[a][k] * rotation[b][k];
      components[a == b ? a : lattice->normals + GF_SHEAR(a, b)] = sum;
    }
}

// By the spin of a cell. Cayley's form of the rotation is orthogonal, and of second order.
static void FindRotation(const GfPlanes *spin, ptrdiff_t at, double step, double rotation[3][3])
{
  double half[3][3] = {0}, square = 0;
  for (int b = 1; b < spin->lattice->dimension; b++)
    for (int a = 0; a < b; a++) {
      half[a][b] = step / 2 * spin->p[GF_SHEAR(a, b)][at];
      half[b][a] = -half[a][b];
      square += half[a][b] * half[a][b];
    }
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++) {
      const double twice = half[a][0] * half[0][b] + half[a][1] * half[1][b] + half[a][2] * half[2][b];
      rotation[a][b] = (a == b) + 2 * (half[a][b] + twice) / (1 + square);
    }
}

// The cell of a point, which may lie in the halo.
static GfSite FindCell(const GfChart *chart, const double *point)
{
  int i[3] = {0};
  for (int a = 0; a < chart->lattice->dimension; a++) {
    const int j = GfLocate(&chart->axes[a].centres, point[a], &(double){0});
    i[a] = j + (point[a] >= chart->axes[a].nodes.knots[j + 1]);
  }
  return GfSiteAt(chart->lattice, i[0], i[1], i[2]);
}

static void RotateProperty(double rotation[3][3], const GfProperty *property, size_t n, GfSwarm *swarm)
{
  const GfLattice *lattice = GfLatticeOfSwarm(swarm);
  const size_t first = n * swarm->kind.width + property->first;
  double changes[GF_MAX_COMPONENTS] = {0};
  for (int c = 0; c < property->width; c++) changes[c] = swarm->changes[first + c];
  Rotate(lattice, rotation, swarm->values + first);
  Rotate(lattice, rotation, changes);
  for (int c = 0; c < property->width; c++) swarm->changes[first + c] = (float)changes[c];
}

void GfTurnMarkers(const GfChart *chart, const GfPlanes *rates, const GfPlanes *spin, double step,
                   const GfProperty *property, GfSwarm *swarm)
{
  for (size_t n = 0; n < (size_t)swarm->count; n++) {
    const double *point = swarm->positions + n * swarm->dimension;
    double rate[3] = {0}, halfway[3] = {0}, rotation[3][3];
    GfInterpolateRates(chart, rates->p, point, rate);
    for (int a = 0; a < swarm->dimension; a++) halfway[a] = point[a] - step / 2 * rate[a];
    FindRotation(spin, FindCell(chart, halfway).at, step, rotation);
    RotateProperty(rotation, property, n, swarm);
  }
}

void GfTurnMarkersOnSphere(const GfChart *chart, const GfPlanes *spin, double step, const double *moved,
                           const GfProperty *property, GfSwarm *swarm)
{
  for (size_t n = 0; n < (size_t)swarm->count; n++) {
    const double *start = swarm->positions + 3 * n, *end = moved + 3 * n;
    double halfway[3], centre[3], rotation[3][3];
    if (isnan(end[0])) continue;
    GfFindHalfway(chart->lattice->grid, start, end, halfway);
    const GfSite cell = FindCell(chart, halfway);
    GfPosition(chart->lattice, GF_CELL, cell, centre);
    FindRotation(spin, cell.at, step, rotation);
    GfCarryRotation(chart->lattice->grid, start, centre, end, rotation);
    RotateProperty(rotation, property, n, swarm);
  }
}
