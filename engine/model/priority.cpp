#include "model/priority.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "base/unicode.hpp"
#include "model/limits.hpp"

namespace batchsim {

Priority to_priority(Decimal number) {
  if (number.digits <= 0) refuse("the priority {} must be above 0", quote(to_string(number)));
  const auto parts = to_whole({number.digits, number.exponent + 3});
  if (!parts || parts->value > Wide{limits::priority} * usual_priority)
    refuse("the priority is over the limit of {}", grouped(limits::priority));
  if (!parts->exact) refuse("the priority {} has more than 3 decimals", quote(to_string(number)));
  return static_cast<Priority>(parts->value);
}

void PriorityWords::add(std::string_view setting) {
  const std::size_t sign = setting.rfind('=');
  const std::string_view word = trim(setting.substr(0, sign));
  if (sign == std::string_view::npos || word.empty())
    refuse("write {} as WORD=N, such as express=5", quote(setting));
  if (find(word)) refuse("the word {} is given twice", quote(word));
  words_.emplace_back(lower_case(folded(word)),
                      to_priority(parse_decimal(trim(setting.substr(sign + 1)))));
}

std::optional<Priority> PriorityWords::find(std::string_view word) const {
  if (words_.empty()) return std::nullopt;
  const auto found =
      std::ranges::find(words_, lower_case(folded(word)), &std::pair<std::string, Priority>::first);
  return found == words_.end() ? std::nullopt : std::optional(found->second);
}

Priority PriorityWords::read(std::string_view text) const {
  text = trim(text);
  if (text.empty()) return usual_priority;
  if (const auto known = find(text)) return *known;
  if (const auto number = read_decimal(text)) return to_priority(*number);
  refuse({"priority", "WORD=N"},
         "the priority {} is neither a number nor a word that has been named", quote(text));
}

}  // namespace batchsim
