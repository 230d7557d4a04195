! The Fortran interface of libgeoflow. docs/fortran.md has its rules, and the C headers each procedure's contract.
!@notice
module geoflow
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use mpi_f08, only: MPI_Comm
  implicit none
  private
  public :: GfInitialize

  !@constants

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

  !@handles

  !@callbacks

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
    !@interfaces
  end interface

  !@generics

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

  !@procedures
end module
