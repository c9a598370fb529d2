// One HTML page, with no script and nothing to fetch. All text is escaped here.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "output/caveat_output.hpp"

namespace batchsim::report {

/// Makes an SVG document of the given width.
using Chart = std::function<std::string(double)>;
inline constexpr double full_width = 760;

/// Long text and long tables are cut, and the page says so. That bounds its size.
class Page {
 public:
  Page(std::string_view title, const std::vector<std::string>& findings);

  /// In larger type than a paragraph.
  void finding(std::string_view text);
  /// In a box of its own.
  void caveat(std::string_view text);
  void heading(std::string_view text);
  void paragraph(std::string_view text);
  void code(std::string_view text);
  /// Drawn twice: for wide screens and for narrow ones.
  void chart(const Chart& chart);
  /// HTML in which all text has been escaped.
  void markup(std::string_view html) { html_ += html; }
  void table(const output::Table& table);

  std::string finish() const;

 private:
  std::string html_;
};

}  // namespace batchsim::report
