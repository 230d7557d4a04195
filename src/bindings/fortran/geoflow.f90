! The Fortran interface of libgeoflow. docs/fortran.md has its rules, and the C headers each procedure's contract.
! Written by src/bindings/generate.py from the headers and template.f90. Do not edit this copy.
module geoflow
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use mpi_f08, only: MPI_Comm
  implicit none
  private
  public :: GfInitialize

  integer, parameter, public :: GF_VERSION_MAJOR = 1
  integer, parameter, public :: GF_VERSION_MINOR = 1
  integer, parameter, public :: GF_VERSION_PATCH = 0
  integer, parameter, public :: GF_BRANCH_REGULAR = 0
  integer, parameter, public :: GF_BRANCH_BOUND = 1
  integer, parameter, public :: GF_BRANCH_FOLD = 2
  integer, parameter, public :: GF_BRANCH_BRANCHING = 3
  integer, parameter, public :: GF_BRANCH_HOPF = 4
  integer, parameter, public :: GF_BRANCH_CLOSED = 5
  integer, parameter, public :: GF_SUCCESS = 0
  integer, parameter, public :: GF_ERROR_ARGUMENT = 1
  integer, parameter, public :: GF_ERROR_ORDER = 2
  integer, parameter, public :: GF_ERROR_UNSUPPORTED = 3
  integer, parameter, public :: GF_ERROR_NOT_CONVERGED = 4
  integer, parameter, public :: GF_ERROR_MODEL = 5
  integer, parameter, public :: GF_ERROR_CALLBACK = 6
  integer, parameter, public :: GF_ERROR_FILE = 7
  integer, parameter, public :: GF_ERROR_SIZE = 8
  integer, parameter, public :: GF_ERROR_EXTERNAL = 9
  integer, parameter, public :: GF_COUPLING_QUASI_NEWTON = 0
  integer, parameter, public :: GF_COUPLING_AITKEN = 1
  integer, parameter, public :: GF_COUPLING_RELAXATION = 2
  integer, parameter, public :: GF_COUPLING_STAGGERED = 3
  integer, parameter, public :: GF_EXCHANGE_CONSISTENT = 0
  integer, parameter, public :: GF_EXCHANGE_CONSERVATIVE = 1
  integer, parameter, public :: GF_MAPPING_AUTOMATIC = 0
  integer, parameter, public :: GF_MAPPING_NEAREST = 1
  integer, parameter, public :: GF_MAPPING_SMOOTH = 2
  integer, parameter, public :: GF_MAPPING_PROJECTION = 3
  integer, parameter, public :: GF_MAPPING_OVERLAP = 4
  integer, parameter, public :: GF_TRAIT_LINEAR = 0
  integer, parameter, public :: GF_TRAIT_INDEPENDENT = 1
  integer, parameter, public :: GF_TRAIT_ELIMINATED = 2
  integer, parameter, public :: GF_TRAIT_IMPULSIVE = 3
  integer, parameter, public :: GF_TRAIT_DEFINITE = 4
  integer, parameter, public :: GF_TRAIT_TRANSPORT = 5
  integer, parameter, public :: GF_TRAIT_MILD = 6
  integer, parameter, public :: GF_EIGEN_MOST_UNSTABLE = 0
  integer, parameter, public :: GF_EIGEN_NEAREST = 1
  integer, parameter, public :: GF_EIGEN_VIBRATION = 2
  integer, parameter, public :: GF_EIGEN_SPECTRUM = 3
  integer, parameter, public :: GF_EIGEN_METHOD_AUTOMATIC = 0
  integer, parameter, public :: GF_EIGEN_METHOD_FACTORS = 1
  integer, parameter, public :: GF_EIGEN_METHOD_PRECONDITIONER = 2
  integer, parameter, public :: GF_PART_VALUE = 0
  integer, parameter, public :: GF_PART_GRADIENT = 1
  integer, parameter, public :: GF_PART_LAPLACIAN = 2
  integer, parameter, public :: GF_PART_CENTRE = 3
  integer, parameter, public :: GF_CONSTRAINT_NONE = 0
  integer, parameter, public :: GF_CONSTRAINT_VALUE = 1
  integer, parameter, public :: GF_CONSTRAINT_FLOW = 2
  integer, parameter, public :: GF_CONSTRAINT_WALL = 3
  integer, parameter, public :: GF_CONSTRAINT_SLIDING = 4
  integer, parameter, public :: GF_CONSTRAINT_LOAD = 5
  integer, parameter, public :: GF_SCALAR = 0
  integer, parameter, public :: GF_VECTOR = 1
  integer, parameter, public :: GF_TENSOR = 2
  integer, parameter, public :: GF_CURL = 3
  integer, parameter, public :: GF_NUMBER = 4
  integer, parameter, public :: GF_INTERFACES = 5
  integer, parameter, public :: GF_READ = 1
  integer, parameter, public :: GF_WRITE = 2
  integer, parameter, public :: GF_READ_WRITE = 3
  integer, parameter, public :: GF_PLANAR = 0
  integer, parameter, public :: GF_CYLINDRICAL = 1
  integer, parameter, public :: GF_SPHERICAL = 2
  integer, parameter, public :: GF_WEIGHTS_VOLUME = 0
  integer, parameter, public :: GF_WEIGHTS_FACES = 1
  integer, parameter, public :: GF_MAP_LINEAR = 0
  integer, parameter, public :: GF_MAP_MIDDLE = 1
  integer, parameter, public :: GF_MAP_BOTTOM = 2
  integer, parameter, public :: GF_MAP_TOP = 3
  integer, parameter, public :: GF_MAP_ENDS = 4
  integer, parameter, public :: GF_SCHEME_DEFAULT = 0
  integer, parameter, public :: GF_SCHEME_IMEX = 1
  integer, parameter, public :: GF_SCHEME_BDF2 = 2
  integer, parameter, public :: GF_SCHEME_BACKWARD_EULER = 3
  integer, parameter, public :: GF_SCHEME_ADAMS_BASHFORTH = 4
  integer, parameter, public :: GF_SCHEME_NEWMARK = 5
  integer, parameter, public :: GF_SCHEME_OWN_STEP = 6
  integer, parameter, public :: GF_NAMES_OF_PARTS = 0
  integer, parameter, public :: GF_NAMES_OF_VARIABLES = 1
  integer, parameter, public :: GF_NAMES_OF_COEFFICIENTS = 2
  integer, parameter, public :: GF_NAMES_OF_CHOICES = 3
  integer, parameter, public :: GF_NAMES_OF_BOUNDARY_QUANTITIES = 4
  integer, parameter, public :: GF_NAMES_OF_DIAGNOSTICS = 5
  integer, parameter, public :: GF_NAMES_OF_BOUNDARY_DIAGNOSTICS = 6
  integer, parameter, public :: GF_NAMES_OF_DERIVED_FIELDS = 7
  integer, parameter, public :: GF_NAMES_OF_TOTALS = 8
  integer, parameter, public :: GF_OUTPUT_REPLACE = 0
  integer, parameter, public :: GF_OUTPUT_CONTINUE = 1
  integer, parameter, public :: GF_OPTIMAL_INPUT = 0
  integer, parameter, public :: GF_OPTIMAL_OUTPUT = 1
  integer, parameter, public :: GF_EIGENVALUE_GROWTH_RATE = 0
  integer, parameter, public :: GF_EIGENVALUE_REAL = 1
  integer, parameter, public :: GF_EIGENVALUE_IMAGINARY = 2
  integer, parameter, public :: GF_SOLVER_DEFAULT = 0
  integer, parameter, public :: GF_SOLVER_NEWTON = 1
  integer, parameter, public :: GF_SOLVER_PSEUDO_TIME = 2
  integer, parameter, public :: GF_SOLVER_PICARD = 3

  integer, parameter :: UNKNOWN = 0, MIXED = -1 ! in place of a dimension

  ! A procedure of the caller's. All those of an operator share one user pointer in C, so each has a numbered slot, and
  ! each slot an entry for C to call.
  type :: callback
    integer :: family = 0, slot = 0
    integer :: extents(2) = 0 ! of the arrays that it gets
    class(callback), pointer :: next => null()
  end type

  ! What the user pointer of C points to.
  type :: record
    class(*), pointer :: user => null()
    class(callback), pointer :: callbacks => null()
    type(c_ptr) :: owner = c_null_ptr ! the handle that was created with it
    integer :: dimension = UNKNOWN
  end type

  type :: handle
    type(c_ptr) :: address = c_null_ptr ! the handle of C
    type(c_ptr), private :: lender = c_null_ptr
    type(record), pointer, private :: record => null()
    integer, private :: dimension = UNKNOWN ! of the grids that it was made from
    integer, private :: count = 0 ! of the points of a callback
  end type

  type, extends(handle), public :: GfBranch
  end type
  type, extends(handle), public :: GfContext
  end type
  type, extends(handle), public :: GfGrid
  end type
  type, extends(handle), public :: GfDiscretization
  end type
  type, extends(handle), public :: GfField
  end type
  type, extends(handle), public :: GfMarkers
  end type
  type, extends(handle), public :: GfOperator
  end type
  type, extends(handle), public :: GfSolver
  end type
  type, extends(handle), public :: GfIntegrator
  end type
  type, extends(handle), public :: GfEigen
  end type
  type, extends(handle), public :: GfOutput
  end type
  type, extends(handle), public :: GfParticipant
  end type
  type, extends(handle), public :: GfCoupler
  end type
  type, extends(handle), public :: GfEvaluation
  end type
  type, extends(handle), public :: GfBatch
  end type
  type, extends(handle), public :: GfPoints
  end type
  type, extends(handle), public :: GfArray
  end type
  type, extends(handle), public :: GfSnapshot
  end type
  type, extends(handle), public :: GfRecorder
  end type
  type, extends(handle), public :: GfResponse
  end type
  type, extends(handle), public :: GfSensitivity
  end type

  public :: GfAdvanceFunction
  abstract interface
    subroutine GfAdvanceFunction(start, end, user, stat)
      import
      real(c_double), intent(in) :: start
      real(c_double), intent(in) :: end
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfAdvanceFunction
    procedure(GfAdvanceFunction), pointer, nopass :: given => null()
  end type

  public :: GfTakeFunction
  abstract interface
    subroutine GfTakeFunction(input, user, stat)
      import
      real(c_double), intent(in) :: input(:, :)
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfTakeFunction
    procedure(GfTakeFunction), pointer, nopass :: given => null()
  end type

  public :: GfGiveFunction
  abstract interface
    subroutine GfGiveFunction(output, user, stat)
      import
      real(c_double), intent(out) :: output(:, :)
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfGiveFunction
    procedure(GfGiveFunction), pointer, nopass :: given => null()
  end type

  public :: GfRollbackFunction
  abstract interface
    subroutine GfRollbackFunction(user, stat)
      import
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfRollbackFunction
    procedure(GfRollbackFunction), pointer, nopass :: given => null()
  end type

  public :: GfCouplerMonitorFunction
  abstract interface
    subroutine GfCouplerMonitorFunction(coupler, user, stat)
      import
      type(GfCoupler), intent(in) :: coupler
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfCouplerMonitorFunction
    procedure(GfCouplerMonitorFunction), pointer, nopass :: given => null()
  end type

  public :: GfFieldFunction
  abstract interface
    subroutine GfFieldFunction(evaluation, result, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      type(GfField), intent(in) :: result
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfFieldFunction
    procedure(GfFieldFunction), pointer, nopass :: given => null()
  end type

  public :: GfLinearFunction
  abstract interface
    subroutine GfLinearFunction(evaluation, input, result, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      type(GfField), intent(in) :: input
      type(GfField), intent(in) :: result
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfLinearFunction
    procedure(GfLinearFunction), pointer, nopass :: given => null()
  end type

  public :: GfNumberFunction
  abstract interface
    subroutine GfNumberFunction(evaluation, value, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      real(c_double), intent(out) :: value
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfNumberFunction
    procedure(GfNumberFunction), pointer, nopass :: given => null()
  end type

  public :: GfBoundaryNumberFunction
  abstract interface
    subroutine GfBoundaryNumberFunction(evaluation, boundary, value, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      character(*), intent(in) :: boundary
      real(c_double), intent(out) :: value
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfBoundaryNumberFunction
    procedure(GfBoundaryNumberFunction), pointer, nopass :: given => null()
  end type

  public :: GfDeriveFunction
  abstract interface
    subroutine GfDeriveFunction(evaluation, name, field, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      character(*), intent(in) :: name
      type(GfField), intent(out) :: field
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfDeriveFunction
    procedure(GfDeriveFunction), pointer, nopass :: given => null()
  end type

  public :: GfReleaseFunction
  abstract interface
    subroutine GfReleaseFunction(user)
      import
      class(*), intent(inout) :: user
    end subroutine
  end interface
  type, extends(callback) :: held_GfReleaseFunction
    procedure(GfReleaseFunction), pointer, nopass :: given => null()
  end type

  public :: GfHookFunction
  abstract interface
    subroutine GfHookFunction(evaluation, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfHookFunction
    procedure(GfHookFunction), pointer, nopass :: given => null()
  end type

  public :: GfNullSpaceFunction
  abstract interface
    subroutine GfNullSpaceFunction(evaluation, index, vector, count, user, stat)
      import
      type(GfEvaluation), intent(in) :: evaluation
      integer, intent(in) :: index
      type(GfField), intent(in) :: vector
      integer, intent(out) :: count
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfNullSpaceFunction
    procedure(GfNullSpaceFunction), pointer, nopass :: given => null()
  end type

  public :: GfRebuildFunction
  abstract interface
    subroutine GfRebuildFunction(discretization, op, user, stat)
      import
      type(GfDiscretization), intent(in) :: discretization
      type(GfOperator), intent(out) :: op
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfRebuildFunction
    procedure(GfRebuildFunction), pointer, nopass :: given => null()
  end type

  public :: GfBatchFunction
  abstract interface
    subroutine GfBatchFunction(batch, count, user, stat)
      import
      type(GfBatch), intent(in) :: batch
      integer, intent(in) :: count
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfBatchFunction
    procedure(GfBatchFunction), pointer, nopass :: given => null()
  end type

  public :: GfPointFunction
  abstract interface
    subroutine GfPointFunction(points, coordinates, values, user, stat)
      import
      type(GfPoints), intent(in) :: points
      real(c_double), intent(in) :: coordinates(:, :)
      real(c_double), intent(out) :: values(:, :)
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfPointFunction
    procedure(GfPointFunction), pointer, nopass :: given => null()
  end type

  public :: GfMonitorFunction
  abstract interface
    subroutine GfMonitorFunction(integrator, state, user, stat)
      import
      type(GfIntegrator), intent(in) :: integrator
      type(GfField), intent(in) :: state
      class(*), intent(inout) :: user
      integer, intent(inout) :: stat
    end subroutine
  end interface
  type, extends(callback) :: held_GfMonitorFunction
    procedure(GfMonitorFunction), pointer, nopass :: given => null()
  end type

  integer, target, save :: no_user = 0

  interface
    integer(c_int) function c_GfInitialize(argc, argv) bind(c, name='GfInitialize')
      import
      integer(c_int) :: argc
      type(c_ptr) :: argv
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
    type(c_funptr) function c_dlsym(library, name) bind(c, name='dlsym')
      import
      type(c_ptr), value :: library
      character(kind=c_char), intent(in) :: name(*)
    end function
    integer(c_int) function c_GfBranchCreate(op, parameter, branch) &
        bind(c, name='GfBranchCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: parameter
      type(c_ptr) :: branch
    end function
    integer(c_int) function c_GfBranchSetModeCount(branch, count) &
        bind(c, name='GfBranchSetModeCount')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function c_GfBranchSetLongestStep(branch, step) &
        bind(c, name='GfBranchSetLongestStep')
      import
      type(c_ptr), value :: branch
      real(c_double), value :: step
    end function
    integer(c_int) function c_GfBranchSetTolerance(branch, tolerance) &
        bind(c, name='GfBranchSetTolerance')
      import
      type(c_ptr), value :: branch
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfBranchSetStepLimit(branch, limit) &
        bind(c, name='GfBranchSetStepLimit')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfBranchAddDiagnostic(branch, boundary, name) &
        bind(c, name='GfBranchAddDiagnostic')
      import
      type(c_ptr), value :: branch
      type(c_ptr), value :: boundary
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfBranchStart(branch, state, direction) &
        bind(c, name='GfBranchStart')
      import
      type(c_ptr), value :: branch
      type(c_ptr), value :: state
      integer(c_int), value :: direction
    end function
    integer(c_int) function c_GfBranchAdvance(branch, lower, upper, state, kind) &
        bind(c, name='GfBranchAdvance')
      import
      type(c_ptr), value :: branch
      real(c_double), value :: lower
      real(c_double), value :: upper
      type(c_ptr), value :: state
      integer(c_int) :: kind
    end function
    integer(c_int) function c_GfBranchSwitch(branch, index, side) &
        bind(c, name='GfBranchSwitch')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: index
      integer(c_int), value :: side
    end function
    integer(c_int) function c_GfBranchGetPointCount(branch, count) &
        bind(c, name='GfBranchGetPointCount')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfBranchGetPoint(branch, index, curve, kind, parameter, unstable) &
        bind(c, name='GfBranchGetPoint')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: index
      integer(c_int64_t) :: curve
      integer(c_int) :: kind
      real(c_double) :: parameter
      integer(c_int64_t) :: unstable
    end function
    integer(c_int) function c_GfBranchGetEigenvalue(branch, index, mode, eigenvalue) &
        bind(c, name='GfBranchGetEigenvalue')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: mode
      type(c_ptr), value :: eigenvalue
    end function
    integer(c_int) function c_GfBranchGetDiagnostic(branch, index, column, value) &
        bind(c, name='GfBranchGetDiagnostic')
      import
      type(c_ptr), value :: branch
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: column
      real(c_double) :: value
    end function
    integer(c_int) function c_GfBranchWrite(branch, path) &
        bind(c, name='GfBranchWrite')
      import
      type(c_ptr), value :: branch
      type(c_ptr), value :: path
    end function
    integer(c_int) function c_GfBranchDescribe(branch, text) &
        bind(c, name='GfBranchDescribe')
      import
      type(c_ptr), value :: branch
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfBranchDestroy(branch) &
        bind(c, name='GfBranchDestroy')
      import
      type(c_ptr) :: branch
    end function
    integer(c_int) function c_GfFieldGradient(input, output) &
        bind(c, name='GfFieldGradient')
      import
      type(c_ptr), value :: input
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfFieldDivergence(input, output) &
        bind(c, name='GfFieldDivergence')
      import
      type(c_ptr), value :: input
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfFieldCurl(input, output) &
        bind(c, name='GfFieldCurl')
      import
      type(c_ptr), value :: input
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfFieldAdvect(velocity, scalar, output) &
        bind(c, name='GfFieldAdvect')
      import
      type(c_ptr), value :: velocity
      type(c_ptr), value :: scalar
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfFieldGetCourantStep(velocity, step) &
        bind(c, name='GfFieldGetCourantStep')
      import
      type(c_ptr), value :: velocity
      real(c_double) :: step
    end function
    integer(c_int) function c_GfFieldComputeProfile(variable, count, heights, means) &
        bind(c, name='GfFieldComputeProfile')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: count
      type(c_ptr), value :: heights
      type(c_ptr), value :: means
    end function
    integer(c_int) function c_GfFieldDifferentiate(input, output) &
        bind(c, name='GfFieldDifferentiate')
      import
      type(c_ptr), value :: input
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfEvaluateLegendre(degree, theta, value, derivative) &
        bind(c, name='GfEvaluateLegendre')
      import
      integer(c_int), value :: degree
      real(c_double), value :: theta
      real(c_double) :: value
      real(c_double) :: derivative
    end function
    integer(c_int) function c_GfFieldProjectLegendre(variable, radius, degree, coefficients) &
        bind(c, name='GfFieldProjectLegendre')
      import
      type(c_ptr), value :: variable
      real(c_double), value :: radius
      integer(c_int), value :: degree
      type(c_ptr), value :: coefficients
    end function
    integer(c_int) function c_GfContextCreateFortran(comm, context) &
        bind(c, name='GfContextCreateFortran')
      import
      integer(c_int), value :: comm
      type(c_ptr) :: context
    end function
    integer(c_int) function c_GfContextSetOptionsPrefix(context, prefix) &
        bind(c, name='GfContextSetOptionsPrefix')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: prefix
    end function
    integer(c_int) function c_GfContextGetComm(context, comm) &
        bind(c, name='GfContextGetComm')
      import
      type(c_ptr), value :: context
      type(c_ptr) :: comm
    end function
    integer(c_int) function c_GfContextDescribe(context, text) &
        bind(c, name='GfContextDescribe')
      import
      type(c_ptr), value :: context
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfContextDestroy(context) &
        bind(c, name='GfContextDestroy')
      import
      type(c_ptr) :: context
    end function
    integer(c_int) function c_GfOperatorCreateConvection(staggered, op) &
        bind(c, name='GfOperatorCreateConvection')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateViscoelasticConvection(staggered, op) &
        bind(c, name='GfOperatorCreateViscoelasticConvection')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfFinalize() &
        bind(c, name='GfFinalize')
      import
    end function
    integer(c_int) function c_GfGetVersion(major, minor, patch) &
        bind(c, name='GfGetVersion')
      import
      integer(c_int) :: major
      integer(c_int) :: minor
      integer(c_int) :: patch
    end function
    integer(c_int) function c_GfGetErrorMessage(message) &
        bind(c, name='GfGetErrorMessage')
      import
      type(c_ptr) :: message
    end function
    integer(c_int) function c_GfSetErrorMessage(message) &
        bind(c, name='GfSetErrorMessage')
      import
      type(c_ptr), value :: message
    end function
    integer(c_int) function c_GfParticipantCreateWithOperator(context, name, op, participant) &
        bind(c, name='GfParticipantCreateWithOperator')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: name
      type(c_ptr), value :: op
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfParticipantCreateFromOperator(op, boundary, input, output, participant) &
        bind(c, name='GfParticipantCreateFromOperator')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: boundary
      type(c_ptr), value :: input
      type(c_ptr), value :: output
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfParticipantGetOperator(participant, op) &
        bind(c, name='GfParticipantGetOperator')
      import
      type(c_ptr), value :: participant
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfParticipantGetState(participant, state) &
        bind(c, name='GfParticipantGetState')
      import
      type(c_ptr), value :: participant
      type(c_ptr) :: state
    end function
    integer(c_int) function c_GfParticipantGetIntegrator(participant, integrator) &
        bind(c, name='GfParticipantGetIntegrator')
      import
      type(c_ptr), value :: participant
      type(c_ptr) :: integrator
    end function
    integer(c_int) function c_GfParticipantGetSolver(participant, solver) &
        bind(c, name='GfParticipantGetSolver')
      import
      type(c_ptr), value :: participant
      type(c_ptr) :: solver
    end function
    integer(c_int) function c_GfParticipantCreateDistributed(context, name, advance, user, participant) &
        bind(c, name='GfParticipantCreateDistributed')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: name
      type(c_funptr), value :: advance
      type(c_ptr), value :: user
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfParticipantAddPlace(participant, place, dimension, count, points) &
        bind(c, name='GfParticipantAddPlace')
      import
      type(c_ptr), value :: participant
      type(c_ptr), value :: place
      integer(c_int), value :: dimension
      integer(c_int64_t), value :: count
      type(c_ptr), value :: points
    end function
    integer(c_int) function c_GfParticipantSetCells(participant, place, corners, count, points) &
        bind(c, name='GfParticipantSetCells')
      import
      type(c_ptr), value :: participant
      type(c_ptr), value :: place
      integer(c_int), value :: corners
      integer(c_int64_t), value :: count
      type(c_ptr), value :: points
    end function
    integer(c_int) function c_GfParticipantGetPointCount(participant, name, count) &
        bind(c, name='GfParticipantGetPointCount')
      import
      type(c_ptr), value :: participant
      type(c_ptr), value :: name
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfParticipantAddInput(participant, name, components, values) &
        bind(c, name='GfParticipantAddInput')
      import
      type(c_ptr), value :: participant
      type(c_ptr), value :: name
      integer(c_int), value :: components
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfParticipantAddOutput(participant, name, components, values) &
        bind(c, name='GfParticipantAddOutput')
      import
      type(c_ptr), value :: participant
      type(c_ptr), value :: name
      integer(c_int), value :: components
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfParticipantCreate(context, name, count, points, components, take, advance, give, &
        user, participant) &
        bind(c, name='GfParticipantCreate')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: name
      integer(c_int64_t), value :: count
      type(c_ptr), value :: points
      integer(c_int), value :: components
      type(c_funptr), value :: take
      type(c_funptr), value :: advance
      type(c_funptr), value :: give
      type(c_ptr), value :: user
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfParticipantSetSegments(participant, count, ends) &
        bind(c, name='GfParticipantSetSegments')
      import
      type(c_ptr), value :: participant
      integer(c_int64_t), value :: count
      type(c_ptr), value :: ends
    end function
    integer(c_int) function c_GfParticipantSetStorage(participant, count, values) &
        bind(c, name='GfParticipantSetStorage')
      import
      type(c_ptr), value :: participant
      integer(c_int64_t), value :: count
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfParticipantSetRollback(participant, save, restore) &
        bind(c, name='GfParticipantSetRollback')
      import
      type(c_ptr), value :: participant
      type(c_funptr), value :: save
      type(c_funptr), value :: restore
    end function
    integer(c_int) function c_GfParticipantSetSubsteps(participant, count) &
        bind(c, name='GfParticipantSetSubsteps')
      import
      type(c_ptr), value :: participant
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function c_GfParticipantDescribe(participant, text) &
        bind(c, name='GfParticipantDescribe')
      import
      type(c_ptr), value :: participant
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfParticipantDestroy(participant) &
        bind(c, name='GfParticipantDestroy')
      import
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfCouplerCreateWithParticipants(count, participants, coupler) &
        bind(c, name='GfCouplerCreateWithParticipants')
      import
      integer(c_int64_t), value :: count
      type(c_ptr), value :: participants
      type(c_ptr) :: coupler
    end function
    integer(c_int) function c_GfCouplerAddExchange(coupler, from, output, to, input, kind, method, factor) &
        bind(c, name='GfCouplerAddExchange')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: from
      type(c_ptr), value :: output
      type(c_ptr), value :: to
      type(c_ptr), value :: input
      integer(c_int), value :: kind
      integer(c_int), value :: method
      real(c_double), value :: factor
    end function
    integer(c_int) function c_GfCouplerCreate(first, second, coupler) &
        bind(c, name='GfCouplerCreate')
      import
      type(c_ptr), value :: first
      type(c_ptr), value :: second
      type(c_ptr) :: coupler
    end function
    integer(c_int) function c_GfCouplerCreateFluidStructure(grid, fluid_region, solid_region, coupler) &
        bind(c, name='GfCouplerCreateFluidStructure')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: fluid_region
      type(c_ptr), value :: solid_region
      type(c_ptr) :: coupler
    end function
    integer(c_int) function c_GfCouplerGetParticipant(coupler, index, participant) &
        bind(c, name='GfCouplerGetParticipant')
      import
      type(c_ptr), value :: coupler
      integer(c_int), value :: index
      type(c_ptr) :: participant
    end function
    integer(c_int) function c_GfCouplerSetScheme(coupler, scheme) &
        bind(c, name='GfCouplerSetScheme')
      import
      type(c_ptr), value :: coupler
      integer(c_int), value :: scheme
    end function
    integer(c_int) function c_GfCouplerSetRelaxation(coupler, relaxation) &
        bind(c, name='GfCouplerSetRelaxation')
      import
      type(c_ptr), value :: coupler
      real(c_double), value :: relaxation
    end function
    integer(c_int) function c_GfCouplerSetTolerance(coupler, tolerance) &
        bind(c, name='GfCouplerSetTolerance')
      import
      type(c_ptr), value :: coupler
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfCouplerSetIterationLimit(coupler, limit) &
        bind(c, name='GfCouplerSetIterationLimit')
      import
      type(c_ptr), value :: coupler
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfCouplerSetReuse(coupler, steps) &
        bind(c, name='GfCouplerSetReuse')
      import
      type(c_ptr), value :: coupler
      integer(c_int64_t), value :: steps
    end function
    integer(c_int) function c_GfCouplerSetStepSize(coupler, step) &
        bind(c, name='GfCouplerSetStepSize')
      import
      type(c_ptr), value :: coupler
      real(c_double), value :: step
    end function
    integer(c_int) function c_GfCouplerAddMonitor(coupler, monitor, user) &
        bind(c, name='GfCouplerAddMonitor')
      import
      type(c_ptr), value :: coupler
      type(c_funptr), value :: monitor
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfCouplerAdvance(coupler, end_time) &
        bind(c, name='GfCouplerAdvance')
      import
      type(c_ptr), value :: coupler
      real(c_double), value :: end_time
    end function
    integer(c_int) function c_GfCouplerSolve(coupler) &
        bind(c, name='GfCouplerSolve')
      import
      type(c_ptr), value :: coupler
    end function
    integer(c_int) function c_GfCouplerGetProgress(coupler, time, steps, iterations) &
        bind(c, name='GfCouplerGetProgress')
      import
      type(c_ptr), value :: coupler
      real(c_double) :: time
      integer(c_int64_t) :: steps
      integer(c_int64_t) :: iterations
    end function
    integer(c_int) function c_GfCouplerGetData(coupler, participant, name, count, points, values) &
        bind(c, name='GfCouplerGetData')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: participant
      type(c_ptr), value :: name
      integer(c_int64_t) :: count
      type(c_ptr) :: points
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfCouplerGetInterface(coupler, index, count, points, motion, load) &
        bind(c, name='GfCouplerGetInterface')
      import
      type(c_ptr), value :: coupler
      integer(c_int), value :: index
      integer(c_int64_t) :: count
      type(c_ptr) :: points
      type(c_ptr) :: motion
      type(c_ptr) :: load
    end function
    integer(c_int) function c_GfCouplerGetDataLayout(coupler, participant, name, dimension, components) &
        bind(c, name='GfCouplerGetDataLayout')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: participant
      type(c_ptr), value :: name
      integer(c_int) :: dimension
      integer(c_int64_t) :: components
    end function
    integer(c_int) function c_GfCouplerWrite(coupler, output) &
        bind(c, name='GfCouplerWrite')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: output
    end function
    integer(c_int) function c_GfCouplerSaveCheckpoint(coupler, path) &
        bind(c, name='GfCouplerSaveCheckpoint')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: path
    end function
    integer(c_int) function c_GfCouplerLoadCheckpoint(coupler, path) &
        bind(c, name='GfCouplerLoadCheckpoint')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: path
    end function
    integer(c_int) function c_GfCouplerCreateOperator(coupler, op) &
        bind(c, name='GfCouplerCreateOperator')
      import
      type(c_ptr), value :: coupler
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfCouplerExportState(coupler, state) &
        bind(c, name='GfCouplerExportState')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfCouplerImportState(coupler, state) &
        bind(c, name='GfCouplerImportState')
      import
      type(c_ptr), value :: coupler
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfCouplerDescribe(coupler, text) &
        bind(c, name='GfCouplerDescribe')
      import
      type(c_ptr), value :: coupler
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfCouplerDestroy(coupler) &
        bind(c, name='GfCouplerDestroy')
      import
      type(c_ptr) :: coupler
    end function
    integer(c_int) function c_GfOperatorCreate(context, name, user, op) &
        bind(c, name='GfOperatorCreate')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: name
      type(c_ptr), value :: user
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorAddVariable(op, discretization, name, shape, order) &
        bind(c, name='GfOperatorAddVariable')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: discretization
      type(c_ptr), value :: name
      integer(c_int), value :: shape
      integer(c_int), value :: order
    end function
    integer(c_int) function c_GfOperatorAddCoefficient(op, name, value) &
        bind(c, name='GfOperatorAddCoefficient')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfOperatorAddShapedCoefficient(op, name, shape, value) &
        bind(c, name='GfOperatorAddShapedCoefficient')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      integer(c_int), value :: shape
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfOperatorAddParameter(op, name, value) &
        bind(c, name='GfOperatorAddParameter')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfOperatorAddChoice(op, name, count, choices) &
        bind(c, name='GfOperatorAddChoice')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      integer(c_int64_t), value :: count
      type(c_ptr), value :: choices
    end function
    integer(c_int) function c_GfOperatorAddBoundaryQuantity(op, name, shape) &
        bind(c, name='GfOperatorAddBoundaryQuantity')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      integer(c_int), value :: shape
    end function
    integer(c_int) function c_GfOperatorAddDiagnostic(op, name, function) &
        bind(c, name='GfOperatorAddDiagnostic')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_funptr), value :: function
    end function
    integer(c_int) function c_GfOperatorAddBoundaryDiagnostic(op, name, function) &
        bind(c, name='GfOperatorAddBoundaryDiagnostic')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_funptr), value :: function
    end function
    integer(c_int) function c_GfOperatorAddDerivedField(op, name, function) &
        bind(c, name='GfOperatorAddDerivedField')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_funptr), value :: function
    end function
    integer(c_int) function c_GfOperatorAddTotal(op, name, diagnostic) &
        bind(c, name='GfOperatorAddTotal')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_ptr), value :: diagnostic
    end function
    integer(c_int) function c_GfOperatorSetResidual(op, residual) &
        bind(c, name='GfOperatorSetResidual')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: residual
    end function
    integer(c_int) function c_GfOperatorSetExplicitPart(op, explicit_part) &
        bind(c, name='GfOperatorSetExplicitPart')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: explicit_part
    end function
    integer(c_int) function c_GfOperatorSetStableStep(op, stable_step) &
        bind(c, name='GfOperatorSetStableStep')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: stable_step
    end function
    integer(c_int) function c_GfOperatorSetStep(op, step) &
        bind(c, name='GfOperatorSetStep')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: step
    end function
    integer(c_int) function c_GfOperatorSetJacobianAction(op, action, transposed) &
        bind(c, name='GfOperatorSetJacobianAction')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: action
      type(c_funptr), value :: transposed
    end function
    integer(c_int) function c_GfOperatorSetDerivativeAction(op, variable, action) &
        bind(c, name='GfOperatorSetDerivativeAction')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: variable
      type(c_funptr), value :: action
    end function
    integer(c_int) function c_GfOperatorSetPreconditioner(op, setup, apply) &
        bind(c, name='GfOperatorSetPreconditioner')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: setup
      type(c_funptr), value :: apply
    end function
    integer(c_int) function c_GfOperatorSetLinearSolver(op, setup, solve) &
        bind(c, name='GfOperatorSetLinearSolver')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: setup
      type(c_funptr), value :: solve
    end function
    integer(c_int) function c_GfOperatorSetNullSpace(op, null_space) &
        bind(c, name='GfOperatorSetNullSpace')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: null_space
    end function
    integer(c_int) function c_GfOperatorSetEnergy(op, energy) &
        bind(c, name='GfOperatorSetEnergy')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: energy
    end function
    integer(c_int) function c_GfOperatorSetStepHooks(op, accept, reject) &
        bind(c, name='GfOperatorSetStepHooks')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: accept
      type(c_funptr), value :: reject
    end function
    integer(c_int) function c_GfOperatorSetRebuild(op, rebuild) &
        bind(c, name='GfOperatorSetRebuild')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: rebuild
    end function
    integer(c_int) function c_GfOperatorSetScale(op, variable, scale) &
        bind(c, name='GfOperatorSetScale')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: variable
      real(c_double), value :: scale
    end function
    integer(c_int) function c_GfOperatorSetScaleHook(op, raise_scales) &
        bind(c, name='GfOperatorSetScaleHook')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: raise_scales
    end function
    integer(c_int) function c_GfOperatorSetPreparation(op, prepare) &
        bind(c, name='GfOperatorSetPreparation')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: prepare
    end function
    integer(c_int) function c_GfOperatorSetCheck(op, check) &
        bind(c, name='GfOperatorSetCheck')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: check
    end function
    integer(c_int) function c_GfOperatorSetStart(op, start) &
        bind(c, name='GfOperatorSetStart')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: start
    end function
    integer(c_int) function c_GfOperatorSetNormalization(op, normalize) &
        bind(c, name='GfOperatorSetNormalization')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: normalize
    end function
    integer(c_int) function c_GfOperatorSetRelease(op, release) &
        bind(c, name='GfOperatorSetRelease')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: release
    end function
    integer(c_int) function c_GfOperatorSetTrait(op, trait, holds) &
        bind(c, name='GfOperatorSetTrait')
      import
      type(c_ptr), value :: op
      integer(c_int), value :: trait
      integer(c_int), value :: holds
    end function
    integer(c_int) function c_GfOperatorSetReach(op, cells) &
        bind(c, name='GfOperatorSetReach')
      import
      type(c_ptr), value :: op
      integer(c_int), value :: cells
    end function
    integer(c_int) function c_GfOperatorSetOrder(op, variable, order) &
        bind(c, name='GfOperatorSetOrder')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: variable
      integer(c_int), value :: order
    end function
    integer(c_int) function c_GfOperatorSetFailureHint(op, hint) &
        bind(c, name='GfOperatorSetFailureHint')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: hint
    end function
    integer(c_int) function c_GfEvaluationGetOperator(evaluation, op) &
        bind(c, name='GfEvaluationGetOperator')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfEvaluationGetTime(evaluation, time) &
        bind(c, name='GfEvaluationGetTime')
      import
      type(c_ptr), value :: evaluation
      real(c_double) :: time
    end function
    integer(c_int) function c_GfEvaluationGetStepSize(evaluation, step) &
        bind(c, name='GfEvaluationGetStepSize')
      import
      type(c_ptr), value :: evaluation
      real(c_double) :: step
    end function
    integer(c_int) function c_GfEvaluationGetVariable(evaluation, name, order, variable) &
        bind(c, name='GfEvaluationGetVariable')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: name
      integer(c_int), value :: order
      type(c_ptr) :: variable
    end function
    integer(c_int) function c_GfEvaluationGetParameter(evaluation, name, value) &
        bind(c, name='GfEvaluationGetParameter')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: name
      real(c_double) :: value
    end function
    integer(c_int) function c_GfEvaluationGetCoefficient(evaluation, name, variable) &
        bind(c, name='GfEvaluationGetCoefficient')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: name
      type(c_ptr), value :: variable
    end function
    integer(c_int) function c_GfEvaluationGetBoundaryQuantity(evaluation, boundary, quantity) &
        bind(c, name='GfEvaluationGetBoundaryQuantity')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: boundary
      type(c_ptr) :: quantity
    end function
    integer(c_int) function c_GfEvaluationGetBoundaryValues(evaluation, boundary, quantity, count, coordinates, &
        values) &
        bind(c, name='GfEvaluationGetBoundaryValues')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: boundary
      type(c_ptr), value :: quantity
      integer(c_int64_t), value :: count
      type(c_ptr), value :: coordinates
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfEvaluationCreateDerivedField(evaluation, variable, name, field) &
        bind(c, name='GfEvaluationCreateDerivedField')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: variable
      type(c_ptr), value :: name
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfEvaluationGetShifts(evaluation, shifts) &
        bind(c, name='GfEvaluationGetShifts')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: shifts
    end function
    integer(c_int) function c_GfEvaluationHasExplicitPart(evaluation, has_explicit_part) &
        bind(c, name='GfEvaluationHasExplicitPart')
      import
      type(c_ptr), value :: evaluation
      integer(c_int) :: has_explicit_part
    end function
    integer(c_int) function c_GfEvaluationHasImplicitPart(evaluation, has_implicit_part) &
        bind(c, name='GfEvaluationHasImplicitPart')
      import
      type(c_ptr), value :: evaluation
      integer(c_int) :: has_implicit_part
    end function
    integer(c_int) function c_GfEvaluationIsJumping(evaluation, is_jumping) &
        bind(c, name='GfEvaluationIsJumping')
      import
      type(c_ptr), value :: evaluation
      integer(c_int) :: is_jumping
    end function
    integer(c_int) function c_GfEvaluationGetAccuracy(evaluation, reduction, iteration_limit) &
        bind(c, name='GfEvaluationGetAccuracy')
      import
      type(c_ptr), value :: evaluation
      real(c_double) :: reduction
      integer(c_int64_t) :: iteration_limit
    end function
    integer(c_int) function c_GfEvaluationAddIterations(evaluation, count) &
        bind(c, name='GfEvaluationAddIterations')
      import
      type(c_ptr), value :: evaluation
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function c_GfEvaluationDecline(evaluation) &
        bind(c, name='GfEvaluationDecline')
      import
      type(c_ptr), value :: evaluation
    end function
    integer(c_int) function c_GfEvaluationGetScale(evaluation, variable, scale) &
        bind(c, name='GfEvaluationGetScale')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: variable
      real(c_double) :: scale
    end function
    integer(c_int) function c_GfEvaluationRaiseScale(evaluation, variable, scale) &
        bind(c, name='GfEvaluationRaiseScale')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: variable
      real(c_double), value :: scale
    end function
    integer(c_int) function c_GfDiscretizationCreateStaggered(grid, discretization) &
        bind(c, name='GfDiscretizationCreateStaggered')
      import
      type(c_ptr), value :: grid
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfDiscretizationCreateChebyshev(grid, degrees, discretization) &
        bind(c, name='GfDiscretizationCreateChebyshev')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: degrees
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfDiscretizationCreateLagrange(grid, degree, discretization) &
        bind(c, name='GfDiscretizationCreateLagrange')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: degree
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfDiscretizationCreateSplitLagrange(grid, degree, discretization) &
        bind(c, name='GfDiscretizationCreateSplitLagrange')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: degree
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfDiscretizationGetGrid(discretization, grid) &
        bind(c, name='GfDiscretizationGetGrid')
      import
      type(c_ptr), value :: discretization
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfDiscretizationDescribe(discretization, text) &
        bind(c, name='GfDiscretizationDescribe')
      import
      type(c_ptr), value :: discretization
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfDiscretizationDestroy(discretization) &
        bind(c, name='GfDiscretizationDestroy')
      import
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfEigenCreate(op, eigen) &
        bind(c, name='GfEigenCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: eigen
    end function
    integer(c_int) function c_GfEigenSetSelection(eigen, selection) &
        bind(c, name='GfEigenSetSelection')
      import
      type(c_ptr), value :: eigen
      integer(c_int), value :: selection
    end function
    integer(c_int) function c_GfEigenSetMethod(eigen, method) &
        bind(c, name='GfEigenSetMethod')
      import
      type(c_ptr), value :: eigen
      integer(c_int), value :: method
    end function
    integer(c_int) function c_GfEigenSetTarget(eigen, real, imaginary) &
        bind(c, name='GfEigenSetTarget')
      import
      type(c_ptr), value :: eigen
      real(c_double), value :: real
      real(c_double), value :: imaginary
    end function
    integer(c_int) function c_GfEigenSetFrequencyLimit(eigen, frequency) &
        bind(c, name='GfEigenSetFrequencyLimit')
      import
      type(c_ptr), value :: eigen
      real(c_double), value :: frequency
    end function
    integer(c_int) function c_GfEigenSetCount(eigen, count) &
        bind(c, name='GfEigenSetCount')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: count
    end function
    integer(c_int) function c_GfEigenSetTolerance(eigen, tolerance) &
        bind(c, name='GfEigenSetTolerance')
      import
      type(c_ptr), value :: eigen
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfEigenSolve(eigen, state) &
        bind(c, name='GfEigenSolve')
      import
      type(c_ptr), value :: eigen
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfEigenGetModeCount(eigen, count) &
        bind(c, name='GfEigenGetModeCount')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfEigenGetEigenvalue(eigen, index, eigenvalue) &
        bind(c, name='GfEigenGetEigenvalue')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      type(c_ptr), value :: eigenvalue
    end function
    integer(c_int) function c_GfEigenGetGrowthRate(eigen, index, rate) &
        bind(c, name='GfEigenGetGrowthRate')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      real(c_double) :: rate
    end function
    integer(c_int) function c_GfEigenGetResidual(eigen, index, residual) &
        bind(c, name='GfEigenGetResidual')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      real(c_double) :: residual
    end function
    integer(c_int) function c_GfEigenCreateMode(eigen, index, real, imaginary) &
        bind(c, name='GfEigenCreateMode')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      type(c_ptr) :: real
      type(c_ptr) :: imaginary
    end function
    integer(c_int) function c_GfEigenCreateAdjointMode(eigen, index, real, imaginary) &
        bind(c, name='GfEigenCreateAdjointMode')
      import
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      type(c_ptr) :: real
      type(c_ptr) :: imaginary
    end function
    integer(c_int) function c_GfEigenFollow(eigen, state, index, parameter, count, values, eigenvalues) &
        bind(c, name='GfEigenFollow')
      import
      type(c_ptr), value :: eigen
      type(c_ptr), value :: state
      integer(c_int64_t), value :: index
      type(c_ptr), value :: parameter
      integer(c_int64_t), value :: count
      type(c_ptr), value :: values
      type(c_ptr), value :: eigenvalues
    end function
    integer(c_int) function c_GfEigenFindCritical(eigen, state, parameter, lower, upper, critical) &
        bind(c, name='GfEigenFindCritical')
      import
      type(c_ptr), value :: eigen
      type(c_ptr), value :: state
      type(c_ptr), value :: parameter
      real(c_double), value :: lower
      real(c_double), value :: upper
      real(c_double) :: critical
    end function
    integer(c_int) function c_GfEigenTraceNeutralCurve(eigen, state, parameters, lower, upper, capacity, points, &
        count) &
        bind(c, name='GfEigenTraceNeutralCurve')
      import
      type(c_ptr), value :: eigen
      type(c_ptr), value :: state
      type(c_ptr), value :: parameters
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: points
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfEigenFindNeutralMinimum(eigen, state, parameters, lower, upper, point) &
        bind(c, name='GfEigenFindNeutralMinimum')
      import
      type(c_ptr), value :: eigen
      type(c_ptr), value :: state
      type(c_ptr), value :: parameters
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      type(c_ptr), value :: point
    end function
    integer(c_int) function c_GfEigenDescribe(eigen, text) &
        bind(c, name='GfEigenDescribe')
      import
      type(c_ptr), value :: eigen
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfEigenDestroy(eigen) &
        bind(c, name='GfEigenDestroy')
      import
      type(c_ptr) :: eigen
    end function
    integer(c_int) function c_GfOperatorCreateElasticity(lagrange, op) &
        bind(c, name='GfOperatorCreateElasticity')
      import
      type(c_ptr), value :: lagrange
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateMeshMotion(lagrange, op) &
        bind(c, name='GfOperatorCreateMeshMotion')
      import
      type(c_ptr), value :: lagrange
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfComputeSpectrum(count, samples, amplitudes) &
        bind(c, name='GfComputeSpectrum')
      import
      integer(c_int64_t), value :: count
      type(c_ptr), value :: samples
      type(c_ptr), value :: amplitudes
    end function
    integer(c_int) function c_GfFindSpectrumPeaks(count, samples, step, threshold, capacity, frequencies, amplitudes, &
        found) &
        bind(c, name='GfFindSpectrumPeaks')
      import
      integer(c_int64_t), value :: count
      type(c_ptr), value :: samples
      real(c_double), value :: step
      real(c_double), value :: threshold
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: frequencies
      type(c_ptr), value :: amplitudes
      integer(c_int64_t) :: found
    end function
    integer(c_int) function c_GfOperatorSetCellTerm(op, term, tangent) &
        bind(c, name='GfOperatorSetCellTerm')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: term
      type(c_funptr), value :: tangent
    end function
    integer(c_int) function c_GfOperatorSetLumpedTerm(op, term, tangent) &
        bind(c, name='GfOperatorSetLumpedTerm')
      import
      type(c_ptr), value :: op
      type(c_funptr), value :: term
      type(c_funptr), value :: tangent
    end function
    integer(c_int) function c_GfOperatorSetBoundaryTerm(op, quantity, variable, term, tangent) &
        bind(c, name='GfOperatorSetBoundaryTerm')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: quantity
      type(c_ptr), value :: variable
      type(c_funptr), value :: term
      type(c_funptr), value :: tangent
    end function
    integer(c_int) function c_GfOperatorSetConstraint(op, quantity, variable, constraint) &
        bind(c, name='GfOperatorSetConstraint')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: quantity
      type(c_ptr), value :: variable
      integer(c_int), value :: constraint
    end function
    integer(c_int) function c_GfOperatorSetDefaultQuantity(op, quantity) &
        bind(c, name='GfOperatorSetDefaultQuantity')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: quantity
    end function
    integer(c_int) function c_GfOperatorAllowMeshMotion(op) &
        bind(c, name='GfOperatorAllowMeshMotion')
      import
      type(c_ptr), value :: op
    end function
    integer(c_int) function c_GfBatchGetDimension(batch, dimension) &
        bind(c, name='GfBatchGetDimension')
      import
      type(c_ptr), value :: batch
      integer(c_int) :: dimension
    end function
    integer(c_int) function c_GfBatchGetEvaluation(batch, evaluation) &
        bind(c, name='GfBatchGetEvaluation')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: evaluation
    end function
    integer(c_int) function c_GfBatchGetPositions(batch, positions) &
        bind(c, name='GfBatchGetPositions')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: positions
    end function
    integer(c_int) function c_GfBatchGetNormals(batch, normals) &
        bind(c, name='GfBatchGetNormals')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: normals
    end function
    integer(c_int) function c_GfBatchGetMetric(batch, metric) &
        bind(c, name='GfBatchGetMetric')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: metric
    end function
    integer(c_int) function c_GfBatchGetVariable(batch, name, order, part, values) &
        bind(c, name='GfBatchGetVariable')
      import
      type(c_ptr), value :: batch
      type(c_ptr), value :: name
      integer(c_int), value :: order
      integer(c_int), value :: part
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetCoefficient(batch, name, values) &
        bind(c, name='GfBatchGetCoefficient')
      import
      type(c_ptr), value :: batch
      type(c_ptr), value :: name
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetQuantity(batch, values) &
        bind(c, name='GfBatchGetQuantity')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetMeshVelocity(batch, part, values) &
        bind(c, name='GfBatchGetMeshVelocity')
      import
      type(c_ptr), value :: batch
      integer(c_int), value :: part
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetTerm(batch, variable, part, values) &
        bind(c, name='GfBatchGetTerm')
      import
      type(c_ptr), value :: batch
      type(c_ptr), value :: variable
      integer(c_int), value :: part
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetTangent(batch, variable, part, by, order, by_part, values) &
        bind(c, name='GfBatchGetTangent')
      import
      type(c_ptr), value :: batch
      type(c_ptr), value :: variable
      integer(c_int), value :: part
      type(c_ptr), value :: by
      integer(c_int), value :: order
      integer(c_int), value :: by_part
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetResult(batch, values) &
        bind(c, name='GfBatchGetResult')
      import
      type(c_ptr), value :: batch
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfBatchGetEntryCounts(batch, quantity, result) &
        bind(c, name='GfBatchGetEntryCounts')
      import
      type(c_ptr), value :: batch
      integer(c_int64_t) :: quantity
      integer(c_int64_t) :: result
    end function
    integer(c_int) function c_GfEvaluationIntegrate(evaluation, boundary, function, user, width, integrals) &
        bind(c, name='GfEvaluationIntegrate')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: boundary
      type(c_funptr), value :: function
      type(c_ptr), value :: user
      integer(c_int), value :: width
      type(c_ptr), value :: integrals
    end function
    integer(c_int) function c_GfEvaluationCreateNodalField(evaluation, name, shape, function, user, field) &
        bind(c, name='GfEvaluationCreateNodalField')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: name
      integer(c_int), value :: shape
      type(c_funptr), value :: function
      type(c_ptr), value :: user
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfEvaluationGetReaction(evaluation, boundary, variable, reaction) &
        bind(c, name='GfEvaluationGetReaction')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: boundary
      type(c_ptr), value :: variable
      type(c_ptr), value :: reaction
    end function
    integer(c_int) function c_GfEvaluationCreateReactionField(evaluation, variable, name, field) &
        bind(c, name='GfEvaluationCreateReactionField')
      import
      type(c_ptr), value :: evaluation
      type(c_ptr), value :: variable
      type(c_ptr), value :: name
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfPointsGetTime(points, time) &
        bind(c, name='GfPointsGetTime')
      import
      type(c_ptr), value :: points
      real(c_double) :: time
    end function
    integer(c_int) function c_GfPointsGetValues(points, name, values) &
        bind(c, name='GfPointsGetValues')
      import
      type(c_ptr), value :: points
      type(c_ptr), value :: name
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfPointsGetComponentCount(points, name, count, is_gradient) &
        bind(c, name='GfPointsGetComponentCount')
      import
      type(c_ptr), value :: points
      type(c_ptr), value :: name
      integer(c_int64_t) :: count
      integer(c_int) :: is_gradient
    end function
    integer(c_int) function c_GfFieldCreate(discretization, name, shape, field) &
        bind(c, name='GfFieldCreate')
      import
      type(c_ptr), value :: discretization
      type(c_ptr), value :: name
      integer(c_int), value :: shape
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfFieldCreateFromTable(context, count, names, rows, table, field) &
        bind(c, name='GfFieldCreateFromTable')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: count
      type(c_ptr), value :: names
      integer(c_int64_t), value :: rows
      type(c_ptr), value :: table
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfFieldCreateFromTableFile(context, count, names, path, field) &
        bind(c, name='GfFieldCreateFromTableFile')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: count
      type(c_ptr), value :: names
      type(c_ptr), value :: path
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfFieldDuplicate(field, copy) &
        bind(c, name='GfFieldDuplicate')
      import
      type(c_ptr), value :: field
      type(c_ptr) :: copy
    end function
    integer(c_int) function c_GfFieldDescribe(field, text) &
        bind(c, name='GfFieldDescribe')
      import
      type(c_ptr), value :: field
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfFieldDestroy(field) &
        bind(c, name='GfFieldDestroy')
      import
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfFieldGetVariableCount(field, count) &
        bind(c, name='GfFieldGetVariableCount')
      import
      type(c_ptr), value :: field
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfFieldGetVariableName(field, index, name) &
        bind(c, name='GfFieldGetVariableName')
      import
      type(c_ptr), value :: field
      integer(c_int64_t), value :: index
      type(c_ptr) :: name
    end function
    integer(c_int) function c_GfFieldGetVariable(field, name, variable) &
        bind(c, name='GfFieldGetVariable')
      import
      type(c_ptr), value :: field
      type(c_ptr), value :: name
      type(c_ptr) :: variable
    end function
    integer(c_int) function c_GfFieldGetDiscretization(variable, discretization) &
        bind(c, name='GfFieldGetDiscretization')
      import
      type(c_ptr), value :: variable
      type(c_ptr) :: discretization
    end function
    integer(c_int) function c_GfFieldGetComponentCount(variable, count) &
        bind(c, name='GfFieldGetComponentCount')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfFieldGetComponentName(variable, index, name) &
        bind(c, name='GfFieldGetComponentName')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: index
      type(c_ptr) :: name
    end function
    integer(c_int) function c_GfFieldGetSize(field, size) &
        bind(c, name='GfFieldGetSize')
      import
      type(c_ptr), value :: field
      integer(c_int64_t) :: size
    end function
    integer(c_int) function c_GfFieldSetTime(field, time) &
        bind(c, name='GfFieldSetTime')
      import
      type(c_ptr), value :: field
      real(c_double), value :: time
    end function
    integer(c_int) function c_GfFieldGetTime(field, time) &
        bind(c, name='GfFieldGetTime')
      import
      type(c_ptr), value :: field
      real(c_double) :: time
    end function
    integer(c_int) function c_GfFieldSetConstant(field, value) &
        bind(c, name='GfFieldSetConstant')
      import
      type(c_ptr), value :: field
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfFieldSetFunction(variable, function, user) &
        bind(c, name='GfFieldSetFunction')
      import
      type(c_ptr), value :: variable
      type(c_funptr), value :: function
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfFieldCombine(a, x, b, y) &
        bind(c, name='GfFieldCombine')
      import
      real(c_double), value :: a
      type(c_ptr), value :: x
      real(c_double), value :: b
      type(c_ptr), value :: y
    end function
    integer(c_int) function c_GfFieldInterpolate(source, target) &
        bind(c, name='GfFieldInterpolate')
      import
      type(c_ptr), value :: source
      type(c_ptr), value :: target
    end function
    integer(c_int) function c_GfFieldProbe(variable, count, coordinates, values) &
        bind(c, name='GfFieldProbe')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: count
      type(c_ptr), value :: coordinates
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfFieldIntegrate(variable, integrals) &
        bind(c, name='GfFieldIntegrate')
      import
      type(c_ptr), value :: variable
      type(c_ptr), value :: integrals
    end function
    integer(c_int) function c_GfFieldIntegrateBoundary(variable, boundary, integrals, length) &
        bind(c, name='GfFieldIntegrateBoundary')
      import
      type(c_ptr), value :: variable
      type(c_ptr), value :: boundary
      type(c_ptr), value :: integrals
      real(c_double) :: length
    end function
    integer(c_int) function c_GfFieldInnerProduct(a, b, product) &
        bind(c, name='GfFieldInnerProduct')
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double) :: product
    end function
    integer(c_int) function c_GfFieldSumProducts(a, b, sum) &
        bind(c, name='GfFieldSumProducts')
      import
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double) :: sum
    end function
    integer(c_int) function c_GfFieldWeigh(field, weighed) &
        bind(c, name='GfFieldWeigh')
      import
      type(c_ptr), value :: field
      type(c_ptr), value :: weighed
    end function
    integer(c_int) function c_GfFieldGetRange(field, least, greatest) &
        bind(c, name='GfFieldGetRange')
      import
      type(c_ptr), value :: field
      real(c_double) :: least
      real(c_double) :: greatest
    end function
    integer(c_int) function c_GfFieldGetBlockCount(variable, count) &
        bind(c, name='GfFieldGetBlockCount')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfFieldGetArray(variable, block, access, array) &
        bind(c, name='GfFieldGetArray')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: block
      integer(c_int), value :: access
      type(c_ptr) :: array
    end function
    integer(c_int) function c_GfFieldGetBoundaryArray(variable, boundary, block, access, array) &
        bind(c, name='GfFieldGetBoundaryArray')
      import
      type(c_ptr), value :: variable
      type(c_ptr), value :: boundary
      integer(c_int64_t), value :: block
      integer(c_int), value :: access
      type(c_ptr) :: array
    end function
    integer(c_int) function c_GfFieldRestoreArray(variable, array) &
        bind(c, name='GfFieldRestoreArray')
      import
      type(c_ptr), value :: variable
      type(c_ptr) :: array
    end function
    integer(c_int) function c_GfArrayGetValues(array, component, dimension, values) &
        bind(c, name='GfArrayGetValues')
      import
      type(c_ptr), value :: array
      integer(c_int64_t) :: component
      integer(c_int) :: dimension
      type(c_ptr) :: values
    end function
    integer(c_int) function c_GfArrayGetAxis(array, axis, start, count, stride) &
        bind(c, name='GfArrayGetAxis')
      import
      type(c_ptr), value :: array
      integer(c_int), value :: axis
      integer(c_int64_t) :: start
      integer(c_int64_t) :: count
      integer(c_int64_t) :: stride
    end function
    integer(c_int) function c_GfArrayGetCoordinates(array, coordinates) &
        bind(c, name='GfArrayGetCoordinates')
      import
      type(c_ptr), value :: array
      type(c_ptr) :: coordinates
    end function
    integer(c_int) function c_GfArrayGetWeights(array, weights) &
        bind(c, name='GfArrayGetWeights')
      import
      type(c_ptr), value :: array
      type(c_ptr) :: weights
    end function
    integer(c_int) function c_GfArrayGetNormals(array, normals) &
        bind(c, name='GfArrayGetNormals')
      import
      type(c_ptr), value :: array
      type(c_ptr) :: normals
    end function
    integer(c_int) function c_GfGridCreateBox(context, dimension, cells, lower, upper, grid) &
        bind(c, name='GfGridCreateBox')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dimension
      type(c_ptr), value :: cells
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateShell(context, cells, inner, outer, grid) &
        bind(c, name='GfGridCreateShell')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: cells
      real(c_double), value :: inner
      real(c_double), value :: outer
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateSphere(context, cells, inner, outer, grid) &
        bind(c, name='GfGridCreateSphere')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: cells
      real(c_double), value :: inner
      real(c_double), value :: outer
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateSector(context, cells, lower, upper, grid) &
        bind(c, name='GfGridCreateSector')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: cells
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateAnnulus(context, cells, inner, outer, grid) &
        bind(c, name='GfGridCreateAnnulus')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: cells
      real(c_double), value :: inner
      real(c_double), value :: outer
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateAnnularSector(context, cells, lower, upper, grid) &
        bind(c, name='GfGridCreateAnnularSector')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: cells
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateRadial(context, symmetry, cells, inner, outer, grid) &
        bind(c, name='GfGridCreateRadial')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: symmetry
      integer(c_int64_t), value :: cells
      real(c_double), value :: inner
      real(c_double), value :: outer
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridAddRegion(grid, name, inner, outer) &
        bind(c, name='GfGridAddRegion')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: name
      real(c_double), value :: inner
      real(c_double), value :: outer
    end function
    integer(c_int) function c_GfGridAddMaterial(grid, name) &
        bind(c, name='GfGridAddMaterial')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfGridAddBoundary(grid, name, wall, lower, upper) &
        bind(c, name='GfGridAddBoundary')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: name
      type(c_ptr), value :: wall
      type(c_ptr), value :: lower
      type(c_ptr), value :: upper
    end function
    integer(c_int) function c_GfGridSetWeights(grid, weights) &
        bind(c, name='GfGridSetWeights')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: weights
    end function
    integer(c_int) function c_GfGridCreateLayers(context, count, bounds, grid) &
        bind(c, name='GfGridCreateLayers')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: count
      type(c_ptr), value :: bounds
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridSetMap(grid, layer, map, length) &
        bind(c, name='GfGridSetMap')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), value :: layer
      integer(c_int), value :: map
      real(c_double), value :: length
    end function
    integer(c_int) function c_GfGridCreateFromGmsh(context, path, grid) &
        bind(c, name='GfGridCreateFromGmsh')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: path
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateTriangles(context, point_count, points, cell_count, nodes_per_cell, cells, &
        cell_tags, edge_count, edges, edge_tags, grid) &
        bind(c, name='GfGridCreateTriangles')
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: point_count
      type(c_ptr), value :: points
      integer(c_int64_t), value :: cell_count
      integer(c_int), value :: nodes_per_cell
      type(c_ptr), value :: cells
      type(c_ptr), value :: cell_tags
      integer(c_int64_t), value :: edge_count
      type(c_ptr), value :: edges
      type(c_ptr), value :: edge_tags
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateMesh(context, dimension, point_count, points, point_numbers, cell_count, &
        nodes_per_cell, cells, cell_tags, face_count, nodes_per_face, faces, face_tags, grid) &
        bind(c, name='GfGridCreateMesh')
      import
      type(c_ptr), value :: context
      integer(c_int), value :: dimension
      integer(c_int64_t), value :: point_count
      type(c_ptr), value :: points
      type(c_ptr), value :: point_numbers
      integer(c_int64_t), value :: cell_count
      integer(c_int), value :: nodes_per_cell
      type(c_ptr), value :: cells
      type(c_ptr), value :: cell_tags
      integer(c_int64_t), value :: face_count
      integer(c_int), value :: nodes_per_face
      type(c_ptr), value :: faces
      type(c_ptr), value :: face_tags
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateTriangulated(box, grid) &
        bind(c, name='GfGridCreateTriangulated')
      import
      type(c_ptr), value :: box
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfGridCreateRefined(grid, refined) &
        bind(c, name='GfGridCreateRefined')
      import
      type(c_ptr), value :: grid
      type(c_ptr) :: refined
    end function
    integer(c_int) function c_GfGridCreateRegion(grid, region, part) &
        bind(c, name='GfGridCreateRegion')
      import
      type(c_ptr), value :: grid
      type(c_ptr), value :: region
      type(c_ptr) :: part
    end function
    integer(c_int) function c_GfGridCreatePeriodic(grid, count, periods, joined) &
        bind(c, name='GfGridCreatePeriodic')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), value :: count
      type(c_ptr), value :: periods
      type(c_ptr) :: joined
    end function
    integer(c_int) function c_GfGridSetPeriodic(grid, axis) &
        bind(c, name='GfGridSetPeriodic')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: axis
    end function
    integer(c_int) function c_GfGridSetNodes(grid, axis, count, nodes) &
        bind(c, name='GfGridSetNodes')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: axis
      integer(c_int64_t), value :: count
      type(c_ptr), value :: nodes
    end function
    integer(c_int) function c_GfGridSetGrading(grid, axis, ratio) &
        bind(c, name='GfGridSetGrading')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: axis
      real(c_double), value :: ratio
    end function
    integer(c_int) function c_GfGridGetNodes(grid, axis, count, nodes) &
        bind(c, name='GfGridGetNodes')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: axis
      integer(c_int64_t) :: count
      type(c_ptr) :: nodes
    end function
    integer(c_int) function c_GfGridGetDimension(grid, dimension) &
        bind(c, name='GfGridGetDimension')
      import
      type(c_ptr), value :: grid
      integer(c_int) :: dimension
    end function
    integer(c_int) function c_GfGridGetBoundaryCount(grid, count) &
        bind(c, name='GfGridGetBoundaryCount')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfGridGetBoundaryName(grid, index, name) &
        bind(c, name='GfGridGetBoundaryName')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), value :: index
      type(c_ptr) :: name
    end function
    integer(c_int) function c_GfGridGetRegionCount(grid, count) &
        bind(c, name='GfGridGetRegionCount')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfGridGetRegionName(grid, index, name) &
        bind(c, name='GfGridGetRegionName')
      import
      type(c_ptr), value :: grid
      integer(c_int64_t), value :: index
      type(c_ptr) :: name
    end function
    integer(c_int) function c_GfGridDescribe(grid, text) &
        bind(c, name='GfGridDescribe')
      import
      type(c_ptr), value :: grid
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfGridDestroy(grid) &
        bind(c, name='GfGridDestroy')
      import
      type(c_ptr) :: grid
    end function
    integer(c_int) function c_GfOperatorCreateHeat(discretization, op) &
        bind(c, name='GfOperatorCreateHeat')
      import
      type(c_ptr), value :: discretization
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfIntegratorCreate(op, integrator) &
        bind(c, name='GfIntegratorCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: integrator
    end function
    integer(c_int) function c_GfIntegratorSetScheme(integrator, scheme) &
        bind(c, name='GfIntegratorSetScheme')
      import
      type(c_ptr), value :: integrator
      integer(c_int), value :: scheme
    end function
    integer(c_int) function c_GfIntegratorSetNewmark(integrator, beta, gamma) &
        bind(c, name='GfIntegratorSetNewmark')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: beta
      real(c_double), value :: gamma
    end function
    integer(c_int) function c_GfIntegratorSetSpectralRadius(integrator, radius) &
        bind(c, name='GfIntegratorSetSpectralRadius')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: radius
    end function
    integer(c_int) function c_GfIntegratorSetStepSize(integrator, step) &
        bind(c, name='GfIntegratorSetStepSize')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: step
    end function
    integer(c_int) function c_GfIntegratorSetLongestStep(integrator, step) &
        bind(c, name='GfIntegratorSetLongestStep')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: step
    end function
    integer(c_int) function c_GfIntegratorSetTolerance(integrator, tolerance) &
        bind(c, name='GfIntegratorSetTolerance')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfIntegratorSetSolverTolerance(integrator, tolerance) &
        bind(c, name='GfIntegratorSetSolverTolerance')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfIntegratorSetStepLimit(integrator, limit) &
        bind(c, name='GfIntegratorSetStepLimit')
      import
      type(c_ptr), value :: integrator
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfIntegratorSetSteadyTolerance(integrator, tolerance) &
        bind(c, name='GfIntegratorSetSteadyTolerance')
      import
      type(c_ptr), value :: integrator
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfIntegratorAddMonitor(integrator, monitor, user) &
        bind(c, name='GfIntegratorAddMonitor')
      import
      type(c_ptr), value :: integrator
      type(c_funptr), value :: monitor
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfIntegratorAdvance(integrator, state, end_time) &
        bind(c, name='GfIntegratorAdvance')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: state
      real(c_double), value :: end_time
    end function
    integer(c_int) function c_GfIntegratorStep(integrator, state) &
        bind(c, name='GfIntegratorStep')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfIntegratorStop(integrator) &
        bind(c, name='GfIntegratorStop')
      import
      type(c_ptr), value :: integrator
    end function
    integer(c_int) function c_GfIntegratorGetProgress(integrator, accepted, rejected, step) &
        bind(c, name='GfIntegratorGetProgress')
      import
      type(c_ptr), value :: integrator
      integer(c_int64_t) :: accepted
      integer(c_int64_t) :: rejected
      real(c_double) :: step
    end function
    integer(c_int) function c_GfIntegratorGetRate(integrator, rate) &
        bind(c, name='GfIntegratorGetRate')
      import
      type(c_ptr), value :: integrator
      type(c_ptr) :: rate
    end function
    integer(c_int) function c_GfIntegratorGetDiagnostic(integrator, boundary, name, value) &
        bind(c, name='GfIntegratorGetDiagnostic')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: boundary
      type(c_ptr), value :: name
      real(c_double) :: value
    end function
    integer(c_int) function c_GfIntegratorCreateDerivedField(integrator, name, field) &
        bind(c, name='GfIntegratorCreateDerivedField')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: name
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfIntegratorGetLastIterate(integrator, iterate) &
        bind(c, name='GfIntegratorGetLastIterate')
      import
      type(c_ptr), value :: integrator
      type(c_ptr) :: iterate
    end function
    integer(c_int) function c_GfIntegratorGetResidualHistory(integrator, count, residuals, corrections) &
        bind(c, name='GfIntegratorGetResidualHistory')
      import
      type(c_ptr), value :: integrator
      integer(c_int64_t) :: count
      type(c_ptr) :: residuals
      type(c_ptr) :: corrections
    end function
    integer(c_int) function c_GfIntegratorDescribe(integrator, text) &
        bind(c, name='GfIntegratorDescribe')
      import
      type(c_ptr), value :: integrator
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfSnapshotCreate(integrator, snapshot) &
        bind(c, name='GfSnapshotCreate')
      import
      type(c_ptr), value :: integrator
      type(c_ptr) :: snapshot
    end function
    integer(c_int) function c_GfIntegratorSaveSnapshot(integrator, state, snapshot) &
        bind(c, name='GfIntegratorSaveSnapshot')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: state
      type(c_ptr), value :: snapshot
    end function
    integer(c_int) function c_GfIntegratorLoadSnapshot(integrator, snapshot, state) &
        bind(c, name='GfIntegratorLoadSnapshot')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: snapshot
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfSnapshotDescribe(snapshot, text) &
        bind(c, name='GfSnapshotDescribe')
      import
      type(c_ptr), value :: snapshot
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfSnapshotDestroy(snapshot) &
        bind(c, name='GfSnapshotDestroy')
      import
      type(c_ptr) :: snapshot
    end function
    integer(c_int) function c_GfIntegratorDestroy(integrator) &
        bind(c, name='GfIntegratorDestroy')
      import
      type(c_ptr) :: integrator
    end function
    integer(c_int) function c_GfOperatorCreateLagrangian(staggered, op) &
        bind(c, name='GfOperatorCreateLagrangian')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateMarkers(staggered, op) &
        bind(c, name='GfOperatorCreateMarkers')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateTracers(staggered, op) &
        bind(c, name='GfOperatorCreateTracers')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateComposition(staggered, name, op) &
        bind(c, name='GfOperatorCreateComposition')
      import
      type(c_ptr), value :: staggered
      type(c_ptr), value :: name
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorAddHistory(op, name) &
        bind(c, name='GfOperatorAddHistory')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfFieldGetMarkers(state, name, markers) &
        bind(c, name='GfFieldGetMarkers')
      import
      type(c_ptr), value :: state
      type(c_ptr), value :: name
      type(c_ptr) :: markers
    end function
    integer(c_int) function c_GfMarkersFill(markers, per_axis, material, user) &
        bind(c, name='GfMarkersFill')
      import
      type(c_ptr), value :: markers
      integer(c_int), value :: per_axis
      type(c_funptr), value :: material
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfMarkersAddTracers(markers, count, coordinates) &
        bind(c, name='GfMarkersAddTracers')
      import
      type(c_ptr), value :: markers
      integer(c_int64_t), value :: count
      type(c_ptr), value :: coordinates
    end function
    integer(c_int) function c_GfMarkersSetFunction(markers, property, function, user) &
        bind(c, name='GfMarkersSetFunction')
      import
      type(c_ptr), value :: markers
      type(c_ptr), value :: property
      type(c_funptr), value :: function
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfMarkersGetCount(markers, count) &
        bind(c, name='GfMarkersGetCount')
      import
      type(c_ptr), value :: markers
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfMarkersGetComponentCount(markers, property, count) &
        bind(c, name='GfMarkersGetComponentCount')
      import
      type(c_ptr), value :: markers
      type(c_ptr), value :: property
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfMarkersGetValues(markers, property, values) &
        bind(c, name='GfMarkersGetValues')
      import
      type(c_ptr), value :: markers
      type(c_ptr), value :: property
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfMarkersGatherValues(markers, property, first, count, values) &
        bind(c, name='GfMarkersGatherValues')
      import
      type(c_ptr), value :: markers
      type(c_ptr), value :: property
      integer(c_int64_t), value :: first
      integer(c_int64_t), value :: count
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfMarkersDescribe(markers, text) &
        bind(c, name='GfMarkersDescribe')
      import
      type(c_ptr), value :: markers
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfOperatorCreateNavierStokes(lagrange, op) &
        bind(c, name='GfOperatorCreateNavierStokes')
      import
      type(c_ptr), value :: lagrange
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorJoin(count, parts, joined) &
        bind(c, name='GfOperatorJoin')
      import
      integer(c_int64_t), value :: count
      type(c_ptr), value :: parts
      type(c_ptr) :: joined
    end function
    integer(c_int) function c_GfOperatorSetScope(op, scope) &
        bind(c, name='GfOperatorSetScope')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: scope
    end function
    integer(c_int) function c_GfOperatorConnect(op, input, variable) &
        bind(c, name='GfOperatorConnect')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: input
      type(c_ptr), value :: variable
    end function
    integer(c_int) function c_GfOperatorGetNameCount(op, kind, count) &
        bind(c, name='GfOperatorGetNameCount')
      import
      type(c_ptr), value :: op
      integer(c_int), value :: kind
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfOperatorGetName(op, kind, index, name) &
        bind(c, name='GfOperatorGetName')
      import
      type(c_ptr), value :: op
      integer(c_int), value :: kind
      integer(c_int64_t), value :: index
      type(c_ptr) :: name
    end function
    integer(c_int) function c_GfOperatorGetComponentCount(op, kind, name, count) &
        bind(c, name='GfOperatorGetComponentCount')
      import
      type(c_ptr), value :: op
      integer(c_int), value :: kind
      type(c_ptr), value :: name
      integer(c_int64_t) :: count
    end function
    integer(c_int) function c_GfOperatorDescribe(op, text) &
        bind(c, name='GfOperatorDescribe')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfOperatorDestroy(op) &
        bind(c, name='GfOperatorDestroy')
      import
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateState(op, state) &
        bind(c, name='GfOperatorCreateState')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: state
    end function
    integer(c_int) function c_GfOperatorSetParameter(op, name, value) &
        bind(c, name='GfOperatorSetParameter')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfOperatorGetParameter(op, name, value) &
        bind(c, name='GfOperatorGetParameter')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      real(c_double) :: value
    end function
    integer(c_int) function c_GfOperatorSetChoice(op, name, choice) &
        bind(c, name='GfOperatorSetChoice')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_ptr), value :: choice
    end function
    integer(c_int) function c_GfOperatorGetChoice(op, name, choice) &
        bind(c, name='GfOperatorGetChoice')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: name
      type(c_ptr) :: choice
    end function
    integer(c_int) function c_GfOperatorSetCoefficientValues(op, region, name, values) &
        bind(c, name='GfOperatorSetCoefficientValues')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: region
      type(c_ptr), value :: name
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfOperatorSetCoefficientFunction(op, region, name, function, user) &
        bind(c, name='GfOperatorSetCoefficientFunction')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: region
      type(c_ptr), value :: name
      type(c_funptr), value :: function
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfOperatorSetCoefficientField(op, region, name, variable) &
        bind(c, name='GfOperatorSetCoefficientField')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: region
      type(c_ptr), value :: name
      type(c_ptr), value :: variable
    end function
    integer(c_int) function c_GfOperatorSetBoundaryValue(op, boundary, quantity, value) &
        bind(c, name='GfOperatorSetBoundaryValue')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: boundary
      type(c_ptr), value :: quantity
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfOperatorSetBoundaryValues(op, boundary, quantity, values) &
        bind(c, name='GfOperatorSetBoundaryValues')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: boundary
      type(c_ptr), value :: quantity
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfOperatorSetBoundaryFunction(op, boundary, quantity, function, user) &
        bind(c, name='GfOperatorSetBoundaryFunction')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: boundary
      type(c_ptr), value :: quantity
      type(c_funptr), value :: function
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfOperatorSetBoundaryField(op, boundary, quantity, variable) &
        bind(c, name='GfOperatorSetBoundaryField')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: boundary
      type(c_ptr), value :: quantity
      type(c_ptr), value :: variable
    end function
    integer(c_int) function c_GfOperatorGetDiagnostic(op, state, boundary, name, value) &
        bind(c, name='GfOperatorGetDiagnostic')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      type(c_ptr), value :: boundary
      type(c_ptr), value :: name
      real(c_double) :: value
    end function
    integer(c_int) function c_GfOperatorCreateDerivedField(op, state, name, field) &
        bind(c, name='GfOperatorCreateDerivedField')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      type(c_ptr), value :: name
      type(c_ptr) :: field
    end function
    integer(c_int) function c_GfOperatorApplyJacobian(op, state, shifts, is_transposed, input, result) &
        bind(c, name='GfOperatorApplyJacobian')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      type(c_ptr), value :: shifts
      integer(c_int), value :: is_transposed
      type(c_ptr), value :: input
      type(c_ptr), value :: result
    end function
    integer(c_int) function c_GfOperatorSolveJacobian(op, state, shifts, is_transposed, input, result) &
        bind(c, name='GfOperatorSolveJacobian')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      type(c_ptr), value :: shifts
      integer(c_int), value :: is_transposed
      type(c_ptr), value :: input
      type(c_ptr), value :: result
    end function
    integer(c_int) function c_GfOperatorComputeResidual(op, state, rate, acceleration, residual) &
        bind(c, name='GfOperatorComputeResidual')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      type(c_ptr), value :: rate
      type(c_ptr), value :: acceleration
      type(c_ptr), value :: residual
    end function
    integer(c_int) function c_GfOutputCreate(context, path, mode, output) &
        bind(c, name='GfOutputCreate')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: path
      integer(c_int), value :: mode
      type(c_ptr) :: output
    end function
    integer(c_int) function c_GfOutputWrite(output, field) &
        bind(c, name='GfOutputWrite')
      import
      type(c_ptr), value :: output
      type(c_ptr), value :: field
    end function
    integer(c_int) function c_GfOutputDisplace(output, displacement) &
        bind(c, name='GfOutputDisplace')
      import
      type(c_ptr), value :: output
      type(c_ptr), value :: displacement
    end function
    integer(c_int) function c_GfOutputWriteMarkers(output, markers, most) &
        bind(c, name='GfOutputWriteMarkers')
      import
      type(c_ptr), value :: output
      type(c_ptr), value :: markers
      integer(c_int64_t), value :: most
    end function
    integer(c_int) function c_GfOutputDescribe(output, text) &
        bind(c, name='GfOutputDescribe')
      import
      type(c_ptr), value :: output
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfOutputDestroy(output) &
        bind(c, name='GfOutputDestroy')
      import
      type(c_ptr) :: output
    end function
    integer(c_int) function c_GfRecorderCreate(context, path, mode, recorder) &
        bind(c, name='GfRecorderCreate')
      import
      type(c_ptr), value :: context
      type(c_ptr), value :: path
      integer(c_int), value :: mode
      type(c_ptr) :: recorder
    end function
    integer(c_int) function c_GfRecorderAddDiagnostic(recorder, boundary, name) &
        bind(c, name='GfRecorderAddDiagnostic')
      import
      type(c_ptr), value :: recorder
      type(c_ptr), value :: boundary
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfRecorderSetValue(recorder, name, value) &
        bind(c, name='GfRecorderSetValue')
      import
      type(c_ptr), value :: recorder
      type(c_ptr), value :: name
      real(c_double), value :: value
    end function
    integer(c_int) function c_GfRecorderWrite(recorder, integrator) &
        bind(c, name='GfRecorderWrite')
      import
      type(c_ptr), value :: recorder
      type(c_ptr), value :: integrator
    end function
    integer(c_int) function c_GfRecorderDescribe(recorder, text) &
        bind(c, name='GfRecorderDescribe')
      import
      type(c_ptr), value :: recorder
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfRecorderDestroy(recorder) &
        bind(c, name='GfRecorderDestroy')
      import
      type(c_ptr) :: recorder
    end function
    integer(c_int) function c_GfIntegratorSaveCheckpoint(integrator, state, path) &
        bind(c, name='GfIntegratorSaveCheckpoint')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: state
      type(c_ptr), value :: path
    end function
    integer(c_int) function c_GfIntegratorLoadCheckpoint(integrator, path, state) &
        bind(c, name='GfIntegratorLoadCheckpoint')
      import
      type(c_ptr), value :: integrator
      type(c_ptr), value :: path
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfEvaluateHarmonic(degree, order, theta, phi, value, gradient) &
        bind(c, name='GfEvaluateHarmonic')
      import
      integer(c_int), value :: degree
      integer(c_int), value :: order
      real(c_double), value :: theta
      real(c_double), value :: phi
      real(c_double) :: value
      type(c_ptr), value :: gradient
    end function
    integer(c_int) function c_GfFieldComputeHarmonics(variable, radius, degree, coefficients) &
        bind(c, name='GfFieldComputeHarmonics')
      import
      type(c_ptr), value :: variable
      real(c_double), value :: radius
      integer(c_int), value :: degree
      type(c_ptr), value :: coefficients
    end function
    integer(c_int) function c_GfFieldSetHarmonics(variable, count, radii, degree, coefficients) &
        bind(c, name='GfFieldSetHarmonics')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: count
      type(c_ptr), value :: radii
      integer(c_int), value :: degree
      type(c_ptr), value :: coefficients
    end function
    integer(c_int) function c_GfOperatorComputeGeoid(op, state, degree, gravitation, topography, geoid) &
        bind(c, name='GfOperatorComputeGeoid')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: state
      integer(c_int), value :: degree
      type(c_ptr), value :: gravitation
      type(c_ptr), value :: topography
      type(c_ptr), value :: geoid
    end function
    integer(c_int) function c_GfFieldSetPlateMotion(variable, count, poles, plate, user) &
        bind(c, name='GfFieldSetPlateMotion')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: count
      type(c_ptr), value :: poles
      type(c_funptr), value :: plate
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfFieldSetGeographicTable(variable, rows, table, depth_unit) &
        bind(c, name='GfFieldSetGeographicTable')
      import
      type(c_ptr), value :: variable
      integer(c_int64_t), value :: rows
      type(c_ptr), value :: table
      real(c_double), value :: depth_unit
    end function
    integer(c_int) function c_GfFieldSetGeographicTableFile(variable, path, depth_unit) &
        bind(c, name='GfFieldSetGeographicTableFile')
      import
      type(c_ptr), value :: variable
      type(c_ptr), value :: path
      real(c_double), value :: depth_unit
    end function
    integer(c_int) function c_GfResponseCreate(op, response) &
        bind(c, name='GfResponseCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: response
    end function
    integer(c_int) function c_GfResponseSetEnergy(response, energy, user) &
        bind(c, name='GfResponseSetEnergy')
      import
      type(c_ptr), value :: response
      type(c_funptr), value :: energy
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfResponseSetTolerance(response, tolerance) &
        bind(c, name='GfResponseSetTolerance')
      import
      type(c_ptr), value :: response
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfResponseFindGrowth(response, state, time, gain) &
        bind(c, name='GfResponseFindGrowth')
      import
      type(c_ptr), value :: response
      type(c_ptr), value :: state
      real(c_double), value :: time
      real(c_double) :: gain
    end function
    integer(c_int) function c_GfResponseFindGreatestGrowth(response, state, longest_time, gain, time) &
        bind(c, name='GfResponseFindGreatestGrowth')
      import
      type(c_ptr), value :: response
      type(c_ptr), value :: state
      real(c_double), value :: longest_time
      real(c_double) :: gain
      real(c_double) :: time
    end function
    integer(c_int) function c_GfResponseFindResolventGain(response, state, frequency, gain) &
        bind(c, name='GfResponseFindResolventGain')
      import
      type(c_ptr), value :: response
      type(c_ptr), value :: state
      real(c_double), value :: frequency
      real(c_double) :: gain
    end function
    integer(c_int) function c_GfResponseFindPseudospectrum(response, state, count, points, levels) &
        bind(c, name='GfResponseFindPseudospectrum')
      import
      type(c_ptr), value :: response
      type(c_ptr), value :: state
      integer(c_int64_t), value :: count
      type(c_ptr), value :: points
      type(c_ptr), value :: levels
    end function
    integer(c_int) function c_GfResponseCreateOptimal(response, which, order, real, imaginary) &
        bind(c, name='GfResponseCreateOptimal')
      import
      type(c_ptr), value :: response
      integer(c_int), value :: which
      integer(c_int), value :: order
      type(c_ptr) :: real
      type(c_ptr) :: imaginary
    end function
    integer(c_int) function c_GfResponseDescribe(response, text) &
        bind(c, name='GfResponseDescribe')
      import
      type(c_ptr), value :: response
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfResponseDestroy(response) &
        bind(c, name='GfResponseDestroy')
      import
      type(c_ptr) :: response
    end function
    integer(c_int) function c_GfSensitivityCreate(op, sensitivity) &
        bind(c, name='GfSensitivityCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: sensitivity
    end function
    integer(c_int) function c_GfSensitivitySetDiagnostic(sensitivity, boundary, name) &
        bind(c, name='GfSensitivitySetDiagnostic')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: boundary
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfSensitivitySetFunctional(sensitivity, value, gradient, user) &
        bind(c, name='GfSensitivitySetFunctional')
      import
      type(c_ptr), value :: sensitivity
      type(c_funptr), value :: value
      type(c_funptr), value :: gradient
      type(c_ptr), value :: user
    end function
    integer(c_int) function c_GfSensitivityAddParameter(sensitivity, name) &
        bind(c, name='GfSensitivityAddParameter')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: name
    end function
    integer(c_int) function c_GfSensitivityAddField(sensitivity, variable) &
        bind(c, name='GfSensitivityAddField')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: variable
    end function
    integer(c_int) function c_GfSensitivitySetCheckpointLimit(sensitivity, limit) &
        bind(c, name='GfSensitivitySetCheckpointLimit')
      import
      type(c_ptr), value :: sensitivity
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfSensitivitySolveSteady(sensitivity, state) &
        bind(c, name='GfSensitivitySolveSteady')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfSensitivitySolveThroughTime(sensitivity, integrator, state, end_time) &
        bind(c, name='GfSensitivitySolveThroughTime')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: integrator
      type(c_ptr), value :: state
      real(c_double), value :: end_time
    end function
    integer(c_int) function c_GfSensitivitySolveEigenvalue(sensitivity, eigen, index, part) &
        bind(c, name='GfSensitivitySolveEigenvalue')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: eigen
      integer(c_int64_t), value :: index
      integer(c_int), value :: part
    end function
    integer(c_int) function c_GfSensitivityGetValue(sensitivity, value) &
        bind(c, name='GfSensitivityGetValue')
      import
      type(c_ptr), value :: sensitivity
      real(c_double) :: value
    end function
    integer(c_int) function c_GfSensitivityGetParameterGradient(sensitivity, name, gradient) &
        bind(c, name='GfSensitivityGetParameterGradient')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: name
      real(c_double) :: gradient
    end function
    integer(c_int) function c_GfSensitivityGetFieldGradient(sensitivity, variable, gradient) &
        bind(c, name='GfSensitivityGetFieldGradient')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr), value :: variable
      type(c_ptr) :: gradient
    end function
    integer(c_int) function c_GfSensitivityGetInitialGradient(sensitivity, order, gradient) &
        bind(c, name='GfSensitivityGetInitialGradient')
      import
      type(c_ptr), value :: sensitivity
      integer(c_int), value :: order
      type(c_ptr) :: gradient
    end function
    integer(c_int) function c_GfSensitivityDescribe(sensitivity, text) &
        bind(c, name='GfSensitivityDescribe')
      import
      type(c_ptr), value :: sensitivity
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfSensitivityDestroy(sensitivity) &
        bind(c, name='GfSensitivityDestroy')
      import
      type(c_ptr) :: sensitivity
    end function
    integer(c_int) function c_GfOperatorCreateShearFlow(chebyshev, op) &
        bind(c, name='GfOperatorCreateShearFlow')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateObliqueFlow(chebyshev, op) &
        bind(c, name='GfOperatorCreateObliqueFlow')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateStratifiedFlow(chebyshev, op) &
        bind(c, name='GfOperatorCreateStratifiedFlow')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateRoundFlow(chebyshev, op) &
        bind(c, name='GfOperatorCreateRoundFlow')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateRoundJet(chebyshev, op) &
        bind(c, name='GfOperatorCreateRoundJet')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateJet(chebyshev, op) &
        bind(c, name='GfOperatorCreateJet')
      import
      type(c_ptr), value :: chebyshev
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfJetFindHalfWidth(jet, flux, wall, gravity, viscosity, half_width) &
        bind(c, name='GfJetFindHalfWidth')
      import
      type(c_ptr), value :: jet
      real(c_double), value :: flux
      real(c_double), value :: wall
      real(c_double), value :: gravity
      real(c_double), value :: viscosity
      real(c_double) :: half_width
    end function
    integer(c_int) function c_GfShearCreateFlow(op, real, imaginary, base, amplitude, flow) &
        bind(c, name='GfShearCreateFlow')
      import
      type(c_ptr), value :: op
      type(c_ptr), value :: real
      type(c_ptr), value :: imaginary
      real(c_double), value :: base
      real(c_double), value :: amplitude
      type(c_ptr) :: flow
    end function
    integer(c_int) function c_GfSolverCreate(op, solver) &
        bind(c, name='GfSolverCreate')
      import
      type(c_ptr), value :: op
      type(c_ptr) :: solver
    end function
    integer(c_int) function c_GfSolverSetMethod(solver, method) &
        bind(c, name='GfSolverSetMethod')
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: method
    end function
    integer(c_int) function c_GfSolverSetTolerance(solver, tolerance) &
        bind(c, name='GfSolverSetTolerance')
      import
      type(c_ptr), value :: solver
      real(c_double), value :: tolerance
    end function
    integer(c_int) function c_GfSolverSetIterationLimit(solver, limit) &
        bind(c, name='GfSolverSetIterationLimit')
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfSolverSetCoarseningLimit(solver, limit) &
        bind(c, name='GfSolverSetCoarseningLimit')
      import
      type(c_ptr), value :: solver
      integer(c_int64_t), value :: limit
    end function
    integer(c_int) function c_GfSolverSolve(solver, state) &
        bind(c, name='GfSolverSolve')
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: state
    end function
    integer(c_int) function c_GfSolverGetIterations(solver, nonlinear, linear) &
        bind(c, name='GfSolverGetIterations')
      import
      type(c_ptr), value :: solver
      integer(c_int64_t) :: nonlinear
      integer(c_int64_t) :: linear
    end function
    integer(c_int) function c_GfSolverGetLastIterate(solver, iterate) &
        bind(c, name='GfSolverGetLastIterate')
      import
      type(c_ptr), value :: solver
      type(c_ptr) :: iterate
    end function
    integer(c_int) function c_GfSolverGetResidualHistory(solver, count, residuals, corrections) &
        bind(c, name='GfSolverGetResidualHistory')
      import
      type(c_ptr), value :: solver
      integer(c_int64_t) :: count
      type(c_ptr) :: residuals
      type(c_ptr) :: corrections
    end function
    integer(c_int) function c_GfSolverDescribe(solver, text) &
        bind(c, name='GfSolverDescribe')
      import
      type(c_ptr), value :: solver
      type(c_ptr) :: text
    end function
    integer(c_int) function c_GfSolverExtrapolate(solver, state, levels, count, boundaries, names, values) &
        bind(c, name='GfSolverExtrapolate')
      import
      type(c_ptr), value :: solver
      type(c_ptr), value :: state
      integer(c_int), value :: levels
      integer(c_int64_t), value :: count
      type(c_ptr), value :: boundaries
      type(c_ptr), value :: names
      type(c_ptr), value :: values
    end function
    integer(c_int) function c_GfSolverDestroy(solver) &
        bind(c, name='GfSolverDestroy')
      import
      type(c_ptr) :: solver
    end function
    integer(c_int) function c_GfOperatorCreateStokes(staggered, op) &
        bind(c, name='GfOperatorCreateStokes')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateStress(staggered, op) &
        bind(c, name='GfOperatorCreateStress')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfOperatorCreateSurface(staggered, op) &
        bind(c, name='GfOperatorCreateSurface')
      import
      type(c_ptr), value :: staggered
      type(c_ptr) :: op
    end function
    integer(c_int) function c_GfFieldSetSurface(state, height, user) &
        bind(c, name='GfFieldSetSurface')
      import
      type(c_ptr), value :: state
      type(c_funptr), value :: height
      type(c_ptr), value :: user
    end function
  end interface

  public :: GfBranchCreate
  public :: GfBranchSetModeCount
  public :: GfBranchSetLongestStep
  public :: GfBranchSetTolerance
  public :: GfBranchSetStepLimit
  public :: GfBranchAddDiagnostic
  public :: GfBranchStart
  public :: GfBranchAdvance
  public :: GfBranchSwitch
  public :: GfBranchGetPointCount
  public :: GfBranchGetPoint
  public :: GfBranchGetEigenvalue
  public :: GfBranchGetDiagnostic
  public :: GfBranchWrite
  public :: GfBranchDescribe
  public :: GfBranchDestroy
  public :: GfFieldGradient
  public :: GfFieldDivergence
  public :: GfFieldCurl
  public :: GfFieldAdvect
  public :: GfFieldGetCourantStep
  public :: GfFieldComputeProfile
  public :: GfFieldDifferentiate
  public :: GfEvaluateLegendre
  public :: GfFieldProjectLegendre
  public :: GfContextCreate
  public :: GfContextCreateFortran
  public :: GfContextSetOptionsPrefix
  public :: GfContextGetComm
  public :: GfContextDescribe
  public :: GfContextDestroy
  public :: GfOperatorCreateConvection
  public :: GfOperatorCreateViscoelasticConvection
  public :: GfFinalize
  public :: GfGetVersion
  public :: GfGetErrorMessage
  public :: GfSetErrorMessage
  public :: GfParticipantCreateWithOperator
  public :: GfParticipantCreateFromOperator
  public :: GfParticipantGetOperator
  public :: GfParticipantGetState
  public :: GfParticipantGetIntegrator
  public :: GfParticipantGetSolver
  public :: GfParticipantCreateDistributed
  public :: GfParticipantAddPlace
  public :: GfParticipantSetCells
  public :: GfParticipantGetPointCount
  public :: GfParticipantAddInput
  public :: GfParticipantAddOutput
  public :: GfParticipantCreate
  public :: GfParticipantSetSegments
  public :: GfParticipantSetStorage
  public :: GfParticipantSetRollback
  public :: GfParticipantSetSubsteps
  public :: GfParticipantDescribe
  public :: GfParticipantDestroy
  public :: GfCouplerCreateWithParticipants
  public :: GfCouplerAddExchange
  public :: GfCouplerCreate
  public :: GfCouplerCreateFluidStructure
  public :: GfCouplerGetParticipant
  public :: GfCouplerSetScheme
  public :: GfCouplerSetRelaxation
  public :: GfCouplerSetTolerance
  public :: GfCouplerSetIterationLimit
  public :: GfCouplerSetReuse
  public :: GfCouplerSetStepSize
  public :: GfCouplerAddMonitor
  public :: GfCouplerAdvance
  public :: GfCouplerSolve
  public :: GfCouplerGetProgress
  public :: GfCouplerGetData
  public :: GfCouplerGetInterface
  public :: GfCouplerGetDataLayout
  public :: GfCouplerWrite
  public :: GfCouplerSaveCheckpoint
  public :: GfCouplerLoadCheckpoint
  public :: GfCouplerCreateOperator
  public :: GfCouplerExportState
  public :: GfCouplerImportState
  public :: GfCouplerDescribe
  public :: GfCouplerDestroy
  public :: GfOperatorCreate
  public :: GfOperatorAddVariable
  public :: GfOperatorAddCoefficient
  public :: GfOperatorAddShapedCoefficient
  public :: GfOperatorAddParameter
  public :: GfOperatorAddChoice
  public :: GfOperatorAddBoundaryQuantity
  public :: GfOperatorAddDiagnostic
  public :: GfOperatorAddBoundaryDiagnostic
  public :: GfOperatorAddDerivedField
  public :: GfOperatorAddTotal
  public :: GfOperatorSetResidual
  public :: GfOperatorSetExplicitPart
  public :: GfOperatorSetStableStep
  public :: GfOperatorSetStep
  public :: GfOperatorSetJacobianAction
  public :: GfOperatorSetDerivativeAction
  public :: GfOperatorSetPreconditioner
  public :: GfOperatorSetLinearSolver
  public :: GfOperatorSetNullSpace
  public :: GfOperatorSetEnergy
  public :: GfOperatorSetStepHooks
  public :: GfOperatorSetRebuild
  public :: GfOperatorSetScale
  public :: GfOperatorSetScaleHook
  public :: GfOperatorSetPreparation
  public :: GfOperatorSetCheck
  public :: GfOperatorSetStart
  public :: GfOperatorSetNormalization
  public :: GfOperatorSetRelease
  public :: GfOperatorSetTrait
  public :: GfOperatorSetReach
  public :: GfOperatorSetOrder
  public :: GfOperatorSetFailureHint
  public :: GfEvaluationGetOperator
  public :: GfEvaluationGetTime
  public :: GfEvaluationGetStepSize
  public :: GfEvaluationGetVariable
  public :: GfEvaluationGetParameter
  public :: GfEvaluationGetCoefficient
  public :: GfEvaluationGetBoundaryQuantity
  public :: GfEvaluationGetBoundaryValues
  public :: GfEvaluationCreateDerivedField
  public :: GfEvaluationGetShifts
  public :: GfEvaluationHasExplicitPart
  public :: GfEvaluationHasImplicitPart
  public :: GfEvaluationIsJumping
  public :: GfEvaluationGetAccuracy
  public :: GfEvaluationAddIterations
  public :: GfEvaluationDecline
  public :: GfEvaluationGetScale
  public :: GfEvaluationRaiseScale
  public :: GfDiscretizationCreateStaggered
  public :: GfDiscretizationCreateChebyshev
  public :: GfDiscretizationCreateLagrange
  public :: GfDiscretizationCreateSplitLagrange
  public :: GfDiscretizationGetGrid
  public :: GfDiscretizationDescribe
  public :: GfDiscretizationDestroy
  public :: GfEigenCreate
  public :: GfEigenSetSelection
  public :: GfEigenSetMethod
  public :: GfEigenSetTarget
  public :: GfEigenSetFrequencyLimit
  public :: GfEigenSetCount
  public :: GfEigenSetTolerance
  public :: GfEigenSolve
  public :: GfEigenGetModeCount
  public :: GfEigenGetEigenvalue
  public :: GfEigenGetGrowthRate
  public :: GfEigenGetResidual
  public :: GfEigenCreateMode
  public :: GfEigenCreateAdjointMode
  public :: GfEigenFollow
  public :: GfEigenFindCritical
  public :: GfEigenTraceNeutralCurve
  public :: GfEigenFindNeutralMinimum
  public :: GfEigenDescribe
  public :: GfEigenDestroy
  public :: GfOperatorCreateElasticity
  public :: GfOperatorCreateMeshMotion
  public :: GfComputeSpectrum
  public :: GfFindSpectrumPeaks
  public :: GfOperatorSetCellTerm
  public :: GfOperatorSetLumpedTerm
  public :: GfOperatorSetBoundaryTerm
  public :: GfOperatorSetConstraint
  public :: GfOperatorSetDefaultQuantity
  public :: GfOperatorAllowMeshMotion
  public :: GfBatchGetDimension
  public :: GfBatchGetEvaluation
  public :: GfBatchGetPositions
  public :: GfBatchGetNormals
  public :: GfBatchGetMetric
  public :: GfBatchGetVariable
  public :: GfBatchGetCoefficient
  public :: GfBatchGetQuantity
  public :: GfBatchGetMeshVelocity
  public :: GfBatchGetTerm
  public :: GfBatchGetTangent
  public :: GfBatchGetResult
  public :: GfBatchGetEntryCounts
  public :: GfEvaluationIntegrate
  public :: GfEvaluationCreateNodalField
  public :: GfEvaluationGetReaction
  public :: GfEvaluationCreateReactionField
  public :: GfPointsGetTime
  public :: GfPointsGetValues
  public :: GfPointsGetComponentCount
  public :: GfFieldCreate
  public :: GfFieldCreateFromTable
  public :: GfFieldCreateFromTableFile
  public :: GfFieldDuplicate
  public :: GfFieldDescribe
  public :: GfFieldDestroy
  public :: GfFieldGetVariableCount
  public :: GfFieldGetVariableName
  public :: GfFieldGetVariable
  public :: GfFieldGetDiscretization
  public :: GfFieldGetComponentCount
  public :: GfFieldGetComponentName
  public :: GfFieldGetSize
  public :: GfFieldSetTime
  public :: GfFieldGetTime
  public :: GfFieldSetConstant
  public :: GfFieldSetFunction
  public :: GfFieldCombine
  public :: GfFieldInterpolate
  public :: GfFieldProbe
  public :: GfFieldIntegrate
  public :: GfFieldIntegrateBoundary
  public :: GfFieldInnerProduct
  public :: GfFieldSumProducts
  public :: GfFieldWeigh
  public :: GfFieldGetRange
  public :: GfFieldGetBlockCount
  public :: GfFieldGetArray
  public :: GfFieldGetBoundaryArray
  public :: GfFieldRestoreArray
  public :: GfArrayGetValues
  public :: GfArrayGetAxis
  public :: GfArrayGetCoordinates
  public :: GfArrayGetWeights
  public :: GfArrayGetNormals
  public :: GfGridCreateBox
  public :: GfGridCreateShell
  public :: GfGridCreateSphere
  public :: GfGridCreateSector
  public :: GfGridCreateAnnulus
  public :: GfGridCreateAnnularSector
  public :: GfGridCreateRadial
  public :: GfGridAddRegion
  public :: GfGridAddMaterial
  public :: GfGridAddBoundary
  public :: GfGridSetWeights
  public :: GfGridCreateLayers
  public :: GfGridSetMap
  public :: GfGridCreateFromGmsh
  public :: GfGridCreateTriangles
  public :: GfGridCreateMesh
  public :: GfGridCreateTriangulated
  public :: GfGridCreateRefined
  public :: GfGridCreateRegion
  public :: GfGridCreatePeriodic
  public :: GfGridSetPeriodic
  public :: GfGridSetNodes
  public :: GfGridSetGrading
  public :: GfGridGetNodes
  public :: GfGridGetDimension
  public :: GfGridGetBoundaryCount
  public :: GfGridGetBoundaryName
  public :: GfGridGetRegionCount
  public :: GfGridGetRegionName
  public :: GfGridDescribe
  public :: GfGridDestroy
  public :: GfOperatorCreateHeat
  public :: GfIntegratorCreate
  public :: GfIntegratorSetScheme
  public :: GfIntegratorSetNewmark
  public :: GfIntegratorSetSpectralRadius
  public :: GfIntegratorSetStepSize
  public :: GfIntegratorSetLongestStep
  public :: GfIntegratorSetTolerance
  public :: GfIntegratorSetSolverTolerance
  public :: GfIntegratorSetStepLimit
  public :: GfIntegratorSetSteadyTolerance
  public :: GfIntegratorAddMonitor
  public :: GfIntegratorAdvance
  public :: GfIntegratorStep
  public :: GfIntegratorStop
  public :: GfIntegratorGetProgress
  public :: GfIntegratorGetRate
  public :: GfIntegratorGetDiagnostic
  public :: GfIntegratorCreateDerivedField
  public :: GfIntegratorGetLastIterate
  public :: GfIntegratorGetResidualHistory
  public :: GfIntegratorDescribe
  public :: GfSnapshotCreate
  public :: GfIntegratorSaveSnapshot
  public :: GfIntegratorLoadSnapshot
  public :: GfSnapshotDescribe
  public :: GfSnapshotDestroy
  public :: GfIntegratorDestroy
  public :: GfOperatorCreateLagrangian
  public :: GfOperatorCreateMarkers
  public :: GfOperatorCreateTracers
  public :: GfOperatorCreateComposition
  public :: GfOperatorAddHistory
  public :: GfFieldGetMarkers
  public :: GfMarkersFill
  public :: GfMarkersAddTracers
  public :: GfMarkersSetFunction
  public :: GfMarkersGetCount
  public :: GfMarkersGetComponentCount
  public :: GfMarkersGetValues
  public :: GfMarkersGatherValues
  public :: GfMarkersDescribe
  public :: GfOperatorCreateNavierStokes
  public :: GfOperatorJoin
  public :: GfOperatorSetScope
  public :: GfOperatorConnect
  public :: GfOperatorGetNameCount
  public :: GfOperatorGetName
  public :: GfOperatorGetComponentCount
  public :: GfOperatorDescribe
  public :: GfOperatorDestroy
  public :: GfOperatorCreateState
  public :: GfOperatorSetParameter
  public :: GfOperatorGetParameter
  public :: GfOperatorSetChoice
  public :: GfOperatorGetChoice
  public :: GfOperatorSetCoefficientValues
  public :: GfOperatorSetCoefficientFunction
  public :: GfOperatorSetCoefficientField
  public :: GfOperatorSetBoundaryValue
  public :: GfOperatorSetBoundaryValues
  public :: GfOperatorSetBoundaryFunction
  public :: GfOperatorSetBoundaryField
  public :: GfOperatorGetDiagnostic
  public :: GfOperatorCreateDerivedField
  public :: GfOperatorApplyJacobian
  public :: GfOperatorSolveJacobian
  public :: GfOperatorComputeResidual
  public :: GfOutputCreate
  public :: GfOutputWrite
  public :: GfOutputDisplace
  public :: GfOutputWriteMarkers
  public :: GfOutputDescribe
  public :: GfOutputDestroy
  public :: GfRecorderCreate
  public :: GfRecorderAddDiagnostic
  public :: GfRecorderSetValue
  public :: GfRecorderWrite
  public :: GfRecorderDescribe
  public :: GfRecorderDestroy
  public :: GfIntegratorSaveCheckpoint
  public :: GfIntegratorLoadCheckpoint
  public :: GfEvaluateHarmonic
  public :: GfFieldComputeHarmonics
  public :: GfFieldSetHarmonics
  public :: GfOperatorComputeGeoid
  public :: GfFieldSetPlateMotion
  public :: GfFieldSetGeographicTable
  public :: GfFieldSetGeographicTableFile
  public :: GfResponseCreate
  public :: GfResponseSetEnergy
  public :: GfResponseSetTolerance
  public :: GfResponseFindGrowth
  public :: GfResponseFindGreatestGrowth
  public :: GfResponseFindResolventGain
  public :: GfResponseFindPseudospectrum
  public :: GfResponseCreateOptimal
  public :: GfResponseDescribe
  public :: GfResponseDestroy
  public :: GfSensitivityCreate
  public :: GfSensitivitySetDiagnostic
  public :: GfSensitivitySetFunctional
  public :: GfSensitivityAddParameter
  public :: GfSensitivityAddField
  public :: GfSensitivitySetCheckpointLimit
  public :: GfSensitivitySolveSteady
  public :: GfSensitivitySolveThroughTime
  public :: GfSensitivitySolveEigenvalue
  public :: GfSensitivityGetValue
  public :: GfSensitivityGetParameterGradient
  public :: GfSensitivityGetFieldGradient
  public :: GfSensitivityGetInitialGradient
  public :: GfSensitivityDescribe
  public :: GfSensitivityDestroy
  public :: GfOperatorCreateShearFlow
  public :: GfOperatorCreateObliqueFlow
  public :: GfOperatorCreateStratifiedFlow
  public :: GfOperatorCreateRoundFlow
  public :: GfOperatorCreateRoundJet
  public :: GfOperatorCreateJet
  public :: GfJetFindHalfWidth
  public :: GfShearCreateFlow
  public :: GfSolverCreate
  public :: GfSolverSetMethod
  public :: GfSolverSetTolerance
  public :: GfSolverSetIterationLimit
  public :: GfSolverSetCoarseningLimit
  public :: GfSolverSolve
  public :: GfSolverGetIterations
  public :: GfSolverGetLastIterate
  public :: GfSolverGetResidualHistory
  public :: GfSolverDescribe
  public :: GfSolverExtrapolate
  public :: GfSolverDestroy
  public :: GfOperatorCreateStokes
  public :: GfOperatorCreateStress
  public :: GfOperatorCreateSurface
  public :: GfFieldSetSurface
  interface GfContextCreate
    module procedure GfContextCreate_mpi, GfContextCreate_mpi_f08
  end interface
  interface GfContextGetComm
    module procedure GfContextGetComm_mpi, GfContextGetComm_mpi_f08
  end interface

contains

  ! PETSc takes its options from the command line, and goes on using the words.
  subroutine GfInitialize(stat)
    integer, intent(out), optional :: stat
    character(kind=c_char), allocatable, target, save :: letters(:)
    type(c_ptr), allocatable, target, save :: words(:)
    type(c_ptr) :: argv
    integer(c_int) :: argc
    integer :: n, length, longest

    argc = int(command_argument_count() + 1, c_int)
    longest = 0
    do n = 0, argc - 1
      call get_command_argument(n, length=length)
      longest = max(longest, length)
    end do
    block
      character(longest) :: line(0:argc - 1)
      do n = 0, argc - 1
        call get_command_argument(n, line(n))
      end do
      if (.not. allocated(words)) call pack_texts(line, .false., letters, words, argv)
    end block
    argv = c_loc(words)
    call finish(int(c_GfInitialize(argc, argv)), stat)
  end subroutine

  ! Errors

  ! As Fortran's own statements do, a call without stat ends the program if it fails.
  subroutine finish(code, stat)
    integer, intent(in) :: code
    integer, intent(out), optional :: stat

    if (present(stat)) stat = code
    if (present(stat) .or. code == GF_SUCCESS) return
    write (error_unit, '(2a)') 'geoflow: ', last_message()
    flush (error_unit)
    error stop 1
  end subroutine

  function last_message() result(message)
    character(:), allocatable :: message
    type(c_ptr) :: address

    if (c_GfGetErrorMessage(address) /= GF_SUCCESS) address = c_null_ptr
    call copy_text(address, message)
  end function

  subroutine refuse(class, message, code)
    integer, intent(in) :: class
    character(*), intent(in) :: message
    integer, intent(inout) :: code
    character(kind=c_char), allocatable, target :: letters(:)
    type(c_ptr) :: address

    if (code /= GF_SUCCESS) return
    call pack_text(message, letters, address)
    if (c_GfSetErrorMessage(address) /= GF_SUCCESS) code = class
  end subroutine

  pure function digits_of(number) result(text)
    integer, intent(in) :: number
    character(20) :: text

    write (text, '(i0)') number
  end function

  ! Compares an extent of an input with `wanted + plus`. A negative `wanted` is not known yet, and is taken from it.
  subroutine match(what, axis, found, wanted, plus, code)
    character(*), intent(in) :: what
    integer, intent(in) :: axis, found, plus
    integer, intent(inout) :: wanted, code

    if (wanted < 0) wanted = max(found - plus, 0)
    if (found == wanted + plus) return
    call refuse(GF_ERROR_ARGUMENT, what//' has the extent '//trim(digits_of(found))//' in its dimension ' &
                //trim(digits_of(axis))//'; it must have '//trim(digits_of(wanted + plus)), code)
  end subroutine

  ! Arguments on their way to C. Each copy has room to spare, as an empty array has no address.

  subroutine pack_text(text, letters, address)
    character(*), intent(in) :: text
    character(kind=c_char), allocatable, target, intent(out) :: letters(:)
    type(c_ptr), intent(out) :: address
    integer :: n

    allocate (letters(len_trim(text) + 1), source=c_null_char)
    do n = 1, len_trim(text)
      letters(n) = text(n:n)
    end do
    address = c_loc(letters)
  end subroutine

  subroutine pack_texts(texts, is_blank_null, letters, addresses, address)
    character(*), intent(in) :: texts(:)
    logical, intent(in) :: is_blank_null
    character(kind=c_char), allocatable, target, intent(out) :: letters(:)
    type(c_ptr), allocatable, target, intent(out) :: addresses(:)
    type(c_ptr), intent(out) :: address
    integer :: item, n, before

    allocate (letters(size(texts)*(len(texts) + 1)), source=c_null_char)
    allocate (addresses(size(texts) + 1))
    addresses(:) = c_null_ptr
    do item = 1, size(texts)
      before = (item - 1)*(len(texts) + 1)
      do n = 1, len_trim(texts(item))
        letters(before + n) = texts(item) (n:n)
      end do
      if (texts(item) /= '' .or. .not. is_blank_null) addresses(item) = c_loc(letters(before + 1))
    end do
    address = c_loc(addresses)
  end subroutine

  subroutine pack_handles(handles, addresses, address)
    class(handle), intent(in) :: handles(:)
    type(c_ptr), allocatable, target, intent(out) :: addresses(:)
    type(c_ptr), intent(out) :: address
    integer :: n

    allocate (addresses(size(handles) + 1))
    addresses(:) = c_null_ptr
    do n = 1, size(handles)
      addresses(n) = handles(n)%address
    end do
    address = c_loc(addresses)
  end subroutine

  subroutine pack_int64_t(values, count, copy, address)
    integer, intent(in) :: count, values(count)
    integer(c_int64_t), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(out) :: address

    allocate (copy(count + 1))
    copy(:count) = values
    address = c_loc(copy)
  end subroutine

  subroutine make_room(count, room, address)
    integer, intent(in) :: count
    real(c_double), allocatable, target, intent(out) :: room(:)
    type(c_ptr), intent(out) :: address

    allocate (room(max(count, 0) + 1), source=0.0_c_double)
    address = c_loc(room)
  end subroutine

  subroutine pack_double(values, count, copy, address)
    integer, intent(in) :: count
    real(c_double), intent(in) :: values(count)
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(out) :: address

    call make_room(count, copy, address)
    copy(:count) = values
  end subroutine

  subroutine pack_complex(values, count, copy, address)
    integer, intent(in) :: count
    complex(c_double), intent(in) :: values(count)
    real(c_double), allocatable, target, intent(out) :: copy(:)
    type(c_ptr), intent(out) :: address

    call make_room(2*count, copy, address)
    copy(1:2*count:2) = real(values)
    copy(2:2*count:2) = aimag(values)
  end subroutine

  ! Results on their way from C

  subroutine copy_text(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: n

    if (.not. c_associated(address)) then
      text = ''
      return
    end if
    call c_f_pointer(address, letters, [c_strlen(address)])
    allocate (character(size(letters)) :: text)
    do n = 1, size(letters)
      text(n:n) = letters(n)
    end do
  end subroutine

  subroutine copy_double(address, count, values)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: count
    real(c_double), intent(out) :: values(count)
    real(c_double), pointer :: lent(:)

    if (count == 0) return
    call c_f_pointer(address, lent, [count])
    values = lent
  end subroutine

  subroutine copy_complex(address, count, values)
    type(c_ptr), intent(in) :: address
    integer, intent(in) :: count
    complex(c_double), intent(out) :: values(count)
    complex(c_double), pointer :: lent(:)

    if (count == 0) return
    call c_f_pointer(address, lent, [count])
    values = lent
  end subroutine

  subroutine narrow(wide, number, code)
    integer(c_int64_t), intent(in) :: wide
    integer, intent(out) :: number
    integer, intent(inout) :: code

    number = int(min(wide, int(huge(number), c_int64_t)))
    if (number /= wide) call refuse(GF_ERROR_SIZE, 'a count exceeds the default integers', code)
  end subroutine

  ! MPICH has no function MPI_Comm_c2f to link to, as its communicators are the same integers in both languages.
  integer function fortran_comm(comm)
    type(c_ptr), intent(in) :: comm
    abstract interface
      integer(c_int) function conversion(comm) bind(c)
        import
        type(c_ptr), value :: comm
      end function
    end interface
    procedure(conversion), pointer :: convert
    type(c_funptr) :: found

    found = c_dlsym(c_null_ptr, 'MPI_Comm_c2f'//c_null_char)
    fortran_comm = transfer(comm, 0_c_int)
    if (.not. c_associated(found)) return
    call c_f_procpointer(found, convert)
    fortran_comm = convert(comm)
  end function

  ! Callbacks

  function new_record(user) result(made)
    class(*), target, optional :: user
    type(record), pointer :: made

    allocate (made)
    made%user => no_user
    if (present(user)) made%user => user
  end function

  subroutine discard(unused)
    type(record), pointer, intent(inout) :: unused
    class(callback), pointer :: first

    do while (associated(unused%callbacks))
      first => unused%callbacks
      unused%callbacks => first%next
      deallocate (first)
    end do
    deallocate (unused)
  end subroutine

  function record_of(owner, what, code) result(found)
    class(handle), intent(in) :: owner
    character(*), intent(in) :: what
    integer, intent(inout) :: code
    type(record), pointer :: found

    found => owner%record
    if (associated(found)) then
      if (c_associated(found%owner, owner%address)) return
    end if
    call refuse(GF_ERROR_ARGUMENT, what//' is not the caller''s own; pass the handle that it was created as', code)
  end function

  function callback_in(kept, family, slot) result(found)
    type(record), intent(in) :: kept
    integer, intent(in) :: family, slot
    class(callback), pointer :: found

    found => kept%callbacks
    do while (associated(found))
      if (found%family == family .and. found%slot == slot) return
      found => found%next
    end do
  end function

  ! Makes a handle that a callback is given.
  subroutine visit(given, address, kept, count)
    class(handle), intent(inout) :: given
    type(c_ptr), intent(in) :: address
    type(record), pointer, intent(in) :: kept
    integer, intent(in) :: count

    given%address = address
    given%record => kept
    given%count = count
  end subroutine

  ! Dimensions. An operator cannot be asked for that of its grid, so handles pass it on.

  type(GfGrid) function grid_of(field, code) result(grid)
    type(c_ptr), intent(in) :: field
    integer, intent(inout) :: code
    type(c_ptr) :: name, variable, discretization

    if (code == GF_SUCCESS) code = c_GfFieldGetVariableName(field, 0_c_int64_t, name)
    if (code == GF_SUCCESS) code = c_GfFieldGetVariable(field, name, variable)
    if (code == GF_SUCCESS) code = c_GfFieldGetDiscretization(variable, discretization)
    if (code == GF_SUCCESS) code = c_GfDiscretizationGetGrid(discretization, grid%address)
  end function

  integer function known_dimension(source, code) result(dimension)
    class(handle), intent(in) :: source
    integer, intent(inout) :: code
    type(GfGrid) :: grid
    integer(c_int) :: found

    found = int(source%dimension, c_int)
    if (found == UNKNOWN .and. associated(source%record)) found = int(source%record%dimension, c_int)
    select type (source)
    type is (GfBatch)
      if (code == GF_SUCCESS) code = c_GfBatchGetDimension(source%address, found)
    type is (GfGrid)
      if (code == GF_SUCCESS) code = c_GfGridGetDimension(source%address, found)
    type is (GfDiscretization)
      if (code == GF_SUCCESS) code = c_GfDiscretizationGetGrid(source%address, grid%address)
    type is (GfField)
      grid = grid_of(source%address, code)
    type is (GfMarkers)
      grid = grid_of(source%lender, code)
    type is (GfArray)
      grid = grid_of(source%lender, code)
    end select
    if (code == GF_SUCCESS .and. c_associated(grid%address)) code = c_GfGridGetDimension(grid%address, found)
    dimension = found
  end function

  subroutine merge_dimension(dimension, source, code)
    integer, intent(inout) :: dimension, code
    class(handle), intent(in) :: source
    integer :: other

    other = known_dimension(source, code)
    if (dimension == UNKNOWN) dimension = other
    if (other /= UNKNOWN .and. other /= dimension) dimension = MIXED
  end subroutine

  ! The extents that conventions.py names. Each does nothing once `code` holds an error.

  integer function dimension_of(source, code) result(extent)
    class(handle), intent(in) :: source
    integer, intent(inout) :: code

    if (.not. c_associated(source%address)) call refuse(GF_ERROR_ARGUMENT, 'a handle is empty; create it first', code)
    extent = known_dimension(source, code)
    if (extent == UNKNOWN) call refuse(GF_ERROR_ARGUMENT, 'the operator has no variable yet, and so no grid', code)
    if (extent == MIXED) call refuse(GF_ERROR_ARGUMENT, 'the parts differ in their dimensions; use the part', code)
  end function

  integer function layers_of(grid, code) result(extent)
    type(GfGrid), intent(in) :: grid
    integer, intent(inout) :: code
    real(c_double), allocatable :: bounds(:)

    extent = 0
    if (code == GF_SUCCESS) call GfGridGetNodes(grid, 0, bounds, code)
    if (code == GF_SUCCESS) extent = size(bounds) - 1
  end function

  integer function components_of(variable, code) result(extent)
    type(GfField), intent(in) :: variable
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfFieldGetComponentCount(variable, extent, code)
  end function

  integer function entries_of(array, code) result(extent)
    type(GfArray), intent(in) :: array
    integer, intent(inout) :: code
    integer(c_int64_t) :: component
    integer(c_int) :: axes
    type(c_ptr) :: values
    integer :: axis, count

    extent = 1
    axes = 0
    if (code == GF_SUCCESS) code = c_GfArrayGetValues(array%address, component, axes, values)
    do axis = 0, axes - 1
      if (code == GF_SUCCESS) call GfArrayGetAxis(array, axis, count=count, stat=code)
      if (code == GF_SUCCESS) extent = extent*count
    end do
  end function

  integer function markers_of(markers, code) result(extent)
    type(GfMarkers), intent(in) :: markers
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfMarkersGetCount(markers, extent, code)
  end function

  integer function property_components(markers, property, code) result(extent)
    type(GfMarkers), intent(in) :: markers
    character(*), intent(in) :: property
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfMarkersGetComponentCount(markers, property, extent, code)
  end function

  integer function coefficient_components(op, name, code) result(extent)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfOperatorGetComponentCount(op, GF_NAMES_OF_COEFFICIENTS, name, extent, code)
  end function

  integer function quantity_components(source, quantity, code) result(extent)
    class(handle), intent(in) :: source
    character(*), intent(in) :: quantity
    integer, intent(inout) :: code
    type(GfOperator) :: op

    extent = 0
    op%address = source%address
    select type (source)
    type is (GfEvaluation)
      if (code == GF_SUCCESS) call GfEvaluationGetOperator(source, op, code)
    end select
    if (code /= GF_SUCCESS) return
    call GfOperatorGetComponentCount(op, GF_NAMES_OF_BOUNDARY_QUANTITIES, quantity, extent, code)
  end function

  integer function offered_components(points, name, code) result(extent)
    type(GfPoints), intent(in) :: points
    character(*), intent(in) :: name
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfPointsGetComponentCount(points, name, count=extent, stat=code)
  end function

  integer function variable_components(evaluation, name, code) result(extent)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: name
    integer, intent(inout) :: code
    type(GfField) :: variable

    if (code == GF_SUCCESS) call GfEvaluationGetVariable(evaluation, name, 0, variable, code)
    extent = components_of(variable, code)
  end function

  integer function points_of(source, code) result(extent)
    class(handle), intent(in) :: source
    integer, intent(inout) :: code

    extent = source%count
    if (.not. associated(source%record)) call refuse(GF_ERROR_ARGUMENT, 'the handle is not that of a callback', code)
  end function

  integer function part_entries(batch, name, part, code) result(extent)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: name
    integer, intent(in) :: part
    integer, intent(inout) :: code
    type(GfEvaluation) :: evaluation

    if (code == GF_SUCCESS) code = c_GfBatchGetEvaluation(batch%address, evaluation%address)
    extent = variable_components(evaluation, name, code)
    if (part == GF_PART_GRADIENT) extent = extent*dimension_of(batch, code)
  end function

  integer function vector_entries(batch, part, code) result(extent)
    type(GfBatch), intent(in) :: batch
    integer, intent(in) :: part
    integer, intent(inout) :: code

    extent = dimension_of(batch, code)
    if (part == GF_PART_GRADIENT) extent = extent**2
  end function

  integer function batch_components(batch, name, code) result(extent)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: name
    integer, intent(inout) :: code
    type(c_ptr) :: evaluation
    type(GfOperator) :: op

    if (code == GF_SUCCESS) code = c_GfBatchGetEvaluation(batch%address, evaluation)
    if (code == GF_SUCCESS) code = c_GfEvaluationGetOperator(evaluation, op%address)
    extent = coefficient_components(op, name, code)
  end function

  integer function quantity_entries(batch, code) result(extent)
    type(GfBatch), intent(in) :: batch
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfBatchGetEntryCounts(batch, quantity=extent, stat=code)
  end function

  integer function result_entries(batch, code) result(extent)
    type(GfBatch), intent(in) :: batch
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfBatchGetEntryCounts(batch, result=extent, stat=code)
  end function

  integer function place_points(participant, name, code) result(extent)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfParticipantGetPointCount(participant, name, extent, code)
  end function

  integer function data_dimension(coupler, participant, name, code) result(extent)
    type(GfCoupler), intent(in) :: coupler
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfCouplerGetDataLayout(coupler, participant, name, dimension=extent, stat=code)
  end function

  integer function data_components(coupler, participant, name, code) result(extent)
    type(GfCoupler), intent(in) :: coupler
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    integer, intent(inout) :: code

    extent = 0
    if (code == GF_SUCCESS) call GfCouplerGetDataLayout(coupler, participant, name, components=extent, stat=code)
  end function

  integer function interface_dimension(coupler, index, code) result(extent)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: index
    integer, intent(inout) :: code
    type(GfParticipant) :: participant

    extent = 0
    if (code == GF_SUCCESS) call GfCouplerGetParticipant(coupler, index, participant, code)
    if (code == GF_SUCCESS) call GfCouplerGetDataLayout(coupler, participant, dimension=extent, stat=code)
  end function

  integer function interface_components(coupler, index, code) result(extent)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: index
    integer, intent(inout) :: code
    type(GfParticipant) :: participant

    extent = 0
    if (code == GF_SUCCESS) call GfCouplerGetParticipant(coupler, index, participant, code)
    if (code == GF_SUCCESS) call GfCouplerGetDataLayout(coupler, participant, components=extent, stat=code)
  end function

  recursive function serve_GfAdvanceFunction(slot_, start, end, user) result(code_)
    integer, intent(in) :: slot_
    real(c_double), value :: start
    real(c_double), value :: end
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 1, slot_)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfAdvanceFunction)
      call held_%given(start, end, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfAdvanceFunction(start, end, user) result(code_) bind(c, name='')
    real(c_double), value :: start
    real(c_double), value :: end
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfAdvanceFunction(1, start, end, user)
  end function

  subroutine enter_GfAdvanceFunction(given, extents, kept, entry, code)
    procedure(GfAdvanceFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 1, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfAdvanceFunction(1, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfAdvanceFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfAdvanceFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfAdvanceFunction', code)
    end select
  end subroutine

  recursive function serve_GfTakeFunction(slot_, input, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: input
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    real(c_double), pointer :: input_(:, :)
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 2, slot_)
    call c_f_pointer(input, input_, [held_%extents(2), held_%extents(1)])
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfTakeFunction)
      call held_%given(input_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfTakeFunction(input, user) result(code_) bind(c, name='')
    type(c_ptr), value :: input
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfTakeFunction(1, input, user)
  end function

  subroutine enter_GfTakeFunction(given, extents, kept, entry, code)
    procedure(GfTakeFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 2, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfTakeFunction(2, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfTakeFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfTakeFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfTakeFunction', code)
    end select
  end subroutine

  recursive function serve_GfGiveFunction(slot_, output, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: output
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    real(c_double), pointer :: output_(:, :)
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 3, slot_)
    call c_f_pointer(output, output_, [held_%extents(2), held_%extents(1)])
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfGiveFunction)
      call held_%given(output_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfGiveFunction(output, user) result(code_) bind(c, name='')
    type(c_ptr), value :: output
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfGiveFunction(1, output, user)
  end function

  subroutine enter_GfGiveFunction(given, extents, kept, entry, code)
    procedure(GfGiveFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 3, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfGiveFunction(3, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfGiveFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfGiveFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfGiveFunction', code)
    end select
  end subroutine

  recursive function serve_GfRollbackFunction(slot_, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 4, slot_)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfRollbackFunction)
      call held_%given(record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(1, user)
  end function

  recursive function slot_2_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(2, user)
  end function

  recursive function slot_3_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(3, user)
  end function

  recursive function slot_4_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(4, user)
  end function

  recursive function slot_5_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(5, user)
  end function

  recursive function slot_6_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(6, user)
  end function

  recursive function slot_7_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(7, user)
  end function

  recursive function slot_8_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(8, user)
  end function

  recursive function slot_9_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(9, user)
  end function

  recursive function slot_10_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(10, user)
  end function

  recursive function slot_11_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(11, user)
  end function

  recursive function slot_12_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(12, user)
  end function

  recursive function slot_13_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(13, user)
  end function

  recursive function slot_14_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(14, user)
  end function

  recursive function slot_15_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(15, user)
  end function

  recursive function slot_16_GfRollbackFunction(user) result(code_) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRollbackFunction(16, user)
  end function

  subroutine enter_GfRollbackFunction(given, extents, kept, entry, code)
    procedure(GfRollbackFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 4, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfRollbackFunction(4, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfRollbackFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfRollbackFunction)
    case (2); entry = c_funloc(slot_2_GfRollbackFunction)
    case (3); entry = c_funloc(slot_3_GfRollbackFunction)
    case (4); entry = c_funloc(slot_4_GfRollbackFunction)
    case (5); entry = c_funloc(slot_5_GfRollbackFunction)
    case (6); entry = c_funloc(slot_6_GfRollbackFunction)
    case (7); entry = c_funloc(slot_7_GfRollbackFunction)
    case (8); entry = c_funloc(slot_8_GfRollbackFunction)
    case (9); entry = c_funloc(slot_9_GfRollbackFunction)
    case (10); entry = c_funloc(slot_10_GfRollbackFunction)
    case (11); entry = c_funloc(slot_11_GfRollbackFunction)
    case (12); entry = c_funloc(slot_12_GfRollbackFunction)
    case (13); entry = c_funloc(slot_13_GfRollbackFunction)
    case (14); entry = c_funloc(slot_14_GfRollbackFunction)
    case (15); entry = c_funloc(slot_15_GfRollbackFunction)
    case (16); entry = c_funloc(slot_16_GfRollbackFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfRollbackFunction', code)
    end select
  end subroutine

  recursive function serve_GfCouplerMonitorFunction(slot_, coupler, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: coupler
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfCoupler) :: coupler_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 5, slot_)
    call visit(coupler_, coupler, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfCouplerMonitorFunction)
      call held_%given(coupler_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfCouplerMonitorFunction(coupler, user) result(code_) bind(c, name='')
    type(c_ptr), value :: coupler
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfCouplerMonitorFunction(1, coupler, user)
  end function

  subroutine enter_GfCouplerMonitorFunction(given, extents, kept, entry, code)
    procedure(GfCouplerMonitorFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 5, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfCouplerMonitorFunction(5, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfCouplerMonitorFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfCouplerMonitorFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfCouplerMonitorFunction', code)
    end select
  end subroutine

  recursive function serve_GfFieldFunction(slot_, evaluation, result, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    type(GfField) :: result_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 6, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    call visit(result_, result, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfFieldFunction)
      call held_%given(evaluation_, result_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(1, evaluation, result, user)
  end function

  recursive function slot_2_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(2, evaluation, result, user)
  end function

  recursive function slot_3_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(3, evaluation, result, user)
  end function

  recursive function slot_4_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(4, evaluation, result, user)
  end function

  recursive function slot_5_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(5, evaluation, result, user)
  end function

  recursive function slot_6_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(6, evaluation, result, user)
  end function

  recursive function slot_7_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(7, evaluation, result, user)
  end function

  recursive function slot_8_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(8, evaluation, result, user)
  end function

  recursive function slot_9_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(9, evaluation, result, user)
  end function

  recursive function slot_10_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(10, evaluation, result, user)
  end function

  recursive function slot_11_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(11, evaluation, result, user)
  end function

  recursive function slot_12_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(12, evaluation, result, user)
  end function

  recursive function slot_13_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(13, evaluation, result, user)
  end function

  recursive function slot_14_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(14, evaluation, result, user)
  end function

  recursive function slot_15_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(15, evaluation, result, user)
  end function

  recursive function slot_16_GfFieldFunction(evaluation, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfFieldFunction(16, evaluation, result, user)
  end function

  subroutine enter_GfFieldFunction(given, extents, kept, entry, code)
    procedure(GfFieldFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 6, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfFieldFunction(6, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfFieldFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfFieldFunction)
    case (2); entry = c_funloc(slot_2_GfFieldFunction)
    case (3); entry = c_funloc(slot_3_GfFieldFunction)
    case (4); entry = c_funloc(slot_4_GfFieldFunction)
    case (5); entry = c_funloc(slot_5_GfFieldFunction)
    case (6); entry = c_funloc(slot_6_GfFieldFunction)
    case (7); entry = c_funloc(slot_7_GfFieldFunction)
    case (8); entry = c_funloc(slot_8_GfFieldFunction)
    case (9); entry = c_funloc(slot_9_GfFieldFunction)
    case (10); entry = c_funloc(slot_10_GfFieldFunction)
    case (11); entry = c_funloc(slot_11_GfFieldFunction)
    case (12); entry = c_funloc(slot_12_GfFieldFunction)
    case (13); entry = c_funloc(slot_13_GfFieldFunction)
    case (14); entry = c_funloc(slot_14_GfFieldFunction)
    case (15); entry = c_funloc(slot_15_GfFieldFunction)
    case (16); entry = c_funloc(slot_16_GfFieldFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfFieldFunction', code)
    end select
  end subroutine

  recursive function serve_GfLinearFunction(slot_, evaluation, input, result, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    type(GfField) :: input_
    type(GfField) :: result_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 7, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    call visit(input_, input, record_, 0)
    call visit(result_, result, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfLinearFunction)
      call held_%given(evaluation_, input_, result_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(1, evaluation, input, result, user)
  end function

  recursive function slot_2_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(2, evaluation, input, result, user)
  end function

  recursive function slot_3_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(3, evaluation, input, result, user)
  end function

  recursive function slot_4_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(4, evaluation, input, result, user)
  end function

  recursive function slot_5_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(5, evaluation, input, result, user)
  end function

  recursive function slot_6_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(6, evaluation, input, result, user)
  end function

  recursive function slot_7_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(7, evaluation, input, result, user)
  end function

  recursive function slot_8_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(8, evaluation, input, result, user)
  end function

  recursive function slot_9_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(9, evaluation, input, result, user)
  end function

  recursive function slot_10_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(10, evaluation, input, result, user)
  end function

  recursive function slot_11_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(11, evaluation, input, result, user)
  end function

  recursive function slot_12_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(12, evaluation, input, result, user)
  end function

  recursive function slot_13_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(13, evaluation, input, result, user)
  end function

  recursive function slot_14_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(14, evaluation, input, result, user)
  end function

  recursive function slot_15_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(15, evaluation, input, result, user)
  end function

  recursive function slot_16_GfLinearFunction(evaluation, input, result, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: input
    type(c_ptr), value :: result
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfLinearFunction(16, evaluation, input, result, user)
  end function

  subroutine enter_GfLinearFunction(given, extents, kept, entry, code)
    procedure(GfLinearFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 7, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfLinearFunction(7, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfLinearFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfLinearFunction)
    case (2); entry = c_funloc(slot_2_GfLinearFunction)
    case (3); entry = c_funloc(slot_3_GfLinearFunction)
    case (4); entry = c_funloc(slot_4_GfLinearFunction)
    case (5); entry = c_funloc(slot_5_GfLinearFunction)
    case (6); entry = c_funloc(slot_6_GfLinearFunction)
    case (7); entry = c_funloc(slot_7_GfLinearFunction)
    case (8); entry = c_funloc(slot_8_GfLinearFunction)
    case (9); entry = c_funloc(slot_9_GfLinearFunction)
    case (10); entry = c_funloc(slot_10_GfLinearFunction)
    case (11); entry = c_funloc(slot_11_GfLinearFunction)
    case (12); entry = c_funloc(slot_12_GfLinearFunction)
    case (13); entry = c_funloc(slot_13_GfLinearFunction)
    case (14); entry = c_funloc(slot_14_GfLinearFunction)
    case (15); entry = c_funloc(slot_15_GfLinearFunction)
    case (16); entry = c_funloc(slot_16_GfLinearFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfLinearFunction', code)
    end select
  end subroutine

  recursive function serve_GfNumberFunction(slot_, evaluation, value, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    real(c_double) :: value_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 8, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfNumberFunction)
      call held_%given(evaluation_, value_, record_%user, stat_)
    end select
    value = value_
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(1, evaluation, value, user)
  end function

  recursive function slot_2_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(2, evaluation, value, user)
  end function

  recursive function slot_3_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(3, evaluation, value, user)
  end function

  recursive function slot_4_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(4, evaluation, value, user)
  end function

  recursive function slot_5_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(5, evaluation, value, user)
  end function

  recursive function slot_6_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(6, evaluation, value, user)
  end function

  recursive function slot_7_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(7, evaluation, value, user)
  end function

  recursive function slot_8_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(8, evaluation, value, user)
  end function

  recursive function slot_9_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(9, evaluation, value, user)
  end function

  recursive function slot_10_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(10, evaluation, value, user)
  end function

  recursive function slot_11_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(11, evaluation, value, user)
  end function

  recursive function slot_12_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(12, evaluation, value, user)
  end function

  recursive function slot_13_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(13, evaluation, value, user)
  end function

  recursive function slot_14_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(14, evaluation, value, user)
  end function

  recursive function slot_15_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(15, evaluation, value, user)
  end function

  recursive function slot_16_GfNumberFunction(evaluation, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNumberFunction(16, evaluation, value, user)
  end function

  subroutine enter_GfNumberFunction(given, extents, kept, entry, code)
    procedure(GfNumberFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 8, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfNumberFunction(8, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfNumberFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfNumberFunction)
    case (2); entry = c_funloc(slot_2_GfNumberFunction)
    case (3); entry = c_funloc(slot_3_GfNumberFunction)
    case (4); entry = c_funloc(slot_4_GfNumberFunction)
    case (5); entry = c_funloc(slot_5_GfNumberFunction)
    case (6); entry = c_funloc(slot_6_GfNumberFunction)
    case (7); entry = c_funloc(slot_7_GfNumberFunction)
    case (8); entry = c_funloc(slot_8_GfNumberFunction)
    case (9); entry = c_funloc(slot_9_GfNumberFunction)
    case (10); entry = c_funloc(slot_10_GfNumberFunction)
    case (11); entry = c_funloc(slot_11_GfNumberFunction)
    case (12); entry = c_funloc(slot_12_GfNumberFunction)
    case (13); entry = c_funloc(slot_13_GfNumberFunction)
    case (14); entry = c_funloc(slot_14_GfNumberFunction)
    case (15); entry = c_funloc(slot_15_GfNumberFunction)
    case (16); entry = c_funloc(slot_16_GfNumberFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfNumberFunction', code)
    end select
  end subroutine

  recursive function serve_GfBoundaryNumberFunction(slot_, evaluation, boundary, value, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    character(:), allocatable :: boundary_
    real(c_double) :: value_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 9, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    call copy_text(boundary, boundary_)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfBoundaryNumberFunction)
      call held_%given(evaluation_, boundary_, value_, record_%user, stat_)
    end select
    value = value_
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(1, evaluation, boundary, value, user)
  end function

  recursive function slot_2_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(2, evaluation, boundary, value, user)
  end function

  recursive function slot_3_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(3, evaluation, boundary, value, user)
  end function

  recursive function slot_4_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(4, evaluation, boundary, value, user)
  end function

  recursive function slot_5_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(5, evaluation, boundary, value, user)
  end function

  recursive function slot_6_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(6, evaluation, boundary, value, user)
  end function

  recursive function slot_7_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(7, evaluation, boundary, value, user)
  end function

  recursive function slot_8_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(8, evaluation, boundary, value, user)
  end function

  recursive function slot_9_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(9, evaluation, boundary, value, user)
  end function

  recursive function slot_10_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(10, evaluation, boundary, value, user)
  end function

  recursive function slot_11_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(11, evaluation, boundary, value, user)
  end function

  recursive function slot_12_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(12, evaluation, boundary, value, user)
  end function

  recursive function slot_13_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(13, evaluation, boundary, value, user)
  end function

  recursive function slot_14_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(14, evaluation, boundary, value, user)
  end function

  recursive function slot_15_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(15, evaluation, boundary, value, user)
  end function

  recursive function slot_16_GfBoundaryNumberFunction(evaluation, boundary, value, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: boundary
    real(c_double) :: value
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBoundaryNumberFunction(16, evaluation, boundary, value, user)
  end function

  subroutine enter_GfBoundaryNumberFunction(given, extents, kept, entry, code)
    procedure(GfBoundaryNumberFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 9, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfBoundaryNumberFunction(9, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfBoundaryNumberFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfBoundaryNumberFunction)
    case (2); entry = c_funloc(slot_2_GfBoundaryNumberFunction)
    case (3); entry = c_funloc(slot_3_GfBoundaryNumberFunction)
    case (4); entry = c_funloc(slot_4_GfBoundaryNumberFunction)
    case (5); entry = c_funloc(slot_5_GfBoundaryNumberFunction)
    case (6); entry = c_funloc(slot_6_GfBoundaryNumberFunction)
    case (7); entry = c_funloc(slot_7_GfBoundaryNumberFunction)
    case (8); entry = c_funloc(slot_8_GfBoundaryNumberFunction)
    case (9); entry = c_funloc(slot_9_GfBoundaryNumberFunction)
    case (10); entry = c_funloc(slot_10_GfBoundaryNumberFunction)
    case (11); entry = c_funloc(slot_11_GfBoundaryNumberFunction)
    case (12); entry = c_funloc(slot_12_GfBoundaryNumberFunction)
    case (13); entry = c_funloc(slot_13_GfBoundaryNumberFunction)
    case (14); entry = c_funloc(slot_14_GfBoundaryNumberFunction)
    case (15); entry = c_funloc(slot_15_GfBoundaryNumberFunction)
    case (16); entry = c_funloc(slot_16_GfBoundaryNumberFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfBoundaryNumberFunction', code)
    end select
  end subroutine

  recursive function serve_GfDeriveFunction(slot_, evaluation, name, field, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    character(:), allocatable :: name_
    type(GfField) :: field_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 10, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    call copy_text(name, name_)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfDeriveFunction)
      call held_%given(evaluation_, name_, field_, record_%user, stat_)
    end select
    field = field_%address
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(1, evaluation, name, field, user)
  end function

  recursive function slot_2_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(2, evaluation, name, field, user)
  end function

  recursive function slot_3_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(3, evaluation, name, field, user)
  end function

  recursive function slot_4_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(4, evaluation, name, field, user)
  end function

  recursive function slot_5_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(5, evaluation, name, field, user)
  end function

  recursive function slot_6_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(6, evaluation, name, field, user)
  end function

  recursive function slot_7_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(7, evaluation, name, field, user)
  end function

  recursive function slot_8_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(8, evaluation, name, field, user)
  end function

  recursive function slot_9_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(9, evaluation, name, field, user)
  end function

  recursive function slot_10_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(10, evaluation, name, field, user)
  end function

  recursive function slot_11_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(11, evaluation, name, field, user)
  end function

  recursive function slot_12_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(12, evaluation, name, field, user)
  end function

  recursive function slot_13_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(13, evaluation, name, field, user)
  end function

  recursive function slot_14_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(14, evaluation, name, field, user)
  end function

  recursive function slot_15_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(15, evaluation, name, field, user)
  end function

  recursive function slot_16_GfDeriveFunction(evaluation, name, field, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: name
    type(c_ptr) :: field
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfDeriveFunction(16, evaluation, name, field, user)
  end function

  subroutine enter_GfDeriveFunction(given, extents, kept, entry, code)
    procedure(GfDeriveFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 10, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfDeriveFunction(10, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfDeriveFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfDeriveFunction)
    case (2); entry = c_funloc(slot_2_GfDeriveFunction)
    case (3); entry = c_funloc(slot_3_GfDeriveFunction)
    case (4); entry = c_funloc(slot_4_GfDeriveFunction)
    case (5); entry = c_funloc(slot_5_GfDeriveFunction)
    case (6); entry = c_funloc(slot_6_GfDeriveFunction)
    case (7); entry = c_funloc(slot_7_GfDeriveFunction)
    case (8); entry = c_funloc(slot_8_GfDeriveFunction)
    case (9); entry = c_funloc(slot_9_GfDeriveFunction)
    case (10); entry = c_funloc(slot_10_GfDeriveFunction)
    case (11); entry = c_funloc(slot_11_GfDeriveFunction)
    case (12); entry = c_funloc(slot_12_GfDeriveFunction)
    case (13); entry = c_funloc(slot_13_GfDeriveFunction)
    case (14); entry = c_funloc(slot_14_GfDeriveFunction)
    case (15); entry = c_funloc(slot_15_GfDeriveFunction)
    case (16); entry = c_funloc(slot_16_GfDeriveFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfDeriveFunction', code)
    end select
  end subroutine

  recursive subroutine serve_GfReleaseFunction(slot_, user)
    integer, intent(in) :: slot_
    type(c_ptr), value :: user
    type(record), pointer :: record_
    class(callback), pointer :: held_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 11, slot_)
    select type (held_)
    type is (held_GfReleaseFunction)
      call held_%given(record_%user)
    end select
  end subroutine

  recursive subroutine slot_1_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(1, user)
  end subroutine

  recursive subroutine slot_2_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(2, user)
  end subroutine

  recursive subroutine slot_3_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(3, user)
  end subroutine

  recursive subroutine slot_4_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(4, user)
  end subroutine

  recursive subroutine slot_5_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(5, user)
  end subroutine

  recursive subroutine slot_6_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(6, user)
  end subroutine

  recursive subroutine slot_7_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(7, user)
  end subroutine

  recursive subroutine slot_8_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(8, user)
  end subroutine

  recursive subroutine slot_9_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(9, user)
  end subroutine

  recursive subroutine slot_10_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(10, user)
  end subroutine

  recursive subroutine slot_11_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(11, user)
  end subroutine

  recursive subroutine slot_12_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(12, user)
  end subroutine

  recursive subroutine slot_13_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(13, user)
  end subroutine

  recursive subroutine slot_14_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(14, user)
  end subroutine

  recursive subroutine slot_15_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(15, user)
  end subroutine

  recursive subroutine slot_16_GfReleaseFunction(user) bind(c, name='')
    type(c_ptr), value :: user
    call serve_GfReleaseFunction(16, user)
  end subroutine

  subroutine enter_GfReleaseFunction(given, extents, kept, entry, code)
    procedure(GfReleaseFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 11, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfReleaseFunction(11, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfReleaseFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfReleaseFunction)
    case (2); entry = c_funloc(slot_2_GfReleaseFunction)
    case (3); entry = c_funloc(slot_3_GfReleaseFunction)
    case (4); entry = c_funloc(slot_4_GfReleaseFunction)
    case (5); entry = c_funloc(slot_5_GfReleaseFunction)
    case (6); entry = c_funloc(slot_6_GfReleaseFunction)
    case (7); entry = c_funloc(slot_7_GfReleaseFunction)
    case (8); entry = c_funloc(slot_8_GfReleaseFunction)
    case (9); entry = c_funloc(slot_9_GfReleaseFunction)
    case (10); entry = c_funloc(slot_10_GfReleaseFunction)
    case (11); entry = c_funloc(slot_11_GfReleaseFunction)
    case (12); entry = c_funloc(slot_12_GfReleaseFunction)
    case (13); entry = c_funloc(slot_13_GfReleaseFunction)
    case (14); entry = c_funloc(slot_14_GfReleaseFunction)
    case (15); entry = c_funloc(slot_15_GfReleaseFunction)
    case (16); entry = c_funloc(slot_16_GfReleaseFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfReleaseFunction', code)
    end select
  end subroutine

  recursive function serve_GfHookFunction(slot_, evaluation, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 12, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfHookFunction)
      call held_%given(evaluation_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(1, evaluation, user)
  end function

  recursive function slot_2_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(2, evaluation, user)
  end function

  recursive function slot_3_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(3, evaluation, user)
  end function

  recursive function slot_4_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(4, evaluation, user)
  end function

  recursive function slot_5_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(5, evaluation, user)
  end function

  recursive function slot_6_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(6, evaluation, user)
  end function

  recursive function slot_7_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(7, evaluation, user)
  end function

  recursive function slot_8_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(8, evaluation, user)
  end function

  recursive function slot_9_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(9, evaluation, user)
  end function

  recursive function slot_10_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(10, evaluation, user)
  end function

  recursive function slot_11_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(11, evaluation, user)
  end function

  recursive function slot_12_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(12, evaluation, user)
  end function

  recursive function slot_13_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(13, evaluation, user)
  end function

  recursive function slot_14_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(14, evaluation, user)
  end function

  recursive function slot_15_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(15, evaluation, user)
  end function

  recursive function slot_16_GfHookFunction(evaluation, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfHookFunction(16, evaluation, user)
  end function

  subroutine enter_GfHookFunction(given, extents, kept, entry, code)
    procedure(GfHookFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 12, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfHookFunction(12, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfHookFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfHookFunction)
    case (2); entry = c_funloc(slot_2_GfHookFunction)
    case (3); entry = c_funloc(slot_3_GfHookFunction)
    case (4); entry = c_funloc(slot_4_GfHookFunction)
    case (5); entry = c_funloc(slot_5_GfHookFunction)
    case (6); entry = c_funloc(slot_6_GfHookFunction)
    case (7); entry = c_funloc(slot_7_GfHookFunction)
    case (8); entry = c_funloc(slot_8_GfHookFunction)
    case (9); entry = c_funloc(slot_9_GfHookFunction)
    case (10); entry = c_funloc(slot_10_GfHookFunction)
    case (11); entry = c_funloc(slot_11_GfHookFunction)
    case (12); entry = c_funloc(slot_12_GfHookFunction)
    case (13); entry = c_funloc(slot_13_GfHookFunction)
    case (14); entry = c_funloc(slot_14_GfHookFunction)
    case (15); entry = c_funloc(slot_15_GfHookFunction)
    case (16); entry = c_funloc(slot_16_GfHookFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfHookFunction', code)
    end select
  end subroutine

  recursive function serve_GfNullSpaceFunction(slot_, evaluation, index, vector, count, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfEvaluation) :: evaluation_
    type(GfField) :: vector_
    integer :: count_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 13, slot_)
    call visit(evaluation_, evaluation, record_, 0)
    call visit(vector_, vector, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfNullSpaceFunction)
      call held_%given(evaluation_, int(index), vector_, count_, record_%user, stat_)
    end select
    count = count_
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(1, evaluation, index, vector, count, user)
  end function

  recursive function slot_2_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(2, evaluation, index, vector, count, user)
  end function

  recursive function slot_3_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(3, evaluation, index, vector, count, user)
  end function

  recursive function slot_4_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(4, evaluation, index, vector, count, user)
  end function

  recursive function slot_5_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(5, evaluation, index, vector, count, user)
  end function

  recursive function slot_6_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(6, evaluation, index, vector, count, user)
  end function

  recursive function slot_7_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(7, evaluation, index, vector, count, user)
  end function

  recursive function slot_8_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(8, evaluation, index, vector, count, user)
  end function

  recursive function slot_9_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(9, evaluation, index, vector, count, user)
  end function

  recursive function slot_10_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(10, evaluation, index, vector, count, user)
  end function

  recursive function slot_11_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(11, evaluation, index, vector, count, user)
  end function

  recursive function slot_12_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(12, evaluation, index, vector, count, user)
  end function

  recursive function slot_13_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(13, evaluation, index, vector, count, user)
  end function

  recursive function slot_14_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(14, evaluation, index, vector, count, user)
  end function

  recursive function slot_15_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(15, evaluation, index, vector, count, user)
  end function

  recursive function slot_16_GfNullSpaceFunction(evaluation, index, vector, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: evaluation
    integer(c_int64_t), value :: index
    type(c_ptr), value :: vector
    integer(c_int64_t) :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfNullSpaceFunction(16, evaluation, index, vector, count, user)
  end function

  subroutine enter_GfNullSpaceFunction(given, extents, kept, entry, code)
    procedure(GfNullSpaceFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 13, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfNullSpaceFunction(13, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfNullSpaceFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfNullSpaceFunction)
    case (2); entry = c_funloc(slot_2_GfNullSpaceFunction)
    case (3); entry = c_funloc(slot_3_GfNullSpaceFunction)
    case (4); entry = c_funloc(slot_4_GfNullSpaceFunction)
    case (5); entry = c_funloc(slot_5_GfNullSpaceFunction)
    case (6); entry = c_funloc(slot_6_GfNullSpaceFunction)
    case (7); entry = c_funloc(slot_7_GfNullSpaceFunction)
    case (8); entry = c_funloc(slot_8_GfNullSpaceFunction)
    case (9); entry = c_funloc(slot_9_GfNullSpaceFunction)
    case (10); entry = c_funloc(slot_10_GfNullSpaceFunction)
    case (11); entry = c_funloc(slot_11_GfNullSpaceFunction)
    case (12); entry = c_funloc(slot_12_GfNullSpaceFunction)
    case (13); entry = c_funloc(slot_13_GfNullSpaceFunction)
    case (14); entry = c_funloc(slot_14_GfNullSpaceFunction)
    case (15); entry = c_funloc(slot_15_GfNullSpaceFunction)
    case (16); entry = c_funloc(slot_16_GfNullSpaceFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfNullSpaceFunction', code)
    end select
  end subroutine

  recursive function serve_GfRebuildFunction(slot_, discretization, op, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfDiscretization) :: discretization_
    type(GfOperator) :: op_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 14, slot_)
    call visit(discretization_, discretization, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfRebuildFunction)
      call held_%given(discretization_, op_, record_%user, stat_)
    end select
    op = op_%address
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(1, discretization, op, user)
  end function

  recursive function slot_2_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(2, discretization, op, user)
  end function

  recursive function slot_3_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(3, discretization, op, user)
  end function

  recursive function slot_4_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(4, discretization, op, user)
  end function

  recursive function slot_5_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(5, discretization, op, user)
  end function

  recursive function slot_6_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(6, discretization, op, user)
  end function

  recursive function slot_7_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(7, discretization, op, user)
  end function

  recursive function slot_8_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(8, discretization, op, user)
  end function

  recursive function slot_9_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(9, discretization, op, user)
  end function

  recursive function slot_10_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(10, discretization, op, user)
  end function

  recursive function slot_11_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(11, discretization, op, user)
  end function

  recursive function slot_12_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(12, discretization, op, user)
  end function

  recursive function slot_13_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(13, discretization, op, user)
  end function

  recursive function slot_14_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(14, discretization, op, user)
  end function

  recursive function slot_15_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(15, discretization, op, user)
  end function

  recursive function slot_16_GfRebuildFunction(discretization, op, user) result(code_) bind(c, name='')
    type(c_ptr), value :: discretization
    type(c_ptr) :: op
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfRebuildFunction(16, discretization, op, user)
  end function

  subroutine enter_GfRebuildFunction(given, extents, kept, entry, code)
    procedure(GfRebuildFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 14, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfRebuildFunction(14, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfRebuildFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfRebuildFunction)
    case (2); entry = c_funloc(slot_2_GfRebuildFunction)
    case (3); entry = c_funloc(slot_3_GfRebuildFunction)
    case (4); entry = c_funloc(slot_4_GfRebuildFunction)
    case (5); entry = c_funloc(slot_5_GfRebuildFunction)
    case (6); entry = c_funloc(slot_6_GfRebuildFunction)
    case (7); entry = c_funloc(slot_7_GfRebuildFunction)
    case (8); entry = c_funloc(slot_8_GfRebuildFunction)
    case (9); entry = c_funloc(slot_9_GfRebuildFunction)
    case (10); entry = c_funloc(slot_10_GfRebuildFunction)
    case (11); entry = c_funloc(slot_11_GfRebuildFunction)
    case (12); entry = c_funloc(slot_12_GfRebuildFunction)
    case (13); entry = c_funloc(slot_13_GfRebuildFunction)
    case (14); entry = c_funloc(slot_14_GfRebuildFunction)
    case (15); entry = c_funloc(slot_15_GfRebuildFunction)
    case (16); entry = c_funloc(slot_16_GfRebuildFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfRebuildFunction', code)
    end select
  end subroutine

  recursive function serve_GfBatchFunction(slot_, batch, count, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfBatch) :: batch_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 15, slot_)
    call visit(batch_, batch, record_, int(count))
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfBatchFunction)
      call held_%given(batch_, int(count), record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(1, batch, count, user)
  end function

  recursive function slot_2_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(2, batch, count, user)
  end function

  recursive function slot_3_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(3, batch, count, user)
  end function

  recursive function slot_4_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(4, batch, count, user)
  end function

  recursive function slot_5_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(5, batch, count, user)
  end function

  recursive function slot_6_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(6, batch, count, user)
  end function

  recursive function slot_7_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(7, batch, count, user)
  end function

  recursive function slot_8_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(8, batch, count, user)
  end function

  recursive function slot_9_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(9, batch, count, user)
  end function

  recursive function slot_10_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(10, batch, count, user)
  end function

  recursive function slot_11_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(11, batch, count, user)
  end function

  recursive function slot_12_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(12, batch, count, user)
  end function

  recursive function slot_13_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(13, batch, count, user)
  end function

  recursive function slot_14_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(14, batch, count, user)
  end function

  recursive function slot_15_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(15, batch, count, user)
  end function

  recursive function slot_16_GfBatchFunction(batch, count, user) result(code_) bind(c, name='')
    type(c_ptr), value :: batch
    integer(c_int64_t), value :: count
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfBatchFunction(16, batch, count, user)
  end function

  subroutine enter_GfBatchFunction(given, extents, kept, entry, code)
    procedure(GfBatchFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 16
      held => callback_in(kept, 15, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfBatchFunction(15, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfBatchFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfBatchFunction)
    case (2); entry = c_funloc(slot_2_GfBatchFunction)
    case (3); entry = c_funloc(slot_3_GfBatchFunction)
    case (4); entry = c_funloc(slot_4_GfBatchFunction)
    case (5); entry = c_funloc(slot_5_GfBatchFunction)
    case (6); entry = c_funloc(slot_6_GfBatchFunction)
    case (7); entry = c_funloc(slot_7_GfBatchFunction)
    case (8); entry = c_funloc(slot_8_GfBatchFunction)
    case (9); entry = c_funloc(slot_9_GfBatchFunction)
    case (10); entry = c_funloc(slot_10_GfBatchFunction)
    case (11); entry = c_funloc(slot_11_GfBatchFunction)
    case (12); entry = c_funloc(slot_12_GfBatchFunction)
    case (13); entry = c_funloc(slot_13_GfBatchFunction)
    case (14); entry = c_funloc(slot_14_GfBatchFunction)
    case (15); entry = c_funloc(slot_15_GfBatchFunction)
    case (16); entry = c_funloc(slot_16_GfBatchFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 16 of GfBatchFunction', code)
    end select
  end subroutine

  recursive function serve_GfPointFunction(slot_, points, count, coordinates, values, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: points
    integer(c_int64_t), value :: count
    type(c_ptr), value :: coordinates
    type(c_ptr), value :: values
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfPoints) :: points_
    real(c_double), pointer :: coordinates_(:, :)
    real(c_double), pointer :: values_(:, :)
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 16, slot_)
    call visit(points_, points, record_, int(count))
    call c_f_pointer(coordinates, coordinates_, [held_%extents(1), int(count)])
    call c_f_pointer(values, values_, [held_%extents(2), int(count)])
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfPointFunction)
      call held_%given(points_, coordinates_, values_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfPointFunction(points, count, coordinates, values, user) result(code_) bind(c, name='')
    type(c_ptr), value :: points
    integer(c_int64_t), value :: count
    type(c_ptr), value :: coordinates
    type(c_ptr), value :: values
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfPointFunction(1, points, count, coordinates, values, user)
  end function

  subroutine enter_GfPointFunction(given, extents, kept, entry, code)
    procedure(GfPointFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 16, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfPointFunction(16, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfPointFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfPointFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfPointFunction', code)
    end select
  end subroutine

  recursive function serve_GfMonitorFunction(slot_, integrator, state, user) result(code_)
    integer, intent(in) :: slot_
    type(c_ptr), value :: integrator
    type(c_ptr), value :: state
    type(c_ptr), value :: user
    integer(c_int) :: code_
    type(record), pointer :: record_
    class(callback), pointer :: held_
    type(GfIntegrator) :: integrator_
    type(GfField) :: state_
    integer :: stat_

    call c_f_pointer(user, record_)
    held_ => callback_in(record_, 17, slot_)
    call visit(integrator_, integrator, record_, 0)
    call visit(state_, state, record_, 0)
    stat_ = GF_SUCCESS
    select type (held_)
    type is (held_GfMonitorFunction)
      call held_%given(integrator_, state_, record_%user, stat_)
    end select
    code_ = int(stat_, c_int)
  end function

  recursive function slot_1_GfMonitorFunction(integrator, state, user) result(code_) bind(c, name='')
    type(c_ptr), value :: integrator
    type(c_ptr), value :: state
    type(c_ptr), value :: user
    integer(c_int) :: code_
    code_ = serve_GfMonitorFunction(1, integrator, state, user)
  end function

  subroutine enter_GfMonitorFunction(given, extents, kept, entry, code)
    procedure(GfMonitorFunction) :: given
    integer, intent(in) :: extents(2)
    type(record), pointer, intent(in) :: kept
    type(c_funptr), intent(inout) :: entry
    integer, intent(inout) :: code
    class(callback), pointer :: held
    integer :: slot

    if (code /= GF_SUCCESS) return
    do slot = 1, 1
      held => callback_in(kept, 17, slot)
      if (.not. associated(held)) then
        allocate (held, source=held_GfMonitorFunction(17, slot, extents, kept%callbacks))
        kept%callbacks => held
      end if
      select type (held)
      type is (held_GfMonitorFunction)
        if (.not. associated(held%given)) held%given => given
        if (associated(held%given, given)) exit
      end select
    end do
    select case (slot)
    case (1); entry = c_funloc(slot_1_GfMonitorFunction)
    case default; call refuse(GF_ERROR_SIZE, 'a handle has room for 1 of GfMonitorFunction', code)
    end select
  end subroutine

  recursive subroutine GfBranchCreate(op, parameter, branch, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: parameter
    type(GfBranch), intent(out) :: branch
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: parameter_copy(:)
    type(c_ptr) :: parameter_
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(parameter, parameter_copy, parameter_)
    branch_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfBranchCreate(op_, parameter_, branch_)
    if (code_ == GF_SUCCESS) branch%address = branch_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchSetModeCount(branch, count, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchSetModeCount(branch_, int(count, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchSetLongestStep(branch, step, stat)
    type(GfBranch), intent(in) :: branch
    real(c_double), intent(in) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchSetLongestStep(branch_, step)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchSetTolerance(branch, tolerance, stat)
    type(GfBranch), intent(in) :: branch
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchSetTolerance(branch_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchSetStepLimit(branch, limit, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchSetStepLimit(branch_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchAddDiagnostic(branch, boundary, name, stat)
    type(GfBranch), intent(in) :: branch
    character(*), intent(in), optional :: boundary
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfBranchAddDiagnostic(branch_, boundary_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchStart(branch, state, direction, stat)
    type(GfBranch), intent(in) :: branch
    type(GfField), intent(in) :: state
    integer, intent(in) :: direction
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchStart(branch_, state_, int(direction, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchAdvance(branch, lower, upper, state, kind, stat)
    type(GfBranch), intent(in) :: branch
    real(c_double), intent(in) :: lower
    real(c_double), intent(in) :: upper
    type(GfField), intent(in) :: state
    integer, intent(out) :: kind
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    type(c_ptr) :: state_
    integer(c_int) :: kind_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchAdvance(branch_, lower, upper, state_, kind_)
    if (code_ == GF_SUCCESS) kind = kind_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchSwitch(branch, index, side, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: index
    integer, intent(in) :: side
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchSwitch(branch_, int(index, c_int64_t), int(side, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchGetPointCount(branch, count, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchGetPointCount(branch_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchGetPoint(branch, index, curve, kind, parameter, unstable, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: index
    integer, intent(out), optional :: curve
    integer, intent(out), optional :: kind
    real(c_double), intent(out), optional :: parameter
    integer, intent(out), optional :: unstable
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    integer(c_int64_t) :: curve_
    integer(c_int) :: kind_
    real(c_double) :: parameter_
    integer(c_int64_t) :: unstable_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchGetPoint(branch_, int(index, c_int64_t), curve_, kind_, parameter_, &
        unstable_)
    if (code_ == GF_SUCCESS) then
      if (present(curve)) call narrow(curve_, curve, code_)
      if (present(kind)) kind = kind_
      if (present(parameter)) parameter = parameter_
      if (present(unstable)) call narrow(unstable_, unstable, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchGetEigenvalue(branch, index, mode, eigenvalue, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: index
    integer, intent(in) :: mode
    complex(c_double), intent(out) :: eigenvalue
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    type(c_ptr) :: eigenvalue_
    real(c_double), allocatable, target :: eigenvalue_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    call make_room(2, eigenvalue_copy, eigenvalue_)
    if (code_ == GF_SUCCESS) code_ = c_GfBranchGetEigenvalue(branch_, int(index, c_int64_t), int(mode, c_int64_t), &
        eigenvalue_)
    if (code_ == GF_SUCCESS) eigenvalue = cmplx(eigenvalue_copy(1), eigenvalue_copy(2), c_double)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchGetDiagnostic(branch, index, column, value, stat)
    type(GfBranch), intent(in) :: branch
    integer, intent(in) :: index
    integer, intent(in) :: column
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBranchGetDiagnostic(branch_, int(index, c_int64_t), int(column, c_int64_t), &
        value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchWrite(branch, path, stat)
    type(GfBranch), intent(in) :: branch
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    call pack_text(path, path_copy, path_)
    if (code_ == GF_SUCCESS) code_ = c_GfBranchWrite(branch_, path_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchDescribe(branch, text, stat)
    type(GfBranch), intent(in) :: branch
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: branch_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    branch_ = branch%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfBranchDescribe(branch_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBranchDestroy(branch, stat)
    type(GfBranch), intent(inout) :: branch
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfBranchDestroy(branch%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGradient(input, output, stat)
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: input_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    input_ = input%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGradient(input_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldDivergence(input, output, stat)
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: input_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    input_ = input%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldDivergence(input_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldCurl(input, output, stat)
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: input_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    input_ = input%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldCurl(input_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldAdvect(velocity, scalar, output, stat)
    type(GfField), intent(in) :: velocity
    type(GfField), intent(in) :: scalar
    type(GfField), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: velocity_
    type(c_ptr) :: scalar_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    velocity_ = velocity%address
    scalar_ = scalar%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldAdvect(velocity_, scalar_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetCourantStep(velocity, step, stat)
    type(GfField), intent(in) :: velocity
    real(c_double), intent(out) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: velocity_
    real(c_double) :: step_
    integer :: code_

    code_ = GF_SUCCESS
    velocity_ = velocity%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetCourantStep(velocity_, step_)
    if (code_ == GF_SUCCESS) step = step_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldComputeProfile(variable, heights, means, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: heights(:)
    real(c_double), allocatable, intent(out) :: means(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer :: count_
    real(c_double), allocatable, target :: heights_copy(:)
    type(c_ptr) :: heights_
    type(c_ptr) :: means_
    integer :: means_shape(2)
    real(c_double), allocatable, target :: means_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    variable_ = variable%address
    call match('GfFieldComputeProfile: heights', 1, size(heights, 1), count_, 0, code_)
    call pack_double(heights, size(heights), heights_copy, heights_)
    means_shape(1) = components_of(variable, code_)
    means_shape(2) = int(count_)
    call make_room(means_shape(1)*means_shape(2), means_copy, means_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldComputeProfile(variable_, int(max(count_, 0), c_int64_t), heights_, &
        means_)
    if (code_ == GF_SUCCESS) then
      allocate (means(means_shape(1), means_shape(2)))
      call copy_double(means_, size(means), means)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldDifferentiate(input, output, stat)
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: input_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    input_ = input%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldDifferentiate(input_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluateLegendre(degree, theta, value, derivative, stat)
    integer, intent(in) :: degree
    real(c_double), intent(in) :: theta
    real(c_double), intent(out), optional :: value
    real(c_double), intent(out), optional :: derivative
    integer, intent(out), optional :: stat
    real(c_double) :: value_
    real(c_double) :: derivative_
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluateLegendre(int(degree, c_int), theta, value_, derivative_)
    if (code_ == GF_SUCCESS) then
      if (present(value)) value = value_
      if (present(derivative)) derivative = derivative_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldProjectLegendre(variable, radius, degree, coefficients, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: radius
    integer, intent(in) :: degree
    real(c_double), allocatable, intent(out) :: coefficients(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: coefficients_
    integer :: coefficients_shape(1)
    real(c_double), allocatable, target :: coefficients_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    coefficients_shape(1) = components_of(variable, code_)
    call make_room(coefficients_shape(1), coefficients_copy, coefficients_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldProjectLegendre(variable_, radius, int(degree, c_int), coefficients_)
    if (code_ == GF_SUCCESS) then
      allocate (coefficients(coefficients_shape(1)))
      call copy_double(coefficients_, size(coefficients), coefficients)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextCreate_mpi(comm, context, stat)
    integer, intent(in) :: comm
    type(GfContext), intent(out) :: context
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextCreateFortran(int(comm, c_int), context_)
    if (code_ == GF_SUCCESS) context%address = context_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextCreate_mpi_f08(comm, context, stat)
    type(MPI_Comm), intent(in) :: comm
    type(GfContext), intent(out) :: context
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextCreateFortran(int(comm%MPI_VAL, c_int), context_)
    if (code_ == GF_SUCCESS) context%address = context_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextCreateFortran(comm, context, stat)
    integer, intent(in) :: comm
    type(GfContext), intent(out) :: context
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextCreateFortran(int(comm, c_int), context_)
    if (code_ == GF_SUCCESS) context%address = context_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextSetOptionsPrefix(context, prefix, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: prefix
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: prefix_copy(:)
    type(c_ptr) :: prefix_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    call pack_text(prefix, prefix_copy, prefix_)
    if (code_ == GF_SUCCESS) code_ = c_GfContextSetOptionsPrefix(context_, prefix_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextGetComm_mpi(context, comm, stat)
    type(GfContext), intent(in) :: context
    integer, intent(out) :: comm
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    type(c_ptr) :: comm_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    comm_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextGetComm(context_, comm_)
    if (code_ == GF_SUCCESS) comm = fortran_comm(comm_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextGetComm_mpi_f08(context, comm, stat)
    type(GfContext), intent(in) :: context
    type(MPI_Comm), intent(out) :: comm
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    type(c_ptr) :: comm_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    comm_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextGetComm(context_, comm_)
    if (code_ == GF_SUCCESS) comm%MPI_VAL = fortran_comm(comm_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextDescribe(context, text, stat)
    type(GfContext), intent(in) :: context
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfContextDescribe(context_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfContextDestroy(context, stat)
    type(GfContext), intent(inout) :: context
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfContextDestroy(context%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateConvection(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateConvection(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateViscoelasticConvection(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateViscoelasticConvection(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFinalize(stat)
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfFinalize()
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGetVersion(major, minor, patch, stat)
    integer, intent(out), optional :: major
    integer, intent(out), optional :: minor
    integer, intent(out), optional :: patch
    integer, intent(out), optional :: stat
    integer(c_int) :: major_
    integer(c_int) :: minor_
    integer(c_int) :: patch_
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfGetVersion(major_, minor_, patch_)
    if (code_ == GF_SUCCESS) then
      if (present(major)) major = major_
      if (present(minor)) minor = minor_
      if (present(patch)) patch = patch_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGetErrorMessage(message, stat)
    character(:), allocatable, intent(out) :: message
    integer, intent(out), optional :: stat
    type(c_ptr) :: message_
    integer :: code_

    code_ = GF_SUCCESS
    message_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGetErrorMessage(message_)
    if (code_ == GF_SUCCESS) call copy_text(message_, message)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSetErrorMessage(message, stat)
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(kind=c_char), allocatable, target :: message_copy(:)
    type(c_ptr) :: message_
    integer :: code_

    code_ = GF_SUCCESS
    call pack_text(message, message_copy, message_)
    if (code_ == GF_SUCCESS) code_ = c_GfSetErrorMessage(message_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantCreateWithOperator(context, name, op, participant, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: name
    type(GfOperator), intent(in), optional :: op
    type(GfParticipant), intent(out) :: participant
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: op_
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    call pack_text(name, name_copy, name_)
    op_ = c_null_ptr
    if (present(op)) op_ = op%address
    participant_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantCreateWithOperator(context_, name_, op_, participant_)
    if (code_ == GF_SUCCESS) then
      participant%address = participant_
      call merge_dimension(participant%dimension, context, code_)
      if (present(op)) call merge_dimension(participant%dimension, op, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantCreateFromOperator(op, boundary, input, output, participant, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: boundary
    character(*), intent(in) :: input
    character(*), intent(in) :: output
    type(GfParticipant), intent(out) :: participant
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: input_copy(:)
    type(c_ptr) :: input_
    character(kind=c_char), allocatable, target :: output_copy(:)
    type(c_ptr) :: output_
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(input, input_copy, input_)
    call pack_text(output, output_copy, output_)
    participant_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantCreateFromOperator(op_, boundary_, input_, output_, participant_)
    if (code_ == GF_SUCCESS) then
      participant%address = participant_
      call merge_dimension(participant%dimension, op, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantGetOperator(participant, op, stat)
    type(GfParticipant), intent(in) :: participant
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantGetOperator(participant_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      op%lender = participant%address
      op%record => participant%record
      call merge_dimension(op%dimension, participant, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantGetState(participant, state, stat)
    type(GfParticipant), intent(in) :: participant
    type(GfField), intent(out) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    state_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantGetState(participant_, state_)
    if (code_ == GF_SUCCESS) then
      state%address = state_
      state%lender = participant%address
      state%record => participant%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantGetIntegrator(participant, integrator, stat)
    type(GfParticipant), intent(in) :: participant
    type(GfIntegrator), intent(out) :: integrator
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    integrator_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantGetIntegrator(participant_, integrator_)
    if (code_ == GF_SUCCESS) then
      integrator%address = integrator_
      integrator%lender = participant%address
      integrator%record => participant%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantGetSolver(participant, solver, stat)
    type(GfParticipant), intent(in) :: participant
    type(GfSolver), intent(out) :: solver
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    solver_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantGetSolver(participant_, solver_)
    if (code_ == GF_SUCCESS) then
      solver%address = solver_
      solver%lender = participant%address
      solver%record => participant%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantCreateDistributed(context, name, advance, participant, user, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: name
    procedure(GfAdvanceFunction), optional :: advance
    class(*), target, optional :: user
    type(GfParticipant), intent(out) :: participant
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: advance_
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    context_ = context%address
    call pack_text(name, name_copy, name_)
    advance_ = c_null_funptr
    if (present(advance)) call enter_GfAdvanceFunction(advance, [0, 0], record_, advance_, code_)
    participant_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantCreateDistributed(context_, name_, advance_, c_loc(record_), &
        participant_)
    if (code_ == GF_SUCCESS) then
      participant%address = participant_
      participant%record => record_
      record_%owner = participant_
      call merge_dimension(participant%dimension, context, code_)
    end if
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantAddPlace(participant, place, points, stat)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: place
    real(c_double), intent(in) :: points(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: place_copy(:)
    type(c_ptr) :: place_
    integer :: dimension_
    integer :: count_
    real(c_double), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    dimension_ = -1
    participant_ = participant%address
    call pack_text(place, place_copy, place_)
    call match('GfParticipantAddPlace: points', 1, size(points, 1), dimension_, 0, code_)
    call match('GfParticipantAddPlace: points', 2, size(points, 2), count_, 0, code_)
    call pack_double(points, size(points), points_copy, points_)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantAddPlace(participant_, place_, int(max(dimension_, 0), c_int), &
        int(max(count_, 0), c_int64_t), points_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantSetCells(participant, place, points, stat)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: place
    integer, intent(in) :: points(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: place_copy(:)
    type(c_ptr) :: place_
    integer :: corners_
    integer :: count_
    integer(c_int64_t), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    corners_ = -1
    participant_ = participant%address
    call pack_text(place, place_copy, place_)
    call match('GfParticipantSetCells: points', 1, size(points, 1), corners_, 0, code_)
    call match('GfParticipantSetCells: points', 2, size(points, 2), count_, 0, code_)
    call pack_int64_t(points, size(points), points_copy, points_)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantSetCells(participant_, place_, int(max(corners_, 0), c_int), &
        int(max(count_, 0), c_int64_t), points_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantGetPointCount(participant, name, count, stat)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantGetPointCount(participant_, name_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantAddInput(participant, name, values, stat)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    real(c_double), pointer, contiguous, intent(in) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: components_
    type(c_ptr) :: values_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    components_ = -1
    participant_ = participant%address
    call pack_text(name, name_copy, name_)
    values_ = c_null_ptr
    call match('GfParticipantAddInput: values', 1, size(values, 1), components_, 0, code_)
    wanted_ = place_points(participant, name, code_)
    call match('GfParticipantAddInput: values', 2, size(values, 2), wanted_, 0, code_)
    if (size(values) > 0) values_ = c_loc(values)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantAddInput(participant_, name_, int(max(components_, 0), c_int), &
        values_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantAddOutput(participant, name, values, stat)
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    real(c_double), pointer, contiguous, intent(in) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: components_
    type(c_ptr) :: values_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    components_ = -1
    participant_ = participant%address
    call pack_text(name, name_copy, name_)
    values_ = c_null_ptr
    call match('GfParticipantAddOutput: values', 1, size(values, 1), components_, 0, code_)
    wanted_ = place_points(participant, name, code_)
    call match('GfParticipantAddOutput: values', 2, size(values, 2), wanted_, 0, code_)
    if (size(values) > 0) values_ = c_loc(values)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantAddOutput(participant_, name_, int(max(components_, 0), c_int), &
        values_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantCreate(context, name, points, components, take, advance, give, participant, user, &
      stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: name
    real(c_double), intent(in) :: points(:, :)
    integer, intent(in) :: components
    procedure(GfTakeFunction) :: take
    procedure(GfAdvanceFunction) :: advance
    procedure(GfGiveFunction) :: give
    class(*), target, optional :: user
    type(GfParticipant), intent(out) :: participant
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: count_
    real(c_double), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    integer :: wanted_
    type(c_funptr) :: take_
    integer :: take_shape(2)
    type(c_funptr) :: advance_
    type(c_funptr) :: give_
    integer :: give_shape(2)
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    record_ => new_record(user)
    context_ = context%address
    call pack_text(name, name_copy, name_)
    wanted_ = 2
    call match('GfParticipantCreate: points', 1, size(points, 1), wanted_, 0, code_)
    call match('GfParticipantCreate: points', 2, size(points, 2), count_, 0, code_)
    call pack_double(points, size(points), points_copy, points_)
    take_ = c_null_funptr
    take_shape(1) = int(count_)
    take_shape(2) = components
    call enter_GfTakeFunction(take, take_shape, record_, take_, code_)
    advance_ = c_null_funptr
    call enter_GfAdvanceFunction(advance, [0, 0], record_, advance_, code_)
    give_ = c_null_funptr
    give_shape(1) = int(count_)
    give_shape(2) = components
    call enter_GfGiveFunction(give, give_shape, record_, give_, code_)
    participant_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantCreate(context_, name_, int(max(count_, 0), c_int64_t), points_, &
        int(components, c_int), take_, advance_, give_, c_loc(record_), participant_)
    if (code_ == GF_SUCCESS) then
      participant%address = participant_
      participant%record => record_
      record_%owner = participant_
      call merge_dimension(participant%dimension, context, code_)
    end if
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantSetSegments(participant, ends, stat)
    type(GfParticipant), intent(in) :: participant
    integer, intent(in) :: ends(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    integer :: count_
    integer(c_int64_t), allocatable, target :: ends_copy(:)
    type(c_ptr) :: ends_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    participant_ = participant%address
    wanted_ = 2
    call match('GfParticipantSetSegments: ends', 1, size(ends, 1), wanted_, 0, code_)
    call match('GfParticipantSetSegments: ends', 2, size(ends, 2), count_, 0, code_)
    call pack_int64_t(ends, size(ends), ends_copy, ends_)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantSetSegments(participant_, int(max(count_, 0), c_int64_t), ends_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantSetStorage(participant, values, stat)
    type(GfParticipant), intent(in) :: participant
    real(c_double), pointer, contiguous, intent(in) :: values(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    integer :: count_
    type(c_ptr) :: values_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    participant_ = participant%address
    values_ = c_null_ptr
    call match('GfParticipantSetStorage: values', 1, size(values, 1), count_, 0, code_)
    if (size(values) > 0) values_ = c_loc(values)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantSetStorage(participant_, int(max(count_, 0), c_int64_t), values_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantSetRollback(participant, save, restore, stat)
    type(GfParticipant), intent(in) :: participant
    procedure(GfRollbackFunction) :: save
    procedure(GfRollbackFunction) :: restore
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: participant_
    type(c_funptr) :: save_
    type(c_funptr) :: restore_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(participant, 'GfParticipantSetRollback: participant', code_)
    participant_ = participant%address
    save_ = c_null_funptr
    call enter_GfRollbackFunction(save, [0, 0], record_, save_, code_)
    restore_ = c_null_funptr
    call enter_GfRollbackFunction(restore, [0, 0], record_, restore_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantSetRollback(participant_, save_, restore_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantSetSubsteps(participant, count, stat)
    type(GfParticipant), intent(in) :: participant
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantSetSubsteps(participant_, int(count, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantDescribe(participant, text, stat)
    type(GfParticipant), intent(in) :: participant
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: participant_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    participant_ = participant%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantDescribe(participant_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfParticipantDestroy(participant, stat)
    type(GfParticipant), intent(inout) :: participant
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfParticipantDestroy(participant%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerCreateWithParticipants(participants, coupler, stat)
    type(GfParticipant), intent(in) :: participants(:)
    type(GfCoupler), intent(out) :: coupler
    integer, intent(out), optional :: stat
    integer :: count_
    type(c_ptr), allocatable, target :: participants_list(:)
    type(c_ptr) :: participants_
    type(c_ptr) :: coupler_
    integer :: n_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    call match('GfCouplerCreateWithParticipants: participants', 1, size(participants, 1), count_, 0, code_)
    call pack_handles(participants, participants_list, participants_)
    coupler_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerCreateWithParticipants(int(max(count_, 0), c_int64_t), participants_, &
        coupler_)
    if (code_ == GF_SUCCESS) then
      coupler%address = coupler_
      do n_ = 1, size(participants)
        call merge_dimension(coupler%dimension, participants(n_), code_)
      end do
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerAddExchange(coupler, from, output, to, input, kind, method, factor, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfParticipant), intent(in) :: from
    character(*), intent(in) :: output
    type(GfParticipant), intent(in) :: to
    character(*), intent(in) :: input
    integer, intent(in) :: kind
    integer, intent(in) :: method
    real(c_double), intent(in) :: factor
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: from_
    character(kind=c_char), allocatable, target :: output_copy(:)
    type(c_ptr) :: output_
    type(c_ptr) :: to_
    character(kind=c_char), allocatable, target :: input_copy(:)
    type(c_ptr) :: input_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    from_ = from%address
    call pack_text(output, output_copy, output_)
    to_ = to%address
    call pack_text(input, input_copy, input_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerAddExchange(coupler_, from_, output_, to_, input_, int(kind, c_int), &
        int(method, c_int), factor)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerCreate(first, second, coupler, stat)
    type(GfParticipant), intent(in) :: first
    type(GfParticipant), intent(in) :: second
    type(GfCoupler), intent(out) :: coupler
    integer, intent(out), optional :: stat
    type(c_ptr) :: first_
    type(c_ptr) :: second_
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    first_ = first%address
    second_ = second%address
    coupler_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerCreate(first_, second_, coupler_)
    if (code_ == GF_SUCCESS) then
      coupler%address = coupler_
      call merge_dimension(coupler%dimension, first, code_)
      call merge_dimension(coupler%dimension, second, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerCreateFluidStructure(grid, fluid_region, solid_region, coupler, stat)
    type(GfGrid), intent(in) :: grid
    character(*), intent(in) :: fluid_region
    character(*), intent(in) :: solid_region
    type(GfCoupler), intent(out) :: coupler
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    character(kind=c_char), allocatable, target :: fluid_region_copy(:)
    type(c_ptr) :: fluid_region_
    character(kind=c_char), allocatable, target :: solid_region_copy(:)
    type(c_ptr) :: solid_region_
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    call pack_text(fluid_region, fluid_region_copy, fluid_region_)
    call pack_text(solid_region, solid_region_copy, solid_region_)
    coupler_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerCreateFluidStructure(grid_, fluid_region_, solid_region_, coupler_)
    if (code_ == GF_SUCCESS) then
      coupler%address = coupler_
      call merge_dimension(coupler%dimension, grid, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerGetParticipant(coupler, index, participant, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: index
    type(GfParticipant), intent(out) :: participant
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: participant_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    participant_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerGetParticipant(coupler_, int(index, c_int), participant_)
    if (code_ == GF_SUCCESS) then
      participant%address = participant_
      participant%lender = coupler%address
      participant%record => coupler%record
      call merge_dimension(participant%dimension, coupler, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetScheme(coupler, scheme, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: scheme
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetScheme(coupler_, int(scheme, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetRelaxation(coupler, relaxation, stat)
    type(GfCoupler), intent(in) :: coupler
    real(c_double), intent(in) :: relaxation
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetRelaxation(coupler_, relaxation)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetTolerance(coupler, tolerance, stat)
    type(GfCoupler), intent(in) :: coupler
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetTolerance(coupler_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetIterationLimit(coupler, limit, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetIterationLimit(coupler_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetReuse(coupler, steps, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: steps
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetReuse(coupler_, int(steps, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSetStepSize(coupler, step, stat)
    type(GfCoupler), intent(in) :: coupler
    real(c_double), intent(in) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSetStepSize(coupler_, step)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerAddMonitor(coupler, monitor, user, stat)
    type(GfCoupler), intent(in) :: coupler
    procedure(GfCouplerMonitorFunction) :: monitor
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: coupler_
    type(c_funptr) :: monitor_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, coupler, code_)
    coupler_ = coupler%address
    monitor_ = c_null_funptr
    call enter_GfCouplerMonitorFunction(monitor, [0, 0], record_, monitor_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerAddMonitor(coupler_, monitor_, c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerAdvance(coupler, end_time, stat)
    type(GfCoupler), intent(in) :: coupler
    real(c_double), intent(in) :: end_time
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerAdvance(coupler_, end_time)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSolve(coupler, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSolve(coupler_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerGetProgress(coupler, time, steps, iterations, stat)
    type(GfCoupler), intent(in) :: coupler
    real(c_double), intent(out), optional :: time
    integer, intent(out), optional :: steps
    integer, intent(out), optional :: iterations
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    real(c_double) :: time_
    integer(c_int64_t) :: steps_
    integer(c_int64_t) :: iterations_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerGetProgress(coupler_, time_, steps_, iterations_)
    if (code_ == GF_SUCCESS) then
      if (present(time)) time = time_
      if (present(steps)) call narrow(steps_, steps, code_)
      if (present(iterations)) call narrow(iterations_, iterations, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerGetData(coupler, participant, name, points, values, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out), optional :: points(:, :)
    real(c_double), allocatable, intent(out), optional :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer(c_int64_t) :: count_
    type(c_ptr) :: points_
    integer :: points_shape(2)
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    participant_ = participant%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerGetData(coupler_, participant_, name_, count_, points_, values_)
    if (code_ == GF_SUCCESS) then
      if (present(points)) then
        points_shape(1) = data_dimension(coupler, participant, name, code_)
        points_shape(2) = int(count_)
        allocate (points(points_shape(1), points_shape(2)))
        call copy_double(points_, size(points), points)
      end if
      if (present(values)) then
        values_shape(1) = data_components(coupler, participant, name, code_)
        values_shape(2) = int(count_)
        allocate (values(values_shape(1), values_shape(2)))
        call copy_double(values_, size(values), values)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerGetInterface(coupler, index, points, motion, load, stat)
    type(GfCoupler), intent(in) :: coupler
    integer, intent(in) :: index
    real(c_double), allocatable, intent(out), optional :: points(:, :)
    real(c_double), allocatable, intent(out), optional :: motion(:, :)
    real(c_double), allocatable, intent(out), optional :: load(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    integer(c_int64_t) :: count_
    type(c_ptr) :: points_
    integer :: points_shape(2)
    type(c_ptr) :: motion_
    integer :: motion_shape(2)
    type(c_ptr) :: load_
    integer :: load_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerGetInterface(coupler_, int(index, c_int), count_, points_, motion_, &
        load_)
    if (code_ == GF_SUCCESS) then
      if (present(points)) then
        points_shape(1) = interface_dimension(coupler, index, code_)
        points_shape(2) = int(count_)
        allocate (points(points_shape(1), points_shape(2)))
        call copy_double(points_, size(points), points)
      end if
      if (present(motion)) then
        motion_shape(1) = interface_components(coupler, index, code_)
        motion_shape(2) = int(count_)
        allocate (motion(motion_shape(1), motion_shape(2)))
        call copy_double(motion_, size(motion), motion)
      end if
      if (present(load)) then
        load_shape(1) = interface_components(coupler, index, code_)
        load_shape(2) = int(count_)
        allocate (load(load_shape(1), load_shape(2)))
        call copy_double(load_, size(load), load)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerGetDataLayout(coupler, participant, name, dimension, components, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfParticipant), intent(in) :: participant
    character(*), intent(in), optional :: name
    integer, intent(out), optional :: dimension
    integer, intent(out), optional :: components
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: participant_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer(c_int) :: dimension_
    integer(c_int64_t) :: components_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    participant_ = participant%address
    name_ = c_null_ptr
    if (present(name)) call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerGetDataLayout(coupler_, participant_, name_, dimension_, components_)
    if (code_ == GF_SUCCESS) then
      if (present(dimension)) dimension = dimension_
      if (present(components)) call narrow(components_, components, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerWrite(coupler, output, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfOutput), intent(in) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    output_ = output%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerWrite(coupler_, output_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerSaveCheckpoint(coupler, path, stat)
    type(GfCoupler), intent(in) :: coupler
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    call pack_text(path, path_copy, path_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerSaveCheckpoint(coupler_, path_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerLoadCheckpoint(coupler, path, stat)
    type(GfCoupler), intent(in) :: coupler
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    call pack_text(path, path_copy, path_)
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerLoadCheckpoint(coupler_, path_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerCreateOperator(coupler, op, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerCreateOperator(coupler_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, coupler, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerExportState(coupler, state, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerExportState(coupler_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerImportState(coupler, state, stat)
    type(GfCoupler), intent(in) :: coupler
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerImportState(coupler_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerDescribe(coupler, text, stat)
    type(GfCoupler), intent(in) :: coupler
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: coupler_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    coupler_ = coupler%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerDescribe(coupler_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfCouplerDestroy(coupler, stat)
    type(GfCoupler), intent(inout) :: coupler
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfCouplerDestroy(coupler%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreate(context, name, op, user, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: name
    class(*), target, optional :: user
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    context_ = context%address
    call pack_text(name, name_copy, name_)
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreate(context_, name_, c_loc(record_), op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      op%record => record_
      record_%owner = op_
      call merge_dimension(op%dimension, context, code_)
    end if
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddVariable(op, discretization, name, shape, order, stat)
    type(GfOperator), intent(in) :: op
    type(GfDiscretization), intent(in) :: discretization
    character(*), intent(in) :: name
    integer, intent(in) :: shape
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: discretization_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    discretization_ = discretization%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddVariable(op_, discretization_, name_, int(shape, c_int), &
        int(order, c_int))
    if (code_ == GF_SUCCESS) then
      if (associated(op%record)) call merge_dimension(op%record%dimension, discretization, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddCoefficient(op, name, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddCoefficient(op_, name_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddShapedCoefficient(op, name, shape, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    integer, intent(in) :: shape
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddShapedCoefficient(op_, name_, int(shape, c_int), value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddParameter(op, name, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddParameter(op_, name_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddChoice(op, name, choices, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    character(*), intent(in) :: choices(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: count_
    character(kind=c_char), allocatable, target :: choices_copy(:)
    type(c_ptr), allocatable, target :: choices_list(:)
    type(c_ptr) :: choices_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    op_ = op%address
    call pack_text(name, name_copy, name_)
    call match('GfOperatorAddChoice: choices', 1, size(choices, 1), count_, 0, code_)
    call pack_texts(choices, .false., choices_copy, choices_list, choices_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddChoice(op_, name_, int(max(count_, 0), c_int64_t), choices_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddBoundaryQuantity(op, name, shape, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    integer, intent(in) :: shape
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddBoundaryQuantity(op_, name_, int(shape, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddDiagnostic(op, name, function, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    procedure(GfNumberFunction) :: function
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: function_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorAddDiagnostic: op', code_)
    op_ = op%address
    call pack_text(name, name_copy, name_)
    function_ = c_null_funptr
    call enter_GfNumberFunction(function, [0, 0], record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddDiagnostic(op_, name_, function_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddBoundaryDiagnostic(op, name, function, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    procedure(GfBoundaryNumberFunction) :: function
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: function_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorAddBoundaryDiagnostic: op', code_)
    op_ = op%address
    call pack_text(name, name_copy, name_)
    function_ = c_null_funptr
    call enter_GfBoundaryNumberFunction(function, [0, 0], record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddBoundaryDiagnostic(op_, name_, function_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddDerivedField(op, name, function, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    procedure(GfDeriveFunction) :: function
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: function_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorAddDerivedField: op', code_)
    op_ = op%address
    call pack_text(name, name_copy, name_)
    function_ = c_null_funptr
    call enter_GfDeriveFunction(function, [0, 0], record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddDerivedField(op_, name_, function_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddTotal(op, name, diagnostic, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    character(*), intent(in) :: diagnostic
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    character(kind=c_char), allocatable, target :: diagnostic_copy(:)
    type(c_ptr) :: diagnostic_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    call pack_text(diagnostic, diagnostic_copy, diagnostic_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddTotal(op_, name_, diagnostic_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetResidual(op, residual, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfFieldFunction) :: residual
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: residual_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetResidual: op', code_)
    op_ = op%address
    residual_ = c_null_funptr
    call enter_GfFieldFunction(residual, [0, 0], record_, residual_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetResidual(op_, residual_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetExplicitPart(op, explicit_part, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfFieldFunction) :: explicit_part
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: explicit_part_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetExplicitPart: op', code_)
    op_ = op%address
    explicit_part_ = c_null_funptr
    call enter_GfFieldFunction(explicit_part, [0, 0], record_, explicit_part_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetExplicitPart(op_, explicit_part_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetStableStep(op, stable_step, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfNumberFunction) :: stable_step
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: stable_step_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetStableStep: op', code_)
    op_ = op%address
    stable_step_ = c_null_funptr
    call enter_GfNumberFunction(stable_step, [0, 0], record_, stable_step_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetStableStep(op_, stable_step_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetStep(op, step, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfFieldFunction) :: step
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: step_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetStep: op', code_)
    op_ = op%address
    step_ = c_null_funptr
    call enter_GfFieldFunction(step, [0, 0], record_, step_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetStep(op_, step_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetJacobianAction(op, action, transposed, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfLinearFunction) :: action
    procedure(GfLinearFunction), optional :: transposed
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: action_
    type(c_funptr) :: transposed_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetJacobianAction: op', code_)
    op_ = op%address
    action_ = c_null_funptr
    call enter_GfLinearFunction(action, [0, 0], record_, action_, code_)
    transposed_ = c_null_funptr
    if (present(transposed)) call enter_GfLinearFunction(transposed, [0, 0], record_, transposed_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetJacobianAction(op_, action_, transposed_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetDerivativeAction(op, variable, action, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: variable
    procedure(GfLinearFunction) :: action
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    type(c_funptr) :: action_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetDerivativeAction: op', code_)
    op_ = op%address
    call pack_text(variable, variable_copy, variable_)
    action_ = c_null_funptr
    call enter_GfLinearFunction(action, [0, 0], record_, action_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetDerivativeAction(op_, variable_, action_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetPreconditioner(op, setup, apply, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction), optional :: setup
    procedure(GfLinearFunction) :: apply
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: setup_
    type(c_funptr) :: apply_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetPreconditioner: op', code_)
    op_ = op%address
    setup_ = c_null_funptr
    if (present(setup)) call enter_GfHookFunction(setup, [0, 0], record_, setup_, code_)
    apply_ = c_null_funptr
    call enter_GfLinearFunction(apply, [0, 0], record_, apply_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetPreconditioner(op_, setup_, apply_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetLinearSolver(op, setup, solve, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction), optional :: setup
    procedure(GfLinearFunction) :: solve
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: setup_
    type(c_funptr) :: solve_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetLinearSolver: op', code_)
    op_ = op%address
    setup_ = c_null_funptr
    if (present(setup)) call enter_GfHookFunction(setup, [0, 0], record_, setup_, code_)
    solve_ = c_null_funptr
    call enter_GfLinearFunction(solve, [0, 0], record_, solve_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetLinearSolver(op_, setup_, solve_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetNullSpace(op, null_space, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfNullSpaceFunction) :: null_space
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: null_space_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetNullSpace: op', code_)
    op_ = op%address
    null_space_ = c_null_funptr
    call enter_GfNullSpaceFunction(null_space, [0, 0], record_, null_space_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetNullSpace(op_, null_space_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetEnergy(op, energy, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfLinearFunction) :: energy
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: energy_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetEnergy: op', code_)
    op_ = op%address
    energy_ = c_null_funptr
    call enter_GfLinearFunction(energy, [0, 0], record_, energy_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetEnergy(op_, energy_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetStepHooks(op, accept, reject, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction), optional :: accept
    procedure(GfHookFunction), optional :: reject
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: accept_
    type(c_funptr) :: reject_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetStepHooks: op', code_)
    op_ = op%address
    accept_ = c_null_funptr
    if (present(accept)) call enter_GfHookFunction(accept, [0, 0], record_, accept_, code_)
    reject_ = c_null_funptr
    if (present(reject)) call enter_GfHookFunction(reject, [0, 0], record_, reject_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetStepHooks(op_, accept_, reject_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetRebuild(op, rebuild, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfRebuildFunction) :: rebuild
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: rebuild_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetRebuild: op', code_)
    op_ = op%address
    rebuild_ = c_null_funptr
    call enter_GfRebuildFunction(rebuild, [0, 0], record_, rebuild_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetRebuild(op_, rebuild_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetScale(op, variable, scale, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: variable
    real(c_double), intent(in) :: scale
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetScale(op_, variable_, scale)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetScaleHook(op, raise_scales, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction) :: raise_scales
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: raise_scales_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetScaleHook: op', code_)
    op_ = op%address
    raise_scales_ = c_null_funptr
    call enter_GfHookFunction(raise_scales, [0, 0], record_, raise_scales_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetScaleHook(op_, raise_scales_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetPreparation(op, prepare, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction) :: prepare
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: prepare_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetPreparation: op', code_)
    op_ = op%address
    prepare_ = c_null_funptr
    call enter_GfHookFunction(prepare, [0, 0], record_, prepare_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetPreparation(op_, prepare_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetCheck(op, check, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfHookFunction) :: check
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: check_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetCheck: op', code_)
    op_ = op%address
    check_ = c_null_funptr
    call enter_GfHookFunction(check, [0, 0], record_, check_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetCheck(op_, check_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetStart(op, start, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfFieldFunction) :: start
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: start_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetStart: op', code_)
    op_ = op%address
    start_ = c_null_funptr
    call enter_GfFieldFunction(start, [0, 0], record_, start_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetStart(op_, start_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetNormalization(op, normalize, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfFieldFunction) :: normalize
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: normalize_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetNormalization: op', code_)
    op_ = op%address
    normalize_ = c_null_funptr
    call enter_GfFieldFunction(normalize, [0, 0], record_, normalize_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetNormalization(op_, normalize_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetRelease(op, release, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfReleaseFunction) :: release
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: release_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetRelease: op', code_)
    op_ = op%address
    release_ = c_null_funptr
    call enter_GfReleaseFunction(release, [0, 0], record_, release_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetRelease(op_, release_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetTrait(op, trait, holds, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(in) :: trait
    logical, intent(in) :: holds
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetTrait(op_, int(trait, c_int), merge(1_c_int, 0_c_int, holds))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetReach(op, cells, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(in) :: cells
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetReach(op_, int(cells, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetOrder(op, variable, order, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: variable
    integer, intent(in) :: order
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetOrder(op_, variable_, int(order, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetFailureHint(op, hint, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in), optional :: hint
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: hint_copy(:)
    type(c_ptr) :: hint_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    hint_ = c_null_ptr
    if (present(hint)) call pack_text(hint, hint_copy, hint_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetFailureHint(op_, hint_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetOperator(evaluation, op, stat)
    type(GfEvaluation), intent(in) :: evaluation
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetOperator(evaluation_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      op%lender = evaluation%address
      op%record => evaluation%record
      call merge_dimension(op%dimension, evaluation, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetTime(evaluation, time, stat)
    type(GfEvaluation), intent(in) :: evaluation
    real(c_double), intent(out) :: time
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    real(c_double) :: time_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetTime(evaluation_, time_)
    if (code_ == GF_SUCCESS) time = time_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetStepSize(evaluation, step, stat)
    type(GfEvaluation), intent(in) :: evaluation
    real(c_double), intent(out) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    real(c_double) :: step_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetStepSize(evaluation_, step_)
    if (code_ == GF_SUCCESS) step = step_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetVariable(evaluation, name, order, variable, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: name
    integer, intent(in) :: order
    type(GfField), intent(out) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(name, name_copy, name_)
    variable_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetVariable(evaluation_, name_, int(order, c_int), variable_)
    if (code_ == GF_SUCCESS) then
      variable%address = variable_
      variable%lender = evaluation%address
      variable%record => evaluation%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetParameter(evaluation, name, value, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetParameter(evaluation_, name_, value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetCoefficient(evaluation, name, variable, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: name
    type(GfField), intent(in) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(name, name_copy, name_)
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetCoefficient(evaluation_, name_, variable_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetBoundaryQuantity(evaluation, boundary, quantity, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: boundary
    character(:), allocatable, intent(out) :: quantity
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    type(c_ptr) :: quantity_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(boundary, boundary_copy, boundary_)
    quantity_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetBoundaryQuantity(evaluation_, boundary_, quantity_)
    if (code_ == GF_SUCCESS) call copy_text(quantity_, quantity)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetBoundaryValues(evaluation, boundary, quantity, coordinates, values, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: boundary
    character(*), intent(in) :: quantity
    real(c_double), intent(in) :: coordinates(:, :)
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    integer :: count_
    real(c_double), allocatable, target :: coordinates_copy(:)
    type(c_ptr) :: coordinates_
    integer :: wanted_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    real(c_double), allocatable, target :: values_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    evaluation_ = evaluation%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(quantity, quantity_copy, quantity_)
    wanted_ = dimension_of(evaluation, code_)
    call match('GfEvaluationGetBoundaryValues: coordinates', 1, size(coordinates, 1), wanted_, 0, code_)
    call match('GfEvaluationGetBoundaryValues: coordinates', 2, size(coordinates, 2), count_, 0, code_)
    call pack_double(coordinates, size(coordinates), coordinates_copy, coordinates_)
    values_shape(1) = quantity_components(evaluation, quantity, code_)
    values_shape(2) = int(count_)
    call make_room(values_shape(1)*values_shape(2), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetBoundaryValues(evaluation_, boundary_, quantity_, &
        int(max(count_, 0), c_int64_t), coordinates_, values_)
    if (code_ == GF_SUCCESS) then
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationCreateDerivedField(evaluation, variable, name, field, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: variable
    character(*), intent(in) :: name
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(variable, variable_copy, variable_)
    call pack_text(name, name_copy, name_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationCreateDerivedField(evaluation_, variable_, name_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetShifts(evaluation, shifts, stat)
    type(GfEvaluation), intent(in) :: evaluation
    real(c_double), allocatable, intent(out) :: shifts(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    type(c_ptr) :: shifts_
    integer :: shifts_shape(1)
    real(c_double), allocatable, target :: shifts_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    shifts_shape(1) = 3
    call make_room(shifts_shape(1), shifts_copy, shifts_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetShifts(evaluation_, shifts_)
    if (code_ == GF_SUCCESS) then
      allocate (shifts(shifts_shape(1)))
      call copy_double(shifts_, size(shifts), shifts)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationHasExplicitPart(evaluation, has_explicit_part, stat)
    type(GfEvaluation), intent(in) :: evaluation
    logical, intent(out) :: has_explicit_part
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    integer(c_int) :: has_explicit_part_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationHasExplicitPart(evaluation_, has_explicit_part_)
    if (code_ == GF_SUCCESS) has_explicit_part = has_explicit_part_ /= 0
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationHasImplicitPart(evaluation, has_implicit_part, stat)
    type(GfEvaluation), intent(in) :: evaluation
    logical, intent(out) :: has_implicit_part
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    integer(c_int) :: has_implicit_part_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationHasImplicitPart(evaluation_, has_implicit_part_)
    if (code_ == GF_SUCCESS) has_implicit_part = has_implicit_part_ /= 0
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationIsJumping(evaluation, is_jumping, stat)
    type(GfEvaluation), intent(in) :: evaluation
    logical, intent(out) :: is_jumping
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    integer(c_int) :: is_jumping_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationIsJumping(evaluation_, is_jumping_)
    if (code_ == GF_SUCCESS) is_jumping = is_jumping_ /= 0
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetAccuracy(evaluation, reduction, iteration_limit, stat)
    type(GfEvaluation), intent(in) :: evaluation
    real(c_double), intent(out), optional :: reduction
    integer, intent(out), optional :: iteration_limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    real(c_double) :: reduction_
    integer(c_int64_t) :: iteration_limit_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetAccuracy(evaluation_, reduction_, iteration_limit_)
    if (code_ == GF_SUCCESS) then
      if (present(reduction)) reduction = reduction_
      if (present(iteration_limit)) call narrow(iteration_limit_, iteration_limit, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationAddIterations(evaluation, count, stat)
    type(GfEvaluation), intent(in) :: evaluation
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationAddIterations(evaluation_, int(count, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationDecline(evaluation, stat)
    type(GfEvaluation), intent(in) :: evaluation
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationDecline(evaluation_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetScale(evaluation, variable, scale, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: variable
    real(c_double), intent(out) :: scale
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    real(c_double) :: scale_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetScale(evaluation_, variable_, scale_)
    if (code_ == GF_SUCCESS) scale = scale_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationRaiseScale(evaluation, variable, scale, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: variable
    real(c_double), intent(in) :: scale
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationRaiseScale(evaluation_, variable_, scale)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationCreateStaggered(grid, discretization, stat)
    type(GfGrid), intent(in) :: grid
    type(GfDiscretization), intent(out) :: discretization
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: discretization_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    discretization_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationCreateStaggered(grid_, discretization_)
    if (code_ == GF_SUCCESS) discretization%address = discretization_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationCreateChebyshev(grid, degrees, discretization, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in), optional :: degrees(:)
    type(GfDiscretization), intent(out) :: discretization
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer(c_int64_t), allocatable, target :: degrees_copy(:)
    type(c_ptr) :: degrees_
    integer :: wanted_
    type(c_ptr) :: discretization_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    degrees_ = c_null_ptr
    if (present(degrees)) then
      wanted_ = layers_of(grid, code_)
      call match('GfDiscretizationCreateChebyshev: degrees', 1, size(degrees, 1), wanted_, 0, code_)
      call pack_int64_t(degrees, size(degrees), degrees_copy, degrees_)
    end if
    discretization_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationCreateChebyshev(grid_, degrees_, discretization_)
    if (code_ == GF_SUCCESS) discretization%address = discretization_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationCreateLagrange(grid, degree, discretization, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: degree
    type(GfDiscretization), intent(out) :: discretization
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: discretization_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    discretization_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationCreateLagrange(grid_, int(degree, c_int), discretization_)
    if (code_ == GF_SUCCESS) discretization%address = discretization_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationCreateSplitLagrange(grid, degree, discretization, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: degree
    type(GfDiscretization), intent(out) :: discretization
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: discretization_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    discretization_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationCreateSplitLagrange(grid_, int(degree, c_int), discretization_)
    if (code_ == GF_SUCCESS) discretization%address = discretization_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationGetGrid(discretization, grid, stat)
    type(GfDiscretization), intent(in) :: discretization
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: discretization_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    discretization_ = discretization%address
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationGetGrid(discretization_, grid_)
    if (code_ == GF_SUCCESS) then
      grid%address = grid_
      grid%lender = discretization%address
      grid%record => discretization%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationDescribe(discretization, text, stat)
    type(GfDiscretization), intent(in) :: discretization
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: discretization_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    discretization_ = discretization%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationDescribe(discretization_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfDiscretizationDestroy(discretization, stat)
    type(GfDiscretization), intent(inout) :: discretization
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfDiscretizationDestroy(discretization%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenCreate(op, eigen, stat)
    type(GfOperator), intent(in) :: op
    type(GfEigen), intent(out) :: eigen
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    eigen_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEigenCreate(op_, eigen_)
    if (code_ == GF_SUCCESS) eigen%address = eigen_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetSelection(eigen, selection, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: selection
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetSelection(eigen_, int(selection, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetMethod(eigen, method, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: method
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetMethod(eigen_, int(method, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetTarget(eigen, real, imaginary, stat)
    type(GfEigen), intent(in) :: eigen
    real(c_double), intent(in) :: real
    real(c_double), intent(in) :: imaginary
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetTarget(eigen_, real, imaginary)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetFrequencyLimit(eigen, frequency, stat)
    type(GfEigen), intent(in) :: eigen
    real(c_double), intent(in) :: frequency
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetFrequencyLimit(eigen_, frequency)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetCount(eigen, count, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetCount(eigen_, int(count, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSetTolerance(eigen, tolerance, stat)
    type(GfEigen), intent(in) :: eigen
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSetTolerance(eigen_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenSolve(eigen, state, stat)
    type(GfEigen), intent(in) :: eigen
    type(GfField), intent(in), optional :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenSolve(eigen_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenGetModeCount(eigen, count, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenGetModeCount(eigen_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenGetEigenvalue(eigen, index, eigenvalue, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    complex(c_double), intent(out) :: eigenvalue
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: eigenvalue_
    real(c_double), allocatable, target :: eigenvalue_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    call make_room(2, eigenvalue_copy, eigenvalue_)
    if (code_ == GF_SUCCESS) code_ = c_GfEigenGetEigenvalue(eigen_, int(index, c_int64_t), eigenvalue_)
    if (code_ == GF_SUCCESS) eigenvalue = cmplx(eigenvalue_copy(1), eigenvalue_copy(2), c_double)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenGetGrowthRate(eigen, index, rate, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    real(c_double), intent(out) :: rate
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    real(c_double) :: rate_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenGetGrowthRate(eigen_, int(index, c_int64_t), rate_)
    if (code_ == GF_SUCCESS) rate = rate_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenGetResidual(eigen, index, residual, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    real(c_double), intent(out) :: residual
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    real(c_double) :: residual_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfEigenGetResidual(eigen_, int(index, c_int64_t), residual_)
    if (code_ == GF_SUCCESS) residual = residual_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenCreateMode(eigen, index, real, imaginary, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    type(GfField), intent(out), optional :: real
    type(GfField), intent(out), optional :: imaginary
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: real_
    type(c_ptr) :: imaginary_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    real_ = c_null_ptr
    imaginary_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEigenCreateMode(eigen_, int(index, c_int64_t), real_, imaginary_)
    if (code_ == GF_SUCCESS) then
      if (present(real)) real%address = real_
      if (.not. present(real)) code_ = c_GfFieldDestroy(real_)
      if (present(imaginary)) imaginary%address = imaginary_
      if (.not. present(imaginary)) code_ = c_GfFieldDestroy(imaginary_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenCreateAdjointMode(eigen, index, real, imaginary, stat)
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    type(GfField), intent(out), optional :: real
    type(GfField), intent(out), optional :: imaginary
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: real_
    type(c_ptr) :: imaginary_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    real_ = c_null_ptr
    imaginary_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEigenCreateAdjointMode(eigen_, int(index, c_int64_t), real_, imaginary_)
    if (code_ == GF_SUCCESS) then
      if (present(real)) real%address = real_
      if (.not. present(real)) code_ = c_GfFieldDestroy(real_)
      if (present(imaginary)) imaginary%address = imaginary_
      if (.not. present(imaginary)) code_ = c_GfFieldDestroy(imaginary_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenFollow(eigen, state, index, parameter, values, eigenvalues, stat)
    type(GfEigen), intent(in) :: eigen
    type(GfField), intent(in), optional :: state
    integer, intent(in) :: index
    character(*), intent(in) :: parameter
    real(c_double), intent(in) :: values(:)
    complex(c_double), allocatable, intent(out) :: eigenvalues(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: parameter_copy(:)
    type(c_ptr) :: parameter_
    integer :: count_
    real(c_double), allocatable, target :: values_copy(:)
    type(c_ptr) :: values_
    type(c_ptr) :: eigenvalues_
    integer :: eigenvalues_shape(1)
    real(c_double), allocatable, target :: eigenvalues_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    eigen_ = eigen%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    call pack_text(parameter, parameter_copy, parameter_)
    call match('GfEigenFollow: values', 1, size(values, 1), count_, 0, code_)
    call pack_double(values, size(values), values_copy, values_)
    eigenvalues_shape(1) = int(count_)
    call make_room(eigenvalues_shape(1)*2, eigenvalues_copy, eigenvalues_)
    if (code_ == GF_SUCCESS) code_ = c_GfEigenFollow(eigen_, state_, int(index, c_int64_t), parameter_, &
        int(max(count_, 0), c_int64_t), values_, eigenvalues_)
    if (code_ == GF_SUCCESS) then
      allocate (eigenvalues(eigenvalues_shape(1)))
      call copy_complex(eigenvalues_, size(eigenvalues), eigenvalues)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenFindCritical(eigen, state, parameter, lower, upper, critical, stat)
    type(GfEigen), intent(in) :: eigen
    type(GfField), intent(in), optional :: state
    character(*), intent(in) :: parameter
    real(c_double), intent(in) :: lower
    real(c_double), intent(in) :: upper
    real(c_double), intent(out) :: critical
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: parameter_copy(:)
    type(c_ptr) :: parameter_
    real(c_double) :: critical_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    call pack_text(parameter, parameter_copy, parameter_)
    if (code_ == GF_SUCCESS) code_ = c_GfEigenFindCritical(eigen_, state_, parameter_, lower, upper, critical_)
    if (code_ == GF_SUCCESS) critical = critical_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenTraceNeutralCurve(eigen, state, parameters, lower, upper, capacity, points, stat)
    type(GfEigen), intent(in) :: eigen
    type(GfField), intent(in), optional :: state
    character(*), intent(in) :: parameters(:)
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    integer, intent(in) :: capacity
    real(c_double), allocatable, intent(out) :: points(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: parameters_copy(:)
    type(c_ptr), allocatable, target :: parameters_list(:)
    type(c_ptr) :: parameters_
    integer :: wanted_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    type(c_ptr) :: points_
    integer :: points_shape(2)
    real(c_double), allocatable, target :: points_copy(:)
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    wanted_ = 2
    call match('GfEigenTraceNeutralCurve: parameters', 1, size(parameters, 1), wanted_, 0, code_)
    call pack_texts(parameters, .false., parameters_copy, parameters_list, parameters_)
    wanted_ = 2
    call match('GfEigenTraceNeutralCurve: lower', 1, size(lower, 1), wanted_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    wanted_ = 2
    call match('GfEigenTraceNeutralCurve: upper', 1, size(upper, 1), wanted_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    points_shape(1) = 2
    points_shape(2) = capacity
    call make_room(points_shape(1)*points_shape(2), points_copy, points_)
    if (code_ == GF_SUCCESS) code_ = c_GfEigenTraceNeutralCurve(eigen_, state_, parameters_, lower_, upper_, &
        int(capacity, c_int64_t), points_, count_)
    if (code_ == GF_SUCCESS) then
      points_shape(2) = int(count_)
      allocate (points(points_shape(1), points_shape(2)))
      call copy_double(points_, size(points), points)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenFindNeutralMinimum(eigen, state, parameters, lower, upper, point, stat)
    type(GfEigen), intent(in) :: eigen
    type(GfField), intent(in), optional :: state
    character(*), intent(in) :: parameters(:)
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    real(c_double), allocatable, intent(out) :: point(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: parameters_copy(:)
    type(c_ptr), allocatable, target :: parameters_list(:)
    type(c_ptr) :: parameters_
    integer :: wanted_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    type(c_ptr) :: point_
    integer :: point_shape(1)
    real(c_double), allocatable, target :: point_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    wanted_ = 2
    call match('GfEigenFindNeutralMinimum: parameters', 1, size(parameters, 1), wanted_, 0, code_)
    call pack_texts(parameters, .false., parameters_copy, parameters_list, parameters_)
    wanted_ = 2
    call match('GfEigenFindNeutralMinimum: lower', 1, size(lower, 1), wanted_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    wanted_ = 2
    call match('GfEigenFindNeutralMinimum: upper', 1, size(upper, 1), wanted_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    point_shape(1) = 2
    call make_room(point_shape(1), point_copy, point_)
    if (code_ == GF_SUCCESS) code_ = c_GfEigenFindNeutralMinimum(eigen_, state_, parameters_, lower_, upper_, point_)
    if (code_ == GF_SUCCESS) then
      allocate (point(point_shape(1)))
      call copy_double(point_, size(point), point)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenDescribe(eigen, text, stat)
    type(GfEigen), intent(in) :: eigen
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: eigen_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    eigen_ = eigen%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEigenDescribe(eigen_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEigenDestroy(eigen, stat)
    type(GfEigen), intent(inout) :: eigen
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfEigenDestroy(eigen%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateElasticity(lagrange, op, stat)
    type(GfDiscretization), intent(in) :: lagrange
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: lagrange_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    lagrange_ = lagrange%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateElasticity(lagrange_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, lagrange, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateMeshMotion(lagrange, op, stat)
    type(GfDiscretization), intent(in) :: lagrange
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: lagrange_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    lagrange_ = lagrange%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateMeshMotion(lagrange_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, lagrange, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfComputeSpectrum(samples, amplitudes, stat)
    real(c_double), intent(in) :: samples(:)
    real(c_double), allocatable, intent(out) :: amplitudes(:)
    integer, intent(out), optional :: stat
    integer :: count_
    real(c_double), allocatable, target :: samples_copy(:)
    type(c_ptr) :: samples_
    type(c_ptr) :: amplitudes_
    integer :: amplitudes_shape(1)
    real(c_double), allocatable, target :: amplitudes_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    call match('GfComputeSpectrum: samples', 1, size(samples, 1), count_, 0, code_)
    call pack_double(samples, size(samples), samples_copy, samples_)
    amplitudes_shape(1) = int(count_) / 2 + 1
    call make_room(amplitudes_shape(1), amplitudes_copy, amplitudes_)
    if (code_ == GF_SUCCESS) code_ = c_GfComputeSpectrum(int(max(count_, 0), c_int64_t), samples_, amplitudes_)
    if (code_ == GF_SUCCESS) then
      allocate (amplitudes(amplitudes_shape(1)))
      call copy_double(amplitudes_, size(amplitudes), amplitudes)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFindSpectrumPeaks(samples, step, threshold, capacity, frequencies, amplitudes, stat)
    real(c_double), intent(in) :: samples(:)
    real(c_double), intent(in) :: step
    real(c_double), intent(in) :: threshold
    integer, intent(in) :: capacity
    real(c_double), allocatable, intent(out), optional :: frequencies(:)
    real(c_double), allocatable, intent(out), optional :: amplitudes(:)
    integer, intent(out), optional :: stat
    integer :: count_
    real(c_double), allocatable, target :: samples_copy(:)
    type(c_ptr) :: samples_
    type(c_ptr) :: frequencies_
    integer :: frequencies_shape(1)
    real(c_double), allocatable, target :: frequencies_copy(:)
    type(c_ptr) :: amplitudes_
    integer :: amplitudes_shape(1)
    real(c_double), allocatable, target :: amplitudes_copy(:)
    integer(c_int64_t) :: found_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    call match('GfFindSpectrumPeaks: samples', 1, size(samples, 1), count_, 0, code_)
    call pack_double(samples, size(samples), samples_copy, samples_)
    frequencies_shape(1) = capacity
    call make_room(frequencies_shape(1), frequencies_copy, frequencies_)
    amplitudes_shape(1) = capacity
    call make_room(amplitudes_shape(1), amplitudes_copy, amplitudes_)
    if (code_ == GF_SUCCESS) code_ = c_GfFindSpectrumPeaks(int(max(count_, 0), c_int64_t), samples_, step, threshold, &
        int(capacity, c_int64_t), frequencies_, amplitudes_, found_)
    if (code_ == GF_SUCCESS) then
      if (present(frequencies)) then
        frequencies_shape(1) = int(found_)
        allocate (frequencies(frequencies_shape(1)))
        call copy_double(frequencies_, size(frequencies), frequencies)
      end if
      if (present(amplitudes)) then
        amplitudes_shape(1) = int(found_)
        allocate (amplitudes(amplitudes_shape(1)))
        call copy_double(amplitudes_, size(amplitudes), amplitudes)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetCellTerm(op, term, tangent, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfBatchFunction) :: term
    procedure(GfBatchFunction), optional :: tangent
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: term_
    type(c_funptr) :: tangent_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetCellTerm: op', code_)
    op_ = op%address
    term_ = c_null_funptr
    call enter_GfBatchFunction(term, [0, 0], record_, term_, code_)
    tangent_ = c_null_funptr
    if (present(tangent)) call enter_GfBatchFunction(tangent, [0, 0], record_, tangent_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetCellTerm(op_, term_, tangent_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetLumpedTerm(op, term, tangent, stat)
    type(GfOperator), intent(in) :: op
    procedure(GfBatchFunction), optional :: term
    procedure(GfBatchFunction), optional :: tangent
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    type(c_funptr) :: term_
    type(c_funptr) :: tangent_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetLumpedTerm: op', code_)
    op_ = op%address
    term_ = c_null_funptr
    if (present(term)) call enter_GfBatchFunction(term, [0, 0], record_, term_, code_)
    tangent_ = c_null_funptr
    if (present(tangent)) call enter_GfBatchFunction(tangent, [0, 0], record_, tangent_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetLumpedTerm(op_, term_, tangent_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetBoundaryTerm(op, quantity, variable, term, tangent, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: quantity
    character(*), intent(in) :: variable
    procedure(GfBatchFunction) :: term
    procedure(GfBatchFunction), optional :: tangent
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    type(c_funptr) :: term_
    type(c_funptr) :: tangent_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => record_of(op, 'GfOperatorSetBoundaryTerm: op', code_)
    op_ = op%address
    call pack_text(quantity, quantity_copy, quantity_)
    call pack_text(variable, variable_copy, variable_)
    term_ = c_null_funptr
    call enter_GfBatchFunction(term, [0, 0], record_, term_, code_)
    tangent_ = c_null_funptr
    if (present(tangent)) call enter_GfBatchFunction(tangent, [0, 0], record_, tangent_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetBoundaryTerm(op_, quantity_, variable_, term_, tangent_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetConstraint(op, quantity, variable, constraint, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: quantity
    character(*), intent(in) :: variable
    integer, intent(in) :: constraint
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(quantity, quantity_copy, quantity_)
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetConstraint(op_, quantity_, variable_, int(constraint, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetDefaultQuantity(op, quantity, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: quantity
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(quantity, quantity_copy, quantity_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetDefaultQuantity(op_, quantity_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAllowMeshMotion(op, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAllowMeshMotion(op_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetDimension(batch, dimension, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(out) :: dimension
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    integer(c_int) :: dimension_
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetDimension(batch_, dimension_)
    if (code_ == GF_SUCCESS) dimension = dimension_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetEvaluation(batch, evaluation, stat)
    type(GfBatch), intent(in) :: batch
    type(GfEvaluation), intent(out) :: evaluation
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: evaluation_
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    evaluation_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetEvaluation(batch_, evaluation_)
    if (code_ == GF_SUCCESS) then
      evaluation%address = evaluation_
      evaluation%lender = batch%address
      evaluation%record => batch%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetPositions(batch, positions, stat)
    type(GfBatch), intent(in) :: batch
    real(c_double), allocatable, intent(out) :: positions(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: positions_
    integer :: positions_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetPositions(batch_, positions_)
    if (code_ == GF_SUCCESS) then
      positions_shape(1) = points_of(batch, code_)
      positions_shape(2) = dimension_of(batch, code_)
      allocate (positions(positions_shape(1), positions_shape(2)))
      call copy_double(positions_, size(positions), positions)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetNormals(batch, normals, stat)
    type(GfBatch), intent(in) :: batch
    real(c_double), allocatable, intent(out) :: normals(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: normals_
    integer :: normals_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetNormals(batch_, normals_)
    if (code_ == GF_SUCCESS) then
      normals_shape(1) = points_of(batch, code_)
      normals_shape(2) = dimension_of(batch, code_)
      allocate (normals(normals_shape(1), normals_shape(2)))
      call copy_double(normals_, size(normals), normals)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetMetric(batch, metric, stat)
    type(GfBatch), intent(in) :: batch
    real(c_double), allocatable, intent(out) :: metric(:, :, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: metric_
    integer :: metric_shape(3)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetMetric(batch_, metric_)
    if (code_ == GF_SUCCESS) then
      metric_shape(1) = points_of(batch, code_)
      metric_shape(2) = dimension_of(batch, code_)
      metric_shape(3) = dimension_of(batch, code_)
      allocate (metric(metric_shape(1), metric_shape(2), metric_shape(3)))
      call copy_double(metric_, size(metric), metric)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetVariable(batch, name, order, part, values, stat)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: name
    integer, intent(in) :: order
    integer, intent(in) :: part
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetVariable(batch_, name_, int(order, c_int), int(part, c_int), values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = part_entries(batch, name, part, code_)
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetCoefficient(batch, name, values, stat)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetCoefficient(batch_, name_, values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = batch_components(batch, name, code_)
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetQuantity(batch, values, stat)
    type(GfBatch), intent(in) :: batch
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetQuantity(batch_, values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = quantity_entries(batch, code_)
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetMeshVelocity(batch, part, values, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(in) :: part
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetMeshVelocity(batch_, int(part, c_int), values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = vector_entries(batch, part, code_)
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetTerm(batch, variable, part, values, stat)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: variable
    integer, intent(in) :: part
    real(c_double), pointer, contiguous, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetTerm(batch_, variable_, int(part, c_int), values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = part_entries(batch, variable, part, code_)
      call c_f_pointer(values_, values, values_shape)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetTangent(batch, variable, part, by, order, by_part, values, stat)
    type(GfBatch), intent(in) :: batch
    character(*), intent(in) :: variable
    integer, intent(in) :: part
    character(*), intent(in) :: by
    integer, intent(in) :: order
    integer, intent(in) :: by_part
    real(c_double), pointer, contiguous, intent(out) :: values(:, :, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: by_copy(:)
    type(c_ptr) :: by_
    type(c_ptr) :: values_
    integer :: values_shape(3)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    call pack_text(variable, variable_copy, variable_)
    call pack_text(by, by_copy, by_)
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetTangent(batch_, variable_, int(part, c_int), by_, int(order, c_int), &
        int(by_part, c_int), values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = part_entries(batch, by, by_part, code_)
      values_shape(3) = part_entries(batch, variable, part, code_)
      call c_f_pointer(values_, values, values_shape)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetResult(batch, values, stat)
    type(GfBatch), intent(in) :: batch
    real(c_double), pointer, contiguous, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetResult(batch_, values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = points_of(batch, code_)
      values_shape(2) = result_entries(batch, code_)
      call c_f_pointer(values_, values, values_shape)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfBatchGetEntryCounts(batch, quantity, result, stat)
    type(GfBatch), intent(in) :: batch
    integer, intent(out), optional :: quantity
    integer, intent(out), optional :: result
    integer, intent(out), optional :: stat
    type(c_ptr) :: batch_
    integer(c_int64_t) :: quantity_
    integer(c_int64_t) :: result_
    integer :: code_

    code_ = GF_SUCCESS
    batch_ = batch%address
    if (code_ == GF_SUCCESS) code_ = c_GfBatchGetEntryCounts(batch_, quantity_, result_)
    if (code_ == GF_SUCCESS) then
      if (present(quantity)) call narrow(quantity_, quantity, code_)
      if (present(result)) call narrow(result_, result, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationIntegrate(evaluation, boundary, function, width, integrals, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in), optional :: boundary
    procedure(GfBatchFunction) :: function
    class(*), target, optional :: user
    integer, intent(in) :: width
    real(c_double), allocatable, intent(out) :: integrals(:)
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    type(c_funptr) :: function_
    type(c_ptr) :: integrals_
    integer :: integrals_shape(1)
    real(c_double), allocatable, target :: integrals_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, evaluation, code_)
    evaluation_ = evaluation%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    function_ = c_null_funptr
    call enter_GfBatchFunction(function, [0, 0], record_, function_, code_)
    integrals_shape(1) = width
    call make_room(integrals_shape(1), integrals_copy, integrals_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationIntegrate(evaluation_, boundary_, function_, c_loc(record_), &
        int(width, c_int), integrals_)
    if (code_ == GF_SUCCESS) then
      allocate (integrals(integrals_shape(1)))
      call copy_double(integrals_, size(integrals), integrals)
    end if
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationCreateNodalField(evaluation, name, shape, function, field, user, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: name
    integer, intent(in) :: shape
    procedure(GfBatchFunction) :: function
    class(*), target, optional :: user
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: function_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, evaluation, code_)
    evaluation_ = evaluation%address
    call pack_text(name, name_copy, name_)
    function_ = c_null_funptr
    call enter_GfBatchFunction(function, [0, 0], record_, function_, code_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationCreateNodalField(evaluation_, name_, int(shape, c_int), function_, &
        c_loc(record_), field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationGetReaction(evaluation, boundary, variable, reaction, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: boundary
    character(*), intent(in) :: variable
    real(c_double), allocatable, intent(out) :: reaction(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    type(c_ptr) :: reaction_
    integer :: reaction_shape(1)
    real(c_double), allocatable, target :: reaction_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(variable, variable_copy, variable_)
    reaction_shape(1) = variable_components(evaluation, variable, code_)
    call make_room(reaction_shape(1), reaction_copy, reaction_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationGetReaction(evaluation_, boundary_, variable_, reaction_)
    if (code_ == GF_SUCCESS) then
      allocate (reaction(reaction_shape(1)))
      call copy_double(reaction_, size(reaction), reaction)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluationCreateReactionField(evaluation, variable, name, field, stat)
    type(GfEvaluation), intent(in) :: evaluation
    character(*), intent(in) :: variable
    character(*), intent(in) :: name
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: evaluation_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    evaluation_ = evaluation%address
    call pack_text(variable, variable_copy, variable_)
    call pack_text(name, name_copy, name_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluationCreateReactionField(evaluation_, variable_, name_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfPointsGetTime(points, time, stat)
    type(GfPoints), intent(in) :: points
    real(c_double), intent(out) :: time
    integer, intent(out), optional :: stat
    type(c_ptr) :: points_
    real(c_double) :: time_
    integer :: code_

    code_ = GF_SUCCESS
    points_ = points%address
    if (code_ == GF_SUCCESS) code_ = c_GfPointsGetTime(points_, time_)
    if (code_ == GF_SUCCESS) time = time_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfPointsGetValues(points, name, values, stat)
    type(GfPoints), intent(in) :: points
    character(*), intent(in) :: name
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: points_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    points_ = points%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfPointsGetValues(points_, name_, values_)
    if (code_ == GF_SUCCESS) then
      values_shape(1) = offered_components(points, name, code_)
      values_shape(2) = points_of(points, code_)
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfPointsGetComponentCount(points, name, count, is_gradient, stat)
    type(GfPoints), intent(in) :: points
    character(*), intent(in) :: name
    integer, intent(out), optional :: count
    logical, intent(out), optional :: is_gradient
    integer, intent(out), optional :: stat
    type(c_ptr) :: points_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer(c_int64_t) :: count_
    integer(c_int) :: is_gradient_
    integer :: code_

    code_ = GF_SUCCESS
    points_ = points%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfPointsGetComponentCount(points_, name_, count_, is_gradient_)
    if (code_ == GF_SUCCESS) then
      if (present(count)) call narrow(count_, count, code_)
      if (present(is_gradient)) is_gradient = is_gradient_ /= 0
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldCreate(discretization, name, shape, field, stat)
    type(GfDiscretization), intent(in) :: discretization
    character(*), intent(in) :: name
    integer, intent(in) :: shape
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: discretization_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    discretization_ = discretization%address
    call pack_text(name, name_copy, name_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldCreate(discretization_, name_, int(shape, c_int), field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldCreateFromTable(context, names, table, field, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: names(:)
    real(c_double), intent(in) :: table(:, :)
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: count_
    character(kind=c_char), allocatable, target :: names_copy(:)
    type(c_ptr), allocatable, target :: names_list(:)
    type(c_ptr) :: names_
    integer :: rows_
    real(c_double), allocatable, target :: table_copy(:)
    type(c_ptr) :: table_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    rows_ = -1
    count_ = -1
    context_ = context%address
    call match('GfFieldCreateFromTable: names', 1, size(names, 1), count_, 0, code_)
    call pack_texts(names, .false., names_copy, names_list, names_)
    call match('GfFieldCreateFromTable: table', 1, size(table, 1), count_, 1, code_)
    call match('GfFieldCreateFromTable: table', 2, size(table, 2), rows_, 0, code_)
    call pack_double(table, size(table), table_copy, table_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldCreateFromTable(context_, int(max(count_, 0), c_int64_t), names_, &
        int(max(rows_, 0), c_int64_t), table_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldCreateFromTableFile(context, names, path, field, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: names(:)
    character(*), intent(in) :: path
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: count_
    character(kind=c_char), allocatable, target :: names_copy(:)
    type(c_ptr), allocatable, target :: names_list(:)
    type(c_ptr) :: names_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    context_ = context%address
    call match('GfFieldCreateFromTableFile: names', 1, size(names, 1), count_, 0, code_)
    call pack_texts(names, .false., names_copy, names_list, names_)
    call pack_text(path, path_copy, path_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldCreateFromTableFile(context_, int(max(count_, 0), c_int64_t), names_, &
        path_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldDuplicate(field, copy, stat)
    type(GfField), intent(in) :: field
    type(GfField), intent(out) :: copy
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    type(c_ptr) :: copy_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    copy_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldDuplicate(field_, copy_)
    if (code_ == GF_SUCCESS) copy%address = copy_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldDescribe(field, text, stat)
    type(GfField), intent(in) :: field
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldDescribe(field_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldDestroy(field, stat)
    type(GfField), intent(inout) :: field
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfFieldDestroy(field%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetVariableCount(field, count, stat)
    type(GfField), intent(in) :: field
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetVariableCount(field_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetVariableName(field, index, name, stat)
    type(GfField), intent(in) :: field
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    name_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetVariableName(field_, int(index, c_int64_t), name_)
    if (code_ == GF_SUCCESS) call copy_text(name_, name)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetVariable(field, name, variable, stat)
    type(GfField), intent(in) :: field
    character(*), intent(in) :: name
    type(GfField), intent(out) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    call pack_text(name, name_copy, name_)
    variable_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetVariable(field_, name_, variable_)
    if (code_ == GF_SUCCESS) then
      variable%address = variable_
      variable%lender = field%address
      variable%record => field%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetDiscretization(variable, discretization, stat)
    type(GfField), intent(in) :: variable
    type(GfDiscretization), intent(out) :: discretization
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: discretization_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    discretization_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetDiscretization(variable_, discretization_)
    if (code_ == GF_SUCCESS) then
      discretization%address = discretization_
      discretization%lender = variable%address
      discretization%record => variable%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetComponentCount(variable, count, stat)
    type(GfField), intent(in) :: variable
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetComponentCount(variable_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetComponentName(variable, index, name, stat)
    type(GfField), intent(in) :: variable
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    name_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetComponentName(variable_, int(index, c_int64_t), name_)
    if (code_ == GF_SUCCESS) call copy_text(name_, name)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetSize(field, size, stat)
    type(GfField), intent(in) :: field
    integer, intent(out) :: size
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    integer(c_int64_t) :: size_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetSize(field_, size_)
    if (code_ == GF_SUCCESS) call narrow(size_, size, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetTime(field, time, stat)
    type(GfField), intent(in) :: field
    real(c_double), intent(in) :: time
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetTime(field_, time)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetTime(field, time, stat)
    type(GfField), intent(in) :: field
    real(c_double), intent(out) :: time
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    real(c_double) :: time_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetTime(field_, time_)
    if (code_ == GF_SUCCESS) time = time_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetConstant(field, value, stat)
    type(GfField), intent(in) :: field
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetConstant(field_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetFunction(variable, function, user, stat)
    type(GfField), intent(in) :: variable
    procedure(GfPointFunction) :: function
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: variable_
    type(c_funptr) :: function_
    integer :: function_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, variable, code_)
    variable_ = variable%address
    function_ = c_null_funptr
    function_shape(1) = dimension_of(variable, code_)
    function_shape(2) = components_of(variable, code_)
    call enter_GfPointFunction(function, function_shape, record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetFunction(variable_, function_, c_loc(record_))
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldCombine(a, x, b, y, stat)
    real(c_double), intent(in) :: a
    type(GfField), intent(in) :: x
    real(c_double), intent(in) :: b
    type(GfField), intent(in) :: y
    integer, intent(out), optional :: stat
    type(c_ptr) :: x_
    type(c_ptr) :: y_
    integer :: code_

    code_ = GF_SUCCESS
    x_ = x%address
    y_ = y%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldCombine(a, x_, b, y_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldInterpolate(source, target, stat)
    type(GfField), intent(in) :: source
    type(GfField), intent(in) :: target
    integer, intent(out), optional :: stat
    type(c_ptr) :: source_
    type(c_ptr) :: target_
    integer :: code_

    code_ = GF_SUCCESS
    source_ = source%address
    target_ = target%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldInterpolate(source_, target_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldProbe(variable, coordinates, values, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: coordinates(:, :)
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer :: count_
    real(c_double), allocatable, target :: coordinates_copy(:)
    type(c_ptr) :: coordinates_
    integer :: wanted_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    real(c_double), allocatable, target :: values_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    variable_ = variable%address
    wanted_ = dimension_of(variable, code_)
    call match('GfFieldProbe: coordinates', 1, size(coordinates, 1), wanted_, 0, code_)
    call match('GfFieldProbe: coordinates', 2, size(coordinates, 2), count_, 0, code_)
    call pack_double(coordinates, size(coordinates), coordinates_copy, coordinates_)
    values_shape(1) = components_of(variable, code_)
    values_shape(2) = int(count_)
    call make_room(values_shape(1)*values_shape(2), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldProbe(variable_, int(max(count_, 0), c_int64_t), coordinates_, values_)
    if (code_ == GF_SUCCESS) then
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldIntegrate(variable, integrals, stat)
    type(GfField), intent(in) :: variable
    real(c_double), allocatable, intent(out) :: integrals(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: integrals_
    integer :: integrals_shape(1)
    real(c_double), allocatable, target :: integrals_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    integrals_shape(1) = components_of(variable, code_)
    call make_room(integrals_shape(1), integrals_copy, integrals_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldIntegrate(variable_, integrals_)
    if (code_ == GF_SUCCESS) then
      allocate (integrals(integrals_shape(1)))
      call copy_double(integrals_, size(integrals), integrals)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldIntegrateBoundary(variable, boundary, integrals, length, stat)
    type(GfField), intent(in) :: variable
    character(*), intent(in) :: boundary
    real(c_double), allocatable, intent(out), optional :: integrals(:)
    real(c_double), intent(out), optional :: length
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    type(c_ptr) :: integrals_
    integer :: integrals_shape(1)
    real(c_double), allocatable, target :: integrals_copy(:)
    real(c_double) :: length_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    call pack_text(boundary, boundary_copy, boundary_)
    integrals_shape(1) = components_of(variable, code_)
    call make_room(integrals_shape(1), integrals_copy, integrals_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldIntegrateBoundary(variable_, boundary_, integrals_, length_)
    if (code_ == GF_SUCCESS) then
      if (present(integrals)) then
        allocate (integrals(integrals_shape(1)))
        call copy_double(integrals_, size(integrals), integrals)
      end if
      if (present(length)) length = length_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldInnerProduct(a, b, product, stat)
    type(GfField), intent(in) :: a
    type(GfField), intent(in) :: b
    real(c_double), intent(out) :: product
    integer, intent(out), optional :: stat
    type(c_ptr) :: a_
    type(c_ptr) :: b_
    real(c_double) :: product_
    integer :: code_

    code_ = GF_SUCCESS
    a_ = a%address
    b_ = b%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldInnerProduct(a_, b_, product_)
    if (code_ == GF_SUCCESS) product = product_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSumProducts(a, b, sum, stat)
    type(GfField), intent(in) :: a
    type(GfField), intent(in) :: b
    real(c_double), intent(out) :: sum
    integer, intent(out), optional :: stat
    type(c_ptr) :: a_
    type(c_ptr) :: b_
    real(c_double) :: sum_
    integer :: code_

    code_ = GF_SUCCESS
    a_ = a%address
    b_ = b%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSumProducts(a_, b_, sum_)
    if (code_ == GF_SUCCESS) sum = sum_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldWeigh(field, weighed, stat)
    type(GfField), intent(in) :: field
    type(GfField), intent(in) :: weighed
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    type(c_ptr) :: weighed_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    weighed_ = weighed%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldWeigh(field_, weighed_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetRange(field, least, greatest, stat)
    type(GfField), intent(in) :: field
    real(c_double), intent(out), optional :: least
    real(c_double), intent(out), optional :: greatest
    integer, intent(out), optional :: stat
    type(c_ptr) :: field_
    real(c_double) :: least_
    real(c_double) :: greatest_
    integer :: code_

    code_ = GF_SUCCESS
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetRange(field_, least_, greatest_)
    if (code_ == GF_SUCCESS) then
      if (present(least)) least = least_
      if (present(greatest)) greatest = greatest_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetBlockCount(variable, count, stat)
    type(GfField), intent(in) :: variable
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetBlockCount(variable_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetArray(variable, block, access, array, stat)
    type(GfField), intent(in) :: variable
    integer, intent(in) :: block
    integer, intent(in) :: access
    type(GfArray), intent(out) :: array
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: array_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    array_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetArray(variable_, int(block, c_int64_t), int(access, c_int), array_)
    if (code_ == GF_SUCCESS) then
      array%address = array_
      array%lender = variable%address
      array%record => variable%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetBoundaryArray(variable, boundary, block, access, array, stat)
    type(GfField), intent(in) :: variable
    character(*), intent(in) :: boundary
    integer, intent(in) :: block
    integer, intent(in) :: access
    type(GfArray), intent(out) :: array
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    type(c_ptr) :: array_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    call pack_text(boundary, boundary_copy, boundary_)
    array_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetBoundaryArray(variable_, boundary_, int(block, c_int64_t), &
        int(access, c_int), array_)
    if (code_ == GF_SUCCESS) then
      array%address = array_
      array%lender = variable%address
      array%record => variable%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldRestoreArray(variable, array, stat)
    type(GfField), intent(in) :: variable
    type(GfArray), intent(inout) :: array
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfFieldRestoreArray(variable_, array%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfArrayGetValues(array, component, dimension, values, stat)
    type(GfArray), intent(in) :: array
    integer, intent(out), optional :: component
    integer, intent(out), optional :: dimension
    real(c_double), pointer, contiguous, intent(out), optional :: values(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: array_
    integer(c_int64_t) :: component_
    integer(c_int) :: dimension_
    type(c_ptr) :: values_
    integer :: values_shape(1)
    integer :: code_

    code_ = GF_SUCCESS
    array_ = array%address
    if (code_ == GF_SUCCESS) code_ = c_GfArrayGetValues(array_, component_, dimension_, values_)
    if (code_ == GF_SUCCESS) then
      if (present(component)) call narrow(component_, component, code_)
      if (present(dimension)) dimension = dimension_
      if (present(values)) then
        values_shape(1) = entries_of(array, code_)
        call c_f_pointer(values_, values, values_shape)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfArrayGetAxis(array, axis, start, count, stride, stat)
    type(GfArray), intent(in) :: array
    integer, intent(in) :: axis
    integer, intent(out), optional :: start
    integer, intent(out), optional :: count
    integer, intent(out), optional :: stride
    integer, intent(out), optional :: stat
    type(c_ptr) :: array_
    integer(c_int64_t) :: start_
    integer(c_int64_t) :: count_
    integer(c_int64_t) :: stride_
    integer :: code_

    code_ = GF_SUCCESS
    array_ = array%address
    if (code_ == GF_SUCCESS) code_ = c_GfArrayGetAxis(array_, int(axis, c_int), start_, count_, stride_)
    if (code_ == GF_SUCCESS) then
      if (present(start)) call narrow(start_, start, code_)
      if (present(count)) call narrow(count_, count, code_)
      if (present(stride)) call narrow(stride_, stride, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfArrayGetCoordinates(array, coordinates, stat)
    type(GfArray), intent(in) :: array
    real(c_double), allocatable, intent(out) :: coordinates(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: array_
    type(c_ptr) :: coordinates_
    integer :: coordinates_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    array_ = array%address
    if (code_ == GF_SUCCESS) code_ = c_GfArrayGetCoordinates(array_, coordinates_)
    if (code_ == GF_SUCCESS) then
      coordinates_shape(1) = dimension_of(array, code_)
      coordinates_shape(2) = entries_of(array, code_)
      allocate (coordinates(coordinates_shape(1), coordinates_shape(2)))
      call copy_double(coordinates_, size(coordinates), coordinates)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfArrayGetWeights(array, weights, stat)
    type(GfArray), intent(in) :: array
    real(c_double), allocatable, intent(out) :: weights(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: array_
    type(c_ptr) :: weights_
    integer :: weights_shape(1)
    integer :: code_

    code_ = GF_SUCCESS
    array_ = array%address
    if (code_ == GF_SUCCESS) code_ = c_GfArrayGetWeights(array_, weights_)
    if (code_ == GF_SUCCESS) then
      weights_shape(1) = entries_of(array, code_)
      allocate (weights(weights_shape(1)))
      call copy_double(weights_, size(weights), weights)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfArrayGetNormals(array, normals, stat)
    type(GfArray), intent(in) :: array
    real(c_double), allocatable, intent(out) :: normals(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: array_
    type(c_ptr) :: normals_
    integer :: normals_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    array_ = array%address
    if (code_ == GF_SUCCESS) code_ = c_GfArrayGetNormals(array_, normals_)
    if (code_ == GF_SUCCESS) then
      normals_shape(1) = dimension_of(array, code_)
      normals_shape(2) = entries_of(array, code_)
      allocate (normals(normals_shape(1), normals_shape(2)))
      call copy_double(normals_, size(normals), normals)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateBox(context, cells, lower, upper, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: dimension_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    dimension_ = -1
    context_ = context%address
    call match('GfGridCreateBox: cells', 1, size(cells, 1), dimension_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    call match('GfGridCreateBox: lower', 1, size(lower, 1), dimension_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    call match('GfGridCreateBox: upper', 1, size(upper, 1), dimension_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateBox(context_, int(max(dimension_, 0), c_int), cells_, lower_, &
        upper_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateShell(context, cells, inner, outer, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: inner
    real(c_double), intent(in) :: outer
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer :: wanted_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    wanted_ = 2
    call match('GfGridCreateShell: cells', 1, size(cells, 1), wanted_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateShell(context_, cells_, inner, outer, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateSphere(context, cells, inner, outer, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: inner
    real(c_double), intent(in) :: outer
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer :: wanted_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    wanted_ = 3
    call match('GfGridCreateSphere: cells', 1, size(cells, 1), wanted_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateSphere(context_, cells_, inner, outer, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateSector(context, cells, lower, upper, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer :: wanted_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    wanted_ = 3
    call match('GfGridCreateSector: cells', 1, size(cells, 1), wanted_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    wanted_ = 3
    call match('GfGridCreateSector: lower', 1, size(lower, 1), wanted_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    wanted_ = 3
    call match('GfGridCreateSector: upper', 1, size(upper, 1), wanted_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateSector(context_, cells_, lower_, upper_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateAnnulus(context, cells, inner, outer, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: inner
    real(c_double), intent(in) :: outer
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer :: wanted_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    wanted_ = 2
    call match('GfGridCreateAnnulus: cells', 1, size(cells, 1), wanted_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateAnnulus(context_, cells_, inner, outer, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateAnnularSector(context, cells, lower, upper, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: cells(:)
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer :: wanted_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    wanted_ = 2
    call match('GfGridCreateAnnularSector: cells', 1, size(cells, 1), wanted_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    wanted_ = 2
    call match('GfGridCreateAnnularSector: lower', 1, size(lower, 1), wanted_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    wanted_ = 2
    call match('GfGridCreateAnnularSector: upper', 1, size(upper, 1), wanted_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateAnnularSector(context_, cells_, lower_, upper_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateRadial(context, symmetry, cells, inner, outer, grid, stat)
    type(GfContext), intent(in) :: context
    integer, intent(in) :: symmetry
    integer, intent(in) :: cells
    real(c_double), intent(in) :: inner
    real(c_double), intent(in) :: outer
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateRadial(context_, int(symmetry, c_int), int(cells, c_int64_t), &
        inner, outer, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridAddRegion(grid, name, inner, outer, stat)
    type(GfGrid), intent(in) :: grid
    character(*), intent(in) :: name
    real(c_double), intent(in) :: inner
    real(c_double), intent(in) :: outer
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfGridAddRegion(grid_, name_, inner, outer)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridAddMaterial(grid, name, stat)
    type(GfGrid), intent(in) :: grid
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfGridAddMaterial(grid_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridAddBoundary(grid, name, wall, lower, upper, stat)
    type(GfGrid), intent(in) :: grid
    character(*), intent(in) :: name
    character(*), intent(in) :: wall
    real(c_double), intent(in) :: lower(:)
    real(c_double), intent(in) :: upper(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    character(kind=c_char), allocatable, target :: wall_copy(:)
    type(c_ptr) :: wall_
    real(c_double), allocatable, target :: lower_copy(:)
    type(c_ptr) :: lower_
    integer :: wanted_
    real(c_double), allocatable, target :: upper_copy(:)
    type(c_ptr) :: upper_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    call pack_text(name, name_copy, name_)
    call pack_text(wall, wall_copy, wall_)
    wanted_ = dimension_of(grid, code_)
    call match('GfGridAddBoundary: lower', 1, size(lower, 1), wanted_, 0, code_)
    call pack_double(lower, size(lower), lower_copy, lower_)
    wanted_ = dimension_of(grid, code_)
    call match('GfGridAddBoundary: upper', 1, size(upper, 1), wanted_, 0, code_)
    call pack_double(upper, size(upper), upper_copy, upper_)
    if (code_ == GF_SUCCESS) code_ = c_GfGridAddBoundary(grid_, name_, wall_, lower_, upper_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridSetWeights(grid, weights, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: weights
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridSetWeights(grid_, int(weights, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateLayers(context, bounds, grid, stat)
    type(GfContext), intent(in) :: context
    real(c_double), intent(in) :: bounds(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: count_
    real(c_double), allocatable, target :: bounds_copy(:)
    type(c_ptr) :: bounds_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    context_ = context%address
    call match('GfGridCreateLayers: bounds', 1, size(bounds, 1), count_, 1, code_)
    call pack_double(bounds, size(bounds), bounds_copy, bounds_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateLayers(context_, int(max(count_, 0), c_int64_t), bounds_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridSetMap(grid, layer, map, length, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: layer
    integer, intent(in) :: map
    real(c_double), intent(in) :: length
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridSetMap(grid_, int(layer, c_int64_t), int(map, c_int), length)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateFromGmsh(context, path, grid, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: path
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    call pack_text(path, path_copy, path_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateFromGmsh(context_, path_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateTriangles(context, points, cells, cell_tags, edges, edge_tags, grid, stat)
    type(GfContext), intent(in) :: context
    real(c_double), intent(in) :: points(:, :)
    integer, intent(in) :: cells(:, :)
    integer, intent(in), optional :: cell_tags(:)
    integer, intent(in) :: edges(:, :)
    integer, intent(in) :: edge_tags(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: point_count_
    real(c_double), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    integer :: wanted_
    integer :: cell_count_
    integer :: nodes_per_cell_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer(c_int64_t), allocatable, target :: cell_tags_copy(:)
    type(c_ptr) :: cell_tags_
    integer :: edge_count_
    integer(c_int64_t), allocatable, target :: edges_copy(:)
    type(c_ptr) :: edges_
    integer(c_int64_t), allocatable, target :: edge_tags_copy(:)
    type(c_ptr) :: edge_tags_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    edge_count_ = -1
    nodes_per_cell_ = -1
    cell_count_ = -1
    point_count_ = -1
    context_ = context%address
    wanted_ = 2
    call match('GfGridCreateTriangles: points', 1, size(points, 1), wanted_, 0, code_)
    call match('GfGridCreateTriangles: points', 2, size(points, 2), point_count_, 0, code_)
    call pack_double(points, size(points), points_copy, points_)
    call match('GfGridCreateTriangles: cells', 1, size(cells, 1), nodes_per_cell_, 0, code_)
    call match('GfGridCreateTriangles: cells', 2, size(cells, 2), cell_count_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    cell_tags_ = c_null_ptr
    if (present(cell_tags)) then
      call match('GfGridCreateTriangles: cell_tags', 1, size(cell_tags, 1), cell_count_, 0, code_)
      call pack_int64_t(cell_tags, size(cell_tags), cell_tags_copy, cell_tags_)
    end if
    wanted_ = 2
    call match('GfGridCreateTriangles: edges', 1, size(edges, 1), wanted_, 0, code_)
    call match('GfGridCreateTriangles: edges', 2, size(edges, 2), edge_count_, 0, code_)
    call pack_int64_t(edges, size(edges), edges_copy, edges_)
    call match('GfGridCreateTriangles: edge_tags', 1, size(edge_tags, 1), edge_count_, 0, code_)
    call pack_int64_t(edge_tags, size(edge_tags), edge_tags_copy, edge_tags_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateTriangles(context_, int(max(point_count_, 0), c_int64_t), points_, &
        int(max(cell_count_, 0), c_int64_t), int(max(nodes_per_cell_, 0), c_int), cells_, cell_tags_, &
            int(max(edge_count_, 0), c_int64_t), edges_, edge_tags_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateMesh(context, points, point_numbers, cells, cell_tags, faces, face_tags, grid, stat)
    type(GfContext), intent(in) :: context
    real(c_double), intent(in) :: points(:, :)
    integer, intent(in), optional :: point_numbers(:)
    integer, intent(in) :: cells(:, :)
    integer, intent(in), optional :: cell_tags(:)
    integer, intent(in) :: faces(:, :)
    integer, intent(in) :: face_tags(:)
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    integer :: dimension_
    integer :: point_count_
    real(c_double), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    integer(c_int64_t), allocatable, target :: point_numbers_copy(:)
    type(c_ptr) :: point_numbers_
    integer :: cell_count_
    integer :: nodes_per_cell_
    integer(c_int64_t), allocatable, target :: cells_copy(:)
    type(c_ptr) :: cells_
    integer(c_int64_t), allocatable, target :: cell_tags_copy(:)
    type(c_ptr) :: cell_tags_
    integer :: face_count_
    integer :: nodes_per_face_
    integer(c_int64_t), allocatable, target :: faces_copy(:)
    type(c_ptr) :: faces_
    integer(c_int64_t), allocatable, target :: face_tags_copy(:)
    type(c_ptr) :: face_tags_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    nodes_per_face_ = -1
    face_count_ = -1
    nodes_per_cell_ = -1
    cell_count_ = -1
    point_count_ = -1
    dimension_ = -1
    context_ = context%address
    call match('GfGridCreateMesh: points', 1, size(points, 1), dimension_, 0, code_)
    call match('GfGridCreateMesh: points', 2, size(points, 2), point_count_, 0, code_)
    call pack_double(points, size(points), points_copy, points_)
    point_numbers_ = c_null_ptr
    if (present(point_numbers)) then
      call match('GfGridCreateMesh: point_numbers', 1, size(point_numbers, 1), point_count_, 0, code_)
      call pack_int64_t(point_numbers, size(point_numbers), point_numbers_copy, point_numbers_)
    end if
    call match('GfGridCreateMesh: cells', 1, size(cells, 1), nodes_per_cell_, 0, code_)
    call match('GfGridCreateMesh: cells', 2, size(cells, 2), cell_count_, 0, code_)
    call pack_int64_t(cells, size(cells), cells_copy, cells_)
    cell_tags_ = c_null_ptr
    if (present(cell_tags)) then
      call match('GfGridCreateMesh: cell_tags', 1, size(cell_tags, 1), cell_count_, 0, code_)
      call pack_int64_t(cell_tags, size(cell_tags), cell_tags_copy, cell_tags_)
    end if
    call match('GfGridCreateMesh: faces', 1, size(faces, 1), nodes_per_face_, 0, code_)
    call match('GfGridCreateMesh: faces', 2, size(faces, 2), face_count_, 0, code_)
    call pack_int64_t(faces, size(faces), faces_copy, faces_)
    call match('GfGridCreateMesh: face_tags', 1, size(face_tags, 1), face_count_, 0, code_)
    call pack_int64_t(face_tags, size(face_tags), face_tags_copy, face_tags_)
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateMesh(context_, int(max(dimension_, 0), c_int), &
        int(max(point_count_, 0), c_int64_t), points_, point_numbers_, int(max(cell_count_, 0), c_int64_t), &
            int(max(nodes_per_cell_, 0), c_int), cells_, cell_tags_, int(max(face_count_, 0), c_int64_t), &
                int(max(nodes_per_face_, 0), c_int), faces_, face_tags_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateTriangulated(box, grid, stat)
    type(GfGrid), intent(in) :: box
    type(GfGrid), intent(out) :: grid
    integer, intent(out), optional :: stat
    type(c_ptr) :: box_
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    box_ = box%address
    grid_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateTriangulated(box_, grid_)
    if (code_ == GF_SUCCESS) grid%address = grid_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateRefined(grid, refined, stat)
    type(GfGrid), intent(in) :: grid
    type(GfGrid), intent(out) :: refined
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: refined_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    refined_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateRefined(grid_, refined_)
    if (code_ == GF_SUCCESS) refined%address = refined_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreateRegion(grid, region, part, stat)
    type(GfGrid), intent(in) :: grid
    character(*), intent(in) :: region
    type(GfGrid), intent(out) :: part
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    character(kind=c_char), allocatable, target :: region_copy(:)
    type(c_ptr) :: region_
    type(c_ptr) :: part_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    call pack_text(region, region_copy, region_)
    part_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreateRegion(grid_, region_, part_)
    if (code_ == GF_SUCCESS) part%address = part_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridCreatePeriodic(grid, periods, joined, stat)
    type(GfGrid), intent(in) :: grid
    real(c_double), intent(in) :: periods(:, :)
    type(GfGrid), intent(out) :: joined
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: count_
    real(c_double), allocatable, target :: periods_copy(:)
    type(c_ptr) :: periods_
    integer :: wanted_
    type(c_ptr) :: joined_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    grid_ = grid%address
    wanted_ = dimension_of(grid, code_)
    call match('GfGridCreatePeriodic: periods', 1, size(periods, 1), wanted_, 0, code_)
    call match('GfGridCreatePeriodic: periods', 2, size(periods, 2), count_, 0, code_)
    call pack_double(periods, size(periods), periods_copy, periods_)
    joined_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridCreatePeriodic(grid_, int(max(count_, 0), c_int64_t), periods_, joined_)
    if (code_ == GF_SUCCESS) joined%address = joined_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridSetPeriodic(grid, axis, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: axis
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridSetPeriodic(grid_, int(axis, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridSetNodes(grid, axis, nodes, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: axis
    real(c_double), intent(in) :: nodes(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: count_
    real(c_double), allocatable, target :: nodes_copy(:)
    type(c_ptr) :: nodes_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    grid_ = grid%address
    call match('GfGridSetNodes: nodes', 1, size(nodes, 1), count_, 0, code_)
    call pack_double(nodes, size(nodes), nodes_copy, nodes_)
    if (code_ == GF_SUCCESS) code_ = c_GfGridSetNodes(grid_, int(axis, c_int), int(max(count_, 0), c_int64_t), nodes_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridSetGrading(grid, axis, ratio, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: axis
    real(c_double), intent(in) :: ratio
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridSetGrading(grid_, int(axis, c_int), ratio)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetNodes(grid, axis, nodes, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: axis
    real(c_double), allocatable, intent(out) :: nodes(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer(c_int64_t) :: count_
    type(c_ptr) :: nodes_
    integer :: nodes_shape(1)
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetNodes(grid_, int(axis, c_int), count_, nodes_)
    if (code_ == GF_SUCCESS) then
      nodes_shape(1) = int(count_)
      allocate (nodes(nodes_shape(1)))
      call copy_double(nodes_, size(nodes), nodes)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetDimension(grid, dimension, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(out) :: dimension
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer(c_int) :: dimension_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetDimension(grid_, dimension_)
    if (code_ == GF_SUCCESS) dimension = dimension_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetBoundaryCount(grid, count, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetBoundaryCount(grid_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetBoundaryName(grid, index, name, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    name_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetBoundaryName(grid_, int(index, c_int64_t), name_)
    if (code_ == GF_SUCCESS) call copy_text(name_, name)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetRegionCount(grid, count, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetRegionCount(grid_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridGetRegionName(grid, index, name, stat)
    type(GfGrid), intent(in) :: grid
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    name_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridGetRegionName(grid_, int(index, c_int64_t), name_)
    if (code_ == GF_SUCCESS) call copy_text(name_, name)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridDescribe(grid, text, stat)
    type(GfGrid), intent(in) :: grid
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: grid_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    grid_ = grid%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfGridDescribe(grid_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfGridDestroy(grid, stat)
    type(GfGrid), intent(inout) :: grid
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfGridDestroy(grid%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateHeat(discretization, op, stat)
    type(GfDiscretization), intent(in) :: discretization
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: discretization_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    discretization_ = discretization%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateHeat(discretization_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, discretization, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorCreate(op, integrator, stat)
    type(GfOperator), intent(in) :: op
    type(GfIntegrator), intent(out) :: integrator
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    integrator_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorCreate(op_, integrator_)
    if (code_ == GF_SUCCESS) integrator%address = integrator_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetScheme(integrator, scheme, stat)
    type(GfIntegrator), intent(in) :: integrator
    integer, intent(in) :: scheme
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetScheme(integrator_, int(scheme, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetNewmark(integrator, beta, gamma, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: beta
    real(c_double), intent(in) :: gamma
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetNewmark(integrator_, beta, gamma)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetSpectralRadius(integrator, radius, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: radius
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetSpectralRadius(integrator_, radius)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetStepSize(integrator, step, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetStepSize(integrator_, step)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetLongestStep(integrator, step, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetLongestStep(integrator_, step)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetTolerance(integrator, tolerance, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetTolerance(integrator_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetSolverTolerance(integrator, tolerance, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetSolverTolerance(integrator_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetStepLimit(integrator, limit, stat)
    type(GfIntegrator), intent(in) :: integrator
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetStepLimit(integrator_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSetSteadyTolerance(integrator, tolerance, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSetSteadyTolerance(integrator_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorAddMonitor(integrator, monitor, user, stat)
    type(GfIntegrator), intent(in) :: integrator
    procedure(GfMonitorFunction) :: monitor
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: integrator_
    type(c_funptr) :: monitor_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, integrator, code_)
    integrator_ = integrator%address
    monitor_ = c_null_funptr
    call enter_GfMonitorFunction(monitor, [0, 0], record_, monitor_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorAddMonitor(integrator_, monitor_, c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorAdvance(integrator, state, end_time, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(in) :: state
    real(c_double), intent(in) :: end_time
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorAdvance(integrator_, state_, end_time)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorStep(integrator, state, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorStep(integrator_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorStop(integrator, stat)
    type(GfIntegrator), intent(in) :: integrator
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorStop(integrator_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorGetProgress(integrator, accepted, rejected, step, stat)
    type(GfIntegrator), intent(in) :: integrator
    integer, intent(out), optional :: accepted
    integer, intent(out), optional :: rejected
    real(c_double), intent(out), optional :: step
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer(c_int64_t) :: accepted_
    integer(c_int64_t) :: rejected_
    real(c_double) :: step_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorGetProgress(integrator_, accepted_, rejected_, step_)
    if (code_ == GF_SUCCESS) then
      if (present(accepted)) call narrow(accepted_, accepted, code_)
      if (present(rejected)) call narrow(rejected_, rejected, code_)
      if (present(step)) step = step_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorGetRate(integrator, rate, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(out) :: rate
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: rate_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    rate_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorGetRate(integrator_, rate_)
    if (code_ == GF_SUCCESS) then
      rate%address = rate_
      rate%lender = integrator%address
      rate%record => integrator%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorGetDiagnostic(integrator, boundary, name, value, stat)
    type(GfIntegrator), intent(in) :: integrator
    character(*), intent(in), optional :: boundary
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorGetDiagnostic(integrator_, boundary_, name_, value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorCreateDerivedField(integrator, name, field, stat)
    type(GfIntegrator), intent(in) :: integrator
    character(*), intent(in) :: name
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    call pack_text(name, name_copy, name_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorCreateDerivedField(integrator_, name_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorGetLastIterate(integrator, iterate, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(out) :: iterate
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: iterate_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    iterate_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorGetLastIterate(integrator_, iterate_)
    if (code_ == GF_SUCCESS) then
      iterate%address = iterate_
      iterate%lender = integrator%address
      iterate%record => integrator%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorGetResidualHistory(integrator, residuals, corrections, stat)
    type(GfIntegrator), intent(in) :: integrator
    real(c_double), allocatable, intent(out), optional :: residuals(:)
    real(c_double), allocatable, intent(out), optional :: corrections(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    integer(c_int64_t) :: count_
    type(c_ptr) :: residuals_
    integer :: residuals_shape(1)
    type(c_ptr) :: corrections_
    integer :: corrections_shape(1)
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorGetResidualHistory(integrator_, count_, residuals_, corrections_)
    if (code_ == GF_SUCCESS) then
      if (present(residuals)) then
        residuals_shape(1) = int(count_)
        allocate (residuals(residuals_shape(1)))
        call copy_double(residuals_, size(residuals), residuals)
      end if
      if (present(corrections)) then
        corrections_shape(1) = int(count_)
        allocate (corrections(corrections_shape(1)))
        call copy_double(corrections_, size(corrections), corrections)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorDescribe(integrator, text, stat)
    type(GfIntegrator), intent(in) :: integrator
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorDescribe(integrator_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSnapshotCreate(integrator, snapshot, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfSnapshot), intent(out) :: snapshot
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: snapshot_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    snapshot_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSnapshotCreate(integrator_, snapshot_)
    if (code_ == GF_SUCCESS) snapshot%address = snapshot_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSaveSnapshot(integrator, state, snapshot, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(in) :: state
    type(GfSnapshot), intent(in) :: snapshot
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: state_
    type(c_ptr) :: snapshot_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    state_ = state%address
    snapshot_ = snapshot%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSaveSnapshot(integrator_, state_, snapshot_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorLoadSnapshot(integrator, snapshot, state, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfSnapshot), intent(in) :: snapshot
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: snapshot_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    snapshot_ = snapshot%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorLoadSnapshot(integrator_, snapshot_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSnapshotDescribe(snapshot, text, stat)
    type(GfSnapshot), intent(in) :: snapshot
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: snapshot_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    snapshot_ = snapshot%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSnapshotDescribe(snapshot_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSnapshotDestroy(snapshot, stat)
    type(GfSnapshot), intent(inout) :: snapshot
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfSnapshotDestroy(snapshot%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorDestroy(integrator, stat)
    type(GfIntegrator), intent(inout) :: integrator
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorDestroy(integrator%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateLagrangian(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateLagrangian(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateMarkers(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateMarkers(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateTracers(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateTracers(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateComposition(staggered, name, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    character(*), intent(in) :: name
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    call pack_text(name, name_copy, name_)
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateComposition(staggered_, name_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorAddHistory(op, name, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorAddHistory(op_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldGetMarkers(state, name, markers, stat)
    type(GfField), intent(in) :: state
    character(*), intent(in) :: name
    type(GfMarkers), intent(out) :: markers
    integer, intent(out), optional :: stat
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: markers_
    integer :: code_

    code_ = GF_SUCCESS
    state_ = state%address
    call pack_text(name, name_copy, name_)
    markers_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfFieldGetMarkers(state_, name_, markers_)
    if (code_ == GF_SUCCESS) then
      markers%address = markers_
      markers%lender = state%address
      markers%record => state%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersFill(markers, per_axis, material, user, stat)
    type(GfMarkers), intent(in) :: markers
    integer, intent(in) :: per_axis
    procedure(GfPointFunction), optional :: material
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: markers_
    type(c_funptr) :: material_
    integer :: material_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, markers, code_)
    markers_ = markers%address
    material_ = c_null_funptr
    if (present(material)) then
      material_shape(1) = dimension_of(markers, code_)
      material_shape(2) = 1
      call enter_GfPointFunction(material, material_shape, record_, material_, code_)
    end if
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersFill(markers_, int(per_axis, c_int), material_, c_loc(record_))
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersAddTracers(markers, coordinates, stat)
    type(GfMarkers), intent(in) :: markers
    real(c_double), intent(in) :: coordinates(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    integer :: count_
    real(c_double), allocatable, target :: coordinates_copy(:)
    type(c_ptr) :: coordinates_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    markers_ = markers%address
    wanted_ = dimension_of(markers, code_)
    call match('GfMarkersAddTracers: coordinates', 1, size(coordinates, 1), wanted_, 0, code_)
    call match('GfMarkersAddTracers: coordinates', 2, size(coordinates, 2), count_, 0, code_)
    call pack_double(coordinates, size(coordinates), coordinates_copy, coordinates_)
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersAddTracers(markers_, int(max(count_, 0), c_int64_t), coordinates_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersSetFunction(markers, property, function, user, stat)
    type(GfMarkers), intent(in) :: markers
    character(*), intent(in) :: property
    procedure(GfPointFunction) :: function
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: markers_
    character(kind=c_char), allocatable, target :: property_copy(:)
    type(c_ptr) :: property_
    type(c_funptr) :: function_
    integer :: function_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, markers, code_)
    markers_ = markers%address
    call pack_text(property, property_copy, property_)
    function_ = c_null_funptr
    function_shape(1) = dimension_of(markers, code_)
    function_shape(2) = property_components(markers, property, code_)
    call enter_GfPointFunction(function, function_shape, record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersSetFunction(markers_, property_, function_, c_loc(record_))
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersGetCount(markers, count, stat)
    type(GfMarkers), intent(in) :: markers
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    markers_ = markers%address
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersGetCount(markers_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersGetComponentCount(markers, property, count, stat)
    type(GfMarkers), intent(in) :: markers
    character(*), intent(in) :: property
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    character(kind=c_char), allocatable, target :: property_copy(:)
    type(c_ptr) :: property_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    markers_ = markers%address
    call pack_text(property, property_copy, property_)
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersGetComponentCount(markers_, property_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersGetValues(markers, property, values, stat)
    type(GfMarkers), intent(in) :: markers
    character(*), intent(in) :: property
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    character(kind=c_char), allocatable, target :: property_copy(:)
    type(c_ptr) :: property_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    real(c_double), allocatable, target :: values_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    markers_ = markers%address
    call pack_text(property, property_copy, property_)
    values_shape(1) = property_components(markers, property, code_)
    values_shape(2) = markers_of(markers, code_)
    call make_room(values_shape(1)*values_shape(2), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersGetValues(markers_, property_, values_)
    if (code_ == GF_SUCCESS) then
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersGatherValues(markers, property, first, count, values, stat)
    type(GfMarkers), intent(in) :: markers
    character(*), intent(in) :: property
    integer, intent(in) :: first
    integer, intent(in) :: count
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    character(kind=c_char), allocatable, target :: property_copy(:)
    type(c_ptr) :: property_
    type(c_ptr) :: values_
    integer :: values_shape(2)
    real(c_double), allocatable, target :: values_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    markers_ = markers%address
    call pack_text(property, property_copy, property_)
    values_shape(1) = property_components(markers, property, code_)
    values_shape(2) = count
    call make_room(values_shape(1)*values_shape(2), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersGatherValues(markers_, property_, int(first, c_int64_t), int(count, &
        c_int64_t), values_)
    if (code_ == GF_SUCCESS) then
      allocate (values(values_shape(1), values_shape(2)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfMarkersDescribe(markers, text, stat)
    type(GfMarkers), intent(in) :: markers
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: markers_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    markers_ = markers%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfMarkersDescribe(markers_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateNavierStokes(lagrange, op, stat)
    type(GfDiscretization), intent(in) :: lagrange
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: lagrange_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    lagrange_ = lagrange%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateNavierStokes(lagrange_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, lagrange, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorJoin(parts, joined, stat)
    type(GfOperator), intent(in) :: parts(:)
    type(GfOperator), intent(out) :: joined
    integer, intent(out), optional :: stat
    integer :: count_
    type(c_ptr), allocatable, target :: parts_list(:)
    type(c_ptr) :: parts_
    type(c_ptr) :: joined_
    integer :: n_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    call match('GfOperatorJoin: parts', 1, size(parts, 1), count_, 0, code_)
    call pack_handles(parts, parts_list, parts_)
    joined_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorJoin(int(max(count_, 0), c_int64_t), parts_, joined_)
    if (code_ == GF_SUCCESS) then
      joined%address = joined_
      do n_ = 1, size(parts)
        call merge_dimension(joined%dimension, parts(n_), code_)
      end do
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetScope(op, scope, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: scope
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: scope_copy(:)
    type(c_ptr) :: scope_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(scope, scope_copy, scope_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetScope(op_, scope_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorConnect(op, input, variable, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: input
    character(*), intent(in), optional :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: input_copy(:)
    type(c_ptr) :: input_
    character(kind=c_char), allocatable, target :: variable_copy(:)
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(input, input_copy, input_)
    variable_ = c_null_ptr
    if (present(variable)) call pack_text(variable, variable_copy, variable_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorConnect(op_, input_, variable_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetNameCount(op, kind, count, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(in) :: kind
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetNameCount(op_, int(kind, c_int), count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetName(op, kind, index, name, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(in) :: kind
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    name_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetName(op_, int(kind, c_int), int(index, c_int64_t), name_)
    if (code_ == GF_SUCCESS) call copy_text(name_, name)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetComponentCount(op, kind, name, count, stat)
    type(GfOperator), intent(in) :: op
    integer, intent(in) :: kind
    character(*), intent(in) :: name
    integer, intent(out) :: count
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer(c_int64_t) :: count_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetComponentCount(op_, int(kind, c_int), name_, count_)
    if (code_ == GF_SUCCESS) call narrow(count_, count, code_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorDescribe(op, text, stat)
    type(GfOperator), intent(in) :: op
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorDescribe(op_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorDestroy(op, stat)
    type(GfOperator), intent(inout) :: op
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorDestroy(op%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateState(op, state, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(out) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateState(op_, state_)
    if (code_ == GF_SUCCESS) state%address = state_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetParameter(op, name, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetParameter(op_, name_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetParameter(op, name, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetParameter(op_, name_, value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetChoice(op, name, choice, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    character(*), intent(in) :: choice
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    character(kind=c_char), allocatable, target :: choice_copy(:)
    type(c_ptr) :: choice_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    call pack_text(choice, choice_copy, choice_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetChoice(op_, name_, choice_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetChoice(op, name, choice, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: choice
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: choice_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(name, name_copy, name_)
    choice_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetChoice(op_, name_, choice_)
    if (code_ == GF_SUCCESS) call copy_text(choice_, choice)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetCoefficientValues(op, region, name, values, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in), optional :: region
    character(*), intent(in) :: name
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: region_copy(:)
    type(c_ptr) :: region_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double), allocatable, target :: values_copy(:)
    type(c_ptr) :: values_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    region_ = c_null_ptr
    if (present(region)) call pack_text(region, region_copy, region_)
    call pack_text(name, name_copy, name_)
    wanted_ = coefficient_components(op, name, code_)
    call match('GfOperatorSetCoefficientValues: values', 1, size(values, 1), wanted_, 0, code_)
    call pack_double(values, size(values), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetCoefficientValues(op_, region_, name_, values_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetCoefficientFunction(op, region, name, function, user, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in), optional :: region
    character(*), intent(in) :: name
    procedure(GfPointFunction) :: function
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: region_copy(:)
    type(c_ptr) :: region_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_funptr) :: function_
    integer :: function_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, op, code_)
    op_ = op%address
    region_ = c_null_ptr
    if (present(region)) call pack_text(region, region_copy, region_)
    call pack_text(name, name_copy, name_)
    function_ = c_null_funptr
    function_shape(1) = dimension_of(op, code_)
    function_shape(2) = coefficient_components(op, name, code_)
    call enter_GfPointFunction(function, function_shape, record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetCoefficientFunction(op_, region_, name_, function_, c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetCoefficientField(op, region, name, variable, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in), optional :: region
    character(*), intent(in) :: name
    type(GfField), intent(in) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: region_copy(:)
    type(c_ptr) :: region_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    region_ = c_null_ptr
    if (present(region)) call pack_text(region, region_copy, region_)
    call pack_text(name, name_copy, name_)
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetCoefficientField(op_, region_, name_, variable_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetBoundaryValue(op, boundary, quantity, value, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: boundary
    character(*), intent(in) :: quantity
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(quantity, quantity_copy, quantity_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetBoundaryValue(op_, boundary_, quantity_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetBoundaryValues(op, boundary, quantity, values, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: boundary
    character(*), intent(in) :: quantity
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    real(c_double), allocatable, target :: values_copy(:)
    type(c_ptr) :: values_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(quantity, quantity_copy, quantity_)
    wanted_ = quantity_components(op, quantity, code_)
    call match('GfOperatorSetBoundaryValues: values', 1, size(values, 1), wanted_, 0, code_)
    call pack_double(values, size(values), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetBoundaryValues(op_, boundary_, quantity_, values_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetBoundaryFunction(op, boundary, quantity, function, user, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: boundary
    character(*), intent(in) :: quantity
    procedure(GfPointFunction) :: function
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    type(c_funptr) :: function_
    integer :: function_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, op, code_)
    op_ = op%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(quantity, quantity_copy, quantity_)
    function_ = c_null_funptr
    function_shape(1) = dimension_of(op, code_)
    function_shape(2) = quantity_components(op, quantity, code_)
    call enter_GfPointFunction(function, function_shape, record_, function_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetBoundaryFunction(op_, boundary_, quantity_, function_, &
        c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSetBoundaryField(op, boundary, quantity, variable, stat)
    type(GfOperator), intent(in) :: op
    character(*), intent(in) :: boundary
    character(*), intent(in) :: quantity
    type(GfField), intent(in) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: quantity_copy(:)
    type(c_ptr) :: quantity_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(quantity, quantity_copy, quantity_)
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSetBoundaryField(op_, boundary_, quantity_, variable_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorGetDiagnostic(op, state, boundary, name, value, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    character(*), intent(in), optional :: boundary
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorGetDiagnostic(op_, state_, boundary_, name_, value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateDerivedField(op, state, name, field, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    character(*), intent(in) :: name
    type(GfField), intent(out) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    call pack_text(name, name_copy, name_)
    field_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateDerivedField(op_, state_, name_, field_)
    if (code_ == GF_SUCCESS) field%address = field_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorApplyJacobian(op, state, shifts, is_transposed, input, result, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    real(c_double), intent(in) :: shifts(:)
    logical, intent(in) :: is_transposed
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: result
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    real(c_double), allocatable, target :: shifts_copy(:)
    type(c_ptr) :: shifts_
    integer :: wanted_
    type(c_ptr) :: input_
    type(c_ptr) :: result_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    wanted_ = 3
    call match('GfOperatorApplyJacobian: shifts', 1, size(shifts, 1), wanted_, 0, code_)
    call pack_double(shifts, size(shifts), shifts_copy, shifts_)
    input_ = input%address
    result_ = result%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorApplyJacobian(op_, state_, shifts_, merge(1_c_int, 0_c_int, &
        is_transposed), input_, result_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorSolveJacobian(op, state, shifts, is_transposed, input, result, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    real(c_double), intent(in) :: shifts(:)
    logical, intent(in) :: is_transposed
    type(GfField), intent(in) :: input
    type(GfField), intent(in) :: result
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    real(c_double), allocatable, target :: shifts_copy(:)
    type(c_ptr) :: shifts_
    integer :: wanted_
    type(c_ptr) :: input_
    type(c_ptr) :: result_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    wanted_ = 3
    call match('GfOperatorSolveJacobian: shifts', 1, size(shifts, 1), wanted_, 0, code_)
    call pack_double(shifts, size(shifts), shifts_copy, shifts_)
    input_ = input%address
    result_ = result%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorSolveJacobian(op_, state_, shifts_, merge(1_c_int, 0_c_int, &
        is_transposed), input_, result_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorComputeResidual(op, state, rate, acceleration, residual, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    type(GfField), intent(in), optional :: rate
    type(GfField), intent(in), optional :: acceleration
    type(GfField), intent(in) :: residual
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    type(c_ptr) :: rate_
    type(c_ptr) :: acceleration_
    type(c_ptr) :: residual_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    rate_ = c_null_ptr
    if (present(rate)) rate_ = rate%address
    acceleration_ = c_null_ptr
    if (present(acceleration)) acceleration_ = acceleration%address
    residual_ = residual%address
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorComputeResidual(op_, state_, rate_, acceleration_, residual_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputCreate(context, path, mode, output, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: path
    integer, intent(in) :: mode
    type(GfOutput), intent(out) :: output
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    type(c_ptr) :: output_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    call pack_text(path, path_copy, path_)
    output_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOutputCreate(context_, path_, int(mode, c_int), output_)
    if (code_ == GF_SUCCESS) output%address = output_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputWrite(output, field, stat)
    type(GfOutput), intent(in) :: output
    type(GfField), intent(in) :: field
    integer, intent(out), optional :: stat
    type(c_ptr) :: output_
    type(c_ptr) :: field_
    integer :: code_

    code_ = GF_SUCCESS
    output_ = output%address
    field_ = field%address
    if (code_ == GF_SUCCESS) code_ = c_GfOutputWrite(output_, field_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputDisplace(output, displacement, stat)
    type(GfOutput), intent(in) :: output
    type(GfField), intent(in) :: displacement
    integer, intent(out), optional :: stat
    type(c_ptr) :: output_
    type(c_ptr) :: displacement_
    integer :: code_

    code_ = GF_SUCCESS
    output_ = output%address
    displacement_ = displacement%address
    if (code_ == GF_SUCCESS) code_ = c_GfOutputDisplace(output_, displacement_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputWriteMarkers(output, markers, most, stat)
    type(GfOutput), intent(in) :: output
    type(GfMarkers), intent(in) :: markers
    integer, intent(in) :: most
    integer, intent(out), optional :: stat
    type(c_ptr) :: output_
    type(c_ptr) :: markers_
    integer :: code_

    code_ = GF_SUCCESS
    output_ = output%address
    markers_ = markers%address
    if (code_ == GF_SUCCESS) code_ = c_GfOutputWriteMarkers(output_, markers_, int(most, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputDescribe(output, text, stat)
    type(GfOutput), intent(in) :: output
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: output_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    output_ = output%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOutputDescribe(output_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOutputDestroy(output, stat)
    type(GfOutput), intent(inout) :: output
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfOutputDestroy(output%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderCreate(context, path, mode, recorder, stat)
    type(GfContext), intent(in) :: context
    character(*), intent(in) :: path
    integer, intent(in) :: mode
    type(GfRecorder), intent(out) :: recorder
    integer, intent(out), optional :: stat
    type(c_ptr) :: context_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    type(c_ptr) :: recorder_
    integer :: code_

    code_ = GF_SUCCESS
    context_ = context%address
    call pack_text(path, path_copy, path_)
    recorder_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderCreate(context_, path_, int(mode, c_int), recorder_)
    if (code_ == GF_SUCCESS) recorder%address = recorder_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderAddDiagnostic(recorder, boundary, name, stat)
    type(GfRecorder), intent(in) :: recorder
    character(*), intent(in), optional :: boundary
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: recorder_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    recorder_ = recorder%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderAddDiagnostic(recorder_, boundary_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderSetValue(recorder, name, value, stat)
    type(GfRecorder), intent(in) :: recorder
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: recorder_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    recorder_ = recorder%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderSetValue(recorder_, name_, value)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderWrite(recorder, integrator, stat)
    type(GfRecorder), intent(in) :: recorder
    type(GfIntegrator), intent(in) :: integrator
    integer, intent(out), optional :: stat
    type(c_ptr) :: recorder_
    type(c_ptr) :: integrator_
    integer :: code_

    code_ = GF_SUCCESS
    recorder_ = recorder%address
    integrator_ = integrator%address
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderWrite(recorder_, integrator_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderDescribe(recorder, text, stat)
    type(GfRecorder), intent(in) :: recorder
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: recorder_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    recorder_ = recorder%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderDescribe(recorder_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfRecorderDestroy(recorder, stat)
    type(GfRecorder), intent(inout) :: recorder
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfRecorderDestroy(recorder%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorSaveCheckpoint(integrator, state, path, stat)
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(in) :: state
    character(*), intent(in) :: path
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    type(c_ptr) :: state_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    state_ = state%address
    call pack_text(path, path_copy, path_)
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorSaveCheckpoint(integrator_, state_, path_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfIntegratorLoadCheckpoint(integrator, path, state, stat)
    type(GfIntegrator), intent(in) :: integrator
    character(*), intent(in) :: path
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: integrator_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    integrator_ = integrator%address
    call pack_text(path, path_copy, path_)
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfIntegratorLoadCheckpoint(integrator_, path_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfEvaluateHarmonic(degree, order, theta, phi, value, gradient, stat)
    integer, intent(in) :: degree
    integer, intent(in) :: order
    real(c_double), intent(in) :: theta
    real(c_double), intent(in) :: phi
    real(c_double), intent(out), optional :: value
    real(c_double), allocatable, intent(out), optional :: gradient(:)
    integer, intent(out), optional :: stat
    real(c_double) :: value_
    type(c_ptr) :: gradient_
    integer :: gradient_shape(1)
    real(c_double), allocatable, target :: gradient_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    gradient_shape(1) = 2
    call make_room(gradient_shape(1), gradient_copy, gradient_)
    if (code_ == GF_SUCCESS) code_ = c_GfEvaluateHarmonic(int(degree, c_int), int(order, c_int), theta, phi, value_, &
        gradient_)
    if (code_ == GF_SUCCESS) then
      if (present(value)) value = value_
      if (present(gradient)) then
        allocate (gradient(gradient_shape(1)))
        call copy_double(gradient_, size(gradient), gradient)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldComputeHarmonics(variable, radius, degree, coefficients, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: radius
    integer, intent(in) :: degree
    real(c_double), allocatable, intent(out) :: coefficients(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    type(c_ptr) :: coefficients_
    integer :: coefficients_shape(2)
    real(c_double), allocatable, target :: coefficients_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    coefficients_shape(1) = (degree + 1) ** 2
    coefficients_shape(2) = components_of(variable, code_)
    call make_room(coefficients_shape(1)*coefficients_shape(2), coefficients_copy, coefficients_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldComputeHarmonics(variable_, radius, int(degree, c_int), coefficients_)
    if (code_ == GF_SUCCESS) then
      allocate (coefficients(coefficients_shape(1), coefficients_shape(2)))
      call copy_double(coefficients_, size(coefficients), coefficients)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetHarmonics(variable, radii, degree, coefficients, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: radii(:)
    integer, intent(in) :: degree
    real(c_double), intent(in) :: coefficients(:, :, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer :: count_
    real(c_double), allocatable, target :: radii_copy(:)
    type(c_ptr) :: radii_
    real(c_double), allocatable, target :: coefficients_copy(:)
    type(c_ptr) :: coefficients_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    variable_ = variable%address
    call match('GfFieldSetHarmonics: radii', 1, size(radii, 1), count_, 0, code_)
    call pack_double(radii, size(radii), radii_copy, radii_)
    wanted_ = (degree + 1) ** 2
    call match('GfFieldSetHarmonics: coefficients', 1, size(coefficients, 1), wanted_, 0, code_)
    wanted_ = components_of(variable, code_)
    call match('GfFieldSetHarmonics: coefficients', 2, size(coefficients, 2), wanted_, 0, code_)
    call match('GfFieldSetHarmonics: coefficients', 3, size(coefficients, 3), count_, 0, code_)
    call pack_double(coefficients, size(coefficients), coefficients_copy, coefficients_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetHarmonics(variable_, int(max(count_, 0), c_int64_t), radii_, &
        int(degree, c_int), coefficients_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorComputeGeoid(op, state, degree, gravitation, topography, geoid, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: state
    integer, intent(in) :: degree
    real(c_double), intent(in) :: gravitation(:)
    real(c_double), allocatable, intent(out), optional :: topography(:, :)
    real(c_double), allocatable, intent(out), optional :: geoid(:, :)
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: state_
    real(c_double), allocatable, target :: gravitation_copy(:)
    type(c_ptr) :: gravitation_
    integer :: wanted_
    type(c_ptr) :: topography_
    integer :: topography_shape(2)
    real(c_double), allocatable, target :: topography_copy(:)
    type(c_ptr) :: geoid_
    integer :: geoid_shape(2)
    real(c_double), allocatable, target :: geoid_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    state_ = state%address
    wanted_ = 2
    call match('GfOperatorComputeGeoid: gravitation', 1, size(gravitation, 1), wanted_, 0, code_)
    call pack_double(gravitation, size(gravitation), gravitation_copy, gravitation_)
    topography_shape(1) = (degree + 1) ** 2
    topography_shape(2) = 2
    call make_room(topography_shape(1)*topography_shape(2), topography_copy, topography_)
    geoid_shape(1) = (degree + 1) ** 2
    geoid_shape(2) = 2
    call make_room(geoid_shape(1)*geoid_shape(2), geoid_copy, geoid_)
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorComputeGeoid(op_, state_, int(degree, c_int), gravitation_, &
        topography_, geoid_)
    if (code_ == GF_SUCCESS) then
      if (present(topography)) then
        allocate (topography(topography_shape(1), topography_shape(2)))
        call copy_double(topography_, size(topography), topography)
      end if
      if (present(geoid)) then
        allocate (geoid(geoid_shape(1), geoid_shape(2)))
        call copy_double(geoid_, size(geoid), geoid)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetPlateMotion(variable, poles, plate, user, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: poles(:, :)
    procedure(GfPointFunction), optional :: plate
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: variable_
    integer :: count_
    real(c_double), allocatable, target :: poles_copy(:)
    type(c_ptr) :: poles_
    integer :: wanted_
    type(c_funptr) :: plate_
    integer :: plate_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    record_ => new_record(user)
    call merge_dimension(record_%dimension, variable, code_)
    variable_ = variable%address
    wanted_ = 3
    call match('GfFieldSetPlateMotion: poles', 1, size(poles, 1), wanted_, 0, code_)
    call match('GfFieldSetPlateMotion: poles', 2, size(poles, 2), count_, 0, code_)
    call pack_double(poles, size(poles), poles_copy, poles_)
    plate_ = c_null_funptr
    if (present(plate)) then
      plate_shape(1) = dimension_of(variable, code_)
      plate_shape(2) = 1
      call enter_GfPointFunction(plate, plate_shape, record_, plate_, code_)
    end if
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetPlateMotion(variable_, int(max(count_, 0), c_int64_t), poles_, &
        plate_, c_loc(record_))
    call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetGeographicTable(variable, table, depth_unit, stat)
    type(GfField), intent(in) :: variable
    real(c_double), intent(in) :: table(:, :)
    real(c_double), intent(in) :: depth_unit
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    integer :: rows_
    real(c_double), allocatable, target :: table_copy(:)
    type(c_ptr) :: table_
    integer :: wanted_
    integer :: code_

    code_ = GF_SUCCESS
    rows_ = -1
    variable_ = variable%address
    wanted_ = 4
    call match('GfFieldSetGeographicTable: table', 1, size(table, 1), wanted_, 0, code_)
    call match('GfFieldSetGeographicTable: table', 2, size(table, 2), rows_, 0, code_)
    call pack_double(table, size(table), table_copy, table_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetGeographicTable(variable_, int(max(rows_, 0), c_int64_t), table_, &
        depth_unit)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetGeographicTableFile(variable, path, depth_unit, stat)
    type(GfField), intent(in) :: variable
    character(*), intent(in) :: path
    real(c_double), intent(in) :: depth_unit
    integer, intent(out), optional :: stat
    type(c_ptr) :: variable_
    character(kind=c_char), allocatable, target :: path_copy(:)
    type(c_ptr) :: path_
    integer :: code_

    code_ = GF_SUCCESS
    variable_ = variable%address
    call pack_text(path, path_copy, path_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetGeographicTableFile(variable_, path_, depth_unit)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseCreate(op, response, stat)
    type(GfOperator), intent(in) :: op
    type(GfResponse), intent(out) :: response
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: response_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    response_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfResponseCreate(op_, response_)
    if (code_ == GF_SUCCESS) response%address = response_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseSetEnergy(response, energy, user, stat)
    type(GfResponse), intent(in) :: response
    procedure(GfLinearFunction), optional :: energy
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: response_
    type(c_funptr) :: energy_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, response, code_)
    response_ = response%address
    energy_ = c_null_funptr
    if (present(energy)) call enter_GfLinearFunction(energy, [0, 0], record_, energy_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfResponseSetEnergy(response_, energy_, c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseSetTolerance(response, tolerance, stat)
    type(GfResponse), intent(in) :: response
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    if (code_ == GF_SUCCESS) code_ = c_GfResponseSetTolerance(response_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseFindGrowth(response, state, time, gain, stat)
    type(GfResponse), intent(in) :: response
    type(GfField), intent(in), optional :: state
    real(c_double), intent(in) :: time
    real(c_double), intent(out) :: gain
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: state_
    real(c_double) :: gain_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfResponseFindGrowth(response_, state_, time, gain_)
    if (code_ == GF_SUCCESS) gain = gain_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseFindGreatestGrowth(response, state, longest_time, gain, time, stat)
    type(GfResponse), intent(in) :: response
    type(GfField), intent(in), optional :: state
    real(c_double), intent(in) :: longest_time
    real(c_double), intent(out), optional :: gain
    real(c_double), intent(out), optional :: time
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: state_
    real(c_double) :: gain_
    real(c_double) :: time_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfResponseFindGreatestGrowth(response_, state_, longest_time, gain_, time_)
    if (code_ == GF_SUCCESS) then
      if (present(gain)) gain = gain_
      if (present(time)) time = time_
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseFindResolventGain(response, state, frequency, gain, stat)
    type(GfResponse), intent(in) :: response
    type(GfField), intent(in), optional :: state
    real(c_double), intent(in) :: frequency
    real(c_double), intent(out) :: gain
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: state_
    real(c_double) :: gain_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfResponseFindResolventGain(response_, state_, frequency, gain_)
    if (code_ == GF_SUCCESS) gain = gain_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseFindPseudospectrum(response, state, points, levels, stat)
    type(GfResponse), intent(in) :: response
    type(GfField), intent(in), optional :: state
    complex(c_double), intent(in) :: points(:)
    real(c_double), allocatable, intent(out) :: levels(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: state_
    integer :: count_
    real(c_double), allocatable, target :: points_copy(:)
    type(c_ptr) :: points_
    type(c_ptr) :: levels_
    integer :: levels_shape(1)
    real(c_double), allocatable, target :: levels_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    response_ = response%address
    state_ = c_null_ptr
    if (present(state)) state_ = state%address
    call match('GfResponseFindPseudospectrum: points', 1, size(points, 1), count_, 0, code_)
    call pack_complex(points, size(points), points_copy, points_)
    levels_shape(1) = int(count_)
    call make_room(levels_shape(1), levels_copy, levels_)
    if (code_ == GF_SUCCESS) code_ = c_GfResponseFindPseudospectrum(response_, state_, int(max(count_, 0), &
        c_int64_t), points_, levels_)
    if (code_ == GF_SUCCESS) then
      allocate (levels(levels_shape(1)))
      call copy_double(levels_, size(levels), levels)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseCreateOptimal(response, which, order, real, imaginary, stat)
    type(GfResponse), intent(in) :: response
    integer, intent(in) :: which
    integer, intent(in) :: order
    type(GfField), intent(out), optional :: real
    type(GfField), intent(out), optional :: imaginary
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: real_
    type(c_ptr) :: imaginary_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    real_ = c_null_ptr
    imaginary_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfResponseCreateOptimal(response_, int(which, c_int), int(order, c_int), &
        real_, imaginary_)
    if (code_ == GF_SUCCESS) then
      if (present(real)) real%address = real_
      if (.not. present(real)) code_ = c_GfFieldDestroy(real_)
      if (present(imaginary)) imaginary%address = imaginary_
      if (.not. present(imaginary)) code_ = c_GfFieldDestroy(imaginary_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseDescribe(response, text, stat)
    type(GfResponse), intent(in) :: response
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: response_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    response_ = response%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfResponseDescribe(response_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfResponseDestroy(response, stat)
    type(GfResponse), intent(inout) :: response
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfResponseDestroy(response%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityCreate(op, sensitivity, stat)
    type(GfOperator), intent(in) :: op
    type(GfSensitivity), intent(out) :: sensitivity
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: sensitivity_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    sensitivity_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityCreate(op_, sensitivity_)
    if (code_ == GF_SUCCESS) sensitivity%address = sensitivity_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySetDiagnostic(sensitivity, boundary, name, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    character(*), intent(in), optional :: boundary
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    character(kind=c_char), allocatable, target :: boundary_copy(:)
    type(c_ptr) :: boundary_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    boundary_ = c_null_ptr
    if (present(boundary)) call pack_text(boundary, boundary_copy, boundary_)
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySetDiagnostic(sensitivity_, boundary_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySetFunctional(sensitivity, value, gradient, user, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    procedure(GfNumberFunction) :: value
    procedure(GfFieldFunction), optional :: gradient
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: sensitivity_
    type(c_funptr) :: value_
    type(c_funptr) :: gradient_
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, sensitivity, code_)
    sensitivity_ = sensitivity%address
    value_ = c_null_funptr
    call enter_GfNumberFunction(value, [0, 0], record_, value_, code_)
    gradient_ = c_null_funptr
    if (present(gradient)) call enter_GfFieldFunction(gradient, [0, 0], record_, gradient_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySetFunctional(sensitivity_, value_, gradient_, c_loc(record_))
    if (code_ /= GF_SUCCESS) call discard(record_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityAddParameter(sensitivity, name, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    character(*), intent(in) :: name
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityAddParameter(sensitivity_, name_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityAddField(sensitivity, variable, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    type(GfField), intent(in) :: variable
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: variable_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    variable_ = variable%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityAddField(sensitivity_, variable_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySetCheckpointLimit(sensitivity, limit, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySetCheckpointLimit(sensitivity_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySolveSteady(sensitivity, state, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySolveSteady(sensitivity_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySolveThroughTime(sensitivity, integrator, state, end_time, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    type(GfIntegrator), intent(in) :: integrator
    type(GfField), intent(in) :: state
    real(c_double), intent(in) :: end_time
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: integrator_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    integrator_ = integrator%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySolveThroughTime(sensitivity_, integrator_, state_, end_time)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivitySolveEigenvalue(sensitivity, eigen, index, part, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    type(GfEigen), intent(in) :: eigen
    integer, intent(in) :: index
    integer, intent(in) :: part
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: eigen_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    eigen_ = eigen%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivitySolveEigenvalue(sensitivity_, eigen_, int(index, c_int64_t), &
        int(part, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityGetValue(sensitivity, value, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    real(c_double) :: value_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityGetValue(sensitivity_, value_)
    if (code_ == GF_SUCCESS) value = value_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityGetParameterGradient(sensitivity, name, gradient, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    character(*), intent(in) :: name
    real(c_double), intent(out) :: gradient
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    character(kind=c_char), allocatable, target :: name_copy(:)
    type(c_ptr) :: name_
    real(c_double) :: gradient_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    call pack_text(name, name_copy, name_)
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityGetParameterGradient(sensitivity_, name_, gradient_)
    if (code_ == GF_SUCCESS) gradient = gradient_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityGetFieldGradient(sensitivity, variable, gradient, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    type(GfField), intent(in) :: variable
    type(GfField), intent(out) :: gradient
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: variable_
    type(c_ptr) :: gradient_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    variable_ = variable%address
    gradient_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityGetFieldGradient(sensitivity_, variable_, gradient_)
    if (code_ == GF_SUCCESS) then
      gradient%address = gradient_
      gradient%lender = sensitivity%address
      gradient%record => sensitivity%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityGetInitialGradient(sensitivity, order, gradient, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    integer, intent(in) :: order
    type(GfField), intent(out) :: gradient
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: gradient_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    gradient_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityGetInitialGradient(sensitivity_, int(order, c_int), gradient_)
    if (code_ == GF_SUCCESS) then
      gradient%address = gradient_
      gradient%lender = sensitivity%address
      gradient%record => sensitivity%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityDescribe(sensitivity, text, stat)
    type(GfSensitivity), intent(in) :: sensitivity
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: sensitivity_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    sensitivity_ = sensitivity%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityDescribe(sensitivity_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSensitivityDestroy(sensitivity, stat)
    type(GfSensitivity), intent(inout) :: sensitivity
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfSensitivityDestroy(sensitivity%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateShearFlow(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateShearFlow(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateObliqueFlow(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateObliqueFlow(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateStratifiedFlow(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateStratifiedFlow(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateRoundFlow(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateRoundFlow(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateRoundJet(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateRoundJet(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateJet(chebyshev, op, stat)
    type(GfDiscretization), intent(in) :: chebyshev
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: chebyshev_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    chebyshev_ = chebyshev%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateJet(chebyshev_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, chebyshev, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfJetFindHalfWidth(jet, flux, wall, gravity, viscosity, half_width, stat)
    type(GfOperator), intent(in) :: jet
    real(c_double), intent(in) :: flux
    real(c_double), intent(in) :: wall
    real(c_double), intent(in) :: gravity
    real(c_double), intent(in) :: viscosity
    real(c_double), intent(out) :: half_width
    integer, intent(out), optional :: stat
    type(c_ptr) :: jet_
    real(c_double) :: half_width_
    integer :: code_

    code_ = GF_SUCCESS
    jet_ = jet%address
    if (code_ == GF_SUCCESS) code_ = c_GfJetFindHalfWidth(jet_, flux, wall, gravity, viscosity, half_width_)
    if (code_ == GF_SUCCESS) half_width = half_width_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfShearCreateFlow(op, real, imaginary, base, amplitude, flow, stat)
    type(GfOperator), intent(in) :: op
    type(GfField), intent(in) :: real
    type(GfField), intent(in) :: imaginary
    real(c_double), intent(in) :: base
    real(c_double), intent(in) :: amplitude
    type(GfField), intent(out) :: flow
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: real_
    type(c_ptr) :: imaginary_
    type(c_ptr) :: flow_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    real_ = real%address
    imaginary_ = imaginary%address
    flow_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfShearCreateFlow(op_, real_, imaginary_, base, amplitude, flow_)
    if (code_ == GF_SUCCESS) flow%address = flow_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverCreate(op, solver, stat)
    type(GfOperator), intent(in) :: op
    type(GfSolver), intent(out) :: solver
    integer, intent(out), optional :: stat
    type(c_ptr) :: op_
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    op_ = op%address
    solver_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSolverCreate(op_, solver_)
    if (code_ == GF_SUCCESS) solver%address = solver_
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverSetMethod(solver, method, stat)
    type(GfSolver), intent(in) :: solver
    integer, intent(in) :: method
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverSetMethod(solver_, int(method, c_int))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverSetTolerance(solver, tolerance, stat)
    type(GfSolver), intent(in) :: solver
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverSetTolerance(solver_, tolerance)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverSetIterationLimit(solver, limit, stat)
    type(GfSolver), intent(in) :: solver
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverSetIterationLimit(solver_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverSetCoarseningLimit(solver, limit, stat)
    type(GfSolver), intent(in) :: solver
    integer, intent(in) :: limit
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverSetCoarseningLimit(solver_, int(limit, c_int64_t))
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverSolve(solver, state, stat)
    type(GfSolver), intent(in) :: solver
    type(GfField), intent(in) :: state
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    type(c_ptr) :: state_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    state_ = state%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverSolve(solver_, state_)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverGetIterations(solver, nonlinear, linear, stat)
    type(GfSolver), intent(in) :: solver
    integer, intent(out), optional :: nonlinear
    integer, intent(out), optional :: linear
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer(c_int64_t) :: nonlinear_
    integer(c_int64_t) :: linear_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverGetIterations(solver_, nonlinear_, linear_)
    if (code_ == GF_SUCCESS) then
      if (present(nonlinear)) call narrow(nonlinear_, nonlinear, code_)
      if (present(linear)) call narrow(linear_, linear, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverGetLastIterate(solver, iterate, stat)
    type(GfSolver), intent(in) :: solver
    type(GfField), intent(out) :: iterate
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    type(c_ptr) :: iterate_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    iterate_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSolverGetLastIterate(solver_, iterate_)
    if (code_ == GF_SUCCESS) then
      iterate%address = iterate_
      iterate%lender = solver%address
      iterate%record => solver%record
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverGetResidualHistory(solver, residuals, corrections, stat)
    type(GfSolver), intent(in) :: solver
    real(c_double), allocatable, intent(out), optional :: residuals(:)
    real(c_double), allocatable, intent(out), optional :: corrections(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    integer(c_int64_t) :: count_
    type(c_ptr) :: residuals_
    integer :: residuals_shape(1)
    type(c_ptr) :: corrections_
    integer :: corrections_shape(1)
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    if (code_ == GF_SUCCESS) code_ = c_GfSolverGetResidualHistory(solver_, count_, residuals_, corrections_)
    if (code_ == GF_SUCCESS) then
      if (present(residuals)) then
        residuals_shape(1) = int(count_)
        allocate (residuals(residuals_shape(1)))
        call copy_double(residuals_, size(residuals), residuals)
      end if
      if (present(corrections)) then
        corrections_shape(1) = int(count_)
        allocate (corrections(corrections_shape(1)))
        call copy_double(corrections_, size(corrections), corrections)
      end if
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverDescribe(solver, text, stat)
    type(GfSolver), intent(in) :: solver
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    type(c_ptr) :: text_
    integer :: code_

    code_ = GF_SUCCESS
    solver_ = solver%address
    text_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfSolverDescribe(solver_, text_)
    if (code_ == GF_SUCCESS) call copy_text(text_, text)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverExtrapolate(solver, state, levels, boundaries, names, values, stat)
    type(GfSolver), intent(in) :: solver
    type(GfField), intent(in) :: state
    integer, intent(in) :: levels
    character(*), intent(in), optional :: boundaries(:)
    character(*), intent(in) :: names(:)
    real(c_double), allocatable, intent(out) :: values(:)
    integer, intent(out), optional :: stat
    type(c_ptr) :: solver_
    type(c_ptr) :: state_
    integer :: count_
    character(kind=c_char), allocatable, target :: boundaries_copy(:)
    type(c_ptr), allocatable, target :: boundaries_list(:)
    type(c_ptr) :: boundaries_
    character(kind=c_char), allocatable, target :: names_copy(:)
    type(c_ptr), allocatable, target :: names_list(:)
    type(c_ptr) :: names_
    type(c_ptr) :: values_
    integer :: values_shape(1)
    real(c_double), allocatable, target :: values_copy(:)
    integer :: code_

    code_ = GF_SUCCESS
    count_ = -1
    solver_ = solver%address
    state_ = state%address
    boundaries_ = c_null_ptr
    if (present(boundaries)) then
      call match('GfSolverExtrapolate: boundaries', 1, size(boundaries, 1), count_, 0, code_)
      call pack_texts(boundaries, .true., boundaries_copy, boundaries_list, boundaries_)
    end if
    call match('GfSolverExtrapolate: names', 1, size(names, 1), count_, 0, code_)
    call pack_texts(names, .false., names_copy, names_list, names_)
    values_shape(1) = int(count_)
    call make_room(values_shape(1), values_copy, values_)
    if (code_ == GF_SUCCESS) code_ = c_GfSolverExtrapolate(solver_, state_, int(levels, c_int), int(max(count_, 0), &
        c_int64_t), boundaries_, names_, values_)
    if (code_ == GF_SUCCESS) then
      allocate (values(values_shape(1)))
      call copy_double(values_, size(values), values)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfSolverDestroy(solver, stat)
    type(GfSolver), intent(inout) :: solver
    integer, intent(out), optional :: stat
    integer :: code_

    code_ = GF_SUCCESS
    if (code_ == GF_SUCCESS) code_ = c_GfSolverDestroy(solver%address)
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateStokes(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateStokes(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateStress(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateStress(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfOperatorCreateSurface(staggered, op, stat)
    type(GfDiscretization), intent(in) :: staggered
    type(GfOperator), intent(out) :: op
    integer, intent(out), optional :: stat
    type(c_ptr) :: staggered_
    type(c_ptr) :: op_
    integer :: code_

    code_ = GF_SUCCESS
    staggered_ = staggered%address
    op_ = c_null_ptr
    if (code_ == GF_SUCCESS) code_ = c_GfOperatorCreateSurface(staggered_, op_)
    if (code_ == GF_SUCCESS) then
      op%address = op_
      call merge_dimension(op%dimension, staggered, code_)
    end if
    call finish(code_, stat)
  end subroutine

  recursive subroutine GfFieldSetSurface(state, height, user, stat)
    type(GfField), intent(in) :: state
    procedure(GfPointFunction) :: height
    class(*), target, optional :: user
    integer, intent(out), optional :: stat
    type(record), pointer :: record_
    type(c_ptr) :: state_
    type(c_funptr) :: height_
    integer :: height_shape(2)
    integer :: code_

    code_ = GF_SUCCESS
    record_ => new_record(user)
    call merge_dimension(record_%dimension, state, code_)
    state_ = state%address
    height_ = c_null_funptr
    height_shape(1) = dimension_of(state, code_)
    height_shape(2) = 1
    call enter_GfPointFunction(height, height_shape, record_, height_, code_)
    if (code_ == GF_SUCCESS) code_ = c_GfFieldSetSurface(state_, height_, c_loc(record_))
    call discard(record_)
    call finish(code_, stat)
  end subroutine
end module
