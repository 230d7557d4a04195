// What can be read off a Stokes flow.
#include "model/stokes/stokes.h"

static GfErrorCode Vrms(GfEvaluation evaluation, double *value, void *user)
{
  GfField velocity = GfOwn(evaluation, evaluation->u[0], 0);
  double volume;
  GfCall(GfFieldInnerProduct(velocity, velocity, value));
  GfCall(GfCellAverage(GfLatticeAt(evaluation), NULL, NULL, &volume));
  *value = sqrt(*value / volume);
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
  GfCall(GfStokesLoadForce(evaluation, &force));
  return SumProducts(&velocity, &force, value);
}

// The strain rate, and the deviatoric stress.
static GfErrorCode LoadStress(GfEvaluation evaluation, GfPlanes *strain, GfPlanes *stress)
{
  GfLattice *lattice = GfLatticeAt(evaluation);
  GfField elastic = GfFindInState(evaluation, "stress");
  GfStressQuestion question = {0};
  GF_PLANES velocity = {0}, viscosity = {0};
  GfCall(GfStokesAskStress(evaluation, &question));
  GfCall(GfStokesLoadVelocity(evaluation, GfOwn(evaluation, evaluation->u[0], 0)->data, true, &velocity));
  GfCall(GfStokesLoadViscosity(evaluation, &viscosity, NULL));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, strain));
  GfCall(GfPlanesCreateFor(lattice, GF_TENSOR, stress));
  GfStrainRate(&velocity, strain);
  if (elastic) GfPlanesGather(elastic->data, NULL, stress);
  for (int c = 0; c < stress->layout.count; c++) {
    const GfRange range = GfOwned(lattice, stress->layout.locations[c]);
    const double *eta = viscosity.p[GfMax(0, c + 1 - lattice->normals)];
    GF_FOR_SITES (site, lattice, range)
      stress->p[c][site.at] += 2 * question.solvent * eta[site.at] * strain->p[c][site.at];
  }
  return GfStokesSetWallTractions(evaluation, stress);
}

static GfErrorCode Dissipation(GfEvaluation evaluation, double *value, void *user)
{
  GF_PLANES strain = {0}, stress = {0};
  GfCall(LoadStress(evaluation, &strain, &stress));
  GfWeigh(&stress);
  return SumProducts(&strain, &stress, value);
}

static GfErrorCode LoadNormalStress(GfEvaluation evaluation, GfPlanes *faces)
{
  const GfStokes *self = GfLeafOf(evaluation)->user;
  GfLattice *lattice = GfLatticeAt(evaluation);
  const double *velocity = GfOwn(evaluation, evaluation->u[0], 0)->data, *pressure = velocity + self->velocity_size;
  GF_PLANES strain = {0}, stress = {0}, p = {0}, holding = {0}, continuity = {0};
  GfCall(LoadStress(evaluation, &strain, &stress));
  GfCall(GfPlanesExchange(&stress, 1));
  GfPlanesExtend(&stress);
  GfCall(GfPlanesLoad(lattice, GF_SCALAR, pressure, &p));
  GfPlanesExtend(&p);
  GfCall(GfStokesUpdate(evaluation));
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

static GfErrorCode NormalForce(GfEvaluation evaluation, int wall, double *value, void *user)
{
  const GfLattice *lattice = GfLatticeAt(evaluation);
  const int a = wall / 2;
  const GfRange layer = GfWall(lattice, GF_FACE(a), wall);
  GF_PLANES stress = {0};
  GfCall(LoadNormalStress(evaluation, &stress));
  *value = 0;
  GF_FOR_SITES (face, lattice, layer)
    *value += lattice->sweep * GfArea(lattice, GF_FACE(a), a, face) * stress.p[a][face.at];
  return GfLatticeReduce(lattice, MPI_SUM, 1, value);
}

static GfErrorCode DeriveNormalStress(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES stress = {0};
  GfCall(LoadNormalStress(evaluation, &stress));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_VECTOR, field));
  GfPlanesScatter(&stress, NULL, GfFieldWrite(*field));
  return GF_SUCCESS;
}

static GfErrorCode DeriveViscosity(GfEvaluation evaluation, const char *name, GfField *field, void *user)
{
  GF_PLANES viscosity = {0};
  GfCall(GfStokesLoadViscosity(evaluation, &viscosity, NULL));
  GfCall(GfFieldCreate(GfLeafOf(evaluation)->discretization, name, GF_SCALAR, field));
  GfPlanesScatter(&(GfPlanes){viscosity.lattice, {1}, {viscosity.p[0]}}, NULL, GfFieldWrite(*field));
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

const GfDiagnostic GfStokesDiagnostics[] = {{"vrms", Vrms},
                                            {"dissipation", Dissipation},
                                            {"buoyancy_work", BuoyancyWork},
                                            {"compressibility", Compressibility},
                                            {"normal_force", .of_boundary = NormalForce},
                                            {"normal_stress", .derive = DeriveNormalStress},
                                            {"viscosity", .derive = DeriveViscosity},
                                            {"strain_rate", .derive = DeriveStrainRate},
                                            {NULL}};
