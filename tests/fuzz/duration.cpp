#include "model/scale.hpp"
#include "tables/cell_number.hpp"
#include "target.hpp"

namespace batchsim::fuzz {

void try_input(std::string_view text) {
  read_cell_number(text);
  if (const ShortDecimal quick = read_short_decimal(text); quick.valid) {
    require(to_string(Decimal{quick.digits, quick.exponent}) ==
            to_string(read_decimal(text).value()));
  }
  const Scale scale({40}, {3}, Unit::h);
  const Time time = scale.time(parse_duration(text));
  require(time >= Time{} && scale.time({scale.decimal(time.ticks())}) == time);
}

}  // namespace batchsim::fuzz
