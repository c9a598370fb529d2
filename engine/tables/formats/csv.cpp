#include "tables/formats/csv.hpp"

#include <algorithm>
#include <cstring>

#include "model/error.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

constexpr std::size_t first_buffer_bytes = 1 << 16;
constexpr char end_of_dos_file = '\x1A';

bool ends_line(char c) { return c == '\n' || c == '\r'; }

Count line_breaks(std::string_view text) {
  Count breaks = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    breaks += ends_line(text[i]) && !text.substr(i).starts_with("\r\n") ? 1 : 0;
  }
  return breaks;
}

/// Turns each "" into ", in place.
std::string_view unescape(char* text, std::size_t size) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < size; i += text[i] == '"' ? 2 : 1) text[kept++] = text[i];
  return {text, kept};
}

}  // namespace

CsvReader::CsvReader(TextFile& file, char separator)
    : file_(file), buffer_(first_buffer_bytes), lines_(1) {
  for (const char c : {separator, '\r', '\n'}) ends_cell_[static_cast<unsigned char>(c)] = true;
  next_ = end_ = buffer_.data();
  refill();
}

std::string CsvReader::place() const { return fmt::format("{}:{}", file_.name(), line_); }

bool CsvReader::next() {
  do {
    line_ += lines_;
    if (next_ == end_ && last_buffer_) return false;
    if (line_ > limits::table_lines) {
      refuse("{}: the table is over the limit of {} lines", place(), grouped(limits::table_lines));
    }
    while (!split_record()) refill();
    for (const std::size_t column : escaped_) {
      std::string_view& cell = cells_[column];
      cell = unescape(buffer_.data() + (cell.data() - buffer_.data()), cell.size());
    }
  } while (std::ranges::all_of(cells_, &std::string_view::empty));
  return true;
}

/// Returns false if the buffer ends before the record does.
bool CsvReader::split_record() {
  cells_.clear();
  escaped_.clear();
  lines_ = 1;
  char* at = next_;
  for (;; ++at) {
    while (*at == ' ') ++at;
    char* const start = at;
    if (*at == '"') at = take_quoted(at);
    if (at == nullptr) return false;
    if (at == start) {
      while (!ends_cell_[static_cast<unsigned char>(*at)]) ++at;
      cells_.emplace_back() = trim({start, at});
    }
    if (ends_line(*at)) break;
  }
  if (at + 1 >= end_ && !last_buffer_) return false;
  next_ = std::min(end_, at + (at[0] == '\r' && at[1] == '\n' ? 2 : 1));
  return true;
}

/// Returns the end of the cell; `quote` itself if the cell merely starts with a quotation; or null
/// if the buffer ends first.
char* CsvReader::take_quoted(char* quote) {
  bool escaped = false;
  char* close = std::find(quote + 1, end_, '"');
  for (; close != end_ && close[1] == '"'; close = std::find(close + 2, end_, '"')) escaped = true;
  char* after = close == end_ ? end_ : close + 1;
  while (*after == ' ') ++after;
  if (after == end_ && !last_buffer_) return nullptr;

  const std::string_view text(quote + 1, close);
  const Count breaks = line_breaks(text);
  if (close == end_ || !ends_cell_[static_cast<unsigned char>(*after)]) {
    if (close != end_ && breaks == 0) return quote;
    refuse("{}: a quote opens a cell here, and none closes it", place());
  }
  lines_ += breaks;
  if (escaped) escaped_.push_back(cells_.size());
  cells_.push_back(trim(text));
  return after;
}

void CsvReader::refill() {
  const auto kept = static_cast<std::size_t>(end_ - next_);
  if (kept > limits::record_bytes) {
    refuse("{}: the line is over the limit of {} bytes, or a quote is never closed", place(),
           grouped(limits::record_bytes));
  }
  std::memmove(buffer_.data(), next_, kept);
  if (kept > buffer_.size() / 2)
    buffer_.resize(std::min(2 * buffer_.size(), limits::record_bytes + 4));
  const std::size_t room = buffer_.size() - 1 - kept;
  const std::size_t got = file_.read(offset_, {buffer_.data() + kept, room});
  offset_ += got;
  last_buffer_ = got < room;
  next_ = buffer_.data();
  end_ = next_ + kept + got;
  if (last_buffer_ && end_ != next_ && end_[-1] == end_of_dos_file) --end_;
  *end_ = '\n';
}

}  // namespace batchsim
