// What can be read off a Stokes flow.
#include "discretization/staggered/poles.h"
#include "model/stokes/stokes.h"

// Of the rock alone, if there is a surface.
static GfErrorCode Vrms(GfEvaluation evaluation, double *value, void *user)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GF_MIXTURE mixture = {0};
  GF_PLANES velocity = {0};
  double sums[2] = {0};
  if (GfAirViscosity(evaluation) >= 0) GfCall(GfMixtureLoad(evaluation, &mixture));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, &velocity));
  GfPlanesGather(GfOwn(evaluation, evaluation->u[0], 0)->data, NULL, &velocity);
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange faces = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, faces)
      sums[0] += GfVolume(lattice, GF_FACE(a), face) * velocity.p[a][face.at] * velocity.p[a][face.at] *
                 (mixture.rock.lattice ? GfOnFace(lattice, mixture.rock.p[0], a, face) : 1);
  }
  const GfRange cells = GfOwned(lattice, GF_CELL);
  GF_FOR_SITES (cell, lattice, cells) sums[1] += GfVolume(lattice, GF_CELL, cell) * GfRockAt(&mixture, 0, cell.at);
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  *value = sqrt(sums[0] / sums[1]);
  return GF_SUCCESS;
}

// The sum over the owned sites of a times b, with shear components counted twice.
static GfErrorCode SumProducts(const GfPlanes *a, const GfPlanes *b, double *sum)
{
  const GfLattice *lattice = a->lattice;
  *sum = 0;
  for (int c = 0; c < a->layout.count; c++) {
    const GfRange range = GfOwned(lattice, a->layout.locations[c]);
    const double factor = lattice->sweep * (__builtin_popcount(a->layout.locations[c]) == 2 ? 2 : 1);
    GF_FOR_SITES (site, lattice, range) *sum += factor * a->p[c][site.at] * b->p[c][site.at];
  }
  return GfLatticeReduce(lattice, MPI_SUM, 1, sum);
}

static GfErrorCode BuoyancyWork(GfEvaluation evaluation, double *value, void *user)
{
  GF_PLANES velocity = {0}, force = {0};
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, false, &velocity));
  GfCall(GfStokesLoadForce(evaluation, &force, NULL));
  return SumProducts(&velocity, &force, value);
}

GfErrorCode GfStokesLoadStress(GfEvaluation evaluation, GfPlanes *strain, GfPlanes *stress)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfField elastic = GfFindInState(evaluation, "stress");
  GfStressQuestion question = {0};
  GF_PLANES velocity = {0};
  GF_RHEOLOGY rheology = {0};
  GfCall(GfStokesAskStress(evaluation, &question));
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, true, &velocity));
  GfCall(GfRheologyLoad(evaluation, GF_READING, &rheology));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, strain));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, stress));
  GfStrainRate(&velocity, strain);
  if (elastic) GfPlanesGather(elastic->data, NULL, stress);
  if (rheology.memory.lattice) GfPlanesCopy(&rheology.memory, stress);
  for (int c = 0; c < stress->layout.count; c++) {
    const GfRange range = GfOwned(lattice, stress->layout.locations[c]);
    const double *eta = rheology.viscosity.p[GfMax(0, c + 1 - lattice->normals)];
    GF_FOR_SITES (site, lattice, range)
      stress->p[c][site.at] += 2 * question.solvent * eta[site.at] * strain->p[c][site.at];
  }
  if (GfIsCompressed(&((GfStokes *)GfLeafOf(evaluation)->user)->reference)) GfRemoveTrace(1.0 / 3, stress);
  return GfStokesSetWallTractions(evaluation, stress);
}

static GfErrorCode Dissipation(GfEvaluation evaluation, double *value, void *user)
{
  GF_PLANES strain = {0}, stress = {0};
  GfCall(GfStokesLoadStress(evaluation, &strain, &stress));
  GfWeigh(&stress);
  return SumProducts(&strain, &stress, value);
}

static GfErrorCode LoadNormalStress(GfEvaluation evaluation, GfPlanes *faces)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double *velocity = GfOwn(evaluation, evaluation->u[0], 0)->data, *pressure = velocity + self->velocity_size;
  GF_PLANES strain = {0}, stress = {0}, p = {0}, holding = {0}, continuity = {0};
  GfCall(GfStokesLoadStress(evaluation, &strain, &stress));
  GfCall(GfPlanesExchange(&stress, 1));
  GfPlanesExtend(&stress);
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, pressure, &p));
  GfPlanesExtend(&p);
  GfCall(GfStokesUpdate(evaluation, GF_READING));
  GfCall(GfStokesBalance(evaluation, velocity, pressure, false, &holding, &continuity));
  GfCall(GfStokesAddNormalTractions(evaluation, &holding));
  GfCall(GfPlanesCreateFor(lattice, GF_VECTOR, faces));
  for (int a = 0; a < lattice->dimension; a++) {
    const GfRange all = GfOwned(lattice, GF_FACE(a));
    GF_FOR_SITES (face, lattice, all)
      faces->p[a][face.at] = GfOnFace(lattice, stress.p[a], a, face) - GfOnFace(lattice, p.p[0], a, face);
    for (int wall = 2 * a; wall < 2 * a + 2; wall++) {
      const GfRange layer = GfWall(lattice, GF_FACE(a), wall);
      GF_FOR_SITES (face, lattice, layer) {
        const double area = GfArea(lattice, GF_FACE(a), a, face);
        if (area > 0) faces->p[a][face.at] = GfOutwardSign(wall) * holding.p[a][face.at] / area;
      }
    }
  }
  return GF_SUCCESS;
}

static GfErrorCode SumOverBoundary(const GfPlanes *faces, int boundary, double *sum)
{
  const GfLattice *lattice = faces->lattice;
  const int a = GfWallOf(lattice->grid, boundary) / 2;
  const GfRange layer = GfBoundary(lattice, GF_FACE(a), boundary);
  *sum = 0;
  GF_FOR_SITES (face, lattice, layer)
    *sum += lattice->sweep * GfArea(lattice, GF_FACE(a), a, face) * faces->p[a][face.at];
  return GfLatticeReduce(lattice, MPI_SUM, 1, sum);
}

static GfErrorCode NormalForce(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  GF_PLANES stress = {0};
  GfCall(LoadNormalStress(evaluation, &stress));
  return SumOverBoundary(&stress, boundary, value);
}

static GfErrorCode Outflow(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  GF_PLANES velocity = {0};
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, false, &velocity));
  // A void's flow means nothing.
  const GfLattice *lattice = velocity.lattice;
  const int wall = GfWallOf(lattice->grid, boundary), a = wall / 2;
  const GfRange faces = GfWall(lattice, GF_FACE(a), wall);
  GF_MIXTURE mixture = {0};
  if (GfAirViscosity(evaluation) == 0) GfCall(GfMixtureLoad(evaluation, &mixture));
  GF_FOR_SITES (face, lattice, faces)
    velocity.p[a][face.at] *= GfRockAt(&mixture, 0, GfShift(lattice, face, a, -(wall % 2)).at);
  GfCall(SumOverBoundary(&velocity, boundary, value));
  *value *= GfOutwardSign(wall);
  return GF_SUCCESS;
}

// The ghosts hold the velocity along a wall, whether it is given or slips.
static GfErrorCode BoundaryVrms(GfEvaluation evaluation, int boundary, double *value, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const int wall = GfWallOf(lattice->grid, boundary), a = wall / 2;
  GF_PLANES velocity = {0};
  double sums[2] = {0};
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, true, &velocity));
  for (int c = 0; c < lattice->dimension; c++) {
    const GfRange sites = GfBoundary(lattice, GF_EDGE(a, c), boundary);
    GF_FOR_SITES (site, lattice, sites) {
      const double area = GfBoundaryArea(lattice, GF_EDGE(a, c), boundary, site);
      sums[0] += area * pow(velocity.p[c][GfShift(lattice, site, a, c == a ? 0 : wall % 2 - 1).at], 2);
      if (c == a) sums[1] += area;
    }
  }
  GfCall(GfLatticeReduce(lattice, MPI_SUM, 2, sums));
  *value = sqrt(sums[0] / sums[1]);
  return GF_SUCCESS;
}

static GfErrorCode DeriveNormalStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES stress = {0};
  GfCall(LoadNormalStress(evaluation, &stress));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_VECTOR, field));
  GfPlanesScatter(&stress, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveFromLaw(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_RHEOLOGY rheology = {0};
  GfCall(GfRheologyLoad(evaluation, GF_READING, &rheology));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  GfRheologyRead(&rheology, strstr(name, "plastic_strain_rate") ? GF_PLASTIC_RATE : GF_INELASTIC_VISCOSITY,
                 GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES strain = {0}, stress = {0};
  GfCall(GfStokesLoadStress(evaluation, &strain, &stress));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_TENSOR, field));
  GfPlanesScatter(&stress, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveStressInvariant(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  const GfRange cells = GfOwned(GfLatticeAt(evaluation), GF_CELL);
  GF_PLANES strain = {0}, stress = {0};
  GfCall(GfStokesLoadStress(evaluation, &strain, &stress));
  GfCall(GfPlanesExchange(&stress, 1));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  double *values = GfFieldWrite(*field);
  GF_FOR_SITES (cell, stress.lattice, cells) *values++ = GfTensorMagnitude(&stress, cell);
  return GF_SUCCESS;
}

static GfErrorCode DeriveDensity(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  return GfStokesLoadDensity(evaluation, GfFieldWrite(*field));
}

static GfErrorCode DeriveBodyForce(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES force = {0};
  GfCall(GfStokesLoadForce(evaluation, &force, NULL));
  GfUnweigh(&force);
  GfSetPoleWaves(force.lattice, GF_FACE(1), GF_WAVE(1), 0, force.p[1]);
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_VECTOR, field));
  GfPlanesScatter(&force, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveStrainRate(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  return GfStokesStrainInvariant(evaluation, GfFieldWrite(*field));
}

static GfErrorCode Compressibility(GfEvaluation evaluation, double *value, void *user)
{
  *value = 1 / GfParameter(evaluation, GF_STOKES_BULK_MODULUS);
  return GF_SUCCESS;
}

static const char *const NORMAL_MOTIONS[] = {"velocity", "normal_velocity", NULL};

const GfDiagnostic GfStokesDiagnostics[] = {{"vrms", Vrms, BoundaryVrms},
                                            {"dissipation", Dissipation},
                                            {"buoyancy_work", BuoyancyWork},
                                            {"compressibility", Compressibility},
                                            {"normal_force", .of_boundary = NormalForce},
                                            {"normal_stress", .derive = DeriveNormalStress, .motions = NORMAL_MOTIONS},
                                            {"outflow", .of_boundary = Outflow},
                                            {"viscosity", .derive = DeriveFromLaw},
                                            {"plastic_strain_rate", .derive = DeriveFromLaw},
                                            {"deviatoric_stress", .derive = DeriveStress},
                                            {"stress_invariant", .derive = DeriveStressInvariant},
                                            {"density", .derive = DeriveDensity},
                                            {"body_force", .derive = DeriveBodyForce},
                                            {"strain_rate", .derive = DeriveStrainRate},
                                            {NULL}};
