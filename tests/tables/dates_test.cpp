// Dates as ICU's own patterns write them, in every language that we read.
#include <doctest/doctest.h>
#include <unicode/datefmt.h>
#include <unicode/gregocal.h>

#include <memory>

#include "base/text.hpp"
#include "tables/date_words.hpp"
#include "tables/dates.hpp"

namespace batchsim {
namespace {

bool reads_as(const std::string& text, Count seconds) {
  const auto date = read_date(text);
  return date && std::ranges::any_of(std::array{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd},
                                     [&](DateOrder order) {
                                       const auto read = seconds_since_1970(*date, order);
                                       return read &&
                                              to_double(*read) == static_cast<double>(seconds);
                                     });
}

TEST_CASE("dates that ICU formats are read") {
  using Format = icu::DateFormat;
  const std::string locales = fmt::format("{} zh_TW en_GB pt_PT es_MX de_CH", date_languages);
  for (const std::string_view locale : split(locales, " ")) {
    std::string unread;
    for (const auto day_style : {Format::kShort, Format::kMedium, Format::kLong, Format::kFull}) {
      for (const auto time_style : {Format::kNone, Format::kShort, Format::kMedium}) {
        const std::unique_ptr<Format> format(Format::createDateTimeInstance(
            day_style, time_style, icu::Locale(std::string(locale).c_str())));
        format->setTimeZone(*icu::TimeZone::getGMT());
        // Every month, weekday and hour of 2026 comes up, on days that cannot be taken for months.
        for (Count i = 0; i < 24; ++i) {
          const Count day = 20'454 + 13 + i / 2 * 30 + i / 4 + i % 2 * 8;
          const Count time = time_style == Format::kNone
                                 ? 0
                                 : i * 3600 + 300 + (time_style == Format::kMedium ? 9 : 0);
          icu::UnicodeString written;
          std::string text;
          format->format(1000 * static_cast<double>(day * 86'400 + time), written)
              .toUTF8String(text);
          if (unread.empty() && !reads_as(text, day * 86'400 + time)) unread = text;
        }
      }
    }
    CHECK_MESSAGE(unread.empty(), locale, ": ", unread);
  }
}

}  // namespace
}  // namespace batchsim
