"""Rules that hold for every public function."""
import ctypes
import re
import unittest

from programs import BUILD, ROOT

HEADERS = "".join(path.read_text() for path in sorted(ROOT.glob("include/geoflow/*.h")))
HANDLES = set(re.findall(r"typedef struct \w+_ \*(\w+);", HEADERS))
FUNCTIONS = {name: [" ".join(argument.split()) for argument in arguments.split(",")]
             for name, arguments in re.findall(r"^GF_API GfErrorCode (\w+)\(([^;]*)\);", HEADERS, re.M)}


def neutral(argument):
    if "*" in argument or "[" in argument or argument.split()[0] in HANDLES or "Function" in argument:
        return None
    return ctypes.c_double(1) if argument.startswith("double") else ctypes.c_int64(2)


class Headers(unittest.TestCase):
    def test_each_is_documented_and_exercised(self):
        users = "".join(path.read_text() for pattern in ("test/**/test_*.c", "test/**/*.h", "examples/*.[ch]")
                        for path in ROOT.glob(pattern))
        self.assertEqual([name for name in FUNCTIONS if f"*/\nGF_API GfErrorCode {name}(" not in HEADERS], [])
        self.assertEqual([name for name in FUNCTIONS if not re.search(rf"\b{name}\b", users)], [])

    def test_each_sets_the_hosts_state_aside(self):
        sources = "".join(path.read_text() for path in ROOT.glob("src/**/*.c"))
        guarded = set(re.findall(r"^GfErrorCode (\w+)\([^;{]*\)\n\{\n  GF_ENTRY;", sources, re.M))
        self.assertEqual(set(FUNCTIONS) - guarded, set())

    def test_each_refuses_a_null_or_wrong_handle(self):
        path = (ROOT if BUILD == ROOT / "build" else BUILD) / "lib/libgeoflow.so"
        library = ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL)  # MPI's plug-ins look for its symbols
        context, grid = ctypes.c_void_p(), ctypes.c_void_p()
        self.assertEqual(library.GfInitialize(None, None), 0)
        world = 0 if hasattr(library, "ompi_mpi_comm_world") else 0x44000000  # Open MPI's Fortran handle, or MPICH's
        self.assertEqual(library.GfContextCreateFortran(world, ctypes.byref(context)), 0)
        self.assertEqual(library.GfGridCreateRadial(context, 0, ctypes.c_int64(4), ctypes.c_double(0),
                                                    ctypes.c_double(1), ctypes.byref(grid)), 0)
        for name, arguments in FUNCTIONS.items():
            kind, variable = arguments[0].split()[0], arguments[0].split()[-1]
            wrong = grid if kind == "GfContext" else context
            for handle in (None, wrong) if kind in HANDLES else ():
                first = ctypes.byref(handle) if handle and "*" in variable else handle
                self.assertEqual(getattr(library, name)(first, *map(neutral, arguments[1:])), 1, name)
        self.assertEqual(library.GfGridDestroy(ctypes.byref(grid)) + library.GfContextDestroy(ctypes.byref(context)), 0)
        self.assertEqual(library.GfFinalize(), 0)


if __name__ == "__main__":
    unittest.main()
