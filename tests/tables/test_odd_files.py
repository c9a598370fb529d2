"""Files that follow their format's rules, in ways that few programs write."""

import base64
import subprocess
import zipfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

FILES = Path(__file__).parent / "files/formats"


def lanes_in(cli, path, flags=""):
    rows = cli.rows(f"generate '{path}' -D 1 --lane-column Lane {flags}")
    return sorted(row["lane"] for row in rows)


@pytest.mark.parametrize(
    ("name", "flags", "lanes"),
    [
        ("shape.fods", "", ["North"] * 3),
        ("nested.html", "", ["North", "South"]),
        ("hidden.html", "", ["North", "North"]),
        ("empty-tr.html", "", ["North", "South", "South"]),
        ("tfoot.html", "", ["N"] * 3),
        ("comment.html", "", ["N"] * 2),
        ("cs-shift_jis.html", "", ["㈱東京"] * 2),
        ("cs-script-first.html", "", ["Тверь"] * 2),
        ("ssml-1252.xml", "", ["Köln"] * 2),
        ("ssml-prefix.xml", "", ["Köln"] * 2),
    ],
)
def test_the_lanes(cli, name, flags, lanes):
    found = lanes_in(cli, FILES / name, flags)
    assert [lane for lane in found if not lane.startswith("A – B & ä")] == lanes


@pytest.mark.parametrize(
    ("name", "flags", "lanes"),
    [
        ("biff5-cp1255.xls", "", {"חיפה"}),
        ("biff5-cp32769.xls", "", {"Köln"}),
        ("biff5-nocp.xls", "--encoding CP1251", {"Москва", "Тверь"}),
    ],
)
def test_the_code_pages_of_old_workbooks(cli, name, flags, lanes):
    assert lanes <= set(lanes_in(cli, FILES / name, flags))


@pytest.mark.parametrize("name", ["stream-BOOK.xls", "sst-count.xls", "formula-0406.xls"])
def test_the_records_of_old_workbooks(cli, name):
    rows = cli.rows(f"generate '{FILES / name}' -D 1 --load-column Load")
    assert [row["load"] for row in rows] == [5, 5, 5]


def test_rows_that_repeat_without_end_are_refused(cli):
    assert "rows that repeat" in cli.error(f"generate '{FILES}/repeats.ods' -D 1")


def test_a_last_letter_is_not_held_back(cli):
    cli.write("t.csv", "time,Lane\n1,חיפה".encode("cp1255"))
    assert lanes_in(cli, "t.csv", "--encoding cp1255") == ["חיפה"]


def test_the_xml_of_excel_in_utf_16_and_its_durations(cli):
    text = (FILES / "ssml-1252.xml").read_text("cp1252")
    cli.write("t.xml", text.replace("windows-1252", "UTF-16").encode("utf-16"))
    assert lanes_in(cli, "t.xml") == ["Köln"] * 2
    style = '<Styles><Style ss:ID="h"><NumberFormat ss:Format="[h]:mm"/></Style></Styles>'
    text = text.replace("<Worksheet", style + "<Worksheet").replace("windows-1252", "UTF-8")
    cell = '<Cell><Data ss:Type="String">Köln'
    text = text.replace(cell, '<Cell><Data ss:Type="DateTime">1899-12-31T01:30:00.000', 1)
    text = text.replace(cell, '<Cell ss:StyleID="h"><Data ss:Type="DateTime">1900-01-01T12:00:00')
    cli.write("t.xml", text)
    rows = cli.rows("generate t.xml -D 1 --time-column Placed --processing-column Lane")
    assert [row["processing"] for row in rows] == [1.5, 36]


def test_a_large_picture_hides_no_row(cli):
    picture = base64.b64encode(bytes(9_000_000)).decode()
    logo = f"<draw:frame><draw:image><office:binary-data>{picture}</office:binary-data>"
    text = (FILES / "shape.fods").read_text()
    cli.write("t.fods", text.replace("<draw:c", logo + "</draw:image></draw:frame><draw:c"))
    assert lanes_in(cli, "t.fods") == ["North"] * 3
    page = (FILES / "comment.html").read_text()
    cli.write("t.html", page.replace("N</td>", f'N<img src="data:;base64,{picture}"></td>', 1))
    assert lanes_in(cli, "t.html") == ["N"] * 2


def test_a_document_with_a_password(cli):
    with zipfile.ZipFile(cli.folder / "t.ods", "w") as archive:
        archive.writestr("content.xml", bytes(range(256)))
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    assert "has a password" in cli.error("generate t.ods -D 1")


@pytest.mark.parametrize(
    "table",
    [
        "time;p\n0;0,5\n4;1\n",
        "time\tp\n0\t0,5\n4\t1\n",
        "<table><tr><td>time<td>p<tr><td>0<td>0,5<tr><td>4<td>1</table>",
    ],
)
def test_a_priority_shows_the_decimal_mark(cli, table):
    cli.write("t", table)
    assert cli.json("optimum t -D 10 --priority-column p")["cost"] == 12


@pytest.mark.parametrize("pack", ["true", "gzip"])
def test_more_files_than_can_be_open(cli, pack):
    for day in range(200):
        cli.write(f"{day}.csv", f"time\n{day}\n{day}.5\n")
    done = cli.shell(f"{pack} *.csv; ulimit -n 100; batchsim generate *.csv* -D 1 --format csv")
    assert len(done.stdout.splitlines()) == 401, done.stderr


@pytest.mark.parametrize(
    ("placed", "shipped"),
    [
        ("30 de diciembre de 2026 10:15 hs.", "2 de enero | 09:00"),
        ("10:15 30/12/2026", "09:00, 2 January 2027"),
        ("10:15 AM - Dec 30, 2026", "Jan 2 9:00 AM"),
    ],
)
def test_dates_as_marketplaces_write_them(cli, placed, shipped):
    cli.write("t.csv", f'Placed,Left\n"{placed}","{shipped}"\n')
    [row] = cli.rows("run t.csv -D 1 --shipped-column Left -p actual")
    assert row["delay"] == 70.75


@pytest.mark.parametrize("word", ["Not Available", "Pending", "not shipped yet", "offen", "TBD"])
def test_a_word_for_not_shipped(cli, word):
    rows = f"A,2026-02-09 08:00,2026-02-09 15:00\nB,2026-02-10 09:00,{word}\n"
    cli.write("t.csv", "Order,Placed,Left\n" + rows)
    flags = "t.csv -D 24 --shipped-column Left --order-column Order"
    assert cli.json(f"optimum {flags}")["orders"] == 1 and word in cli.notes
    assert '"B"' in cli.out(f"advise {flags} --now 2026-02-11 --format json")
    cli.write("t.csv", "Order,Placed,Left\n" + rows.replace(word, "delivered"))
    assert "'delivered' is not a date" in cli.error(f"optimum {flags}")


@pytest.mark.parametrize(
    "zone", ["Europe/Lisbon", "Europe/Dublin", "America/Nuuk", "America/Santiago"]
)
def test_slim_zone_files(cli, zone):
    source = "/usr/share/zoneinfo/tzdata.zi"
    subprocess.run(["/usr/sbin/zic", "-b", "slim", "-d", cli.folder / "slim", source], check=True)
    start = datetime(2026, 1, 1)
    times = [start + timedelta(minutes=50 * i) for i in range(10_600)]
    cli.write("t.csv", "time\n" + "".join(f"{time}\n" for time in times))
    command = f"batchsim generate t.csv -D 1 --time-zone {zone} --format csv"
    slim = cli.shell(f"TZDIR=$PWD/slim {command}").stdout
    assert slim == cli.shell(command).stdout
    last = datetime.fromisoformat(slim.splitlines()[-1].split(",")[0])
    assert last.astimezone(UTC) == times[-1].replace(tzinfo=ZoneInfo(zone)).astimezone(UTC)


@pytest.mark.parametrize("kind", ["slim", "fat"])
@pytest.mark.parametrize("year", [2026, 2050])
def test_local_times_that_the_clocks_skip_or_repeat(cli, kind, year):
    source = "/usr/share/zoneinfo/tzdata.zi"
    subprocess.run(["/usr/sbin/zic", "-b", kind, "-d", cli.folder / "zones", source], check=True)
    spring, autumn = {2026: ("03-29", "10-25"), 2050: ("03-27", "10-30")}[year]
    cli.write("t.csv", f"time\n{year}-{spring} 01:30\n{year}-{autumn} 01:30\n")
    done = cli.shell("TZDIR=$PWD/zones batchsim generate t.csv -D 1 --time-zone Europe/Lisbon")
    times = [datetime.fromisoformat(row.split(",")[0]) for row in done.stdout.splitlines()[1:]]
    # A skipped time is the moment of the jump, and a repeated one is its first showing.
    assert times == [
        datetime.fromisoformat(f"{year}-{spring}T01:00+00:00"),
        datetime.fromisoformat(f"{year}-{autumn}T00:30+00:00"),
    ]


def test_a_folder_of_zones_is_no_zone(cli):
    assert "unknown time zone 'Europe'" in cli.refusal("2026-03-02 08:00\n", "--time-zone Europe")
