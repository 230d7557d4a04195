"""The extents of arrays that conventions.py names, found through the public functions.

A tuple is that many axes, so `()` leaves out the axis of a scalar's one component.
"""
from __future__ import annotations

import ctypes
import math
from typing import Any, Callable

from . import _handles
from ._constants import ArgumentError, NameKind, Part
from ._library import check, library

Axes = tuple[int, ...]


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


def property_components(markers: Any, name: str) -> Axes:
    return axes(markers.get_component_count(name))


def coefficient_components(op: Any, name: str) -> Axes:
    return axes(op.get_component_count(NameKind.COEFFICIENTS, name))


def quantity_components(handle: Any, quantity: str) -> Axes:
    op = handle.get_operator() if is_a(handle, "Evaluation") else handle
    return axes(op.get_component_count(NameKind.BOUNDARY_QUANTITIES, quantity))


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


def offered_components(points: Any, name: str) -> Axes:
    def find() -> Axes:
        count, is_gradient = points.get_component_count(name)
        dimension = dimension_of(points)
        return axes(count // dimension) + (dimension,) if is_gradient else axes(count)
    return remembered(points, name, find)


def with_part(batch: Any, components: Axes, part: Part) -> Axes:
    return components + (dimension_of(batch),) if part is Part.GRADIENT else components


def part_entries(batch: Any, name: str, part: Part) -> Axes:
    return remembered(batch, (name, part),
                      lambda: with_part(batch, variable_components(batch.get_evaluation(), name), part))


def vector_entries(batch: Any, part: Part) -> Axes:
    return with_part(batch, (dimension_of(batch),), part)


def batch_components(batch: Any, name: str) -> Axes:
    return remembered(batch, (name,), lambda: coefficient_components(batch.get_evaluation().get_operator(), name))


def quantity_entries(batch: Any) -> Axes:
    return axes(batch.get_entry_counts()[0])


def result_entries(batch: Any) -> Axes:
    return axes(batch.get_entry_counts()[1])


def place_points(participant: Any, name: str) -> int:
    return int(participant.get_point_count(name))


def data_dimension(coupler: Any, participant: Any, name: str) -> int:
    return int(coupler.get_data_layout(participant, name)[0])


def data_components(coupler: Any, participant: Any, name: str) -> Axes:
    return axes(coupler.get_data_layout(participant, name)[1])


def interface_dimension(coupler: Any, index: int) -> int:
    return int(coupler.get_data_layout(coupler.get_participant(index))[0])


def interface_components(coupler: Any, index: int) -> int:
    return int(coupler.get_data_layout(coupler.get_participant(index))[1])
