"""A batch server through the Python package and the dispatcher."""

import itertools
import pickle
import random

import pytest

import batchsim

SERVER = {"unit": "ms", "fleet": 1, "round_trip": 20, "time_per_load": 5, "wait_ends": "return"}


def trace(size=3000, seed=1):
    """Bursts of about 30 requests, 15 ms apart, every two seconds or so."""
    dice = random.Random(seed)
    gaps = (dice.expovariate(1 / (1500 if dice.random() < 1 / 30 else 15)) for _ in range(size))
    return [round(time, 3) for time in itertools.accumulate(gaps)]


def test_a_promise_counts_until_the_batch_is_done():
    settings = SERVER | {"delivery_cost": 0, "max_wait": 40, "late_fine": 1000}
    # The first two have to leave by 10, and the third finds the server busy until 40.
    (row,) = batchsim.run([0, 4, 11], **settings, policies="timeout:wait=100")
    assert (row.late, row.cost) == (1, 40 + 36 + 54 + 1000)


def test_microseconds():
    in_us = SERVER | {"unit": "us", "round_trip": "20ms", "time_per_load": "5000µs"}
    small = batchsim.optimum([0, 1000, 2000], **in_us, delivery_cost=0)
    assert small.cost == 1000 * batchsim.optimum([0, 1, 2], **SERVER, delivery_cost=0).cost


@pytest.mark.parametrize("cost", [0, 60])
def test_adaptive_is_near_the_best_fixed_delay_and_gains_from_a_lookahead(cost):
    policies = ["adaptive", "timeout:wait=0..60:5"]
    rows = batchsim.run(trace(), **SERVER, delivery_cost=cost, policies=policies, lookahead=[0, 40])
    blind, seeing = (row.cost for row in rows if row.policy == "adaptive")
    assert seeing < blind <= 1.03 * min(row.cost for row in rows if row.policy != "adaptive")


@pytest.mark.parametrize("policy", ["timeout:wait=12", "adaptive"])
@pytest.mark.parametrize("cost", [0, 60])
def test_a_dispatcher_does_what_a_run_does(policy, cost):
    settings = SERVER | {"delivery_cost": cost, "capacity": 8, "policies": policy}
    dock = batchsim.Dispatcher(**settings)
    for number, time in enumerate(times := trace(600)):
        dock.add(time)
        dock.advance(time)
        if number == 300:
            dock = pickle.loads(pickle.dumps(dock))
    dock.close()
    assert dock.cost == pytest.approx(batchsim.run(times, **settings)[0].cost)


@pytest.mark.parametrize(("now", "call", "argument"), [(0, "advance", 10), (9, "deliver", "B")])
def test_endless_work_is_bad_input_and_leaves_a_dispatcher_as_it_was(now, call, argument):
    dock = batchsim.Dispatcher(
        delivery_cost=4, fleet=2, round_trip=1, time_per_load=7e8, policy="balance"
    )
    dock.add(0, lane="A")
    dock.add(9, lane="B", count=50)
    dock.advance(now)
    before = dock.pending(), dock.cost
    with pytest.raises(ValueError, match=r"^the fleet's work would last beyond"):
        getattr(dock, call)(argument)
    assert (dock.pending(), dock.cost) == before
