"""Stops `make` on a Python that is too old. It must itself run on any."""

import sys

if sys.version_info[:2] < (3, 11):  # noqa: UP036
    found = ".".join(map(str, sys.version_info[:2]))
    sys.exit("beltcad needs Python 3.11 or later, and this is " + found + ". Name another: make PYTHON=python3.12")
