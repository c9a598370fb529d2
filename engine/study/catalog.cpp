#include "study/catalog.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"

namespace batchsim {
namespace {

template <class Items>
const auto& find_named(std::string_view what, std::string_view name, const Items& items) {
  std::vector<std::string> known;
  for (const auto& item : items) {
    if (item.name == name) return item;
    known.push_back(item.name);
  }
  refuse_unknown(what, name, known);
}

[[noreturn]] void refuse_size() {
  refuse("the ranges are over the limit of {} values", grouped(limits::range_values));
}

/// The values of a range. A bare 0 may start one in any unit.
std::vector<std::string> steps_of(Duration from, const Duration& to, Duration step) {
  const auto like_end = [&](const Duration& part) {
    return part.of_break_even == to.of_break_even && part.unit == to.unit;
  };
  if ((from.amount.digits != 0 && !like_end(from)) || !like_end(step)) {
    refuse("write the start, the end and the step of a range in the same unit");
  }
  const int exponent = std::min({from.amount.exponent, to.amount.exponent, step.amount.exponent});
  const auto whole = [&](Decimal amount) {
    const auto digits = to_whole({amount.digits, amount.exponent - exponent});
    if (!digits) refuse_size();
    return digits->value;
  };
  const Wide first = whole(from.amount);
  const Wide last = whole(to.amount);
  const Wide stride = whole(step.amount);
  if (stride == 0) refuse("the step of a range must be above 0");
  if (first > last) refuse("the range is empty: it starts after its end");
  if ((last - first) / stride >= limits::range_values) refuse_size();
  std::vector<std::string> values;
  for (Wide digits = first; digits <= last; digits += stride) {
    values.push_back(to_string(Duration{{digits, exponent}, to.of_break_even, to.unit}));
  }
  return values;
}

Arguments::mapped_type argument(const Parameter& parameter, const std::string& text,
                                const Scale& scale) {
  switch (parameter.kind) {
    case Parameter::Kind::count:
      return parse_count(text, 1, limits::homogeneous_points);
    case Parameter::Kind::number:
      return to_double(parse_decimal(text));
    case Parameter::Kind::duration:
      return scale.time(parse_duration(text));
    case Parameter::Kind::choice:
      break;
  }
  if (std::ranges::count(parameter.choices, text) == 0)
    refuse_unknown("value", text, parameter.choices);
  return text;
}

/// Gives each of `specs` one more argument, or a copy of itself for each value of a range.
std::vector<PolicySpec> with_argument(const std::vector<PolicySpec>& specs,
                                      std::string_view setting, const Scale& scale) {
  const std::vector<std::string_view> sides = split(setting, "=");
  const Parameter& parameter = find_named("parameter", sides[0], specs[0].type->parameters);
  if (sides.size() != 2) refuse("write the parameter as {}=VALUE", parameter.name);
  if (specs[0].arguments.contains(parameter.name)) refuse("{} is given twice", parameter.name);
  const std::vector<std::string> values = expand_range(sides[1]);
  if (std::ssize(specs) * std::ssize(values) > limits::range_values) refuse_size();

  std::vector<PolicySpec> extended;
  for (const PolicySpec& spec : specs) {
    for (const std::string& value : values) {
      PolicySpec& copy = extended.emplace_back(spec);
      copy.label +=
          fmt::format("{}{}={}", spec.arguments.empty() ? ':' : ',', parameter.name, value);
      copy.arguments[parameter.name] = argument(parameter, value, scale);
    }
  }
  return extended;
}

}  // namespace

std::vector<std::string> expand_range(std::string_view value) {
  const std::vector<std::string_view> ends = split(value, "..");
  if (ends.size() == 1) return {std::string(value)};
  const std::vector<std::string_view> rest = split(ends[1], ":");
  if (ends.size() > 2 || rest.size() > 2) refuse("write a range as FROM..TO or FROM..TO:STEP");
  const Duration from = parse_duration(ends[0]);
  const Duration to = parse_duration(rest[0]);
  if (rest.size() == 2) return steps_of(from, to, parse_duration(rest[1]));
  // The default step is one in the last place written.
  const int place = std::min({0, from.amount.exponent, to.amount.exponent});
  return steps_of(from, to, {{1, place}, to.of_break_even, to.unit});
}

bool PolicySpec::is_given(bool Parameter::*mark) const {
  return std::ranges::any_of(type->parameters, [&](const Parameter& parameter) {
    return parameter.*mark && arguments.contains(parameter.name);
  });
}

Catalog::Catalog(BuiltInPolicies built_in) : names_(std::move(built_in.names)) {
  for (PolicyType& type : built_in.types) add(std::move(type));
  built_in_ = std::ssize(types_);
}

void Catalog::add(PolicyType type) {
  const auto allowed = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; };
  if (type.name.empty() || !is_letter(type.name[0]) || !std::ranges::all_of(type.name, allowed)) {
    refuse("the policy name {} must be a letter, then letters, digits, '_' or '-'",
           quote(type.name));
  }
  const auto known = std::ranges::find(types_, type.name, &PolicyType::name);
  if (known - types_.begin() >= built_in_ && known != types_.end())
    refuse("there is already a policy called {}", quote(type.name));
  if (known != types_.end()) {
    types_.erase(known);
    --built_in_;
  }
  if (!type.make && type.stands_for == StandsFor::a_policy)
    refuse("the policy {} has no function to make it", quote(type.name));
  types_.push_back(std::move(type));
}

bool Catalog::is_built_in(const PolicyType& type) const {
  return std::ranges::find(types_, type.name, &PolicyType::name) - types_.begin() < built_in_;
}

std::vector<PolicySpec> Catalog::parse(std::string_view text, const Scale& scale) const {
  if (const auto own = std::ranges::find(types_, text, &PolicyType::label);
      own != types_.end() && !text.empty())
    return {{own->label, &*own, {}}};
  const std::size_t colon = text.find(':');
  const std::string_view name = trim(text.substr(0, colon));
  if (const auto usual = names_.known_as.find(lower_case(name));
      usual != names_.known_as.end() && std::ranges::count(types_, name, &PolicyType::name) == 0)
    refuse("unknown policy {}; did you mean {}?", quote(name), quote(usual->second));
  const PolicyType& type = find_named("policy", name, types_);
  std::vector<PolicySpec> specs{{type.label.empty() ? type.name : type.label, &type, {}}};
  if (colon == std::string_view::npos) return specs;
  in_context("policy " + quote(text), [&] {
    for (const std::string_view setting : split(text.substr(colon + 1), ",")) {
      specs = with_argument(specs, setting, scale);
    }
  });
  if (text.find("..") == std::string_view::npos) specs[0].label = text;
  return specs;
}

}  // namespace batchsim
