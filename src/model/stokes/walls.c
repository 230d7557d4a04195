// Boundary conditions of Stokes flow.
#include "discretization/staggered/poles.h"
#include "model/stokes/stokes.h"

enum {
  VELOCITY,
  TRACTION,
  NORMAL_VELOCITY,
  NORMAL_TRACTION,
  TANGENTIAL_VELOCITY,
  TANGENTIAL_TRACTION,
  FREE_SLIP,
  LITHOSTATIC
};

const GfRule GfStokesQuantities[] = {{"velocity", .shape = GF_VECTOR},
                                     {"traction", .shape = GF_VECTOR},
                                     {"normal_velocity"},
                                     {"normal_traction"},
                                     {"tangential_velocity", .shape = GF_VECTOR},
                                     {"tangential_traction", .shape = GF_VECTOR},
                                     {"free_slip"},
                                     {"lithostatic"},
                                     {NULL}};

// Under a void the top is open, so that the void resists nothing.
static GfErrorCode IsOpenToVoid(GfEvaluation evaluation, int wall, bool *is_open)
{
  GfOperator leaf = GfLeafOf(evaluation);
  GfGrid grid = leaf->discretization->grid;
  *is_open = wall == 2 * GfGridUpAxis(grid) + 1 && GfAirViscosity(evaluation) == 0;
  for (int b = 0; b < grid->boundaries.count && *is_open; b++)
    GfCheckArgument(GfWallOf(grid, b) != wall || GfLatestQuantity(&leaf->settings, b, ~0U) < 0,
                    "\"%s\" lies in the void above the free surface, and takes no condition on the flow",
                    grid->boundaries.items[b].name);
  return GF_SUCCESS;
}

GfErrorCode GfStokesFindWalls(GfEvaluation evaluation, GfWalls *walls)
{
  const unsigned both = 1 << VELOCITY | 1 << TRACTION | 1 << FREE_SLIP;
  const unsigned normal = both | 1 << NORMAL_VELOCITY | 1 << NORMAL_TRACTION | 1 << LITHOSTATIC;
  const unsigned tangential = both | 1 << TANGENTIAL_VELOCITY | 1 << TANGENTIAL_TRACTION;
  GfOperator leaf = GfLeafOf(evaluation);
  GfGrid grid = leaf->discretization->grid;
  memset(walls, 0, sizeof *walls);
  for (int wall = 0; wall < 6; wall++) {
    GfPatches *across = &walls->normal[wall], *along = &walls->tangential[wall];
    bool is_open, has_fixed, has_free;
    GfCall(IsOpenToVoid(evaluation, wall, &is_open));
    GfListPatches(leaf, wall, normal, 1 << VELOCITY | 1 << NORMAL_VELOCITY | 1 << FREE_SLIP, !is_open, across);
    GfListPatches(leaf, wall, tangential, 1 << VELOCITY | 1 << TANGENTIAL_VELOCITY, false, along);
    for (int p = 0; p < along->count; p++)
      if (along->items[p].quantity == FREE_SLIP) along->items[p].quantity = -1;
    for (int p = 0; p < across->count; p++)
      GfCheckArgument(across->items[p].quantity != LITHOSTATIC || !grid->periodic[GfGridUpAxis(grid)],
                      "a lithostatic wall needs a top to count the weight from, and this grid is periodic upwards");
    GfSurveyPatches(grid, across, &has_fixed, &has_free);
    walls->fixes_normal[wall] = has_fixed && !has_free;
    walls->fixes_tangential[wall] = false;
    walls->is_mixed |= has_fixed && has_free;
    for (int p = 0; p < along->count; p++) {
      walls->fixes_tangential[wall] |= along->items[p].is_fixed;
      walls->is_mixed |= along->items[p].is_fixed != along->items[0].is_fixed;
    }
  }
  return GF_SUCCESS;
}

bool GfAreSameWalls(const GfWalls *a, const GfWalls *b)
{
  for (int wall = 0; wall < 6; wall++)
    if (!GfAreSamePatches(&a->normal[wall], &b->normal[wall]) ||
        !GfAreSamePatches(&a->tangential[wall], &b->tangential[wall]))
      return false;
  return true;
}

static const GfWalls *WallsAt(GfEvaluation evaluation)
{
  return &((GfStokes *)GfLeafOf(evaluation)->user)->walls;
}

// Visits the patches of all walls, for one direction, that are fixed or that are not.
#define FOR_PATCHES(patches, p, list, fixed)                                                                           \
  for (const GfPatches *patches = (list); patches < (list) + 6; patches++)                                             \
    for (int p = 0; p < patches->count; p++)                                                                           \
      if (patches->items[p].is_fixed == (fixed))

unsigned GfStokesLithostaticWalls(const GfWalls *walls)
{
  unsigned found = 0;
  FOR_PATCHES (patches, p, walls->normal, false)
    if (patches->items[p].quantity == LITHOSTATIC) found |= 1U << patches->wall;
  return found;
}

// The component along the wall's axis of a normal quantity.
static GfErrorCode SetNormal(GfEvaluation evaluation, const GfPatches *patches, int p, double *plane)
{
  const int quantity = patches->items[p].quantity, a = patches->wall / 2;
  const bool is_vector = quantity == VELOCITY || quantity == TRACTION;
  return GfSetOnPatch(evaluation, patches, p, is_vector ? a : 0, is_vector ? 1 : GfOutwardSign(patches->wall),
                      GF_FACE(a), patches->items[p].is_fixed, plane);
}

GfErrorCode GfStokesLoadVelocity(GfEvaluation evaluation, const double *data, bool is_for_strain, GfPlanes *velocity)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const GfWalls *walls = WallsAt(evaluation);
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, velocity));
  if (data) GfPlanesGather(data, NULL, velocity);
  GfTiePoles(velocity);
  FOR_PATCHES (patches, p, walls->normal, true)
    GfCall(SetNormal(evaluation, patches, p, velocity->p[patches->wall / 2]));
  if (is_for_strain) GfPlanesExtend(velocity);
  FOR_PATCHES (patches, p, walls->tangential, true)
    for (int b = 0; b < lattice->dimension; b++)
      if (b != patches->wall / 2) GfCall(GfSetOnPatch(evaluation, patches, p, b, 1, GF_FACE(b), false, velocity->p[b]));
  GfCall(GfPlanesExchange(velocity, GF_HALO));
  if (!is_for_strain) return GF_SUCCESS;
  FOR_PATCHES (patches, p, walls->tangential, false)
    GfCall(GfCloseShear(velocity, patches->wall, patches, p, GfPatchIsZero(GfLeafOf(evaluation), &patches->items[p])));
  return GfPlanesExchange(velocity, GF_HALO);
}

// A traction acts on the rock alone.
GfErrorCode GfStokesSetWallTractions(GfEvaluation evaluation, GfPlanes *stress)
{
  const GfLattice *lattice = stress->lattice;
  GF_MIXTURE mixture = {0};
  if (GfAirViscosity(evaluation) == 0 && GfStokesHasWallTractions(evaluation))
    GfCall(GfMixtureLoad(evaluation, &mixture));
  FOR_PATCHES (patches, p, WallsAt(evaluation)->tangential, false)
    for (int a = patches->wall / 2, b = 0; b < lattice->dimension; b++) {
      if (b == a) continue;
      double *shear = stress->p[lattice->normals + GF_SHEAR(a, b)];
      GfCall(GfSetOnPatch(evaluation, patches, p, b, GfOutwardSign(patches->wall), GF_EDGE(a, b), false, shear));
      if (!mixture.rock.lattice) continue;
      GF_FOR_PATCH (edge, lattice, patches, p, GF_EDGE(a, b))
        shear[edge.at] *= GfRockAt(&mixture, 1 + GF_SHEAR(a, b), edge.at);
    }
  return GF_SUCCESS;
}

bool GfStokesHasWallTractions(GfEvaluation evaluation)
{
  FOR_PATCHES (patches, p, WallsAt(evaluation)->tangential, false)
    if (!GfPatchIsZero(GfLeafOf(evaluation), &patches->items[p])) return true;
  return false;
}

GfErrorCode GfStokesAddNormalTractions(GfEvaluation evaluation, GfPlanes *force)
{
  GfLattice *lattice = force->lattice;
  const GfReference *reference = &((GfStokes *)GfLeafOf(evaluation)->user)->reference;
  GF_PLANES weight = {0};
  GF_MIXTURE mixture = {0};
  FOR_PATCHES (patches, p, WallsAt(evaluation)->normal, false) {
    const int wall = patches->wall, a = wall / 2;
    const bool is_lithostatic = patches->items[p].quantity == LITHOSTATIC;
    GF_PLANES given = {0};
    if (!is_lithostatic && GfPatchIsZero(GfLeafOf(evaluation), &patches->items[p])) continue;
    GfCall(GfPlanesCreate(lattice, (GfLayout){2}, &given));
    GfCall(SetNormal(evaluation, patches, p, given.p[0]));
    if (!mixture.lattice && GfAirViscosity(evaluation) == 0) GfCall(GfMixtureLoad(evaluation, &mixture));
    if (is_lithostatic && !weight.lattice) GfCall(GfStokesLoadForce(evaluation, &weight, NULL));
    if (is_lithostatic) GfCall(GfFindLithostaticPressure(reference, &weight, wall, given.p[1]));
    GF_FOR_PATCH (face, lattice, patches, p, GF_FACE(a))
      force->p[a][face.at] += GfArea(lattice, GF_FACE(a), a, face) *
                              (given.p[0][face.at] * GfRockAt(&mixture, 0, GfShift(lattice, face, a, -(wall % 2)).at) -
                               GfOutwardSign(wall) * given.p[1][face.at]);
  }
  return GF_SUCCESS;
}

// What the given velocities carry through the walls: the net inward flow, and the gross one.
static GfErrorCode SumWallFlows(GfEvaluation evaluation, double flows[2])
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const GfReference *reference = &((GfStokes *)GfLeafOf(evaluation)->user)->reference;
  GF_PLANES velocity = {0};
  bool has_flow = false;
  flows[0] = flows[1] = 0;
  FOR_PATCHES (patches, p, WallsAt(evaluation)->normal, true)
    has_flow |= !GfPatchIsZero(GfLeafOf(evaluation), &patches->items[p]);
  if (!has_flow) return GF_SUCCESS;
  GfCall(GfStokesLoadVelocity(evaluation, NULL, false, &velocity));
  double speed = 0, area = 0;
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const int a = wall / 2;
    const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
    GF_FOR_SITES (face, lattice, faces) {
      const double size = lattice->sweep * GfArea(lattice, GF_FACE(a), a, face) *
                          (GfIsCompressed(reference) ? reference->face_density.p[a][face.at] : 1);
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
  const bool is_of_mass = GfIsCompressed(&((GfStokes *)GfLeafOf(evaluation)->user)->reference);
  GfRequire(fabs(flows[0]) <= 1e-5 * flows[1], GF_ERROR_MODEL,
            "the boundary velocities%s give a net inflow of %g into a closed%s domain; balance them, or "
            "give a wall a normal traction",
            is_of_mass ? ", times the reference density," : "", flows[0], is_of_mass ? "" : ", incompressible");
  return GF_SUCCESS;
}
