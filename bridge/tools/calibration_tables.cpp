#include "omnipitch/bridge/tools/calibration_tables.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "omnipitch/bridge/vision/image/colour_classifier.h"
#include "omnipitch/bridge/vision/tracker.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr double worst_fit = 0.03;  // m; beyond it a point is wrong, and nothing is written
constexpr double worst_height_mismatch = 0.04;  // share
constexpr double absurd_height_mismatch = 0.2;
constexpr double lowest_camera = 0.5;         // m
constexpr double highest_usual_camera = 4.2;  // m

std::string colour_line(const std::string& name, Rgb rgb) {
  const bool is_bare =
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") == std::string::npos;
  if (!is_bare)
    throw InputError("a colour's name may have only letters, digits, '-' and '_', unlike " +
                     quote(name));
  return fmt::format("{} = [{:.0f}, {:.0f}, {:.0f}]\n", name, rgb.x, rgb.y, rgb.z);
}

std::string lens_table(const Lens& lens, const std::string& origin) {
  return fmt::format(
      "# {}\nsize = [{}, {}]\nfocal = [{:.2f}, {:.2f}]\ncentre = [{:.2f}, {:.2f}]\ndistortion = "
      "[{:.4f}, {:.4f}]\n",
      origin, lens.width, lens.height, lens.focal.x, lens.focal.y, lens.centre.x, lens.centre.y,
      lens.distortion.x, lens.distortion.y);
}

std::string lens_line(const Lens& lens) {
  return fmt::format("lens: focal length {:.1f} pixels, distortion {:.3f} and {:.3f}\n",
                     lens.focal.x, lens.distortion.x, lens.distortion.y);
}

/// The lens that shows the floor just the same from `factor` times as far.
Lens lengthened(Lens lens, double factor) {
  lens.focal = lens.focal * factor;
  lens.distortion = {lens.distortion.x * square(factor),
                     lens.distortion.y * square(square(factor))};
  return lens;
}

std::ptrdiff_t count_tops(const VisionConfig& vision, std::span<const Target> targets,
                          const Picture& picture) {
  Tracker tracker(vision, targets);
  tracker.update(picture);
  return std::ranges::count_if(tracker.tracks(), [](const Track& track) {
    return track.detection && track.target.marker.role == MarkerRole::RobotTop;
  });
}

/// `vision` has the fitted camera. `known_height` is by depth or by a tape measure.
void refuse_absurd_scale(VisionConfig vision, const Picture& picture, const PoseRequest& request,
                         std::optional<double> known_height, double file_height) {
  const Vec3 position = vision.camera.pose.position;
  const auto refuse = [&](const std::string& problem) {
    throw InputError(fmt::format("the points put the camera {:.2f} m up, {}. Nothing is written",
                                 position.z, problem));
  };
  if (position.z < lowest_camera) refuse("which is too low; expected places in m");
  if (known_height && std::abs(std::log(position.z / *known_height)) > absurd_height_mismatch)
    refuse(fmt::format("but it is {:.2f} m up; expected places in m, and the right [lens]",
                       *known_height));
  if (request.are_tags) return;  // their own size has confirmed the scale

  if (count_tops(vision, request.targets, picture) > 0) return;
  for (const auto& [name, metres] :
       {std::pair{"feet", 0.3048}, {"inches", 0.0254}, {"cm", 0.01}, {"mm", 0.001}}) {
    vision.camera.pose.position = position * metres;
    if (position.z * metres >= lowest_camera && count_tops(vision, request.targets, picture) > 0)
      refuse(concat("but the robots' tops have their size only if the places are in ", name,
                    "; expected m"));
  }
  if (!known_height && position.z > std::max(highest_usual_camera, 1.25 * file_height))
    refuse(
        "which is higher than most rooms; expected places in m. If it is true, confirm it with "
        "--height");
}

/// Adds the view if it differs from all before it. Returns whether it did.
bool add_if_new(std::vector<std::vector<Vec2>>& views, const std::vector<Vec2>& corners,
                double least_shift) {
  const auto is_alike = [&](const std::vector<Vec2>& view) {
    // The board is found from either end.
    return std::min(distance(view.front(), corners.front()) + distance(view.back(), corners.back()),
                    distance(view.front(), corners.back()) +
                        distance(view.back(), corners.front())) < 2 * least_shift;
  };
  if (corners.empty() || std::ranges::any_of(views, is_alike)) return false;
  views.push_back(corners);
  return true;
}

/// A corner of the picture that the board has not come near, or no text.
std::string unvisited_corner(std::span<const std::vector<Vec2>> views, const Picture& picture) {
  for (const auto& [name, x, y] : {std::tuple{"top left", 0, 0},
                                   {"top right", 1, 0},
                                   {"bottom left", 0, 1},
                                   {"bottom right", 1, 1}}) {
    const Vec2 corner{1.0 * x, 1.0 * y};
    const auto is_near = [&](Vec2 pixel) {
      return distance(Vec2{pixel.x / picture.width, pixel.y / picture.height}, corner) < 0.3;
    };
    if (std::ranges::none_of(views,
                             [&](const auto& view) { return std::ranges::any_of(view, is_near); }))
      return name;
  }
  return {};
}

}  // namespace

PoseTables calibrate_pose(VisionConfig vision, const Picture& picture, const PoseRequest& request,
                          const CalibrationOutput& output) {
  const std::span<const MarkedPoint> points = request.points;
  CameraConfig& camera = vision.camera;
  const bool is_lens_known =
      camera.output == CameraOutput::Kinect || camera.lens.distortion != Vec2{};
  const Lens given = camera.lens.scaled_to(picture.width, picture.height);
  camera.lens = is_lens_known ? given : fit_lens(given, points);
  const std::optional<FloorPlane> floor = fit_floor(camera, picture);
  PoseFit fit = fit_pose(camera.lens, points, request.are_tags ? std::nullopt : floor);
  if (request.height && !is_lens_known && fit.pose.position.z > 0.0) {
    const Lens other = lengthened(camera.lens, *request.height / fit.pose.position.z);
    if (is_plausible(other)) camera.lens = other;
    fit = fit_pose(camera.lens, points, std::nullopt);
  }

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
  const bool is_lens_new =
      camera.lens.focal != given.focal || camera.lens.distortion != given.distortion;
  if (is_lens_new) output.print(lens_line(camera.lens));
  output.print(fmt::format("camera: at ({:.3f}, {:.3f}), {:.3f} m up; error {:.1f} mm rms\n",
                           position.x, position.y, position.z, 1000 * fit.error));

  const bool fits = fit.error <= worst_fit && position.z > 0.0;  // false for NaN
  if (!fits) {
    throw InputError(request.are_tags
                         ? "the floor tags do not fit one camera, so nothing is written. Check "
                           "that they make a rectangle, "
                           "with x from 247 to 246, and measure the lens with --board"
                         : "the points do not fit one camera, so nothing is written. Check each "
                           "pair, that the places are in m, and "
                           "that +y is a quarter turn counter-clockwise from +x, seen from above");
  }
  const double file_height = std::exchange(camera.pose, fit.pose).position.z;
  refuse_absurd_scale(vision, picture, request, floor ? floor->distance : request.height,
                      file_height);
  if (floor && std::abs(floor->distance / position.z - 1.0) > worst_height_mismatch) {
    output.warn(
        "depth and the points disagree about the camera's height; check the points' units and "
        "[lens] focal");
  }
  return {.pose = fmt::format(
              "# Calibrated from {} points, with an error of {:.1f} mm rms.\n"
              "position = [{:.4f}, {:.4f}, {:.4f}]\nangles_degrees = [{:.3f}, {:.3f}, {:.3f}]\n",
              points.size(), 1000 * fit.error, position.x, position.y, position.z,
              angles.x / degree, angles.y / degree, angles.z / degree),
          .lens = is_lens_new
                      ? std::optional(lens_table(camera.lens, "Fitted to the points on the floor."))
                      : std::nullopt};
}

std::string calibrate_lens(Camera& camera, const std::function<void()>& check_interrupt,
                           const CalibrationOutput& output) {
  constexpr std::size_t fewest_views = 8;
  constexpr std::size_t enough_views = 20;
  constexpr std::size_t most_views = 60;
  constexpr double worst_error = 0.002;  // of the picture's width
  constexpr double worst_focal_doubt = 0.02;
  std::vector<std::vector<Vec2>> views;
  std::string lacking;
  Picture picture;
  while (views.size() < enough_views || (!lacking.empty() && views.size() < most_views)) {
    check_interrupt();
    const ReadStatus status = camera.read(picture);
    if (status == ReadStatus::Ended) break;
    if (status == ReadStatus::NotYet ||
        !add_if_new(views, find_board(picture), 0.04 * picture.width))
      continue;
    lacking = unvisited_corner(views, picture);
    if (!camera.is_recording())
      output.warn(concat("view ", views.size(), " of ", enough_views,
                         lacking.empty() ? "" : "; still wanted: the picture's ", lacking));
  }
  if (views.size() < fewest_views) {
    throw InputError(concat("the whole board shows in ", views.size(),
                            " different views; expected ", fewest_views, " or more"));
  }
  if (!lacking.empty())
    output.warn("the board never came near the picture's " + lacking +
                ", so the lens is a guess there");

  const BoardFit fit = solve_lens(picture.width, picture.height, views);
  const std::string summary = fmt::format(
      "{} views of the board, with an error of {:.2f} pixels rms", views.size(), fit.error);
  output.print(summary + "\n" + lens_line(fit.lens));
  const bool is_sure =
      fit.error <= worst_error * picture.width && fit.focal_doubt <= worst_focal_doubt;
  if (!is_sure || !is_plausible(fit.lens)) {
    throw InputError(
        "these views do not settle the lens, so nothing is written. Keep the board flat, move it "
        "slowly, and tilt it by about 30 degrees in all directions");
  }
  return lens_table(fit.lens, "Calibrated from " + summary + ".");
}

std::vector<ColourSample> sample_targets(const VisionConfig& vision,
                                         std::span<const Target> targets, const Picture& picture,
                                         const CalibrationOutput& output) {
  Tracker tracker(vision, targets);
  tracker.update(picture);
  std::vector<ColourSample> samples;
  for (const Track& track : tracker.tracks()) {
    if (!track.detection) {
      output.warn(concat(quote(track.target.name), " is not seen: ", describe(track.miss.reason)));
      continue;
    }
    const std::vector<Patch>& patches = track.target.marker.patches;
    for (auto patch = patches.begin(); patch != patches.end(); ++patch) {
      const Vec2 middle = patch->centre + patch->half * (patch->radius / 2);
      const auto covers = [&](const Patch& upper) { return upper.depth_of(middle) > 0.0; };
      if (patch->colour >= vision.colours.named.size() ||
          std::any_of(patch + 1, patches.end(), covers))
        continue;
      const Vec2 place = track.detection->position + rotated(middle, track.detection->heading);
      samples.push_back({vision.colours.named[patch->colour].name,
                         tracker.camera_model().pixel_of(above(place, track.detection->height))});
    }
  }
  if (samples.empty())
    throw InputError(
        "no coloured marker is seen to learn from; give a pixel of each colour with --colour");
  return samples;
}

std::string calibrate_colours(const ColourConfig& colours, const Picture& picture,
                              std::span<const ColourSample> pixels,
                              const CalibrationOutput& output) {
  const double widest_marker = picture.width / 8.0;  // pixels
  std::map<std::string, Rgb> samples;
  for (const auto& [name, rgb] : learn_colours(picture, pixels, widest_marker)) samples[name] = rgb;
  samples["floor"] = floor_colour_of(picture);

  std::string body;
  for (const auto& [name, rgb] : samples) body += colour_line(name, rgb);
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
