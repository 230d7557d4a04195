// Body forces, and what follows from them: the lithostatic pressure, and the stiffness that stabilises a step.
//
// A step moves a level interface by its vertical velocity, and so loads it with the weight of what has crossed. Where that
// load restores, the step counts it (Kaus, Muehlhaus and May 2010). Here it acts on what the velocity exceeds the guess by
// with which the materials were moved, so it leaves the scheme of second order.
#include "model/stokes/stokes.h"

// What a cubic through four cells adds to the line through two, on the faces that have as many.
static void AddCubicPart(const double *cells, double factor, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfAxis *axis = &lattice->axes[up];
  const ptrdiff_t step = lattice->stride[up];
  GfRange faces = GfOwned(lattice, GF_FACE(up));
  if (!axis->periodic) {
    faces.lower[up] = GfMax(faces.lower[up], 2 - axis->start);
    faces.upper[up] = GfMin(faces.upper[up], axis->cells - 1 - axis->start);
  }
  GF_FOR_SITES (face, lattice, faces) {
    const double *t = cells + face.at, excess = ((t[-step] - t[-2 * step]) + (t[0] - t[step])) / 16;
    force->p[up][face.at] += factor * excess * GfVolume(lattice, GF_FACE(up), face);
  }
}

static GfErrorCode AddBuoyancy(GfEvaluation evaluation, int coefficient, double factor, GfPlanes *force)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  GF_PLANES cells = {0};
  if (factor == 0 || GfVanishes(evaluation, coefficient)) return GF_SUCCESS;
  GfCall(GfLoadCoefficient(evaluation, coefficient, &cells));
  GF_FOR_SITES (face, lattice, faces)
    force->p[up][face.at] += factor * GfOnFace(lattice, cells.p[0], up, face) * GfVolume(lattice, GF_FACE(up), face);
  if (coefficient == GF_STOKES_DENSITY ? self->has_cubic_density : self->has_cubic_temperature)
    AddCubicPart(cells.p[0], factor, force);
  return GF_SUCCESS;
}

// Ra rho_ref (T - T_ref) - g rho of one material, in the cells that have it.
static GfErrorCode LoadLift(GfEvaluation evaluation, const GfMixture *mixture, int material, GfPlanes *lift)
{
  static const int pairs[][2] = {{GF_STOKES_RAYLEIGH, GF_STOKES_TEMPERATURE}, {GF_STOKES_GRAVITY, GF_STOKES_DENSITY}};
  const GfReference *reference = &((GfStokes *)GfLeafOf(evaluation)->user)->reference;
  GF_MEMBERS members = {0};
  GfCall(GfMembersList(mixture, material, &members));
  GfCall(GfPlanesCreateFor(mixture->lattice, GF_SCALAR, lift));
  for (int p = 0; p < 2; p++) {
    GF_COEFFICIENT_VALUES factor = {0}, amount = {0};
    if (GfVanishes(evaluation, pairs[p][0])) continue;
    GfCall(GfEvaluateForMembers(evaluation, pairs[p][0], &members, &factor));
    GfCall(GfEvaluateForMembers(evaluation, pairs[p][1], &members, &amount));
    for (PetscInt n = 0; n < members.count; n++) {
      const ptrdiff_t at = members.sites[n];
      double excess = GfValueOf(&amount, n);
      if (!p && reference->approximation) excess = reference->density.p[0][at] * (excess - reference->adiabat.p[0][at]);
      lift->p[0][at] += (p ? -1 : 1) * GfValueOf(&factor, n) * excess;
    }
  }
  GfCall(GfPlanesExchange(lift, 1));
  GfPlanesExtend(lift);
  return GF_SUCCESS;
}

// `jumps`, or NULL, gets the weight for each unit of height that a face's interfaces would move.
static GfErrorCode AddMaterialBuoyancy(GfEvaluation evaluation, const GfMixture *mixture, int m, GfPlanes *force,
                                       double *jumps)
{
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid), on_faces = GfShareLayout(lattice).count - 1;
  const GfRange faces = GfOwned(lattice, GF_FACE(up));
  GF_PLANES lift = {0};
  GfCall(LoadLift(evaluation, mixture, m, &lift));
  GF_FOR_SITES (face, lattice, faces) {
    const ptrdiff_t below = face.at - lattice->stride[up];
    const double shares[] = {GfShareAt(mixture, m, 0, below), GfShareAt(mixture, m, 0, face.at)};
    const double upper = GfUpperWeight(&lattice->axes[up].metric, face.i[up]);
    const double weights[] = {(1 - upper) * shares[0], upper * shares[1]}, *own = lift.p[0];
    if (weights[0] + weights[1] == 0) continue;
    const double on_face = own[below] + weights[1] / (weights[0] + weights[1]) * (own[face.at] - own[below]);
    force->p[up][face.at] += GfShareAt(mixture, m, on_faces, face.at) * on_face * GfVolume(lattice, GF_FACE(up), face);
    if (jumps) jumps[face.at] += (shares[1] - shares[0]) * on_face * GfArea(lattice, GF_FACE(up), up, face);
  }
  return GF_SUCCESS;
}

static GfErrorCode KeepRestoringJumps(double time, GfPlanes *stiffness)
{
  static const double ROUND_OFF = 1e-9; // of the greatest jump
  const GfLattice *lattice = stiffness->lattice;
  const GfRange faces = GfOwned(lattice, stiffness->layout.locations[0]);
  double *jumps = stiffness->p[0], extremes[2] = {0};
  GF_FOR_SITES (face, lattice, faces) {
    extremes[0] = GfMax(extremes[0], -jumps[face.at]);
    extremes[1] = GfMax(extremes[1], jumps[face.at]);
    jumps[face.at] = time * GfMax(jumps[face.at], 0);
  }
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, extremes));
  if (extremes[1] <= ROUND_OFF * extremes[0]) GfPlanesClear(stiffness);
  return GF_SUCCESS;
}

// The void bears no force.
static void KeepInRock(const GfMixture *mixture, GfPlanes *force)
{
  const GfLattice *lattice = force->lattice;
  for (int a = 0; a < lattice->dimension && mixture->rock.lattice; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    const double *on_faces = mixture->rock.p[mixture->rock.layout.count - 1];
    GF_FOR_SITES (face, lattice, faces)
      force->p[a][face.at] *=
          a == lattice->dimension - 1 ? on_faces[face.at] : GfOnFace(lattice, mixture->rock.p[0], a, face);
  }
}

GfErrorCode GfStokesLoadForce(GfEvaluation evaluation, GfPlanes *force, GfPlanes *stiffness)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double time = evaluation->carriage && stiffness ? GfParameter(evaluation, GF_STOKES_STABILIZATION) *
                                                              evaluation->carriage->weight * evaluation->step
                                                        : 0;
  GF_MIXTURE mixture = {0};
  GfCall(GfMixtureLoad(evaluation, &mixture));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, force));
  if (!GfVanishes(evaluation, GF_STOKES_FORCE)) {
    GfCall(GfLoadCoefficient(evaluation, GF_STOKES_FORCE, force));
    GfWeigh(force);
    KeepInRock(&mixture, force);
  }
  GfCall(GfAddPhaseWeights(evaluation, force));
  if (!mixture.shares && !mixture.rock.lattice && GfParameter(evaluation, GF_STOKES_APPROXIMATION) == GF_BOUSSINESQ &&
      GfIsUniform(evaluation, GF_STOKES_GRAVITY) && GfIsUniform(evaluation, GF_STOKES_RAYLEIGH)) {
    GfCall(AddBuoyancy(evaluation, GF_STOKES_DENSITY, -GfParameter(evaluation, GF_STOKES_GRAVITY), force));
    return AddBuoyancy(evaluation, GF_STOKES_TEMPERATURE, GfParameter(evaluation, GF_STOKES_RAYLEIGH), force);
  }
  if (time > 0) GfCall(GfPlanesCreate(lattice, (GfLayout){1, {GF_FACE(GfGridUpAxis(lattice->grid))}}, stiffness));
  for (int m = 0; m < mixture.count; m++)
    GfCall(AddMaterialBuoyancy(evaluation, &mixture, m, force, time > 0 ? stiffness->p[0] : NULL));
  return time > 0 ? KeepRestoringJumps(time, stiffness) : GF_SUCCESS;
}

GfErrorCode GfStokesLoadDensity(GfEvaluation evaluation, double *density)
{
  GF_MIXTURE mixture = {0};
  GfCall(GfMixtureLoad(evaluation, &mixture));
  GfCall(GfEvaluateInCells(evaluation, GF_STOKES_DENSITY, density));
  const GfRange cells = GfOwned(mixture.lattice, GF_CELL);
  GF_FOR_SITES (cell, mixture.lattice, cells) *density++ *= GfRockAt(&mixture, 0, cell.at);
  return GF_SUCCESS;
}

// A side has the pressure of the columns next to it, and the bottom the mean of all, so that it lets them float. In the
// anelastic liquid the pressure has a weight of its own, and it is p/rho that sums the force over rho.
GfErrorCode GfFindLithostaticPressure(const GfReference *reference, const GfPlanes *force, int wall, double *plane)
{
  const bool is_liquid = reference->approximation == GF_ANELASTIC;
  const GfLattice *lattice = force->lattice;
  const int up = GfGridUpAxis(lattice->grid), a = wall / 2, along = a == up ? -1 : 3 - up - a;
  const int levels = lattice->axes[up].cells + 1, columns = along < 0 ? 1 : lattice->axes[along].cells;
  const GfRange on_wall = GfWall(lattice, GF_FACE(a), wall);
  GfRange faces = GfOwned(lattice, GF_FACE(up));
  GF_NUMBERS(sums, 2 * (size_t)levels * columns);
  double *areas = sums + (size_t)levels * columns;
#define ENTRY(site) ((along < 0 ? 0 : (size_t)levels * (lattice->axes[along].start + (site).i[along])))
  if (a != up) {
    faces.lower[a] = wall % 2 * (faces.upper[a] - 1);
    faces.upper[a] = faces.lower[a] + lattice->axes[a].wall[wall % 2];
  }
  GF_FOR_SITES (face, lattice, faces) {
    const double density = is_liquid ? reference->face_density.p[up][face.at] : 1;
    sums[ENTRY(face) + lattice->axes[up].start + face.i[up]] -= force->p[up][face.at] / density;
    areas[ENTRY(face) + lattice->axes[up].start + face.i[up]] += GfArea(lattice, GF_FACE(up), up, face);
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2 * levels * columns, sums));
  // Each entry becomes the pressure just below its level.
  for (size_t n = (size_t)levels * columns; n-- > 0;)
    sums[n] = sums[n] / areas[n] + ((n + 1) % levels ? sums[n + 1] : 0);
  GF_FOR_SITES (face, lattice, on_wall) {
    plane[face.at] = a != up ? sums[ENTRY(face) + lattice->axes[up].start + face.i[up] + 1] : wall % 2 ? 0 : sums[0];
    if (is_liquid) plane[face.at] *= reference->face_density.p[a][face.at];
  }
#undef ENTRY
  return GF_SUCCESS;
}
