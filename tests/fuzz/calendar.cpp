#include "base/text.hpp"
#include "scenario/closed_days.hpp"
#include "scenario/opening_hours.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

/// The first byte chooses the kind of calendar. Then come the opening hours and, after a line feed,
/// the closed days.
void try_input(std::string_view text) {
  if (text.empty()) return;
  const bool periodic = (text[0] & 1) != 0;
  const Scale scale({20}, {1}, Unit::h);
  const std::vector<std::string_view> lines = split(text.substr(1), "\n");
  Pattern pattern =
      parse_open({{std::string(lines[0]), "open"}},
                 periodic ? std::optional(Entry{"30", "period"}) : std::nullopt, scale, !periodic);
  if (lines.size() > 1) {
    Scenario scenario;
    scenario.rules.closed = {{file_with(text.substr(text.find('\n') + 1)), "closed"}};
    std::vector<Note> notes;
    pattern.closed =
        std::make_shared<const std::vector<Interval>>(read_closed_days(scenario, scale, notes));
  }
  Clock clock{scale.ticks_of_seconds(1'774'700'000), 0,
              !periodic};  // Just before the clocks change.
  if ((text[0] & 3) == 2) clock.zone.emplace("Europe/London");
  const Calendar calendar(pattern, clock, scale);
  Time time;
  for (int i = 0; i < 20; ++i) {
    const auto [last_open, opens, closes] = calendar.around(time);
    require(last_open < time && time <= closes && last_open < opens && opens <= closes);
    require(i == 0 || last_open == time - Time(1));
    time = closes + Time(1);
  }
}

}  // namespace batchsim::fuzz
