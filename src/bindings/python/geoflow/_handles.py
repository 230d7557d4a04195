"""The life of handles, and of the library.

Destroying a handle is collective, but Python frees objects at moments that differ between ranks. So on several ranks a
freed object only marks its handle. Whenever the ranks create a handle together, they destroy those that all of them
have marked. The rest go at exit. petsc4py solves the same problem in a like way.
"""
from __future__ import annotations

import atexit
import ctypes
import dataclasses
import itertools
import os
import sys
import threading
import weakref
from types import SimpleNamespace
from typing import Any, Iterator, NoReturn, Optional, Sequence, TypeVar

from . import _mpi
from ._constants import OrderError
from ._library import check, library

H = TypeVar("H", bound="Handle")

lock = threading.RLock()  # the library is not thread-safe
serials = itertools.count(1)
classes: dict[str, type[Handle]] = {}
owners: weakref.WeakValueDictionary[int, Handle] = weakref.WeakValueDictionary()  # by address
references: dict[int, Reference] = {}  # by serial, so in the order of their creation
running: list[Any] = []  # the calls in progress, outermost first
process = SimpleNamespace(id=os.getpid(), has_ended=False, is_parallel=False, arguments=[])


class Ranks:
    """Those of a context."""

    def __init__(self, context: int) -> None:
        self.context, self.comm = context, _mpi.Handle()
        check(library.GfContextGetComm(ctypes.c_void_p(context), ctypes.byref(self.comm)))
        self.rank, self.size = _mpi.ask("MPI_Comm_rank", self.comm), _mpi.ask("MPI_Comm_size", self.comm)
        process.is_parallel |= self.size > 1

    def destroy_the_dropped(self) -> None:
        """Collective."""
        own = [each for each in list(references.values()) if each.ranks is self]
        marks = bytes(each.is_dropped for each in own)
        for reference, is_dropped in zip(own, _mpi.bitwise_and(self.comm, marks) if self.size > 1 else marks):
            if is_dropped:
                reference.destroy()


@dataclasses.dataclass
class Reference:
    """One that Python has to give back."""
    serial: int
    kind: str
    address: int
    ranks: Ranks
    is_dropped: bool = False

    def destroy(self) -> None:
        if references.pop(self.serial, None):
            check(library[f"Gf{self.kind}Destroy"](ctypes.byref(ctypes.c_void_p(self.address))))


class Handle:
    """What all classes of the library share. As a context manager, it is destroyed at the end of the block."""
    _address = 0
    _ranks: Ranks
    _reference: Optional[Reference] = None  # if Python owns the handle
    _lender: Optional[Handle] = None  # if it is lent
    _visit: Any = None  # if it was given to a callback, or lent by one that was
    _end = ""  # why it can no longer be used
    _dimensions: frozenset[int] = frozenset()  # of the grids that it was made from
    _sources: Sequence[Handle] = ()  # what it was made from, as far as those can hold callbacks
    _notes: dict[Any, SimpleNamespace]  # the arguments of earlier calls, which keep callbacks and arrays alive

    def __init_subclass__(cls) -> None:
        classes.setdefault(cls.__name__, cls)

    def __init__(self, *arguments: NoReturn, **keywords: NoReturn) -> None:
        makers = [name for name, member in vars(type(self)).items() if isinstance(member, staticmethod)]
        remedy = "use one of its methods " + ", ".join(makers) if makers else "the library lends it"
        raise TypeError(f"{type(self).__name__} has no constructor; {remedy}")

    def _attach(self: H, address: int, ranks: Ranks) -> H:
        self._address, self._ranks, self._notes = address, ranks, {}
        return self

    def _own(self, kind: str, serial: int) -> None:
        self._reference = references[serial] = Reference(serial, kind, self._address, self._ranks)
        owners[self._address] = self

    def _root(self) -> Handle:
        return self._lender._root() if self._lender else self

    def _live_address(self) -> int:
        end = self._root()._end or ("has ended with the library" if process.has_ended else "")
        if end:
            raise OrderError(f"this {type(self).__name__}" + " was lent by one that" * bool(self._lender) + " " + end)
        return self._address

    def _ancestry(self) -> Iterator[Handle]:
        root = self._root()
        yield root
        for source in root._sources:
            yield from source._ancestry()

    def destroy(self) -> None:
        """Drops the reference now, as to free a file for other programs. Collective. It is rarely needed."""
        if not self._reference:
            raise OrderError(f"this {type(self).__name__} is only lent; destroy its owner instead")
        with lock:
            if any(each._root() is self for call in running for each in call.handles):
                raise OrderError(f"this {type(self).__name__} is in use by the call in progress; destroy it later")
            if not self._end:
                self._end = "has been destroyed"
                del owners[self._address]
                self._ranks.destroy_the_dropped()
                self._reference.destroy()

    def __enter__(self: H) -> H:
        return self

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        if kind is None or self._ranks.size == 1:  # an exception may be on this rank alone
            self.destroy()

    def __del__(self) -> None:
        reference = self._reference
        if not reference or self._end or process is None or process.has_ended:
            return
        reference.is_dropped = True
        if reference.ranks.size == 1 and os.getpid() == process.id and lock.acquire(blocking=False):
            try:
                if not running:
                    reference.destroy()
            finally:
                lock.release()

    def __setattr__(self, name: str, value: object) -> None:
        """`solver.tolerance = 1e-6` would do nothing. A subclass of the caller's may have any attributes."""
        if name[0] != "_" and self.__module__.startswith(__package__):
            raise AttributeError(f"{type(self).__name__} has no attribute {name}; its settings are methods, set_...")
        object.__setattr__(self, name, value)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled; see Field.duplicate and checkpoints")

    def __str__(self) -> str:
        return str(self.describe()) if hasattr(self, "describe") and not self._root()._end else repr(self)


def known_or_new(kind: type[H], address: int, ranks: Ranks) -> tuple[H, bool]:
    """The object that owns a handle if there is one, so that `is` works and its callbacks have a home."""
    known = owners.get(address)
    return (known, False) if isinstance(known, kind) else (kind.__new__(kind)._attach(address, ranks), True)


def initialize(options: Sequence[str] = ()) -> None:
    """Starts MPI and PETSc on all ranks, with PETSc options such as `sys.argv[1:]`.

    Without options it is not needed. Call it before the first handle is made. The library ends when Python exits.
    """
    if isinstance(options, str):
        raise TypeError("options must be a list of words, as on a command line")
    if process.arguments:
        raise OrderError("the library has started already; call initialize once, before the first handle is made")
    words = [os.fsencode(each) for each in (sys.executable, *options)]
    process.arguments = (ctypes.c_char_p * (len(words) + 1))(*words)  # PETSc goes on using them
    argv = ctypes.pointer(process.arguments)
    check(library.GfInitialize(ctypes.byref(ctypes.c_int(len(words))), ctypes.byref(argv)))


def start() -> None:
    """Where the host has started MPI, a context needs nothing from other ranks, and starts the rest by itself."""
    if not _mpi.ask("MPI_Initialized"):
        initialize()
    process.arguments = process.arguments or [None]


@atexit.register
def end() -> None:
    process.has_ended = True
    if not process.arguments or os.getpid() != process.id or _mpi.ask("MPI_Finalized"):
        return
    # After an uncaught exception the other ranks may be waiting elsewhere. To end without them makes mpiexec end them.
    if process.is_parallel and hasattr(sys, "last_value") and not hasattr(sys, "ps1"):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(1)
    with lock:
        for reference in reversed(list(references.values())):
            reference.destroy()
        check(library.GfFinalize())
