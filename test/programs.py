"""Running the example programs from tests."""
import os
import pathlib
import shlex
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
MPIEXEC = shlex.split(os.environ.get("MPIEXEC", "mpiexec"))


def takes_turns(test):
    """Marks a test that starts several ranks. Beside another program those run many times slower, so test/run keeps
    it for the time when it has the machine alone."""
    test.phase = "alone"
    return test


class ProgramTest(unittest.TestCase):
    def run(self, result=None):
        phase = getattr(getattr(self, self._testMethodName), "phase", "shared")
        return super().run(result) if os.environ.get("PHASE", phase) == phase else result

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def command(self, line, ranks=1):
        name, *options = shlex.split(line)
        return (MPIEXEC + ["-n", str(ranks)] if ranks > 1 else []) + [str(BUILD / "examples" / name)] + options

    def launch(self, line, ranks=1):
        return subprocess.run(self.command(line, ranks), cwd=self.folder, capture_output=True, text=True)

    def draw(self, name, *options):
        subprocess.run([sys.executable, ROOT / "examples/plot.py", name, "out.png", *options], cwd=self.folder,
                       check=True)
        self.assertEqual((self.folder / "out.png").read_bytes()[1:4], b"PNG")

    def results(self, line, ranks=1):
        done = self.launch(line, ranks)
        self.assertEqual(done.returncode, 0, done.stderr)
        return {key: float(value) for key, value in (line.split(" = ") for line in done.stdout.splitlines())}

    def expect(self, line, share, ranks=1, **values):
        found = self.results(line, ranks)
        for key, value in values.items():
            self.assertAlmostEqual(found[key], value, delta=share * abs(value), msg=f"{key} of {line}")
        return found
