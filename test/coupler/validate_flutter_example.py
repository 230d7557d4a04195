"""The eigenvalues of Turek and Hron's flag, and where its flutter begins."""
import unittest

from programs import ProgramTest

FSI3 = " -solid_density 1e3 -shear_modulus 2e6"


class Flutter(ProgramTest):
    def eigenvalue(self, line, expected, error):
        found = self.results("flutter " + line)
        print(line, found)
        self.assertLess(abs(complex(found["growth_rate"], found["frequency"]) - expected), error)
        return found

    def test_fsi1(self):
        self.eigenvalue("-inflow 0.2 -solid_density 1e3", -0.614, 0.02)

    def test_fsi2(self):
        found = self.eigenvalue("", 1.005 + 12.07j, 0.02)
        self.assertAlmostEqual(found["uy"], 1.45e-3, delta=3e-5)

    def test_fsi3_in_either_steady_state(self):
        found = self.results("flutter -inflow 2" + FSI3)
        print(found)
        expected, error = (5.8 + 36.1j, 0.4) if found["uy"] > 5e-3 else (5.15 + 35.2j, 0.15)
        self.assertLess(abs(complex(found["growth_rate"], found["frequency"]) - expected), error)

    def test_onsets(self):
        print(self.expect("flutter -critical -inflow 0.7", 1e-2, critical_inflow=0.582, frequency=9.56))
        print(self.expect("flutter -critical -inflow 1.2" + FSI3, 1e-2, critical_inflow=1.34, frequency=24.6))


if __name__ == "__main__":
    unittest.main()
