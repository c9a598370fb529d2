import json
import os
import pty
import subprocess

import openpyxl
import pytest
import tomllib

TITLES = {
    "English": "Order No,Created,Dispatched,Destination,Weight,Ship by,Status",
    "German": "Auftragsnummer,Bestelldatum,Versanddatum,Ziel,Gewicht,Fällig am,Status",
    "French": "N° commande,Date de commande,Date d'expédition,Transporteur,Poids,Échéance,Statut",
    "Spanish": "Pedido,Fecha de compra,Fecha de envío,Destino,Peso,Vencimiento,Estado",
    "Chinese": "订单号,下单时间,发货时间,仓库,重量,最晚发货时间,状态",
}
KEYS = [f"{role}_column" for role in ("order", "time", "shipped", "lane", "load", "due")]


def rows():
    for i in range(60):
        day = f"2026-03-{2 + i // 12:02}"
        status = "cancelled" if i % 20 == 0 else "done"
        times = [f"{day} {8 + i % 6:02}:{i:02}", f"{day} 16:00"]
        yield [f"A{i}", *times, "NS"[i % 2], str(1 + i % 5), f"{day} 18:00", status]


def export(titles, order=range(7)):
    return "".join(",".join(row[i] for i in order) + "\n" for row in [titles.split(","), *rows()])


@pytest.mark.parametrize("titles", TITLES.values(), ids=TITLES)
def test_the_columns_are_found_in_any_order(cli, titles):
    cli.write("t.csv", export(titles, (5, 6, 2, 4, 0, 3, 1)))
    cli.out("init t.csv -o s.toml")
    orders = tomllib.loads(cli.read("s.toml"))["orders"]
    names = titles.split(",")
    assert [orders[key] for key in KEYS] == names[:6]
    assert orders["where"] == f"{names[6]}!=cancelled"
    (actual,) = cli.rows("run s.toml -D 24 -p actual")
    assert (actual["orders"], actual["deliveries"]) == (57, 10)


def test_a_gap_and_a_handling_time_are_suggested_and_not_set(cli):
    lines = [
        f"2026-01-{day:02} {9 + i:02}:00,2026-01-{day:02} 17:0{i}\n"
        for day in range(5, 10)
        for i in range(4)
    ]
    cli.write("t.csv", "Placed,Shipped\n" + "".join(lines))
    text = cli.out("init t.csv")
    assert "# departure_gap = " in text and "# ready_after = " in text
    assert tomllib.loads(text)["rules"]["open"].startswith("Mon-Fri 17:0")
    assert "ready_after" not in tomllib.loads(text)["rules"]
    cli.write("s.toml", text)
    assert cli.json("run s.toml -D 24")["caveat"]["mend"] == "--departure-gap 30min"
    cli.write("s.toml", text.replace("# departure_gap", "departure_gap"))
    assert cli.rows("run s.toml -D 24 -p actual")[0]["deliveries"] == 5


def test_the_other_commands_guess_no_lane(cli):
    cli.write("t.csv", "Placed,Depot\n2026-01-05 09:00,N\n2026-01-05 09:00,S\n")
    assert 'lane_column = "Depot"' in cli.out("init t.csv")
    assert cli.rows("run t.csv -D 5 -p immediate")[0]["deliveries"] == 1


def test_what_is_given_stands(cli):
    cli.write("t.csv", export(TITLES["English"]))
    assert (
        tomllib.loads(cli.out("init t.csv --lane-column Status"))["orders"]["lane_column"]
        == "Status"
    )


def test_a_workbook_lists_its_sheets_and_its_scenario_runs_from_another_folder(cli):
    book = openpyxl.Workbook()
    book.active.title = "Orders"
    for row in [TITLES["German"].split(","), *rows()]:
        book.active.append(row)
    book.create_sheet("Notes").append(["nothing here"])
    book.save(cli.folder / "t.xlsx")
    (cli.folder / "sub").mkdir()
    cli.out("init t.xlsx -o sub/s.toml")
    assert "# Sheets: Orders, Notes" in cli.read("sub/s.toml")
    assert "later than it did" in cli.out("tradeoff sub/s.toml")


UNCLEAR = "Placed,Country,Carrier\n01/02/2026,DE,a\n03/02/2026,FR,a\n04/02/2026,FR,b\nsoon,DE,b\n"


def test_what_the_values_leave_open_stops_and_names_the_candidates(cli):
    cli.write("t.csv", UNCLEAR)
    for form in ("", "--format json"):
        said = cli.error(f"init t.csv -o s.toml {form}")
        assert "--lane-column Country  (2 different values, such as 'DE', 'FR')" in said
    assert "--date-order" in cli.error("init t.csv --lane-column none")
    assert "t.csv:5" in cli.error("init t.csv --lane-column none --date-order dmy")
    assert "s.toml" not in cli.files()


@pytest.mark.parametrize(("typed", "status"), [("9\n2\n1\n1\n", 0), ("1\n\n", 2)])
def test_on_a_terminal_it_asks(cli, typed, status):
    cli.write("t.csv", UNCLEAR)
    keyboard, terminal = pty.openpty()
    os.write(keyboard, typed.encode())
    words = [cli.program, "init", "t.csv", "-o", "s.toml"]
    done = subprocess.run(words, cwd=cli.folder, stdin=terminal, stderr=terminal, timeout=60)
    assert "2) --lane-column Country" in os.read(keyboard, 10_000).decode()
    os.close(keyboard)
    os.close(terminal)
    assert done.returncode == status
    if status == 0:
        orders = tomllib.loads(cli.read("s.toml"))["orders"]
        assert (orders["lane_column"], orders["date_order"]) == ("Country", "dmy")
        assert cli.json("optimum s.toml -D 1")["orders"] == 3


def test_no_cell_of_an_unused_column_reaches_the_scenario(cli):
    cli.write("t.csv", "Placed,Buyer,Weight\n2026-01-05,Secret A,1\n2026-01-06,Secret B,Secret\n")
    assert "Secret" not in cli.out("init t.csv")


def test_a_short_number_is_no_date(cli):
    rows = [f"{number},2026-01-05\n" for number in ("101112", "101112", "101113", "C9")]
    cli.write("t.csv", "".join(["Invoice,Date\n", *rows]))
    assert 'order_column = "Invoice"' in cli.out("init t.csv")


def test_titles_and_cells_cannot_become_settings(cli):
    cell = '"x\nseed = 7\n[rules]"'
    cli.write("t.csv", f'Placed,"Depot ""\\\n"\n2026-01-05 09:00,{cell}\n2026-01-05 10:00,y\n')
    text = cli.out("init t.csv")
    assert set(tomllib.loads(text)) == {"orders"}, json.dumps(text)
    cli.write("s.toml", text)
    assert cli.rows("run s.toml -D 24 -p immediate")[0]["orders"] == 2


def test_a_web_shops_lines_are_one_order_and_every_status_counts(cli):
    lines = ["Name,Payment Status,Order Status,Created at,Fulfilled at\n"]
    for i in range(30):
        placed, left = f"2026-03-{2 + i // 6:02} 09:{i:02}", f"2026-03-{2 + i // 6:02} 16:00"
        statuses = "voided,open" if i == 4 else "paid,cancelled" if i == 9 else "paid,open"
        lines += [f"#{1001 + i},{statuses},{placed},{left}\n"]
        lines += [f"#{1001 + i},,,{placed},\n"] * (i % 3 == 2)
    cli.write("t.csv", "".join(lines))
    cli.out("init t.csv -o s.toml")
    assert cli.rows("run s.toml -D 24 -p actual")[0]["orders"] == 28
