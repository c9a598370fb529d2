#include "model/local_days.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace batchsim {
namespace {

std::vector<std::string> names_of_weekdays(Weekdays days, std::size_t letters) {
  constexpr std::array<std::string_view, 7> all{"Monday", "Tuesday",  "Wednesday", "Thursday",
                                                "Friday", "Saturday", "Sunday"};
  std::vector<std::string> names;
  for (std::size_t day = 0; day < all.size(); ++day) {
    if (days[day]) names.emplace_back(all.at(day).substr(0, letters));
  }
  return names;
}

bool is_a_long_run(Weekdays days) { return days.count() > 2 && (days & ~(days << 1)).count() == 1; }

}  // namespace

std::string as_setting(Weekdays days) {
  const std::vector<std::string> names = names_of_weekdays(days, 3);
  return is_a_long_run(days) ? names.front() + "-" + names.back() : joined(names, ",");
}

std::string in_words(Weekdays days) {
  const std::vector<std::string> names = names_of_weekdays(days, std::string_view::npos);
  return is_a_long_run(days) ? names.front() + " to " + names.back() : in_words(names);
}

std::string clock_text(int minute) { return fmt::format("{:02}:{:02}", minute / 60, minute % 60); }

}  // namespace batchsim
