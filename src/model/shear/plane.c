// Plane layers: the Orr-Sommerfeld equation as two of second order, Squire's equation, and the transport of buoyancy,
// by Chebyshev collocation. The interface conditions are those of Yih, J. Fluid Mech. 27 (1967), for an oblique wave.
//
// They are written for the normal velocity. A planar flow has its stream function instead, which is that over i alpha.
#include "model/shear/terms.h"

enum { U = GF_PLANE_NORMAL, PHI = GF_PLANE_LAPLACIAN, ETA = GF_PLANE_VORTICITY, B = GF_PLANE_BUOYANCY };

// A variable or a derivative of it, times the squared wavenumber.
static void AddSquared(const GfEquations *e, int row, const GfNode *node, int variable, int order, double value)
{
  GfAddAt(e, row, node, variable, order, GF_ALPHA2, value);
  GfAddAt(e, row, node, variable, order, 0, value * e->across * e->across);
}

// The row of a variable at a node, which begins as its Laplacian.
static int BeginLaplacian(const GfEquations *e, const GfNode *node, int variable)
{
  const int row = GfUnknownAt(e, variable, node);
  GfAddAt(e, row, node, variable, 2, 0, 1);
  AddSquared(e, row, node, variable, 0, -1);
  return row;
}

static void AddInterior(const GfEquations *e, const GfNode *node)
{
  const double inertia = e->reynolds * node->profile->density / node->profile->viscosity;
  const double *flow = node->base->flow, peclet = e->reynolds * node->profile->prandtl;
  GfAddAt(e, BeginLaplacian(e, node, U), node, PHI, 0, 0, -1);

  const int momentum = BeginLaplacian(e, node, PHI);
  GfAddCarried(e, momentum, node, PHI, 0, -inertia);
  GfAddAt(e, momentum, node, U, 0, GF_ALPHA, I * inertia * flow[2]);
  if (e->kind == GF_SHEAR_PLANAR) return;

  const int vorticity = BeginLaplacian(e, node, ETA);
  GfAddCarried(e, vorticity, node, ETA, 0, -inertia);
  GfAddAt(e, vorticity, node, U, 0, 0, -I * inertia * e->across * flow[1]);
  if (e->kind != GF_SHEAR_STRATIFIED) return;

  const int buoyancy = BeginLaplacian(e, node, B);
  AddSquared(e, momentum, node, B, 0, -inertia);
  GfAddCarried(e, buoyancy, node, B, 0, -peclet);
  GfAddAt(e, buoyancy, node, U, 0, 0, -peclet * node->base->buoyancy[1]);
}

// On a plane of symmetry the buoyancy has the parity of the normal velocity, and the normal vorticity the other.
static void AddEnd(const GfEquations *e, const GfNode *node, GfEnd end)
{
  const int is_even = end == GF_END_SINUOUS;
  GfAddAt(e, GfUnknownAt(e, U, node), node, U, is_even, 0, 1);
  if (end == GF_END_WALL)
    GfAddAt(e, GfUnknownAt(e, PHI, node), node, U, 1, 0, 1);
  else
    GfAddAt(e, GfUnknownAt(e, PHI, node), node, PHI, is_even, 0, 1);
  if (e->kind != GF_SHEAR_PLANAR) GfAddAt(e, GfUnknownAt(e, ETA, node), node, ETA, end == GF_END_VARICOSE, 0, 1);
  if (e->kind == GF_SHEAR_STRATIFIED) GfAddAt(e, GfUnknownAt(e, B, node), node, B, is_even, 0, 1);
}

// A term in an interface's displacement, in an equation of the normal velocity.
static void AddDisplacement(const GfEquations *e, int row, int layer, int factors, double complex value)
{
  const int h = GfDisplacementAbove(e, layer);
  if (e->kind != GF_SHEAR_PLANAR)
    GfAddTerm(e, row, h, factors, value);
  else if (value != 0)
    GfAddTerm(e, row, h, factors - GF_ALPHA, -I * value);
}

// The jumps take the rows of the two nodes that meet: those of a value below, and those of a flux above.
static void AddSide(const GfEquations *e, int layer, const GfNode sides[2], int side)
{
  const GfNode *node = &sides[side];
  const int normal_speed = GfUnknownAt(e, U, sides), tangential_speed = normal_speed + 1;
  const int shear_stress = GfUnknownAt(e, PHI, sides), normal_stress = shear_stress + 1;
  const int h = GfDisplacementAbove(e, layer), vorticity = GfUnknownAt(e, ETA, sides),
            buoyancy = GfUnknownAt(e, B, sides);
  const double sign = node->sign, mu = sign * node->profile->viscosity, *flow = node->base->flow;
  const double inertia = sign * e->reynolds * node->profile->density;
  GfAddAt(e, normal_speed, node, U, 0, 0, sign);

  GfAddAt(e, tangential_speed, node, U, 1, 0, sign);
  AddDisplacement(e, tangential_speed, layer, GF_ALPHA, -I * sign * flow[1]);

  GfAddAt(e, shear_stress, node, PHI, 0, 0, mu);
  AddSquared(e, shear_stress, node, U, 0, 2 * mu);
  AddDisplacement(e, shear_stress, layer, GF_ALPHA, -I * mu * flow[2]);

  GfAddAt(e, normal_stress, node, PHI, 1, 0, mu);
  AddSquared(e, normal_stress, node, U, 1, -2 * mu);
  GfAddCarried(e, normal_stress, node, U, 1, -inertia);
  GfAddAt(e, normal_stress, node, U, 0, GF_ALPHA, I * inertia * flow[1]);
  if (e->kind == GF_SHEAR_PLANAR) return;

  for (int order = 0; order < 2; order++) {
    const double factor = order ? mu : sign;
    GfAddAt(e, vorticity + order, node, ETA, order, 0, factor);
    GfAddTerm(e, vorticity + order, h, 0, I * factor * e->across * flow[order + 1]);
  }
  for (int order = 0; order < 2 && e->kind == GF_SHEAR_STRATIFIED; order++) {
    const double factor = order ? sign / node->profile->prandtl : sign;
    GfAddAt(e, buoyancy + order, node, B, order, 0, factor);
    GfAddTerm(e, buoyancy + order, h, 0, factor * node->base->buoyancy[order + 1]);
  }
}

// The normal stress is balanced by q (tension q - weight) h, for the squared wavenumber q.
static void AddInterface(const GfEquations *e, int layer)
{
  const GfNode sides[] = {GfNodeBeside(e, layer, 0), GfNodeBeside(e, layer, 1)};
  const int normal_stress = GfUnknownAt(e, PHI, &sides[1]);
  const double tension = e->profiles[layer].tension, weight = GfWeightJump(e, layer), square = e->across * e->across;
  for (int side = 0; side < 2; side++) AddSide(e, layer, sides, side);
  AddDisplacement(e, normal_stress, layer, 2 * GF_ALPHA2, tension);
  AddDisplacement(e, normal_stress, layer, GF_ALPHA2, 2 * tension * square - weight);
  AddDisplacement(e, normal_stress, layer, 0, (tension * square - weight) * square);
  if (e->kind == GF_SHEAR_PLANAR)
    GfAddKinematics(e, layer, GF_ALPHA, I);
  else
    GfAddKinematics(e, layer, 0, 1);
}

void GfAddPlaneLayers(const GfEquations *e)
{
  const int last = e->chebyshev->count - 1;
  const GfNode ends[] = {GfNodeAt(e, 0, 0), GfNodeBeside(e, last, 0)};
  for (int l = 0; l <= last; l++) {
    for (int i = 1; i < e->chebyshev->layers[l].degree; i++) {
      const GfNode node = GfNodeAt(e, l, i);
      AddInterior(e, &node);
    }
    if (l < last) AddInterface(e, l);
  }
  for (int end = 0; end < 2; end++) AddEnd(e, &ends[end], e->profiles->ends[end]);
}
