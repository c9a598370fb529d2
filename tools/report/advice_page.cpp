#include "report/advice_page.hpp"

#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "report/svg.hpp"

namespace batchsim::report {
namespace {

/// Nothing is cut short here, since every order has to be loaded.
std::string advice_card(const output::AdviceSheet& sheet, const live::Advice& row) {
  const bool leaves = row.action == live::Advice::Action::deliver;
  const Instance& instance = *sheet.instance;
  std::string reason = sheet.reason(row);
  if (reason[0] >= 'a' && reason[0] <= 'z') reason[0] = static_cast<char>(reason[0] - 'a' + 'A');
  std::string html = fmt::format(
      "<section class=\"card\"><h3>{}{}{}</h3><p>{}. The longest wait is {}.</p>",
      instance.named_lanes ? escape(output::lane_title(instance.lanes[row.lane].name())) + ": "
                           : "",
      counted(row.count(), "order"),
      leaves || row.time == never ? "" : ", until " + sheet.when(row.time), escape(reason),
      output::with_unit(sheet.study.scale.in_units(row.longest_wait(sheet.now)),
                        sheet.study.scale));
  for (const std::string& name : sheet.names(row))
    html += fmt::format("<span>{}{}</span> ", leaves ? "&#9744;&nbsp;" : "", escape(name));
  return html + "</section>\n";
}

}  // namespace

std::string advice_page(const output::AdviceSheet& sheet, const Provenance& provenance) {
  Page page(provenance.title, {sheet.headline()});
  if (const auto warning = sheet.warning()) page.paragraph("Note: " + *warning + ".");
  std::string_view part;
  for (const live::Advice& row : sheet.rows) {
    const std::string_view its = row.action == live::Advice::Action::deliver ? "Send now" : "Hold";
    if (std::exchange(part, its) != its) page.heading(its);
    page.markup(advice_card(sheet, row));
  }
  for (const std::string& note : sheet.table().notes) page.paragraph(note);
  return finish(page, provenance, &sheet.study);
}

}  // namespace batchsim::report
