"""The roles that a parameter of a C function can have, and how each is checked and converted."""
from __future__ import annotations

import ctypes
import enum
import functools
import math
import numbers
import operator
import os
from types import SimpleNamespace
from typing import Any, Callable, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _handles, _mpi
from ._calls import Call, is_plain
from ._constants import ArgumentError
from ._library import decode

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Path = Union[str, "os.PathLike[str]"]
Kind = Union[str, type[enum.IntEnum]]  # a type of C, "bool", "complex" or an enum

C_TYPES: dict[Kind, Any] = {"int64_t": ctypes.c_int64, "double": ctypes.c_double}  # the others are int
ARRAY_TYPES: dict[Kind, Any] = {"int64_t": np.int64, "double": np.float64, "complex": np.complex128}


class Count(NamedTuple):
    """An extent that is a parameter, plus a number."""
    name: str
    plus: int = 0


Size = Union[int, Count, Callable[[SimpleNamespace], Union[int, tuple[int, ...]]]]


def expand(sizes: Sequence[Size], arguments: SimpleNamespace) -> list[Union[int, Count]]:
    """The extents as numbers, but for the counts that are not known yet."""
    shape: list[Union[int, Count]] = []
    for size in sizes:
        if isinstance(size, Count) and hasattr(arguments, size.name):
            known = getattr(arguments, size.name)
            shape += known if isinstance(known, tuple) else [known + size.plus]
        elif isinstance(size, (int, Count)):
            shape.append(size)
        else:
            found = size(arguments)
            shape += found if isinstance(found, tuple) else [found]
    return shape


def shape_of(sizes: Sequence[Size], arguments: SimpleNamespace) -> tuple[int, ...]:
    return tuple(map(operator.index, expand(sizes, arguments)))  # type: ignore[arg-type]


def to_numbers(value: Any, kind: Kind, what: str) -> NDArray[Any]:
    """A contiguous array, from anything that converts without losing its meaning."""
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise ArgumentError(f"{what} has masked entries; fill them")
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ArgumentError(f"{what} is not a regular array: {error}") from None
    if array.dtype.kind not in ("biufc" if kind == "complex" else "biuf"):
        found = f"of {array.dtype}" if array.dtype != object or array.ndim else type(value).__name__
        raise TypeError(f"{what} must be {'numbers' if kind == 'complex' else 'real numbers'}, not {found}")
    if kind == "int64_t" and array.dtype.kind == "f" and not np.all((array == np.round(array)) & (abs(array) < 2**53)):
        raise ArgumentError(f"{what} must be whole numbers")
    return np.asarray(array, ARRAY_TYPES[kind], order="C")


def copy_from(address: Optional[int], shape: tuple[int, ...]) -> Reals:
    if not address:
        return np.zeros(shape)
    return np.ndarray(shape, np.float64, memory_at(address, math.prod(shape))).copy()


def memory_at(address: int, doubles: int) -> Any:
    return (ctypes.c_double * doubles).from_address(address)


def lent_copy(address: Optional[int], shape: tuple[int, ...], visit: Any) -> Reals:
    """With the visit of a callback, the copy goes back to the library when that ends."""
    if visit is None:
        return copy_from(address, shape)
    if address not in visit.loans:
        visit.loans[address] = copy_from(address, shape)
    array: Reals = visit.loans[address]
    return array


def encode(value: Any, what: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{what} must be a string, not {type(value).__name__}")
    if "\0" in value:
        raise ArgumentError(f"{what} has a null character")
    return value.encode("utf-8", "surrogateescape")


class Parameter:
    is_input = is_output = False
    is_created = False  # a handle that the caller will own
    is_kept = False  # the library goes on using it
    c_type: Any = ctypes.c_void_p  # in a callback

    def __init__(self, name: str, *details: Any, is_nullable: bool = False, is_lent: bool = False,
                 is_written: bool = False) -> None:
        self.name = name
        self.kind: Any = details[0] if details and not isinstance(self, Texts) else None
        self.sizes: Sequence[Size] = details if isinstance(self, Texts) else details[1:]
        self.is_nullable, self.is_lent, self.is_written = is_nullable, is_lent, is_written
        if isinstance(self, HandleOut):
            self.is_created = not is_lent

    def what(self, call: Call) -> str:
        return f"{call.name}: {self.name}"

    def accept(self, call: Call, value: Any) -> Any:
        """Checks an input, leaves its C form in the call, and returns its Python form."""
        if value is None and self.is_nullable:
            call.raw[self.name] = None
            return None
        value, call.raw[self.name] = self.convert(call, value)
        return value

    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        raise NotImplementedError

    def to_c(self, call: Call) -> Any:
        return call.raw[self.name]

    def result(self, call: Call) -> Any:
        raise NotImplementedError

    def match_shape(self, call: Call, given: tuple[int, ...]) -> None:
        """Checks the shape of an input, and takes the counts from it."""
        wanted, shape = expand(self.sizes, call.arguments), given
        if given == (0,) and len(wanted) == 2:
            shape = (0, wanted[1] if isinstance(wanted[1], int) else 1 if wanted[1].name == "components" else 0)
        elif len(given) + 1 == len(wanted) > 1 and wanted[-1] in (1, Count("components")):
            shape = (*given, 1)
        elif given == (1,) and not wanted:
            shape = ()
        elif wanted and isinstance(wanted[0], Count) and wanted[1:] in (list(given), [*given, 1]):
            shape, call.absent_axis = (1, *given, 1)[:len(wanted)], wanted[0].name
        if len(shape) != len(wanted) or any(isinstance(size, int) and size != n for size, n in zip(wanted, shape)):
            names = [str(size) if isinstance(size, int) else size.name for size in wanted]
            raise ArgumentError(f"{self.what(call)} has the shape {given}; it must have ({', '.join(names)})")
        for size, n in zip(wanted, shape):
            if isinstance(size, Count):
                setattr(call.arguments, size.name, n - size.plus)


class Input(Parameter):
    is_input = True


class Number(Input):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        value = self.checked(value.item() if isinstance(value, np.ndarray) and not value.ndim else value, call)
        raw = C_TYPES.get(self.kind, ctypes.c_int)(value)
        if self.kind != "double" and raw.value != value:
            raise ArgumentError(f"{self.what(call)} is {value}, which is out of range")
        return value, raw

    def checked(self, value: Any, call: Call) -> Any:
        if not isinstance(self.kind, str):
            member = self.kind.__members__.get(value.upper()) if isinstance(value, str) else value
            if isinstance(member, self.kind):
                return member
            choices = ", ".join(f'"{name.lower()}"' for name in self.kind.__members__)
            raise ArgumentError(f"{self.what(call)} is {value!r}; it must be a {self.kind.__name__}: one of {choices}")
        if self.kind == "double" and isinstance(value, (float, numbers.Real)):
            return float(value)
        if self.kind != "double" and isinstance(value, (int, np.integer, np.bool_)):
            return bool(value) if self.kind == "bool" else int(value)
        wanted = {"double": "a real number", "bool": "True or False"}.get(self.kind, "an integer")
        raise TypeError(f"{self.what(call)} must be {wanted}, not {type(value).__name__}")


class Extent(Parameter):
    def to_c(self, call: Call) -> Any:
        return C_TYPES.get(self.kind, ctypes.c_int)(getattr(call.arguments, self.name, 0))


class User(Parameter):
    def to_c(self, call: Call) -> Any:
        return ctypes.c_void_p(call.serial)  # callables need no data; this tells _callbacks.py which operator has ended


class Text(Input):
    c_type = ctypes.c_char_p

    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        if self.name == "path" and isinstance(value, (bytes, os.PathLike, str)):
            value = decode(os.fsencode(value))
        return value, encode(value, self.what(call))


class Texts(Input):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        if isinstance(value, str):
            raise TypeError(f"{self.what(call)} must be a list of strings, not one string")
        texts = [None if each is None and self.is_nullable else encode(each, self.what(call)) for each in value]
        self.match_shape(call, (len(texts),))
        return texts, (ctypes.c_char_p * len(texts))(*texts)


@functools.cache
def world() -> _handles.Handle:
    return _handles.classes["Context"]()


class Handle(Input):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        if value is None and self.kind.__name__ == "Context":
            value = world()
        return value, ctypes.c_void_p(self.address_of(call, value))

    def address_of(self, call: Call, value: Any) -> int:
        if not isinstance(value, self.kind):
            raise TypeError(f"{self.what(call)} must be a {self.kind.__name__}, not {type(value).__name__}")
        call.handles.append(value)
        return int(value._live_address())


class Handles(Handle):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        addresses = [self.address_of(call, each) for each in value]
        self.match_shape(call, (len(addresses),))
        return None, (ctypes.c_void_p * len(addresses))(*addresses)


class HandleReturned(Handle):
    def to_c(self, call: Call) -> Any:
        return ctypes.byref(call.raw[self.name])


class Comm(Input):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        comm = _mpi.to_fortran(value)
        _handles.start()
        return None, ctypes.c_int(comm)


class Array(Input):
    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        array = to_numbers(value, self.kind, self.what(call))
        self.match_shape(call, array.shape)
        return array, ctypes.c_void_p(array.ctypes.data)


class ArrayKept(Array):
    is_kept = True

    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        if not (isinstance(value, np.ndarray) and value.dtype == np.float64 and value.flags.c_contiguous
                and value.flags.aligned and (value.flags.writeable or not self.is_written)):
            raise TypeError(f"{self.what(call)} is shared with the library, so it must be a contiguous, writeable "
                            "NumPy array of float64")
        return super().convert(call, value.reshape(-1) if len(self.sizes) == 1 else value)


class Output(Parameter):
    is_output = True

    def to_c(self, call: Call) -> Any:
        call.raw[self.name] = self.room()
        return ctypes.byref(call.raw[self.name])

    def room(self) -> Any:
        return self.c_type()


class NumberOut(Output):
    def room(self) -> Any:
        return C_TYPES.get(self.kind, ctypes.c_int)()

    def result(self, call: Call) -> Any:
        value = call.raw[self.name].value
        return bool(value) if self.kind == "bool" else value if isinstance(self.kind, str) else self.kind(value)


class ExtentOut(NumberOut):
    is_output = False

    def to_c(self, call: Call) -> Any:
        pointer = super().to_c(call)
        call.raw["used"] = call.raw[self.name]
        return pointer


class TextOut(Output):
    c_type = ctypes.c_char_p

    def result(self, call: Call) -> Any:
        text = call.raw[self.name].value
        return None if text is None else decode(text)


class CommOut(Output):
    c_type = _mpi.Handle

    def result(self, call: Call) -> Any:
        return _mpi.to_mpi4py(call.raw[self.name], call.handles[0])


def dimensions_of(handle: Any, sources: Sequence[_handles.Handle]) -> frozenset[int]:
    if isinstance(handle, _handles.classes["Discretization"]):
        handle = getattr(handle, "get_grid")()
    if isinstance(handle, _handles.classes["Grid"]):
        return frozenset([getattr(handle, "get_dimension")()])
    return frozenset().union(*(each._dimensions for each in sources))


class HandleOut(Output):
    def result(self, call: Call) -> Any:
        address = call.raw[self.name].value
        if not address:
            return None
        ranks = call.handles[0]._ranks if call.handles else _handles.Ranks(address)
        if self.is_lent:
            handle, is_new = _handles.known_or_new(self.kind, address, ranks)
            if not is_new:
                return handle
            handle._lender, handle._visit = call.handles[0], call.handles[0]._visit
        else:
            handle = (call.constructed or self.kind.__new__(self.kind))._attach(address, ranks)
            is_first = call.serial not in _handles.references  # the first has the serial that User gave to C
            handle._own(self.kind.__name__, call.serial if is_first else next(_handles.serials))
            handle._sources = [each for each in call.handles if not is_plain(each)]
        handle._dimensions = dimensions_of(handle, call.handles)
        return handle


class ArrayOut(Output):
    def to_c(self, call: Call) -> Any:
        shape = shape_of(self.sizes, call.arguments)
        if min(shape, default=0) < 0:
            raise ArgumentError(f"{self.what(call)} would have the shape {shape}; no count may be negative")
        call.raw[self.name] = np.zeros(shape, ARRAY_TYPES[self.kind])
        return ctypes.c_void_p(call.raw[self.name].ctypes.data)

    def result(self, call: Call) -> Any:
        array = call.raw[self.name]
        if "used" in call.raw:
            array = array[:call.raw["used"].value]
        if self.sizes[:1] == (Count(call.absent_axis),):
            array = array[0]
        return array if array.ndim else array.item()


class ArrayLent(Output):
    """Python gets a copy, which cannot dangle. One that is for writing goes back when its callback ends."""

    def result(self, call: Call) -> Any:
        call.arguments.count = call.raw["used"].value if "used" in call.raw else None
        address, shape = call.raw[self.name].value, shape_of(self.sizes, call.arguments)
        lender = type(call.handles[0]).__name__
        if lender == "Array" and address:  # _fields.py works in place, and hands out copies
            return np.ndarray(shape, np.float64, memory_at(address, math.prod(shape)))
        array = lent_copy(address, shape, call.handles[0]._visit if self.is_written else None)
        return np.moveaxis(array, 0, -1) if lender == "Points" else array  # point functions have the components first
