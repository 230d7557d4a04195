"""The Python package against exact answers, on any number of ranks. test_languages.py runs it on two."""
import gc
import pathlib
import signal
import tempfile
import traceback
import unittest
import weakref

import numpy as np
import package  # noqa: F401
from mpi4py import MPI
from numpy.testing import assert_allclose

import geoflow as gf
from geoflow._handles import references

WORLD = MPI.COMM_WORLD


def staggered(cells=(8, 4)):
    return gf.Discretization.staggered(gf.Grid.box(cells, [0] * len(cells), [1] * len(cells)))


def elements(cells=(4, 4)):
    return gf.Discretization.lagrange(staggered(cells).get_grid().create_triangulated(), 2)


def slab(discretization):
    heat = gf.Operator.heat(discretization)
    heat.set_boundary_value("left", "temperature", 0)
    heat.set_boundary_value("right", "temperature", 1)
    return heat


def solved(op):
    state = op.create_state()
    gf.Solver(op).solve(state)
    return state


def decay(discretization):
    """du/dt = -rate u, from u = 1."""
    def residual(evaluation, result):
        u, rate = (evaluation.get_variable("u", order).get_values() for order in (0, 1))
        result["u"].set_values(rate + evaluation.get_parameter("rate") * u)

    op = gf.Operator("decay")
    op.add_variable(discretization, "u", "scalar", 1)
    op.add_parameter("rate", 2)
    op.set_residual(residual)
    op.set_start(lambda evaluation, state: state["u"].set_constant(1))
    return op


class Case(unittest.TestCase):
    def shared_folder(self):
        folder = self.enterContext(tempfile.TemporaryDirectory()) if WORLD.rank == 0 else None
        self.addCleanup(WORLD.barrier)
        return pathlib.Path(WORLD.bcast(folder))


class Arguments(Case):
    def test_arrays_of_any_layout_and_type(self):
        field = gf.Field(staggered(np.array([8, 4], np.uint8)), "größe", gf.Shape.VECTOR)
        field.set_function(lambda x, z: (x + 2 * z, 3))
        points = np.array([[0.25, 0.5, 0.75], [0.5, 0.25, 0.375]], np.float32).T
        assert_allclose(field.probe(points), [[1.25, 3], [1, 3], [1.5, 3]])
        assert_allclose(field.probe(points[::-2]), [[1.5, 3], [1.25, 3]])
        assert_allclose(field.probe([0.5, 0.5]), [1.5, 3])
        self.assertEqual(field.probe([]).shape, (0, 2))
        self.assertEqual(field.get_variable_name(0), "größe")

    def test_bad_input_names_its_cause(self):
        space = staggered()
        field, stokes = gf.Field(space, "v", "vector"), gf.Operator.stokes(space)
        for kind, words, action in [
            (ValueError, r"lower has the shape \(1,\)", lambda: gf.Grid.box([4, 4], [0], [1, 1])),
            (ValueError, "whole numbers", lambda: gf.Grid.box([4.5, 4], [0, 0], [1, 1])),
            (ValueError, "out of range", lambda: space.get_grid().get_nodes(2**32)),
            (ValueError, r"must have \(count, 2\)", lambda: field.probe(np.zeros((2, 3)))),
            (ValueError, "masked", lambda: field.probe(np.ma.masked_equal([[0.5, 0]], 0))),
            (TypeError, "real numbers", lambda: field.probe([[0.5j, 0.5]])),
            (TypeError, "a real number", lambda: stokes.set_parameter("gravity", np.complex128(1j))),
            (TypeError, "must be a Discretization", lambda: gf.Operator.heat(field)),
            (TypeError, "box, shell", lambda: gf.Grid([4, 4])),
            (ValueError, "null character", lambda: stokes.set_parameter("gravity\0x", 1)),
            (ValueError, '"scalar", "vector"', lambda: gf.Field(space, "u", gf.Part.VALUE)),
            (gf.ArgumentError, '"viscosty"', lambda: stokes.set_coefficient_values("viscosty", 1)),
            (gf.ArgumentError, r'no coefficient "force\[1\]"', lambda: stokes.set_coefficient_values("force[1]", 1)),
            (gf.ArgumentError, "^GfGridGetNodes: axis is 7", lambda: space.get_grid().get_nodes(7)),
            (gf.ArgumentError, "boundary", lambda: stokes.set_boundary_values("roof", "velocity", [0, 0])),
            (ValueError, r"must have \(2\)", lambda: stokes.set_coefficient_values("force", [1, 2, 3])),
            (ValueError, r"must have \(2\)", lambda: stokes.set_boundary_values("top", "velocity", [1])),
            (TypeError, "2 coordinates", lambda: field.set_function(lambda x, t: 0)),
            (TypeError, "2 coordinates", lambda: field.set_function(lambda x: 0)),
            (TypeError, "2 coordinates", lambda: field.set_function(lambda x, k=1: k)),
            (TypeError, "without a default", lambda: field.set_function(lambda x, z, t=0: t)),
            (AttributeError, "set_", lambda: setattr(field, "time", 1)),
            (TypeError, "NoneType", lambda: field.set_function(lambda x, z: None)),
            (ValueError, "must have 2", lambda: field.set_function(lambda x, z: x)),
            (ValueError, "must have 2", lambda: field.set_function(lambda x, z: np.stack([x, z], axis=1))),
            (gf.FileError, "absent", lambda: gf.Grid.from_gmsh(pathlib.Path("absent.msh"))),
        ]:
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                action()

    def test_tensors_of_six_components(self):
        stress = gf.Operator.stress(staggered((4, 4, 4)))
        stress.set_coefficient_values("stress_source", range(6))
        self.assertEqual(stress.get_parameter("stress_source[5]"), 5)
        stress.set_coefficient_function("stress_source", lambda x, y, z: 0)
        with self.assertRaisesRegex(ValueError, r"must have \(6\)"):
            stress.set_coefficient_values("stress_source", range(4))

    def test_complex_numbers_and_outputs_of_unknown_length(self):
        eigen = gf.Eigen(slab(staggered()))
        eigen.solve()
        exact = -(16 * np.sin(np.pi / 16))**2
        self.assertAlmostEqual(eigen.get_eigenvalue(0), complex(exact), 7)
        assert_allclose(eigen.follow(0, "conductivity", [1.1, 1.2]), [1.1 * exact, 1.2 * exact])
        frequencies, amplitudes = gf.find_spectrum_peaks(3 * np.sin(np.arange(256) * np.pi / 8), 1, 0.5, 10)
        assert_allclose([frequencies, amplitudes], [[1 / 16], [3]], 1e-2)

    def test_docstrings_come_from_the_headers(self):
        self.assertIn("`activation_temperature", gf.Operator.stokes.__doc__.replace("(", "`"))
        self.assertIn("first guess", gf.Solver.solve.__doc__)


class Views(Case):
    def test_axes_follow_the_grid(self):
        field = gf.Field(staggered((8, 4, 6)), "v", "vector")
        field.set_function(lambda x, y, z: (0, x + 10 * y + 100 * z, 0))
        x, y, z = np.meshgrid((np.arange(8) + 0.5) / 8, np.arange(5) / 4, (np.arange(6) + 0.5) / 6, indexing="ij")
        own = field.get_slices("y")
        assert_allclose(field.get_values("y"), (x + 10 * y + 100 * z)[own])
        assert_allclose(field.get_coordinates(1), [x[own], y[own], z[own]])
        self.assertAlmostEqual(WORLD.allreduce(field.get_weights("y", boundary="back").sum()), 1)
        assert_allclose(field.get_normals("y", boundary="back")[1], 1)

    def test_changes_arrive_or_are_refused(self):
        field = gf.Field(staggered(), "u", "scalar")
        with field.view() as values:
            values += 2
        with self.assertRaises(KeyError), field.view() as interrupted:
            interrupted += 5
            raise KeyError
        for late in (values, field.get_values()):
            with self.assertRaisesRegex(ValueError, "read-only"):
                late[...] = 9
        with self.assertRaisesRegex(ValueError, "shape"):
            field.set_values(values.ravel())
        with self.assertRaisesRegex(TypeError, "with variable.view"):
            field.view()[0] = 9
        self.assertEqual(field.get_range(), (7, 7))
        self.assertEqual(np.mean(field), 7)

    def test_a_view_and_its_field_see_each_other(self):
        heat = slab(staggered())
        state = heat.create_state()
        temperature = state["temperature"]
        with temperature.view() as values:
            values[...] = 3
            self.assertEqual(temperature.get_range(), (3, 3))
            heat.set_coefficient_function("conductivity", lambda x, z, *, temperature: 1 + 0 * temperature)
            gf.Solver(heat).solve(state)
            assert_allclose(values, temperature.get_coordinates()[0], 1e-7)
            values *= 2
        self.assertAlmostEqual(temperature.probe([0.25, 0.5]), 0.5)

    def test_views_that_overlap_lose_nothing(self):
        field = gf.Field(staggered(), "u", "scalar")
        with field.view() as first, field["u"].view() as second, field.view(boundary="top") as top:
            first[:, 0] += 1
            second[:, 0] += 2
            top += 5
        self.assertEqual(field.get_range(), (0, 5))
        self.assertAlmostEqual(field.integrate(), (3 + 5) / 4)

    def test_a_view_in_a_callback(self):
        def residual(evaluation, result):
            with result["u"].view() as rows:
                rows[...] = evaluation.get_variable("u").get_values() - 4

        op = gf.Operator("level")
        op.add_variable(staggered((4, 4)), "u", "scalar", 0)
        op.set_residual(residual)
        assert_allclose(solved(op).get_range(), 4)

    def test_nothing_dangles(self):
        variable = solved(slab(staggered()))["temperature"]
        gc.collect()
        values, nodes = variable.get_values(), variable.get_discretization().get_grid().get_nodes(0)
        x, z = variable.get_coordinates()
        del variable
        solved(slab(staggered()))
        assert_allclose(values, x, atol=1e-9)
        assert_allclose(nodes, np.linspace(0, 1, 9))

    def test_plot_and_output(self):
        folder, state = self.shared_folder(), solved(slab(staggered()))
        with gf.Output(folder / "wärme", "replace") as output:
            output.write(state)
        figure = state.plot(folder / "picture.png")
        if WORLD.rank == 0:
            self.assertEqual({path.name for path in folder.iterdir()}, {"wärme.h5", "wärme.xdmf", "picture.png"})
            drawn = figure.axes[0].collections[0].get_array().reshape(4, 8)
            assert_allclose(drawn, np.tile((np.arange(8) + 0.5) / 8, (4, 1)), atol=1e-9)

    def test_plot_of_a_sphere_is_a_map(self):
        field = gf.Field(gf.Discretization.staggered(gf.Grid.sphere([4, 6, 7], 1, 2)), "height", "scalar")
        field.set_function(lambda r, theta, phi: r * np.cos(theta))
        figure = field.plot(self.shared_folder() / "map.png")
        if WORLD.rank == 0:
            mesh = figure.axes[0].collections[0]
            heights = 1.5 * np.cos(np.pi * (np.arange(6) + 0.5) / 6)
            assert_allclose(mesh.get_array().reshape(7, 6), np.tile(heights, (7, 1)))
            assert_allclose(mesh.get_coordinates()[0, [0, 3]], [[0, 2**0.5], [-8**0.5, 0]], atol=1e-12)

    def test_plot_of_a_sector_has_an_area(self):
        grid = gf.Grid.sector([3, 4, 5], [1, np.pi / 4, 0], [2, 3 * np.pi / 4, np.pi / 2])
        figure = gf.Field(gf.Discretization.staggered(grid), "zero", "scalar").plot(self.shared_folder() / "cut.png")
        if WORLD.rank == 0:
            assert_allclose(figure.axes[0].collections[0].get_coordinates()[[0, -1], -1], 2 * np.eye(2), atol=1e-12)


class Callbacks(Case):
    def test_an_operator_from_a_residual(self):
        op = decay(staggered())
        state = op.create_state()
        gf.Integrator(op).advance(state, 0.1)
        assert_allclose(state.get_range(), np.exp(-0.2), 1e-3)

    def test_a_weak_form_of_a_vector(self):
        """-lap u = (2, 4), with u = 0 on the left and a given slope on the right."""
        def cells(batch):
            batch.get_term("u")[:] = -batch.get_coefficient("load")
            batch.get_term("u", "gradient")[:] = batch.get_variable("u", part="gradient")

        def tangent(batch):
            batch.get_tangent("u", "gradient", "u", 0, "gradient")[:] = np.eye(4).reshape(2, 2, 2, 2, 1)

        def faces(batch):
            batch.get_term("u")[:] = -batch.get_quantity()

        def slopes(batch):
            batch.get_result()[:] = batch.get_variable("u", part="gradient")[:, 0]

        op = gf.Operator("vector")
        op.add_variable(elements(), "u", "vector", 0)
        op.add_shaped_coefficient("load", "vector", 0)
        op.add_boundary_quantity("slope", "vector")
        op.add_diagnostic("rise", lambda evaluation: evaluation.integrate(slopes, 2)[1])
        op.add_derived_field("slopes", lambda evaluation, name: evaluation.create_nodal_field(name, "vector", slopes))
        op.set_cell_term(cells, tangent)
        op.set_boundary_term("slope", "u", faces)
        op.set_constraint("value", "u", "value")
        op.set_coefficient_function("load", lambda x, y: (2, 4))
        op.set_boundary_value("left", "value", 0)
        op.set_boundary_values("right", "slope", [1, -1])
        state = solved(op)
        assert_allclose(state.probe([0.5, 0.3]), [3 / 2 - 1 / 4, 3 / 2 - 2 / 4])
        assert_allclose(op.create_derived_field(state, "slopes").probe([0.25, 0.3]), [2.5, 2])
        self.assertAlmostEqual(op.get_diagnostic(state, "rise"), 1)
        loads = iter([0])  # so a later batch fails, in a callback within a callback
        op.set_coefficient_function("load", lambda x, y: next(loads))
        with self.assertRaises(StopIteration):
            solved(op)

    def test_a_function_asks_for_the_time_and_the_state(self):
        """With the conductivity 1 + T, T + T^2/2 is linear."""
        heat = slab(elements((8, 2)))
        heat.set_coefficient_function("conductivity", lambda x, y, *, temperature, t: 1 + t + temperature)
        self.assertAlmostEqual(solved(heat).probe([0.5, 0.5]), np.sqrt(2.5) - 1, 4)

    def test_a_function_gets_the_components_of_a_joined_variable(self):
        """Couette flow u = 3 y heats by 9."""
        space = elements()
        flow, heat = gf.Operator.navier_stokes(space), gf.Operator.heat(space)
        heat.set_coefficient_function(
            "heating", lambda x, y, *, velocity, velocity_gradient: velocity_gradient[0, 1]**2 + velocity[0] - 3 * y)
        for wall in ("left", "right", "bottom", "top"):
            flow.set_boundary_function(wall, "velocity", lambda x, y: (3 * y, 0))
            heat.set_boundary_function(wall, "temperature", lambda x, y: 4.5 * y * (1 - y))
        with gf.Operator.join([flow, heat]) as both:  # the solver goes on using it
            solver, state = gf.Solver(both), both.create_state()
        solver.solve(state)
        self.assertAlmostEqual(state["temperature"].probe([0.5, 0.5]), 9 / 8, 6)

    def test_markers(self):
        grid = gf.Grid.box([8, 8], [0, 0], [1, 1])
        grid.add_material("light")
        grid.add_material("heavy")
        space = gf.Discretization.staggered(grid)
        state = gf.Operator.join([gf.Operator.stokes(space), gf.Operator.markers(space)]).create_state()
        markers = state.get_markers("markers")
        markers.fill(2, lambda x, z: z > 0.5)
        markers.set_function("stress", lambda x, z: (x, -x, z))
        markers.set_function("plastic_strain", lambda x, z, *, stress, coordinates: stress[2] + coordinates[0])
        x, z = markers.get_values("coordinates").T
        assert_allclose(markers.get_values("material"), z > 0.5)
        assert_allclose(markers.get_values("stress"), np.stack([x, -x, z], axis=1))
        assert_allclose(markers.get_values("plastic_strain"), x + z)

    def test_a_coupler_shares_arrays(self):
        """A slab that is cold on the left conducts as much as its right wall is warm, so that wall is at 3/2."""
        count = int(WORLD.rank == 0)
        temperature, flux = np.zeros(count), np.zeros(count)
        heat = gf.Operator.heat(staggered())
        heat.set_boundary_value("left", "temperature", 0)
        wall = gf.Participant.with_operator("slab", heat)
        body = gf.Participant.distributed("body", lambda start, end: flux.__setitem__(..., 3 - temperature))
        body.add_place("wall", np.array([[1, 0.375]])[:count])
        with self.assertRaisesRegex(TypeError, "float64"):
            body.add_input("temperature@wall", temperature.astype(np.float32))
        with self.assertRaisesRegex(ValueError, "shape"):
            body.add_input("temperature@wall", np.zeros(count + 1))
        body.add_input("temperature@wall", temperature)
        body.add_output("flux@wall", flux)
        body.set_storage(np.zeros(1))
        coupler = gf.Coupler.with_participants([wall, body])
        coupler.add_exchange(wall, "temperature@right", body, "temperature@wall", "consistent", "nearest", 1)
        coupler.add_exchange(body, "flux@wall", wall, "heat_flux@right", "consistent", "nearest", 1)
        coupler.solve()
        assert_allclose(temperature, 1.5, 1e-5)
        points, values = coupler.get_data(wall, "heat_flux@right")
        assert_allclose(points[:, 0], 1)
        assert_allclose(values, np.full(len(points), 1.5), 1e-5)

    def test_an_exception_comes_out_as_itself(self):
        class Mine(Exception):
            pass

        def conductivity(x, z):
            if WORLD.rank == 0:
                raise mine
            return 1

        mine, heat = Mine("no data"), slab(staggered())
        heat.set_coefficient_function("conductivity", conductivity)
        try:
            solved(heat)
            self.fail("nothing was raised")
        except Mine as error:
            self.assertIs(error, mine)
            self.assertEqual(traceback.extract_tb(error.__traceback__)[-1].name, "conductivity")
        except gf.CallbackError as error:
            self.assertNotEqual(WORLD.rank, 0)
            self.assertIn("Mine: no data", str(error))
        heat.set_parameter("conductivity", 1)
        self.assertAlmostEqual(solved(heat).integrate(), 0.5)

    def test_a_derived_field_that_fails_on_one_rank(self):
        def derive(evaluation, name):
            field = evaluation.get_variable("u").duplicate()
            assert WORLD.rank < WORLD.size - 1 or name == "copy", "the last rank"
            return field

        op = decay(staggered())
        op.add_derived_field("copy", derive)
        op.add_derived_field("broken", derive)
        state = op.create_state()
        with self.assertRaisesRegex((AssertionError, gf.CallbackError), "the last rank"):
            op.create_derived_field(state, "broken")
        self.assertEqual(op.create_derived_field(state, "copy").get_range(), (1, 1))

    def test_values_that_would_be_lost_are_refused(self):
        op = decay(staggered())
        op.set_residual(lambda evaluation, result: evaluation.get_variable("u").get_values())
        with self.assertRaisesRegex(TypeError, "would be lost"):
            solved(op)

    def test_what_a_callback_is_lent_ends_with_it(self):
        kept, op = [], decay(staggered())
        op.add_diagnostic("keep", lambda evaluation: kept.extend([evaluation, evaluation.get_variable("u", 1)]) or 0)
        op.get_diagnostic(op.create_state(), "keep")
        for handle in kept[0], kept[1]:
            with self.assertRaisesRegex(gf.OrderError, "only during its callback"):
                handle.get_time()

    def test_ctrl_c_ends_a_run_after_a_step(self):
        def run(is_interrupted):
            op = gf.Operator.convection(staggered((16, 16)))
            op.set_parameter("rayleigh", 1e4)
            state, integrator = op.create_state(), gf.Integrator(op)
            integrator.set_step_size(1e-4)
            if not is_interrupted:
                integrator.advance(state, end)
                return state
            previous = signal.signal(signal.SIGALRM, signal.default_int_handler)  # a timer presses the keys
            signal.setitimer(signal.ITIMER_REAL, 0.05 * (WORLD.rank == 0))
            with self.assertRaises(gf.CallbackError if WORLD.rank else KeyboardInterrupt):
                integrator.advance(state, 50)
            self.assertIs(signal.signal(signal.SIGALRM, previous), signal.default_int_handler)
            self.assertLess(state.get_time(), 50)
            integrator.step(state)
            return state

        interrupted = run(True)
        end = interrupted.get_time()
        assert_allclose(interrupted["temperature"].get_values(), run(False)["temperature"].get_values(), atol=1e-7)

    def test_ctrl_c_in_a_callback(self):
        """The first waits for its end, and a second does not."""
        def heating(x, z):
            for presses in range(wanted):
                signal.raise_signal(signal.SIGINT)
            ends.append(wanted)
            return 0

        heat, ends = slab(staggered()), []
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        heat.set_coefficient_function("heating", heating)
        for wanted in 1, 2:
            with self.assertRaises(KeyboardInterrupt):
                solved(heat)
        self.assertEqual(set(ends), {1})


class Lifetimes(Case):
    def count_references(self):
        gc.collect()
        gf.Grid.radial("planar", 4, 0, 1).destroy()  # the ranks agree here on what to destroy
        return len(references)

    def test_ranks_may_drop_objects_in_any_order(self):
        before = self.count_references()
        space = staggered()
        objects = [space, slab(space), gf.Field(space, "u", "scalar")]
        objects += [gf.Solver(objects[1]), solved(objects[1])]
        del space
        while objects:
            objects.pop(-WORLD.rank if len(objects) > 1 else 0)
            self.count_references()
        self.assertEqual(self.count_references(), before)

    def test_a_callable_lives_as_long_as_it_is_used(self):
        space = staggered()
        heat, function = slab(space), lambda x, z: 8
        gf.Operator.join([heat, gf.Operator.stokes(space)]).set_coefficient_function("heating", function)
        solver, state, function = gf.Solver(heat), heat.create_state(), weakref.ref(function)
        del heat
        self.count_references()
        solver.solve(state)
        self.assertAlmostEqual(state.probe([0.5, 0.5]), 1.5)
        del solver, state
        self.assertIsNone(function())

    def test_a_replaced_callable_is_freed(self):
        heat, function = slab(staggered()), lambda x, z: 8
        heat.set_coefficient_function("heating", function)
        function = weakref.ref(function)
        heat.set_coefficient_function("heating", lambda x, z: 0)
        self.assertIsNone(function())

    def test_rebuilt_operators_go_with_their_solver(self):
        def build(space):
            def residual(evaluation, result):
                square = gf.Field(space, "square", "scalar")
                square.set_function(lambda x, z: x**2)
                result["u"].set_values(evaluation.get_variable("u").get_values() - square.get_values())

            op = gf.Operator("square")
            op.add_variable(space, "u", "scalar", 0)
            op.add_diagnostic("mean", lambda evaluation: evaluation.get_variable("u").integrate())
            op.set_residual(residual)
            op.set_reach(1)
            op.set_rebuild(build)
            return op

        before, op = self.count_references(), build(staggered((32, 32)))
        assert_allclose(gf.Solver(op).extrapolate(solved(op), 1, ["mean"]), [1 / 3], 1e-9)
        del op
        self.count_references()
        self.assertEqual((self.count_references(), gf._callbacks.given_away), (before, {}))

    def test_a_destroyed_handle_is_refused(self):
        with solved(slab(staggered())) as state:
            variable = state["temperature"]
        for handle in state, variable:
            with self.assertRaisesRegex(gf.OrderError, "destroyed"):
                handle.get_time()

    def test_communicators(self):
        part = WORLD.Split(WORLD.rank)
        context = gf.Context(part)
        self.assertEqual(MPI.Comm.Compare(context.get_comm(), part), MPI.CONGRUENT)
        part.Free()
        grid = gf.Grid.box([4, 4], [0, 0], [1 + WORLD.rank, 1], context=context)
        self.assertAlmostEqual(solved(slab(gf.Discretization.staggered(grid))).integrate(), (1 + WORLD.rank) / 2)
        comm = gf.Context().get_comm()
        self.count_references()
        self.assertEqual(comm.allreduce(1), WORLD.size)
        with self.assertRaisesRegex(gf.ArgumentError, "MPI_COMM_NULL"):
            gf.Context(MPI.COMM_NULL)


if __name__ == "__main__":
    unittest.main()
