#include <fmt/core.h>

#include "omnipitch/bridge/vision/annotation.h"
#include "omnipitch/cli/bridge/bridge_file.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/csv.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double listing_interval = 1.0;  // s

struct TrackFlags {
  std::string file;
  std::string trace;
  std::string picture;
  std::optional<double> duration;
};

struct TrackedPose {
  std::string name;
  BodyState state;
  double height = 0.0;  // m
};

/// Every target, and each unmarked thing, with the pose that the latest picture gives. Nothing in
/// it is guessed: what that picture does not show is absent.
std::vector<TrackedPose> tracked_poses(const Tracker& tracker) {
  std::vector<TrackedPose> all;
  for (const Track& track : tracker.tracks()) {
    TrackedPose& seen =
        all.emplace_back(TrackedPose{.name = track.target.name, .state = {.present = false}});
    if (!track.detection) continue;
    seen.state = track.filter.predict(tracker.time());
    seen.state.position = track.detection->position;
    seen.state.heading = track.detection->heading;
    seen.height = track.detection->height;
  }
  for (std::size_t disc = 0; disc < tracker.unmarked().size(); ++disc) {
    const BodyState state = tracker.unmarked().predict(disc, tracker.time());
    if (state.present) all.push_back({.name = unmarked_name(disc), .state = state});
  }
  return all;
}

std::string trace_rows(double time, std::span<const TrackedPose> all) {
  std::string rows;
  for (const auto& [name, state, height] : all) {
    if (!state.present) continue;
    rows += fmt::format("{:.6f},{},{:.5f},{:.5f},{:.5f},{:.4f},{:.4f},{:.4f},{:.3f}\n", time,
                        csv_cell(name), state.position.x, state.position.y, state.heading,
                        state.velocity.x, state.velocity.y, state.omega, height);
  }
  return rows;
}

std::string listing(double time, std::span<const TrackedPose> all) {
  std::string text = fmt::format("{:.2f} s\n", time);
  for (const auto& [name, state, height] : all) {
    text += fmt::format("  {:12}", printable(name));
    text += !state.present ? " not seen\n"
                           : fmt::format(
                                 " x {:6.3f} m  y {:6.3f} m  heading {:6.1f} deg  speed {:4.2f} "
                                 "m/s  height {:4.2f} m\n",
                                 state.position.x, state.position.y, state.heading / degree,
                                 length(state.velocity), height);
  }
  return text;
}

std::optional<OutputFile> open_output(const std::string& path, const Source& source,
                                      const BridgeConfig& config) {
  if (path.empty()) return std::nullopt;
  refuse_overwriting(path, source.name);
  refuse_overwriting(path, config.camera.device);
  return OutputFile(path);
}

void track_floor(const TrackFlags& flags) {
  const Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  if (config.camera.kind == CameraKind::League && !flags.picture.empty()) {
    throw InputError("--picture: the league's vision sends poses, not pictures");
  }
  refuse_overwriting(flags.trace, flags.picture);
  const std::unique_ptr<Camera> camera = open_any_camera(config);
  std::optional<OutputFile> trace = open_output(flags.trace, source, config);
  std::optional<OutputFile> png = open_output(flags.picture, source, config);
  if (trace) trace->write("t,name,x,y,heading,vx,vy,omega,z\n");

  catch_interrupts();
  Tracker tracker(config, config.targets());
  Picture picture;
  Picture next;
  int pictures = 0;
  std::vector<int> detections(tracker.tracks().size());
  double listed_at = -unlimited;
  for (ReadStatus status = ReadStatus::NotYet; status != ReadStatus::Ended && !was_interrupted();) {
    status = camera->read(next);
    if (status != ReadStatus::Taken) continue;
    if (next.time >= flags.duration.value_or(unlimited)) break;
    std::swap(picture, next);
    tracker.update(picture);

    const std::vector<TrackedPose> all = tracked_poses(tracker);
    ++pictures;
    for (std::size_t i = 0; i < detections.size(); ++i)
      detections[i] += all[i].state.present ? 1 : 0;
    if (trace) trace->write(trace_rows(picture.time, all));
    if (picture.time < listed_at + listing_interval) continue;
    listed_at = picture.time;
    print(listing(picture.time, all));
  }

  if (trace) trace->flush();
  if (png && pictures > 0) png->write(annotated_png(picture, tracker));
  if (png) png->flush();
  print(fmt::format("{} pictures\n", pictures));
  for (std::size_t i = 0; i < detections.size(); ++i) {
    print(fmt::format("  {:12} seen in {}\n", printable(tracker.tracks()[i].target.name),
                      detections[i]));
  }
}

}  // namespace

void add_track(CommandLine& program) {
  const auto flags = std::make_shared<TrackFlags>();
  Subcommand command =
      program.add("track", "Print what a bridge's camera sees; no robot is contacted",
                  "omnipitch track my-lab.toml --duration 2 --picture seen.png");
  command.argument("BRIDGE_FILE", flags->file, "A file, or 'example' or 'rehearsal'");
  command.option("--trace CSV", flags->trace,
                 "Write a row for each thing in each picture that shows it");
  command.option("--picture PNG", flags->picture,
                 "Save the last picture, with what was found in it");
  command.option("--duration S", flags->duration, positive(unlimited),
                 "End after this many seconds, and not at Ctrl-C");
  command.on_run([flags] { track_floor(*flags); });
}

}  // namespace omnipitch::bridge
