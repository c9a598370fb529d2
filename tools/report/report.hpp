// The reports of the commands. They show what the study's own runs recorded.
#pragma once

#include "output/frontier_output.hpp"
#include "proposal/tradeoff.hpp"
#include "report/figure.hpp"
#include "report/page.hpp"
#include "study/breakdown.hpp"
#include "study/tuning.hpp"
#include "study/worst/search.hpp"

namespace batchsim::report {

struct StudyResults {
  std::shared_ptr<const Catalog> catalog;  ///< The study's policies point into it.
  Study study;
  std::vector<Row> rows = {};  ///< In the order of `summarize`.
  Traces traces = {};
  std::optional<Tuning> tuning = {};
  std::optional<Row> today = {};  ///< Only with shipped times.
  std::vector<Breakdown> breakdowns =
      {};  ///< With a rate card or priorities: today's, and the best policy's.
  std::optional<output::SpeltCaveat> caveat = {};

  RowSpan totals() const {
    return RowSpan(rows).first(study.policies.size() * study.lookaheads.size() *
                               std::max<std::size_t>(1, study.noises.size()));
  }
};

struct WorstResults {
  std::shared_ptr<const Catalog> catalog;
  Study study;
  std::vector<worst::Finding> findings = {};
};

/// What it takes to make the page again.
struct Provenance {
  std::string title;
  std::string command;
  std::vector<std::string> notes;  ///< On what was read.
};

/// Adds the settings, if there is a study, and the notes, and ends the page.
std::string finish(Page& page, const Provenance& provenance, const Study* study = nullptr);

struct Report {
  Chart main_chart;
  std::function<std::string(const Provenance&)> page;
  Chart proposal_chart = {};            ///< Only for a trade-off that shows a saving.
  std::function<Figure()> figure = {};  ///< The main chart, as data.
};

/// Each draws only when it is asked for a chart or a page. A page needs runs that were recorded for
/// a report. Without `policies` the frontier is drawn alone.
Report study_report(const std::shared_ptr<const StudyResults>& results);
Report tradeoff_report(const std::shared_ptr<const Tradeoff>& found,
                       const std::optional<output::SpeltCaveat>& caveat);
Report worst_report(const std::shared_ptr<const WorstResults>& results);
Report frontier_report(const std::shared_ptr<const FrontierSample>& frontier,
                       const std::shared_ptr<const StudyResults>& policies);

}  // namespace batchsim::report
