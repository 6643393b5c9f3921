"""Any design as one kind of machine: it has belts, clamps and speeds, of each as many as there are."""

from typing import NamedTuple

from msgspec.structs import replace

from beltcad.core.quantity import number
from beltcad.core.result import Design, PulleyResult, RimResult, clamps_of, driven_index, required, rims_of
from beltcad.core.values import Speed


def own_part(design: Design) -> Design:
    """Without what its stages tell."""
    if not design.stages:
        return design
    told = {check for stage in design.stages for check in stage.checks}
    return replace(design, pulleys=[], parts=[], checks=[check for check in design.checks if check not in told])


def stages_of(design: Design) -> dict[str, Design]:
    """By their headings, and in the design's units."""
    return {f"Stage {n}": replace(each, units=design.units) for n, each in enumerate(design.stages, 1)}


def belts_of(design: Design) -> dict[str, Design]:
    """The record of each belt, by its heading. That of a machine's only belt is empty."""
    return stages_of(design) or {"": design}


def places_of(design: Design) -> list[tuple[str, complex]]:
    """All that the frame must locate: each axis and each clamp."""
    axes = ((pulley.name, required(pulley.at_mm)) for pulley in design.pulleys)
    return [(name, complex(*at)) for name, at in (*axes, *clamps_of(design).items())]


def belt_rims(pulley: PulleyResult) -> list[RimResult]:
    """Those that its belt runs on, in turn. A compound pulley has a record for each of its belts."""
    return [pulley] if pulley.compound else rims_of(pulley)


class SpeedSetting(NamedTuple):
    """One of the speeds that a machine can be set to."""

    kind: str
    name: str
    title: str
    speed: Speed


def settings_of(design: Design) -> list[SpeedSetting]:
    """In a train a step is named by that of each belt in turn, such as 2-3."""
    names = ("-".join(map(str, filter(None, [*each.earlier_steps, each.step]))) for each in design.speeds)
    return [
        SpeedSetting("Step", name, f"step {name}", each)
        if name
        else SpeedSetting("Setting", ("least", "most")[n], "the largest setting", each)
        for n, (name, each) in enumerate(zip(names, design.speeds, strict=True))
    ]


def steady(design: Design) -> Design:
    """Without the figures that hold at only one of its speeds, or that mean nothing for a carriage."""
    rating, fitting = design.rating, design.installation
    if design.belt.ends_mm:
        return replace(
            design,
            rating=replace(rating, power_kw=None, capacity_kw=None),
            installation=fitting and replace(fitting, length_plus_mm=None),
        )
    if design.speeds:
        return replace(
            design,
            ratio=None,
            belt=replace(design.belt, speed_m_s=None),
            pulleys=[replace(pulley, slip_torque_nm=None) for pulley in design.pulleys],
            rating=replace(rating, capacity_kw=None, static_tension_n=None),
            installation=fitting and replace(fitting, idle_driven_speed_rpm=None),
        )
    return design


def title_of(design: Design, given: str | None) -> str:
    """The spec's title is that of the whole machine, so a stage keeps its name."""
    return design.name if design.kind == "drive" and design.pulleys[0].shaft else given or design.name


def machine_words(design: Design) -> str:
    return f"Belt train, {len(design.stages)} stages" if design.stages else f"Belt drive, {design.belt.designation}"


def gearing_words(design: Design) -> str:
    """What its stages do together."""
    if not design.stages:
        return ""
    if len(design.stages) == 1 and design.failed:
        return "the train stops at its first stage"
    words, first, last = f"{len(design.stages)} stages", design.stages[0], design.stages[-1]
    if design.speeds:
        words += f", {len(design.speeds)} speeds"
    elif design.ratio:
        words += f", ratio {number(design.ratio)}"
        if speed_rpm := last.pulleys[driven_index(last)].speed_rpm:
            words += f": {number(first.pulleys[0].speed_rpm)} to {number(speed_rpm)} rpm"
    return f"{words}; efficiency {100 * design.efficiency:.0f} %" if design.efficiency else words
