"""Policies that are written in Python, and the manual's examples."""

import re
import signal
import subprocess
import sys
import traceback

import pytest

import batchsim

STREAM = {"generator": "poisson", "rate": 1, "count": 2000, "mean_size": 2}


class Balance(batchsim.Policy):
    sight = "none"

    def decide(self, view):
        if view.pending_delay >= self.setup.break_even:
            return batchsim.deliver("enough")
        return batchsim.wait_until(view.when_delay_reaches(self.setup.break_even))


@pytest.mark.parametrize(
    "rules", [{}, {"capacity": 5, "open": "0-3", "period": 7}, {"unit": "h", "delay_cost": 3}]
)
def test_it_gives_what_the_same_policy_gives_in_cpp(rules):
    ours, theirs = batchsim.run(STREAM, delivery_cost=10, policies=[Balance, "balance"], **rules)
    assert (ours.policy, ours.cost) == ("Balance", theirs.cost)


def after_three(view):
    oldest = view.pending[0].time
    return batchsim.deliver() if view.now - oldest >= 3 else batchsim.wait_until(oldest + 3)


def by_our_own_clock(view):
    amount = 0.1 * 3  # A little over 0.3.
    if view.pending_delay >= amount:
        return batchsim.deliver()
    return batchsim.wait_until(view.when_delay_reaches(amount))


def by_its_own_sums(view):
    missing = 0.3 - sum(count * (view.now - time) for time, count in view.pending)
    if missing <= 0:
        return batchsim.deliver()
    return batchsim.wait_until(view.now + missing / view.pending_orders)


class AfterThreeOnARoute(batchsim.RoutePolicy):
    def decide(self, view):
        (lane,) = view.lanes
        if view.now - lane.oldest >= 3:
            return batchsim.serve(lane)
        return batchsim.wait_until(lane.oldest + 3)


@pytest.mark.parametrize(
    ("policy", "twin", "rules"),
    [
        (after_three, "timeout:wait=3", {}),
        (by_our_own_clock, "balance", {}),
        (by_its_own_sums, "balance", {}),
        (AfterThreeOnARoute, "timeout:wait=3", {"trip_cost": 1}),
    ],
)
@pytest.mark.parametrize("start", [0, -40, 1000])
def test_a_policy_that_is_right_in_real_numbers_needs_no_epsilon(policy, twin, rules, start):
    times = [round(start + 1.1 + 3.7 * order, 1) for order in range(200)]
    ours, theirs = batchsim.run(times, delivery_cost=0.3, policies=[policy, twin], **rules)
    assert ours.cost == theirs.cost


def test_it_sees_priorities_and_can_ask_the_rate_card():
    seen = []

    def watch(view):
        prices = (view.setup.break_even, view.setup.price(7), view.setup.price(31), view.fare)
        seen.append(
            (
                view.pending_orders,
                view.pending_weight,
                view.pending_delay,
                view.pending,
                view.queue[0].priority,
                *prices,
            )
        )
        return batchsim.wait()

    orders = {
        "counts": [2, 1],
        "priorities": [0.25, 3],
        "loads": [5, 4],
        "tariff": {"to": [6, 30], "base": [8, 25]},
    }
    batchsim.run([0, 4], policies=watch, delay_cost=2, **orders)
    assert seen[-1] == (3, 3.5, 2, [(0, 2), (4, 1)], 0.25, 4, 12.5, float("inf"), 8)
    ours, theirs = batchsim.run([0, 4], policies=[Balance, "balance"], **orders)
    assert ours.cost == theirs.cost


def test_it_sees_its_window_in_the_users_units_and_no_more():
    seen = []

    def watch(view):
        seen.append(
            (view.now, view.known_until, view.pending_delay, view.visible, view.setup.lookahead)
        )
        return batchsim.wait()

    batchsim.run(
        [100.5, 102, 110],
        counts=[2, 1, 1],
        delivery_cost=40,
        delay_cost=2,
        lookahead=3,
        policies=watch,
    )
    assert seen[:3] == [
        (100.5, 103.5, 0, [(102, 1)], 3),
        (102, 105, 3, [], 3),
        (107, 110, 18, [(110, 1)], 3),
    ]


def test_each_run_has_its_own_state():
    class Every(batchsim.Policy):
        def __init__(self, n):
            self.n, self.calls = n, 0

        def decide(self, view):
            self.calls += 1
            return batchsim.wait() if self.calls % self.n else batchsim.deliver()

    rows = batchsim.sweep(
        range(6),
        delivery_cost=9,
        lookahead=[0, 0.0001],
        window="next",
        policies=[Every(2), Every(3)],
    )
    assert [(row.policy, row.deliveries) for row in rows] == [
        ("Every(n=2)", 3),
        ("Every(n=3)", 2),
    ] * 2


def test_it_works_in_worst():
    assert 1.95 < batchsim.worst(policies=Balance, budget=2000)[0].ratio < 2.0001


def test_a_view_or_a_setup_that_is_kept_raises():
    kept = []
    batchsim.run(
        [1, 2],
        delivery_cost=1,
        policies=lambda view: kept.append((view, view.setup)) or batchsim.deliver(),
    )
    for view, setup in kept:
        for name in ("now", "known", "setup", "queue"):
            with pytest.raises(RuntimeError, match="expired"):
                getattr(view, name)
        with pytest.raises(RuntimeError, match="over"):
            setup.next_open(1)


def test_an_exception_arrives_with_its_traceback_and_leaves_no_file(tmp_path):
    def fragile(view):
        return {}[view.now]

    with pytest.raises(KeyError) as raised:
        batchsim.sweep(
            STREAM, delivery_cost=1, policies=["guarded", fragile], log=tmp_path / "l.csv"
        )
    assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "fragile"
    assert not list(tmp_path.iterdir())
    with pytest.raises(TypeError, match="decide returned None"):
        batchsim.run([1], delivery_cost=1, policies=lambda view: None)
    with pytest.raises(ValueError, match="must lie ahead"):
        batchsim.run([1], delivery_cost=1, policies=lambda view: batchsim.wait_until(view.now))


@pytest.mark.parametrize("policy", ["'guarded'", "spin"])
def test_an_interrupt_stops_a_study_that_would_never_end(policy):
    script = f"""
import batchsim, threading
def spin(view):
    while True: pass
threading.Timer(0.3, print, ['running'], {{'flush': True}}).start()
try: batchsim.worst(policies={policy}, lookahead=0.5, budget=10**12)
except KeyboardInterrupt: print('stopped')
"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "stopped\n"
        finally:
            child.kill()


def test_progress_counts_the_runs():
    calls = []
    batchsim.compare(
        STREAM,
        delivery_cost=1,
        replications=3,
        policies="alg2",
        progress=lambda *both: calls.append(both),
    )
    assert calls[-1] == (6, 6)


@pytest.mark.parametrize(
    "page",
    [
        "docs/guides/python.md",
        "docs/guides/live.md",
        "docs/guides/gym.md",
        "docs/guides/writing-a-policy.md",
        "docs/reference/python-package.md",
    ],
)
def test_the_manuals_examples_print_what_it_says(cli, page, monkeypatch, capsys):
    monkeypatch.chdir(cli.folder)
    blocks = re.findall(r"```python\n(.*?)```", (cli.root / page).read_text(), re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", block)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_worst_ends_with_the_smallest_inputs(seed):
    def careless(view):
        """As balance, but it forgets a heavy second point that comes soon after a lone order."""
        points = view.known
        forgets = len(points) == 2 and points[0].count == 1 and points[1].count > 100
        if forgets and points[1].time - points[0].time < 0.1:
            time = points[1].time + 0.5
        else:
            time = view.when_delay_reaches(1)
        return batchsim.deliver() if time <= view.now else batchsim.wait_until(time)

    (known,) = batchsim.run([0, 1e-6], counts=[1, 1000], delivery_cost=1, policies=careless)
    (found,) = batchsim.worst(policies=careless, budget=1000, seed=seed)
    assert (found.points, found.ratio) == (2, pytest.approx(known.ratio, rel=0.01))
