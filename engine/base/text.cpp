#include "base/text.hpp"

#include <cmath>

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <numeric>

#include "base/error.hpp"

namespace batchsim {
namespace {

constexpr std::size_t longest_quote = 60;

template <class Test>
bool any_word(std::string_view words, Test test) {
  for (std::size_t start = 0, end = 0; start < words.size(); start = end + 1) {
    end = std::min(words.size(), words.find(' ', start));
    if (test(words.substr(start, end - start))) return true;
  }
  return false;
}

}  // namespace

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t changed = diagonal + (to_lower(letter) == to_lower(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({changed, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> pieces;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    pieces.push_back(trim(text.substr(0, end)));
    text.remove_prefix(end + separator.size());
  }
  pieces.push_back(trim(text));
  return pieces;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(&item == items.data() ? "" : separator) += item;
  return text;
}

bool is_one_of(std::string_view word, std::string_view words) {
  return any_word(words, [&](std::string_view each) { return each == word; });
}

bool has_one_of(std::string_view word, std::string_view words) {
  return any_word(words, [&](std::string_view part) { return has_part(word, part); });
}

std::string quote(std::string_view text) {
  if (text.size() <= longest_quote) return "'" + printable(text) + "'";
  std::size_t end = longest_quote;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // Not in the middle of a character.
  return "'" + printable(text.substr(0, end)) + "...'";
}

std::string grouped(long long number) { return fmt::to_string(fmt::group_digits(number)); }

std::string with_plain_dashes(std::string text) {
  for (const char* dash : {"–", "—", "−"}) boost::replace_all(text, dash, "-");
  return text;
}

std::string in_words(std::vector<std::string> items) {
  const std::string last = std::move(items.back());
  items.pop_back();
  return items.empty() ? last : joined(items, ", ") + " and " + last;
}

std::string some_of(const std::vector<std::string>& items) {
  constexpr std::size_t most = 8;
  std::vector<std::string> shown;
  for (std::size_t i = 0; i < std::min(items.size(), most + 1); ++i)
    shown.push_back(i < most ? quote(items[i]) : "...");
  return joined(shown, ", ");
}

std::string percent(double share) {
  const double size = 100 * std::abs(share);
  const char* sign = share < 0 ? "-" : "";
  if (size > 0 && size < 0.05) return share < 0 ? "-0.0%" : "under 0.1%";
  if (size >= 99.5 && size < 100) return share < 0 ? "-99%" : "over 99%";
  if (size > 0 && size < 9.95) return fmt::format("{}{:.1f}%", sign, size);
  return fmt::format("{}{}%", sign, grouped(std::llround(std::min(size, 1e15))));
}

std::string counted(long long count, std::string_view one, std::string_view many) {
  if (count == 1) return fmt::format("1 {}", one);
  return fmt::format("{} {}{}", grouped(count), many.empty() ? one : many, many.empty() ? "s" : "");
}

void refuse_unknown(std::string_view what, std::string_view name,
                    const std::vector<std::string>& known) {
  if (known.empty()) refuse("unknown {} {}: there are none", what, quote(name));
  const auto nearest = std::ranges::min(known, {}, [&](std::string_view candidate) {
    return edit_distance(name.substr(0, longest_quote), candidate.substr(0, longest_quote));
  });
  constexpr std::size_t longest_list = 16;
  if (known.size() == 1 || known.size() > longest_list) {
    refuse("unknown {} {}; did you mean {}?", what, quote(name), quote(nearest));
  }
  refuse("unknown {} {}; did you mean {}? (known: {})", what, quote(name), quote(nearest),
         printable(joined(known, ", ")));
}

}  // namespace batchsim
