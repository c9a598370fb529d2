"""The optimum of a server against worked cases, and against a search of every schedule."""

import functools
import itertools
import math
import random

import pytest

import batchsim

SERVER = {"delivery_cost": 0, "fleet": 1, "round_trip": 4, "time_per_load": 1}


def least_cost(orders, settings, in_queue_order):
    """Tries each batch that could be next. An order is (time, lane, load, priority)."""
    until_done = settings.get("wait_ends") == "return"
    room = settings.get("capacity") or math.inf
    due = settings.get("max_wait", math.inf)

    def batches(waiting):
        for lane in {orders[i][1] for i in waiting}:
            own = [i for i in waiting if orders[i][1] == lane]
            for size in range(1, len(own) + 1):
                yield from [own[:size]] if in_queue_order else itertools.combinations(own, size)

    @functools.cache
    def rest(waiting, free):
        best = math.inf if waiting else 0
        for batch in batches(waiting):
            load = sum(orders[i][2] for i in batch)
            if load > room:
                continue
            start = max(free[0], *(orders[i][0] for i in batch))
            if "open" in settings and start % 10 > 4:
                start += 10 - start % 10
            done = start + settings["round_trip"] + settings["time_per_load"] * load
            cost = settings["delivery_cost"]
            for time, _, _, priority in (orders[i] for i in batch):
                wait = (done if until_done else start) - time
                cost += priority * wait + (wait > due) * settings.get("late_fine", 0)
            # No later batch starts before this one.
            later = tuple(sorted(max(start, time) for time in (*free[1:], done)))
            best = min(best, cost + rest(tuple(i for i in waiting if i not in batch), later))
        return best

    return rest(tuple(range(len(orders))), (0,) * settings["fleet"])


def random_settings(dice):
    return {
        "delivery_cost": dice.choice([0, 0, 3, 10]),
        "fleet": dice.choice([1, 1, 2, 3]),
        "round_trip": dice.randint(1, 8),
        "time_per_load": dice.randint(0, 3),
        "capacity": dice.choice([None, 3, 4, 6]),
        "wait_ends": dice.choice(["return", "return", "departure"]),
    }


@pytest.mark.parametrize(("times", "cost"), [([0, 1], 13), ([0, 1, 2], 23)])
def test_worked_cases(times, cost):
    assert batchsim.optimum(times, **SERVER, wait_ends="return").cost == cost


def test_equal_requests_gain_nothing_from_another_order_of_service():
    dice = random.Random(1)
    for _ in range(300):
        times = sorted(dice.randint(0, 20) for _ in range(dice.randint(1, 6)))
        settings = random_settings(dice)
        found = batchsim.optimum(times, **settings)
        least = least_cost([(time, "", 1, 1) for time in times], settings, in_queue_order=False)
        assert (found.exact, found.cost) == (True, least), (times, settings)


@pytest.mark.parametrize("lanes", ["a", "ab"])
@pytest.mark.parametrize(
    "more", [{}, {"open": "0-4", "period": 10}, {"max_wait": 9, "late_fine": 7}], ids=str
)
@pytest.mark.parametrize("alike", [True, False])
def test_with_loads_priorities_lanes_and_rules(lanes, more, alike):
    dice = random.Random(2)
    for _ in range(60):
        times = sorted(dice.sample(range(30), dice.randint(1, 9)))
        orders = [
            (time, dice.choice(lanes), *((1, 1) if alike else dice.choices([1, 2, 3], k=2)))
            for time in times
        ]
        table = dict(
            zip(["time", "lane", "load", "priority"], zip(*orders, strict=True), strict=True)
        )
        settings = random_settings(dice) | more
        columns = {"time_column": "time", "lane_column": "lane"}
        if not alike:
            columns |= {"load_column": "load", "priority_column": "priority"}
        found = batchsim.optimum(table, **settings, **columns)
        least = least_cost(orders, settings, in_queue_order=True)
        assert found.cost <= least + 1e-6 <= found.best_found + 2e-6, (orders, settings)
        assert found.exact or lanes == "ab"
        for row in batchsim.run(
            table, **settings, **columns, policies=["adaptive"], lookahead=[0, 5]
        ):
            assert row.cost >= least - 1e-6


@pytest.mark.parametrize("fleet", [1, 3])
@pytest.mark.parametrize("capacity", [None, 8])
@pytest.mark.parametrize("gap", [0.5, 2.5])
def test_a_small_budget_gives_bounds_around_what_a_large_one_finds(fleet, capacity, gap):
    dice = random.Random(3)
    times = list(itertools.accumulate(round(dice.expovariate(fleet / gap), 2) for _ in range(300)))
    settings = SERVER | {"fleet": fleet, "capacity": capacity, "wait_ends": "return"}
    best = batchsim.optimum(times, **settings)
    for budget in (0, 100, 3000):
        found = batchsim.optimum(times, **settings, node_budget=budget)
        assert found.cost <= best.best_found + 1e-6
        assert found.best_found >= best.cost - 1e-6
