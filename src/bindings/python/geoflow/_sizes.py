"""The extents of arrays that conventions.py names, found through the public functions.

A tuple is that many axes, so `()` leaves out the axis of a scalar's one component.
"""
from __future__ import annotations

import ctypes
import math
import re
from typing import Any, Callable, Iterator, Optional

from . import _handles
from ._constants import ArgumentError, Part, UnsupportedError
from ._library import check, library

Axes = tuple[int, ...]
MOST_COMPONENTS = 6


def axes(components: int) -> Axes:
    return () if components == 1 else (components,)


def is_a(handle: Any, kind: str) -> bool:
    return isinstance(handle, _handles.classes[kind])


def grid_of(field: Any) -> Any:
    return field[field.get_variable_name(0)].get_discretization().get_grid()


def dimension_of(handle: Any) -> int:
    if is_a(handle, "Array") or is_a(handle, "Markers"):
        handle = handle._lender
    dimensions = grid_of(handle)._dimensions if is_a(handle, "Field") else handle._dimensions
    if len(dimensions) != 1:
        reason = "has parts on grids of different dimensions; use the part" if dimensions else "has no variable yet"
        raise ArgumentError(f"this {type(handle).__name__} {reason}")
    return int(min(dimensions))


def layers_of(grid: Any) -> int:
    return len(grid.get_nodes(0)) - 1


def components_of(variable: Any) -> Axes:
    return axes(variable.get_component_count())


def entries_of(array: Any) -> int:
    """GfArrayGetValues is asked directly, as the method would come back here."""
    dimension = ctypes.c_int()
    check(library.GfArrayGetValues(ctypes.c_void_p(array._address), None, ctypes.byref(dimension), None))
    return math.prod(int(array.get_axis(axis)[1]) for axis in range(dimension.value))


def markers_of(markers: Any) -> int:
    return int(markers.get_count())


def stress_components(state: Any) -> Axes:
    """On a staggered grid. A curved one has a hoop component."""
    grid = grid_of(state)
    return (6 if grid.get_dimension() == 3 else 3 if grid.describe().startswith("box") else 4,)


def property_components(markers: Any, name: str) -> Axes:
    if name == "stress":
        return stress_components(markers._lender)
    return (dimension_of(markers),) if name == "coordinates" else ()


def setting_components(op: Any, name: str, place: Optional[str], refuse: Callable[[], object]) -> Axes:
    """No function tells this. But the refusal of a last component that is not a number does, and changes nothing."""
    try:
        op.set_parameter(f"{name}[{MOST_COMPONENTS - 1}]" + (f"@{place}" if place is not None else ""), math.nan)
    except ArgumentError as error:
        message = str(error)
    if found := re.search(r" has (\d) components, counted from 0$", message):
        return axes(int(found[1]))
    if re.search(r" is -?nan; it must be | is not constant, so one component ", message):
        return (MOST_COMPONENTS,)
    refuse()  # the name or the place is wrong, and the setter itself says that best
    raise ArgumentError(message)


def coefficient_components(op: Any, region: Optional[str], name: str) -> Axes:
    return setting_components(op, name, region, lambda: op.set_parameter(name, math.nan) if region is None else None)


def quantity_components(handle: Any, boundary: str, quantity: str) -> Axes:
    op = handle.get_operator() if is_a(handle, "Evaluation") else handle
    return setting_components(op, quantity, boundary, lambda: op.set_boundary_value(boundary, quantity, math.nan))


def variable_components(evaluation: Any, name: str) -> Axes:
    return components_of(evaluation.get_variable(name))


def points_of(handle: Any) -> int:
    return int(handle._visit.arguments.count)


def remembered(handle: Any, key: Any, find: Callable[[], Axes]) -> Axes:
    """Callbacks ask the same for every batch."""
    widths: dict[Any, Axes] = _handles.running[0].found  # a later call may have another state
    key = (handle._visit.server, key)
    if key not in widths:
        widths[key] = find()
    return widths[key]


def shape_components(shape: str, dimension: int) -> Axes:
    """On elements."""
    return axes({"vector": dimension, "tensor": 2 * dimension, "curl": 2 * dimension - 3}.get(shape, 1))


def handles_in_use() -> list[Any]:
    """Those of the calls in progress, and all that they were made from."""
    given = [handle for call in _handles.running for handle in call.handles]
    return given + [ancestor for handle in given for ancestor in handle._ancestry()]


def variable_shapes(holder: Any, name: str) -> set[str]:
    """Those of the variables of that name, in any scope, of the operators in use that `holder` is a part of."""
    operators = [each for each in handles_in_use() if is_a(each, "Operator")]
    operators = [each for each in operators if holder in each._ancestry()] or operators
    if is_a(holder, "Coupler"):  # it has made its own pair
        operators = [holder.get_participant(index).get_operator() for index in range(2)]
    pattern = rf"^    variable (?:\S+\.)?{re.escape(name)}: a (\w+)"
    return {shape for each in operators for shape in re.findall(pattern, each._last_words or each.describe(), re.M)}


def staggered_state() -> Any:
    """Of the calls in progress, or None."""
    states = (each._lender if is_a(each, "Markers") else each for each in handles_in_use())
    state = next((each for each in states if is_a(each, "Field")), None)
    is_staggered = state and state[next(iter(state))].get_discretization().describe().startswith("staggered")
    return state if is_staggered else None


def offered_components(points: Any, name: str) -> Axes:
    def find() -> Axes:
        holder, dimension = points._visit.server.holder(), dimension_of(points)
        if name == "stress" and (state := staggered_state()):
            return stress_components(state)
        shapes = variable_shapes(holder, name)
        is_gradient = not shapes and name.endswith("_gradient")
        if is_gradient:
            shapes = variable_shapes(holder, name.removesuffix("_gradient"))
        if len(shapes) > 1 or (name == "stress" and not shapes):
            raise UnsupportedError(f'the shape of "{name}" cannot be told here; ask for a variable with its scope')
        if shapes:
            return shape_components(shapes.pop(), dimension) + (dimension,) * is_gradient
        return (dimension,) if name == "coordinates" else ()
    return remembered(points, name, find)


def with_part(batch: Any, components: Axes, part: Part) -> Axes:
    return components + (dimension_of(batch),) if part is Part.GRADIENT else components


def part_entries(batch: Any, name: str, part: Part) -> Axes:
    return remembered(batch, (name, part),
                      lambda: with_part(batch, variable_components(batch.get_evaluation(), name), part))


def vector_entries(batch: Any, part: Part) -> Axes:
    return with_part(batch, (dimension_of(batch),), part)


def batch_components(batch: Any, name: str) -> Axes:
    return remembered(batch, (name,), lambda: coefficient_components(batch.get_evaluation().get_operator(), None, name))


def quantity_entries(batch: Any) -> Axes:
    def find() -> Axes:
        evaluation, settings = batch.get_evaluation(), batch._visit.server.settings
        boundary = grid_of(evaluation.get_variable(settings["variable"])).get_boundary_name(0)
        return quantity_components(evaluation, boundary, settings["quantity"])
    return remembered(batch, None, find)


def result_entries(batch: Any) -> Axes:
    given = batch._visit.server.call().arguments
    return axes(given.width) if hasattr(given, "width") else shape_components(given.shape.name.lower(),
                                                                              dimension_of(batch))


def notes_of(handle: Any, *functions: str) -> Iterator[Any]:
    return (note for note in handle._root()._notes.values() if note.called in functions)


def place_of(participant: Any, name: str) -> Any:
    """The note on the points of a caller's own code."""
    places = {note.place: note for note in notes_of(participant, "GfParticipantAddPlace")}
    if name.partition("@")[2] not in places:
        raise ArgumentError(f'"{name}" must be `name@place`, with a place that add_place has given: {list(places)}')
    return places[name.partition("@")[2]]


def place_points(participant: Any, name: str) -> int:
    return int(place_of(participant, name).count)


def own_pair_components(participant: Any) -> Optional[int]:
    return next((int(note.components) for note in notes_of(participant, "GfParticipantCreate")), None)


def data_dimension(participant: Any, name: str) -> int:
    if own_pair_components(participant):
        return 2
    if any(notes_of(participant, "GfParticipantAddPlace")):
        return int(place_of(participant, name).dimension)
    return dimension_of(participant)


def input_components(participant: Any, name: str) -> Axes:
    if components := own_pair_components(participant):
        return axes(components)
    for note in notes_of(participant, "GfParticipantAddInput"):
        if note.name == name:
            return axes(note.components)
    setting, _, place = name.partition("@")
    return setting_components(participant.get_operator(), setting, place or None, lambda: None)


def data_components(coupler: Any, participant: Any, name: str) -> Axes:
    """An output has as many as the input that it was first sent to."""
    for note in notes_of(coupler, "GfCouplerAddExchange"):
        ends = [(getattr(note, "from"), note.output), (note.to, note.input)]
        if any(each._address == participant._address and data == name for each, data in ends):
            return input_components(note.to, note.input)
    return axes(own_pair_components(participant) or dimension_of(participant))  # the exchanges of a pair


def interface_dimension(coupler: Any, index: int) -> int:
    return data_dimension(coupler.get_participant(index), "")


def interface_components(coupler: Any, index: int) -> int:
    participant = coupler.get_participant(index)
    return own_pair_components(participant) or dimension_of(participant)
