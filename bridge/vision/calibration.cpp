#include "omnipitch/bridge/vision/calibration.h"

#include <algorithm>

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

std::vector<Vec2> residuals_with_tilt(const Lens& lens, std::span<const MarkedPoint> points,
                                      Vec2 tilt) {
  const CameraModel camera_model(lens, pose_with_tilt(lens, points, tilt));
  std::vector<Vec2> residuals;
  for (const MarkedPoint& point : points)
    residuals.push_back(camera_model.position_of(point.pixel, 0.0) - point.place);
  return residuals;
}

/// By Gauss and Newton, from looking straight down.
Vec2 tilt_from_points(const Lens& lens, std::span<const MarkedPoint> points) {
  constexpr int iterations = 30;
  constexpr double delta = 1e-6;        // rad
  constexpr double longest_step = 0.1;  // rad
  Vec2 tilt;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const std::vector<Vec2> residuals = residuals_with_tilt(lens, points, tilt);
    const std::vector<Vec2> after_x = residuals_with_tilt(lens, points, tilt + Vec2{delta, 0.0});
    const std::vector<Vec2> after_y = residuals_with_tilt(lens, points, tilt + Vec2{0.0, delta});
    TwoUnknowns equations;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Vec2 by_x = (after_x[i] - residuals[i]) / delta;
      const Vec2 by_y = (after_y[i] - residuals[i]) / delta;
      equations.add({by_x.x, by_y.x}, -residuals[i].x);
      equations.add({by_x.y, by_y.y}, -residuals[i].y);
    }
    tilt += at_most(equations.solve(), longest_step);
  }
  return tilt;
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

  const Vec2 tilt = floor ? floor->tilt : tilt_from_points(lens, points);
  PoseFit fit{.pose = pose_with_tilt(lens, points, tilt)};
  for (const Vec2 residual : residuals_with_tilt(lens, points, tilt)) {
    fit.errors.push_back(length(residual));
    fit.error += dot(residual, residual) / static_cast<double>(points.size());
  }
  fit.error = std::sqrt(fit.error);
  return fit;
}

Rgb sample_colour(const Picture& picture, Vec2 pixel) {
  const auto x = static_cast<int>(std::lround(pixel.x));
  const auto y = static_cast<int>(std::lround(pixel.y));
  if (!picture.contains(x - 1, y - 1) || !picture.contains(x + 1, y + 1)) {
    throw InputError("the pixel " + to_text(pixel.x) + "," + to_text(pixel.y) +
                     " is not within the picture");
  }
  Rgb sum;
  for (const int row : {y - 1, y, y + 1}) {
    for (const int column : {x - 1, x, x + 1}) sum = sum + picture.colour_at(column, row);
  }
  return sum / 9;
}

}  // namespace omnipitch::bridge
