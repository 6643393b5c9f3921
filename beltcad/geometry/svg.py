"""Chains as the data of an SVG path, in which Y points down."""

import math

from beltcad.geometry.curves import Arc, Chain


def svg_point(point: complex) -> str:
    return f"{point.real:.3f} {-point.imag:.3f}"


def svg_path(*chains: Chain) -> str:
    """
    >>> svg_path((Arc(1, 1j, 0, math.pi / 2),))
    'M1.000 0.000A1.000 1.000 0 0 0 0.000 -1.000'
    """
    moves = []
    for chain in chains:
        here = None
        for segment in chain:
            if here is None or abs(segment.start - here) > 1e-4:
                moves.append(f"M{svg_point(segment.start)}")
            here = segment.end
            if isinstance(segment, Arc):
                # In halves past half a turn, as one arc cannot close on itself.
                ends = [segment.at(0.5), here] if abs(segment.sweep) > 0.9 * math.pi else [here]
                radius = f"{segment.radius:.3f}"
                moves += [f"A{radius} {radius} 0 0 {int(segment.sweep < 0)} {svg_point(end)}" for end in ends]
            else:
                moves.append(f"L{svg_point(here)}")
    return "".join(moves)
