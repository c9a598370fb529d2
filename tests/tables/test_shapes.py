"""Shapes of real exports. Each file in files/exports has invented orders in one of them."""

import datetime
import json
import random

import pytest

HOURS = (8, 9, 10, 15, 16)


@pytest.fixture
def cli(cli):
    for file in (cli.root / "tests/tables/files/exports").iterdir():
        (cli.folder / file.name).symlink_to(file)
    return cli


def table(header, row):
    return header + "\n" + "".join(row(hour) + "\n" for hour in HOURS)


WEIGHED = (
    "order-total-weight.csv --order-column Order --load-column 'Order Total Weight' --capacity 18"
)
NORD = "thousands.csv --lane-column Depot --lanes"


@pytest.mark.parametrize(
    ("arguments", "cost", "note"),
    [
        ("half-converted.xlsx --date-order mdy", 15, "swapped back"),
        ("no-year.csv", 12, "no figure depends on that"),
        ("no-year.csv --open 00:00-23:00", 12, "began in 2001"),
        ("no-year.csv --open Mon-Fri --year 2027", 12, "2027-06-14"),
        ("no-time-rising.csv --time-column Running", 15, "as numbers"),
        ("merged-cells.xlsx --lane-column Depot", 12, "in 2 lanes"),
        ("nested.json", 12, "5 orders"),
        (f"{NORD} thousands-lanes.csv --decimal comma", 1222, ""),
        ("thousands.csv --closed closed-days.txt", 186, ""),
        (f"{WEIGHED} --load-per line", 14, ""),
        (f"{WEIGHED} --load-per order", 12, ""),
        ("cover-first.xlsx", 12, "only the sheet 'Data' is read"),
        ("columns.json", 12, ""),
        ("orders.xls", 12, ""),
        ("orders.ods", 12, ""),
        ("page-as.xls", 12, ""),
        ("month-names.csv", 12, ""),
        ("cjk-dates.csv", 12, ""),
        ("zone-in-cell.csv", 12, "2026-03-02T13:00:00 to"),
        ("description-row.csv", 12, "explains the columns"),
        ("load-units.csv --load-column Weight --capacity 18", 12, "are in 'kg'"),
        (f"{NORD} lanes-with-notes.csv", 12, "column 'carrier' is not used"),
        ("march-1.csv march-2.csv --order-column Order", 12, "1 order is in more than one file"),
        ("march-1.csv march-2.csv --order-column none", 12, "read 6 orders"),
        ("two-column-lane.csv --lane-column From --lane-column To", 17, "in 3 lanes"),
    ],
)
def test_the_right_result(cli, arguments, cost, note):
    assert cli.json(f"optimum {arguments} -D 4")["cost"] == cost
    assert note in cli.notes


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("half-converted.xlsx", "day and month swapped; set --date-order mdy"),
        ("no-year.csv --open Mon-Fri", "depends on it; set --year"),
        ("no-time-rising.csv", "--time-column Running"),
        ("march-1.csv march-2.csv", "the files may overlap"),
        (WEIGHED, "--load-per order"),
        ("rounded-ids.csv --order-column Order --skip-bad-rows", "a spreadsheet has rounded"),
        (f"{NORD} thousands-lanes.csv", "thousands-lanes.csv:2: column 'delivery_cost': the mark"),
        ("march-1.csv march-1.csv", "named twice"),
        ("march-1.csv no-time-rising.csv", "must both have dates"),
        ("march-1.csv scenarios/shop.toml", "give no other file"),
    ],
)
def test_what_cannot_be_known_stops_the_reading(cli, arguments, message):
    assert message in cli.error(f"optimum {arguments} -D 4")


@pytest.mark.parametrize(
    "blank",
    [
        "2099-12-31",
        "1899-12-30 00:00",
        "01/01/1900",
        "1970-01-01T00:00:00Z",
        "1970-01-01 01:00",
        "0001-01-01",
        "01/01/0001",
        "31.12.9999",
        "9999-12-31 23:59:59",
        "00.00.0000",
        "0000-00-00 00:00:00",
        "0",
        "1753-01-01",
    ],
)
def test_a_placeholder_is_no_date(cli, blank):
    def row(hour):
        return f"2026-03-02 {hour}:00," + (
            blank if hour == 16 else f"2026-03-02 {11 if hour < 12 else 17}:00"
        )

    cli.write("t.csv", table("Placed,Then", row))
    [actual] = cli.rows("run t.csv -D 4 --shipped-column Then -p actual")
    assert (actual["orders"], actual["cost"]) == (4, 16)
    assert "1 placeholder is read as no date" in cli.notes
    assert cli.rows("generate t.csv -D 4 --due-column Then")[-1]["due"] is None


def test_a_shipped_time_just_before_the_order_is_another_clock(cli):
    cli.write("t.csv", "a,b\n2026-03-02 08:00:07,2026-03-02 08:00:00\n")
    assert cli.rows("run t.csv -D 4 --shipped-column b -p actual")[0]["delay"] == 0
    assert "two clocks" in cli.notes
    assert "shipped before" in cli.refusal(
        "a,b\n2026-03-02 08:10,2026-03-02 08:00\n", "--shipped-column b"
    )


@pytest.mark.parametrize(
    "form",
    [
        "Montag, 2. März 2026 um {h}:00 Uhr",
        "02. Mrz 2026 {h:02}:00",
        "lundi 2 mars 2026 à {h}h00",
        "mar., 2 mar. 2026 {twelve}:00 {half}. m.",
        "2 de março de 2026 às {h}:00",
        "2 marzo 2026 alle {h}:00",
        "02-mrt-2026 {h}:00",
        "2 marca 2026 r. {h}:00",
        "2. března 2026 {h}:00",
        "2 марта 2026 г., {h}:00",
        "2 Mart 2026 Pazartesi {h}:00",
        "2 Μαρτίου 2026 {h}:00",
        "2026. március 2. {h}:00",
        "2. maaliskuuta 2026 klo {h}.00",
        "2026年3月2日(月) {h}時00分",
        "2026年03月02日 {chinese}{twelve}:00:00",
        "2026/3/2 {chinese} {twelve}:00",
        "2026년 3월 2일 {korean} {twelve}시 0분",
        "2026. 3. 2. {korean} {twelve}:00",
        "2 mars 2026 {later}:00 Europe/Paris",
    ],
)
def test_dates_in_other_languages(cli, reference, form):
    def row(h):
        halves = {
            "half": "ap"[h > 12],
            "chinese": ("上午", "下午")[h > 12],
            "korean": ("오전", "오후")[h > 12],
        }
        return "A\t" + form.format(h=h, twelve=h % 12, later=h + 1, **halves)

    assert cli.orders(table("Order\tWhen", row)) == reference


@pytest.mark.parametrize("name", ["SO12-03-26", "PRO-12-2044", "12-03-26A", "Mar-26", "3-5"])
def test_a_name_that_is_a_little_like_a_date_is_none(cli, reference, name):
    assert cli.orders(table("Order,When", lambda h: f"{name},2026-03-02 {h}:00")) == reference


def test_dates_without_a_year_run_over_new_year(cli):
    rows = "when\n31 Dec 23:00\n1 Jan 01:00\n29 Feb 02:00\n"
    assert [time[:10] for time, _ in cli.orders(rows)] == ["1999-12-31", "2000-01-01", "2000-02-29"]
    assert cli.orders(rows, "--year 2023")[1][0] == "2024-01-01T01:00:00"
    assert cli.orders("t\n14.06. 08:00\n")[0][0] == "2001-06-14T08:00:00"
    assert "--date-order" in cli.refusal("t\n06-05 08:00\n")


def test_equal_numbers_among_other_columns_are_no_times(cli):
    assert "no column looks like" in cli.refusal("Customer,Site\na,7\nb,7\nc,7\n")


def test_a_bad_first_row_explains_nothing(cli):
    assert "t.csv:2" in cli.refusal(
        "Order,Placed\nA1,not known as yet\nA2,2026-03-02\nA3,2026-03-02\n"
    )


def test_a_printed_list_repeats_its_top_on_each_page(cli, reference):
    top = "Open orders\n\nOrder,Placed\n"
    pages = [
        top + "".join(f"A{h},2026-03-02 {h}:00\n" for h in hours)
        for hours in (HOURS[:3], HOURS[3:])
    ]
    assert cli.orders("Page 1 of 2\n".join(pages)) == reference
    assert "left out 3 rows where a new page" in cli.notes


ROWS = [{"id": h, "created_at": f"2026-03-02 {h}:00"} for h in HOURS]
LISTS = [list(row.values()) for row in ROWS]


@pytest.mark.parametrize(
    "value",
    [
        {"columns": list(ROWS[0]), "index": list(range(5)), "data": LISTS},
        {"schema": {"fields": [{"name": "id"}, {"name": "created_at"}]}, "data": ROWS},
        dict(enumerate(ROWS)),
        {key: [row[key] for row in ROWS] for key in ROWS[0]},
        {"values": [list(ROWS[0]), *LISTS]},
        LISTS,
        [ROWS[:3], ROWS[3:]],
        [{"page": 1, "data": ROWS[:3]}, {"page": 2, "data": ROWS[3:]}],
        [{"fetched": "2026-04-01", "orders": part} for part in (ROWS[:1], ROWS[1:])],
        {"errors": [{"code": 1}], "a": {"b": {"edges": [{"node": row} for row in ROWS]}}},
        {"pages": [{"rows": ROWS[:3]}, {"rows": ROWS[3:]}]},
        [{"id": row["id"], "lines": [row, row]} for row in ROWS],
    ],
)
def test_json_rows_are_found_wherever_they_are(cli, reference, value):
    assert cli.orders(json.dumps(value), name="t.json") == reference
    assert cli.orders(json.dumps(value, indent=1), name="t.json") == reference


def test_json_with_two_lists_of_orders_needs_a_name(cli, reference):
    both = json.dumps({"open": ROWS[:1], "done": ROWS})
    assert "both 'open' and 'done' could be meant" in cli.refusal(both, name="t.json")
    assert cli.orders(both, "--sheet done", "t.json") == reference
    pages = "".join(json.dumps({"page": 1, "data": [row]}) + "\n" for row in ROWS)
    assert cli.orders(pages, name="t.jsonl") == reference


@pytest.mark.parametrize("orient", ["split", "columns"])
def test_a_large_frame_in_json_loses_no_row(cli, orient):
    times = range(200_000)
    cli.write(
        "t.json",
        json.dumps(
            {"columns": ["time"], "index": list(times), "data": [[t] for t in times]}
            if orient == "split"
            else {"time": dict(enumerate(times))}
        ),
    )
    assert cli.json("optimum t.json -D 0.5")["cost"] == 100_000


@pytest.mark.parametrize(
    ("line", "cost"),
    [
        ("2026-03-16 - 2026-03-17 Stocktaking", 186),
        ("16.03.2026 bis 17.03.2026 Inventur", 186),
        ("16 March 2026 To 17 March 2026 (works)", 186),
        ("2026-03-16 Stocktaking 2026", 66),
        ("2026-03-16 and 2026-03-17", None),
        ("2026-03-16 to 17", None),
    ],
)
def test_a_closed_range_is_read_whole_or_refused(cli, line, cost):
    cli.write("days.txt", line)
    command = "optimum thousands.csv -D 4 --closed days.txt"
    assert cli.json(command)["cost"] == cost if cost else "days.txt:1" in cli.error(command)


def test_a_near_miss_in_the_lanes_file_stays_an_error(cli):
    for name in ("capacty", "cost", "Max waiting"):
        cli.write("l.csv", f"lane,{name}\nNord,4\n")
        assert "did you mean" in cli.error(f"optimum {NORD} l.csv -D 4")


def test_loads_are_converted_to_the_first_unit(cli):
    cli.write("t.csv", "time;w\n1;1,5 kg\n2;10 lb\n3;0,002 t\n4;7\n")
    assert [row["load"] for row in cli.rows("generate t.csv -D 4 --load-column w")] == [
        1.5,
        4.5359237,
        2,
        7,
    ]
    assert "t.csv:3: column 'w': 'l' cannot be converted" in cli.refusal(
        "time,w\n1,2 kg\n2,3 l\n", "--load-column w"
    )


def test_an_order_in_two_files_has_its_load_once(cli):
    cli.write("a.csv", "id,time,w\nA,1,2\nA,1,3\n")
    cli.write("b.csv", "w,id,time\n2,A,1\n3,A,1\n1,B,2\n")
    flags = "-D 4 --order-column id --load-column w"
    assert [row["load"] for row in cli.rows(f"generate a.csv b.csv {flags}")] == [5, 1]
    assert "a.csv:3: the load is that of the whole order" in cli.error(
        f"generate a.csv {flags} --load-per order"
    )
    cli.write("s.toml", "[orders]\nfile = ['a.csv', 'b.csv']\nlane_column = ['id', 'time']")
    assert {
        row["lane"]
        for row in cli.rows("generate s.toml -D 4 --time-column time --order-column none")
    } == {
        "A / 1",
        "B / 2",
    }


def test_one_file_settles_the_order_of_dates_for_another(cli):
    cli.write("a.csv", "when\n01/03/2026\n")
    cli.write("b.csv", "when\n13/03/2026\n")
    assert cli.rows("generate a.csv b.csv -D 4")[0]["time"] == "2026-03-01T00:00:00"


@pytest.mark.parametrize("seed", range(24))
def test_the_short_way_and_the_careful_one_agree(cli, seed):
    """--where takes the careful way. A table of over 2 MiB takes the short one if it can."""
    draw = random.Random(seed)
    start = datetime.datetime(2026, 1, 1)
    dated, end = seed % 3 > 0, draw.choice(["\n", "\r\n"])

    def time(i):
        return start + datetime.timedelta(minutes=i) if dated else i

    odd = [
        f"Exported:,{time(9)}",
        f"Printed on,{time(9)}",
        f"Total,{time(9)}",
        "Order,Time",
        "End of report",
        f"A,{time(9)},x",
    ]
    rows = [f"{'A' * 100}{i},{time(i)}" for i in range(22_000)]
    rows.insert(
        len(rows) if seed < 18 else draw.randrange(len(rows)),
        draw.choice(["", end]) + odd[seed // 3 % 6],
    )
    cli.write("t.csv", end.join(["Order,Time", *rows]))
    short, careful = (
        cli.shell(f"batchsim optimum t.csv -D 4 --format csv {more}")
        for more in ("", "--where Order!=z")
    )
    assert (short.returncode, short.stdout) == (careful.returncode, careful.stdout)
    assert short.stderr.splitlines() == [
        n for n in careful.stderr.splitlines() if "conditions of where" not in n
    ]
    if seed < 3:
        assert "read 22,000 orders" in short.stderr
