// Rules for a fleet in which each lane decides for itself when it wants to leave.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Among the lanes that want to leave, the fullest takes the next vehicle, as it does when lanes
/// have policies of their own.
class LaneByLane : public RoutePolicy {
 public:
  RouteDecision decide_trip(const RouteView& view) final;
  void take_surprise(bool rewritten) override;

  /// Whether a lane has ever wanted to leave while all the fleet's vehicles were away.
  bool has_lacked_a_vehicle() const { return has_lacked_a_vehicle_; }

 protected:
  explicit LaneByLane(Setup setup) : setup_(std::move(setup)) { setup_.arguments = nullptr; }

  /// What a policy for that lane alone would be told, but for any forecast.
  Setup setup_for(const RouteView& view, std::size_t lane) const;
  const Setup& setup() const { return setup_; }
  static bool has_a_vehicle(const RouteView& view) {
    return view.free_vehicles() > 0 || view.fleet[0].premium;
  }

  /// Called once for each question, before the lanes are asked. It gives an alarm, or `never`.
  virtual Time begin(const RouteView& /*view*/) { return never; }
  /// For a lane that has pending orders and is not booked. `has_news` says whether it has had a
  /// release or a departure, or seen a new order, since it was last asked.
  virtual Decision ask(const RouteView& view, std::size_t lane, bool has_news) = 0;
  /// The lane wants to leave, and has to wait for a vehicle.
  virtual void hold(std::size_t /*lane*/) {}

 private:
  Setup setup_;
  std::vector<char> news_;  // By lane.
  std::size_t seen_ = 0;    // How many of the view's known orders have been seen.
  bool has_lacked_a_vehicle_ = false;
};

/// Runs a policy for one lane on each lane of a fleet.
class OnEachLane final : public LaneByLane {
 public:
  OnEachLane(const Setup& setup, PolicyMaker make) : LaneByLane(setup), make_(std::move(make)) {}

  void take_surprise(bool rewritten) override;

 private:
  struct Seat {
    std::vector<Release> forecast;
    std::unique_ptr<Policy> policy;
    Decision answer = Decision::wait("");
    Count deliveries = 0;   // As of that answer.
    bool is_upset = false;  // The lane has not done what its policy said.
  };

  Time begin(const RouteView& view) override;
  Decision ask(const RouteView& view, std::size_t lane, bool has_news) override;
  void hold(std::size_t lane) override { seats_[lane].is_upset = true; }

  PolicyMaker make_;
  std::vector<Seat> seats_;
};

}  // namespace batchsim::policies
