"""Holds a belt and its parts against every limit, in each of its cases."""

from collections.abc import Sequence
from dataclasses import replace

from beltcad.core.findings import Code, Log, Remarks, warning
from beltcad.core.text import say
from beltcad.machine.detail.pulleys import flange_findings, service_of
from beltcad.machine.diagnose.advice import advise, amount_findings
from beltcad.machine.diagnose.clashes import wheel_clashes
from beltcad.machine.diagnose.governing import governing, governing_part
from beltcad.machine.diagnose.limits import limit_findings
from beltcad.machine.diagnose.settings import setting_findings
from beltcad.machine.evaluate.axis import work_axis
from beltcad.machine.evaluate.fitting import span_test_notes
from beltcad.machine.evaluate.flat_drive import crown_findings
from beltcad.machine.layout.steps import on_settings
from beltcad.machine.model import Assessment, State
from beltcad.machine.wheel_part import WheelPart

# Of the belt itself, and so the same in every case.
_SAID_ONCE = (Code.STOCK_LENGTH, Code.NO_TAKE_UP, Code.CENTRE_ALLOWANCE, Code.BELT_COUNT, Code.CENTRE_DISTANCE)


def diagnose(belt: Assessment) -> Assessment:
    drive, log = belt.drive, Log()
    belt = belt.unless_refused(_with_findings)
    log.note(*drive.on_belt.notes, *belt.remarks.notes)
    # The target for the centres has had its say in the choice of a belt for several gears.
    log.add(*(each for each in belt.remarks.findings if each.code is not Code.CENTRE_DISTANCE or not belt.is_geared))
    if belt.refusal:
        log.add(*(each._replace(code=Code.INPUT, subject="spec") for each in belt.refusal.findings))
    log.add(*drive.on_belt.findings, *setting_findings(belt))
    known = {each.message for each in belt.remarks.findings}
    for n, gear in enumerate(drive.gears):
        for each in _in_gear(belt, n).findings if n != drive.shown_gear else ():
            if each.message not in known and each.code not in _SAID_ONCE:
                log.add(each.in_case(gear.name))
    belt = among_obstacles(belt)
    log.add(*(each.finding for each in belt.near))
    findings = tuple(on_settings(each, belt.wheels) for each in log.remarks.findings)
    return replace(belt, remarks=Remarks(findings, log.remarks.notes), parts=belt.parts if belt.rating else ())


def among_obstacles(belt: Assessment) -> Assessment:
    """With how near it comes to each."""
    if not (belt.spec.obstacle and belt.layout and belt.rating):
        return belt
    from beltcad.machine.diagnose.obstacles import near_obstacles  # loads a geometry library

    return replace(belt, near=tuple(near_obstacles(belt)))


def _with_findings(belt: Assessment) -> Assessment:
    log, axis = Log(), None
    log.take(_in_gear(belt, belt.drive.shown_gear))
    if belt.parts and belt.layout and belt.layout.path.ends and belt.rating:
        axis = work_axis(belt.spec, belt.section, belt.layout, belt.parts, belt.rating.amount, log)
    return replace(belt, remarks=log.remarks, axis=axis)


def _in_gear(belt: Assessment, gear: int) -> Remarks:
    """Each limit in the load that governs it. The notes are those of the load that is shown."""
    shown, log = belt.by_gear[gear][belt.shown_load], Log()
    states = [shown, *(each for each in belt.by_gear[gear] if each is not shown)]
    remarks = list(map(_under_load, states))
    log.add(*governing([each.load.spell for each in states], [each.findings for each in remarks]))
    log.note(*remarks[0].notes)
    if (layout := shown.layout) and shown.rating and belt.parts:
        if gear == belt.drive.shown_gear:
            log.take(*(_of_part(each, states, i) for i, each in enumerate(belt.parts)))
        log.add(*flange_findings(layout, belt.parts), *wheel_clashes(layout, [each.discs for each in belt.parts]))
        log.add(*limit_findings(belt.spec, layout, belt.parts))
    return log.remarks


def _under_load(state: State) -> Remarks:
    spec, section, layout, log = state.spec, state.section, state.layout, Log()
    log.take(state.remarks)
    if not (layout and state.motion and state.rating):
        return log.remarks
    log.take(state.rating.remarks, state.forces.remarks)
    log.add(*state.forces.overloads, *amount_findings(spec, section, layout, state.rating))
    if section.thickness() is None:
        wording = "The height of {name} belts is not in our data: a build needs {@belt.height_mm}."
        log.note(say(wording, name=section.name))
    log.take(advise(spec, section, state.load, layout, state.motion))
    log.note(*span_test_notes(section, state.rating))
    log.add(*crown_findings(section, layout, state.rating.amount))
    if spec.life_h and state.load.power and section.fatigue() is None:
        wording = "{@duty.life_h} cannot be checked, as no published method gives the life of {name} belts: "
        message = say(wording, name=section.name) + "ask their maker, or use A to E, 3V, 5V or 8V"
        log.add(warning(Code.LIFE_UNKNOWN, "belt", message, "belt.section"))
    return log.remarks


def _of_part(made: WheelPart, states: Sequence[State], index: int) -> Remarks:
    if len(states) == 1:
        return made.remarks
    spells, services = [each.load.spell for each in states], [service_of(each, index) for each in states]
    return Remarks(tuple(governing_part(each, spells, services) for each in made.remarks.findings), made.remarks.notes)
