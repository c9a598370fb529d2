#include <fmt/format.h>

#include <algorithm>
#include <cstdio>

#include "cli/cluster.hpp"
#include "cli/commands.hpp"
#include "model/text.hpp"

namespace batchsim::cli {
namespace {

struct Command {
  std::string_view name;
  void (*perform)(Invocation&);
  unsigned groups;
  std::string_view summary;
  std::string_view example;
};

constexpr unsigned orders = takes::file | takes::costs;
constexpr unsigned simulates = takes::costs | takes::policies | takes::plugins;
constexpr unsigned study =
    orders | simulates | takes::replications | takes::optimum | takes::by_lane | takes::log;

constexpr auto commands = std::to_array<Command>({
    {"run", run, study, "one instance: each policy's cost, its parts and its ratio",
     "orders.csv -D 40 -T 0.5D -p guarded -p timeout:wait=4 --log decisions.csv"},
    {"compare", compare, study, "policies ranked over replications",
     "poisson.toml -p balance -p quantity:q=2..20 --replications 50"},
    {"sweep", sweep, study, "the same for a range of T; by default 0, 0.05D, ..., 0.95D",
     "orders.csv -D 40 --delay-cost 2 --unit h --report sweep.html"},
    {"optimum", optimum, orders | takes::optimum | takes::by_lane | takes::schedule,
     "the offline optimum and its schedule", "orders.csv -D 40 --schedule deliveries.csv"},
    {"frontier", frontier, orders | simulates | takes::optimum | takes::points,
     "the least total delay for each number of deliveries", "orders.csv -D 40 --plot frontier.svg"},
    {"worst", worst, simulates | takes::replications | takes::search,
     "search for the input on which a policy does worst",
     "-p alg2 -D 100 -T 0:D:0.1D --save bad.toml"},
    {"generate", generate, orders | takes::replication, "write a scenario's orders as CSV",
     "poisson.toml --seed 7 --output orders.csv"},
    {"policies", list_policies, takes::plugins, "names, parameters and guarantees",
     "--plugin mine.so"},
});

constexpr std::string_view version = "batchsim " BATCHSIM_VERSION "\n";

std::string overview() {
  std::string text =
      "batchsim simulates online dispatch, and measures policies against the exact optimum.\n\n"
      "Usage: batchsim COMMAND [FILE] [options]\n\n";
  for (const Command& command : commands)
    text += fmt::format("  {:<10}{}\n", command.name, command.summary);
  return text +
         "\nFILE is a scenario (.toml) or a table of orders ('-' for standard input).\n"
         "'batchsim COMMAND --help' shows a command's options.\n\n"
         "Example:\n  batchsim sweep orders.csv -D 40\n";
}

std::string help(const Command& command) {
  const bool file = (command.groups & takes::file) != 0;
  return fmt::format(
      "batchsim {0}: {1}\n\nUsage: batchsim {0}{2} [options]\n{3}\nExample:\n  batchsim {0} "
      "{4}\n\n{5}",
      command.name, command.summary, file ? " FILE" : "",
      file ? "FILE is a scenario (.toml) or a table of orders ('-' for standard input).\nFlags "
             "override the scenario.\n"
           : "",
      command.example, describe_flags(command.groups));
}

void show(std::string_view text, const Team& team) {
  output::Sink sink("-");
  if (team.rank == 0) sink.write(text);
  sink.finish();
}

const Command& find_command(std::string_view name) {
  std::vector<std::string> known;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    known.emplace_back(command.name);
  }
  refuse_unknown("command", name, known);
}

void dispatch(const std::vector<std::string>& words, const Team& team) {
  if (words.empty()) refuse("a command is needed\n\n{}", overview());
  if (words[0] == "--version") return show(version, team);
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return show(words.size() > 1 ? help(find_command(words[1])) : overview(), team);
  }
  const Command& command = find_command(words[0]);
  Options options({words.begin() + 1, words.end()}, command.groups);
  if (options.has("help")) return show(help(command), team);
  if (options.has("version")) return show(version, team);
  if ((command.groups & takes::file) != 0 && !options.has("file")) {
    refuse("{0} needs a scenario or a table of orders, as in: batchsim {0} {1}", command.name,
           command.example);
  }
  // Only the commands with replications share their work. Rank 0 does the others alone.
  const bool shared = (command.groups & takes::replications) != 0;
  if (!shared && team.rank > 0) return;
  Invocation call(words, std::move(options), shared ? team : Team{});
  command.perform(call);
  call.publish();
}

int fail(std::string_view message, int status) {
  abort_cluster(
      [&] {
        std::fprintf(stderr, "batchsim: error: %.*s\n", static_cast<int>(message.size()),
                     message.data());
      },
      status);
  return status;
}

}  // namespace
}  // namespace batchsim::cli

int main(int argc, char** argv) {
  using namespace batchsim;
  try {
    const Team team = cli::join_cluster();
    output::handle_signals();
    cli::dispatch({argv + 1, argv + argc}, team);
  } catch (const InputError& error) {
    return cli::fail(cli::with_remedy(error.what(), error.remedy()), 2);
  } catch (const std::bad_alloc&) {
    return cli::fail("out of memory; try fewer orders, or --jobs 1", 1);
  } catch (const std::exception& error) {
    return cli::fail(error.what(), 1);
  } catch (...) {
    return cli::fail("a plugin threw something that is no std::exception", 1);
  }
  cli::leave_cluster();
  return 0;
}
