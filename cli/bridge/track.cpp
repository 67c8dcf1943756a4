#include "omnipitch/agents/builtin.h"
#include "omnipitch/bridge/tools/tracking_report.h"
#include "omnipitch/bridge/vision/annotation.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/server/scenario/scenario_reader.h"

namespace omnipitch::bridge {
namespace {

struct TrackFlags {
  std::string file;
  std::string trace;
  std::string picture;
  std::string scenario;
  std::optional<double> duration;
};

std::optional<OutputFile> open_output(const std::string& path, const Source& source,
                                      const BridgeConfig& config) {
  if (path.empty()) return std::nullopt;
  refuse_overwriting(path, source.name);
  refuse_overwriting(path, config.vision.camera.path);
  return OutputFile(path);
}

void track_command(const TrackFlags& flags) {
  const Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  tell_warnings(config.warnings);
  if (config.vision.camera.output == CameraOutput::LeaguePoses && !flags.picture.empty()) {
    throw InputError("--picture: the league's vision sends poses, not pictures");
  }
  refuse_overwriting(flags.trace, flags.picture);
  std::optional<World> world;
  if (!flags.scenario.empty()) world = load_scenario(flags.scenario, builtin_agents()).world;
  const World* known = world ? &*world : nullptr;
  const std::unique_ptr<Camera> camera = open_camera(config);
  std::optional<OutputFile> trace = open_output(flags.trace, source, config);
  std::optional<OutputFile> png = open_output(flags.picture, source, config);
  if (trace) trace->write(TrackingReport::trace_header);

  catch_interrupts();
  Tracker tracker(config.vision, config.targets(), known);
  TrackingReport report(tracker);
  Picture picture;
  Picture next;
  for (ReadStatus status = ReadStatus::NotYet; status != ReadStatus::Ended && !was_interrupted();) {
    status = camera->read(next);
    if (status != ReadStatus::Taken) continue;
    if (next.time >= flags.duration.value_or(unlimited)) break;
    std::swap(picture, next);
    tracker.update(picture);

    if (trace) trace->write(report.trace_rows(picture.time));
    if (const std::string poses = report.add_picture(picture.time); !poses.empty()) print(poses);
  }

  if (trace) trace->flush();
  if (png && report.pictures() > 0) png->write(annotated_png(picture, tracker, known));
  if (png) png->flush();
  print(report.summary());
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
  command.option("--scenario SCENARIO", flags->scenario,
                 "Expect its map and walls on the floor, and draw them into the picture");
  command.option("--duration S", flags->duration, positive(unlimited),
                 "End after this many seconds, and not at Ctrl-C");
  command.on_run([flags] { track_command(*flags); });
}

}  // namespace omnipitch::bridge
