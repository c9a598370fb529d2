#include "output/latex.hpp"

#include <boost/regex/pending/unicode_iterator.hpp>

#include "base/text.hpp"

namespace batchsim::output {
namespace {

constexpr std::string_view beyond_ascii = "\\batchsimchar";

/// A figure may have a sign such as "<=" before it, and "+-" within.
std::string latex_figure(std::string_view cell) {
  std::string text = latex_text(cell);
  for (const auto& [plain, set] :
       {std::pair<std::string_view, std::string_view>{"\\textless{}=", "$\\leq$"},
        {"\\textgreater{}=", "$\\geq$"},
        {"+{-}", "$\\pm$"}}) {
    if (const std::size_t at = text.find(plain); at != std::string::npos)
      text.replace(at, plain.size(), set);
  }
  return text.starts_with("{-}") && cell.size() > 1 ? "$-$" + text.substr(3) : text;
}

}  // namespace

std::string latex_text(std::string_view text) {
  const std::string shown = printable(composed(printable(text)));
  std::string safe;
  using Letters = boost::u8_to_u32_iterator<std::string::const_iterator>;
  for (Letters letter(shown.begin()); letter != Letters(shown.end()); ++letter) {
    const std::string bytes(letter.base(), std::next(letter).base());
    constexpr std::string_view named = "\\~^<>|";
    constexpr std::array names{"backslash", "asciitilde", "asciicircum", "less", "greater", "bar"};
    if (*letter > 127) {
      safe += fmt::format("{}{{{}}}{{{:04X}}}", beyond_ascii, bytes, *letter);
    } else if (has_part(named, bytes)) {
      safe += fmt::format("\\text{}{{}}", names.at(named.find(bytes)));
    } else if (has_part("{}$&#_%", bytes)) {
      safe += "\\" + bytes;
    } else if (has_part("-[]*`'\"", bytes)) {  // These make ligatures, or arguments of `\\`.
      safe += "{" + bytes + "}";
    } else {
      safe += bytes;
    }
  }
  return safe;
}

std::string latex_comment(std::string_view text) {
  std::string lines;
  for (const std::string_view line :
       text.empty() ? std::vector<std::string_view>() : split(text, "\n"))
    lines += "% " + printable(line) + "\n";
  return lines;
}

std::string latex_preamble(std::string_view body) {
  if (!has_part(body, beyond_ascii)) return "";
  return "% Load fontenc with T1. pdfLaTeX prints the code of a character that it does not know.\n"
         R"(\providecommand*{\batchsimchar}[2]{\ifdefined\Umathcode#1\else)"
         R"(\ifcsname u8:\detokenize{#1}\endcsname#1\else[U+#2]\fi\fi})"
         "\n";
}

void write_latex_table(const Writer& out, const Table& table) {
  out(latex_comment(table.caption));
  if (table.columns.empty()) return;
  const auto line = [&](const auto& cell_at) {
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < table.columns.size(); ++i) cells.push_back(cell_at(i));
    return joined(cells, " & ") + " \\\\\n";
  };
  std::string body = "\\begin{tabular}{";
  for (const Table::Column& column : table.columns) body += column.left ? 'l' : 'r';
  body += "}\n\\toprule\n" +
          line([&](std::size_t i) { return latex_text(table.columns[i].title); }) + "\\midrule\n";
  for (const std::vector<std::string>& row : table.rows) {
    body += line([&](std::size_t i) {
      return i >= row.size() ? "" : (table.columns[i].left ? latex_text : latex_figure)(row[i]);
    });
  }
  out("% This table needs \\usepackage{booktabs}.\n" + latex_preamble(body) + body +
      "\\bottomrule\n\\end{tabular}\n");
  for (const std::string& note : table.notes) out(latex_comment(note));
}

}  // namespace batchsim::output
