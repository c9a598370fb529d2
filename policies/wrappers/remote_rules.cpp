#include "wrappers/remote_rules.hpp"

#include "wrappers/gone.hpp"

namespace batchsim::policies {
namespace {

/// Nothing if some rule is within reach.
std::optional<Setup> without_rules(Setup setup) {
  DispatchRules& rules = setup.rules;
  const Load huge = rules.load_unit * (rules.loads && rules.load_unit > 1 ? 100'000 : 1000);
  const Time wait = std::min(rules.max_wait, setup.due_after);
  if (rules.calendar != nullptr || rules.due_dates ||
      (rules.capacity > 0 && rules.capacity < huge) ||
      (setup.tariff != nullptr && setup.tariff->flat_up_to() < huge) ||
      (wait != never && rules.weight_unit * wait < 10 * setup.break_even))
    return std::nullopt;
  rules.capacity = 0;
  rules.max_wait = setup.due_after = never;
  rules.tariff = false;
  setup.tariff = nullptr;
  setup.fines = nullptr;
  return setup;
}

class PlainUntilBound final : public Policy {
 public:
  PlainUntilBound(const Setup& setup, const Setup& plain,
                  std::unique_ptr<Policy> (*make_any)(const Setup&))
      : plain_(make_any(plain)), ruled_(make_any(setup)) {}

  Decision decide(const View& view) override {
    if (plain_ && Gone::by(view) != expected_) {
      record_.uncertified = has_decided_ ? 1 : 0;
      plain_.reset();
    }
    has_decided_ = true;
    const Decision decision = current().decide(view);
    if (decision.delivers()) expected_ = Gone::after_leaving(view);
    return decision;
  }

  Patience patience(const View& view) const override {
    return plain_ && Gone::by(view) != expected_ ? Patience{} : current().patience(view);
  }
  void take_surprise(bool rewritten) override {
    if (plain_) plain_->take_surprise(rewritten);
    ruled_->take_surprise(rewritten);
  }
  const Certificates* certificates() const override {
    const Certificates* own = current().certificates();
    return own != nullptr && record_.uncertified > 0 ? &record_ : own;
  }

 private:
  Policy& current() const { return plain_ ? *plain_ : *ruled_; }

  std::unique_ptr<Policy> plain_;  // Null once a rule has bound.
  std::unique_ptr<Policy> ruled_;
  Gone expected_;
  Certificates record_;
  bool has_decided_ = false;
};

}  // namespace

std::unique_ptr<Policy> plain_until_bound(const Setup& setup,
                                          std::unique_ptr<Policy> (*make_any)(const Setup&)) {
  const bool has_rules = setup.rules.any() || setup.tariff != nullptr || setup.fines != nullptr;
  const std::optional<Setup> plain =
      has_rules && !setup.resumes ? without_rules(setup) : std::nullopt;
  if (!plain) return make_any(setup);
  return std::make_unique<PlainUntilBound>(setup, *plain, make_any);
}

}  // namespace batchsim::policies
