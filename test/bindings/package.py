"""Makes the package of this checkout importable with the library under test, here and in child processes."""
import os
import sys

from programs import BUILD, ROOT

SOURCE = ROOT / "src/bindings/python"
LIBRARIES = (ROOT if BUILD == ROOT / "build" else BUILD) / "lib"
os.environ["GEOFLOW_LIBRARY"] = str(LIBRARIES)
os.environ["PYTHONPATH"] = os.pathsep.join(map(str, [SOURCE, ROOT / "test"]))
ENVIRONMENT = dict(os.environ)  # as it is before MPI adds to it
sys.path.insert(0, str(SOURCE))
