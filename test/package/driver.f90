! The library from Fortran: it prints the radii of a shell.
program driver
  use iso_c_binding
  implicit none
  include 'mpif.h'
  interface
    integer(c_int) function GfInitialize(argc, argv) bind(c, name='GfInitialize')
      import
      type(c_ptr), value :: argc, argv
    end function
    integer(c_int) function GfContextCreateFortran(comm, context) bind(c, name='GfContextCreateFortran')
      import
      integer(c_int), value :: comm
      type(c_ptr) :: context
    end function
    integer(c_int) function GfGridCreateShell(context, cells, inner, outer, grid) bind(c, name='GfGridCreateShell')
      import
      type(c_ptr), value :: context
      integer(c_int64_t) :: cells(2)
      real(c_double), value :: inner, outer
      type(c_ptr) :: grid
    end function
    integer(c_int) function GfGridGetNodes(grid, axis, count, nodes) bind(c, name='GfGridGetNodes')
      import
      type(c_ptr), value :: grid
      integer(c_int), value :: axis
      integer(c_int64_t) :: count
      type(c_ptr) :: nodes
    end function
    integer(c_int) function GfFinalize() bind(c, name='GfFinalize')
      import
    end function
  end interface
  type(c_ptr) :: context, grid, address
  integer(c_int64_t) :: count
  real(c_double), pointer :: radii(:)

  if (GfInitialize(c_null_ptr, c_null_ptr) /= 0) error stop
  if (GfContextCreateFortran(MPI_COMM_WORLD, context) /= 0) error stop
  if (GfGridCreateShell(context, [4_c_int64_t, 8_c_int64_t], 1d0, 2d0, grid) /= 0) error stop
  if (GfGridGetNodes(grid, 0, count, address) /= 0) error stop
  call c_f_pointer(address, radii, [count])
  print '(5f5.2)', radii
  if (GfFinalize() /= 0) error stop
end program
