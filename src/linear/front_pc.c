// The multifrontal factors as a preconditioner of PETSc's.
#include "linear/fronts.h"
#include "linear/direct.h"
#include "linear/shell.h"

static const char NAME[] = "multifrontal factors";

typedef struct {
  GfFrontTree tree;
  GfFactors factors;
  double *weights, *rows, *work; // the first make each row's largest entry one
  PetscObjectId matrix_id;
  PetscObjectState pattern_state;
  bool has_tried_rounding;
  KSP transposed; // made on request
} Shell;

static void Clear(Shell *shell)
{
  GfFrontTreeClear(&shell->tree);
  GfFactorsClear(&shell->factors);
  GfFree(&shell->weights);
  GfFree(&shell->rows);
  GfFree(&shell->work);
  GfPetscRelease(&shell->transposed);
}

static GfErrorCode Analyse(Mat matrix, Shell *shell)
{
  const PetscInt *starts, *columns;
  PetscInt size;
  PetscBool has_rows;
  PetscObjectId id;
  PetscObjectState state;
  GfPetsc(PetscObjectGetId((PetscObject)matrix, &id));
  GfPetsc(MatGetNonzeroState(matrix, &state));
  if (shell->rows && id == shell->matrix_id && state == shell->pattern_state) return GF_SUCCESS;
  Clear(shell);
  GfPetsc(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &size, &starts, &columns, &has_rows));
  const GfErrorCode code = GfFrontTreeCreate(size, starts, columns, &shell->tree);
  GfPetsc(MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &(PetscInt){0}, &starts, &columns, &has_rows));
  GfCall(code);
  GfAllocate(size, &shell->weights);
  GfAllocate(size, &shell->rows);
  shell->matrix_id = id;
  shell->pattern_state = state;
  return GF_SUCCESS;
}

static GfErrorCode Factor(PC pc, Shell *shell)
{
  GF_PETSC_RELEASED Vec sizes = NULL;
  Mat matrix;
  bool is_regular;
  GfPetsc(PCGetOperators(pc, NULL, &matrix));
  GfCall(Analyse(matrix, shell));
  GfPetsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, shell->tree.size, shell->weights, &sizes));
  GfPetsc(MatGetRowMaxAbs(matrix, sizes, NULL));
  GfPetsc(VecAbs(sizes));
  GfPetsc(VecReciprocal(sizes));
  GfCall(GfFactorFronts(&shell->tree, matrix, shell->weights, &shell->factors, &is_regular));
  GfFree(&shell->work);
  GfAllocate(GfPadded(shell->factors.widest), &shell->work);
  shell->has_tried_rounding = false;
  GfPetscRelease(&shell->transposed);
  GfPetsc(PCSetFailedReason(pc, is_regular ? PC_NOERROR : PC_FACTOR_NUMERIC_ZEROPIVOT));
  return GF_SUCCESS;
}

static void Solve(const GfFactors *factors, Shell *shell, const double *load, double *solution)
{
  for (PetscInt n = 0; n < shell->tree.size; n++) shell->rows[n] = shell->weights[n] * load[n];
  GfSolveFronts(factors, shell->rows, solution, shell->work);
}

// The load whose solution is noise.
static GfErrorCode CreateLoad(Mat matrix, PetscInt size, double load[])
{
  GF_NUMBERS(noise, size);
  GF_PETSC_RELEASED Vec input = NULL, output = NULL;
  for (PetscInt n = 0; n < size; n++) noise[n] = GfNoise(n);
  GfPetsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, noise, &input));
  GfPetsc(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, load, &output));
  GfPetsc(MatMult(matrix, input, output));
  return GF_SUCCESS;
}

static GfErrorCode TryRounding(Mat matrix, Shell *shell)
{
  static const double HARMLESS = 1e-2;
  GfFactors *factors = &shell->factors;
  const PetscInt size = shell->tree.size;
  double largest = 0;
  GF_NUMBERS(load, size);
  GF_NUMBERS(exact, size);
  GF_NUMBERS(rough, size);
  for (int t = 0; t < 2; t++) {
    if (!factors->singles[t]) GfAllocate(factors->room, &factors->singles[t]);
    for (size_t n = 0; n < factors->value_count; n++) factors->singles[t][n] = (float)factors->triangles[t][n];
  }
  GfCall(CreateLoad(matrix, size, load));
  Solve(factors, shell, load, exact);
  shell->has_tried_rounding = factors->is_single = true;
  Solve(factors, shell, load, rough);
  for (PetscInt n = 0; n < size; n++) largest = fmax(largest, fabs(exact[n]));
  for (PetscInt n = 0; n < size; n++) factors->is_single &= fabs(rough[n] - exact[n]) <= HARMLESS * largest;
  return GF_SUCCESS;
}

static PetscErrorCode SetUpShell(PC pc)
{
  Shell *shell;
  PetscCall(PCShellGetContext(pc, &shell));
  return GfToPetsc(Factor(pc, shell));
}

static PetscErrorCode ApplyShell(PC pc, Vec input, Vec output)
{
  Shell *shell;
  const double *rows;
  double *solution;
  PetscCall(PCShellGetContext(pc, &shell));
  PetscCall(VecGetArrayRead(input, &rows));
  PetscCall(VecGetArrayWrite(output, &solution));
  Solve(&shell->factors, shell, rows, solution);
  PetscCall(VecRestoreArrayRead(input, &rows));
  return VecRestoreArrayWrite(output, &solution);
}

// The transpose is seldom needed, and gets factors of its own.
static GfErrorCode SolveTransposed(PC pc, Shell *shell, Vec input, Vec output)
{
  if (!shell->transposed) {
    GF_PETSC_RELEASED KSP ksp = NULL;
    GF_PETSC_RELEASED Mat transposed = NULL;
    Mat matrix;
    PC own;
    GfPetsc(PCGetOperators(pc, NULL, &matrix));
    GfPetsc(MatTranspose(matrix, MAT_INITIAL_MATRIX, &transposed));
    GfPetsc(KSPCreate(PETSC_COMM_SELF, &ksp));
    GfPetsc(KSPSetType(ksp, KSPPREONLY));
    GfPetsc(KSPSetOperators(ksp, transposed, transposed));
    GfPetsc(KSPGetPC(ksp, &own));
    GfCall(GfUseFronts(own));
    GfCall(GfSetUpFactorization("transposed", ksp));
    shell->transposed = ksp;
    ksp = NULL;
  }
  GfPetsc(KSPSolve(shell->transposed, input, output));
  return GF_SUCCESS;
}

static PetscErrorCode ApplyShellTransposed(PC pc, Vec input, Vec output)
{
  Shell *shell;
  PetscCall(PCShellGetContext(pc, &shell));
  return GfToPetsc(SolveTransposed(pc, shell, input, output));
}

static PetscErrorCode DestroyShell(PC pc)
{
  Shell *shell;
  PetscCall(PCShellGetContext(pc, &shell));
  Clear(shell);
  free(shell);
  return 0;
}

GfErrorCode GfUseFronts(PC pc)
{
  Shell *shell = NULL;
  GfCall(GfUseShell(pc, (GfShell){NAME, sizeof *shell, SetUpShell, ApplyShell, DestroyShell}, &shell));
  GfPetsc(PCShellSetApplyTranspose(pc, ApplyShellTransposed));
  return GF_SUCCESS;
}

bool GfUsesFronts(PC pc)
{
  PetscBool is_shell = PETSC_FALSE;
  const char *name = NULL;
  (void)GfPetscTry(PetscObjectTypeCompare((PetscObject)pc, PCSHELL, &is_shell));
  return is_shell && !GfPetscTry(PCShellGetName(pc, &name)) && name && !strcmp(name, NAME);
}

GfErrorCode GfRoundFronts(PC pc)
{
  Shell *shell;
  Mat matrix;
  if (!GfUsesFronts(pc)) return GF_SUCCESS;
  GfPetsc(PCShellGetContext(pc, &shell));
  GfPetsc(PCGetOperators(pc, NULL, &matrix));
  return shell->has_tried_rounding ? GF_SUCCESS : TryRounding(matrix, shell);
}
