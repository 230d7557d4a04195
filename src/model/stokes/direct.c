// The direct method: sparse factors of the whole system, scaled on both sides so that it stays symmetric if it is.
#include "linear/indefinite.h"
#include "model/stokes/strain.h"
#include "model/stokes/system.h"

static const double SHIFT = 1e-14; // of the scaled diagonal, for the null space; the Krylov method makes up for it

typedef struct {
  GfIndefiniteSolver solver;
  double *load, *solution;
  int response_count;
  double *responses; // to the net forces on free motions; each has one of those motions and none before it
} Direct;

static void Destroy(void *data)
{
  Direct *self = data;
  GfIndefiniteClear(&self->solver);
  free(self->responses);
  free(self->load);
  free(self->solution);
  free(self);
}

// The counts are those of nested dissection, with factors fitted to MUMPS. The memory is that of the smallest machine,
// as if all ranks were on it.
GfErrorCode GfDirectCost(const GfStokesSystem *system, double *cost)
{
  const GfLattice *lattice = system->lattice;
  const double cells = (double)GfSiteTotal(lattice, GF_CELL);
  const int longest = GfMax(lattice->axes[0].cells, GfMax(lattice->axes[1].cells, lattice->axes[2].cells));
  const double section = cells / longest;
  const double bytes = cells * (lattice->dimension == 2 ? 600 * log2(section + 1) : 2500 * sqrt(section));
  const double memory = lattice->context->memory * lattice->context->size;
  *cost = bytes > memory / 2 ? INFINITY : 100 + (lattice->dimension == 2 ? section / 5 : pow(section, 1.5) / 20);
  return GF_SUCCESS;
}

// Puts in the planes of velocity and pressure one more than the row of each unknown, and zero elsewhere.
static GfErrorCode Number(PetscInt first, double *work, GfStokesSystem *system)
{
  for (PetscInt n = 0; n < system->size; n++) work[n] = system->scales[n] > 0 ? (double)(first + n + 1) : 0;
  GfSystemGather(work, system);
  return GfPlanesExchange(&system->velocity, 1);
}

static PetscErrorCode AddViscosity(const GfStokesSystem *system, Mat matrix)
{
  const GfLayout tensor = GfLayoutOf(system->lattice, GF_TENSOR);
  for (int c = 0; c < tensor.count; c++) {
    const GfRange sites = GfOwned(system->lattice, tensor.locations[c]);
    GF_FOR_SITES (site, system->lattice, sites) {
      GfStrain strain;
      GfListStrain(&system->weights, &system->velocity, c, site, &strain);
      PetscCall(GfAddStrainToMatrix(&strain, &system->velocity, matrix));
    }
  }
  return 0;
}

static PetscErrorCode AddContinuity(const GfStokesSystem *system, Mat matrix)
{
  const GfRange cells = GfOwned(system->lattice, GF_CELL);
  GF_FOR_SITES (cell, system->lattice, cells) {
    const PetscInt row = (PetscInt)system->pressure.p[0][cell.at] - 1;
    GfStrain inflow;
    PetscInt indices[6];
    double factors[6];
    GfListInflow(&system->velocity, cell, &inflow);
    const int count = GfNumberStrain(&inflow, &system->velocity, indices, factors);
    PetscCall(MatSetValues(matrix, 1, &row, count, indices, factors, ADD_VALUES));
    PetscCall(MatSetValues(matrix, count, indices, 1, &row, factors, ADD_VALUES));
    PetscCall(
        MatSetValue(matrix, row, row, -system->compliance * GfVolume(system->lattice, GF_CELL, cell), ADD_VALUES));
  }
  return 0;
}

static PetscErrorCode AddStiffness(const GfStokesSystem *system, Mat matrix)
{
  const int up = GfGridUpAxis(system->lattice->grid);
  const GfRange faces = system->stiffness.lattice ? GfOwned(system->lattice, GF_FACE(up)) : (GfRange){0};
  GF_FOR_SITES (face, system->lattice, faces) {
    const PetscInt row = (PetscInt)system->velocity.p[up][face.at] - 1;
    if (row >= 0) PetscCall(MatSetValue(matrix, row, row, system->stiffness.p[0][face.at], ADD_VALUES));
  }
  return 0;
}

static GfErrorCode Assemble(GfStokesSystem *system, double *work, Mat *matrix)
{
  MPI_Comm comm = system->lattice->context->comm;
  const PetscInt size = system->size, dimension = system->lattice->dimension;
  const PetscInt row_length = system->tangent ? GfTangentRowLength(system->lattice) : 6 * dimension - 1;
  GF_PETSC_RELEASED Vec vector = NULL;
  PetscInt first;
  GF_FREED PetscInt *lengths = NULL;
  GfAllocate(size, &lengths);
  for (PetscInt n = 0; n < size; n++) lengths[n] = GfMin(row_length, size);
  for (int r = 0; r < system->poles->count; r++)
    for (int k = 0; k < system->poles->length; k++)
      lengths[system->poles->rings[r].slots[GF_ON_POLE] + k * system->poles->step] =
          GfMin(row_length + system->poles->length, size);
  GfPetsc(MatCreateAIJ(comm, size, size, PETSC_DETERMINE, PETSC_DETERMINE, 0, lengths, row_length, NULL, matrix));
  GfPetsc(MatGetOwnershipRange(*matrix, &first, NULL));
  GfCall(Number(first, work, system));
  for (PetscInt n = 0; n < system->velocity_size; n++)
    if (system->scales[n] == 0) GfPetsc(MatSetValue(*matrix, first + n, first + n, 0, ADD_VALUES));
  GfPetsc(AddViscosity(system, *matrix));
  GfPetsc(AddContinuity(system, *matrix));
  GfPetsc(AddStiffness(system, *matrix));
  GfPetsc(GfPolesAddSprings(system->poles, &system->weights, first, *matrix));
  if (system->tangent) GfPetsc(GfTangentAssemble(system->tangent, &system->velocity, &system->pressure, *matrix));
  GfPetsc(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));

  GfPetsc(VecCreateMPIWithArray(comm, 1, size, PETSC_DETERMINE, system->scales, &vector));
  GfPetsc(MatDiagonalScale(*matrix, vector, vector));
  for (PetscInt n = 0; n < size; n++) work[n] = system->scales[n] == 0 ? 1 : SHIFT;
  for (PetscInt n = system->velocity_size; n < size; n++) work[n] = -SHIFT;
  // A law that sees the pressure would give the free constant a flow. No inflow reaches this cell, so it holds the constant.
  if (system->tangent && system->is_closed && first == 0 && size > 0) work[size - 1] = -1;
  GfPetsc(VecPlaceArray(vector, work));
  GfPetsc(MatDiagonalSet(*matrix, vector, ADD_VALUES));
  return GF_SUCCESS;
}

// On a curved grid a rigid motion has a small strain, so it cannot just be taken out of a solution. The net force that
// holds the motion at zero is added instead, as a Lagrange multiplier would.
static GfErrorCode FindAmount(const GfStokesSystem *system, int m, const double *x, double *amount)
{
  const double *weighted = system->rigid->vectors + (2 * (size_t)m + 1) * system->velocity_size;
  *amount = 0;
  for (PetscInt n = 0; n < system->velocity_size; n++) *amount += weighted[n] * x[n];
  return GfReduce(system->lattice->context, MPI_SUM, 1, amount);
}

static GfErrorCode SolveHeld(const GfStokesSystem *system, Direct *self, double *x)
{
  GfCall(GfIndefiniteSolve(&self->solver, self->load, x));
  GfMultiplyArrays(system->size, 1, system->scales, x, x);
  for (int m = 0; m < self->response_count; m++) {
    const double *response = self->responses + (size_t)m * system->size;
    double amount;
    GfCall(FindAmount(system, m, x, &amount));
    for (PetscInt n = 0; n < system->size; n++) x[n] -= amount * response[n];
  }
  return GF_SUCCESS;
}

static GfErrorCode FindResponses(const GfStokesSystem *system, Direct *self)
{
  const int count = GfMustHoldRigid(system) ? system->rigid->count : 0;
  GfFree(&self->responses);
  GfAllocate((size_t)count * system->size, &self->responses);
  for (self->response_count = 0; self->response_count < count; self->response_count++) {
    const size_t m = self->response_count;
    double *response = self->responses + m * system->size, amount;
    memset(self->load, 0, sizeof(double) * system->size);
    GfMultiplyArrays(system->velocity_size, 1, system->scales,
                     system->rigid->vectors + (2 * m + 1) * system->velocity_size, self->load);
    GfCall(SolveHeld(system, self, response));
    GfCall(FindAmount(system, (int)m, response, &amount));
    for (PetscInt n = 0; n < system->size; n++) response[n] /= amount;
  }
  return GF_SUCCESS;
}

static GfErrorCode SetUp(GfStokesSystem *system, GfKrylov *krylov, void **data)
{
  GF_PETSC_RELEASED Mat matrix = NULL;
  if (!*data) GfCall(GfAllocateBytes(1, sizeof(Direct), data));
  Direct *self = *data;
  GfIndefiniteClear(&self->solver);
  if (!self->load) GfAllocate(system->size, &self->load);
  if (!self->solution) GfAllocate(system->size, &self->solution);
  GfCall(Assemble(system, self->solution, &matrix));
  const char *options = krylov->must_factor ? "stokes" : "stokes_direct";
  GfCall(system->tangent
             ? GfUnsymmetricSetUp(system->lattice->context, "stokes", options, matrix, &self->solver)
             : GfIndefiniteSetUp(system->lattice->context, "stokes", options, matrix, false, &self->solver));
  GfCall(FindResponses(system, self));
  return GfKrylovNamePreconditioner(krylov, "direct", GF_PRECONDITIONER_EXACT);
}

static GfErrorCode Apply(GfStokesSystem *system, void *data, bool is_warm, const double *rows)
{
  Direct *self = data;
  GfCall(GfSystemProjectRows(system, rows, self->load));
  GfCall(SolveHeld(system, self, self->solution));
  GfSystemGather(self->solution, system);
  return GF_SUCCESS;
}

const GfStokesMethod GfDirectMethod = {SetUp, Apply, Destroy};
