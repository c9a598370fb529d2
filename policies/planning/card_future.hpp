// Planning under a rate card. docs/theory/planning.md has the method.
#pragma once

#include <array>

#include "planning/horizon.hpp"
#include "planning/vehicle_plan.hpp"

namespace batchsim::policies {

/// The `Future` of a `ChargeChooser`. Orders that are held are charged for the best of some later
/// departures: their wait, and the fare and the waits of all that is expected by then, less what
/// those newcomers would cost in any case.
class CardFuture {
 public:
  CardFuture(const Setup& setup, std::unique_ptr<Arrivals> arrivals);

  void observe(const Stream& stream);
  auto at(const Stream& stream, Time edge) {
    look_ahead(stream, edge);
    return [this](const Holding& held) { return charge(held); };
  }
  Time next_change(const Stream& stream) const {
    return stream.now + time_to_accrue(1 * break_even_ / 12, stream.pending_orders);
  }

 private:
  static constexpr std::size_t samples = 8;
  /// So many points together, as the lane has lately had them.
  struct Batch {
    double points = 0;
    std::array<RateCard::Cargo, samples> cargoes = {};
    double fare = 0;
  };
  /// A later departure.
  struct Later {
    Time time;
    double wait = 0;  ///< To expect, for an order that is held now.
    double points = 0;
    double others = 0;  ///< Their waits, less their usual cost.
    double usual = 0;   ///< That cost.
    bool open = true;   ///< All the way from the departure before.
    /// How much dearer the future is from this one than from the window's edge, with nothing held.
    double then = 0;
  };

  void take_samples(const Stream& stream);
  /// The least cost for each point of a steady stream, and how many then leave together.
  std::pair<double, double> usual_cost(double rate) const;
  void look_ahead(const Stream& stream, Time edge);
  void price_the_closures(Time edge);
  double usual_fare(double points) const;
  double charge(const Holding& held) const;

  const RateCard& card_;
  Time break_even_;
  Count weight_unit_;
  OpeningHours hours_;
  std::unique_ptr<Arrivals> arrivals_;
  std::size_t next_samples_ = 0;
  double weight_ = 1;           // The weight of a point.
  std::vector<Batch> batches_;  // From none up.
  std::vector<Later> departures_;
};

struct CardPlan : VehiclePlan {
  explicit CardPlan(const Setup& setup) : VehiclePlan(setup, true) {}
};

using CardHorizon = Horizon<ChargeChooser<CardPlan, CardFuture, 256>>;

}  // namespace batchsim::policies
