from fractions import Fraction

import pytest
import slow_rules
from test_reserve import draw, lane_rows

WINDOWS = [Fraction(each) for each in ("1/2", "3/5", "2/3", "4/5", "9/10", "3/2")]


def deliveries(cli, flags):
    [row] = cli.rows(f"run s.toml {flags} --log l.jsonl")
    return row, [line["time"] for line in cli.lines("l.jsonl") if line["action"] == "deliver"]


@pytest.mark.parametrize(
    ("price", "times", "cells"),
    [
        (30, [0], [([15], 45), ([12], 42), ([10], 40), ([3], 33)]),
        (30, [0, 29, *[33] * 4], [([24, 33], 88), ([12, 33], 76), ([10, 33], 74), ([3, 33], 67)]),
        (
            30,
            [0, 6, 6, 9, 27, 33, 33, 33, 90, 108],
            [
                ([6, 9, 33, 108], 150),
                ([9, 33, 108], 129),
                ([9, 33, 108], 129),
                ([9, 33, 93, 108], 144),
            ],
        ),
        (
            300,
            [*[0] * 6, 26, 97, 97],
            [([0, 32, 97], 906), ([0, 26, 97], 900), ([0, 26, 97], 900), ([0, 97], 671)],
        ),
    ],
)
def test_the_worked_cases(cli, price, times, cells):
    cli.write("s.toml", f"delivery_cost = {price}\n[orders]\ntimes = {times}")
    ratios = {15: 3 / 2, 18: 16 / 11, 20: 10 / 7, 27: 7 / 5}
    for (window, ratio), (expected, cost) in zip(ratios.items(), cells, strict=True):
        row, made = deliveries(cli, f"-p relay -T {window * price // 30}")
        assert (made, row["cost"]) == (expected, cost)
        assert [row["guarantee"], row["upper_bound"]] == pytest.approx([ratio, ratio])


def test_relay_is_the_rule_on_its_page(cli):
    lanes = [[30 * time for time in lane] for lane in draw(1, 80, 8)]
    lanes += [[30 * time for time in orders_of(points)] for _, points, _ in BRANCHES]
    windows = ",".join(str(30 * window) for window in WINDOWS)
    for row in lane_rows(cli, lanes, f"-T {windows} -p relay", price=30):
        orders = [time / 30 for time in lanes[int(row["lane"])]]
        slow = slow_rules.Relay(orders, Fraction(row["lookahead"], 30)).run()
        assert row["cost"] == pytest.approx(float(30 * slow), abs=1e-6)


def test_a_release_that_is_a_candidate_is_not_left_behind_by_rounding(cli):
    cli.write("s.toml", "delivery_cost = 1\n[orders]\ntimes = [0, 0.6, 1, 1, 1]")
    row, made = deliveries(cli, "-p relay -T 0.75")
    assert (made, row["cost"]) == ([0.6, 1], 2.6)


def test_below_half_of_d_it_is_reserve(cli):
    rows = cli.rows("sweep scenarios/bursty.toml -T 0,0.49D -p reserve -p relay --replications 1")
    assert [row["cost"] for row in rows[::2]] == [row["cost"] for row in rows[1::2]]


def orders_of(points):
    """Times are in thousandths of D."""
    return [Fraction(time, 1000) for time, count in points.items() for _ in range(count)]


# A window, an input, and the branch of the proof that it takes for some orders having left.
BRANCHES = [
    ("9/10", {0: 1, 1146: 1}, "3: the anchor"),
    ("9/10", {0: 1, 471: 1, 965: 1, 1212: 1}, "3: the next release"),
    ("9/10", {0: 1, 989: 3}, "4: the anchor"),
    ("9/10", {0: 1, 993: 6, 1130: 2}, "4: z and w"),
    ("9/10", {0: 1, 993: 8, 1085: 4}, "4: z and w, with tau late"),
    ("9/10", {0: 1, 999: 6}, "4: w is z"),
    ("9/10", {0: 1, 996: 6, 1050: 1}, "4: w alone, with tau late"),
    ("9/10", {0: 2, 497: 6, 520: 1, 650: 1}, "4: w alone, with tau early"),
    ("9/10", {0: 6, 163: 6, 221: 1}, "4: b and w, with tau late"),
    ("9/10", {0: 4, 247: 8, 296: 4, 350: 1}, "4: b and w, with tau early"),
    ("9/10", {0: 1, 83: 1, 568: 1, 605: 1}, "5: 1 at the next tight time"),
    ("9/10", {0: 1, 90: 1, 577: 1, 780: 3}, "5: with the next head's plan"),
    ("2/3", {0: 1, 998: 12, 1069: 2}, "4: z and w"),
    ("2/3", {0: 2, 498: 12, 515: 1}, "4: w alone, with tau late"),
    ("2/3", {0: 2, 498: 12, 515: 1, 575: 1}, "4: w alone, with tau early"),
    ("2/3", {0: 6, 165: 12, 198: 1}, "4: b and w, with tau late"),
    ("2/3", {0: 12, 77: 2, 78: 1, 80: 6, 107: 3, 177: 1}, "4: b and w, with tau early"),
    ("2/3", {0: 1, 209: 2, 478: 1, 544: 2}, "5: a deadline comes in sight"),
    ("2/3", {0: 1, 298: 1, 755: 1, 839: 3}, "5: with the next head's plan"),
]


def test_the_guard_keeps_the_ratio_and_costs_little(cli):
    flags = "-T 0.5,0.6,0.7,0.9,1.5 -p relay -p relay:follow=horizon"
    lanes = [*draw(2, 300, 60), *(orders_of(points) for _, points, _ in BRANCHES)]
    rows = lane_rows(cli, lanes, flags)
    assert all(row["ratio"] <= row["upper_bound"] + 1e-12 for row in rows)
    assert lane_rows(cli, lanes, flags + " --log /dev/null") == rows
    flags = "-T 0.5D,0.7D,0.9D -p guarded -p relay:follow=horizon --replications 2"
    ratios = [row["ratio"] for row in cli.rows("sweep scenarios/poisson.toml " + flags)]
    assert ratios[1::2] == pytest.approx(ratios[::2], abs=0.002)


@pytest.mark.long
def test_no_search_passes_the_ratio(cli):
    for row in cli.rows("worst -T 0.55,0.7,0.9 -p relay -p relay:follow=horizon --budget 20000"):
        assert 1.1 < row["ratio"] <= row["upper_bound"] + 1e-9
