"""`adaptive` and the rules by hand against the simple policies, over many shapes and prices."""

import csv
import math
import random
from datetime import datetime, timedelta

import pytest

DAYS = 280


def thinned(dice, rate_at, peak, days=DAYS):
    hour = 0
    while (hour := hour + dice.expovariate(peak)) < 24 * days:
        if dice.random() * peak < rate_at(hour):
            yield hour


def in_bursts(dice):
    # With under 100 deliveries, luck alone moves a ratio on these orders by 0.04.
    for start in thinned(dice, lambda _: 0.05, 0.05, days=4 * DAYS):
        yield from (start + dice.expovariate(2) for _ in range(dice.randint(1, 15)))


SHAPES = {
    "steady": lambda dice: thinned(dice, lambda _: 0.4, 0.4),
    "office": lambda dice: thinned(dice, lambda h: 1.5 * (h % 168 < 120 and 8 <= h % 24 < 17), 1.5),
    "seasonal": lambda dice: thinned(dice, lambda h: 0.45 + 0.4 * math.sin(h / 500), 0.85),
    "bursts": in_bursts,
    "imports": lambda dice: (hour + dice.random() / 5 for hour in range(0, 24 * DAYS, 3)),
}
# The characters of an ISO time that are kept, and the D for batches of about 3, 10 and 40.
CUTS = {"exact": 19, "by hour": 13, "by day": 10}
COSTS = (10, 120, 2000)
RIVALS = "-p quantity -p timeout -p balance -p guarded"
SETTINGS = {
    "weekdays": "-D {cost} --open 'Mon-Fri 08:00-17:00' -p cutoff",
    "promises": "-D {cost} --open 'Mon-Fri 08:00-17:00' --max-wait 30h -p cutoff",
    "fines": "-D {cost} --max-wait 30h --late-fine 8 --late-cost 1 -p cutoff",
    "capacity": "-D {cost} --capacity 15",
    "card": "--tariff card.csv -p horizon",
    "fleet": "-D {cost} --fleet 1 --round-trip 9h --node-budget 0",
    "route": "-D 5 --trip-cost {cost} --node-budget 0 -p canorder",
}


def write_orders(cli, shape, cut, lanes="a"):
    dice = random.Random(shape)
    rows = []
    for hour in SHAPES[shape](dice):
        time = (datetime(2026, 1, 5) + timedelta(hours=hour)).isoformat()[: CUTS[cut]]
        rows.append(f"{time}{':00' * (cut == 'by hour')},{dice.choice(lanes)}\n")
    cli.write("t.csv", "time,lane\n" + "".join(rows))


def cells(cli, flags):
    """For each T: the ratio of adaptive, that of guarded, and that of the best rival."""
    rows = cli.rows(f"run t.csv --lane-column lane {flags} -p adaptive {RIVALS}")
    for lookahead in {row["lookahead"] for row in rows}:
        ratios = {row["policy"]: row["ratio"] for row in rows if row["lookahead"] == lookahead}
        yield ratios.pop("adaptive"), ratios["guarded"], min(ratios.values())


@pytest.mark.parametrize("cut", CUTS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.long
def test_without_rules(cli, shape, cut):
    write_orders(cli, shape, cut)
    for cost in COSTS:
        for ours, guarded, rival in cells(cli, f"-D {cost} -T 0,0.02D,0.1D"):
            assert ours <= min(guarded + 0.02, rival + 0.03), cost


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize(
    ("shape", "cut"),
    [("steady", "by day"), pytest.param("office", "exact", marks=pytest.mark.long)],
)
def test_under_rules_and_prices(cli, shape, cut, setting):
    write_orders(cli, shape, cut, lanes="aab")
    for cost in COSTS:
        cli.write("card.csv", f"base,rate\n{cost},{cost / 20}\n")
        flags = SETTINGS[setting].format(cost=cost)
        for ours, _, rival in cells(cli, f"{flags} -T 0,{cost / 10}"):
            assert ours <= rival + 0.03, cost


def test_dates_in_a_zone_whose_clocks_change(cli):
    write_orders(cli, "steady", "by day")
    for ours, guarded, _ in cells(cli, "-D 500 --time-zone Europe/Berlin -T 0,0.02D"):
        assert ours <= guarded + 0.02


def test_times_that_are_exact_at_first_and_later_on_a_grid(cli):
    times = [0, 0.001, 0.002, *(100 * (day + 1) for day in range(400))]
    cli.write("t.csv", "time\n" + "".join(f"{time}\n" for time in times))
    ours, guarded = cli.rows("run t.csv -D 500 -p adaptive -p guarded")
    assert ours["ratio"] <= guarded["ratio"] + 0.02


@pytest.mark.parametrize("cost", [0.001, 0.1, 10, 1000, 30_000, 1_000_000])
@pytest.mark.long
def test_the_rules_by_hand_cover_every_price(cli, cost):
    write_orders(cli, "bursts", "exact")
    ours, *rivals = cli.rows(f"run t.csv -D {cost} -p by-hand -p quantity -p timeout")
    assert ours["ratio"] <= min(row["ratio"] for row in rivals) + 0.02


@pytest.mark.long
@pytest.mark.parametrize(("fleet", "trip"), [(2, "2h"), (5, "8h")])
def test_few_vans_are_not_spent_on_the_start_of_a_burst(cli, fleet, trip):
    """Orders are imported seconds apart, a few times a day, and a delivery costs little."""
    dice = random.Random(1)
    times = [
        datetime(2026, 1, 5) + timedelta(hours=start, seconds=3 * order)
        for start in thinned(dice, lambda _: 0.15, 0.15, days=30)
        for order in range(dice.randint(5, 80))
    ]
    cli.write("t.csv", "time,lane\n" + "".join(f"{time:%F %T},a\n" for time in times))
    flags = f"-D 0.25 --fleet {fleet} --round-trip {trip} --node-budget 0"
    for ours, _, rival in cells(cli, flags):
        assert ours <= rival


def test_a_fleet_waits_for_no_order_between_dates(cli):
    """Once the grid is known, the best time to leave is a midnight or a van's return."""
    days = [datetime(2026, 1, 5) + timedelta(days=day) for day in range(12)]
    rows = (f"{day:%F},{lane}\n" for day in days for lane in "a" * 90 + "b" * 30)
    cli.write("t.csv", "time,lane\n" + "".join(rows))
    cli.out("run t.csv --lane-column lane -D 40 --fleet 1 --round-trip 5h -p adaptive --log l.csv")
    left = [row["time"][11:] for row in csv.DictReader(cli.read("l.csv").splitlines())]
    assert set(left[2:10] + left[14:22]) == {"00:00:00", "05:00:00"}
