"""A call of a C function: its arguments, its errors, and what must stay alive after it."""
from __future__ import annotations

import threading
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Optional

from . import _handles, _interrupts
from ._constants import CallbackError, Error, ModelError, NotConvergedError
from ._handles import Handle, running
from ._library import error_of, library, symbol

if TYPE_CHECKING:
    from ._arguments import Parameter
    from ._fields import Mirror

# Handles of these classes hold no callbacks. One that is given to their functions is used during that call alone.
PLAIN = ("Context", "Grid", "Discretization", "Field", "Markers", "Evaluation")

retired: list[object] = []  # callbacks that were replaced, but may be running until the outermost call ends
homeless: list[object] = []  # callbacks of handles that no Python object owns


class OpenViews(threading.local):
    """The arrays of this thread's `with variable.view()` blocks. They meet their fields before and after each call."""

    def __init__(self) -> None:
        self.mirrors: list[Mirror] = []
        self.is_busy = False

    def synchronize(self) -> None:
        """Not those from outside a callback that is running, as the library may be in the middle of changing them."""
        if self.is_busy or not self.mirrors:
            return
        self.is_busy = True
        try:
            mirrors = [each for each in self.mirrors if each.depth == len(running) and each.is_alive()]
            for mirror in mirrors:
                mirror.store()
            for mirror in mirrors:
                mirror.load()
        finally:
            self.is_busy = False


views = OpenViews()


def is_plain(value: object) -> bool:
    return isinstance(value, Handle) and isinstance(value, tuple(_handles.classes[name] for name in PLAIN))


class Call:
    def __init__(self, name: str, constructed: Optional[Handle] = None) -> None:
        self.name = name
        self.constructed = constructed
        self.serial = next(_handles.serials)
        self.arguments = SimpleNamespace()  # as Python has them, by their names in C
        self.raw: dict[str, Any] = {}  # as C has them
        self.handles: list[Handle] = []  # the inputs among them
        self.absent_axis = ""  # the count of an array that was given as its only item
        self.found: dict[Any, Any] = {}  # what its callbacks would otherwise work out again for each batch
        self.failure: Optional[BaseException] = None  # of a callback

    def fail(self, error: BaseException) -> int:
        """Records a callback's exception, and gives the code for the callback to return."""
        if self.failure is None or is_recoverable(self.failure):
            self.failure = error
        message = str(error) if isinstance(error, Error) else f"{type(error).__name__}: {error}"
        library.GfSetErrorMessage(message.encode("utf-8", "replace"))
        return error.code if isinstance(error, Error) and error.code > 0 else CallbackError.code

    def outcome(self, code: int) -> Optional[BaseException]:
        failure, self.failure = self.failure, None
        is_overcome = isinstance(failure, Error) and is_recoverable(failure) and failure.code != code
        if failure is not None and not is_overcome:
            return failure
        return error_of(code) if code else None

    def note(self) -> SimpleNamespace:
        """The arguments, without the handles that would only be kept from being freed."""
        return SimpleNamespace(called=self.name, **{
            name: value for name, value in vars(self.arguments).items()
            if not is_plain(value) and not any(value is receiver for receiver in self.handles[:1])})


def is_recoverable(error: BaseException) -> bool:
    """The library may answer these with a shorter step, and then succeed."""
    return isinstance(error, (NotConvergedError, ModelError))


class Function:
    def __init__(self, name: str, *parameters: Parameter, is_local: bool = False) -> None:
        self.name, self.parameters = name, parameters
        self.function = symbol(name)
        self.inputs = [each for each in parameters if each.is_input]
        self.outputs = [each for each in parameters if each.is_output]
        self.creates = any(each.is_created for each in parameters)
        self.is_local = is_local
        self.is_noted = any(each.is_kept for each in parameters)

    def __call__(self, *values: Any) -> Any:
        return self.run(Call(self.name), values)

    def construct(self, constructed: Handle, *values: Any) -> None:
        self.run(Call(self.name, constructed), values)

    def run(self, call: Call, values: tuple[Any, ...]) -> Any:
        with _handles.lock:
            views.synchronize()
            is_outermost = not running
            try:
                running.append(call)
                if is_outermost:
                    _interrupts.hold()
                results = self.perform(call, values)
            finally:
                running.pop()
                if is_outermost:
                    retired.clear()
                    _interrupts.release()
                views.synchronize()
        return results[0] if len(results) == 1 else tuple(results)

    def perform(self, call: Call, values: tuple[Any, ...]) -> list[Any]:
        for parameter, value in zip(self.inputs, values):
            setattr(call.arguments, parameter.name, parameter.accept(call, value))
        raw = [each.to_c(call) for each in self.parameters]
        if self.creates and call.handles and not self.is_local:
            call.handles[0]._ranks.destroy_the_dropped()
        code = self.function(*raw)
        error = call.outcome(code)
        results = [] if code else [each.result(call) for each in self.outputs]
        if not code:
            self.remember(call, results)
        if error is not None:
            try:
                raise error
            finally:
                del error  # a cycle through this frame would keep the arguments alive
        return results

    def remember(self, call: Call, results: list[Any]) -> None:
        if self.creates:
            for created in results:
                if self.is_noted and not is_plain(created):
                    created._notes[self.name] = call.note()
                if hasattr(created, "add_monitor"):  # lets Ctrl-C be heard after each step
                    created.add_monitor(lambda *arguments: None)
        elif self.name == "GfOperatorAddVariable":
            call.handles[0]._dimensions |= call.arguments.discretization._dimensions
        elif self.is_noted and not is_plain(call.handles[0]):
            keep(call.handles[0], call)


def keep(receiver: Handle, call: Call) -> None:
    """Keeps a call's arguments until the same setting is made again, or all that it went to are gone."""
    note = call.note()
    identity = receiver._reference.serial if receiver._reference else receiver._address
    names = tuple(value for value in vars(note).values() if isinstance(value, str))
    key = (identity, names) if "Set" in call.name else call.serial
    if receiver._root()._visit and not receiver._root()._reference:
        homeless.append(note)
    goes_to_parts = call.name.startswith("GfOperator")  # and those may outlive the join
    for holder in receiver._ancestry() if goes_to_parts else [receiver._root()]:
        retired.append(holder._notes.get(key))
        holder._notes[key] = note
