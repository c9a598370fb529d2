#include "cli/program.hpp"

#include <sys/resource.h>

#include <cstdio>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/cluster.hpp"
#include "cli/invocation.hpp"
#include "cli/verbs.hpp"
#include "library/output_file.hpp"
#include "ui/server.hpp"

namespace batchsim::cli {
namespace {

constexpr std::string_view version = "batchsim " BATCHSIM_VERSION "\n";

std::string overview() {
  std::string text =
      fmt::format("batchsim {}.\n\nUsage: batchsim COMMAND [FILE] [options]\n\n", purpose);
  text += fmt::format("  {:<10}{}\n", "ui", ui_summary);
  for (const Verb& verb : verbs) text += fmt::format("  {:<10}{}\n", verb.name, verb.summary);
  return text +
         "\nFILE is a scenario (.toml) or a table of orders ('-' for standard input).\n"
         "'batchsim COMMAND --help' shows a command's options.\n\n"
         "Example:\n  batchsim init orders.csv -o orders.toml && batchsim tradeoff orders.toml\n";
}

std::string help(const Verb& verb) {
  const bool file = takes_file(verb.command);
  return fmt::format(
      "batchsim {0}: {1}\n\nUsage: batchsim {0}{2} [options]\n{3}\nExample:\n  batchsim {0} "
      "{4}\n{5}",
      verb.name, verb.summary, file ? " FILE" : "",
      file ? "FILE is a scenario (.toml), or one or more tables of orders ('-' for standard "
             "input).\nFlags override the scenario.\n"
           : "",
      verb.example, describe_flags(verb.command));
}

void show(std::string_view text, const Cluster& team) {
  library::OutputFile sink("-");
  if (team.rank == 0) sink.write(text);
  sink.finish();
}

const Verb& find_command(std::string_view name) {
  std::vector<std::string> known{"ui"};
  for (const Verb& verb : verbs) {
    if (verb.name == name) return verb;
    known.emplace_back(verb.name);
  }
  refuse_unknown("command", name, known);
}

void open_the_page(std::span<const std::string> words, const Cluster& team) {
  std::string file;
  for (const std::string& word : words) {
    if (word == "--help" || word == "-h")
      return show(
          fmt::format("batchsim ui: {0}\n\nUsage: batchsim ui [FILE] [{1}]\nFILE is a table of "
                      "orders or a scenario to start with. "
                      "{1} only prints the address.\n\nExample:\n  batchsim ui orders.csv\n",
                      ui_summary, ui_flag),
          team);
    if (word == ui_flag) continue;
    if (word.starts_with('-')) refuse_unknown("flag", word, {std::string(ui_flag)});
    if (!std::exchange(file, word).empty()) refuse("unexpected argument {}", quote(word));
  }
  if (team.rank == 0) ui::serve(file, std::ranges::count(words, ui_flag) == 0);
}

void dispatch(const std::vector<std::string>& words, const Cluster& team, Query query) {
  if (words.empty()) refuse("a command is needed\n\n{}", overview());
  if (words[0] == "--version") return show(version, team);
  if (words[0] == "ui") return open_the_page(std::span(words).subspan(1), team);
  if (words.size() > 1 && words[0] == "help" && words[1] == "ui")
    return open_the_page(std::vector<std::string>{"--help"}, team);
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    return show(words.size() > 1 ? help(find_command(words[1])) : overview(), team);
  }
  const Verb& verb = find_command(words[0]);
  const Options options({words.begin() + 1, words.end()}, verb.command);
  if (options.has("help")) return show(help(verb), team);
  if (options.has("version")) return show(version, team);
  if (takes_file(verb.command) && verb.command != Command::card && !options.has("file")) {
    refuse("{0} needs a scenario or a table of orders, as in: batchsim {0} {1}", verb.name,
           verb.example);
  }
  // Only the commands with replications share their work. Rank 0 does the others alone.
  const bool shared = ((used_by::studies | used_by::worst) & used_by::bit(verb.command)) != 0;
  if (!shared && team.rank > 0) return;
  if (shared) query.cluster = team;
  invoke(verb.command, words, options, std::move(query));
}

std::string out_of_memory() {
  std::string limit = "the memory that the machine or its container gives";
  for (const auto& [resource, flag] : {std::pair(RLIMIT_DATA, 'd'), {RLIMIT_AS, 'v'}}) {
    if (rlimit most{}; getrlimit(resource, &most) == 0 && most.rlim_cur != RLIM_INFINITY)
      limit = fmt::format("the limit of {} MiB that 'ulimit -{}' sets",
                          grouped(static_cast<Count>(most.rlim_cur >> 20)), flag);
  }
  return fmt::format(
      "out of memory, under {}. Orders are held in memory: 17 bytes a release point, about 200 for "
      "a named order, and one generated instance for each thread. Allow more, set --jobs 1, or use "
      "fewer orders, for instance with --where",
      limit);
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

int run_program(const std::vector<std::string>& words, const Query& start) {
  try {
    library::protect_outputs();
    dispatch(words, join_cluster(), start);
  } catch (const InputError& error) {
    return fail(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return fail(out_of_memory(), 1);
  } catch (const std::exception& error) {
    return fail(error.what(), 1);
  } catch (...) {
    return fail("a plugin threw something that is no std::exception", 1);
  }
  leave_cluster();
  return 0;
}

}  // namespace batchsim::cli
