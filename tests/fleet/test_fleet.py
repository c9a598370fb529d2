"""A limited fleet, hired vehicles and fines, against worked cases and slow references."""

import csv
import json
import random
from collections import Counter
from fractions import Fraction

import pytest
from slow_fleet import Case, brute_force, random_case, timeout_policy, with_highs

ONE_LANE = "time\n0\n2\n2\n3\n9\n11\n11\n11\n"
THREE_LANES = "time,lane\n0,A\n3,A\n1,B\n6,B\n2,C\n2,C\n7,C\n"
VAN = "-D 4 --fleet 1 --round-trip"
EXAMPLE = "scenarios/own-vans.toml"


@pytest.mark.parametrize(
    ("flags", "costs"),
    [
        (f"{VAN} 10", (23, 63, 23, Fraction(91, 3))),
        ("-D 4 --fleet 2 --round-trip 10", (15, 27, 19, Fraction(86, 3))),
        (f"{VAN} 5 --capacity 2", (43, 51, 43, 43)),
        (f"{VAN} 10 --hire-cost 7", (18, 29, 22, 30)),
        ("-D 10 --max-wait 2 --late-fine 5", (32, 50, 41, 49)),
        (f"{VAN} 10 --max-wait 2 --late-fine 5 --late-cost 1", (36, 131, 43, 43)),
        (f"{VAN} 4 --lane-column lane", (40, 51, 40, Fraction(87, 2))),
        ("-D 4 --fleet 2 --lanes lanes.csv --lane-column lane", (27, 30, 41, Fraction(83, 2))),
    ],
)
def test_worked_cases(cli, flags, costs):
    cli.write("t.csv", THREE_LANES if "lane" in flags else ONE_LANE)
    cli.write("lanes.csv", "lane,round_trip\nA,2\nB,4\nC,8\n")
    rows = cli.rows(f"run t.csv {flags} -p immediate -p timeout:wait=3 -p balance")
    assert [rows[0]["optimum"], *(row["cost"] for row in rows)] == pytest.approx(
        list(map(float, costs))
    )
    for row in rows:
        parts = row["cost_of_deliveries"] + row["cost_of_delay"] + row["cost_of_fines"]
        assert row["exact"] and parts == pytest.approx(row["cost"])


def test_the_log_and_the_fields_of_a_worked_case(cli):
    cli.write("t.csv", THREE_LANES)
    total, *lanes = cli.rows(
        f"run t.csv --lane-column lane {VAN} 4 -p immediate --by-lane --log l.jsonl"
    )
    left = [
        (x["time"], x["lane"], x["back"]) for x in cli.lines("l.jsonl") if x["action"] == "deliver"
    ]
    assert sorted(left) == [(0, "A", 4), (4, "C", 8), (8, "B", 12), (12, "A", 16), (16, "C", 20)]
    assert (total["utilisation"], total["wait_for_vehicle"]) == (1, pytest.approx(31 / 7))
    assert [(row["lane"], row["longest_wait"]) for row in lanes] == [("A", 9), ("B", 7), ("C", 9)]
    assert sum(row["cost"] for row in lanes) == total["cost"]


@pytest.mark.parametrize("seeds", [40, *(pytest.param(n, marks=pytest.mark.long) for n in (0, 80))])
def test_small_cases_are_exact(cli, seeds):
    for seed in range(seeds, seeds + 40):
        case = random_case(seed)
        arguments = case.write(cli)
        timeout, ours = cli.rows(f"run {arguments} -T 3 -p timeout:wait=2 -p adaptive")
        assert (ours["optimum"], ours["exact"]) == (pytest.approx(brute_force(case)), True), seed
        assert ours["ratio"] >= 1 - 1e-9, seed
        if case.vehicles:
            assert timeout["cost"] == pytest.approx(timeout_policy(case, 2)), seed


@pytest.mark.parametrize("seed", [0, 1, 3])
@pytest.mark.long
def test_the_bounds_hold_whenever_the_search_stops(cli, seed):
    case = random_case(seed, orders=240, span=150, simple=True)
    best = with_highs(case)
    for budget in (0, 300, 5000, 2_000_000):
        found = cli.json(f"optimum {case.write(cli)} --node-budget {budget}")
        assert found["cost"] - 1e-6 <= best <= found["best_found"] + 1e-6
        away = Counter()
        for trip in found["schedule"]:
            away.update([] if trip["hired"] else range(round(trip["time"]), round(trip["back"])))
        assert max(away.values(), default=0) <= case.vehicles
    assert found["best_found"] <= 1.005 * best and found["cost"] >= 0.97 * best


@pytest.mark.parametrize("capacity", [None, 30])
def test_fines_with_due_dates_far_out_of_order(cli, capacity):
    dice = random.Random(capacity)
    releases = sorted(dice.sample(range(3000), 600))
    orders = [(time, time + dice.randint(0, 900), 1, 1) for time in releases]
    case = Case({"A": orders}, 90_000, capacity=capacity, fines=(700, 2))
    best = [0]
    for end, (time, *_) in enumerate(orders, 1):
        first, waiting, costs = end, 0, []
        while first > 0 and end - first < (capacity or end):
            first -= 1
            waiting += case.waiting([orders[first]], time)
            costs.append(best[first] + case.cost + waiting)
        best.append(min(costs))
    assert cli.json(f"optimum {case.write(cli)}")["cost"] == pytest.approx(best[-1], rel=1e-12)


def test_guarantees_are_hidden_except_that_of_balance_with_hiring(cli):
    cli.write("t.csv", ONE_LANE)

    def guarantees(flags):
        return [row["guarantee"] for row in cli.rows(f"run t.csv {flags} -p balance -p reserve")]

    assert guarantees(f"{VAN} 10") == guarantees("-D 4 --max-wait 2 --late-fine 1") == [None, None]
    assert guarantees(f"{VAN} 10 --hire-cost 7") == [1 + 7 / 4, None]
    assert guarantees(f"{VAN} 10 --hire-cost 7 --capacity 3") == [None, None]


def test_separate_fleets_share_nothing(cli):
    cli.write("t.csv", THREE_LANES)
    cli.write("lanes.csv", "lane,fleet,vehicles\nA,east,1\nB,west,2\nC,east,\n")
    flags = "run t.csv --lane-column lane -D 4 --round-trip 6 -p immediate"
    (both,) = cli.rows(f"{flags} --lanes lanes.csv")
    parts = cli.rows(f"{flags} --fleet 1 --where lane!=B") + cli.rows(
        f"{flags} --fleet 2 --where lane=B"
    )
    assert all(both[field] == sum(part[field] for part in parts) for field in ("cost", "optimum"))
    # Without a round trip those columns are passed over, as they always were.
    assert (
        cli.json("optimum t.csv --lane-column lane -D 4 --lanes lanes.csv")["cost"]
        == cli.json("optimum t.csv --lane-column lane -D 4")["cost"]
    )


@pytest.mark.parametrize(
    "flags",
    [
        "--capacity 3",
        "--fleet 1 --round-trip 5",
        "--capacity 3 --fleet 2 --round-trip 9",
        "--max-wait 2 --late-fine 3",
    ],
)
def test_a_route_keeps_its_limits(cli, flags):
    dice = random.Random(flags)
    cli.write(
        "t.csv",
        "time,lane\n" + "".join(f"{dice.randint(0, 60)},{dice.choice('ABC')}\n" for _ in range(50)),
    )
    route = f"t.csv --lane-column lane -D 2 --trip-cost 8 {flags}"
    best = cli.json(f"optimum {route}")
    assert (
        cli.json("optimum t.csv --lane-column lane -D 2 --trip-cost 8")["cost"]
        <= best["cost"] + 1e-9
    )
    for row in cli.rows(f"run {route} --log l.jsonl"):
        assert best["cost"] <= min(row["cost"], best["best_found"])
        stops = [
            x
            for x in cli.lines("l.jsonl")
            if x["action"] == "deliver" and x["policy"] == row["policy"]
        ]
        loads = Counter()
        for stop in stops:
            loads[stop["time"]] += stop["orders"]
        assert loads.total() == 50
        if "capacity" in flags:
            assert row["trips"] >= sum(-(-load // 3) for load in loads.values())
        if "fleet" in flags:
            trips = [(x["time"], x["back"]) for x in stops if x["back"] is not None]
            assert len(trips) == row["trips"]
            assert max(sum(a <= now < b for a, b in trips) for now, _ in trips) <= int(
                flags.split()[-3]
            )


def test_history_says_how_many_vehicles_it_needed_and_pays_its_fines(cli):
    cli.write("t.csv", "time,lane,left\n0,A,1\n0,B,4\n3,C,4\n5,A,11\n")
    flags = "t.csv --lane-column lane --shipped-column left -D 10 --round-trip 7"
    assert cli.json(f"run {flags} -p actual")["vehicles_needed"] == 3
    (row,) = cli.rows(
        f"run {flags} -p actual --fleet 2 --hire-cost 25 --max-wait 3 --late-fine 5 --late-cost 2"
    )
    assert (row["hired"], row["late"], row["cost_of_fines"], row["cost"]) == (
        1,
        2,
        18,
        55 + 12 + 18,
    )
    cli.out(f"run {flags} -p actual --fleet 2")
    assert "more vehicles than the fleet has" in cli.notes


def test_advice_says_when_the_next_vehicle_returns(cli):
    cli.write("t.csv", "time,lane,left\n0,A,1\n2,B,\n")
    advise = f"advise t.csv --lane-column lane --shipped-column left {VAN} 7 -p immediate --now"
    (row,) = cli.rows(f"{advise} 3")
    assert (row["action"], row["time"], row["vehicle_back"]) == ("book", 8, 8)
    assert row["reason"] == "it is waiting for a vehicle: the next is back at 8"
    assert cli.rows(f"{advise} 8")[0]["action"] == "deliver"
    assert cli.rows(f"{advise} 3 --hire-cost 9")[0]["hired"]


def test_the_size_of_the_fleet(cli):
    flags = f"run {EXAMPLE} --to 2025-02-28 -p adaptive --vary fleet=1..4 --node-budget 0"
    rows = cli.rows(f"{flags} --report r.html")
    assert [row["cost_of_vehicles"] for row in rows] == [size * 54 * 45 for size in range(1, 5)]
    cheapest = min(rows, key=lambda row: row["cost_with_vehicles"])["varied"]["fleet"]
    assert [line.split()[1] for line in cli.out(flags).splitlines() if "cheapest" in line] == [
        str(cheapest)
    ]
    assert cli.read("r.html").count("<svg") == 4
    assert f"The cheapest is adaptive with fleet={cheapest}," in cli.read("r.html")


@pytest.mark.long
def test_the_other_commands_take_a_fleet(cli):
    period = f"{EXAMPLE} --to 2025-02-02"
    (rule,) = cli.rows(f"tune {period}")
    assert rule["lane"] == "the fleet" and rule["ratio"] >= 1
    cli.out(f"run {period} -p adaptive --report r.html --orders o.csv")
    assert "When each vehicle is away" in cli.read("r.html")
    assert (
        len(list(csv.DictReader(cli.read("o.csv").splitlines())))
        == rule["orders"] + rule["training_orders"]
    )
    proposal = cli.json(f"tradeoff {period} -p balance --save plan.toml")["proposal"]
    (row,) = cli.rows(f"run plan.toml --from {proposal['from']} --to 2025-02-02")
    assert row["deliveries"] == sum(lane["deliveries"] for lane in proposal["lanes"])


def test_an_overloaded_fleet_is_said_to_be(cli):
    cli.write("t.csv", "time\n" + "".join(f"{time}\n" for time in range(40)))
    cli.out(f"optimum t.csv {VAN} 3")
    assert "overloaded" not in cli.notes
    cli.out(f"optimum t.csv {VAN} 30")
    assert "the fleet is overloaded" in cli.notes


def test_the_result_does_not_depend_on_the_threads(cli):
    flags = f"run {EXAMPLE} --to 2025-02-15 --by-lane --format json -j"
    assert json.loads(cli.out(f"{flags} 1")) == json.loads(cli.out(f"{flags} 2"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--fleet 1", "set --round-trip"),
        ("--hire-cost 9", "there is no fleet"),
        ("--fleet 1 --round-trip 2 --hire-cost 3", "at least as much"),
        ("--fleet 1 --round-trip 2 --max-wait 3", "promise impossible"),
        ("--fleet 1 --round-trip 2 --vehicle-cost 3", "times have no unit"),
        ("--fleet 1 --round-trip 2 --capacity 5 --load-column time", "too heavy for one vehicle"),
        (
            "--fleet 1 --round-trip 2 --trip-cost 3 --lanes routes.csv",
            "cannot share one fleet",
        ),
        ("--max-wait 3 --late-fine=-1", "between 0 and"),
    ],
)
def test_refusals(cli, flags, cause):
    cli.write("t.csv", THREE_LANES)
    cli.write("routes.csv", "lane,route\nA,east\nB,west\nC,west\n")
    assert cause in cli.error(f"run t.csv --time-column time --lane-column lane -D 4 {flags}")


def test_the_optimum_is_the_best_schedule_in_queue_order(cli):
    """Out of turn, the van at 5 would take the third order in time, and 125.5 could be had."""
    cli.write("t.csv", "time\n0\n0\n4.5\n")
    flags = "-D 5 --fleet 1 --round-trip 5 --capacity 1 --max-wait 1 --late-fine 100"
    assert cli.json(f"optimum t.csv {flags}")["cost"] == 3 * 5 + 5 + 5.5 + 2 * 100
    assert "loads in queue order" in cli.notes


def test_no_van_stands_idle_while_a_late_order_runs_up_its_price(cli):
    cli.write("t.csv", "time\n0\n0\n2\n8\n")
    flags = "-D 1 --fleet 1 --round-trip 9 --max-wait 4 --late-fine 30 --late-cost 1"
    ours, cutoff = cli.rows(f"run t.csv {flags} -p adaptive -p cutoff")
    assert ours["cost"] <= cutoff["cost"] == 45.5


def test_the_only_van_waits_for_the_rest_of_a_burst(cli):
    days = [24 * day + 9 + day % 5 for day in range(60)]
    cli.write("t.csv", "time,count\n" + "".join(f"{t},100\n{t}.01,200\n" for t in days))
    flags = "--count-column count --unit h -D 10 --fleet 1 --round-trip 8"
    ours, cutoff = cli.rows(f"run t.csv {flags} -p adaptive -p cutoff")
    assert ours["cost"] <= cutoff["cost"]
