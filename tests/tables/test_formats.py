"""Workbooks, archives, JSON and code pages."""

import datetime
import gzip
import io
import json
import struct
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

TIMES = [datetime.datetime(2026, 3, 2, hour) for hour in (8, 9, 10, 15, 16)]
CSV = "Order,Placed\n" + "".join(f"A{i},{time}\n" for i, time in enumerate(TIMES))


def workbook(rows, before=None, epoch=None, **options):
    book = openpyxl.Workbook(**options)
    if epoch:
        book.epoch = epoch
    if before:
        book.active.append(before)
    sheet = book.create_sheet("Orders")
    for row in rows:
        sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def archive(members):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return saved.getvalue()


@pytest.mark.parametrize(
    "options", [{}, {"epoch": CALENDAR_MAC_1904}, {"iso_dates": True}, {"write_only": True}]
)
def test_workbooks_that_openpyxl_wrote(cli, reference, options):
    whole = [
        ["Orders of March"],
        [],
        ["Order", "Placed"],
        *([f"A{t.hour}", t] for t in TIMES),
        ["Total", None],
    ]
    assert cli.orders(workbook(whole, **options), name="b.xlsx") == reference
    apart = [["Date", None, "Time"], *([t.date(), None, t.time()] for t in TIMES)]
    assert cli.orders(workbook(apart, **options), name="b.xlsx") == reference


def test_a_workbook_that_libreoffice_wrote(cli, reference):
    """libreoffice.fods is its source. Its times are formulas, and its names are shared strings."""
    book = (cli.root / "tests/tables/files/libreoffice.xlsx").read_bytes()
    assert cli.orders(book, "--lane-column Depot", "b.xlsx") == reference
    assert cli.rows("generate b.xlsx -D 4 --lane-column Depot")[0]["lane"] == "Orléans & co"


def test_sheets_and_faults_are_named(cli, reference):
    book = workbook([["Placed"], *([t] for t in TIMES)], before=["Read me", "first"])
    assert (
        cli.orders(book, "--sheet orders", "b.xlsx")
        == cli.orders(book, "--sheet 2", "b.xlsx")
        == reference
    )
    assert "did you mean 'Orders'" in cli.refusal(book, "--sheet Ordres", "b.xlsx")
    stale = workbook([["Placed"], [TIMES[0]], ["=A2+1"], [TIMES[1]]])
    assert "b.xlsx[Orders]:3: column 'Placed': '(a formula with no stored" in cli.refusal(
        stale, name="b.xlsx"
    )
    assert "damaged" in cli.refusal(book[:-40], name="b.xlsx")


def test_a_sheet_of_notes_is_passed_over_if_only_one_other_fits(cli):
    book = openpyxl.load_workbook(io.BytesIO(workbook([["Placed"], [TIMES[0]]], before=["Notes"])))
    book.worksheets[0].append(["Exported on 2021-08-23"])
    book.save(saved := io.BytesIO())
    assert len(cli.orders(saved.getvalue(), name="b.xlsx")) == 1
    book.copy_worksheet(book["Orders"])
    book.save(saved := io.BytesIO())
    assert "--sheet 'Orders Copy'" in cli.refusal(saved.getvalue(), name="b.xlsx")


@pytest.mark.parametrize("first", ["// exported", "# exported", "```json"])
def test_json_after_a_comment_is_refused_as_json(cli, first):
    error = cli.refusal(first + '\n[{"time": 1}]', name="t.json")
    assert "t.json:1:" in error and "JSON" in error


def test_archives_and_pipes(cli, reference):
    packed = archive({"out/": "", "out/orders.csv": CSV, "__MACOSX/._orders.csv": "x"})
    assert cli.orders(packed, name="a.zip") == reference
    assert cli.shell("cat a.zip | batchsim generate - -D 4").stdout == cli.out(
        "generate a.zip -D 4"
    )
    assert (
        cli.orders(archive({"b.xlsx": workbook([[t] for t in TIMES])}), name="a.zip") == reference
    )
    assert "holds 2 files" in cli.refusal(archive({"a.csv": CSV, "b.csv": CSV}), name="a.zip")
    assert "TMPDIR" in cli.shell("cat a.zip | TMPDIR=missing batchsim generate - -D 4").stderr


def test_an_archive_past_the_limit_is_refused_before_it_is_unpacked(cli):
    packed = bytearray(archive({"a.csv": CSV}))
    for signature, offset in ((b"PK\x01\x02", 24), (b"PK\x03\x04", 22)):
        struct.pack_into("<I", packed, packed.find(signature) + offset, 3 << 30)
    assert "over the limit of 2 GiB" in cli.refusal(bytes(packed), "--unpacked-limit 2", "a.zip")


def test_gzip_members_are_joined_and_anything_else_is_refused(cli, reference):
    first, second = CSV[:36].encode(), CSV[36:].encode()
    assert cli.orders(gzip.compress(first) + gzip.compress(second)) == reference
    assert "other data follows" in cli.refusal(gzip.compress(first) + second)


def test_json_in_each_shape(cli, reference):
    rows = [
        {"id": t.hour, "at": {"utc": f"{t.isoformat()}Z"}, "lines": [{"n": 1}, {"n": 2}]}
        for t in TIMES
    ]
    rows[3] = {"late": None, **rows[3]}
    lines = "".join(json.dumps(row) + "\n" for row in rows)
    for text in (
        lines,
        json.dumps(rows),
        json.dumps(rows, indent=2),
        json.dumps({"n": 5, "orders": rows}, indent=1),
    ):
        assert cli.orders(text, "--time-column at.utc", "t.json") == reference
    assert "t.jsonl:6: this is not valid JSON" in cli.refusal(
        lines + '{"id": \n' + lines, "--order-column none", name="t.jsonl"
    )
    assert len(cli.orders(lines + "{oops\n[1]\n{}\n", "--skip-bad-rows", "t.jsonl")) == 5
    assert "skipped 3 bad rows" in cli.notes
    assert "not valid JSON" in cli.refusal(json.dumps(rows)[:-9], "--skip-bad-rows", "t.json")
    assert "t.json:1: this is not valid JSON" in cli.refusal('{"t": {"0": NaN}}', name="t.json")
    assert "nesting" in cli.refusal('{"a":' * 100_000, name="t.jsonl")


def test_other_code_pages(cli):
    for page, lane in (("windows-1251", "Казань"), ("shift_jis", "東京")):
        cli.write("t.csv", f"time,to\n1,{lane}\n".encode(page))
        assert (
            cli.rows(f"generate t.csv -D 4 --lane-column to --encoding {page}")[0]["lane"] == lane
        )
    assert "--encoding: unknown encoding" in cli.refusal("1", "--encoding klingon")


@pytest.mark.parametrize("name", ["book.xls", "book.ods"])
def test_other_workbooks_that_libreoffice_wrote(cli, reference, name):
    """They have a hidden sheet and a cover; formulas, merged cells, a comment and long texts; and
    times under a style that shows only the day."""
    book = (cli.root / "tests/tables/files" / name).read_bytes()
    assert cli.orders(book, "--lane-column Depot", name) == reference
    rows = cli.rows(f"generate {name} -D 4 --lane-column Depot --processing-column Work")
    assert [row["lane"] for row in rows] == ["Orléans & 東京"] * 3 + ["South"] * 2
    assert {row["processing"] for row in rows} == {0.5}
    lanes = {row["lane"] for row in cli.rows(f"generate {name} -D 4 --lane-column Remark")}
    assert lanes == {f"{i} é東" * 900 for i in range(5)}
    assert len(cli.orders(book, "--sheet Old", name)) == 1
    assert cli.shell(f"cat {name} | batchsim generate - -D 4").stdout.count("\n") == 6
    assert "damaged" in cli.refusal(book[: len(book) // 2], name=name)


def test_workbooks_that_are_one_xml_document(cli, reference):
    flat = (cli.root / "tests/tables/files/libreoffice.fods").read_bytes()
    assert "t.csv[Orders]:2: column 'Placed': '(a formula with no stored" in cli.refusal(flat)
    rows = "".join(
        f'<Row><Cell ss:Index="2"><Data ss:Type="DateTime">{t.isoformat()}.000</Data></Cell></Row>'
        for t in TIMES
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheet = f'<Worksheet ss:Name="a"><Table>{rows}</Table></Worksheet>'
    book = f'<Workbook xmlns:ss="{space}">{sheet}</Workbook>'
    assert cli.orders(book, "--time-column 2", "b.xls") == reference


def test_the_tables_of_a_page(cli, reference):
    def page(times):
        rows = "".join(f"<tr><td><b>{t.date()}</b><br>{t.time()}" for t in times[1:])
        first = f"<TR><TD rowspan={len(times)}>Köln&nbsp;&amp;\n co<td>{times[0]}"
        return f"<table><tr><th>To<th>Placed{first}{rows}</table>"

    layout = "<table><tr><td>Menu<script>'<td>'</script><td>{}</td></tr></table>"
    text = layout.format(page(TIMES[:3]) + page(TIMES[3:]))
    for head, encoding in (
        ("", "utf-8"),
        ("", "cp1252"),
        ("<meta charset=cp850>", "cp850"),
        ("", "utf-16"),
    ):
        assert cli.orders((head + text).encode(encoding), "--lane-column To", "p.xls") == reference
        assert {r["lane"] for r in cli.rows("generate p.xls -D 4 --lane-column To")} == {
            "Köln & co"
        }
    assert "cut short" in cli.refusal(text[:-60], name="p.xls")


def test_a_pivot_table_is_not_the_orders(cli, reference):
    book = openpyxl.load_workbook(
        io.BytesIO(
            workbook([["Placed"], *([t] for t in TIMES)], before=["Row Labels", "Count of Order"])
        )
    )
    for day in range(1, 20):
        book.worksheets[0].append([datetime.date(2026, 3, day), 5])
    book.save(saved := io.BytesIO())
    assert cli.orders(saved.getvalue(), name="b.xlsx") == reference


def test_an_amount_in_merged_cells_counts_once(cli):
    book = openpyxl.Workbook()
    for row in (
        ["Order", "Placed", "Weight", "Item"],
        ["A", TIMES[0], 6, "x"],
        [None, None, None, "y"],
    ):
        book.active.append(row)
    for column in "ABC":
        book.active.merge_cells(f"{column}2:{column}3")
    book.save(cli.folder / "b.xlsx")
    [row] = cli.rows("generate b.xlsx -D 4 --order-column Order --load-column Weight")
    assert row["load"] == 6


def test_escapes_durations_and_parts_under_other_names(cli):
    rows = [
        ["Date", "Work", "To"],
        [TIMES[0].date(), datetime.timedelta(hours=1.5), "a_x000D_b_x005F_x0041_"],
    ]
    with zipfile.ZipFile(io.BytesIO(workbook(rows))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"xl/workbook.xml", b"xl/../xl/main.xml")
    cli.write(
        "b.xlsx", archive({name.replace("workbook", "main"): part for name, part in parts.items()})
    )
    [row] = cli.rows("generate b.xlsx -D 4 --lane-column To")
    assert (row["time"], row["lane"]) == ("2026-03-02T00:00:00", "a\rb_x0041_")
    assert cli.rows("generate b.xlsx -D 4 --processing-column Work")[0]["processing"] == 1.5
