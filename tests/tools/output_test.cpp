#include "support/shell.hpp"

namespace batchsim::test {

using Names = std::vector<std::string>;

TEST_CASE("an output that is also an input is refused") {
  const Shell shell;
  shell.write("t.csv", "0\n1\n");
  shell.write("s.toml", "delivery_cost = 1\n[orders]\nfile = 't.csv'\n");
  shell.run("ln t.csv same.csv");
  for (const std::string flags : {"-o t.csv", "--log ./s.toml", "--report same.csv"})
    shell.refuses("run s.toml " + flags, "input");
  shell.refuses("run s.toml -o a --log a", "two outputs");
  CHECK(shell.read("t.csv") == "0\n1\n");
}

TEST_CASE("a failed write leaves the old file and no new one") {
  const Shell shell;
  shell.write("log.csv", "old");
  const Reply reply =
      shell.run("ulimit -f 20; batchsim run scenarios/poisson.toml -o r.csv --log log.csv");
  CHECK(reply.status == 1);
  CHECK(shell.files() == Names{"log.csv"});
  CHECK(shell.read("log.csv") == "old");
}

TEST_CASE("a full disk or a closed pipe is no success") {
  const Shell shell;
  CHECK(shell.run("batchsim run scenarios/poisson.toml --log l.csv >/dev/full").status == 1);
  CHECK(shell.run("set -o pipefail; batchsim run scenarios/poisson.toml --log - -o r.csv | head -1")
            .status == 1);
  CHECK(shell.files().empty());
}

TEST_CASE("an interrupt leaves no file") {
  const Shell shell;
  const Reply reply = shell.run(R"(set -m
    batchsim run scenarios/poisson.toml -T 0:D:0.002D -p balance --log l.csv &
    until find . -type f -size +0 | grep -q . || ! kill -0 $!; do sleep 0.01; done
    kill -INT $!; wait $!)");
  CHECK(reply.status == 130);
  CHECK(shell.files().empty());
}

TEST_CASE("a user's text stays text in every format") {
  const Shell shell;
  shell.write("t.csv", "time,to\n0,=1+1\n1,\"<script>\"\"\\\x1B\"\n");
  const std::string command = "run t.csv -D 1 --lane-column to --by-lane -p alg2";
  CHECK(contains(shell.out(command + " --format csv"), ",\"'=1+1\","));
  CHECK(shell.rows(command)[1]["lane"] == "<script>\"\\\x1B");
  CHECK_FALSE(contains(shell.out(command + " --report r.html"), "\x1B"));
  CHECK_FALSE(contains(shell.read("r.html"), "<script"));
  CHECK(contains(shell.read("r.html"), "&lt;script&gt;"));
}

TEST_CASE("each command's report is one small page that needs no network") {
  const Shell shell;
  for (const std::string command :
       {"run scenarios/warehouse.toml", "compare scenarios/bursty.toml --replications 3",
        "sweep scenarios/worked-example.toml -T 0:D:0.001D -p quantity:q=1..30",
        "worst -p alg2 -T 0,D --budget 1000", "frontier scenarios/poisson.toml"}) {
    INFO(command);
    shell.out(command + " --report r.html --plot p.svg");
    const std::string page = shell.read("r.html");
    CHECK(page.size() < 2'000'000);
    CHECK(contains(page, "batchsim " + command));
    CHECK(contains(page, "<svg"));
    for (const char* absent : {"src=", "href=\"http", "@import", "nan,", "nan\"", "inf\""})
      CHECK_FALSE(contains(page, absent));
    CHECK(contains(shell.read("p.svg"), "<svg xmlns="));
  }
}

}  // namespace batchsim::test
