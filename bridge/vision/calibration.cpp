#include "omnipitch/bridge/vision/calibration.h"

#include <algorithm>
#include <iterator>
#include <tuple>

#include "omnipitch/bridge/vision/floor_tags.h"
#include "omnipitch/bridge/vision/image/point_cloud.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

constexpr int plane_trials = 200;
constexpr double plane_thickness = 0.04;  // m either way
constexpr double least_floor_share = 1.0 / 3;
constexpr double least_triangle = 1000.0;  // square pixels; points that span less are in a line

/// z = level + slope . (x, y)
struct Plane {
  Vec2 slope;
  double level = 0.0;

  [[nodiscard]] Vec3 normal() const { return above(-slope, 1.0) / length(above(slope, 1.0)); }
  [[nodiscard]] double gap_to(Vec3 point) const {
    return (point.z - level - dot(slope, point.xy())) * normal().z;
  }
};

/// The least-squares `x` for equations `dot(row, x) = value`.
class TwoUnknowns {
 public:
  void add(Vec2 row, double value) {
    first_ += row * row.x;
    second_ += row * row.y;
    right_ += row * value;
  }
  [[nodiscard]] Vec2 solve() const {
    return Vec2{cross(right_, second_), cross(first_, right_)} / cross(first_, second_);
  }

 private:
  Vec2 first_;
  Vec2 second_;
  Vec2 right_;
};

Plane plane_through(std::span<const Vec3> points) {
  Vec3 mean;
  for (const Vec3 point : points) mean = mean + point / static_cast<double>(points.size());
  TwoUnknowns equations;
  for (const Vec3 point : points) equations.add((point - mean).xy(), point.z - mean.z);
  const Vec2 slope = equations.solve();
  return {.slope = slope, .level = mean.z - dot(slope, mean.xy())};
}

std::vector<Vec3> points_near(const Plane& plane, std::span<const Vec3> points) {
  const double thickness = plane_thickness / plane.normal().z;
  std::vector<Vec3> near;
  for (const Vec3 point : points) {
    if (std::abs(point.z - plane.level - dot(plane.slope, point.xy())) < thickness)
      near.push_back(point);
  }
  return near;
}

/// With the tilt known, what is left is a turn, a shift and a scale, which have a closed form.
CameraPose pose_with_tilt(const Lens& lens, std::span<const MarkedPoint> points, Vec2 tilt) {
  const CameraModel level(lens, {.position = {0.0, 0.0, 1.0}, .angles = above(tilt, 0.0)});
  const auto count = static_cast<double>(points.size());
  Vec2 seen_mean;
  Vec2 place_mean;
  for (const MarkedPoint& point : points) {
    seen_mean += level.position_of(point.pixel, 0.0) / count;
    place_mean += point.place / count;
  }
  Vec2 turn;  // its length is the scale
  double spread = 0.0;
  for (const MarkedPoint& point : points) {
    const Vec2 seen = level.position_of(point.pixel, 0.0) - seen_mean;
    turn += to_frame(point.place - place_mean, seen);
    spread += dot(seen, seen);
  }
  turn = turn / spread;
  return {.position = above(place_mean - from_frame(seen_mean, turn), length(turn)),
          .angles = above(tilt, angle_of(turn))};
}

bool span_a_triangle(std::span<const MarkedPoint> points) {
  const Vec2 first = points[0].pixel;
  const auto from_first = [&](const MarkedPoint& point) { return distance(point.pixel, first); };
  const Vec2 base = std::ranges::max(points, {}, from_first).pixel - first;
  return std::ranges::any_of(points, [&](const MarkedPoint& point) {
    return std::abs(cross(base, point.pixel - first)) / 2 > least_triangle;
  });
}

}  // namespace

std::optional<FloorPlane> fit_floor(const CameraConfig& camera, const Picture& picture) {
  if (!camera.depth) return std::nullopt;
  std::vector<Vec3> points;  // as if the camera were at the origin and level
  PointCloud(CameraModel(camera.lens, {.position = {}}), *camera.depth)
      .for_each_point(picture, [&](Vec3 point) { points.push_back(point); });
  if (points.empty()) return std::nullopt;

  Random random(0);
  const auto any_point = [&] { return points[random.bits() % points.size()]; };
  std::vector<Vec3> floor;
  for (int trial = 0; trial < plane_trials; ++trial) {
    const Plane plane = plane_through(std::array{any_point(), any_point(), any_point()});
    if (auto near = points_near(plane, points); near.size() > floor.size()) floor = std::move(near);
  }
  floor = points_near(plane_through(floor), points);
  const double share = static_cast<double>(floor.size()) / static_cast<double>(points.size());
  if (share < least_floor_share) return std::nullopt;

  const Plane plane = plane_through(floor);
  const Vec3 up = plane.normal();
  double squares = 0.0;
  for (const Vec3 point : floor) squares += square(plane.gap_to(point));
  return FloorPlane{.tilt = {std::atan2(up.y, up.z), -std::asin(up.x)},
                    .distance = plane.gap_to({}),
                    .roughness = std::sqrt(squares / static_cast<double>(floor.size())),
                    .share = share};
}

PoseFit fit_pose(const Lens& lens, std::span<const MarkedPoint> points,
                 const std::optional<FloorPlane>& floor) {
  if (points.size() < (floor ? 3 : 4)) {
    throw InputError(floor ? "expected 3 or more marked points"
                           : "expected 4 or more marked points, as depth shows no floor");
  }
  if (!span_a_triangle(points))
    throw InputError("the marked points lie in a line; spread them over the floor");

  PoseFit fit{.pose = floor ? pose_with_tilt(lens, points, floor->tilt) : solve_pose(lens, points)};
  const CameraModel camera_model(lens, fit.pose);
  for (const MarkedPoint& point : points) {
    fit.errors.push_back(distance(camera_model.position_of(point.pixel, 0.0), point.place));
    fit.error += square(fit.errors.back()) / static_cast<double>(points.size());
  }
  fit.error = std::sqrt(fit.error);
  return fit;
}

Lens fit_lens(const Lens& lens, std::span<const MarkedPoint> points) {
  constexpr double good_fit = 0.003;     // m
  constexpr double least_benefit = 1.5;  // by which each further freedom must divide the error
  // Each point gives two equations, and the pose takes six. One or more must be left as a check.
  constexpr std::array<std::pair<std::size_t, LensFreedom>, 5> choices{{
      {5, {.distortion = true}},
      {4, {.focal = true}},
      {5, {.focal = true, .aspect = true}},
      {5, {.focal = true, .distortion = true}},
      {6, {.focal = true, .aspect = true, .distortion = true}},
  }};
  Lens best = lens;
  double least = fit_pose(lens, points, std::nullopt).error;
  for (const auto& [fewest_points, freedom] : choices) {
    if (least <= good_fit || points.size() < fewest_points) continue;
    const std::optional<Lens> other = solve_lens(lens, points, freedom);
    if (!other || !is_plausible(*other)) continue;
    // Seen from straight above, a longer lens is the same as a lower camera.
    const PoseFit fit = fit_pose(*other, points, std::nullopt);
    const bool is_tilted = length(fit.pose.angles.xy()) > 10 * degree;
    const bool keeps_focal = std::abs(std::log(other->focal.x / lens.focal.x)) < 0.3;
    if ((is_tilted || keeps_focal) && fit.error * least_benefit < least)
      std::tie(best, least) = std::pair(*other, fit.error);
  }
  return best;
}

bool is_plausible(const Lens& lens) {
  const double field_of_view = 2 * std::atan(lens.width / 2.0 / lens.focal.x);
  const Vec2 corner{lens.width - 1.0, lens.height - 1.0};
  // Distortion that is too strong folds the corners back, and no ray is found for them.
  const auto has_ray = [&](Vec2 pixel) {
    return distance(lens.pixel_of(lens.ray_of(pixel)), pixel) < 2.0;
  };
  return field_of_view > 10 * degree && field_of_view < 125 * degree &&
         std::abs(std::log(lens.focal.y / lens.focal.x)) < 0.5 &&
         std::abs(lens.distortion.x) <= 1.0 && std::abs(lens.distortion.y) <= 1.0 &&
         has_ray(corner * 0.1) && has_ray(corner * 0.9);
}

std::vector<MarkedPoint> find_floor_tags(const Picture& picture, Vec2 rectangle) {
  // The rectangle usually fills most of the view.
  const double usual_side =
      0.7 * picture.width * floor_tags[0].top.size / std::max(rectangle.x, rectangle.y);
  std::vector<Tag> tags;
  std::vector<MarkedPoint> points;
  double side = 0.0;  // pixels
  for (const double guess : {std::clamp(usual_side, 15.0, 300.0), 25.0, 80.0})
    std::ranges::copy(find_tags(picture, {.side = guess, .is_thorough = true}),
                      std::back_inserter(tags));
  for (const FloorTag& wanted : floor_tags) {
    const auto tag = std::ranges::find(tags, *wanted.top.number, &Tag::number);
    if (tag == tags.end()) {
      throw InputError(concat(
          "the floor tag ", *wanted.top.number,
          " is not seen; all four must lie flat and uncovered in the view, out of any glare"));
    }
    points.push_back({tag->centre(), place_of(wanted, rectangle)});
    side += tag->side() / floor_tags.size();
  }

  const double area =
      -cross(points[2].pixel - points[0].pixel, points[3].pixel - points[1].pixel) / 2;
  if (area <= 0.0)
    throw InputError(
        "the floor tags are out of order; expected 246, 247, 248 and 249 counter-clockwise, seen "
        "from above");
  const double size = side * std::sqrt(rectangle.x * rectangle.y / area);
  if (std::abs(std::log(size / floor_tags[0].top.size)) > 0.2) {
    throw InputError(
        concat("by those distances the floor tags would be ", std::lround(1000 * size),
               " mm wide, and not 150 mm; expected distances in m, and a sheet printed at 100%"));
  }
  return points;
}

}  // namespace omnipitch::bridge
