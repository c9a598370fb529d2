import csv
import io
import random
from datetime import datetime, timedelta

import pytest

FOUR = "id,time\na,9\nb,10\nc,10\nd,10\n"
FLAGS = "t.csv -D 10 -p balance --order-column id"


def advice(cli, flags):
    return [(row["action"], row["time"], row["order_ids"]) for row in cli.rows(f"advise {flags}")]


def test_four_orders(cli):
    cli.write("t.csv", FOUR)
    assert advice(cli, f"{FLAGS} --now 8") == []
    assert "no order is open" in cli.out(f"advise {FLAGS} --now 8")
    assert advice(cli, f"{FLAGS} --now 9.5") == [("wait", 19, ["a"])]
    assert advice(cli, f"{FLAGS} --now 9.5 -T 1") == [("wait", 12.25, ["a"])]
    assert advice(cli, f"{FLAGS} --now 11") == [("wait", 12.25, list("abcd"))]
    assert advice(cli, f"{FLAGS} --now 13") == [("deliver", 13, list("abcd"))]
    [row] = csv.DictReader(io.StringIO(cli.out(f"advise {FLAGS} --now 13 --format csv")))
    assert (row["order_ids"], row["longest_wait"], row["load"]) == (
        '["a", "b", "c", "d"]',
        "4",
        "4",
    )
    assert "set --now" in cli.error(f"advise {FLAGS}")
    assert "needs the whole input" in cli.error("advise t.csv -D 10 --now 9 -p canonical")


def test_each_full_vehicle_has_a_row_and_a_closed_dock_is_booked(cli):
    cli.write("t.csv", FOUR + "e,10.5\n")
    assert advice(cli, f"{FLAGS} --now 11 --capacity 2") == [
        ("deliver", 11, ["a", "b"]),
        ("deliver", 11, ["c", "d"]),
        ("wait", 20.5, ["e"]),
    ]
    assert advice(cli, f"{FLAGS} --now 13 --open 0-8 --period 24") == [("book", 24, list("abcde"))]


def test_orders_may_have_left_in_any_order_and_an_old_one_is_set_aside(cli):
    shipped = "".join(f"s{hour},{hour},{hour + 1}\n" for hour in range(1, 60, 5))
    cli.write("t.csv", f"id,time,left\n<old>,0,\n{shipped}new,59,70\n")
    flags = f"advise {FLAGS} --time-column time --shipped-column left"
    [row] = cli.rows(f"{flags} --now 8")
    assert (row["action"], row["time"], row["order_ids"], row["stale"]) == (
        "wait",
        10,
        ["<old>"],
        0,
    )
    [row] = cli.rows(f"{flags} --now 60 --report r.html")
    assert (row["action"], row["order_ids"], row["stale_ids"]) == (
        "wait",
        ["new"],
        ["<old>"],
    )
    assert "set aside as cancelled" in row["reason"] and "probably cancelled" in cli.notes
    assert "&lt;old&gt;" in cli.read("r.html") and "<old>" not in cli.read("r.html")


def test_the_moment_is_the_clock_by_default(cli):
    placed = datetime.now() - timedelta(hours=2)
    cli.write("t.csv", f"time\n{placed:%Y-%m-%d %H:%M:%S}\n")
    assert cli.rows("advise t.csv -D 10")[0]["longest_wait"] == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize(
    "flags",
    [
        "-p adaptive --max-wait 999h",
        "-p adaptive -T 2h --capacity 7 --open 'Mon-Fri 08:00-17:00' --ready-after 3h",
        "-p timeout:wait=5 --open 'Mon-Fri 08:00-17:00'",
    ],
)
def test_past_moments_of_a_policys_own_history_agree_with_its_log(cli, flags):
    flags += " -D 40 --delay-cost 2 --lane-column Depot --time-column Placed --order-column Order"
    orders = list(csv.DictReader(io.StringIO(cli.read("scenarios/shop.csv"))))[:500]

    def export():
        cli.write(
            "t.csv",
            "Order,Placed,Depot,Shipped\n"
            + "".join(f"{o['Order']},{o['Placed']},{o['Depot']},{o['Shipped']}\n" for o in orders),
        )

    export()
    cli.out(f"run t.csv {flags} --log l.jsonl")
    vans = [line for line in cli.lines("l.jsonl") if line["action"] == "deliver"]
    queues = {
        lane: iter([o for o in orders if o["Depot"] == lane])
        for lane in ("North", "Harbour", "Hills")
    }
    for van in vans:
        for _ in range(van["orders"]):
            next(queues[van["lane"]])["Shipped"] = van["time"]
    export()

    parse = datetime.fromisoformat
    lookahead = timedelta(hours=2 if "-T" in flags else 0)
    dice = random.Random(1)
    foretold = 0
    for van in dice.sample(vans, 25):
        now = parse(van["time"]) - timedelta(seconds=dice.choice([0, 1, 600, 20_000]))
        rows = cli.rows(f"advise t.csv {flags} --shipped-column Shipped --now {now.isoformat()}")
        still_open = [o for o in orders if parse(o["Placed"]) <= now < parse(o["Shipped"])]
        assert sorted(name for row in rows for name in row["order_ids"]) == [
            o["Order"] for o in still_open
        ]
        for row in rows:
            assert row["action"] != "deliver"
            leaves = min(parse(o["Shipped"]) for o in still_open if o["Depot"] == row["lane"])
            until = max(leaves, parse(row["time"])) + lookahead
            if not any(
                o["Depot"] == row["lane"] and now + lookahead < parse(o["Placed"]) <= until
                for o in orders
            ):
                assert parse(row["time"]) == leaves
                foretold += 1
    assert foretold > 10


def test_advice_leaves_before_fines_that_outweigh_the_delivery(cli):
    cli.write("t.csv", "Placed\n2026-03-02 08:16\n2026-03-02 08:20\n2026-03-02 08:20\n")
    flags = "-D 10 --max-wait 3h --late-fine 50 --now '2026-03-02 11:00'"
    assert "11:16" in cli.out(f"advise t.csv {flags} -p timeout:wait=9h")


def test_an_order_with_todays_shipped_date_has_left(cli):
    cli.write("t.csv", "Order,Placed,Shipped\nA,2026-03-03 07:00,2026-03-03\nB,2026-03-03 08:00,\n")
    flags = "-D 1 --order-column Order --shipped-column Shipped --now '2026-03-03 16:00'"
    assert [row["order_ids"] for row in cli.rows(f"advise t.csv {flags}")] == [["B"]]
