"""Written by src/bindings/generate.py from the C headers. Do not edit; run `make bindings`."""
from __future__ import annotations

from typing import Callable, Optional, Sequence, Union, cast

from numpy.typing import ArrayLike

from . import _arguments as arg
from . import _constants as c
from . import _sizes
from ._arguments import Complexes, Path, Reals
from ._batches import BatchGetter
from ._callbacks import Callback, PointFunction, Signature
from ._calls import Function
from ._fields import FieldValues
from ._handles import Handle
from ._mpi import Communicator

__all__ = [
    "Batch", "Branch", "Context", "Coupler", "Discretization", "Eigen", "Evaluation", "Field", "Grid", "Integrator",
    "Markers", "Operator", "Output", "Participant", "Points", "Recorder", "Response", "Sensitivity", "Snapshot",
    "Solver", "compute_spectrum", "evaluate_harmonic", "evaluate_legendre", "find_spectrum_peaks", "get_version",
    "jet_find_half_width", "shear_create_flow",
]


class Branch(Handle):
    """The steady states of any operator as one parameter varies, followed round folds by pseudo-arclength
    continuation, with their stability and their bifurcations.

    The handle keeps a diagram of all the points that it has passed. Each start or switch begins a new curve of it.
    """

    def __init__(self, op: Operator, parameter: str) -> None:
        """Continuation of an operator in one of its parameters, which is named as for Operator.set_parameter().

        In C: GfBranchCreate.
        """
        _GfBranchCreate.construct(self, op, parameter)

    def set_mode_count(self, count: int) -> None:
        """How many leading eigenvalues each point gets, as from Eigen, up to 1000: 1 by default, or 0 for an
        operator without time derivatives. All that grow are found besides. With 0 the stability is unknown, and only
        folds are seen. Call it before the first start. Option `-gf_branch_mode_count`.

        In C: GfBranchSetModeCount.
        """
        _GfBranchSetModeCount(self, count)

    def set_longest_step(self, step: float) -> None:
        """The longest step, above 0 and at most 1, and 0.2 by default, as a change of the state and the parameter
        relative to their sizes. Two bifurcations that undo each other within one step are missed. Option
        `-gf_branch_longest_step`.

        In C: GfBranchSetLongestStep.
        """
        _GfBranchSetLongestStep(self, step)

    def set_tolerance(self, tolerance: float) -> None:
        """The accuracy of the states, as for Solver.set_tolerance(). Option `-gf_branch_tolerance`.

        In C: GfBranchSetTolerance.
        """
        _GfBranchSetTolerance(self, tolerance)

    def set_step_limit(self, limit: int) -> None:
        """The most steps of one Branch.advance(), 1000 by default. Option `-gf_branch_step_limit`.

        In C: GfBranchSetStepLimit.
        """
        _GfBranchSetStepLimit(self, limit)

    def add_diagnostic(self, name: str, *, boundary: Optional[str] = None) -> None:
        """Gives the diagram a column with a diagnostic, before the first start. `boundary` may be None.

        In C: GfBranchAddDiagnostic.
        """
        _GfBranchAddDiagnostic(self, boundary, name)

    def start(self, state: Field, direction: int) -> None:
        """Begins a curve at the steady state near `state`, which replaces it, for the parameter's present value. The
        parameter will first rise if `direction` is 1, or fall if it is -1.

        In C: GfBranchStart.
        """
        _GfBranchStart(self, state, direction)

    def advance(self, lower: float, upper: float, state: Field) -> c.BranchPointKind:
        """Goes on to the next point that is not regular, and gives its `kind`. The parameter stays from `lower` to
        `upper`, which also tell its scale, and between which it must lie now. The operator's parameter and `state`
        become those of that point, or on failure of the last one reached. The operator's other settings must be
        those of the start, or the error has class OrderError. A curve that cannot be followed, or that uses up the
        step limit, is an error of class NotConvergedError.

        In C: GfBranchAdvance.
        """
        return cast(c.BranchPointKind, _GfBranchAdvance(self, lower, upper, state))

    def switch(self, index: int, side: int) -> None:
        """Begins a curve at a branching point of the diagram, along the mode that is neutral there. `side` is 1 to
        add that mode, as Eigen.create_mode() scales it, or -1 to subtract it. If several are neutral, it is one of
        them. The next Branch.advance() sets the state.

        In C: GfBranchSwitch.
        """
        _GfBranchSwitch(self, index, side)

    def get_point_count(self) -> int:
        """The number of points in the diagram. Local.

        In C: GfBranchGetPointCount.
        """
        return cast(int, _GfBranchGetPointCount(self))

    def get_point(self, index: int) -> tuple[int, c.BranchPointKind, float, int]:
        """Of a point, counted from 0: its curve, its kind, its parameter, and the number of modes that grow, which
        is -1 if unknown. An oscillation counts twice. Any output may be None. Local.

        Returns (curve, kind, parameter, unstable).

        In C: GfBranchGetPoint.
        """
        return cast(tuple[int, c.BranchPointKind, float, int], _GfBranchGetPoint(self, index))

    def get_eigenvalue(self, index: int, mode: int) -> complex:
        """One of its leading eigenvalues, counted from 0 by falling growth rate, as a real and an imaginary part.
        Local.

        In C: GfBranchGetEigenvalue.
        """
        return cast(complex, _GfBranchGetEigenvalue(self, index, mode))

    def get_diagnostic(self, index: int, column: int) -> float:
        """One of its diagnostics, counted from 0 in the order in which they were added. Local.

        In C: GfBranchGetDiagnostic.
        """
        return cast(float, _GfBranchGetDiagnostic(self, index, column))

    def write(self, path: Path) -> None:
        """Writes the diagram, which must have a point, to exactly `path` as CSV, with the root mean square of each
        variable too. `examples/plot.py` draws it.

        In C: GfBranchWrite.
        """
        _GfBranchWrite(self, path)

    def describe(self) -> str:
        """Its settings, and the points that are not regular.

        In C: GfBranchDescribe.
        """
        return cast(str, _GfBranchDescribe(self))


class Context(Handle):
    """The ranks on which a group of handles lives."""

    def __init__(self, comm: Optional[Communicator] = None) -> None:
        """Makes a context on a duplicate of `comm`. It needs nothing from ranks outside `comm`: if the host has
        started MPI but not PETSc, GfInitialize() may be left out, and PETSc is then started on this rank alone until
        GfFinalize().

        In C: GfContextCreate.
        """
        _GfContextCreate.construct(self, comm)

    def set_options_prefix(self, prefix: str) -> None:
        """Puts `prefix` before the `gf_` of the PETSc options that this context's handles read. Local.

        In C: GfContextSetOptionsPrefix.
        """
        _GfContextSetOptionsPrefix(self, prefix)

    def get_comm(self) -> Communicator:
        """A communicator of the context's ranks, with the error handler of the one that it was made from. It is the
        caller's to send on: the library's own messages go over another. Local.

        In C: GfContextGetComm.
        """
        return cast(Communicator, _GfContextGetComm(self))

    def describe(self) -> str:
        """Its ranks, its options prefix, the memory that a rank counts on, and the versions in use.

        In C: GfContextDescribe.
        """
        return cast(str, _GfContextDescribe(self))


class Grid(Handle):
    """A domain, its cells, and the names of its boundaries and regions.

    | grid | coordinates | boundaries |
    |---|---|---|
    | 2D box | x, z | `left right bottom top` |
    | 3D box | x, y, z | `left right front back bottom top` |
    | shell | r, theta | `bottom top`, also called `inner outer` |
    | sphere | r, theta, phi | `bottom top`, also called `inner outer` |
    | sector | r, theta, phi | `bottom top north south west east` |
    | annulus | r, phi | `bottom top`, also called `inner outer`; a part of one has `west east` too |
    | radial | r | `inner outer` |
    | layers | r | `bottom top` |
    | triangles | x, y | those of the mesh, by name or by number, as for its regions |
    | tetrahedra | x, y, z | the same |

    Angles are in radians, and theta is the colatitude. "Up" is the last axis of a box and the radius otherwise. A
    grid can be changed until a discretization is made on it.
    """

    @staticmethod
    def box(cells: ArrayLike, lower: ArrayLike, upper: ArrayLike, *, context: Optional[Context] = None) -> Grid:
        """A uniform box in 2 or 3 dimensions; the arrays have `dimension` entries.

        In C: GfGridCreateBox.
        """
        return cast(Grid, _GfGridCreateBox(context, cells, lower, upper))

    @staticmethod
    def shell(cells: ArrayLike, inner: float, outer: float, *, context: Optional[Context] = None) -> Grid:
        """An axisymmetric spherical shell from pole to pole, with `cells` in r and theta.

        In C: GfGridCreateShell.
        """
        return cast(Grid, _GfGridCreateShell(context, cells, inner, outer))

    @staticmethod
    def sphere(cells: ArrayLike, inner: float, outer: float, *, context: Optional[Context] = None) -> Grid:
        """The whole 3D shell between two spheres, with `cells` in r, theta and phi: at least 3 in theta and 6 in
        phi, and best twice as many in phi as in theta. Phi runs from 0 to 2 pi, and stays evenly spaced; see
        planet.h.

        In C: GfGridCreateSphere.
        """
        return cast(Grid, _GfGridCreateSphere(context, cells, inner, outer))

    @staticmethod
    def sector(cells: ArrayLike, lower: ArrayLike, upper: ArrayLike, *, context: Optional[Context] = None) -> Grid:
        """A 3D spherical sector, which must not reach the centre or the poles.

        In C: GfGridCreateSector.
        """
        return cast(Grid, _GfGridCreateSector(context, cells, lower, upper))

    @staticmethod
    def annulus(cells: ArrayLike, inner: float, outer: float, *, context: Optional[Context] = None) -> Grid:
        """A whole cylindrical annulus, with `cells` in r and phi. A tensor on it has the normal component `z_z` too.

        In C: GfGridCreateAnnulus.
        """
        return cast(Grid, _GfGridCreateAnnulus(context, cells, inner, outer))

    @staticmethod
    def annular_sector(
            cells: ArrayLike, lower: ArrayLike, upper: ArrayLike, *, context: Optional[Context] = None,
    ) -> Grid:
        """The part of an annulus between two corners in r and phi.

        In C: GfGridCreateAnnularSector.
        """
        return cast(Grid, _GfGridCreateAnnularSector(context, cells, lower, upper))

    @staticmethod
    def radial(
            symmetry: Union[c.Symmetry, str], cells: int, inner: float, outer: float, *,
            context: Optional[Context] = None,
    ) -> Grid:
        """A radial grid, with a cavity or, if `inner` is 0, with the centre.

        In C: GfGridCreateRadial.
        """
        return cast(Grid, _GfGridCreateRadial(context, symmetry, cells, inner, outer))

    def add_region(self, name: str, inner: float, outer: float) -> None:
        """Gives a name to the cells of a radial grid whose centres now lie between two radii.

        In C: GfGridAddRegion.
        """
        _GfGridAddRegion(self, name, inner, outer)

    def add_material(self, name: str) -> None:
        """Adds a material to a box, annulus, shell, sphere or sector: a region that moves with markers or a
        composition; see markers.h. Materials are numbered from 0 in the order of these calls.

        In C: GfGridAddMaterial.
        """
        _GfGridAddMaterial(self, name)

    def add_boundary(self, name: str, wall: str, lower: ArrayLike, upper: ArrayLike) -> None:
        """Names a part of a `wall` of a box, annulus, shell, sphere or sector: the faces whose centres lie between
        two corners. The entries of those along the wall's own axis are not read. Where boundaries overlap, the
        condition that was set last holds. A grid may have 32 parts. One that holds no face is refused by the
        discretization.

        In C: GfGridAddBoundary.
        """
        _GfGridAddBoundary(self, name, wall, lower, upper)

    def set_weights(self, weights: Union[c.Weights, str]) -> None:
        """Chooses the weights of the support operators on a radial grid.

        In C: GfGridSetWeights.
        """
        _GfGridSetWeights(self, weights)

    @staticmethod
    def layers(bounds: ArrayLike, *, context: Optional[Context] = None) -> Grid:
        """An interval of `count` layers between `count + 1` rising bounds. The layers are the regions "0", "1" and
        so on.

        In C: GfGridCreateLayers.
        """
        return cast(Grid, _GfGridCreateLayers(context, bounds))

    def set_map(self, layer: int, map: Union[c.Map, str], length: float) -> None:
        """Maps a layer. By default the map is linear, but "ends" for a layer over 15 times as thick as the thinnest.

        In C: GfGridSetMap.
        """
        _GfGridSetMap(self, layer, map, length)

    @staticmethod
    def from_gmsh(path: Path, *, context: Optional[Context] = None) -> Grid:
        """A mesh from a Gmsh file of format 1, 2 or 4, text or binary: of tetrahedra if it has solid cells, or else
        of triangles. Quadrilaterals, pyramids, prisms and hexahedra are split, and elements of order 3 and more
        become ones of second order. Flat cells must lie in a plane of constant x, y or z, and the other two axes, in
        their order, become the grid's. Physical groups of the cells become regions, and those of one dimension less
        boundaries; they may overlap. A boundary with a part inside the mesh that is no side of a cell is refused
        wherever it is named.

        In C: GfGridCreateFromGmsh.
        """
        return cast(Grid, _GfGridCreateFromGmsh(context, path))

    @staticmethod
    def triangles(
            points: ArrayLike, cells: ArrayLike, edges: ArrayLike, edge_tags: ArrayLike, *,
            cell_tags: Optional[ArrayLike] = None, context: Optional[Context] = None,
    ) -> Grid:
        """Triangles from arrays that are the same on all ranks. A cell has 3 or 6 nodes, or is a quadrilateral of 4,
        8 or 9: vertices first, then the middles of the sides, counted from 0. An edge has two vertices. Tags become
        the names of regions and boundaries; `cell_tags` may be None.

        In C: GfGridCreateTriangles.
        """
        return cast(Grid, _GfGridCreateTriangles(context, points, cells, cell_tags, edges, edge_tags))

    @staticmethod
    def mesh(
            points: ArrayLike, cells: ArrayLike, faces: ArrayLike, face_tags: ArrayLike, *,
            point_numbers: Optional[ArrayLike] = None, cell_tags: Optional[ArrayLike] = None,
            context: Optional[Context] = None,
    ) -> Grid:
        """A mesh in 2 or 3 dimensions, of which each rank gives any part, or none. Cells and faces list indices into
        this rank's `points`, in Gmsh's order of nodes. A point that several ranks have must have the same
        coordinates and the same entry of `point_numbers` on each. Those should count from 0 with few gaps, and may
        be None if one rank gives all.

        | | nodes of a cell | nodes of a face |
        |---|---|---|
        | 2D | 3 or 6; a quadrilateral's 4, 8 or 9 | 2 or 3 |
        | 3D | 4 or 10; a pyramid's 5, 13 or 14; a prism's 6, 15 or 18; a hexahedron's 8, 20 or 27 | 3, 4, 6, 8 or 9
        |

        Tags become the names of regions and boundaries; `cell_tags` may be None. Any rank may give any face.

        In C: GfGridCreateMesh.
        """
        return cast(Grid, _GfGridCreateMesh(context, points, point_numbers, cells, cell_tags, faces, face_tags))

    def create_triangulated(self) -> Grid:
        """Each cell of a box cut into two triangles or six tetrahedra, with the box's spacing, boundaries and
        periods. A periodic axis needs at least three cells.

        In C: GfGridCreateTriangulated.
        """
        return cast(Grid, _GfGridCreateTriangulated(self))

    def create_refined(self) -> Grid:
        """Each triangle cut in four, or each tetrahedron in eight. Curved sides keep their shape.

        In C: GfGridCreateRefined.
        """
        return cast(Grid, _GfGridCreateRefined(self))

    def create_region(self, region: str) -> Grid:
        """A region of a mesh as a grid of its own. Where it was cut out, it has the boundary `interface`.

        In C: GfGridCreateRegion.
        """
        return cast(Grid, _GfGridCreateRegion(self, region))

    def create_periodic(self, periods: ArrayLike) -> Grid:
        """A mesh with those of its sides joined that lie one of `count` vectors apart. With a `count` of 0 the
        periods are those of its file's `$Periodic` section. The sides must have matching faces, with at least three
        cells between them. Boundaries there keep their names, and now lie inside the mesh.

        In C: GfGridCreatePeriodic.
        """
        return cast(Grid, _GfGridCreatePeriodic(self, periods))

    def set_periodic(self, axis: int) -> None:
        """Joins the two ends of a box's axis, or of a sector's phi; the two boundaries there cease to exist.

        In C: GfGridSetPeriodic.
        """
        _GfGridSetPeriodic(self, axis)

    def set_nodes(self, axis: int, nodes: ArrayLike) -> None:
        """Places the nodes of a structured grid along an axis: `count` = cells + 1 rising values from end to end.

        In C: GfGridSetNodes.
        """
        _GfGridSetNodes(self, axis, nodes)

    def set_grading(self, axis: int, ratio: float) -> None:
        """Spaces the nodes of an axis smoothly so that the cells in the middle are `ratio` times as wide as at both
        ends.

        In C: GfGridSetGrading.
        """
        _GfGridSetGrading(self, axis, ratio)

    def get_nodes(self, axis: int) -> Reals:
        """The nodes of a structured grid along an axis, or the bounds of layers, on all ranks. Local.

        In C: GfGridGetNodes.
        """
        return cast(Reals, _GfGridGetNodes(self, axis))

    def get_dimension(self) -> int:
        """The number of coordinates of a point. Local.

        In C: GfGridGetDimension.
        """
        return cast(int, _GfGridGetDimension(self))

    def get_boundary_count(self) -> int:
        """The number of named boundaries. Local.

        In C: GfGridGetBoundaryCount.
        """
        return cast(int, _GfGridGetBoundaryCount(self))

    def get_boundary_name(self, index: int) -> str:
        """The name of a boundary, counted from 0. Local.

        In C: GfGridGetBoundaryName.
        """
        return cast(str, _GfGridGetBoundaryName(self, index))

    def get_region_count(self) -> int:
        """The number of named regions. Local.

        In C: GfGridGetRegionCount.
        """
        return cast(int, _GfGridGetRegionCount(self))

    def get_region_name(self, index: int) -> str:
        """The name of a region, counted from 0. Local.

        In C: GfGridGetRegionName.
        """
        return cast(str, _GfGridGetRegionName(self, index))

    def describe(self) -> str:
        """Its kind, its cells, its boundaries and its regions.

        In C: GfGridDescribe.
        """
        return cast(str, _GfGridDescribe(self))


class Discretization(Handle):
    """How functions live on a grid, and how they are spread over the ranks."""

    @staticmethod
    def staggered(grid: Grid) -> Discretization:
        """Staggered support operators on a structured grid. Scalars and normal stresses live in cells, the
        components of a vector on the faces normal to them, and shear stresses and curls on edges (vertices in 2D).
        Ranks beyond those that the grid can occupy with two cells an axis stay empty.

        In C: GfDiscretizationCreateStaggered.
        """
        return cast(Discretization, _GfDiscretizationCreateStaggered(grid))

    @staticmethod
    def chebyshev(grid: Grid, degrees: Optional[ArrayLike] = None) -> Discretization:
        """Chebyshev collocation of scalars on a layered grid, with a polynomial degree for each layer. With None for
        `degrees` the resolution is automatic: Eigen raises it until its tolerance is met. The first rank holds all
        values.

        In C: GfDiscretizationCreateChebyshev.
        """
        return cast(Discretization, _GfDiscretizationCreateChebyshev(grid, degrees))

    @staticmethod
    def lagrange(grid: Grid, degree: int) -> Discretization:
        """Continuous Lagrange elements of degree 1 or 2 on triangles or tetrahedra. A tensor has the components xx,
        yy, zz and xy, and in 3D also xz and yz.

        In C: GfDiscretizationCreateLagrange.
        """
        return cast(Discretization, _GfDiscretizationCreateLagrange(grid, degree))

    @staticmethod
    def split_lagrange(grid: Grid, degree: int) -> Discretization:
        """The same, with values that may jump across the boundaries that lie inside the mesh, as a pressure does at
        a baffle.

        In C: GfDiscretizationCreateSplitLagrange.
        """
        return cast(Discretization, _GfDiscretizationCreateSplitLagrange(grid, degree))

    def get_grid(self) -> Grid:
        """The grid underneath. Local.

        In C: GfDiscretizationGetGrid.
        """
        return cast(Grid, _GfDiscretizationGetGrid(self))

    def describe(self) -> str:
        """Its kind, its size and its grid.

        In C: GfDiscretizationDescribe.
        """
        return cast(str, _GfDiscretizationDescribe(self))


class Field(FieldValues):
    """The values of one or more named variables at one time.

    A state holds several variables; Field.get_variable() lends each as a field of its own that shares the state's
    values. Functions that speak of "a variable" need a field with exactly one.

    Components refer to the unit vectors of the grid's coordinates; Field.get_component_name() gives their order.
    """

    def gradient(self, output: Field) -> None:
        """The gradient of a scalar, a vector; or the symmetric gradient of a vector (its strain rate), a tensor.

        In C: GfFieldGradient.
        """
        _GfFieldGradient(self, output)

    def divergence(self, output: Field) -> None:
        """The divergence of a vector, a scalar; or of a tensor, a vector.

        In C: GfFieldDivergence.
        """
        _GfFieldDivergence(self, output)

    def curl(self, output: Field) -> None:
        """The curl of a "vector", a "curl"; or of a "curl", a "vector". In 2D the one component points along the
        first unit vector crossed with the second.

        In C: GfFieldCurl.
        """
        _GfFieldCurl(self, output)

    def advect(self, scalar: Field, output: Field) -> None:
        """`div(velocity scalar)`, conservative and second order, and limited so that it makes no new extrema. What
        flows in through a wall has the value of the cell that it enters.

        In C: GfFieldAdvect.
        """
        _GfFieldAdvect(self, scalar, output)

    def get_courant_step(self) -> float:
        """The longest step for which Field.advect() keeps its bounds as the explicit part of an operator.

        In C: GfFieldGetCourantStep.
        """
        return cast(float, _GfFieldGetCourantStep(self))

    def compute_profile(self, heights: ArrayLike) -> Reals:
        """The mean of each component over the levels at `count` heights, or radii, that lie in the grid and are the
        same on all ranks: a depth profile. It is linear between the levels that have values, and beyond them.
        `means` receives the components of one height after another.

        In C: GfFieldComputeProfile.
        """
        return cast(Reals, _GfFieldComputeProfile(self, heights))

    def differentiate(self, output: Field) -> None:
        """The derivative of a scalar on a Chebyshev discretization, layer by layer.

        In C: GfFieldDifferentiate.
        """
        _GfFieldDifferentiate(self, output)

    def project_legendre(self, radius: float, degree: int) -> Reals:
        """The harmonic coefficients of a scalar or vector on a sphere of an axisymmetric shell: that of `P` for a
        scalar or a radial component, and that of `dP/dtheta` for a theta component.

        In C: GfFieldProjectLegendre.
        """
        return cast(Reals, _GfFieldProjectLegendre(self, radius, degree))

    def __init__(self, discretization: Discretization, name: str, shape: Union[c.Shape, str]) -> None:
        """A field of one variable, zero at time zero.

        In C: GfFieldCreate.
        """
        _GfFieldCreate.construct(self, discretization, name, shape)

    @staticmethod
    def from_table(names: Sequence[str], table: ArrayLike, *, context: Optional[Context] = None) -> Field:
        """Smooth profiles through a table. Each of the `rows`, 4 or more, has a position and then a value for each
        of the `count` variables `names`; the positions rise. The field is on a Chebyshev discretization of one
        layer, from the first position to the last. It follows a spline of degree 5 or 7, without the wiggles that
        are only the rounding of the values or the error of that spline, so that it can be differentiated.

        In C: GfFieldCreateFromTable.
        """
        return cast(Field, _GfFieldCreateFromTable(context, names, table))

    @staticmethod
    def from_table_file(names: Sequence[str], path: Path, *, context: Optional[Context] = None) -> Field:
        """The same from a text file, which the first rank reads. Numbers are separated by blanks or tabs, and `#`
        begins a comment.

        In C: GfFieldCreateFromTableFile.
        """
        return cast(Field, _GfFieldCreateFromTableFile(context, names, path))

    def duplicate(self) -> Field:
        """A new field with the variables, values and time of `field`.

        In C: GfFieldDuplicate.
        """
        return cast(Field, _GfFieldDuplicate(self))

    def describe(self) -> str:
        """Its time and its variables.

        In C: GfFieldDescribe.
        """
        return cast(str, _GfFieldDescribe(self))

    def get_variable_count(self) -> int:
        """The number of variables. Local.

        In C: GfFieldGetVariableCount.
        """
        return cast(int, _GfFieldGetVariableCount(self))

    def get_variable_name(self, index: int) -> str:
        """The name of a variable, counted from 0. Local.

        In C: GfFieldGetVariableName.
        """
        return cast(str, _GfFieldGetVariableName(self, index))

    def get_variable(self, name: str) -> Field:
        """Lends a variable as a field that shares the values and the time of `field`. Local.

        In C: GfFieldGetVariable.
        """
        return cast(Field, _GfFieldGetVariable(self, name))

    def get_discretization(self) -> Discretization:
        """The discretization of a variable. Local.

        In C: GfFieldGetDiscretization.
        """
        return cast(Discretization, _GfFieldGetDiscretization(self))

    def get_component_count(self) -> int:
        """The number of components of a variable. Local.

        In C: GfFieldGetComponentCount.
        """
        return cast(int, _GfFieldGetComponentCount(self))

    def get_component_name(self, index: int) -> str:
        """The name of a component, which also tells the basis: "x", "theta", "xz", "r_theta"; empty for a scalar.
        Local.

        In C: GfFieldGetComponentName.
        """
        return cast(str, _GfFieldGetComponentName(self, index))

    def get_size(self) -> int:
        """The number of values on all ranks together. Local.

        In C: GfFieldGetSize.
        """
        return cast(int, _GfFieldGetSize(self))

    def set_time(self, time: float) -> None:
        """Sets the time that the values belong to. Integrators advance it; boundary data and output use it.

        In C: GfFieldSetTime.
        """
        _GfFieldSetTime(self, time)

    def get_time(self) -> float:
        """The time that the values belong to. Local.

        In C: GfFieldGetTime.
        """
        return cast(float, _GfFieldGetTime(self))

    def set_constant(self, value: float) -> None:
        """Sets every value.

        In C: GfFieldSetConstant.
        """
        _GfFieldSetConstant(self, value)

    def set_function(self, function: PointFunction) -> None:
        """Sets a variable to a function of position. On failure its values stay as they were.

        `function`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfFieldSetFunction.
        """
        _GfFieldSetFunction(self, function)

    @staticmethod
    def combine(a: float, x: Field, b: float, y: Field) -> None:
        """`y = a x + b y`, for fields with the same shapes on the same discretizations.

        In C: GfFieldCombine.
        """
        _GfFieldCombine(a, x, b, y)

    def interpolate(self, target: Field) -> None:
        """Sets `target` from `source`, which may live on another grid that covers it. Variables are paired by name,
        unless both fields have only one. The time is copied too.

        In C: GfFieldInterpolate.
        """
        _GfFieldInterpolate(self, target)

    def probe(self, coordinates: ArrayLike) -> Reals:
        """The components of a variable at `count` points, laid out as for a GfPointFunction. Each rank may ask for
        points of its own, or none. A point outside the grid is an error.

        In C: GfFieldProbe.
        """
        return cast(Reals, _GfFieldProbe(self, coordinates))

    def integrate(self) -> Reals:
        """The integral of each component over the grid; in a shell, over the whole solid of revolution.

        In C: GfFieldIntegrate.
        """
        return cast(Reals, _GfFieldIntegrate(self))

    def integrate_boundary(self, boundary: str) -> tuple[Reals, float]:
        """The integral of each component of a Lagrange or staggered variable over a boundary, and its `length` or
        area, which may be None. Staggered values that do not lie on it are extrapolated linearly.

        Returns (integrals, length).

        In C: GfFieldIntegrateBoundary.
        """
        return cast(tuple[Reals, float], _GfFieldIntegrateBoundary(self, boundary))

    def inner_product(self, b: Field) -> float:
        """The integral of the scalar product of two variables of one shape; for tensors, of `a : b`.

        In C: GfFieldInnerProduct.
        """
        return cast(float, _GfFieldInnerProduct(self, b))

    def sum_products(self, b: Field) -> float:
        """The plain sum of the products of the values of two fields that are alike, without weights, as for a
        gradient and a change.

        In C: GfFieldSumProducts.
        """
        return cast(float, _GfFieldSumProducts(self, b))

    def weigh(self, weighed: Field) -> None:
        """Sets `weighed`, another field like `field`, so that its plain sum of products with any third is the sum of
        that one's inner products with the variables of `field`. So it is the gradient of half their integrated
        squares.

        In C: GfFieldWeigh.
        """
        _GfFieldWeigh(self, weighed)

    def get_range(self) -> tuple[float, float]:
        """The least and greatest value of a field.

        Returns (least, greatest).

        In C: GfFieldGetRange.
        """
        return cast(tuple[float, float], _GfFieldGetRange(self))

    def get_block_count(self) -> int:
        """The number of blocks in which this rank holds a variable. A block holds values of one component. Local.

        In C: GfFieldGetBlockCount.
        """
        return cast(int, _GfFieldGetBlockCount(self))

    def _get_array(self, block: int, access: Union[c.Access, str]) -> Array:
        """Borrows this rank's values of one block, until Field._restore_array(). Local.

        In C: GfFieldGetArray.
        """
        return cast(Array, _GfFieldGetArray(self, block, access))

    def _get_boundary_array(self, boundary: str, block: int, access: Union[c.Access, str]) -> Array:
        """The same for those of its values that lie on a boundary, as an array of one axis. On a staggered grid, a
        component that is not stored on the wall has the layer next to it instead, in the same order. Local.

        In C: GfFieldGetBoundaryArray.
        """
        return cast(Array, _GfFieldGetBoundaryArray(self, boundary, block, access))

    def _restore_array(self, array: Array) -> None:
        """Returns a borrowed array and clears the handle. Changes reach the field here at the latest. Local.

        In C: GfFieldRestoreArray.
        """
        _GfFieldRestoreArray(self, array)

    def get_markers(self, name: str) -> Markers:
        """Lends a state's markers: `markers` or `tracers`, after their operator's scope if that has one. They follow
        the state as it changes, and live as long as it does. Local.

        In C: GfFieldGetMarkers.
        """
        return cast(Markers, _GfFieldGetMarkers(self, name))

    def compute_harmonics(self, radius: float, degree: int) -> Reals:
        """The sets of a variable up to a degree, on the sphere of one radius; the same on all ranks. All degrees
        that the grid resolves are fitted together, so none leaks into another; one that it does not resolve is
        refused. Values are linear in the radius between their sites, and beyond them.

        In C: GfFieldComputeHarmonics.
        """
        return cast(Reals, _GfFieldComputeHarmonics(self, radius, degree))

    def set_harmonics(self, radii: ArrayLike, degree: int, coefficients: ArrayLike) -> None:
        """Sets a variable from its sets at each of `count` rising radii, one radius after another, the same on all
        ranks. It is linear in between. The radii must span the variable's sites, unless there is only one, which
        then holds throughout.

        In C: GfFieldSetHarmonics.
        """
        _GfFieldSetHarmonics(self, radii, degree, coefficients)

    def set_plate_motion(self, poles: ArrayLike, plate: Optional[PointFunction] = None) -> None:
        """Sets a vector on a sphere or a sector to the motion of `count` rigid plates, for
        Operator.set_boundary_field(). Each has three entries in `poles`: the longitude and the latitude of its pole,
        and its angular velocity in radians for each unit of time, anticlockwise from above the pole. `plate` gives
        the number of the plate at a point, from 0; it may be None if there is only one. On a sphere the motion is
        the one that the grid leaves without strain, which differs from the exact one at second order.

        `plate`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfFieldSetPlateMotion.
        """
        _GfFieldSetPlateMotion(self, poles, plate)

    def set_geographic_table(self, table: ArrayLike, depth_unit: float) -> None:
        """Sets a scalar on a sphere or a sector from a table that is the same on all ranks. Each of the `rows` has a
        longitude, a latitude, a depth below the outer sphere and a value. `depth_unit` is the length on the grid of
        a unit of depth.

        The rows may come in any order, and must have each combination of their longitudes, latitudes and depths; the
        first longitude may recur 360 degrees later. The field is linear between them, and between the last latitude
        and its mean on a pole. It keeps the nearest value up to one spacing beyond the table; cells further out are
        refused. A table of one depth holds at all. A gap in longitude over twice as wide as any other is outside the
        table, so a region may straddle 0 or 180 degrees. Depths far beyond the centre are refused.

        In C: GfFieldSetGeographicTable.
        """
        _GfFieldSetGeographicTable(self, table, depth_unit)

    def set_geographic_table_file(self, path: Path, depth_unit: float) -> None:
        """The same from a text file, as for Field.from_table_file(); commas may also stand between all numbers, as
        in CSV.

        In C: GfFieldSetGeographicTableFile.
        """
        _GfFieldSetGeographicTableFile(self, path, depth_unit)

    def set_surface(self, height: PointFunction) -> None:
        """Sets a state's surface to a function, which is called at points on the top of the box and gives the last
        coordinate of the surface below them. On failure the surface stays as it was.

        `height`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfFieldSetSurface.
        """
        _GfFieldSetSurface(self, height)


class Markers(Handle):
    """Points that move with a flow; see markers.h"""

    def fill(self, per_axis: int, material: Optional[PointFunction] = None) -> None:
        """Replaces the markers by `per_axis` (2 to 16; 4 is usual, or 3 in 3D) along each axis of each cell, with no
        history. The function gives the number of the material at a point; None gives 0. Where materials meet between
        markers, each gets one of its true volume. Tracers refuse it.

        `material`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfMarkersFill.
        """
        _GfMarkersFill(self, per_axis, material)

    def add_tracers(self, coordinates: ArrayLike) -> None:
        """Adds tracers at `count` points within the grid, the same on all ranks; markers of materials refuse it.
        They are numbered on from those added before.

        In C: GfMarkersAddTracers.
        """
        _GfMarkersAddTracers(self, coordinates)

    def set_function(self, property: str, function: PointFunction) -> None:
        """Sets the `material` or a history of every marker. The function may ask Points.get_values() for their
        properties, and for the state's scalars in the cells. On failure nothing changes.

        `function`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfMarkersSetFunction.
        """
        _GfMarkersSetFunction(self, property, function)

    def get_count(self) -> int:
        """The number of markers on this rank. Local.

        In C: GfMarkersGetCount.
        """
        return cast(int, _GfMarkersGetCount(self))

    def get_component_count(self, property: str) -> int:
        """The number of components of a property. Local.

        In C: GfMarkersGetComponentCount.
        """
        return cast(int, _GfMarkersGetComponentCount(self, property))

    def get_values(self, property: str) -> Reals:
        """Fills `values` with a property of this rank's markers, with the components of each together. Their order
        holds until the state changes. Local.

        In C: GfMarkersGetValues.
        """
        return cast(Reals, _GfMarkersGetValues(self, property))

    def gather_values(self, property: str, first: int, count: int) -> Reals:
        """The same, on all ranks, for the `count` markers with the numbers from `first` on, which must have been
        given out; NaN for one that is gone.

        In C: GfMarkersGatherValues.
        """
        return cast(Reals, _GfMarkersGatherValues(self, property, first, count))

    def describe(self) -> str:
        """Their count on this rank, their size and their histories.

        In C: GfMarkersDescribe.
        """
        return cast(str, _GfMarkersDescribe(self))


class Operator(Handle):
    """The equations ``F(t, u, u', u'') = 0`` for a state of named variables.

    This header is for using an operator. The models' headers list their variables, coefficients, boundary quantities
    and diagnostics; custom.h is for writing an operator.

    A *coefficient* is a constant, a function or a field; while it is one number it is also a *parameter*, which
    studies can vary. Some coefficients are *inputs*: where the state has a variable of the same name, that variable
    takes their place. This is how joined operators drive each other. Scopes and connections do the same where names
    clash or differ.

    The name of a parameter may pick a component, counted from 0, and a boundary or a region: `gravity[1]`,
    `temperature@bottom`, `velocity[0]@top`, `young@steel`. So a study can vary a boundary value too.
    """

    @staticmethod
    def convection(staggered: Discretization) -> Operator:
        """Viscous convection: variables `temperature`, `velocity` and `pressure`.

        Thermal convection at infinite Prandtl number: the heat and Stokes operators joined, with or without the
        stress operator. It has all their settings and diagnostics. The walls start as free-slip and insulating, with
        `temperature` 1 on the `bottom` and 0 on the `top`; set `rayleigh` to drive it.

        A new state is conduction between the bottom and top temperatures, plus their difference times `perturbation`
        (0.01) times the sine of the height times a pattern of `perturbation_degree` (1): that many half waves along
        each horizontal axis (whole waves if it is periodic), or in a shell the Legendre polynomial of that degree.
        On a whole sphere it is the sum of the two harmonics of that degree and of plus and minus
        `perturbation_order` (0), or the one of order 0; see planet.h.

        A Maxwell layer (`eta2 = 0`) with `Ra De > 4 pi^2 eta1` overturns elastically at once. That problem is
        ill-posed, and an error of class ModelError.

        In C: GfOperatorCreateConvection.
        """
        return cast(Operator, _GfOperatorCreateConvection(staggered))

    @staticmethod
    def viscoelastic_convection(staggered: Discretization) -> Operator:
        """Viscoelastic convection, which has the variable `stress` too.

        Thermal convection at infinite Prandtl number: the heat and Stokes operators joined, with or without the
        stress operator. It has all their settings and diagnostics. The walls start as free-slip and insulating, with
        `temperature` 1 on the `bottom` and 0 on the `top`; set `rayleigh` to drive it.

        A new state is conduction between the bottom and top temperatures, plus their difference times `perturbation`
        (0.01) times the sine of the height times a pattern of `perturbation_degree` (1): that many half waves along
        each horizontal axis (whole waves if it is periodic), or in a shell the Legendre polynomial of that degree.
        On a whole sphere it is the sum of the two harmonics of that degree and of plus and minus
        `perturbation_order` (0), or the one of order 0; see planet.h.

        A Maxwell layer (`eta2 = 0`) with `Ra De > 4 pi^2 eta1` overturns elastically at once. That problem is
        ill-posed, and an error of class ModelError.

        In C: GfOperatorCreateViscoelasticConvection.
        """
        return cast(Operator, _GfOperatorCreateViscoelasticConvection(staggered))

    def __init__(self, name: str, *, context: Optional[Context] = None) -> None:
        """An operator without variables or abilities. `user` goes to all its callbacks.

        In C: GfOperatorCreate.
        """
        _GfOperatorCreate.construct(self, context, name)

    def add_variable(self, discretization: Discretization, name: str, shape: Union[c.Shape, str], order: int) -> None:
        """Adds a variable, before the operator is joined or has a state. `order` is that of its highest time
        derivative in the residual: 0, 1 or 2.

        In C: GfOperatorAddVariable.
        """
        _GfOperatorAddVariable(self, discretization, name, shape, order)

    def add_coefficient(self, name: str, value: float) -> None:
        """Adds a scalar coefficient, which starts as the parameter `value` and is an input.

        In C: GfOperatorAddCoefficient.
        """
        _GfOperatorAddCoefficient(self, name, value)

    def add_shaped_coefficient(self, name: str, shape: Union[c.Shape, str], value: float) -> None:
        """The same for a vector or a tensor, on the discretization of the first variable; all components start as
        `value`.

        In C: GfOperatorAddShapedCoefficient.
        """
        _GfOperatorAddShapedCoefficient(self, name, shape, value)

    def add_parameter(self, name: str, value: float) -> None:
        """Adds a coefficient that is always one number. An operator may have nothing but such: joined after others,
        it lets studies vary what their functions read from it with Operator.get_parameter().

        In C: GfOperatorAddParameter.
        """
        _GfOperatorAddParameter(self, name, value)

    def add_choice(self, name: str, choices: Sequence[str]) -> None:
        """Adds a setting with `count` named alternatives, which starts as the first.

        In C: GfOperatorAddChoice.
        """
        _GfOperatorAddChoice(self, name, choices)

    def add_boundary_quantity(self, name: str, shape: Union[c.Shape, str]) -> None:
        """Adds a quantity that can be prescribed on the boundaries of the first variable's grid.

        In C: GfOperatorAddBoundaryQuantity.
        """
        _GfOperatorAddBoundaryQuantity(self, name, shape)

    def add_diagnostic(self, name: str, function: NumberFunction) -> None:
        """Adds a diagnostic of the whole domain.

        `function`: called with (evaluation), and returns `value`.

        In C: GfOperatorAddDiagnostic.
        """
        _GfOperatorAddDiagnostic(self, name, function)

    def add_boundary_diagnostic(self, name: str, function: BoundaryNumberFunction) -> None:
        """Adds a diagnostic of a boundary.

        `function`: called with (evaluation, boundary), and returns `value`.

        In C: GfOperatorAddBoundaryDiagnostic.
        """
        _GfOperatorAddBoundaryDiagnostic(self, name, function)

    def add_derived_field(self, name: str, function: DeriveFunction) -> None:
        """Adds a derived field.

        `function`: called with (evaluation, name), and returns `field`.

        In C: GfOperatorAddDerivedField.
        """
        _GfOperatorAddDerivedField(self, name, function)

    def add_total(self, name: str, diagnostic: str) -> None:
        """Makes integrators of first order keep the time integral of a diagnostic under `name`, by the scheme of the
        state, so that a budget closes. Call it before the operator has a state. The diagnostic is then asked for the
        shares of the residual and of the explicit part separately; see Evaluation.has_implicit_part().

        In C: GfOperatorAddTotal.
        """
        _GfOperatorAddTotal(self, name, diagnostic)

    def set_residual(self, residual: FieldFunction) -> None:
        """The residual; with an explicit part, the rest of it.

        `residual`: called with (evaluation, result).

        In C: GfOperatorSetResidual.
        """
        _GfOperatorSetResidual(self, residual)

    def set_explicit_part(self, explicit_part: FieldFunction) -> None:
        """A term of `F` without time derivatives, which the default integrator extrapolates rather than solves for.

        `explicit_part`: called with (evaluation, result).

        In C: GfOperatorSetExplicitPart.
        """
        _GfOperatorSetExplicitPart(self, explicit_part)

    def set_stable_step(self, stable_step: NumberFunction) -> None:
        """The longest step at which the explicit part, or the operator's own step, is stable.

        `stable_step`: called with (evaluation), and returns `value`.

        In C: GfOperatorSetStableStep.
        """
        _GfOperatorSetStableStep(self, stable_step)

    def set_step(self, step: FieldFunction) -> None:
        """A whole step: from the evaluation's state and step size to the next state. It replaces the residual in
        time.

        `step`: called with (evaluation, result).

        In C: GfOperatorSetStep.
        """
        _GfOperatorSetStep(self, step)

    def set_jacobian_action(self, action: LinearFunction, transposed: Optional[LinearFunction] = None) -> None:
        """The action of the shifted Jacobian, the derivative of the operator's rows by its own variables, and that
        of its transpose (or None). See Evaluation.get_shifts() and Evaluation.has_explicit_part().

        `action`: called with (evaluation, input, result).

        `transposed`: called with (evaluation, input, result).

        In C: GfOperatorSetJacobianAction.
        """
        _GfOperatorSetJacobianAction(self, action, transposed)

    def set_derivative_action(self, variable: str, action: LinearFunction) -> None:
        """The action of the shifted derivative of the operator's rows by a `variable` of another part, such as an
        input. It reads that variable in `input`. Derivatives that are not given are differenced.

        `action`: called with (evaluation, input, result).

        In C: GfOperatorSetDerivativeAction.
        """
        _GfOperatorSetDerivativeAction(self, variable, action)

    def set_preconditioner(self, apply: LinearFunction, *, setup: Optional[HookFunction] = None) -> None:
        """An approximate inverse of the shifted Jacobian, which the library uses within a Krylov method. `setup`, or
        None, is called whenever the evaluation has moved, and may call Evaluation.decline().

        `setup`: called with (evaluation).

        `apply`: called with (evaluation, input, result).

        In C: GfOperatorSetPreconditioner.
        """
        _GfOperatorSetPreconditioner(self, setup, apply)

    def set_linear_solver(self, solve: LinearFunction, *, setup: Optional[HookFunction] = None) -> None:
        """In place of a preconditioner, a solver for the shifted Jacobian that iterates by itself. The library
        trusts it to meet Evaluation.get_accuracy(), or else to fail with NotConvergedError. `setup` is as for a
        preconditioner.

        `setup`: called with (evaluation).

        `solve`: called with (evaluation, input, result).

        In C: GfOperatorSetLinearSolver.
        """
        _GfOperatorSetLinearSolver(self, setup, solve)

    def set_null_space(self, null_space: NullSpaceFunction) -> None:
        """The null space of the shifted Jacobian. Corrections are kept orthogonal to it. A load that has no solution
        is refused, unless the operator has a check of its own.

        `null_space`: called with (evaluation, index, vector), and returns `count`.

        In C: GfOperatorSetNullSpace.
        """
        _GfOperatorSetNullSpace(self, null_space)

    def set_energy(self, energy: LinearFunction) -> None:
        """The energy `x^T W x` of a disturbance `x`, for Response, as the action of the symmetric matrix `W`. That
        is `shifts[0]` times the matrix for the variables plus `shifts[1]` times the one for their rates, which only
        an operator of second order is asked for; see Evaluation.get_shifts(). Field.weigh() is the action for an
        integral of squares.

        `energy`: called with (evaluation, input, result).

        In C: GfOperatorSetEnergy.
        """
        _GfOperatorSetEnergy(self, energy)

    def set_step_hooks(self, accept: Optional[HookFunction] = None, reject: Optional[HookFunction] = None) -> None:
        """Hooks, or None, for a step about to be accepted and for one rejected. If `accept` fails, the integration
        stops at the state before. Keep history in variables, not behind `user`, or restarts will miss it.

        `accept`: called with (evaluation).

        `reject`: called with (evaluation).

        In C: GfOperatorSetStepHooks.
        """
        _GfOperatorSetStepHooks(self, accept, reject)

    def set_rebuild(self, rebuild: RebuildFunction) -> None:
        """Lets solvers use other resolutions of the operator's discretization.

        `rebuild`: called with (discretization), and returns `op`.

        In C: GfOperatorSetRebuild.
        """
        _GfOperatorSetRebuild(self, rebuild)

    def set_scale(self, variable: str, scale: float) -> None:
        """Says that changes in a variable are to be measured against at least `scale`, as for one that starts from
        zero.

        In C: GfOperatorSetScale.
        """
        _GfOperatorSetScale(self, variable, scale)

    def set_scale_hook(self, raise_scales: HookFunction) -> None:
        """A hook that may call Evaluation.raise_scale(), for variables whose own values can be mere round-off of
        others, as the velocity of a fluid at rest is of its pressure.

        `raise_scales`: called with (evaluation).

        In C: GfOperatorSetScaleHook.
        """
        _GfOperatorSetScaleHook(self, raise_scales)

    def set_preparation(self, prepare: HookFunction) -> None:
        """A hook that runs before each solve, step or diagnostic. It may refuse the settings, and set traits and
        orders.

        `prepare`: called with (evaluation).

        In C: GfOperatorSetPreparation.
        """
        _GfOperatorSetPreparation(self, prepare)

    def set_check(self, check: HookFunction) -> None:
        """A hook that refuses an unphysical solution or step, by returning ModelError after GfSetErrorMessage().

        `check`: called with (evaluation).

        In C: GfOperatorSetCheck.
        """
        _GfOperatorSetCheck(self, check)

    def set_start(self, start: FieldFunction) -> None:
        """Sets the values of each new state, which are zero before.

        `start`: called with (evaluation, result).

        In C: GfOperatorSetStart.
        """
        _GfOperatorSetStart(self, start)

    def set_normalization(self, normalize: FieldFunction) -> None:
        """Changes a solution in place to fix what the null space leaves free, such as a mean pressure.

        `normalize`: called with (evaluation, result).

        In C: GfOperatorSetNormalization.
        """
        _GfOperatorSetNormalization(self, normalize)

    def set_trait(self, trait: Union[c.Trait, str], holds: bool) -> None:
        """Makes or withdraws a promise.

        In C: GfOperatorSetTrait.
        """
        _GfOperatorSetTrait(self, trait, holds)

    def set_reach(self, cells: int) -> None:
        """How many cells a row reaches on a staggered grid: 0 or more, and 2 by default. Differencing takes `(2
        cells + 1)` to the power of the dimension evaluations. It checks its result, and goes further by itself if it
        must.

        In C: GfOperatorSetReach.
        """
        _GfOperatorSetReach(self, cells)

    def set_order(self, variable: str, order: int) -> None:
        """Changes the order of a variable to 0, 1 or 2, where a setting can remove its time derivative.

        In C: GfOperatorSetOrder.
        """
        _GfOperatorSetOrder(self, variable, order)

    def set_failure_hint(self, hint: Optional[str] = None) -> None:
        """A text, or None, that ends the message of a start or a step that has no solution.

        In C: GfOperatorSetFailureHint.
        """
        _GfOperatorSetFailureHint(self, hint)

    @staticmethod
    def elasticity(lagrange: Discretization) -> Operator:
        """The elasticity operator on a Lagrange discretization.

        An elastic body on Lagrange elements in 2D or 3D: ``density (u'' + damping u') - div sigma = force + density
        gravity``. Variable: `displacement`, of second order in time. Positions and loads are those of the body
        before it moves.

        | coefficient | default | |
        |---|---|---|
        | `young`, `poisson`, `density`, `damping` | 1, 0.3, 1, 0 | |
        | `force`, `gravity` | 0 | vectors; the first is for a unit of volume |
        | `stiffness_xx` ... `stiffness_yz` | 0 | tensors: the rows of an anisotropic stiffness |
        | `law` | `hooke` | or `st_venant_kirchhoff`, for large deflections |
        | `plane` | `strain` | or `stress`, in 2D |
        | `mass` | `consistent` | or `lumped` |
        | `linear_solver` | `automatic` | or `direct`, or `multigrid` |

        All but the choices may differ by region, and vary with position, time and the state.

        The stiffness is Voigt's matrix in the order xx, yy, zz, xy, xz, yz, which gives the stress from the strain
        with its shears doubled; in 2D it has the first four rows and columns. It must be symmetric and positive
        definite, and takes the place of `young` and `poisson` wherever it is not zero.

        Boundary quantities: the vectors `displacement`, `traction` (0 is the default) and `nodal_force`, which is
        added to each node as it is; `pressure`; and `symmetry`, which lets the body slide along the boundary. Where
        boundaries overlap, the one set last holds.

        Diagnostics: `kinetic_energy`, `strain_energy`, `total_energy`; on a boundary, `force_x`, `force_y` and
        `force_z` that the body exerts on its support. Derived fields: `nodal_force`, those forces at each node, and
        `stress`, Cauchy's, averaged to the nodes.

        In C: GfOperatorCreateElasticity.
        """
        return cast(Operator, _GfOperatorCreateElasticity(lagrange))

    @staticmethod
    def mesh_motion(lagrange: Discretization) -> Operator:
        """The motion of a mesh, to be joined before Navier-Stokes flow: an elastic body whose cells are the stiffer
        the nearer they are to a boundary that moves. Its variable is `mesh_displacement`. Boundaries stay where they
        are unless they have the quantity `mesh_displacement`, or slide as a line of `symmetry`. The stiffness falls
        as the distance to the power `mesh_stiffening` (2). It has the choice `linear_solver` too.

        An elastic body on Lagrange elements in 2D or 3D: ``density (u'' + damping u') - div sigma = force + density
        gravity``. Variable: `displacement`, of second order in time. Positions and loads are those of the body
        before it moves.

        | coefficient | default | |
        |---|---|---|
        | `young`, `poisson`, `density`, `damping` | 1, 0.3, 1, 0 | |
        | `force`, `gravity` | 0 | vectors; the first is for a unit of volume |
        | `stiffness_xx` ... `stiffness_yz` | 0 | tensors: the rows of an anisotropic stiffness |
        | `law` | `hooke` | or `st_venant_kirchhoff`, for large deflections |
        | `plane` | `strain` | or `stress`, in 2D |
        | `mass` | `consistent` | or `lumped` |
        | `linear_solver` | `automatic` | or `direct`, or `multigrid` |

        All but the choices may differ by region, and vary with position, time and the state.

        The stiffness is Voigt's matrix in the order xx, yy, zz, xy, xz, yz, which gives the stress from the strain
        with its shears doubled; in 2D it has the first four rows and columns. It must be symmetric and positive
        definite, and takes the place of `young` and `poisson` wherever it is not zero.

        Boundary quantities: the vectors `displacement`, `traction` (0 is the default) and `nodal_force`, which is
        added to each node as it is; `pressure`; and `symmetry`, which lets the body slide along the boundary. Where
        boundaries overlap, the one set last holds.

        Diagnostics: `kinetic_energy`, `strain_energy`, `total_energy`; on a boundary, `force_x`, `force_y` and
        `force_z` that the body exerts on its support. Derived fields: `nodal_force`, those forces at each node, and
        `stress`, Cauchy's, averaged to the nodes.

        In C: GfOperatorCreateMeshMotion.
        """
        return cast(Operator, _GfOperatorCreateMeshMotion(lagrange))

    def set_cell_term(self, term: BatchFunction, tangent: Optional[BatchFunction] = None) -> None:
        """Sets the term in the cells, which takes the place of a residual. Its `tangent` may be None, and is then
        differenced at the points. A tangent treats coefficients as given: what those take from the state is always
        differenced. The operator's coefficients may from now on differ between regions, and it has the choice
        `linear_solver` of elasticity.h, which counts if it has one variable.

        `term`: called with (batch).

        `tangent`: called with (batch).

        In C: GfOperatorSetCellTerm.
        """
        _GfOperatorSetCellTerm(self, term, tangent)

    def set_lumped_term(self, term: Optional[BatchFunction] = None, tangent: Optional[BatchFunction] = None) -> None:
        """A further term whose points are the nodes, with positive weights, as for a lumped mass. None removes it.

        `term`: called with (batch).

        `tangent`: called with (batch).

        In C: GfOperatorSetLumpedTerm.
        """
        _GfOperatorSetLumpedTerm(self, term, tangent)

    def set_boundary_term(
            self, quantity: str, variable: str, term: BatchFunction, tangent: Optional[BatchFunction] = None,
    ) -> None:
        """Gives a boundary quantity a term on the faces where it holds. On each face, the quantity of a `variable`
        that was prescribed last holds. A quantity that the operator lacks is added, as a scalar.

        `term`: called with (batch).

        `tangent`: called with (batch).

        In C: GfOperatorSetBoundaryTerm.
        """
        _GfOperatorSetBoundaryTerm(self, quantity, variable, term, tangent)

    def set_constraint(self, quantity: str, variable: str, constraint: Union[c.Constraint, str]) -> None:
        """Makes a boundary quantity a constraint. One that the operator lacks is added, in the shape that it needs.
        With "definite", terms see the given values from the start, which keeps the Jacobian symmetric.

        In C: GfOperatorSetConstraint.
        """
        _GfOperatorSetConstraint(self, quantity, variable, constraint)

    def set_default_quantity(self, quantity: str) -> None:
        """The quantity that holds, with the value 0, on outer faces where its variable has none.

        In C: GfOperatorSetDefaultQuantity.
        """
        _GfOperatorSetDefaultQuantity(self, quantity)

    def allow_mesh_motion(self) -> None:
        """Lets the mesh move, by adding the coefficients `mesh_displacement` and `mesh_velocity`; see
        navier_stokes.h.

        In C: GfOperatorAllowMeshMotion.
        """
        _GfOperatorAllowMeshMotion(self)

    @staticmethod
    def heat(discretization: Discretization) -> Operator:
        """The heat operator on a staggered or a Lagrange discretization.

        Heat on a staggered grid or on finite elements: `heat_capacity (dT/dt + div(v T)) = div(conductivity grad T)
        + heating`.

        Variable: `temperature`. On a staggered grid, advection is the explicit part. If `velocity` is the variable
        of a part whose diagnostic `compressibility` is 0, what its solve leaves of `div v` does not act on a datum
        of temperature.

        | coefficient | default | |
        |---|---|---|
        | `conductivity` | 1 | may vary, also with the state |
        | `heating` | 0 | input; power for a unit of volume |
        | `velocity` | 0 | input, a vector |
        | `heat_capacity` | 1 | for a unit of volume |

        On a staggered grid all but the velocity may differ by material, position and state. A flow through a heat
        capacity that varies closes the budget only as well as it carries that capacity.

        If `velocity` is that of a Stokes operator whose `approximation` is not `boussinesq`, the capacity and the
        flux are multiplied by its reference density `rho`. With its coefficients, the `heat_capacity` `c` and the
        absolute temperature `Ta = T + temperature_offset`, its own temperature then also gets

            s tau:D - c rho Di v_up Ta + s rho Ta phaseN_slope phaseN_weight (dX/dt + v.grad X),   s = c Di/rayleigh.

        `s` is 1 in physical units, and is taken for 1 where `rayleigh` is 0. The diagnostics `shear_heating` and
        `adiabatic_heating` are the integrals of the first two terms, and `heat_supply` includes all three.

        The choice `differences` is `automatic`, `second_order` or `fourth_order`. The last needs an evenly spaced
        box with whole walls, a constant conductivity and capacity, and Boussinesq's approximation; `automatic` takes
        it where it has those and a flow. The diagnostic `difference_order` tells which is in use, 2 or 4. Walls and
        the flow stay of second order, but isoviscous convection errs some twenty times less.

        Boundary quantities: `temperature`, or `heat_flux` into the domain, which at 0 is the default. With fluxes
        alone there is no unique steady state, and Solver.solve() refuses, unless a joined part ties the heating to
        the temperature. Stepping in time needs no fixed temperature.

        Diagnostics: `mean_temperature`, `heat_content`, and `heat_supply` (inflow plus heating), which integrators
        total as `heat_supplied`: the budget closes when that equals the change of `heat_content`, which counts the
        void above a free surface too. On a boundary: `mean_temperature`, `heat_flow` (conducted into the domain)
        and, on `bottom` and `top`, `nusselt`: the upward heat flow over that of conduction between the two walls'
        mean temperatures at the mean conductivity. Derived field on a staggered grid: `heat_flux`, the vector of the
        scheme's own conduction through the faces.

        On Lagrange elements all terms are implicit, and advection is `v . grad T`, so with a flow the budget closes
        only to the error of the mesh. All four coefficients may differ by region and vary with the state. In place
        of `differences` there are `streamline_diffusion` (0.5), `mesh_displacement` and `mesh_velocity` as in
        navier_stokes.h, and `linear_solver` as in elasticity.h. `nusselt` needs a flat layer. For couplers there is
        `nodal_heat`: as a boundary quantity it enters at each node as it is, and as a derived field it is what
        leaves at the nodes of fixed temperature.

        In C: GfOperatorCreateHeat.
        """
        return cast(Operator, _GfOperatorCreateHeat(discretization))

    @staticmethod
    def lagrangian(staggered: Discretization) -> Operator:
        """The Lagrangian operator on a staggered discretization of a radial grid.

        Elastic-plastic and gas dynamics on a radial grid that moves with the material. Mass is conserved exactly,
        and total energy to round-off. The operator has a step of its own, of second order, for Integrator.

        Variables: `displacement` and `velocity` on the nodes; the specific internal `energy`, the stress `deviator`
        and `plastic_strain` in the cells; and the number `boundary_work`. Positions are those before the motion.

        Each coefficient may differ between regions. With `mu = rho/density - 1`, the pressure is the sum of four
        laws, each of which is zero by default:

        | coefficient | default | |
        |---|---|---|
        | `density` | 1 | before the motion; a function or a field is read once |
        | `bulk_modulus` | 0 | linear: `K mu` |
        | `gamma` | 1 | ideal gas: `(gamma - 1) rho e` |
        | `sound_speed`, `hugoniot_slope`, `gruneisen` | 0 | Mie-Grüneisen, as below |
        | `pressure` | 0 | a constant, or a function that asks Points.get_values() for `density` and `energy` |
        | `shear_modulus` | 0 | |
        | `yield_stress`, `hardening` | infinite, 0 | `sqrt(3 s:s/2) <= yield_stress + hardening plastic_strain` |
        | `linear_viscosity`, `quadratic_viscosity` | 0.5, 1.3 | artificial; limited so that it acts only in shocks |
        | `courant` | 0.8 | the share of the stable step that is taken, for all regions |

        The Mie-Grüneisen pressure is `density (c^2 mu (1 + mu - G mu/2)/(1 + mu - s mu)^2 + G e)`.

        Boundary quantities: `pressure`, which at 0 is the default; the radial `velocity`; or `non_reflecting`, whose
        value is the ambient pressure. The centre stays at rest.

        Diagnostics: `mass`, `kinetic_energy`, `internal_energy`, `total_energy` and `boundary_work`, for the whole
        sphere, a unit length of cylinder or a unit area; on a boundary, `radius`. Derived fields: `density`,
        `pressure`.

        An inverted cell or an imaginary sound speed is an error of class ModelError.

        In C: GfOperatorCreateLagrangian.
        """
        return cast(Operator, _GfOperatorCreateLagrangian(staggered))

    @staticmethod
    def markers(staggered: Discretization) -> Operator:
        """Markers that carry the materials and their history. A state has them as `markers`, and needs
        Markers.fill().

        The coefficient `shear_modulus` (infinite) makes the Stokes flow a Maxwell body with Jaumann's rate. It may
        differ by material, position and state. If the state has the variable `stress`, that holds the elasticity
        instead. Outside a step, as at the start or for Solver.solve(), the flow is that of a hundredth of the
        shortest relaxation time.

        Boundary quantity: `material`, the number of the one that enters, with no history. Without it, what enters is
        like what is inside. Diagnostic: `marker_count`. Derived fields: `material`, the number of the one with the
        greatest share; the share of each, under its name, which is 0 above a free surface; and the mean of
        `plastic_strain` and of each of the caller's histories.

        Materials that move: markers, passive tracers, and compositional fields, on any staggered grid.

        Name the materials with Grid.add_material(), and give them coefficients as regions: `viscosity@crust`. Join
        one of these operators to Stokes flow, heat or both, and it tells them where each material is. Each follows
        the input `velocity`, by a scheme of second order in time, in steps of any length. Its `courant` (0.5) is the
        most cells that it crosses in a step that the integrator chooses. Solvers and eigenproblems hold it where it
        is. Markers and tracers have no variables, so they need a part that has.

        Markers are part of a state without being variables. Field.duplicate(), snapshots and checkpoints keep them,
        and Field.combine() leaves them alone. A state's markers may be changed between steps; the integrator then
        starts afresh.

        | property of markers | |
        |---|---|
        | `coordinates`, `number` | a number is never given twice |
        | `material`, `volume` | not of tracers |
        | `plastic_strain` | the time integral of the plastic strain rate of Stokes flow; not of tracers |
        | `stress` | the deviatoric stress, a tensor, where there is a `shear_modulus`; a step without one clears it;
        not of tracers |
        | the caller's | see Operator.add_history() |

        A cell keeps a marker in each of its corners, by splitting one, and at most twice the markers that it began
        with, by merging pairs of one material. Markers are lost where they leave the grid.

        In C: GfOperatorCreateMarkers.
        """
        return cast(Operator, _GfOperatorCreateMarkers(staggered))

    @staticmethod
    def tracers(staggered: Discretization) -> Operator:
        """Passive tracers, which are never split or merged. A state has them as `tracers`, and gets them from
        Markers.add_tracers(). Diagnostic: `tracer_count`.

        Materials that move: markers, passive tracers, and compositional fields, on any staggered grid.

        Name the materials with Grid.add_material(), and give them coefficients as regions: `viscosity@crust`. Join
        one of these operators to Stokes flow, heat or both, and it tells them where each material is. Each follows
        the input `velocity`, by a scheme of second order in time, in steps of any length. Its `courant` (0.5) is the
        most cells that it crosses in a step that the integrator chooses. Solvers and eigenproblems hold it where it
        is. Markers and tracers have no variables, so they need a part that has.

        Markers are part of a state without being variables. Field.duplicate(), snapshots and checkpoints keep them,
        and Field.combine() leaves them alone. A state's markers may be changed between steps; the integrator then
        starts afresh.

        | property of markers | |
        |---|---|
        | `coordinates`, `number` | a number is never given twice |
        | `material`, `volume` | not of tracers |
        | `plastic_strain` | the time integral of the plastic strain rate of Stokes flow; not of tracers |
        | `stress` | the deviatoric stress, a tensor, where there is a `shear_modulus`; a step without one clears it;
        not of tracers |
        | the caller's | see Operator.add_history() |

        A cell keeps a marker in each of its corners, by splitting one, and at most twice the markers that it began
        with, by merging pairs of one material. Markers are lost where they leave the grid.

        In C: GfOperatorCreateTracers.
        """
        return cast(Operator, _GfOperatorCreateTracers(staggered))

    @staticmethod
    def composition(staggered: Discretization, name: str) -> Operator:
        """A field that the flow carries: the scalar variable `name`. Its integral is conserved, and in a flow
        without divergence it stays within its bounds. If a material has that name, the field is its share, and the
        first material without such a field has the rest. Boundary quantity: `name`, where the flow enters; without
        it, the value inside.

        Materials that move: markers, passive tracers, and compositional fields, on any staggered grid.

        Name the materials with Grid.add_material(), and give them coefficients as regions: `viscosity@crust`. Join
        one of these operators to Stokes flow, heat or both, and it tells them where each material is. Each follows
        the input `velocity`, by a scheme of second order in time, in steps of any length. Its `courant` (0.5) is the
        most cells that it crosses in a step that the integrator chooses. Solvers and eigenproblems hold it where it
        is. Markers and tracers have no variables, so they need a part that has.

        Markers are part of a state without being variables. Field.duplicate(), snapshots and checkpoints keep them,
        and Field.combine() leaves them alone. A state's markers may be changed between steps; the integrator then
        starts afresh.

        | property of markers | |
        |---|---|
        | `coordinates`, `number` | a number is never given twice |
        | `material`, `volume` | not of tracers |
        | `plastic_strain` | the time integral of the plastic strain rate of Stokes flow; not of tracers |
        | `stress` | the deviatoric stress, a tensor, where there is a `shear_modulus`; a step without one clears it;
        not of tracers |
        | the caller's | see Operator.add_history() |

        A cell keeps a marker in each of its corners, by splitting one, and at most twice the markers that it began
        with, by merging pairs of one material. Markers are lost where they leave the grid.

        In C: GfOperatorCreateComposition.
        """
        return cast(Operator, _GfOperatorCreateComposition(staggered, name))

    def add_history(self, name: str) -> None:
        """Gives the markers or tracers of `op` a further scalar, before that is joined or has a state. It starts at
        zero, and changes at the rate of the new coefficient `NAME_rate` (0), a constant or a function, which may
        differ by material. That function and those of the other parts' coefficients may ask Points.get_values() for
        it. That function may also ask for the state's scalars in the cells, and for the `strain_rate` of a Stokes
        flow. There is room for 14.

        In C: GfOperatorAddHistory.
        """
        _GfOperatorAddHistory(self, name)

    @staticmethod
    def navier_stokes(lagrange: Discretization) -> Operator:
        """The Navier-Stokes operator on a Lagrange discretization of degree 2.

        Incompressible flow on Taylor-Hood elements in 2D or 3D, on a mesh that may move with the velocity `w`:

            density (dv/dt + (v - w).grad v) - div(2 viscosity D) + grad p = force + rayleigh temperature e_up,   div
        v = 0.

        Up is the last axis. Variables: `velocity`, and `pressure` on elements of degree 1, which may jump across a
        boundary that lies inside the mesh. Functions see the moved positions; fields are probed, and states are
        stored, at the positions before the motion.

        | coefficient | default | |
        |---|---|---|
        | `density` | 1 | of the inertia; weight is a `force` |
        | `viscosity` | 1 | input; the dynamic one |
        | `force` | 0 | input, a vector; for a unit of volume |
        | `rayleigh`, `temperature` | 0, 0 | the second is an input; the first is rho g alpha in physical units |
        | `streamline_diffusion` | 0.2 | `delta` in `delta h/(2 b) min(Re/6, 1)`, on the full residual |
        | `grad_div` | 0.02 | `tau` in `tau h b`, which fades in between `Re` = 1 and 2 |
        | `mesh_displacement` | 0 | input, a vector; a function of it sees the positions before the motion |
        | `mesh_velocity` | 0 | needed only if the displacement is a field that is not a variable of the state |
        | `linear_solver` | `automatic` | or `direct`, or the `block` preconditioner |

        Here `b` is the size of `v - w`, `h` the cell's length along it, and `Re = h b/(2 nu)`. `density`,
        `viscosity`, `force` and `rayleigh` may differ by region, and vary with position, time and the state.

        Boundary quantities: `wall`, which moves with the mesh and is the default; the vectors `velocity` and
        `traction`; `symmetry`, a wall that the fluid slides along; `pressure`, whose value is `p0` in `viscosity
        dv/dn = (p - p0) n`; and `outlet`, which is the same but damps any inflow, and so cannot drive one. Where
        boundaries overlap, the one set last holds. Where they meet, no flow passes a wall. In each closed piece of
        fluid the pressure has zero mean, and the given velocities must balance.

        Diagnostics: `vrms`, and `flow_energy`, the kinetic one. On a boundary: `force_x`, `force_y` and `force_z`
        that the fluid exerts on a wall, from the discrete residual, and the outward `flow_rate`. Derived fields:
        `nodal_force`, those forces on each node; `vorticity`; and `stress`, which includes the pressure.

        In C: GfOperatorCreateNavierStokes.
        """
        return cast(Operator, _GfOperatorCreateNavierStokes(lagrange))

    @staticmethod
    def join(parts: Sequence[Operator]) -> Operator:
        """One operator made of `count` others, whose state has the variables of them all. The parts are shared, not
        copied. A setting made on the whole goes to every part that knows its name.

        In C: GfOperatorJoin.
        """
        return cast(Operator, _GfOperatorJoin(parts))

    def set_scope(self, scope: str) -> None:
        """Puts `scope` and a dot before the names of an operator's variables, so that two of a kind can be joined:
        the second heat operator then has `salt.temperature`. Through a join, its settings and diagnostics answer to
        such names alone, as `salt.conductivity`; on `op` itself the scope may be left out. Its inputs take a
        variable of their own scope before one without. Call it once, before `op` is joined or has a state. A scope
        is letters, digits and `_`.

        In C: GfOperatorSetScope.
        """
        _GfOperatorSetScope(self, scope)

    def connect(self, input: str, variable: Optional[str] = None) -> None:
        """Binds an input to the `variable` of that full name, or for None to the variable of its own name again. A
        state that lacks the variable is refused when it is used.

        In C: GfOperatorConnect.
        """
        _GfOperatorConnect(self, input, variable)

    def get_name_count(self, kind: Union[c.NameKind, str]) -> int:
        """The number of different names of a kind. Local.

        In C: GfOperatorGetNameCount.
        """
        return cast(int, _GfOperatorGetNameCount(self, kind))

    def get_name(self, kind: Union[c.NameKind, str], index: int) -> str:
        """One of them, counted from 0; it is lent. Local.

        In C: GfOperatorGetName.
        """
        return cast(str, _GfOperatorGetName(self, kind, index))

    def get_component_count(self, kind: Union[c.NameKind, str], name: str) -> int:
        """The number of components that the values, the function or the field of a setting must have. `kind` is
        "coefficients" or "boundary_quantities". It is an error if joined parts differ in it. Local.

        In C: GfOperatorGetComponentCount.
        """
        return cast(int, _GfOperatorGetComponentCount(self, kind, name))

    def describe(self) -> str:
        """Its parts, with their variables, settings, boundary conditions, diagnostics and abilities.

        In C: GfOperatorDescribe.
        """
        return cast(str, _GfOperatorDescribe(self))

    def create_state(self) -> Field:
        """A new state for the operator at time zero: zero, unless the model names another start.

        In C: GfOperatorCreateState.
        """
        return cast(Field, _GfOperatorCreateState(self))

    def set_parameter(self, name: str, value: float) -> None:
        """Sets a coefficient to one number, everywhere and in all its components.

        In C: GfOperatorSetParameter.
        """
        _GfOperatorSetParameter(self, name, value)

    def get_parameter(self, name: str) -> float:
        """The value of a coefficient that is one number. Local.

        In C: GfOperatorGetParameter.
        """
        return cast(float, _GfOperatorGetParameter(self, name))

    def set_choice(self, name: str, choice: str) -> None:
        """Picks one of a model's named alternatives.

        In C: GfOperatorSetChoice.
        """
        _GfOperatorSetChoice(self, name, choice)

    def get_choice(self, name: str) -> str:
        """The alternative that holds. Local.

        In C: GfOperatorGetChoice.
        """
        return cast(str, _GfOperatorGetChoice(self, name))

    def set_coefficient_values(self, name: str, values: ArrayLike, *, region: Optional[str] = None) -> None:
        """Sets a coefficient to constant components in a region, or everywhere if `region` is None.

        In C: GfOperatorSetCoefficientValues.
        """
        _GfOperatorSetCoefficientValues(self, region, name, values)

    def set_coefficient_function(self, name: str, function: PointFunction, *, region: Optional[str] = None) -> None:
        """Sets a coefficient to a function in a region, or everywhere. `user` must outlive the operator's use of it.

        `function`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfOperatorSetCoefficientFunction.
        """
        _GfOperatorSetCoefficientFunction(self, region, name, function)

    def set_coefficient_field(self, name: str, variable: Field, *, region: Optional[str] = None) -> None:
        """Sets a coefficient to a variable, on any grid that covers the region. Later changes to its values count.

        In C: GfOperatorSetCoefficientField.
        """
        _GfOperatorSetCoefficientField(self, region, name, variable)

    def set_boundary_value(self, boundary: str, quantity: str, value: float) -> None:
        """Prescribes a quantity on a boundary as one number, in all its components. It replaces what it conflicts
        with.

        In C: GfOperatorSetBoundaryValue.
        """
        _GfOperatorSetBoundaryValue(self, boundary, quantity, value)

    def set_boundary_values(self, boundary: str, quantity: str, values: ArrayLike) -> None:
        """Prescribes a quantity on a boundary as constant components.

        In C: GfOperatorSetBoundaryValues.
        """
        _GfOperatorSetBoundaryValues(self, boundary, quantity, values)

    def set_boundary_function(self, boundary: str, quantity: str, function: PointFunction) -> None:
        """Prescribes a quantity on a boundary as a function of position and time.

        `function`: a function of arrays of the coordinates, as `lambda x, z: x * z`; see `PointFunction`.

        In C: GfOperatorSetBoundaryFunction.
        """
        _GfOperatorSetBoundaryFunction(self, boundary, quantity, function)

    def set_boundary_field(self, boundary: str, quantity: str, variable: Field) -> None:
        """Prescribes a quantity on a boundary as the values that a variable has there.

        In C: GfOperatorSetBoundaryField.
        """
        _GfOperatorSetBoundaryField(self, boundary, quantity, variable)

    def get_diagnostic(self, state: Field, name: str, *, boundary: Optional[str] = None) -> float:
        """A named number computed from a state: on a boundary, or for the whole domain if `boundary` is None. Time
        derivatives count as zero; Integrator.get_diagnostic() knows them.

        In C: GfOperatorGetDiagnostic.
        """
        return cast(float, _GfOperatorGetDiagnostic(self, state, boundary, name))

    def create_derived_field(self, state: Field, name: str) -> Field:
        """A new field with a named quantity computed from a state, such as the viscosity.

        In C: GfOperatorCreateDerivedField.
        """
        return cast(Field, _GfOperatorCreateDerivedField(self, state, name))

    def apply_jacobian(self, state: Field, shifts: ArrayLike, is_transposed: bool, input: Field, result: Field) -> None:
        """``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''`` about `state` at rest, or its transpose, times
        `input`. An operator without that action of its own is assembled for each call.

        In C: GfOperatorApplyJacobian.
        """
        _GfOperatorApplyJacobian(self, state, shifts, is_transposed, input, result)

    def solve_jacobian(self, state: Field, shifts: ArrayLike, is_transposed: bool, input: Field, result: Field) -> None:
        """Solves that matrix, or its transpose, times `result` = `input`, to about nine digits. Where the operator
        has a null space, `input` must be balanced, and `result` is one of the solutions. The transpose is assembled
        and factored. `result` is a field of its own, and stays as it was on failure; a singular matrix is an error
        of class NotConvergedError.

        In C: GfOperatorSolveJacobian.
        """
        _GfOperatorSolveJacobian(self, state, shifts, is_transposed, input, result)

    def compute_residual(
            self, state: Field, residual: Field, *, rate: Optional[Field] = None, acceleration: Optional[Field] = None,
    ) -> None:
        """`F` at the time of `state`. `rate` and `acceleration` are its time derivatives, or None for zero.

        In C: GfOperatorComputeResidual.
        """
        _GfOperatorComputeResidual(self, state, rate, acceleration, residual)

    def compute_geoid(self, state: Field, degree: int, gravitation: ArrayLike) -> tuple[Reals, Reals]:
        """The dynamic topography and the geoid of a solved `state`, for an operator with Stokes flow. Each output
        has a set for the inner sphere and then one for the outer, and may be None. The entries of degree 0 are zero.
        Those of degree 1 are about the grid's centre, not the centre of mass, so the geoid has some.

        All of the radial `body_force` counts as the weight of a mass, under a `gravity` g that is one positive
        number. A topography is a mass for each area: its height outwards times the jump of density, that below less
        that above. The geoid is the potential over `4 pi G`, so its height is `4 pi G/g` times as much.
        `gravitation` has `4 pi G/g` times the jump of density at the inner and at the outer sphere, or zeros to
        leave out self-gravitation. That would change the flow under `tala`, and is refused there; `ala` is refused
        altogether.

        Returns (topography, geoid).

        In C: GfOperatorComputeGeoid.
        """
        return cast(tuple[Reals, Reals], _GfOperatorComputeGeoid(self, state, degree, gravitation))

    @staticmethod
    def shear_flow(chebyshev: Discretization) -> Operator:
        """Waves in the plane of any layers. Variables: the `stream_function` `psi`, with `u_r = i alpha psi` and
        ``u_z = -psi'``, and `vorticity` (``psi'' - alpha^2 psi``). Each layer has the further coefficients
        `base_flow` (0; a smooth function of `r`, continuous between layers), `density` and `viscosity` (1). The
        choices `bottom` and `top` are `wall`, or a plane of symmetry: `varicose` (`psi` odd) or `sinuous`. `gravity`
        (0) acts towards smaller `r`.

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateShearFlow.
        """
        return cast(Operator, _GfOperatorCreateShearFlow(chebyshev))

    @staticmethod
    def oblique_flow(chebyshev: Discretization) -> Operator:
        """The same layers, for waves with a further factor `exp(i beta y)` across the flow; `beta` starts as 0. Its
        modes include Squire's. Variables: the `normal_velocity` `u_r`, its `laplacian`, and the `normal_vorticity`
        `i beta u_z - i alpha u_y`.

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateObliqueFlow.
        """
        return cast(Operator, _GfOperatorCreateObliqueFlow(chebyshev))

    @staticmethod
    def stratified_flow(chebyshev: Discretization) -> Operator:
        """Oblique waves with the further variable `buoyancy`, an acceleration towards greater `r` that the flow
        carries. It vanishes on walls. Each layer has a `base_buoyancy` `B` (0; smooth, continuous between layers,
        and held steady), and diffuses it by one over `reynolds` times `prandtl` (1).

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateStratifiedFlow.
        """
        return cast(Operator, _GfOperatorCreateStratifiedFlow(chebyshev))

    @staticmethod
    def round_flow(chebyshev: Discretization) -> Operator:
        """Round layers with a `base_flow`, `density` and `viscosity` each, between the axis or an inner wall and an
        outer wall. Modes have a further factor `exp(i n theta)`, for the whole number `azimuthal` (0). Variables:
        `radial_velocity`, `azimuthal_velocity`, `axial_velocity`, and the `pressure` in viscous units.

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateRoundFlow.
        """
        return cast(Operator, _GfOperatorCreateRoundFlow(chebyshev))

    @staticmethod
    def round_jet(chebyshev: Discretization) -> Operator:
        """A round jet, on a grid as for a planar one, and with its `density_ratio`, `beta` and `k`. Its base flow is
        `beta (r^2 - 1)/4` inside and `(1/m - k) ln(r)/2 + k (r^2 - 1)/4` outside, so `k = 1/m` is core-annular flow
        driven by pressure. The choice `motion` is `driven`, or `still` for a thread at rest. The rest is as for a
        round flow.

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateRoundJet.
        """
        return cast(Operator, _GfOperatorCreateRoundJet(chebyshev))

    @staticmethod
    def jet(chebyshev: Discretization) -> Operator:
        """A planar jet, on a grid that has the bounds 0, 1 and that of the wall, and may have more. Its base flow,
        in the frame of the interface, is `beta (r^2 - 1)/2` inside and `(1/m - k)(r - 1) + k (r^2 - 1)/2` outside.

        Further coefficients, as ratios of outer to inner: `density_ratio` (m, 1), `beta` (kinematic viscosity, 1)
        and `k` (driving acceleration, 0). The choice `closure` is `given`, `hydrostatic` (k = 0) or `zero_flux` (no
        net flux in the wall's frame); `symmetry` is `varicose` or `sinuous`. Diagnostics: `k`, `wall_speed`, and the
        jet's `flux` through `0 < r < 1` in the wall's frame.

        The linear stability of immiscible layers in parallel shear flow, on a Chebyshev discretization. These
        operators have a pencil for Eigen, and no residual.

        The flow is along `z`, and the layers are stacked along `r`. A mode varies as `exp(i alpha (z - c t))`. With
        several layers, every operator has the variable `displacement` of the interfaces, after those named below.

        | coefficient | default | |
        |---|---|---|
        | `reynolds`, `alpha` | 1, 1 | positive; `alpha` may be 0 if the mode varies across the flow, and the problem
        is `evolution` |
        | `problem` | `temporal` | or `spatial` or `evolution` |
        | `frequency` | 1 | `alpha c`, for the spatial problem |
        | `tension` | 0 | of the interface above each layer |

        The temporal eigenvalue is `c`, with the growth rate `alpha Im c`; the spatial one is `alpha`, with `-Im
        alpha`; and that of the evolution is `s = -i alpha c`. A spatial spectrum also has modes that decay upstream
        and so look unstable: give it a target.

        For Response, the energy is the integral of the density times the squared velocity. To that a buoyancy adds
        its square over the greatest ``|B'|``, and an interface the size of its energy of tension and gravity.

        In C: GfOperatorCreateJet.
        """
        return cast(Operator, _GfOperatorCreateJet(chebyshev))

    @staticmethod
    def stokes(staggered: Discretization) -> Operator:
        """The Stokes operator on a staggered discretization of 2 or 3 dimensions.

        Stokes flow on a staggered box, annulus, shell, sphere or sector:

            -grad p + div(2 eta D + tau) + f = 0,   div v + p/K = 0,
            f = force + (rayleigh temperature - gravity density) e_up.

        Variables: `velocity`, `pressure`.

        | coefficient | default | |
        |---|---|---|
        | `viscosity` | 1 | input; the law below multiplies it |
        | `density`, `temperature` | 0 | inputs |
        | `force` | 0 | input, a vector |
        | `gravity` | 1 | |
        | `rayleigh` | 0 | the buoyancy of a unit of temperature: rho g alpha in physical units |
        | `bulk_modulus` | infinite | K, the optional penalty; one number |
        | `stabilization` | 1 | the share that a step counts of the weight which it moves across an interface; one
        number |

        All others, and those below but for `gas_constant`, may differ by material (see markers.h), position and
        state. A function that asks for `strain_rate` or `pressure` is a law of the caller's own, and is differenced
        for the tangent.

        Here `d` is the depth below the top, and `e` the root of `D:D/2` for the part of `D` that is not elastic.
        Between walls that all have a velocity, `p` is measured from its mean on the top. With every factor 1 by
        default, the viscosity is

            eta = viscosity exp(-temperature_exponent T + depth_exponent d)
                  exp((activation_temperature + activation_pressure p)/(T + temperature_offset)
                      - activation_temperature/(reference_temperature + temperature_offset))
                  (e/reference_strain_rate)^(1/stress_exponent - 1).

        Two further creeps are in series with that, or take its place where `viscosity` has not been set. Each has
        the rate

            NAME_factor tau^NAME_exponent exp(-(NAME_energy + p NAME_volume)/(gas_constant (T +
        temperature_offset))),

        with `tau` the root of `tau:tau/2`, for the names `diffusion` (exponent 1) and `dislocation` (3.5). The
        factors are 0 by default, and `gas_constant` is that of SI. A fluid at rest starts from its viscosity at
        `reference_strain_rate`.

        A finite `yield_stress` gives the strength `Y = yield_stress cos(friction_angle) + (sin(friction_angle) +
        friction) p`, and the viscosity `plastic_viscosity + Y/(2 e)`. With the `yield_law` `harmonic`, its inverse
        is added to `1/eta`, and a negative `p` counts as 0. With `sharp`, the lesser of the two holds, and tension
        leaves a hundredth of the cohesion. As the plastic strain goes from `softening_start` (0) to `softening_end`
        (1), the yield stress loses the share `yield_softening` (0), and both frictions the share
        `friction_softening` (0). That strain is the markers' plus the input `plastic_strain`. The result is kept
        between `least_viscosity` and `greatest_viscosity`.

        The choice `viscosity_mean` (`harmonic`, `geometric` or `arithmetic`) takes a material's viscosity from cells
        to edges. The first is right for shear along a jump, the second is more accurate if it is smooth, and the
        third keeps a thin stiff layer connected. The choice `material_mean` mixes the materials of one cell or edge:
        `harmonic`, `arithmetic`, or by default `laminate`, which is the first for shear along their interface and
        the second for stretching. With elastic markers it is the second unless the interface lies along the grid.

        Density and temperature are interpolated linearly to the faces; by cubics if they are variables of a part
        whose diagnostic `difference_order` is 4, and the layers are evenly spaced.

        **Compression.** The choice `approximation` is `boussinesq`, `eba` (extended Boussinesq), `tala` (truncated
        anelastic) or `ala` (anelastic liquid). The last three have the buoyancy `rayleigh rho (T - adiabat)`, and
        give heat to a joined heat operator; see heat.h. The last two have `div(rho v) = 0` and a stress without
        trace, and `ala` has `rho grad(p/rho)` for `grad p`. Elastic stresses are refused in all three, and markers,
        compositions and a free surface in the last two.

        | coefficient | default | |
        |---|---|---|
        | `dissipation_number` | 0 | Di, for a unit of length: alpha g/c_p in physical units |
        | `grueneisen` | 1 | one number, for the default `rho` |
        | `reference_density` | `exp(Di d/grueneisen)` | `rho`, over that at the top; 1 in `eba` |
        | `adiabat` | `temperature_offset (exp(Di d) - 1)` | if it depends on depth alone, it changes only the
        pressure |

        The last two may be fields or functions of position, but not of the state. They and Di are refused where the
        approximation has no use for them.

        **Phase transitions**, in any approximation. For N from 1 to 3, the dense phase has the share `X = (1 +
        tanh((d - phaseN_depth - phaseN_slope (T - phaseN_temperature))/phaseN_width))/2`, and adds `-rho
        phaseN_weight X e_up` to `f`. The weight is gravity times the jump of density, over `rho` at the transition,
        and 0 by default. A transition may be thinner than a cell, and then acts over about two. The slope is
        Clapeyron's over gravity times the density: a depth for a unit of temperature. Each is one number.

        The choice `linear_solver` (option `-gf_stokes_linear_solver`) is `automatic`, or one of the methods that it
        climbs through while they are too slow: `separable`, for a viscosity that varies with depth alone,
        `multigrid`, `robust` and `direct`. Later solves start with the method that worked, until the contrast has
        fallen tenfold. `-gf_stokes_pc_type lu` means `direct`. Descriptions of the operator and of its solvers name
        the method in use.

        Boundary quantities: the vectors `velocity` and `traction`; or separately `normal_velocity` or
        `normal_traction` (along the outward normal) and `tangential_velocity` or `tangential_traction` (vectors
        whose normal component is ignored). `free_slip` gives the normal velocity and no tangential traction; with
        the value 0 it is the default. `lithostatic` opens a wall: its normal traction is the value less the weight
        above, which on a side is that of the cells next to it, and on the bottom the mean of all; in `ala` it
        includes what that weight compresses. Parts of a wall may differ; see Grid.add_boundary(). In a closed domain
        the pressure has zero mean, unless a net inflow compresses a fluid of finite `bulk_modulus`. Rigid motions
        that the boundaries leave free are removed, along with any net force or torque on them; one that crosses a
        varying `reference_density` is refused.

        Diagnostics: `vrms`, `dissipation` (the work of the stress), `buoyancy_work` (the work of `f`),
        `compressibility` (1/K), and on a boundary `vrms`, `outflow` and `normal_force`. Derived fields: `viscosity`,
        `density`, `body_force` (`f`), `strain_rate` (of all of `D`), `plastic_strain_rate`, the tensor
        `deviatoric_stress`, its `stress_invariant`, and `normal_stress`, a vector whose components are the total
        normal stress on their faces; on walls it comes from the balance of the half cell, and gives the dynamic
        topography.

        In C: GfOperatorCreateStokes.
        """
        return cast(Operator, _GfOperatorCreateStokes(staggered))

    @staticmethod
    def stress(staggered: Discretization) -> Operator:
        """The stress operator on a staggered discretization of 2 or 3 dimensions.

        The stress of a Maxwell or Oldroyd-B fluid on a staggered grid:

            tau + lambda rate(tau) = 2 eta1 eta D,
            rate(tau) = dtau/dt + v.grad tau - (W tau - tau W) + a (D tau + tau D).

        Variable: `stress`. Joined with Stokes flow it takes `v` and the viscosity `eta` from there, and the total
        deviatoric stress is `2 eta2 eta D + tau`.

        | coefficient | default | |
        |---|---|---|
        | `eta1`, `eta2` | 1, 0 | the elastic and the solvent's share of the viscosity; `eta2 = 0` is Maxwell |
        | `deborah`, `shear_modulus` | 0, infinite | `lambda = eta (deborah + eta1/shear_modulus)`; set one |
        | `rate` | `upper` | a choice, as below |
        | `a` | 0 | between -1 and 1, for the rate `full` |
        | `velocity`, `viscosity` | 0, 1 | inputs, used without Stokes flow |
        | `stress_source` | 0 | input, a tensor added to the right-hand side |

        The modulus may vary, also by material and with the state. The rates are `partial` (the first term),
        `advected` (the first two), `jaumann` (a = 0), `upper` (a = -1), `lower` (a = 1) and `full`.

        Boundary quantity: `stress`, a tensor, taken where the flow enters. Without it, what enters has the stress
        inside.

        With `a` not zero, the conformation `I - a lambda tau/(eta1 eta)` must be positive definite. The flow carries
        its square root, where the modulus is one number, and a step that still leaves a cell short of that adds the
        least multiple of `I` that mends it. A start or a steady state that is not positive definite is an error of
        class ModelError. Diagnostic: `weissenberg`, the largest `lambda |tau|/(2 eta1 eta)`.

        Stokes flow asks the part that has `stress` for these things, which a caller's own law may offer too. The
        diagnostic `solvent_share` is `eta2`, and 1 without it. The derived field `effective_viscosity` is a tensor
        of the viscosity at each component's sites, with the stress's response at the shifts of the solve included.
        Creep and yield see the strain rate less the derived tensor `elastic_strain_rate`, if the diagnostic
        `elastic_share`, which is `eta1`, is above 0. They then also ask for the scalar `compliance`, `lambda/(eta1
        eta)`.

        In C: GfOperatorCreateStress.
        """
        return cast(Operator, _GfOperatorCreateStress(staggered))

    @staticmethod
    def surface(staggered: Discretization) -> Operator:
        """The surface operator on a staggered box that is not periodic upwards. The surface is part of its states
        without being a variable, as markers are, and a new state needs Field.set_surface().

        A free surface within a box: a height `h` over each column of cells, which moves by

            dh/dt = v_z - v . grad h + div(surface_diffusivity grad h).

        Join it to Stokes flow. The surface then bears no traction, and cuts through the cells, which count by their
        share below it. The box must leave it room to rise; a surface that reaches the top or the bottom is an error
        of class ModelError. Above it is a void, whose values mean nothing, and the Stokes operator's `top` takes no
        condition. Heat has the temperature of its `top` at the surface. Steps of any length are stable; see
        `stabilization` in stokes.h.

        | coefficient | default | |
        |---|---|---|
        | `surface_diffusivity` | 0 | may vary with position and time |
        | `air_viscosity` | 0 | above 0, weightless sticky air takes the place of the void, and the `top` is a wall
        again |
        | `velocity` | 0 | input, a vector |
        | `courant` | 0.5 | as in markers.h |

        Diagnostics: `mean_height`, `least_height`, `greatest_height`, and `surface_vrms`, the root mean square speed
        of the rock there. Derived fields: `rock`, each cell's share below the surface; and `surface_height` and
        `surface_velocity`, which are the same all the way down a column.

        In C: GfOperatorCreateSurface.
        """
        return cast(Operator, _GfOperatorCreateSurface(staggered))


class Solver(Handle):
    """The steady states of any operator, `F(t, u, 0, 0) = 0`."""

    def __init__(self, op: Operator) -> None:
        """A solver for an operator. It sees later changes to the operator's settings.

        In C: GfSolverCreate.
        """
        _GfSolverCreate.construct(self, op)

    def set_method(self, method: Union[c.SolverMethod, str]) -> None:
        """Option `-gf_solver_method default|newton|pseudo_time|picard`.

        In C: GfSolverSetMethod.
        """
        _GfSolverSetMethod(self, method)

    def set_tolerance(self, tolerance: float) -> None:
        """The accuracy, 1e-8 by default: the last correction relative to each variable's range or, for Stokes flow,
        the true scaled residual relative to the load. A datum of temperature or pressure is no part of a range.
        Where round-off allows less, a solve succeeds at what it allows, if that is five digits or more. Option
        `-gf_solver_tolerance`.

        In C: GfSolverSetTolerance.
        """
        _GfSolverSetTolerance(self, tolerance)

    def set_iteration_limit(self, limit: int) -> None:
        """The most iterations of any one linear or nonlinear solve, 500 by default. Option
        `-gf_solver_iteration_limit`.

        In C: GfSolverSetIterationLimit.
        """
        _GfSolverSetIterationLimit(self, limit)

    def set_coarsening_limit(self, limit: int) -> None:
        """The most times that a method halves the resolution; by default, until 32 cells (24 in 3D) span the height.
        Option `-gf_solver_coarsening_limit`.

        In C: GfSolverSetCoarseningLimit.
        """
        _GfSolverSetCoarseningLimit(self, limit)

    def solve(self, state: Field) -> None:
        """Replaces `state`, the first guess, by the solution. On failure `state` stays as it was.

        In C: GfSolverSolve.
        """
        _GfSolverSolve(self, state)

    def get_iterations(self) -> tuple[int, int]:
        """The work of the latest solve on the operator's own grid: nonlinear iterations, and iterations of the
        linear solvers of all its parts. Either output may be None. Local.

        Returns (nonlinear, linear).

        In C: GfSolverGetIterations.
        """
        return cast(tuple[int, int], _GfSolverGetIterations(self))

    def get_last_iterate(self) -> Field:
        """Lends the state at which the latest solve ended, which after a failure shows where it went wrong. The next
        solve changes it. Local.

        In C: GfSolverGetLastIterate.
        """
        return cast(Field, _GfSolverGetLastIterate(self))

    def get_residual_history(self) -> tuple[Reals, Reals]:
        """For each of those nonlinear iterations, whether or not they converged: the Euclidean norm of the rows that
        it set out to correct, and its correction as the tolerance measures it. They are lent until the next solve.
        Any output may be None. Local.

        Returns (residuals, corrections).

        In C: GfSolverGetResidualHistory.
        """
        return cast(tuple[Reals, Reals], _GfSolverGetResidualHistory(self))

    def describe(self) -> str:
        """Its settings, and the methods that the latest solve used.

        In C: GfSolverDescribe.
        """
        return cast(str, _GfSolverDescribe(self))

    def extrapolate(
            self, state: Field, levels: int, names: Sequence[str], *,
            boundaries: Optional[Sequence[Optional[str]]] = None,
    ) -> Reals:
        """Richardson extrapolation of `count` diagnostics of the steady `state` to zero cell size, for a
        second-order model. It solves again on `levels` (1 or 2) coarser grids, and on one more for each axis whose
        cells do not divide evenly. `boundaries` may be None, as may its entries.

        In C: GfSolverExtrapolate.
        """
        return cast(Reals, _GfSolverExtrapolate(self, state, levels, boundaries, names))


class Integrator(Handle):
    """The evolution of any operator.

    An integrator remembers the steps that led to the state that it last returned. Given that state it goes on; given
    any other, or another time, it starts afresh, and first solves for the variables without a time derivative.

    It also starts afresh from that state once a setting of the operator, or a field among them, has another value;
    its counts and totals go on. Only settings that change again after every single step are taken as samples of
    something smooth. What changes behind a function's user pointer cannot be seen: set the function again to make it
    known.
    """

    def __init__(self, op: Operator) -> None:
        """An integrator for an operator. It sees later changes to the operator's settings.

        In C: GfIntegratorCreate.
        """
        _GfIntegratorCreate.construct(self, op)

    def set_scheme(self, scheme: Union[c.Scheme, str]) -> None:
        """Option `-gf_integrator_scheme default|imex|bdf2|backward_euler|adams_bashforth|newmark|own_step`. A change
        of scheme starts afresh.

        In C: GfIntegratorSetScheme.
        """
        _GfIntegratorSetScheme(self, scheme)

    def set_newmark(self, beta: float, gamma: float) -> None:
        """Newmark's parameters, 1/4 and 1/2 by default.

        In C: GfIntegratorSetNewmark.
        """
        _GfIntegratorSetNewmark(self, beta, gamma)

    def set_spectral_radius(self, radius: float) -> None:
        """Makes Newmark's scheme damp unresolved vibrations by this factor a step, from 0.5 to 1, and stay of second
        order (Bossak's variant). Without that, long runs of a nonlinear body can blow up. It replaces
        Integrator.set_newmark().

        In C: GfIntegratorSetSpectralRadius.
        """
        _GfIntegratorSetSpectralRadius(self, radius)

    def set_step_size(self, step: float) -> None:
        """Fixes the size of the following steps; 0, the default, lets the integrator choose. Option
        `-gf_integrator_step`.

        In C: GfIntegratorSetStepSize.
        """
        _GfIntegratorSetStepSize(self, step)

    def set_longest_step(self, step: float) -> None:
        """Bounds the steps that the integrator chooses. Without a bound or a steady tolerance, data that depend on
        time hold them to 1/256 of the run up to the end time; a shorter pulse needs a bound. Option
        `-gf_integrator_longest_step`.

        In C: GfIntegratorSetLongestStep.
        """
        _GfIntegratorSetLongestStep(self, step)

    def set_tolerance(self, tolerance: float) -> None:
        """The error allowed in a chosen step, relative to each variable's range: 1e-5 by default. The error is also
        kept below its square root relative to the change in that step, so that small disturbances grow at the right
        rate, down to some 1e-12 of a variable's size. A variable of second order has no more range than it has moved
        since the start. Option `-gf_integrator_tolerance`.

        In C: GfIntegratorSetTolerance.
        """
        _GfIntegratorSetTolerance(self, tolerance)

    def set_solver_tolerance(self, tolerance: float) -> None:
        """The accuracy of the solves within a step, as for Solver.set_tolerance(). The linear solves go further
        where a step changes the state too little for that. Option `-gf_integrator_solver_tolerance`.

        In C: GfIntegratorSetSolverTolerance.
        """
        _GfIntegratorSetSolverTolerance(self, tolerance)

    def set_step_limit(self, limit: int) -> None:
        """The most steps that one Integrator.advance() may choose, a million by default. A run whose steps are far
        too short to arrive within the limit, and have stopped growing, is ended early. Option
        `-gf_integrator_step_limit`.

        In C: GfIntegratorSetStepLimit.
        """
        _GfIntegratorSetStepLimit(self, limit)

    def set_steady_tolerance(self, tolerance: float) -> None:
        """Ends Integrator.advance() once the state is steady: when going on at the present, falling rate for as long
        again would change it by less than `tolerance`, relatively. 0, the default, turns this off. Option
        `-gf_integrator_steady_tolerance`.

        In C: GfIntegratorSetSteadyTolerance.
        """
        _GfIntegratorSetSteadyTolerance(self, tolerance)

    def add_monitor(self, monitor: MonitorFunction) -> None:
        """Adds a monitor.

        `monitor`: called with (integrator, state).

        In C: GfIntegratorAddMonitor.
        """
        _GfIntegratorAddMonitor(self, monitor)

    def advance(self, state: Field, end_time: float) -> None:
        """Advances `state` from its own time to exactly `end_time`, which may be infinite if something else stops
        the run. An end time within round-off of the state's, on either side, is reached without a step. On failure
        `state` is the last accepted one.

        In C: GfIntegratorAdvance.
        """
        _GfIntegratorAdvance(self, state, end_time)

    def step(self, state: Field) -> None:
        """Advances `state` by one step.

        In C: GfIntegratorStep.
        """
        _GfIntegratorStep(self, state)

    def stop(self) -> None:
        """For monitors: makes Integrator.advance() return after this step. Local; one rank's call is enough.

        In C: GfIntegratorStop.
        """
        _GfIntegratorStop(self)

    def get_progress(self) -> tuple[int, int, float]:
        """The steps accepted and rejected since the start, and the size of the latest. Any output may be None.
        Local.

        Returns (accepted, rejected, step).

        In C: GfIntegratorGetProgress.
        """
        return cast(tuple[int, int, float], _GfIntegratorGetProgress(self))

    def get_rate(self) -> Field:
        """Lends the time derivative of the state. For an equation of second order, set it to give the initial
        velocity. It goes on with a state whose values or time have been changed. With both changed, the start is at
        rest unless the rate has been set since the last step.

        In C: GfIntegratorGetRate.
        """
        return cast(Field, _GfIntegratorGetRate(self))

    def get_diagnostic(self, name: str, *, boundary: Optional[str] = None) -> float:
        """As Operator.get_diagnostic() for the latest state, with its time derivatives. It also knows the totals
        that models have integrated over time, such as `heat_supplied`.

        In C: GfIntegratorGetDiagnostic.
        """
        return cast(float, _GfIntegratorGetDiagnostic(self, boundary, name))

    def create_derived_field(self, name: str) -> Field:
        """As Operator.create_derived_field() for the latest state, with its time derivatives.

        In C: GfIntegratorCreateDerivedField.
        """
        return cast(Field, _GfIntegratorCreateDerivedField(self, name))

    def get_last_iterate(self) -> Field:
        """As Solver.get_last_iterate(), for the latest step or start that was tried. Local.

        In C: GfIntegratorGetLastIterate.
        """
        return cast(Field, _GfIntegratorGetLastIterate(self))

    def get_residual_history(self) -> tuple[Reals, Reals]:
        """As Solver.get_residual_history(), for that try. Local.

        Returns (residuals, corrections).

        In C: GfIntegratorGetResidualHistory.
        """
        return cast(tuple[Reals, Reals], _GfIntegratorGetResidualHistory(self))

    def describe(self) -> str:
        """Its settings, its progress, and the methods that the latest step used.

        In C: GfIntegratorDescribe.
        """
        return cast(str, _GfIntegratorDescribe(self))

    def save_snapshot(self, state: Field, snapshot: Snapshot) -> None:
        """Copies `state` and all that the integrator remembers into the snapshot, in place of what that held.

        In C: GfIntegratorSaveSnapshot.
        """
        _GfIntegratorSaveSnapshot(self, state, snapshot)

    def load_snapshot(self, snapshot: Snapshot, state: Field) -> None:
        """Puts both back, as often as wanted; an empty snapshot is an error of class OrderError. The steps that
        follow repeat those after the save to the solver's tolerance. Settings are not part of a snapshot.

        In C: GfIntegratorLoadSnapshot.
        """
        _GfIntegratorLoadSnapshot(self, snapshot, state)

    def save_checkpoint(self, state: Field, path: Path) -> None:
        """Writes `state` and all that the integrator remembers to exactly `path`. An earlier file there stays intact
        until the new one is whole on the disk. It fails if `path` is a file of a series, or another program is
        writing it.

        In C: GfIntegratorSaveCheckpoint.
        """
        _GfIntegratorSaveCheckpoint(self, state, path)

    def load_checkpoint(self, path: Path, state: Field) -> None:
        """Reads a checkpoint, on any number of ranks, so that the run goes on as if never stopped. The grid, the
        operator's parts and its variables must be the same. Settings are the program's: constants that differ from
        those saved count as a changed setting, as if they had been set at that time in a run that went on. On
        failure nothing changes.

        In C: GfIntegratorLoadCheckpoint.
        """
        _GfIntegratorLoadCheckpoint(self, path, state)


class Eigen(Handle):
    """The small disturbances of any operator about a state, and how they depend on its parameters.

    A mode varies as `exp(s t)`, and its eigenvalue is `s`, unless the operator has a pencil of its own, as shear
    flows do. Complex numbers are pairs of doubles, real part first. Of a real operator's conjugate pair, only the
    member with `Im s >= 0` is given, unless the target is complex. Infinite eigenvalues are left out. A repeated
    eigenvalue is given once for each of its independent modes. Of modes that grow equally, the slower comes first.
    """

    def __init__(self, op: Operator) -> None:
        """An eigensolver for an operator. It sees later changes to the operator's settings.

        In C: GfEigenCreate.
        """
        _GfEigenCreate.construct(self, op)

    def set_selection(self, selection: Union[c.EigenSelection, str]) -> None:
        """Chooses the modes.

        In C: GfEigenSetSelection.
        """
        _GfEigenSetSelection(self, selection)

    def set_method(self, method: Union[c.EigenMethod, str]) -> None:
        """Option `-gf_eigen_method automatic|factors|preconditioner`. Where the iteration fails, the automatic
        method goes on to factors if they may fit.

        In C: GfEigenSetMethod.
        """
        _GfEigenSetMethod(self, method)

    def set_target(self, real: float, imaginary: float) -> None:
        """Selects "nearest", with this target.

        In C: GfEigenSetTarget.
        """
        _GfEigenSetTarget(self, real, imaginary)

    def set_frequency_limit(self, frequency: float) -> None:
        """Leaves out modes with `|Im s|` above this, unless the nearest are selected. An elastic body has hundreds
        that hardly decay, which the search for the most unstable would have to rule out one by one. Positive, and
        infinite by default.

        In C: GfEigenSetFrequencyLimit.
        """
        _GfEigenSetFrequencyLimit(self, frequency)

    def set_count(self, count: int) -> None:
        """How many modes are wanted, 1 by default; for "spectrum", how many at least. Option `-gf_eigen_count`.

        In C: GfEigenSetCount.
        """
        _GfEigenSetCount(self, count)

    def set_tolerance(self, tolerance: float) -> None:
        """The relative accuracy of the eigenvalues, 1e-10 by default, as far as round-off allows. A discretization
        of automatic resolution is refined to meet it. Option `-gf_eigen_tolerance`.

        In C: GfEigenSetTolerance.
        """
        _GfEigenSetTolerance(self, tolerance)

    def solve(self, state: Optional[Field] = None) -> None:
        """Finds the modes about `state`, which is taken as steady; None stands for a new state of the operator. It
        is an error of class NotConvergedError if fewer are found than are wanted, if a wanted one is not resolved by
        a Chebyshev discretization or is lost in round-off, or if the search cannot rule out a better one. Those that
        were found can then be read.

        In C: GfEigenSolve.
        """
        _GfEigenSolve(self, state)

    def get_mode_count(self) -> int:
        """The number of modes found. Local.

        In C: GfEigenGetModeCount.
        """
        return cast(int, _GfEigenGetModeCount(self))

    def get_eigenvalue(self, index: int) -> complex:
        """The eigenvalue of a mode, counted from 0. Local.

        In C: GfEigenGetEigenvalue.
        """
        return cast(complex, _GfEigenGetEigenvalue(self, index))

    def get_growth_rate(self, index: int) -> float:
        """The growth rate of a mode, the real part of the `s` that its eigenvalue stands for. Local.

        In C: GfEigenGetGrowthRate.
        """
        return cast(float, _GfEigenGetGrowthRate(self, index))

    def get_residual(self, index: int) -> float:
        """The residual of a mode, relative to the sizes of its equations' terms. Local.

        In C: GfEigenGetResidual.
        """
        return cast(float, _GfEigenGetResidual(self, index))

    def create_mode(self, index: int) -> tuple[Field, Field]:
        """A mode as two new fields, at the resolution at which it was found. The largest value of its first variable
        is 1. `imaginary` may be None.

        Returns (real, imaginary).

        In C: GfEigenCreateMode.
        """
        return cast(tuple[Field, Field], _GfEigenCreateMode(self, index))

    def create_adjoint_mode(self, index: int) -> tuple[Field, Field]:
        """The adjoint `y` of that mode `x`: `y^H Q = 0` for the pencil `Q` at the eigenvalue, and ``y^H Q' x = 1``,
        as plain sums over the values. That product is 0 for the other modes found with the same eigenvalue.
        `imaginary` may be None.

        Returns (real, imaginary).

        In C: GfEigenCreateAdjointMode.
        """
        return cast(tuple[Field, Field], _GfEigenCreateAdjointMode(self, index))

    def follow(self, index: int, parameter: str, values: ArrayLike, *, state: Optional[Field] = None) -> Complexes:
        """Follows a mode of the latest solve through `count` values of a parameter. `eigenvalues` receives a pair
        for each.

        In C: GfEigenFollow.
        """
        return cast(Complexes, _GfEigenFollow(self, state, index, parameter, values))

    def find_critical(self, parameter: str, lower: float, upper: float, *, state: Optional[Field] = None) -> float:
        """The value between `lower` and `upper` at which the growth rate of the first selected mode changes sign, or
        turns from zero to positive. The range may span many decades, and include zero. If there are several such
        values, it is one of them. If none is found the error has class ArgumentError; if the rate jumps across zero,
        NotConvergedError.

        In C: GfEigenFindCritical.
        """
        return cast(float, _GfEigenFindCritical(self, state, parameter, lower, upper))

    def trace_neutral_curve(
            self, parameters: Sequence[str], lower: ArrayLike, upper: ArrayLike, capacity: int, *,
            state: Optional[Field] = None,
    ) -> Reals:
        """Traces the curve of zero growth of two parameters, round its turning points, within the box from `lower`
        to `upper`. It begins at the critical value of the second parameter for the present value of the first.
        `points` receives `*count` pairs in order along the curve, at most `capacity`, spread over all of it. The
        curve is that of one mode; another may grow along parts of it.

        In C: GfEigenTraceNeutralCurve.
        """
        return cast(Reals, _GfEigenTraceNeutralCurve(self, state, parameters, lower, upper, capacity))

    def find_neutral_minimum(
            self, parameters: Sequence[str], lower: ArrayLike, upper: ArrayLike, *, state: Optional[Field] = None,
    ) -> Reals:
        """The point of that curve at which the second parameter is least. If another mode grows there, the search
        goes on along that mode's curve.

        In C: GfEigenFindNeutralMinimum.
        """
        return cast(Reals, _GfEigenFindNeutralMinimum(self, state, parameters, lower, upper))

    def describe(self) -> str:
        """Its settings, and the method and modes of the latest solve.

        In C: GfEigenDescribe.
        """
        return cast(str, _GfEigenDescribe(self))


class Output(Handle):
    """Time series in HDF5 with an XDMF description; tables of diagnostics; and checkpoints."""

    def __init__(self, path: Path, mode: Union[c.OutputMode, str], *, context: Optional[Context] = None) -> None:
        """A series in `path.h5` and `path.xdmf`. Both are whole and closed between calls, and can be moved together.
        Anyone may read them meanwhile. It fails, and leaves them intact, if another program has a handle on the
        series or if one of them is a checkpoint. ParaView cannot open them if the last part of `path` has a colon. A
        relative `path` starts at the working folder of this call, wherever the program goes later.

        In C: GfOutputCreate.
        """
        _GfOutputCreate.construct(self, context, path, mode)

    def write(self, field: Field) -> None:
        """Writes the variables of a field at its time, in Cartesian components. Fields of one time share a step, and
        steps are in order of time. If a later step holds one of these variables, by its name and grid, the run has
        been rewound and all later steps are dropped; otherwise they stay. A "number" is not drawn, and is left out.
        A kill or a full disk leaves the series as it was before the call, or after it.

        In C: GfOutputWrite.
        """
        _GfOutputWrite(self, field)

    def displace(self, displacement: Field) -> None:
        """Moves the grid of the step at the variable's time by a displacement, a vector that lives on the grid's
        points. It rewinds the series if a later step has that grid moved.

        In C: GfOutputDisplace.
        """
        _GfOutputDisplace(self, displacement)

    def write_markers(self, markers: Markers, most: int) -> None:
        """Writes a state's markers at its time, as a cloud of points with their properties. Of more than `most`, it
        takes about that many, by their numbers, and so the same ones on any ranks; 0 takes all.

        In C: GfOutputWriteMarkers.
        """
        _GfOutputWriteMarkers(self, markers, most)

    def describe(self) -> str:
        """Its files.

        In C: GfOutputDescribe.
        """
        return cast(str, _GfOutputDescribe(self))


class Participant(Handle):
    """One code in a coupling"""

    @staticmethod
    def with_operator(name: str, op: Optional[Operator] = None, *, context: Optional[Context] = None) -> Participant:
        """An operator on any discretization as a participant, with a new state, integrator and solver of its own.
        The operator may be on a context of some of the ranks; the others then pass None for it.

        In C: GfParticipantCreateWithOperator.
        """
        return cast(Participant, _GfParticipantCreateWithOperator(context, name, op))

    @staticmethod
    def from_operator(op: Operator, boundary: str, input: str, output: str) -> Participant:
        """The same for one of a pair, on Lagrange elements. It takes the vector boundary quantity `input` on
        `boundary`, and gives the variable or derived field `output` there.

        In C: GfParticipantCreateFromOperator.
        """
        return cast(Participant, _GfParticipantCreateFromOperator(op, boundary, input, output))

    def get_operator(self) -> Operator:
        """The operator of such a participant. Local.

        In C: GfParticipantGetOperator.
        """
        return cast(Operator, _GfParticipantGetOperator(self))

    def get_state(self) -> Field:
        """Its state, which may be set before the coupling begins. Local.

        In C: GfParticipantGetState.
        """
        return cast(Field, _GfParticipantGetState(self))

    def get_integrator(self) -> Integrator:
        """Its integrator. The coupler sets the steps, and monitors of it see every trial. Local.

        In C: GfParticipantGetIntegrator.
        """
        return cast(Integrator, _GfParticipantGetIntegrator(self))

    def get_solver(self) -> Solver:
        """Its steady solver, which is set to Newton's method. Local.

        In C: GfParticipantGetSolver.
        """
        return cast(Solver, _GfParticipantGetSolver(self))

    @staticmethod
    def distributed(
            name: str, advance: Optional[AdvanceFunction] = None, *, context: Optional[Context] = None,
    ) -> Participant:
        """The caller's own code as a participant, of which each rank has only its own points, or none. `advance` is
        called on the ranks that give one, which must be all that have points. It needs Participant.set_storage() or
        Participant.set_rollback() on those.

        `advance`: called with (start, end).

        In C: GfParticipantCreateDistributed.
        """
        return cast(Participant, _GfParticipantCreateDistributed(context, name, advance))

    def add_place(self, place: str, points: ArrayLike) -> None:
        """Gives such a participant a place, with this rank's `count` points of `dimension` coordinates, from 1 to 3.
        Some rank must have points. Points are numbered through the ranks in their order, and each is on one rank
        only.

        In C: GfParticipantAddPlace.
        """
        _GfParticipantAddPlace(self, place, points)

    def set_cells(self, place: str, points: ArrayLike) -> None:
        """Joins the points of a place by segments, triangles or tetrahedra, of 2, 3 or 4 `corners`. Any rank gives
        `count` of them, by the numbers of their points. Call it before the place is used in an exchange.

        In C: GfParticipantSetCells.
        """
        _GfParticipantSetCells(self, place, points)

    def get_point_count(self, name: str) -> int:
        """The number of this rank's points at the place of the data `name@place`, which need not have been added
        yet. Only for a participant from Participant.distributed(). Local.

        In C: GfParticipantGetPointCount.
        """
        return cast(int, _GfParticipantGetPointCount(self, name))

    def add_input(self, name: str, values: Reals) -> None:
        """Names the array into which the coupler writes the input `name@place` before each `advance`: `components`
        for each of this rank's points. The array must outlive the participant.

        In C: GfParticipantAddInput.
        """
        _GfParticipantAddInput(self, name, values)

    def add_output(self, name: str, values: Reals) -> None:
        """The same for an output, which the coupler reads at the start and after each `advance`.

        In C: GfParticipantAddOutput.
        """
        _GfParticipantAddOutput(self, name, values)

    def __init__(
            self, name: str, points: ArrayLike, components: int, take: TakeFunction, advance: AdvanceFunction,
            give: GiveFunction, *, context: Optional[Context] = None,
    ) -> None:
        """The caller's own code as one of a pair, with `count` interface points of two coordinates and `components`
        values each. These are whole and the same on every rank, and in an exchange are called `input` and `output`.
        Its callbacks are called on all ranks together. It needs Participant.set_storage() or
        Participant.set_rollback().

        `take`: called with (input).

        `advance`: called with (start, end).

        `give`: called with (), and returns `output`.

        In C: GfParticipantCreate.
        """
        _GfParticipantCreate.construct(self, context, name, points, components, take, advance, give)

    def set_segments(self, ends: ArrayLike) -> None:
        """Joins its points by straight segments of two indices each. Without segments, the nearest point's motion is
        taken.

        In C: GfParticipantSetSegments.
        """
        _GfParticipantSetSegments(self, ends)

    def set_storage(self, values: Reals) -> None:
        """Names the array that holds its whole state, which the coupler saves, restores and checkpoints: this rank's
        part if the participant is distributed, and else the same on all ranks. The array must outlive the
        participant. Local.

        In C: GfParticipantSetStorage.
        """
        _GfParticipantSetStorage(self, values)

    def set_rollback(self, save: RollbackFunction, restore: RollbackFunction) -> None:
        """For state that is not in such an array. Checkpoints of it are the caller's own affair. Local.

        `save`: called with ().

        `restore`: called with ().

        In C: GfParticipantSetRollback.
        """
        _GfParticipantSetRollback(self, save, restore)

    def set_substeps(self, count: int) -> None:
        """Lets any participant take `count` steps to each of the coupler's, with its input interpolated in time.
        Local.

        In C: GfParticipantSetSubsteps.
        """
        _GfParticipantSetSubsteps(self, count)

    def describe(self) -> str:
        """Its data, and what it is made of.

        In C: GfParticipantDescribe.
        """
        return cast(str, _GfParticipantDescribe(self))


class Coupler(Handle):
    """Participants that exchange named data on boundaries or in volumes. It knows no physics.

    A participant is an operator or the caller's own code. In each step they run in their order, each with the latest
    data of those before it and a guess at those of the rest, until the guesses hold. A coupler of operators can also
    become one operator; see Coupler.create_operator().

    Data are named `name@place`. An operator's place is a boundary; without one the data are in its whole volume. Its
    inputs are its boundary quantities and coefficients. Its outputs are its variables, their rates
    (``displacement'``) and its derived fields. Data are *values*, such as a temperature or a flux, or *amounts* on
    points, such as forces. On an operator, reactions, loads on nodes, and names that begin with `nodal_` are
    amounts.

    The simple case is a *pair*: the first participant takes a motion and gives a load, and the second takes that
    load and gives the motion.
    """

    @staticmethod
    def with_participants(participants: Sequence[Participant]) -> Coupler:
        """A coupler of `count` different participants of one context, without exchanges yet. Its time begins as that
        of the first participant that has a state, or else at zero.

        In C: GfCouplerCreateWithParticipants.
        """
        return cast(Coupler, _GfCouplerCreateWithParticipants(participants))

    def add_exchange(
            self, from_: Participant, output: str, to: Participant, input: str, kind: Union[c.ExchangeKind, str],
            method: Union[c.MappingMethod, str], factor: float,
    ) -> None:
        """Sends `factor` times an output of one participant to an input of another. That sets an operator's boundary
        quantity or coefficient now, as any setter would. What several exchanges bring to one input is added. An
        operator's vector on a boundary goes to a scalar as its component out of the giver, which points into a taker
        that lies against it. The input's place must lie on the output's if the exchange is consistent, and the other
        way round if it is conservative. A run that has begun starts afresh.

        In C: GfCouplerAddExchange.
        """
        _GfCouplerAddExchange(self, from_, output, to, input, kind, method, factor)

    def __init__(self, first: Participant, second: Participant) -> None:
        """A coupler of a pair. Motions are projected from the second's points to the first's, and loads, which are
        amounts, go back by the transpose: so force and work are conserved.

        In C: GfCouplerCreate.
        """
        _GfCouplerCreate.construct(self, first, second)

    @staticmethod
    def fluid_structure(grid: Grid, fluid_region: str, solid_region: str) -> Coupler:
        """Fluid-structure interaction between two regions of a mesh in 2D or 3D, on elements of degree 2. The first
        participant is mesh motion joined to Navier-Stokes flow, and the second a St Venant-Kirchhoff body, stepped
        with a spectral radius of 0.7. Set their materials and outer boundaries on their operators. Both know the
        boundary between them as `interface`.

        In C: GfCouplerCreateFluidStructure.
        """
        return cast(Coupler, _GfCouplerCreateFluidStructure(grid, fluid_region, solid_region))

    def get_participant(self, index: int) -> Participant:
        """A participant, counted from 0. Local.

        In C: GfCouplerGetParticipant.
        """
        return cast(Participant, _GfCouplerGetParticipant(self, index))

    def set_scheme(self, scheme: Union[c.Coupling, str]) -> None:
        """Option `-gf_coupler_scheme quasi_newton|aitken|relaxation|staggered`.

        In C: GfCouplerSetScheme.
        """
        _GfCouplerSetScheme(self, scheme)

    def set_relaxation(self, relaxation: float) -> None:
        """The constant relaxation, or the first of Aitken and quasi-Newton; 0.1 by default. For the single exchange
        it is the share of each new motion that the predictor takes up, 1 by default: less keeps it stable against
        more added mass, and lags by `(2 - r)/r^2` times the acceleration times the step squared. Option
        `-gf_coupler_relaxation`.

        In C: GfCouplerSetRelaxation.
        """
        _GfCouplerSetRelaxation(self, relaxation)

    def set_tolerance(self, tolerance: float) -> None:
        """The mismatch of each guessed output at which iteration ends, 1e-4 by default. It is relative to the
        output's departure from a uniform rate over the step, so that accelerations are as accurate at any step; in a
        steady solve, to a hundredth of a vector's size or of a scalar's spread. Option `-gf_coupler_tolerance`.

        In C: GfCouplerSetTolerance.
        """
        _GfCouplerSetTolerance(self, tolerance)

    def set_iteration_limit(self, limit: int) -> None:
        """The most iterations of a step, 100 by default. Option `-gf_coupler_iteration_limit`.

        In C: GfCouplerSetIterationLimit.
        """
        _GfCouplerSetIterationLimit(self, limit)

    def set_reuse(self, steps: int) -> None:
        """The number of earlier steps whose secants quasi-Newton keeps, 20 by default. Option `-gf_coupler_reuse`.

        In C: GfCouplerSetReuse.
        """
        _GfCouplerSetReuse(self, steps)

    def set_step_size(self, step: float) -> None:
        """The longest step, which must be set before advancing. Option `-gf_coupler_step`.

        In C: GfCouplerSetStepSize.
        """
        _GfCouplerSetStepSize(self, step)

    def add_monitor(self, monitor: CouplerMonitorFunction) -> None:
        """Adds a monitor.

        `monitor`: called with (coupler).

        In C: GfCouplerAddMonitor.
        """
        _GfCouplerAddMonitor(self, monitor)

    def advance(self, end_time: float) -> None:
        """Advances all participants to exactly `end_time`, in equal steps. One that does not converge, or that a
        model refuses, is halved up to six times and later grows back. On failure they are at the last accepted step.

        In C: GfCouplerAdvance.
        """
        _GfCouplerAdvance(self, end_time)

    def solve(self) -> None:
        """Finds the coupled steady state. On failure the participants are as they were.

        In C: GfCouplerSolve.
        """
        _GfCouplerSolve(self)

    def get_progress(self) -> tuple[float, int, int]:
        """The time, and the steps and iterations so far. Any output may be None. Local.

        Returns (time, steps, iterations).

        In C: GfCouplerGetProgress.
        """
        return cast(tuple[float, int, int], _GfCouplerGetProgress(self))

    def get_data(self, participant: Participant, name: str) -> tuple[Reals, Reals]:
        """The latest values of an input or output that is exchanged, on this rank's even share of its points. They
        are lent until the next exchange is added. Any output may be None. Local.

        Returns (points, values).

        In C: GfCouplerGetData.
        """
        return cast(tuple[Reals, Reals], _GfCouplerGetData(self, participant, name))

    def get_interface(self, index: int) -> tuple[Reals, Reals, Reals]:
        """The latest motion and load of one of a pair, on all its `count` points. Any output may be None. Local.

        Returns (points, motion, load).

        In C: GfCouplerGetInterface.
        """
        return cast(tuple[Reals, Reals, Reals], _GfCouplerGetInterface(self, index))

    def get_data_layout(self, participant: Participant, name: Optional[str] = None) -> tuple[int, int]:
        """How many coordinates, and how many values, each point of Coupler.get_data() has; or, if `name` is None,
        each point of that participant in Coupler.get_interface(). Either output may be None. Local.

        Returns (dimension, components).

        In C: GfCouplerGetDataLayout.
        """
        return cast(tuple[int, int], _GfCouplerGetDataLayout(self, participant, name))

    def write(self, output: Output) -> None:
        """Writes the operators' states, each on its grid as its `displacement` or `mesh_displacement` moves it.

        In C: GfCouplerWrite.
        """
        _GfCouplerWrite(self, output)

    def save_checkpoint(self, path: Path) -> None:
        """As Integrator.save_checkpoint(), for all participants and all that the coupler remembers. Operators must
        be on all ranks, and a caller's points in the same order when it is loaded.

        In C: GfCouplerSaveCheckpoint.
        """
        _GfCouplerSaveCheckpoint(self, path)

    def load_checkpoint(self, path: Path) -> None:
        """As Integrator.load_checkpoint().

        In C: GfCouplerLoadCheckpoint.
        """
        _GfCouplerLoadCheckpoint(self, path)

    def create_operator(self) -> Operator:
        """The participants, which must be operators on all ranks, and the exchanges as one operator, for any solver,
        integrator or eigensolver. It joins them as Operator.join() does, so two of a kind need scopes; but each sees
        only its own variables. Its state also has a variable `input_K` for each input and `output_K` for each
        derived output.

        In C: GfCouplerCreateOperator.
        """
        return cast(Operator, _GfCouplerCreateOperator(self))

    def export_state(self, state: Field) -> None:
        """Copies the participants' states into a state of that operator, or of a join with it.

        In C: GfCouplerExportState.
        """
        _GfCouplerExportState(self, state)

    def import_state(self, state: Field) -> None:
        """Copies such a state back to the participants. The coupler then starts afresh, at rest, at the time of
        `state`.

        In C: GfCouplerImportState.
        """
        _GfCouplerImportState(self, state)

    def describe(self) -> str:
        """Its settings, its progress, its participants and its exchanges.

        In C: GfCouplerDescribe.
        """
        return cast(str, _GfCouplerDescribe(self))


class Evaluation(Handle):
    """Where an operator is being evaluated; valid during the callback that receives it."""

    def get_operator(self) -> Operator:
        """The operator whose callback this is. Local.

        In C: GfEvaluationGetOperator.
        """
        return cast(Operator, _GfEvaluationGetOperator(self))

    def get_time(self) -> float:
        """The time. Local.

        In C: GfEvaluationGetTime.
        """
        return cast(float, _GfEvaluationGetTime(self))

    def get_step_size(self) -> float:
        """The size of the step in progress, or 0. Local.

        In C: GfEvaluationGetStepSize.
        """
        return cast(float, _GfEvaluationGetStepSize(self))

    def get_variable(self, name: str, order: int = 0) -> Field:
        """Lends, for reading, a variable (`order` 0) or its first or second time derivative. Local.

        In C: GfEvaluationGetVariable.
        """
        return cast(Field, _GfEvaluationGetVariable(self, name, order))

    def get_parameter(self, name: str) -> float:
        """The value of one of the operator's coefficients that is one number. Local.

        In C: GfEvaluationGetParameter.
        """
        return cast(float, _GfEvaluationGetParameter(self, name))

    def get_coefficient(self, name: str, variable: Field) -> None:
        """Sets a variable of its shape to one of the operator's coefficients, whatever form it was given in. A
        function of a scalar may ask Points.get_values() for the state's scalars on the same discretization.

        In C: GfEvaluationGetCoefficient.
        """
        _GfEvaluationGetCoefficient(self, name, variable)

    def get_boundary_quantity(self, boundary: str) -> str:
        """The name of the quantity that was prescribed last on a boundary, or None if none was. Local.

        In C: GfEvaluationGetBoundaryQuantity.
        """
        return cast(str, _GfEvaluationGetBoundaryQuantity(self, boundary))

    def get_boundary_values(self, boundary: str, quantity: str, coordinates: ArrayLike) -> Reals:
        """A boundary quantity at `count` points of this rank's choice, laid out as for a GfPointFunction, whatever
        form it was given in; zero if it never was. Field._get_boundary_array() has the points of a variable.

        In C: GfEvaluationGetBoundaryValues.
        """
        return cast(Reals, _GfEvaluationGetBoundaryValues(self, boundary, quantity, coordinates))

    def create_derived_field(self, variable: str, name: str) -> Field:
        """Asks the part that has `variable` for one of its derived fields, at this evaluation. The caller destroys
        it.

        In C: GfEvaluationCreateDerivedField.
        """
        return cast(Field, _GfEvaluationCreateDerivedField(self, variable, name))

    def get_shifts(self) -> Reals:
        """The shifted Jacobian is ``shifts[0] dF/du + shifts[1] dF/du' + shifts[2] dF/du''``. Local.

        In C: GfEvaluationGetShifts.
        """
        return cast(Reals, _GfEvaluationGetShifts(self))

    def has_explicit_part(self) -> bool:
        """Whether the Jacobian is to include the explicit part. Local.

        In C: GfEvaluationHasExplicitPart.
        """
        return cast(bool, _GfEvaluationHasExplicitPart(self))

    def has_implicit_part(self) -> bool:
        """Whether a total or a stable step is to include the rest of the residual. Local.

        In C: GfEvaluationHasImplicitPart.
        """
        return cast(bool, _GfEvaluationHasImplicitPart(self))

    def is_jumping(self) -> bool:
        """Whether the step is the instant in which an impulsive start jumps, so that the rates are impulses. Local.

        In C: GfEvaluationIsJumping.
        """
        return cast(bool, _GfEvaluationIsJumping(self))

    def get_accuracy(self) -> tuple[float, int]:
        """For a linear solver: the factor by which to reduce the residual, and the most iterations. Local; either
        output may be None.

        Returns (reduction, iteration_limit).

        In C: GfEvaluationGetAccuracy.
        """
        return cast(tuple[float, int], _GfEvaluationGetAccuracy(self))

    def add_iterations(self, count: int) -> None:
        """For a linear solver: counts iterations towards Solver.get_iterations(). Local.

        In C: GfEvaluationAddIterations.
        """
        _GfEvaluationAddIterations(self, count)

    def decline(self) -> None:
        """For the `setup` of a preconditioner or solver that does not suit this evaluation: the library assembles
        the Jacobian and solves with that instead. Anywhere else it is an error of class OrderError.

        In C: GfEvaluationDecline.
        """
        _GfEvaluationDecline(self)

    def get_scale(self, variable: str) -> float:
        """For a scale hook: the size of any variable, at first its largest magnitude. Local.

        In C: GfEvaluationGetScale.
        """
        return cast(float, _GfEvaluationGetScale(self, variable))

    def raise_scale(self, variable: str, scale: float) -> None:
        """For a scale hook: says that a variable's size is at least `scale`. Differences are taken relative to that
        size, and errors below 1e-4 of it times the tolerance do not count.

        In C: GfEvaluationRaiseScale.
        """
        _GfEvaluationRaiseScale(self, variable, scale)

    def integrate(self, function: BatchFunction, width: int, *, boundary: Optional[str] = None) -> Reals:
        """For a diagnostic: integrates a function of `width` entries over a boundary, or over the domain for None.
        Collective, so not for the function of a batch.

        `function`: called with (batch).

        In C: GfEvaluationIntegrate.
        """
        return cast(Reals, _GfEvaluationIntegrate(self, boundary, function, width))

    def create_nodal_field(self, name: str, shape: Union[c.Shape, str], function: BatchFunction) -> Field:
        """For a derived field: samples a function at the nodes of the operator's first variable, with the mean of
        the cells around each. The caller destroys the field. Collective.

        `function`: called with (batch).

        In C: GfEvaluationCreateNodalField.
        """
        return cast(Field, _GfEvaluationCreateNodalField(self, name, shape, function))

    def get_reaction(self, boundary: str, variable: str) -> Reals:
        """What a variable's rows exert on its constraints on a boundary, by component: the force on a support, or
        the heat that flows out. Where boundaries meet, each has its own share, so the reactions add up to the load.
        Collective.

        In C: GfEvaluationGetReaction.
        """
        return cast(Reals, _GfEvaluationGetReaction(self, boundary, variable))

    def create_reaction_field(self, variable: str, name: str) -> Field:
        """The same on each node, as a variable called `name`. The caller destroys the field. Collective.

        In C: GfEvaluationCreateReactionField.
        """
        return cast(Field, _GfEvaluationCreateReactionField(self, variable, name))


class Batch(Handle):
    """Some points in cells or on faces; valid during the callback that receives it."""

    def get_dimension(self) -> int:
        """The number of coordinates. Local, as are all functions of a batch.

        In C: GfBatchGetDimension.
        """
        return cast(int, _GfBatchGetDimension(self))

    def get_evaluation(self) -> Evaluation:
        """The evaluation, for its time, step and parameters.

        In C: GfBatchGetEvaluation.
        """
        return cast(Evaluation, _GfBatchGetEvaluation(self))

    def get_positions(self) -> Reals:
        """The coordinates.

        In C: GfBatchGetPositions.
        """
        return cast(Reals, _GfBatchGetPositions(self))

    def get_normals(self) -> Reals:
        """The outward unit normal. In cells it is an error.

        In C: GfBatchGetNormals.
        """
        return cast(Reals, _GfBatchGetNormals(self))

    def get_metric(self) -> Reals:
        """The matrix G of the cell for which h is about its length along b, if b . G b is the square of |b|/h.

        In C: GfBatchGetMetric.
        """
        return cast(Reals, _GfBatchGetMetric(self))

    def get_variable(self, name: str, order: int = 0, part: Union[c.Part, str] = "value") -> Reals:
        """A part of any variable of the state on this mesh (`order` 0), or of its first or second time derivative.

        In C: GfBatchGetVariable.
        """
        return cast(Reals, _GfBatchGetVariable(self, name, order, part))

    def get_coefficient(self, name: str) -> Reals:
        """One of the operator's coefficients, whatever form it was given in.

        In C: GfBatchGetCoefficient.
        """
        return cast(Reals, _GfBatchGetCoefficient(self, name))

    def get_quantity(self) -> Reals:
        """In a boundary term, the value of its quantity.

        In C: GfBatchGetQuantity.
        """
        return cast(Reals, _GfBatchGetQuantity(self))

    def get_mesh_velocity(self, part: Union[c.Part, str] = "value") -> Reals:
        """A part of the mesh's velocity, which is zero unless it moves.

        In C: GfBatchGetMeshVelocity.
        """
        return cast(Reals, _GfBatchGetMeshVelocity(self, part))

    def get_term(self, variable: str, part: Union[c.Part, str] = "value") -> Reals:
        """In a term: `f0` of one of the operator's variables for "value", or `f1` for "gradient". It starts as zero.

        In C: GfBatchGetTerm.
        """
        return cast(Reals, _GfBatchGetTerm(self, variable, part))

    def get_tangent(
            self, variable: str, part: Union[c.Part, str], by: str, order: int, by_part: Union[c.Part, str],
    ) -> Reals:
        """In a tangent: the derivative of that by a part of one of the operator's variables, or of a time
        derivative. Its entries are `row * columns + column`, where those count the entries of the two parts. It
        starts as zero.

        In C: GfBatchGetTangent.
        """
        return cast(Reals, _GfBatchGetTangent(self, variable, part, by, order, by_part))

    def get_result(self) -> Reals:
        """In a function that is integrated or sampled: its result, which starts as zero.

        In C: GfBatchGetResult.
        """
        return cast(Reals, _GfBatchGetResult(self))

    def get_entry_counts(self) -> tuple[int, int]:
        """The entries of Batch.get_quantity() and of Batch.get_result(), or 0 for one that this batch does not have.
        Either output may be None.

        Returns (quantity, result).

        In C: GfBatchGetEntryCounts.
        """
        return cast(tuple[int, int], _GfBatchGetEntryCounts(self))


class Points(Handle):
    """What else is known about the points of a callback; valid during that call"""

    def get_time(self) -> float:
        """The time at which the function is wanted. Local.

        In C: GfPointsGetTime.
        """
        return cast(float, _GfPointsGetTime(self))

    def get_values(self, name: str) -> Reals:
        """Values at the points, where the model offers them. In the cells of a staggered grid: any scalar variable
        of the state, any history of its markers, and `strain_rate` for a law of the viscosity. On elements, for a
        coefficient or a load: any variable on that mesh, with the components of a point together; its gradient, as
        `NAME_gradient` with the entries `component * dimension + axis`; and the `strain_rate` of `velocity`, the
        root of `D : D / 2`. Local.

        In C: GfPointsGetValues.
        """
        return cast(Reals, _GfPointsGetValues(self, name))

    def get_component_count(self, name: str) -> tuple[int, bool]:
        """How many values Points.get_values() has for each point, and whether they are the entries of a gradient. A
        name that is not offered is refused. Either output may be None. Local.

        Returns (count, is_gradient).

        In C: GfPointsGetComponentCount.
        """
        return cast(tuple[int, bool], _GfPointsGetComponentCount(self, name))


class Array(Handle):
    """A borrowed block of local values"""

    def get_values(self) -> tuple[int, int, Reals]:
        """The component that an array holds, its number of axes, and its values. Any output may be None. Local.

        Returns (component, dimension, values).

        In C: GfArrayGetValues.
        """
        return cast(tuple[int, int, Reals], _GfArrayGetValues(self))

    def get_axis(self, axis: int) -> tuple[int, int, int]:
        """Along one axis: the global index of the first entry, the number of entries (0 on an empty rank), and the
        step between them in the values. Any output may be None. Local.

        Returns (start, count, stride).

        In C: GfArrayGetAxis.
        """
        return cast(tuple[int, int, int], _GfArrayGetAxis(self, axis))

    def get_coordinates(self) -> Reals:
        """The positions of the entries: those of `values[n]` begin at `coordinates[n * grid dimension]`. Local.

        In C: GfArrayGetCoordinates.
        """
        return cast(Reals, _GfArrayGetCoordinates(self))

    def get_weights(self) -> Reals:
        """The volume that each entry stands for in an integral; in a boundary's array, the area of that boundary.
        Local.

        In C: GfArrayGetWeights.
        """
        return cast(Reals, _GfArrayGetWeights(self))

    def get_normals(self) -> Reals:
        """The outward unit normals of an array from Field._get_boundary_array(), laid out as its coordinates. Like
        those and the weights, they are lent until the array is restored. Local.

        In C: GfArrayGetNormals.
        """
        return cast(Reals, _GfArrayGetNormals(self))


class Snapshot(Handle):
    """An integrator and its state, saved in memory"""

    def __init__(self, integrator: Integrator) -> None:
        """An empty snapshot, for any integrator of the same operator.

        In C: GfSnapshotCreate.
        """
        _GfSnapshotCreate.construct(self, integrator)

    def describe(self) -> str:
        """Its operator and its time.

        In C: GfSnapshotDescribe.
        """
        return cast(str, _GfSnapshotDescribe(self))


class Recorder(Handle):
    """Numbers over time, as CSV"""

    def __init__(self, path: Path, mode: Union[c.OutputMode, str], *, context: Optional[Context] = None) -> None:
        """A table in exactly `path`, with a row for each write: the time, the columns in the order of their adding,
        and the format's version. It fails if another program has a handle on the file, or if that is a checkpoint or
        a series.

        In C: GfRecorderCreate.
        """
        _GfRecorderCreate.construct(self, context, path, mode)

    def add_diagnostic(self, name: str, *, boundary: Optional[str] = None) -> None:
        """Adds a column, before the first row, for what Integrator.get_diagnostic() gives. Its title is
        `name@boundary`.

        In C: GfRecorderAddDiagnostic.
        """
        _GfRecorderAddDiagnostic(self, boundary, name)

    def set_value(self, name: str, value: float) -> None:
        """Gives the next row a number of the caller's. Before the first row, a new name adds a column. A cell that
        has not been given, or whose number is not finite, is empty.

        In C: GfRecorderSetValue.
        """
        _GfRecorderSetValue(self, name, value)

    def write(self, integrator: Integrator) -> None:
        """Adds a row for the integrator's latest state, once it has started; a monitor may call it. Rows from after
        the start of the latest step are dropped first, so a run that has been restarted or rewound continues the
        table. It fails, and leaves the file as it was, if that has other columns.

        In C: GfRecorderWrite.
        """
        _GfRecorderWrite(self, integrator)

    def describe(self) -> str:
        """Its file and its columns.

        In C: GfRecorderDescribe.
        """
        return cast(str, _GfRecorderDescribe(self))


class Response(Handle):
    """How far small disturbances of any operator can grow for a while, or answer a force, whatever its modes do.

    The operator is linearised about a state as for Eigen; None stands for a new state. Disturbances meet its
    constraints, and are measured by an energy. That is the one set here, or else the operator's own, or else
    - for first order in time, the integral of the squares of the variables that evolve;
    - for second order, that of the operator's stiffness and mass, which must then be symmetric.

    The energy must be positive for every disturbance. A discretization of automatic resolution is refined until a
    result meets the tolerance. An energy that is not positive is an error of class ModelError, and a result that
    does not settle of class NotConvergedError.
    """

    def __init__(self, op: Operator) -> None:
        """The analysis of an operator. It sees later changes to the operator's settings.

        In C: GfResponseCreate.
        """
        _GfResponseCreate.construct(self, op)

    def set_energy(self, energy: Optional[LinearFunction] = None) -> None:
        """An energy as for Operator.set_energy(), but of all variables of the state; or None, for the operator's.
        Set it again if what is behind `user` changes.

        `energy`: called with (evaluation, input, result).

        In C: GfResponseSetEnergy.
        """
        _GfResponseSetEnergy(self, energy)

    def set_tolerance(self, tolerance: float) -> None:
        """The relative accuracy of the results, 1e-6 by default. Option `-gf_response_tolerance`.

        In C: GfResponseSetTolerance.
        """
        _GfResponseSetTolerance(self, tolerance)

    def find_growth(self, time: float, *, state: Optional[Field] = None) -> float:
        """The greatest ratio of a disturbance's energy after a finite `time`, 0 or more, to that at its start.

        In C: GfResponseFindGrowth.
        """
        return cast(float, _GfResponseFindGrowth(self, state, time))

    def find_greatest_growth(self, longest_time: float, *, state: Optional[Field] = None) -> tuple[float, float]:
        """The greatest of those ratios up to a positive `longest_time`, and its `time`, which is 0 if nothing grows.
        If `longest_time` is infinite and a mode grows, both results are infinite.

        Returns (gain, time).

        In C: GfResponseFindGreatestGrowth.
        """
        return cast(tuple[float, float], _GfResponseFindGreatestGrowth(self, state, longest_time))

    def find_resolvent_gain(self, frequency: float, *, state: Optional[Field] = None) -> float:
        """The greatest ratio of the norm of the response to that of a force that varies as `exp(-i frequency t)`. A
        norm is the square root of the energy.

        In C: GfResponseFindResolventGain.
        """
        return cast(float, _GfResponseFindResolventGain(self, state, frequency))

    def find_pseudospectrum(self, points: ArrayLike, *, state: Optional[Field] = None) -> Reals:
        """For each of `count` complex `points`, given as pairs: the norm of the least change of the linearised
        operator that makes it an eigenvalue. The contours of these `levels` bound the pseudospectra. Points and
        levels are in the terms of Eigen's eigenvalues.

        In C: GfResponseFindPseudospectrum.
        """
        return cast(Reals, _GfResponseFindPseudospectrum(self, state, points))

    def create_optimal(self, which: Union[c.Optimal, str], order: int) -> tuple[Field, Field]:
        """A field of the latest growth or gain, which must be finite, as two new fields at the resolution at which
        that was found. `order` is 0, or 1 for the rate of an operator of second order. `imaginary` may be None.

        Returns (real, imaginary).

        In C: GfResponseCreateOptimal.
        """
        return cast(tuple[Field, Field], _GfResponseCreateOptimal(self, which, order))

    def describe(self) -> str:
        """Its settings, and the method of the latest result.

        In C: GfResponseDescribe.
        """
        return cast(str, _GfResponseDescribe(self))


class Sensitivity(Handle):
    """The gradient of one number by parameters, by fields among the settings, and by the initial state, for any
    operator. One transposed solve, or one pass backwards in time, serves them all.

    The gradient is that of the discrete equations. A gradient by a field is itself a field, whose plain sum of
    products with a change is the change of the number; see Field.sum_products().

    The operator's settings are varied during a solve, and are as they were afterwards.
    """

    def __init__(self, op: Operator) -> None:
        """Gradients for an operator. It sees later changes to the operator's settings.

        In C: GfSensitivityCreate.
        """
        _GfSensitivityCreate.construct(self, op)

    def set_diagnostic(self, name: str, *, boundary: Optional[str] = None) -> None:
        """Makes the number a diagnostic of a boundary, or of the domain if `boundary` is None. Its own gradient is
        differenced. That takes few evaluations for a mean, a mean square or a flow through a wall of a box, and
        otherwise two for each value that it reads.

        In C: GfSensitivitySetDiagnostic.
        """
        _GfSensitivitySetDiagnostic(self, boundary, name)

    def set_functional(self, value: NumberFunction, gradient: Optional[FieldFunction] = None) -> None:
        """Makes it the caller's functional instead. `gradient` sets the derivative by all variables of the state,
        which starts as zero, and is checked against a difference; for None it is differenced as for a diagnostic.
        What the functional takes from time derivatives and from the parameters and fields that were added is always
        differenced.

        `value`: called with (evaluation), and returns `value`.

        `gradient`: called with (evaluation, result).

        In C: GfSensitivitySetFunctional.
        """
        _GfSensitivitySetFunctional(self, value, gradient)

    def add_parameter(self, name: str) -> None:
        """Asks for the gradient by a parameter.

        In C: GfSensitivityAddParameter.
        """
        _GfSensitivityAddParameter(self, name)

    def add_field(self, variable: Field) -> None:
        """Asks for the gradient by a variable that the operator has as a coefficient or as boundary data when it is
        solved for. One on another grid is differenced value by value, and may have up to 20000.

        In C: GfSensitivityAddField.
        """
        _GfSensitivityAddField(self, variable)

    def set_checkpoint_limit(self, limit: int) -> None:
        """The most checkpoints to keep in memory, 3 or more; each holds up to seven states. Fewer cost more steps,
        which grow only as the logarithm of a run's length. The default is 64, and up to 512 within 200 MB a rank,
        but at most a quarter of the memory. Option `-gf_sensitivity_checkpoint_limit`.

        In C: GfSensitivitySetCheckpointLimit.
        """
        _GfSensitivitySetCheckpointLimit(self, limit)

    def solve_steady(self, state: Field) -> None:
        """Finds the gradients of the number at a steady `state`, which follows each change. A state that is not
        steady is refused.

        In C: GfSensitivitySolveSteady.
        """
        _GfSensitivitySolveSteady(self, state)

    def solve_through_time(self, integrator: Integrator, state: Field, end_time: float) -> None:
        """Starts `integrator`, which is of the same operator, afresh from `state`, advances it to a later `end_time`
        as Integrator.advance() does, and finds the gradients of the number at the end. They hold the lengths of the
        steps fixed. Settings must not change during the run, and an operator's own step has no gradient.

        In C: GfSensitivitySolveThroughTime.
        """
        _GfSensitivitySolveThroughTime(self, integrator, state, end_time)

    def solve_eigenvalue(self, eigen: Eigen, index: int, part: Union[c.EigenvaluePart, str]) -> None:
        """Finds the gradients of a part of an eigenvalue of the latest solve of `eigen`, with the change of the
        steady state included. The operator must be the same, and unchanged since that solve. It needs no diagnostic
        or functional. A repeated eigenvalue is refused if a change would split it.

        In C: GfSensitivitySolveEigenvalue.
        """
        _GfSensitivitySolveEigenvalue(self, eigen, index, part)

    def get_value(self) -> float:
        """The number itself, from the latest solve. Local.

        In C: GfSensitivityGetValue.
        """
        return cast(float, _GfSensitivityGetValue(self))

    def get_parameter_gradient(self, name: str) -> float:
        """Its derivative by a parameter that was added before that solve. Local.

        In C: GfSensitivityGetParameterGradient.
        """
        return cast(float, _GfSensitivityGetParameterGradient(self, name))

    def get_field_gradient(self, variable: Field) -> Field:
        """Lends its gradient by a variable that was added before that solve. The next solve changes it. Local.

        In C: GfSensitivityGetFieldGradient.
        """
        return cast(Field, _GfSensitivityGetFieldGradient(self, variable))

    def get_initial_gradient(self, order: int = 0) -> Field:
        """After a solve through time, lends the gradient by the initial state (`order` 0) or by the initial rate of
        an operator of second order (1). It is zero for what the start solves for. The next solve changes it. Local.

        In C: GfSensitivityGetInitialGradient.
        """
        return cast(Field, _GfSensitivityGetInitialGradient(self, order))

    def describe(self) -> str:
        """Its settings, and the results and the work of the latest solve.

        In C: GfSensitivityDescribe.
        """
        return cast(str, _GfSensitivityDescribe(self))


def evaluate_legendre(degree: int, theta: float) -> tuple[float, float]:
    """The Legendre polynomial `P(cos theta)` of a degree, and its derivative by theta. Local; either output may be
    None.

    Returns (value, derivative).

    In C: GfEvaluateLegendre.
    """
    return cast(tuple[float, float], _GfEvaluateLegendre(degree, theta))


def get_version() -> tuple[int, int, int]:
    """The version of the library that is running. Local; any output may be None.

    Returns (major, minor, patch).

    In C: GfGetVersion.
    """
    return cast(tuple[int, int, int], _GfGetVersion())


def compute_spectrum(samples: ArrayLike) -> Reals:
    """The spectrum of `count` samples, `step` apart, through a Hann window and without their mean. `amplitudes`
    receives `count / 2 + 1` values, for the frequencies `k / (count step)`. Any count from 4 on costs `count log
    count`. Local.

    In C: GfComputeSpectrum.
    """
    return cast(Reals, _GfComputeSpectrum(samples))


def find_spectrum_peaks(samples: ArrayLike, step: float, threshold: float, capacity: int) -> tuple[Reals, Reals]:
    """The peaks of that spectrum above `threshold` times the highest, by rising frequency and finer than its
    spacing. At most `capacity` are given. `amplitudes` may be None. Local.

    Returns (frequencies, amplitudes).

    In C: GfFindSpectrumPeaks.
    """
    return cast(tuple[Reals, Reals], _GfFindSpectrumPeaks(samples, step, threshold, capacity))


def evaluate_harmonic(degree: int, order: int, theta: float, phi: float) -> tuple[float, Reals]:
    """One harmonic, and its `gradient` along theta and phi on the unit sphere. Local; either output may be None. The
    degree may be up to 1500.

    Returns (value, gradient).

    In C: GfEvaluateHarmonic.
    """
    return cast(tuple[float, Reals], _GfEvaluateHarmonic(degree, order, theta, phi))


def jet_find_half_width(jet: Operator, flux: float, wall: float, gravity: float, viscosity: float) -> float:
    """The half-width of a jet that carries `flux` through each half, in any units, with the wall at `wall` from its
    middle. Its acceleration is `gravity (1 - m)/(1 - m k)`, and a flux against that is negative. `viscosity` is the
    outer kinematic one. Only the operator's ratios and closure are used. Local.

    In C: GfJetFindHalfWidth.
    """
    return cast(float, _GfJetFindHalfWidth(jet, flux, wall, gravity, viscosity))


def shear_create_flow(op: Operator, real: Field, imaginary: Field, base: float, amplitude: float) -> Field:
    """A wavelength of a temporal mode with a stream function, as a new field on a box whose `x` runs along the flow,
    for Output. It has the `stream_function` and `velocity` of `base` times the base flow plus `amplitude` times the
    mode.

    In C: GfShearCreateFlow.
    """
    return cast(Field, _GfShearCreateFlow(op, real, imaginary, base, amplitude))


AdvanceFunction = Callable[[float, float], object]
TakeFunction = Callable[[Reals], object]
GiveFunction = Callable[[], ArrayLike]
RollbackFunction = Callable[[], object]
CouplerMonitorFunction = Callable[[Coupler], object]
FieldFunction = Callable[[Evaluation, Field], object]
LinearFunction = Callable[[Evaluation, Field, Field], object]
NumberFunction = Callable[[Evaluation], float]
BoundaryNumberFunction = Callable[[Evaluation, str], float]
DeriveFunction = Callable[[Evaluation, str], Field]
HookFunction = Callable[[Evaluation], object]
NullSpaceFunction = Callable[[Evaluation, int, Field], int]
RebuildFunction = Callable[[Discretization], Operator]
BatchFunction = Callable[[Batch], object]
MonitorFunction = Callable[[Integrator, Field], object]

_GfAdvanceFunction = Signature(
    "GfAdvanceFunction",
    arg.Number("start", "double"),
    arg.Number("end", "double"),
    arg.User("user"),
)
_GfTakeFunction = Signature(
    "GfTakeFunction",
    arg.Array("input", "double", arg.Count("first"), arg.Count("second")),
    arg.User("user"),
)
_GfGiveFunction = Signature(
    "GfGiveFunction",
    arg.ArrayOut("output", "double", arg.Count("first"), arg.Count("second")),
    arg.User("user"),
)
_GfRollbackFunction = Signature(
    "GfRollbackFunction",
    arg.User("user"),
)
_GfCouplerMonitorFunction = Signature(
    "GfCouplerMonitorFunction",
    arg.Handle("coupler", Coupler),
    arg.User("user"),
)
_GfFieldFunction = Signature(
    "GfFieldFunction",
    arg.Handle("evaluation", Evaluation),
    arg.Handle("result", Field),
    arg.User("user"),
)
_GfLinearFunction = Signature(
    "GfLinearFunction",
    arg.Handle("evaluation", Evaluation),
    arg.Handle("input", Field),
    arg.Handle("result", Field),
    arg.User("user"),
)
_GfNumberFunction = Signature(
    "GfNumberFunction",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("value", "double"),
    arg.User("user"),
)
_GfBoundaryNumberFunction = Signature(
    "GfBoundaryNumberFunction",
    arg.Handle("evaluation", Evaluation),
    arg.Text("boundary"),
    arg.NumberOut("value", "double"),
    arg.User("user"),
)
_GfDeriveFunction = Signature(
    "GfDeriveFunction",
    arg.Handle("evaluation", Evaluation),
    arg.Text("name"),
    arg.HandleOut("field", Field),
    arg.User("user"),
)
_GfHookFunction = Signature(
    "GfHookFunction",
    arg.Handle("evaluation", Evaluation),
    arg.User("user"),
)
_GfNullSpaceFunction = Signature(
    "GfNullSpaceFunction",
    arg.Handle("evaluation", Evaluation),
    arg.Number("index", "int64_t"),
    arg.Handle("vector", Field),
    arg.NumberOut("count", "int64_t"),
    arg.User("user"),
)
_GfRebuildFunction = Signature(
    "GfRebuildFunction",
    arg.Handle("discretization", Discretization),
    arg.HandleOut("op", Operator),
    arg.User("user"),
)
_GfBatchFunction = Signature(
    "GfBatchFunction",
    arg.Handle("batch", Batch),
    arg.Number("count", "int64_t"),
    arg.User("user"),
)
_GfPointFunction = Signature(
    "GfPointFunction",
    arg.Handle("points", Points),
    arg.Extent("count", "int64_t"),
    arg.Array("coordinates", "double", arg.Count("count"), arg.Count("first")),
    arg.ArrayOut("values", "double", arg.Count("count"), arg.Count("second")),
    arg.User("user"),
)
_GfMonitorFunction = Signature(
    "GfMonitorFunction",
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
    arg.User("user"),
)

_GfBranchCreate = Function(
    "GfBranchCreate",
    arg.Handle("op", Operator),
    arg.Text("parameter"),
    arg.HandleOut("branch", Branch),
)
_GfBranchSetModeCount = Function(
    "GfBranchSetModeCount",
    arg.Handle("branch", Branch),
    arg.Number("count", "int64_t"),
)
_GfBranchSetLongestStep = Function(
    "GfBranchSetLongestStep",
    arg.Handle("branch", Branch),
    arg.Number("step", "double"),
)
_GfBranchSetTolerance = Function(
    "GfBranchSetTolerance",
    arg.Handle("branch", Branch),
    arg.Number("tolerance", "double"),
)
_GfBranchSetStepLimit = Function(
    "GfBranchSetStepLimit",
    arg.Handle("branch", Branch),
    arg.Number("limit", "int64_t"),
)
_GfBranchAddDiagnostic = Function(
    "GfBranchAddDiagnostic",
    arg.Handle("branch", Branch),
    arg.Text("boundary", is_nullable=True),
    arg.Text("name"),
)
_GfBranchStart = Function(
    "GfBranchStart",
    arg.Handle("branch", Branch),
    arg.Handle("state", Field),
    arg.Number("direction", "int"),
)
_GfBranchAdvance = Function(
    "GfBranchAdvance",
    arg.Handle("branch", Branch),
    arg.Number("lower", "double"),
    arg.Number("upper", "double"),
    arg.Handle("state", Field),
    arg.NumberOut("kind", c.BranchPointKind),
)
_GfBranchSwitch = Function(
    "GfBranchSwitch",
    arg.Handle("branch", Branch),
    arg.Number("index", "int64_t"),
    arg.Number("side", "int"),
)
_GfBranchGetPointCount = Function(
    "GfBranchGetPointCount",
    arg.Handle("branch", Branch),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfBranchGetPoint = Function(
    "GfBranchGetPoint",
    arg.Handle("branch", Branch),
    arg.Number("index", "int64_t"),
    arg.NumberOut("curve", "int64_t"),
    arg.NumberOut("kind", c.BranchPointKind),
    arg.NumberOut("parameter", "double"),
    arg.NumberOut("unstable", "int64_t"),
    is_local=True,
)
_GfBranchGetEigenvalue = Function(
    "GfBranchGetEigenvalue",
    arg.Handle("branch", Branch),
    arg.Number("index", "int64_t"),
    arg.Number("mode", "int64_t"),
    arg.ArrayOut("eigenvalue", "complex"),
    is_local=True,
)
_GfBranchGetDiagnostic = Function(
    "GfBranchGetDiagnostic",
    arg.Handle("branch", Branch),
    arg.Number("index", "int64_t"),
    arg.Number("column", "int64_t"),
    arg.NumberOut("value", "double"),
    is_local=True,
)
_GfBranchWrite = Function(
    "GfBranchWrite",
    arg.Handle("branch", Branch),
    arg.Text("path"),
)
_GfBranchDescribe = Function(
    "GfBranchDescribe",
    arg.Handle("branch", Branch),
    arg.TextOut("text"),
)
_GfFieldGradient = Function(
    "GfFieldGradient",
    arg.Handle("input", Field),
    arg.Handle("output", Field),
)
_GfFieldDivergence = Function(
    "GfFieldDivergence",
    arg.Handle("input", Field),
    arg.Handle("output", Field),
)
_GfFieldCurl = Function(
    "GfFieldCurl",
    arg.Handle("input", Field),
    arg.Handle("output", Field),
)
_GfFieldAdvect = Function(
    "GfFieldAdvect",
    arg.Handle("velocity", Field),
    arg.Handle("scalar", Field),
    arg.Handle("output", Field),
)
_GfFieldGetCourantStep = Function(
    "GfFieldGetCourantStep",
    arg.Handle("velocity", Field),
    arg.NumberOut("step", "double"),
)
_GfFieldComputeProfile = Function(
    "GfFieldComputeProfile",
    arg.Handle("variable", Field),
    arg.Extent("count", "int64_t"),
    arg.Array("heights", "double", arg.Count("count")),
    arg.ArrayOut("means", "double", arg.Count("count"), lambda a: _sizes.components_of(a.variable)),
)
_GfFieldDifferentiate = Function(
    "GfFieldDifferentiate",
    arg.Handle("input", Field),
    arg.Handle("output", Field),
)
_GfEvaluateLegendre = Function(
    "GfEvaluateLegendre",
    arg.Number("degree", "int"),
    arg.Number("theta", "double"),
    arg.NumberOut("value", "double"),
    arg.NumberOut("derivative", "double"),
    is_local=True,
)
_GfFieldProjectLegendre = Function(
    "GfFieldProjectLegendre",
    arg.Handle("variable", Field),
    arg.Number("radius", "double"),
    arg.Number("degree", "int"),
    arg.ArrayOut("coefficients", "double", lambda a: _sizes.components_of(a.variable)),
)
_GfContextCreate = Function(
    "GfContextCreateFortran",
    arg.Comm("comm"),
    arg.HandleOut("context", Context),
)
_GfContextSetOptionsPrefix = Function(
    "GfContextSetOptionsPrefix",
    arg.Handle("context", Context),
    arg.Text("prefix"),
    is_local=True,
)
_GfContextGetComm = Function(
    "GfContextGetComm",
    arg.Handle("context", Context),
    arg.CommOut("comm"),
    is_local=True,
)
_GfContextDescribe = Function(
    "GfContextDescribe",
    arg.Handle("context", Context),
    arg.TextOut("text"),
)
_GfOperatorCreateConvection = Function(
    "GfOperatorCreateConvection",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateViscoelasticConvection = Function(
    "GfOperatorCreateViscoelasticConvection",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfGetVersion = Function(
    "GfGetVersion",
    arg.NumberOut("major", "int"),
    arg.NumberOut("minor", "int"),
    arg.NumberOut("patch", "int"),
    is_local=True,
)
_GfParticipantCreateWithOperator = Function(
    "GfParticipantCreateWithOperator",
    arg.Handle("context", Context),
    arg.Text("name"),
    arg.Handle("op", Operator, is_nullable=True),
    arg.HandleOut("participant", Participant),
)
_GfParticipantCreateFromOperator = Function(
    "GfParticipantCreateFromOperator",
    arg.Handle("op", Operator),
    arg.Text("boundary"),
    arg.Text("input"),
    arg.Text("output"),
    arg.HandleOut("participant", Participant),
)
_GfParticipantGetOperator = Function(
    "GfParticipantGetOperator",
    arg.Handle("participant", Participant),
    arg.HandleOut("op", Operator, is_lent=True),
    is_local=True,
)
_GfParticipantGetState = Function(
    "GfParticipantGetState",
    arg.Handle("participant", Participant),
    arg.HandleOut("state", Field, is_lent=True),
    is_local=True,
)
_GfParticipantGetIntegrator = Function(
    "GfParticipantGetIntegrator",
    arg.Handle("participant", Participant),
    arg.HandleOut("integrator", Integrator, is_lent=True),
    is_local=True,
)
_GfParticipantGetSolver = Function(
    "GfParticipantGetSolver",
    arg.Handle("participant", Participant),
    arg.HandleOut("solver", Solver, is_lent=True),
    is_local=True,
)
_GfParticipantCreateDistributed = Function(
    "GfParticipantCreateDistributed",
    arg.Handle("context", Context),
    arg.Text("name"),
    Callback("advance", _GfAdvanceFunction, is_nullable=True),
    arg.User("user"),
    arg.HandleOut("participant", Participant),
)
_GfParticipantAddPlace = Function(
    "GfParticipantAddPlace",
    arg.Handle("participant", Participant),
    arg.Text("place"),
    arg.Extent("dimension", "int"),
    arg.Extent("count", "int64_t"),
    arg.Array("points", "double", arg.Count("count"), arg.Count("dimension")),
)
_GfParticipantSetCells = Function(
    "GfParticipantSetCells",
    arg.Handle("participant", Participant),
    arg.Text("place"),
    arg.Extent("corners", "int"),
    arg.Extent("count", "int64_t"),
    arg.Array("points", "int64_t", arg.Count("count"), arg.Count("corners")),
)
_GfParticipantGetPointCount = Function(
    "GfParticipantGetPointCount",
    arg.Handle("participant", Participant),
    arg.Text("name"),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfParticipantAddInput = Function(
    "GfParticipantAddInput",
    arg.Handle("participant", Participant),
    arg.Text("name"),
    arg.Extent("components", "int"),
    arg.ArrayKept(
        "values", "double", lambda a: _sizes.place_points(a.participant, a.name), arg.Count("components"),
        is_written=True,
    ),
)
_GfParticipantAddOutput = Function(
    "GfParticipantAddOutput",
    arg.Handle("participant", Participant),
    arg.Text("name"),
    arg.Extent("components", "int"),
    arg.ArrayKept("values", "double", lambda a: _sizes.place_points(a.participant, a.name), arg.Count("components")),
)
_GfParticipantCreate = Function(
    "GfParticipantCreate",
    arg.Handle("context", Context),
    arg.Text("name"),
    arg.Extent("count", "int64_t"),
    arg.Array("points", "double", arg.Count("count"), 2),
    arg.Number("components", "int"),
    Callback("take", _GfTakeFunction, arg.Count("count"), arg.Count("components")),
    Callback("advance", _GfAdvanceFunction),
    Callback("give", _GfGiveFunction, arg.Count("count"), arg.Count("components")),
    arg.User("user"),
    arg.HandleOut("participant", Participant),
)
_GfParticipantSetSegments = Function(
    "GfParticipantSetSegments",
    arg.Handle("participant", Participant),
    arg.Extent("count", "int64_t"),
    arg.Array("ends", "int64_t", arg.Count("count"), 2),
)
_GfParticipantSetStorage = Function(
    "GfParticipantSetStorage",
    arg.Handle("participant", Participant),
    arg.Extent("count", "int64_t"),
    arg.ArrayKept("values", "double", arg.Count("count"), is_written=True),
    is_local=True,
)
_GfParticipantSetRollback = Function(
    "GfParticipantSetRollback",
    arg.Handle("participant", Participant),
    Callback("save", _GfRollbackFunction),
    Callback("restore", _GfRollbackFunction),
    is_local=True,
)
_GfParticipantSetSubsteps = Function(
    "GfParticipantSetSubsteps",
    arg.Handle("participant", Participant),
    arg.Number("count", "int64_t"),
    is_local=True,
)
_GfParticipantDescribe = Function(
    "GfParticipantDescribe",
    arg.Handle("participant", Participant),
    arg.TextOut("text"),
)
_GfCouplerCreateWithParticipants = Function(
    "GfCouplerCreateWithParticipants",
    arg.Extent("count", "int64_t"),
    arg.Handles("participants", Participant, arg.Count("count")),
    arg.HandleOut("coupler", Coupler),
)
_GfCouplerAddExchange = Function(
    "GfCouplerAddExchange",
    arg.Handle("coupler", Coupler),
    arg.Handle("from", Participant),
    arg.Text("output"),
    arg.Handle("to", Participant),
    arg.Text("input"),
    arg.Number("kind", c.ExchangeKind),
    arg.Number("method", c.MappingMethod),
    arg.Number("factor", "double"),
)
_GfCouplerCreate = Function(
    "GfCouplerCreate",
    arg.Handle("first", Participant),
    arg.Handle("second", Participant),
    arg.HandleOut("coupler", Coupler),
)
_GfCouplerCreateFluidStructure = Function(
    "GfCouplerCreateFluidStructure",
    arg.Handle("grid", Grid),
    arg.Text("fluid_region"),
    arg.Text("solid_region"),
    arg.HandleOut("coupler", Coupler),
)
_GfCouplerGetParticipant = Function(
    "GfCouplerGetParticipant",
    arg.Handle("coupler", Coupler),
    arg.Number("index", "int"),
    arg.HandleOut("participant", Participant, is_lent=True),
    is_local=True,
)
_GfCouplerSetScheme = Function(
    "GfCouplerSetScheme",
    arg.Handle("coupler", Coupler),
    arg.Number("scheme", c.Coupling),
)
_GfCouplerSetRelaxation = Function(
    "GfCouplerSetRelaxation",
    arg.Handle("coupler", Coupler),
    arg.Number("relaxation", "double"),
)
_GfCouplerSetTolerance = Function(
    "GfCouplerSetTolerance",
    arg.Handle("coupler", Coupler),
    arg.Number("tolerance", "double"),
)
_GfCouplerSetIterationLimit = Function(
    "GfCouplerSetIterationLimit",
    arg.Handle("coupler", Coupler),
    arg.Number("limit", "int64_t"),
)
_GfCouplerSetReuse = Function(
    "GfCouplerSetReuse",
    arg.Handle("coupler", Coupler),
    arg.Number("steps", "int64_t"),
)
_GfCouplerSetStepSize = Function(
    "GfCouplerSetStepSize",
    arg.Handle("coupler", Coupler),
    arg.Number("step", "double"),
)
_GfCouplerAddMonitor = Function(
    "GfCouplerAddMonitor",
    arg.Handle("coupler", Coupler),
    Callback("monitor", _GfCouplerMonitorFunction),
    arg.User("user"),
)
_GfCouplerAdvance = Function(
    "GfCouplerAdvance",
    arg.Handle("coupler", Coupler),
    arg.Number("end_time", "double"),
)
_GfCouplerSolve = Function(
    "GfCouplerSolve",
    arg.Handle("coupler", Coupler),
)
_GfCouplerGetProgress = Function(
    "GfCouplerGetProgress",
    arg.Handle("coupler", Coupler),
    arg.NumberOut("time", "double"),
    arg.NumberOut("steps", "int64_t"),
    arg.NumberOut("iterations", "int64_t"),
    is_local=True,
)
_GfCouplerGetData = Function(
    "GfCouplerGetData",
    arg.Handle("coupler", Coupler),
    arg.Handle("participant", Participant),
    arg.Text("name"),
    arg.ExtentOut("count", "int64_t"),
    arg.ArrayLent(
        "points", "double", arg.Count("count"), lambda a: _sizes.data_dimension(a.coupler, a.participant, a.name),
    ),
    arg.ArrayLent(
        "values", "double", arg.Count("count"), lambda a: _sizes.data_components(a.coupler, a.participant, a.name),
    ),
    is_local=True,
)
_GfCouplerGetInterface = Function(
    "GfCouplerGetInterface",
    arg.Handle("coupler", Coupler),
    arg.Number("index", "int"),
    arg.ExtentOut("count", "int64_t"),
    arg.ArrayLent("points", "double", arg.Count("count"), lambda a: _sizes.interface_dimension(a.coupler, a.index)),
    arg.ArrayLent("motion", "double", arg.Count("count"), lambda a: _sizes.interface_components(a.coupler, a.index)),
    arg.ArrayLent("load", "double", arg.Count("count"), lambda a: _sizes.interface_components(a.coupler, a.index)),
    is_local=True,
)
_GfCouplerGetDataLayout = Function(
    "GfCouplerGetDataLayout",
    arg.Handle("coupler", Coupler),
    arg.Handle("participant", Participant),
    arg.Text("name", is_nullable=True),
    arg.NumberOut("dimension", "int"),
    arg.NumberOut("components", "int64_t"),
    is_local=True,
)
_GfCouplerWrite = Function(
    "GfCouplerWrite",
    arg.Handle("coupler", Coupler),
    arg.Handle("output", Output),
)
_GfCouplerSaveCheckpoint = Function(
    "GfCouplerSaveCheckpoint",
    arg.Handle("coupler", Coupler),
    arg.Text("path"),
)
_GfCouplerLoadCheckpoint = Function(
    "GfCouplerLoadCheckpoint",
    arg.Handle("coupler", Coupler),
    arg.Text("path"),
)
_GfCouplerCreateOperator = Function(
    "GfCouplerCreateOperator",
    arg.Handle("coupler", Coupler),
    arg.HandleOut("op", Operator),
)
_GfCouplerExportState = Function(
    "GfCouplerExportState",
    arg.Handle("coupler", Coupler),
    arg.Handle("state", Field),
)
_GfCouplerImportState = Function(
    "GfCouplerImportState",
    arg.Handle("coupler", Coupler),
    arg.Handle("state", Field),
)
_GfCouplerDescribe = Function(
    "GfCouplerDescribe",
    arg.Handle("coupler", Coupler),
    arg.TextOut("text"),
)
_GfOperatorCreate = Function(
    "GfOperatorCreate",
    arg.Handle("context", Context),
    arg.Text("name"),
    arg.User("user"),
    arg.HandleOut("op", Operator),
)
_GfOperatorAddVariable = Function(
    "GfOperatorAddVariable",
    arg.Handle("op", Operator),
    arg.Handle("discretization", Discretization),
    arg.Text("name"),
    arg.Number("shape", c.Shape),
    arg.Number("order", "int"),
)
_GfOperatorAddCoefficient = Function(
    "GfOperatorAddCoefficient",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Number("value", "double"),
)
_GfOperatorAddShapedCoefficient = Function(
    "GfOperatorAddShapedCoefficient",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Number("shape", c.Shape),
    arg.Number("value", "double"),
)
_GfOperatorAddParameter = Function(
    "GfOperatorAddParameter",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Number("value", "double"),
)
_GfOperatorAddChoice = Function(
    "GfOperatorAddChoice",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Extent("count", "int64_t"),
    arg.Texts("choices", arg.Count("count")),
)
_GfOperatorAddBoundaryQuantity = Function(
    "GfOperatorAddBoundaryQuantity",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Number("shape", c.Shape),
)
_GfOperatorAddDiagnostic = Function(
    "GfOperatorAddDiagnostic",
    arg.Handle("op", Operator),
    arg.Text("name"),
    Callback("function", _GfNumberFunction),
)
_GfOperatorAddBoundaryDiagnostic = Function(
    "GfOperatorAddBoundaryDiagnostic",
    arg.Handle("op", Operator),
    arg.Text("name"),
    Callback("function", _GfBoundaryNumberFunction),
)
_GfOperatorAddDerivedField = Function(
    "GfOperatorAddDerivedField",
    arg.Handle("op", Operator),
    arg.Text("name"),
    Callback("function", _GfDeriveFunction),
)
_GfOperatorAddTotal = Function(
    "GfOperatorAddTotal",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Text("diagnostic"),
)
_GfOperatorSetResidual = Function(
    "GfOperatorSetResidual",
    arg.Handle("op", Operator),
    Callback("residual", _GfFieldFunction),
)
_GfOperatorSetExplicitPart = Function(
    "GfOperatorSetExplicitPart",
    arg.Handle("op", Operator),
    Callback("explicit_part", _GfFieldFunction),
)
_GfOperatorSetStableStep = Function(
    "GfOperatorSetStableStep",
    arg.Handle("op", Operator),
    Callback("stable_step", _GfNumberFunction),
)
_GfOperatorSetStep = Function(
    "GfOperatorSetStep",
    arg.Handle("op", Operator),
    Callback("step", _GfFieldFunction),
)
_GfOperatorSetJacobianAction = Function(
    "GfOperatorSetJacobianAction",
    arg.Handle("op", Operator),
    Callback("action", _GfLinearFunction),
    Callback("transposed", _GfLinearFunction, is_nullable=True),
)
_GfOperatorSetDerivativeAction = Function(
    "GfOperatorSetDerivativeAction",
    arg.Handle("op", Operator),
    arg.Text("variable"),
    Callback("action", _GfLinearFunction),
)
_GfOperatorSetPreconditioner = Function(
    "GfOperatorSetPreconditioner",
    arg.Handle("op", Operator),
    Callback("setup", _GfHookFunction, is_nullable=True),
    Callback("apply", _GfLinearFunction),
)
_GfOperatorSetLinearSolver = Function(
    "GfOperatorSetLinearSolver",
    arg.Handle("op", Operator),
    Callback("setup", _GfHookFunction, is_nullable=True),
    Callback("solve", _GfLinearFunction),
)
_GfOperatorSetNullSpace = Function(
    "GfOperatorSetNullSpace",
    arg.Handle("op", Operator),
    Callback("null_space", _GfNullSpaceFunction),
)
_GfOperatorSetEnergy = Function(
    "GfOperatorSetEnergy",
    arg.Handle("op", Operator),
    Callback("energy", _GfLinearFunction),
)
_GfOperatorSetStepHooks = Function(
    "GfOperatorSetStepHooks",
    arg.Handle("op", Operator),
    Callback("accept", _GfHookFunction, is_nullable=True),
    Callback("reject", _GfHookFunction, is_nullable=True),
)
_GfOperatorSetRebuild = Function(
    "GfOperatorSetRebuild",
    arg.Handle("op", Operator),
    Callback("rebuild", _GfRebuildFunction),
)
_GfOperatorSetScale = Function(
    "GfOperatorSetScale",
    arg.Handle("op", Operator),
    arg.Text("variable"),
    arg.Number("scale", "double"),
)
_GfOperatorSetScaleHook = Function(
    "GfOperatorSetScaleHook",
    arg.Handle("op", Operator),
    Callback("raise_scales", _GfHookFunction),
)
_GfOperatorSetPreparation = Function(
    "GfOperatorSetPreparation",
    arg.Handle("op", Operator),
    Callback("prepare", _GfHookFunction),
)
_GfOperatorSetCheck = Function(
    "GfOperatorSetCheck",
    arg.Handle("op", Operator),
    Callback("check", _GfHookFunction),
)
_GfOperatorSetStart = Function(
    "GfOperatorSetStart",
    arg.Handle("op", Operator),
    Callback("start", _GfFieldFunction),
)
_GfOperatorSetNormalization = Function(
    "GfOperatorSetNormalization",
    arg.Handle("op", Operator),
    Callback("normalize", _GfFieldFunction),
)
_GfOperatorSetTrait = Function(
    "GfOperatorSetTrait",
    arg.Handle("op", Operator),
    arg.Number("trait", c.Trait),
    arg.Number("holds", "bool"),
)
_GfOperatorSetReach = Function(
    "GfOperatorSetReach",
    arg.Handle("op", Operator),
    arg.Number("cells", "int"),
)
_GfOperatorSetOrder = Function(
    "GfOperatorSetOrder",
    arg.Handle("op", Operator),
    arg.Text("variable"),
    arg.Number("order", "int"),
)
_GfOperatorSetFailureHint = Function(
    "GfOperatorSetFailureHint",
    arg.Handle("op", Operator),
    arg.Text("hint", is_nullable=True),
)
_GfEvaluationGetOperator = Function(
    "GfEvaluationGetOperator",
    arg.Handle("evaluation", Evaluation),
    arg.HandleOut("op", Operator, is_lent=True),
    is_local=True,
)
_GfEvaluationGetTime = Function(
    "GfEvaluationGetTime",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("time", "double"),
    is_local=True,
)
_GfEvaluationGetStepSize = Function(
    "GfEvaluationGetStepSize",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("step", "double"),
    is_local=True,
)
_GfEvaluationGetVariable = Function(
    "GfEvaluationGetVariable",
    arg.Handle("evaluation", Evaluation),
    arg.Text("name"),
    arg.Number("order", "int"),
    arg.HandleOut("variable", Field, is_lent=True),
    is_local=True,
)
_GfEvaluationGetParameter = Function(
    "GfEvaluationGetParameter",
    arg.Handle("evaluation", Evaluation),
    arg.Text("name"),
    arg.NumberOut("value", "double"),
    is_local=True,
)
_GfEvaluationGetCoefficient = Function(
    "GfEvaluationGetCoefficient",
    arg.Handle("evaluation", Evaluation),
    arg.Text("name"),
    arg.Handle("variable", Field),
)
_GfEvaluationGetBoundaryQuantity = Function(
    "GfEvaluationGetBoundaryQuantity",
    arg.Handle("evaluation", Evaluation),
    arg.Text("boundary"),
    arg.TextOut("quantity"),
    is_local=True,
)
_GfEvaluationGetBoundaryValues = Function(
    "GfEvaluationGetBoundaryValues",
    arg.Handle("evaluation", Evaluation),
    arg.Text("boundary"),
    arg.Text("quantity"),
    arg.Extent("count", "int64_t"),
    arg.Array("coordinates", "double", arg.Count("count"), lambda a: _sizes.dimension_of(a.evaluation)),
    arg.ArrayOut(
        "values", "double", arg.Count("count"), lambda a: _sizes.quantity_components(a.evaluation, a.quantity),
    ),
)
_GfEvaluationCreateDerivedField = Function(
    "GfEvaluationCreateDerivedField",
    arg.Handle("evaluation", Evaluation),
    arg.Text("variable"),
    arg.Text("name"),
    arg.HandleOut("field", Field),
)
_GfEvaluationGetShifts = Function(
    "GfEvaluationGetShifts",
    arg.Handle("evaluation", Evaluation),
    arg.ArrayOut("shifts", "double", 3),
    is_local=True,
)
_GfEvaluationHasExplicitPart = Function(
    "GfEvaluationHasExplicitPart",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("has_explicit_part", "bool"),
    is_local=True,
)
_GfEvaluationHasImplicitPart = Function(
    "GfEvaluationHasImplicitPart",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("has_implicit_part", "bool"),
    is_local=True,
)
_GfEvaluationIsJumping = Function(
    "GfEvaluationIsJumping",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("is_jumping", "bool"),
    is_local=True,
)
_GfEvaluationGetAccuracy = Function(
    "GfEvaluationGetAccuracy",
    arg.Handle("evaluation", Evaluation),
    arg.NumberOut("reduction", "double"),
    arg.NumberOut("iteration_limit", "int64_t"),
    is_local=True,
)
_GfEvaluationAddIterations = Function(
    "GfEvaluationAddIterations",
    arg.Handle("evaluation", Evaluation),
    arg.Number("count", "int64_t"),
    is_local=True,
)
_GfEvaluationDecline = Function(
    "GfEvaluationDecline",
    arg.Handle("evaluation", Evaluation),
)
_GfEvaluationGetScale = Function(
    "GfEvaluationGetScale",
    arg.Handle("evaluation", Evaluation),
    arg.Text("variable"),
    arg.NumberOut("scale", "double"),
    is_local=True,
)
_GfEvaluationRaiseScale = Function(
    "GfEvaluationRaiseScale",
    arg.Handle("evaluation", Evaluation),
    arg.Text("variable"),
    arg.Number("scale", "double"),
)
_GfDiscretizationCreateStaggered = Function(
    "GfDiscretizationCreateStaggered",
    arg.Handle("grid", Grid),
    arg.HandleOut("discretization", Discretization),
)
_GfDiscretizationCreateChebyshev = Function(
    "GfDiscretizationCreateChebyshev",
    arg.Handle("grid", Grid),
    arg.Array("degrees", "int64_t", lambda a: _sizes.layers_of(a.grid), is_nullable=True),
    arg.HandleOut("discretization", Discretization),
)
_GfDiscretizationCreateLagrange = Function(
    "GfDiscretizationCreateLagrange",
    arg.Handle("grid", Grid),
    arg.Number("degree", "int"),
    arg.HandleOut("discretization", Discretization),
)
_GfDiscretizationCreateSplitLagrange = Function(
    "GfDiscretizationCreateSplitLagrange",
    arg.Handle("grid", Grid),
    arg.Number("degree", "int"),
    arg.HandleOut("discretization", Discretization),
)
_GfDiscretizationGetGrid = Function(
    "GfDiscretizationGetGrid",
    arg.Handle("discretization", Discretization),
    arg.HandleOut("grid", Grid, is_lent=True),
    is_local=True,
)
_GfDiscretizationDescribe = Function(
    "GfDiscretizationDescribe",
    arg.Handle("discretization", Discretization),
    arg.TextOut("text"),
)
_GfEigenCreate = Function(
    "GfEigenCreate",
    arg.Handle("op", Operator),
    arg.HandleOut("eigen", Eigen),
)
_GfEigenSetSelection = Function(
    "GfEigenSetSelection",
    arg.Handle("eigen", Eigen),
    arg.Number("selection", c.EigenSelection),
)
_GfEigenSetMethod = Function(
    "GfEigenSetMethod",
    arg.Handle("eigen", Eigen),
    arg.Number("method", c.EigenMethod),
)
_GfEigenSetTarget = Function(
    "GfEigenSetTarget",
    arg.Handle("eigen", Eigen),
    arg.Number("real", "double"),
    arg.Number("imaginary", "double"),
)
_GfEigenSetFrequencyLimit = Function(
    "GfEigenSetFrequencyLimit",
    arg.Handle("eigen", Eigen),
    arg.Number("frequency", "double"),
)
_GfEigenSetCount = Function(
    "GfEigenSetCount",
    arg.Handle("eigen", Eigen),
    arg.Number("count", "int64_t"),
)
_GfEigenSetTolerance = Function(
    "GfEigenSetTolerance",
    arg.Handle("eigen", Eigen),
    arg.Number("tolerance", "double"),
)
_GfEigenSolve = Function(
    "GfEigenSolve",
    arg.Handle("eigen", Eigen),
    arg.Handle("state", Field, is_nullable=True),
)
_GfEigenGetModeCount = Function(
    "GfEigenGetModeCount",
    arg.Handle("eigen", Eigen),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfEigenGetEigenvalue = Function(
    "GfEigenGetEigenvalue",
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.ArrayOut("eigenvalue", "complex"),
    is_local=True,
)
_GfEigenGetGrowthRate = Function(
    "GfEigenGetGrowthRate",
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.NumberOut("rate", "double"),
    is_local=True,
)
_GfEigenGetResidual = Function(
    "GfEigenGetResidual",
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.NumberOut("residual", "double"),
    is_local=True,
)
_GfEigenCreateMode = Function(
    "GfEigenCreateMode",
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.HandleOut("real", Field),
    arg.HandleOut("imaginary", Field),
)
_GfEigenCreateAdjointMode = Function(
    "GfEigenCreateAdjointMode",
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.HandleOut("real", Field),
    arg.HandleOut("imaginary", Field),
)
_GfEigenFollow = Function(
    "GfEigenFollow",
    arg.Handle("eigen", Eigen),
    arg.Handle("state", Field, is_nullable=True),
    arg.Number("index", "int64_t"),
    arg.Text("parameter"),
    arg.Extent("count", "int64_t"),
    arg.Array("values", "double", arg.Count("count")),
    arg.ArrayOut("eigenvalues", "complex", arg.Count("count")),
)
_GfEigenFindCritical = Function(
    "GfEigenFindCritical",
    arg.Handle("eigen", Eigen),
    arg.Handle("state", Field, is_nullable=True),
    arg.Text("parameter"),
    arg.Number("lower", "double"),
    arg.Number("upper", "double"),
    arg.NumberOut("critical", "double"),
)
_GfEigenTraceNeutralCurve = Function(
    "GfEigenTraceNeutralCurve",
    arg.Handle("eigen", Eigen),
    arg.Handle("state", Field, is_nullable=True),
    arg.Texts("parameters", 2),
    arg.Array("lower", "double", 2),
    arg.Array("upper", "double", 2),
    arg.Number("capacity", "int64_t"),
    arg.ArrayOut("points", "double", arg.Count("capacity"), 2),
    arg.ExtentOut("count", "int64_t"),
)
_GfEigenFindNeutralMinimum = Function(
    "GfEigenFindNeutralMinimum",
    arg.Handle("eigen", Eigen),
    arg.Handle("state", Field, is_nullable=True),
    arg.Texts("parameters", 2),
    arg.Array("lower", "double", 2),
    arg.Array("upper", "double", 2),
    arg.ArrayOut("point", "double", 2),
)
_GfEigenDescribe = Function(
    "GfEigenDescribe",
    arg.Handle("eigen", Eigen),
    arg.TextOut("text"),
)
_GfOperatorCreateElasticity = Function(
    "GfOperatorCreateElasticity",
    arg.Handle("lagrange", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateMeshMotion = Function(
    "GfOperatorCreateMeshMotion",
    arg.Handle("lagrange", Discretization),
    arg.HandleOut("op", Operator),
)
_GfComputeSpectrum = Function(
    "GfComputeSpectrum",
    arg.Extent("count", "int64_t"),
    arg.Array("samples", "double", arg.Count("count")),
    arg.ArrayOut("amplitudes", "double", lambda a: a.count // 2 + 1),
    is_local=True,
)
_GfFindSpectrumPeaks = Function(
    "GfFindSpectrumPeaks",
    arg.Extent("count", "int64_t"),
    arg.Array("samples", "double", arg.Count("count")),
    arg.Number("step", "double"),
    arg.Number("threshold", "double"),
    arg.Number("capacity", "int64_t"),
    arg.ArrayOut("frequencies", "double", arg.Count("capacity")),
    arg.ArrayOut("amplitudes", "double", arg.Count("capacity")),
    arg.ExtentOut("found", "int64_t"),
    is_local=True,
)
_GfOperatorSetCellTerm = Function(
    "GfOperatorSetCellTerm",
    arg.Handle("op", Operator),
    Callback("term", _GfBatchFunction),
    Callback("tangent", _GfBatchFunction, is_nullable=True),
)
_GfOperatorSetLumpedTerm = Function(
    "GfOperatorSetLumpedTerm",
    arg.Handle("op", Operator),
    Callback("term", _GfBatchFunction, is_nullable=True),
    Callback("tangent", _GfBatchFunction, is_nullable=True),
)
_GfOperatorSetBoundaryTerm = Function(
    "GfOperatorSetBoundaryTerm",
    arg.Handle("op", Operator),
    arg.Text("quantity"),
    arg.Text("variable"),
    Callback("term", _GfBatchFunction),
    Callback("tangent", _GfBatchFunction, is_nullable=True),
)
_GfOperatorSetConstraint = Function(
    "GfOperatorSetConstraint",
    arg.Handle("op", Operator),
    arg.Text("quantity"),
    arg.Text("variable"),
    arg.Number("constraint", c.Constraint),
)
_GfOperatorSetDefaultQuantity = Function(
    "GfOperatorSetDefaultQuantity",
    arg.Handle("op", Operator),
    arg.Text("quantity"),
)
_GfOperatorAllowMeshMotion = Function(
    "GfOperatorAllowMeshMotion",
    arg.Handle("op", Operator),
)
_GfBatchGetDimension = BatchGetter(
    "GfBatchGetDimension",
    arg.Handle("batch", Batch),
    arg.NumberOut("dimension", "int"),
    is_local=True,
)
_GfBatchGetEvaluation = BatchGetter(
    "GfBatchGetEvaluation",
    arg.Handle("batch", Batch),
    arg.HandleOut("evaluation", Evaluation, is_lent=True),
)
_GfBatchGetPositions = BatchGetter(
    "GfBatchGetPositions",
    arg.Handle("batch", Batch),
    arg.ArrayLent("positions", "double", lambda a: _sizes.dimension_of(a.batch), lambda a: _sizes.points_of(a.batch)),
)
_GfBatchGetNormals = BatchGetter(
    "GfBatchGetNormals",
    arg.Handle("batch", Batch),
    arg.ArrayLent("normals", "double", lambda a: _sizes.dimension_of(a.batch), lambda a: _sizes.points_of(a.batch)),
)
_GfBatchGetMetric = BatchGetter(
    "GfBatchGetMetric",
    arg.Handle("batch", Batch),
    arg.ArrayLent(
        "metric", "double", lambda a: _sizes.dimension_of(a.batch), lambda a: _sizes.dimension_of(a.batch),
        lambda a: _sizes.points_of(a.batch),
    ),
)
_GfBatchGetVariable = BatchGetter(
    "GfBatchGetVariable",
    arg.Handle("batch", Batch),
    arg.Text("name"),
    arg.Number("order", "int"),
    arg.Number("part", c.Part),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.part_entries(a.batch, a.name, a.part), lambda a: _sizes.points_of(a.batch),
    ),
)
_GfBatchGetCoefficient = BatchGetter(
    "GfBatchGetCoefficient",
    arg.Handle("batch", Batch),
    arg.Text("name"),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.batch_components(a.batch, a.name), lambda a: _sizes.points_of(a.batch),
    ),
)
_GfBatchGetQuantity = BatchGetter(
    "GfBatchGetQuantity",
    arg.Handle("batch", Batch),
    arg.ArrayLent("values", "double", lambda a: _sizes.quantity_entries(a.batch), lambda a: _sizes.points_of(a.batch)),
)
_GfBatchGetMeshVelocity = BatchGetter(
    "GfBatchGetMeshVelocity",
    arg.Handle("batch", Batch),
    arg.Number("part", c.Part),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.vector_entries(a.batch, a.part), lambda a: _sizes.points_of(a.batch),
    ),
)
_GfBatchGetTerm = BatchGetter(
    "GfBatchGetTerm",
    arg.Handle("batch", Batch),
    arg.Text("variable"),
    arg.Number("part", c.Part),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.part_entries(a.batch, a.variable, a.part),
        lambda a: _sizes.points_of(a.batch), is_written=True,
    ),
)
_GfBatchGetTangent = BatchGetter(
    "GfBatchGetTangent",
    arg.Handle("batch", Batch),
    arg.Text("variable"),
    arg.Number("part", c.Part),
    arg.Text("by"),
    arg.Number("order", "int"),
    arg.Number("by_part", c.Part),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.part_entries(a.batch, a.variable, a.part),
        lambda a: _sizes.part_entries(a.batch, a.by, a.by_part), lambda a: _sizes.points_of(a.batch), is_written=True,
    ),
)
_GfBatchGetResult = BatchGetter(
    "GfBatchGetResult",
    arg.Handle("batch", Batch),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.result_entries(a.batch), lambda a: _sizes.points_of(a.batch),
        is_written=True,
    ),
)
_GfBatchGetEntryCounts = BatchGetter(
    "GfBatchGetEntryCounts",
    arg.Handle("batch", Batch),
    arg.NumberOut("quantity", "int64_t"),
    arg.NumberOut("result", "int64_t"),
)
_GfEvaluationIntegrate = Function(
    "GfEvaluationIntegrate",
    arg.Handle("evaluation", Evaluation),
    arg.Text("boundary", is_nullable=True),
    Callback("function", _GfBatchFunction),
    arg.User("user"),
    arg.Number("width", "int"),
    arg.ArrayOut("integrals", "double", arg.Count("width")),
)
_GfEvaluationCreateNodalField = Function(
    "GfEvaluationCreateNodalField",
    arg.Handle("evaluation", Evaluation),
    arg.Text("name"),
    arg.Number("shape", c.Shape),
    Callback("function", _GfBatchFunction),
    arg.User("user"),
    arg.HandleOut("field", Field),
)
_GfEvaluationGetReaction = Function(
    "GfEvaluationGetReaction",
    arg.Handle("evaluation", Evaluation),
    arg.Text("boundary"),
    arg.Text("variable"),
    arg.ArrayOut("reaction", "double", lambda a: _sizes.variable_components(a.evaluation, a.variable)),
)
_GfEvaluationCreateReactionField = Function(
    "GfEvaluationCreateReactionField",
    arg.Handle("evaluation", Evaluation),
    arg.Text("variable"),
    arg.Text("name"),
    arg.HandleOut("field", Field),
)
_GfPointsGetTime = Function(
    "GfPointsGetTime",
    arg.Handle("points", Points),
    arg.NumberOut("time", "double"),
    is_local=True,
)
_GfPointsGetValues = Function(
    "GfPointsGetValues",
    arg.Handle("points", Points),
    arg.Text("name"),
    arg.ArrayLent(
        "values", "double", lambda a: _sizes.points_of(a.points), lambda a: _sizes.offered_components(a.points, a.name),
    ),
    is_local=True,
)
_GfPointsGetComponentCount = Function(
    "GfPointsGetComponentCount",
    arg.Handle("points", Points),
    arg.Text("name"),
    arg.NumberOut("count", "int64_t"),
    arg.NumberOut("is_gradient", "bool"),
    is_local=True,
)
_GfFieldCreate = Function(
    "GfFieldCreate",
    arg.Handle("discretization", Discretization),
    arg.Text("name"),
    arg.Number("shape", c.Shape),
    arg.HandleOut("field", Field),
)
_GfFieldCreateFromTable = Function(
    "GfFieldCreateFromTable",
    arg.Handle("context", Context),
    arg.Extent("count", "int64_t"),
    arg.Texts("names", arg.Count("count")),
    arg.Extent("rows", "int64_t"),
    arg.Array("table", "double", arg.Count("rows"), arg.Count("count", 1)),
    arg.HandleOut("field", Field),
)
_GfFieldCreateFromTableFile = Function(
    "GfFieldCreateFromTableFile",
    arg.Handle("context", Context),
    arg.Extent("count", "int64_t"),
    arg.Texts("names", arg.Count("count")),
    arg.Text("path"),
    arg.HandleOut("field", Field),
)
_GfFieldDuplicate = Function(
    "GfFieldDuplicate",
    arg.Handle("field", Field),
    arg.HandleOut("copy", Field),
)
_GfFieldDescribe = Function(
    "GfFieldDescribe",
    arg.Handle("field", Field),
    arg.TextOut("text"),
)
_GfFieldGetVariableCount = Function(
    "GfFieldGetVariableCount",
    arg.Handle("field", Field),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfFieldGetVariableName = Function(
    "GfFieldGetVariableName",
    arg.Handle("field", Field),
    arg.Number("index", "int64_t"),
    arg.TextOut("name"),
    is_local=True,
)
_GfFieldGetVariable = Function(
    "GfFieldGetVariable",
    arg.Handle("field", Field),
    arg.Text("name"),
    arg.HandleOut("variable", Field, is_lent=True),
    is_local=True,
)
_GfFieldGetDiscretization = Function(
    "GfFieldGetDiscretization",
    arg.Handle("variable", Field),
    arg.HandleOut("discretization", Discretization, is_lent=True),
    is_local=True,
)
_GfFieldGetComponentCount = Function(
    "GfFieldGetComponentCount",
    arg.Handle("variable", Field),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfFieldGetComponentName = Function(
    "GfFieldGetComponentName",
    arg.Handle("variable", Field),
    arg.Number("index", "int64_t"),
    arg.TextOut("name"),
    is_local=True,
)
_GfFieldGetSize = Function(
    "GfFieldGetSize",
    arg.Handle("field", Field),
    arg.NumberOut("size", "int64_t"),
    is_local=True,
)
_GfFieldSetTime = Function(
    "GfFieldSetTime",
    arg.Handle("field", Field),
    arg.Number("time", "double"),
)
_GfFieldGetTime = Function(
    "GfFieldGetTime",
    arg.Handle("field", Field),
    arg.NumberOut("time", "double"),
    is_local=True,
)
_GfFieldSetConstant = Function(
    "GfFieldSetConstant",
    arg.Handle("field", Field),
    arg.Number("value", "double"),
)
_GfFieldSetFunction = Function(
    "GfFieldSetFunction",
    arg.Handle("variable", Field),
    Callback(
        "function", _GfPointFunction, lambda a: _sizes.dimension_of(a.variable),
        lambda a: _sizes.components_of(a.variable),
    ),
    arg.User("user"),
)
_GfFieldCombine = Function(
    "GfFieldCombine",
    arg.Number("a", "double"),
    arg.Handle("x", Field),
    arg.Number("b", "double"),
    arg.Handle("y", Field),
)
_GfFieldInterpolate = Function(
    "GfFieldInterpolate",
    arg.Handle("source", Field),
    arg.Handle("target", Field),
)
_GfFieldProbe = Function(
    "GfFieldProbe",
    arg.Handle("variable", Field),
    arg.Extent("count", "int64_t"),
    arg.Array("coordinates", "double", arg.Count("count"), lambda a: _sizes.dimension_of(a.variable)),
    arg.ArrayOut("values", "double", arg.Count("count"), lambda a: _sizes.components_of(a.variable)),
)
_GfFieldIntegrate = Function(
    "GfFieldIntegrate",
    arg.Handle("variable", Field),
    arg.ArrayOut("integrals", "double", lambda a: _sizes.components_of(a.variable)),
)
_GfFieldIntegrateBoundary = Function(
    "GfFieldIntegrateBoundary",
    arg.Handle("variable", Field),
    arg.Text("boundary"),
    arg.ArrayOut("integrals", "double", lambda a: _sizes.components_of(a.variable)),
    arg.NumberOut("length", "double"),
)
_GfFieldInnerProduct = Function(
    "GfFieldInnerProduct",
    arg.Handle("a", Field),
    arg.Handle("b", Field),
    arg.NumberOut("product", "double"),
)
_GfFieldSumProducts = Function(
    "GfFieldSumProducts",
    arg.Handle("a", Field),
    arg.Handle("b", Field),
    arg.NumberOut("sum", "double"),
)
_GfFieldWeigh = Function(
    "GfFieldWeigh",
    arg.Handle("field", Field),
    arg.Handle("weighed", Field),
)
_GfFieldGetRange = Function(
    "GfFieldGetRange",
    arg.Handle("field", Field),
    arg.NumberOut("least", "double"),
    arg.NumberOut("greatest", "double"),
)
_GfFieldGetBlockCount = Function(
    "GfFieldGetBlockCount",
    arg.Handle("variable", Field),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfFieldGetArray = Function(
    "GfFieldGetArray",
    arg.Handle("variable", Field),
    arg.Number("block", "int64_t"),
    arg.Number("access", c.Access),
    arg.HandleOut("array", Array, is_lent=True),
    is_local=True,
)
_GfFieldGetBoundaryArray = Function(
    "GfFieldGetBoundaryArray",
    arg.Handle("variable", Field),
    arg.Text("boundary"),
    arg.Number("block", "int64_t"),
    arg.Number("access", c.Access),
    arg.HandleOut("array", Array, is_lent=True),
    is_local=True,
)
_GfFieldRestoreArray = Function(
    "GfFieldRestoreArray",
    arg.Handle("variable", Field),
    arg.HandleReturned("array", Array),
    is_local=True,
)
_GfArrayGetValues = Function(
    "GfArrayGetValues",
    arg.Handle("array", Array),
    arg.NumberOut("component", "int64_t"),
    arg.NumberOut("dimension", "int"),
    arg.ArrayLent("values", "double", lambda a: _sizes.entries_of(a.array), is_written=True),
    is_local=True,
)
_GfArrayGetAxis = Function(
    "GfArrayGetAxis",
    arg.Handle("array", Array),
    arg.Number("axis", "int"),
    arg.NumberOut("start", "int64_t"),
    arg.NumberOut("count", "int64_t"),
    arg.NumberOut("stride", "int64_t"),
    is_local=True,
)
_GfArrayGetCoordinates = Function(
    "GfArrayGetCoordinates",
    arg.Handle("array", Array),
    arg.ArrayLent(
        "coordinates", "double", lambda a: _sizes.entries_of(a.array), lambda a: _sizes.dimension_of(a.array),
    ),
    is_local=True,
)
_GfArrayGetWeights = Function(
    "GfArrayGetWeights",
    arg.Handle("array", Array),
    arg.ArrayLent("weights", "double", lambda a: _sizes.entries_of(a.array)),
    is_local=True,
)
_GfArrayGetNormals = Function(
    "GfArrayGetNormals",
    arg.Handle("array", Array),
    arg.ArrayLent("normals", "double", lambda a: _sizes.entries_of(a.array), lambda a: _sizes.dimension_of(a.array)),
    is_local=True,
)
_GfGridCreateBox = Function(
    "GfGridCreateBox",
    arg.Handle("context", Context),
    arg.Extent("dimension", "int"),
    arg.Array("cells", "int64_t", arg.Count("dimension")),
    arg.Array("lower", "double", arg.Count("dimension")),
    arg.Array("upper", "double", arg.Count("dimension")),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateShell = Function(
    "GfGridCreateShell",
    arg.Handle("context", Context),
    arg.Array("cells", "int64_t", 2),
    arg.Number("inner", "double"),
    arg.Number("outer", "double"),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateSphere = Function(
    "GfGridCreateSphere",
    arg.Handle("context", Context),
    arg.Array("cells", "int64_t", 3),
    arg.Number("inner", "double"),
    arg.Number("outer", "double"),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateSector = Function(
    "GfGridCreateSector",
    arg.Handle("context", Context),
    arg.Array("cells", "int64_t", 3),
    arg.Array("lower", "double", 3),
    arg.Array("upper", "double", 3),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateAnnulus = Function(
    "GfGridCreateAnnulus",
    arg.Handle("context", Context),
    arg.Array("cells", "int64_t", 2),
    arg.Number("inner", "double"),
    arg.Number("outer", "double"),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateAnnularSector = Function(
    "GfGridCreateAnnularSector",
    arg.Handle("context", Context),
    arg.Array("cells", "int64_t", 2),
    arg.Array("lower", "double", 2),
    arg.Array("upper", "double", 2),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateRadial = Function(
    "GfGridCreateRadial",
    arg.Handle("context", Context),
    arg.Number("symmetry", c.Symmetry),
    arg.Number("cells", "int64_t"),
    arg.Number("inner", "double"),
    arg.Number("outer", "double"),
    arg.HandleOut("grid", Grid),
)
_GfGridAddRegion = Function(
    "GfGridAddRegion",
    arg.Handle("grid", Grid),
    arg.Text("name"),
    arg.Number("inner", "double"),
    arg.Number("outer", "double"),
)
_GfGridAddMaterial = Function(
    "GfGridAddMaterial",
    arg.Handle("grid", Grid),
    arg.Text("name"),
)
_GfGridAddBoundary = Function(
    "GfGridAddBoundary",
    arg.Handle("grid", Grid),
    arg.Text("name"),
    arg.Text("wall"),
    arg.Array("lower", "double", lambda a: _sizes.dimension_of(a.grid)),
    arg.Array("upper", "double", lambda a: _sizes.dimension_of(a.grid)),
)
_GfGridSetWeights = Function(
    "GfGridSetWeights",
    arg.Handle("grid", Grid),
    arg.Number("weights", c.Weights),
)
_GfGridCreateLayers = Function(
    "GfGridCreateLayers",
    arg.Handle("context", Context),
    arg.Extent("count", "int64_t"),
    arg.Array("bounds", "double", arg.Count("count", 1)),
    arg.HandleOut("grid", Grid),
)
_GfGridSetMap = Function(
    "GfGridSetMap",
    arg.Handle("grid", Grid),
    arg.Number("layer", "int64_t"),
    arg.Number("map", c.Map),
    arg.Number("length", "double"),
)
_GfGridCreateFromGmsh = Function(
    "GfGridCreateFromGmsh",
    arg.Handle("context", Context),
    arg.Text("path"),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateTriangles = Function(
    "GfGridCreateTriangles",
    arg.Handle("context", Context),
    arg.Extent("point_count", "int64_t"),
    arg.Array("points", "double", arg.Count("point_count"), 2),
    arg.Extent("cell_count", "int64_t"),
    arg.Extent("nodes_per_cell", "int"),
    arg.Array("cells", "int64_t", arg.Count("cell_count"), arg.Count("nodes_per_cell")),
    arg.Array("cell_tags", "int64_t", arg.Count("cell_count"), is_nullable=True),
    arg.Extent("edge_count", "int64_t"),
    arg.Array("edges", "int64_t", arg.Count("edge_count"), 2),
    arg.Array("edge_tags", "int64_t", arg.Count("edge_count")),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateMesh = Function(
    "GfGridCreateMesh",
    arg.Handle("context", Context),
    arg.Extent("dimension", "int"),
    arg.Extent("point_count", "int64_t"),
    arg.Array("points", "double", arg.Count("point_count"), arg.Count("dimension")),
    arg.Array("point_numbers", "int64_t", arg.Count("point_count"), is_nullable=True),
    arg.Extent("cell_count", "int64_t"),
    arg.Extent("nodes_per_cell", "int"),
    arg.Array("cells", "int64_t", arg.Count("cell_count"), arg.Count("nodes_per_cell")),
    arg.Array("cell_tags", "int64_t", arg.Count("cell_count"), is_nullable=True),
    arg.Extent("face_count", "int64_t"),
    arg.Extent("nodes_per_face", "int"),
    arg.Array("faces", "int64_t", arg.Count("face_count"), arg.Count("nodes_per_face")),
    arg.Array("face_tags", "int64_t", arg.Count("face_count")),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateTriangulated = Function(
    "GfGridCreateTriangulated",
    arg.Handle("box", Grid),
    arg.HandleOut("grid", Grid),
)
_GfGridCreateRefined = Function(
    "GfGridCreateRefined",
    arg.Handle("grid", Grid),
    arg.HandleOut("refined", Grid),
)
_GfGridCreateRegion = Function(
    "GfGridCreateRegion",
    arg.Handle("grid", Grid),
    arg.Text("region"),
    arg.HandleOut("part", Grid),
)
_GfGridCreatePeriodic = Function(
    "GfGridCreatePeriodic",
    arg.Handle("grid", Grid),
    arg.Extent("count", "int64_t"),
    arg.Array("periods", "double", arg.Count("count"), lambda a: _sizes.dimension_of(a.grid)),
    arg.HandleOut("joined", Grid),
)
_GfGridSetPeriodic = Function(
    "GfGridSetPeriodic",
    arg.Handle("grid", Grid),
    arg.Number("axis", "int"),
)
_GfGridSetNodes = Function(
    "GfGridSetNodes",
    arg.Handle("grid", Grid),
    arg.Number("axis", "int"),
    arg.Extent("count", "int64_t"),
    arg.Array("nodes", "double", arg.Count("count")),
)
_GfGridSetGrading = Function(
    "GfGridSetGrading",
    arg.Handle("grid", Grid),
    arg.Number("axis", "int"),
    arg.Number("ratio", "double"),
)
_GfGridGetNodes = Function(
    "GfGridGetNodes",
    arg.Handle("grid", Grid),
    arg.Number("axis", "int"),
    arg.ExtentOut("count", "int64_t"),
    arg.ArrayLent("nodes", "double", arg.Count("count")),
    is_local=True,
)
_GfGridGetDimension = Function(
    "GfGridGetDimension",
    arg.Handle("grid", Grid),
    arg.NumberOut("dimension", "int"),
    is_local=True,
)
_GfGridGetBoundaryCount = Function(
    "GfGridGetBoundaryCount",
    arg.Handle("grid", Grid),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfGridGetBoundaryName = Function(
    "GfGridGetBoundaryName",
    arg.Handle("grid", Grid),
    arg.Number("index", "int64_t"),
    arg.TextOut("name"),
    is_local=True,
)
_GfGridGetRegionCount = Function(
    "GfGridGetRegionCount",
    arg.Handle("grid", Grid),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfGridGetRegionName = Function(
    "GfGridGetRegionName",
    arg.Handle("grid", Grid),
    arg.Number("index", "int64_t"),
    arg.TextOut("name"),
    is_local=True,
)
_GfGridDescribe = Function(
    "GfGridDescribe",
    arg.Handle("grid", Grid),
    arg.TextOut("text"),
)
_GfOperatorCreateHeat = Function(
    "GfOperatorCreateHeat",
    arg.Handle("discretization", Discretization),
    arg.HandleOut("op", Operator),
)
_GfIntegratorCreate = Function(
    "GfIntegratorCreate",
    arg.Handle("op", Operator),
    arg.HandleOut("integrator", Integrator),
)
_GfIntegratorSetScheme = Function(
    "GfIntegratorSetScheme",
    arg.Handle("integrator", Integrator),
    arg.Number("scheme", c.Scheme),
)
_GfIntegratorSetNewmark = Function(
    "GfIntegratorSetNewmark",
    arg.Handle("integrator", Integrator),
    arg.Number("beta", "double"),
    arg.Number("gamma", "double"),
)
_GfIntegratorSetSpectralRadius = Function(
    "GfIntegratorSetSpectralRadius",
    arg.Handle("integrator", Integrator),
    arg.Number("radius", "double"),
)
_GfIntegratorSetStepSize = Function(
    "GfIntegratorSetStepSize",
    arg.Handle("integrator", Integrator),
    arg.Number("step", "double"),
)
_GfIntegratorSetLongestStep = Function(
    "GfIntegratorSetLongestStep",
    arg.Handle("integrator", Integrator),
    arg.Number("step", "double"),
)
_GfIntegratorSetTolerance = Function(
    "GfIntegratorSetTolerance",
    arg.Handle("integrator", Integrator),
    arg.Number("tolerance", "double"),
)
_GfIntegratorSetSolverTolerance = Function(
    "GfIntegratorSetSolverTolerance",
    arg.Handle("integrator", Integrator),
    arg.Number("tolerance", "double"),
)
_GfIntegratorSetStepLimit = Function(
    "GfIntegratorSetStepLimit",
    arg.Handle("integrator", Integrator),
    arg.Number("limit", "int64_t"),
)
_GfIntegratorSetSteadyTolerance = Function(
    "GfIntegratorSetSteadyTolerance",
    arg.Handle("integrator", Integrator),
    arg.Number("tolerance", "double"),
)
_GfIntegratorAddMonitor = Function(
    "GfIntegratorAddMonitor",
    arg.Handle("integrator", Integrator),
    Callback("monitor", _GfMonitorFunction),
    arg.User("user"),
)
_GfIntegratorAdvance = Function(
    "GfIntegratorAdvance",
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
    arg.Number("end_time", "double"),
)
_GfIntegratorStep = Function(
    "GfIntegratorStep",
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
)
_GfIntegratorStop = Function(
    "GfIntegratorStop",
    arg.Handle("integrator", Integrator),
    is_local=True,
)
_GfIntegratorGetProgress = Function(
    "GfIntegratorGetProgress",
    arg.Handle("integrator", Integrator),
    arg.NumberOut("accepted", "int64_t"),
    arg.NumberOut("rejected", "int64_t"),
    arg.NumberOut("step", "double"),
    is_local=True,
)
_GfIntegratorGetRate = Function(
    "GfIntegratorGetRate",
    arg.Handle("integrator", Integrator),
    arg.HandleOut("rate", Field, is_lent=True),
)
_GfIntegratorGetDiagnostic = Function(
    "GfIntegratorGetDiagnostic",
    arg.Handle("integrator", Integrator),
    arg.Text("boundary", is_nullable=True),
    arg.Text("name"),
    arg.NumberOut("value", "double"),
)
_GfIntegratorCreateDerivedField = Function(
    "GfIntegratorCreateDerivedField",
    arg.Handle("integrator", Integrator),
    arg.Text("name"),
    arg.HandleOut("field", Field),
)
_GfIntegratorGetLastIterate = Function(
    "GfIntegratorGetLastIterate",
    arg.Handle("integrator", Integrator),
    arg.HandleOut("iterate", Field, is_lent=True),
    is_local=True,
)
_GfIntegratorGetResidualHistory = Function(
    "GfIntegratorGetResidualHistory",
    arg.Handle("integrator", Integrator),
    arg.ExtentOut("count", "int64_t"),
    arg.ArrayLent("residuals", "double", arg.Count("count")),
    arg.ArrayLent("corrections", "double", arg.Count("count")),
    is_local=True,
)
_GfIntegratorDescribe = Function(
    "GfIntegratorDescribe",
    arg.Handle("integrator", Integrator),
    arg.TextOut("text"),
)
_GfSnapshotCreate = Function(
    "GfSnapshotCreate",
    arg.Handle("integrator", Integrator),
    arg.HandleOut("snapshot", Snapshot),
)
_GfIntegratorSaveSnapshot = Function(
    "GfIntegratorSaveSnapshot",
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
    arg.Handle("snapshot", Snapshot),
)
_GfIntegratorLoadSnapshot = Function(
    "GfIntegratorLoadSnapshot",
    arg.Handle("integrator", Integrator),
    arg.Handle("snapshot", Snapshot),
    arg.Handle("state", Field),
)
_GfSnapshotDescribe = Function(
    "GfSnapshotDescribe",
    arg.Handle("snapshot", Snapshot),
    arg.TextOut("text"),
)
_GfOperatorCreateLagrangian = Function(
    "GfOperatorCreateLagrangian",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateMarkers = Function(
    "GfOperatorCreateMarkers",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateTracers = Function(
    "GfOperatorCreateTracers",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateComposition = Function(
    "GfOperatorCreateComposition",
    arg.Handle("staggered", Discretization),
    arg.Text("name"),
    arg.HandleOut("op", Operator),
)
_GfOperatorAddHistory = Function(
    "GfOperatorAddHistory",
    arg.Handle("op", Operator),
    arg.Text("name"),
)
_GfFieldGetMarkers = Function(
    "GfFieldGetMarkers",
    arg.Handle("state", Field),
    arg.Text("name"),
    arg.HandleOut("markers", Markers, is_lent=True),
    is_local=True,
)
_GfMarkersFill = Function(
    "GfMarkersFill",
    arg.Handle("markers", Markers),
    arg.Number("per_axis", "int"),
    Callback("material", _GfPointFunction, lambda a: _sizes.dimension_of(a.markers), 1, is_nullable=True),
    arg.User("user"),
)
_GfMarkersAddTracers = Function(
    "GfMarkersAddTracers",
    arg.Handle("markers", Markers),
    arg.Extent("count", "int64_t"),
    arg.Array("coordinates", "double", arg.Count("count"), lambda a: _sizes.dimension_of(a.markers)),
)
_GfMarkersSetFunction = Function(
    "GfMarkersSetFunction",
    arg.Handle("markers", Markers),
    arg.Text("property"),
    Callback(
        "function", _GfPointFunction, lambda a: _sizes.dimension_of(a.markers),
        lambda a: _sizes.property_components(a.markers, a.property),
    ),
    arg.User("user"),
)
_GfMarkersGetCount = Function(
    "GfMarkersGetCount",
    arg.Handle("markers", Markers),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfMarkersGetComponentCount = Function(
    "GfMarkersGetComponentCount",
    arg.Handle("markers", Markers),
    arg.Text("property"),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfMarkersGetValues = Function(
    "GfMarkersGetValues",
    arg.Handle("markers", Markers),
    arg.Text("property"),
    arg.ArrayOut(
        "values", "double", lambda a: _sizes.markers_of(a.markers),
        lambda a: _sizes.property_components(a.markers, a.property),
    ),
    is_local=True,
)
_GfMarkersGatherValues = Function(
    "GfMarkersGatherValues",
    arg.Handle("markers", Markers),
    arg.Text("property"),
    arg.Number("first", "int64_t"),
    arg.Number("count", "int64_t"),
    arg.ArrayOut("values", "double", arg.Count("count"), lambda a: _sizes.property_components(a.markers, a.property)),
)
_GfMarkersDescribe = Function(
    "GfMarkersDescribe",
    arg.Handle("markers", Markers),
    arg.TextOut("text"),
)
_GfOperatorCreateNavierStokes = Function(
    "GfOperatorCreateNavierStokes",
    arg.Handle("lagrange", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorJoin = Function(
    "GfOperatorJoin",
    arg.Extent("count", "int64_t"),
    arg.Handles("parts", Operator, arg.Count("count")),
    arg.HandleOut("joined", Operator),
)
_GfOperatorSetScope = Function(
    "GfOperatorSetScope",
    arg.Handle("op", Operator),
    arg.Text("scope"),
)
_GfOperatorConnect = Function(
    "GfOperatorConnect",
    arg.Handle("op", Operator),
    arg.Text("input"),
    arg.Text("variable", is_nullable=True),
)
_GfOperatorGetNameCount = Function(
    "GfOperatorGetNameCount",
    arg.Handle("op", Operator),
    arg.Number("kind", c.NameKind),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfOperatorGetName = Function(
    "GfOperatorGetName",
    arg.Handle("op", Operator),
    arg.Number("kind", c.NameKind),
    arg.Number("index", "int64_t"),
    arg.TextOut("name"),
    is_local=True,
)
_GfOperatorGetComponentCount = Function(
    "GfOperatorGetComponentCount",
    arg.Handle("op", Operator),
    arg.Number("kind", c.NameKind),
    arg.Text("name"),
    arg.NumberOut("count", "int64_t"),
    is_local=True,
)
_GfOperatorDescribe = Function(
    "GfOperatorDescribe",
    arg.Handle("op", Operator),
    arg.TextOut("text"),
)
_GfOperatorCreateState = Function(
    "GfOperatorCreateState",
    arg.Handle("op", Operator),
    arg.HandleOut("state", Field),
)
_GfOperatorSetParameter = Function(
    "GfOperatorSetParameter",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Number("value", "double"),
)
_GfOperatorGetParameter = Function(
    "GfOperatorGetParameter",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.NumberOut("value", "double"),
    is_local=True,
)
_GfOperatorSetChoice = Function(
    "GfOperatorSetChoice",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.Text("choice"),
)
_GfOperatorGetChoice = Function(
    "GfOperatorGetChoice",
    arg.Handle("op", Operator),
    arg.Text("name"),
    arg.TextOut("choice"),
    is_local=True,
)
_GfOperatorSetCoefficientValues = Function(
    "GfOperatorSetCoefficientValues",
    arg.Handle("op", Operator),
    arg.Text("region", is_nullable=True),
    arg.Text("name"),
    arg.Array("values", "double", lambda a: _sizes.coefficient_components(a.op, a.name)),
)
_GfOperatorSetCoefficientFunction = Function(
    "GfOperatorSetCoefficientFunction",
    arg.Handle("op", Operator),
    arg.Text("region", is_nullable=True),
    arg.Text("name"),
    Callback(
        "function", _GfPointFunction, lambda a: _sizes.dimension_of(a.op),
        lambda a: _sizes.coefficient_components(a.op, a.name),
    ),
    arg.User("user"),
)
_GfOperatorSetCoefficientField = Function(
    "GfOperatorSetCoefficientField",
    arg.Handle("op", Operator),
    arg.Text("region", is_nullable=True),
    arg.Text("name"),
    arg.Handle("variable", Field),
)
_GfOperatorSetBoundaryValue = Function(
    "GfOperatorSetBoundaryValue",
    arg.Handle("op", Operator),
    arg.Text("boundary"),
    arg.Text("quantity"),
    arg.Number("value", "double"),
)
_GfOperatorSetBoundaryValues = Function(
    "GfOperatorSetBoundaryValues",
    arg.Handle("op", Operator),
    arg.Text("boundary"),
    arg.Text("quantity"),
    arg.Array("values", "double", lambda a: _sizes.quantity_components(a.op, a.quantity)),
)
_GfOperatorSetBoundaryFunction = Function(
    "GfOperatorSetBoundaryFunction",
    arg.Handle("op", Operator),
    arg.Text("boundary"),
    arg.Text("quantity"),
    Callback(
        "function", _GfPointFunction, lambda a: _sizes.dimension_of(a.op),
        lambda a: _sizes.quantity_components(a.op, a.quantity),
    ),
    arg.User("user"),
)
_GfOperatorSetBoundaryField = Function(
    "GfOperatorSetBoundaryField",
    arg.Handle("op", Operator),
    arg.Text("boundary"),
    arg.Text("quantity"),
    arg.Handle("variable", Field),
)
_GfOperatorGetDiagnostic = Function(
    "GfOperatorGetDiagnostic",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Text("boundary", is_nullable=True),
    arg.Text("name"),
    arg.NumberOut("value", "double"),
)
_GfOperatorCreateDerivedField = Function(
    "GfOperatorCreateDerivedField",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Text("name"),
    arg.HandleOut("field", Field),
)
_GfOperatorApplyJacobian = Function(
    "GfOperatorApplyJacobian",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Array("shifts", "double", 3),
    arg.Number("is_transposed", "bool"),
    arg.Handle("input", Field),
    arg.Handle("result", Field),
)
_GfOperatorSolveJacobian = Function(
    "GfOperatorSolveJacobian",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Array("shifts", "double", 3),
    arg.Number("is_transposed", "bool"),
    arg.Handle("input", Field),
    arg.Handle("result", Field),
)
_GfOperatorComputeResidual = Function(
    "GfOperatorComputeResidual",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Handle("rate", Field, is_nullable=True),
    arg.Handle("acceleration", Field, is_nullable=True),
    arg.Handle("residual", Field),
)
_GfOutputCreate = Function(
    "GfOutputCreate",
    arg.Handle("context", Context),
    arg.Text("path"),
    arg.Number("mode", c.OutputMode),
    arg.HandleOut("output", Output),
)
_GfOutputWrite = Function(
    "GfOutputWrite",
    arg.Handle("output", Output),
    arg.Handle("field", Field),
)
_GfOutputDisplace = Function(
    "GfOutputDisplace",
    arg.Handle("output", Output),
    arg.Handle("displacement", Field),
)
_GfOutputWriteMarkers = Function(
    "GfOutputWriteMarkers",
    arg.Handle("output", Output),
    arg.Handle("markers", Markers),
    arg.Number("most", "int64_t"),
)
_GfOutputDescribe = Function(
    "GfOutputDescribe",
    arg.Handle("output", Output),
    arg.TextOut("text"),
)
_GfRecorderCreate = Function(
    "GfRecorderCreate",
    arg.Handle("context", Context),
    arg.Text("path"),
    arg.Number("mode", c.OutputMode),
    arg.HandleOut("recorder", Recorder),
)
_GfRecorderAddDiagnostic = Function(
    "GfRecorderAddDiagnostic",
    arg.Handle("recorder", Recorder),
    arg.Text("boundary", is_nullable=True),
    arg.Text("name"),
)
_GfRecorderSetValue = Function(
    "GfRecorderSetValue",
    arg.Handle("recorder", Recorder),
    arg.Text("name"),
    arg.Number("value", "double"),
)
_GfRecorderWrite = Function(
    "GfRecorderWrite",
    arg.Handle("recorder", Recorder),
    arg.Handle("integrator", Integrator),
)
_GfRecorderDescribe = Function(
    "GfRecorderDescribe",
    arg.Handle("recorder", Recorder),
    arg.TextOut("text"),
)
_GfIntegratorSaveCheckpoint = Function(
    "GfIntegratorSaveCheckpoint",
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
    arg.Text("path"),
)
_GfIntegratorLoadCheckpoint = Function(
    "GfIntegratorLoadCheckpoint",
    arg.Handle("integrator", Integrator),
    arg.Text("path"),
    arg.Handle("state", Field),
)
_GfEvaluateHarmonic = Function(
    "GfEvaluateHarmonic",
    arg.Number("degree", "int"),
    arg.Number("order", "int"),
    arg.Number("theta", "double"),
    arg.Number("phi", "double"),
    arg.NumberOut("value", "double"),
    arg.ArrayOut("gradient", "double", 2),
    is_local=True,
)
_GfFieldComputeHarmonics = Function(
    "GfFieldComputeHarmonics",
    arg.Handle("variable", Field),
    arg.Number("radius", "double"),
    arg.Number("degree", "int"),
    arg.ArrayOut("coefficients", "double", lambda a: _sizes.components_of(a.variable), lambda a: (a.degree + 1) ** 2),
)
_GfFieldSetHarmonics = Function(
    "GfFieldSetHarmonics",
    arg.Handle("variable", Field),
    arg.Extent("count", "int64_t"),
    arg.Array("radii", "double", arg.Count("count")),
    arg.Number("degree", "int"),
    arg.Array(
        "coefficients", "double", arg.Count("count"), lambda a: _sizes.components_of(a.variable),
        lambda a: (a.degree + 1) ** 2,
    ),
)
_GfOperatorComputeGeoid = Function(
    "GfOperatorComputeGeoid",
    arg.Handle("op", Operator),
    arg.Handle("state", Field),
    arg.Number("degree", "int"),
    arg.Array("gravitation", "double", 2),
    arg.ArrayOut("topography", "double", 2, lambda a: (a.degree + 1) ** 2),
    arg.ArrayOut("geoid", "double", 2, lambda a: (a.degree + 1) ** 2),
)
_GfFieldSetPlateMotion = Function(
    "GfFieldSetPlateMotion",
    arg.Handle("variable", Field),
    arg.Extent("count", "int64_t"),
    arg.Array("poles", "double", arg.Count("count"), 3),
    Callback("plate", _GfPointFunction, lambda a: _sizes.dimension_of(a.variable), 1, is_nullable=True),
    arg.User("user"),
)
_GfFieldSetGeographicTable = Function(
    "GfFieldSetGeographicTable",
    arg.Handle("variable", Field),
    arg.Extent("rows", "int64_t"),
    arg.Array("table", "double", arg.Count("rows"), 4),
    arg.Number("depth_unit", "double"),
)
_GfFieldSetGeographicTableFile = Function(
    "GfFieldSetGeographicTableFile",
    arg.Handle("variable", Field),
    arg.Text("path"),
    arg.Number("depth_unit", "double"),
)
_GfResponseCreate = Function(
    "GfResponseCreate",
    arg.Handle("op", Operator),
    arg.HandleOut("response", Response),
)
_GfResponseSetEnergy = Function(
    "GfResponseSetEnergy",
    arg.Handle("response", Response),
    Callback("energy", _GfLinearFunction, is_nullable=True),
    arg.User("user"),
)
_GfResponseSetTolerance = Function(
    "GfResponseSetTolerance",
    arg.Handle("response", Response),
    arg.Number("tolerance", "double"),
)
_GfResponseFindGrowth = Function(
    "GfResponseFindGrowth",
    arg.Handle("response", Response),
    arg.Handle("state", Field, is_nullable=True),
    arg.Number("time", "double"),
    arg.NumberOut("gain", "double"),
)
_GfResponseFindGreatestGrowth = Function(
    "GfResponseFindGreatestGrowth",
    arg.Handle("response", Response),
    arg.Handle("state", Field, is_nullable=True),
    arg.Number("longest_time", "double"),
    arg.NumberOut("gain", "double"),
    arg.NumberOut("time", "double"),
)
_GfResponseFindResolventGain = Function(
    "GfResponseFindResolventGain",
    arg.Handle("response", Response),
    arg.Handle("state", Field, is_nullable=True),
    arg.Number("frequency", "double"),
    arg.NumberOut("gain", "double"),
)
_GfResponseFindPseudospectrum = Function(
    "GfResponseFindPseudospectrum",
    arg.Handle("response", Response),
    arg.Handle("state", Field, is_nullable=True),
    arg.Extent("count", "int64_t"),
    arg.Array("points", "complex", arg.Count("count")),
    arg.ArrayOut("levels", "double", arg.Count("count")),
)
_GfResponseCreateOptimal = Function(
    "GfResponseCreateOptimal",
    arg.Handle("response", Response),
    arg.Number("which", c.Optimal),
    arg.Number("order", "int"),
    arg.HandleOut("real", Field),
    arg.HandleOut("imaginary", Field),
)
_GfResponseDescribe = Function(
    "GfResponseDescribe",
    arg.Handle("response", Response),
    arg.TextOut("text"),
)
_GfSensitivityCreate = Function(
    "GfSensitivityCreate",
    arg.Handle("op", Operator),
    arg.HandleOut("sensitivity", Sensitivity),
)
_GfSensitivitySetDiagnostic = Function(
    "GfSensitivitySetDiagnostic",
    arg.Handle("sensitivity", Sensitivity),
    arg.Text("boundary", is_nullable=True),
    arg.Text("name"),
)
_GfSensitivitySetFunctional = Function(
    "GfSensitivitySetFunctional",
    arg.Handle("sensitivity", Sensitivity),
    Callback("value", _GfNumberFunction),
    Callback("gradient", _GfFieldFunction, is_nullable=True),
    arg.User("user"),
)
_GfSensitivityAddParameter = Function(
    "GfSensitivityAddParameter",
    arg.Handle("sensitivity", Sensitivity),
    arg.Text("name"),
)
_GfSensitivityAddField = Function(
    "GfSensitivityAddField",
    arg.Handle("sensitivity", Sensitivity),
    arg.Handle("variable", Field),
)
_GfSensitivitySetCheckpointLimit = Function(
    "GfSensitivitySetCheckpointLimit",
    arg.Handle("sensitivity", Sensitivity),
    arg.Number("limit", "int64_t"),
)
_GfSensitivitySolveSteady = Function(
    "GfSensitivitySolveSteady",
    arg.Handle("sensitivity", Sensitivity),
    arg.Handle("state", Field),
)
_GfSensitivitySolveThroughTime = Function(
    "GfSensitivitySolveThroughTime",
    arg.Handle("sensitivity", Sensitivity),
    arg.Handle("integrator", Integrator),
    arg.Handle("state", Field),
    arg.Number("end_time", "double"),
)
_GfSensitivitySolveEigenvalue = Function(
    "GfSensitivitySolveEigenvalue",
    arg.Handle("sensitivity", Sensitivity),
    arg.Handle("eigen", Eigen),
    arg.Number("index", "int64_t"),
    arg.Number("part", c.EigenvaluePart),
)
_GfSensitivityGetValue = Function(
    "GfSensitivityGetValue",
    arg.Handle("sensitivity", Sensitivity),
    arg.NumberOut("value", "double"),
    is_local=True,
)
_GfSensitivityGetParameterGradient = Function(
    "GfSensitivityGetParameterGradient",
    arg.Handle("sensitivity", Sensitivity),
    arg.Text("name"),
    arg.NumberOut("gradient", "double"),
    is_local=True,
)
_GfSensitivityGetFieldGradient = Function(
    "GfSensitivityGetFieldGradient",
    arg.Handle("sensitivity", Sensitivity),
    arg.Handle("variable", Field),
    arg.HandleOut("gradient", Field, is_lent=True),
    is_local=True,
)
_GfSensitivityGetInitialGradient = Function(
    "GfSensitivityGetInitialGradient",
    arg.Handle("sensitivity", Sensitivity),
    arg.Number("order", "int"),
    arg.HandleOut("gradient", Field, is_lent=True),
    is_local=True,
)
_GfSensitivityDescribe = Function(
    "GfSensitivityDescribe",
    arg.Handle("sensitivity", Sensitivity),
    arg.TextOut("text"),
)
_GfOperatorCreateShearFlow = Function(
    "GfOperatorCreateShearFlow",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateObliqueFlow = Function(
    "GfOperatorCreateObliqueFlow",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateStratifiedFlow = Function(
    "GfOperatorCreateStratifiedFlow",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateRoundFlow = Function(
    "GfOperatorCreateRoundFlow",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateRoundJet = Function(
    "GfOperatorCreateRoundJet",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateJet = Function(
    "GfOperatorCreateJet",
    arg.Handle("chebyshev", Discretization),
    arg.HandleOut("op", Operator),
)
_GfJetFindHalfWidth = Function(
    "GfJetFindHalfWidth",
    arg.Handle("jet", Operator),
    arg.Number("flux", "double"),
    arg.Number("wall", "double"),
    arg.Number("gravity", "double"),
    arg.Number("viscosity", "double"),
    arg.NumberOut("half_width", "double"),
    is_local=True,
)
_GfShearCreateFlow = Function(
    "GfShearCreateFlow",
    arg.Handle("op", Operator),
    arg.Handle("real", Field),
    arg.Handle("imaginary", Field),
    arg.Number("base", "double"),
    arg.Number("amplitude", "double"),
    arg.HandleOut("flow", Field),
)
_GfSolverCreate = Function(
    "GfSolverCreate",
    arg.Handle("op", Operator),
    arg.HandleOut("solver", Solver),
)
_GfSolverSetMethod = Function(
    "GfSolverSetMethod",
    arg.Handle("solver", Solver),
    arg.Number("method", c.SolverMethod),
)
_GfSolverSetTolerance = Function(
    "GfSolverSetTolerance",
    arg.Handle("solver", Solver),
    arg.Number("tolerance", "double"),
)
_GfSolverSetIterationLimit = Function(
    "GfSolverSetIterationLimit",
    arg.Handle("solver", Solver),
    arg.Number("limit", "int64_t"),
)
_GfSolverSetCoarseningLimit = Function(
    "GfSolverSetCoarseningLimit",
    arg.Handle("solver", Solver),
    arg.Number("limit", "int64_t"),
)
_GfSolverSolve = Function(
    "GfSolverSolve",
    arg.Handle("solver", Solver),
    arg.Handle("state", Field),
)
_GfSolverGetIterations = Function(
    "GfSolverGetIterations",
    arg.Handle("solver", Solver),
    arg.NumberOut("nonlinear", "int64_t"),
    arg.NumberOut("linear", "int64_t"),
    is_local=True,
)
_GfSolverGetLastIterate = Function(
    "GfSolverGetLastIterate",
    arg.Handle("solver", Solver),
    arg.HandleOut("iterate", Field, is_lent=True),
    is_local=True,
)
_GfSolverGetResidualHistory = Function(
    "GfSolverGetResidualHistory",
    arg.Handle("solver", Solver),
    arg.ExtentOut("count", "int64_t"),
    arg.ArrayLent("residuals", "double", arg.Count("count")),
    arg.ArrayLent("corrections", "double", arg.Count("count")),
    is_local=True,
)
_GfSolverDescribe = Function(
    "GfSolverDescribe",
    arg.Handle("solver", Solver),
    arg.TextOut("text"),
)
_GfSolverExtrapolate = Function(
    "GfSolverExtrapolate",
    arg.Handle("solver", Solver),
    arg.Handle("state", Field),
    arg.Number("levels", "int"),
    arg.Extent("count", "int64_t"),
    arg.Texts("boundaries", arg.Count("count"), is_nullable=True),
    arg.Texts("names", arg.Count("count")),
    arg.ArrayOut("values", "double", arg.Count("count")),
)
_GfOperatorCreateStokes = Function(
    "GfOperatorCreateStokes",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateStress = Function(
    "GfOperatorCreateStress",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfOperatorCreateSurface = Function(
    "GfOperatorCreateSurface",
    arg.Handle("staggered", Discretization),
    arg.HandleOut("op", Operator),
)
_GfFieldSetSurface = Function(
    "GfFieldSetSurface",
    arg.Handle("state", Field),
    Callback("height", _GfPointFunction, lambda a: _sizes.dimension_of(a.state), 1),
    arg.User("user"),
)
