// Fourth-order differences along each axis of an evenly spaced box, as corrections to the second-order fluxes. With d
// the second difference along the axis, a face conducts as if the temperature were T - dT/12, and carries the mean of
// T - dT/6 in its two cells.
//
// The corrections alone would make new extremes beside a front. So, much as in Zalesak (1979, J. Comput. Phys. 31, 335),
// each is held to the room that its two cells have within the range of their neighbours. Conduction is solved for
// unlimited, which keeps it linear; what the limiter takes back is explicit, like the advection.
#include "model/heat/heat.h"

// Between these Peclet numbers of a cell the corrections fade out. Beyond them no layer is resolved, and the limiter
// would cut nearly all of them.
static const double RESOLVED = 4, UNRESOLVED = 8;
// Of the range of the walls' temperatures: room that every cell has, so that faint disturbances obey linear equations.
static const double LEEWAY = 1e-4;

GF_KERNEL void FindGains(const GfPlanes *conductance, const GfPlanes *temperature, GfPlanes *gains)
{
  const GfLattice *lattice = gains->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  for (int a = 0; a < lattice->dimension; a++) {
    const double *t = temperature->p[0], *lower = conductance->p[a], *upper = lower + lattice->stride[a];
    const double *below = t - lattice->stride[a], *above = t + lattice->stride[a];
    double *out = gains->p[a];
    GF_SWEEP(c, lattice, cells,
             out[c.at] = upper[c.at] * (above[c.at] - t[c.at]) + lower[c.at] * (below[c.at] - t[c.at]));
  }
}

GfErrorCode GfFindGains(const GfPlanes *conductance, const GfPlanes *temperature, const bool is_fixed[6],
                        GfPlanes *gains)
{
  GfLattice *lattice = temperature->lattice;
  GfCall(GfPlanesCreate(lattice, (GfLayout){lattice->dimension}, gains));
  FindGains(conductance, temperature, gains);
  GfCall(GfPlanesExchange(gains, 2));
  // A wall is a mirror, which for a given temperature also turns the sign. So a given flux gets no correction.
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const GfRange ghosts = GfWall(lattice, GF_CELL, wall);
    const ptrdiff_t inward = -GfOutwardSign(wall) * lattice->stride[wall / 2];
    double *plane = gains->p[wall / 2];
    GF_FOR_SITES (ghost, lattice, ghosts) plane[ghost.at] = (is_fixed[wall] ? -1 : 1) * plane[ghost.at + inward];
  }
  return GF_SUCCESS;
}

GF_KERNEL void CorrectConduction(const GfPlanes *gains, GfPlanes *outflow)
{
  const GfLattice *lattice = gains->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  double *out = outflow->p[0];
  for (int a = 0; a < lattice->dimension; a++) {
    const double *gain = gains->p[a];
    const ptrdiff_t step = lattice->stride[a];
    GF_SWEEP(c, lattice, cells,
             out[c.at] += GfConductionCorrection(gain, c.at + step, step) - GfConductionCorrection(gain, c.at, step));
  }
}

void GfCorrectConduction(const GfPlanes *gains, GfPlanes *outflow)
{
  CorrectConduction(gains, outflow);
}

static GfErrorCode FindLeeway(const GfConduction *heat, double *leeway)
{
  const GfLattice *lattice = heat->temperature.lattice;
  double extremes[] = {-INFINITY, -INFINITY}; // minus the least, and the greatest
  for (int wall = 0; wall < 2 * lattice->dimension; wall++) {
    const GfRange ghosts = heat->is_fixed[wall] ? GfWall(lattice, GF_CELL, wall) : (GfRange){0};
    GF_FOR_SITES (ghost, lattice, ghosts) {
      extremes[0] = GfMax(extremes[0], -heat->temperature.p[0][ghost.at]);
      extremes[1] = GfMax(extremes[1], heat->temperature.p[0][ghost.at]);
    }
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, extremes));
  *leeway = LEEWAY * fmax(extremes[0] + extremes[1], 0);
  return GF_SUCCESS;
}

// How far each cell could move either way before it became an extreme. Were the two ways kept apart, a spike on a
// uniform state would get half of its corrections, and a Jacobian that is differenced there would be inconsistent.
GF_INLINE void FindRoom(int dimension, const GfPlanes *temperature, double leeway, double *room)
{
  const GfLattice *lattice = temperature->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  const double *t = temperature->p[0];
  GF_SWEEP(cell, lattice, cells, {
    double fall = 0, rise = 0;
    GF_FOR_AXES (a, dimension) {
      const double below = t[GfShift(lattice, cell, a, -1).at] - t[cell.at];
      const double above = t[GfShift(lattice, cell, a, 1).at] - t[cell.at];
      const double lower = GfMin(below, above), higher = GfMax(below, above);
      fall = GfMax(fall, -lower);
      rise = GfMax(rise, higher);
    }
    room[cell.at] = GfMin(fall, rise) + leeway;
  });
}

GF_KERNEL void FindRoomKernel(const GfPlanes *temperature, double leeway, double *room)
{
  if (temperature->lattice->dimension == 2)
    FindRoom(2, temperature, leeway, room);
  else
    FindRoom(3, temperature, leeway, room);
}

// On a smooth crest the two faces of a cell may undo what conduction does to it. It is told from the foot of a front by
// the four cells around the face all bending one way, as in Colella and Sekora (2008, J. Comput. Phys. 227, 7069).
GF_INLINE double CrestBend(const double *gain, ptrdiff_t above, ptrdiff_t step)
{
  const double slack = 2; // by which the outer two may bend less
  const double lower = gain[above - step], upper = gain[above];
  const double before = slack * gain[above - 2 * step], after = slack * gain[above + step];
  const double least = GfMin(GfMin(lower, upper), GfMin(before, after));
  const double greatest = GfMax(GfMax(lower, upper), GfMax(before, after));
  return GfMax(0, GfMax(least, -greatest));
}

// What to add to the second-order advection and the unlimited conduction through a face that is not a wall.
GF_INLINE double Correction(const GfConduction *heat, const double *room, double flow, double carried, int a,
                            ptrdiff_t above, ptrdiff_t step)
{
  const ptrdiff_t below = above - step;
  const double *t = heat->temperature.p[0], *gain = heat->gains.p[a], conductance = heat->conductance.p[a][above];
  const double peclet = flow / conductance, conducted = GfConductionCorrection(gain, above, step);
  const double accurate = flow * (t[below] + t[above]) / 2 - peclet * (gain[below] + gain[above]) * (1.0 / 12);
  const double share = GfMax(0, GfMin(1, (UNRESOLVED - fabs(peclet)) / (UNRESOLVED - RESOLVED)));
  const double most = conductance * GfMin(room[below], room[above]) + CrestBend(gain, above, step) / 2;
  const double wanted = share * (accurate - carried + conducted), raised = GfMax(wanted, -most);
  return GfMin(raised, most) - conducted;
}

GF_INLINE void Advect(GfForm form, const GfPlanes *velocity, const GfConduction *heat, const double *room, double *flux,
                      double *out)
{
  const GfLattice *lattice = velocity->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_AXES (a, form.dimension) {
    const double *v = velocity->p[a];
    const ptrdiff_t step = a ? lattice->stride[a] : 1;
    GfRange faces = cells;
    faces.upper[a] += cells.upper[a] > 0;
    GF_SWEEP(face, lattice, faces,
             flux[face.at] = GfCarried(lattice, v, heat->conductance.p[a], heat->temperature.p[0], a, face));
    faces.lower[a] += lattice->axes[a].wall[0];
    faces.upper[a] -= lattice->axes[a].wall[1];
    GF_SWEEP(face, lattice, faces, {
      const double flow = GfArea(lattice, GF_FACE(a), a, face) * v[face.at];
      flux[face.at] += Correction(heat, room, flow, flux[face.at], a, face.at, step);
    });
    GF_SWEEP(cell, lattice, cells, out[cell.at] += flux[cell.at + step] - flux[cell.at]);
  }
}

GF_KERNEL void AdvectKernel(const GfPlanes *velocity, const GfConduction *heat, const double *room, double *flux,
                            double *out)
{
  if (velocity->lattice->dimension == 2)
    Advect((GfForm){2}, velocity, heat, room, flux, out);
  else
    Advect((GfForm){3}, velocity, heat, room, flux, out);
}

GfErrorCode GfAddFourthOrderAdvection(const GfPlanes *velocity, const GfConduction *heat, GfPlanes *outflow)
{
  GF_PLANES flux = {0}, room = {0};
  double leeway;
  GfCall(GfPlanesCreateFor(velocity->lattice, GF_SCALAR, &flux));
  GfCall(GfPlanesCreateFor(velocity->lattice, GF_SCALAR, &room));
  GfCall(FindLeeway(heat, &leeway));
  FindRoomKernel(&heat->temperature, leeway, room.p[0]);
  GfCall(GfPlanesExchange(&room, 1));
  AdvectKernel(velocity, heat, room.p[0], flux.p[0], outflow->p[0]);
  return GF_SUCCESS;
}
