"""Where nothing can be saved at the same wait, the verdict is not `act`. Where much can, it is."""

import random
from datetime import timedelta

import pytest
from histories import MONDAY, demand, export, timetable, when_there_are

TIMES = "%Y-%m-%d %H:%M"
BUSY = {"City": 6.0, "Coast": 2.5}
QUIET = {f"Site {number}": 0.15 for number in range(12)}


def random_lead_times(dice, lanes=BUSY, form=TIMES):
    """Each order takes the first van after it has been made."""
    longest = dice.choice([0.3, 1, 3, 10])

    def practice(placed):
        return timetable(17)([t + timedelta(days=dice.uniform(0, longest)) for t in placed])

    return export(demand(dice.random(), 20, lanes), practice, form)


def waves_of_labels(dice):
    """One van leaves each day, and labels are printed in three waves before it."""

    def practice(placed):
        return [t + timedelta(minutes=dice.randint(0, 20)) for t in timetable(9, 13, 17)(placed)]

    return export(demand(dice.random(), 20, BUSY), practice)


def drifting_service(dice):
    """The van waits for a quantity, as is best for Poisson orders. Midway, the quantity changes."""
    change = MONDAY + timedelta(weeks=dice.randint(4, 16))
    before, after = dice.sample([3, 4, 6, 9], 2)

    def practice(placed):
        early = [t for t in placed if t < change]
        return when_there_are(before)(early) + when_there_are(after)(placed[len(early) :])

    return export(demand(dice.random(), 20, {"City": 2.0}, 7, (0, 24)), practice)


KINDS = {
    "lead times": random_lead_times,
    "waves of labels": waves_of_labels,
    "drifting service": drifting_service,
    "quiet lanes": lambda dice: random_lead_times(dice, QUIET),
    "dates alone": lambda dice: random_lead_times(dice, dice.choice([BUSY, QUIET]), "%Y-%m-%d"),
}


def verdict(cli, flags):
    found = cli.json(f"tradeoff h.csv --lane-column Lane --shipped-column Shipped {flags}")
    return found["proposal"] and found["proposal"]["verdict"]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("histories", [5, pytest.param(100, marks=pytest.mark.long)])
def test_no_saving_is_acted_on_where_there_is_none(cli, kind, histories):
    verdicts = []
    for seed in range(histories):
        cli.write("h.csv", KINDS[kind](random.Random(f"{kind} {seed}")))
        assert verdict(cli, "") is None
        verdicts.append(verdict(cli, "--ready-after 0"))
    print(kind, {each: verdicts.count(each) for each in set(verdicts)})
    assert verdicts.count("act") <= histories // 20


@pytest.mark.parametrize("histories", [3, pytest.param(40, marks=pytest.mark.long)])
def test_a_planted_saving_is_found(cli, histories):
    """The van leaves at noon, and orders come until five."""
    verdicts = []
    for seed in range(histories):
        cli.write("h.csv", export(demand(seed, 26, BUSY), timetable(12, cutoff=1)))
        verdicts.append(verdict(cli, "--ready-after 1h --open 'Mon-Fri 08:00-18:00'"))
    print({each: verdicts.count(each) for each in set(verdicts)})
    assert verdicts.count("act") + verdicts.count("pilot") >= 0.9 * histories
    assert verdicts.count("act") >= histories // 3
