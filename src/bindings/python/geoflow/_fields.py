"""A field's values on this rank as NumPy arrays.

The library lends a copy of a block, and takes it back when it is returned. So every array here owns its memory and
cannot dangle; and one whose changes would not reach the field is read-only.
"""
from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, Callable, Iterator, Optional, Union, cast

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Path, Reals, to_numbers
from ._constants import ArgumentError
from ._handles import Handle
from ._plot import plot

if TYPE_CHECKING:
    from ._api import Array, Field

Component = Union[int, str, None]


def block_of(variable: Field, component: Component) -> int:
    if isinstance(component, (int, np.integer)):
        return component
    names = [variable.get_component_name(index) for index in range(variable.get_component_count())]
    if component is None and len(names) == 1:
        return 0
    if component not in names:
        raise ArgumentError(f'"{variable.get_variable_name(0)}" has the components {names}; name one of them')
    return names.index(component)


@contextlib.contextmanager
def borrowed(variable: Field, component: Component, boundary: Optional[str], access: str) -> Iterator[Array]:
    block = block_of(variable, component)
    array = variable._get_array(block, access) if boundary is None else \
        variable._get_boundary_array(boundary, block, access)
    try:
        yield array
    finally:
        variable._restore_array(array)


def on_axes(array: Array, flat: Reals) -> Reals:
    """A view of the library's memory with the block's axes, and before those the axis of a point's coordinates."""
    axes = [array.get_axis(axis) for axis in range(array.get_values()[1])]
    shape = flat.shape[1:] + tuple(count for _, count, _ in axes)
    strides = flat.strides[1:] + tuple(stride * flat.strides[0] for _, _, stride in axes)
    return np.lib.stride_tricks.as_strided(flat, shape, strides)


class FieldValues(Handle):
    """The methods of Field that C does not have."""

    def __getitem__(self, name: str) -> Field:
        """Lends a variable."""
        return cast("Field", self).get_variable(name)

    def __iter__(self) -> Iterator[str]:
        """The names of the variables."""
        field = cast("Field", self)
        return map(field.get_variable_name, range(field.get_variable_count()))

    def _read(self, component: Component, boundary: Optional[str], get: Callable[[Array], Reals]) -> Reals:
        with borrowed(cast("Field", self), component, boundary, "read") as array:
            copy = on_axes(array, get(array)).copy(order="K")
        copy.flags.writeable = False
        return copy

    def get_values(self, component: Component = None, *, boundary: Optional[str] = None) -> Reals:
        """A read-only copy of this rank's values of a variable, with an axis for each of a structured grid. Local.

        A vector or a tensor needs a `component`, by its index or name, as each may have points of its own. With a
        `boundary`, they are the values on that, along one axis.
        """
        return self._read(component, boundary, lambda array: array.get_values()[2])

    def set_values(self, values: ArrayLike, component: Component = None, *, boundary: Optional[str] = None) -> None:
        """Sets those values to an array of their shape, or to one number. Local."""
        given = to_numbers(values, "double", "values")
        with borrowed(cast("Field", self), component, boundary, "read_write") as array:
            target = on_axes(array, array.get_values()[2])
            if given.shape not in ((), target.shape):
                raise ArgumentError(f"values has the shape {given.shape}; it must have {target.shape}")
            target[...] = given

    @contextlib.contextmanager
    def view(self, component: Component = None, *, boundary: Optional[str] = None) -> Iterator[Reals]:
        """Those values for a `with` block to change. They reach the field at its end, unless it raises. Local."""
        values = self.get_values(component, boundary=boundary).copy(order="K")
        try:
            yield values
            self.set_values(values, component, boundary=boundary)
        finally:
            values.flags.writeable = False

    def get_coordinates(self, component: Component = None, *, boundary: Optional[str] = None) -> Reals:
        """The positions of those values, as in `x, z = variable.get_coordinates()`. Local."""
        return self._read(component, boundary, lambda array: array.get_coordinates())

    def get_weights(self, component: Component = None, *, boundary: Optional[str] = None) -> Reals:
        """The volume, or the area of the boundary, that each of those values stands for in an integral. Local."""
        return self._read(component, boundary, lambda array: array.get_weights())

    def get_normals(self, component: Component = None, *, boundary: str) -> Reals:
        """The outward unit normals at a boundary's values, laid out as their coordinates. Local."""
        return self._read(component, boundary, lambda array: array.get_normals())

    def get_slices(self, component: Component = None) -> tuple[slice, ...]:
        """Where this rank's values lie in the array of all ranks. Local."""
        with borrowed(cast("Field", self), component, None, "read") as array:
            axes = [array.get_axis(axis) for axis in range(array.get_values()[1])]
        return tuple(slice(start, start + count) for start, count, _ in axes)

    def plot(self, path: Optional[Path] = None, *, axes: Any = None, **style: Any) -> Any:
        """Draws each variable, or the size of a vector or tensor, and returns the figure on the first rank.

        With a `path` the picture is saved; else it goes to `axes`, or to a new figure of pyplot. A whole sphere is
        drawn as an equal-area map at mid-depth, and another structured grid in 3D is cut through the middle of its
        second axis. `style` goes to Matplotlib. It needs Matplotlib and h5py.
        """
        return plot(cast("Field", self), path, axes, style)
