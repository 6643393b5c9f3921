"""A pulley's solid: one revolved outline and one cut. Teeth and spokes are set in without booleans."""

import cmath
import math

import cadquery as cq
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeFace
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
from OCP.GeomAbs import GeomAbs_Cylinder
from OCP.gp import gp, gp_Vec
from OCP.TopoDS import TopoDS_Shape

from beltcad.geometry.curves import Arc, Chain, closed, placed, polyline
from beltcad.parts.features import Casting, Part, Spokes
from beltcad.solids.spokes import spoke_shells, with_feet
from beltcad.solids.wires import Place, children, level, loop_wire, solid_of, upright, with_wires


def pulley_solid(part: Part) -> cq.Solid:
    """On the Z axis, with its first belt's mid-plane at z = 0 and the keyway on +Y."""
    spokes = part.body.spokes
    centre, *rim = (revolved(loop, _seam(spokes)) for loop in part.revolved)
    if tools := _tools(part):
        centre = centre.cut(*tools).Solids()[0]
    toothed = [(each, each.teeth, z_mm) for each, z_mm in part.rims.placed if each.teeth]
    if not (spokes or toothed):
        return centre
    faces = [face for solid in (centre, *rim) for face in solid.Faces()]
    added: list[TopoDS_Shape] = []
    if spokes:
        added += _spokes(faces, part, spokes)
    for each, teeth, z_mm in toothed:
        added += _teeth(faces, teeth.outline, each.root_diameter_mm / 2, each.face_width_mm, z_mm)
    return solid_of([*(face.wrapped for face in faces), *added])


def casting_solid(part: Part, casting: Casting) -> cq.Solid:
    spokes = part.body.spokes
    centre, *rim = (revolved(loop, _seam(spokes)) for loop in casting.loops)
    if not (casting.spoked and spokes):
        return centre
    # The spokes stand on two thin rings, which the drafted hub and rim then bury.
    faces, half = [], spokes.inner_axes_mm[1] / 2 + part.body.fillet_mm + 0.3
    for inner, outer in (
        (spokes.inner_radius_mm - 1, spokes.inner_radius_mm),
        (spokes.outer_radius_mm, spokes.outer_radius_mm + 1),
    ):
        corners = [
            complex(r, part.body.centre_mm + z)
            for r, z in ((inner, -half), (outer, -half), (outer, half), (inner, half))
        ]
        faces += revolved(closed(polyline(corners)), _seam(spokes)).Faces()
    added = _spokes(faces, part, spokes)
    return centre.fuse(*rim, solid_of([*(face.wrapped for face in faces), *added])).Solids()[0]


def _seam(spokes: Spokes | None) -> complex:
    """That of each turned face lies between two spokes, and clear of keyway and screws."""
    return cmath.rect(1, math.pi / 2 + math.pi / (spokes.count if spokes else 4))


def _spokes(faces: list[cq.Face], part: Part, spokes: Spokes) -> list[TopoDS_Shape]:
    """Swaps the two cylinders that they stand on for ones with holes."""
    shells, z_mm = spoke_shells(spokes, part.body.fillet_mm, part.body.centre_mm), part.body.centre_mm
    radii_mm = (spokes.inner_radius_mm, spokes.outer_radius_mm)
    cylinders = [with_feet(_take_cylinder(faces, radius_mm, z_mm), radius_mm, shells) for radius_mm in radii_mm]
    return cylinders + [face.wrapped for shell in shells for face in shell.Faces()]


def revolved(loop: Chain, seam: complex) -> cq.Solid:
    face = BRepBuilderAPI_MakeFace(loop_wire(loop, upright(0j, seam)).wrapped, True).Face()
    return cq.Solid(BRepPrimAPI_MakeRevol(face, gp.OZ_s()).Shape())


def _tools(part: Part) -> list[cq.Solid]:
    low = min(part.hub.low_mm, part.rims.end_mm(-1)) - 1
    high = max(part.hub.high_mm, part.rims.end_mm(1)) + 1
    tools = []
    for loop, from_mm, to_mm in part.prisms:
        start, end = max(from_mm, low), min(to_mm, high)
        tools.append(_swept(loop, level(start), (0, 0, end - start)))
    for drilling in part.hub.bore.drillings:
        out = cmath.rect(1, math.radians(drilling.angle_deg))
        across, along = upright(out * drilling.from_mm, 1j * out), out * (drilling.to_mm - drilling.from_mm)
        tools.append(_swept(placed(drilling.loop, 1, 1j * drilling.z_mm), across, (along.real, along.imag, 0)))
    return tools


def _swept(loop: Chain, place: Place, along: tuple[float, float, float]) -> cq.Solid:
    if isinstance(circle := loop[0], Arc) and len(loop) == 1:
        return cq.Solid.makeCylinder(circle.radius, math.hypot(*along), place(circle.centre).Coord(), along)
    return cq.Solid.extrudeLinear(loop_wire(loop, place), [], along)


def _take_cylinder(faces: list[cq.Face], radius_mm: float, z_mm: float) -> cq.Face:
    """Removes from `faces` the turned cylinder of this radius that passes z_mm."""
    for i, face in enumerate(faces):
        surface = BRepAdaptor_Surface(face.wrapped)
        if surface.GetType() == GeomAbs_Cylinder and abs(surface.Cylinder().Radius() - radius_mm) < 1e-6:
            heights = [vertex.Z for vertex in face.Vertices()]
            centre = surface.Cylinder().Location()
            if min(heights) < z_mm < max(heights) and math.hypot(centre.X(), centre.Y()) < 1e-6:
                return faces.pop(i)
    raise ValueError(f"the turned body has no cylinder of radius {radius_mm}")


def _teeth(
    faces: list[cq.Face], outline: Chain, root_radius_mm: float, width_mm: float, z_mm: float
) -> list[TopoDS_Shape]:
    """Swaps the root cylinder for the teeth. The flat faces at its ends take the teeth's outline as their edge."""
    circles = [edge.wrapped for edge in _take_cylinder(faces, root_radius_mm, z_mm).Edges() if edge.IsClosed()]
    prism = BRepPrimAPI_MakePrism(loop_wire(outline, level(z_mm - width_mm / 2)).wrapped, gp_Vec(0, 0, width_mm))
    made = [face.Reversed() for face in children(prism.Shape())]  # a wire's prism faces inwards

    def is_root(wire: cq.Wire) -> bool:
        return any(edge.IsSame(circle) for edge in children(wire.wrapped) for circle in circles)

    for face in [face for face in faces if any(map(is_root, face.Wires()))]:
        faces.remove(face)
        ends = prism.LastShape() if z_mm < face.Vertices()[0].Z else prism.FirstShape().Reversed()
        faces.append(cq.Face(with_wires(face, [ends if is_root(wire) else wire.wrapped for wire in face.Wires()])))
    return made
