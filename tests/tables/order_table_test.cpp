// Each messy table must give the orders of a clean one.
#include "support/shell.hpp"

namespace batchsim::test {
namespace {

const std::string dated =
    "time,count\n2003-02-24T09:30:00,1\n2003-05-07T00:00:00,1\n2003-05-07T15:05:00,1\n";
const std::string numbered = "time,count\n0.5,1\n12,1\n1234.25,1\n";

std::string orders_in(const std::string& table, const std::string& flags = "") {
  const Shell shell;
  shell.write("t.csv", table);
  INFO(table);
  return shell.out("generate t.csv -D 10 " + flags);
}

}  // namespace

TEST_CASE("the layout of a table makes no difference") {
  for (const char* table :
       {"0.5\n12\n1234.25", "time\r\n1234.25\r\n0.5\r\n12\r\n", "time\r0.5\r12\r1234.25\r",
        "\xEF\xBB\xBFtime,name\n0.5,a\n12,b\n1234.25,c\n",
        "name\t Release Time \na\t0.5\nb\t12\nc\t1234.25\n",
        "name|TIME\ncaf\xE9|0.5\nb|12\nc|1234.25\n", "sep=;\nname;time\na,b;0.5\nb;12\nc;1234.25\n",
        "Orders, first quarter\n\nname,time,note\na,0.5,\n\n,,\nb,12,\nc,1234.25,\n\n",
        "name,time\n\"a, \"\"b\"\"\nand c\",0.5\nb,\"12\"\nc,1234.25\n",
        "name;time\na;0,5\nb;12\nc;1.234,25\n", "name,time\na,.5\nb,1.2e1\nc,\"1,234.25\"\n",
        "name;time\na;0,5\nb;12\nc;1 234,25\n", "time\n0,5\n12\n1234,25\n"}) {
    CHECK_MESSAGE(orders_in(table) == numbered, std::string(table));
  }
}

TEST_CASE("the form of a date makes no difference") {
  for (const char* table :
       {"2003-02-24 09:30\n2003-05-07\n2003-05-07T15:05:00.000\n",
        "2003-02-24T09:30:00Z\n2003-05-07T02:00:00+02:00\n2003-05-07T10:05:00-0500\n",
        "07/05/2003 00:00\n07/05/2003 15:05\n24/02/2003 09:30\n",
        "5/7/03 12:00 AM\n5/7/03 3:05 PM\n2/24/03 9:30 am\n",
        "24.02.2003 09:30:00\n07.05.2003 00:00:00\n07.05.2003 15:05:00\n",
        "24-Feb-03 09:30\n7 May 2003\n07-MAY-2003 15:05\n",
        "date\n\"February 24, 2003 9:30 AM\"\n\"May 7, 2003\"\n\"Wed, 07 May 2003 15:05:00 GMT\"\n",
        "2/24/2003 9:30\n05-07-2003 00:00\n05-07-2003 15:05\n",
        "Date,Time\n2003-02-24,09:30\n2003-05-07,00:00\n2003-05-07,15:05\n",
        "timestamp\n1046079000\n1052265600\n1052319900\n",
        "timestamp\n1046079000000\n1052265600000\n1052319900000\n",
        "date\n37676.3958333333\n37748\n37748.6284722222\n"}) {
    CHECK_MESSAGE(orders_in(table) == dated, std::string(table));
  }
  CHECK(orders_in("a,b,c\n24/02/2003,9:30,1:00\n7/5/2003,0:00,1:00\n7/5/2003,15:05,1:00\n",
                  "--time-column A --time-column B") == dated);
}

TEST_CASE("encodings and compression and pipes make no difference") {
  const Shell shell;
  shell.write("t.csv", dated);
  for (const std::string filter :
       {"cat", "gzip", "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE",
        "iconv -f UTF-8 -t UTF-16 | gzip"}) {
    INFO(filter);
    CHECK(shell.run("cat t.csv | " + filter + " | batchsim generate - -D 10").out == dated);
    CHECK(shell.run("cat t.csv | " + filter + " >u; batchsim generate u -D 10").out == dated);
  }
  CHECK(shell.run("TZ=America/New_York LANG=de_DE.UTF-8 batchsim generate t.csv -D 10").out ==
        dated);
  CHECK(shell.run("gzip <t.csv | head -c -6 | batchsim generate - -D 10").status == 2);
}

TEST_CASE("the order of day and month comes from the whole column") {
  std::string table;
  for (int row = 0; row < 30'000; ++row) table += "01/02/2020\n";
  CHECK(orders_in(table + "13/02/2020\n") ==
        "time,count\n2020-02-01T00:00:00,30000\n2020-02-13T00:00:00,1\n");
  CHECK(orders_in(table, "--date-order mdy") == "time,count\n2020-01-02T00:00:00,30000\n");
}

TEST_CASE("a count column is used only when it is named") {
  const std::string table = "time,quantity\n1,5\n2,0\n3,2\n";
  CHECK(orders_in(table) == "time,count\n1,1\n2,1\n3,1\n");
  CHECK(orders_in(table, "--count-column Quantity") == "time,count\n1,5\n3,2\n");
}

TEST_CASE("the lines of an order count once and at their earliest time") {
  CHECK(orders_in("id,time\nA,5\nB,4\nA,2\nB,4\n", "--order-column id") ==
        "time,count\n2,1\n4,1\n");
}

TEST_CASE("a lane's name is the same in Windows-1252 and in UTF-8") {
  CHECK(orders_in("time,to\n1,\x80 caf\xE9\n", "--lane-column to") ==
        "time,count,lane\n1,1,€ café\n");
}

TEST_CASE("a no-break space does not split a lane") {
  CHECK(orders_in("time,to\n1,a b\n1,a\u00A0b\n", "--lane-column to") ==
        "time,count,lane\n1,2,a b\n");
}

TEST_CASE("a reading that could be wrong is pointed out") {
  const Shell shell;
  shell.write("t.csv", "time,to\n46083.36,caf\xE9\n");
  const std::string notes = shell.run("batchsim run t.csv -D 10 --lane-column to").err;
  CHECK(contains(notes, "--time-format serial"));
  CHECK(contains(notes, "Windows-1252"));
}

TEST_CASE("lanes whose names are nearly alike stay apart and are pointed out") {
  const Shell shell;
  const auto notes_for = [&](const std::string& lane) {
    shell.write("t.csv", "time,to\n1,North\n2," + lane);
    return shell.run("batchsim run t.csv -D 10 --lane-column to").err;
  };
  CHECK(contains(notes_for("north."), "in 2 lanes"));
  CHECK(contains(notes_for("north."), "'North' and 'north.' differ only in"));
  CHECK_FALSE(contains(notes_for("South"), "differ"));
}

TEST_CASE("one line says what was read") {
  const Shell shell;
  shell.write("t.csv", "id,When\na,24/02/2003\nb,07/05/2003\n");
  CHECK(shell.run("batchsim run t.csv -D 10").err ==
        "batchsim: read 2 orders from t.csv: column 'When' as dates, day first, "
        "2003-02-24T00:00:00 to 2003-05-07T00:00:00\n");
}

}  // namespace batchsim::test
