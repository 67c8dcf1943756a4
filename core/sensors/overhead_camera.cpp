#include "omnipitch/core/sensors/overhead_camera.h"

#include <algorithm>
#include <array>
#include <bitset>

namespace omnipitch {
namespace {

constexpr double widest_for_one_camera = 10.0;  // m
constexpr double nearest_to_lens = 0.5;         // m; a ball that flies higher is not seen

/// A ball is looked at in its centre and at six points around it. In radii.
constexpr auto ball_samples = std::to_array<Vec2>(
    {{0, 0}, {0.7, 0}, {0.35, 0.606}, {-0.35, 0.606}, {-0.7, 0}, {-0.35, -0.606}, {0.35, -0.606}});

}  // namespace

bool OverheadCamera::is_above(const Ball& ball) const {
  return ball.motion.height <= height - nearest_to_lens;
}

double OverheadCamera::visible_share(const World& world, const Scene& scene,
                                     const Ball& ball) const {
  const double radius = world.ball_spec.radius;
  const double level = ball.motion.height + radius;
  std::bitset<ball_samples.size()> hidden;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    const BodyState& state = scene.bodies[id];
    if (id == world.ball || !state.present || body.height <= level) continue;

    const double share_of_way = std::min((body.height - level) / (height - level), 1.0);
    const auto gap_to_sight_line = [&](Vec2 point) {
      const Segment below_its_top{point, point + (position - point) * share_of_way};
      return distance(below_its_top, state.position) - body.radius;
    };
    if (gap_to_sight_line(ball.position) > radius) continue;
    for (std::size_t i = 0; i < ball_samples.size(); ++i) {
      if (gap_to_sight_line(ball.position + ball_samples[i] * radius) < 0.0) hidden.set(i);
    }
  }
  return static_cast<double>(hidden.size() - hidden.count()) / hidden.size();
}

std::vector<OverheadCamera> place_overhead_cameras(const Pitch& pitch, std::uint32_t count) {
  if (count == 0) count = pitch.length > widest_for_one_camera ? 2 : 1;
  std::vector<Vec2> sides{{0, 0}};
  if (count == 2) sides = {{-1, 0}, {1, 0}};
  if (count == 4) sides = {{1, 1}, {1, -1}, {-1, -1}, {-1, 1}};

  std::vector<OverheadCamera> cameras;
  cameras.reserve(sides.size());
  for (const Vec2 side : sides) {
    cameras.push_back({.position = {side.x * pitch.length / 4, side.y * pitch.width / 4},
                       .height = count == 4 ? 4.0 : 6.0,
                       .side = side});
  }
  return cameras;
}

const OverheadCamera& nearest_camera(std::span<const OverheadCamera> cameras, Vec2 point) {
  return *std::ranges::min_element(
      cameras, {}, [&](const OverheadCamera& camera) { return distance(camera.position, point); });
}

}  // namespace omnipitch
