"""Closed days and lanes files, as governments and spreadsheets write them."""

import json
from datetime import date, timedelta

import openpyxl
import pytest


def calendar(*events):
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0"]
    for event in events:
        lines += ["BEGIN:VEVENT", *event.split(), "END:VEVENT"]
    return "\r\n".join([*lines, "END:VCALENDAR", ""])


def closed_days(cli, content, flags="", name="days"):
    """The days of June 2026 on which an order of 09:00 cannot leave at once."""
    if content is not None:
        cli.write(name, content)
    cli.write("t.csv", "Placed\n" + "".join(f"2026-06-{day:02} 09:00\n" for day in range(1, 31)))
    schedule = cli.json(f"optimum t.csv -D 0.01 --closed {name} {flags}")["schedule"]
    left = {line["time"][:16] for line in schedule}
    return [day for day in range(1, 31) if f"2026-06-{day:02}T09:00" not in left]


def every_day(cell):
    days = (date(2026, 6, 1) + timedelta(i) for i in range(30))
    return "".join(f"{day},{day:%a},{cell(day.day in (15, 16))}\n" for day in days)


DAY = "DTSTART;VALUE=DATE:"
EVENTS = [{"title": "Fair", "date": f"2026-06-{day}", "bunting": day == 15} for day in (15, 16)]
FORMS = {
    "an exclusive end": calendar(f"{DAY}20260615 DTEND;VALUE=DATE:20260617"),
    "no end, and a duration": calendar(f"{DAY}20260615", f"{DAY}20260616 DURATION:P1D"),
    "yearly": calendar(
        f"{DAY}19900615 RRULE:FREQ=YEARLY", f"{DAY}20000620 RRULE:FREQ=YEARLY;BYMONTH=6;BYDAY=3TU"
    ),
    "exceptions": calendar(
        f"UID:a {DAY}20260601 RRULE:FREQ=WEEKLY;COUNT=3 EXDATE;VALUE=DATE:20260601",
        f"UID:a RECURRENCE-ID;VALUE=DATE:20260608 {DAY}20260616",
        f"{DAY}20260620 STATUS:CANCELLED",
    ),
    "hours": calendar(
        "DTSTART:20260615T080000 DTEND:20260617T000000",
        "DTSTART:20260618T120000 DTEND:20260618T170000",
    ),
    "a list of events": json.dumps({"division": "north", "events": EVENTS}),
    "names by date": '{"2026-06-15": "Fair", "2026-06-16": "Fair"}',
    "dates by name": '{"Fair": {"datum": "2026-06-15"}, "Feast": {"datum": "2026-06-16"}}',
    "a list of dates": '["2026-06-15", "2026-06-16"]',
    "dates beside a year": '{"year": 2026, "holidays": ["2026-06-15", "2026-06-16"]}',
    "working days too": json.dumps(
        {"days": [{"date": f"2026-06-{d}", "isOffDay": d > 14} for d in (14, 15, 16)]}
    ),
    "other columns": "date,year,name\n2026-06-15,2026,Fair\n2026-06-16,2026,2nd summer day\n",
    "a title, and names first": "Holidays 2026\nName;Day;Datum\nFair;Mo;15.06.2026\n"
    "Feast;Di;16.06.2026\nSource: the town\n",
    "month first": 'Holiday,Date\nFair,6/15/2026\nFeast,"June 16, 2026"\n',
    "a column for each year": "Holiday,2025_date,2026_date\nFair,2025-06-16,2026-06-15\n"
    "Feast,,2026-06-16\n",
    "years for titles": "Holiday,2025,2026\nFair,16 June,15 June\nFeast,17 June,16 June\n",
    "Outlook": "Subject,Start Date,Start Time,End Date,End Time\n"
    "Fair,6/15/2026,12:00:00 AM,6/17/2026,12:00:00 AM\n",
    "compact": "Date,Name\n20260615,Fair\n20260616,Feast\n",
    "a year of its own": "Year,Date,Name\n2026,15 June,Fair\n2026,16 June,Feast\n",
    "from and to": "Name,Start date,End date\nFair,2026-06-15,2026-06-16\nFeast,2026-07-01,\n",
    "Japanese": "月日,名称\n2026/6/15,祭\n2026/6/16,祭\n".encode("cp932"),
    "a flag": "date,day,is_holiday\n" + every_day(str),
    "a flag for work": "date,day,Working day\n" + every_day(lambda closed: "N" if closed else "Y"),
    "a kind": "date,type\n2026-06-13,workday\n2026-06-15,holiday\n2026-06-16,holiday\n",
    "a list": "# Days off\n2026-06-15 Fair # as each year\n\nJune 16, 2026\n",
    "several on a line": "2026-06-15, 2026-06-16, 2026-07-01\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_closed_days_as_they_are_published(cli, form):
    assert closed_days(cli, FORMS[form]) == [15, 16]


def test_closed_days_in_a_workbook(cli):
    book = openpyxl.Workbook()
    for row in (["Holiday", "Date"], ["Fair", date(2026, 6, 15)], ["Feast", date(2026, 6, 16)]):
        book.active.append(row)
    book.save(cli.folder / "days.xlsx")
    assert closed_days(cli, None, name="days.xlsx") == [15, 16]


@pytest.mark.parametrize(
    ("content", "mend"),
    [
        ("Date,Observed\n2026-06-14,2026-06-15\n", "--closed-column Observed"),
        ("date,state\n2026-06-15,North\n2026-06-16,South\n", "--closed-where state=North"),
        ("date,global\n2026-06-15,true\n2026-06-16,false\n", "--closed-where global=true"),
        (
            "date,day,name\n" + every_day(lambda _: "").replace("15,Mon,", "15,Mon,Fair"),
            "--closed-where name=Fair",
        ),
        (
            calendar(f"{DAY}20260615 DESCRIPTION:Public", f"{DAY}20260616 DESCRIPTION:Observance"),
            "--closed-where description=Public",
        ),
        (
            json.dumps({"north": {"events": EVENTS[:1]}, "south": {"events": EVENTS}}),
            "--closed-sheet north",
        ),
        ("date\n15 June\n", "--year 2026"),
        (calendar("DTSTART:20260614T220000Z DTEND:20260615T220000Z"), "--time-zone Europe/Berlin"),
    ],
)
def test_closed_days_in_doubt_stop_and_a_flag_settles_them(cli, content, mend):
    assert closed_days(cli, content, mend) == [15]
    assert mend.split()[0] in cli.error("optimum t.csv -D 1 --closed days")


def test_the_order_of_day_and_month_is_not_guessed(cli):
    assert closed_days(cli, "date\n06/07/2026\n", "--date-order mdy") == [7]
    assert "days:2" in (error := cli.error("optimum t.csv -D 1 --closed days"))
    assert "--date-order" in error


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (calendar(f"{DAY}20260615")[:-20], "days:3: the calendar is damaged"),
        (calendar(f"{DAY}20260631"), "days:3: the event has a date that is not a day"),
        (calendar(f"{DAY}20260615 RRULE:FREQ=OFTEN"), "days:3: the event cannot be read"),
        ("date,name\n2026-06-15,Fair\n2026-06-31,Feast\n", "days:3: '2026-06-31'"),
        ("date,name\n2026-06-15,Fair\nsoon,Feast\n", "days:3: column 'date': 'soon'"),
    ],
)
def test_bad_closed_days(cli, content, cause):
    cli.write("days", content)
    assert cause in cli.refusal("Placed\n2026-06-01 09:00\n", "--closed days")


@pytest.mark.parametrize(
    "lanes",
    [
        "Lane,Delivery cost,Capacity\nMill,$35,10 kg\n",
        "Terms\nDepot;Cost per delivery (EUR);Capacity (g);Max wait\nMill;35,00 €;10.000;2 days\n",
        "lane,delivery_cost,Capacity (lb),Max wait (h)\nMill,35 USD,22,48\n",
    ],
)
def test_a_lanes_file_takes_money_and_units(cli, lanes):
    cli.write("l.csv", lanes)
    cli.write("t.csv", "Placed,Depot,Weight\n2026-04-14,Mill,7 kg\n2026-04-14,Mill,6 kg\n")
    flags = "t.csv -D 10 --lane-column Depot --load-column Weight --lanes l.csv"
    [row] = cli.rows(f"run {flags} -p timeout:wait=99")
    assert row["optimum"] == 70 and row["longest_wait"] == (48 if "wait" in lanes else 99)
    assert cli.json(f"tradeoff {flags}")["results"][0]["deliveries"] == 2


def test_a_capacity_with_a_unit(cli):
    cli.write("t.csv", "time,Weight (g)\n0,7000\n0,6000\n")
    assert cli.json("optimum t.csv -D 1 --load-column 2 --capacity 10kg")["cost"] == 2
    assert cli.json("optimum t.csv -D 1 --load-column 2 --capacity 13kg")["cost"] == 1
    assert "--load-column" in cli.error("optimum t.csv -D 1 --capacity 10kg")
    assert "cannot be converted" in cli.error("optimum t.csv -D 1 --load-column 2 --capacity 9m3")


def test_a_lanes_file_has_one_currency_and_the_encoding_of_the_orders(cli):
    cli.write("t.csv", "time,to\n0,Тверь\n".encode("cp1251"))
    command = "optimum t.csv -D 1 --lane-column to --lanes l.csv --encoding cp1251"
    cli.write("l.csv", "lane,delivery_cost\nТверь,35\n".encode("cp1251"))
    assert cli.json(command)["cost"] == 35
    cli.write("l.csv", "lane,delivery_cost\na,$35\nb,£30\n")
    assert "l.csv:3: column 'delivery_cost'" in cli.error(command)
