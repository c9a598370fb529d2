// What a policy is shown of the future.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string_view>

#include "batchsim/plugin.hpp"

namespace batchsim {

enum class WindowModel { full, next };
inline constexpr std::array<std::string_view, 2> window_names{"full", "next"};

class Window {
 public:
  Window(std::span<const Release> points, WindowModel model, Sight sight, Time lookahead)
      : points_(points),
        lookahead_(sight == Sight::none ? Time{} : lookahead),
        slides_(model == WindowModel::full && lookahead_ > Time{}),
        shows_all_(slides_ && sight == Sight::window) {}

  /// See View::lead.
  Time lead() const { return slides_ ? lookahead_ : Time{}; }

  /// Sets `view.known` and `view.known_until` for `view.now`. Returns the time at which the policy
  /// would be shown another point before that point's release, or `never`.
  Time show(View& view) const {
    if (lookahead_ == Time{}) return show_nothing(view);
    const Time edge = (slides_ ? view.now : points_[view.released - 1].time) + lookahead_;
    std::size_t shown = view.released;
    if (shows_all_) {
      shown = std::max(shown, view.known.size());
      while (within(shown, edge)) ++shown;
    } else if (within(shown, edge)) {
      view.known = points_.first(shown + 1);
      view.known_until = points_[shown].time;
      return never;
    }
    view.known = points_.first(shown);
    view.known_until = std::max(view.now, edge);
    return slides_ && shown < points_.size() ? points_[shown].time - lookahead_ : never;
  }

  /// The same for a policy that is known not to look ahead.
  Time show_nothing(View& view) const {
    view.known = points_.first(view.released);
    view.known_until = view.now;
    return never;
  }

 private:
  bool within(std::size_t point, Time edge) const {
    return point < points_.size() && points_[point].time <= edge;
  }

  std::span<const Release> points_;
  Time lookahead_;
  bool slides_;     // The edge moves with time, not just at releases.
  bool shows_all_;  // Every point up to the edge is shown, not just the first.
};

}  // namespace batchsim
