#include "omnipitch/bridge/tools/calibration_tables.h"

#include <map>

#include <fmt/core.h>

#include "omnipitch/bridge/vision/image/colour_classifier.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double worst_fit = 0.03;  // m; beyond it a point is wrong, and nothing is written
constexpr double worst_height_mismatch = 0.04;  // share

std::string colour_line(const std::string& name, Rgb rgb) {
  const bool is_bare =
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  if (!is_bare)
    throw InputError("a colour's name may have only letters, digits, '-' and '_', unlike " +
                     quote(name));
  return fmt::format("{} = [{:.0f}, {:.0f}, {:.0f}]\n", name, rgb.x, rgb.y, rgb.z);
}

}  // namespace

std::string calibrate_pose(const CameraConfig& camera, const Picture& picture,
                           std::span<const MarkedPoint> points, const CalibrationOutput& output) {
  const std::optional<FloorPlane> floor = fit_floor(camera, picture);
  const PoseFit fit = fit_pose(camera.lens, points, floor);
  const auto [position, angles] = fit.pose;
  if (floor) {
    output.print(fmt::format(
        "floor: {:.3f} m away by depth; {:.0f}% of the points lie on it, {:.1f} mm rms\n",
        floor->distance, 100 * floor->share, 1000 * floor->roughness));
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    output.print(fmt::format("point ({:g}, {:g}): off by {:.1f} mm\n", points[i].place.x,
                             points[i].place.y, 1000 * fit.errors[i]));
  }
  output.print(fmt::format("camera: at ({:.3f}, {:.3f}), {:.3f} m up; error {:.1f} mm rms\n",
                           position.x, position.y, position.z, 1000 * fit.error));

  const bool fits = fit.error <= worst_fit;  // false for NaN
  if (!fits) {
    throw InputError(
        "the points do not fit one camera, so nothing is written. Check each pair, and "
        "that +y is a quarter turn counter-clockwise from +x, seen from above");
  }
  if (floor && std::abs(floor->distance / position.z - 1.0) > worst_height_mismatch) {
    output.warn(
        "depth and the points disagree about the camera's height; check the points' units and "
        "[lens] focal");
  }
  return fmt::format(
      "# Calibrated from {} points, with an error of {:.1f} mm rms.\n"
      "position = [{:.4f}, {:.4f}, {:.4f}]\nangles_degrees = [{:.3f}, {:.3f}, {:.3f}]\n",
      points.size(), 1000 * fit.error, position.x, position.y, position.z, angles.x / degree,
      angles.y / degree, angles.z / degree);
}

std::string calibrate_colours(const ColourConfig& colours, const Picture& picture,
                              std::span<const ColourSample> pixels,
                              const CalibrationOutput& output) {
  std::map<std::string, std::vector<Rgb>> samples;
  for (const auto& [name, pixel] : pixels) samples[name].push_back(sample_colour(picture, pixel));
  samples["floor"] = {floor_colour_of(picture)};

  std::string body;
  for (const auto& [name, all] : samples) {
    Rgb mean;
    for (const Rgb rgb : all) mean = mean + rgb / static_cast<double>(all.size());
    body += colour_line(name, mean);
  }
  output.print(body);

  const std::vector<NamedColour> standard = standard_colours();
  for (std::size_t id = 0; id < colours.named.size(); ++id) {
    const auto& [name, rgb] = colours.named[id];
    const bool is_own = id >= standard.size() || rgb != standard[id].rgb;
    if (is_own && !samples.contains(name)) body += colour_line(name, rgb);
  }
  return body;
}

}  // namespace omnipitch::bridge
