"""Output files, read without the library."""
import runpy
import shutil
import subprocess
import time
import unittest

import h5py
import numpy as np
from programs import ROOT, ProgramTest
from series import read_series


class Output(ProgramTest):
    def test_shell_is_drawn_as_a_shell_in_natural_order_and_can_be_moved(self):
        (self.folder / "a").mkdir()
        self.results("shell_convection -cells 7,11 -ratio 0.5 -degree 1 -end_time 0 -output 'a/é & <b>'", 4)
        shutil.move(self.folder / "a", self.folder / "b")
        (_, [step]), = read_series(self.folder / "b" / "é & <b>.xdmf")
        radii = np.linalg.norm(step["points"], axis=-1)
        np.testing.assert_allclose(radii, np.tile(np.linspace(1, 2, 8), (12, 1)))
        r, theta = np.meshgrid(1 + (np.arange(7) + 0.5) / 7, np.pi * (np.arange(11) + 0.5) / 11)
        np.testing.assert_allclose(step["temperature"], 2 / r - 1 + 0.01 * np.cos(theta) * np.sin(np.pi * (r - 1)))

    def test_series_continues_after_a_restart(self):
        self.results("convection -cells 8,8 -end_time 0.01 -output run -checkpoint saved")
        self.results("convection -cells 8,8 -end_time 0.02 -output run -restart saved", 2)
        np.testing.assert_allclose([t for t, _ in read_series(self.folder / "run.xdmf")], np.linspace(0, 0.02, 21))

    def test_files_of_format_version_1_open_and_continue(self):
        for name in "checkpoint-1.h5", "output-1.h5", "output-1.xdmf":
            shutil.copy(ROOT / "test/data" / name, self.folder)
        (_, [stored]), = read_series(self.folder / "output-1.xdmf")
        run = "convection -cells 6,5 -deborah 1e-3 -eta2 0.3 -end_time "
        self.results(run + "2e-3 -restart checkpoint-1.h5 -output again -checkpoint checkpoint-2.h5")
        for name, values in read_series(self.folder / "again.xdmf")[0][1][0].items():
            np.testing.assert_array_equal(values, stored[name])
        # A whole run of today has differences of higher order; test_release_files.c compares with the release's.
        migrated = self.results(run + "4e-3 -restart checkpoint-2.h5 -output again")
        self.expect(run + "4e-3 -restart checkpoint-1.h5 -output output-1", 1e-12, **migrated)
        self.assertEqual(len(read_series(self.folder / "output-1.xdmf")), 11)

    def test_running_program_keeps_others_out_and_a_killed_one_leaves_readable_output(self):
        path = self.folder / "run.xdmf"
        with subprocess.Popen(self.command("convection -rayleigh 1e7 -end_time 9 -output run"), cwd=self.folder,
                              stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not (path.exists() and "temperature" in path.read_text()):
                time.sleep(0.05)
            intruder = self.launch("convection -cells 8,8 -end_time 0 -output run")
            process.kill()
        self.assertRegex(intruder.stderr, r'another program is writing ".*/run\.h5"')
        self.assertEqual(read_series(path)[0][1][0]["temperature"].shape, (64, 64))
        self.results("convection -cells 8,8 -end_time 1e-3 -output run")
        self.assertEqual(sorted(file.name for file in self.folder.iterdir()), ["run.h5", "run.xdmf"])

    def test_checkpoint_has_the_documented_checksum_and_a_name_for_each_number(self):
        def mix(bits):
            bits = bits + np.uint64(0x9e3779b97f4a7c15)
            bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xbf58476d1ce4e5b9)
            bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94d049bb133111eb)
            return bits ^ bits >> np.uint64(31)

        self.results("convection -cells 6,5 -end_time 1e-3 -checkpoint saved", 3)
        header, data = np.split(np.fromfile(self.folder / "saved", np.uint8), [512])
        words = np.pad(data, (0, -data.size % 8)).view("<u8")
        total = mix(words ^ mix(np.arange(words.size, dtype=np.uint64))).sum()
        self.assertEqual(header.tobytes().rstrip(b"\0").decode(),
                         f"geoflow checkpoint\nbytes {data.size}\nsum {total:016x}\n")
        with h5py.File(self.folder / "saved") as file:
            self.assertEqual((file.attrs["format_version"], file.attrs["scheme"]), (2, b"imex"))
            self.assertLessEqual(max(np.size(value) for value in file.attrs.values()), 4)

    def test_plot_script_draws_every_kind_of_file(self):
        for line in ["sinker -cells 6,5,4", "shell_stokes -cells 6,12"]:
            self.results(line + " -output run")
            self.draw("run.h5")

    def test_plot_script_draws_a_map_and_a_section_of_a_sphere(self):
        self.results("sphere_convection -cells 12,24 -ratio 0.5 -degree 1 -order 1 -end_time 0 -output run")
        self.draw("run.h5", "-radius", "1.2", "velocity")
        draw, path = runpy.run_path(str(ROOT / "examples/plot.py"))["draw_output"], self.folder / "run.h5"

        def temperature(r, x, y):  # of a direction's x and y
            return 2 / r - 1 + 0.01 * np.sqrt(3 / (4 * np.pi)) * (x + y) * np.sin(np.pi * (r - 1))

        def corners(mesh):
            nodes = np.asarray(mesh.get_coordinates()) @ [1, 1j]
            return nodes[:-1, :-1], nodes[1:, :-1], nodes[1:, 1:], nodes[:-1, 1:]

        theta, phi = np.meshgrid(np.pi * (np.arange(24) + 0.5) / 24, np.pi * (np.arange(48) + 0.5) / 24)
        for option, radius in (None, 1.5), (1.7, 1.7):
            chart, section = (axes.collections[0] for axes in draw(path, ["temperature"], option).axes[::2])
            wanted = temperature(radius, np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi))
            np.testing.assert_allclose(chart.get_array().reshape(48, 24), wanted, atol=2.5e-3)
        a, b, c, d = corners(chart)
        areas = np.abs((np.conj(c - a) * (d - b)).imag) / 2
        np.testing.assert_allclose(areas, np.sin(theta) * (np.pi / 24)**2, atol=1e-4)  # the edges are straight
        centres = sum(corners(section)) / 4
        r = np.abs(centres) / np.cos(np.pi / 48)
        np.testing.assert_allclose(section.get_array().reshape(r.shape),
                                   temperature(r, centres.real / np.abs(centres), 0), atol=1e-4)
        self.assertRaisesRegex(ValueError, "runs from 1 to 2", draw, path, [], 2.1)


if __name__ == "__main__":
    unittest.main()
