// A record is its length, its line, its fault, and its filled cells, each after its column.
#include "tables/spooled_rows.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>

#include "model/limits.hpp"
#include "model/text.hpp"

namespace batchsim {
namespace {

void put_word(std::string& record, std::size_t value) {
  const auto word = static_cast<std::uint32_t>(value);
  record.append(reinterpret_cast<const char*>(&word), sizeof word);
}

void put_text(std::string& record, std::string_view text) {
  put_word(record, text.size());
  record += text;
}

class SpoolReader final : public Rows {
 public:
  SpoolReader(const Spool& spool, const std::vector<std::string>& header)
      : spool_(spool), header_(header) {}

  bool next() override {
    cells_.clear();
    if (!std::exchange(started_, true) && !header_.empty()) {
      cells_.assign(header_.begin(), header_.end());
      return true;
    }
    if (!have(4)) return false;
    const std::size_t length = word();
    have(length);
    const std::size_t end = at_ + length;
    const auto line = static_cast<Count>(word());
    follows_blank_ = header_.empty() && line > line_ + 1;
    line_ = line;
    fault_ = text();
    while (at_ < end) {
      cells_.resize(word());
      cells_.push_back(text());
    }
    cells_.resize(std::max({cells_.size(), header_.size(), std::size_t{1}}));
    return true;
  }

 private:
  bool have(std::size_t bytes) {
    if (buffer_.size() - at_ >= bytes) return true;
    offset_ += std::exchange(at_, 0);
    buffer_.resize(std::max<std::size_t>(bytes, 1 << 16));
    buffer_.resize(spool_.read(offset_, buffer_));
    return buffer_.size() >= bytes;
  }

  std::size_t word() {
    std::uint32_t value = 0;
    std::memcpy(&value, &buffer_[at_], sizeof value);
    at_ += sizeof value;
    return value;
  }

  std::string_view text() {
    const std::size_t length = word();
    return std::string_view(buffer_).substr(std::exchange(at_, at_ + length), length);
  }

  const Spool& spool_;
  const std::vector<std::string>& header_;
  std::string buffer_;
  std::size_t offset_ = 0;
  std::size_t at_ = 0;
  bool started_ = false;
};

}  // namespace

void SpooledRows::add(Count line, const std::vector<std::string>& cells, std::string_view fault) {
  record_.clear();
  put_word(record_, static_cast<std::size_t>(line));
  put_text(record_, fault);
  bool blank = fault.empty();
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string_view text = trim(cells[column]);
    if (text.empty()) continue;
    blank = false;
    put_word(record_, column);
    put_text(record_, text);
  }
  if (blank) return;
  if (++rows_ > limits::table_lines)
    refuse("the table is over the limit of {} rows", grouped(limits::table_lines));
  if (record_.size() > limits::record_bytes)
    refuse("the row is over the limit of {} bytes", grouped(limits::record_bytes));
  std::string length;
  put_word(length, record_.size());
  spool_.append(length);
  spool_.append(record_);
}

std::unique_ptr<Rows> SpooledRows::open() { return std::make_unique<SpoolReader>(spool_, header_); }

}  // namespace batchsim
