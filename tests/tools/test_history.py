"""actual, percentiles, tune and the report."""

import math
import random
import re

import pytest

SHIPPED = "time,sent,to,truck\n0,4,a,1\n1,4,a,2\n2,9,a,2\n3,,a,\n1,4,b,1\n"


def test_actual_replays_history_and_the_rest_show_their_saving(cli):
    cli.write("t.csv", SHIPPED)
    table = "t.csv -D 10 --lane-column to --shipped-column sent"
    actual, *rest = cli.rows(f"run {table}")
    assert (actual["policy"], actual["cost"], actual["saving"], actual["orders"]) == (
        "actual",
        47,
        None,
        4,
    )
    assert all(row["saving"] is None for row in rest)  # The third order missed the first van.
    assert cli.json(f"run {table}")["caveat"]["mend"] == "--ready-after 3"
    actual, *rest = cli.rows(f"run {table} --ready-after 3")
    assert all(row["saving"] == pytest.approx(actual["cost"] - row["cost"]) for row in rest)
    assert "left out 1 order that was never shipped" in cli.notes
    assert cli.rows(f"run {table} --shipment-column truck")[0]["cost"] == 30 + 4 + 8 + 7 + 3
    actual = cli.rows(f"run {table} --open 0 --period 9 --capacity 1 --max-wait 3")[0]
    assert (actual["left_closed"], actual["overloaded"], actual["late"]) == (2, 1, 2)
    assert "less than the optimum, which has to keep the rules" in cli.notes
    assert "set --shipped-column" in cli.error("run scenarios/poisson.toml -p actual")


def test_shipped_dates_without_a_time(cli):
    cli.write("t.csv", "placed,sent\n2026-03-02 08:00,2026-03-02\n2026-03-02 18:00,2026-03-02\n")
    command = "run t.csv -D 10 --shipped-column sent -p actual"
    assert cli.rows(command)[0]["delay"] == pytest.approx(16 + 6)
    assert "end of that day, or its last open time; set --shipped-at" in cli.notes
    assert cli.rows(command + " --shipped-at 17:00")[0]["delay"] == 9
    bad = "placed,sent\n2026-03-02 08:00,2026-03-01\n"
    assert "t.csv:2: column 'sent': the order was shipped before" in cli.refusal(
        bad, "--shipped-column sent"
    )


def test_percentiles_are_within_one_percent(cli):
    draw = random.Random(1)
    rows = [
        (round(draw.uniform(0, 999), 3), round(draw.lognormvariate(0, 2), 3), draw.randint(1, 9))
        for _ in range(3000)
    ]
    cli.write(
        "t.csv", "time,sent,n,to\n" + "".join(f"{t},{t + w:.3f},{n},{n % 3}\n" for t, w, n in rows)
    )
    waits = sorted(w for _, w, n in rows for _ in range(n))
    flags = "--shipped-column sent --count-column n --lane-column to --percentiles 1,50,99.9,100"
    [row] = cli.rows(f"run t.csv -D 10 -p actual {flags}")
    for percent in (1, 50, 99.9, 100):
        exact = waits[math.ceil(len(waits) * percent / 100) - 1]
        assert exact - 1e-9 <= row[f"wait_p{percent}"] <= 1.01 * exact
    [row] = cli.rows("run scenarios/two-stage.toml -p alg2 --percentiles 100")
    assert row["wait_p100"] == row["longest_wait"]


def test_tune_chooses_on_the_first_half_and_scores_on_the_second(cli):
    def tuned(later_hours):
        days = [(day, (9, 10, 11, 12) if day < 15 else later_hours) for day in range(1, 29)]
        cli.write(
            "t.csv",
            "".join(f"2026-02-{day:02} {hour}:00\n" for day, hours in days for hour in hours),
        )
        return cli.rows("tune t.csv -D 40 --delay-cost 2")[0]

    same, changed = tuned((9, 10, 11, 12)), tuned((8, 12))
    assert same["rule"] == changed["rule"]
    assert (same["orders"], same["cost"], same["ratio"]) == (56, 14 * (40 + 2 * 6), 1)
    assert same["saving"] == 56 * 40 - same["cost"]
    assert changed["ratio"] > 1


def test_tune_names_only_hours_at_which_the_dock_is_open(cli):
    rows = cli.rows("tune scenarios/shop.toml")
    times = [time for row in rows if row["times"] for time in row["times"].split(",")]
    assert times
    assert all("08:00" <= time <= "17:00" for time in times)


def test_the_report_opens_with_the_finding_and_draws_what_was_asked(cli):
    cli.out("sweep scenarios/shop.toml -p actual -p adaptive -p quantity:q=2..30 --report r.html")
    page = cli.read("r.html")
    assert len(page.encode()) < 2_000_000
    for words in (
        "Shipping as it was really done cost",
        "95th-percentile wait from",
        "best policy is adaptive at T = 0.",
        "bought with more deliveries",
        "(6,320.00 in cash and 47,218.93 for waiting)",
        "More lookahead would take off another",
        "quantity: ratio against q",
        "Waits at T",
        "Orders by hour of the week",
        " of 31 policies",
        "Closed hours are grey",
        ">a day<",
    ):
        assert words in page
    assert page.index("At your prices") < page.index("<svg") and "90% interval" not in page
    marks = re.findall(r'<path [^>]*fill="(#\w+)"[^>]*><title>adaptive', page)
    strip = re.search(r'adaptive: up to .*?fill="(#\w+)"', page)
    assert len(marks) > 30 and set(marks) == {strip[1]}


def test_tune_recommends_no_rule_that_loses(cli):
    rows = {row["lane"]: row for row in cli.rows("tune scenarios/shop.toml")}
    assert rows["North"]["recommendation"] == rows["North"]["rule"]
    assert (rows["Hills"]["recommendation"], round(rows["Hills"]["saving"])) == (
        "keep today's",
        -66,
    )
    # Today's vans are the optimum of the first half, and come late in the second.
    cli.write(
        "t.csv",
        "time,left\n"
        + "".join(
            f"{100 * i + gap},{100 * i + i % 3 + 1 + 50 * (i > 9)}\n"
            for i in range(20)
            for gap in (0, i % 3 + 1)
        ),
    )
    [row] = cli.rows("tune t.csv -D 10 --time-column time --shipped-column left")
    assert row["saving"] > 0 and not row["recommended"]


@pytest.mark.parametrize("lanes", [2000, pytest.param(60_000, marks=pytest.mark.long)])
def test_a_report_changes_no_result_and_takes_any_number_of_lanes(cli, lanes):
    cli.write("t.csv", "time,to\n" + "".join(f"{i},c{i}\n" for i in range(lanes)))
    command = "sweep t.csv -D 10 --lane-column to -p alg2 -p adaptive -T 0:D:0.1D"
    assert cli.out(f"{command} --report r.html") == cli.out(command)
    assert f"largest of {lanes:,} lanes" in cli.read("r.html")
