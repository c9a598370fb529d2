#include "library/answer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "output/latex.hpp"
#include "output/workbook.hpp"

namespace batchsim {
namespace {

constexpr const char* no_chart = "only a command that runs policies has a chart";

/// What a reader of the JSON would get.
Fields::Value public_value(const output::Value& value) {
  return std::visit(
      []<class Type>(const Type& held) -> Fields::Value {
        if constexpr (std::is_empty_v<Type> || std::is_same_v<Type, output::Texts> ||
                      std::is_same_v<Type, output::Nested> ||
                      std::is_same_v<Type, output::NestedList>) {
          return {};
        } else if constexpr (std::is_same_v<Type, output::Moment>) {
          return held.text;
        } else if constexpr (std::is_same_v<Type, Decimal>) {
          return nearest_double(held);
        } else if constexpr (std::is_same_v<Type, double>) {
          return std::isfinite(held) ? Fields::Value(held) : Fields::Value();
        } else {
          return held;
        }
      },
      value);
}

Fields fields_of(const output::Record& record) {  // NOLINT(misc-no-recursion)
  Fields fields;
  for (const auto& [name, value] : record) {
    if (const auto* texts = std::get_if<output::Texts>(&value)) {
      fields.lists.emplace(name, *texts);
    } else if (const auto* nested = std::get_if<output::Nested>(&value)) {
      fields.objects.push_back({name, fields_of(**nested)});
    } else if (const auto* list = std::get_if<output::NestedList>(&value)) {
      std::vector<Fields>& objects = fields.object_lists[name];
      for (const output::Record& object : **list) objects.push_back(fields_of(object));
    } else if (!std::holds_alternative<output::Absent>(value)) {
      fields.all.emplace_back(name, public_value(value));
    }
  }
  return fields;
}

std::vector<Fields> fields_of_each(const output::Records& records) {
  std::vector<Fields> list;
  if (records) records([&](const output::Record& record) { list.push_back(fields_of(record)); });
  return list;
}

void write_list(const Writer& out, Format format, const output::List& list) {
  if (format == Format::xlsx) return output::write_workbook(out, {list});
  write_records(out, output::stream_encoding(format), list.records);
}

template <class Part>
const Part& needed(const Part& part, const char* why_not) {
  if (!part) throw InputError(why_not);
  return part;
}

}  // namespace

const Fields::Value& Fields::operator[](std::string_view name) const {
  static const Value none;
  const auto found = std::ranges::find(all, name, &std::pair<std::string, Value>::first);
  return found == all.end() ? none : found->second;
}

double Fields::number(std::string_view name) const {
  if (const auto* whole = std::get_if<Count>(&(*this)[name])) return static_cast<double>(*whole);
  if (const auto* real = std::get_if<double>(&(*this)[name])) return *real;
  throw std::out_of_range(fmt::format("there is no number called {}", name));
}

const Fields* Fields::object(std::string_view name) const {
  const auto found = std::ranges::find(objects, name, &Object::first);
  return found == objects.end() ? nullptr : &found->second;
}

const std::string& Fields::text(std::string_view name) const {
  if (const auto* found = std::get_if<std::string>(&(*this)[name])) return *found;
  throw std::out_of_range(fmt::format("there is no text called {}", name));
}

std::vector<Fields> Answer::rows() const { return fields_of_each(content_->rows); }
Fields Answer::summary() const { return fields_of(content_->summary); }
std::vector<Fields> Answer::schedule() const { return fields_of_each(content_->schedule); }
const std::vector<std::string>& Answer::notes() const { return content_->notes; }
std::string Answer::scenario() const {
  return content_->plan ? content_->plan() : content_->scenario;
}

void Answer::write(const Writer& out, Format format) const {
  if (content_->write) return content_->write(out, format);
  if (format == Format::csv)
    return write_records(out, output::Encoding::csv,
                         content_->rows_for_csv ? content_->rows_for_csv : content_->rows);
  if (format == Format::json)
    return write_json(out, content_->summary, {{"results", content_->rows}});
  if (format == Format::xlsx)
    return output::write_workbook(
        out, {{"results", content_->rows_for_csv ? content_->rows_for_csv : content_->rows}},
        content_->summary);
  if (!content_->fault.empty()) throw InputError(content_->fault);
  if (format == Format::latex) needed(content_->tables, "this command has no table for LaTeX");
  if (!content_->tables) return out(content_->scenario);
  const char* gap = "";
  for (const output::Table& table : content_->tables()) {
    out(std::exchange(gap, "\n"));
    (format == Format::latex ? output::write_latex_table : output::write_table)(out, table);
  }
}

void Answer::write_schedule(const Writer& out, Format format) const {
  write_list(out, format,
             {"schedule", needed(content_->schedule, "only the optimum has a schedule")});
}

void Answer::write_orders(const Writer& out, Format format) const {
  write_list(out, format,
             {"orders", needed(content_->order_waits,
                               "no list of orders was asked for, or this command has none")});
}

std::string Answer::chart() const {
  return needed(content_->report.main_chart, no_chart)(report::full_width);
}

std::string Answer::chart_for_latex() const { return pgfplots_figure(content_->figure()); }

report::Figure Answer::Content::figure() const { return needed(report.figure, no_chart)(); }

std::string Answer::report(const std::string& title, const std::string& command) const {
  return needed(content_->report.page, "no report was asked for, or this command has none")(
      {title, command, content_->notes});
}

}  // namespace batchsim
