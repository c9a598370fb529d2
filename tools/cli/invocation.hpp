// What every command needs: its options, its input, its workers and its outputs.
#pragma once

#include "cli/options.hpp"
#include "cli/progress.hpp"
#include "scenario/orders.hpp"
#include "output/format.hpp"
#include "report/report.hpp"

namespace batchsim::cli {

class Invocation {
 public:
  /// `words` is the command and its arguments.
  Invocation(std::vector<std::string> words, Options options, const Team& team);

  const Options& options() const { return options_; }
  const Catalog& catalog() const { return catalog_; }
  const Workers& workers() const { return workers_; }
  /// Of several processes, only the first writes anything.
  bool writes() const { return workers_.team.rank == 0; }

  /// The file's scenario, adjusted by `defaults` and then by the flags. It also checks the output
  /// paths, so that no work is done in vain.
  Scenario load(void (*defaults)(Scenario&) = nullptr) const;
  /// Tells the user what was read.
  Orders read_orders(const Scenario& scenario);
  void tell(const std::string& note) const;

  output::Format format(output::Format otherwise = output::Format::table) const;
  /// The file of `--output`, or standard output.
  output::Sink& results();
  output::Sink& open(const std::string& path) { return outputs_.open(path); }
  /// For `--log` and `--schedule`.
  output::Encoding encoding_for(const std::string& path) const;
  /// Writes the files of `--report` and `--plot`.
  void write(const report::Report& report);
  void publish() { outputs_.publish(); }

 private:
  std::string command_line() const;

  std::vector<std::string> words_;
  Options options_;
  Catalog catalog_;
  Progress progress_;
  Workers workers_;
  std::vector<std::string> notes_;
  output::Outputs outputs_;
};

}  // namespace batchsim::cli
