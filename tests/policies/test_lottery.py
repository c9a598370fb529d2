import math
from fractions import Fraction

import chance_adversary
import pytest
import slow_rules
from test_relay import deliveries
from test_reserve import draw, lane_rows


@pytest.mark.parametrize(
    ("times", "cells"),
    [
        ([0], [([1], 11), ([3.5], 13.5), ([7.5], 17.5)]),
        (
            [0, 4, 8, 12, 16, 20],
            [([1, 5, 9, 13, 17, 21], 66), ([4, 12, 20], 42), ([8, 16, 23.5], 49.5)],
        ),
        (
            [0, 2, 2, 3, 9, 11, 11, 11, 30, 36],
            [([1, 2, 4, 10, 11, 31, 37], 75), ([3, 11, 33.5, 39.5], 54), ([3, 11, 37.5], 46)],
        ),
        ([0, 9.5, 11, 11, 11, 11], [([1, 11], 22.5), ([3.5, 11], 25), ([9.5, 11], 29.5)]),
    ],
)
def test_the_worked_cases(cli, times, cells):
    cli.write("s.toml", f"delivery_cost = 10\n[orders]\ntimes = {times}")
    for z, expected in zip(("0.2D", "0.6D", "D"), cells, strict=True):
        row, made = deliveries(cli, f"-T 5 -p lottery:z={z}")
        assert (made, row["cost"]) == expected
        assert (row["guarantee"], row["replications"]) == (None, 1)


def test_lottery_is_the_rule_on_its_page(cli):
    lanes = list(draw(4, 60, 8))
    for row in lane_rows(cli, lanes, "-T 0,0.3,0.8,1.5 -p lottery:z=0.1..1:0.3"):
        z, window = Fraction(row["policy"].split("=")[1]), Fraction(str(row["lookahead"]))
        slow = slow_rules.lottery(lanes[int(row["lane"])], window, z)
        assert row["cost"] == pytest.approx(float(slow), abs=1e-6)


def test_a_lone_order_shows_the_expected_ratio_and_no_search_finds_more(cli):
    cli.write("s.toml", "delivery_cost = 1\n[orders]\ntimes = [0]")
    rows = cli.rows("sweep s.toml -T 0,0.25,0.6,1,2 -p lottery --replications 40000")
    rounded_up = [math.ceil(1000 * row["guarantee"]) for row in rows]
    assert rounded_up == [1582, 1482, 1383, 1334, 1334]
    for row in rows + cli.rows("worst -T 0.25,0.6 -p lottery --budget 40000"):
        assert abs(row["ratio"] - row["guarantee"]) < row["ratio_ci_high"] - row["ratio_ci_low"]


def test_a_draw_outside_its_range_is_refused(cli):
    assert "at most D" in cli.error("run scenarios/poisson.toml -p lottery:z=2D")


def test_the_randomized_bounds(cli):
    rows = cli.rows("bounds -T 0,0.5D,0.9D,D,3D")
    lower = [math.floor(1000 * row["randomized_lower"]) for row in rows]
    assert lower == [1581, 1127, 1023, 1000, 1000]
    assert [math.ceil(1000 * row["randomized_upper"]) for row in rows] == [
        1582,
        1407,
        1338,
        1334,
        1223,
    ]
    [blind] = cli.rows("bounds -T 0.9D --window next")
    assert (blind["lower_bound"], blind["upper_bound"]) == (2, 2)
    assert blind["randomized_lower"] == blind["randomized_upper"] == rows[0]["randomized_upper"]


def test_the_checker_of_a_law_on_a_case_by_hand():
    # Leaving at once costs 1 or 2, and waiting costs 1.4 or 1.5. The optima are 1 and 1.5.
    law = {(): 1, (Fraction(1, 2),): 1}
    assert chance_adversary.forced_ratio(law, Fraction(1, 10), (1, 1)) == Fraction(29, 25)


@pytest.mark.parametrize(
    ("window", "counts"),
    [("0.02", (1, 3, 3)), ("0.05", (1, 2, 2)), ("0.1", (1, 1, 1)), ("0.25", (1, 1, 1))],
)
@pytest.mark.long
def test_a_law_on_three_points_forces_the_randomized_lower_bound(cli, window, counts):
    law = chance_adversary.find_law(Fraction(window), counts, 32)
    forced = chance_adversary.forced_ratio(law, Fraction(window), counts)
    [row] = cli.rows(f"bounds -T {window}D")
    assert row["randomized_lower"] == math.floor(1000 * forced) / 1000
