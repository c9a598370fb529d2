#include "report/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "output/result_tables.hpp"
#include "report/axes.hpp"

namespace batchsim::report {
namespace {

constexpr double units_across = 1e6;
constexpr double units_up = 99;
constexpr std::size_t most_events = 110'000;
constexpr std::size_t most_closed_spells = 4000;
constexpr double most_labels = 1800;

/// One step of the zoom: how much time fills the width, and how far apart its labels are.
struct Zoom {
  std::string name;
  double window = 0;  // In ticks, like `step`.
  double step = 0;
};

class TimelinePainter {
 public:
  TimelinePainter(const Traces& traces, std::vector<Track> tracks, const Scale& scale)
      : clock_(traces.instance->clock),
        scale_(scale),
        lane_(traces.instance->lanes[traces.lane]),
        tracks_(std::move(tracks)) {
    for (const Job& job : lane_.jobs()) jobs_.push_back({job.release, 1});  // Jobs are pending too.
    points_ = jobs_.empty() ? lane_.points() : jobs_;
    from_ = points_.front().time;
    to_ = std::max(points_.back().time, from_ + scale.yardstick() / 100);
    for (const Track& track : tracks_)
      to_ = track.deliveries.empty() ? to_ : std::max(to_, track.deliveries.back().time);
    const Time end = to_ += (to_ - from_) / 200;
    to_ = std::min(to_, traces.until);
    while (events() > most_events && to_ - from_ > Time(10)) to_ -= (to_ - from_) / 10;
    to_ = std::max(to_, from_ + Time(1));
    cut_short_ = to_ < end;
  }

  std::string caption(bool named) const {
    return fmt::format(
        "{}{}. Each strip shows the pending orders, on its own scale, and the marks under it are "
        "deliveries.{}",
        lane_.route() != nullptr ? "All the lanes of " + lane_.name()
        : named                  ? "The busiest lane, " + output::lane_title(lane_.name())
                                 : "All the orders",
        cut_short_ ? ", up to " + label(to_, span() / 100) + " only" : "",
        closed_hours().empty() ? "" : " Closed hours are grey.");
  }

  std::string html() const {
    std::string controls = "<div class=\"timeline\"><em>Zoom:</em> ";
    std::string rules;
    std::string axes;
    std::string jumps;
    const std::vector<Zoom> levels = zooms();
    for (std::size_t i = 0; i < levels.size(); ++i) {
      controls += fmt::format(
          R"(<input type="radio" name="zoom" id="zoom{0}"{1}><label for="zoom{0}">{2}</label> )", i,
          i == 0 ? " checked" : "", levels[i].name);
      rules += fmt::format(
          "#zoom{0}:checked~.pan .film{{width:{1:.0f}%}}#zoom{0}:checked~.pan "
          ".axis{0}{{display:block}}\n",
          i, 100 * span() / levels[i].window);
      axes += fmt::format("<div class=\"axis axis{}\">{}</div>\n", i, labels(levels[i].step));
    }
    for (int i = 0; i < 12 && levels.size() > 1; ++i) {
      jumps += fmt::format(R"(<a href="#at{}">{}</a> )", i,
                           label(from_ + Time(std::llround(span() * i / 12)), span() / 12));
      axes += fmt::format(R"(<i id="at{}" style="left:{:.2f}%"></i>)", i, 100.0 * i / 12);
    }
    std::string strips;
    for (const Track& track : tracks_) strips += strip(track, colour_of(track.series));
    return fmt::format(
        "<style>{}</style>{}<nav>{}{}</nav><div class=\"pan\" tabindex=\"0\"><div "
        "class=\"film\">{}\n{}{}</div></div></div>\n",
        rules, controls, jumps.empty() ? "" : "Go to: ", jumps, closed_hours(), strips, axes);
  }

 private:
  double span() const { return to_double(to_ - from_); }
  long long across(Time time) const {
    return std::llround(to_double(std::clamp(time, from_, to_) - from_) / span() * units_across);
  }

  std::span<const Release> shown(std::span<const Release> events) const {
    return {events.begin(),
            std::ranges::partition_point(events, [&](Release event) { return event.time <= to_; })};
  }

  std::size_t events() const {
    std::size_t count = 0;
    for (const Track& track : tracks_)
      count += shown(points_).size() + 2 * shown(track.deliveries).size();
    return count;
  }

  std::vector<Zoom> zooms() const {
    const double day = to_double(scale_.day());
    const bool by_calendar = day > 0 && span() > 2 * day && span() < most_labels / 3 * day;
    std::vector<Zoom> levels{{"all", span(), span() / 3.5}};
    for (const Zoom& zoom : by_calendar
                                ? std::vector<Zoom>{{"a month", 30 * day, 10 * day},
                                                    {"a week", 7 * day, 2 * day},
                                                    {"a day", day, day / 3}}
                                : std::vector<Zoom>{{"10 times", span() / 10, span() / 30},
                                                    {"100 times", span() / 100, span() / 300}}) {
      const bool crowded =
          by_calendar || static_cast<double>(shown(points_).size()) * zoom.window / span() > 5;
      if (zoom.window < span() / 1.5 && crowded) levels.push_back(zoom);
    }
    return levels;
  }

  /// As precise as `step` calls for.
  std::string label(Time time, double step) const {
    if (!clock_.dates) {
      const double number = to_double(scale_.decimal(clock_.origin + time.ticks()));
      return output::short_amount(number) + (scale_.unit() ? " " + unit_label(scale_) : "");
    }
    const double seconds = step / to_double(Decimal{scale_.ticks_of_seconds(1'000'000), -6});
    std::string date = format_time(time, clock_, scale_)
                           .substr(0, seconds >= 86'000 ? 10
                                      : seconds >= 60   ? 16
                                                        : 19);
    std::ranges::replace(date, 'T', ' ');
    return date;
  }

  /// Steps that fit a day evenly, and whole days, start at midnight by the dock's clocks.
  std::string labels(double step) const {
    const Wide day = scale_.day().ticks();
    const bool aligned = day > 0 && (step >= static_cast<double>(day) ||
                                     std::abs(3 * step / static_cast<double>(day) - 1) < 1e-9);
    Wide stride = std::max(1LL, std::llround(step));
    if (aligned && stride > day) stride = stride / day * day;
    const Wide first = clock_.shown_at(from_, scale_);
    std::string html = fmt::format(R"(<b style="left:0">{}</b><b class="last">{}</b>)",
                                   label(from_, step), label(to_, step));
    for (Wide wall = aligned ? floor_divide(first, day) * day : first;; wall += stride) {
      const Time time = clock_.when_shown(wall, scale_);
      if (to_double(to_ - time) < 1.2 * step) return html;
      if (to_double(time - from_) > 0.8 * step)
        html +=
            fmt::format("<b style=\"left:{:.4f}%\">{}</b>",
                        100 * static_cast<double>(across(time)) / units_across, label(time, step));
    }
  }

  static std::string drawing(std::string_view kind, const std::string& paths) {
    return fmt::format(
        R"(<svg class="{}" viewBox="0 0 {:.0f} {}" preserveAspectRatio="none" aria-hidden="true">{}</svg>)",
        kind, units_across, units_up + 21, paths);
  }

  /// Nothing if they are too many to draw.
  std::string closed_hours() const {
    const DockCalendar* calendar = lane_.rules().calendar;
    if (calendar == nullptr) return "";
    std::string path;
    std::size_t spells = 0;
    for (Time time = from_; time <= to_; ++spells) {
      if (spells == most_closed_spells) return "";
      const auto [last_open, opens, closes] = calendar->around(time);
      if (across(opens) > across(last_open))
        path += fmt::format("M{0} 0H{1}V120H{0}", across(last_open), across(opens));
      time = closes + Time(1);
    }
    return drawing("closed", fmt::format("<path d=\"{}\"/>", path));
  }

  std::string strip(const Track& track, std::string_view colour) const {
    std::vector<Release> changes(shown(points_).begin(), shown(points_).end());
    for (const auto [time, count] : shown(track.deliveries)) changes.push_back({time, -count});
    std::stable_sort(changes.begin(), changes.end(),
                     [](Release a, Release b) { return a.time < b.time; });
    Count pending = 0;
    Count most = 1;
    for (const Release change : changes) most = std::max(most, pending += change.count);
    std::string area = fmt::format("M0 {}", units_up);
    std::string marks = "M0 104";
    long long x = 0;
    long long height = 0;
    long long last_mark = 0;
    pending = 0;
    for (const Release change : changes) {
      const long long at = across(change.time);
      const long long level = std::llround(std::ceil(
          units_up * static_cast<double>(pending += change.count) / static_cast<double>(most)));
      if (level != height)
        area +=
            fmt::format("h{}v{}", at - std::exchange(x, at), std::exchange(height, level) - level);
      if (change.count < 0) marks += fmt::format("m{} 0v16v-16", at - std::exchange(last_mark, at));
    }
    return fmt::format(
        "<div class=\"name\"><span>{}: up to {} pending</span></div>{}\n",
        escape(shorten(track.name, 40)), grouped(most),
        drawing("strip",
                fmt::format(R"(<path d="{}H{:.0f}V{}z" fill="{}"/><path class="marks" d="{}"/>)",
                            area, units_across, units_up, colour, marks)));
  }

  const Clock& clock_;
  const Scale& scale_;
  const Lane& lane_;
  std::vector<Track> tracks_;
  std::vector<Release> jobs_;
  std::span<const Release> points_;
  Time from_;
  Time to_;
  bool cut_short_ = false;
};

}  // namespace

Timeline draw_timeline(const Traces& traces, std::vector<Track> tracks, bool exact,
                       const Scale& scale) {
  tracks.push_back({exact ? "optimum" : "best schedule found", traces.lists.back()});
  const TimelinePainter painter(traces, std::move(tracks), scale);
  return {painter.caption(traces.instance->named_lanes), painter.html()};
}

}  // namespace batchsim::report
