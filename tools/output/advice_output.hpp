// The output of `advise`.
#pragma once

#include "live/advice.hpp"
#include "output/record.hpp"
#include "output/table.hpp"

namespace batchsim::output {

struct AdviceSheet {
  std::shared_ptr<const Catalog> catalog;  ///< The study's policy points into it.
  Study study;
  std::shared_ptr<const Instance> instance;
  Time now;
  std::vector<live::Advice> rows = {};

  Record record(const live::Advice& row) const;
  /// What to do, in a sentence.
  std::string headline() const;
  Table table() const;
  /// A warning about the open orders that are probably cancelled, if there are any.
  std::optional<std::string> warning() const;

  /// In a dispatcher's words.
  std::string reason(const live::Advice& row) const;
  /// As "Mon 2026-03-02 14:05", or only "14:05" on the day of the advice.
  std::string when(Time time) const;
  Texts names(const live::Advice& row, bool only_stale = false) const;
};

}  // namespace batchsim::output
