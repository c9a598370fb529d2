"""Lanes that share a trip."""

import itertools
import math
import random

import highspy
import pytest

NINE = "time,lane\n9,A\n10,A\n19,A\n33,A\n10,B\n16,B\n40,B\n10,C\n31,C\n"
ORDERS = "t.csv --time-column time --lane-column lane"


def trips(cli, flags):
    [row] = cli.rows(f"run {flags} --log l.jsonl")
    stops = sorted(
        (line["time"], line["lane"]) for line in cli.lines("l.jsonl") if line["action"] == "deliver"
    )
    text = ", ".join(
        f"{time:g} " + "".join(lane for _, lane in group)
        for time, group in itertools.groupby(stops, lambda stop: stop[0])
    )
    assert row["trips"] == text.count(",") + 1
    assert row["cost"] == pytest.approx(
        row["cost_of_trips"] + row["cost_of_deliveries"] + row["cost_of_delay"]
    )
    return row["optimum"], row["cost"], text


def test_nine_orders(cli):
    cli.write("t.csv", NINE)
    dear, cheap = (f"{ORDERS} --trip-cost {trip} -D {10 - trip} -p" for trip in (8, 2))
    assert trips(cli, f"{dear} immediate")[:2] == (54, 74)
    assert trips(cli, f"{dear} canorder") == (54, 96, "13.25 ABC, 23.5 AB, 38 AC, 50 B")
    assert trips(cli, f"{dear} canorder:join=1")[1] == 96
    assert trips(cli, f"{cheap} immediate")[:2] == (75, 86)
    assert trips(cli, f"{cheap} canorder") == (75, 125, "14.5 ABC, 26 AB, 41 ABC")
    assert trips(cli, f"{cheap} canorder:join=1")[1:] == (132, "14.5 A, 18 BC, 29 A, 41 AC, 50 B")
    assert trips(cli, f"{dear} timeout:wait=1")[2] == "10 A, 11 BC, 17 B, 20 A, 32 C, 34 A, 41 B"


def draw(cli, dice, orders, lanes, span):
    rows = [
        (dice.randint(0, span), dice.randrange(lanes), dice.choice([1, 1, 1, 3, 0.5]))
        for _ in range(orders)
    ]
    stops = [dice.choice([1, 3, 8, 20]) for _ in range(lanes)]
    trip, period, wait = (
        dice.choice([2, 7, 25]),
        dice.choice([1, 1, 3]),
        dice.choice([None, None, 6]),
    )
    cli.write("t.csv", "time,lane,p\n" + "".join(f"{t},{k},{p}\n" for t, k, p in rows))
    cli.write("l.csv", "lane,delivery_cost\n" + "".join(f"{k},{s}\n" for k, s in enumerate(stops)))
    flags = f"{ORDERS} -D 5 --lanes l.csv --priority-column p --trip-cost {trip}"
    flags += f" --open 0 --period {period}" * (period > 1) + f" --max-wait {wait}" * bool(wait)

    def allowed(time):
        first = math.ceil(time / period) * period
        return first, max(first, (time + wait) // period * period) if wait else math.inf

    return flags, [(*row, *allowed(row[0])) for row in rows], stops, trip


def brute_force(rows, stops, trip):
    def subsets(items):
        return (
            some for size in range(len(items) + 1) for some in itertools.combinations(items, size)
        )

    def delay(lane, times):
        return sum(
            weight * (min((t for t in times if first <= t <= last), default=math.inf) - time)
            for time, k, weight, first, last in rows
            if k == lane
        )

    times = sorted({row[3] for row in rows})
    own = [
        {some: stop * len(some) + delay(k, some) for some in subsets(times)}
        for k, stop in enumerate(stops)
    ]
    return min(
        trip * len(vans) + sum(min(costs[some] for some in subsets(vans)) for costs in own)
        for vans in subsets(times)
    )


def by_highs(rows, stops, trip):
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    times = sorted({row[3] for row in rows})
    vans = {t: model.addBinary(obj=trip) for t in times}
    calls = {(k, t): model.addBinary(obj=stop) for k, stop in enumerate(stops) for t in times}
    for (_, t), call in calls.items():
        model.addConstr(call <= vans[t])
    for time, k, weight, first, last in rows:
        until = min(last, first + (trip + stops[k]) / weight)
        parts = {
            t: model.addVariable(obj=weight * (t - time)) for t in times if first <= t <= until
        }
        model.addConstr(model.qsum(parts.values()) == 1)
        for t, part in parts.items():
            model.addConstr(part <= calls[k, t])
    model.run()
    return model.getObjectiveValue()


def test_small_routes_come_out_exact_and_no_policy_is_below_them(cli):
    dice = random.Random(1)
    for _ in range(80):
        flags, *route = draw(cli, dice, dice.randint(1, 8), 3, 16)
        policies = "-p canorder:join=0..1:0.5 -p primaldual -p adaptive -p cutoff -p by-hand"
        rows = cli.rows(f"run {flags} -T {dice.choice([0, 4])} {policies}")
        assert rows[0]["exact"] and rows[0]["optimum"] == pytest.approx(brute_force(*route)), route
        assert all(1 - 1e-9 <= row["ratio"] <= (row["guarantee"] or 1e9) for row in rows), route
        assert len({row.get("late") for row in rows}) == 1


@pytest.mark.long
def test_the_bounds_hold_the_answer_of_highs_whenever_the_search_stops(cli):
    dice = random.Random(2)
    for _ in range(6):
        flags, *route = draw(cli, dice, 120, 6, 150)
        best = by_highs(*route)
        for budget in (0, 20_000, 2_000_000):
            found = cli.json(f"optimum {flags} --node-budget {budget}")
            assert found["cost"] - 1e-6 <= best <= found["best_found"] + 1e-6
        assert found["best_found"] <= 1.001 * found["cost"]
        assert found == cli.json(f"optimum {flags} --jobs 1")
        assert len({line["time"] for line in found["schedule"]}) == found["trips"]


def test_a_crowded_route_is_bounded_through_budgets(cli):
    dice = random.Random(3)
    for _ in range(4):
        flags, *route = draw(cli, dice, 130, 40, 50)
        best = by_highs(*route)
        for budget in (0, 4000):
            found = cli.json(f"optimum {flags} --node-budget {budget}")
            assert found["cost"] - 1e-6 <= best <= found["best_found"] + 1e-6


@pytest.mark.long
def test_many_lanes_come_within_half_a_percent(cli):
    dice = random.Random(4)
    lanes = dice.choices(range(200), [1 / rank for rank in range(1, 201)], k=5000)
    cli.write("t.csv", "time,lane\n" + "".join(f"{dice.uniform(0, 500):.3f},{k}\n" for k in lanes))
    flags = f"optimum {ORDERS} -D 10 --trip-cost 40 --node-budget 100000"
    found = cli.json(flags)
    assert found["cost"] <= found["best_found"] <= 1.005 * found["cost"]
    assert found == cli.json(f"{flags} --jobs 1")


def test_the_budgets_of_primaldual_certify_its_runs(cli):
    flags = "-D 2 --trip-cost 8 -p primaldual -p canorder --budget 4000 --save bad.toml"
    dual, plain = cli.rows(f"worst {flags}")
    assert 2.6 < dual["ratio"] <= dual["guarantee"] == pytest.approx(3) and dual["uncertified"] == 0
    assert cli.rows("run bad.toml")[0]["ratio"] == pytest.approx(max(dual["ratio"], plain["ratio"]))


@pytest.mark.long
def test_adaptive_is_not_led_far_astray_by_bursts(cli):
    [row] = cli.rows("worst -D 2 --trip-cost 8 -p adaptive --budget 4000")
    assert 2 < row["ratio"] < 4


def test_adaptive_does_not_keep_a_lone_order_waiting_after_a_burst(cli):
    cli.write("t.csv", "time,count,lane\n0,164,D\n55.7806,20,A\n55.78061,1,A\n55.78062,1,A\n")
    [row] = cli.rows(f"run {ORDERS} --count-column count -D 2 --trip-cost 8 -p adaptive")
    assert row["longest_wait"] <= 2 * (8 + 2)


def test_the_lanes_file_names_routes(cli):
    cli.write("t.csv", NINE)
    cli.write("l.csv", "lane,route,trip_cost\nA,east,\nB,east,\nC,west,1\n")
    flags = f"{ORDERS} -D 2 --lanes l.csv"
    rows = cli.rows(f"run {flags} --trip-cost 8 -p immediate --by-lane")
    assert [(row["lane"], row["cost"]) for row in rows] == [(None, 68), ("east", 62), ("west", 6)]
    assert "l.csv:2: the route of this lane has no trip cost" in cli.error(f"run {flags}")


def test_routes_with_alike_names_are_a_question(cli):
    cli.write("t.csv", NINE)
    cli.write("l.csv", "lane,route\nA,East\nB,east.\nC,west\n")
    command = f"run {ORDERS} -D 2 --lanes l.csv --trip-cost 8"
    assert "routes 'East' and 'east.' of the lanes file differ only in case" in cli.error(command)
    assert cli.rows(command + " --lane-names exact")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--trip-cost 8 --tariff c.csv", "a tariff"),
        ("--trip-cost 8 --processing-column time", "two stages"),
        ("--trip-cost 8 --lanes l.csv", "opening hours"),
    ],
)
def test_what_is_refused(cli, flags, cause):
    cli.write("t.csv", NINE)
    cli.write("c.csv", "base\n5\n")
    cli.write("l.csv", "lane,open\nA,Mon 12:00\n")
    assert cause in cli.error(f"run {ORDERS} -D 2 --unit h {flags}")


def test_without_a_trip_cost_each_lane_is_a_route_of_one_stop(cli):
    cli.write("t.csv", NINE)
    rows = cli.rows(f"run {ORDERS} -D 10 -p balance -p canorder")
    assert rows[0]["cost"] == rows[1]["cost"] == 140


def test_advice_names_the_stops_of_a_trip(cli):
    cli.write("t.csv", NINE)
    flags = f"advise {ORDERS} --trip-cost 2 -D 8 -p canorder:join=1 --now"
    for now, first in ((12, "wait"), (14.5, "deliver")):
        rows = [(row["lane"], row["action"], row["time"]) for row in cli.rows(f"{flags} {now}")]
        assert rows == [("A", first, 14.5), ("B", "wait", 19), ("C", "wait", 19)]


def test_the_other_commands_on_the_example(cli):
    source = "scenarios/van.toml"
    rows = {row["policy"]: row for row in cli.rows(f"compare {source} --report r.html")}
    assert (rows["actual"]["trips"], rows["actual"]["deliveries"]) == (60, 158)
    assert rows["adaptive"]["rank"] == 1 and "A line is a trip" in cli.read("r.html")
    [rule] = cli.rows(f"tune {source}")
    assert 0 < rule["trips"] < rule["deliveries"]


@pytest.mark.long
def test_a_shorter_wait_is_not_bought_with_more_trips(cli):
    # With 158 stops or fewer, adaptive beats today's wait only by making over 60 trips.
    found = cli.json("tradeoff scenarios/van.toml --curves")
    today = found["today"]
    quicker = [
        row
        for row in found["results"]
        if row["policy"] == "adaptive" and row["mean_wait"] < today["mean_wait"]
    ]
    assert today["cash"] == 60 * 30 + 158 * 10 < min(row["cash"] for row in quicker)
    assert found["same_deliveries"]["cash"] <= today["cash"]
