"""Prints settings.md from the built-in operators' descriptions of themselves. Run it as `make settings`."""
import re
from collections.abc import Iterator

import geoflow as gf

HEAD = """# Settings

Every model's settings, as `GfOperatorDescribe` gives them in two dimensions. `make settings` writes this page; the
model's header says what each means. A joined operator, such as convection, has the settings of all its parts.

An *input* is replaced by a variable of the same name. What *varies* may be a function or a field, and what is
*regional* may differ by region or material, as in `viscosity@crust`.

| model | setting | default | takes |
|---|---|---|---|"""

# A description's lists of coefficients, and what each says of its members.
TRAITS = {"inputs": "input", "may vary": "varies", "may differ by region": "regional", "positive": "above 0",
          "zero or positive": "0 or more"}


def models() -> dict[str, gf.Operator]:
    box = gf.Grid.box([4, 4], [0, 0], [1, 1])
    elements = gf.Discretization.lagrange(box.create_triangulated(), 2)
    staggered = gf.Discretization.staggered(box)
    radial = gf.Discretization.staggered(gf.Grid.radial("spherical", 4, 0, 1))
    layers = gf.Discretization.chebyshev(gf.Grid.layers([0, 1, 2]))
    new = gf.Operator
    return {"Stokes": new.stokes(staggered), "heat": new.heat(staggered), "stress": new.stress(staggered),
            "convection": new.convection(staggered), "markers": new.markers(staggered),
            "tracers": new.tracers(staggered), "composition": new.composition(staggered, "NAME"),
            "surface": new.surface(staggered), "Lagrangian": new.lagrangian(radial),
            "elasticity": new.elasticity(elements), "mesh motion": new.mesh_motion(elements),
            "Navier-Stokes": new.navier_stokes(elements), "heat on elements": new.heat(elements),
            "shear flow": new.shear_flow(layers), "oblique flow": new.oblique_flow(layers),
            "stratified flow": new.stratified_flow(layers), "round flow": new.round_flow(layers),
            "jet": new.jet(layers), "round jet": new.round_jet(layers)}


def rows(part: str) -> Iterator[tuple[str, str, str]]:
    lists = {title: names.split(", ") for title, names in re.findall(r"^    ([a-z ]+): (.*)", part, re.M)}
    bounds = dict(re.findall(r"^    (\w+) lies (.*)", part, re.M))
    for name, value in re.findall(r"^    (\w+) = (.*)", part, re.M):
        default, _, choices = value.partition(", of ")
        takes = [f"`{choice}`" for choice in choices.split()]
        takes += [trait for title, trait in TRAITS.items() if name in lists.get(title, [])]
        takes += [bounds[name]] if name in bounds else []
        yield f"`{name}`", f"`{default}`" if choices else default, ", ".join(takes)
    if "boundary quantities" in lists:
        yield "on a boundary", "", ", ".join(f"`{name}`" for name in lists["boundary quantities"])


def page() -> str:
    lines = [HEAD]
    seen: set[str] = set()
    for model, op in models().items():
        parts = dict(re.findall(r"^  part (.*)\n((?:    .*\n)*)", op.describe(), re.M))
        for name, part in parts.items():
            if len(parts) == 1 or name not in seen:
                lines += [f"| {model} | {' | '.join(row)} |" for row in rows(part)]
        seen.update(parts)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(page(), end="")
