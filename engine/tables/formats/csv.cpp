#include "tables/formats/csv.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/limits.hpp"
#include "tables/cell_kind.hpp"

namespace batchsim {
namespace {

constexpr std::size_t first_buffer_bytes = 1 << 16;
constexpr std::size_t part_bytes = 2 << 20;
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

using Eight = std::uint64_t;  // Bytes, to be tested at once.

/// The first separator or line end from `at` on. It reads up to seven bytes past that.
[[gnu::always_inline]] inline char* end_of_cell(char* at, char separator) {
  constexpr Eight ones = ~Eight{} / 0xFF;
  constexpr Eight low = 0x7F * ones;
  for (;; at += sizeof(Eight)) {
    Eight bytes = 0;
    std::memcpy(&bytes, at, sizeof bytes);
    Eight others = ~Eight{};  // A byte's top bit stays set if it is none of the three.
    for (const char wanted : {separator, '\r', '\n'}) {
      const Eight unlike = bytes ^ (static_cast<unsigned char>(wanted) * ones);
      others &= ((unlike & low) + low) | unlike | low;
    }
    if (others == ~Eight{}) continue;
    return at + (std::endian::native == std::endian::little ? std::countr_one(others)
                                                            : std::countl_one(others)) /
                    8;
  }
}

/// Reads the bytes from `from` up to `to`, and holds one buffer of them at a time.
class CsvReader final : public Rows {
 public:
  CsvReader(TextFile& file, char separator, std::size_t from = 0, std::size_t to = SIZE_MAX);

  bool next() override;

 private:
  std::string place() const { return fmt::format("{}:{}", file_.name(), line_); }
  bool split_record();
  char* take_quoted(char* quote);
  void refill();

  TextFile& file_;
  char separator_;
  std::vector<char> buffer_;  // Its last bytes are spare, for `end_of_cell`.
  std::size_t offset_;        // In the file, of the buffer's end.
  std::size_t to_;
  char* next_ = nullptr;
  char* end_ = nullptr;  // Points at a line feed, which stops every scan.
  bool last_buffer_ = false;
  Count lines_ = 1;                   // Those that the record takes up.
  std::vector<std::size_t> escaped_;  // The cells that hold doubled quotes.
};

CsvReader::CsvReader(TextFile& file, char separator, std::size_t from, std::size_t to)
    : file_(file), separator_(separator), buffer_(first_buffer_bytes), offset_(from), to_(to) {
  next_ = end_ = buffer_.data();
  refill();
}

bool CsvReader::next() {
  for (follows_blank_ = false;; follows_blank_ = true) {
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
    if (!cells_[0].empty() || !std::ranges::all_of(cells_, &std::string_view::empty)) return true;
  }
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
      at = end_of_cell(at, separator_);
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
  if (close == end_ || (*after != separator_ && !ends_line(*after))) {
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
    buffer_.resize(std::min(2 * buffer_.size(), limits::record_bytes + 3 + sizeof(Eight)));
  const std::size_t room = buffer_.size() - sizeof(Eight) - kept;
  const std::size_t got =
      file_.read(offset_, {buffer_.data() + kept, std::min(room, to_ - offset_)});
  offset_ += got;
  last_buffer_ = got < room;
  next_ = buffer_.data();
  end_ = next_ + kept + got;
  if (last_buffer_ && end_ != next_ && end_[-1] == end_of_dos_file) --end_;
  *end_ = '\n';
}

/// The `sep=;` line that Excel honours.
std::optional<char> declared_separator(TextFile& file) {
  std::array<char, 7> head{};
  std::string_view text(head.data(), file.read(0, head));
  if (text.starts_with('"')) text.remove_prefix(1);
  if (text.size() < 6 || lower_case(text.substr(0, 4)) != "sep=") return std::nullopt;
  return std::string_view("\r\n\"").find(text[5]) != std::string_view::npos && text[4] != ' ' &&
                 text[4] != '"'
             ? std::optional(text[4])
             : std::nullopt;
}

/// Visits the first records. An error among them waits until the table is read in earnest.
template <class Visit>
void for_first_records(TextFile& file, char separator, Visit visit) {
  CsvReader reader(file, separator);
  try {
    for (std::size_t records = 0, cells = 0; records < 500 && cells < 200'000 && reader.next();
         ++records, cells += reader.cells().size())
      visit(reader);
  } catch (const InputError&) {
    return;
  }
}

/// How many records have the commonest width above 1.
std::ptrdiff_t regular_records(TextFile& file, char separator) {
  std::map<std::size_t, std::ptrdiff_t> widths;
  std::ptrdiff_t most = 0;
  for_first_records(file, separator, [&](const Rows& row) {
    if (row.cells().size() > 1) most = std::max(most, ++widths[row.cells().size()]);
  });
  return most;
}

/// The same for one column, whose commas can be decimal marks or parts of dates.
std::ptrdiff_t whole_line_values(TextFile& file) {
  std::vector<std::string> lines;
  for_first_records(file, no_separator, [&](const Rows& row) { lines.emplace_back(row.cell(0)); });
  const auto holds_value = [](const std::string& line) { return is_value(kind_of(line)); };
  const auto first = std::ranges::find_if(lines, holds_value);
  if (first == lines.end()) return 0;
  const bool headed = first != lines.begin();
  if (headed && first[-1].find_first_of(",;\t|") != std::string::npos) return 0;
  const bool dates = kind_of(*first) == CellKind::date;
  return std::ranges::count_if(lines, holds_value) + (headed || dates ? 1 : 0);
}

char find_separator(TextFile& file) {
  char best = no_separator;
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', ','}) {  // Commas occur in values: they lose ties.
    const std::ptrdiff_t regular = regular_records(file, separator);
    if (regular > most) best = separator;
    most = std::max(most, regular);
  }
  return whole_line_values(file) > most ? no_separator : best;
}

class CsvTable final : public RowSource {
 public:
  CsvTable(std::unique_ptr<TextFile> file, std::optional<char> separator)
      : file_(std::move(file)), declared_(declared_separator(*file_)) {
    if (!separator) separator = declared_;
    separator_ = separator ? *separator : find_separator(*file_);
    traits_ = {.name = file_->name(),
               .decimal_point = separator_ == ',' || separator_ == no_separator,
               .guards_formulas = true};
  }

  std::unique_ptr<Rows> open() override { return reader(0, SIZE_MAX); }
  std::size_t parts() const override { return (file_->length() + part_bytes - 1) / part_bytes; }
  std::unique_ptr<Rows> open_part(std::size_t part) override {
    return reader(start_of(part), start_of(part + 1));
  }

 private:
  std::unique_ptr<Rows> reader(std::size_t from, std::size_t to) {
    auto rows = std::make_unique<CsvReader>(*file_, separator_, from, to);
    if (declared_ && from == 0) rows->next();
    return rows;
  }

  /// After a line end. If that is inside quotes, the part before it ends with a quote open.
  std::size_t start_of(std::size_t part) {
    if (part == 0) return 0;
    std::array<char, 4096> text{};
    for (std::size_t at = part * part_bytes;; at += text.size()) {
      const std::string_view read(text.data(), file_->read(at, text));
      if (read.empty()) return file_->length();
      if (const std::size_t end = read.find_first_of("\r\n"); end != std::string_view::npos)
        return at + end + 1;
    }
  }

  std::unique_ptr<TextFile> file_;
  std::optional<char> declared_;
  char separator_ = ',';
};

}  // namespace

std::unique_ptr<RowSource> open_csv(std::unique_ptr<TextFile> file, std::optional<char> separator) {
  return std::make_unique<CsvTable>(std::move(file), separator);
}

}  // namespace batchsim
