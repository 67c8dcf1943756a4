#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/track_doubts.h"
#include "omnipitch/server/scenario/obstacle_paths.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr Range recording_times = between(-1e12, 1e12, Unit::Seconds);
constexpr Range recording_rates = between(1e-3, 1e9, Unit::Hertz);
constexpr double longest_empty_start = 60.0;  // s for the first walker

/// How a recording's rows become the run's waypoints.
struct TrackPlayback {
  double frame_rate = 1.0;  // Hz
  double start = 0.0;       // s of the recording
  double end = unlimited;   // likewise
  double scale = 1.0;       // m in the file's unit
  Vec2 offset;              // m

  [[nodiscard]] Waypoint waypoint_of(const RecordedTrack::Row& row) const {
    return {.time = row.frame / frame_rate - start, .position = row.position * scale + offset};
  }
};

std::optional<TrackColumns> read_column_names(const Table& entry) {
  const auto value = entry.find("columns");
  if (!value) return std::nullopt;
  constexpr std::string_view expected =
      R"(names that include "frame" or "time", "id", "x" and "y")";

  std::vector<std::string> names;
  for (const Value& name : value->list(expected, 4)) names.push_back(name.text());
  const auto columns = find_track_columns({names.begin(), names.end()});
  if (!columns) value->fail(concat("expected ", expected));
  return columns;
}

/// Where to report a doubt about `key`, which the entry may lack.
Value value_at(const Table& entry, std::string_view key) {
  return entry.find(key).value_or(entry.get("file", {}));
}

TrackPlayback read_playback(const Table& entry, const TrackFile& recording) {
  TrackPlayback playback{.scale = recording.columns.x_unit};
  if (!entry.has("frame_rate") && (recording.frame_rate || recording.columns.has_only_times())) {
    playback.frame_rate = recording.frame_rate.value_or(1.0);
  } else {
    playback.frame_rate = entry.get("frame_rate", "frames a second").number(recording_rates);
  }
  if (recording.has_clock_times)
    playback.start = recording.tracks.front().rows.front().frame / playback.frame_rate;
  entry.read("start", playback.start, recording_times);
  entry.read(
      "end", playback.end,
      {.low = playback.start, .high = unlimited, .excludes_low = true, .unit = Unit::Seconds});
  entry.read("scale", playback.scale, positive(1e3));
  entry.read("offset", playback.offset, between(-1e8, 1e8, Unit::Metres));
  return playback;
}

/// Nothing for a walker who is not there between `start` and `end`.
std::optional<ScriptedObstacle> script_walker(const RecordedTrack& track,
                                              const TrackPlayback& playback,
                                              const std::string& file) {
  const double length = playback.end - playback.start;
  ScriptedObstacle walker{
      .appears = playback.waypoint_of(track.rows.front()).time,
      .vanishes = std::min(playback.waypoint_of(track.rows.back()).time, length)};
  if (walker.appears > length || !walker.exists_at(std::max(walker.appears, 0.0))) {
    return std::nullopt;
  }

  WaypointScript script;
  for (const RecordedTrack::Row& row : track.rows) {
    const Waypoint point = playback.waypoint_of(row);
    const auto [x, y] = point.position;
    if (!coordinate_range.contains(x) || !coordinate_range.contains(y)) {
      throw InputError(fmt::format(
          "{}:{}: [{:g}, {:g}] is over {:g} m from the origin; check 'scale' and 'offset'", file,
          row.line, x, y, coordinate_range.high));
    }
    if (!script.points.empty() && !(point.time > script.points.back().time + 1e-6)) {
      throw InputError(fmt::format(
          "{}:{}: expected 1 microsecond or more between a walker's rows; check 'frame_rate'", file,
          row.line));
    }
    script.points.push_back(point);
  }
  script.jumps = find_jumps(script.points, PathSource::Recorded);
  walker.script = std::move(script);
  return walker;
}

struct RecordingSpan {
  double first = 0.0;  // s
  double last = 0.0;

  [[nodiscard]] std::string describe() const {
    return fmt::format("the recording runs from {:.12g} s to {:.12g} s", first, last);
  }
};

RecordingSpan span_of(const TrackFile& recording, double frame_rate) {
  double last = -unlimited;
  for (const RecordedTrack& track : recording.tracks)
    last = std::max(last, track.rows.back().frame);
  return {.first = recording.tracks.front().rows.front().frame / frame_rate,
          .last = last / frame_rate};
}

void check_appearance(const ScenarioBuilder& builder, const Table& entry,
                      std::span<const ScriptedObstacle> walkers, const RecordingSpan& span,
                      const TrackPlayback& playback) {
  if (walkers.empty()) {
    const double as_frame = playback.start / playback.frame_rate;
    const bool may_be_frame = playback.start > span.last && as_frame <= span.last;
    entry.fail(concat(
        "nobody walks between 'start' and 'end': ", span.describe(),
        may_be_frame ? "; 'start' may be a frame, which would be " + to_text(as_frame) : ""));
  }
  const double first = std::ranges::min_element(walkers, {}, &ScriptedObstacle::appears)->appears;
  // A run that the command line cuts short is no fault of the file.
  const double length =
      builder.overrides.duration ? unlimited : builder.scenario.duration.value_or(unlimited);
  if (first > length || (first > longest_empty_start && !entry.has("start"))) {
    value_at(entry, "start")
        .warn(concat("nobody appears for ", to_text(first), " s, and ", span.describe(),
                     "; set 'start' to skip the wait"));
  }
}

bool crosses_floor(const World& world, const Segment& step) {
  constexpr int samples = 16;
  for (int i = 0; i <= samples; ++i) {
    const Vec2 point = step.from + (step.to - step.from) * (static_cast<double>(i) / samples);
    if (world.map ? !world.map->is_blocked(point) : world.bounds().contains(point)) return true;
  }
  return false;
}

void check_place(const World& world, const Table& entry,
                 std::span<const ScriptedObstacle> walkers) {
  Bounds area;
  for (const ScriptedObstacle& walker : walkers) {
    const std::vector<Waypoint>& points = std::get<WaypointScript>(walker.script).points;
    Vec2 before = points.front().position;
    for (const Waypoint& point : points) {
      if (crosses_floor(world, {std::exchange(before, point.position), point.position})) return;
      area = area.joined(Bounds::around(point.position));
    }
  }
  value_at(entry, "offset")
      .warn(fmt::format("no walker ever comes {}, as they keep to x = {:g} to {:g} and y = {:g} to "
                        "{:g}; check 'offset' and 'scale'",
                        world.map ? "into the map's free space" : "onto the field", area.low.x,
                        area.high.x, area.low.y, area.high.y));
}

Body read_walker_body(const Table& entry) {
  Body body{.kind = BodyKind::Obstacle, .radius = 0.25, .height = 1.7, .comes_and_goes = true};
  entry.read("radius", body.radius, range_of(&Body::radius).usually(0, 4));  // up to a van's
  entry.read("height", body.height, range_of(&Body::height).usually(0, 5));
  return body;
}

void read_tracks_entry(ScenarioBuilder& builder, const Table& entry, std::size_t index) {
  const Value file = entry.get("file", "a file with rows of frame, id, x and y");
  const Source source = file.file(track_files, builder.sources);
  std::vector<std::string> warnings;
  const TrackFile recording = read_track_file(
      source, {.columns = read_column_names(entry), .prefers_times = !entry.has("frame_rate")},
      warnings);
  for (const std::string& doubt : warnings) file.warn(doubt);
  const TrackPlayback playback = read_playback(entry, recording);
  for (const TrackDoubt& doubt :
       find_track_doubts(recording, playback.frame_rate, playback.scale)) {
    if (doubt.is_fatal) value_at(entry, doubt.key).fail(doubt.text);
    value_at(entry, doubt.key).warn(doubt.text);
  }

  Body body = read_walker_body(entry);
  const std::string stem =
      read_name(entry, index == 0 ? "walker" : concat("walker", index + 1, "-"));
  std::vector<ScriptedObstacle>& obstacles = builder.scenario.obstacles;
  const std::size_t first_walker = obstacles.size();
  for (const RecordedTrack& track : recording.tracks) {
    auto walker = script_walker(track, playback, source.name);
    if (!walker) continue;
    if (builder.scenario.world.body_count() == max_bodies) {
      file.fail(
          concat("expected at most ", max_bodies, " bodies; choose a part by 'start' and 'end'"));
    }
    body.name = stem + printable(track.id);
    walker->id = builder.add_body(body, {}, entry);
    obstacles.push_back(std::move(*walker));
  }

  const auto walkers = std::span(obstacles).subspan(first_walker);
  check_appearance(builder, entry, walkers, span_of(recording, playback.frame_rate), playback);
  check_place(builder.scenario.world, entry, walkers);
}

}  // namespace

void read_tracks(ScenarioBuilder& builder, const Table& file) {
  const std::vector<Table> entries = file.tables(
      "tracks",
      keys_of<Body>({"file", "name", "frame_rate", "start", "end", "offset", "scale", "columns"}));
  for (std::size_t i = 0; i < entries.size(); ++i) read_tracks_entry(builder, entries[i], i);
}

}  // namespace omnipitch
