// The reports of the commands.
#pragma once

#include "experiment/worst/search.hpp"
#include "output/frontier_output.hpp"
#include "report/page.hpp"

namespace batchsim::report {

/// What it takes to make the page again.
struct Provenance {
  std::string title;
  std::string command;
  std::vector<std::string> notes;  ///< On what was read.
};

struct Report {
  Chart main_chart;
  std::function<std::string(const Provenance&)> page;
};

/// Each report refers to its arguments, and does its work only when asked for a chart or a page.
/// `rows` are in the order of `summarize`.
Report study_report(const Study& study, const std::vector<Row>& rows, const InstanceSource& source,
                    int jobs);
Report worst_report(const Study& study, const std::vector<worst::Finding>& findings);
Report frontier_report(const Study& study, const output::FrontierSample& frontier,
                       const std::shared_ptr<const Instance>& instance, int jobs);

}  // namespace batchsim::report
