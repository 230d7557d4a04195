"""ParaView's two XDMF readers see what the files hold."""
import json
import shutil
import subprocess
import unittest

import numpy as np
from programs import ROOT, ProgramTest
from series import read_series

RUNS = {"viscoelastic": "convection -cells 6,5 -deborah 1e-3 -eta2 0.3 -end_time 2e-3",
        "é & <b>": "shell_convection -cells 5,7 -end_time 1e-3",
        " cube": "sinker -cells 6,5,4",
        "line": "collapsing_shell -cells 10",
        "two_moving_blocks": "vocal_fold -end_time 1e-5"}


@unittest.skipUnless(shutil.which("pvpython"), "needs ParaView")
class ParaView(ProgramTest):
    def compare(self, seen, stored):
        self.assertEqual(set(seen), {*stored, "cells"})
        for name, values in stored.items():
            np.testing.assert_array_equal(np.ravel(seen[name]), values.ravel(), name)
            # ParaView names six components in another order than XDMF's.
            self.assertIn(np.shape(seen[name])[1], [2, 3] if name == "cells" else [1, 3, 9])

    def test_every_kind_of_grid_and_awkward_names(self):
        for name, line in RUNS.items():
            self.results(f"{line} -output './{name}'")
        paths = [self.folder / f"{name}.xdmf" for name in RUNS]
        done = subprocess.run(["pvpython", ROOT / "test/io/paraview_dump.py", *paths], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        for path, readings in zip(paths, json.loads(done.stdout), strict=True):
            stored = read_series(path)
            for reader, seen in readings.items():
                with self.subTest(path=path.name, reader=reader):
                    for (seen_time, seen_blocks), (time, blocks) in zip(seen, stored, strict=True):
                        self.assertEqual(seen_time, time)
                        for seen_block, block in zip(seen_blocks, blocks, strict=True):
                            self.compare(seen_block, block)


if __name__ == "__main__":
    unittest.main()
