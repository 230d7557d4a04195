"""Whole programs in Fortran and Python: on one rank and two, and against the installed library."""
import functools
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest

from package import ENVIRONMENT, LIBRARIES, SOURCE
from programs import BUILD, MPIEXEC, ROOT

FORTRAN = os.environ.get("FORTRAN", "mpifort")
needs_fortran = unittest.skipUnless((LIBRARIES / "libgeoflow_fortran.a").exists(), "configure found no Fortran")
CMAKE = """cmake_minimum_required(VERSION 3.13)
project(tutorial Fortran)
find_package(geoflow 1.1 REQUIRED)
add_executable(tutorial tutorial.f90)
target_link_libraries(tutorial geoflow::fortran)
"""


def setUpModule():
    global FOLDER
    FOLDER = pathlib.Path(unittest.enterModuleContext(tempfile.TemporaryDirectory()))
    subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", "install",
                    f"PREFIX={FOLDER}/prefix"], check=True)


def launch(*command, ranks=1, **variables):
    """A variable that is None is unset."""
    environment = {**ENVIRONMENT, "PKG_CONFIG_PATH": FOLDER / "prefix/lib/pkgconfig", **variables}
    environment["OMPI_MCA_mpi_yield_when_idle"] = "1"  # other tests run beside this one
    environment["PYTHONUNBUFFERED"] = None  # or a line goes out in pieces, which the ranks mix up
    return subprocess.run((MPIEXEC + ["-n", str(ranks)]) * (ranks > 1) + list(command), cwd=FOLDER, timeout=120,
                          env={name: value for name, value in environment.items() if value is not None},
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)


def run(*command, **options):
    done = launch(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def blocks_in(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


@functools.cache
def answer_of_c():
    (FOLDER / "tutorial.c").write_text(blocks_in("docs/tutorial.md", "c")[0])
    return run("sh", "-c", "${CC:-cc} tutorial.c $(pkg-config --cflags --libs geoflow) && ./a.out")


@needs_fortran
class Fortran(unittest.TestCase):
    def test_tutorial(self):
        for ranks in 1, 2:
            self.assertEqual(run(BUILD / "examples/tutorial_fortran", ranks=ranks), answer_of_c() * ranks)

    def test_checks(self):
        for ranks in 1, 2:
            self.assertEqual(run(BUILD / "test/bindings/checks_fortran", ranks=ranks), "all is well\n" * ranks)

    def test_an_error_without_stat_ends_the_program(self):
        done = launch(BUILD / "test/bindings/checks_fortran", "fail")
        self.assertEqual((done.returncode, done.stdout), (1, ""))
        self.assertIn("GfGridSetPeriodic: axis is 5", done.stderr)

    def test_the_manual_through_pkg_config(self):
        (FOLDER / "page.f90").write_text(blocks_in("docs/fortran.md", "fortran")[0])
        line = f"{FORTRAN} page.f90 $(pkg-config --cflags --libs geoflow-fortran) && ./a.out"
        self.assertAlmostEqual(float(run("sh", "-c", line)), 2**0.5 - 1, 3)

    @unittest.skipUnless(shutil.which("cmake"), "needs CMake")
    def test_cmake(self):
        (FOLDER / "CMakeLists.txt").write_text(CMAKE)
        shutil.copy(ROOT / "examples/tutorial.f90", FOLDER)
        run("sh", "-c", "cmake -B b -DCMAKE_PREFIX_PATH=prefix && cmake --build b")
        self.assertEqual(run("b/tutorial"), answer_of_c())


class Python(unittest.TestCase):
    def test_tutorial_without_mpi4py(self):
        program = f"import runpy, sys; sys.modules['mpi4py'] = None; runpy.run_path('{ROOT}/examples/tutorial.py')"
        for ranks in 1, 2:
            self.assertEqual(run(sys.executable, "-c", program, ranks=ranks), answer_of_c() * ranks)

    def test_the_other_tests_on_two_ranks(self):
        run(sys.executable, ROOT / "test/bindings/test_python.py", ranks=2)

    def test_the_manual(self):
        self.assertAlmostEqual(float(run(sys.executable, "-c", blocks_in("docs/python.md", "python")[0])), 1, 4)

    def test_an_exception_on_one_rank_ends_all(self):
        done = launch(sys.executable, "-c", "import geoflow as gf\ncontext = gf.Context()\n"
                      "assert context.get_comm().rank == 0, 'only here'\ncontext.get_comm().barrier()", ranks=2)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("only here", done.stderr)

    def test_handles_go_before_petsc_ends(self):
        program = ("import geoflow as gf\ngf.initialize(['-malloc_debug', '-malloc_dump'])\n"
                   "cycle = [gf.Field(gf.Discretization.staggered(gf.Grid.radial('planar', 4, 0, 1)), 'u', 'scalar')]\n"
                   "cycle.append(cycle)")
        self.assertEqual(run(sys.executable, "-c", program), "")

    def run_installed(self, source, program):
        """The library is found through pkg-config."""
        target = tempfile.mkdtemp(dir=FOLDER)
        self.pip("install", "--target", target, "--no-compile", source)
        self.assertTrue(os.path.exists(f"{target}/geoflow/py.typed"))
        return run(sys.executable, "-c", program, PYTHONPATH=target, GEOFLOW_LIBRARY=None)

    def pip(self, *words):
        run(sys.executable, "-m", "pip", "--isolated", *words, "--no-index", "--no-deps", "--no-build-isolation",
            "--no-cache-dir", PYTHONPATH=None)

    def test_the_readme_from_a_wheel(self):
        program = blocks_in("README.md", "python")[0]
        self.assertLessEqual(program.count("\n"), 10)
        self.pip("wheel", shutil.copytree(SOURCE, FOLDER / "source"))
        self.assertIn("Nu = 4.884", self.run_installed(*FOLDER.glob("geoflow-*-py3-none-any.whl"), program))

    def test_a_git_url(self):
        shutil.copytree(SOURCE, FOLDER / "repository" / SOURCE.relative_to(ROOT))
        for line in "init", "add .", "-c user.name=test -c user.email=test@localhost commit -m test":
            run("git", "-C", "repository", *shlex.split(line))
        url = f"git+file://{FOLDER}/repository#subdirectory=src/bindings/python"
        self.assertIn(f"{FOLDER}/prefix/lib", self.run_installed(url, "import geoflow as gf; print(gf._mpi.library)"))

    def test_a_library_that_is_missing_or_old(self):
        (FOLDER / "old.c").write_text("int GfGetVersion(int *major, int *minor, int *patch) "
                                      "{ *major = 1; *minor = MINOR; return 0; }")
        run("sh", "-c", "for n in 0 99; do ${CC:-cc} -shared -fPIC -DMINOR=$n old.c -o $n.so; done")
        for path, words in ("nowhere", "could not be loaded"), ("0.so", "is libgeoflow 1.0"), ("99.so", "lacks Gf"):
            message = launch(sys.executable, "-c", "import geoflow", GEOFLOW_LIBRARY=path).stderr
            self.assertRegex(message, f"(?s)ImportError: .*{words}.*make install.*GEOFLOW_LIBRARY")


if __name__ == "__main__":
    unittest.main()
