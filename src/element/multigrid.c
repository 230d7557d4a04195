#include "element/multigrid.h"
#include "linear/shell.h"
#include "linear/two_level.h"

const char *const GfSolverChoices[] = {"automatic", "direct", "block", "multigrid", NULL};

// Unknowns up to which factors are quicker, by dimension: of a whole operator, and of the matrix of degree 1.
static const double MOST_FACTORED[] = {[2] = 1e6, [3] = 2e4}, MOST_FACTORED_COARSE[] = {[2] = 1e5, [3] = 6e3};
// Those of an eigenproblem serve many solves.
static const double MOST_FACTORED_FOR_MODES[] = {[2] = 2e6, [3] = 1.5e5};

bool GfShouldIterate(GfOperator leaf, bool is_for_modes)
{
  const GfSettings *settings = &leaf->settings;
  const GfSetting *setting =
      &settings->coefficients[GfFindSetting(settings->coefficients, settings->coefficient_count, "linear_solver")];
  const double choice = setting->rule.choices == GfSolverChoices ? setting->datum.values[0] : GF_SOLVE_AUTOMATIC;
  if (choice != GF_SOLVE_AUTOMATIC) return choice != GF_SOLVE_DIRECT;
  return GfUnknownCount(leaf) >
         (is_for_modes ? MOST_FACTORED_FOR_MODES : MOST_FACTORED)[leaf->discretization->grid->dimension];
}

GfErrorCode GfInnerPCCreate(PC parent, const char *name, Mat matrix, PC *pc)
{
  const char *prefix;
  GfPetsc(PCGetOptionsPrefix(parent, &prefix));
  GfPetsc(PCCreate(PetscObjectComm((PetscObject)parent), pc));
  GfPetsc(PCSetOptionsPrefix(*pc, prefix));
  GfPetsc(PCAppendOptionsPrefix(*pc, name));
  GfPetsc(PCSetOperators(*pc, matrix, matrix));
  return GF_SUCCESS;
}

// The share of component d of a node that its constraint leaves to component c.
static double FreeShare(const GfUnknown *unknown, int node, int c, int d)
{
  if (unknown->fixing_of[node] < 0) return c == d;
  const GfFixing *fixing = &unknown->fixings[unknown->fixing_of[node]];
  return fixing->boundary < 0 ? fixing->free[c][d] : 0;
}

// One of the two ends of a node's edge; a corner is both its own ends.
typedef struct {
  int fine, coarse;
} End;

static GfErrorCode FindEnds(const GfUnknown *unknown, const GfNodes *corners, End (**ends)[2])
{
  const GfMesh *mesh = GfLagrangeOf(unknown->space)->mesh;
  GfAllocate(unknown->nodes->count, ends);
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    const int *fine = GfNodesOfCell(unknown->nodes, cell), *coarse = GfNodesOfCell(corners, cell);
    for (int i = 0; i < unknown->nodes->per_cell; i++)
      for (int e = 0; e < 2; e++) {
        const int corner = i < corners->per_cell ? i : GfEdgeEnds[i - corners->per_cell][e];
        (*ends)[fine[i]][e] = (End){fine[corner], coarse[corner]};
      }
  }
  return GF_SUCCESS;
}

// Constrained directions take no part in it, except that a corner's stay its own.
static GfErrorCode SetInterpolationRows(const GfUnknown *unknown, int node, const End ends[2], PetscInt first_row,
                                        const PetscInt columns[], Mat interpolation)
{
  const int width = unknown->space->components;
  const bool is_corner = ends[0].fine == node;
  for (int e = 0; e < 2 - is_corner; e++)
    for (int c = 0; c < width; c++)
      for (int d = 0; d < width; d++) {
        double weight = is_corner && c == d;
        for (int k = 0; k < width && !is_corner; k++)
          weight += FreeShare(unknown, node, c, k) * FreeShare(unknown, ends[e].fine, k, d) / 2;
        if (weight != 0)
          GfPetsc(MatSetValue(interpolation, first_row + width * node + c, columns[ends[e].coarse] + d, weight,
                              ADD_VALUES));
      }
  return GF_SUCCESS;
}

static GfErrorCode CreateInterpolation(const GfUnknown *unknown, const GfNodes *corners, Mat *interpolation)
{
  const GfMesh *mesh = GfLagrangeOf(unknown->space)->mesh;
  const int width = unknown->space->components;
  GF_FREED End(*ends)[2] = NULL;
  GF_FREED PetscInt *columns = NULL;
  PetscInt first_row, first_column;
  GfCall(FindEnds(unknown, corners, &ends));
  GfPetsc(MatCreate(mesh->context->comm, interpolation));
  GfPetsc(MatSetSizes(*interpolation, unknown->space->size, (PetscInt)width * corners->owned, PETSC_DETERMINE,
                      PETSC_DETERMINE));
  GfPetsc(MatSetBlockSizes(*interpolation, width, width));
  GfPetsc(MatSetType(*interpolation, MATAIJ));
  GfPetsc(MatSeqAIJSetPreallocation(*interpolation, 2 * width, NULL));
  GfPetsc(MatMPIAIJSetPreallocation(*interpolation, 2 * width, NULL, 2 * width, NULL));
  GfPetsc(MatGetOwnershipRange(*interpolation, &first_row, NULL));
  GfPetsc(MatGetOwnershipRangeColumn(*interpolation, &first_column, NULL));
  GfCall(GfListRows(corners, width, first_column, &columns));
  for (int node = 0; node < unknown->nodes->owned; node++)
    GfCall(SetInterpolationRows(unknown, node, ends[node], first_row, columns, *interpolation));
  GfPetsc(MatAssemblyBegin(*interpolation, MAT_FINAL_ASSEMBLY));
  GfPetsc(MatAssemblyEnd(*interpolation, MAT_FINAL_ASSEMBLY));
  return GF_SUCCESS;
}

// Aggregates must be able to turn as well as shift, or bending would be left to the smoother.
static GfErrorCode AttachRigidModes(const GfMesh *mesh, const GfNodes *corners, Mat matrix)
{
  GF_PETSC_RELEASED Vec places = NULL;
  GF_PETSC_RELEASED MatNullSpace modes = NULL;
  const int dimension = mesh->simplex->dimension;
  double *values, mean[3] = {0};
  for (int node = 0; node < corners->owned; node++)
    for (int a = 0; a < dimension; a++) mean[a] += corners->points[node][a] / corners->total;
  GfCall(GfReduce(mesh->context, MPI_SUM, dimension, mean));
  GfPetsc(MatCreateVecs(matrix, &places, NULL));
  GfPetsc(VecGetArrayWrite(places, &values));
  for (int node = 0; node < corners->owned; node++)
    for (int a = 0; a < dimension; a++) values[dimension * node + a] = corners->points[node][a] - mean[a];
  GfPetsc(VecRestoreArrayWrite(places, &values));
  GfPetsc(MatNullSpaceCreateRigidBody(places, &modes));
  GfPetsc(MatSetNearNullSpace(matrix, modes));
  return GF_SUCCESS;
}

static GfErrorCode ChooseAlgebraic(PC pc, int dimension, bool is_definite)
{
  Mat matrix;
  MatNullSpace modes;
  PetscInt total;
  PetscMPIInt ranks;
  GfPetsc(PCGetOperators(pc, &matrix, NULL));
  GfPetsc(MatGetSize(matrix, &total, NULL));
  GfPetsc(MatGetNearNullSpace(matrix, &modes));
  GfMpi(MPI_Comm_size(PetscObjectComm((PetscObject)pc), &ranks));
  if (total <= MOST_FACTORED_COARSE[dimension]) {
    GfPetsc(PCSetType(pc, ranks > 1 ? PCREDUNDANT : PCLU));
    return GF_SUCCESS;
  }
#ifdef PETSC_HAVE_HYPRE
  if (!modes) {
    GfPetsc(PCSetType(pc, PCHYPRE));
    return GF_SUCCESS;
  }
#endif
  GfPetsc(PCSetType(pc, PCGAMG));
  if (is_definite) GfPetsc(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
  return GF_SUCCESS;
}

GfErrorCode GfAlgebraicCycleCreate(PC parent, const char *name, int dimension, Mat matrix, bool is_definite, PC *cycle)
{
  GfCall(GfInnerPCCreate(parent, name, matrix, cycle));
  GfCall(ChooseAlgebraic(*cycle, dimension, is_definite));
  GfPetsc(PCSetFromOptions(*cycle));
  GfPetsc(PCSetUp(*cycle));
  return GF_SUCCESS;
}

// Incomplete factors smooth where there is transport.
static GfErrorCode UseGeneralCycle(PC cycle, int dimension, Mat interpolation, Mat coarse)
{
  KSP level;
  PC pc;
  GfPetsc(PCSetType(cycle, PCMG));
  GfPetsc(PCMGSetLevels(cycle, 2, NULL));
  GfPetsc(PCMGSetInterpolation(cycle, 1, interpolation));
  GfPetsc(PCMGGetSmoother(cycle, 1, &level));
  GfPetsc(KSPSetType(level, KSPRICHARDSON));
  GfPetsc(KSPSetTolerances(level, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, 1));
  GfPetsc(KSPGetPC(level, &pc));
  GfPetsc(PCSetType(pc, PCBJACOBI));
  GfPetsc(PCMGGetCoarseSolve(cycle, &level));
  GfPetsc(KSPSetOperators(level, coarse, coarse));
  GfPetsc(KSPGetPC(level, &pc));
  GfCall(ChooseAlgebraic(pc, dimension, false));
  GfPetsc(PCSetFromOptions(cycle));
  GfPetsc(PCSetUp(cycle));
  return GF_SUCCESS;
}

GfErrorCode GfCycleCreate(PC parent, const char *name, const GfUnknown *unknown, Mat matrix, bool is_definite,
                          PC *cycle)
{
  const GfLagrange *lagrange = GfLagrangeOf(unknown->space);
  const bool is_solid = is_definite && unknown->space->shape == GF_VECTOR;
  const int dimension = lagrange->mesh->simplex->dimension;
  GF_PETSC_RELEASED Mat interpolation = NULL, coarse = NULL;
  const GfNodes *corners;
  GF_PETSC_RELEASED PC algebraic = NULL;
  GfCall(GfMeshGetNodes(lagrange->mesh, lagrange->split, &corners));
  if (lagrange->degree == 1) {
    if (is_solid) GfCall(AttachRigidModes(lagrange->mesh, corners, matrix));
    return GfAlgebraicCycleCreate(parent, name, dimension, matrix, is_definite, cycle);
  }
  GfCall(CreateInterpolation(unknown, corners, &interpolation));
  GfPetsc(MatPtAP(matrix, interpolation, MAT_INITIAL_MATRIX, 1, &coarse));
  GfPetsc(MatProductClear(coarse));
  if (is_solid) GfCall(AttachRigidModes(lagrange->mesh, corners, coarse));
  GfCall(GfInnerPCCreate(parent, name, matrix, cycle));
  if (!is_definite || unknown->space->components > 3) return UseGeneralCycle(*cycle, dimension, interpolation, coarse);
  GfCall(GfAlgebraicCycleCreate(*cycle, "mg_coarse_", dimension, coarse, true, &algebraic));
  return GfUseTwoLevels(*cycle, interpolation, algebraic);
}

// The cycle is made anew at each set-up, since the constraints may have changed.
typedef struct {
  GfOperator leaf;
  PC cycle;
} Shell;

static PetscErrorCode SetUpShell(PC pc)
{
  Shell *shell;
  Mat matrix;
  PetscCall(PCShellGetContext(pc, &shell));
  PetscCall(PCGetOperators(pc, NULL, &matrix));
  PetscCall(PCDestroy(&shell->cycle));
  GfOperator leaf = shell->leaf;
  return GfToPetsc(GfCycleCreate(pc, "cycle_", &leaf->elements->unknowns[0], matrix,
                                 leaf->matrix_kind == GF_MATRIX_DEFINITE, &shell->cycle));
}

static PetscErrorCode ApplyShell(PC pc, Vec input, Vec output)
{
  Shell *shell;
  PetscCall(PCShellGetContext(pc, &shell));
  return PCApply(shell->cycle, input, output);
}

static PetscErrorCode DestroyShell(PC pc)
{
  Shell *shell;
  PetscCall(PCShellGetContext(pc, &shell));
  PetscCall(PCDestroy(&shell->cycle));
  free(shell);
  return 0;
}

GfErrorCode GfElementsChooseIteration(GfOperator leaf, bool is_for_modes, KSP ksp, bool *is_chosen)
{
  Shell *shell = NULL;
  PC pc;
  *is_chosen = leaf->variable_count == 1 && GfShouldIterate(leaf, is_for_modes);
  if (!*is_chosen) return GF_SUCCESS;
  GfPetsc(KSPSetType(ksp, leaf->matrix_kind == GF_MATRIX_DEFINITE ? KSPCG : KSPGMRES));
  GfPetsc(KSPGetPC(ksp, &pc));
  GfCall(GfUseShell(pc, (GfShell){"multigrid", sizeof *shell, SetUpShell, ApplyShell, DestroyShell}, &shell));
  shell->leaf = leaf;
  return GF_SUCCESS;
}
