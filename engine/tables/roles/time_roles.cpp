// When an order was placed, when it left, and when it was due.
#include "base/text.hpp"
#include "tables/roles/column_roles.hpp"
#include "tables/time_evidence.hpp"

namespace batchsim {
namespace {

constexpr double nearly_all = 0.9;
/// A date that usually lies so long before or after an order is about something else, such as the
/// customer or the bill.
constexpr double days_too_far = 28;

const std::string time_key = "orders.time_column";
const std::string shipped_key = "orders.shipped_column";

}  // namespace

/// An order time comes before the other dates of its row, and not long before the next of them.
bool RoleFinder::is_surely_placed(std::size_t best, const Columns& rivals) const {
  double nearest = HUGE_VAL;
  for (const std::size_t rival : rivals) {
    const Lead lead = facts_.lead(best, rival);
    if (rival == best || lead.median_days < -days_too_far) continue;
    if (lead.share_not_before < nearly_all && !says(rival, Topic::shipped)) return false;
    nearest = std::min(nearest, lead.median_days);
  }
  return nearest == HUGE_VAL || nearest <= days_too_far ||
         (speaks_only_of(title(best), Topic::placed) && says(best, Topic::order));
}

void RoleFinder::find_placed() {
  const Columns times = free_where([&](std::size_t i) {
    return column(i).holds_times() &&
           std::ranges::none_of(
               free_where([&](std::size_t date) { return holds_only_days(table_.sample, date); }),
               [&](std::size_t date) { return looks_like_clock(table_.sample, i, date) == 2; });
  });
  if (is_given_(time_key) || times.empty()) return;
  const Columns events = those_of(times, [&](std::size_t i) {
    return suggests_time(title(i)) == 2 ||
           !(says(i, Topic::due) || says(i, Topic::plan) || says(i, Topic::arrival));
  });
  const bool any_spreads =
      std::ranges::any_of(events, [&](std::size_t i) { return column(i).distinct > 2; });
  Columns candidates = those_of(events, [&](std::size_t i) {
    return !says(i, Topic::shipped) && (column(i).distinct > 1 || !any_spreads) &&
           (events.size() == 1 || 5 * column(i).filled > static_cast<Count>(facts_.rows));
  });
  const auto strength = [&](std::size_t i) {
    return std::tuple(rank_of(title(i), Topic::placed).value_or(SIZE_MAX), !says(i, Topic::time),
                      !speaks_only_of(title(i), Topic::placed));
  };
  std::ranges::stable_sort(candidates, {}, strength);
  const auto leaves = [&](std::size_t i) { return speaks_only_of(title(i), Topic::shipped); };
  if (candidates.empty() && (roles_.contains(shipped_key) || std::ranges::any_of(events, leaves)))
    return;
  const auto is_tied = [&](std::size_t other) {
    return other != candidates[0] && strength(other) == strength(candidates[0]) &&
           column(other).times != column(candidates[0]).times;
  };
  if (!candidates.empty() && std::ranges::none_of(candidates, is_tied) &&
      is_surely_placed(candidates[0], events)) {
    time_ = candidates[0];
    return settle_time(time_key, *time_,
                       times.size() == 1 ? "it is the only column of times"
                                         : "its times come before the others of their rows");
  }
  std::vector<Choice> choices = choices_of(time_key, candidates.empty() ? times : candidates);
  for (Choice choice : candidates.empty() && !is_given_(shipped_key)
                           ? choices_of(shipped_key, times)
                           : std::vector<Choice>()) {
    choice.hint = "if this is when they left, and no column says when they were placed";
    choices.push_back(std::move(choice));
  }
  ask(time_key, "which column says when the orders were placed?", std::move(choices));
}

/// A real shipped time comes after its order, is no fixed number of days after it, is shared by
/// several orders, and may be missing for the newest.
void RoleFinder::find_shipped() {
  if (is_given_(shipped_key)) return;
  const auto is_titled = [&](std::size_t i) {
    return says(i, Topic::shipped) || says(i, Topic::actual);
  };
  const auto is_later = [&](std::size_t i) { return lead_of(i).share_not_before >= nearly_all; };
  const auto is_a_plan = [&](std::size_t i) {
    return lead_of(i).is_constant && !says(i, Topic::actual);
  };
  const Columns candidates = free_where([&](std::size_t i) {
    if (!column(i).holds_times() || says(i, Topic::due) || says(i, Topic::plan)) return false;
    if (says(i, Topic::arrival)) return says(i, Topic::shipped);
    return is_titled(i) || (time_ && !says(i, Topic::placed) && is_later(i) &&
                            lead_of(i).median_days > 0 && !is_a_plan(i) && facts_.shares_days(i));
  });
  Columns sure = those_of(candidates, [&](std::size_t i) {
    return (speaks_only_of(title(i), Topic::shipped) ||
            speaks_only_of(title(i), Topic::actual, Topic::shipped)) &&
           !says(i, Topic::arrival) && is_later(i) && !is_a_plan(i);
  });
  if (const Columns actual = those_of(sure, [&](std::size_t i) { return says(i, Topic::actual); });
      !actual.empty())
    sure = actual;
  const auto is_a_rival = [&](std::size_t i) {
    if (i == sure[0] || says(sure[0], Topic::actual) || says(i, Topic::arrival) || is_a_plan(i))
      return false;
    return is_titled(i) || (time_ && facts_.is_missing_for_the_newest(i, *time_) &&
                            column(sure[0]).filled == column(*time_).filled);
  };
  if (sure.size() == 1 && std::ranges::none_of(candidates, is_a_rival))
    return settle_time(shipped_key, sure[0],
                       "its title speaks of shipping, and its times follow no fixed plan");
  if (!candidates.empty())
    ask(shipped_key, "which column says when the orders really left?",
        choices_of(shipped_key, candidates), "if no column does");
  for (const std::size_t i : free_where([&](std::size_t each) {
         return column(each).holds_times() && says(each, Topic::arrival) &&
                !says(each, Topic::plan);
       }))
    return suggest(shipped_key, i,
                   "this seems to be when orders arrived. Set it only if it is when they left");
}

/// A promise binds every policy, so only a plain one is set.
void RoleFinder::find_due() {
  const std::string key = "orders.due_column";
  if (is_given_(key)) return;
  const Columns titled =
      free_where([&](std::size_t i) { return column(i).holds_times() && says(i, Topic::due); });
  const Columns sure = those_of(titled, [&](std::size_t i) {
    const Lead lead = lead_of(i);
    const bool like_a_bill = lead.median_days >= (lead.is_constant ? 10 : days_too_far);
    return speaks_only_of(title(i), Topic::due, Topic::shipped) &&
           lead.share_not_before >= nearly_all && (!like_a_bill || says(i, Topic::shipped));
  });
  if (sure.size() > 1)
    ask(key, "which column says by when the orders had to leave?", choices_of(key, sure),
        "if no column does");
  if (!sure.empty())
    return settle_time(
        key, sure[0], "its title speaks of a deadline, and its times follow soon after the orders");
  if (!titled.empty())
    suggest(key, titled[0], "set this if it is the time by which an order has to leave");
}

/// A date may have its time of day in another column, which may also be a duration or belong to
/// another date.
void RoleFinder::settle_time(const std::string& key, std::size_t date, const std::string& why) {
  const TableSample& sample = table_.sample;
  settle(key, date, why);
  if (!column(date).days_only || !holds_only_days(sample, date)) return;
  const Columns other_dates = free_where(
      [&](std::size_t i) { return column(i).holds_times() && holds_only_days(sample, i); });
  const Columns clocks = free_where([&](std::size_t i) {
    const auto belongs_to = [&](std::size_t other) {
      return is_clock_named_for(sample, i, other) &&
             (i == other + 1 || !is_clock_named_for(sample, i, date));
    };
    return looks_like_clock(sample, i, date) == 2 &&
           (key == time_key || i == date + 1 || is_clock_named_for(sample, i, date)) &&
           std::ranges::none_of(other_dates, belongs_to);
  });
  if (clocks.empty()) return;
  const Columns named =
      those_of(clocks, [&](std::size_t i) { return is_clock_named_for(sample, i, date); });
  if (named.size() != 1) {
    std::vector<Choice> choices = choices_of(key, clocks);
    for (Choice& choice : choices) choice.values.insert(choice.values.begin(), column(date).name);
    choices.push_back({key, {column(date).name}, "if no column has its time of day"});
    ask(key, fmt::format("which column has the time of day for {}?", quote(column(date).name)),
        std::move(choices));
  }
  taken_.insert(named[0]);
  roles_[key].push_back(named[0]);
  guesses_.back().values.push_back(column(named[0]).name);
  guesses_.back().why += "; the second column has the time of day";
}

}  // namespace batchsim
