"""The proposal and the doubts, on histories whose truth is known."""

import csv
import os
import random
from datetime import timedelta
from pathlib import Path

import pytest
from histories import MONDAY, demand, export, timetable, when_there_are

COLUMNS = "--lane-column Lane --shipped-column Shipped"
OPEN = "--open 'Mon-Fri 08:00-18:00'"
TWO_LANES = {"City": 6.0, "Coast": 2.5}
GRAVE = {"scans", "not-a-dispatch", "vehicle-size", "rows-left-out"}


def tradeoff(cli, history, flags=""):
    cli.write("h.csv", history)
    return cli.json(f"tradeoff h.csv {COLUMNS} {flags}")


def doubts(cli, history, flags="", command="run h.csv -D 30 -p balance"):
    cli.write("h.csv", history)
    return {each["code"]: each for each in cli.json(f"{command} {COLUMNS} {flags}")["doubts"]}


@pytest.mark.long
def test_no_saving_is_shown_where_there_is_none(cli):
    """For Poisson orders, no policy beats a fixed quantity in both deliveries and mean wait."""
    shown = [
        tradeoff(cli, export(demand(seed, 12, TWO_LANES, 7, (0, 24)), when_there_are(4)))
        for seed in range(10)
    ]
    assert sum(each["proposal"]["saving_shown"] for each in shown) <= 1
    daily = export(demand(1, 10, TWO_LANES), timetable(17))
    proposal = tradeoff(cli, daily, "--open 'Mon-Fri 17:00'")["proposal"]
    assert [lane["policy"] for lane in proposal["lanes"]] == ["actual", "actual"]
    assert cli.out(f"tradeoff h.csv {COLUMNS} --open 'Mon-Fri 17:00'").startswith("No saving is")


@pytest.mark.long
def test_most_of_a_wasteful_timetable_is_saved(cli):
    proposal = tradeoff(cli, export(demand(1, 26, TWO_LANES), timetable(9, 13)), OPEN)["proposal"]
    today = {lane["lane"]: lane for lane in proposal["lanes"]}
    in_hindsight = {name: lane["deliveries_today"] for name, lane in today.items()}
    for row in cli.rows(
        f"run h.csv {COLUMNS} {OPEN} --from {proposal['from']} -p adaptive --by-lane "
        "--percentiles 95 -D 1 --vary D=20..400:10"
    ):
        lane = today.get(row["lane"])
        if lane and all(row[wait] <= lane[wait + "_today"] for wait in ("mean_wait", "wait_p95")):
            in_hindsight[row["lane"]] = min(in_hindsight[row["lane"]], row["deliveries"])
    allowed = 1 - sum(in_hindsight.values()) / sum(x["deliveries_today"] for x in today.values())
    assert proposal["saving_shown"] and proposal["saved_share"] >= 0.7 * allowed > 0.3


@pytest.mark.long
def test_the_interval_holds_for_a_fresh_year(cli):
    inside, waits = 0, []
    for seed in range(10):
        history = export(demand(seed, 26, TWO_LANES), timetable(9, 13))
        proposal = tradeoff(cli, history, f"{OPEN} -p balance --save plan.toml")["proposal"]
        cli.write("h.csv", export(demand(100 + seed, 52, TWO_LANES), timetable(9, 13)))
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
        lanes = tradeoff(cli, export(orders, timetable(9, 13)), OPEN + " -D 50")["proposal"][
            "lanes"
        ]
        return [(lane["policy"], lane["break_even"], lane["max_wait"]) for lane in lanes]

    assert choices(2) == choices(3) != [("actual", None, None)] * 2


@pytest.mark.parametrize(
    "flags",
    [
        pytest.param("", marks=pytest.mark.long),
        pytest.param("-D 40 --ready-after 1h --capacity 12", marks=pytest.mark.long),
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
    lines = export(demand(4, 12, TWO_LANES), timetable(9, 13, cutoff=1)).splitlines()
    history = "".join(f"{x},{1 + 2 * (i % 5 == 0) if i else 'Rush'}\n" for i, x in enumerate(lines))
    files = "--save plans/plan.toml --orders orders.csv"
    (cli.folder / "plans").mkdir()
    proposal = tradeoff(cli, history, f"{OPEN} {flags} {files}")["proposal"]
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


def test_scans_are_doubted_and_the_mend_settles_it(cli):
    history = export(demand(1, 9, TWO_LANES), scanned, "%Y-%m-%d %H:%M:%S")
    mend = doubts(cli, history)["scans"]["mend"]
    for command in ("tradeoff h.csv", "tune h.csv -D 30", "compare h.csv -D 30 -p balance"):
        assert cli.out(f"{command} {COLUMNS}").startswith("Doubt (scans)")
    assert "%" not in cli.out(f"tradeoff h.csv {COLUMNS} --report r.html").split("\n\n")[-1]
    assert "No saving is given" in cli.read("r.html") and "fewer" not in cli.read("r.html")
    assert not GRAVE & doubts(cli, history, mend).keys()
    vans = sum(len({t.date() for t in times}) for times in demand(1, 9, TWO_LANES).values())
    assert cli.rows(f"run h.csv {COLUMNS} {mend} -D 1 -p actual")[0]["deliveries"] == vans


def test_each_doubt_has_its_cause(cli):
    orders = demand(2, 10, TWO_LANES)
    dice = random.Random(1)

    def made_to_order(placed):
        return timetable(17)([t + timedelta(days=dice.uniform(0, 15)) for t in placed])

    assert "not-a-dispatch" in doubts(cli, export(orders, made_to_order))
    daily = export(orders, timetable(17))
    large = doubts(cli, daily, command="run h.csv -D 50000 -p balance")
    assert "vehicle-size" in large and large["hours"]["mend"] == "--open 'Mon-Fri 17:00'"
    lines = daily.splitlines()
    unshipped = "".join(x + "\n" if i % 3 == 0 else x[:-16] + "\n" for i, x in enumerate(lines))
    assert "rows-left-out" in doubts(cli, unshipped)
    slow = doubts(cli, export(orders, timetable(17, cutoff=3)), "--open 'Mon-Fri 17:00'")
    assert list(slow) == ["handling"] and slow["handling"]["mend"].startswith("--ready-after 3")
    assert "handling" in doubts(cli, daily, "--ready-after 48h")
    assert "short-history" in doubts(cli, export(demand(2, 3), timetable(17)))


def test_orders_that_leave_out_of_turn_are_doubted(cli):
    """Each order has a lead time of its own. Too few vans pass it by for that alone to tell."""
    dice = random.Random(1)

    def after(*days):
        return lambda placed: timetable(17)([t + timedelta(days=dice.choice(days)) for t in placed])

    found = doubts(cli, export(demand(2, 10, TWO_LANES), after(0, 1, 2)))
    assert "stayed behind while a later one" in found["not-a-dispatch"]["text"]
    orders = demand(2, 10, TWO_LANES)
    sometimes = export(orders, after(0, 0, 0, 0, 1))
    assert list(doubts(cli, sometimes, "--open 'Mon-Fri 17:00'")) == ["handling"]
    assert not doubts(cli, export(orders, after(0)), "--open 'Mon-Fri 17:00'")


@pytest.mark.parametrize(
    "practice",
    [
        timetable(17),
        timetable(12, 17, cutoff=2),
        timetable(*range(8, 18)),
        timetable(10, days=[1, 4]),
        timetable(16, days=[2], cutoff=24),
        when_there_are(1),
        when_there_are(7),
    ],
)
@pytest.mark.parametrize("form", ["%Y-%m-%d %H:%M", "%Y-%m-%d"])
@pytest.mark.long
def test_a_clean_history_raises_no_grave_doubt(cli, practice, form):
    history = export(demand(3, 9, TWO_LANES), practice, form)
    assert not GRAVE & {each["code"] for each in tradeoff(cli, history, "-p balance")["doubts"]}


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
@pytest.mark.long
def test_real_streams_that_are_no_dispatch_are_doubted(cli, name):
    path = Path(os.environ.get("BATCHSIM_RETAIL_DATA", "nowhere")) / f"{name}.csv.gz"
    if not path.exists():
        pytest.skip("BATCHSIM_RETAIL_DATA does not name a folder with that stream")
    said = cli.out(f"tradeoff {path} --lane-column lane --shipped-column shipped -p balance")
    assert "Doubt (not-a-dispatch)" in said and said.endswith("until that is settled.\n")
