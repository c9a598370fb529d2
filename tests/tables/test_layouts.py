"""Each messy table gives the orders of a clean one."""

import pytest

DATED = [(f"2003-{time}:00", 1) for time in ("02-24T09:30", "05-07T00:00", "05-07T15:05")]


@pytest.mark.parametrize(
    "table",
    [
        b"0.5\n12\n1234.25",
        b"time\r\n1234.25\r\n0.5\r\n12\r\n",
        b"time\r0.5\r12\r1234.25\r",
        b"\xef\xbb\xbftime,name\n0.5,a\n12,b\n1234.25,c\n",
        b"name\t Release Time \na\t0.5\nb\t12\nc\t1234.25\n",
        b"name|TIME\ncaf\xe9|0.5\nb|12\nc|1234.25\n",
        b"sep=;\nname;time\na,b;0.5\nb;12\nc;1234.25\n",
        b"Orders, first quarter\n\nname,time,note\na,0.5,\n\n,,\nb,12,\nc,1234.25,\n\n",
        b'name,time\n"a, ""b""\nand c",0.5\nb,"12"\nc,1234.25\n',
        b"name;time\na;0,5\nb;12\nc;1.234,25\n",
        b'name,time\na,.5\nb,1.2e1\nc,"1,234.25"\n',
        b"name;time\na;0,5\nb;12\nc;1 234,25\n",
        b"time\n0,5\n12\n1234,25\n",
    ],
)
def test_the_layout_makes_no_difference(cli, table):
    assert cli.orders(table) == [(0.5, 1), (12, 1), (1234.25, 1)]


@pytest.mark.parametrize(
    "table",
    [
        "2003-02-24 09:30\n2003-05-07\n2003-05-07T15:05:00.000\n",
        "2003-02-24T09:30:00Z\n2003-05-07T02:00:00+02:00\n2003-05-07T10:05:00-0500\n",
        "07/05/2003 00:00\n07/05/2003 15:05\n24/02/2003 09:30\n",
        "5/7/03 12:00 AM\n5/7/03 3:05 PM\n2/24/03 9:30 am\n",
        "24.02.2003 09:30:00\n07.05.2003 00:00:00\n07.05.2003 15:05:00\n",
        "24-Feb-03 09:30\n7 May 2003\n07-MAY-2003 15:05\n",
        'date\n"February 24, 2003 9:30 AM"\n"May 7, 2003"\n"Wed, 07 May 2003 15:05:00"\n',
        "2/24/2003 9:30\n05-07-2003 00:00\n05-07-2003 15:05\n",
        "Date,Time\n2003-02-24,09:30\n2003-05-07,00:00\n2003-05-07,15:05\n",
        "timestamp\n1046079000\n1052265600\n1052319900\n",
        "timestamp\n1046079000000\n1052265600000\n1052319900000\n",
        "date\n37676.3958333333\n37748\n37748.6284722222\n",
    ],
)
def test_the_form_of_a_date_makes_no_difference(cli, table):
    assert cli.orders(table) == DATED


def test_a_named_clock_joins_its_date(cli):
    table = "a,b,c\n24/02/2003,9:30,1:00\n7/5/2003,0:00,1:00\n7/5/2003,15:05,1:00\n"
    assert cli.orders(table, "--time-column A --time-column B") == DATED


def test_encodings_and_compression_and_pipes_make_no_difference(cli):
    clean = "time,count\n" + "".join(f"{time},1\n" for time, _ in DATED)
    cli.write("t.csv", clean)
    recode = "iconv -f UTF-8 -t UTF-16"
    for way in ("cat", "gzip", recode, f"{recode}BE", f"{recode} | gzip"):
        assert cli.shell(f"cat t.csv | {way} | batchsim generate - -D 10").stdout == clean
        assert cli.shell(f"cat t.csv | {way} >u; batchsim generate u -D 10").stdout == clean
    elsewhere = "TZ=America/New_York LANG=de_DE.UTF-8"
    assert cli.shell(f"{elsewhere} batchsim generate t.csv -D 10").stdout == clean
    assert cli.shell("gzip <t.csv | head -c -6 | batchsim generate - -D 10").returncode == 2


def test_the_order_of_day_and_month_comes_from_the_whole_column(cli):
    table = "01/02/2020\n" * 30_000
    assert cli.orders(table + "13/02/2020\n") == [
        ("2020-02-01T00:00:00", 30_000),
        ("2020-02-13T00:00:00", 1),
    ]
    assert cli.orders(table, "--date-order mdy") == [("2020-01-02T00:00:00", 30_000)]


def test_counts_and_lines_are_used_only_when_they_are_named(cli):
    table = "time,quantity\n1,5\n2,0\n3,2\n"
    assert "--count-column quantity" in cli.refusal(table)
    assert cli.orders(table, "--count-column none") == [(1, 1), (2, 1), (3, 1)]
    assert cli.orders(table, "--count-column Quantity") == [(1, 5), (3, 2)]
    assert cli.orders("id,time\nA,5\nB,4\nA,2\nB,4\n", "--order-column id") == [(2, 1), (4, 1)]


def test_the_spelling_of_a_lane(cli):
    def lanes(rows):
        cli.write("t.csv", b"time,to\n" + rows)
        return [row["lane"] for row in cli.rows("generate t.csv -D 10 --lane-column to")]

    assert lanes(b"46083.36,\x80 caf\xe9\n") == ["€ café"]
    assert lanes("1,a b\n1,a\u00a0b\n".encode()) == ["a b"]
    assert "--lane-names loose" in cli.refusal("time,to\n1,North\n2,north.", "--lane-column to")
    assert len(lanes(b"1,North\n2,South")) == 2 and "differ" not in cli.notes


def test_one_line_says_what_was_read(cli):
    cli.orders("id,When\na,24/02/2003\nb,07/05/2003\n")
    assert cli.notes == (
        "batchsim: read 2 orders from t.csv: column 'When' as dates, day first, "
        "2003-02-24T00:00:00 to 2003-05-07T00:00:00\n"
    )
