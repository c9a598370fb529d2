"""What a newcomer sees of the three main commands, and what a paper needs."""

import collections
import re

import pytest

POISSON = "scenarios/poisson.toml --replications 2"


@pytest.mark.parametrize(
    ("arguments", "is_told"),
    [
        (f"run {POISSON}", False),
        (f"compare {POISSON}", False),
        (f"sweep {POISSON} -T 0,0.5D", False),
        (f"sweep {POISSON} -p balance -p alg2", False),
        (f"run {POISSON} -p balance -p alg2 -T 0.5D", True),
        (f"run {POISSON} -p balance", True),
    ],
)
def test_only_who_expects_a_policy_to_look_ahead_is_told_that_it_does_not(cli, arguments, is_told):
    cli.out(arguments)
    assert ("balance ignores a lookahead" in cli.notes) == is_told


def test_compare_shows_the_guarantee_beside_the_highest_ratio_seen(cli):
    text = cli.out(f"compare {POISSON} -p balance")
    assert re.search(r"highest seen +guarantee.*\nbalance .* 1\.3\d+ +2\.0000 ", text)


def test_sweep_shows_costs_on_request(cli):
    assert "The costs behind" not in cli.out(f"sweep {POISSON} -T 0,1")
    assert "The costs behind" in cli.out(f"sweep {POISSON} -T 0,1 --costs")


def test_the_short_list_of_policies_and_the_long_one(cli):
    def names(flags):
        return re.findall(r"^([a-z][\w-]*)  ", cli.out("policies " + flags), re.MULTILINE)[1:]

    assert names("")[:4] == ["adaptive", "relay", "balance", "alg2"]
    assert len(names("")) == 8
    assert sorted(names("--all")) == sorted(row["name"] for row in cli.rows("policies"))
    assert "did you mean 'balance'" in cli.error(f"run {POISSON} -p greedy")


def test_a_sweep_plots_the_ratio_against_any_setting(cli):
    flags = f"sweep {POISSON} -p balance --vary rate=0.1,0.5,2"
    rows = cli.rows(f"{flags} --plot p.tex")
    assert [row["lookahead"] for row in rows] == [5, 5, 5]
    curve = re.search(r"thick.* coordinates \{(.*)\};", cli.read("p.tex"))[1]
    drawn = [float(number) for number in re.findall(r"[\d.]+", curve)]
    assert drawn == pytest.approx(
        [n for row in rows for n in (row["varied"]["rate"], row["ratio"])]
    )
    for command in (flags, flags.replace("sweep", "compare")):
        assert all(f"{row['ratio']:.4f}" in cli.out(command) for row in rows)


def test_a_table_for_latex(cli):
    cli.write("t.csv", "time,lane\n0,50% & $x_1$\n")
    text = cli.out("run t.csv -D 4 --lane-column lane --by-lane -p balance --format latex")
    assert r"50\% \& \$x\_1\$ & balance & 1 & 4.00 & 4.00 & 8.00" in text
    assert "cannot be written as .tex" in cli.error("run t.csv -D 4 --log l.tex")
    assert "no table for LaTeX" in cli.error("init t.csv --format latex")


def generated(cli, keys):
    cli.write(
        "g.toml",
        f"delivery_cost = 4\n[orders]\ngenerator = 'poisson'\nrate = 1\ncount = 4000\n{keys}",
    )
    return cli.rows("generate g.toml")


def test_a_generator_shares_its_points_among_lanes(cli):
    alone = generated(cli, "")
    shared = generated(cli, "lanes = ['A', 'B', 'C']\nlane_shares = [3, 1, 0]")
    assert sorted(row["time"] for row in shared) == [row["time"] for row in alone]
    counts = collections.Counter(row["lane"] for row in shared)
    assert counts == pytest.approx({"A": 3000, "B": 1000, "C": 1}, rel=0.1)
    assert len({row["lane"] for row in generated(cli, "lanes = 12")}) == 12
    rows = cli.rows("compare g.toml -p balance --by-lane --replications 2")
    assert sum(row["orders"] for row in rows[1:]) == rows[0]["orders"] == 4000
    few, more = cli.rows(
        "run g.toml --trip-cost 8 --node-budget 0 -p canorder --vary orders.lanes=1,5"
    )
    assert few["trips"] == few["deliveries"]
    assert more["trips"] < more["deliveries"]


def test_the_fractional_cost_of_pdla_is_that_of_its_authors_figure(cli):
    flags = "sweep scenarios/forecasts/iterated-poisson.toml --forecast-noise 0,0.5"
    rows = cli.rows(f"{flags} --replications 40 -p pdla:lambda=1 -p pdla:lambda=1,cost=fractional")
    assert [row["ratio"] for row in rows[:2]] == pytest.approx([1.383, 1.458], abs=0.02)
