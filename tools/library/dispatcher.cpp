#include "batchsim/dispatcher.hpp"

#include <fstream>
#include <sstream>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "library/moments.hpp"
#include "library/output_file.hpp"
#include "library/query.hpp"
#include "live/saved_dock.hpp"
#include "scenario/scenario_file.hpp"
#include "study/policy_support.hpp"
#include "tables/load_unit.hpp"

namespace batchsim {

/// The dock is made at the first time that is given, which says whether times are dates.
class Dispatcher::State {
 public:
  State(std::shared_ptr<const live::DockSettings> settings, const Query& query)
      : settings_(std::move(settings)), client_{.spell = query.spell} {}

  static std::unique_ptr<State> from_text(std::string_view text, const std::string& name,
                                          const Query& query) {
    live::SavedDock saved = live::read_dock(text, name, library::catalog_of(query));
    auto state = std::make_unique<State>(saved.settings, query);
    in_context(name, [&] {
      if (saved.dock) return state->use(std::move(saved.dock));
      state->any_time();
    });
    return state;
  }

  std::unique_ptr<State> copy() const {
    auto state = std::make_unique<State>(settings_, client_);
    if (dock_) state->make_dock(dock_->record());
    return state;
  }

  void write(const Writer& out) const {
    live::write_dock(*settings_, dock_ && !dock_->is_blank() ? dock_.get() : nullptr, out);
  }

  /// Null before the first time.
  live::Dock* dock() {
    if (dock_ && dock_->is_blank()) dock_.reset();
    if (broken_ && dock_) make_dock(dock_->record());
    return dock_.get();
  }

  /// Calls `action(dock)`. If that fails halfway, the dock is made again before its next use.
  template <class Action>
  decltype(auto) change(const Moment& time, Action action) {
    try {
      if (dock() == nullptr) make_dock({library::first_state(time, *settings_)});
      return action(*dock_);
    } catch (const InputError& error) {
      if (dynamic_cast<const UnbillableError*>(&error) != nullptr) broken_ = true;
      throw InputError(library::with_remedy(client_, error.what(), error.remedy()));
    } catch (...) {
      broken_ = true;
      throw;
    }
  }

  library::Moments& moments() { return *moments_; }

  /// `additions` has a place for each order.
  void add(std::span<const Order> orders, std::span<live::Dock::Addition> additions) {
    live::DockState& state = dock_->state();
    const bool timed = state.timed_dues || std::ranges::any_of(orders, [](const Order& order) {
                         return order.due && library::is_within_a_day(*order.due);
                       });
    std::optional<LoadUnit> unit;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      if (orders[i].load && !unit) unit.emplace(state.load_unit);
      additions[i] = addition_of(orders[i], timed, unit);
    }
    dock_->check(additions);
    for (live::Dock::Addition& addition : additions) dock_->add(std::move(addition));
    state.timed_dues = timed;
    if (unit) state.load_unit = unit->name();
  }

  Order order_of(const live::Dock::Addition& addition) {
    const live::OpenOrder& open = addition.order;
    Order order{moments_->moment_of(open.release), open.id, std::string(addition.lane), open.count};
    if (open.load != batchsim::Order::no_load)
      order.load = to_string(Decimal{open.load, -limits::load_places});
    if (open.due != never) order.due = moments_->moment_of(open.due);
    if (open.priority != usual_priority) order.priority = to_string(as_decimal(open.priority));
    return order;
  }

  void remember_ids(const std::string& span) {
    dock_->remember_ids(id_memory(span, *dock_));
    auto settings = std::make_shared<live::DockSettings>(*settings_);
    settings->id_memory = span;
    settings_ = std::move(settings);
  }

  Departures departures_of(std::span<live::Shipment> all) {
    Departures departures;
    if (all.empty()) return departures;
    departures.reserve(all.size());
    const double unit = to_double(Cost(dock_->study().rules->load_unit()));
    for (live::Shipment& one : all) {
      departures.push_back({moments_->moment_of(one.delivery.time), dock_->lane_of(one),
                            one.delivery.orders, std::move(one.ids), std::move(one.reason),
                            to_double(Cost(one.load)) / unit, one.delivery.vehicles,
                            dock_->study().scale.money(one.fare), one.delivery.hired});
    }
    return departures;
  }

  /// For the calls that give no time. Before the first, they go to a dock that is then dropped.
  Moment any_time() {
    return dock() == nullptr && settings_->suits_dates() ? Moment("2000-01-01") : Moment(0);
  }

 private:
  static std::optional<Time> id_memory(const std::string& span, const live::Dock& dock) {
    if (span.empty()) return std::nullopt;
    return in_context("remember_ids",
                      [&] { return dock.study().scale.time(parse_duration(span)); });
  }

  void make_dock(live::DockRecord record) {
    use(std::make_unique<live::Dock>(settings_, std::move(record)));
  }

  void use(std::unique_ptr<live::Dock> dock) {
    dock->remember_ids(id_memory(settings_->id_memory, *dock));
    moments_ = std::make_unique<library::Moments>(*dock);
    dock_ = std::move(dock);
    broken_ = false;
  }

  live::Dock::Addition addition_of(const Order& order, bool timed_dues,
                                   std::optional<LoadUnit>& unit) {
    if (const auto* text = std::get_if<std::string>(&order.id);
        text != nullptr && !valid_utf8(*text))
      refuse("the id {} is not UTF-8", quote(*text));
    const auto load = [&] {
      const WrittenLoad written = without_unit(trim(order.load->text()));
      return to_load(unit->convert(parse_decimal(trim(written.number)), written.unit));
    };
    return {order.lane,
            {moments_->time_of(order.time), order.count,
             order.due ? moments_->due_time_of(*order.due, timed_dues) : never,
             order.load ? in_context("the load", load) : batchsim::Order::no_load,
             order.priority ? dock_->study().rules->priority_words().read(order.priority->text())
                            : usual_priority,
             order.id}};
  }

  std::shared_ptr<const live::DockSettings> settings_;
  Query client_;  // Only for the way it spells a setting.
  std::unique_ptr<live::Dock> dock_;
  std::unique_ptr<library::Moments> moments_;
  bool broken_ = false;
};

Dispatcher::Dispatcher(const Query& query) {
  library::explaining(query, [&] {
    if (!query.columns.empty() || (!query.file.empty() && !is_scenario(query.file)))
      refuse("a dispatcher is told its orders by add, so it takes a scenario but no table");
    const auto settings = std::make_shared<const live::DockSettings>(live::DockSettings::read(
        library::scenario_of(Command::advise, query), library::catalog_of(query)));
    const Study study = settings->study_for({settings->suits_dates(), true});
    for (const Note& note :
         query.on_note ? notes_on_policies(study, settings->scenario) : std::vector<Note>())
      query.on_note(note.text);
    state_ = std::make_unique<State>(settings, query);
  });
}

Dispatcher::Dispatcher(std::unique_ptr<State> state) : state_(std::move(state)) {}
Dispatcher::Dispatcher(const Dispatcher& other) : state_(other.state_->copy()) {}
Dispatcher::Dispatcher(Dispatcher&& other) noexcept = default;
Dispatcher& Dispatcher::operator=(Dispatcher&& other) noexcept = default;
Dispatcher::~Dispatcher() = default;

Dispatcher& Dispatcher::operator=(const Dispatcher& other) {
  if (this != &other) state_ = other.state_->copy();
  return *this;
}

void Dispatcher::add(const Order& order) {
  live::Dock::Addition addition;
  state_->change(order.time, [&](live::Dock& /*dock*/) {
    state_->add({&order, 1}, {&addition, 1});
  });
}

void Dispatcher::add_all(std::span<const Order> orders) {
  if (orders.empty()) return;
  std::vector<live::Dock::Addition> additions(orders.size());
  state_->change(orders[0].time, [&](live::Dock& /*dock*/) { state_->add(orders, additions); });
}

void Dispatcher::remember_ids(const Amount& span) {
  state_->change(state_->any_time(),
                 [&](live::Dock& /*dock*/) { state_->remember_ids(span.text()); });
}

Dispatcher::Departures Dispatcher::advance(const Moment& now) {
  return state_->change(now, [&](live::Dock& dock) {
    return state_->departures_of(dock.advance(state_->moments().time_of(now)));
  });
}

Dispatcher::Departures Dispatcher::deliver(std::string_view lane) {
  return state_->change(state_->any_time(), [&](live::Dock& dock) {
    return state_->departures_of(dock.deliver(lane));
  });
}

void Dispatcher::cancel(const Id& id) {
  state_->change(state_->any_time(), [&](live::Dock& dock) { dock.cancel(id); });
}

Dispatcher::Departures Dispatcher::close() {
  return state_->change(state_->any_time(),
                        [&](live::Dock& dock) { return state_->departures_of(dock.close()); });
}

std::optional<Dispatcher::Moment> Dispatcher::next_time() const {
  const live::Dock* dock = state_->dock();
  const Time next = dock != nullptr ? dock->next_time() : never;
  return next == never ? std::nullopt : std::optional(state_->moments().moment_of(next));
}

std::vector<Dispatcher::Moment> Dispatcher::returns() const {
  std::vector<Moment> moments;
  for (const Time back :
       state_->dock() != nullptr ? state_->dock()->returns() : std::vector<Time>())
    moments.push_back(state_->moments().moment_of(back));
  return moments;
}

double Dispatcher::cost() const {
  const live::Dock* dock = state_->dock();
  return dock != nullptr ? dock->study().scale.money(dock->tally()) : 0;
}

Count Dispatcher::pending(std::optional<std::string_view> lane) const {
  const live::Dock* dock = state_->dock();
  return dock != nullptr ? dock->pending(lane) : 0;
}

std::vector<Dispatcher::Order> Dispatcher::open_orders(std::optional<std::string_view> lane) const {
  std::vector<Order> orders;
  if (const live::Dock* dock = state_->dock()) {
    for (const live::Dock::Addition& open : dock->open(lane))
      orders.push_back(state_->order_of(open));
  }
  return orders;
}

std::optional<double> Dispatcher::guarantee() const {
  if (const live::Dock* dock = state_->dock()) return dock->guarantee();
  return state_->copy()->change(state_->any_time(),
                                [](const live::Dock& dock) { return dock.guarantee(); });
}

Count Dispatcher::surprises() const {
  live::Dock* dock = state_->dock();
  return dock != nullptr ? dock->state().surprises : 0;
}

Count Dispatcher::repeats() const {
  live::Dock* dock = state_->dock();
  return dock != nullptr ? dock->state().repeats : 0;
}

bool Dispatcher::has_offsets() const {
  live::Dock* dock = state_->dock();
  return dock != nullptr && dock->state().absolute;
}

void Dispatcher::save(const std::string& path) const {
  library::OutputFile file(path);
  state_->write([&](std::string_view text) { file.write(text); });
  file.publish();
}

std::string Dispatcher::saved() const {
  std::string all;
  state_->write([&](std::string_view text) { all += text; });
  return all;
}

Dispatcher Dispatcher::load(const std::string& path, const Query& policies) {
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot read " + printable(path));
  std::ostringstream text;
  text << file.rdbuf();
  return Dispatcher(State::from_text(text.view(), printable(path), policies));
}

Dispatcher Dispatcher::restore(std::string_view saved, const Query& policies) {
  return Dispatcher(State::from_text(saved, "the saved dispatcher", policies));
}

}  // namespace batchsim
