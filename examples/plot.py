#!/usr/bin/env python3
"""Draws the last step of an output file, a bifurcation diagram, or the columns of a CSV table against its first.

usage: plot.py FILE.h5|FILE.csv PICTURE.png [-radius R] [VARIABLE ...]

A whole sphere is drawn as a map at mid-depth, or at the radius R, and as a section through both poles.
"""
import csv
import itertools
import sys
from typing import Any, NamedTuple, Optional

import h5py
import matplotlib
import numpy as np
from matplotlib.figure import Figure

matplotlib.rcParams["text.parse_math"] = False


class Piece(NamedTuple):
    """A variable on one block, as a scalar."""
    points: Any
    cells: Any
    values: Any
    is_nodal: bool


def text(value: Any) -> str:
    return value.decode() if isinstance(value, bytes) else str(value)


def read_last_step(path: str) -> tuple[float, dict[str, list[Piece]]]:
    variables: dict[str, list[Piece]] = {}
    with h5py.File(path, "r") as file:
        if text(file.attrs.get("format")) != "geoflow output" or not file.get("steps"):
            raise ValueError("it is not a geoflow output with a step in it")
        step = file["steps"][max(file["steps"], key=int)]
        for index, block in step.items():
            grid = file["blocks"][index]
            points = (block if "points" in block else grid)["points"][()]
            owner = block if "cells" in block else grid
            cells = owner["cells"][()] if "cells" in owner else None
            for dataset in block.get("variables", {}).values():
                name, values = text(dataset.attrs["name"]), dataset[()]
                if text(dataset.attrs["kind"]) != "Scalar":
                    is_line = cells is not None and cells.shape[1] == 2
                    values = values[..., 0] if is_line else np.linalg.norm(values, axis=-1)
                is_nodal = text(dataset.attrs["center"]) == "Node"
                variables.setdefault(name, []).append(Piece(points, cells, values, is_nodal))
        return float(step.attrs["time"]), variables


def draw_piece(axes: Any, piece: Piece, colors: dict[str, Any]) -> Any:
    points, cells, values, is_nodal = piece
    if cells is not None and cells.shape[1] == 2:
        axes.plot(points[:, 0] if is_nodal else points[cells, 0].mean(axis=1), values)
        return None
    axes.set_aspect("equal")
    if cells is not None and cells.shape[1] == 1:  # markers
        up = 2 if np.ptp(points[:, 2]) > 0 else 1
        return axes.scatter(points[:, 0], points[:, up], s=1, c=values, linewidths=0, **colors)
    if cells is not None:
        shading = "gouraud" if is_nodal else "flat"
        return axes.tripcolor(points[:, 0], points[:, 1], values, triangles=cells, shading=shading, **colors)
    x, y = points[..., 0], points[..., 1]
    if points.ndim == 4:  # the slice through the middle of the second axis
        middle = points.shape[1] // 2
        points, values = points[:, middle], values[:, min(middle, values.shape[1] - 1)]
        x, y = points[..., 0], points[..., 2 if np.ptp(points[..., 1]) == 0 else 1]  # a sector is seen from the north
    return axes.pcolormesh(x, y, values, shading="gouraud" if is_nodal else "flat", **colors)


def is_sphere(piece: Piece) -> bool:
    """Whether the first nodes of the second axis lie on the polar axis, and the third axis goes all the way round."""
    points = piece.points
    if points.ndim != 4:
        return False
    gap = max(np.abs(points[:, 0, :, :2]).max(), np.abs(points[0] - points[-1]).max())
    return bool(gap < 1e-9 * np.abs(points).max())


def draw_map(axes: Any, piece: Piece, radius: Optional[float], colors: dict[str, Any]) -> Any:
    """Hammer's equal-area projection, from the longitude 0 on the left to 360 degrees on the right."""
    radii, meridian = piece.points[0, 0, :, 2], piece.points[0, :, -1]
    radius = (radii[0] + radii[-1]) / 2 if radius is None else radius
    if not radii[0] * (1 - 1e-6) <= radius <= radii[-1] * (1 + 1e-6):
        raise ValueError(f"the radius is {radius:g}, but the shell runs from {radii[0]:g} to {radii[-1]:g}")
    centres = (radii[1:] + radii[:-1]) / 2
    weights = [np.interp(radius, centres, unit) for unit in np.eye(len(centres))]
    latitude = np.arctan2(meridian[:, 2], meridian[:, 0])
    half_longitude = np.linspace(-np.pi / 2, np.pi / 2, len(piece.points))[:, None]
    scale = np.sqrt(2 / (1 + np.cos(latitude) * np.cos(half_longitude)))
    axes.set(title=f"{axes.get_title()} at r = {radius:.4g}", aspect="equal")
    axes.set_axis_off()
    return axes.pcolormesh(2 * scale * np.cos(latitude) * np.sin(half_longitude), scale * np.sin(latitude),
                           piece.values @ weights, **colors)


def draw_section(axes: Any, piece: Piece, colors: dict[str, Any]) -> Any:
    """The plane y = 0, with the longitude 0 on the right."""
    values, count = piece.values, len(piece.values)
    near, far = (values[0] + values[-1]) / 2, (values[count // 2] + values[(count - 1) // 2]) / 2
    meridian = piece.points[0]
    points = np.concatenate([meridian, meridian[-2::-1] * [-1, 1, 1]])
    axes.set_aspect("equal")
    return axes.pcolormesh(points[..., 0], points[..., 2], np.concatenate([near, far[::-1]]), **colors)


def palette(name: str) -> str:
    return "RdBu_r" if name == "temperature" else "viridis"


def draw_sphere(variables: dict[str, list[Piece]], radius: Optional[float]) -> Figure:
    """A row for each variable. Markers, and other grids in the file, get only their usual picture."""
    figure = Figure(figsize=(9.6, 2.9 * len(variables) + 0.3), layout="constrained")
    places = figure.add_gridspec(len(variables), 2, width_ratios=[1.8, 1])
    for row, (name, pieces) in enumerate(variables.items()):
        piece, colors = next(filter(is_sphere, pieces), pieces[0]), {"cmap": palette(name)}
        axes = figure.add_subplot(places[row, 0], title=name)
        if is_sphere(piece):
            figure.colorbar(draw_map(axes, piece, radius, colors), ax=axes, shrink=0.8)
            axes = figure.add_subplot(places[row, 1], title="y = 0")
        image = (draw_section if is_sphere(piece) else draw_piece)(axes, piece, colors)
        if image is not None:
            figure.colorbar(image, ax=axes, shrink=0.8)
    return figure


def draw_output(path: str, names: list[str], radius: Optional[float] = None) -> Figure:
    time, variables = read_last_step(path)
    names = names or list(variables)
    if not set(names) <= set(variables):
        raise ValueError("its variables are " + ", ".join(variables))
    variables = {name: variables[name] for name in names}
    has_sphere = any(is_sphere(piece) for pieces in variables.values() for piece in pieces)
    if radius is not None and not has_sphere:
        raise ValueError("-radius needs a whole sphere")
    figure = draw_sphere(variables, radius) if has_sphere else draw_panels(variables)
    figure.suptitle(f"t = {time:.6g}")
    return figure


def draw_panels(variables: dict[str, list[Piece]]) -> Figure:
    names = list(variables)
    spans = np.ptp(np.concatenate([piece.points.reshape(-1, 3) for piece in variables[names[0]]]), axis=0)
    aspect = float(np.clip(max(spans[1:]) / spans[0], 0.15, 2)) if max(spans[1:]) > 0 else 0.8
    columns = 1 if aspect < 0.5 else min(len(names), 3)
    rows, width = -(-len(names) // columns), 7 if aspect < 0.5 else 3.2 / max(aspect, 1)
    figure = Figure(figsize=((width + 1.2) * columns, (width * aspect + 0.6) * rows + 0.3), layout="constrained")
    for place, name in enumerate(names):
        axes, pieces = figure.add_subplot(rows, columns, place + 1, title=name), variables[name]
        colors = {"vmin": min(piece.values.min() for piece in pieces),
                  "vmax": max(piece.values.max() for piece in pieces),
                  "cmap": palette(name)}
        images = [draw_piece(axes, piece, colors) for piece in pieces]
        if images[0] is not None:
            figure.colorbar(images[0], ax=axes, shrink=0.8)
    return figure


def draw_diagram(header: list[str], rows: list[list[str]], names: list[str]) -> Figure:
    """Stable parts of the curves are solid, and unstable ones dashed."""
    headings = [heading.removeprefix("'") for heading in header]
    curve = max(column for column, heading in enumerate(header) if heading == "curve")
    if not set(names) <= set(headings[1:curve] + headings[curve + 3:]):
        raise ValueError("its columns are " + ", ".join(headings[1:curve] + headings[curve + 3:]))
    names = names or headings[1:2]
    figure = Figure(figsize=(6, 1 + 3 * len(names)), layout="constrained")
    for place, name in enumerate(names):
        axes = figure.add_subplot(len(names), 1, place + 1, xlabel=headings[0], ylabel=name)
        column = headings.index(name, 1)
        points = np.array([[float(row[0]), float(row[column] or "nan")] for row in rows]).reshape(-1, 2)
        first = 0
        styles = [(a[curve], b[curve], max(int(a[curve + 2]), int(b[curve + 2])) > 0) for a, b in zip(rows, rows[1:])]
        for (start, end, is_unstable), steps in itertools.groupby(styles):
            last = first + len(list(steps))
            if start == end:
                axes.plot(*points[first:last + 1].T, "--" if is_unstable else "-", color=f"C{int(start) % 10}")
            first = last
        for kind, marker in {"fold": "o", "branching": "s", "hopf": "^"}.items():
            is_marked = [row[curve + 1] == kind for row in rows]
            if any(is_marked):
                axes.plot(*points[is_marked].T, "k" + marker, label=kind)
                axes.legend()
    return figure


def draw_table(path: str, names: list[str]) -> Figure:
    with open(path, newline="", encoding="utf-8", errors="replace") as file:
        header, *rows = csv.reader(file)
    if header[0].startswith("# geoflow diagram"):
        if header[0] != "# geoflow diagram 1":
            raise ValueError("it is a diagram of a later format")
        return draw_diagram(rows[0], rows[1:], names)
    table = np.array([[float(cell or "nan") for cell in row] for row in rows])
    figure = Figure(figsize=(6, 4), layout="constrained")
    axes = figure.add_subplot(xlabel=header[0])
    for column, name in enumerate(header[1:], 1):
        if name == "format_version":
            continue
        known = ~np.isnan(table[:, column])
        axes.plot(table[known, 0], table[known, column], "." if name.endswith("(points)") else "-", label=name)
    axes.legend()
    return figure


def main() -> None:
    words, radius = sys.argv[1:], None
    if "-radius" in words:
        at = words.index("-radius")
        try:
            radius = float(words[at + 1])
        except (IndexError, ValueError):
            sys.exit("error: -radius takes a number")
        del words[at:at + 2]
    if len(words) < 2:
        sys.exit(__doc__)
    path, picture, *names = words
    try:
        is_table = path.endswith(".csv")
        if is_table and radius is not None:
            raise ValueError("-radius needs a whole sphere")
        (draw_table(path, names) if is_table else draw_output(path, names, radius)).savefig(picture, dpi=90)
    except (OSError, ValueError) as error:
        sys.exit(f"error: cannot draw {path}: {error}")


if __name__ == "__main__":
    main()
