"""Python callables as the library's callbacks."""
from __future__ import annotations

import ctypes
import inspect
import weakref
from types import SimpleNamespace
from typing import Any, Callable

import numpy as np

from . import _arguments as arg
from . import _handles, _interrupts, _mpi
from ._calls import Call, retired
from ._constants import ArgumentError
from ._handles import Handle
from ._library import decode, library

PointFunction = Callable[..., Any]
"""A function of position, for many points at once.

It gets an array for each coordinate. It returns an array or a number, or for a vector or a tensor a sequence of those,
one for each component. Its keyword-only parameters ask for more: `t` for the time, `points` for the Points, and any
other name for the values of that name, as in `lambda x, z, *, temperature: np.exp(-temperature)`.
"""

ABOUT_POINTS = ("t", "time", "points")
COORDINATES = ("x", "y", "z", "r", "theta", "phi")

given_away: dict[int, Handle] = {}  # operators that the library owns, with their callbacks; by serial


class Signature:
    """A type of callback."""

    def __init__(self, name: str, *parameters: arg.Parameter) -> None:
        self.name, self.parameters = name, parameters
        self.inputs = [each for each in parameters if each.is_input and each.name != "count"]
        self.sets_values = any(each.name in ("result", "batch") for each in self.inputs)
        self.outputs = [each for each in parameters if each.is_output]
        self.c_type = ctypes.CFUNCTYPE(ctypes.c_int, *(
            arg.C_TYPES.get(each.kind, ctypes.c_int) if isinstance(each, (arg.Number, arg.Extent)) else each.c_type
            for each in parameters))


class Callback(arg.Input):
    is_kept = True

    def convert(self, call: Call, value: Any) -> tuple[Any, Any]:
        if not callable(value):
            raise TypeError(f"{self.what(call)} must be callable, not {type(value).__name__}")
        creates = any(each.is_created for each in self.kind.outputs)
        kind = PointServer if self.kind.name == "GfPointFunction" else CreatingServer if creates else Server
        server = kind(self, call, value)
        return server, server.entry


class Visit:
    """One call of a callback, and what it has been lent."""

    def __init__(self, server: Server, raw: tuple[Any, ...]) -> None:
        self.server = server
        self.arguments = SimpleNamespace(**server.sizes)
        vars(self.arguments).update(zip((each.name for each in server.signature.parameters), raw))
        self.handles: list[Handle] = []
        self.loans: dict[int, arg.Reals] = {}  # copies of the library's arrays, by their address

    def receive(self, parameter: arg.Parameter) -> Any:
        raw = getattr(self.arguments, parameter.name)
        if isinstance(parameter, arg.Array):
            return arg.copy_from(raw, arg.shape_of(parameter.sizes, self.arguments))
        if not isinstance(parameter, arg.Handle):
            return decode(raw) if isinstance(raw, bytes) else raw
        handle, is_new = _handles.known_or_new(parameter.kind, raw, self.server.ranks)
        if is_new:
            self.handles.append(handle)
            handle._visit = self
            handle._dimensions = arg.dimensions_of(handle, ()) or self.server.dimensions()
        return handle

    def end(self) -> None:
        for address, array in self.loans.items():
            ctypes.memmove(address, array.ctypes.data, array.nbytes)
            array.flags.writeable = False
        for handle in self.handles:
            handle._end = "was valid only during its callback"
        self.handles, self.loans = [], {}


class Server:
    """Stands between the library and a callable. The callable lives as long as this does."""

    def __init__(self, parameter: Callback, call: Call, function: Callable[..., Any]) -> None:
        self.signature: Signature = parameter.kind
        self.function = function
        self.title = f"the {parameter.name} of {call.name}"
        self.sizes = dict(zip(("first", "second"), (arg.shape_of([each], call.arguments) for each in parameter.sizes)))
        self.ranks = call.handles[0]._ranks
        self.holder = weakref.ref(call.handles[0]._root())
        self.known_dimensions = call.handles[0]._dimensions
        serve = weakref.WeakMethod(self.serve)  # a cycle would leave the freeing to the garbage collector
        self.entry = self.signature.c_type(lambda *raw: serve()(raw))  # type: ignore[misc]

    def dimensions(self) -> frozenset[int]:
        holder = self.holder()
        return self.known_dimensions or (holder._dimensions if holder else frozenset())

    def serve(self, raw: tuple[Any, ...]) -> int:
        try:
            visit = Visit(self, raw)
            try:
                self.answer(visit)
            finally:
                visit.end()
            _interrupts.deliver()  # only now, as the callable's collective calls must be made on all ranks
            return 0
        except BaseException as error:
            return int(_handles.running[-1].fail(error))

    def answer(self, visit: Visit) -> None:
        returned = self.function(*map(visit.receive, self.signature.inputs))
        outputs = self.signature.outputs
        if self.signature.sets_values and returned is not None:
            raise TypeError(f"{self.title} returned values, which would be lost; it must set them, and return None")
        for parameter, value in zip(outputs, [returned] if len(outputs) == 1 else returned if outputs else ()):
            self.hand_back(visit, parameter, value)

    def hand_back(self, visit: Visit, parameter: arg.Parameter, value: Any) -> None:
        address, call = getattr(visit.arguments, parameter.name), Call(f"{self.title} returned a wrong value")
        if isinstance(parameter, arg.ArrayOut):
            call.arguments = visit.arguments
            array = arg.Array(parameter.name, parameter.kind, *parameter.sizes).accept(call, value)
            ctypes.memmove(address, array.ctypes.data, array.nbytes)
        else:
            raw = arg.Number(parameter.name, parameter.kind).convert(call, value)[1]
            ctypes.memmove(address, ctypes.byref(raw), ctypes.sizeof(raw))


class CreatingServer(Server):
    """For a callable that returns a new handle. To hand that over is collective, so the ranks first agree to."""

    def answer(self, visit: Visit) -> None:
        output, is_well = self.signature.outputs[0], False
        try:
            created = self.function(*map(visit.receive, self.signature.inputs))
            arg.Handle(output.name, output.kind).accept(Call(f"{self.title} returned a wrong value"), created)
            is_well = True
        finally:
            are_all_well = _mpi.bitwise_and(self.ranks.comm, bytes([is_well]))[0]
        if are_all_well:  # else the library fails with the reason of the other rank
            ctypes.c_void_p.from_address(getattr(visit.arguments, output.name)).value = give_away(created, visit)


@ctypes.CFUNCTYPE(None, ctypes.c_void_p)  # type: ignore[misc]
def forget(serial: int) -> None:
    operator = given_away.pop(serial, None)
    if operator:
        for handle in (operator, *getattr(operator, "_borrowed")):
            handle._end = "has been destroyed by the library"
        _handles.owners.pop(operator._address, None)
        retired.append(operator)


def give_away(handle: Handle, visit: Visit) -> int:
    """Hands the library the reference to what a callback has created."""
    if hasattr(handle, "duplicate"):  # the caller may go on using a field
        handle = handle.duplicate()
    reference = handle._reference
    if not reference or any(each is handle for call in _handles.running for each in call.handles) \
            or handle is visit.server.holder() or not _handles.references.pop(reference.serial, None):
        raise ArgumentError(f"{visit.server.title} must return a new {type(handle).__name__}")
    if reference.kind == "Operator":  # it keeps the discretization that it was rebuilt on
        setattr(handle, "_borrowed", visit.handles)
        visit.handles = []
        given_away[reference.serial] = handle
        library.GfOperatorSetRelease(ctypes.c_void_p(handle._address), forget)  # a built-in model refuses, and stays
    return handle._address


def requests_of(function: Callable[..., Any], dimension: int, title: str) -> list[str]:
    """The keyword-only parameters of a point function, once the others are seen to be the coordinates."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return []
    parameters = signature.parameters
    requests = [name for name, each in parameters.items()
                if each.kind is each.KEYWORD_ONLY and each.default is each.empty]
    example = ["r", "x, z", "x, y, z"][dimension - 1]
    refusal = TypeError(f"{title} takes {signature}; it must take the {dimension} coordinates, and the time or "
                        f"values by keyword and without a default, as in `lambda {example}, *, t: ...`")
    try:
        coordinates = signature.bind(*range(dimension), **dict.fromkeys(requests)).arguments
    except TypeError:
        raise refusal from None
    # These would run, with a coordinate for the `t` of `lambda x, t` or for the `k` of `lambda x, k=k`.
    for name in parameters:
        if name in ABOUT_POINTS and name not in requests:
            raise TypeError(f"{refusal}; the name {name} is reserved, so a coordinate needs another")
    overrides_default = any(parameters[name].default is not inspect.Parameter.empty and name not in COORDINATES
                            for name in coordinates)
    if overrides_default:
        raise refusal
    return requests


class PointServer(Server):
    def __init__(self, parameter: Callback, call: Call, function: Callable[..., Any]) -> None:
        super().__init__(parameter, call, function)
        self.known_dimensions = frozenset(self.sizes["first"])
        self.width = int(np.prod(self.sizes["second"]))
        self.requests = requests_of(function, self.sizes["first"][0], self.title)

    def answer(self, visit: Visit) -> None:
        points, coordinates = map(visit.receive, self.signature.inputs)
        further = {name: points if name == "points" else points.get_time() if name in ABOUT_POINTS
                   else points.get_values(name) for name in self.requests}
        values = self.arrange(self.function(*coordinates.T, **further), len(coordinates))
        ctypes.memmove(visit.arguments.values, values.ctypes.data, values.nbytes)

    def arrange(self, returned: Any, count: int) -> arg.Reals:
        """What the callable returned, with the components of each point together."""
        what = f"what {self.title} returned"
        is_sequence = isinstance(returned, (tuple, list)) or np.ndim(returned) > 0
        if self.width > 1 and is_sequence:
            components = list(returned)
        else:
            components = list(returned) if isinstance(returned, tuple) else [returned] * self.width
        if len(components) != self.width:
            raise ArgumentError(f"{what} has {len(components)} items; it must have {self.width}, one a component")
        values = np.empty((count, self.width))
        for index, component in enumerate(components):
            array = arg.to_numbers(component, "double", what)
            if array.shape not in ((), (count,)):
                raise ArgumentError(f"{what} has a component of the shape {array.shape}; each must be one number, or "
                                    f"have the shape of a coordinate, ({count},)")
            values[:, index] = array
        return values
