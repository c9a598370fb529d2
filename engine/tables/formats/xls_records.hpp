// The records that a binary workbook is made of, and the values in them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace batchsim {

/// Reads past the end of a record throw an InputError.
class XlsRecords {
 public:
  /// `stream` must outlive it.
  explicit XlsRecords(std::string_view stream) : stream_(stream) {}

  void seek(std::size_t offset);
  /// Moves to the next record, and returns its type.
  std::uint32_t next();
  std::size_t left() const { return record_.size(); }
  /// Whether anything is left of it, or another record continues it.
  bool goes_on() const;

  /// An unsigned number of up to four bytes.
  std::uint32_t whole(std::size_t bytes);
  double real();
  /// A number in the short form that the format calls RK.
  double packed_real();
  void skip(std::size_t bytes);
  /// A text whose length takes so many bytes. It may go on in the records that follow.
  std::string text(std::size_t length_bytes);

  /// Before version 8, texts are in a code page: this one, or if it is empty what `to_utf8` reads.
  std::optional<std::string> encoding;

 private:
  std::string_view take(std::size_t bytes);
  void continue_record();

  std::string_view stream_;
  std::size_t next_ = 0;
  std::string_view record_;
};

}  // namespace batchsim
