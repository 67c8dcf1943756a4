#include "omnipitch/agents/planners/fuzzy/sonar_bank.h"

#include "omnipitch/agents/planners/common/collision_cone.h"
#include "omnipitch/core/sensors/sonar.h"

namespace omnipitch {
namespace {

constexpr double one_degree = pi / 180;
constexpr double side_sonar_angle = 55 * one_degree;
constexpr double sonar_beam = 50 * one_degree;
constexpr double rearmost_side_angle = 100 * one_degree;

}  // namespace

SonarBank::SonarBank(const RobotSpec& spec)
    : radius_(spec.radius),
      left_{.emulated = {.angle = side_sonar_angle, .beam = sonar_beam}},
      front_{.emulated = {.angle = 0.0, .beam = sonar_beam}},
      right_{.emulated = {.angle = -side_sonar_angle, .beam = sonar_beam}} {
  for (std::size_t index = 0; index < spec.sonars.size(); ++index) {
    const double angle = wrap_angle(spec.sonars[index].angle);
    if (std::abs(angle) > rearmost_side_angle) continue;
    Sector& side = angle > 0.0 ? left_ : right_;
    (std::abs(angle) < sonar_beam / 2 ? front_ : side).sonars.push_back(index);
  }
}

SonarRanges SonarBank::read(const PlannerInput& input) const {
  return {.left = read(left_, input), .front = read(front_, input), .right = read(right_, input)};
}

double SonarBank::read(const Sector& sector, const PlannerInput& input) {
  const Observation& now = input.now;
  if (sector.sonars.empty())
    return read_sonar(now.world, now.scene, now.neighbours, input.own.id, sector.emulated);

  const std::vector<double>& readings = input.own.onboard.sonars;
  double least = unlimited;
  for (const std::size_t index : sector.sonars) least = std::min(least, readings.at(index));
  return least;
}

void SonarBank::draw(Layer& layer, const BodyState& self, const SonarRanges& ranges) const {
  const auto draw_beam = [&](const Sonar& sonar, double range) {
    const CollisionCone beam{.bearing = self.heading + sonar.angle, .half_width = sonar.beam / 2};
    draw_cone(layer, self.position + direction(beam.bearing) * radius_, beam, range,
              planner_colours::clear);
  };
  draw_beam(left_.emulated, ranges.left);
  draw_beam(front_.emulated, ranges.front);
  draw_beam(right_.emulated, ranges.right);
}

}  // namespace omnipitch
