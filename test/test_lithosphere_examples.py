"""The examples with markers and a free surface, against computed and exact values."""
import csv
import math
import unittest
from xml.etree import ElementTree

from programs import ProgramTest, takes_turns


def decay_rate(width: float, depth: float, viscosity: float, weight: float, diffusivity: float) -> float:
    """Of small topography on one layer with a rigid base."""
    k = 2 * math.pi / width
    sinh, cosh = math.sinh(k * depth), math.cosh(k * depth)
    flow = weight * (sinh * cosh - k * depth) / (2 * viscosity * k * (cosh**2 + (k * depth)**2))
    return flow + diffusivity * k**2


class LithosphereExamples(ProgramTest):
    def test_diapir_grows_at_the_linear_rate(self) -> None:
        run = "diapir -cells 40,40 -amplitude 1e-3 "
        self.expect(run + "-end_time 20", 2e-2, growth_rate=0.01094019)
        self.expect(run + "-end_time 20 -field", 5e-2, growth_rate=0.01094019)

    @takes_turns
    def test_diapir_restarts_on_other_ranks_and_is_drawn(self) -> None:
        run = "diapir -cells 17,19 -viscosity_ratio 0.1 -end_time "
        whole = self.results(run + "30")
        self.results(run + "15 -checkpoint half", 3)
        self.expect(run + "30 -restart half -output run", 2e-3, 2, vrms=whole["vrms"], centroid=whole["centroid"])
        kinds = {node.get("TopologyType") for node in ElementTree.parse(self.folder / "run.xdmf").iter("Topology")}
        self.assertIn("Polyvertex", kinds)
        self.draw("run.h5")

    def test_relaxation(self) -> None:
        self.expect("relaxation -cells 48,35", 1e-2, crest=1859.8)
        self.expect("relaxation -cells 48,80 -air 100e3", 1e-2, crest=1955.3)
        layer = "relaxation -cells 32,24 -lid 0 -width 1e6 -depth 3e5 -amplitude 100 -diffusivity 0.05 -end_time 2e11"
        self.expect(layer, 1e-2, relaxation_time=1 / decay_rate(1e6, 3e5, 1e21, 33000, 0.05))

    def test_steps_far_beyond_the_sloshing_limit(self) -> None:
        for air in 0, 100e3:
            found = self.results(f"relaxation -cells 24,20 -air {air} -end_time 3e14 -steps 10")
            self.assertLess(abs(found["crest"] - found["trough"]), 100)

    @takes_turns
    def test_subduction_in_three_dimensions(self) -> None:
        found = self.results("subduction -cells 16,4,12 -steps 3 -table run.csv", 2)
        with open(self.folder / "run.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(len(rows), 3)
        self.assertAlmostEqual(float(rows[-1]["vrms"]), found["vrms"], delta=1e-3 * found["vrms"])
        self.assertGreater(found["trench_depth"], 0)
        self.draw("run.csv")


if __name__ == "__main__":
    unittest.main()
