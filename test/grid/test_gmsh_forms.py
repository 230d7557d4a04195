"""Every way to save one mesh gives the frequencies of NAFEMS FV32."""
import subprocess
import unittest

from programs import ROOT, ProgramTest

MODES = "modes -mesh plate.msh -clamp 'côté fixé $1' -young 2e11 -poisson 0.3 -density 8000 -plane_stress"
FV32 = {f"frequency_{n + 1}": f for n, f in enumerate([44.623, 130.03, 162.70, 246.05, 379.90, 391.44])}


class GmshForms(ProgramTest):
    def save(self, options):
        subprocess.run(["gmsh", "-2", "-v", "1", ROOT / "test/data/plate.geo", "-o", "plate.msh", *options.split()],
                       cwd=self.folder, check=True)
        return self.folder / "plate.msh"

    def test_formats_and_options(self):
        for options in ["-format msh22 -setnumber reversed 1", "-format msh22 -bin -save_parametric",
                        "-format msh22 -save_topology -part 3", "-format msh40 -save_parametric",
                        "-setnumber reversed 1 -save_all -save_parametric", "-bin -part 3 -part_ghosts -order 2",
                        "-string Mesh.RecombineAll=1; -order 2 -bin -save_parametric",
                        "-string Mesh.RecombineAll=1;Mesh.SecondOrderIncomplete=1; -order 2 -format msh22",
                        "-order 3", "-order 4 -bin -format msh22", "-string Mesh.RecombineAll=1; -order 3 -bin",
                        "-string Mesh.RecombineAll=1;Mesh.SecondOrderIncomplete=1; -order 5"]:
            with self.subTest(options):
                self.save(options)
                self.expect(MODES, 1e-3, **FV32)

    def test_format_1_has_numbers_for_names(self):
        self.save("-format msh1 -order 2")
        self.expect(MODES.replace("'côté fixé $1'", "1"), 1e-3, **FV32)

    def test_editors(self):
        path = self.save("")
        text, clean = path.read_text(encoding="utf-8"), self.expect(MODES, 1e-3, 3, **FV32)
        notes = "$Comments\n$Nodes are below\n$EndComments\n"
        for encoding, ending in ("utf-8-sig", " \r\n"), ("utf-16", "\r\n"), ("utf-8", "\r"):
            with self.subTest(encoding):
                path.write_bytes((text.replace("$Nodes\n", notes + "$Nodes\n").replace("\n", ending)).encode(encoding))
                self.expect(MODES, 1e-9, **clean)


if __name__ == "__main__":
    unittest.main()
