// Between the grid and the coarse space. Rows are taken in runs that belong to one piece.
#include "model/stokes/coarse.h"
#include "discretization/staggered/stencil.h"

GF_INLINE void RestrictCurved(const int count, int a, const double *force, GfCoarseSpace *space)
{
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  const double *carriers = space->carriers.p[a];
  GF_FOR_ROWS (row, lattice, faces)
    for (ptrdiff_t at = row.at, end = at + faces.upper[0]; at < end;) {
      const double body = carriers[at];
      double sums[GF_MOTIONS] = {0};
      do {
        for (int m = 0; m < count; m++) sums[m] += space->motions[m].p[a][at] * force[at];
      } while (++at < end && carriers[at] == body);
      for (int m = 0; m < count && body > 0; m++) space->load[GfFirstMotionOf(space, body) + m] += sums[m];
    }
}

GF_INLINE void ProlongCurved(const int count, int a, const GfCoarseSpace *space, double *velocity)
{
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  const double *carriers = space->carriers.p[a];
  GF_FOR_ROWS (row, lattice, faces)
    for (ptrdiff_t at = row.at, end = at + faces.upper[0]; at < end;) {
      const double body = carriers[at];
      double amounts[GF_MOTIONS] = {0};
      for (int m = 0; m < count && body > 0; m++) amounts[m] = space->solution[GfFirstMotionOf(space, body) + m];
      do {
        double speed = 0;
        for (int m = 0; m < count; m++) speed += space->motions[m].p[a][at] * amounts[m];
        velocity[at] = speed;
      } while (++at < end && carriers[at] == body);
    }
}

// In a box, only the rotation in the plane (a, 0) varies along a row.
GF_INLINE void RestrictInBox(const int dimension, const int a, const double *force, GfCoarseSpace *space)
{
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  GF_FOR_ROWS (row, lattice, faces) {
    const double *carriers = space->carriers.p[a] + row.at, *values = force + row.at;
    for (int i = 0; i < faces.upper[0];) {
      const double body = carriers[i];
      double sum = 0, moment = 0;
      do {
        sum += values[i];
        if (a) moment += space->turns[a][0][i] * values[i];
      } while (++i < faces.upper[0] && carriers[i] == body);
      if (body == 0) continue;
      double *load = space->load + GfFirstMotionOf(space, body);
      load[a] += sum;
      GF_FOR_AXES (b, dimension)
        if (b != a) load[GfRotationIn(space, a, b)] += b ? space->turns[a][b][row.i[b]] * sum : moment;
    }
  }
}

GF_INLINE void ProlongInBox(const int dimension, const int a, const GfCoarseSpace *space, double *restrict velocity)
{
  static const double still[GF_MOTIONS] = {0};
  const GfLattice *lattice = space->carriers.lattice;
  const GfRange faces = GfOwned(lattice, GF_FACE(a));
  GF_FOR_ROWS (row, lattice, faces) {
    const double *carriers = space->carriers.p[a] + row.at;
    for (int i = 0; i < faces.upper[0];) {
      const double body = carriers[i], *amounts = body > 0 ? space->solution + GfFirstMotionOf(space, body) : still;
      double speed = amounts[a];
      GF_FOR_AXES (b, dimension)
        if (b && b != a) speed += amounts[GfRotationIn(space, a, b)] * space->turns[a][b][row.i[b]];
      do {
        velocity[row.at + i] = a ? speed + amounts[GfRotationIn(space, a, 0)] * space->turns[a][0][i] : speed;
      } while (++i < faces.upper[0] && carriers[i] == body);
    }
  }
}

// Runs one of the two functions for each component a, with constants for their first arguments.
#define FOR_COMPONENTS(a, lattice, curved, in_box, ...)                                                                \
  GF_FOR_AXES (a, 3) {                                                                                                 \
    if ((lattice)->dimension == 3)                                                                                     \
      (lattice)->is_curved ? curved(6, a, __VA_ARGS__) : in_box(3, a, __VA_ARGS__);                                    \
    else if (a < 2)                                                                                                    \
      (lattice)->is_curved ? curved(3, a, __VA_ARGS__) : in_box(2, a, __VA_ARGS__);                                    \
  }

GfErrorCode GfRestrictToPieces(const GfPlanes *force, const GfPlanes *outflow, GfCoarseSpace *space)
{
  const GfLattice *lattice = force->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *pockets = space->pockets.numbers.p[0];
  memset(space->load, 0, sizeof(double) * space->size);
  FOR_COMPONENTS(a, lattice, RestrictCurved, RestrictInBox, force->p[a], space);
  GF_FOR_ROWS (row, lattice, cells)
    for (ptrdiff_t at = row.at, end = at + cells.upper[0]; at < end;) {
      const double pocket = pockets[at];
      double sum = 0;
      do sum += outflow->p[0][at];
      while (++at < end && pockets[at] == pocket);
      space->load[GfPressureOf(space, pocket)] += sum;
    }
  return GfLatticeReduce(lattice, MPI_SUM, (int)space->size, space->load);
}

void GfProlongFromPieces(const GfCoarseSpace *space, GfPlanes *velocity, GfPlanes *pressure, GfPlanes *added)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfGrown(lattice, GF_CELL, 1);
  const double *pockets = space->pockets.numbers.p[0];
  FOR_COMPONENTS(a, lattice, ProlongCurved, ProlongInBox, space, velocity->p[a]);
  GF_FOR_SITES (cell, lattice, cells)
    pressure->p[0][cell.at] += added->p[0][cell.at] = space->solution[GfPressureOf(space, pockets[cell.at])];
}
