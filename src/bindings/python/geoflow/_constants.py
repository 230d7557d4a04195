"""Written by src/bindings/generate.py from the C headers. Do not edit; run `make bindings`."""
import enum

VERSION = "1.1.0"

__all__ = [
    "Access", "ArgumentError", "BranchPointKind", "CallbackError", "Constraint", "Coupling", "EigenMethod",
    "EigenSelection", "EigenvaluePart", "Error", "ExchangeKind", "ExternalError", "FileError", "Map", "MappingMethod",
    "ModelError", "NameKind", "NotConvergedError", "Optimal", "OrderError", "OutputMode", "Part", "Scheme", "Shape",
    "SizeError", "SolverMethod", "Symmetry", "Trait", "UnsupportedError", "Weights",
]


class Error(Exception):
    """An error of the library. `code` is its class in C."""
    code = -1


class ArgumentError(Error, ValueError):
    """An argument or setting is invalid."""
    code = 1


class OrderError(Error):
    """The call came too early or too late."""
    code = 2


class UnsupportedError(Error):
    """The handle lacks an ability that the call needs."""
    code = 3


class NotConvergedError(Error):
    """An iteration or a time integration did not reach its goal."""
    code = 4


class ModelError(Error):
    """The problem is ill-posed, or its state has become unphysical."""
    code = 5


class CallbackError(Error):
    """A callback of the caller failed."""
    code = 6


class FileError(Error, OSError):
    """A file cannot be read or written, or holds something else."""
    code = 7


class SizeError(Error):
    """The problem exceeds PETSc's indices or the memory."""
    code = 8


class ExternalError(Error):
    """PETSc, MPI or an allocation failed, possibly on this rank alone."""
    code = 9


class BranchPointKind(enum.IntEnum):
    """What a point of the diagram is.

    REGULAR: none of the others

    BOUND: the parameter has reached an end of its range

    FOLD: it turns back

    BRANCHING: another curve crosses, as where a symmetry breaks

    HOPF: an oscillation begins or ceases to grow

    CLOSED: the curve is back at its first point
    """
    REGULAR = 0
    BOUND = 1
    FOLD = 2
    BRANCHING = 3
    HOPF = 4
    CLOSED = 5


class Coupling(enum.IntEnum):
    """How the participants are brought to agree.

    QUASI_NEWTON: IQN-ILS with filtering and reuse; the default

    AITKEN: iteration with Aitken's relaxation

    RELAXATION: iteration with a constant relaxation

    STAGGERED: one exchange a step from a predicted motion; for a heavy solid in a light fluid
    """
    QUASI_NEWTON = 0
    AITKEN = 1
    RELAXATION = 2
    STAGGERED = 3


class ExchangeKind(enum.IntEnum):
    """What an exchange keeps.

    CONSISTENT: values are interpolated, so a constant stays

    CONSERVATIVE: the sum of amounts, or the integral of values, stays; a caller's data are amounts
    """
    CONSISTENT = 0
    CONSERVATIVE = 1


class MappingMethod(enum.IntEnum):
    """How an exchange goes between points that differ. A conservative one uses the transpose of the way back.

    AUTOMATIC: overlap, projection or smooth, as the cells allow; but consistent volumes are projected

    NEAREST: from the nearest point, however far: of first order

    SMOOTH: by moving least squares, for points without cells: of third order

    PROJECTION: from the nearest place on the cells: of their order

    OVERLAP: by integrals over the overlaps of both sides' cells, which keeps loads smooth too
    """
    AUTOMATIC = 0
    NEAREST = 1
    SMOOTH = 2
    PROJECTION = 3
    OVERLAP = 4


class Trait(enum.IntEnum):
    """What an operator may promise, so that solvers can do less or choose better. None holds at first.

    LINEAR: The Jacobian depends on the shifts and the coefficients' values alone: not on the state or the time, nor
    on the values of a boundary's field. It is then assembled once.

    INDEPENDENT: the rows read no other part's variables, and no time derivatives

    ELIMINATED: another part's solver allows for its response, so it is solved again after that one

    IMPULSIVE: constraints bind its evolving variables, which may so jump at a start

    DEFINITE: the shifted Jacobian is symmetric and positive definite

    TRANSPORT: instead, it is mostly transport, for which incomplete factors do

    MILD: the Jacobian changes only in proportion to the state, so one matrix may serve many steps
    """
    LINEAR = 0
    INDEPENDENT = 1
    ELIMINATED = 2
    IMPULSIVE = 3
    DEFINITE = 4
    TRANSPORT = 5
    MILD = 6


class EigenSelection(enum.IntEnum):
    """Which modes are wanted; they come in this order.

    MOST_UNSTABLE: by falling growth rate; the default

    NEAREST: by distance from the target

    VIBRATION: of a second-order operator without its damping, by rising `omega = Im s`

    SPECTRUM: all that are resolved, by falling growth rate; for up to 3000 unknowns
    """
    MOST_UNSTABLE = 0
    NEAREST = 1
    VIBRATION = 2
    SPECTRUM = 3


class EigenMethod(enum.IntEnum):
    """How a large problem is solved at each shift.

    AUTOMATIC: by factors, but by preconditioners beyond 1e5 unknowns, or 2e4 in 3D

    FACTORS: by sparse factors

    PRECONDITIONER: by iterating with the preconditioners or solvers of the operator's parts
    """
    AUTOMATIC = 0
    FACTORS = 1
    PRECONDITIONER = 2


class Part(enum.IntEnum):
    """What is taken of a function at a point.

    VALUE: its components

    GRADIENT: their derivatives along each axis

    LAPLACIAN: of each component, as if the cell were straight; for stabilisation

    CENTRE: the components at the centre of the point's cell; for the same
    """
    VALUE = 0
    GRADIENT = 1
    LAPLACIAN = 2
    CENTRE = 3


class Constraint(enum.IntEnum):
    """What a boundary quantity does to a variable at the nodes of its faces.

    NONE: nothing

    VALUE: fixes it to the quantity; where two meet, the later holds

    FLOW: the same for a velocity, but where two meet, each keeps its flow through its faces

    WALL: the same, with the velocity of the mesh for the value

    SLIDING: fixes a vector's normal component to that of the mesh's velocity, or to zero

    LOAD: fixes nothing, but takes the quantity from each node's rows as it is
    """
    NONE = 0
    VALUE = 1
    FLOW = 2
    WALL = 3
    SLIDING = 4
    LOAD = 5


class Shape(enum.IntEnum):
    """What a variable is.

    SCALAR: one component

    VECTOR: one component for each coordinate

    TENSOR: symmetric: the normal components (with hoop components on curved grids), then the shear ones

    CURL: the curl of a vector: one component in 2D, three in 3D

    NUMBER: one number for the whole grid, held by the first rank

    INTERFACES: one number on each interface of a layered grid
    """
    SCALAR = 0
    VECTOR = 1
    TENSOR = 2
    CURL = 3
    NUMBER = 4
    INTERFACES = 5


class Access(enum.IntEnum):
    """What the borrower of an array will do with it.

    READ: changes are not kept

    WRITE: every value will be set

    READ_WRITE: both
    """
    READ = 1
    WRITE = 2
    READ_WRITE = 3


class Symmetry(enum.IntEnum):
    """What a radial grid's one coordinate is.

    PLANAR: a distance

    CYLINDRICAL: the distance from an axis

    SPHERICAL: the distance from a point
    """
    PLANAR = 0
    CYLINDRICAL = 1
    SPHERICAL = 2


class Weights(enum.IntEnum):
    """The area that weighs the radial strain rate in a cell of a radial grid.

    VOLUME: the volume over the width, so that a uniform expansion has no deviator; the default

    FACES: the mean of the two faces, after Samarskii, Tishkin, Favorskii and Shashkov (1981)
    """
    VOLUME = 0
    FACES = 1


class Map(enum.IntEnum):
    """How a layer's own coordinate `x`, from -1 to 1, is mapped to it.

    LINEAR: evenly

    MIDDLE: as `x/(2 - x^2)`, which draws nodes to the middle

    BOTTOM: exponentially, to resolve a length at the lower end

    TOP: the same at the upper end

    ENDS: the same at both
    """
    LINEAR = 0
    MIDDLE = 1
    BOTTOM = 2
    TOP = 3
    ENDS = 4


class Scheme(enum.IntEnum):
    """The time scheme.

    DEFAULT: the operator's own step; BDF2 for a coupler's; Newmark for second order; else IMEX

    IMEX: BDF2 with the explicit part extrapolated, where the step allows that

    BDF2: fully implicit, second order

    BACKWARD_EULER: fully implicit, first order

    ADAMS_BASHFORTH: fully explicit, second order; held to the diffusive step limit

    NEWMARK: for equations of second order

    OWN_STEP: the operator's own step
    """
    DEFAULT = 0
    IMEX = 1
    BDF2 = 2
    BACKWARD_EULER = 3
    ADAMS_BASHFORTH = 4
    NEWMARK = 5
    OWN_STEP = 6


class NameKind(enum.IntEnum):
    """What an operator has names for.

    PARTS: the operators that were joined

    VARIABLES: in the order of the state

    COEFFICIENTS: without the choices

    CHOICES: for Operator.set_choice()

    BOUNDARY_QUANTITIES: for Operator.set_boundary_value() and its like

    DIAGNOSTICS: of the whole domain

    BOUNDARY_DIAGNOSTICS: of a boundary

    DERIVED_FIELDS: for Operator.create_derived_field()

    TOTALS: for Integrator.get_diagnostic()
    """
    PARTS = 0
    VARIABLES = 1
    COEFFICIENTS = 2
    CHOICES = 3
    BOUNDARY_QUANTITIES = 4
    DIAGNOSTICS = 5
    BOUNDARY_DIAGNOSTICS = 6
    DERIVED_FIELDS = 7
    TOTALS = 8


class OutputMode(enum.IntEnum):
    """What becomes of a series that exists.

    REPLACE: it is emptied

    CONTINUE: it is kept, until a write rewinds it; one that does not exist is begun
    """
    REPLACE = 0
    CONTINUE = 1


class Optimal(enum.IntEnum):
    """The two fields of an optimum.

    INPUT: the start, or the force as a term added to the time derivative; its energy is 1

    OUTPUT: what that start becomes, or the response to that force
    """
    INPUT = 0
    OUTPUT = 1


class EigenvaluePart(enum.IntEnum):
    """Which number of an eigenvalue is meant.

    GROWTH_RATE: that of Eigen.get_growth_rate()

    REAL: its real part

    IMAGINARY: its imaginary part
    """
    GROWTH_RATE = 0
    REAL = 1
    IMAGINARY = 2


class SolverMethod(enum.IntEnum):
    """How to look for a steady state.

    DEFAULT: pseudo-time for joined operators that evolve; else Newton, pseudo-time, continuation

    NEWTON: Picard, Newton, continuation: finds a state near the start, stable or not

    PSEUDO_TIME: follows the evolution on coarser grids, then refines: finds the state it leads to

    PICARD: accelerated Picard on ever finer grids: the fastest, but may fail or find another state
    """
    DEFAULT = 0
    NEWTON = 1
    PSEUDO_TIME = 2
    PICARD = 3
