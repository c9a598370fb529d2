"""Priorities and rate cards."""

import random
from fractions import Fraction

import pytest
from slow_prices import Case, Order

TIMES = (9, 10, 10, 10, 16, 19, 31, 33, 40)
LOADS = (4, 3, 3, 2, 5, 12, 1, 6, 2)
PRIORITIES = ("", "", "", "", 5, "", 0.5, "", 0.25)
BREAKS = "from,to,rate,minimum\n,10,3,10\n10,20,2,\n20,,1.5,\n"
VAN = "to,base\n6,8\n30,25\n"
ORDERS = "t.csv --time-column time"


def write_nine(cli):
    rows = zip(TIMES, LOADS, PRIORITIES, strict=True)
    cli.write("t.csv", "time,kg,p\n" + "".join(f"{t},{kg},{p}\n" for t, kg, p in rows))


@pytest.mark.parametrize(
    ("card", "flags", "costs"),
    [
        (None, "-D 10", (46, 70, 59, 80)),
        (None, "-D 10 --priority-column p", (52, 70, 67.25, 100)),
        ("base,rate\n10,1\n", "", (84, 108, 97, 118)),
        (BREAKS, "", (90, 109, 103, 124)),
        (BREAKS, "--priority-column p", (95, 109, 111.25, 143)),
        (VAN, "", (76, 81, 92, 105)),
    ],
)
def test_nine_orders(cli, card, flags, costs):
    write_nine(cli)
    if card:
        cli.write("c.csv", card)
        flags += " --tariff c.csv --load-column kg"
    rows = cli.rows(f"run {ORDERS} {flags} -p immediate -p timeout:wait=3 -p balance")
    assert (rows[0]["optimum"], *(row["cost"] for row in rows)) == pytest.approx(costs, abs=1e-6)
    assert (rows[1]["orders"], rows[1]["delay"], rows[1]["longest_wait"]) == (9, 19, 3)
    if card:
        assert rows[0]["cost_per_load"] == costs[1] / 38 and rows[2]["guarantee"] is None


def draw(dice):
    def some(*values):
        return Fraction(dice.choice(values))

    def row():
        low = dice.choice([0, 0, 3, 8, 15])
        return (
            low,
            dice.choice([None, low + 6, low + 11]),
            some("0", "0", "4.5", "12"),
            some("0", "0.7", "1.5", "3"),
            some("1", "9.99", "20"),
        )

    card = (
        [row() for _ in range(dice.randint(1, 4))] if dice.random() < 0.8 else [(0, None, 10, 0, 0)]
    )
    ranked = dice.random() < 0.6
    orders = [
        Order(
            dice.randint(0, 25),
            dice.choice([1, 1, 3]),
            some("0", "0.5", "2", "3", "6"),
            some("1", "1", "5", "0.25", "1.001") if ranked else Fraction(1),
        )
        for _ in range(dice.randint(1, 9))
    ]
    return Case(
        orders,
        card,
        some("1", "3", "0.7"),
        dice.choice([None, None, 7, 12]),
        dice.choice([None, None, 4]),
        dice.choice([1, 1, 1, 4]),
    )


def flags_for(cli, case):
    def cells(*values):
        return ",".join("" if value is None else str(float(value)) for value in values) + "\n"

    cli.write(
        "t.csv",
        "time,n,kg,p\n" + "".join(cells(o.time, o.count, o.load, o.priority) for o in case.orders),
    )
    cli.write("c.csv", "from,to,base,rate,minimum\n" + "".join(cells(*row) for row in case.card))
    flat = case.card == [(0, None, 10, 0, 0)]
    return (
        f"{ORDERS} --count-column n --load-column kg --priority-column p --decimal point"
        + f" --delay-cost {float(case.delay_cost)}"
        + (" -D 10" if flat else " --tariff c.csv")
        + (f" --capacity {case.capacity}" if case.capacity else "")
        + (f" --max-wait {case.max_wait}" if case.max_wait else "")
        + (f" --open 0 --period {case.period}" if case.period > 1 else "")
    )


def test_the_optimum_and_the_policies_against_slow_answers(cli):
    dice = random.Random(1)
    policies = (
        "immediate timeout:wait=3,q=4 balance horizon adaptive guarded reserve cutoff alg2 pace"
    )
    for _ in range(150):
        case = draw(dice)
        rows = cli.rows(
            f"run {flags_for(cli, case)} -T {dice.choice([0, 2])} -p "
            + " -p ".join(policies.split())
        )
        assert rows[0]["optimum"] == pytest.approx(float(case.optimum()), rel=1e-8), case
        assert all(1 - 1e-8 <= row["ratio"] <= (row["guarantee"] or 1e9) for row in rows), case
        if case.period == 1:
            slow = [
                case.run(lambda pending, now: now),
                case.run(
                    lambda pending, now: (
                        now if sum(o.count for o in pending) >= 4 else pending[0].time + 3
                    )
                ),
            ]
            assert [row["cost"] for row in rows[:2]] == pytest.approx(
                list(map(float, slow)), rel=1e-8
            ), case
            assert rows[2]["cost"] == pytest.approx(float(case.run(case.balance)), rel=1e-7), case


@pytest.mark.parametrize("rules", ["", "--open 0-3 --period 7 --max-wait 9"])
def test_a_whole_priority_costs_what_so_many_orders_do(cli, rules):
    dice = random.Random(2)
    cli.write(
        "t.csv",
        "time,n\n"
        + "".join(f"{i + dice.random():.3f},{dice.choice([1, 1, 4])}\n" for i in range(300)),
    )
    flags = (
        f"run {ORDERS} -D 30 -T 2 {rules} -p balance -p alg1 -p guarded -p reserve -p randomized"
    )
    ranked, counted = (cli.rows(f"{flags} --{role}-column n") for role in ("priority", "count"))
    for field in ("cost", "optimum", "guarantee"):
        assert [row[field] for row in ranked] == [row[field] for row in counted]
    assert ranked[0]["orders"] == 300 < counted[0]["orders"]


def test_a_capacity_counts_real_orders_and_takes_the_highest_priority_first(cli):
    cli.write("t.csv", "time,n,p\n0,3,slow\n0,1,FAST\n0,1,\n")
    flags = f"{ORDERS} -D 10 --count-column n --priority-column p --priority Fast=9"
    assert "the words in the column are 'slow', 'FAST'" in cli.error(f"run {flags}")
    [row] = cli.rows(f"run {flags} --priority slow=0.5 --capacity 2 -p timeout:wait=4")
    assert (row["deliveries"], row["delay"], row["cost_of_delay"]) == (3, 4, 2)


def test_a_guarantee_that_depends_on_the_lookahead_needs_no_priority_under_one(cli):
    write_nine(cli)
    rows = cli.rows(f"run {ORDERS} -D 10 --priority-column p -T 3 -p reserve -p balance")
    assert [row["guarantee"] for row in rows] == [None, 2]


def test_a_plugin_sees_a_weighted_delay(cli):
    """It waits for the next release only if the delay then stays within its budget of D/2."""
    flags = f"run {ORDERS} -D 10 -T 9 --priority-column p"
    flags += " --plugin plugins/patient.so -p patient"
    for priority, deliveries in ((0.6, 1), (0.7, 2)):
        cli.write("t.csv", f"time,p\n0,{priority}\n8,1\n")
        assert cli.rows(flags)[0]["deliveries"] == deliveries


@pytest.mark.parametrize(
    "card",
    [
        "from,to,rate,minimum\n0,8000,0.085,20\n8000,,0.075,\n",
        "Rates 2026\n\nMin weight (lb),Max weight (lb),Rate per 100 lb,Min charge ($),Note\n"
        "0,8000,$8.50,20,x\n8000,unlimited,$7.50,,\n",
        "minm_wgh_qty;max_wgh_qty;minimum cost;rate\n"
        "0 lb;8.000 lb;20,00 €;8,50 € / 100 lb\n8.000 lb;-;;7,50 EUR/cwt\n",
        "From,To,Price,Minimum\nlb,lb,USD/100 lb,USD\n0,8000,8.50,20\n8000,,7.50,\n",
        "min,max,price per lb,minimum\n0 kg,3628.73896 kg,0.085,20\n3628.73896 kg,,0.075,\n",
    ],
)
def test_a_load_is_billed_as_a_heavier_one_where_that_is_cheaper(cli, card):
    cli.write("c.csv", card)
    cli.write("t.csv", "time,weight\n0,7500 lb\n")
    flags = f"{ORDERS} --load-column weight --tariff c.csv --delay-cost 3"
    [delivery] = cli.json(f"optimum {flags}")["schedule"]
    assert (delivery["price"], delivery["tariff_row"]) == (600, len(card.splitlines()))
    cli.out(f"run {flags} -p immediate --log l.jsonl")
    assert [(line["price"], line["tariff_row"]) for line in cli.lines("l.jsonl")] == [
        (600, delivery["tariff_row"])
    ]


@pytest.mark.parametrize(
    ("card", "cause"),
    [
        ("to,base\n6,8\n30,ask\n", "c.csv:3: column 'base': 'ask' is not a number"),
        ("to,base\n30,-8\n", "c.csv:2: column 'base': '-8' is negative"),
        ("from,to,base\n9,5,8\n", "c.csv:2: the row's lightest load"),
        ("rate\n2\n", "c.csv:2: the lightest consignment of this row is free"),
        ("to,base\n6,$8\n30,€25\n", "c.csv:3: column 'base'"),
        ("to,base\n6,8\n", "t.csv:7: column 'kg': no row of the rate card carries a load of 12"),
        ("base,minimun\n6,8\n", "did you mean 'minimum'"),
        ("from,to\n0,5\n", "needs a column"),
    ],
)
def test_a_bad_card(cli, card, cause):
    write_nine(cli)
    cli.write("c.csv", card)
    assert cause in cli.error(f"run {ORDERS} --load-column kg --tariff c.csv")


def test_a_lane_takes_its_own_rows_then_those_for_all_then_its_flat_price(cli):
    cli.write("t.csv", "time,to,left\n0,a,0\n0,b,0\n0,b,0\n")
    flags = (
        f"run {ORDERS} --lane-column to --shipped-column left --tariff c.csv -p actual --by-lane"
    )
    cli.write("c.csv", "lane,base,rate\na,5,1\n,7,2\n")
    assert [row["cost"] for row in cli.rows(flags)] == [17, 6, 11]
    cli.write("c.csv", "lane,base,rate\na,5,1\n")
    assert [row["cost"] for row in cli.rows(f"{flags} -D 9")] == [15, 6, 9]
    assert "has no row for the lane 'b'" in cli.error(flags)


@pytest.mark.parametrize(
    "prices",
    ["--priority a=3", "--priority a=0.25 --priority b=1.5 --capacity 3", "--tariff c.csv"],
)
@pytest.mark.long
def test_no_search_passes_a_guarantee_and_its_input_can_be_replayed(cli, prices):
    cli.write("c.csv", VAN)
    policies = "-p balance -p cutoff -p reserve -p assured"
    rows = cli.rows(f"worst -D 10 {prices} -T 3 {policies} --budget 1000 --save bad.toml")
    assert all(1.2 < row["ratio"] <= (row["guarantee"] or 1e9) for row in rows)
    assert any(row["guarantee"] for row in rows) == ("tariff" not in prices)
    assert cli.rows("run bad.toml")[0]["ratio"] == pytest.approx(max(row["ratio"] for row in rows))


@pytest.mark.parametrize("name", ["freight", "express"])
def test_every_command_on_the_examples(cli, name):
    source = f"scenarios/{name}.toml"
    rows = cli.rows(f"compare {source} --report r.html")
    assert rows[0]["policy"] == "adaptive" and rows[0]["saving"] > 0
    page = cli.read("r.html")
    paid = f"adaptive pays {rows[0]['cost_of_deliveries']:,.2f} in cash"
    assert (paid if name == "freight" else "5 (express)") in page
    assert cli.rows(f"tune {source}")[0]["ratio"] >= 1
    assert cli.rows(f"advise {source} --now '2026-02-10 15:50'")[0]["orders"] > 0
    best = cli.json(f"tradeoff {source} -p adaptive --curves")["same_deliveries"]
    if best["open"]:
        source += f" --open '{best['open']}'"
    [run] = cli.rows(
        f"run {source} -p {best['policy']} -D {best['delivery_cost']} "
        f"--delay-cost {best['delay_cost']}"
    )
    assert (run["deliveries"], run["mean_wait"]) == (best["deliveries"], best["mean_wait"])
    assert "frontier cannot be used" in cli.error(f"frontier {source}")


def test_a_long_table_of_priorities_is_the_same_by_the_short_way_and_the_long(cli):
    dice = random.Random(5)
    rows = (
        f"{n // 2 + dice.random() * 3:.1f},{dice.randrange(3)},{dice.choice([1, 1, 5])}\n"
        for n in range(200_000)
    )
    cli.write("t.csv", "time,n,p\n" + "".join(rows))
    flags = "run t.csv --count-column n --priority-column p -D 20 -p quantity:q=4 --max-wait 3"
    assert cli.rows(flags) == cli.rows(f"{flags} --priority express=9")


@pytest.mark.long
def test_adaptive_with_a_card_plans_for_the_closing_time(cli):
    ours, plain, best = cli.rows("run scenarios/freight.toml -p adaptive -p horizon -p by-hand")
    assert ours["ratio"] < min(plain["ratio"] - 0.02, best["ratio"] + 0.04)
