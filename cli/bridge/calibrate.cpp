#include <algorithm>
#include <iterator>
#include <utility>

#include "omnipitch/bridge/config/file_edit.h"
#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/bridge/tools/calibration_tables.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/pixel_flags.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr int settling_pictures = 30;  // a live camera finds its exposure in these

struct CalibrateFlags {
  std::string file;
  std::vector<std::string> points;
  std::vector<std::string> colours;
  std::string floor_tags;
  std::optional<double> height;
  bool board = false;
  bool learns_colours = false;
  std::string out;
};

void throw_if_interrupted() {
  if (was_interrupted()) throw std::runtime_error("interrupted");
}

Picture settled_picture(Camera& camera) {
  Picture picture;
  for (int taken = 0; taken < settling_pictures;) {
    throw_if_interrupted();
    Picture next;
    const ReadStatus status = camera.read(next);
    if (status == ReadStatus::Ended) break;
    if (status == ReadStatus::NotYet) continue;
    picture = std::move(next);
    ++taken;
  }
  if (picture.rgb.empty()) throw InputError("the recording has no picture");
  return picture;
}

std::vector<MarkedPoint> parse_points(const std::vector<std::string>& texts) {
  std::vector<MarkedPoint> points;
  for (const std::string& text : texts) {
    const auto [pixel, place] = parse_pair("--point", text);
    points.push_back({parse_two_numbers("--point", pixel), parse_two_numbers("--point", place)});
  }
  return points;
}

void calibrate_by_board(Source& source, const BridgeConfig& config,
                        const CalibrationOutput& output) {
  const std::unique_ptr<Camera> camera =
      config.vision.camera.is_emulated ? open_board_camera(config) : open_camera(config);
  if (!camera->is_recording())
    tell("move the board slowly through all of the view, tilting it this way and that");
  source.text =
      with_table(source.text, "lens", calibrate_lens(*camera, throw_if_interrupted, output));
  tell("a new lens needs a new pose: next, calibrate with --floor-tags or --point");
}

void calibrate_by_floor(Source& source, BridgeConfig config, const CalibrateFlags& flags,
                        const CalibrationOutput& output) {
  std::optional<Vec2> rectangle;
  if (!flags.floor_tags.empty())
    rectangle = parse_two_numbers("--floor-tags", flags.floor_tags, {.low = 0.2, .high = 30});
  PoseRequest request{.points = parse_points(flags.points),
                      .are_tags = rectangle.has_value(),
                      .height = flags.height,
                      .targets = config.targets()};
  std::vector<ColourSample> samples = parse_samples(flags.colours);
  const Picture picture =
      settled_picture(*(config.vision.camera.is_emulated ? open_demo_camera(config, rectangle)
                                                         : open_camera(config)));

  if (rectangle) request.points = find_floor_tags(picture, *rectangle);
  if (!request.points.empty()) {
    const PoseTables tables = calibrate_pose(config.vision, picture, request, output);
    if (tables.lens) source.text = with_table(source.text, "lens", *tables.lens);
    source.text = with_table(source.text, "pose", tables.pose);
  }
  if (flags.learns_colours) {
    config = read_bridge(source);
    std::ranges::copy(sample_targets(config.vision, config.targets(), picture, output),
                      std::back_inserter(samples));
  }
  if (!samples.empty())
    source.text = with_table(source.text, "colours",
                             calibrate_colours(config.vision.colours, picture, samples, output));
}

void calibrate_command(const CalibrateFlags& flags) {
  const bool finds_pose = !flags.points.empty() || !flags.floor_tags.empty();
  const bool uses_floor = finds_pose || !flags.colours.empty() || flags.learns_colours;
  if (!uses_floor && !flags.board)
    throw InputError(
        "expected some --point or --colour, or --floor-tags, --board or --learn-colours; see "
        "--help");
  if (uses_floor && flags.board)
    throw InputError("--board needs a run of its own, before the others");
  if (flags.height && !finds_pose) throw InputError("--height needs --floor-tags or --point");
  Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  tell_warnings(config.warnings);
  if (config.vision.camera.output == CameraOutput::LeaguePoses) {
    throw InputError("the league's vision is calibrated in its own software");
  }
  refuse_overwriting(flags.out, config.vision.camera.path);

  catch_interrupts();
  const CalibrationOutput output{.print = print, .warn = tell};
  if (flags.board) {
    calibrate_by_board(source, config, output);
  } else {
    calibrate_by_floor(source, config, flags, output);
  }
  write_bridge(source, flags.out);
}

}  // namespace

void add_calibrate(CommandLine& program) {
  const auto flags = std::make_shared<CalibrateFlags>();
  Subcommand command =
      program.add("calibrate", "Find a bridge camera's lens and pose, and learn its colours",
                  "omnipitch calibrate my-lab.toml --floor-tags 2.0,1.4 --out my-lab.toml");
  command.argument("BRIDGE_FILE", flags->file, "The file to start from");
  command.flag("--board", flags->board,
               "Measure the lens from the sheet's chessboard, waved under the camera");
  command.option(
      "--floor-tags X,Y", flags->floor_tags,
      "Find the pose from the sheet's four tags, whose middles make a rectangle of X by Y m");
  command.option("--point U,V=X,Y", flags->points,
                 "A pixel and its place on the floor in m: 3 or more, or 4 without depth");
  command.exclude("--floor-tags", "--point");
  command.option("--height M", flags->height, {.low = 0.5, .high = 100},
                 "The camera's measured height, which sets the focal length of an unmeasured lens");
  command.flag("--learn-colours", flags->learns_colours,
               "Sample the colours of all markers that are seen");
  command.option("--colour NAME=U,V", flags->colours,
                 "A pixel that shows that colour; samples of one name are averaged");
  command.option("--out FILE", flags->out, "Write the calibrated file, which may be the same one");
  command.on_run([flags] { calibrate_command(*flags); });
}

}  // namespace omnipitch::bridge
