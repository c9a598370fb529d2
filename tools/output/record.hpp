// Named values, and their CSV and JSON forms.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/decimal.hpp"
#include "batchsim/library.hpp"

namespace batchsim::output {

/// Null in JSON, and an empty cell in CSV.
struct Null {};
/// Left out of JSON, and an empty cell in CSV.
struct Absent {};

/// An array in JSON, and the text of that array in CSV.
using Texts = std::vector<std::string>;
struct Field;
/// An object within another, in JSON.
using Nested = std::shared_ptr<const std::vector<Field>>;
/// An array of objects.
using NestedList = std::shared_ptr<const std::vector<std::vector<Field>>>;
/// A date and a time in ISO 8601. It is text everywhere but in a workbook.
struct Moment {
  std::string text;
};
using Value = std::variant<Null, Absent, bool, Count, double, Decimal, std::string, Moment, Texts,
                           Nested, NestedList>;

template <class Missing = Null, class Type>
Value value_of(const std::optional<Type>& value) {
  return value ? Value(*value) : Value(Missing{});
}

struct Field {
  std::string name;
  Value value;
};
using Record = std::vector<Field>;

inline Value nest(Record record) { return std::make_shared<const Record>(std::move(record)); }
inline Value nest(std::vector<Record> records) {
  return std::make_shared<const std::vector<Record>>(std::move(records));
}
/// With a field such as `varied.volume` for each field of an object within it.
Record flattened(const Record& record);

std::optional<double> number_in(const Value& value);
/// With nothing quoted or escaped.
std::string plain_text(const Value& value);
std::string json_value(const Value& value);
/// The fields of an object, without its braces.
std::string json_members(const Record& record);

enum class Encoding { csv, json_lines, json_array };

/// Writes records that have the same names as each other, one at a time.
class RecordStream {
 public:
  RecordStream(const Writer& out, Encoding encoding) : out_(out), encoding_(encoding) {}

  void write(const Record& record);
  void close();

  /// For a record that has to wait: its text, and how to write that. `like` has the same names.
  std::string encode(const Record& record) const;
  void write_encoded(std::string_view text, const Record& like);

 private:
  const Writer& out_;
  Encoding encoding_;
  bool started_ = false;
};

}  // namespace batchsim::output
