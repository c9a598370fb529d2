#include "report/finding.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "output/table.hpp"
#include "report/svg.hpp"

namespace batchsim::report {
namespace {

using namespace output;

std::string name(const Row& row) { return shorten(row.cell.policy->label, 60); }

std::string lookahead(const Study& study, const Row& row) {
  return "T = " + with_unit(study.scale.in_units(row.cell.lookahead), study.scale);
}

std::string distance(const Row& row) {
  if (row.exact && row.ratio == 1) return "the same as the optimum";
  return fmt::format("{}{} ({:.3g}%) more than the optimum", row.exact ? "" : "at most ",
                     amount(row.cost - row.optimum), 100 * (row.cost / row.optimum - 1));
}

std::string saving(const Study& study, const Row& best, const Row& blind) {
  if (study.lookaheads.back() == Time{})
    return "No lookahead was tried; a sweep shows what it saves.";
  const double saved = blind.cost - best.cost;
  if (saved <= 0) return "Lookahead saves nothing here.";
  return fmt::format(
      "Lookahead saves {} ({:.3g}%) against the best policy without it ({} at T = 0).",
      amount(saved), 100 * saved / blind.cost, name(blind));
}

}  // namespace

std::string study_finding(const Study& study, const Row& best, const Row& blind) {
  return fmt::format(
      "{} at {} costs {}{}: {}. {}",
      study.policies.size() > 1 ? "The best policy is " + name(best) + ", which" : name(best),
      lookahead(study, best), amount(best.cost), best.replications > 1 ? " on average" : "",
      distance(best), saving(study, best, blind));
}

std::string worst_finding(const Study& study, std::span<const Row> totals) {
  const Row worst = std::ranges::max(totals, {}, &Row::ratio);
  std::string text = fmt::format(
      "The worst input found makes {} pay {} at {}, where the optimum pays {}: its worst-case "
      "ratio is at least {:.4f}.",
      name(worst), amount(worst.cost), lookahead(study, worst), amount(worst.optimum), worst.ratio);
  if (totals.size() == 1) return text;
  const Row mildest = std::ranges::min(totals, {}, &Row::ratio);
  return text + fmt::format(" The lowest ratio found is {2:.4f}, for {0} at {1}.", name(mildest),
                            lookahead(study, mildest), mildest.ratio);
}

}  // namespace batchsim::report
