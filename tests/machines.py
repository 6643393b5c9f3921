"""Whole machines, drawn at random: open belts, trains, steps, flat belts and sprung take-ups."""

import math
from itertools import count
from random import Random

from designs import drive_of, duty, section_of
from drives import at


def random_axis(random):
    """A belt round the corners of a frame, with both clamps on one side of it. Any corner may drive."""
    section = section_of(random.choice(["GT2", "T5", "AT5", "HTD-3M", "XL"]))
    teeth, width, height = random.randint(20, 30), random.uniform(200, 300), random.uniform(90, 150)
    corners = random.choice([[(width, 0), (0, 0)], [(width, 0), (width, height), (0, height), (0, 0)]])
    y_mm, x_mm, driver = (
        -teeth * section.tooth_pitch_mm / math.tau,
        random.uniform(50, width - 70),
        random.randrange(len(corners)),
    )
    pulleys = [{"teeth": teeth, "at_mm": [x, y], "idler": n != driver} for n, (x, y) in enumerate(corners)]
    ends = {"start_mm": [x_mm + 20, y_mm], "end_mm": [x_mm, y_mm]}
    if random.random() < 0.5:
        pulleys, ends = pulleys[::-1], {"start_mm": ends["end_mm"], "end_mm": ends["start_mm"]}
    carriage = {
        "mass_kg": random.uniform(0.1, 0.5),
        "speed_m_s": random.uniform(0.2, 1),
        "vertical": random.random() < 0.3,
    }
    carriage |= {"acceleration_m_s2": random.uniform(1, 8), "force_n": random.choice([0, 3])}
    return {"carriage": carriage, "belt": {"section": section.name, "ends": ends}, "pulley": pulleys}


def random_train(random):
    count, light = random.choice([2, 2, 3]), random.random() < 0.5
    sections = ["T5", "XL", "AT5", "HTD-5M", "PJ"] if light else ["SPZ", "A", "PK", "L", "flat"]
    stages = [{"belt": {"section": random.choice(sections)}, "pulley": [{}, {}]} for _ in range(count)]
    for n in range(1, count):
        if random.random() < 0.7:
            keys = random.choice(
                [{}, {}, {"set_screws": 1}, {"material": "aluminium"}, {"process": "printed"} if light else {}]
            )
            stages[n - 1]["pulley"][1] |= {"name": f"compound {n}", **keys}
            stages[n]["pulley"][0] |= {"name": f"compound {n}"}
    if random.random() < 0.3:
        stages[1]["pulley"][1]["z_mm"] = random.choice([-90, 120])
    power_kw = random.uniform(0.01, 0.04) if light else random.uniform(0.2, 0.8)
    return {"duty": duty(power_kw, 1450, ratio=random.uniform(1, 2.2) ** count), "stage": stages}


def random_steps(random):
    section = random.choice(["SPZ", "A", "B", "PJ", "PK", "flat"])
    least_mm = 60 if section == "flat" else max(40, section_of(section).min_diameter_mm)
    steps_mm = [round(least_mm * (1.1 + n * random.uniform(0.28, 0.32))) for n in range(random.randint(2, 5))]
    keys = random.choice(
        [{}, {"set_screws": 2}, {"body": "solid"}, {"hub_side": "-z", "set_screws": 1}, {"material": "steel"}]
    )
    cone, mate = {"steps_mm": steps_mm, **keys}, {"diameter_mm": round(steps_mm[-1] * random.uniform(1, 1.4))}
    return {"duty": duty(0.2, 1450), "belt": {"section": section}, "pulley": [cone, mate][:: random.choice([1, -1])]}


def random_flat(random):
    pulleys = [{"crown_mm": random.choice([None, 0, 0.5])}, {"flanges": random.choice([None, None, 2])}]
    load = duty(random.uniform(0.5, 20), random.choice([960, 1450]), ratio=random.uniform(1, 4))
    return {"duty": load, "belt": {"section": "flat"}, "pulley": pulleys}


def random_sprung(random):
    idler = at(
        random.uniform(200, 400), -120, 100, idler=True, spring_force_n=random.uniform(150, 300), spring_rate=0.3
    )
    idler["slide_to_mm"] = [idler["at_mm"][0], -500]
    pulleys = [at(0, 0, random.choice([100, 125])), idler, at(600, 0, random.choice([100, 160]))]
    return {
        "duty": duty(random.uniform(0.3, 1.2), 1450),
        "belt": {"section": random.choice(["SPZ", "A", "PK"])},
        "pulley": pulleys,
    }


MACHINES = {
    "open": random_axis,
    "train": random_train,
    "steps": random_steps,
    "flat": random_flat,
    "sprung": random_sprung,
}


def sound_machines(kind, first_seed=0):
    """Seeds, with their drives. Most must work, or the tests that take these would show little."""
    sound = 0
    for tried, seed in enumerate(count(first_seed), 1):
        drive = drive_of(MACHINES[kind](Random(seed)))
        if not drive.design.failed:
            sound += 1
            yield seed, drive
        assert tried < 10 or sound > tried / 2, drive.design.failed
