"""The proposal, and what keeps one from being made, on histories whose truth is known."""

import csv
import os
import random
from datetime import timedelta
from pathlib import Path

import pytest
from histories import MONDAY, demand, export, timetable

COLUMNS = "--lane-column Lane --shipped-column Shipped"
OPEN = "--open 'Mon-Fri 08:00-18:00' --ready-after 0"
TWO_LANES = {"City": 6.0, "Coast": 2.5}


def tradeoff(cli, history, flags=""):
    cli.write("h.csv", history)
    return cli.json(f"tradeoff h.csv {COLUMNS} {flags}")


def test_one_van_a_day_at_the_only_time_cannot_be_improved(cli):
    flags = "--open 'Mon-Fri 17:00' --ready-after 0"
    proposal = tradeoff(cli, export(demand(1, 10, TWO_LANES), timetable(17)), flags)["proposal"]
    assert [lane["policy"] for lane in proposal["lanes"]] == ["actual", "actual"]
    assert proposal["verdict"] == "none"
    assert "No saving is shown at today's waits" in cli.out(f"tradeoff h.csv {COLUMNS} {flags}")


@pytest.mark.long
def test_most_of_a_wasteful_timetable_is_saved(cli):
    history = export(demand(1, 26, TWO_LANES), timetable(9, 13))
    proposal = tradeoff(cli, history, f"{OPEN} --departure-gap 0")["proposal"]
    today = {lane["lane"]: lane for lane in proposal["lanes"]}
    in_hindsight = {name: lane["deliveries_today"] for name, lane in today.items()}
    for row in cli.rows(
        f"run h.csv {COLUMNS} {OPEN} --from {proposal['from']} -p adaptive --by-lane "
        "--percentiles 95 -D 1 --vary D=20..400:10"
    ):
        lane = today.get(row["lane"])
        # A lane that fails its test counts as unchanged.
        if (
            lane
            and lane["failed_by"] is None
            and all(row[wait] <= lane[wait + "_today"] for wait in ("mean_wait", "wait_p95"))
        ):
            in_hindsight[row["lane"]] = min(in_hindsight[row["lane"]], row["deliveries"])
    allowed = 1 - sum(in_hindsight.values()) / sum(x["deliveries_today"] for x in today.values())
    assert proposal["saving_shown"] and proposal["saved_share"] >= 0.7 * allowed > 0.25


@pytest.mark.long
def test_the_interval_holds_for_a_fresh_year(cli):
    inside, waits = 0, []
    for seed in range(10):
        history = export(demand(seed, 26, TWO_LANES), timetable(12))
        proposal = tradeoff(cli, history, f"{OPEN} -p balance --save plan.toml")["proposal"]
        cli.write("h.csv", export(demand(100 + seed, 52, TWO_LANES), timetable(12)))
        rows = cli.rows("run plan.toml -p actual -p planned --by-lane")
        saved = 1 - rows[1]["deliveries"] / rows[0]["deliveries"]
        inside += proposal["saved_share_low"] <= saved <= proposal["saved_share_high"]
        waits += [rows[i + 1]["mean_wait"] / rows[i]["mean_wait"] for i in (2, 4)]
    assert inside >= 8
    assert sum(wait <= 1.05 for wait in waits) >= 15


@pytest.mark.long
def test_the_choice_does_not_look_at_the_weeks_of_the_test(cli):
    def choices(later_seed):
        middle = MONDAY + timedelta(weeks=6)
        early, late = demand(1, 12, TWO_LANES), demand(later_seed, 12, TWO_LANES)
        orders = {
            lane: [t for t in early[lane] if t < middle] + [t for t in late[lane] if t >= middle]
            for lane in early
        }
        lanes = tradeoff(cli, export(orders, timetable(12)), OPEN + " -D 50")["proposal"]["lanes"]
        return [(lane["policy"], lane["break_even"], lane["max_wait"]) for lane in lanes]

    assert choices(2) == choices(3) != [("actual", None, None)] * 2


@pytest.mark.parametrize(
    "flags",
    [
        pytest.param("", marks=pytest.mark.long),
        pytest.param("-D 40 --capacity 12", marks=pytest.mark.long),
        pytest.param("-D 10 --trip-cost 30", marks=pytest.mark.long),
        pytest.param("--tariff card.csv", marks=pytest.mark.long),
        "-D 40 --lanes lanes.csv",
        pytest.param("-D 40 --priority-column Rush", marks=pytest.mark.long),
        "--target-wait p90=30h",
    ],
)
def test_the_saved_plan_gives_the_figures_of_the_proposal(cli, flags):
    cli.write("card.csv", "to,base,rate\n5,20,1\n100,25,0.5\n")
    cli.write("lanes.csv", "lane,delivery_cost,max_wait\nCoast,70,72h\n")
    lines = export(demand(4, 12, TWO_LANES), timetable(9, 13)).splitlines()
    history = "".join(f"{x},{1 + 2 * (i % 5 == 0) if i else 'Rush'}\n" for i, x in enumerate(lines))
    files = "--save plans/plan.toml --orders orders.csv"
    (cli.folder / "plans").mkdir()
    proposal = tradeoff(cli, history, f"{OPEN} --departure-gap 0 {flags} {files}")["proposal"]
    assert proposal["saving_shown"]
    today, planned = cli.rows(f"run plans/plan.toml --from {proposal['from']} -p actual -p planned")
    assert planned["deliveries"] == sum(lane["deliveries"] for lane in proposal["lanes"])
    cash = [row["cost"] - row["cost_of_delay"] for row in (today, planned)]
    assert 1 - cash[1] / cash[0] == pytest.approx(proposal["saved_share"])
    orders = list(csv.DictReader(cli.read("orders.csv").splitlines()))
    assert sum(float(order["wait"]) for order in orders) == pytest.approx(planned["delay"])
    assert sum(float(order["wait_today"]) for order in orders) == pytest.approx(today["delay"])
    assert cli.json("advise plans/plan.toml --now '2025-02-04 12:00'")["policy"] == "planned"


def scanned(placed):
    vans = timetable(17)(placed)
    return [van + timedelta(seconds=20 * vans[:i].count(van)) for i, van in enumerate(vans)]


def test_scans_count_as_one_van_a_day_unless_the_user_says_otherwise(cli):
    orders = demand(1, 9, TWO_LANES)
    history = export(orders, scanned, "%Y-%m-%d %H:%M:%S")
    vans = sum(len({t.date() for t in times}) for times in orders.values())
    for flags, expected in (
        ("", vans),
        ("--departure-gap 1min", vans),
        ("--departure-gap 0", history.count("\nW")),
    ):
        found = tradeoff(cli, history, f"--ready-after 0 {flags}")
        assert found["practice"]["deliveries"] == found["holds"][0]["deliveries_today"] == expected
    assert '# departure_gap = "30min"' in cli.out("init h.csv")


def test_there_is_no_proposal_until_the_user_says_when_orders_are_ready(cli):
    found = tradeoff(cli, export(demand(2, 10, TWO_LANES), timetable(12, cutoff=3)))
    assert found["proposal"] is None and len(found["holds"]) == 5
    assert (found["caveat"]["code"], found["caveat"]["mend"]) == ("not-ready", "--ready-after 3h")
    assert '# ready_after = "3h"' in cli.out("init h.csv")
    assert "--hold" in cli.error(f"tradeoff h.csv {COLUMNS} --save plan.toml")
    assert cli.json(f"tradeoff h.csv {COLUMNS} --ready-after 3h")["caveat"] is None
    too_short = cli.json(f"tradeoff h.csv {COLUMNS} --ready-after 1h")["caveat"]
    assert too_short["mend"] is None and "about 3h" in too_short["text"]

    found = tradeoff(cli, export(demand(2, 10, TWO_LANES), timetable(17)))
    assert (found["proposal"], found["caveat"]["code"]) == (None, "ready-time-unknown")


def test_no_command_states_a_saving_where_orders_were_still_being_made(cli):
    dice = random.Random(1)

    def made_to_order(placed):
        return timetable(17)([t + timedelta(days=dice.uniform(0, 5)) for t in placed])

    found = tradeoff(cli, export(demand(2, 10, TWO_LANES), made_to_order), "--ready-after 0")
    assert (found["proposal"], found["caveat"]["mend"]) == (None, None)
    for command in ("run", "compare", "sweep", "tune"):
        arguments = f"{command} h.csv {COLUMNS} -D 30"
        assert {row["saving"] for row in cli.rows(arguments)} == {None}
        assert cli.out(arguments).startswith("No saving is stated.")
    cli.out(f"run h.csv {COLUMNS} -D 30 -p adaptive --report r.html")
    assert "No saving is stated" in cli.read("r.html") and "At your prices" not in cli.read(
        "r.html"
    )
    wrong = cli.json(f"tradeoff h.csv {COLUMNS} --time-column Placed --ready-column Placed")[
        "caveat"
    ]
    assert "that column is not when orders were ready" in wrong["text"] and wrong["mend"] is None


def test_an_order_that_a_full_van_left_behind_says_nothing(cli):
    rows = (
        f"2026-03-{day:02} 09:00,2026-03-{day + i // 2:02} 17:00\n"
        for day in range(2, 26, 2)
        for i in range(3)
    )
    cli.write("t.csv", "Placed,Shipped\n" + "".join(rows))
    arguments = "tradeoff t.csv --shipped-column Shipped --ready-after 0"
    assert "33% of the orders missed a van" in cli.json(arguments)["caveat"]["text"]
    assert cli.json(f"{arguments} --capacity 2")["caveat"] is None


def test_a_lane_that_fails_its_test_stays_as_it_is(cli):
    """On one lane, two vans a week have given way to a daily one."""
    orders = demand(1, 26, TWO_LANES)
    change = MONDAY + timedelta(weeks=13)

    def practice(placed):
        if placed is orders["City"]:
            return timetable(12)(placed)
        weekly, daily = timetable(9, days=[0, 1])(placed), timetable(17)(placed)
        return [a if t < change else b for t, a, b in zip(placed, weekly, daily, strict=True)]

    proposal = tradeoff(cli, export(orders, practice), OPEN)["proposal"]
    city, coast = proposal["lanes"]
    assert (proposal["verdict"], city["failed_by"], coast["policy"]) == ("pilot", None, "actual")
    assert coast["failed_by"] > 1 and coast["deliveries"] == coast["deliveries_today"]
    saved = city["deliveries_today"] - city["deliveries"]
    assert proposal["saved_share"] == pytest.approx(
        saved / (city["deliveries_today"] + coast["deliveries"])
    )


def test_a_shipped_date_is_that_days_last_open_time(cli):
    history = export(demand(1, 12, TWO_LANES), timetable(15, cutoff=1)).replace(" 15:00\n", "\n")
    flags = "--ready-after 1h --open 'Mon-Fri 15:00'"
    assert tradeoff(cli, history, flags)["proposal"]["verdict"] == "none"
    today, same = cli.rows(f"run h.csv {COLUMNS} {flags} -D 9 -p actual -p immediate")
    assert today["cost"] == pytest.approx(same["cost"])


def test_times_with_offsets_need_the_docks_zone(cli):
    cli.write("h.csv", export(demand(1, 6, TWO_LANES), timetable(17), "%Y-%m-%dT%H:%M-08:00"))
    cli.out("init h.csv -o h.toml")
    assert "--time-zone" in cli.error("tradeoff h.toml")
    hours = cli.json("tradeoff h.toml --time-zone America/Los_Angeles")["practice"]["hours"]
    assert {each["hour"] for each in hours} == {17}


def test_the_search_finds_a_weekday_timetable(cli):
    """Orders come only on Mondays and Thursdays, and on the next days until noon."""
    days = [MONDAY + timedelta(days=day) for day in range(140) if day % 7 in (0, 1, 3, 4)]
    dice = random.Random(1)
    times = [
        day + timedelta(minutes=dice.randint(480, 720))
        for day in days
        for _ in range(dice.randint(1, 9))
    ]
    cli.write("t.csv", "time\n" + "".join(f"{time}\n" for time in times))
    best = cli.json("tradeoff t.csv --target-wait p100=28h")["same_wait"]
    assert best["deliveries"] == 40
    (rule,) = cli.rows("tune t.csv -D 200")
    assert rule["rule"] == "ship on Tuesday and Friday at 12:00"


def test_waits_are_compared_from_placing(cli):
    orders = demand(5, 10, TWO_LANES)
    proposal = tradeoff(cli, export(orders, timetable(17)), "--ready-after 48h -p balance")[
        "proposal"
    ]
    later = [t for t in orders["City"] if t.isoformat() >= proposal["from"]]
    waits = [
        (left - t) / timedelta(hours=1) for t, left in zip(later, timetable(17)(later), strict=True)
    ]
    assert proposal["lanes"][0]["mean_wait_today"] == pytest.approx(sum(waits) / len(waits))
    assert not proposal["saving_shown"]


def test_each_order_may_have_its_own_ready_time(cli):
    cli.write("r.csv", "Placed,Ready,Shipped\n0,4,10\n1,9,10\n2,,10\n")
    flags = "-D 5 --time-column Placed --ready-column Ready --shipped-column Shipped"
    assert cli.rows(f"run r.csv {flags} -p actual")[0]["delay"] == 6 + 1 + 8


@pytest.mark.parametrize("name", ["parcels-by-carrier", "wms-outbound"])
def test_real_streams_that_are_no_dispatch_show_no_saving_at_the_same_wait(cli, name):
    path = Path(os.environ.get("BATCHSIM_RETAIL_DATA", "nowhere")) / f"{name}.csv.gz"
    if not path.exists():
        pytest.skip("BATCHSIM_RETAIL_DATA does not name a folder with that stream")
    found = cli.json(f"tradeoff {path} --lane-column lane --shipped-column shipped --ready-after 0")
    assert found["proposal"] is None or found["proposal"]["verdict"] == "none"
