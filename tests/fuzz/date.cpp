#include "tables/clock_cell.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

void try_input(std::string_view text) {
  read_clock(text, least_clock_form(text).value_or(ClockForm::hours));
  const auto date = read_date(text);
  const ShortDecimal quick = read_iso_seconds(text);
  for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
    const auto seconds = date ? seconds_since_1970(*date, order) : std::nullopt;
    require(!quick.valid ||
            (seconds && to_string(*seconds) == to_string(Decimal{quick.digits, quick.exponent})));
    if (!seconds) continue;
    // An offset can take a date out of the calendar's range. Any other reads back as it was.
    const auto again = seconds_since_1970(read_date(format_date(*seconds)).value(), order);
    require(!again || to_string(*again) == to_string(*seconds));
  }
}

}  // namespace batchsim::fuzz
