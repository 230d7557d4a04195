"""Stokes flow, convection, stability and coupling: the Python interface of libgeoflow.

Each handle of the C library is a class, and each of its functions a method that returns the outputs:
`GfGridCreateBox` is `Grid.box`, `GfSolverCreate` is `Solver`, and `GfSolverSolve` is `solver.solve`. Handles free
themselves, and errors are exceptions. A method is collective over the ranks of its context unless it says "Local".
"""
from ._api import *  # noqa: F401, F403
from ._callbacks import PointFunction as PointFunction  # noqa: F401
from ._constants import *  # noqa: F401, F403
from ._constants import VERSION
from ._handles import initialize as initialize  # noqa: F401

__version__ = VERSION
