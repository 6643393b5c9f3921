"""What becomes of a machine whose sizes are fixed. Choosing and curing try their machines through it too."""

from beltcad.machine.detail.machine import detail
from beltcad.machine.diagnose.belt import among_obstacles, diagnose
from beltcad.machine.evaluate.cases import evaluate, unloaded
from beltcad.machine.model import Assessment, BeltDrive, Machine


def assess(machine: Machine) -> list[Assessment]:
    belts = [evaluate(drive) for drive in machine.drives]
    belts = detail(machine, belts)
    belts = [diagnose(belt) for belt in belts]
    for state in (state for belt in belts for state in (*belt.states, belt)):
        # A layout that has failed is the first thing to mend, and must still be shown.
        if state.refusal and not (state.layout and state.layout.remarks.failures):
            raise state.refusal
    return belts


def assess_alone(drive: BeltDrive) -> Assessment:
    return assess(Machine(drive.spec, (drive,)))[0]


def sketch(drive: BeltDrive) -> Assessment:
    """Without its parts, which take most of the time. Refused input is one more failure."""
    return diagnose(evaluate(drive))


def trace(drive: BeltDrive, amount: float) -> Assessment:
    """Without its loads too, so that no number of cases keeps it from following a pointer. It gives no verdict."""
    return among_obstacles(unloaded(drive, amount))
