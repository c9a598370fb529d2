"""Other costs of delay, against worked cases and a search of every way to cut the orders."""

import functools
import itertools
import pickle
import random

import pytest

import batchsim

SHAPES = ["power=2", "power=0.5", "power=3.5", "longest"]


def delay(shape, waits):
    return max(waits) if shape == "longest" else sum(wait ** float(shape[6:]) for wait in waits)


def least_cost(times, cost, shape):
    @functools.cache
    def up_to(end):
        batches = (
            up_to(first) + cost + delay(shape, [times[end - 1] - time for time in times[first:end]])
            for first in range(end)
        )
        return min(batches, default=0)

    return up_to(len(times))


def some_times(dice, most):
    return sorted(dice.randint(0, 120) / 4 for _ in range(dice.randint(1, most)))


@pytest.mark.parametrize(
    ("times", "cost", "optima"),
    [([0, 2, 4], 10, [16, 24, 13.414214, 14]), ([0, 3, 4], 6, [11, 13, 9, 10])],
)
def test_worked_cases(times, cost, optima):
    shapes = ["linear", "power=2", "power=0.5", "longest"]
    found = [batchsim.optimum(times, delivery_cost=cost, delay_shape=s).cost for s in shapes]
    assert found == pytest.approx(optima)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_optimum_and_the_ratio_of_balance(shape):
    dice = random.Random(1)
    for _ in range(100):
        times, cost = some_times(dice, 40), dice.choice([0.5, 3, 20])
        rows = batchsim.run(times, delivery_cost=cost, delay_shape=shape, lookahead=[0, 2])
        balance, horizon, _, seeing = rows
        assert balance.optimum == pytest.approx(least_cost(times, cost, shape)), times
        assert 1 <= balance.ratio <= balance.guarantee == 2
        assert (horizon.cost, horizon.published_lower) == (balance.cost, None)
        assert seeing.ratio >= 1


def test_longest_has_a_closed_form():
    dice = random.Random(2)
    gaps = [dice.randint(0, 9) for _ in range(5000)]
    found = batchsim.optimum(
        [0, *itertools.accumulate(gaps)], delivery_cost=6, delay_shape="longest"
    )
    assert found.cost == 6 + sum(min(6, gap) for gap in gaps)


@pytest.mark.parametrize(
    ("shape", "leaves"), [("power=2", 4), ("power=0.5", 156.7504), ("longest", 25)]
)
def test_balance_leaves_when_the_shaped_delay_reaches_d(shape, leaves):
    (row,) = batchsim.run([0, 1], delivery_cost=25, delay_shape=shape, policies="balance")
    assert (row.cost, row.longest_wait) == (pytest.approx(50), pytest.approx(leaves))
    assert delay(shape, [row.longest_wait, row.longest_wait - 1]) == pytest.approx(25)


@pytest.mark.parametrize("shape", SHAPES)
def test_horizon_gains_from_a_lookahead(shape):
    dice = random.Random(3)
    times = list(itertools.accumulate(dice.expovariate(1) for _ in range(2000)))
    settings = {"delivery_cost": 4, "delay_shape": shape, "policies": "horizon"}
    blind, seeing = batchsim.run(times, **settings, lookahead=[0, 8])
    assert seeing.ratio < 1.03 < blind.ratio


@pytest.mark.parametrize("shape", SHAPES)
def test_a_policy_of_ones_own_can_ask_for_the_shaped_delay(shape):
    def own(view):
        waits = [view.now + 1 - time for time, count in view.pending for _ in range(count)]
        assert view.shaped_delay_at(view.now + 1) == pytest.approx(delay(shape, waits))
        last = view.last_time_within(view.setup.break_even)
        return batchsim.deliver() if last == view.now else batchsim.wait_until(last)

    times = some_times(random.Random(4), 60)
    ours, balance = batchsim.run(
        times, delivery_cost=3, delay_shape=shape, policies=[own, "balance"]
    )
    assert ours.cost == balance.cost


@pytest.mark.parametrize("policy", ["balance", "horizon", "timeout:wait=2"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_dispatcher_does_what_a_run_does(shape, policy):
    settings = {"delivery_cost": 3, "delay_shape": shape, "policies": policy}
    dock = batchsim.Dispatcher(**settings)
    for time in (times := sorted(set(some_times(random.Random(5), 90)))):
        dock.add(time)
        dock.advance(time)
        dock = pickle.loads(pickle.dumps(dock))
    dock.close()
    assert dock.cost == pytest.approx(batchsim.run(times, **settings)[0].cost)


def test_a_dispatcher_refuses_a_load_and_goes_on():
    dock = batchsim.Dispatcher(delivery_cost=3, delay_shape="longest", policies="balance")
    with pytest.raises(ValueError, match="a shape of delay cannot be used together with loads"):
        dock.add(0, load=2)
    dock.add(1)
    assert [departure.time for departure in dock.close()] == [4]


def test_the_worst_case_of_balance_is_2(cli):
    (row,) = cli.rows("worst -p balance --delay-shape power=2 --budget 2000 --save w.toml")
    assert 1.99 < row["ratio"] <= 2
    assert cli.rows("run w.toml")[0]["cost"] == row["cost"]


@pytest.mark.parametrize("text", ["power=0", "power=-1", "power", "square"])
def test_what_is_no_shape_is_refused(cli, text):
    assert "power" in cli.error(f"run scenarios/poisson.toml --delay-shape {text}")


def test_times_stay_exact_where_d_is_far_above_the_waits():
    times, cost = [0, 9_000.25, 9_500.5, 30_000.75], 10**12
    found = batchsim.optimum(times, delivery_cost=cost, delay_shape="power=3")
    assert found.cost == pytest.approx(least_cost(times, cost, "power=3"), rel=1e-12)


def test_a_wait_beyond_the_range_of_time_is_not_cut_short():
    with pytest.raises(RuntimeError, match="beyond the range of time"):
        batchsim.run([0], delivery_cost=400, delay_shape="power=0.1", policies="balance")
