"""The vocal fold's result depends neither on the scheme nor on the step."""
import unittest

from programs import ProgramTest


class VocalFold(ProgramTest):
    def test_schemes_and_steps_agree(self):
        single = self.results("vocal_fold")
        print(single)
        for options in "-iterate", "-step 1e-6":
            print(options, self.expect("vocal_fold " + options, 2e-2, max_displacement=single["max_displacement"]))


if __name__ == "__main__":
    unittest.main()
