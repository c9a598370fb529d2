"""The package takes the same care of files as the program."""

import csv
import locale
import os
import pickle
import random
import subprocess
import sys
from pathlib import Path

import numpy
import pandas
import pytest

import batchsim

TIMES = [0, 2, 2, 3, 9, 11, 11, 11, 30, 36]


@pytest.fixture(autouse=True)
def in_own_folder(cli, monkeypatch):
    monkeypatch.chdir(cli.folder)


def python(cli, script, redirect=""):
    cli.write("script.py", "import batchsim\n" + script)
    return cli.shell(f"{sys.executable} script.py {redirect}")


@pytest.mark.parametrize("name", ["o.parquet", "o.csv"])
def test_an_input_is_never_overwritten(cli, name, monkeypatch):
    frame = pandas.DataFrame({"time": TIMES})
    frame.to_csv(name, index=False) if name == "o.csv" else frame.to_parquet(name)
    before = (cli.folder / name).read_bytes()
    for keyword in ("log", "report", "plot"):
        with pytest.raises(ValueError, match="also an input"):
            batchsim.run(name, delivery_cost=10, **{keyword: name})
    with pytest.raises(ValueError, match="also an input"):
        batchsim.run(TIMES, delivery_cost=10, forecast=name, log=name)
    results = batchsim.run(name, delivery_cost=10)
    monkeypatch.chdir("/")
    with pytest.raises(ValueError, match="also an input"):
        results.write_report(cli.folder / name)
    assert (cli.folder / name).read_bytes() == before


def test_the_terms_of_lanes_need_no_file(cli):
    cli.write("lanes", "mine")
    rules = {"lanes": {"a": {"delivery_cost": 1.125}}}
    assert (
        batchsim.optimum(
            {"time": [0], "to": ["a"]}, delivery_cost=9, lane_column="to", rules=rules
        ).cost
        == 1.125
    )
    assert cli.read("lanes") == "mine"


def test_standard_output_is_appended_to(cli):
    cli.write("f", "old\n")
    python(cli, "print('first'); batchsim.run([1], delivery_cost=1, log='/dev/stdout')", ">>f")
    assert cli.read("f").startswith("old\nfirst\npolicy,")


def test_a_report_shows_the_figures_of_its_result(cli):
    times = numpy.array(TIMES, float)
    cli.write("t.csv", "\n".join(map(str, TIMES)))
    batchsim.run("t.csv", delivery_cost=10, policies="balance", report="first.html")
    made = [
        batchsim.run(orders, delivery_cost=10, policies="balance") for orders in (times, "t.csv")
    ]
    times *= 100
    os.remove("t.csv")
    for results in made:
        results.write_report("later.html")
        assert "60.00" in cli.read("later.html")
    assert cli.read("later.html") == cli.read("first.html")

    def fickle(view):
        return batchsim.wait_until(view.now + 1) if random.random() < 0.5 else batchsim.deliver()

    with pytest.raises(RuntimeError, match="decided differently"):
        batchsim.run(range(0, 9000, 9), delivery_cost=10, policies=fickle).write_report("no.html")
    assert not os.path.exists("no.html")


def test_parquet_serves_as_a_forecast_and_in_the_command(cli):
    pandas.DataFrame({"time": TIMES}).to_parquet("o.parquet")
    assert (
        batchsim.run(TIMES, delivery_cost=10, forecast="o.parquet", policies="follow")[0].ratio == 1
    )
    command = f"{sys.executable} -m batchsim optimum o.parquet -D 10 --format csv"
    assert cli.shell(command).stdout.splitlines()[1].startswith("43,")
    cli.write("o.parquet", "PAR1 and no more")
    assert "o.parquet: cannot read it as Parquet" in cli.shell(command).stderr


def test_several_files(cli):
    cli.write("a.csv", "0\n2\n")
    cli.write("b.csv", "30\n")
    assert batchsim.optimum(["a.csv", cli.folder / "b.csv"], delivery_cost=10).cost == 22


@pytest.mark.parametrize("policy", ["'guarded'", "lambda view: batchsim.deliver()"])
def test_the_interpreter_ends_while_a_daemon_thread_is_in_a_study(cli, policy):
    done = python(
        cli,
        f"""
import threading, time
def work():
    while True: batchsim.worst(policies={policy}, budget=10**12)
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)""",
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_json_numbers_do_not_follow_the_locale(cli, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"], check=True)
    monkeypatch.setenv("LOCPATH", str(cli.folder))
    cli.write("t.json", '[{"time": 0.125}, {"time": 1.250}]')
    locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    try:
        assert batchsim.optimum("t.json", delivery_cost=10).delay == 1.125
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")


def test_a_proposal_goes_from_a_study_to_a_dispatcher(tmp_path):
    scenario = Path(__file__).parents[2] / "scenarios/wholesale.toml"
    files = {name: tmp_path / name for name in ("plan.toml", "orders.csv", "out.xlsx")}
    answer = batchsim.tradeoff(
        scenario,
        from_="2025-10-01",
        save=files["plan.toml"],
        orders_file=files["orders.csv"],
        output=files["out.xlsx"],
    )
    assert answer.caveat is None and len(answer.holds) == 5 and answer.proposal.saved_share_low > 0
    assert files["out.xlsx"].read_bytes().startswith(b"PK")
    city = answer.proposal.lanes[0]
    orders = [x for x in csv.DictReader(files["orders.csv"].open()) if x["lane"] == city.lane]
    dock = batchsim.Dispatcher(files["plan.toml"])
    for order in orders:
        dock.add(order["placed"], id=order["order"], lane=city.lane)
    dock = pickle.loads(pickle.dumps(dock))
    assert len(dock.close()) == city.deliveries < city.deliveries_today
    rows = batchsim.run([0, 1, 5], delivery_cost=4, policies="balance", vary={"capacity": [1, 3]})
    assert [(row.varied.capacity, row.deliveries) for row in rows] == [(1, 3), (3, 2)]
