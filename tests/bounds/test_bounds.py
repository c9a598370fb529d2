import pytest

FIELDS = ["lookahead", "published_lower", "lower_bound", "upper_bound", "published_upper"]


def test_the_table_of_bounds(cli):
    rows = cli.rows("bounds -T 0,0.1D,0.25,0.5D,0.75D,D,2D")
    assert list(rows[0])[:5] == FIELDS
    expected = [
        (0, 2, 2, 2, 2),
        (0.1, 1.818, 1.85, 1.9, 1.952),
        (0.25, 1.6, 1.625, 1.75, 1.889),
        (0.5, 1.333, 1.333, 1.5, 1.8),
        (0.75, 1.143, 1.146, 1.429, 1.727),
        (1, 1, 1.129, 1.4, 1.667),
        (2, 1, 1.064, 1.333, 1.5),
    ]
    assert [tuple(round(row[name], 3) for name in FIELDS) for row in rows] == expected


def test_the_upper_bound_is_the_guarantee_of_a_proved_policy(cli):
    cli.write("t.csv", "time\n0\n")
    rows = cli.rows("sweep t.csv -D 1 -T 0:3:0.1 -p relay -p assured")
    for one, other in zip(rows[::2], rows[1::2], strict=True):
        assert one["upper_bound"] == pytest.approx(min(one["guarantee"], other["guarantee"]))
        assert one["published_lower"] <= one["lower_bound"] <= one["upper_bound"]


@pytest.mark.parametrize(
    ("grid", "values"),
    [
        (4, {0: 5 / 3, 0.5: 8 / 7, 0.75: 1.1, 1: 1.1}),
        (8, {0.25: 16 / 11, 0.5: 16 / 13, 0.75: 17 / 15, 1: 10 / 9}),
        (10, {0: 13 / 7}),
        (12, {0.5: 24 / 19}),
        (16, {0.25: 17 / 11}),
    ],
)
def test_the_small_games(cli, grid, values):
    rows = cli.rows(f"bounds --grid {grid} --memory 20 -T {','.join(map(str, values))}")
    assert {row["lookahead"]: row["game_bound"] for row in rows} == values


@pytest.mark.parametrize(("grid", "window"), [(32, 0.75), (48, 1), (16, 2)])
@pytest.mark.long
def test_each_figure_that_is_quoted_comes_from_the_game(cli, grid, window):
    [quoted] = cli.rows(f"bounds -T {window}")
    [solved] = cli.rows(f"bounds -T {window} --grid {grid} --save s.json")
    assert (
        cli.read("s.json") == (cli.root / f"tests/proofs/strategies/grid-{grid}.json").read_text()
    )
    assert 0 <= solved["game_bound"] - quoted["lower_bound"] < 0.001


def test_the_limits_of_a_game(cli):
    [row] = cli.rows("bounds -T 1 --grid 48 --memory 1")
    assert row["game_cut_short"] and row["game_bound"] < row["lower_bound"]
    assert "--grid" in cli.error("bounds --save s.json")
    assert "63 steps" in cli.error("bounds -T 2 --grid 48")
    [between] = cli.rows("bounds -T 0.3 --grid 4")
    assert between["game_bound"] == 8 / 7


def test_worst_finds_nearly_the_lower_bound_on_the_least_budget(cli):
    flags = "-p pace -p patient --plugin plugins/patient.so --budget 1000"
    for row in cli.rows("worst -T 0.05,0.15,0.3,0.6,0.9,2 " + flags):
        assert row["ratio"] >= 0.99 * row["lower_bound"], row


@pytest.mark.long
def test_pace_stays_near_the_lower_bound(cli):
    for row in cli.rows("worst -T 0,0.05,0.1,0.25,0.5,0.55 -p pace --budget 10000"):
        assert row["ratio"] <= 1.01 * row["lower_bound"]
