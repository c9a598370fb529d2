"""Files whose titles or forms mislead. Each gives the right figures, or stops and names a flag."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
import tomllib

FILES = Path(__file__).parent / "files/misleading"
CASES = json.loads((FILES / "cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_a_case(cli, case):
    for word in case["args"]:
        if (FILES / word).is_file():
            shutil.copy(FILES / word, cli.folder)
    command = shlex.join(case["args"])
    if "asks" in case:
        assert case["asks"] in cli.error(command)
        return
    keys = {}
    if command.startswith("init"):
        cli.out(command + " -o s.toml")
        keys, command = tomllib.loads(cli.read("s.toml"))["orders"], "optimum s.toml -D 24"
    answer = cli.json(command)
    found = {**(answer.get("results") or [{}])[0], **answer, **keys}
    for key, right in case["right"].items():
        assert found.get(key) == (pytest.approx(right) if isinstance(right, float) else right)


@pytest.mark.parametrize(
    ("file", "flags", "orders"),
    [
        ("lines-of-orders.csv", "--order-column Order", 2),
        ("lines-of-orders.csv", "--order-column none", 5),
        ("counts-of-orders.csv", "--count-column Orders", 65),
        ("counts-of-orders.csv", "--count-column none", 2),
        ("docket-as-time.csv", "--time-column Docket", 5),
        ("order-of-1970.csv", "--from 2026-01-01", 3),
        ("order-of-1970.csv", "--from 1970-01-01", 4),
        ("one-time-without-offset.csv", "--time-zone Asia/Tokyo", 3),
    ],
)
def test_each_question_has_an_answer(cli, file, flags, orders):
    assert cli.json(f"optimum {FILES / file} -D 10 {flags}")["orders"] == orders


@pytest.mark.parametrize(
    "flags",
    [
        "calendar-us-dates.csv --closed-where Type=Off",
        "calendar-not-working.csv --closed-where 'Not working=Y'",
        "calendar-hours.csv --closed-where Hours=0",
    ],
)
def test_a_working_calendar_is_read_once_its_closed_days_are_named(cli, flags):
    command = f"optimum {FILES}/three-days.csv -D 10 --closed {FILES}/{flags}"
    assert cli.json(command)["cost"] == 30


def test_lines_that_come_late_in_a_long_file_are_noticed(cli):
    rows = [f"{i},{i}\n" for i in range(300_000)]
    assert "--order-column" in cli.refusal("".join(["order,time\n", *rows, rows[-1]]))


def test_a_column_of_the_lanes_file_that_varies_has_to_be_explained(cli):
    cli.write("t.csv", "time,to\n0,A\n0,B\n")
    cli.write("l.csv", "lane,delivery_cost,Höchstdauer\na,5,1\nb,7,2\n")
    command = "optimum t.csv -D 1 --lane-column to --lanes l.csv"
    assert "'Höchstdauer' differs from lane to lane" in cli.error(command)
    assert cli.json(command + " --ignore-column Höchstdauer")["cost"] == 12


@pytest.mark.parametrize(
    ("names", "flags", "lanes"),
    [
        ("NORD nord Nord", "", ["Nord"]),
        ("МОСКВА москва", "", ["МОСКВА"]),
        ("a A", "--lane-names exact", ["A", "a"]),
        ("St.Louis StLouis", "--lane-names loose", ["St.Louis"]),
    ],
)
def test_the_spellings_of_a_lane(cli, names, flags, lanes):
    cli.write("t.csv", "time,to\n" + "".join(f"0,{name}\n" for name in names.split()))
    rows = cli.rows(f"generate t.csv -D 1 --lane-column to {flags}")
    assert [row["lane"] for row in rows] == lanes


def test_a_load_that_changes_no_figure_drops_no_row(cli):
    cli.write("t.csv", "time,kg\n1,5\n2,see note\n3,\n")
    command = "optimum t.csv -D 9 --load-column kg --skip-bad-rows"
    assert cli.json(command)["orders"] == 3
    assert cli.json(command + " --capacity 9")["orders"] == 1


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Zürich Köln Århus Besançon São Málaga"),
        ("cp1251", "Москва Новосибирск Казань Ростов-на-Дону Санкт-Петербург"),
        ("cp932", "東京都 大阪府 北海道 福岡倉庫 さいたま市 センター"),
        ("gbk", "北京市 上海市 广东省 浙江省 深圳仓库"),
        ("cp949", "서울특별시 부산광역시 경기도 인천"),
        ("utf-16-le", "Zürich 東京"),
        ("utf-16-be", "Zürich 東京"),
    ],
)
@pytest.mark.parametrize("plain_rows", [0, 20_000])
def test_an_encoding_is_recognised(cli, encoding, names, plain_rows):
    lanes = ["x"] * plain_rows + names.split() * 20
    cli.write("t.csv", ("time,to\n" + "".join(f"1,{to}\n" for to in lanes)).encode(encoding))
    assert {row["lane"] for row in cli.rows("generate t.csv -D 1 --lane-column to")} == set(lanes)


def test_a_character_may_lie_across_two_pieces_of_a_file(cli):
    cli.write("t.csv", "time,to\n" + "1,東京都\n" * 30_000)
    for source in ("t.csv", "- < t.csv"):
        [row] = cli.rows(f"generate {source} -D 1 --lane-column to")
        assert (row["lane"], row["count"]) == ("東京都", 30_000)


def test_a_folder_of_zones_is_no_zone(cli):
    assert "unknown time zone 'Europe'" in cli.refusal("t\n2026-01-05", "--time-zone Europe")


def calendar(event, zone=""):
    lines = ["BEGIN:VCALENDAR", *zone.split(), "BEGIN:VEVENT", "UID:a", *event.split()]
    return "\r\n".join([*lines, "END:VEVENT", "END:VCALENDAR", ""])


OWN_ZONE = """BEGIN:VTIMEZONE TZID:Own BEGIN:STANDARD DTSTART:16010101T000000 TZOFFSETFROM:+0500
TZOFFSETTO:+0500 END:STANDARD END:VTIMEZONE"""
WEEKLY = """DTSTART;TZID=America/New_York:20260304T080000 DURATION:PT3H RRULE:FREQ=WEEKLY """


@pytest.mark.parametrize(
    ("text", "day", "wait"),
    [
        (calendar("DTSTART;TZID=Own:20260304T180000 DTEND:20260304T150000Z", OWN_ZONE), "04", 1),
        (calendar(WEEKLY), "04", 2),
        (calendar(WEEKLY), "11", 1),  # New York has changed its clocks, and Berlin has not.
        (calendar(WEEKLY + "EXDATE:20260311T120000Z"), "11", 0),
    ],
)
def test_an_event_closes_the_hours_of_its_own_zone(cli, text, day, wait):
    cli.write("c.ics", text)
    cli.write("t.csv", f"time\n2026-03-{day} 15:00\n")
    answer = cli.json("optimum t.csv -D 10 --time-zone Europe/Berlin --closed c.ics")
    assert answer["cost"] == pytest.approx(10 + wait)


def test_a_grid_by_pallets_has_the_price_of_each(cli):
    cli.write("t.csv", "time,Postcode,pallets\n0,AL,3\n")
    flags = f"--lane-column Postcode --load-column pallets --tariff {FILES}/card-by-pallets.csv"
    assert cli.json("optimum t.csv " + flags)["cost"] == pytest.approx(3 * 36.8)
