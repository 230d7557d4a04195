"""The bindings are those of today's headers, and the generator refuses what it cannot bind."""
import re
import subprocess
import sys
import unittest
from shutil import copytree

from programs import ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "src/bindings"))
import generate  # noqa: E402
import headers  # noqa: E402


class Generator(ProgramTest):
    def headers_with(self, declaration):
        copytree(ROOT / "include/geoflow", self.folder, dirs_exist_ok=True)
        (self.folder / "new.h").write_text(f"/** @file\n    More. */\n/** Something new. */\n{declaration}\n")
        return self.folder

    def test_the_bindings_are_up_to_date(self):
        for name, text in generate.generate(ROOT / "include/geoflow").items():
            self.assertTrue((generate.HERE / name).read_text() == text, f"{name} is stale; run `make bindings`")

    def test_every_public_function_is_in_fortran(self):
        texts = [path.read_text() for path in ROOT.glob("include/geoflow/*.h") if path.name != "petsc.h"]
        module = (generate.HERE / "fortran/geoflow.f90").read_text()
        self.assertEqual(set(re.findall(r"GF_API GfErrorCode (\w+)", "".join(texts)))
                         - set(re.findall(r"public :: (\w+)", module)), set())

    def test_a_new_function_is_bound_and_fails_the_check(self):
        folder = self.headers_with("GF_API GfErrorCode GfGridCreateTorus(GfContext context, const int64_t cells[3], "
                                   "double radius, GfGrid *grid);")
        texts = "".join(generate.generate(folder).values())
        self.assertIn("subroutine GfGridCreateTorus(context, cells, radius, grid, stat)", texts)
        self.assertIn("def torus(cells: ArrayLike, radius: float, *, context: Optional[Context] = None) -> Grid", texts)
        done = subprocess.run([sys.executable, generate.__file__, "--check", folder], capture_output=True, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("run `make bindings`", done.stderr)

    def test_what_follows_no_rule_is_refused(self):
        for declaration, words in [
            ("GF_API GfErrorCode GfGridGetAreas(GfGrid grid, double areas[]);", "extents of `areas`"),
            ("GF_API GfErrorCode GfGridScale(GfGrid grid, float factor);", "`float factor`"),
            ("GF_API double GfGridVolume(GfGrid grid);", "GfGridVolume"),
            ("typedef enum {\n  GF_LEFT,\n  GF_RIGHT\n} GfSide;", "GF_NAME = number"),
            ("#define GF_MOST_AXES 3", "GF_MOST_AXES"),
        ]:
            with self.subTest(words), self.assertRaisesRegex(headers.Unbindable, words):
                generate.generate(self.headers_with(declaration))


if __name__ == "__main__":
    unittest.main()
