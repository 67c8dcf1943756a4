#include "omnipitch/viewer/web/replay_page.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/viewer/common/recording.h"
#include "omnipitch/viewer/web/content/frame_encoder.h"
#include "omnipitch/viewer/web/content/scenery.h"
#include "omnipitch/viewer/web/page.h"

namespace omnipitch::web {
namespace {

constexpr double highest_sample_rate = 60;  // Hz
constexpr double most_poses = 2e6;          // of all bodies together, for the browser's memory

// Drawings can be a hundred times the size of the rest. These are compressed bytes.
constexpr double least_drawing_budget = 600'000;
constexpr double drawing_budget_per_second = 4000;
constexpr std::uint64_t drawing_probes = 32;

/// The ticks of a log that the page holds: every `stride`th from the first, and the last.
struct Samples {
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::uint64_t stride = 1;

  [[nodiscard]] std::uint64_t count() const { return (last - first + stride - 1) / stride + 1; }
  [[nodiscard]] std::uint64_t tick(std::uint64_t sample) const {
    return std::min(last, first + sample * stride);
  }
};

Samples choose_samples(const viewer::Recording& log, const ReplayOptions& options) {
  const World& world = log.opening().world;
  const double start = world.time_at(log.opening().first_tick);
  const double end = world.time_at(log.opening().first_tick + log.tick_count() - 1);
  const double from = options.from.value_or(start);
  const double to = options.to.value_or(end);
  if (from > end) throw InputError("--from is beyond the log's end at " + to_text(end) + " s");
  if (to < from) throw InputError("--to is before " + to_text(from) + " s, where the page begins");
  const auto tick_at = [&](double time) {
    return std::min<std::uint64_t>(world.ticks_in(std::clamp(time, start, end) - start),
                                   log.tick_count() - 1);
  };

  Samples samples{.first = tick_at(from), .last = tick_at(to)};
  const double poses = static_cast<double>(samples.last - samples.first) * world.body_count();
  samples.stride = static_cast<std::uint64_t>(
      std::ceil(std::max({1.0, world.tick_rate / highest_sample_rate, poses / most_poses})));
  return samples;
}

/// How many samples apart drawings must be to fit their budget, judged from a few of them.
std::uint64_t choose_drawing_stride(viewer::Recording& log, const Samples& samples,
                                    const FrameEncoder& encoder, const LayerChoice& wanted) {
  const std::uint64_t probes = std::min(drawing_probes, samples.count());
  Json drawn = Json::array();
  for (std::uint64_t probe = 0; probe < probes; ++probe) {
    ShapeGroups layers =
        encoder.layers(log.read(samples.tick(probe * samples.count() / probes)), wanted);
    if (!layers.empty()) drawn.push_back(std::move(layers));
  }
  if (drawn.empty()) return 1;

  const double bytes =
      static_cast<double>(compressed(drawn).size() * samples.count()) / static_cast<double>(probes);
  const double seconds = log.opening().world.time_at(samples.last - samples.first);
  const double budget = std::max(least_drawing_budget, drawing_budget_per_second * seconds);
  return static_cast<std::uint64_t>(std::ceil(bytes / budget));
}

/// Appends `[sample, value]` to the track, unless that is its latest value.
void note_change(Json& track, std::uint64_t sample, Json value) {
  if (track.empty() || track.back()[1] != value)
    track.push_back(Json::array({sample, std::move(value)}));
}

/// The same with a track for each name. A group that has gone becomes empty.
void note_changes(ShapeGroups& tracks, std::uint64_t sample, ShapeGroups groups) {
  for (const auto& [name, track] : tracks) groups.try_emplace(name, Json::array());
  for (auto& [name, shapes] : groups) note_change(tracks[name], sample, std::move(shapes));
}

/// For each number of a row, its second differences over time. Motion is smooth, so most are tiny.
class PoseColumns {
 public:
  void add(const std::vector<std::int32_t>& row) {
    columns_.resize(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      Column& column = columns_[i];
      const std::int32_t change = row[i] - std::exchange(column.value, row[i]);
      column.differences.emplace_back(change - std::exchange(column.change, change));
    }
  }

  [[nodiscard]] Json take() {
    Json lists = Json::array();
    for (Column& column : columns_) lists.emplace_back(std::move(column.differences));
    return lists;
  }

 private:
  struct Column {
    std::int32_t value = 0;
    std::int32_t change = 0;
    Json::array_t differences;
  };

  std::vector<Column> columns_;
};

void report_absent_layers(const ShapeGroups& tracks, const ReplayOptions& options) {
  for (const std::string& name : options.layers.value_or(std::set<std::string>{})) {
    const auto is_that = [&](const auto& track) {
      return track.first == name || track.first.ends_with(": " + name);  // a team's
    };
    if (name != "none" && std::ranges::none_of(tracks, is_that))
      options.notes("nobody drew a layer " + quote(name));
  }
}

Json describe_motion(viewer::Recording& log, const Samples& samples, const ReplayOptions& options) {
  const LogOpening& opening = log.opening();
  const FrameEncoder encoder(opening.world, opening.seats);
  const std::uint64_t drawing_stride = choose_drawing_stride(log, samples, encoder, options.layers);

  PoseColumns poses;
  Json status = Json::array();
  ShapeGroups marks;
  ShapeGroups layers;
  for (std::uint64_t sample = 0; sample < samples.count(); ++sample) {
    const Frame& frame = log.read(samples.tick(sample));
    poses.add(encoder.poses(frame));
    note_change(status, sample, encoder.status(frame));
    note_changes(marks, sample, encoder.marks(frame));
    if (sample % drawing_stride == 0)
      note_changes(layers, sample, encoder.layers(frame, options.layers));
  }
  report_absent_layers(layers, options);
  if (drawing_stride > 1) {
    options.notes("to stay small, the page renews drawings every " +
                  to_text(opening.world.time_at(drawing_stride * samples.stride)) +
                  " s. It does so more often with fewer --layers, or a shorter --from and --to");
  }

  const double start = opening.world.time_at(opening.first_tick + samples.first);
  const double end = opening.world.time_at(opening.first_tick + samples.last);
  std::vector<Event> events = log.events();
  std::erase_if(events, [&, margin = opening.world.dt() / 2](const Event& event) {
    return std::isnan(event.time) || event.time <= start - margin || event.time >= end + margin;
  });

  Json motion{{"start", start}, {"end", end}, {"step", opening.world.time_at(samples.stride)}};
  motion["poses"] = poses.take();
  motion["status"] = std::move(status);
  motion["marks"] = std::move(marks);
  motion["layers"] = std::move(layers);
  motion["events"] = encoder.events(events);
  return motion;
}

}  // namespace

std::string replay_page(const std::string& log_path, const ReplayOptions& options) {
  const std::unique_ptr<viewer::Recording> log = viewer::open_recording(log_path);
  if (const auto warning = log->warning()) options.notes(*warning);
  const LogOpening& opening = log->opening();

  Json replay = describe_motion(*log, choose_samples(*log, options), options);
  replay["scenery"] =
      describe_scenery(opening.scenario, opening.world, opening.seats, options.labels);
  return page_with(compressed(replay));
}

}  // namespace omnipitch::web
