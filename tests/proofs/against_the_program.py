"""The program against what was extracted from the proofs. tools/prove runs these."""

import bisect
import json
import os
import random
import subprocess
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

D = 10**9  # In ticks.
KINDS = ["grid", "fine", "bursts", "near ties"]
CASES = {
    "balance": ["0"],
    "cutoff": ["0"],
    "reserve": ["0", "0.1", "0.25", "0.5", "0.7"],
    "relay": ["0.5", "0.6", "0.75", "0.9"],
    "certified:ratio=1.5": ["1.35"],
    "ab": ["2"],
}
# Without rules, cutoff is balance.
RULES = {"cutoff": "balance", "certified:ratio=1.5": "phases", "ab": "phases"}
LANES = 300  # For each kind and case.


def proved(requests):
    def ask(some):
        lines = "".join(" ".join(map(str, request)) + "\n" for request in some)
        driver = [os.environ["BATCHSIM_PROVED"]]
        said = subprocess.run(driver, input=lines, text=True, capture_output=True, check=True)
        return [list(map(Fraction, line.split())) for line in said.stdout.splitlines()]

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        parts = pool.map(ask, (requests[i : i + 25] for i in range(0, len(requests), 25)))
        return [answer for part in parts for answer in part]


def draw(kind, dice):
    """The releases of a lane, in ticks."""
    time, releases = 0, []
    longest = dice.choice([2, 5, 12, 25]) * D // 20
    for _ in range(dice.randint(1, 9)):
        if kind == "bursts":
            time += int(D * 10 ** dice.uniform(-2.2, -0.1))
        else:
            time += (
                dice.randint(1, longest) if kind == "fine" else dice.randrange(longest, 0, -D // 20)
            )
        slip = dice.randint(-2, 2) if kind == "near ties" else 0
        releases += [time + slip] * dice.choice([1, 1, 1, 1, 2, 3, 5])
    return [release - releases[0] for release in releases]


def differences(cli, policy, window, lanes, rule):
    """The lanes whose batches differ, or whose times are over two ticks apart."""
    rows = [f"{t // D}.{t % D:09},{i}\n" for i, lane in enumerate(lanes) for t in lane]
    cli.write("t.csv", "time,to\n" + "".join(rows))
    cli.out(f"run t.csv -D 1 -T {window} -p {policy} --lane-column to --log l.jsonl")
    made = defaultdict(list)
    for line in cli.lines("l.jsonl"):
        if line["action"] == "deliver":
            made[int(line["lane"])].append(round(line["time"] * D))
    asked = [[rule, Fraction(window), *(Fraction(t, D) for t in lane)] for lane in lanes]
    found = []
    for i, (lane, times) in enumerate(zip(lanes, proved(asked), strict=True)):
        exact = [time * D for time in times]
        batches = [[bisect.bisect(lane, time) for time in each] for each in (made[i], exact)]
        if batches[0] != batches[1] or any(
            abs(a - b) > 2 for a, b in zip(made[i], exact, strict=True)
        ):
            found.append((lane, made[i], list(map(float, exact))))
    return found


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("policy", "window"), [(p, t) for p in CASES for t in CASES[p]])
def test_the_program_makes_the_deliveries_of_the_proved_rule(cli, policy, window, kind):
    dice = random.Random(f"{policy} {window} {kind}")
    # balance rounds its alarm up, which differs near ties.
    lanes = [
        draw("fine" if (policy, kind) == ("balance", "near ties") else kind, dice)
        for _ in range(LANES)
    ]
    assert differences(cli, policy, window, lanes, RULES.get(policy, policy)) == []


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("period", "closes", "capacity", "wait"),
    [("1", "0.4", "9", "5"), ("0.3", "0", "20", "0.45"), ("2", "1.5", "5", "0.7")],
)
def test_cutoff_loads_the_vehicles_of_the_proved_rule(cli, kind, period, closes, capacity, wait):
    dice = random.Random(f"{kind} {period}")
    lanes = [draw(kind, dice) for _ in range(LANES)]
    # The orders of one instant are alike, so their order in the queue does not matter.
    loads = [{t: dice.randint(1, 6) for t in lane} for lane in lanes]
    rows = [
        f"{t // D}.{t % D:09},{i},{loads[i][t]}\n" for i, lane in enumerate(lanes) for t in lane
    ]
    cli.write("t.csv", "time,to,load\n" + "".join(rows))
    hours = f"--open {'0' if closes == '0' else '0-' + closes} --period {period}"
    rules = f"{hours} --capacity {capacity} --max-wait {wait} --load-column load"
    cli.out(f"run t.csv -D 1 -p cutoff --lane-column to {rules} --orders o.jsonl")
    made = defaultdict(Counter)
    for order in cli.lines("o.jsonl"):
        made[int(order["lane"])][order["delivery"], round(order["left"] * D)] += 1
    dock = ["cutoff", *map(Fraction, (period, closes, capacity, wait))]
    asked = [
        dock + [number for t in lane for number in (Fraction(t, D), load[t])]
        for lane, load in zip(lanes, loads, strict=True)
    ]
    for i, vehicles in enumerate(proved(asked)):
        assert list(made[i].values()) == vehicles[::2], lanes[i]
        for (_, time), exact in zip(made[i], vehicles[1::2], strict=True):
            assert abs(time - exact * D) <= 2, lanes[i]


def test_the_comparison_sees_a_weight_that_is_a_tenth_off(cli):
    dice = random.Random(1)
    lanes = [draw(kind, dice) for kind in KINDS for _ in range(LANES)]
    assert differences(cli, "reserve", "0.5", lanes, rule="spoilt")


def test_the_table_of_bounds_is_the_one_that_is_proved(cli):
    cli.write("t.csv", "time\n0\n")
    windows = "-T 0:2.5:0.01"
    table = cli.rows("bounds " + windows)
    runs = cli.rows(f"sweep t.csv -D 1 {windows} -p reserve -p relay")
    exact = proved([["bounds", Fraction(i, 100)] for i in range(len(table))])
    for i, (row, (lower, *ratios, assured)) in enumerate(zip(table, exact, strict=True)):
        assert (
            -1e-12 <= max(lower, 1) - row["lower_bound"] < 1e-3
        )  # A game's ratio is rounded down.
        assert [run["guarantee"] for run in runs[2 * i : 2 * i + 2]] == pytest.approx(ratios)
        assert row["upper_bound"] == pytest.approx(assured if 3 * i > 500 else ratios[1])


def test_a_new_strategy_passes_and_a_false_one_does_not(cli):
    cli.out("bounds --grid 8 -T 0.5,0.75 --memory 20 --save s.json")
    done = cli.shell(f"{cli.root}/tools/prove s.json")
    assert (done.returncode, "unachievable (6 # 8)" in done.stdout) == (0, True), done.stderr
    strategies = json.loads(cli.read("s.json"))
    strategies[1]["ratio"] = [6, 5]
    cli.write("s.json", json.dumps(strategies))
    assert cli.shell(f"{cli.root}/tools/prove s.json").returncode == 1


@pytest.mark.parametrize(
    "gap", ["Lemma x : False. Admitted.", "Axiom x : False.", "Parameter x : False."]
)
def test_a_gap_in_a_proof_is_noticed(cli, gap):
    cli.write("Gap.v", gap + " Theorem y : 0 = 1. Proof. destruct x. Qed.\n")
    done = cli.shell(f"{cli.root}/tools/prove Gap.v")
    assert (done.returncode, "x : False" in done.stderr) == (1, True), done.stderr
