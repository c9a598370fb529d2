import pytest


def search(cli, flags):
    """A tenth of the default budget is enough for these."""
    return cli.rows(f"worst -D 100 --budget 40000 {flags}")


@pytest.mark.long
def test_it_reaches_the_inputs_that_are_known_to_exist(cli):
    assert all(row["ratio"] >= 0.97 * 2 for row in search(cli, "-p balance -p alg2 -T 0,0.5D,D"))
    assert search(cli, "-p alg1 -T D")[0]["ratio"] >= 0.97 * 3


@pytest.mark.long
def test_it_reaches_the_published_lower_bound_and_stays_under_each_guarantee(cli):
    for row in search(cli, "-p ab -p assured -p certified -p guarded -p horizon -T 0.1D,0.6D"):
        assert row["ratio"] >= 0.97 * 200 / (100 + row["lookahead"])
        assert row["policy"] == "horizon" or row["ratio"] <= row["guarantee"] + 1e-6


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.long
def test_every_seed_finds_the_phase_that_closes_in_on_certified(cli, seed):
    assert search(cli, f"-p certified -T 0.75D --seed {seed}")[0]["ratio"] >= 1.53


@pytest.mark.parametrize(
    "flags",
    [
        "-p alg2 -T 0:D:0.4D -D 100",
        "-p guarded -T 90min -D 40 --delay-cost 3 --unit h --window next",
        "-p randomized",
    ],
)
def test_a_saved_input_replays_to_the_same_ratio(cli, flags):
    highest = max(row["ratio"] for row in cli.rows(f"worst --budget 8000 --save bad.toml {flags}"))
    assert cli.rows("run bad.toml")[0]["ratio"] == highest


def test_a_randomized_policy_is_judged_by_its_mean_on_fresh_seeds(cli):
    assert search(cli, "-p randomized")[0]["ratio"] == pytest.approx(1.582, rel=0.01)
