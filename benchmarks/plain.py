"""Pulleys as a plain cadquery script makes them: a blank, and one cut for each tooth or groove."""

import cadquery as cq

from beltcad.geometry.curves import Arc


def _trace(plane, chain):
    plane = plane.moveTo(chain[0].start.real, chain[0].start.imag)
    for segment in chain:
        end, middle = (segment.end.real, segment.end.imag), segment.at(0.5)
        plane = plane.threePointArc((middle.real, middle.imag), end) if isinstance(segment, Arc) else plane.lineTo(*end)
    return plane


def _disc(diameter_mm, low_mm, high_mm):
    return cq.Workplane().workplane(offset=low_mm).circle(diameter_mm / 2).extrude(high_mm - low_mm)


def toothed(part):
    rim, half = part.rims[0], part.rims[0].face_width_mm / 2
    body, groove = _disc(rim.outside_diameter_mm, -half, half), rim.teeth.period[:-1]
    outside = [(end.real, end.imag + 1) for end in (groove[-1].end, groove[0].start)]
    tool = _trace(cq.Workplane().workplane(offset=-half), groove).lineTo(*outside[0]).lineTo(*outside[1]).close()
    tool = tool.extrude(2 * half)
    for n in range(rim.teeth.count):
        body = body.cut(tool.rotate((0, 0, 0), (0, 0, 1), 360 * n / rim.teeth.count))
    for low, high in ((rim.end_mm(-1), -half), (half, rim.end_mm(1))):
        body = body.union(_disc(rim.flanges.diameter_mm, low, high))
    return body.cut(_disc(part.hub.bore.diameter_mm, -100, 100)).val()


def grooved(part):
    rim, grooves = part.rims[0], part.rims[0].grooves
    body = _disc(rim.outside_diameter_mm, rim.end_mm(-1), rim.end_mm(1))
    groove = rim.profile[1:6]
    outside = [(end.real + 1, end.imag) for end in (groove[-1].end, groove[0].start)]
    tool = _trace(cq.Workplane("XZ"), groove).lineTo(*outside[0]).lineTo(*outside[1]).close()
    tool = tool.revolve(360, (0, 0, 0), (0, 1, 0))
    for n in range(grooves.count):
        body = body.cut(tool.translate((0, 0, n * grooves.pitch_mm)))
    return body.cut(_disc(part.hub.bore.diameter_mm, -100, 100)).val()
