"""A spec with beltcad's choices written in, so that it gives the same drive whatever is chosen later."""

from msgspec.structs import replace

from beltcad.core.values import Shaft, xy
from beltcad.geometry.route import ORDERS
from beltcad.inputs.types import Ends, Pulley, ShaftSpec, Spec, Stage
from beltcad.machine.designed import Drive
from beltcad.machine.model import Assessment
from beltcad.parts.features import Part
from beltcad.parts.mountings.bearings import Bearings
from beltcad.parts.rim import Rim


def fixed_spec(drive: Drive) -> Spec:
    """The drive must have its parts. What a stage takes from its shaft stays open."""
    spec, fixed = drive.spec, [_with_every_choice(belt) for belt in drive.assessed]
    if spec.kind == "pulley":
        belt = replace(spec.belt, count=drive.design.belt.count, width_mm=drive.design.belt.width_mm)
        return replace(spec, belt=belt, pulley=(_as_made(spec.pulley[0], drive.parts[0], drive.parts[0].rims[0]),))
    stages = []
    for given, own, run in zip(spec.stage, fixed, drive.runs, strict=False):
        pulleys = (replace(own.pulley[0], at_mm=given.pulley[0].at_mm, z_mm=run.plane_mm), *own.pulley[1:])
        stages.append(Stage(belt=own.belt, layout=replace(own.layout, rotation=given.layout.rotation), pulley=pulleys))
    spec = replace(spec, stage=tuple(stages)) if stages else fixed[0]
    made = {each.name: each for each in drive.design.shafts if each.bearings}
    return replace(spec, shaft=tuple(_with_bearings(each, made.get(each.name or "")) for each in spec.shaft))


def _with_bearings(given: ShaftSpec, made: Shaft | None) -> ShaftSpec:
    if made is None:
        return given
    (first, second), name = made.bearings, given.bearing if given.bearing_rating_n else made.bearings[0].name
    return replace(given, diameter_mm=made.diameter_mm, bearing=name, bearings_mm=(first.z_mm, second.z_mm))


def with_sizes(assessed: Assessment) -> Spec:
    """The spec with its section, pulleys and belt as they were assessed."""
    spec, section, layout = assessed.spec, assessed.section, assessed.layout
    assert layout and assessed.rating
    amount = assessed.rating.amount
    belt = replace(
        spec.belt,
        section=section.spec_name,
        stock_lengths_mm=tuple(section.stock_lengths_mm()) if spec.belt.stock_lengths_mm else None,
        length_mm=None if spec.belt.teeth or spec.belt.ends else layout.belt_mm,
        flat_type=section.flat_type,
        **{section.amount_key: round(amount) if section.amount_key == "count" else amount},
    )
    pulleys = tuple(
        replace(wheel.spec, teeth=wheel.teeth, diameter_mm=None if wheel.teeth else wheel.diameter_mm)
        if wheel.spec.outside_diameter_mm is None and not wheel.spec.settings_key
        else wheel.spec
        for wheel in assessed.wheels
    )
    return replace(spec, belt=belt, pulley=pulleys, layout=replace(spec.layout, target_centre_distance_mm=None))


def _with_every_choice(assessed: Assessment) -> Spec:
    """And with what was chosen for the path and for each part."""
    spec = with_sizes(assessed)
    assert assessed.layout and assessed.rating
    # Where a take-up stands follows from the clamps as they were given.
    if spec.belt.ends and (clamps := assessed.layout.path.ends) and not assessed.layout.take_up:
        ends = Ends(start_mm=xy(clamps[0]), end_mm=xy(clamps[1]), allowance_mm=spec.belt.ends.allowance_mm)
        spec = replace(spec, belt=replace(spec.belt, ends=ends))
    if len(spec.pulley) > 2 or spec.belt.ends:
        spec = replace(spec, layout=replace(spec.layout, path_order=ORDERS[assessed.layout.path.sense]))
    return replace(spec, pulley=tuple(map(_as_made, spec.pulley, assessed.whole_parts, assessed.rims)))


def _as_made(pulley: Pulley, part: Part, rim: Rim) -> Pulley:
    bore = part.hub.bore
    if part.sold:
        standard = "ansi" if bore.inch and bore.shaft_mm else pulley.keyway_standard
        return replace(pulley, buy=True, bore_mm=bore.shaft_mm, bush=bore.facts.bush, keyway_standard=standard)
    if rim.teeth and pulley.flanges is None:
        pulley = replace(pulley, flanges=2 if rim.flanges else 0)
    # A hub as long as the rim is wide follows from the body.
    if abs(part.hub.length_mm - part.rims.overall_width_mm) > 1e-9 and pulley.hub_length_mm is None:
        pulley = replace(pulley, hub_length_mm=round(part.hub.length_mm, 9))
    if bore.inch and bore.shaft_mm and not isinstance(bore, Bearings):
        pulley = replace(pulley, keyway_standard="ansi")
    if isinstance(bore, Bearings):
        pulley = replace(pulley, bearing_mm=(bore.outside_mm, bore.width_mm))
    return replace(
        pulley,
        body=part.body.kind,
        material=pulley.material or part.material.material,
        bore_mm=None if pulley.bore_hex_mm else bore.shaft_mm,
        bush=bore.facts.bush,
    )
