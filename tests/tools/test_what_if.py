"""Variants of a study, other volumes, and the files for a spreadsheet."""

import csv
from collections import Counter
from datetime import datetime

import openpyxl
import pytest

SHOP = "scenarios/shop.toml"


def test_a_variant_is_the_study_with_that_setting(cli):
    rows = cli.rows(
        f"run {SHOP} -p balance --vary D=20..40:20 --vary ready-after=0,3h --report r.html"
    )
    assert [tuple(row["varied"].values()) for row in rows] == [
        (20, 0),
        (20, "3h"),
        (40, 0),
        (40, "3h"),
    ]
    for row in rows:
        cost, handling = row.pop("varied").values()
        assert row.pop("mean_wait_from_placing") == pytest.approx(
            row["mean_wait"] + (3 if handling else 0)
        )
        assert [row] == cli.rows(f"run {SHOP} -p balance -D {cost} --ready-after {handling}")
    assert cli.read("r.html").count("<svg") == 4


def test_variants_with_different_fields_share_one_table(cli):
    text = cli.out(f"run {SHOP} -p balance --vary capacity= --vary capacity=5 --format csv")
    free, small = csv.DictReader(text.splitlines())
    assert (free["varied.capacity"], free["fill"], small["varied.capacity"]) == ("", "", "5")
    assert float(small["deliveries"]) >= 1492 / 5 > float(free["deliveries"])


def test_a_scenario_may_vary_a_tradeoff(cli):
    hours = '["open=Mon-Fri 17:00", "open=Mon-Fri 08:00-17:00"]'
    shop = cli.read(SHOP).replace('"shop.csv"', '"scenarios/shop.csv"')
    cli.write("s.toml", f"vary = {hours}\n{shop}")
    fixed, free = cli.json("tradeoff s.toml")["variants"]
    assert fixed["proposal"]["saved_share"] == 0
    assert free["proposal"] == cli.json(f"tradeoff {SHOP}")["proposal"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--vary capcity=3", "did you mean 'capacity'"),
        ("--vary capacity", "KEY=VALUE"),
        ("--vary capacity=2,0", "with capacity=0"),
        ("--vary seed=1..2000", "1,000 combinations"),
        ("--vary seed=1,2 --log log.csv", "while a setting varies"),
        ("-o out.pdf", "cannot be written as .pdf"),
        ("--report out.pdf", "name it .html"),
        ("--log out.xlsx", "a log cannot"),
        ("--plot out.png", "name it .svg"),
        ("-o out.xlsx --format csv", "name of a workbook"),
        ("--from 2030-01-01", "no orders in that period"),
    ],
)
def test_what_cannot_be_done_is_refused(cli, flags, cause):
    assert cause in cli.error(f"run {SHOP} -p balance {flags}")
    assert cli.files() == []


@pytest.mark.parametrize("volume", [0.5, 1.3, 3])
def test_another_volume_keeps_the_rhythm(cli, volume):
    def by_hour_of_the_week(flags):
        hours = Counter()
        for row in cli.rows(f"generate scenarios/wholesale.toml {flags}"):
            hours[datetime.fromisoformat(row["time"]).strftime("%a %H")] += row["count"]
        return hours

    usual, other = by_hour_of_the_week(""), by_hour_of_the_week(f"--volume {volume}")
    assert other.keys() == usual.keys()
    assert other.total() == pytest.approx(volume * usual.total(), rel=0.04)
    (row,) = cli.rows(f"compare {SHOP} --volume {volume} -p balance --replications 4")
    assert row["ratio_ci_low"] < row["ratio_ci_high"] and "saving" not in row


def test_a_period_keeps_the_orders_placed_in_it(cli):
    rows = csv.DictReader(cli.read("scenarios/wholesale.csv").splitlines())
    march = sum(row["Placed"].startswith("2025-03") for row in rows)
    flags = "--from 2025-03-01 --to 2025-03-31"
    assert cli.json(f"optimum scenarios/wholesale.toml {flags}")["orders"] == march


def test_the_break_even_leaves_the_delivery_cost_as_money(cli):
    (row,) = cli.rows(f"run {SHOP} -p balance --break-even 80h")
    assert row["cost"] == pytest.approx(
        cli.rows(f"run {SHOP} -p balance --delay-cost 0.5")[0]["cost"]
    )
    assert row["cost_of_deliveries"] == 40 * row["deliveries"]


@pytest.mark.parametrize("flags", ["", "--capacity 7", "--trip-cost 30", "--max-wait 5h"])
def test_the_orders_add_up_to_the_results(cli, flags):
    rows = cli.rows(f"run {SHOP} -p actual -p adaptive --order-column Order {flags} --orders o.csv")
    orders = list(csv.DictReader(cli.read("o.csv").splitlines()))
    for row in rows:
        own = [order for order in orders if order["policy"] == row["policy"]]
        assert len({order["order"] for order in own}) == len(own) == row["orders"]
        assert sum(float(order["wait"]) for order in own) == pytest.approx(row["delay"])
        assert sum(float(order["wait_today"]) for order in own) == pytest.approx(rows[0]["delay"])
        assert len({(order["lane"], order["delivery"]) for order in own}) == row["deliveries"]


def test_a_workbook_has_dates_numbers_and_text(cli):
    lanes = ["=1+1", "007", "<r><t>x</t></r>"]
    cli.write("t.csv", "time,lane\n" + "".join(f"2026-03-02 08:30:15,{x}\n" for x in lanes))
    flags = "run t.csv --lane-column lane -D 2 -p balance --time-zone Asia/Tokyo --by-lane"
    cli.out(f"{flags} --orders o.xlsx -o r.xlsx")
    titles, *orders = openpyxl.load_workbook(cli.folder / "o.xlsx")["orders"].iter_rows()
    for order, lane in zip(orders, sorted(lanes), strict=True):
        cells = {title.value: cell for title, cell in zip(titles, order, strict=True)}
        assert (cells["lane"].value.strip(), cells["lane"].data_type) == (lane, "s")
        assert (cells["left"].value, cells["wait"].value) == (datetime(2026, 3, 2, 10, 30, 15), 2)
    names, *rows = openpyxl.load_workbook(cli.folder / "r.xlsx")["results"].values
    assert [row[names.index("cost")] for row in rows] == [row["cost"] for row in cli.rows(flags)]


@pytest.mark.parametrize(
    ("command", "sheets"),
    [
        (f"tradeoff {SHOP}", ["results", "holds", "proposal.lanes", "practice.hours", "summary"]),
        (f"optimum {SHOP}", ["results", "schedule"]),
        (f"tune {SHOP}", ["results", "summary"]),
        ("policies", ["results"]),
    ],
)
def test_any_command_writes_a_workbook(cli, command, sheets):
    cli.out(f"{command} -o out.xlsx")
    assert openpyxl.load_workbook(cli.folder / "out.xlsx").sheetnames == sheets


def test_the_recommended_savings_add_up_to_the_table(cli):
    rows = cli.rows(f"tune {SHOP} --delay-cost 0.6")
    total = sum(row["recommended_saving"] for row in rows)
    assert f"that saves {total:,.2f}" in cli.out(f"tune {SHOP} --delay-cost 0.6")
    assert total != sum(row["saving"] for row in rows)
