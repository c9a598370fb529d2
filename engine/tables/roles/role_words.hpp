// What a column's title suggests. A title only proposes a role: the values have to bear it out.
#pragma once

#include <optional>
#include <string_view>

namespace batchsim {

enum class Topic {
  placed,
  time,
  shipped,
  actual,
  due,
  plan,
  arrival,
  order,
  about_an_order,
  lane,
  load,
  status,
  cancelled
};

/// How strongly a title speaks of a topic, from 0 for the strongest word. Nothing if it does not.
std::optional<std::size_t> rank_of(std::string_view title, Topic topic);
inline bool speaks_of(std::string_view title, Topic topic) {
  return rank_of(title, topic).has_value();
}

/// Whether a title speaks of a topic and of nothing else: "Ship date" does, and "Target ship date"
/// does not. Words of time and of the topic `beside` do not count against it.
bool speaks_only_of(std::string_view title, Topic topic, Topic beside = Topic::time);

/// Whether some word of a text starts with a word of the topic.
bool has_word_of(std::string_view text, Topic topic);

/// Whether a cell could be an order's number, and is no amount, duration or phrase.
bool looks_like_an_id(std::string_view cell);

}  // namespace batchsim
