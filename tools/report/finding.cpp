#include "report/finding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "output/table.hpp"

namespace batchsim::report {
namespace {

using namespace output;

constexpr double nearly_all = 0.95;

/// For each T, the best row that is not history, if there is one.
std::vector<const Row*> best_by_lookahead(const Study& study, RowSpan totals) {
  std::vector<const Row*> best;
  for (std::size_t i = 0; i < study.lookaheads.size(); ++i) {
    const RowSpan rows = totals.subspan(i * study.policies.size(), study.policies.size());
    best.push_back(&*std::ranges::min_element(rows, {}, [](const Row& row) {
      return std::pair(row.cell.policy->replays_history(), row.ratio);
    }));
  }
  return best;
}

double lowest_cost(const std::vector<const Row*>& rows) {
  return std::ranges::min(rows, {}, &Row::cost)->cost;
}

std::string distance(const Row& row) {
  if (row.exact && row.ratio == 1) return "the same as the optimum";
  return fmt::format("{}{} {} the optimum", row.exact ? "" : "at most ",
                     percent(std::abs(row.cost / row.optimum - 1)),
                     row.cost < row.optimum ? "below" : "above");
}

std::string long_wait(const Study& study, const Row& row) {
  return with_unit(row.waits.back(), study.scale);
}
std::string parts_of(const Row& row) {
  return cost_in_parts(row.cost_of_deliveries, row.cost_of_delay, row.cost_of_fines > 0);
}

/// As "3,320.00 more in cash and 13,742.83 less for waiting".
std::string change_in_parts(double cash, double waiting) {
  return fmt::format("{} {} in cash and {} {} for waiting", amount(std::abs(cash)),
                     cash > 0 ? "more" : "less", amount(std::abs(waiting)),
                     waiting > 0 ? "more" : "less");
}

std::vector<std::string> against_history(const Study& study, const Row& today, const Row& best) {
  const double cash = best.cost_of_deliveries - today.cost_of_deliveries;
  const double waiting = best.cost_of_delay - today.cost_of_delay;
  const double saving = today.cost - best.cost;
  return {
      fmt::format(
          "At your prices the best policy is {}. Over all the weeks it would pay {}: {} {} ({}) "
          "in all. {}eliveries would go from {} to {}, "
          "and the 95th-percentile wait from {} to {}.",
          cell_title(study, best.cell), change_in_parts(cash, waiting), amount(std::abs(saving)),
          saving < 0 ? "more" : "less", percent(std::abs(saving) / today.cost),
          saving > 0 && cash > 0 ? "That gain is not cash: it is bought with more deliveries. D"
                                 : "D",
          short_amount(today.deliveries), short_amount(best.deliveries), long_wait(study, today),
          long_wait(study, best)),
      fmt::format(
          "Shipping as it was really done cost {}. The policy would have cost {}, which is {}.",
          parts_of(today), parts_of(best), distance(best))};
}

/// For the least T that gives nearly all of what more lookahead gains.
std::string on_lookahead(const Study& study, RowSpan totals, const Row& featured) {
  if (study.lookaheads.size() == 1)
    return "Only one T was tried; a sweep shows what more lookahead would add.";
  std::vector<const Row*> best = best_by_lookahead(study, totals);
  std::erase_if(best, [&](const Row* row) { return row->cell.lookahead < study.at_hand; });
  const double gain = featured.cost - lowest_cost(best);
  if (gain < 1e-4 * featured.cost) return "More lookahead would add next to nothing here.";
  const Row& more = **std::ranges::find_if(
      best, [&](const Row* row) { return featured.cost - row->cost >= nearly_all * gain; });
  return fmt::format(
      "More lookahead would take off another {} ({}) with {}: {}. Beyond that it adds little.",
      amount(featured.cost - more.cost), percent((featured.cost - more.cost) / featured.cost),
      cell_title(study, more.cell),
      change_in_parts(more.cost_of_deliveries - featured.cost_of_deliveries,
                      more.cost_of_delay - featured.cost_of_delay));
}

}  // namespace

std::string cell_title(const Study& study, const Cell& cell) {
  return fmt::format("{} at T = {}{}", shorten(cell.policy->label, 60),
                     lookahead_text(cell.lookahead, study.scale),
                     cell.noise ? " and noise " + to_string(*cell.noise) : "");
}

const Row& featured_row(const Study& study, RowSpan totals) {
  return *best_by_lookahead(study, totals)[static_cast<std::size_t>(
      std::ranges::find(study.lookaheads, study.at_hand) - study.lookaheads.begin())];
}

std::vector<std::string> study_finding(const Study& study, RowSpan totals,
                                       const std::optional<Row>& today) {
  const Row& best = featured_row(study, totals);
  const std::string name = cell_title(study, best.cell);
  std::vector<std::string> lines{
      fmt::format("{} costs {}{}, {}. It makes {}, and its 95th-percentile wait is {}.",
                  study.policies.size() > 1 ? "The best policy, " + name + "," : name,
                  parts_of(best), best.replications > 1 ? " on average" : "", distance(best),
                  amount_of(best.deliveries, "delivery", "deliveries"), long_wait(study, best))};
  if (today && best.saving) lines = against_history(study, *today, best);
  lines.push_back(on_lookahead(study, totals, best));
  return lines;
}

std::string worst_finding(const Study& study, RowSpan totals) {
  const Row worst = std::ranges::max(totals, {}, &Row::ratio);
  std::string text = fmt::format(
      "The worst input found makes {} pay {}, where the optimum pays {}: its worst-case ratio is "
      "at least {:.4f}.",
      cell_title(study, worst.cell), amount(worst.cost), amount(worst.optimum), worst.ratio);
  if (totals.size() == 1) return text;
  const Row mildest = std::ranges::min(totals, {}, &Row::ratio);
  return text + fmt::format(" The lowest ratio found is {:.4f}, for {}.", mildest.ratio,
                            cell_title(study, mildest.cell));
}

}  // namespace batchsim::report
