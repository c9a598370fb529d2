// Bytes as they come from a file, a pipe or an archive.
#pragma once

#include <memory>
#include <string>

#include "batchsim/model.hpp"
#include "tables/spool.hpp"

namespace batchsim {

class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// The next piece, which is empty only at the end. The first has the file's first 4,096 bytes.
  /// Throws an InputError, which names no place, if the data is damaged.
  std::string next();
  /// The next piece, which is not used up.
  const std::string& peek();
  /// The regular file that holds exactly these bytes, if there is one.
  virtual const Descriptor* file() const { return nullptr; }
  virtual std::string path() const { return {}; }

 protected:
  static constexpr std::size_t piece_bytes = 1 << 16;
  virtual std::string read_piece() = 0;

 private:
  std::string ahead_;
};

/// "-" is standard input.
std::unique_ptr<ByteStream> open_bytes(const std::string& path);
/// For a format that cannot be read from a pipe: the file of the bytes, or else a copy in `spool`.
const Descriptor& as_file(ByteStream& bytes, Spool& spool);

/// What to call that file in messages.
std::string file_title(const std::string& path);

/// The stream itself or, if it is gzip, what it holds.
std::unique_ptr<ByteStream> without_gzip(std::unique_ptr<ByteStream> bytes, Count most_gibibytes);

/// Throws an InputError if `bytes` is over the limit on unpacked data.
void check_unpacked(Wide bytes, Count most_gibibytes);

}  // namespace batchsim
