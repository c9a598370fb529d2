import pytest

EXAMPLE = "scenarios/worked-example.toml -T 4"


def test_a_plugins_policy_works_in_every_command(cli):
    plugin = "--plugin plugins/patient.so"
    assert cli.rows(f"policies {plugin}")[-1]["name"] == "patient"
    for command in ("run", "compare", "sweep"):  # It delivers at 3, 11, 30 and 36.
        assert cli.rows(f"{command} {EXAMPLE} -p patient {plugin}")[0]["cost"] == 47
    assert cli.rows(f"worst -p patient -T 0.1D --budget 8000 {plugin}")[0]["ratio"] > 2


def test_a_plugin_reads_rules_and_states_its_ratio(cli):
    plugin = "--plugin plugins/rules.so"
    mine, naive, ours = cli.rows(
        f"run scenarios/pallet-truck.toml -p mine -p naive -p cutoff {plugin}"
    )
    assert (mine["cost"], mine["guarantee"], naive["guarantee"]) == (ours["cost"], 2, None)


def test_a_plugin_reads_weights_and_serves_a_route(cli):
    cli.write("t.csv", "time,count,rank\n0,1,5\n1,1,0.5\n1,6,1\n4,1,2\n9,2,1\n9,1,3\n12,1,1\n")
    cli.write("c.csv", "to,base\n2,6\n30,9\n")
    plugin = "--plugin plugins/rules.so"
    orders = "t.csv -D 10 -T 4 --count-column count --priority-column rank"
    for flags in ("", "--capacity 4", "--tariff c.csv"):
        mine, ours = cli.rows(f"run {orders} {flags} -p three -p quantity:q=3 {plugin}")
        assert mine["cost"] == ours["cost"]
    mine, ours = cli.rows(f"run scenarios/van.toml -p at-once -p immediate {plugin}")
    assert mine["cost"] == ours["cost"]


@pytest.mark.parametrize(
    ("plugins", "message"),
    [
        ("plugins/interface_4.so", "rebuild it"),
        ("plugins/interface_999.so", "rebuild it"),
        ("plugins/unresolved.so", "undefined symbol"),
        ("missing.so", "cannot load"),
        ("plugins/patient.so --plugin plugins/patient.so", "already"),
    ],
)
def test_a_plugin_that_cannot_be_used_is_refused_with_the_reason(cli, plugins, message):
    assert message in cli.error(f"policies --plugin {plugins}")


def test_a_policy_that_fails_is_named_and_leaves_no_result(cli):
    command = "run scenarios/poisson.toml --plugin plugins/faulty.so -o r.csv -p"
    assert "policy 'late' failed: it set an alarm in the past" in cli.error(f"{command} late", 1)
    assert "policy 'fragile' failed: it broke" in cli.error(f"{command} fragile", 1)
    assert not cli.files()
