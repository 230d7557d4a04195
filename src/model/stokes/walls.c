// Boundary conditions of Stokes flow.
#include "model/stokes/stokes.h"

enum { VELOCITY, TRACTION, NORMAL_VELOCITY, NORMAL_TRACTION, TANGENTIAL_VELOCITY, TANGENTIAL_TRACTION, FREE_SLIP };

const GfRule GfStokesQuantities[] = {{"velocity", .shape = GF_VECTOR},
                                     {"traction", .shape = GF_VECTOR},
                                     {"normal_velocity"},
                                     {"normal_traction"},
                                     {"tangential_velocity", .shape = GF_VECTOR},
                                     {"tangential_traction", .shape = GF_VECTOR},
                                     {"free_slip"},
                                     {NULL}};

void GfStokesFindWalls(GfOperator leaf, GfWalls *walls)
{
  const unsigned both = 1 << VELOCITY | 1 << TRACTION | 1 << FREE_SLIP;
  memset(walls, 0, sizeof *walls);
  for (int wall = 0; wall < 6; wall++) {
    if (!GfHasWall(GfLatticeOf(leaf->discretization), wall)) continue;
    const int normal = GfLatestQuantity(&leaf->settings, wall, both | 1 << NORMAL_VELOCITY | 1 << NORMAL_TRACTION);
    const int tangential =
        GfLatestQuantity(&leaf->settings, wall, both | 1 << TANGENTIAL_VELOCITY | 1 << TANGENTIAL_TRACTION);
    walls->normal[wall] = normal;
    walls->tangential[wall] = tangential == FREE_SLIP ? -1 : tangential;
    walls->fixes_normal[wall] = normal != TRACTION && normal != NORMAL_TRACTION;
    walls->fixes_tangential[wall] = tangential == VELOCITY || tangential == TANGENTIAL_VELOCITY;
  }
}

static bool IsZero(GfEvaluation evaluation, int quantity, int wall)
{
  return quantity < 0 || GfIsZero(&GfLeafOf(evaluation)->settings.quantities[quantity].local[wall]);
}

static const GfWalls *WallsAt(GfEvaluation evaluation)
{
  return &((GfStokes *)GfLeafOf(evaluation)->user)->walls;
}

// The component along the wall's axis of its normal quantity.
static GfErrorCode SetNormal(GfEvaluation evaluation, int wall, double *plane)
{
  const int quantity = WallsAt(evaluation)->normal[wall], a = wall / 2;
  const bool is_vector = quantity == VELOCITY || quantity == TRACTION;
  return GfSetOnWall(evaluation, quantity, is_vector ? a : 0, is_vector ? 1 : GfOutwardSign(wall), wall, GF_FACE(a),
                     WallsAt(evaluation)->fixes_normal[wall], plane);
}

GfErrorCode GfStokesLoadVelocity(GfEvaluation evaluation, const double *data, bool is_for_strain, GfPlanes *velocity)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfWalls *walls = WallsAt(evaluation);
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, velocity));
  if (data) GfPlanesGather(data, NULL, velocity);
  for (int wall = 0; wall < 6; wall++)
    if (walls->fixes_normal[wall]) GfCall(SetNormal(evaluation, wall, velocity->p[wall / 2]));
  if (is_for_strain) GfPlanesExtend(velocity);
  for (int wall = 0; wall < 6; wall++)
    for (int b = 0; b < lattice->dimension && walls->fixes_tangential[wall]; b++)
      if (b != wall / 2)
        GfCall(GfSetOnWall(evaluation, walls->tangential[wall], b, 1, wall, GF_FACE(b), false, velocity->p[b]));
  GfCall(GfPlanesExchange(velocity, GF_HALO));
  if (!is_for_strain) return GF_SUCCESS;
  for (int wall = 0; wall < 6; wall++)
    if (GfHasWall(lattice, wall) && !walls->fixes_tangential[wall])
      GfCall(GfCloseShear(velocity, wall, IsZero(evaluation, walls->tangential[wall], wall)));
  return GfPlanesExchange(velocity, GF_HALO);
}

GfErrorCode GfStokesSetWallTractions(GfEvaluation evaluation, GfPlanes *stress)
{
  const GfLattice *lattice = stress->lattice;
  const GfWalls *walls = WallsAt(evaluation);
  for (int wall = 0; wall < 6; wall++)
    for (int a = wall / 2, b = 0; b < lattice->dimension && GfHasWall(lattice, wall) && !walls->fixes_tangential[wall];
         b++)
      if (b != a)
        GfCall(GfSetOnWall(evaluation, walls->tangential[wall], b, GfOutwardSign(wall), wall, GF_EDGE(a, b), false,
                           stress->p[lattice->normals + GF_SHEAR(a, b)]));
  return GF_SUCCESS;
}

bool GfStokesHasWallTractions(GfEvaluation evaluation)
{
  const GfWalls *walls = WallsAt(evaluation);
  for (int wall = 0; wall < 6; wall++)
    if (GfHasWall(GfLatticeAt(evaluation), wall) && !walls->fixes_tangential[wall] &&
        !IsZero(evaluation, walls->tangential[wall], wall))
      return true;
  return false;
}

GfErrorCode GfStokesAddNormalTractions(GfEvaluation evaluation, GfPlanes *force)
{
  GfLattice *lattice = force->lattice;
  const GfWalls *walls = WallsAt(evaluation);
  for (int wall = 0; wall < 6; wall++) {
    if (!GfHasWall(lattice, wall) || walls->fixes_normal[wall] || IsZero(evaluation, walls->normal[wall], wall))
      continue;
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GF_PLANES traction = {0};
    GfCall(GfPlanesCreateFor(lattice, GF_SCALAR, &traction));
    GfCall(SetNormal(evaluation, wall, traction.p[0]));
    GF_FOR_SITES (face, lattice, faces)
      force->p[a][face.at] += GfArea(lattice, GF_FACE(a), a, face) * traction.p[0][face.at];
  }
  return GF_SUCCESS;
}

// What the given velocities carry through the walls: the net inward flow, and the gross one.
static GfErrorCode SumWallFlows(GfEvaluation evaluation, double flows[2])
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  GF_PLANES velocity = {0};
  bool has_flow = false;
  flows[0] = flows[1] = 0;
  for (int wall = 0; wall < 6; wall++)
    has_flow |= WallsAt(evaluation)->fixes_normal[wall] && !IsZero(evaluation, WallsAt(evaluation)->normal[wall], wall);
  if (!has_flow) return GF_SUCCESS;
  GfCall(GfStokesLoadVelocity(evaluation, NULL, false, &velocity));
  double speed = 0, area = 0;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GF_FOR_SITES (face, lattice, faces) {
      const double size = lattice->sweep * GfArea(lattice, GF_FACE(a), a, face);
      flows[0] -= GfOutwardSign(wall) * size * velocity.p[a][face.at];
      flows[1] += size * fabs(velocity.p[a][face.at]);
      area += size;
      for (int b = 0; b < lattice->dimension; b++)
        speed = fmax(speed, fabs(velocity.p[b][GfShift(lattice, face, a, wall % 2 - 1).at]));
    }
  }
  flows[1] += 1e-8 * speed * area; // the round-off of a velocity along the walls is no inflow
  return GfLatticeReduce(lattice, MPI_SUM, 2, flows);
}

// The sum of the continuity rows gives it exactly, whereas a solve would magnify their round-off by the bulk modulus.
GfErrorCode GfStokesFindMeanPressure(GfEvaluation evaluation, double *mean)
{
  static const double ROUND_OFF = 1e-13; // of a sum of flows
  const double modulus = GfParameter(evaluation, GF_STOKES_BULK_MODULUS);
  double flows[2], volume;
  *mean = 0;
  if (isinf(modulus)) return GF_SUCCESS;
  GfCall(SumWallFlows(evaluation, flows));
  GfCall(GfCellAverage(GfLatticeAt(evaluation), NULL, NULL, &volume));
  if (fabs(flows[0]) > ROUND_OFF * flows[1]) *mean = modulus * flows[0] / volume;
  return GF_SUCCESS;
}

GfErrorCode GfStokesCheckInflow(GfEvaluation evaluation)
{
  double flows[2];
  GfCall(SumWallFlows(evaluation, flows));
  GfRequire(fabs(flows[0]) <= 1e-5 * flows[1], GF_ERROR_MODEL,
            "the boundary velocities give a net inflow of %g into a closed, incompressible domain; balance them, or "
            "give a wall a normal traction",
            flows[0]);
  return GF_SUCCESS;
}
