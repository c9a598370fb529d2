// A policy at a real dock: the simulator, driven by its caller. Link with batchsim::batchsim.
//
//   Dispatcher dock({.settings = {.delivery_cost = 10, .policies = {"balance"}}});
//   dock.add({.time = 9, .id = "a"});
//   for (const Dispatcher::Departure& van : dock.advance(20)) std::cout << van.time.number();
#pragma once

#include <batchsim/library.hpp>

namespace batchsim {

/// Runs a policy on orders that you report as they come; see docs/reference/dispatcher.md. A call
/// that throws has changed nothing. Use an object from one thread at a time.
class [[gnu::visibility("default")]] Dispatcher {
 public:
  /// A time: a number in the unit of the delay cost, or a date such as "2026-03-02T11:00". All the
  /// times of one dispatcher must be of the same kind.
  class Moment {
   public:
    Moment(double number) : number_(number) {}
    template <std::integral Whole>
    Moment(Whole number) : number_(static_cast<double>(number)) {}
    Moment(std::string date) : text_(std::move(date)), is_text_(true) {}
    Moment(const char* date) : Moment(std::string(date)) {}

    bool is_text() const { return is_text_; }
    double number() const { return number_; }
    const std::string& text() const { return text_; }

   private:
    double number_ = 0;
    std::string text_;
    bool is_text_ = false;
  };

  /// Your own name or number for an order. It is optional.
  using Id = std::variant<std::monostate, Count, std::string>;

  struct Order {
    Moment time;  ///< When the order is placed.
    Id id = {};
    std::string lane = {};
    Count count = 1;
    /// The total load of the `count` orders, which then stay together. It may have a unit, as in "6
    /// kg".
    std::optional<Amount> load = {};
    std::optional<Moment> due = {};
    std::optional<Amount> priority = {};  ///< A number, or a word of the setting `priority`.
  };

  struct Departure {
    Moment time;
    std::string lane;
    Count orders = 0;
    std::vector<Id> ids;  ///< The ids of the orders that have one, in the order of loading.
    std::string reason;
    double load = 0;
    /// The number of vehicles. It is above 1 if an order needs several, or if over 100 full ones
    /// leave at once.
    Count vehicles = 1;
    /// What the departure costs, without fines. The first stop of a trip also pays for the trip.
    double price = 0;
    bool hired = false;
  };
  using Departures = std::vector<Departure>;

  /// Takes the settings of `run`, with one policy (by default `adaptive`) and one T. The orders of
  /// a scenario file are not used.
  explicit Dispatcher(const Query& query);
  /// A copy goes on exactly as the original would.
  Dispatcher(const Dispatcher& other);
  Dispatcher& operator=(const Dispatcher& other);
  Dispatcher(Dispatcher && other) noexcept;
  Dispatcher& operator=(Dispatcher&& other) noexcept;
  ~Dispatcher();

  void add(const Order& order);
  /// Adds all the orders or, if any is refused, none of them.
  void add_all(std::span<const Order> orders);
  /// Makes it harmless to add an order twice. From now on `add` passes over an id that is open, or
  /// that left or was cancelled no more than `span` ago. That is a duration, such as "7d".
  void remember_ids(const Amount& span);
  /// Handles all events up to and including `now`, and returns the departures. First add every
  /// order that is placed up to `now` + T.
  Departures advance(const Moment& now);
  /// Overrules the policy: the lane's pending orders leave now.
  Departures deliver(std::string_view lane = {});
  /// Withdraws an open order, which costs its delay so far.
  void cancel(const Id& id);
  /// Says that no more orders will come, and returns the remaining departures.
  Departures close();

  /// When something next happens, if no order is added.
  std::optional<Moment> next_time() const;
  /// With a fleet: when the vehicles that are away come back, the earliest first.
  std::vector<Moment> returns() const;
  /// The cost so far, including the delay of the orders that are still waiting.
  double cost() const;
  /// The number of orders that are ready and have not left, on one lane or on all.
  Count pending(std::optional<std::string_view> lane = {}) const;
  /// The orders that have not left, ready or not, of one lane or of all. They come in the order of
  /// loading. `count` is the number that remain, and `due` takes the maximum wait into account.
  std::vector<Order> open_orders(std::optional<std::string_view> lane = {}) const;
  /// The policy's worst-case ratio, or nothing if that no longer holds.
  std::optional<double> guarantee() const;
  /// The number of orders that came with less notice than the lookahead, plus the cancellations.
  Count surprises() const;
  /// How often `add` has passed over an id: see `remember_ids`.
  Count repeats() const;
  /// \cond FRONT_ENDS
  /// Whether the first time had an offset from UTC, so that all which come back have one.
  bool has_offsets() const;
  /// \endcond

  /// Saves the dispatcher. If saving fails, an existing file stays as it was.
  void save(const std::string& path) const;
  /// Loads a saved dispatcher. A file holds no code, so give any `own_policies` and `plugins` again
  /// in `policies`.
  static Dispatcher load(const std::string& path, const Query& policies = {});
  /// What `save` would write, for text that you keep elsewhere.
  std::string saved() const;
  /// As `load`, from the text of `saved`.
  static Dispatcher restore(std::string_view saved, const Query& policies = {});

 private:
  class State;
  explicit Dispatcher(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace batchsim
