"""The examples of stability, waves, elements and coupling."""
import math
import unittest

from programs import BUILD, ProgramTest, takes_turns


class Examples(ProgramTest):
    @takes_turns
    def test_shear_flows(self):
        self.expect("poiseuille", 1e-8, 2, c_real=0.2375264888205, c_imag=0.0037396706230)

    def test_jets(self):
        self.expect("jet -sinuous", 1e-8, c_real=0.0285367485, c_imag=-0.3198733701)
        self.expect("jet_study", 1e-7, **self.results("jet -reynolds 10 -alpha 0.5 -beta 0.5 -tension 1 -wall 10"))
        self.draw("jet_neutral.csv")
        # Without a gap or tension, two jets are one of twice the width, so speeds are four times as high.
        one = self.results("jet -reynolds 8 -alpha 1 -wall 5 -tension 0")
        self.expect("two_jets -gap 0.01 -tension 0 -alpha 0.5 -reynolds 1", 1e-2, c_imag=4 * one["c_imag"])

    @takes_turns
    def test_round_and_stratified_flows(self):
        self.expect("pipe -azimuthal 1 -reynolds 1e4", 1e-8, 2, c_real=0.9514811947, c_imag=-0.0227049146)
        self.expect("round_jet", 1e-6, c_real=-0.03380272, c_imag=0.05374168)
        self.expect("stratified_layer -beta 0.3", 1e-6, c_imag=0.11109298)

    def test_a_table_gives_the_mode_of_its_formula(self):
        rows = (f"{r} {math.tanh(r)} {0.1 * math.tanh(r)}\n" for r in (n / 16 for n in range(-80, 81)))
        (self.folder / "layer.txt").write_text("# r U B\n" + "".join(rows))
        self.expect("stratified_layer -table layer.txt", 1e-6, c_imag=self.results("stratified_layer")["c_imag"])

    def test_transient_growth(self):
        self.expect("transient_growth -reynolds 5000 -alpha 0 -beta 2.044", 1e-4, max_gain=4896.948, max_time=379.08)

    def test_bratu(self):
        self.expect("bratu -cells 16,16 -diagram bratu.csv", 1e-4, fold_lambda=6.808124)
        self.draw("bratu.csv")

    def test_sensitivity(self):
        self.expect("sensitivity -cells 32,32", 1e-2, by_rayleigh=1.7089e-4, by_viscosity=-0.4274)

    @takes_turns
    def test_inversions_recover_what_made_their_data(self):
        self.expect("inversion -cells 12,6", 1e-3, 2, viscosity_lower=10, viscosity_middle=0.5, viscosity_upper=3)
        self.assertLess(self.results("inversion -temperature -cells 12,6")["temperature_error"], 0.05)

    @takes_turns
    def test_onset(self):
        self.expect("onset -rayleigh 2e3 -cells 32,32", 3e-3, 2, growth_rate=30.9214, frequency=0)

    @takes_turns
    def test_waves(self):
        found = self.expect("cavity_wave -probe 2 -output wave", 2e-3, 4, displacement=0.29619168)
        self.assertLess(found["energy_error"], 1e-12)
        self.draw("wave.h5")
        self.expect("collapsing_shell -output shell", 2e-2, inner_radius=4)

    def test_beam_rings_at_its_modes(self):
        self.expect("rubber_beam -bending -end_time 2", 1e-2, peak_1=2.6448, peak_2=15.735, peak_3=41.037)

    @takes_turns
    def test_flows_on_four_ranks(self):
        self.expect("cylinder", 1e-7, 4, **self.expect("cylinder", 5e-4, drag=5.57953523))
        self.expect("turek_hron -output flag", 1e-2, 4, ux=0.022705e-3, uy=0.82088e-3, drag=14.2943, lift=0.76375)
        self.draw("flag.h5")

    @takes_turns
    def test_heated_cavity(self):
        self.expect("heated_cavity -rayleigh 1e3 -cells 18,16", 3e-4, 2, nusselt=1.117790, vrms=2.416427)

    def test_heated_cube(self):
        self.expect("heated_cavity -rayleigh 1e3 -cells 7,7,7", 5e-3, nusselt=1.07109, vrms=1.90918)

    @takes_turns
    def test_cylinder_in_three_dimensions(self):
        self.expect("cylinder_3d", 2e-2, 2, drag=6.18533, pressure_drop=0.1710)

    def test_own_physics_has_kirchhoffs_solution(self):
        self.expect(f"own_physics -source {8 * (1.2 + 1.2**3 / 3)} -cells 64,8", 1e-5, centre=1.2)

    def test_heavy_cylinder_feels_the_force_of_an_accelerating_stream(self):
        radius, viscosity, height, length, mass, step = 0.05, 1e-3, 0.41, 2.2, 100, 0.02
        area = math.pi * radius**2
        acceleration = 1 / (length + 2 * area / height)
        blockage = 1 / (1 - (math.pi * radius / height)**2 / 3)

        def force(t):  # the pressure gradient and the added mass, then the growing boundary layer
            layer = math.sqrt(viscosity * t) / radius
            return area * acceleration * blockage * (2 + 8 * layer / math.sqrt(math.pi) + layer**2) if t else 0

        position = speed = 0
        for n in range(10):
            gain = step * (force(n * step) + force((n + 1) * step)) / (2 * mass)
            position, speed = position + step * (speed + gain / 2), speed + gain
        self.expect(f"spring_body -mass {mass} -stiffness 0 -end_time 0.2", 3e-2, x=position)

    @takes_turns
    def test_conjugate_heat(self):
        still = 1 / (1 + 0.3 / 2)
        self.expect("conjugate_heat -rayleigh 0 -thickness 0.3 -conductivity 2 -cells 8,8 -end_time 6 -step 0.2", 1e-7,
                    2,
                    heat_in=still, heat_out=still, interface_temperature=still)
        stirred = self.results("conjugate_heat -cells 16,16 -step 5e-3")
        self.expect("conjugate_heat -cells 16,16 -step 5e-3 -wall_cells 2,5", 2e-3, heat_out=stirred["heat_in"])
        self.assertLess(abs(stirred["interface_loss"]), 1e-13)

    def test_flutter_on_a_coarse_mesh(self):
        self.expect(f"flutter -mesh {BUILD}/examples/turek_hron.msh -output mode", 2e-2, uy=1.45e-3, growth_rate=1.005,
                    frequency=12.07)

    def test_vocal_fold_by_either_scheme(self):
        first = self.expect("vocal_fold -end_time 2e-6 -iterate", 1e-3, frequency_1=88.42, frequency_2=157.74)
        self.expect("vocal_fold -end_time 2e-6", 2e-2, pressure_drop=first["pressure_drop"])
        iterated = self.results("vocal_fold -end_time 4e-5 -iterate")
        self.expect("vocal_fold -end_time 4e-5", 5e-2, max_displacement=iterated["max_displacement"])


if __name__ == "__main__":
    unittest.main()
