// Text and tables for LaTeX.
#pragma once

#include "output/table.hpp"

namespace batchsim::output {

/// Whatever bytes it holds, TeX prints them and obeys none. It needs `latex_preamble`.
std::string latex_text(std::string_view text);
/// Each line of the text, as a comment.
std::string latex_comment(std::string_view text);
/// What has to come before `body`, if that has characters beyond ASCII.
std::string latex_preamble(std::string_view body);

/// A `tabular` with the rules of booktabs. The caption and the notes stand in comments.
void write_latex_table(const Writer& out, const Table& table);

}  // namespace batchsim::output
