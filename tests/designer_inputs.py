"""Edited specs and frames' drawings for the designer's tests."""

import io

import ezdxf

from beltcad.catalogue.tables import load_catalogue
from beltcad.machine.editing.actions import acted
from beltcad.machine.editing.opened import read_spec

CATALOGUE = load_catalogue()
PAIR = [("motor", 1000, 500, 137), ("fan", 1560, 500, 271)]


def after(text, *actions):
    opened = read_spec(CATALOGUE, text, "drive")
    for action in actions:
        opened = read_spec(CATALOGUE, acted(opened, action), "drive")
    return opened


def frame(circles, layer="PULLEYS", posts="OBSTACLES"):
    drawing = ezdxf.new(units=4)
    space = drawing.modelspace()
    space.add_lwpolyline([(700, 200), (1900, 200), (1900, 900), (700, 900)], close=True, dxfattribs={"layer": "BED"})
    for name, x, y, diameter in circles:
        space.add_circle((x, y), diameter / 2, dxfattribs={"layer": layer})
        space.add_text(name, height=12).set_placement((x, y))
    space.add_circle((1250, 840), 20, dxfattribs={"layer": posts})
    drawing.write(text := io.StringIO())
    return text.getvalue().encode()
