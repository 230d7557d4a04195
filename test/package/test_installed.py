"""The installed library from outside the checkout, with the programs that the manual shows."""
import os
import pathlib
import re
import shutil
import subprocess
import tempfile
import unittest

from programs import BUILD, ROOT

CMAKE = """cmake_minimum_required(VERSION 3.13)
project(driver C)
find_package(geoflow 1.0 REQUIRED)
add_executable(driver driver.c)
target_link_libraries(driver geoflow::geoflow)
add_executable(static driver.c)
target_link_libraries(static geoflow::static)
"""


def programs_in(path):
    return re.findall(r"```c\n(.*?)```", path.read_text(), re.S)


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.prefix = cls.folder / "prefix"
        cls.make("install", f"PREFIX={cls.prefix}")
        (cls.folder / "driver.c").write_text(programs_in(ROOT / "README.md")[0])

    @classmethod
    def make(cls, *goals):
        subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", *goals], check=True)

    def shell(self, line):
        done = subprocess.run(line, shell=True, cwd=self.folder, capture_output=True, text=True,
                              env=dict(os.environ, PKG_CONFIG_PATH=self.prefix / "lib/pkgconfig"))
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def check_driver(self, program, is_shared):
        self.assertIn("Nu = 4.884", self.shell(program))
        self.assertEqual("libgeoflow" in self.shell(f"ldd {program}"), is_shared)

    def test_shared_and_static(self):
        self.shell("${CC:-cc} driver.c $(pkg-config --cflags --libs geoflow)")
        self.check_driver("./a.out", is_shared=True)
        self.shell("${CC:-cc} driver.c $(pkg-config --static --cflags --libs geoflow)")
        self.check_driver("./a.out", is_shared=False)

    def test_every_object_of_the_archive_finds_its_libraries(self):
        self.shell("${CC:-cc} driver.c -Wl,--whole-archive prefix/lib/libgeoflow.a -Wl,--no-whole-archive"
                   " $(pkg-config --static --cflags --libs geoflow)")

    @unittest.skipUnless(shutil.which("cmake"), "needs CMake")
    def test_cmake(self):
        (self.folder / "CMakeLists.txt").write_text(CMAKE)
        self.shell("cmake -B b -DCMAKE_PREFIX_PATH=prefix && cmake --build b")
        self.check_driver("b/driver", is_shared=True)
        self.check_driver("b/static", is_shared=False)

    def test_cxx(self):
        self.assertIn("Nu = 4.884", self.shell("c++ -x c++ driver.c $(pkg-config --cflags --libs geoflow) && ./a.out"))

    def test_fortran(self):
        line = f"mpifort '{ROOT}/test/package/driver.f90' $(pkg-config --libs geoflow) && ./a.out"
        self.assertIn("1.00 1.25 1.50 1.75 2.00", self.shell(line))

    def test_programs_of_the_manual(self):
        programs = [program for page in ROOT.glob("docs/*.md") for program in programs_in(page)]
        self.assertGreater(len(programs), 2)
        for program in programs:
            (self.folder / "page.c").write_text(program)
            self.shell("cc -Wall -Werror page.c $(pkg-config --cflags --libs geoflow) -lm && ./a.out")

    def test_only_public_names_are_exported_and_uninstall_leaves_nothing(self):
        headers = "".join(path.read_text() for path in ROOT.glob("include/geoflow/*.h"))
        for name in re.findall(r" [TDB] (\w+)", self.shell("nm -D prefix/lib/libgeoflow.so")):
            self.assertIn(f"GF_API GfErrorCode {name}(", headers)
        self.make("install", f"DESTDIR={self.folder}/stage")
        self.assertIn("libgeoflow.a", self.shell("find stage"))
        self.make("uninstall", f"DESTDIR={self.folder}/stage")
        self.assertEqual(self.shell("find stage ! -type d"), "")


if __name__ == "__main__":
    unittest.main()
