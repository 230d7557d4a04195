"""The little of MPI that the package needs, from the MPI that the C library is linked to; mpi4py is optional."""
import ctypes
import os
import sys
from typing import Any

from ._constants import ExternalError
from ._library import library

Communicator = Any  # of mpi4py

# Open MPI's handles are addresses. Those of MPICH and its kin are integers, the same in C and Fortran.
IS_OPEN_MPI = hasattr(library, "ompi_mpi_comm_world")
Handle: Any = ctypes.c_void_p if IS_OPEN_MPI else ctypes.c_int
FORTRAN_WORLD = 0 if IS_OPEN_MPI else 0x44000000
BYTE = library.ompi_mpi_byte if IS_OPEN_MPI else Handle(0x4C00010D)
BITWISE_AND = library.ompi_mpi_op_band if IS_OPEN_MPI else Handle(0x58000006)


def share_symbols() -> None:
    """Open MPI's plug-ins look for its symbols globally. PETSc's and HDF5's stay private, as h5py has its own."""
    place = (ctypes.c_char_p * 4)()  # a Dl_info, which begins with the file's name
    if ctypes.CDLL(None).dladdr(library.MPI_Comm_f2c, place):
        ctypes.CDLL(os.fsdecode(place[0] or b""), ctypes.RTLD_GLOBAL)


def ask(function: str, *handles: Any) -> int:
    answer = ctypes.c_int()
    library[function](*handles, ctypes.byref(answer))
    return answer.value


def bitwise_and(comm: Any, data: bytes) -> bytes:
    """Of the bytes that the ranks give, which must be equally many."""
    result = ctypes.create_string_buffer(len(data))
    if library.MPI_Allreduce(data, result, len(data), BYTE, BITWISE_AND, comm):
        raise ExternalError("MPI_Allreduce failed")
    return result.raw


def to_fortran(comm: Communicator) -> int:
    if comm is None:
        return FORTRAN_WORLD
    mpi4py = sys.modules.get("mpi4py.MPI")
    if not mpi4py or not isinstance(comm, mpi4py.Comm):
        raise TypeError(f"comm must be a communicator of mpi4py, or None for all ranks, not {type(comm).__name__}")
    if not ask("MPI_Initialized"):
        raise ExternalError("mpi4py has not started the MPI that libgeoflow uses; build both with the same MPI")
    return int(comm.py2f())


def to_mpi4py(comm: Any, owner: object) -> Communicator:
    """It keeps its owner alive, through a subclass that can have attributes."""
    from mpi4py import MPI
    plain = MPI.Comm.f2py(library.MPI_Comm_c2f(comm) if IS_OPEN_MPI else comm.value)
    lent = type("Intracomm", (MPI.Intracomm,), {})(plain)
    lent.owner = owner
    return lent


if IS_OPEN_MPI:
    share_symbols()
