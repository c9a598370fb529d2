"""The holds of `tradeoff`, against brute force and worked cases."""

import csv
import functools
import math
import os
import random
from datetime import date, timedelta
from pathlib import Path

import pytest
from histories import demand, export, timetable

MONDAY = date(2026, 3, 2)
COLUMNS = "--lane-column Lane --shipped-column Shipped"


def write(cli, rows, titles="Shipped"):
    """The first `titles` that are dates are given as days from a Monday."""
    dates = sum(title in ("Shipped", "Due") for title in titles.split(","))
    cells = ([*(MONDAY + timedelta(day) for day in row[:dates]), *row[dates:]] for row in rows)
    cli.write("t.csv", titles + "\n" + "".join(",".join(map(str, row)) + "\n" for row in cells))


def holds(cli, flags=""):
    return cli.json(f"tradeoff t.csv --shipped-column Shipped {flags}")["holds"]


def least_cost(orders, hold, is_open, price):
    """Over all ways to cut the orders, which are (day, due, load), into consignments."""

    def latest(day, due):
        limit = min(day + hold, due if due >= day else math.inf)
        return max(one for one in range(day, limit + 1) if one == day or is_open(one))

    @functools.cache
    def rest(first):
        ways = [
            price(sum(load for _, _, load in orders[first:end])) + rest(end)
            for end in range(first + 1, len(orders) + 1)
            if orders[end - 1][0] <= min(latest(day, due) for day, due, _ in orders[first:end])
        ]
        return min(ways, default=0)

    return rest(0)


@pytest.mark.parametrize("seed", range(12))
def test_no_schedule_needs_fewer_deliveries(cli, seed):
    dice = random.Random(seed)
    days = sorted(day for day in dice.choices(range(40), k=30) if day % 7 < 5)
    orders = [(day, day + dice.randint(-1, 9), 1) for day in days]
    write(cli, orders, "Shipped,Due,Load")
    weekdays = {day % 7 for day in days}
    for flags, is_open in (
        ("", lambda day: day % 7 in weekdays),
        ("--open Mon,Thu", lambda day: day % 7 in (0, 3)),
    ):
        for row in holds(cli, f"--due-column Due {flags}"):
            assert row["deliveries_today"] == len(set(days))
            assert row["deliveries"] == least_cost(orders, row["hold"] // 24, is_open, lambda _: 1)


@pytest.mark.parametrize("seed", range(6))
def test_with_a_rate_card_the_optimum_stands_beside_the_plan(cli, seed):
    def price(load):
        return min(
            12 + 2 * load if load <= 10 else math.inf,
            1.5 * max(load, 20) if load <= 30 else math.inf,
        )

    dice = random.Random(seed)
    orders = [(day, 99, dice.randint(1, 9)) for day in sorted(dice.sample(range(40), 28))]
    write(cli, orders, "Shipped,Due,Load")
    cli.write("card.csv", "from,to,base,rate\n0,10,12,2\n20,30,0,1.5\n")
    today = sum(price(load) for _, _, load in orders)
    for row in holds(cli, "--load-column Load --due-column Due --tariff card.csv --open Mon-Sun"):
        least = least_cost(orders, row["hold"] // 24, lambda _: True, price)
        assert row["saved_share_at_best"] == pytest.approx(1 - least / today)
        assert 0 < row["saved_share"] <= row["saved_share_at_best"] + 1e-9


def test_a_worked_case_with_a_capacity(cli):
    write(cli, [(0, 7), (1, 1), (2, 1), (3, 4), (4, 1)], "Shipped,Count")
    (row,) = holds(cli, "--count-column Count --capacity 3 --hold 2d -D 10")
    # Today: 3 + 1 + 1 + 2 + 1. Held: two on Monday, and one on Wednesday, Thursday and Friday.
    assert (row["deliveries_today"], row["deliveries"]) == (8, 5)
    # An order of Monday waits two days. One of Tuesday and one of Thursday wait for one.
    assert (row["later_share"], row["mean_added_wait"]) == pytest.approx((3 / 14, 96 / 14))
    assert row["cash_saved_per_year"] == pytest.approx(30 * 365.25 / 7)


def test_stated_departures_keep_their_times(cli):
    cli.write("t.csv", "Shipped\n2026-03-02 09:00\n2026-03-02 12:00\n2026-03-02 16:00\n")
    assert [row["deliveries"] for row in holds(cli, "--departure-gap 0 --hold 2h,3h,7h")] == [
        3,
        2,
        1,
    ]
    assert "--departure-gap" in cli.error("tradeoff t.csv --shipped-column Shipped --hold 3h")


def test_a_timetable_is_chosen_on_the_earlier_weeks_and_scored_on_the_later(cli):
    early = [day for day in range(28) if day % 7 in (0, 1)]
    late = [day for day in range(28, 56) if day % 7 in (1, 2)]
    write(cli, [(day,) for day in early + late])
    (row,) = holds(cli, "--hold 1d")
    assert row["deliveries"] == 8
    fixed = row["timetable"]
    assert (fixed["lanes"][0]["days"], fixed["deliveries_today"], fixed["deliveries"]) == (
        "Tue,Wed",
        8,
        8,
    )


@pytest.mark.parametrize(
    ("form", "flags"),
    [
        ("%Y-%m-%d %H:%M", ""),
        ("%Y-%m-%d", ""),
        ("%Y-%m-%d %H:%M", "--open 'Mon-Fri 08:00-18:00' --closed 2025-02-12 --capacity 9"),
        ("%Y-%m-%d %H:%M", "--time-zone Europe/Berlin"),
        ("%Y-%m-%d %H:%M", "--departure-gap 0"),
    ],
)
def test_a_saved_hold_gives_the_same_deliveries(cli, form, flags):
    history = export(demand(1, 46, {"City": 3.0, "Coast": 0.5}), timetable(12, 16), form)
    cli.write(
        "h.csv", "".join(line for line in history.splitlines(True) if "2025-02-12" not in line)
    )
    (row,) = cli.json(f"tradeoff h.csv {COLUMNS} {flags} --hold 2d --save plan.toml")["holds"]
    (run,) = cli.rows("run plan.toml")
    assert run["deliveries"] == row["deliveries"]
    assert cli.json("advise plan.toml --now '2025-02-04 11:00'")["policy"].startswith("timeout")


def test_every_format_has_the_same_holds_and_no_other_saving(cli):
    found = cli.json("tradeoff scenarios/wholesale.toml --report r.html")
    assert (found["results"], found["same_wait"], found["implied_ratio"]) == ([], None, None)
    rows = csv.DictReader(cli.out("tradeoff scenarios/wholesale.toml --format csv").splitlines())
    assert [int(row["deliveries"]) for row in rows] == [row["deliveries"] for row in found["holds"]]
    said = " ".join(cli.out("tradeoff scenarios/wholesale.toml").split())
    for text in (said, cli.read("r.html")):
        assert (
            found["holds"][1]["in_words"] in text and "hindsight" not in text and "D =" not in text
        )


@pytest.mark.parametrize(
    ("name", "flags", "deliveries"),
    [
        (
            "pallets-uk",
            "--shipped-column SHIPPED_DATE --lane-column SHORT_POSTCODE",
            [7407, 5749, 4936, 4232, 3628, 2686],
        ),
        ("etsy-2019", "--shipped-column 'Date Shipped'", [197, 122, 87, 70, 47, 37]),
    ],
)
def test_real_histories(cli, name, flags, deliveries):
    path = Path(os.environ.get("BATCHSIM_RETAIL_DATA", "nowhere")) / f"histories/{name}.csv.gz"
    if not path.exists():
        pytest.skip("BATCHSIM_RETAIL_DATA does not name a folder with that history")
    rows = cli.json(f"tradeoff {path} {flags}")["holds"]
    assert [rows[0]["deliveries_today"], *(row["deliveries"] for row in rows)] == deliveries
