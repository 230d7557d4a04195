#include "model/stokes/poles.h"
#include "discretization/staggered/poles.h"
#include "discretization/staggered/staggered.h"
#include "model/stokes/kernels.h"

#define FOR_RINGS(ring, poles)                                                                                         \
  for (const GfPoleRing *ring = (poles)->rings; ring < (poles)->rings + (poles)->count; ring++)

static GfPoleRing RingAt(const GfLattice *lattice, int side, int i)
{
  const GfMetric *theta = &lattice->axes[1].metric;
  const int j = side ? lattice->axes[1].count - 1 : 0, next_node = j + !side;
  const GfSite cell = GfSiteAt(lattice, i, j, 0);
  const double inverse_width = theta->inverse_length[0][j];
  const double slopes[] = {-inverse_width - theta->bend[0][j], inverse_width - theta->bend[1][j]};
  const double own = GfInverseScale(lattice, GF_CELL, 1, cell) * slopes[side];
  // A uniform stress loads the faces across phi through the shear on the next node, and through this difference. The share
  // makes the two cancel, without which a stretched pole would be of first order.
  const double shear = theta->measure[1][next_node] * fabs(theta->twist[side][next_node]);
  return (GfPoleRing){cell,
                      {GfShift(lattice, cell, 1, side).at, GfShift(lattice, cell, 1, !side).at, cell.at},
                      .opposite = slopes[!side] / slopes[side],
                      .turn =
                          theta->inverse_stretch[0][j] * lattice->axes[2].metric.inverse_length[0][0] / slopes[side],
                      .stiffness = own * own / 2,
                      .share = shear * inverse_width / 2};
}

static GfErrorCode FindSlots(int face, GfPoles *poles)
{
  const GfLattice *lattice = poles->lattice;
  const GfLayout layout = GfLayoutOf(lattice, GF_VECTOR);
  const int component = face == GF_ACROSS ? 2 : 1;
  const GfRange owned = GfOwned(lattice, GF_FACE(component));
  GF_FREED PetscInt *slots = NULL;
  GfAllocate(GfRangeSize(owned), &slots);
  GfListSlots(lattice, &layout, component, slots);
  poles->step = slots[(size_t)owned.upper[0] * owned.upper[1]] - slots[0];
  for (GfPoleRing *ring = poles->rings; ring < poles->rings + poles->count; ring++)
    ring->slots[face] = slots[ring->cell.i[0] + owned.upper[0] * (ring->at[face] / lattice->stride[1])];
  return GF_SUCCESS;
}

GfErrorCode GfPolesCreate(const GfLattice *lattice, GfPoles *poles)
{
  *poles = (GfPoles){lattice, .length = lattice->axes[2].cells};
  if (!GfHasPoles(lattice)) return GF_SUCCESS;
  GfAllocate(2 * lattice->axes[0].count, &poles->rings);
  GfAllocate(poles->length, &poles->work);
  for (int side = 0; side < 2; side++)
    for (int i = 0; i < lattice->axes[0].count && lattice->axes[1].wall[side]; i++)
      poles->rings[poles->count++] = RingAt(lattice, side, i);
  for (int face = 0; face < 3 && poles->count; face++) GfCall(FindSlots(face, poles));
  return GF_SUCCESS;
}

void GfPolesClear(GfPoles *poles)
{
  GfFree(&poles->rings);
  GfFree(&poles->work);
}

static PetscInt Slot(const GfPoles *poles, const GfPoleRing *ring, int face, int k)
{
  return ring->slots[face] + k * poles->step;
}

static ptrdiff_t Place(const GfPoles *poles, const GfPoleRing *ring, int face, int k)
{
  return ring->at[face] + k * poles->lattice->stride[2];
}

// What the other faces of cell k bear, when those on the pole bear `loads`.
static double LoadOn(const GfPoles *poles, const GfPoleRing *ring, int face, int k, const double *loads)
{
  return face == GF_OPPOSITE ? ring->opposite * loads[k] : ring->turn * (loads[k] - loads[(k ? k : poles->length) - 1]);
}

void GfPolesCloseRows(const GfPoles *poles, const double *scales, double *rows)
{
  FOR_RINGS(ring, poles)
  {
    double *own = rows + ring->slots[GF_ON_POLE], *excess = poles->work;
    for (int k = 0; k < poles->length; k++) {
      excess[k] = (1 - ring->share) * own[k * poles->step] / (scales ? scales[ring->slots[GF_ON_POLE]] : 1);
      own[k * poles->step] *= ring->share;
    }
    for (int face = GF_OPPOSITE; face <= GF_ACROSS; face++)
      for (int k = 0; k < poles->length; k++) {
        const PetscInt slot = Slot(poles, ring, face, k);
        rows[slot] -= (scales ? scales[slot] : 1) * LoadOn(poles, ring, face, k, excess);
      }
  }
  GfPolesDropRest(poles, rows);
}

void GfPolesDropRest(const GfPoles *poles, double *values)
{
  FOR_RINGS(ring, poles) GfKeepWaves(poles->lattice, GF_WAVE(1), values + ring->slots[GF_ON_POLE], poles->step);
}

// target += factor^power times the rest of source. The factor gives a velocity the size of the ring's forces.
static void AddRest(const GfPoles *poles, const GfPlanes *viscosity, int power, const double *source, double *target)
{
  FOR_RINGS(ring, poles)
  {
    double greatest = 0;
    for (int k = 0; k < poles->length; k++) {
      greatest = fmax(greatest, viscosity->p[0][Place(poles, ring, GF_ACROSS, k)]);
      poles->work[k] = source[Slot(poles, ring, GF_ON_POLE, k)];
    }
    GfKeepWaves(poles->lattice, GF_WAVE(1), poles->work, 1);
    const double factor = pow(2 * greatest * GfVolume(poles->lattice, GF_CELL, ring->cell) * ring->stiffness, power);
    for (int k = 0; k < poles->length; k++) {
      const PetscInt slot = Slot(poles, ring, GF_ON_POLE, k);
      target[slot] += factor * (source[slot] - poles->work[k]);
    }
  }
}

void GfPolesHoldRest(const GfPoles *poles, const GfPlanes *viscosity, const double *velocity, double *rows)
{
  AddRest(poles, viscosity, 1, velocity, rows);
}

void GfPolesCorrectRest(const GfPoles *poles, const GfPlanes *viscosity, const double *rows, double *correction)
{
  GfPolesDropRest(poles, correction);
  AddRest(poles, viscosity, -1, rows, correction);
}

void GfPolesLevel(const GfPoles *poles, double *values)
{
  FOR_RINGS(ring, poles)
  {
    double least = INFINITY;
    for (int k = 0; k < poles->length; k++) least = fmin(least, values[Slot(poles, ring, GF_ON_POLE, k)]);
    for (int k = 0; k < poles->length; k++) values[Slot(poles, ring, GF_ON_POLE, k)] = least;
  }
}

static double StiffnessAt(const GfPoles *poles, const GfPoleRing *ring, const GfPlanes *weights, int k)
{
  return ring->stiffness * weights->p[0][Place(poles, ring, GF_ACROSS, k)];
}

// The net force on a ring's vector, and its stiffness.
typedef struct {
  double x, y, xx, xy, yy;
} Balance;

static void AddFace(const GfLattice *lattice, int k, double stiffness, double force, Balance *balance)
{
  const double cosine = lattice->circle[k], sine = lattice->circle[lattice->axes[2].cells + k];
  balance->x += cosine * force;
  balance->y += sine * force;
  balance->xx += stiffness * cosine * cosine;
  balance->xy += stiffness * cosine * sine;
  balance->yy += stiffness * sine * sine;
}

// The velocity of a face, when the vector yields to the force.
static double Response(const GfLattice *lattice, int k, const Balance *b)
{
  const double cosine = lattice->circle[k], sine = lattice->circle[lattice->axes[2].cells + k];
  return ((b->yy * b->x - b->xy * b->y) * cosine + (b->xx * b->y - b->xy * b->x) * sine) /
         (b->xx * b->yy - b->xy * b->xy);
}

// Replaces forces around a ring by those velocities.
static void Yield(const GfPoles *poles, const GfPoleRing *ring, const GfPlanes *weights, double *forces)
{
  Balance balance = {0};
  for (int k = 0; k < poles->length; k++)
    AddFace(poles->lattice, k, StiffnessAt(poles, ring, weights, k), forces[k], &balance);
  for (int k = 0; k < poles->length; k++) forces[k] = Response(poles->lattice, k, &balance);
}

void GfTiePoleFaces(const GfPlanes *inverse, bool is_force, GfPlanes *faces)
{
  const GfLattice *lattice = faces->lattice;
  const int count = lattice->axes[2].cells;
  for (int side = 0; side < 2 && count > 2; side++) {
    const GfRange rings = GfPoleRings(lattice, GF_FACE(1), side, 0);
    GF_FOR_SITES (ring, lattice, rings) {
      Balance balance = {0};
      for (ptrdiff_t k = 0, at = ring.at; k < count; k++, at += lattice->stride[2]) {
        const double stiffness = 1 / GfValueAt(inverse, 1, at);
        AddFace(lattice, (int)k, stiffness, (is_force ? 1 : stiffness) * GfValueAt(faces, 1, at), &balance);
      }
      for (ptrdiff_t k = 0, at = ring.at; k < count; k++, at += lattice->stride[2])
        GfSetValueAt(faces, 1, at, Response(lattice, (int)k, &balance) / (is_force ? GfValueAt(inverse, 1, at) : 1));
    }
  }
}

void GfPolesShareForce(const GfPoles *poles, const GfPlanes *weights, double *rows)
{
  FOR_RINGS(ring, poles)
  {
    for (int k = 0; k < poles->length; k++) poles->work[k] = rows[Slot(poles, ring, GF_ON_POLE, k)];
    Yield(poles, ring, weights, poles->work);
    for (int k = 0; k < poles->length; k++)
      rows[Slot(poles, ring, GF_ON_POLE, k)] = StiffnessAt(poles, ring, weights, k) * poles->work[k];
  }
}

void GfPolesTie(const GfPoles *poles, const GfPlanes *weights, GfPlanes *velocity)
{
  FOR_RINGS(ring, poles)
  {
    for (int k = 0; k < poles->length; k++)
      poles->work[k] = StiffnessAt(poles, ring, weights, k) * GfValueAt(velocity, 1, Place(poles, ring, GF_ON_POLE, k));
    Yield(poles, ring, weights, poles->work);
    for (int k = 0; k < poles->length; k++)
      GfSetValueAt(velocity, 1, Place(poles, ring, GF_ON_POLE, k), poles->work[k]);
  }
}

void GfPolesPassForce(const GfPoles *poles, GfPlanes *force)
{
  FOR_RINGS(ring, poles)
  {
    for (int k = 0; k < poles->length; k++) poles->work[k] = force->p[1][Place(poles, ring, GF_ON_POLE, k)];
    for (int face = GF_OPPOSITE; face <= GF_ACROSS; face++)
      for (int k = 0; k < poles->length; k++)
        force->p[face][Place(poles, ring, face, k)] -= LoadOn(poles, ring, face, k, poles->work);
  }
}

void GfPolesRecover(const GfPoles *poles, const GfPlanes *weights, const GfPlanes *force, GfPlanes *velocity)
{
  const double *across = velocity->p[2];
  FOR_RINGS(ring, poles)
  for (int k = 0; k < poles->length; k++) {
    const ptrdiff_t at = Place(poles, ring, GF_ON_POLE, k);
    const double rise =
        across[Place(poles, ring, GF_ACROSS, (k + 1) % poles->length)] - across[Place(poles, ring, GF_ACROSS, k)];
    velocity->p[1][at] = force->p[1][at] / (ring->share * StiffnessAt(poles, ring, weights, k)) + ring->turn * rise -
                         ring->opposite * velocity->p[1][Place(poles, ring, GF_OPPOSITE, k)];
  }
}

// A spring in series with a face's own stiffness leaves the ring's share of that.
PetscErrorCode GfPolesAddSprings(const GfPoles *poles, const GfPlanes *weights, PetscInt first, Mat matrix)
{
  static const double STIFFEST = 1e3;
  FOR_RINGS(ring, poles)
  {
    const double ratio = ring->share / fmax(1 - ring->share, 1 / STIFFEST);
    for (int k = 0; k < poles->length; k++) {
      const double spring = ratio * StiffnessAt(poles, ring, weights, k);
      for (int n = 0; n < poles->length; n++) poles->work[n] = n == k;
      Yield(poles, ring, weights, poles->work);
      for (int n = 0; n < poles->length; n++)
        PetscCall(MatSetValue(matrix, first + Slot(poles, ring, GF_ON_POLE, k),
                              first + Slot(poles, ring, GF_ON_POLE, n),
                              spring * ((n == k) - StiffnessAt(poles, ring, weights, n) * poles->work[n]), ADD_VALUES));
    }
  }
  return 0;
}
