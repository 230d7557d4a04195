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
  GfFree(&space->turns[0][0]);
  GfFree(&space->scales);
  GfFree(&space->load);
  GfFree(&space->solution);
  GfIndefiniteClear(&space->solver);
  *space = (GfCoarseSpace){0};
}

// Zero beyond walls, and on edges that carry no stress.
static GfErrorCode FindViscosity(const GfPlanes *weights, GfPlanes *viscosity)
{
  GfLattice *lattice = weights->lattice;
  GfCall(GfPlanesCreate(lattice, weights->layout, viscosity));
  for (int c = 0; c < weights->layout.count; c++) {
    const int location = weights->layout.locations[c];
    const GfRange sites = GfGrown(lattice, location, 1);
    GF_FOR_SITES (site, lattice, sites) {
      const double weight = weights->p[c][site.at];
      if (weight > 0) viscosity->p[c][site.at] = weight / ((c ? 1 : 2) * GfVolume(lattice, location, site));
    }
  }
  return GF_SUCCESS;
}

// Two cells move as one if both are stiff and so is an edge of their face in each direction. Stiff cells without such
// edges only form a rod: the mean ties them more loosely than a body's cells, but more firmly than to a third party.
static inline double Rigidity(const GfPlanes *viscosity, int a, ptrdiff_t at)
{
  const GfLattice *lattice = viscosity->lattice;
  const double along = GfMin(viscosity->p[0][at], viscosity->p[0][at - lattice->stride[a]]);
  double across = along;
  for (int b = 0; b < lattice->dimension; b++) {
    if (b == a) continue;
    const double *edges = viscosity->p[1 + GF_SHEAR(a, b)], stiffer = GfMax(edges[at], edges[at + lattice->stride[b]]);
    if (stiffer > 0) across = GfMin(across, stiffer);
  }
  return sqrt(along) * sqrt(across);
}

// Two cells have one pressure if fluid passes easily between them.
static inline double Mobility(const GfPlanes *viscosity, int a, ptrdiff_t at)
{
  return 1 / GfMax(viscosity->p[0][at], viscosity->p[0][at - viscosity->lattice->stride[a]]);
}

static inline GfErrorCode Cut(const GfPlanes *viscosity, double (*strength)(const GfPlanes *, int, ptrdiff_t),
                              double blocks, GfPieces *pieces)
{
  GfLattice *lattice = viscosity->lattice;
  GF_PLANES links = {0};
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &links));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) links.p[a][face.at] = strength(viscosity, a, face.at);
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

static void SampleFace(int a, GfSite face, bool is_from_below, GfCoarseSpace *space)
{
  static const int in_plane[] = {0, 1, 5}, in_space[] = {0, 1, 2, 3, 4, 5};
  const GfLattice *lattice = space->carriers.lattice;
  const GfAxis *axis = &lattice->axes[a];
  double position[3], speeds[GF_MOTIONS];
  GfPosition(lattice, GF_FACE(a), face, position);
  if (is_from_below && axis->start + face.i[a] == 0) position[a] = axis->nodes[axis->cells]; // across a seam
  GfSampleRigidMotions(lattice, position, a, speeds);
  for (int m = 0; m < space->motion_count; m++)
    space->motions[m].p[a][face.at] = speeds[(lattice->dimension == 2 ? in_plane : in_space)[m]];
}

// A halo across a seam has the speeds of the cells that it stands for.
static GfErrorCode SampleTurns(const GfLattice *lattice, GfCoarseSpace *space)
{
  const GfAxis *axes = lattice->axes;
  const ptrdiff_t room = GfMax(axes[0].count, GfMax(axes[1].count, axes[2].count)) + 2;
  GfAllocate(9 * room, &space->turns[0][0]);
  for (int a = 0; a < lattice->dimension; a++)
    for (int b = 0; b < lattice->dimension; b++) {
      if (b == a) continue;
      space->turns[a][b] = space->turns[0][0] + (3 * a + b) * room + 1;
      for (int i = -1; i <= axes[b].count; i++) {
        const int cell = (axes[b].start + i + axes[b].cells) % axes[b].cells;
        double position[3] = {0}, speeds[GF_MOTIONS];
        position[b] = (axes[b].nodes[cell] + axes[b].nodes[cell + 1]) / 2;
        GfSampleRigidMotions(lattice, position, a, speeds);
        space->turns[a][b][i] = speeds[6 - a - b];
      }
    }
  return GF_SUCCESS;
}

GfErrorCode GfChooseCoarseSpace(const GfStokesSystem *system, GfCoarseSpace *space)
{
  GfLattice *lattice = system->lattice;
  GF_PLANES viscosity = {0};
  GfCoarseSpaceClear(space);
  GfCall(FindViscosity(&system->weights, &viscosity));
  GfCall(Cut(&viscosity, Rigidity, ChooseBlockCount(lattice), &space->bodies));
  GfCall(Cut(&viscosity, Mobility, ChooseBlockCount(lattice), &space->pockets));
  space->motion_count = lattice->dimension == 2 ? 3 : 6;
  space->size = space->bodies.total * space->motion_count + space->pockets.total;
  const int plane_count = lattice->is_curved ? space->motion_count : 0;
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &space->carriers));
  for (int m = 0; m < plane_count; m++) GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &space->motions[m]));
  if (!lattice->is_curved) GfCall(SampleTurns(lattice, space));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces) {
      // A face moves with the stiffer of its cells.
      const ptrdiff_t below = face.at - lattice->stride[a];
      const bool is_from_below = viscosity.p[0][below] > viscosity.p[0][face.at];
      space->carriers.p[a][face.at] = space->bodies.numbers.p[0][is_from_below ? below : face.at];
      if (lattice->is_curved) SampleFace(a, face, is_from_below, space);
    }
  }
  GfZeroOnFixedWalls(&system->walls, &space->carriers);
  for (int m = 0; m < plane_count; m++) GfCall(GfPlanesExchange(&space->motions[m], 1));
  return GfPlanesExchange(&space->carriers, 1);
}
