#pragma once

#include <array>
#include <functional>

#include "output/table.hpp"

namespace batchsim::output {

enum class Format { table, csv, json };
inline constexpr std::array<std::string_view, 3> format_names{"table", "csv", "json"};

/// Hands each of its records to the function that it is given.
using Emit = std::function<void(const Record&)>;
using Records = std::function<void(const Emit&)>;

struct List {
  std::string_view name;
  Records records;
};

void write_records(Sink& sink, Encoding encoding, const Records& records);
/// One object, with the fields of `head` and then the lists.
void write_json(Sink& sink, const Record& head, const std::vector<List>& lists);
/// The table, the list as CSV, or `head` and the list as JSON.
void write_as(Sink& sink, Format format, const std::function<Table()>& table, const List& list,
              const Record& head = {});

Table table_of(const Records& records);

}  // namespace batchsim::output
