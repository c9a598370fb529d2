import math
import random

import pytest

SIMPLE = (
    "-p timeout:wait=0.05D..1D:0.05D -p quantity:q=2..20 -p periodic:every=0.1D..1D:0.1D "
    "-p alg2 -p guarded"
)


@pytest.mark.parametrize("name", ["poisson", "bursty", "heavy-tailed", "daily-profile"])
def test_it_is_as_good_as_the_best_simple_rule_in_hindsight(cli, name):
    rows = cli.rows(
        f"sweep scenarios/{name}.toml --replications 3 -T 0,0.1D,0.25D -p adaptive {SIMPLE}"
    )
    for learnt in (row for row in rows if row["policy"] == "adaptive"):
        best = min(
            r["ratio"] for r in rows if r["lookahead"] == learnt["lookahead"] and r is not learnt
        )
        assert learnt["ratio"] <= 1.005 * best
        assert learnt["uncertified"] == 0


def test_it_finds_a_rhythm_in_bare_numbers_at_any_scale(cli):
    def ratios(scale):
        rates = [rate / scale for rate in (0, 0, 0, 0, 1, 3, 3, 1)]
        cli.write(
            "s.toml",
            f"delivery_cost = {20 * scale}\n[orders]\ngenerator = 'daily'\n"
            f"rates = {rates}\nperiod = {17.3 * scale}\ncount = 8000",
        )
        return [
            row["ratio"]
            for row in cli.rows("run s.toml -p adaptive -p quantity:q=6..14 -p guarded")
        ]

    for scale in (1e-6, 1, 1e6):
        learnt, *others = ratios(scale)
        assert learnt < min(others) - 0.05


def test_later_orders_change_no_earlier_decision_once_it_has_learnt(cli):
    head, *rows = cli.out("generate scenarios/daily-profile.toml").splitlines()
    logs = []
    for kept in (rows[:3000], rows[:2000] + rows[2400::2]):
        cli.write("t.csv", "\n".join([head, *kept]))
        cli.out("run t.csv -D 60 --delay-cost 3 --unit h -T 2h -p adaptive --log l.jsonl")
        logs.append(
            [
                line
                for line in cli.lines("l.jsonl")
                if line["time"] < float(rows[1999].split(",")[0]) - 2
            ]
        )
    assert logs[0] == logs[1] and sum(line["action"] == "deliver" for line in logs[0]) > 100


# Means over 10 trials of blind following, rounded PDLA and Im et al., by rate of noise.
PUBLISHED = {
    "poisson": [
        (1, 1.101, 1.112),
        (1.059, 1.140, 1.124),
        (1.116, 1.177, 1.139),
        (1.178, 1.208, 1.165),
    ],
    "pareto": [
        (1, 1.105, 1.140),
        (1.119, 1.182, 1.169),
        (1.266, 1.242, 1.214),
        (1.359, 1.298, 1.219),
    ],
    "iterated-poisson": [
        (1, 1.109, 1.167),
        (1.242, 1.259, 1.321),
        (1.617, 1.388, 1.360),
        (2.079, 1.514, 1.386),
    ],
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_forecast_experiment(cli, name):
    rows = cli.rows(f"sweep scenarios/forecasts/{name}.toml --plot p.svg")
    assert "noise" in cli.read("p.svg")
    for i, published in enumerate(PUBLISHED[name]):
        follow, pdla, im, learnt = (row["ratio"] for row in rows[4 * i : 4 * i + 4])
        assert follow == pytest.approx(published[0], rel=0.1)
        assert (pdla, im) == pytest.approx(published[1:], abs=0.06)
        assert learnt < min(pdla, im, *published[1:])
    assert rows[3]["ratio"] == 1


def test_a_forecast_is_read_like_the_orders_and_matched_by_lane(cli):
    flags = "scenarios/warehouse.toml -T 0 -p follow -p adaptive"
    assert [
        row["ratio"] for row in cli.rows(f"run {flags} --forecast scenarios/warehouse.csv")
    ] == [1, 1]
    cli.out("generate scenarios/warehouse.toml -o f.csv")
    assert cli.rows(f"run {flags} --forecast f.csv")[0]["ratio"] == 1
    cli.write("f.csv", cli.read("f.csv").replace("North", "Nord"))
    assert cli.rows(f"run {flags} --forecast f.csv")[0]["ratio"] > 1
    assert "the forecast has 1 lane that no order has" in cli.notes
    assert "needs a forecast; set --forecast" in cli.error(f"run {flags}")


LEVELS = {
    "weeks": lambda day: (1, 0.1, 6, 1)[int(day // 7) % 4],
    "step": lambda day: 1 if day < 15 else 5,
    "ramp": lambda day: 0.3 + day / 6,
    "sale": lambda day: 10 if 18 <= day < 19 else 1,
    "stop": lambda day: 2 if day < 18 else 0.02,
}


@pytest.mark.parametrize("shape", LEVELS)
def test_it_follows_a_level_that_changes(cli, shape):
    dice = random.Random(shape)
    rows = ["time,lane"]
    for lane in range(6):
        peak, hour = 4 * 1.8**lane, 0
        while (hour := hour + dice.expovariate(peak)) < 28 * 24:
            if 18 * dice.random() < LEVELS[shape](hour / 24) * (
                1 + 0.8 * math.sin(hour * math.tau / 24)
            ):
                rows.append(f"{hour:.4f},{lane}")
    cli.write("t.csv", "\n".join(rows))
    rows = cli.rows(
        "sweep t.csv -D 4 --unit h --lane-column lane -T 0,0.1D,0.25D -p adaptive -p guarded"
    )
    assert all(
        learnt["ratio"] <= plain["ratio"] + 0.005
        for learnt, plain in zip(rows[::2], rows[1::2], strict=True)
    )


def test_a_forecast_lowers_the_cost_on_a_route_and_under_a_card(cli):
    dice = random.Random(5)
    cli.write("card.csv", "base,rate\n40,1\n")
    steps = [(step, dice.choice("ab")) for step in range(3000) if dice.random() < 0.1]
    rows = (f"{step},{dice.choice([1, 1, 1, 12])},{lane}\n" for step, lane in steps)
    cli.write("t.csv", "time,count,lane\n" + "".join(rows))
    for prices in ("-D 10 --trip-cost 40", "--tariff card.csv"):
        flags = f"run t.csv --count-column count --lane-column lane {prices} -p adaptive"
        [blind], [told] = cli.rows(flags), cli.rows(f"{flags} --forecast t.csv")
        assert told["ratio"] < blind["ratio"] - 0.03


def test_loads_that_nothing_depends_on_change_no_cost_under_a_forecast(cli):
    dice = random.Random(6)
    rows = (f"{dice.uniform(0, 900):.2f},{dice.randint(1, 9)}\n" for _ in range(400))
    cli.write("t.csv", "time,kg\n" + "".join(rows))
    for forecast in ("--forecast t.csv", "--forecast-noise 0.3"):
        flags = f"run t.csv -D 30 {forecast} -p adaptive"
        assert cli.rows(flags)[0]["cost"] == cli.rows(f"{flags} --load-column kg")[0]["cost"]


def test_weights_that_are_far_apart_need_few_alarms(cli):
    cli.write("t.csv", "time,n,due,prio\n18,1,19,1\n38,1000,42,1000000\n52,1000,53,0.001\n55,1,,1")
    columns = "--count-column n --due-column due --priority-column prio"
    [row] = cli.rows(f"run t.csv {columns} --ready-after 3 -D 10 -p adaptive --log l.jsonl")
    assert row["cost"] <= 2 * row["optimum"] + 2 * 10 and len(cli.lines("l.jsonl")) < 1000


@pytest.mark.parametrize("rules", ["", "--fleet 1 --round-trip 3"])
def test_no_rule_that_leads_holds_the_last_orders_for_long(cli, rules):
    """On these orders the rule that waits for a full load is ahead at the end."""
    cli.out("generate scenarios/poisson.toml --replication 3 -o t.csv")
    (row,) = cli.rows(f"run t.csv -D 10 -p adaptive --node-budget 0 {rules}")
    assert row["longest_wait"] < 50
