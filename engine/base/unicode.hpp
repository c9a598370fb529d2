// What users' text needs from the Unicode tables.
#pragma once

#include <string>
#include <string_view>

namespace batchsim {

bool is_ascii(std::string_view text);
bool valid_utf8(std::string_view text);

/// In normalisation form C, so that an accent is the same however it was typed.
std::string composed(std::string_view text);
/// Without differences of case and width either.
std::string folded(std::string_view text);

/// With control characters, marks that reorder a line, and stray bytes spelt out, so that it cannot
/// steer a terminal.
std::string printable(std::string_view text);
/// The columns that printable text takes up in a terminal.
std::size_t display_width(std::string_view text);
/// At most `characters` long, with an ellipsis if it was cut.
std::string shorten(std::string_view text, std::size_t characters);

}  // namespace batchsim
