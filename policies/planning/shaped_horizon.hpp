// `horizon` for a lane whose delay has a shape.
#pragma once

#include "batchsim/plugin.hpp"

namespace batchsim::policies {

/// Plans the pending and the visible orders. What a plan leaves behind is charged a part of a
/// delivery and a part of its delay, as in `TailCharge`. With no lookahead this is `balance`.
class ShapedHorizon final : public Policy {
 public:
  explicit ShapedHorizon(const Setup& setup);

  Decision decide(const View& view) override;

 private:
  const DelayShape& shape_;
  Cost delivery_;
  double part_of_a_delivery_;
};

}  // namespace batchsim::policies
