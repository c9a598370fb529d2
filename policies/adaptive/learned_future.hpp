// The `Future` that learns its lane, where a delivery has a flat price.
#pragma once

#include <cmath>
#include <map>
#include <optional>

#include "adaptive/demand_model.hpp"
#include "adaptive/value_table.hpp"

namespace batchsim::policies {

class LearnedFuture {
 public:
  /// What leftovers add to the cost after the window's edge.
  class Charge {
   public:
    [[gnu::always_inline]] double operator()(const Holding& held) const {
      const double orders = held.orders;
      if (!values_) return std::max(orders * closed_ + guess(orders), orders * least_wait_);
      return (*values_)(1 + (orders - 1) * scale_,
                        held.latest == never ? HUGE_VAL : to_double(held.latest - edge_));
    }

   private:
    friend class LearnedFuture;
    double guess(double orders) const;

    std::optional<ValueTable::Slice> values_;
    Time edge_;
    double scale_ = 1;
    double closed_ = 0;  // These serve while the model does not hold.
    double least_wait_ = 0;
    double rate_ = 0;
    double size_ = 0;
    double break_even_ = 0;
  };

  /// A table of values follows either how orders cluster or how near their promise is.
  enum class Attends { to_promises, to_clusters };

  explicit LearnedFuture(const Setup& setup, Attends attends = Attends::to_promises)
      : setup_(seen_by(attends, setup)), hours_(setup.rules), model_(setup_) {}

  /// Many plans need no charge, so the model catches up only in `at`.
  void observe(const Stream& /*stream*/) {}
  Charge at(const Stream& stream, Time edge);
  Time next_change(const Stream& stream) const;

 private:
  static Setup seen_by(Attends attends, Setup setup);
  void find_table();

  Setup setup_;
  OpeningHours hours_;
  DemandModel model_;
  std::size_t fits_ = 0;              // The model's, as of `values_`.
  int rung_ = 0;                      // The model's, as of `values_`.
  std::map<int, ValueTable> tables_;  // For the levels since the last fit, by their rungs.
  ValueTable* values_ = nullptr;
  double scale_ = 1;
};

}  // namespace batchsim::policies
