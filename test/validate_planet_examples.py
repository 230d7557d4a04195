"""The whole sphere against Zhong et al. (2008): his geoid kernels, and his convection as Euen et al. (2023) ran it."""
import unittest

from programs import ProgramTest

MANTLE = "sphere_stokes -inner 0.55 -outer 1 -free_slip -cells 64,96 -order 1 "
EARTH = " -gravitation_outer 1.797889 -gravitation_inner 2.942001"
LID = " -jump_radius 0.971875 -contrast 1e-4"


class Planet(ProgramTest):
    def test_responses_are_of_second_order(self):
        exact = {"u_mid": -3.816260e-4, "v_mid": -1.406199e-4, "stress_outer": 0.1831001, "stress_inner": -0.9415128}
        line = "sphere_stokes -degree 4 -order 3 -inner 1.22 -outer 2.22 -free_slip -contrast 1e3 -cells "
        coarse, fine = self.results(line + "16,32"), self.results(line + "32,64")
        for key, value in exact.items():
            self.assertGreater((coarse[key] - value) / (fine[key] - value), 3.5, key)

    def test_geoid_kernels(self):
        keys = "topography_outer", "topography_inner", "geoid_outer", "geoid_inner"
        for options, values in {
            "-degree 2 -load_radius 0.775": (-0.4192, -0.7706, -0.02579, -0.03206),
            "-degree 2 -load_radius 0.775" + EARTH: (-0.4998, -0.9313, -0.04486, -0.05461),
            "-degree 5 -load_radius 0.8875" + EARTH: (-0.7562, -0.3894, -0.02986, -0.01556),
            "-degree 8 -load_radius 0.6625" + EARTH: (-0.07634, -0.7471, -0.003644, -0.01542),
            "-degree 2 -load_radius 0.775" + EARTH + LID: (-0.6104, -0.4354, -0.05789, -0.006754),
            "-degree 5 -load_radius 0.8875" + EARTH + LID: (-0.7976, -0.1254, -0.03326, -0.002543),
        }.items():
            found = self.expect(MANTLE + options, 1e-2, **dict(zip(keys, values)))
            print(options, [found[key] for key in keys])

    def test_tetrahedral_convection(self):
        line = "sphere_convection -steady -cells 24,48"
        print(self.expect(line, 1e-2, nusselt_top=3.4962, vrms=32.642, mean_temperature=0.21556))
        print(self.expect(line + " -contrast 20", 1e-2, nusselt_top=3.1541, mean_temperature=0.24155))

    def test_cubic_convection(self):
        line = "sphere_convection -steady -cubic -cells "
        print(self.expect(line + "32,64", 1e-2, nusselt_top=3.6096, vrms=31.082, mean_temperature=0.21577))
        print(self.expect(line + "40,96 -rayleigh 1e5", 1e-2, nusselt_top=7.8142, nusselt_bottom=7.8013,
                          mean_temperature=0.17116))


if __name__ == "__main__":
    unittest.main()
