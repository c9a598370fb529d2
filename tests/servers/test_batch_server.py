"""A batch server in each command, against a simulation of Triton's rule that is written here."""

import collections
import itertools
import math
import random
import statistics

import pytest

FLAGS = "--unit ms --fleet 1 --round-trip 20 --time-per-load 5 --wait-ends return --capacity 8"


def trace(size=3000, seed=1):
    """Bursts of about 30 requests, 15 ms apart, every two seconds or so."""
    dice = random.Random(seed)
    gaps = (dice.expovariate(1 / (1500 if dice.random() < 1 / 30 else 15)) for _ in range(size))
    return [round(time, 3) for time in itertools.accumulate(gaps)]


def serve(times, delay, servers=1, preferred=8):
    """Each request's latency, the first request of each batch, and the time that was worked."""
    free, latencies, firsts, work = [0] * servers, [], [], 0
    while (first := len(latencies)) < len(times):
        fills = times[first + preferred - 1] if first + preferred <= len(times) else math.inf
        start = max(min(free), min(times[first] + delay, fills))
        batch = [time for time in times[first : first + 8] if time <= start + 1e-9]
        free[free.index(min(free))] = done = start + 20 + 5 * len(batch)
        latencies += [done - time for time in batch]
        firsts.append(first)
        work += done - start
    return latencies, firsts, work / servers / (max(free) - times[0])


def p99(values):
    return sorted(values)[math.ceil(0.99 * len(values)) - 1]


def write_trace(cli, times):
    cli.write("t.csv", "time\n" + "".join(f"{time}\n" for time in times))


@pytest.mark.parametrize("servers", [1, 2])
@pytest.mark.parametrize(("delay", "preferred"), [(0, 8), (12, 8), (50, 3)])
def test_a_fixed_delay_is_the_rule_of_triton(cli, servers, delay, preferred):
    write_trace(cli, times := trace())
    flags = FLAGS.replace("fleet 1", f"fleet {servers}")
    policy = f"timeout:wait={delay},q={preferred}"
    (row,) = cli.rows(f"compare t.csv {flags} -D 0 -p {policy} --orders o.jsonl")
    latencies, firsts, busy = serve(times, delay, servers, preferred)
    assert row["deliveries"] == len(firsts)
    assert (row["cost"], row["longest_wait"]) == pytest.approx((sum(latencies), max(latencies)))
    assert row["utilisation"] == pytest.approx(busy)
    assert p99(latencies) - 1e-6 <= row["wait_p99"] <= 1.01 * p99(latencies)
    assert [order["wait"] for order in cli.lines("o.jsonl")] == pytest.approx(latencies)
    assert "queue order" not in cli.notes


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (f"{FLAGS} -D 0 -p balance", "'balance' cannot be used with a delivery cost of 0"),
        (f"{FLAGS} -D 0 -p timeout", "give wait=VALUE"),
        (f"{FLAGS} -D 0 -T 0.5D", "share of D, which is 0"),
        (f"{FLAGS} -D 0 --max-wait 2D", "share of D, which is 0"),
        ("-D 0", "unless there is a fleet"),
        ("-D 4 --time-per-load 1", "needs a fleet"),
        ("-D 4 --wait-ends return", "needs a fleet"),
        ("-D 4 --fleet 1 --round-trip 1 --time-per-load 7e8", "beyond the range of time"),
    ],
)
def test_refusals(cli, flags, words):
    write_trace(cli, trace(50))
    assert words in cli.error(f"run t.csv {flags}")


def test_an_optimum_that_costs_nothing(cli):
    write_trace(cli, [0, 100])
    flags = "run t.csv -D 0 --fleet 1 --round-trip 4 -p immediate -p timeout:wait=1"
    assert [row["ratio"] for row in cli.rows(flags)] == [1, None]
    assert "inf" in cli.out(flags + " --report r.html")


def test_the_rule_for_a_target_is_scored_on_the_later_half(cli):
    write_trace(cli, times := trace())
    answer = cli.json(f"tradeoff t.csv {FLAGS} --target-wait p99=300ms --report r.html")
    chosen = answer["chosen"]
    settings = dict(part.split("=") for part in chosen["policy"].split(":")[1].split(","))
    delay = float(settings["wait"].removesuffix("ms"))
    latencies, firsts, _ = serve(times, delay, preferred=int(settings.get("q", 8)))
    assert p99(latencies[:1500]) <= 300
    assert chosen["deliveries"] == sum(first >= 1500 for first in firsts)
    assert chosen["wait_p99"] == pytest.approx(p99(latencies[1500:]), rel=0.01)
    assert chosen["meets_target"] == (chosen["wait_p99"] <= 300)
    for other in (0, 20, 50, 100, 150, 200, 250):
        waits, starts, _ = serve(times, other)
        if p99(waits[:1500]) < 297:
            assert sum(first < 1500 for first in starts) >= sum(first < 1500 for first in firsts)


def test_a_rule_that_fails_later_is_not_recommended(cli):
    write_trace(cli, [100 * i for i in range(500)] + [50_000 + 6 * i for i in range(500)])
    text = " ".join(cli.out(f"tradeoff t.csv {FLAGS} --target-wait p99=200ms").split())
    assert "misses the target" in text
    assert "2 servers would do" in text


def test_how_many_servers_it_takes(cli):
    write_trace(cli, times := trace())
    answer = cli.json(f"tradeoff t.csv {FLAGS} --target-wait p99=32ms")
    enough = next(
        servers
        for servers in itertools.count(1)
        if max(p99(half) for half in (lambda w: (w[:1500], w[1500:]))(serve(times, 0, servers)[0]))
        <= 32
    )
    assert (answer["chosen"], answer["servers_needed"]) == (None, enough)
    assert cli.json(f"tradeoff t.csv {FLAGS} --target-wait p99=24ms")["servers_needed"] is None
    assert "would not help" in cli.out(f"tradeoff t.csv {FLAGS} --target-wait p99=24ms")


def test_more_volume_has_times_of_its_own_and_keeps_the_bursts(cli):
    write_trace(cli, times := trace())
    more = cli.rows("generate t.csv --unit ms -D 20 --volume 10")
    assert sum(row["count"] for row in more) == 30_000
    assert len(more) > 29_900

    def by_second(instants):
        counts = collections.Counter(int(time // 1000) for time in instants)
        return [counts[second] for second in range(int(times[-1] // 1000))]

    assert statistics.correlation(by_second(times), by_second(row["time"] for row in more)) > 0.95


def test_an_overloaded_server_is_called_so(cli):
    write_trace(cli, trace())
    rows = cli.rows(f"run t.csv {FLAGS} -D 0 -p immediate --vary volume=1,30")
    assert rows[0]["utilisation"] < 0.5 < 0.98 < rows[1]["utilisation"]
    assert cli.notes.count("overloaded") == 1
    assert rows[1]["ratio"] < 1.01
