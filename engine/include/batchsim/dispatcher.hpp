// A policy at a real dock: the simulator, driven by its caller. Link with batchsim::batchsim.
//
//   Dispatcher dock({.settings = {.delivery_cost = 10, .policies = {"balance"}}});
//   dock.add({.time = 9, .id = "a"});
//   for (const Dispatcher::Departure& van : dock.advance(20)) std::cout << van.time.number();
#pragma once

#include <batchsim/library.hpp>

namespace batchsim {

/// docs/reference/dispatcher.md describes it. A call that throws has changed nothing. It is for one
/// thread at a time.
class [[gnu::visibility("default")]] Dispatcher {
 public:
  /// A number in the unit of the delay cost, or a date such as "2026-03-02T11:00". One dispatcher
  /// has only one kind.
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

  /// What you call an order, if anything.
  using Id = std::variant<std::monostate, Count, std::string>;

  struct Order {
    Moment time;  ///< When it is placed.
    Id id = {};
    std::string lane = {};
    Count count = 1;
    /// Of all `count` orders, which then stay together. It may have a unit, as "6 kg" does.
    std::optional<Amount> load = {};
    std::optional<Moment> due = {};
    std::optional<Amount> priority = {};  ///< A number, or a word of the setting `priority`.
  };

  struct Departure {
    Moment time;
    std::string lane;
    Count orders = 0;
    std::vector<Id> ids;  ///< Of those that have one, in the order of loading.
    std::string reason;
    double load = 0;
    /// More than one for an order that fits in none, or for over 100 full ones at once.
    Count vehicles = 1;
    double price =
        0;  ///< What is paid for it, fines apart. The first stop of a trip pays for the trip.
    bool hired = false;
  };
  using Departures = std::vector<Departure>;

  /// It takes the settings of `run`, with one policy (by default `adaptive`) and one T. Of a
  /// scenario file it takes all but the orders.
  explicit Dispatcher(const Query& query);
  /// A copy goes on exactly as the original would.
  Dispatcher(const Dispatcher& other);
  Dispatcher& operator=(const Dispatcher& other);
  Dispatcher(Dispatcher && other) noexcept;
  Dispatcher& operator=(Dispatcher&& other) noexcept;
  ~Dispatcher();

  void add(const Order& order);
  /// All of them, or none.
  void add_all(std::span<const Order> orders);
  /// Makes it harmless to add an order twice. From now on `add` passes over an id that is open, or
  /// that left or was cancelled no more than `span` ago. That is a duration, such as "7d".
  void remember_ids(const Amount& span);
  /// Every order up to `now` + T has been added. Handles the events up to and including `now`.
  Departures advance(const Moment& now);
  /// Overrules the policy: the lane's pending orders leave now.
  Departures deliver(std::string_view lane = {});
  /// Withdraws an open order, which costs its delay so far.
  void cancel(const Id& id);
  /// No more orders will come. Gives the remaining departures.
  Departures close();

  /// When something next happens, if no order is added.
  std::optional<Moment> next_time() const;
  /// With a fleet: when the vehicles that are away come back, the earliest first.
  std::vector<Moment> returns() const;
  /// With the delay that pending orders have run up.
  double cost() const;
  /// The orders that are released and have not left: on one lane, or on all.
  Count pending(std::optional<std::string_view> lane = {}) const;
  /// The orders that have not left, released or not: of one lane, or of all. Each lane's are in the
  /// order of loading. `count` is what is left of one, and `due` allows for the maximum wait.
  std::vector<Order> open_orders(std::optional<std::string_view> lane = {}) const;
  /// The policy's worst-case ratio, as long as it holds.
  std::optional<double> guarantee() const;
  /// The orders that came with less notice than the lookahead, and the cancellations.
  Count surprises() const;
  /// How often `add` has passed over an id: see `remember_ids`.
  Count repeats() const;
  /// \cond FRONT_ENDS
  /// Whether the first time had an offset from UTC, so that all which come back have one.
  bool has_offsets() const;
  /// \endcond

  /// The file is replaced whole, or not at all.
  void save(const std::string& path) const;
  /// Of `policies` it takes only `own_policies` and `plugins`, which a file cannot hold.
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
