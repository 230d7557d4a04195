#include "model/stokes/system.h"
#include "discretization/staggered/poles.h"
#include "discretization/staggered/storage.h"

#define WORK_PLANES(system) &(system)->pressure, &(system)->outflow, &(system)->velocity, &(system)->force

GfErrorCode GfSystemTakePlanes(GfStokesSystem *system)
{
  GfPlanes *planes[] = {WORK_PLANES(system)};
  for (int p = 0; p < GF_LENGTH(planes); p++)
    GfCall(GfPlanesCreateFor(system->lattice, p < 2 ? GF_SCALAR : GF_VECTOR, planes[p]));
  return GF_SUCCESS;
}

void GfSystemReturnPlanes(GfStokesSystem *system)
{
  GfPlanes *planes[] = {WORK_PLANES(system)};
  for (int p = 0; p < GF_LENGTH(planes); p++) GfPlanesClear(planes[p]);
  system->single_velocity = NULL;
}

void GfSystemClear(GfStokesSystem *system)
{
  GfSystemReturnPlanes(system);
  GfPlanesClear(&system->weights);
  GfPlanesClear(&system->stiffness);
  GfFree(&system->scales);
  GfFree(&system->inverse_scales);
}

GfErrorCode GfSystemSetWeights(GfStokesSystem *system, GfPlanes *weights)
{
  GfLattice *lattice = system->lattice;
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_PLANES inverse_diagonal = {0};
  double extremes[] = {-INFINITY, 0}; // minus the least viscosity, and the greatest
  if (!system->scales) GfAllocate(system->size, &system->scales);
  if (!system->inverse_scales) GfAllocate(system->size, &system->inverse_scales);
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &inverse_diagonal));
  GfPlanesClear(&system->weights);
  system->weights = *weights;
  *weights = (GfPlanes){0};

  GfInverseDiagonal(&system->weights, &system->walls, false, &inverse_diagonal);
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange stiffened = system->stiffness.lattice ? GfOwned(lattice, GF_FACE(up)) : (GfRange){0};
  GF_FOR_SITES (face, lattice, stiffened)
    inverse_diagonal.p[up][face.at] /= 1 + inverse_diagonal.p[up][face.at] * system->stiffness.p[0][face.at];
  GfPlanesScatter(&inverse_diagonal, NULL, system->scales);
  GfPolesLevel(system->poles, system->scales);
  double *square = system->scales + system->velocity_size;
  GF_FOR_SITES (cell, lattice, cells) {
    const double volume = GfVolume(lattice, GF_CELL, cell), twice_eta = system->weights.p[0][cell.at] / volume;
    *square++ = twice_eta / (volume * (1 + system->compliance * twice_eta));
    extremes[0] = GfMax(extremes[0], -twice_eta / 2);
    extremes[1] = GfMax(extremes[1], twice_eta / 2);
  }
  GfTakeRoots(system->size, system->scales, system->inverse_scales);
  GfCall(GfLatticeReduce(lattice, MPI_MAX, 2, extremes));
  system->least_viscosity = -extremes[0];
  system->greatest_viscosity = extremes[1];
  return GF_SUCCESS;
}

void GfSystemGather(const double *x, GfStokesSystem *system)
{
  system->single_velocity = NULL;
  GfPlanesGather(x, NULL, &system->velocity);
  GfPlanesGather(x + system->velocity_size, NULL, &system->pressure);
}

static void WidenVelocity(GfStokesSystem *system)
{
  if (system->single_velocity) GfPlanesConvert(1 / system->unit, system->single_velocity, &system->velocity);
}

void GfSystemScatter(GfStokesSystem *system, double *x)
{
  WidenVelocity(system);
  GfPlanesScatter(&system->velocity, NULL, x);
  GfPlanesScatter(&system->pressure, NULL, x + system->velocity_size);
}

// The power of two that brings the pressure for scaled rows of order one into the range of floats.
static double PressureUnit(const GfStokesSystem *system)
{
  const GfLattice *lattice = system->lattice;
  return ldexp(system->unit, (1 - lattice->dimension) * ilogb(GfGridThickness(lattice->grid)));
}

void GfSystemPack(void *user, float *values)
{
  const GfStokesSystem *system = user;
  GfPlanesPack(1, system->single_velocity, values);
  GfPlanesPack(1 / PressureUnit(system), &system->pressure, values + system->velocity_size);
}

void GfSystemUnpack(void *user, double *values)
{
  GfStokesSystem *system = user;
  system->single_velocity = NULL;
  GfPlanesUnpack(1 / system->unit, values, &system->velocity);
  GfPlanesUnpack(PressureUnit(system), values + system->velocity_size, &system->pressure);
  GfSystemScatter(system, values);
}

static GfErrorCode AddFurtherTerms(GfStokesSystem *system, const double *momentum_scales, double *rows)
{
  const GfLattice *lattice = system->lattice;
  const int up = GfGridUpAxis(lattice->grid);
  const GfRange stiffened = system->stiffness.lattice ? GfOwned(lattice, GF_FACE(up)) : (GfRange){0};
  GF_NUMBERS(added, system->size);
  GfPlanesZero(&system->force);
  if (system->tangent) GfCall(GfTangentApply(system->tangent, &system->velocity, &system->pressure, &system->force));
  GF_FOR_SITES (face, lattice, stiffened)
    system->force.p[up][face.at] += system->stiffness.p[0][face.at] * system->velocity.p[up][face.at];
  if (GfIsCompressed(system->reference)) {
    GfPlanesZero(&system->outflow);
    GfCall(GfAddCompression(system->reference, &system->weights, &system->velocity, &system->pressure, &system->force,
                            &system->outflow));
    GfPlanesScatter(&system->outflow, system->scales + system->velocity_size, added + system->velocity_size);
  }
  GfPlanesScatter(&system->force, momentum_scales, added);
  for (PetscInt n = 0; n < system->size; n++) rows[n] += added[n];
  return GF_SUCCESS;
}

// Goes through the lattice some layers at a time, so that the force, the outflow and a velocity that is widened from
// floats never leave the cache.
static GfErrorCode MultiplyByLayers(GfStokesSystem *system, GfPlanes *velocity, const double *momentum_scales,
                                    double *rows)
{
  enum { SITES = 16000, FEWEST_LAYERS = 2 };
  const GfLattice *lattice = system->lattice;
  const PetscInt split = system->velocity_size;
  const int last = lattice->dimension - 1, count = lattice->axes[last].count;
  const int depth = (int)GfMax(SITES / lattice->stride[last], FEWEST_LAYERS);
  GfRange slab = GfOwned(lattice, GF_CORNER);
  GfTiePoles(velocity);
  GfCall(GfPlanesExchange(velocity, 1));
  GfCall(GfPlanesExchange(&system->pressure, 1));
  for (int first = 0, total = slab.upper[last]; first < total; first += depth) {
    const int end = GfMin(first + depth, total);
    // A window must not reach the ghosts beyond a wall, which stay zero.
    const bool has_window = velocity->single[0] && depth + 2 <= count;
    GfPlanes wide = GfWindowAt(&system->velocity, has_window ? first - 1 : 0);
    GfPlanes force = GfWindowAt(&system->force, first), outflow = GfWindowAt(&system->outflow, first);
    slab.lower[last] = first;
    slab.upper[last] = end;
    if (velocity->single[0]) GfPlanesWidenLayers(1 / system->unit, velocity, first - 1, end + 1, &wide);
    GfApplyStokesToRows(slab, &system->weights, &wide, &system->pressure, system->compliance, &force, &outflow);
    GfPlanesScatterLayers(&force, first, end, momentum_scales, rows);
    GfPlanesScatterLayers(&outflow, first, end, system->scales + split, rows + split);
  }
  if (system->tangent || system->stiffness.lattice || GfIsCompressed(system->reference)) {
    if (velocity->single[0]) WidenVelocity(system);
    GfCall(AddFurtherTerms(system, momentum_scales, rows));
  }
  GfPolesCloseRows(system->poles, momentum_scales, rows);
  return GF_SUCCESS;
}

// On a curved grid a rigid motion has a small strain, which must not count; nor must its stiffness.
static GfErrorCode MultiplyProjected(GfStokesSystem *system, double *rows)
{
  GfContext context = system->lattice->context;
  WidenVelocity(system);
  GfPlanesScatter(&system->velocity, NULL, rows);
  GfCall(GfRemoveRigid(context, system->rigid, false, rows));
  GfPlanesGather(rows, NULL, &system->velocity);
  GfCall(MultiplyByLayers(system, &system->velocity, NULL, rows));
  GfCall(GfRemoveRigid(context, system->rigid, true, rows));
  for (PetscInt n = 0; n < system->velocity_size; n++) rows[n] *= system->scales[n];
  return GF_SUCCESS;
}

GfErrorCode GfSystemMultiply(GfStokesSystem *system, double *rows)
{
  if (GfMustHoldRigid(system)) return MultiplyProjected(system, rows);
  if (GfHasPoles(system->lattice)) { // whose faces are tied in double precision
    WidenVelocity(system);
    return MultiplyByLayers(system, &system->velocity, system->scales, rows);
  }
  return MultiplyByLayers(system, system->single_velocity ? system->single_velocity : &system->velocity, system->scales,
                          rows);
}

// By least squares in the scaled norm, so that round-off from soft cells is not moved into stiff ones.
static GfErrorCode RemoveNetInflow(const GfStokesSystem *system, double *rows)
{
  const PetscInt split = system->velocity_size;
  const double *inverse = system->inverse_scales + split;
  double sums[2] = {0}, *continuity = rows + split;
  for (PetscInt n = 0; n < system->size - split; n++) {
    const double weight = inverse[n] * GfFreePressureAt(system->reference, n);
    sums[0] += weight * continuity[n];
    sums[1] += weight * weight;
  }
  GfCall(GfReduce(system->lattice->context, MPI_SUM, 2, sums));
  const double share = sums[0] / sums[1];
  for (PetscInt n = 0; n < system->size - split; n++)
    continuity[n] -= share * inverse[n] * GfFreePressureAt(system->reference, n);
  return GF_SUCCESS;
}

static GfErrorCode ScaleRows(const GfStokesSystem *system, const double *rows, double *scaled)
{
  if (system->rigid->count) {
    rows = memmove(scaled, rows, sizeof(double) * system->size);
    GfCall(GfRemoveRigid(system->lattice->context, system->rigid, true, scaled));
  }
  GfMultiplyArrays(system->size, 1, system->scales, rows, scaled);
  return system->is_closed ? RemoveNetInflow(system, scaled) : GF_SUCCESS;
}

GfErrorCode GfSystemScaleRows(const GfStokesSystem *system, const double *rows, double *scaled)
{
  GfCall(ScaleRows(system, rows, scaled));
  GfPolesDropRest(system->poles, scaled);
  return GF_SUCCESS;
}

GfErrorCode GfSystemProjectRows(const GfStokesSystem *system, const double *rows, double *projected)
{
  GfMultiplyArrays(system->size, 1, system->inverse_scales, rows, projected);
  return ScaleRows(system, projected, projected);
}

void GfSystemLoad(const double *rows, GfStokesSystem *system)
{
  const PetscInt split = system->velocity_size;
  GfPlanesGather(rows, system->inverse_scales, &system->force);
  GfPlanesGather(rows + split, system->inverse_scales + split, &system->outflow);
}

GfErrorCode GfSystemGuessPressure(const double *rows, double share, GfStokesSystem *system, GfPlanes *force)
{
  const PetscInt split = system->velocity_size;
  GfPlanesGather(rows + split, system->scales + split, &system->pressure);
  GfScaleCells(-share, false, &system->pressure);
  GfCall(GfPlanesExchange(&system->pressure, 1));
  if (force->single[0])
    GfPlanesGatherSingle(rows, system->inverse_scales, 1 / system->unit, force);
  else
    GfPlanesGather(rows, system->inverse_scales, force);
  GfSubtractGradient(force->single[0] ? 1 / system->unit : 1, &system->pressure, force);
  return GF_SUCCESS;
}

GfErrorCode GfMarkFreeFaces(GfLattice *lattice, const GfWalls *walls, GfPlanes *marks)
{
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, marks));
  for (int a = 0; a < lattice->dimension; a++) GfFill(lattice, GfOwned(lattice, GF_FACE(a)), 1, marks->p[a]);
  GfZeroOnFixedWalls(walls, marks);
  return GfPlanesExchange(marks, GF_HALO);
}
