// The coarse space of the robust method. A stiff body can move rigidly at little cost, and a soft pocket can hardly
// change its volume; a geometric cycle and a local Schur complement miss each such mode by the whole contrast. Here the
// grid is cut into pieces with at most one stiff core each, and again into pieces with at most one soft core.
#include "model/stokes/coarse.h"

void GfCoarseSpaceClear(GfCoarseSpace *space)
{
  GfPiecesClear(&space->bodies);
  GfPiecesClear(&space->pockets);
  GfPlanesClear(&space->carriers);
  for (int m = 0; m < GF_MOTIONS; m++) GfPlanesClear(&space->motions[m]);
  GfFree(&space->scales);
  GfFree(&space->load);
  GfFree(&space->solution);
  GfIndefiniteClear(&space->solver);
  *space = (GfCoarseSpace){0};
}

// Zero beyond walls, and on edges that carry no stress.
static double ViscosityAt(const GfPlanes *weights, int c, GfSite site)
{
  const double weight = weights->p[c][site.at];
  return weight > 0 ? weight / ((c ? 1 : 2) * GfVolume(weights->lattice, weights->layout.locations[c], site)) : 0;
}

// Two cells move as one if both are stiff and so is an edge of their face in each direction. Stiff cells without such
// edges only form a rod: the mean ties them more loosely than a body's cells, but more firmly than to a third party.
static double Rigidity(const GfPlanes *weights, int a, GfSite face)
{
  const GfLattice *lattice = weights->lattice;
  const double along = fmin(ViscosityAt(weights, 0, face), ViscosityAt(weights, 0, GfShift(lattice, face, a, -1)));
  double across = along;
  for (int b = 0; b < lattice->dimension; b++) {
    if (b == a) continue;
    const int c = 1 + GF_SHEAR(a, b);
    const double stiffer = fmax(ViscosityAt(weights, c, face), ViscosityAt(weights, c, GfShift(lattice, face, b, 1)));
    if (stiffer > 0) across = fmin(across, stiffer);
  }
  return sqrt(along) * sqrt(across);
}

// Two cells have one pressure if fluid passes easily between them.
static double Mobility(const GfPlanes *weights, int a, GfSite face)
{
  return 1 / fmax(ViscosityAt(weights, 0, face), ViscosityAt(weights, 0, GfShift(weights->lattice, face, a, -1)));
}

static GfErrorCode Cut(const GfPlanes *weights, double (*strength)(const GfPlanes *, int, GfSite), double blocks,
                       GfPieces *pieces)
{
  GfLattice *lattice = weights->lattice;
  GF_PLANES links = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &links));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) links.p[a][face.at] = strength(weights, a, face);
  }
  GfCall(GfPlanesExchange(&links, 1));
  return GfCutIntoPieces(&links, blocks, pieces);
}

// In a plane the blocks keep their size. In space the work of factoring grows with the square of their number, and is
// held to that of some twenty iterations.
static double ChooseBlockCount(const GfLattice *lattice)
{
  const double cells = (double)GfSiteTotal(lattice, GF_CELL);
  return lattice->dimension == 2 ? cells / 30 : fmin(cells / 27, sqrt(6 * cells));
}

// A face moves with the stiffer of its cells.
static void AssignFace(const GfPlanes *weights, int a, GfSite face, GfCoarseSpace *space)
{
  static const int in_plane[] = {0, 1, 5}, in_space[] = {0, 1, 2, 3, 4, 5};
  const GfLattice *lattice = weights->lattice;
  const GfAxis *axis = &lattice->axes[a];
  const GfSite below = GfShift(lattice, face, a, -1);
  const bool is_from_below = ViscosityAt(weights, 0, below) > ViscosityAt(weights, 0, face);
  double position[3], speeds[GF_MOTIONS];
  space->carriers.p[a][face.at] = space->bodies.numbers.p[0][is_from_below ? below.at : face.at];
  GfPosition(lattice, GF_FACE(a), face, position);
  if (is_from_below && axis->start + face.i[a] == 0) position[a] = axis->nodes[axis->cells]; // across a seam
  GfSampleRigidMotions(lattice, position, a, speeds);
  for (int m = 0; m < space->motion_count; m++) {
    const double speed = speeds[(lattice->dimension == 2 ? in_plane : in_space)[m]];
    space->motions[m].p[a][face.at] = speed;
    space->moves[m][a] |= speed != 0;
  }
}

GfErrorCode GfChooseCoarseSpace(const GfStokesSystem *system, GfCoarseSpace *space)
{
  GfLattice *lattice = system->lattice;
  GfCoarseSpaceClear(space);
  GfCall(Cut(&system->weights, Rigidity, ChooseBlockCount(lattice), &space->bodies));
  GfCall(Cut(&system->weights, Mobility, ChooseBlockCount(lattice), &space->pockets));
  space->motion_count = lattice->dimension == 2 ? 3 : 6;
  space->size = space->bodies.total * space->motion_count + space->pockets.total;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &space->carriers));
  for (int m = 0; m < space->motion_count; m++) GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &space->motions[m]));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) AssignFace(&system->weights, a, face, space);
  }
  GfZeroOnFixedWalls(&system->walls, &space->carriers);
  for (int m = 0; m < space->motion_count; m++) GfCall(GfPlanesExchange(&space->motions[m], 1));
  return GfPlanesExchange(&space->carriers, 1);
}
