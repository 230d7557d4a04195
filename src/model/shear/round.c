// Round layers, in the three velocities and the pressure, by Chebyshev collocation. Continuity holds at every node but
// the axis, whose conditions follow Khorrami, Malik and Ash, J. Comput. Phys. 81 (1989). Unlike a reduction to
// fourth order, this keeps its digits, and holds for alpha = 0.
#include "model/shear/terms.h"

enum { U = GF_ROUND_RADIAL, V = GF_ROUND_AZIMUTHAL, W = GF_ROUND_AXIAL, P = GF_ROUND_PRESSURE };

static void AddMomentum(const GfEquations *e, const GfNode *node)
{
  const double r = node->r, n = e->across, mu = node->profile->viscosity;
  const double inertia = e->reynolds * node->profile->density;
  int rows[3];
  for (int c = U; c <= W; c++) {
    rows[c] = GfUnknownAt(e, c, node);
    GfAddAt(e, rows[c], node, c, 2, 0, mu);
    GfAddAt(e, rows[c], node, c, 1, 0, mu / r);
    GfAddAt(e, rows[c], node, c, 0, 0, -mu * (n * n + (c != W)) / (r * r));
    GfAddAt(e, rows[c], node, c, 0, GF_ALPHA2, -mu);
    GfAddCarried(e, rows[c], node, c, 0, -inertia);
  }
  GfAddAt(e, rows[U], node, V, 0, 0, -2 * I * n * mu / (r * r));
  GfAddAt(e, rows[U], node, P, 1, 0, -1);
  GfAddAt(e, rows[V], node, U, 0, 0, 2 * I * n * mu / (r * r));
  GfAddAt(e, rows[V], node, P, 0, 0, -I * n / r);
  GfAddAt(e, rows[W], node, U, 0, 0, -inertia * node->base->flow[1]);
  GfAddAt(e, rows[W], node, P, 0, GF_ALPHA, -I);
}

static void AddContinuity(const GfEquations *e, const GfNode *node)
{
  const int row = GfUnknownAt(e, P, node);
  GfAddAt(e, row, node, U, 1, 0, 1);
  GfAddAt(e, row, node, U, 0, 0, 1 / node->r);
  GfAddAt(e, row, node, V, 0, 0, I * e->across / node->r);
  GfAddAt(e, row, node, W, 0, GF_ALPHA, I);
}

static void AddWall(const GfEquations *e, const GfNode *node)
{
  for (int c = U; c <= W; c++) GfAddAt(e, GfUnknownAt(e, c, node), node, c, 0, 0, 1);
}

// Only a wave with n = 1 or -1 moves the axis sideways, and only one with n = 0 has an axial velocity there.
static void AddAxis(const GfEquations *e, const GfNode *node)
{
  const int radial = GfUnknownAt(e, U, node), azimuthal = GfUnknownAt(e, V, node);
  for (int c = W; c <= P; c++) GfAddAt(e, GfUnknownAt(e, c, node), node, c, e->across == 0, 0, 1);
  GfAddAt(e, radial, node, U, 0, 0, 1);
  if (fabs(e->across) != 1) {
    GfAddAt(e, azimuthal, node, V, 0, 0, 1);
    return;
  }
  GfAddAt(e, radial, node, V, 0, 0, I * e->across);
  // The radial velocity is even in r. The usual 2 u' + i n v' = 0 would only repeat continuity where alpha = 0.
  GfAddAt(e, azimuthal, node, U, 1, 0, 1);
}

// The jump of each velocity takes its row below the interface, and that of the stress along it the row above.
static void AddInterface(const GfEquations *e, int layer)
{
  const GfNode below = GfNodeBeside(e, layer, 0);
  const int h = GfDisplacementAbove(e, layer);
  const int speeds[] = {GfUnknownAt(e, U, &below), GfUnknownAt(e, V, &below), GfUnknownAt(e, W, &below)};
  const int stresses[] = {speeds[U] + 1, speeds[V] + 1, speeds[W] + 1};
  const double r = below.r, n = e->across, tension = below.profile->tension;
  for (int side = 0; side < 2; side++) {
    const GfNode node = GfNodeBeside(e, layer, side);
    const double mu = node.sign * node.profile->viscosity;
    for (int c = U; c <= W; c++) {
      GfAddAt(e, speeds[c], &node, c, 0, 0, node.sign);
      GfAddAt(e, stresses[c], &node, c, 1, 0, c == U ? 2 * mu : mu);
    }
    GfAddTerm(e, speeds[W], h, 0, node.sign * node.base->flow[1]);
    GfAddAt(e, stresses[U], &node, P, 0, 0, -node.sign);
    GfAddAt(e, stresses[V], &node, V, 0, 0, -mu / r);
    GfAddAt(e, stresses[V], &node, U, 0, 0, I * n * mu / r);
    GfAddAt(e, stresses[W], &node, U, 0, GF_ALPHA, I * mu);
    GfAddTerm(e, stresses[W], h, 0, mu * node.base->flow[2]);
  }
  GfAddTerm(e, stresses[U], h, GF_ALPHA2, -tension);
  GfAddTerm(e, stresses[U], h, 0, -tension * (n * n - 1) / (r * r));
  GfAddKinematics(e, layer, 0, 1);
}

void GfAddRoundLayers(const GfEquations *e)
{
  const int last = e->chebyshev->count - 1;
  const GfNode inner = GfNodeAt(e, 0, 0), outer = GfNodeBeside(e, last, 0);
  for (int l = 0; l <= last; l++) {
    const int degree = e->chebyshev->layers[l].degree;
    for (int i = 0; i <= degree; i++) {
      const GfNode node = GfNodeAt(e, l, i);
      if (i > 0 && i < degree) AddMomentum(e, &node);
      if (l > 0 || i > 0 || node.r > 0) AddContinuity(e, &node);
    }
    if (l < last) AddInterface(e, l);
  }
  if (inner.r > 0)
    AddWall(e, &inner);
  else
    AddAxis(e, &inner);
  AddWall(e, &outer);
}
