#include "wrappers/restarting.hpp"

#include "wrappers/gone.hpp"

namespace batchsim::policies {
namespace {

class Restarting final : public Policy {
 public:
  Restarting(const Setup& setup, std::unique_ptr<Policy> (*make_plain)(const Setup&))
      : arguments_(setup.arguments != nullptr ? *setup.arguments : Arguments()),
        setup_(setup),
        make_plain_(make_plain),
        policy_(make_plain(setup)),
        is_live_(setup.resumes) {
    setup_.arguments = &arguments_;
  }

  Decision decide(const View& view) override {
    if (!goes_on(view)) start_again(view);
    const Decision decision = policy_->decide(since_the_start(view));
    if (decision.delivers()) {
      expected_ = Gone::after_leaving(view);
      is_over_ = has_taken_over_;
    }
    return decision;
  }

  Patience patience(const View& view) const override {
    return goes_on(view) ? policy_->patience(since_the_start(view)) : Patience{};
  }

 private:
  bool goes_on(const View& view) const { return !is_over_ && Gone::by(view) == expected_; }

  void start_again(const View& view) {
    start_ = expected_ = Gone::by(view);
    first_delivery_ = view.deliveries;
    has_taken_over_ = view.pending_delay > Cost{} || view.taken > 0;
    is_over_ = false;
    setup_.resumes = is_live_ || has_taken_over_;
    policy_ = make_plain_(setup_);
  }

  View since_the_start(View view) const {
    view.known = view.known.subspan(start_.points);
    view.delivered -= start_.points;
    view.released -= start_.points;
    view.deliveries -= first_delivery_;
    view.past_delay -= start_.delay;
    return view;
  }

  Arguments arguments_;
  Setup setup_;
  std::unique_ptr<Policy> (*make_plain_)(const Setup&);
  std::unique_ptr<Policy> policy_;
  bool is_live_;
  Gone start_;
  Gone expected_;  // If only the policy has sent orders.
  Count first_delivery_ = 0;
  // A policy that starts with orders which have waited, or with a part of a point, serves only
  // those.
  bool has_taken_over_ = false;
  bool is_over_ = false;
};

}  // namespace

std::unique_ptr<Policy> restarted_after_rules(const Setup& setup,
                                              std::unique_ptr<Policy> (*make_plain)(const Setup&)) {
  if (!setup.rules.any() && setup.fines == nullptr && setup.vehicles == 0) return make_plain(setup);
  return std::make_unique<Restarting>(setup, make_plain);
}

}  // namespace batchsim::policies
