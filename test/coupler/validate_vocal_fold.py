"""The vocal fold's result depends neither on the scheme nor on the step."""
import unittest

from programs import ProgramTest


class VocalFold(ProgramTest):
    def test_schemes_and_steps_agree(self):
        single = self.results("vocal_fold")
        print(single)
        for options in "-iterate", "-step 1e-6":
            print(options, self.expect("vocal_fold " + options, 2e-2, max_displacement=single["max_displacement"]))

    def test_threshold_depends_on_the_damping_and_not_on_the_start(self):
        found = self.results("vocal_fold -threshold")
        print(found)
        self.expect("vocal_fold -threshold -speed 0.7", 1e-3, threshold_speed=found["threshold_speed"])
        self.assertGreater(self.results("vocal_fold -threshold -damping 0.05")["threshold_speed"],
                           found["threshold_speed"])


if __name__ == "__main__":
    unittest.main()
