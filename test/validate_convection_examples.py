"""The long runs of the convection examples."""
import unittest

from programs import ProgramTest


class ConvectionExamples(ProgramTest):
    def test_viscoelastic_steady_state(self):
        self.expect("convection -cells 64,64 -steady -deborah 1.5e-3 -eta1 0.8 -eta2 0.2 -rate upper", 3e-3,
                    nusselt=4.75654, vrms=40.4611)


if __name__ == "__main__":
    unittest.main()
