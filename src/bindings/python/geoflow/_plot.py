"""Draws a field. It goes through an output file, which has all ranks' values on their cells in Cartesian terms."""
from __future__ import annotations

import os
import secrets
import shutil
import tempfile
from typing import TYPE_CHECKING, Any, NamedTuple, Optional

import numpy as np

from . import _mpi
from ._constants import ArgumentError, UnsupportedError

if TYPE_CHECKING:
    from ._api import Field
    from ._arguments import Path


class Picture(NamedTuple):
    name: str
    points: Any
    cells: Any  # None on a structured grid
    values: Any
    is_nodal: bool


def text(value: Any) -> str:
    return value.decode() if isinstance(value, bytes) else str(value)


def read_pictures(file: Any) -> list[Picture]:
    pictures = []
    for step in file["steps"].values():
        for index, block in step.items():
            grid = file["blocks"][index]
            points, cells = grid["points"][()], grid["cells"][()] if "cells" in grid else None
            for dataset in block.get("variables", {}).values():
                name, values = text(dataset.attrs["name"]), dataset[()]
                if text(dataset.attrs["kind"]) != "Scalar":
                    is_line = cells is not None and cells.shape[1] == 2
                    values = values[..., 0] if is_line else np.linalg.norm(values, axis=-1)
                pictures.append(Picture(name, points, cells, values, text(dataset.attrs["center"]) == "Node"))
    return pictures


def gather_pictures(field: Field) -> list[Picture]:
    import h5py

    from ._api import Context, Output
    ranks = field._ranks
    if ranks.size == 1:
        folder = tempfile.mkdtemp()
    else:  # the working folder is the one that ranks on several nodes are most likely to share
        token = _mpi.bitwise_and(ranks.comm, secrets.token_bytes(8) if ranks.rank == 0 else b"\xff" * 8)
        folder = f".geoflow-plot-{token.hex()}"
        os.makedirs(folder, exist_ok=True)
    context = Context.__new__(Context)._attach(ranks.context, ranks)  # the field keeps it alive
    try:
        with Output(os.path.join(folder, "field"), "replace", context=context) as output:
            output.write(field)
        if ranks.rank:
            return []
        with h5py.File(os.path.join(folder, "field.h5"), "r") as file:
            return read_pictures(file)
    finally:
        if ranks.rank == 0:
            shutil.rmtree(folder)


def is_sphere(points: Any) -> bool:
    """Whether the first nodes of the second axis lie on the polar axis, and the third axis goes all the way round."""
    if points.ndim != 4:
        return False
    gap = max(np.abs(points[:, 0, :, :2]).max(), np.abs(points[0] - points[-1]).max())
    return bool(gap < 1e-9 * np.abs(points).max())


def map_mid_depth(points: Any, values: Any) -> tuple[Any, Any, Any]:
    """Hammer's equal-area projection, from the longitude 0 on the left to 360 degrees on the right."""
    radii, meridian = points[0, 0, :, 2], points[0, :, -1]
    centres = (radii[1:] + radii[:-1]) / 2
    weights = [np.interp((radii[0] + radii[-1]) / 2, centres, unit) for unit in np.eye(len(centres))]
    latitude = np.arctan2(meridian[:, 2], meridian[:, 0])
    half_longitude = np.linspace(-np.pi / 2, np.pi / 2, len(points))[:, None]
    scale = np.sqrt(2 / (1 + np.cos(latitude) * np.cos(half_longitude)))
    return 2 * scale * np.cos(latitude) * np.sin(half_longitude), scale * np.sin(latitude), values @ weights


def draw(axes: Any, picture: Picture, style: dict[str, Any]) -> None:
    name, points, cells, values, is_nodal = picture
    axes.set_title(name)
    shading = "gouraud" if is_nodal else "flat"
    if cells is None:
        x, y = points[..., 0], points[..., 1]
        if is_sphere(points):
            x, y, values = map_mid_depth(points, values)
            axes.set_title(f"{name} at mid-depth")
            axes.set_axis_off()
        elif points.ndim == 4:
            middle = points.shape[1] // 2
            points, values = points[:, middle], values[:, min(middle, values.shape[1] - 1)]
            x, y = points[..., 0], points[..., 2 if np.ptp(points[..., 1]) == 0 else 1]  # a sector, from the north
        image = axes.pcolormesh(x, y, values, shading=shading, **style)
    elif cells.shape[1] == 2:
        axes.plot(points[:, 0] if is_nodal else points[cells, 0].mean(axis=1), values, **style)
        return
    elif cells.shape[1] == 3:
        image = axes.tripcolor(points[:, 0], points[:, 1], values, triangles=cells, shading=shading, **style)
    else:
        raise UnsupportedError("tetrahedra are not drawn; write an Output, and open that in ParaView")
    axes.set_aspect("equal")
    axes.figure.colorbar(image, ax=axes, shrink=0.8)


def plot(field: Field, path: Optional[Path], axes: Any, style: dict[str, Any]) -> Any:
    try:
        import h5py  # noqa: F401
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError(f"Field.plot needs Matplotlib and h5py; install {error.name}") from None
    if axes is not None and field.get_variable_count() > 1:
        raise ArgumentError("one set of axes holds one variable; draw field[name]")
    pictures = gather_pictures(field)
    if field._ranks.rank:
        return None
    if not pictures:
        raise UnsupportedError("this field has no variable that can be drawn")
    if axes is not None:
        figure, places = axes.figure, [axes]
    else:
        make = Figure if path is not None else __import__("matplotlib.pyplot").pyplot.figure
        figure = make(figsize=(4.5 * len(pictures), 3.6), constrained_layout=True)
        places = figure.subplots(1, len(pictures), squeeze=False)[0]
    for place, picture in zip(places, pictures):
        draw(place, picture, style)
    if path is not None:
        figure.savefig(path)
    return figure
