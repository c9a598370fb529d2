// Zip archives, through libzip.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tables/byte_stream.hpp"

struct zip;  // NOLINT(readability-identifier-naming): the library's name.

namespace batchsim {

bool is_zip(ByteStream& bytes);

/// Its errors name no place.
class ZipArchive {
 public:
  ZipArchive(std::unique_ptr<ByteStream> bytes, Count most_gibibytes);

  std::vector<std::string> members() const;
  bool has(const std::string& member) const { return index_of(member) >= 0; }
  /// Throws an InputError unless exactly one member could be a table.
  std::string only_table() const;

 private:
  friend class MemberBytes;

  /// Negative if there is no such member.
  std::int64_t index_of(std::string member) const;

  std::unique_ptr<ByteStream> bytes_;
  Spool spool_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  Count most_gibibytes_;
};

/// A member that declares more than the limit is refused at once, and one that lies when it is
/// read.
std::unique_ptr<ByteStream> open_member(std::shared_ptr<ZipArchive> archive,
                                        const std::string& member);

}  // namespace batchsim
