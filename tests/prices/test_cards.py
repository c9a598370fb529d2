"""Rate cards in the shapes that carriers and shops publish. Each has a worked price."""

import openpyxl
import pytest

PRICE = "optimum t.csv --lane-column Zone --load-column Weight --tariff c.csv"
SERVICES = "Service,Zone,Up to kg,Price\nSlow,A,5,6\nSlow,A,20,9\nFast,A,2,8\nFast,A,30,21\n"


def write(cli, card, lane="A", load=12, title="Weight"):
    cli.write("c.csv", card)
    cli.write("t.csv", f'Placed,Zone,{title}\n2026-04-14 10:00,"{lane}",{load}\n')


CARDS = {
    "upper ends": (
        "Prices 2026\n\nWeight (kg),Zone,Cost (EUR)\n1,B,5\n5,B,8.40\n15,B,14.90\n",
        "B",
        12,
        14.9,
    ),
    "ranges": ("Zone,Weight,Price\nA,0-2 kg,4\nA,2–10 kg,7\nA,over 10 kg,13\n", "A", 12, 13),
    "ranges in two units": (
        "Weight,Price\nup to 500 g,4\n500 g - 2 kg,7\n2 kg+,9\n",
        "A",
        "1.5 kg",
        7,
    ),
    "lower ends": ("Zone,Weight from,Price\nA,0,6\nA,3,11\nA,10,19\n", "A", 14, 19),
    "a lower end is in its band": ("Zone,Weight from,Price\nA,0,6\nA,3,11\n", "A", 3, 11),
    "lone numbers from 0": ("Zone,Weight,Price\nA,0,6\nA,3,11\nA,10,19\n", "A", 4, 11),
    "table rates": (
        "Country,Region/State,Zip/Postal Code,Weight (and above),Shipping Price\n"
        "*,*,*,0,30\nDEU,*,*,0.0000,5.0000\nDEU,*,*,10.0000,9.0000\n",
        "DEU",
        12,
        9,
    ),
    "table rates for any": (
        "Country,Weight (and above),Shipping Price\n*,0,30\nDEU,0,5\n",
        "FRA",
        1,
        30,
    ),
    "a rate that rises": (
        "zone,min_weight,max_weight,rate\nA,0.01,2,5.40\nA,2,10,9.75\n",
        "A",
        8,
        9.75,
    ),
    "a rate that falls": ("zone,min_weight,max_weight,rate\nA,1,10,3\nA,10,99,2\n", "A", 12, 24),
    "rates by upper ends": ("Up to kg,Price per kg,Min charge\n10,3,5\n99,2,5\n", "A", 4, 12),
    "lanes under another title": (
        "area,min_kg,max_kg,price\nNear,0,20,12\nFar,0,20,47\n",
        "Far",
        9,
        47,
    ),
    "origins and destinations": ("From,To,Max kg,Price\nA,B,20,12\nB,A,20,47\n", "A", 9, 47),
    "lists of lanes": ('Countries,Max kg,Price\n"DE, AT",20,12\nFR/BE,20,17\n', "be", 9, 17),
    "zones across": (
        "Weight not over (lb),Zone 2,Zone 3\n1,5.05,5.35\n3,6.20,6.85\n",
        "3",
        2.4,
        6.85,
    ),
    "zones across, by name": ("kg,Inland,Islands\n5,7,18\n25,12,39\n", "Islands", 12, 39),
    "zones under one title": ("Weight (lb),Zone,,\n,1 & 2,3,4\n1,5,6,7\n20,8,9,10\n", "2", 12, 8),
    "ounces, then pounds": (
        "Weight Not Over (ounces),Zones,\n,Zone 1,Zone 2\n4,$5,$6\n15.999,$7,$8\n"
        "Weight Not Over (pounds),-,-\n2,$9,$10\n4,$11,$12\n",
        "2",
        "3 lb",
        12,
    ),
    "ids of rates and lanes": (
        "rate_id,lane_id,weight_max_kg,price\n7,A,5,6\n8,A,20,9\n",
        "A",
        12,
        9,
    ),
    "wide brackets": ("重量（g）,价格（元）\n500,7\n2000,12\n", "A", "1.5 kg", 12),
    "a corner that names the titles": (
        "Zones,102,103\n1 Lbs.,$35,$40\n2 Lbs.,$36,$44\n",
        "103",
        2,
        44,
    ),
    "a blank corner": (",Zone A,Zone B\n5 kg,7,18\n25 kg,12,39\n", "B", 12, 39),
    "a last row for more": ("kg,A,B\n5,7,8\n10,9,11\nEach additional kg,0.5,2\n", "B", 12, 15),
    "rates down, with a minimum": ("kg,A,B\nMin,30,40\n-45,3,4\n+45,2,3\n", "B", 12, 48),
    "weights across": ("Zone,up to 1 kg,up to 5 kg,up to 15 kg\nA,4,6,9\nB,5,7,11\n", "B", 12, 11),
    "bare weights across": ("Zone,0.5,5,15\nA,4,6,9\nB,5,7,11\n", "A", 2, 6),
    "a last column for more": ("Zone,1kg,10kg,Per additional kg\nA,4,6,1.5\n", "A", 12, 9),
    "air freight": ("Destination,Min,-45,+45,+100\nOSL,60,5.00,4.00,3.00\n", "OSL", 150, 450),
    "air freight, as heavier": (
        "Destination,M,N,Q45,Q100\nOSL,60,5.00,4.00,3.00\n",
        "OSL",
        90,
        300,
    ),
    "air freight, the least": ("Destination,Min,-45,+45\nOSL,60,5.00,4.00\n", "OSL", 2, 60),
    "per 100 kg in a heading": ("EUR per 100 kg\nZone,Min,-100,+100\nA,20,50,40\n", "A", 300, 120),
    "included load": ("Zone,Base price,Included kg,Per additional kg\nA,9,5,1.5\n", "A", 12, 19.5),
    "under the included load": (
        "Zone,Base price,Included kg,Per additional kg\nA,9,5,3\n",
        "A",
        2,
        9,
    ),
    "first and additional": ("Zone,First 500g,Additional 500g\nA,30,20\n", "A", "2 kg", 90),
    "a lane named once": ("Zone,Up to kg,Price\nB,5,7\n,25,12\nA,5,18\n,25,39\n", "A", 12, 39),
    "lanes as headings": ("Zone B\nUp to kg,Price\n5,7\n25,12\nZone A\n5,18\n25,39\n", "A", 12, 39),
    "a star and a remark": (
        "Zone,Min weight,Max weight,Shipping cost\nA,0,5,8\nA,5,*,14\n\nNo tax,,,\n",
        "A",
        11,
        14,
    ),
    "German": (
        "Zone;Gewicht bis (kg);Preis\nA;5;6,99 €\nA;31,5;16,49 €\nA;99;auf Anfrage\n",
        "A",
        12,
        16.49,
    ),
    "units in columns": (
        "Zone,Max weight,Unit,Price,Currency\nA,900,g,4,EUR\nA,20,kg,9,EUR\n",
        "A",
        "12 kg",
        9,
    ),
    "a column for the kind of price": (
        "Zone,From,To,Price,Basis\nA,0,5,8,flat\nA,5,50,2,per kg\n",
        "A",
        12,
        24,
    ),
    "harmless columns": (
        "Id,Zone,Max kg,Price,Transit days,Size\n1,A,5,8,2,Small\n2,A,50,9,3,Large\n",
        "A",
        12,
        9,
    ),
    "our own titles": ("lane,from,base\nA,0,6\nA,10,19\n", "A", 14, 6),
}


@pytest.mark.parametrize("name", CARDS)
def test_a_card_is_priced_as_published_and_as_it_is_shown(cli, name):
    card, lane, load, price = CARDS[name]
    write(cli, card, lane, load)
    assert cli.json(PRICE)["cost"] == pytest.approx(price)
    assert ("never the cheapest" in cli.notes) == (name == "our own titles")
    unit = cli.json(PRICE.replace("optimum", "card"))["load_unit"]
    cli.out(PRICE.replace("optimum", "card") + " -o shown.csv")
    if isinstance(load, str):  # What is shown has no units, so it is in those of the card.
        write(cli, card, lane, float(load.split()[0]) * {"kg": 1, "g": 1000, "ounces": 16}[unit])
    assert cli.json(PRICE.replace("c.csv", "shown.csv"))["cost"] == pytest.approx(price)


@pytest.mark.parametrize("title", ["Weight (oz)", "weight_ounces", "WeightOz"])
def test_the_unit_of_the_loads_may_be_in_their_title(cli, title):
    write(cli, "Up to (lb),Price\n1,4\n6,8\n25,21\n", load=14, title=title)
    assert cli.json(f"optimum t.csv --load-column '{title}' --tariff c.csv")["cost"] == 4


@pytest.mark.parametrize(
    ("card", "price"),
    [
        ("Carrier,Depot,to,price\nSwift,Leeds,50,80\nSwift,York,50,95\nOwn,York,50,7\n", 95),
        ("Depot,Carrier,to,price\nYork,Own,50,7\n,Swift,50,95\n", 95),
        ("Depot,to,price\nLeeds,50,80\nYork,50,95\n", 95),
        ("Carrier,Depot,to,price\nSwift,*,50,60\nOwn,York,50,7\n", 60),
        ("Route,to,price\nSwift / York,50,95\n", 95),
    ],
)
def test_a_lane_of_two_columns(cli, card, price):
    cli.write("c.csv", card)
    cli.write("t.csv", "Placed,Carrier,Depot,Weight\n2026-04-14 10:00,Swift,York,20\n")
    flags = "--lane-column Carrier --lane-column Depot --load-column Weight --tariff c.csv"
    assert cli.json(f"optimum - {flags} <t.csv")["cost"] == price


@pytest.mark.parametrize(
    ("card", "causes", "mend", "price"),
    [
        (SERVICES, "'Service'|'Fast'|--tariff-where", "--tariff-where Service=fast", 21),
        (SERVICES, "the role ignore", "--tariff-column Service=ignore", 9),
        (
            "Service,Zone,Up to kg,Price\nSlow,A,5,6\n,,20,9\nFast,,5,8\n,,20,21\n",
            "'Service'",
            "--tariff-where Service=Fast",
            21,
        ),
        (
            "Zone,Max kg,Price,Valid until\nA,20,8,2025-12-31\nA,20,9,2026-12-31\n",
            "'Valid until'",
            "--tariff-where 'Valid until=2026-12-31'",
            9,
        ),
        (
            "Slow\nMax kg,Price\n20,9\nFast\nMax kg,Price\n20,21\n",
            "'heading'",
            "--tariff-where heading=Fast",
            21,
        ),
        (
            "Zone,Max kg,Price,Fuel\nA,20,9,12%\n",
            "'Fuel'|--tariff-column",
            "--tariff-column Fuel=ignore",
            9,
        ),
        (
            "Zone,Max kg,Slow,Fast,Sea\nA,20,9,21,3\n",
            "'Slow'|--tariff-column",
            "--tariff-column Fast=base --tariff-column '*=ignore'",
            21,
        ),
        (
            "zone,min kg,max kg,rate\nA,1,20,2\n",
            "'rate=base' or 'rate=rate'",
            "--tariff-column rate=rate",
            24,
        ),
        ("Sone,Vekt,Kr\nA,5,60\nA,20,90\n", "'Vekt'", "--tariff-column Vekt=to", 90),
        ("kg,A,B\nLetter,3,4\n20,8,9\n", "c.csv:2|'kg!=Letter'", "--tariff-where 'kg!=Letter'", 8),
        (
            "kg,A,B,C\n5,6,7,8\n20,9,10,11\nFrom,To,A,B\n20,70,2,3\n",
            "c.csv:4|'heading!=From To A B'",
            "--tariff-where 'heading!=From To A B'",
            9,
        ),
        (
            "kg,A,B\n1,5,6\n5,7,8\n20,30,40\n99,2,3\n",
            "c.csv:5|a rate among prices",
            "--tariff-where 'kg!=99'",
            30,
        ),
        (
            "Max kg,Price,Active\n15,4,no\n20,7,yes\n",
            "'Active=VALUE'",
            "--tariff-where Active=yes",
            7,
        ),
        ("Zone;Max kg;Price\nA;20;1.250\n", "--decimal", "--decimal comma", 1250),
    ],
)
def test_what_can_be_read_in_two_ways_stops_and_a_flag_settles_it(cli, card, causes, mend, price):
    write(cli, card)
    error = cli.error(PRICE)
    assert "c.csv" in error and all(cause in error for cause in causes.split("|"))
    assert cli.json(f"{PRICE} {mend}")["cost"] == price


def test_a_band_that_was_left_blank_does_not_carry_every_load(cli):
    write(cli, "Weight (kg),A,B\n,4,5\n15,8,9\n")
    assert "c.csv:2: the row has no load" in cli.error(PRICE)


def test_orders_that_the_card_does_not_price_are_counted(cli):
    write(cli, "Zone,Max kg,Price\nB,20,9\nC,20,11\n")
    assert "prices no order: it has the lanes 'B', 'C'" in cli.error(f"{PRICE} -D 5")
    cli.write("t.csv", "time,Zone,Weight\n1,A,1\n1,A,1\n1,B,1\n")
    assert cli.json(f"{PRICE} -D 5")["cost"] == 14
    assert "does not price 2 of 3 orders" in cli.notes


def test_of_several_sheets_with_prices_one_has_to_be_named(cli):
    write(cli, "")
    book = openpyxl.Workbook()
    book.active.append(["Terms and conditions"])
    for name, price in (("Slow", 9), ("Fast", 21)):
        sheet = book.create_sheet(name)
        for row in (["Weight (kg)", "Zone"], [None, "A", "B"], [5, 1, 2], [20, price, 30]):
            sheet.append(row)
        sheet.merge_cells("A1:A2")
        sheet.merge_cells("B1:C1")
    book.save(cli.folder / "c.xlsx")
    command = PRICE.replace("c.csv", "c.xlsx")
    assert "--tariff-sheet" in cli.error(command)
    assert cli.json(f"{command} --tariff-sheet fast")["cost"] == 21


def test_the_optimum_with_included_load_cuts_where_that_is_cheaper(cli):
    cli.write("c.csv", "base,rate,included\n4,3,5\n")
    cli.write("t.csv", "time,Weight\n0,5\n0,5\n0,1\n")
    rows = cli.rows("run t.csv --load-column Weight --tariff c.csv -p immediate -p adaptive")
    assert rows[0]["optimum"] == rows[0]["cost"] == 4 + 4 + 3 <= rows[1]["cost"]


def test_a_card_is_shown_without_orders(cli):
    cli.write("c.csv", "Weight (lb),Zone 2\n1,$5.05\n3,$6.20\n")
    shown = cli.json("card --tariff c.csv")
    assert (shown["load_unit"], shown["currency"]) == ("lb", "usd")
    rows = [row for row in shown["results"] if row["lane"] == "2"]
    assert [(row["from"], row["to"], row["base"]) for row in rows] == [(0, 1, 5.05), (1, 3, 6.2)]
    assert "--tariff" in cli.error("card")
