"""The [[obstacle]] tables of a spec: what they must have, and the names that they go by."""

from msgspec.structs import replace

from beltcad.core.errors import missing, wrong
from beltcad.inputs.rules import Problems, contradiction, refuse_all, repeated_names
from beltcad.inputs.types import Spec


def checked_obstacles(spec: Spec) -> Spec:
    """Each obstacle gets a name."""
    named = (replace(each, name=each.name or f"obstacle {n}") for n, each in enumerate(spec.obstacle, 1))
    spec = replace(spec, obstacle=tuple(named))
    refuse_all(_problems(spec))
    return spec


def _problems(spec: Spec) -> Problems:
    yield from repeated_names("obstacle", (each.name for each in spec.obstacle))
    for n, each in enumerate(spec.obstacle, 1):
        where = f"obstacle[{n}]."
        if each.outline_mm and (each.at_mm or each.diameter_mm):
            yield contradiction(f"{where}outline_mm", "has its own place and size: remove at_mm and diameter_mm")
        elif each.outline_mm and len(set(each.outline_mm)) < 3:
            yield wrong(f"{where}outline_mm", "must have at least three different corners")
        elif not (each.outline_mm or (each.at_mm and each.diameter_mm)):
            key = "diameter_mm" if each.at_mm else "at_mm"
            yield missing(where + key, "give at_mm and diameter_mm for a circle, or else outline_mm")
