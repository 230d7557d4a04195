"""The manual against the library: its table of settings, the messages that it explains, and its names and links."""
import re
import runpy
import unittest

import bindings.package  # noqa: F401
import geoflow as gf
import numpy as np
from programs import ROOT

DOCS = ROOT / "docs"
HEADERS = "".join(path.read_text() for path in ROOT.glob("include/geoflow/*.h"))


def box(cells=16):
    return gf.Grid.box([cells, cells], [0, 0], [1, 1])


def model(name, **settings):
    op = getattr(gf.Operator, name)(gf.Discretization.staggered(box()))
    for key, value in settings.items():
        op.set_coefficient_function(key, value) if callable(value) else op.set_parameter(key, value)
    return op


def disc(x, z):
    return 1.0 * (np.hypot(x - 0.5, z - 0.5) < 0.2)


def solve(op, iteration_limit=500):
    solver = gf.Solver(op)
    solver.set_iteration_limit(iteration_limit)
    solver.solve(op.create_state())


def advance(op, **settings):
    integrator = gf.Integrator(op)
    for key, value in settings.items():
        getattr(integrator, "set_" + key)(value)
    integrator.advance(op.create_state(), 1)


def runaway():
    op = model("heat", heating=100, conductivity=lambda x, z, *, temperature: np.exp(-temperature))
    op.set_boundary_value("left", "temperature", 0)
    solve(op)


def channel(degrees):
    op = gf.Operator.shear_flow(gf.Discretization.chebyshev(gf.Grid.layers([-1, 1]), degrees))
    op.set_coefficient_function("base_flow", lambda r: 1 - r * r)
    op.set_parameter("reynolds", 1e4)
    return gf.Eigen(op)


def loose_body():
    op = gf.Operator.elasticity(gf.Discretization.lagrange(box(4).create_triangulated(), 2))
    op.set_parameter("gravity", 1)
    solve(op)


FAILURES = {
    "net inflow of": lambda: solve(model("stokes", **{"normal_velocity@left": -1})),
    "no boundary fixes the temperature": lambda: solve(model("heat", heating=1)),
    "nothing holds the body": loose_body,
    "the problem is ill-posed": lambda: advance(model("viscoelastic_convection", rayleigh=1e4, deborah=0.01)),
    "it must be positive": lambda: solve(model("stokes", viscosity=lambda x, z: x - 0.5)),
    "it must be zero or positive": lambda: advance(model("heat", conductivity=lambda x, z: x - 0.5)),
    "has no region": lambda: model("stokes", **{"viscosity@crust": 1}),
    "has no coefficient": lambda: model("convection", raleigh=1),
    "times its goal (DIVERGED_ITS)": lambda: solve(model("stokes", density=disc,
                                                         viscosity=lambda x, z: 1 + 1e6 * disc(x, z)), 3),
    "broke down on a value that is not finite": runaway,
    "makes yielding easier": lambda: solve(model("stokes", density=disc, yield_stress=1e-3), 8),
    "residual is not finite": lambda: advance(model("convection", rayleigh=1e4), scheme="adams_bashforth",
                                              step_size=0.01),
    "the step limit": lambda: advance(model("convection", rayleigh=1e4), step_limit=10),
    "modes asked of": lambda: channel([12]).solve(),
    "there is no neutral point": lambda: channel([32]).find_critical("reynolds", 1, 10),
    "exceed PETSc's largest index": lambda: gf.Discretization.staggered(gf.Grid.box([3000000] * 3, [0] * 3, [1] * 3)),
}
COUPLING_FAILURES = "the coupling did not converge", "the coupling diverges"  # coupler/test_coupler.c provokes these


class Manual(unittest.TestCase):
    def test_settings_are_current_and_of_every_model(self):
        page = runpy.run_path(str(DOCS / "settings.py"))["page"]()
        self.assertTrue(page == (DOCS / "settings.md").read_text(), "docs/settings.md is stale; run `make settings`")
        listed = {name.replace("_", "") for name in re.findall(r"new\.(\w+)\(", (DOCS / "settings.py").read_text())}
        offered = {name.lower() for name in re.findall(r"GfOperatorCreate(\w+)\(GfDiscretization", HEADERS)}
        self.assertEqual(offered - listed, {"viscoelasticconvection"})  # which only joins others

    def test_each_message_that_is_explained_can_be_provoked(self):
        page = (DOCS / "failures.md").read_text()
        self.assertLessEqual(set(re.findall(r"^\| `([^`]*)` \|", page, re.M)), {*FAILURES, *COUPLING_FAILURES})
        for text, provoke in FAILURES.items():
            self.assertIn(text, page)
            with self.assertRaisesRegex(gf.Error, re.escape(text)):
                provoke()
        for text in COUPLING_FAILURES:
            self.assertIn(text, (ROOT / "src/coupler/iterate.c").read_text())

    def test_names_and_links_exist(self):
        known = set(re.findall(r"\w+", HEADERS))
        for path in [ROOT / "README.md", *DOCS.glob("*.md")]:
            text = path.read_text()
            for link in re.findall(r"\]\((?!http)([^)#]+)", text):
                self.assertTrue((path.parent / link).exists(), f"{link} in {path.name}")
            if path.name not in ("contributing.md", "fortran.md"):
                self.assertEqual(set(re.findall(r"\b(?:Gf[A-Z]|GF_)\w+", text)) - known, set(), path.name)


if __name__ == "__main__":
    unittest.main()
