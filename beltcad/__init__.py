"""Belt drives from a rated design to STEP, DXF and shop drawings, checked from their own files.

The names here are the public interface. Every module below is internal.
"""

from beltcad.api import batch, build, design, fit, identify, inspect, pitch_zone, profiles, pulley, search, verify
from beltcad.errors import BeltcadError, InputError
from beltcad.model import Check, Design
from beltcad.spec.types import (
    Belt,
    Carriage,
    Drawing,
    Duty,
    Ends,
    Iso5292,
    Iso5295,
    Layout,
    Limits,
    Placement,
    Pulley,
    Spec,
    Stage,
)

__version__ = "0.1.0"
__all__ = [
    "Belt", "BeltcadError", "Carriage", "Check", "Design", "Drawing", "Duty", "Ends", "InputError", "Iso5292",
    "Iso5295", "Layout", "Limits", "Placement", "Pulley", "Spec", "Stage", "batch", "build", "design", "fit",
    "identify", "inspect", "pitch_zone", "profiles", "pulley", "search", "verify",
]  # fmt: skip
