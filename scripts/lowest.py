"""Prints each dependency pinned to its lower bound, for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
print(*(re.sub(r">=([\d.]+).*", r"==\1", each) for each in project["dependencies"]))
