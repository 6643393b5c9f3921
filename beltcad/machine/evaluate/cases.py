"""A belt in each of its cases: its path, speeds, rating and forces."""

from contextlib import suppress
from dataclasses import replace

from beltcad.core.errors import Impossible, InputError
from beltcad.core.findings import Log, Remarks
from beltcad.machine.evaluate.life import lasting_length_mm
from beltcad.machine.evaluate.motion import run
from beltcad.machine.evaluate.rating import BeltRating
from beltcad.machine.evaluate.sizing import size_belt
from beltcad.machine.layout.belt import BeltLayout, lay_out
from beltcad.machine.layout.stock import stocked_amount
from beltcad.machine.model import Assessment, BeltDrive, Gear, State


def evaluate(drive: BeltDrive) -> Assessment:
    states = [_states(drive, gear) for gear in drive.gears]
    # As many belts, or as wide a belt, as the hardest case takes.
    if len(amounts := {own[0].rating.amount for own in states if own[0].rating}) > 1:
        states = [_states(drive, gear, max(amounts)) for gear in drive.gears]
    if amounts and not drive.section.given_amount:
        bought = [wheel for wheel in drive.gears[0].wheels if drive.spec.buys(wheel.spec)]
        if (stocked := stocked_amount(drive.section, bought, max(amounts))) and stocked > max(amounts):
            states = [_states(drive, gear, stocked) for gear in drive.gears]
    own, load = states[drive.shown_gear], drive.shown_load
    if load is None:
        load = min(range(len(own)), key=lambda n: _showing_order(own[n]))
    shown = replace(own[load], load=drive.loads[load])
    return Assessment(**vars(shown), drive=drive, by_gear=tuple(states), shown_load=load)


def unloaded(drive: BeltDrive, amount: float) -> Assessment:
    """Only where it runs, with so many belts or so wide a one. Why it cannot run is left to `evaluate`."""
    states = []
    for gear in drive.gears:
        state = State(spec=drive.spec, section=drive.section, load=drive.loads[0], wheels=gear.wheels)
        with suppress(Impossible, InputError):
            state = replace(state, layout=_laid_out(drive, gear), rating=BeltRating(amount, None, Remarks()))
        states.append((state,))
    return Assessment(**vars(states[drive.shown_gear][0]), drive=drive, by_gear=tuple(states), shown_load=0)


def _laid_out(drive: BeltDrive, gear: Gear) -> BeltLayout:
    least_mm = lasting_length_mm(drive.section, drive.spec.life_h, drive.loads, gear.wheels[0])
    return lay_out(drive.spec, drive.section, gear.wheels, least_mm)


def _showing_order(state: State) -> tuple[bool, float, float]:
    """The result shows the load with the least margin, but rather one that runs than one for strength alone."""
    power = state.load.power
    return not state.load.spell.share, round(state.margin or 0.0, 9), -power.kw / power.speed_rpm if power else 0.0


def _states(drive: BeltDrive, gear: Gear, amount: float | None = None) -> tuple[State, ...]:
    """One for each load."""
    spec, section, log = drive.spec, drive.section, Log()
    # With several gears, the duty's ratio has had its say in the choice of the belt.
    loads = [replace(load, ratio=None) for load in drive.loads] if len(drive.gears) > 1 else drive.loads
    states = [State(spec=spec, section=section, load=load, wheels=gear.wheels) for load in loads]
    log.note(*section.notes())
    try:
        layout = _laid_out(drive, gear)
        log.take(layout.remarks)
        states = [replace(state, layout=layout) for state in states]
        motions = [run(section, layout, load) for load in loads]
        states = [replace(state, motion=motion) for state, motion in zip(states, motions, strict=True)]
        sized = size_belt(section, layout, motions, spec.life_h, amount)
        section.belts(layout.belt_mm, sized[0].rating.amount)  # refuses one that cannot be modelled
        states = [replace(state, **own._asdict()) for state, own in zip(states, sized, strict=True)]
    except Impossible as fault:
        log.add(fault.finding)
    except InputError as refusal:
        states = [replace(state, refusal=refusal) for state in states]
    return tuple(replace(state, remarks=state.load.remarks + log.remarks) for state in states)
