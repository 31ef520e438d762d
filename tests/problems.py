"""The sample problems of every chapter. Each is printed in every format, and spoiled to try its checks."""

import runpy

from tests.support import ROOT

_FILES = sorted(ROOT.glob("tests/topics/*/problems.py"), key=lambda path: path.parent.name != "ztransform")
SAMPLE_PROBLEMS = [problem for path in _FILES for problem in runpy.run_path(str(path))["PROBLEMS"]]
