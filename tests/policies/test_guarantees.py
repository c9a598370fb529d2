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


@pytest.mark.parametrize("count", [3, 1000, 7_000_001, 999_999_999])
def test_rounding_to_a_tick_never_takes_a_result_past_its_guarantee(cli, count):
    cli.write("s.toml", f"delivery_cost = 1\n[orders]\ntimes = [0]\ncounts = [{count}]")
    for row in cli.rows("run s.toml -p balance -p ab -p assured -p certified -p guarded -p cutoff"):
        if row["guarantee"] is None:
            assert row["ratio"] > 2 + 1e-6 and row.get("uncertified", 1) > 0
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
