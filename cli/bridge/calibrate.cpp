#include <utility>

#include "omnipitch/bridge/config/file_edit.h"
#include "omnipitch/bridge/tools/calibration_tables.h"
#include "omnipitch/cli/bridge/commands.h"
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
  std::string out;
};

Vec2 parse_two_numbers(const std::string& what, const std::string& text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string::npos)
    throw InputError(what + ": expected two numbers with a comma between them, found " +
                     quote(text));
  return {parse_number(what, text.substr(0, comma), {}),
          parse_number(what, text.substr(comma + 1), {})};
}

Picture settled_picture(Camera& camera) {
  catch_interrupts();
  Picture picture;
  for (int taken = 0; taken < settling_pictures;) {
    if (was_interrupted()) throw std::runtime_error("interrupted");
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

std::vector<ColourSample> parse_samples(const std::vector<std::string>& texts) {
  std::vector<ColourSample> samples;
  for (const std::string& text : texts) {
    const auto [name, pixel] = parse_pair("--colour", text);
    samples.push_back({lower_case(name), parse_two_numbers("--colour", pixel)});
  }
  return samples;
}

void calibrate_command(const CalibrateFlags& flags) {
  if (flags.points.empty() && flags.colours.empty())
    throw InputError("expected some --point or --colour; see --help");
  Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  if (config.vision.camera.output == CameraOutput::LeaguePoses) {
    throw InputError("the league's vision is calibrated in its own software");
  }
  refuse_overwriting(flags.out, config.vision.camera.path);
  const Picture picture = settled_picture(*open_camera(config));

  const CalibrationOutput output{.print = print, .warn = tell};
  if (!flags.points.empty()) {
    source.text = with_table(
        source.text, "pose",
        calibrate_pose(config.vision.camera, picture, parse_points(flags.points), output));
  }
  if (!flags.colours.empty()) {
    source.text = with_table(
        source.text, "colours",
        calibrate_colours(config.vision.colours, picture, parse_samples(flags.colours), output));
  }
  try {
    (void)read_bridge(source);
  } catch (const InputError& error) {
    throw InputError(std::string("nothing is written, as the new file would be refused: ") +
                     error.what());
  }
  if (flags.out.empty()) return tell("nothing is written without --out");

  OutputFile file(flags.out);
  file.write(source.text);
  file.flush();
  tell("wrote " + flags.out);
}

}  // namespace

void add_calibrate(CommandLine& program) {
  const auto flags = std::make_shared<CalibrateFlags>();
  Subcommand command = program.add("calibrate", "Find a bridge camera's pose and learn its colours",
                                   "omnipitch calibrate my-lab.toml --point 320,240=0,0 --point "
                                   "514,240=1,0 --point 320,85=0,0.8 "
                                   "--colour green=402,171 --out my-lab.toml");
  command.argument("BRIDGE_FILE", flags->file, "The file to start from");
  command.option("--point U,V=X,Y", flags->points,
                 "A pixel and its place on the floor in m: 3 or more, or 4 without depth");
  command.option("--colour NAME=U,V", flags->colours,
                 "A pixel that shows that colour; samples of one name are averaged");
  command.option("--out FILE", flags->out, "Write the calibrated file, which may be the same one");
  command.on_run([flags] { calibrate_command(*flags); });
}

}  // namespace omnipitch::bridge
