! The tutorial in Fortran: convection at a Rayleigh number of 10,000, stepped, solved and analysed.
program tutorial
  use geoflow
  use mpi_f08, only: MPI_COMM_WORLD
  implicit none
  type(GfContext) :: context
  type(GfGrid) :: grid
  type(GfDiscretization) :: staggered
  type(GfOperator) :: convection
  type(GfField) :: state
  type(GfIntegrator) :: integrator
  type(GfOutput) :: output
  type(GfSolver) :: solver
  type(GfEigen) :: eigen
  double precision :: nusselt, growth

  call GfInitialize()
  call GfContextCreate(MPI_COMM_WORLD, context)
  call GfGridCreateBox(context, [24, 24], [0d0, 0d0], [1d0, 1d0], grid)
  call GfDiscretizationCreateStaggered(grid, staggered)
  call GfOperatorCreateConvection(staggered, convection)
  call GfOperatorSetParameter(convection, 'rayleigh', 1d4)

  ! 1. Step from the standard start, and write the state.
  call GfOperatorCreateState(convection, state)
  call GfIntegratorCreate(convection, integrator)
  call GfIntegratorAdvance(integrator, state, 0.05d0)
  call GfOutputCreate(context, 'tutorial', GF_OUTPUT_REPLACE, output)
  call GfOutputWrite(output, state)

  ! 2. Solve for the steady state that this leads to.
  call GfSolverCreate(convection, solver)
  call GfSolverSolve(solver, state)
  call GfOperatorGetDiagnostic(convection, state, 'top', 'nusselt', nusselt)

  ! 3. Ask whether it is stable.
  call GfEigenCreate(convection, eigen)
  call GfEigenSolve(eigen, state)
  call GfEigenGetGrowthRate(eigen, 0, growth)
  print '(a, f0.3, a, f0.1)', 'Nu = ', nusselt, '; the slowest disturbance grows at the rate ', growth

  call GfEigenDestroy(eigen)
  call GfSolverDestroy(solver)
  call GfOutputDestroy(output)
  call GfIntegratorDestroy(integrator)
  call GfFieldDestroy(state)
  call GfOperatorDestroy(convection)
  call GfDiscretizationDestroy(staggered)
  call GfGridDestroy(grid)
  call GfContextDestroy(context)
  call GfFinalize()
end program
