#include "omnipitch/server/scenario/formats/track_doubts.h"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"

// Wrong units and swapped columns all show in the walkers' speed.
namespace omnipitch {
namespace {

// In m/s. A recording is doubted outside `slowest_walker` to `fastest_walker`, and outside the
// other two if there is a mistake that explains it.
constexpr double slowest_walker = 0.03;
constexpr double briskest_walk = 3.0;
constexpr double idlest_walk = 0.3;

/// 0 for no values.
double quantile_of(std::vector<double> values, double share) {
  if (values.empty()) return 0.0;
  const auto nth =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, nth);
  return *nth;
}

/// `measure` of each row and the walker's row before it.
template <class Measure>
std::vector<double> measure_steps(const TrackFile& recording, Measure measure) {
  std::vector<double> values;
  for (const RecordedTrack& track : recording.tracks) {
    for (std::size_t i = 1; i < track.rows.size(); ++i) {
      const double value = measure(track.rows[i].frame - track.rows[i - 1].frame,
                                   distance(track.rows[i].position, track.rows[i - 1].position));
      if (!std::isnan(value)) values.push_back(value);
    }
  }
  return values;
}

/// Whether the rows of one frame lie much closer together than those of one id.
bool seems_swapped(const TrackFile& recording) {
  std::map<double, Vec2> last_in_frame;
  std::vector<double> gaps;
  for (const RecordedTrack& track : recording.tracks) {
    for (const RecordedTrack::Row& row : track.rows) {
      const auto [last, is_first] = last_in_frame.try_emplace(row.frame, row.position);
      if (!is_first)
        gaps.push_back(distance(std::exchange(last->second, row.position), row.position));
    }
  }
  const auto strides = measure_steps(recording, [](double, double way) { return way; });
  return gaps.size() > strides.size() && 3 * quantile_of(gaps, 0.5) < quantile_of(strides, 0.5);
}

/// Another value for a key, and the mistake that it would undo.
struct TrackCure {
  std::string_view key;
  double value;
  std::string_view cause;
};

std::vector<TrackCure> cures_for(const TrackFile& recording, double frame_rate) {
  std::vector<TrackCure> cures{{"scale", 0.01, "x and y may be in centimetres"},
                               {"scale", 0.001, "x and y may be in millimetres"},
                               {"scale", 1.0, "x and y may be in metres"}};
  if (recording.columns.has_only_times()) {
    cures.insert(cures.end(), {{"frame_rate", 1.0, "its times may be in seconds"},
                               {"frame_rate", 1e3, "its times may be in milliseconds"},
                               {"frame_rate", 1e6, "its times may be in microseconds"},
                               {"frame_rate", 1e9, "its times may be in nanoseconds"}});
    return cures;
  }
  constexpr double highest_row_rate = 5.0;  // Hz, of data sets that keep only every nth frame
  if (frame_rate < 1)
    cures.push_back({"frame_rate", 1 / frame_rate, "the frame rate may be a period in seconds"});
  if (frame_rate > 100)
    cures.push_back(
        {"frame_rate", 1000 / frame_rate, "the frame rate may be a period in milliseconds"});
  if (frame_rate > 1 && frame_rate <= highest_row_rate) {
    const double stride =
        quantile_of(measure_steps(recording, [](double frames, double) { return frames; }), 0.5);
    cures.push_back(
        {"frame_rate", frame_rate * stride, "the frame rate may count rows in place of frames"});
  }
  return cures;
}

std::optional<TrackDoubt> doubt_speed(const TrackFile& recording, double frame_rate, double scale) {
  const std::vector<double> speeds = measure_steps(
      recording, [&](double frames, double way) { return way * scale / (frames / frame_rate); });
  if (speeds.empty()) {
    return TrackDoubt{"file", "no id has more than one row; check the order of its 'columns'",
                      /*is_fatal=*/true};
  }
  const double median = quantile_of(speeds, 0.5);
  const double brisk = quantile_of(speeds, 0.9);  // since many in a crowd may stand
  const bool is_fast = median > briskest_walk;
  if (!is_fast && (brisk >= idlest_walk || brisk == 0.0)) return std::nullopt;

  const auto doubt = [&](std::string_view key, std::string_view cause) {
    return TrackDoubt{key,
                      is_fast
                          ? fmt::format("the median walker moves at {:.3g} m/s; {}", median, cause)
                          : fmt::format("the walkers seldom pass {:.3g} m/s; {}", brisk, cause),
                      /*is_fatal=*/median > speed_range.high};
  };
  if (is_fast && seems_swapped(recording)) {
    return doubt("columns",
                 R"(frame and id may be swapped, which takes columns = ["id", "frame", "x", "y"])");
  }
  // Runners and cyclists are no fault, unless it is a frame rate that speeds their times up.
  const bool may_be_sound = is_fast ? median <= fastest_walker : brisk >= slowest_walker;
  if (is_fast && may_be_sound && !recording.columns.has_only_times()) return std::nullopt;
  for (const auto& [key, value, cause] : cures_for(recording, frame_rate)) {
    const double cured = (is_fast ? median : brisk) * value / (key == "scale" ? scale : frame_rate);
    if (cured > idlest_walk && cured < briskest_walk)
      return doubt(key, concat(cause, ", which takes ", key, " = ", to_text(value)));
  }
  if (may_be_sound) return std::nullopt;
  return doubt("file", concat(is_fast ? "x and y may be in pixels; " : "",
                              "check 'scale', 'frame_rate' and 'columns'"));
}

std::optional<TrackDoubt> doubt_frame_rate(const TrackFile& recording, double frame_rate) {
  const auto is_whole = [](const RecordedTrack::Row& row) {
    return row.frame == std::floor(row.frame);
  };
  // A column that is called time, but has only whole numbers, may well count frames.
  const bool has_times = recording.columns.has_only_times();
  if (!recording.frame_rate &&
      (!has_times || std::ranges::all_of(recording.tracks.front().rows, is_whole)))
    return std::nullopt;

  const double factor = frame_rate / recording.frame_rate.value_or(1.0);
  const bool is_unit_open = recording.columns.time && !recording.columns.time_unit;
  for (const double unit : {1.0, 1e3, 1e6, 1e9}) {
    if (std::abs(factor / unit - 1) < 0.05) return std::nullopt;
    if (!is_unit_open) break;
  }
  return TrackDoubt{
      "frame_rate",
      fmt::format("the file {}, so this plays it at {:.3g} times its speed; leave it out",
                  has_times ? "has times in place of frames"
                            : fmt::format("has {:.4g} frames a second", *recording.frame_rate),
                  factor)};
}

}  // namespace

std::vector<TrackDoubt> find_track_doubts(const TrackFile& recording, double frame_rate,
                                          double scale) {
  std::vector<TrackDoubt> doubts;
  if (const std::string_view unit = recording.columns.unknown_unit; !unit.empty() && scale == 1.0)
    doubts.push_back(
        {"scale", concat("x and y are in ", unit, ", but are read as metres; set 'scale'")});
  if (auto doubt = doubt_frame_rate(recording, frame_rate)) doubts.push_back(std::move(*doubt));
  if (auto doubt = doubt_speed(recording, frame_rate, scale)) doubts.push_back(std::move(*doubt));
  return doubts;
}

}  // namespace omnipitch
