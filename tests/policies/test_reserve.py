import random
from fractions import Fraction

import pytest
import slow_rules

WINDOWS = [Fraction(0), Fraction(1, 10), Fraction(1, 4), Fraction(1, 2), Fraction(4, 5)]


def draw(seed, lanes, most_points):
    """Times are in twentieths of D, so that there are many ties."""
    dice = random.Random(seed)
    for _ in range(lanes):
        time, orders = 0, []
        longest = dice.choice([2, 5, 12, 25])
        for _ in range(dice.randint(1, most_points)):
            time += dice.randint(1, longest)
            orders += [Fraction(time, 20)] * dice.choice([1, 1, 1, 2, 3, 6])
        yield orders


def lane_rows(cli, lanes, flags, price=1):
    lines = (f"{float(t)},{i}" for i, orders in enumerate(lanes) for t in orders)
    cli.write("t.csv", "time,to\n" + "\n".join(lines))
    rows = cli.rows(f"sweep t.csv -D {price} --lane-column to --by-lane {flags}")
    return [row for row in rows if row["lane"] is not None]


@pytest.mark.parametrize(
    ("times", "deliveries"),
    [
        ([0], [[10], [7.5], [5]]),
        (
            [0, 2, 2, 3, 9, 11, 11, 11, 30, 36],
            [[16 / 3, 13.5, 40], [17 / 6, 3.5, 11, 37.5], [2, 3, 11, 36]],
        ),
        ([0, 4, 8, 12, 16, 20], [[9, 18, 26], [6.5, 13.5, 21.5], [4, 12, 20]]),
        ([0, 9.5, 11, 11, 11, 11], [[10, 13], [9.5, 11], [11]]),
    ],
)
def test_the_worked_cases(cli, times, deliveries):
    cli.write("s.toml", f"delivery_cost = 10\n[orders]\ntimes = {times}")
    for window, expected in zip([0, 2.5, 5, 9], [*deliveries, deliveries[-1]], strict=True):
        [row] = cli.rows(f"run s.toml -p reserve -T {window} --log l.jsonl")
        made = [line["time"] for line in cli.lines("l.jsonl") if line["action"] == "deliver"]
        assert made == pytest.approx(expected)
        assert row["guarantee"] == max(2 - window / 10, 1.5)


@pytest.mark.parametrize("window", WINDOWS)
def test_reserve_is_the_rule_on_its_page(cli, window):
    lanes = list(draw(1, 150, 9))
    for row in lane_rows(cli, lanes, f"-T {float(window)} -p reserve"):
        orders = lanes[int(row["lane"])]
        assert row["cost"] == pytest.approx(float(slow_rules.reserve(orders, window)), abs=1e-6)
        assert row["optimum"] == pytest.approx(
            float(sum(slow_rules.deadlines(orders)) - sum(orders))
        )


def test_the_guards_keep_their_ratio_with_and_without_a_log(cli):
    flags = "-T 0,0.1,0.25,0.5,0.8,1.5,2 -p reserve -p reserve:follow=horizon -p adaptive"
    lanes = list(draw(2, 300, 60))
    rows = lane_rows(cli, lanes, flags)
    for row in rows:
        if row["policy"] == "adaptive":
            assert row["cost"] <= row["upper_bound"] * row["optimum"] + 2 + 1e-9
        else:
            assert row["ratio"] <= max(2 - row["lookahead"], 1.5) + 1e-12
    assert lane_rows(cli, lanes, flags + " --log /dev/null") == rows


@pytest.mark.parametrize("count", [3, 7_000_001, 999_999_999])
def test_the_guarantee_holds_in_ticks_whatever_the_count(cli, count):
    cli.write(
        "s.toml",
        "delivery_cost = 1\n[orders]\ntimes = [0, 0.000000001, 0.000000003, 0.3, 0.300000002]\n"
        f"counts = [{count}, {count // 2}, 1, {count}, {count}]",
    )
    for row in cli.rows("sweep s.toml -T 0,0.000000001,0.25 -p reserve -p reserve:follow=horizon"):
        assert row["ratio"] <= row["guarantee"] == pytest.approx(2 - row["lookahead"], abs=1e-12)
    for row in cli.rows("sweep s.toml -T 0.5,0.666666666,0.666666667,0.9 -p relay"):
        assert row["ratio"] <= row["guarantee"] == pytest.approx(row["upper_bound"], abs=1e-12)


@pytest.mark.long
def test_no_search_takes_the_guard_past_its_ratio(cli):
    for row in cli.rows("worst -T 0,0.2,0.5,0.9 -p reserve:follow=horizon --budget 20000"):
        assert row["ratio"] <= max(2 - row["lookahead"], 1.5) + 1e-9


def test_the_guard_costs_little_on_a_steady_stream(cli):
    flags = "-T 0,0.25D,0.5D -p horizon -p reserve:follow=horizon --replications 2"
    ratios = [row["ratio"] for row in cli.rows("sweep scenarios/poisson.toml " + flags)]
    assert ratios[1::2] == pytest.approx(ratios[::2], abs=0.002)


def test_under_rules_it_runs_without_a_guarantee(cli):
    flags = "--capacity 4 -p assured -p reserve -p reserve:follow=horizon"
    rows = cli.rows("run scenarios/poisson.toml " + flags)
    assert [row["guarantee"] for row in rows] == [2, None, None]
    assert len({row["cost"] for row in rows}) == 3


def test_pace_counts_the_rise_of_the_optimum_that_earlier_orders_cause(cli):
    # With a delay a at the edge, an order leaves when 0.1 + 1.05 a + 1.1 (rise) = 0.9 + a. The rise
    # is a for the first. For the second it is a + 0.3, since the first raises B until time 1.
    cli.write("s.toml", "delivery_cost = 1\n[orders]\ntimes = [0, 0.7]")
    cli.rows("run s.toml -T 0.1 -p pace:c=0.1,m=1.05,h=1.1 --log l.jsonl")
    made = [line["time"] for line in cli.lines("l.jsonl") if line["action"] == "deliver"]
    assert made == pytest.approx([0.685 / 1.15, 0.6 + 0.47 / 1.15])


def test_tail_refuses_a_factor_at_which_orders_might_never_leave(cli):
    assert "m must be above 1" in cli.error("run scenarios/poisson.toml -p tail:m=1")
