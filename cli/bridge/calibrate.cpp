#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/bridge/vision/calibration.h"
#include "omnipitch/bridge/vision/image/colour_classifier.h"
#include "omnipitch/cli/bridge/bridge_file.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr int settling_pictures = 30;  // a live camera finds its exposure in these
constexpr double worst_fit = 0.03;     // m; beyond it a point is wrong, and nothing is written
constexpr double worst_height_mismatch = 0.04;  // share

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

/// The file's text with the table `name` replaced by `body`, or with that added. The rest, comments
/// included, stays as it is.
std::string with_table(const std::string& text, const std::string& name, const std::string& body) {
  const std::string header = "[" + name + "]";
  const std::string table = header + "\n" + body + "\n";
  std::string result;
  std::string comments;  // at the end of the old table; they introduce the next one
  bool is_replacing = false;
  bool is_done = false;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::string bare = lower_case(line);
    std::erase_if(bare,
                  [](char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; });
    if (bare.starts_with('[')) {
      result += std::exchange(comments, {});
      is_replacing = bare.starts_with(header);
      if (is_replacing) result += table;
      is_done = is_done || is_replacing;
    }
    if (!is_replacing) {
      result += line + "\n";
    } else if (bare.starts_with('#') || (bare.empty() && !comments.empty())) {
      comments += line + "\n";
    } else {
      comments.clear();
    }
  }
  return result + comments + (is_done ? "" : "\n" + table);
}

std::string learn_pose(const CalibrateFlags& flags, const CameraConfig& camera,
                       const Picture& picture) {
  std::vector<MarkedPoint> points;
  for (const std::string& text : flags.points) {
    const auto [pixel, place] = parse_pair("--point", text);
    points.push_back({parse_two_numbers("--point", pixel), parse_two_numbers("--point", place)});
  }
  const std::optional<FloorPlane> floor = fit_floor(camera, picture);
  const PoseFit fit = fit_pose(camera.lens, points, floor);
  const auto [position, angles] = fit.pose;
  if (floor) {
    print(fmt::format(
        "floor: {:.3f} m away by depth; {:.0f}% of the points lie on it, {:.1f} mm rms\n",
        floor->distance, 100 * floor->share, 1000 * floor->roughness));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    print(fmt::format("point ({:g}, {:g}): off by {:.1f} mm\n", points[i].place.x,
                      points[i].place.y, 1000 * fit.errors[i]));
  }
  print(fmt::format("camera: at ({:.3f}, {:.3f}), {:.3f} m up; error {:.1f} mm rms\n", position.x,
                    position.y, position.z, 1000 * fit.error));

  const bool fits = fit.error <= worst_fit;  // false for NaN
  if (!fits) {
    throw InputError(
        "the points do not fit one camera, so nothing is written. Check each pair, and "
        "that +y is a quarter turn counter-clockwise from +x, seen from above");
  }
  if (floor && std::abs(floor->distance / position.z - 1.0) > worst_height_mismatch) {
    tell(
        "depth and the points disagree about the camera's height; check the points' units and "
        "[lens] focal");
  }
  return fmt::format(
      "# Calibrated from {} points, with an error of {:.1f} mm rms.\n"
      "position = [{:.4f}, {:.4f}, {:.4f}]\nangles_degrees = [{:.3f}, {:.3f}, {:.3f}]\n",
      points.size(), 1000 * fit.error, position.x, position.y, position.z, angles.x / degree,
      angles.y / degree, angles.z / degree);
}

std::string colour_line(const std::string& name, Rgb rgb) {
  const bool is_bare =
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  if (!is_bare)
    throw InputError("a colour's name may have only letters, digits, '-' and '_', unlike " +
                     quote(name));
  return fmt::format("{} = [{:.0f}, {:.0f}, {:.0f}]\n", name, rgb.x, rgb.y, rgb.z);
}

std::string learn_colours(const CalibrateFlags& flags, const BridgeConfig& config,
                          const Picture& picture) {
  std::map<std::string, std::vector<Rgb>> samples;
  for (const std::string& text : flags.colours) {
    const auto [name, pixel] = parse_pair("--colour", text);
    samples[lower_case(name)].push_back(
        sample_colour(picture, parse_two_numbers("--colour", pixel)));
  }
  samples["floor"] = {floor_colour_of(picture)};

  std::string body;
  for (const auto& [name, all] : samples) {
    Rgb mean;
    for (const Rgb rgb : all) mean = mean + rgb / static_cast<double>(all.size());
    body += colour_line(name, mean);
  }
  print(body);

  const std::vector<NamedColour> standard = standard_colours();
  for (std::size_t id = 0; id < config.colours.size(); ++id) {
    const auto& [name, rgb] = config.colours[id];
    const bool is_own = id >= standard.size() || rgb != standard[id].rgb;
    if (is_own && !samples.contains(name)) body += colour_line(name, rgb);
  }
  return body;
}

void calibrate_floor(const CalibrateFlags& flags) {
  if (flags.points.empty() && flags.colours.empty())
    throw InputError("expected some --point or --colour; see --help");
  Source source = Sources().open(bridge_files, flags.file);
  const BridgeConfig config = read_bridge(source);
  if (config.camera.kind == CameraKind::League) {
    throw InputError("the league's vision is calibrated in its own software");
  }
  refuse_overwriting(flags.out, config.camera.device);
  const Picture picture = settled_picture(*open_any_camera(config));

  if (!flags.points.empty())
    source.text = with_table(source.text, "pose", learn_pose(flags, config.camera, picture));
  if (!flags.colours.empty())
    source.text = with_table(source.text, "colours", learn_colours(flags, config, picture));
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
  command.on_run([flags] { calibrate_floor(*flags); });
}

}  // namespace omnipitch::bridge
