"""What configure picks when a machine holds several installations."""
import re
import subprocess
import unittest

from programs import BUILD, ROOT, ProgramTest


def setting(build, name):
    return re.search(rf"^{name} = (.*)", (build / "config.mk").read_text(), re.M)[1]


class Configure(ProgramTest):
    def configure(self):
        return subprocess.run([ROOT / "configure", f"--build-dir={self.folder}", f"PETSC_DIR={self.folder}",
                               "SLEPC_DIR=", "CC=cc"], capture_output=True, text=True)

    def test_the_mpi_beside_petsc_is_preferred(self):
        libraries = setting(BUILD, "DEPENDENCY_LIBS").split()
        if "-lmpi" not in libraries:
            self.skipTest("MPI comes with the compiler")
        packages = self.folder / "lib/pkgconfig"
        packages.mkdir(parents=True)
        (self.folder / "lib/libmpi.so").touch()  # only a sign: the linker's path leads to the real one

        def describe(name, cflags, libs):
            (packages / f"{name}.pc").write_text(f"libdir={self.folder}/lib\nName: {name}\nDescription: -\n"
                                                 f"Version: 3.18\nCflags: {cflags}\nLibs: {' '.join(libs)}\n")

        for name in "PETSc", "SLEPc":
            describe(name, setting(BUILD, "DEPENDENCY_CFLAGS"), [word for word in libraries if word != "-lmpi"])
        describe("mpi-c", f"-I{self.folder}/other", ["-lmpi"])
        done = self.configure()
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn(f"{self.folder}/other", setting(self.folder, "DEPENDENCY_CFLAGS"))

    def test_a_folder_without_petsc_gets_a_remedy(self):
        done = self.configure()
        self.assertEqual(done.returncode, 1)
        self.assertIn("Remedy: point PETSC_DIR", done.stderr)


if __name__ == "__main__":
    unittest.main()
