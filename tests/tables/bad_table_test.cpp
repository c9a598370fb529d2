#include "support/shell.hpp"

namespace batchsim::test {
namespace {

void refuses(const std::string& table, const std::string& message, const std::string& flags = "") {
  const Shell shell;
  shell.write("t.csv", table);
  shell.refuses("run t.csv -D 10 " + flags, message);
}

}  // namespace

TEST_CASE("an ambiguous table names the flag that settles it") {
  refuses("01/02/2020\n03/04/2020\n", "--date-order");
  refuses("13/02/2020\n02/13/2020\n", "no one order");
  refuses("ordered,shipped\n2020-01-01,2020-01-02\n", "--time-column");
  refuses("a,b\n1,2\n3,4\n", "--time-column");
  refuses("name;time\na;1,234\nb;2,500\n", "--decimal");
  refuses("t\n20200101\n20200102\n", "--time-format");
}

TEST_CASE("a bad row is named by file and line and value") {
  refuses("time,x\n1,a\n\"2\",\"b\nc\"\nsoon,d\n", "t.csv:5: column 'time': 'soon'");
  refuses("time,x\n1,a\n,b\n", "t.csv:3: column 'time': the time is empty");
  refuses("time,n\n1,2\n2,-3\n", "t.csv:3: column 'n': '-3' is negative", "--count-column n");
  refuses("time,n\n1,2\n2,1.5\n", "t.csv:3", "--count-column n");
  refuses("time\n1\nNaN\n", "NaN");
  refuses("time\n1\ninf\n", "infinit");
  refuses("date\n2021-02-28\n2021-02-29\n", "t.csv:3");
  refuses("time,x\n1,a\n2,\"b\n3,c\n", "t.csv:3: a quote opens");
  refuses("time,x\n1,a\n2,b\n", "'time'", "--time-column tiem");
}

TEST_CASE("skipped rows are counted") {
  const Shell shell;
  shell.write("t.csv", "time,x\n1,a\nsoon,b\n,c\n4,d\n");
  const Reply reply = shell.run("batchsim generate t.csv -D 10 --skip-bad-rows");
  CHECK(reply.out == "time,count\n1,1\n4,1\n");
  CHECK(contains(reply.err, "skipped 2 bad rows; the first: t.csv:3"));
}

TEST_CASE("what is no table of orders gets its own message") {
  refuses("", "no orders");
  refuses("time,name\n", "no orders");
  refuses("time,n\n1,0\n", "no orders", "--count-column n");
  refuses("PK\x03\x04....", "damaged or cut short");
  refuses(
      "\x7F"
      "ELF\x02\x01\x01",
      "binary file");
  Shell().refuses("run missing.csv -D 10", "missing.csv");
  Shell().refuses("run scenarios -D 10", "scenarios");
}

TEST_CASE("a table past a limit is refused") {
  refuses("time\n0\n1e12\n", "t.csv:3: the orders span more than the limit");
  refuses("time,n\n0,1e10\n", "1,000,000,000", "--count-column n");
  refuses("time,x\n1," + std::string(2 << 20, 'x') + "\n", "over the limit of 1,048,576 bytes");
}

}  // namespace batchsim::test
