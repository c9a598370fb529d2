import pytest


def test_two_stages_show_a_guarantee_only_under_srpt(cli):
    cli.write(
        "s.toml",
        f"delivery_cost = 1\nlookahead = 0.5\n[orders]\ntimes = {[0] + [1] * 8}\n"
        f"processing = {[100] + [0.01] * 8}",
    )
    for rule in ("fifo", "spt"):
        [row] = cli.rows(f"run s.toml -p ab --sequencing {rule}")
        assert row["ratio"] > 8
        assert (row["guarantee"], row["published_lower"], row["published_upper"]) == (
            None,
            None,
            None,
        )
    [row] = cli.rows("run s.toml -p ab --sequencing srpt")
    assert row["ratio"] <= row["guarantee"] == 1.8


@pytest.mark.parametrize("count", [3, 1000, 3000, 7_000_001, 999_999_999])
def test_rounding_to_a_tick_never_takes_a_result_past_its_guarantee(cli, count):
    cli.write("s.toml", f"delivery_cost = 1\n[orders]\ntimes = [0]\ncounts = [{count}]")
    for row in cli.rows("run s.toml -p balance -p ab -p assured -p certified -p guarded -p cutoff"):
        assert row.get("uncertified", 0) == 0
        if row["guarantee"] is None:
            assert row["ratio"] > 2 + 1e-6 and "alarms round up to a tick" in cli.notes
        else:
            assert row["ratio"] <= row["guarantee"] <= 2 + 1e-6
    assert row["guarantee"] == 2


def test_the_mid_phase_rule_acts_when_the_policy_is_next_asked(cli):
    cli.write(
        "s.toml",
        "delivery_cost = 1\n[orders]\n"
        "times = [0, 0.999995998, 1.000992994, 1.001491989, 1.001663916]",
    )
    [row] = cli.rows("run s.toml -T 0.002 -p certified --log l.jsonl")
    [line] = [line for line in cli.lines("l.jsonl") if "the phase goes on" in line["reason"]]
    assert (line["time"], line["woke"], row["uncertified"]) == (0.999663916, "window", 0)


CLOSURE = "-D 99 --capacity 4 --open 0,33-900 --period 1000"


def test_a_full_vehicle_does_not_strand_a_booking(cli):
    cli.write("t.csv", "time,n\n0,3\n32,1\n33,1\n33.01,1\n")
    proved = "-p cutoff -p assured -p guarded"
    rows = cli.rows(f"run t.csv --count-column n {CLOSURE} {proved}")
    # The full vehicle has a delay of 100, and the last two orders wait until theirs is 99.
    assert rows[0]["cost"] == pytest.approx(99 + 100 + 99 + 99)
    assert all(row["ratio"] <= row["guarantee"] == 2 for row in rows)


@pytest.mark.long
def test_worst_finds_the_edge_of_a_closure_but_not_for_the_proved_policies(cli):
    plugin = "--plugin plugins/faulty.so"
    [booking] = cli.rows(f"worst -p booking {plugin} {CLOSURE}")
    assert booking["ratio"] > 2.45
    for row in cli.rows(f"worst -p cutoff -p guarded {CLOSURE} -T 0,9 --budget 40000"):
        assert row["ratio"] <= row["guarantee"] == 2


@pytest.mark.parametrize("lookahead", ["0", "0.00001", "0.00005"])
def test_adaptive_keeps_its_allowance_where_a_tick_is_dear(cli, lookahead):
    counts = [1, 99999] * 20
    cli.write("t.csv", "time,n,to\n" + "".join(f"{t},{n},a\n" for t, n in enumerate(counts)))
    cli.write("l.csv", "lane,delivery_cost\na,0.0001\n")
    flags = "--count-column n --lane-column to --lanes l.csv"
    [row] = cli.rows(f"run t.csv -D 1 {flags} -T {lookahead} -p adaptive")
    ratio = 1 + 1 / (1 + float(lookahead) / 0.0001)
    assert row["cost"] <= (ratio * row["optimum"] + 2 * 0.0001) * (1 + 1e-12)
    assert row["uncertified"] == 0


def test_a_phase_of_a_million_dear_deliveries_does_not_overflow(cli):
    cli.write("t.csv", "time,n,to\n" + "".join(f"{t * 1700},100,a\n" for t in range(1_100_000)))
    cli.write("l.csv", "lane,delivery_cost\na,99000\n")
    flags = "--count-column n --lane-column to --lanes l.csv -T 200000000D"
    for row in cli.rows(f"run t.csv -D 9.9 {flags} -p certified -p ab"):
        assert (row["ratio"], row["uncertified"]) == (1, 0)
