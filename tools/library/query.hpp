// What every way in does with a query.
#pragma once

#include "base/error.hpp"
#include "batchsim/library.hpp"
#include "scenario/scenario.hpp"
#include "study/catalog.hpp"

namespace batchsim::library {

using Keys = std::map<std::string, std::vector<std::string>>;

/// The scenario refers to the query's tables until they are read. `varied` overrides all else.
Scenario scenario_of(Command command, const Query& query, const Keys& varied = {});

/// A setting, with a value unless that is empty, in the words of the query's client.
std::string spelt(const Query& query, std::string_view key, std::string_view value);

/// A choice, in the words of the query's client.
std::string spelt(const Query& query, const Choice& choice);

/// The files that will be read.
std::vector<std::string> inputs_of(const Scenario& scenario, const Query& query);

/// The built-in policies, and those of the query.
std::shared_ptr<const Catalog> catalog_of(const Query& query);

/// With the remedy in the words of the query's client.
std::string with_remedy(const Query& query, const std::string& text, const Remedy& remedy);

/// An error that one of a few choices would get past. A front end may put it to the user.
struct Question : InputError {
  Question(const std::string& message, const InputError& cause)
      : InputError(message), text(cause.what()), choices(cause.remedy().all_choices()) {}

  std::string text;  ///< Without the choices.
  std::vector<Choice> choices;
};

/// Calls `action`, and adds its remedy to any InputError.
template <class Action>
decltype(auto) explaining(const Query& query, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw Question(with_remedy(query, error.what(), error.remedy()), error);
  }
}

}  // namespace batchsim::library
