import pytest

EXAMPLE = "scenarios/worked-example.toml"


def test_every_command_has_help_with_an_example(cli):
    commands = [line.split()[0] for line in cli.out("--help").split("\n\n")[2].splitlines()]
    assert {"run", "tune", "policies"} <= set(commands)
    for command in commands:
        assert f"Example:\n  batchsim {command}" in cli.out(f"{command} --help")
    assert cli.out("--version").startswith("batchsim 1.")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("swep", "did you mean 'sweep'"),
        ("run", "needs a scenario or a table"),
        ("run scenarios/poisson.toml --polcy alg2", "did you mean '--policy'"),
        ("run scenarios/poisson.toml -T -1", "negative"),
        ("run scenarios/poisson.toml --save x.toml", "does not take --save"),
        ("run scenarios/poisson.toml -p canonical", "homogeneous"),
    ],
)
def test_bad_usage_is_refused_with_a_hint(cli, arguments, message):
    assert message in cli.error(arguments)


@pytest.mark.parametrize("large", [False, pytest.param(True, marks=pytest.mark.long)])
def test_every_scenario_runs_through_every_command(cli, large):
    commands = [
        "run",
        "compare --replications 2",
        "sweep --replications 2 -T 0,5",
        "optimum",
        "frontier --points 5",
        "generate",
    ]
    for file in (cli.root / "scenarios").rglob("*.toml"):
        if large != (file.stem in ("own-vans", "wholesale") or file.parent.name == "forecasts"):
            continue
        for command in commands + ([] if "processing" in file.read_text() else ["tune"]):
            if "frontier" in command and file.stem in (
                "freight",
                "express",
                "van",
                "own-vans",
                "batch-server",
            ):
                assert "frontier cannot be used" in cli.error(f"{command} '{file}'")
            else:
                assert cli.out(f"{command} '{file}'")


def test_a_row_has_the_promised_fields_in_json_and_in_csv(cli):
    first, second = cli.rows(f"run {EXAMPLE} -p alg1 -p guarded")
    expected = {
        "policy": "alg1",
        "lookahead": 4,
        "cost": 45,
        "optimum": 43,
        "deliveries": 3,
        "delay": 15,
        "mean_wait": 1.5,
        "longest_wait": 7,
        "exact": True,
    }
    assert expected.items() <= first.items()
    assert "uncertified" not in first and second["uncertified"] == 0
    assert cli.out(f"run {EXAMPLE} --format csv").startswith(
        "policy,lookahead,cost,optimum,ratio,deliveries,delay,ratio_max,ratio_ci_low,ratio_ci_high,"
        "uncertified,exact,best_found,cost_of_deliveries,cost_of_delay,orders,mean_wait,"
        "longest_wait,forced,replications,rank,p_value,significant,guarantee,published_lower,"
        "published_upper"
    )


def test_a_sweep_covers_a_range_and_shows_bounds_and_costs(cli):
    rows = cli.rows(f"sweep {EXAMPLE} -p alg2")
    assert [row["lookahead"] for row in rows] == [i / 2 for i in range(20)]
    assert (rows[10]["published_lower"], rows[10]["published_upper"]) == (4 / 3, 1.8)
    table = cli.out(f"sweep {EXAMPLE} -T 0,4 -p alg1 -p alg2 --costs")
    assert "0.4D  1.0465  1.0000" in table and "0.4D  45.00  43.00    43.00" in table


def test_compare_ranks_policies_on_the_same_instances(cli):
    best, twin, last = cli.rows(
        "compare scenarios/poisson.toml --replications 5 -p immediate -p guarded -p guarded"
    )
    assert best["policy"] == "guarded" and best["ratio_ci_low"] < best["ratio"] < best["ratio_max"]
    assert (twin["cost"], twin["significant"]) == (best["cost"], False)
    assert (last["rank"], last["significant"], last["cost"]) == (3, True, 80_000)


def test_where_nothing_is_random_there_is_one_run_and_no_interval(cli):
    rows = cli.rows(f"compare {EXAMPLE} --replications 9 -p alg2 -p randomized")
    assert [(row["replications"], row["ratio_ci_low"] is None) for row in rows] == [
        (1, True),
        (9, False),
    ]


def test_the_table_warns_of_an_uncertified_phase(cli):
    assert "Warning" in cli.out(f"run {EXAMPLE} -T 0 -p certified:ratio=1.1")
    assert "Warning" not in cli.out("run scenarios/hard-to-certify.toml")


def test_a_ratio_against_a_lower_bound_is_marked_in_every_format(cli):
    cli.write(
        "s.toml",
        "delivery_cost = 5\nnode_budget = 10\nreplications = 2\n[orders]\n"
        "generator = 'poisson'\nrate = 1\ncount = 80\nmean_processing = 0.9\n",
    )
    best = cli.json("optimum s.toml")
    assert not best["exact"] and best["cost"] < best["best_found"]
    for command in ("run", "compare", "sweep"):
        assert not cli.rows(f"{command} s.toml")[0]["exact"]
        assert ",false," in cli.out(f"{command} s.toml --format csv")
        table = cli.out(f"{command} s.toml --report r.html --plot p.svg")
        assert all("lower bound" in text for text in (table, cli.read("r.html"), cli.read("p.svg")))
    assert cli.json("optimum s.toml --sequencing srpt")["exact"]


def test_lanes_are_consolidated_apart_and_add_up_to_the_total(cli):
    cli.write("t.csv", "time,to\n0,a\n1,b\n2,a\n50,b\n")
    table = "t.csv -D 10 --lane-column to"
    rows = cli.rows(f"run {table} -p immediate --by-lane --log l.jsonl")
    assert [(row["lane"], row["optimum"]) for row in rows] == [(None, 32), ("a", 12), ("b", 20)]
    assert cli.lines("l.jsonl")[-1]["lane"] == "b"
    assert cli.json(f"optimum {table}")["schedule"][0]["lane"] == "a"


def test_a_hundred_thousand_lanes_work(cli):
    cli.write("t.csv", "time,to\n" + "".join(f"{i},c{i // 2}\n" for i in range(200_000)))
    assert cli.rows("run t.csv -D 10 -T 1 --lane-column to -p alg2")[0]["optimum"] == 1_100_000


@pytest.mark.parametrize(
    "command",
    [
        "sweep scenarios/poisson.toml --replications 3 -T 0,0.5D -p randomized -p guarded",
        "sweep scenarios/warehouse.toml --by-lane",
        "worst -p alg2 -p guarded -T 0.3D --budget 4000",
    ],
)
def test_the_output_is_the_same_for_any_number_of_jobs(cli, command):
    one, four = (
        (cli.out(f"{command} --format json --report r.html --jobs {jobs}"), cli.read("r.html"))
        for jobs in (1, 4)
    )
    assert one == four


def test_the_frontier_gives_each_number_of_deliveries_its_range_of_costs(cli):
    one, two, _, _ = cli.rows("frontier scenarios/lot-sizing.toml")
    assert (one["delay"], two["delay"]) == (70 * 3 + 80 * 2 + 120, 70 + 120)
    assert (two["delivery_cost_low"], two["delivery_cost_high"]) == (240, 600)
    assert "fifo" in cli.out("frontier scenarios/two-stage.toml")
