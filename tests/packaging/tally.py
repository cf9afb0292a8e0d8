"""Runs the tests in this folder, and ends with the line that CI reads."""

import sys
import unittest


class CountingResult(unittest.TextTestResult):
    """A class whose set-up fails runs no test, so the passes do not follow from the other counts."""

    passed = 0

    def addSuccess(self, test: unittest.TestCase) -> None:
        super().addSuccess(test)
        self.passed += 1


runner = unittest.TextTestRunner(sys.stdout, verbosity=2, resultclass=CountingResult)
result = runner.run(unittest.defaultTestLoader.discover("."))
failed = len(result.failures) + len(result.errors)
print(f"packages: {result.passed} passed, {failed} failed")
sys.exit(failed > 0 or result.passed == 0)
