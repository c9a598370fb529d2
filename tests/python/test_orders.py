"""Orders from memory give the command line's figures."""

import datetime
import decimal
import io
import pickle
import subprocess
import sys

import dateutil.tz
import numpy
import pandas
import polars
import pyarrow
import pyarrow.csv
import pytest

import batchsim

TIMES = [0, 2, 2, 3, 9, 11, 11, 11, 30, 36]


@pytest.mark.parametrize(
    "make",
    [
        list,
        tuple,
        iter,
        numpy.array,
        pandas.Series,
        polars.Series,
        pyarrow.array,
        lambda t: numpy.array(t, "uint8")[::-1],
        lambda t: [decimal.Decimal(x) for x in t],
    ],
)
def test_any_sequence(make):
    best = batchsim.optimum(make(TIMES), delivery_cost=10)
    assert (best.cost, [delivery.time for delivery in best.schedule]) == (43, [3, 11, 36])


@pytest.mark.parametrize("kind", ["float32", "float64"])
def test_floats_are_their_shortest_decimals(kind):
    rows = batchsim.run(
        numpy.array([0.1, 0.3], kind), delivery_cost=1, lookahead=0.2, policies="alg2:blind=ship"
    )
    assert (rows[0].deliveries, rows[0].cost) == (1, 1.2)


def test_a_large_array_equals_its_file(cli):
    times = numpy.random.default_rng(1).exponential(size=300_000).cumsum()
    cli.write("t.csv", "\n".join(map(repr, times.tolist())))
    assert batchsim.run(times, delivery_cost=10, policies="balance").rows == cli.rows(
        "run t.csv -D 10 -p balance --where 1!=x"
    )


@pytest.mark.parametrize(
    "read",
    [
        str,
        pandas.read_csv,
        lambda path: pandas.read_csv(
            path, parse_dates=["Placed", "Shipped"], dtype={"Depot": "category"}
        ),
        lambda path: pandas.read_csv(path, engine="pyarrow", dtype_backend="pyarrow"),
        lambda path: pandas.read_csv(path).convert_dtypes().to_dict("list"),
        lambda path: polars.read_csv(path, try_parse_dates=True),
        polars.scan_csv,
        pyarrow.csv.read_csv,
    ],
)
def test_any_table_gives_the_programs_rows(cli, read):
    expected = cli.rows(
        "compare scenarios/shop.csv -D 40 --lane-column Depot "
        "--shipped-column Shipped --shipped-at 17:00 "
        "--where Status!=cancelled --open 'Mon-Fri 08:00-17:00' --percentiles 95 --by-lane"
    )
    results = batchsim.compare(
        read(cli.root / "scenarios/shop.csv"),
        delivery_cost=40,
        lane_column="Depot",
        shipped_column="Shipped",
        shipped_at=datetime.time(17),
        where="Status!=cancelled",
        open="Mon-Fri 08:00-17:00",
        percentiles=[95],
        by_lane=True,
    )
    assert results.rows == expected
    assert set(results.to_pandas().columns) == {name for row in expected for name in row}


def test_zones_and_missing_values(tmp_path):
    frame = pandas.DataFrame(
        {
            "at": pandas.to_datetime(["2026-03-29 00:30", None, "2026-03-29 02:30"]).tz_localize(
                "Europe/London"
            )
        }
    )
    with pytest.raises(
        ValueError, match="orders, row 1: column 'at': the time is empty; skip_bad_rows"
    ):
        batchsim.optimum(frame, delivery_cost=9)
    frame.to_parquet(tmp_path / "o.parquet")
    for data in (frame, polars.from_pandas(frame), pyarrow.table(frame), tmp_path / "o.parquet"):
        assert batchsim.optimum(data, delivery_cost=9, skip_bad_rows=True).delay == 1
        best = batchsim.optimum(data, delivery_cost=9, skip_bad_rows=True, open="17:00")
        assert best.schedule[0].time == "2026-03-29T17:00:00+01:00"


def test_lists_beside_times_lane_terms_forecasts_and_generators():
    best = batchsim.optimum(
        [0, 1, 2], counts=[1, 3, 1], lanes=["a", "a", "b"], delivery_cost=10, capacity=2
    )
    assert best.cost == 31
    table = {"time": [0, 3], "to": ["a", "a"]}
    assert (
        batchsim.optimum(
            table, delivery_cost=10, lane_column="to", lanes={"a": {"delivery_cost": 1}}
        ).cost
        == 2
    )
    assert (
        batchsim.run(TIMES, delivery_cost=10, forecast=numpy.array(TIMES), policies="follow")[
            0
        ].ratio
        == 1
    )
    drawn = batchsim.generate(delivery_cost=1, generator="poisson", rate=2, count=5)
    assert (
        drawn.rows
        == batchsim.generate({"generator": "poisson", "rate": 2, "count": 5}, delivery_cost=1).rows
    )


@pytest.mark.parametrize(
    ("orders", "keywords", "message"),
    [
        (TIMES, {"delivery_cost": None}, "set delivery_cost=COST"),
        (TIMES, {"capacity": 0}, "^capacity: a capacity of 0"),
        (TIMES, {"lookahed": 1}, "did you mean 'lookahead'"),
        (TIMES, {"budget": 1}, "run does not take the keyword budget"),
        (TIMES, {"policies": [3]}, "no name, Policy or function"),
        (TIMES, {"counts": [1]}, "has 1 values"),
        ([], {}, "no orders"),
        ([1, float("inf")], {}, "row 1"),
        (numpy.zeros((2, 2)), {}, "2 dimensions"),
        (7, {}, "a path, a sequence"),
        ("missing.csv", {}, "cannot open"),
    ],
)
def test_bad_input_is_a_value_error_in_keywords(orders, keywords, message):
    with pytest.raises(ValueError, match=message) as raised:
        batchsim.run(orders, **{"delivery_cost": 10, **keywords})
    assert "--" not in str(raised.value)


def test_results_show_and_write_themselves(tmp_path):
    results = batchsim.sweep(
        {"time": [1, 2], "to": ["<b>", "x"]},
        delivery_cost=5,
        lane_column="to",
        by_lane=True,
        lookahead=[0, 1],
        log=tmp_path / "l.csv",
        report=tmp_path / "a.html",
    )
    shown = results._repr_html_()
    assert "<svg" in shown and "<table>" in shown and "&lt;b&gt;" in shown
    assert len(pandas.read_csv(io.StringIO(results.to_csv()))) == len(results) == 24
    assert set(pandas.read_csv(tmp_path / "l.csv")["lane"]) == {"<b>", "x"}
    batchsim.frontier(TIMES, delivery_cost=10).write_report(tmp_path / "b.html")
    assert all("The best policy" in (tmp_path / name).read_text() for name in ("a.html", "b.html"))
    assert "max_wait:" in batchsim.tune.__doc__


def test_no_data_library_is_needed():
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'pandas', 'polars', 'pyarrow']));"
        "import batchsim; print(batchsim.optimum([0.5, 4.5], delivery_cost=10).cost)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "14.0\n"


PLACED = datetime.datetime(2026, 3, 29, 0, 30)
MIDNIGHT = datetime.datetime(2026, 3, 29)


@pytest.mark.parametrize(
    "make",
    [
        pandas.DataFrame,
        polars.DataFrame,
        pyarrow.table,
        lambda columns: [{name: values[0] for name, values in columns.items()}],
        lambda columns: pandas.DataFrame(columns).astype({"due": "category"}),
        lambda columns: pandas.DataFrame(columns).astype(str),
        lambda columns: pandas.DataFrame(columns).apply(lambda c: c.dt.tz_localize("Europe/Paris")),
        lambda columns: pandas.DataFrame(columns).apply(lambda c: c.dt.tz_localize("+05:30")),
        lambda columns: {
            name: numpy.ma.array(numpy.array(v, "M8[ns]")) for name, v in columns.items()
        },
    ],
)
def test_a_due_date_at_midnight_is_the_end_of_that_day_in_any_container(make):
    orders = make({"at": [PLACED], "due": [MIDNIGHT]})
    [row] = batchsim.run(orders, delivery_cost=99, due_column="due", policies="balance")
    short_day = "Paris" in str(getattr(orders, "dtypes", ""))
    assert (row.late, row.delay) == (0, pytest.approx(22.5 if short_day else 23.5))


def test_a_midnight_among_other_times_is_that_instant():
    orders = {"at": [PLACED] * 2, "due": [MIDNIGHT, PLACED]}
    assert batchsim.optimum(orders, delivery_cost=9, due_column="due").late == 1


def test_a_column_that_is_not_used_does_not_matter():
    def leaves(orders):
        return (
            batchsim.optimum(orders, delivery_cost=9, time_column="at", open="17:00")
            .schedule[0]
            .time
        )

    view = pyarrow.DictionaryArray.from_arrays([0], pyarrow.array(["x"], pyarrow.string_view()))
    for orders in (
        pandas.DataFrame(
            {"at": [PLACED], "x": pandas.to_datetime([PLACED]).tz_localize("Asia/Tokyo")}
        ),
        pandas.DataFrame({"at": [PLACED], "x": pandas.arrays.SparseArray([1.5])}),
        pandas.DataFrame({"at": [PLACED], "x": pandas.Series(["\ud800"], dtype=object)}),
        {"at": [PLACED], "\udc80": ["\ud800"]},
        polars.DataFrame({"at": [PLACED], "x": polars.Series([2**100], dtype=polars.Int128)}),
        pyarrow.table({"at": [PLACED], "x": view}),
    ):
        assert leaves(orders) == "2026-03-29T17:00:00"
    for zone in (dateutil.tz.gettz("Europe/Paris"), "dateutil/Europe/Paris"):
        zoned = pandas.DataFrame({"at": pandas.to_datetime([PLACED]).tz_localize(zone)})
        assert leaves(zoned) == "2026-03-29T17:00:00+02:00"


def test_masked_times_are_empty():
    times = numpy.ma.array(numpy.array([PLACED, MIDNIGHT], "M8[ns]"), mask=[False, True])
    [row] = batchsim.generate(times, delivery_cost=1, skip_bad_rows=True)
    assert row.time == "2026-03-29T00:30:00"


def test_init_proposes_a_scenario_that_runs(tmp_path):
    export = tmp_path / "t.csv"
    export.write_text("Placed,Depot\n2026-01-05 09:00,N\n2026-01-05 09:00,S\n")
    look = batchsim.init(export)
    assert [row["key"] for row in look] == ["orders.time_column", "orders.lane_column"]
    (tmp_path / "s.toml").write_text(look.scenario())
    assert batchsim.run(tmp_path / "s.toml", delivery_cost=4, policies="immediate")[0].cost == 8


def test_a_series_of_counts_has_its_times_in_its_index():
    counts = pandas.Series([3, 0, 2], pandas.date_range("2026-03-02", periods=3, freq="h"))
    best = batchsim.optimum(counts, delivery_cost=10)
    assert (best.orders, best.cost) == (5, 16)


@pytest.mark.parametrize(("unit", "cost"), [(None, 101.5), ("min", 190)])
def test_times_may_be_durations_since_a_start(unit, cost):
    times = pandas.to_timedelta(["0h", "90min"])
    for orders in (times, times.to_numpy(), list(times), pandas.DataFrame({"time": times})):
        assert batchsim.optimum(orders, delivery_cost=100, unit=unit).cost == cost


def test_every_level_of_an_index_is_a_column():
    frame = pandas.DataFrame({"time": [0, 0], "to": ["N", "S"], "kg": [1, 2]})
    frame = frame.set_index(["time", "to"])
    assert batchsim.optimum(frame, delivery_cost=4, lane_column="to").cost == 8


def test_results_can_be_pickled(tmp_path):
    results = batchsim.sweep([0, 1, 7], delivery_cost=4, policies="relay")
    again = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(results))))
    assert (list(again), repr(again), again.chart()) == (
        list(results),
        repr(results),
        results.chart(),
    )
    with pytest.raises(ValueError, match="from a pickle"):
        again.write_report(tmp_path / "r.html")
    best = pickle.loads(pickle.dumps(batchsim.optimum([0, 1, 7], delivery_cost=4)))
    assert (best.cost, len(best.schedule)) == (9, 2)
