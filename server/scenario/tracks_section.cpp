#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/track_file.h"
#include "omnipitch/server/scenario/obstacle_paths.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr Range recording_times{.low = -1e12, .high = 1e12};  // s
constexpr double longest_empty_start = 60.0;                  // s for the first walker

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
  names.emplace_back();  // so none is guessed
  const auto columns = find_track_columns({names.begin(), names.end()});
  if (!columns) value->fail(concat("expected ", expected));
  return columns;
}

TrackPlayback read_playback(const Table& entry, const TrackColumns& columns) {
  TrackPlayback playback{.scale = columns.unit};
  if (entry.has("frame_rate") || !columns.has_seconds) {
    playback.frame_rate =
        entry.get("frame_rate", "frames a second").number({.low = 1e-3, .high = 1e9});
  }
  entry.read("start", playback.start, recording_times);
  entry.read("end", playback.end, {.low = playback.start, .high = unlimited, .excludes_low = true});
  entry.read("scale", playback.scale, positive(1e3));
  entry.read("offset", playback.offset, {.low = -1e8, .high = 1e8});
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

/// Pixels, centimetres, a wrong frame rate and swapped columns all show in the speed.
void check_walking_speed(const TrackFile& recording, const TrackPlayback& playback,
                         const Value& file, std::vector<std::string>& warnings) {
  std::vector<double> speeds;
  for (const RecordedTrack& track : recording.tracks) {
    for (std::size_t i = 1; i < track.rows.size(); ++i) {
      const Waypoint from = playback.waypoint_of(track.rows[i - 1]);
      const Waypoint to = playback.waypoint_of(track.rows[i]);
      const double speed = distance(from.position, to.position) / (to.time - from.time);
      if (!std::isnan(speed)) speeds.push_back(speed);
    }
  }
  if (speeds.empty()) file.fail("no id has more than one row; check the order of its 'columns'");
  const auto median = speeds.begin() + std::ssize(speeds) / 2;
  std::ranges::nth_element(speeds, median);

  const std::string doubt = fmt::format(
      "the median walker moves at {:.3g} m/s; check 'frame_rate', 'scale' and 'columns'", *median);
  if (*median > speed_range.high) file.fail(doubt);
  if (*median > fastest_walker) warnings.push_back(doubt);
}

std::string describe_span(const TrackFile& recording, const TrackPlayback& playback) {
  double last = -unlimited;
  for (const RecordedTrack& track : recording.tracks)
    last = std::max(last, track.rows.back().frame);
  return fmt::format("the recording runs from {:.12g} s to {:.12g} s",
                     recording.tracks.front().rows.front().frame / playback.frame_rate,
                     last / playback.frame_rate);
}

void read_tracks_entry(ScenarioBuilder& builder, const Table& entry, std::size_t index) {
  const Value file = entry.get("file", "a file with rows of frame, id, x and y");
  const Source source = file.file(track_files, builder.sources);
  std::vector<std::string> warnings;
  const TrackFile recording = read_track_file(source, read_column_names(entry), warnings);
  const TrackPlayback playback = read_playback(entry, recording.columns);
  check_walking_speed(recording, playback, file, warnings);

  Body body{.kind = BodyKind::Obstacle, .radius = 0.25, .height = 1.7, .comes_and_goes = true};
  entry.read_quantities(body);
  const std::string stem =
      read_name(entry, index == 0 ? "walker" : concat("walker", index + 1, "-"));
  double first_appearance = unlimited;
  for (const RecordedTrack& track : recording.tracks) {
    auto walker = script_walker(track, playback, source.name);
    if (!walker) continue;
    if (builder.scenario.world.body_count() == max_bodies) {
      file.fail(
          concat("expected at most ", max_bodies, " bodies; choose a part by 'start' and 'end'"));
    }
    body.name = stem + printable(track.id);
    walker->id = builder.add_body(body, {}, entry);
    first_appearance = std::min(first_appearance, walker->appears);
    builder.scenario.obstacles.push_back(std::move(*walker));
  }

  if (first_appearance == unlimited) {
    entry.fail("nobody walks between 'start' and 'end': " + describe_span(recording, playback));
  }
  if (!entry.has("start") && first_appearance > longest_empty_start) {
    warnings.push_back(describe_span(recording, playback) + "; set 'start' to skip the wait");
  }
  for (const std::string& doubt : warnings) file.warn(doubt);
}

}  // namespace

void read_tracks(ScenarioBuilder& builder, const Table& file) {
  const std::vector<Table> entries = file.tables(
      "tracks",
      keys_of<Body>({"file", "name", "frame_rate", "start", "end", "offset", "scale", "columns"}));
  for (std::size_t i = 0; i < entries.size(); ++i) read_tracks_entry(builder, entries[i], i);
}

}  // namespace omnipitch
