"""A field's values on this rank as NumPy arrays.

The library lends a copy of a block, and takes it back when it is returned. So every array here owns its memory and
cannot dangle; and one whose changes would not reach the field is read-only. That of a view is kept equal to its field
at each call of the library, which is as often as a difference could be seen.
"""
from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any, Callable, Iterator, NoReturn, Optional, Union, cast

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Path, Reals, to_numbers
from ._calls import views
from ._constants import ArgumentError
from ._handles import Handle, lock, running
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


class Mirror:
    """A copy of a block of a variable, which all the views of that block share."""

    def __init__(self, variable: Field, block: int, boundary: Optional[str]) -> None:
        self.variable, self.block, self.boundary = variable, block, boundary
        self.depth = len(running)
        self.key = (variable[variable.get_variable_name(0)]._address, block, boundary, self.depth)
        self.loaded = variable.get_values(block, boundary=boundary)
        self.values = self.loaded.copy(order="K")
        self.users = 0

    def is_alive(self) -> bool:
        return not self.variable._root()._end

    def store(self) -> None:
        """Only what has changed, as a view of a boundary may overlap another."""
        has_changed = self.values.view(np.int64) != self.loaded.view(np.int64)
        if has_changed.any():
            with borrowed(self.variable, self.block, self.boundary, "read_write") as array:
                np.copyto(on_axes(array, array.get_values()[2]), self.values, where=has_changed)

    def load(self) -> None:
        self.loaded = self.variable.get_values(self.block, boundary=self.boundary)
        self.values[...] = self.loaded


class View:
    """Gives a `with` block the array of a variable's values."""

    def __init__(self, variable: Field, block: int, boundary: Optional[str]) -> None:
        self._place = variable, block, boundary

    def __enter__(self) -> Reals:
        new = Mirror(*self._place)
        self._mirror = next((each for each in views.mirrors if each.key == new.key and each.is_alive()), new)
        if self._mirror is new:
            views.mirrors.append(new)
        self._mirror.users += 1
        return self._mirror.values

    def __exit__(self, *exception: object) -> None:
        mirror = self._mirror
        try:
            with lock:
                views.synchronize()
        finally:
            mirror.users -= 1
            if not mirror.users:
                views.mirrors.remove(mirror)
                mirror.values.flags.writeable = False

    def _refuse(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError("a view is an array only in a block; write `with variable.view() as values:`")

    if not TYPE_CHECKING:
        __array__ = __getitem__ = __setitem__ = _refuse


class FieldValues(Handle):
    """The methods of Field that C does not have."""

    def __getitem__(self, name: str) -> Field:
        """Lends a variable."""
        return cast("Field", self).get_variable(name)

    def __iter__(self) -> Iterator[str]:
        """The names of the variables."""
        field = cast("Field", self)
        return map(field.get_variable_name, range(field.get_variable_count()))

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Reals:
        """For NumPy's functions: a copy of this rank's values of a scalar."""
        if copy is False:
            raise ValueError("a field's values can only be copied; see its method view")
        return np.array(self.get_values(), dtype) if copy else np.asarray(self.get_values(), dtype)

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

    def view(self, component: Component = None, *, boundary: Optional[str] = None) -> View:
        """Those values as an array that, within a `with` block, acts as if it shared the field's memory. Local.

        Each call of the library in the block costs a copy of it. Afterwards it is read-only, and no longer follows.
        """
        variable = cast("Field", self)
        return View(variable, block_of(variable, component), boundary)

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
