"""The peer: FreeCAD turns the same half section and writes STEP. It neither sizes nor checks it.

Usage: freecadcmd benchmarks/freecad_pulley.py, with the half section's points in the file that $OUTLINE names.
"""

import json
import os
from pathlib import Path

import Part
from FreeCAD import Vector

outline = Path(os.environ["OUTLINE"])
edges = []
for points in json.loads(outline.read_text()):
    corners = [Vector(radius, 0, z) for radius, z in points]
    edges.append((Part.Arc(*corners) if len(corners) == 3 else Part.LineSegment(*corners)).toShape())
solid = Part.Face(Part.Wire(edges)).revolve(Vector(), Vector(0, 0, 1), 360)
solid.exportStep(str(outline.with_suffix(".step")))
