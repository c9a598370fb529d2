"""The dispatcher: cases that were worked by hand, dates, files and policies in Python."""

import copy
import csv
import pickle
import random
import subprocess
import sys
import time
from datetime import datetime, timedelta, timezone

import pytest

import batchsim


def balance(**settings):
    return batchsim.Dispatcher(delivery_cost=10, policy="balance", **settings)


def brief(departures):
    return [(each.time, each.ids) for each in departures]


def test_four_orders():
    dock = balance()
    assert (dock.guarantee, dock.next_time, dock.cost, dock.pending()) == (2, None, 0, 0)
    for at, name in zip([9, 10, 10, 10], "abcd", strict=True):
        dock.add(at, id=name)
    assert dock.next_time == 9
    assert (dock.advance(11), dock.next_time, dock.cost, dock.pending()) == ([], 12.25, 5, 4)
    [left] = dock.advance(13)
    assert left[:4] == (12.25, None, 4, ["a", "b", "c", "d"])
    assert (dock.cost, dock.guarantee, dock.surprises, dock.close()) == (20, 2, 0, [])
    with pytest.raises(ValueError, match="closed"):
        dock.add(20)


def test_a_late_order_joins_now_and_has_waited_since_its_release():
    dock = balance()
    dock.add(9, id=1)
    dock.advance(12)
    dock.add(10, id=2)
    assert (dock.cost, dock.next_time, dock.surprises, dock.guarantee) == (5, 14.5, 1, None)
    assert brief(dock.advance(15)) == [(14.5, [1, 2])]
    dock.add(8, id=1)  # It is older than those that have left.
    assert brief(dock.advance(30)) == [(18, [1])]
    dock.add(0, id=3)
    assert brief(dock.advance(30)) == [(30, [3])]
    assert dock.cost == 20 + 20 + 40


def test_a_timeout_and_a_promise_count_from_the_true_release():
    for settings in ({"policy": "timeout:wait=6"}, {"policy": "quantity:q=9", "max_wait": 6}):
        dock = batchsim.Dispatcher(delivery_cost=10, **settings)
        dock.add(4)
        dock.advance(5)
        dock.deliver()
        dock.add(2, id="late")
        assert brief(dock.advance(20)) == [(8, ["late"])]


def test_short_notice_changes_the_plan():
    dock = batchsim.Dispatcher(delivery_cost=10, policy="horizon", lookahead=30)
    dock.add([0, 2], id=["a", "b"])
    dock.advance(1)
    dock.add(3, id="c")
    assert (brief(dock.advance(50)), dock.surprises) == ([(3, ["a", "b", "c"])], 1)


def test_overruling_and_cancelling():
    dock = balance(capacity=2, open="0-1", period=24)
    dock.add([2, 3, 4, 30], id=list("abcd"), lane="North")
    dock.add(3, id="e", lane="South")
    assert dock.advance(5) == []
    assert brief(dock.deliver("North")) == [(5, ["a", "b"]), (5, ["c"])]
    assert (dock.cost, dock.pending("North"), dock.pending("South")) == (20 + 6 + 2, 0, 1)
    assert (dock.guarantee, dock.surprises) == (None, 0)
    dock.cancel("e")
    dock.cancel("d")
    assert (dock.close(), dock.cost, dock.surprises) == ([], 28, 2)


def test_a_call_that_fails_changes_nothing():
    dock = balance()
    for bad in ("soon", float("nan")):
        with pytest.raises(ValueError):
            dock.add(bad)
    with pytest.raises(ValueError, match="count"):
        dock.add(datetime(2026, 3, 2), count=0)
    dock.add(1, id="a")
    dock.advance(2)
    before = pickle.dumps(dock)
    for call, cause in [
        (lambda: dock.add(3, id="a"), "already open"),
        (lambda: dock.add([3, 4], id=["b", "b"], lane="new"), "already open"),
        (lambda: dock.add([3, 4], load=[1, -1]), "load"),
        (lambda: dock.add(datetime(2026, 3, 2)), "not a number"),
        (lambda: dock.add(1e30), "limit"),
        (lambda: dock.advance(1), "cannot go back from 2 to 1"),
        (lambda: dock.cancel("b"), "no open order"),
        (lambda: dock.deliver("West"), "unknown lane"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
        assert pickle.dumps(dock) == before


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"policy": "canonical"}, "'canonical' needs the whole input"),
        ({"policy": "actual"}, "'actual' needs the whole input"),
        ({"processing_column": "work"}, "two stages"),
        ({"policy": "quantity:q=2..3"}, "one policy"),
        ({"lookahead": [0, 1]}, "one lookahead"),
        ({"open": "never"}, "open"),
    ],
)
def test_what_it_refuses(settings, cause):
    with pytest.raises(ValueError, match=cause):
        batchsim.Dispatcher(delivery_cost=10, **settings)


class Moody(batchsim.Policy):
    fails = False

    def decide(self, view):
        if Moody.fails and view.now > 5:
            raise KeyError("not today")
        return batchsim.deliver("two") if view.pending_orders > 1 else batchsim.wait()


def test_a_policy_in_python_may_fail_and_is_copied_and_saved(tmp_path):
    dock = batchsim.Dispatcher(delivery_cost=10, policy=Moody)
    dock.add([1, 2, 6, 7], id=[1, 2, 3, 4])
    Moody.fails = True
    with pytest.raises(KeyError):
        dock.advance(10)
    Moody.fails = False
    assert dock.cost == 0
    dock.save(tmp_path / "dock")
    with pytest.raises(ValueError, match="Moody"):
        batchsim.Dispatcher.load(tmp_path / "dock")
    loaded = batchsim.Dispatcher.load(tmp_path / "dock", policy=Moody)
    for each in (loaded, copy.deepcopy(dock), pickle.loads(pickle.dumps(dock)), dock):
        assert brief(each.advance(10)) == [(2, [1, 2]), (7, [3, 4])]


@pytest.mark.parametrize("policy", ["adaptive", "periodic:every=5h", "randomized", "follow"])
def test_the_shop_leaves_as_in_a_run_and_its_files_are_needed_only_once(cli, policy):
    with open(cli.root / "scenarios/shop.csv") as file:
        rows = list(csv.DictReader(file))
    cli.write("lanes.csv", "lane,delivery_cost,capacity\nNorth,55,12\nHills,25,\n")
    cli.write("closed.txt", "2026-02-02\n")
    cli.write(
        "forecast.csv",
        "Placed,lane\n" + "\n".join(f"{r['Placed']},{r['Depot']}" for r in rows[::2]),
    )
    settings = {
        "delivery_cost": 40,
        "delay_cost": 2,
        "lookahead": "2h",
        "ready_after": "3h",
        "time_zone": "Europe/London",
        "open": "Mon-Fri 08:00-17:00",
        "lanes": cli.folder / "lanes.csv",
        "closed": cli.folder / "closed.txt",
        "forecast": cli.folder / "forecast.csv",
    }
    log = cli.folder / "log.jsonl"
    [result] = batchsim.run(
        cli.root / "scenarios/shop.csv",
        lane_column="Depot",
        time_column="Placed",
        policies=policy,
        log=log,
        **settings,
    )
    dock = batchsim.Dispatcher(policy=policy, **settings)
    for name in ("lanes.csv", "closed.txt", "forecast.csv"):
        (cli.folder / name).unlink()

    left = []
    dice = random.Random(1)
    for number, row in enumerate(rows):
        placed = datetime.fromisoformat(row["Placed"])
        if number > 100 and dice.random() < 0.3:
            left += dock.advance(placed - timedelta(hours=2, seconds=1))
        dock.add(placed, id=row["Order"], lane=row["Depot"])
        if dice.random() < 0.003:
            dock.save(cli.folder / "dock")
            dock = batchsim.Dispatcher.load(cli.folder / "dock")
    left += dock.close()
    logged = [
        (datetime.fromisoformat(line["time"]).replace(tzinfo=None), line["lane"], line["orders"])
        for line in cli.lines("log.jsonl")
        if line["action"] == "deliver"
    ]
    assert [each[:3] for each in left] == sorted(logged, key=lambda line: line[:2])
    assert (dock.cost, dock.guarantee, dock.surprises) == (result.cost, result.guarantee, 0)


def test_times_come_back_as_they_were_given_and_next_time_is_reached():
    paris = timezone(timedelta(hours=1))
    for start in (datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 9, tzinfo=paris), 1.7e9):
        dock = batchsim.Dispatcher(delivery_cost=10, unit="s", policy="balance")
        dock.add(start, count=3)
        dock.advance(start)
        due = dock.next_time
        gap = due - start
        assert (gap if isinstance(gap, float) else gap.total_seconds()) == pytest.approx(
            10 / 3, abs=2e-6
        )
        assert [each.time for each in dock.advance(due)] == [due]


def test_a_file_of_the_first_version_opens_even_if_its_policy_now_decides_otherwise(cli):
    text = (cli.root / "tests/stored/dispatchers-1.2.0/small.jsonl").read_text()
    for policy, guarantee in (("cutoff", 2), ("quantity:q=9", None)):
        cli.write("dock", text.replace('"cutoff"', f'"{policy}"'))
        for dock in (first := batchsim.Dispatcher.load(cli.folder / "dock"), copy.copy(first)):
            assert (dock.cost, dock.pending("North"), dock.guarantee) == (10 + 1 + 2, 1, guarantee)
            assert [each.ids for each in dock.close()] == [[3]]


def test_a_damaged_file_is_refused_with_its_line(cli):
    lines = (
        (cli.root / "tests/stored/dispatchers-1.2.0/small.jsonl")
        .read_text()
        .splitlines(keepends=True)
    )
    for text, cause in [
        ("".join(lines[:-1]), f"dock:{len(lines)}: .*cut short"),
        ("".join(lines).replace('"version":1', '"version":9'), "dock:1: .*version 9"),
        ("".join(lines).replace('["add",0', '["add",7', 1), "dock:2: "),
        ("", "not a saved dispatcher"),
    ]:
        cli.write("dock", text)
        with pytest.raises(ValueError, match=cause):
            batchsim.Dispatcher.load(cli.folder / "dock")
    with pytest.raises(FileNotFoundError):
        batchsim.Dispatcher.load(cli.folder / "none")


def test_a_process_that_is_killed_while_it_saves_leaves_a_file_that_opens(tmp_path):
    script = """
import batchsim, itertools, sys
dock = batchsim.Dispatcher(delivery_cost=10, policy="quantity:q=1000000")
dock.add(range(20000))
for turn in itertools.count():
    dock.advance(20000 + turn)
    dock.save(sys.argv[1])
    print(flush=True)
"""
    for turn in range(6):
        with subprocess.Popen(
            [sys.executable, "-c", script, tmp_path / "dock"], stdout=subprocess.PIPE
        ) as child:
            child.stdout.readline()
            time.sleep(0.0013 * turn)
            child.kill()
        assert batchsim.Dispatcher.load(tmp_path / "dock").pending() == 20000


CARD = [{"to": 6, "base": 8, "rate": 0.5}, {"to": 30, "base": 25}]


@pytest.mark.parametrize("policy", ["adaptive", "balance", "quantity:q=3", "reserve"])
@pytest.mark.parametrize(
    "prices", [{"tariff": CARD, "capacity": 20}, {"delivery_cost": 10, "capacity": 5}]
)
def test_it_equals_a_run_with_priorities_and_a_rate_card(policy, prices):
    dice = random.Random(3)
    times = sorted(dice.randint(0, 300) for _ in range(150))
    counts = [dice.choice([1, 1, 4]) for _ in times]
    words = [dice.choice(["express", "slow", None]) for _ in times]
    settings = {**prices, "priority": {"express": 5, "slow": 0.25}, "lookahead": 2}
    [row] = batchsim.run(times, counts=counts, priorities=words, policies=policy, **settings)
    dock = batchsim.Dispatcher(policy=policy, **settings)
    left = []
    for at, count, word in zip(times, counts, words, strict=True):
        left += dock.advance(at - 2.5)
        dock.add(at, count=count, priority=word)
    dock = copy.copy(dock)
    left += dock.close()
    assert (dock.cost, len(left), dock.guarantee) == (
        pytest.approx(row.cost),
        row.deliveries,
        row.guarantee,
    )
    assert sum(each.price for each in left) == pytest.approx(row.cost_of_deliveries)


def test_a_late_order_with_a_finer_priority():
    dock = balance()
    dock.add(0, priority=2)
    dock.add(6, priority=2)
    assert [each.time for each in dock.advance(7)] == [5]
    dock.add(3, priority=0.5)  # By 7 the two have run up 2 each, and they add 2.5 a unit.
    assert ([each.time for each in dock.advance(20)], dock.cost) == ([9.4], 40)


class Together(batchsim.RoutePolicy):
    """It is canorder, found by bisection."""

    def decide(self, view):
        def excess(wait):
            return sum(
                max(0, lane.pending_delay + lane.pending_weight * wait - lane.stop)
                for lane in view.lanes
            )

        if excess(0) >= view.trip - 1e-9:
            return batchsim.serve(view.lanes)
        low, high = 0, 100
        for _ in range(60):
            middle = (low + high) / 2
            low, high = (low, middle) if excess(middle) >= view.trip else (middle, high)
        return batchsim.wait_until(view.now + high)


@pytest.mark.parametrize(
    "policy", ["adaptive", "canorder:join=0.5", "primaldual", "guarded", Together]
)
@pytest.mark.parametrize("rules", [{}, {"open": "0-3", "period": 7, "max_wait": 9}])
def test_it_equals_a_run_on_a_route(policy, rules):
    dice = random.Random(4)
    times = sorted(round(400 * dice.random(), 3) for _ in range(200))
    lanes = [dice.choice("AAABBC") for _ in times]
    settings = {"trip_cost": 20, "delivery_cost": 4, "lookahead": 3, **rules}
    row, plain = batchsim.run(times, lanes=lanes, policies=[policy, "canorder"], **settings)
    dock = batchsim.Dispatcher(policy=policy, **settings)
    left = []
    for at, lane in zip(times, lanes, strict=True):
        left += dock.advance(at - 3.5)
        dock.add(at, lane=lane)
    late = copy.copy(dock)
    left += dock.close()
    assert (dock.cost, len({each.time for each in left})) == (pytest.approx(row.cost), row.trips)
    if policy is Together and not rules:
        assert row.cost == pytest.approx(plain.cost)
    late.add(300, lane="D", id="late")
    assert [each.ids for each in late.advance(500) if each.lane == "D"] == [["late"]]
