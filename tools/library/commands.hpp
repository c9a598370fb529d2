// The commands, once their scenario is known.
#pragma once

#include "library/answer.hpp"

namespace batchsim::library {

struct Call {
  Sources& sources;
  const Scenario& scenario;  ///< That of the sources.
  bool ranked = true;
  bool report = false;
  Writer log;
  Format log_format = Format::csv;
  std::shared_ptr<const Catalog> catalog;
  Workers workers;
  /// Tells the caller, and adds to the answer's notes.
  std::function<void(const Note&)> tell;
  /// In the caller's words.
  std::function<std::string(const Remedy&)> spell;
  bool lists_all_policies = true;
  std::string results_file = {};
};

Answer::Content study(Command command, const Call& call);
Answer::Content optimum(const Call& call);
Answer::Content frontier(const Call& call);
Answer::Content worst(const Call& call);
Answer::Content bounds(const Call& call);
Answer::Content generate(const Call& call);
Answer::Content tune(const Call& call);
Answer::Content tradeoff(const Call& call);
Answer::Content advise(const Call& call);
Answer::Content init(const Call& call);
Answer::Content card(const Call& call);
Answer::Content list_policies(const Call& call);

}  // namespace batchsim::library
