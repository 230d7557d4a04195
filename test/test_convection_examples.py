"""The Stokes and convection examples against the values in docs/validation.md."""
import unittest

from programs import ROOT, ProgramTest, takes_turns


class ConvectionExamples(ProgramTest):
    def test_shell_response(self):
        for options, u, v, outer, inner in [
                ("-degree 2 -inner 4 -outer 6", -9.525643e-3, -4.442639e-5, 0.9964024, -1.0035976),
                ("-degree 2 -inner 4 -outer 6 -free_slip", -4.082123e-2, -3.925715e-3, 0.9200225, -1.2191713),
                ("-degree 4 -inner 1.22 -outer 2.22 -free_slip -contrast 1e3",
                 -3.816260e-4, -1.406199e-4, 0.1831001, -0.9415128)]:
            found = self.expect("shell_stokes -cells 64,256 " + options, 3e-3, u_mid=u, stress_outer=outer,
                                stress_inner=inner)
            self.assertAlmostEqual(found["v_mid"], v, delta=3e-3 * abs(u))

    @takes_turns
    def test_annulus_response(self):
        slipping = "-degree 4 -inner 1.22 -outer 2.22 -free_slip"
        for options, ranks, u, v, outer, inner, vrms in [
                ("-degree 2 -inner 1 -outer 2", 1, -4.275263e-3, 5.944216e-4, 0.5185185, -0.4814815, 5.355966e-3),
                (slipping, 3, -2.915100e-2, -3.311593e-4, 0.4997286, -0.6181443, 2.480597e-2),
                (slipping + " -contrast 1e3 -sector", 1, -3.482126e-4, -1.370240e-4, 0.1957769, -0.8505862,
                 6.485052e-4)]:
            found = self.expect("annulus_stokes " + options, 3e-3, ranks, u_mid=u, stress_outer=outer,
                                stress_inner=inner, vrms=vrms)
            self.assertAlmostEqual(found["v_mid"], v, delta=3e-3 * abs(u))

    def test_annulus_convection(self):
        self.expect("annulus_convection -steady", 1e-2, nusselt_top=4.6987, nusselt_bottom=4.6987, vrms=46.258,
                    mean_temperature=0.3822)
        self.expect("annulus_convection -end_time 0.05 -cells 36,320", 1e-2, nusselt_top=3.792, nusselt_bottom=3.849,
                    vrms=30.57, mean_temperature=0.3884)

    def test_sphere_response(self):
        self.expect("sphere_stokes -cells 24,24 -degree 4 -order 3 -inner 1.22 -outer 2.22 -free_slip -contrast 1e3",
                    6e-3, u_mid=-3.816260e-4, v_mid=-1.406199e-4, stress_outer=0.1831001, stress_inner=-0.9415128)
        # Zhong's kernel under a stiff lid, with self-gravitation.
        self.expect("sphere_stokes -cells 16,16 -order 2 -inner 0.55 -outer 1 -free_slip -load_radius 0.775 "
                    "-contrast 1e-4 -jump_radius 0.971875 -gravitation_outer 1.797889 -gravitation_inner 2.942001",
                    8e-3, topography_outer=-0.6104, topography_inner=-0.4354, geoid_outer=-0.05789,
                    geoid_inner=-0.006754)
        # Couette's flow over the pole adds to the response.
        self.expect("sphere_stokes -cells 16,16 -spin 0,1,0 -probe 5,0,0", 1.5e-2, u_mid=-9.525643e-3,
                    probe_theta=5 * (1 - (4 / 5)**3) / (1 - (4 / 6)**3))

    def test_sphere_convection(self):
        """Two grids that are too coarse alone, extrapolated at second order."""
        coarse, fine = (self.results(f"sphere_convection -gf_integrator_tolerance 1e-3 -cells {cells}")
                        for cells in ("6,8", "12,16"))
        for key, value in dict(nusselt_top=3.625, nusselt_bottom=3.386, vrms=33.01, mean_temperature=0.2688).items():
            self.assertAlmostEqual((4 * fine[key] - coarse[key]) / 3, value, delta=0.04 * value, msg=key)

    def test_sphere_restart(self):
        run = "sphere_convection -cells 4,6 -cubic -contrast 3 -gf_integrator_step 2e-4 -end_time "
        self.results(run + "1e-3 -checkpoint half")
        self.expect(run + "2e-3 -restart half", 1e-6, **self.results(run + "2e-3"))

    def test_sphere_refusals(self):
        for line, cause in [("sphere_stokes -order 3", "-order"), ("sphere_stokes -spin 1,2", "three numbers"),
                            ("sphere_convection -checkpoint missing/saved", "folder")]:
            done = self.launch(line)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (1, 1))
            self.assertIn(cause, done.stderr)

    def test_anelastic_convection(self):
        self.expect("convection -steady -approximation ala -dissipation 0.25", 3e-3, nusselt=4.41284, vrms=39.9279,
                    mean_temperature=0.514654, heating=0.84851, work=0.84851)

    @takes_turns
    def test_sinker_on_prime_grids_and_any_ranks(self):
        self.expect("sinker -cells 32,32,32 -contrast 1", 6e-3, vrms=3.9433e-3)
        serial = self.results("sinker -cells 23,19,29 -contrast 1e4 -ball")
        for ranks in 2, 4:
            self.expect("sinker -cells 23,19,29 -contrast 1e4 -ball", 1e-6, ranks, vrms=serial["vrms"])

    def test_blankenbach(self):
        self.expect("convection -cells 128,128 -steady", 5e-3, nusselt=4.884409, vrms=42.864947)
        self.expect("convection -cells 128,128 -steady -rayleigh 1e5", 5e-3, nusselt=10.534095, vrms=193.21454)
        self.expect("convection -cells 128,128 -end_time 0.05", 5e-3, nusselt=3.76242, vrms=33.6625, time=0.05)

    def test_shell_convection(self):
        self.expect("shell_convection -rayleigh 7e3 -degree 4 -cells 32,128 -end_time 0.1", 1.5e-2,
                    nusselt_top=3.93, nusselt_bottom=3.62, vrms=33.97)

    @takes_turns
    def test_restart_from_three_ranks(self):
        run = "convection -cells 14,13 -deborah 1e-3 -eta2 0.3 -gf_integrator_step 1e-4 -end_time "
        whole = self.results(run + "2e-3")
        self.results(run + "1e-3 -checkpoint half", 3)
        for ranks in 1, 2, 4:
            self.expect(run + "2e-3 -restart half", 1e-6, ranks, **whole)

    def test_rates_and_lid(self):
        self.expect("stagnant_lid", 1e-2, nusselt=3.42, vrms=250.5)
        self.expect("stress_rates -cells 32,32 -end_time 0.05", 4e-3, partial=4.1642, advected=4.5021, jaumann=4.63,
                    upper=4.1268)

    def test_every_example_has_help_and_refuses_a_misspelt_option(self):
        for source in ROOT.glob("examples/*.c"):
            self.assertIn("Options", self.launch(source.stem + " -help").stdout)
            done = self.launch(source.stem + " -cels 3")
            self.assertEqual((done.returncode, done.stderr.count("\n")), (1, 1))
            self.assertIn("-cels", done.stderr)


if __name__ == "__main__":
    unittest.main()
