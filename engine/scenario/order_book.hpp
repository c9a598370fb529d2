// Collects orders as they are read or drawn, and makes an instance of them.
#pragma once

#include <boost/unordered_map.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/instance.hpp"
#include "model/scale.hpp"

namespace batchsim {

struct OrderLine {
  Decimal time;  ///< In the scale's unit, or for dates in seconds since 1970.
  Count count = 1;
  std::optional<Time> processing = {};  ///< Of each of its orders.
  std::optional<std::string_view> lane = {};
  std::optional<std::string_view> order = {};  ///< Lines that share it, in one lane, are one order.
};

class OrderBook {
 public:
  OrderBook(const Scale& scale, bool dates, Sequencing sequencing);

  void reserve(Count points);
  /// Throws an InputError if the line takes the orders past a limit.
  void add(const OrderLine& line);
  /// The same for a line that has only a time and a count, in a few nanoseconds. It does nothing
  /// and returns false where `add` has more to do: to round, to refuse, or to take the first line.
  bool add_plain(ShortDecimal time, Count count);

  /// The times that fell between two ticks.
  Count rounded() const { return rounded_; }
  /// The lines whose lane's name was not UTF-8.
  Count recoded() const { return recoded_; }
  /// Time 0 of the instance is its first release. Throws an InputError if there are no orders.
  Instance finish() &&;

 private:
  struct Page {
    std::string name;
    std::vector<Release> releases;
    std::vector<Job> jobs;
  };

  std::optional<Rounded> ticks_of(Decimal time) const;
  Time offset_of(Decimal time);
  bool within_span(Wide offset) const;
  Time place(Wide offset);
  std::size_t page_of(std::string_view lane);
  bool merge_line(std::size_t page, std::string_view order, const Job& job);
  void count_jobs(Count jobs, Time processing);

  Scale scale_;
  bool dates_;
  Sequencing sequencing_;
  std::array<std::int64_t, 18> ticks_by_place_{};  // In 1, 0.1, 0.01, ...; or 0 if not whole.
  std::vector<Page> pages_;
  boost::unordered_map<std::string, std::size_t> lanes_;
  boost::unordered_map<std::pair<std::size_t, std::string>, std::size_t> orders_;
  std::optional<Wide> base_;  // The first line's ticks. Times are offsets from it until the end.
  Time earliest_;
  Time latest_;
  Count jobs_ = 0;
  Cost work_;
  Count rounded_ = 0;
  Count recoded_ = 0;
};

}  // namespace batchsim
