#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace batchsim {

/// One answer to a question about the input.
struct Choice {
  std::string key;
  std::vector<std::string> values;
  std::string hint = {};  ///< What helps to judge it, such as some of a column's values.
};

/// A setting that would get past an error, by its scenario key, and what to set it to.
struct Remedy {
  std::string key;
  std::string value;
  std::vector<Choice> choices = {};  ///< If there are any, they say more than `value` does.

  /// Those `choices`, or the ones that a value such as "dmy|mdy" lists.
  std::vector<Choice> all_choices() const;
};

/// Something that the user should know, and the setting that changes it, if there is one.
struct Note {
  std::string text;
  Remedy remedy = {};
};

/// A fault in what the user gave us, as opposed to a failure of the program or the system.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(const std::string& message, Remedy remedy = {})
      : std::invalid_argument(message), remedy_(std::move(remedy)) {}

  const Remedy& remedy() const { return remedy_; }

  /// The same error with `place` (a file and line, or a setting) in front.
  InputError at(std::string_view place) const {
    return InputError(fmt::format("{}: {}", place, what()), remedy_);
  }

 private:
  Remedy remedy_;
};

/// Input that shows its fault only in the middle of a run, when a departure cannot be entered in
/// the books. It is no failure of the policy.
class UnbillableError : public InputError {
 public:
  using InputError::InputError;
};

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

template <class... Args>
[[noreturn]] void refuse(Remedy remedy, fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...), std::move(remedy));
}

/// Calls `action`, and puts `place` in front of any InputError from it.
template <class Action>
decltype(auto) in_context(std::string_view place, Action&& action) {
  try {
    return std::forward<Action>(action)();
  } catch (const InputError& error) {
    throw error.at(place);
  }
}

}  // namespace batchsim
