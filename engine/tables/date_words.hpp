// The words in dates of other languages. Their names come from ICU's locale data.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace batchsim {

/// Croatian is missing on purpose: it has the names of Polish and Czech months for other months.
inline constexpr std::string_view date_languages =
    "en de de_AT fr fr_CA es it pt nl ca sv da nb fi et lt lv pl cs sk sl hu ro tr el ru uk bg id "
    "ms he "
    "ar hi zh ja ko";

/// A date or a time of day with English words in place of its own: "2 de marzo de 2026 3:00 p. m."
/// becomes "2 mar 2026 3:00 pm", and so does "2026年3月2日 下午3:00" but for its order. Nothing if
/// it has no such words.
std::optional<std::string> in_english(std::string_view text);

/// Whether it is the name of a weekday in one of those languages, or the start of one.
bool names_a_weekday(std::string_view text);

}  // namespace batchsim
