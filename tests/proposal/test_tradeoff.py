import pytest

SHOP = "scenarios/shop.toml"
FIGURES = ("deliveries", "mean_wait", "wait_p95")


def check_against_run(cli, source, row):
    costs = f"{source} -D {row['delivery_cost']} --delay-cost {row['delay_cost']}"
    if row["open"]:
        costs += f" --open '{row['open']}'"
    assert row["break_even"] == pytest.approx(row["delivery_cost"] / row["delay_cost"])
    if row["policy"] == "optimum":
        best = cli.json(f"optimum {costs}")
        assert best["deliveries"] == row["deliveries"]
        assert best["delay"] / best["orders"] == pytest.approx(row["mean_wait"])
    else:
        [run] = cli.rows(f"run {costs} -p {row['policy']} --percentiles 95")
        assert [run[name] for name in FIGURES] == [row[name] for name in FIGURES]


def test_the_shop(cli):
    found = cli.json(f"tradeoff {SHOP} --curves")
    today, fewer, sooner = found["today"], found["same_wait"], found["same_deliveries"]
    assert (today["deliveries"], round(today["mean_wait"], 2)) == (158, 15.82)
    assert fewer["deliveries"] <= 140 and fewer["mean_wait"] <= today["mean_wait"]
    assert sooner["deliveries"] <= 158 and sooner["mean_wait"] < today["mean_wait"]
    assert fewer in found["results"] and sooner in found["results"]
    for row in [fewer, sooner, *found["results"][::9]]:
        check_against_run(cli, SHOP, row)
    assert f"{40 * (158 - fewer['deliveries']):,.2f} less in cash" in cli.out(
        f"tradeoff {SHOP} --curves"
    )

    def ratio(break_even):
        return cli.rows(f"run {SHOP} -D {2 * break_even} -p actual")[0]["ratio"]

    implied = found["implied_break_even"]
    assert ratio(implied) == pytest.approx(found["implied_ratio"])
    assert all(ratio(implied * factor) > ratio(implied) for factor in (0.5, 0.95, 1.05, 2))


@pytest.mark.parametrize(
    "flags",
    [
        "--max-wait 30h --open 'Mon-Sat 08:00-17:00' --closed 2026-01-19 --time-zone Asia/Tokyo",
        "--due-column Shipped --capacity 9 --lanes lanes.csv",
    ],
)
@pytest.mark.long
def test_rules_stay_as_they_are_while_the_break_even_wait_varies(cli, flags):
    cli.write("lanes.csv", "lane,delivery_cost\nNorth,50\nHarbour,20\nHills,80\n")
    cli.write("t.csv", "".join(cli.read("scenarios/shop.csv").splitlines(keepends=True)[:400]))
    source = f"t.csv --time-column Placed --lane-column Depot {flags}"
    found = cli.json(f"tradeoff {source} --target-wait p90=20h --target-deliveries 70")
    assert found["today"] is None and found["implied_break_even"] is None
    assert found["same_wait"]["wait_p90"] <= 20 and found["same_deliveries"]["deliveries"] <= 70
    for row in found["results"][::11]:
        check_against_run(cli, source, row)


def test_it_says_so_when_no_policy_beats_today_or_meets_the_target(cli):
    cli.write(
        "t.csv",
        "time,left\n"
        + "".join(
            f"{t},{t // 100 * 100 + 2}\n"
            for day in range(9)
            for t in range(100 * day, 100 * day + 3)
        ),
    )
    source = "t.csv --time-column time --curves"
    found = cli.json(f"tradeoff {source} --shipped-column left")
    assert (found["same_wait"], found["same_deliveries"], found["implied_ratio"]) == (None, None, 1)
    assert "No policy beats today" in cli.out(f"tradeoff {source} --shipped-column left")
    assert "No policy manages" in cli.out(f"tradeoff {source} --capacity 2 --target-deliveries 5")


def test_it_needs_no_costs_and_takes_no_share_of_them(cli):
    cli.write("t.csv", "time\n0\n3e11\n4e11\n9e11\n")
    assert cli.json("tradeoff t.csv --target-deliveries 2")["same_deliveries"]["deliveries"] == 2
    assert "tradeoff" in cli.error("run t.csv")
    for flags in ("-T 0.5D", "--max-wait D", "--target-wait 0.1D", "-p timeout:wait=0.5D"):
        assert "share of D" in cli.error(f"tradeoff {SHOP} {flags}")


def test_the_range_of_prices_suits_the_durations_and_a_single_date(cli):
    cli.write("t.csv", "time\n15\n15.5\n")
    assert {row["deliveries"] for row in cli.rows("tradeoff t.csv --max-wait 20")} == {1, 2}
    cli.write("t.csv", "Placed,Left\n2026-03-02,2026-03-03\n2026-03-02,2026-03-04\n")
    assert "e-0" not in cli.out("tradeoff t.csv --shipped-column Left")


def test_a_timeout_at_the_target_is_always_tried(cli):
    cli.write("s.toml", 'unit = "ms"\n[orders]\ngenerator = "poisson"\nrate = 0.05\ncount = 3000')
    best = cli.json("tradeoff s.toml --target-wait p99=103ms")["same_wait"]
    (plain,) = cli.rows("run s.toml -D 40 -p timeout:wait=103")
    assert best["deliveries"] <= plain["deliveries"] and best["wait_p99"] <= 103
