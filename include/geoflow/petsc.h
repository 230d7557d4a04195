/** @file
    The PETSc objects underneath, for programs that use PETSc themselves. This is the only header that needs PETSc's.

    Objects from a `Get` are lent. No type of DM and no order of the unknowns is promised, except that a variable's
    Vec fits its DM, and that a state's Vec holds on each rank one variable after another. */
#ifndef GEOFLOW_PETSC_H
#define GEOFLOW_PETSC_H

#include "custom.h"
#include <petscsnes.h>
#include <slepceps.h>

/** An eigenproblem `sum lambda^k A_k x = 0` being described; valid during the callback that receives it. */
typedef struct GfPencil_ *GfPencil;

/** Describes the operator's eigenproblem about the evaluation's state. */
typedef GfErrorCode (*GfPencilFunction)(GfEvaluation evaluation, GfPencil pencil, void *user);

/** Creates `*jacobian` if it is NULL, and fills it with the shifted Jacobian: the derivative of the operator's rows by
    its own variables, numbered as in the operator's own state. The library destroys the matrix. */
typedef GfErrorCode (*GfJacobianFunction)(GfEvaluation evaluation, Mat *jacobian, void *user);

/** Lends the KSP inside an operator's own linear solver. */
typedef GfErrorCode (*GfLendKSPFunction)(GfOperator op, KSP *ksp, void *user);

/** Chooses the method of a KSP that has just been given the operator's assembled Jacobian. */
typedef GfErrorCode (*GfConfigureKSPFunction)(GfEvaluation evaluation, KSP ksp, void *user);

/** A Vec that shares the values of a field. PETSc caches its norms. So after only some ranks have written to a borrowed
    array, make a collective call on the field, such as this one, before a collective call on the Vec. */
GF_API GfErrorCode GfFieldGetVec(GfField field, Vec *vec);

/** The DM of a variable. */
GF_API GfErrorCode GfFieldGetDM(GfField variable, DM *dm);

/** The places of a variable in the Vec of `field`. The caller destroys the index set. */
GF_API GfErrorCode GfFieldCreateIS(GfField field, const char *name, IS *indices);

/** Gives a caller's operator an assembled Jacobian. */
GF_API GfErrorCode GfOperatorSetJacobian(GfOperator op, GfJacobianFunction jacobian);

/** Gives it the assembled, shifted derivative of its rows by a `variable` of another part. The rows are numbered as in
    the operator's own state, and the columns as in that variable's Vec. */
GF_API GfErrorCode GfOperatorSetDerivative(GfOperator op, const char *variable, GfJacobianFunction derivative);

/** Lets GfSolverGetKSP() reach the KSP of a solver given by GfOperatorSetLinearSolver(). */
GF_API GfErrorCode GfOperatorSetKSPLender(GfOperator op, GfLendKSPFunction lend);

/** Replaces the default, a direct solve, for its assembled Jacobian. `configure` is called before the first solve and
    again after a choice has changed, and PETSc's options apply after it. With several variables, the matrix has been
    scaled by rows and columns. */
GF_API GfErrorCode GfOperatorSetKSPConfiguration(GfOperator op, GfConfigureKSPFunction configure);

/** Assembles ``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''`` about `state` at rest. The caller destroys it.
 */
GF_API GfErrorCode GfOperatorCreateJacobian(GfOperator op, GfField state, const double shifts[3], Mat *jacobian);

/** Gives a caller's operator an eigenproblem of its own, which GfEigen takes instead of linearising the residual. */
GF_API GfErrorCode GfOperatorSetPencil(GfOperator op, GfPencilFunction pencil);

/** Sets `A_power`, for a power up to 4, from assembled matrices laid out as the state's Vec; either may be NULL. */
GF_API GfErrorCode GfPencilSetTerm(GfPencil pencil, int power, Mat real, Mat imaginary);

/** Says that the growth rate is the real part of the eigenvalue times this complex factor, 1 by default. */
GF_API GfErrorCode GfPencilSetGrowth(GfPencil pencil, double real, double imaginary);

/** The eigensolver for the vibrations of a large, undamped body. Each solve sets its operators, dimensions and
    tolerances before it reads the options, and then cancels its monitors. The KSP of its ST also solves for every other
    large eigenproblem. Options prefix `gf_eigen_`. */
GF_API GfErrorCode GfEigenGetEPS(GfEigen eigen, EPS *eps);

/** The Newton solver. Its unknown is the correction to the first guess. Options prefix `gf_newton_`. */
GF_API GfErrorCode GfSolverGetSNES(GfSolver solver, SNES *snes);

/** The linear solver for the part of the operator that has `variable`. Options prefix `gf_` and the part's name. */
GF_API GfErrorCode GfSolverGetKSP(GfSolver solver, const char *variable, KSP *ksp);

#endif
