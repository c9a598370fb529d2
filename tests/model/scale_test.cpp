#include "model/scale.hpp"

#include "base/error.hpp"
#include "support/trials.hpp"

namespace batchsim::test {

TEST_CASE("decimals are read exactly") {
  CHECK(to_string(parse_decimal("0.30")) == "0.3");
  CHECK(to_string(parse_decimal("-1.25e3")) == "-1250");
  CHECK(to_string(parse_decimal("123456789012345678.000000001")) == "123456789012345678.000000001");
  for (const char* text : {"", "-", ".", "1e", "1.2.3", "0x10", "nan", "inf", "1 2"}) {
    CHECK_MESSAGE(!read_decimal(text), text);
  }
}

TEST_CASE("D spans a billion ticks or more whatever the costs") {
  for (const char* cost : {"1e-6", "0.3", "1", "9.99", "40", "123456789"}) {
    for (const std::optional<Unit> name : {std::optional<Unit>(), {Unit::ms}, {Unit::h}}) {
      const Scale costs(parse_decimal(cost), {7}, name);
      CHECK(costs.break_even() >= Time(1'000'000'000));
      CHECK(costs.break_even() <= Time(10'000'000'000));
      CHECK(costs.in_units(costs.break_even()) == doctest::Approx(std::stod(cost) / 7));
    }
  }
}

TEST_CASE("durations take units and shares of D") {
  const Scale hours({40}, {2}, Unit::h);
  const auto length = [&](const char* text) {
    return hours.in_units(hours.time(parse_duration(text)));
  };
  CHECK(length("4") == 4);
  CHECK(length("90min") == 1.5);
  CHECK(length("0.5D") == 10);
  CHECK(length("D") == 20);
  CHECK(length("2d") == 48);
  for (const char* text : {"-1", "4 weeks", "", "nan", "1e99", "DD"})
    CHECK_THROWS_AS(length(text), InputError);
  CHECK_THROWS_AS(scale().time(parse_duration("90min")), InputError);
}

TEST_CASE("a range leaves out its end") {
  const auto range =
      scale().range(parse_duration("0"), parse_duration("D"), parse_duration("0.1D"));
  REQUIRE(range.size() == 10);
  CHECK(range.back() == at(9));
}

TEST_CASE("the time to accrue a cost rounds up") {
  CHECK(time_to_accrue(Cost(10), 3) == Time(4));
  CHECK(time_to_accrue(Cost(9), 3) == Time(3));
  CHECK(time_to_accrue(Cost(-5), 3) == Time(0));
  CHECK(time_to_accrue(Cost(Wide{1} << 70), Count{1} << 30) == Time(Count{1} << 40));
}

}  // namespace batchsim::test
