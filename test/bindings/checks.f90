! The Fortran module against exact answers, on any number of ranks. test_languages.py runs it.
module physics
  use geoflow
  implicit none
  double precision, parameter :: pi = acos(-1d0)
  integer :: releases = 0

  ! A body of the caller's own, whose heat flux is its temperature less 3.
  type :: body
    double precision :: temperature(1, 1) = 0, flux(1, 1) = 0, storage(1) = 0
  end type
contains
  subroutine expect(is_true, what)
    logical, intent(in) :: is_true
    character(*), intent(in) :: what
    if (is_true) return
    print '(2a)', 'FAILED: ', what
    error stop 1
  end subroutine

  subroutine expect_error(stat, class, words)
    integer, intent(in) :: stat, class
    character(*), intent(in) :: words
    character(:), allocatable :: message
    call GfGetErrorMessage(message)
    call expect(stat == class .and. index(message, words) > 0, words//', not '//message)
  end subroutine

  subroutine rotation(points, coordinates, values, user, stat)
    type(GfPoints), intent(in) :: points
    double precision, intent(in) :: coordinates(:, :)
    double precision, intent(out) :: values(:, :)
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    select type (user)
    type is (double precision)
      values(1, :) = -user*coordinates(2, :)
      values(2, :) = user*coordinates(1, :)
    end select
  end subroutine

  subroutine refusing(points, coordinates, values, user, stat)
    type(GfPoints), intent(in) :: points
    double precision, intent(in) :: coordinates(:, :)
    double precision, intent(out) :: values(:, :)
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    values = 0
    call GfSetErrorMessage('no data here', stat)
  end subroutine

  ! With u = x (1 - x), this is -div((1 + u) grad u).
  subroutine source(points, coordinates, values, user, stat)
    type(GfPoints), intent(in) :: points
    double precision, intent(in) :: coordinates(:, :)
    double precision, intent(out) :: values(:, :)
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    associate (x => coordinates(1, :))
      values(1, :) = 2*(1 + x*(1 - x)) - (1 - 2*x)**2
    end associate
  end subroutine

  subroutine weak_form(batch, count, user, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(in) :: count
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    double precision, allocatable :: u(:, :), gradient(:, :), given(:, :)
    double precision, pointer, contiguous :: gain(:, :), flux(:, :)
    call GfBatchGetVariable(batch, 'u', 0, GF_PART_VALUE, u)
    call GfBatchGetVariable(batch, 'u', 0, GF_PART_GRADIENT, gradient)
    call GfBatchGetCoefficient(batch, 'source', given)
    call GfBatchGetTerm(batch, 'u', GF_PART_VALUE, gain)
    call GfBatchGetTerm(batch, 'u', GF_PART_GRADIENT, flux)
    call expect(all(shape(flux) == [count, 2]) .and. all(shape(given) == [count, 1]), 'the shapes in a batch')
    gain = -given
    flux = spread(1 + u(:, 1), 2, 2)*gradient
  end subroutine

  ! It vanishes where u = x (1 - x).
  subroutine misfit(points, coordinates, values, user, stat)
    type(GfPoints), intent(in) :: points
    double precision, intent(in) :: coordinates(:, :)
    double precision, intent(out) :: values(:, :)
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    double precision, allocatable :: gradient(:, :)
    call GfPointsGetValues(points, 'u_gradient', gradient)
    call expect(all(shape(gradient) == shape(coordinates)), 'the shape of a gradient at points')
    values(1, :) = gradient(1, :) - (1 - 2*coordinates(1, :))
  end subroutine

  subroutine inflow(batch, count, user, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(in) :: count
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    double precision, allocatable :: wind(:, :)
    double precision, pointer, contiguous :: gain(:, :)
    call GfBatchGetQuantity(batch, wind)
    call GfBatchGetTerm(batch, 'u', GF_PART_VALUE, gain)
    call expect(all(shape(wind) == [count, 2]), 'the shape of a quantity')
    gain(:, 1) = wind(:, 2)
  end subroutine

  subroutine powers(batch, count, user, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(in) :: count
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    double precision, allocatable :: given(:, :)
    double precision, pointer, contiguous :: result(:, :)
    integer :: n
    call GfBatchGetCoefficient(batch, 'source', given)
    call GfBatchGetResult(batch, result)
    do n = 1, size(result, 2)
      result(:, n) = (2 + given(:, 1))**n
    end do
  end subroutine

  subroutine cube(evaluation, value, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    double precision, intent(out) :: value
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    double precision, allocatable :: integrals(:)
    call GfEvaluationIntegrate(evaluation, function=powers, width=3, integrals=integrals)
    value = integrals(3)
  end subroutine

  subroutine mean(evaluation, value, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    double precision, intent(out) :: value
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    type(GfField) :: u
    double precision, allocatable :: integrals(:)
    call GfEvaluationGetVariable(evaluation, 'u', 0, u)
    call GfFieldIntegrate(u, integrals)
    value = integrals(1)
  end subroutine

  subroutine seven(evaluation, value, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    double precision, intent(out) :: value
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    value = 7
  end subroutine

  subroutine no_residual(evaluation, result, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    type(GfField), intent(in) :: result
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
  end subroutine

  subroutine release(user)
    class(*), intent(inout) :: user
    releases = releases + 1
  end subroutine

  subroutine respond(start, end, user, stat)
    double precision, intent(in) :: start, end
    class(*), intent(inout) :: user
    integer, intent(inout) :: stat
    select type (user)
    type is (body)
      user%flux = 3 - user%temperature
    end select
  end subroutine
end module

program checks
  use physics
  use mpi_f08
  implicit none
  type(GfContext) :: context
  type(GfGrid) :: box
  type(GfDiscretization) :: staggered
  integer :: rank

  call GfInitialize()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call GfContextCreate(MPI_COMM_WORLD, context)
  call GfGridCreateBox(context, [8, 4], [0d0, 0d0], [1d0, 1d0], box)
  call GfDiscretizationCreateStaggered(box, staggered)
  call check_communicators()
  call check_errors()
  call check_fields()
  call check_elements()
  call check_eigenvalues()
  call check_coupling()
  if (command_argument_count() > 0) call GfGridSetPeriodic(box, 5) ! without stat
  call GfDiscretizationDestroy(staggered)
  call GfGridDestroy(box)
  call GfContextDestroy(context)
  call GfFinalize()
  print '(a)', 'all is well'
contains
  subroutine check_communicators()
    type(GfContext) :: alone
    type(MPI_Comm) :: comm
    integer :: old_comm, relation
    call GfContextGetComm(context, comm)
    call MPI_Comm_compare(comm, MPI_COMM_WORLD, relation)
    call expect(relation == MPI_CONGRUENT, 'a communicator of mpi_f08')
    call GfContextCreate(MPI_COMM_SELF%MPI_VAL, alone) ! the integer of the module mpi
    call GfContextGetComm(alone, old_comm)
    call MPI_Comm_compare(MPI_Comm(old_comm), MPI_COMM_SELF, relation)
    call expect(relation == MPI_CONGRUENT, 'a communicator of mpi')
    call GfContextDestroy(alone)
  end subroutine

  subroutine check_errors()
    type(GfGrid) :: grid
    type(GfOperator) :: stokes
    character(20) :: padded = 'gravity'
    double precision :: value
    integer :: stat
    call GfGridCreateBox(context, [4, 4], [0d0], [1d0, 1d0], grid, stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'lower has the extent 1')
    call GfOperatorCreateStokes(staggered, stokes)
    call GfOperatorSetParameter(stokes, 'größe', 1d0, stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, '"größe"')
    call GfOperatorSetCoefficientValues(stokes, name='force', values=[1d0, 2d0, 3d0], stat=stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'it must have 2')
    call GfOperatorSetBoundaryValues(stokes, 'roof', 'velocity', [1d0, 2d0], stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'boundary')
    call GfOperatorSetResidual(stokes, no_residual, stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'is not the caller''s own')
    call GfOperatorSetCoefficientValues(stokes, name='force', values=[1d0, 2d0])
    call GfOperatorGetParameter(stokes, 'force[1]', value)
    call expect(abs(value - 2) <= 0, 'the components of a coefficient')
    call GfOperatorGetParameter(stokes, padded, value)
    call expect(abs(value - 1) <= 0, 'a name with trailing blanks')
    call GfOperatorDestroy(stokes)
  end subroutine

  subroutine check_fields()
    type(GfField) :: velocity
    type(GfArray) :: array
    double precision, target :: rate = 2
    double precision :: places(3, 2), least, greatest
    double precision, allocatable :: values(:, :), nodes(:), coordinates(:, :)
    double precision, pointer, contiguous :: own(:)
    character(:), allocatable :: name
    integer :: stat
    call GfGridGetNodes(box, 1, nodes)
    call expect(size(nodes) == 5 .and. abs(nodes(2) - 0.25d0) < 1d-15, 'a lent array')
    call GfFieldCreate(staggered, 'velocity', GF_VECTOR, velocity)
    call GfFieldGetComponentName(velocity, 1, name)
    call expect(name == 'z' .and. len(name) == 1, 'a lent string')
    call GfFieldSetFunction(velocity, rotation, rate)
    call GfFieldSetFunction(velocity, refusing, stat=stat)
    call expect_error(stat, GF_ERROR_CALLBACK, 'no data here')
    places = reshape([0.3d0, 0.4d0, 9d0, 0.6d0, 0.7d0, 9d0], [3, 2])
    call GfFieldProbe(velocity, places(1:2, :), values)
    call expect(all(abs(values - reshape([-0.8d0, 0.6d0, -1.4d0, 1.2d0], [2, 2])) < 1d-14), 'a section of an array')
    call GfFieldProbe(velocity, places, values, stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'coordinates has the extent 3')
    call GfFieldGetArray(velocity, 0, GF_WRITE, array)
    call GfArrayGetValues(array, values=own)
    call GfArrayGetCoordinates(array, coordinates)
    own = 10*coordinates(1, :)
    call GfFieldRestoreArray(velocity, array)
    call GfFieldGetRange(velocity, least, greatest)
    call expect(abs(greatest - 10) < 1d-14 .and. abs(least) < 1d-14, 'a borrowed array')
    call GfFieldDestroy(velocity)
  end subroutine

  subroutine check_elements()
    type(GfGrid) :: mesh
    type(GfDiscretization) :: elements
    type(GfOperator) :: op
    type(GfField) :: state
    type(GfSolver) :: solver
    double precision :: first, second
    call GfGridCreateTriangulated(box, mesh)
    call GfDiscretizationCreateLagrange(mesh, 2, elements)
    call GfOperatorCreate(context, 'diffusion', op)
    call GfOperatorAddVariable(op, elements, 'u', GF_SCALAR, 0)
    call GfOperatorAddCoefficient(op, 'source', 0d0)
    call GfOperatorAddDiagnostic(op, 'mean', mean)
    call GfOperatorAddDiagnostic(op, 'seven', seven)
    call GfOperatorAddDiagnostic(op, 'cube', cube)
    call GfOperatorAddBoundaryQuantity(op, 'wind', GF_VECTOR)
    call GfOperatorSetBoundaryTerm(op, 'wind', 'u', inflow)
    call GfOperatorSetBoundaryValues(op, 'top', 'wind', [5d0, 0d0])
    call GfOperatorSetRelease(op, release)
    call GfOperatorSetCellTerm(op, weak_form)
    call GfOperatorSetCoefficientFunction(op, name='source', function=source)
    call GfOperatorSetConstraint(op, 'value', 'u', GF_CONSTRAINT_VALUE)
    call GfOperatorSetBoundaryValue(op, 'left', 'value', 0d0)
    call GfOperatorSetBoundaryValue(op, 'right', 'value', 0d0)
    call GfOperatorCreateState(op, state)
    call GfSolverCreate(op, solver)
    call GfSolverSolve(solver, state)
    call GfOperatorGetDiagnostic(op, state, name='mean', value=first)
    call GfOperatorGetDiagnostic(op, state, name='seven', value=second)
    call expect(abs(first - 1d0/6) < 1d-8 .and. abs(second - 7) <= 0, 'a weak form with two diagnostics')
    call GfOperatorSetCoefficientFunction(op, name='source', function=misfit)
    call GfOperatorGetDiagnostic(op, state, name='cube', value=first)
    call expect(abs(first - 8) < 1d-6, 'a result of three entries')
    call GfSolverDestroy(solver)
    call GfFieldDestroy(state)
    call GfOperatorDestroy(op)
    call expect(releases == 1, 'the release of an operator')
    call GfDiscretizationDestroy(elements)
    call GfGridDestroy(mesh)
  end subroutine

  ! The slowest decay between two cold walls, at the rate of three-point differences.
  subroutine check_eigenvalues()
    type(GfOperator) :: heat
    type(GfEigen) :: eigen
    type(GfField) :: mode
    complex(kind(1d0)) :: eigenvalue
    complex(kind(1d0)), allocatable :: followed(:)
    double precision :: exact
    exact = -(16*sin(pi/16))**2
    call GfOperatorCreateHeat(staggered, heat)
    call GfOperatorSetBoundaryValue(heat, 'left', 'temperature', 0d0)
    call GfOperatorSetBoundaryValue(heat, 'right', 'temperature', 0d0)
    call GfEigenCreate(heat, eigen)
    call GfEigenSolve(eigen)
    call GfEigenGetEigenvalue(eigen, 0, eigenvalue)
    call GfEigenCreateMode(eigen, 0, mode)
    call GfEigenFollow(eigen, index=0, parameter='conductivity', values=[1.1d0, 1.2d0], eigenvalues=followed)
    call expect(all(abs([eigenvalue, followed] - exact*[1d0, 1.1d0, 1.2d0]) < 1d-7), 'complex results')
    call GfFieldDestroy(mode)
    call GfEigenDestroy(eigen)
    call GfOperatorDestroy(heat)
  end subroutine

  ! A slab that is cold on the left conducts as much as its right wall is warm, so that wall is at 3/2.
  subroutine check_coupling()
    type(body), target, save :: own
    type(GfOperator) :: heat
    type(GfParticipant) :: both(2)
    type(GfCoupler) :: coupler
    double precision :: place(2, 1) = reshape([1d0, 0.375d0], [2, 1])
    double precision, allocatable :: points(:, :), values(:, :)
    double precision, target :: too_long(1, 2)
    integer :: here, stat
    here = merge(1, 0, rank == 0)
    call GfOperatorCreateHeat(staggered, heat)
    call GfOperatorSetBoundaryValue(heat, 'left', 'temperature', 0d0)
    call GfParticipantCreateWithOperator(context, 'slab', heat, both(1))
    call GfParticipantCreateDistributed(context, 'body', respond, both(2), own)
    call GfParticipantAddPlace(both(2), 'wall', place(:, :here))
    call GfParticipantAddInput(both(2), 'temperature@wall', too_long, stat)
    call expect_error(stat, GF_ERROR_ARGUMENT, 'values has the extent 2 in its dimension 2')
    call GfParticipantAddInput(both(2), 'temperature@wall', own%temperature(:, :here))
    call GfParticipantAddOutput(both(2), 'flux@wall', own%flux(:, :here))
    call GfParticipantSetStorage(both(2), own%storage)
    call GfCouplerCreateWithParticipants(both, coupler)
    call GfCouplerAddExchange(coupler, both(1), 'temperature@right', both(2), 'temperature@wall', &
                              GF_EXCHANGE_CONSISTENT, GF_MAPPING_NEAREST, 1d0)
    call GfCouplerAddExchange(coupler, both(2), 'flux@wall', both(1), 'heat_flux@right', &
                              GF_EXCHANGE_CONSISTENT, GF_MAPPING_NEAREST, 1d0)
    call GfCouplerSolve(coupler)
    call expect(all(abs(own%temperature(:, :here) - 1.5d0) < 1d-5), 'arrays that the library keeps')
    call GfCouplerGetData(coupler, both(1), 'heat_flux@right', points, values)
    call expect(size(points, 1) == 2 .and. size(values, 1) == 1, 'the shapes of exchanged data')
    call expect(all(abs(points(1, :) - 1) < 1d-14) .and. all(abs(values - 1.5d0) < 1d-5), 'exchanged data')
    call GfCouplerDestroy(coupler)
    call GfParticipantDestroy(both(1))
    call GfParticipantDestroy(both(2))
    call GfOperatorDestroy(heat)
  end subroutine
end program
