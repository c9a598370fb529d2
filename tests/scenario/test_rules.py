"""Dispatch rules, through the program."""

import datetime
import json
import random
import sys
from zoneinfo import ZoneInfo

import pytest

NINE = "delivery_cost = 10\nunit = 'h'\n[orders]\ntimes = [9, 10, 10, 10, 16, 19, 31, 33, 40]\n"
HOURS = "--open 'Mon-Fri 08:00-17:00'"
LOADS = "loads = [4, 3, 3, 2, 5, 12, 1, 6, 2]"


def departures(cli, arguments):
    cli.out(f"run {arguments} --log l.jsonl")
    return [line["time"] for line in cli.lines("l.jsonl") if line["action"] == "deliver"]


@pytest.mark.parametrize(
    ("more", "flags", "costs", "times"),
    [
        ("", "", (46, 70, 59, 80), [12, 19, 34, 43]),
        ("", "--capacity 3", (55, 70, 64, 91), [10, 13, 19, 34, 43]),
        ("", "--max-wait 2", (53, 70, 63, 63), [11, 18, 21, 33, 42]),
        ("", HOURS, (57, 74, 98, 109), [12, 32, 36, 56]),
        ("[rules]\nopen = 'Mo-Fr 12:00,17:00'", "", (76, 76, 104, 105), [12, 36, 60]),
        ("", f"--capacity 3 --max-wait 2 {HOURS}", (74, 74, 81, 81), [10, 12, 17, 32, 35, 41]),
        (LOADS, "--capacity 10", (69, 80, 84, 91), [10, 13, 19, 19, 19, 34, 43]),
    ],
)
def test_worked_cases(cli, more, flags, costs, times):
    cli.write("s.toml", NINE + more)
    rows = cli.rows(f"run s.toml {flags} -p immediate -p timeout:wait=3 -p balance")
    assert (rows[0]["optimum"], *(row["cost"] for row in rows)) == pytest.approx(costs)
    assert departures(cli, f"s.toml {flags} -p timeout:wait=3") == times
    best = cli.json(f"optimum s.toml {flags}")
    assert best["cost"] == 10 * len(best["schedule"]) + sum(d["delay"] for d in best["schedule"])


def test_results_and_log_say_what_rules_did(cli):
    cli.write("s.toml", NINE)
    [row] = cli.rows(
        f"run s.toml --capacity 3 --max-wait 2 {HOURS} -p timeout:wait=3 --log l.jsonl"
    )
    assert (row["late"], row["fill"], row["published_upper"]) == (1, 0.5, None)
    rules = [line["rule"] for line in cli.lines("l.jsonl") if line["action"] == "deliver"]
    assert rules == ["capacity", "promise", "promise", "booked", "promise", "promise"]
    cli.write("s.toml", NINE + LOADS)
    assert cli.json("optimum s.toml --capacity 10")["queue_order"]


def test_a_guarantee_appears_only_where_it_holds(cli):
    cli.write("s.toml", NINE)

    def shown(flags):
        rows = cli.rows(f"run s.toml -T 5 -p balance -p cutoff -p assured -p relay {flags}")
        return [row["guarantee"] for row in rows]

    assert shown(HOURS) == [None, 2, 2, None]
    assert shown("--capacity 3") == [2, 2, 2, None]
    cli.write("s.toml", "delivery_cost = 10\n[orders]\ntimes = [0, 0.001]\nloads = [1, 0]")
    assert shown("--capacity 1") == [None] * 4
    assert cli.rows("run s.toml --capacity 1 -p cutoff")[0]["ratio"] > 2.9


@pytest.mark.parametrize("zone", ["Europe/London", "America/Sao_Paulo", "Australia/Lord_Howe"])
def test_a_calendar_agrees_with_zoneinfo_across_changes_of_the_clocks(cli, zone):
    local, utc = ZoneInfo(zone), datetime.UTC
    draw = random.Random(1)
    start = datetime.datetime(2018, 1, 1, tzinfo=utc)
    times = sorted(
        {start + datetime.timedelta(minutes=30 * draw.randrange(17500)) for _ in range(900)}
    )

    def leaves(time):
        while True:
            wall = time.astimezone(local)
            minute, day = wall.hour * 60 + wall.minute, wall.weekday()
            is_open = (day == 5 and minute >= 22 * 60) or (day == 6 and minute <= 6 * 60)
            if (is_open or (day < 3 and minute == 750)) and not (wall.month == 7 and wall.day <= 9):
                return time
            time += datetime.timedelta(minutes=30)

    cli.write("t.csv", "\n".join(time.isoformat() for time in times))
    cli.write("shut.txt", "date,name\n2018-07-01..2018-07-08,works\n2018-07-09 # and a day\n")
    flags = f"--time-zone {zone} --open 'Sat 22:00-06:00' --open 'Mon-Wed 12:30' --closed shut.txt"
    found = departures(cli, f"t.csv -D 40 -p immediate {flags}")
    assert [datetime.datetime.fromisoformat(t) for t in found] == sorted(set(map(leaves, times)))


def test_local_times_that_occur_twice_or_never_are_pointed_out(cli):
    table = "2026-03-29 00:30\n2026-03-29 01:30\n2026-10-25 01:30\n"
    assert [time for time, _ in cli.orders(table, "--time-zone Europe/London")] == [
        "2026-03-29T00:30:00+00:00",
        "2026-03-29T02:00:00+01:00",
        "2026-10-25T01:30:00+01:00",
    ]
    assert "t.csv:2: a local time occurs never" in cli.notes
    assert "t.csv:3: a local time occurs twice" in cli.notes


def test_due_dates_loads_and_handling_time(cli):
    cli.write(
        "t.csv",
        "id,at,due,kg\na,2026-03-02 08:00,2026-03-02,0.1\na,,,0.2\nb,2026-03-03 09:00,,0.3\n",
    )
    table = "t.csv -D 1000 --order-column id --due-column due --load-column kg"
    assert departures(cli, f"{table} --capacity 0.3 -p balance") == [
        "2026-03-02T08:00:00",
        "2026-03-03T09:00:00",
    ]
    assert departures(cli, f"{table} -p balance")[0].startswith("2026-03-02T23:59:59.99")
    assert cli.json(f"optimum {table} --ready-after 17h")["late"] == 1
    cli.write("s.toml", NINE)
    free, paid = (cli.rows(f"run s.toml -p ab {flags}")[0] for flags in ("--ready-after 4", "-T 4"))
    assert (free["cost"], free["guarantee"]) == (paid["cost"], paid["guarantee"])


def test_each_lane_has_its_own_terms(cli):
    cli.write("t.csv", "time,to\n" + "".join(f"{t},{lane}\n" for t in (0, 3, 5) for lane in "abcd"))
    cli.write(
        "l.csv", "lane;delivery_cost;capacity;max_wait;open\na;2,5;;;\nb;;2;;\nc;;;;6\nz;1;;;\n"
    )
    best = cli.json("optimum t.csv -D 10 --lane-column to --lanes l.csv --period 8 --by-lane")
    assert [lane["cost"] for lane in best["lanes"]] == [7, 22, 20, 17]
    assert "'z'" in cli.notes
    rows = cli.rows("run t.csv -D 10 --lane-column to --lanes l.csv --period 8 -p immediate")
    assert rows[0]["cost"] == 7.5 + 30 + 20 + 30


def test_generated_orders_read_back_under_the_same_rules(cli):
    direct = cli.json("optimum scenarios/pallet-truck.toml")["cost"]
    cli.out("generate scenarios/pallet-truck.toml -o t.csv")
    flags = "--count-column count --load-column load --due-column due --capacity 12"
    assert (
        cli.json(f"optimum t.csv -D 180 --delay-cost 1.5 {flags} --open 'Mon-Fri 07:00-16:00'")[
            "cost"
        ]
        == direct
    )


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("2026-03-02", "--open ''", "--open: this calendar never opens"),
        ("2026-03-02", "--closed 2000-01-01..2999-01-01", "--closed: the calendar never opens"),
        ("2026-03-02", "--open 'Mon-Fry 08:00'", "--open: 'Fry' is not a day"),
        ("2026-03-02", "--open 25:00", "--open: '25:00' is not a time of day"),
        ("2026-03-02", "--capacity 0", "--capacity: a capacity of 0"),
        ("2026-03-02", "--capacity 2.5", "--capacity: '2.5' is not a whole number"),
        ("2026-03-02", "--max-wait=-1", "--max-wait: '-1' is negative"),
        ("2026-03-02", "--time-zone Mars/Olympus", "--time-zone: unknown time zone"),
        ("2026-03-02 08:00+01:00", "--open 17:00", "set --time-zone"),
        ("1", "--open 17:00", "set --unit"),
        ("1", "--period 2", "set --open"),
        ("1", "--closed 2026-01-01", "--closed: this needs orders with dates"),
        ("t,kg\n1,2\n2,-1", "--load-column kg", "t.csv:3: column 'kg': '-1' is negative"),
        ("t,p\n1,2", "--processing-column p --capacity 2", "two stages cannot be used together"),
    ],
)
def test_bad_rules_are_refused_by_name(cli, table, flags, message):
    assert message in cli.refusal(table, flags)


@pytest.mark.parametrize(
    "rules", ["--capacity 3", "--max-wait 0.3D", "--open 0-20,70 --period 150"]
)
def test_worst_keeps_the_rules_and_finds_cutoff_near_its_ratio(cli, rules):
    [row] = cli.rows(f"worst -p cutoff -D 100 --budget 16000 --save s.toml {rules}")
    assert 1.9 < row["ratio"] <= 2
    assert cli.rows("run s.toml")[0]["ratio"] == row["ratio"]


def test_lanes_share_the_closed_days(cli):
    first = datetime.date(2026, 1, 1)
    cli.write("days.txt", "".join(f"{first + datetime.timedelta(2 * i)}\n" for i in range(30_000)))
    cli.write("t.csv", "time,to\n" + "".join(f"2026-01-02,{i}\n" for i in range(1400)))
    cli.write(
        "l.csv", "lane,open\n" + "".join(f"{i},{i // 60:02}:{i % 60:02}\n" for i in range(1400))
    )
    flags = "-D 4 --lane-column to --lanes l.csv --closed days.txt --format json"
    meter = "import resource as r, os, sys; os.system(sys.argv[1]); "
    meter += "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    done = cli.shell(f"{sys.executable} -c '{meter}' 'batchsim optimum t.csv {flags} -o r.json'")
    assert json.loads(cli.read("r.json"))["delay"] == pytest.approx(1399 * 700 / 60)
    assert int(done.stdout) < 500_000  # A copy for each lane would take 670,000 KiB.


def test_a_plan_looks_past_a_vehicle_that_fills(cli):
    cli.write("s.toml", "delivery_cost = 10\n[orders]\ntimes = [0, 6, 7, 7, 9]")
    # The first order leaves alone, since that pairs the others better.
    assert cli.rows("run s.toml -p horizon -T 20 --capacity 2")[0]["cost"] == 33
