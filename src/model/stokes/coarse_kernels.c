// Between the grid and the coarse space. Rows are taken in runs that belong to one piece.
#include "model/stokes/coarse.h"

// For the faces across one axis: the motions that have a component there, which in a box are few.
typedef struct {
  int count, indices[GF_MOTIONS];
  const double *speeds[GF_MOTIONS];
} Motions;

static Motions ListMotions(const GfCoarseSpace *space, int a)
{
  Motions motions = {0};
  for (int m = 0; m < space->motion_count; m++) {
    if (!space->moves[m][a]) continue;
    motions.indices[motions.count] = m;
    motions.speeds[motions.count++] = space->motions[m].p[a];
  }
  return motions;
}

GF_INLINE void RestrictFaces(const int count, const Motions *motions, int a, const double *force, GfCoarseSpace *space)
{
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  const double *carriers = space->carriers.p[a];
  GF_FOR_ROWS (row, lattice, faces)
    for (ptrdiff_t at = row.at, end = at + faces.upper[0]; at < end;) {
      const double body = carriers[at];
      double sums[GF_MOTIONS] = {0};
      do {
        for (int n = 0; n < count; n++) sums[n] += motions->speeds[n][at] * force[at];
      } while (++at < end && carriers[at] == body);
      for (int n = 0; n < count && body > 0; n++)
        space->load[GfFirstMotionOf(space, body) + motions->indices[n]] += sums[n];
    }
}

GF_INLINE void ProlongFaces(const int count, const Motions *motions, int a, const GfCoarseSpace *space,
                            double *velocity)
{
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  const double *carriers = space->carriers.p[a];
  GF_FOR_ROWS (row, lattice, faces)
    for (ptrdiff_t at = row.at, end = at + faces.upper[0]; at < end;) {
      const double body = carriers[at];
      double amounts[GF_MOTIONS] = {0};
      for (int n = 0; n < count && body > 0; n++)
        amounts[n] = space->solution[GfFirstMotionOf(space, body) + motions->indices[n]];
      do {
        double speed = 0;
        for (int n = 0; n < count; n++) speed += motions->speeds[n][at] * amounts[n];
        velocity[at] = speed;
      } while (++at < end && carriers[at] == body);
    }
}

#define SPECIALIZE(function, motions, ...)                                                                             \
  ((motions).count == 2   ? function(2, &(motions), __VA_ARGS__)                                                       \
   : (motions).count == 3 ? function(3, &(motions), __VA_ARGS__)                                                       \
                          : function((motions).count, &(motions), __VA_ARGS__))

GfErrorCode GfRestrictToPieces(const GfPlanes *force, const GfPlanes *outflow, GfCoarseSpace *space)
{
  const GfLattice *lattice = force->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *pockets = space->pockets.numbers.p[0];
  memset(space->load, 0, sizeof(double) * space->size);
  for (int a = 0; a < lattice->dimension; a++) {
    const Motions motions = ListMotions(space, a);
    SPECIALIZE(RestrictFaces, motions, a, force->p[a], space);
  }
  GF_FOR_SITES (cell, lattice, cells) space->load[GfPressureOf(space, pockets[cell.at])] += outflow->p[0][cell.at];
  return GfLatticeReduce(lattice, MPI_SUM, (int)space->size, space->load);
}

void GfProlongFromPieces(const GfCoarseSpace *space, GfPlanes *velocity, GfPlanes *pressure, GfPlanes *added)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  const double *pockets = space->pockets.numbers.p[0];
  for (int a = 0; a < lattice->dimension; a++) {
    const Motions motions = ListMotions(space, a);
    SPECIALIZE(ProlongFaces, motions, a, space, velocity->p[a]);
  }
  GF_FOR_SITES (cell, lattice, cells)
    pressure->p[0][cell.at] += added->p[0][cell.at] = space->solution[GfPressureOf(space, pockets[cell.at])];
}
