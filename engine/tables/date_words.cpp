#include "tables/date_words.hpp"

#include <unicode/dtfmtsym.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <unordered_map>

#include "base/decimal.hpp"
#include "base/text.hpp"

namespace batchsim {
namespace {

constexpr std::string_view filler_words =
    "de del alas ala à às um uhr alle ore om kl klo le el den dne er º ° г года р року r roku godz "
    "o в о m d pukul ales ala gada kell ob στις ч pada בשעה في को बजे h hs hr hrs horas uur";
constexpr std::array<std::string_view, 12> english_months{"jan", "feb", "mar", "apr", "may", "jun",
                                                          "jul", "aug", "sep", "oct", "nov", "dec"};

std::string utf8_of(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

icu::UnicodeString normalised(const icu::UnicodeString& text, bool decomposed) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* form = decomposed ? icu::Normalizer2::getNFKDInstance(status)
                                            : icu::Normalizer2::getNFKCInstance(status);
  return form != nullptr ? form->normalize(text, status) : text;
}

/// Hebrew and Hindi have their own signs for an abbreviation, and Arabic has its own comma.
char16_t plain_mark(char16_t unit) {
  return unit == u'׳' || unit == u'॰' ? u'.' : unit == u'،' ? u',' : unit == u'’' ? u'\'' : unit;
}

/// Without case, dots and spaces; and if asked, without accents.
std::string word_key(const icu::UnicodeString& word, bool plain = false) {
  const icu::UnicodeString letters = normalised(word, plain).foldCase();
  icu::UnicodeString key;
  for (std::int32_t i = 0; i < letters.length(); ++i) {
    const char16_t unit = letters[i];
    if (plain_mark(unit) != u'.' && unit != u' ' && (unit < 0x300 || unit > 0x36F)) key += unit;
  }
  return utf8_of(key);
}

struct Meaning {
  static constexpr int several = -1;

  int month = 0;  // From 1.
  bool weekday = false;
  bool filler = false;
  std::string_view half_of_day = {};
};

class DateWords {
 public:
  DateWords() {
    using Symbols = icu::DateFormatSymbols;
    std::unordered_map<std::string, Meaning> starts;  // Programs often cut a name to three letters.
    for (const std::string_view language : split(date_languages, " ")) {
      UErrorCode status = U_ZERO_ERROR;
      const Symbols symbols(icu::Locale(std::string(language).c_str()), status);
      if (U_FAILURE(status) != 0) continue;
      std::int32_t count = 0;
      for (const auto context : {Symbols::FORMAT, Symbols::STANDALONE}) {
        for (const auto width : {Symbols::WIDE, Symbols::ABBREVIATED}) {
          const icu::UnicodeString* names = symbols.getMonths(count, context, width);
          for (int i = 0; i < std::min(count, 12); ++i) {
            // Catalan has "de març".
            const icu::UnicodeString name = names[i].tempSubString(
                std::max(names[i].lastIndexOf(u' '), names[i].lastIndexOf(u'’')) + 1);
            add_month(words_, name, i + 1);
            if (language == "he") add_month(words_, u"ב" + name, i + 1);  // As in "14 in January".
            add_month(starts, name.tempSubString(0, 3), i + 1);
          }
          names = symbols.getWeekdays(count, context, width);
          for (int i = 1; i < count; ++i) words_[word_key(names[i])].weekday = true;
        }
      }
      const icu::UnicodeString* halves = symbols.getAmPmStrings(count);
      words_[word_key(halves[0])].half_of_day = " am";
      words_[word_key(halves[1])].half_of_day = " pm";
    }
    for (const std::string_view part : split("凌晨 清晨 早上", " "))
      words_[std::string(part)].half_of_day = " am";
    for (const std::string_view part : split("中午 傍晚 晚上", " "))
      words_[std::string(part)].half_of_day = " pm";
    add_month(words_, u"mrz", 3);
    words_["ag"].month = 8;  // Catalan, and too short to be taken from the names above.
    for (const auto& [start, meaning] : starts) {
      if (words_[start].month == 0) words_[start].month = meaning.month;
    }
    for (const std::string_view word : split(filler_words, " "))
      words_[word_key(icu::UnicodeString::fromUTF8(word))].filler = true;
  }

  bool starts_a_weekday(const icu::UnicodeString& word) const {
    const std::string key = word_key(word);
    return std::ranges::any_of(words_, [&](const auto& known) {
      return known.second.weekday &&
             (key.size() < 3 ? known.first == key : known.first.starts_with(key));
    });
  }

  const Meaning* find(const icu::UnicodeString& word) const {
    const auto found = words_.find(word_key(word));
    return found != words_.end() ? &found->second : nullptr;
  }

 private:
  static void add_month(std::unordered_map<std::string, Meaning>& words,
                        const icu::UnicodeString& name, int month) {
    for (const bool plain : {false, true}) {
      const std::string key = word_key(name, plain);
      if (key.size() < 3 || is_digit(key[0])) continue;
      int& known = words[key].month;
      known = known == 0 || known == month ? month : Meaning::several;
    }
  }

  std::unordered_map<std::string, Meaning> words_;
};

const DateWords& date_words() {
  static const DateWords dictionary;
  return dictionary;
}

struct DatePiece {
  enum class Kind { digits, word, other };

  Kind kind = Kind::other;
  icu::UnicodeString text;
};

/// Chinese, Japanese and Korean put no space between words, so each of their signs is a piece.
std::vector<DatePiece> pieces_of(const icu::UnicodeString& text) {
  using enum DatePiece::Kind;
  std::vector<DatePiece> pieces;
  for (std::int32_t i = 0; i < text.length(); ++i) {
    const char16_t unit = plain_mark(text[i]);
    if (u_charType(unit) == U_FORMAT_CHAR) continue;
    const DatePiece::Kind kind = u_isdigit(unit) != 0                                       ? digits
                                 : (U_GET_GC_MASK(unit) & (U_GC_L_MASK | U_GC_M_MASK)) != 0 ? word
                                                                                            : other;
    if (pieces.empty() || pieces.back().kind != kind || kind == other ||
        (kind == word && (unit >= 0x3000 || text[i - 1] >= 0x3000)))
      pieces.push_back({kind, {}});
    pieces.back().text +=
        kind == digits ? static_cast<char16_t>(u'0' + u_charDigitValue(unit)) : unit;
  }
  return pieces;
}

class Translation {
 public:
  Translation(std::vector<DatePiece> pieces, bool has_other_digits)
      : pieces_(std::move(pieces)), changed_(has_other_digits) {}

  std::optional<std::string> text() {
    for (std::size_t i = 0; i < pieces_.size();)
      i = pieces_[i].kind == DatePiece::Kind::word ? take_words(i) : take_other(i);
    if (!changed_) return std::nullopt;
    if (const std::size_t colon = text_.find(':'); colon != std::string::npos)
      text_.insert(std::min(text_.size(), text_.find_first_not_of("0123456789:.", colon)),
                   half_of_day_);
    const std::size_t start = text_.find_first_not_of(" ,");
    if (start == std::string::npos) return std::nullopt;
    return text_.substr(start, text_.find_last_not_of(" ,.") + 1 - start);
  }

 private:
  std::size_t take_other(std::size_t i) {
    const std::string piece = utf8_of(pieces_[i].text);
    const bool number = pieces_[i].kind == DatePiece::Kind::digits;
    seen_number_ = seen_number_ || number;
    if (number && i + 1 < pieces_.size() && take_sign(piece, pieces_[i + 1].text)) {
      changed_ = true;
      return i + 2;
    }
    text_ += piece;
    // French has 8 h 05 and 8 h 05 min 09 s.
    const auto is_word = [&](const char16_t* word) {
      return number && is_at(i + 1, u' ') && i + 2 < pieces_.size() && pieces_[i + 2].text == word;
    };
    const bool goes_on = is_at(i + 3, u' ') && i + 4 < pieces_.size() &&
                         pieces_[i + 4].text.length() == 2 &&
                         pieces_[i + 4].kind == DatePiece::Kind::digits;
    const bool in_a_time = has_part(text_, ":");
    if (goes_on && is_word(in_a_time ? u"min" : u"h")) {
      text_ += ':';
      changed_ = true;
      return i + 4;
    }
    return in_a_time && (is_word(u"s") || is_word(u"min")) ? i + 3 : i + 1;
  }

  /// The signs that follow the numbers in 2026年3月2日 8時30分.
  bool take_sign(const std::string& number, const icu::UnicodeString& sign) {
    const auto is = [&](const char16_t* signs) {
      return icu::UnicodeString(signs).indexOf(sign) >= 0;
    };
    const auto month = static_cast<std::size_t>(read_short_decimal(number).digits);
    if (is(u"年년")) {
      text_ += (number.size() == 2 ? "20" : "") + number + " ";
    } else if (is(u"月월") && month >= 1 && month <= 12) {
      text_.append(english_months.at(month - 1)) += ' ';
    } else if (is(u"日号號일")) {
      text_ += number + " ";
    } else if (is(u"時时点點시")) {
      text_ += number + ":00";
    } else if (is(u"分분秒초")) {
      text_.erase(text_.find_last_not_of(' ') + 1);
      if (is(u"分분") && text_.ends_with(":00")) text_.resize(text_.size() - 3);
      text_ += (number.size() == 1 ? ":0" : ":") + number;
    } else {
      return false;
    }
    return true;
  }

  /// Takes the longest run of words from `first` on that means something, such as "a. m.".
  std::size_t take_words(std::size_t first) {
    const DateWords& dictionary = date_words();
    for (std::size_t end = std::min(pieces_.size(), first + 5); end > first; --end) {
      icu::UnicodeString words;
      for (std::size_t i = first; i < end; ++i) words += pieces_[i].text;
      const Meaning* meaning = pieces_[end - 1].kind == DatePiece::Kind::word && !in_zone_
                                   ? dictionary.find(words)
                                   : nullptr;
      if (meaning == nullptr || !replace(*meaning, first, end)) continue;
      changed_ = true;
      if (is_at(end, u'.') || is_at(end, u'\'')) ++end;
      if (first > 0 && is_at(first - 1, u'(') && is_at(end, u')')) {
        text_.erase(text_.rfind('('), 1);
        ++end;
      }
      return end;
    }
    in_zone_ = in_zone_ || is_at(first + 1, u'/');
    text_ += utf8_of(pieces_[first].text);
    return first + 1;
  }

  /// In these languages a month never comes first, and "mar" there is a Tuesday.
  bool replace(const Meaning& meaning, std::size_t first, std::size_t end) {
    const bool stands_apart = is_at(end, u' ') || is_at(end, u',') || is_at(end, u'.') ||
                              pieces_[first].text[0] >= 0x3000;
    if (!seen_number_ && !stands_apart) return false;  // As in the order number SO12-03-26.
    const bool among_digits = first > 0 && end < pieces_.size() &&
                              pieces_[first - 1].kind == DatePiece::Kind::digits &&
                              pieces_[end].kind == DatePiece::Kind::digits;
    if (among_digits && meaning.month <= 0) return false;  // As in 8h00.
    if (meaning.month > 0 && seen_number_) {
      text_ += english_months.at(static_cast<std::size_t>(meaning.month - 1));
      if (is_at(end, u'.') && !is_at(end + 1, u'-')) text_ += ' ';
    } else if (meaning.filler || meaning.weekday || !meaning.half_of_day.empty()) {
      if (!meaning.filler && !meaning.weekday) half_of_day_ = meaning.half_of_day;
      text_ += ' ';
    } else {
      return false;
    }
    return true;
  }

  bool is_at(std::size_t i, char16_t sign) const {
    return i < pieces_.size() && pieces_[i].text == icu::UnicodeString(sign);
  }

  std::vector<DatePiece> pieces_;
  std::string text_;
  std::string_view half_of_day_;
  bool seen_number_ = false;
  bool in_zone_ = false;
  bool changed_;
};

}  // namespace

bool names_a_weekday(std::string_view text) {
  return date_words().starts_a_weekday(icu::UnicodeString::fromUTF8(text));
}

std::optional<std::string> in_english(std::string_view text) {
  constexpr std::size_t longest_date = 120;
  const auto is_wide = [](char c) { return (c & 0x80) != 0; };
  const auto is_wordy = [&](char c) { return is_letter(c) || is_wide(c); };
  // Most text that is no date is turned away here, before the locale data is loaded.
  const bool spaced = std::ranges::any_of(text, [&](char c) { return c == ' ' || is_wide(c); });
  if (text.size() > longest_date || std::ranges::none_of(text, is_wordy) ||
      (!spaced && !is_digit(text[0])))
    return std::nullopt;
  std::vector<DatePiece> pieces = pieces_of(normalised(icu::UnicodeString::fromUTF8(text), false));
  if (std::ranges::count(pieces, DatePiece::Kind::digits, &DatePiece::kind) < 2)
    return std::nullopt;
  return Translation(std::move(pieces), std::ranges::none_of(text, is_digit)).text();
}

}  // namespace batchsim
