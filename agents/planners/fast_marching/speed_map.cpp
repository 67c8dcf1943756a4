#include "omnipitch/agents/planners/fast_marching/speed_map.h"

#include <utility>

#include "omnipitch/agents/estimation/scan_map.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/routing/wall_field.h"

namespace omnipitch {
namespace {

constexpr double saturation_distance = 0.6;  // m from the grown obstacles at which F is at its top
constexpr double min_field_spacing = 0.2;    // m
constexpr double min_gap_in_cells = 0.75;    // with less, the wave could leak through a thin wall
constexpr double trail_allowance = 0.05;     // m less room that will do where the robot has been
constexpr double min_wave_speed = 0.05;
constexpr double standing_time = 1.0;    // s after which a body that has not moved is static
constexpr double standing_drift = 0.02;  // m that do not count as moving
constexpr double max_prediction = 3.0;   // s

// The walls' ids are their indices, and the scan's points count up from 0 in a world without walls.
constexpr DistanceField::ObstacleId first_body_id = 1ULL << 62U;

/// A passage has a row of cells within half a cell of its middle. Taking that much from the margin
/// keeps open every door that is as wide as the robot and its margins.
double least_gap_of(double radius, double cell_size, double margin) {
  return std::max({radius + margin - cell_size / 2, radius, min_gap_in_cells * cell_size});
}

DistanceField::Scale field_scale(const World& world, double radius, double least_gap) {
  const double spacing = std::max(min_field_spacing, lattice_spacing(world, radius));
  return {.spacing = spacing,
          .roomy = 0.0,
          .reach = least_gap + std::max(saturation_distance, spacing / 2)};
}

Zone zone_of(const ScanMap::Point& point) {
  return Zone::disc(point.position, ScanMap::point_radius);
}

void smooth(std::vector<Vec2>& path) {
  constexpr int passes = 4;
  for (int pass = 0; pass < passes; ++pass) {
    Vec2 before = path.front();
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      before = std::exchange(path[i], (before + path[i] + path[i + 1]) / 3);
    }
  }
}

}  // namespace

SpeedMap::SpeedMap(const World& world, BodyId robot, double cell_size, double margin)
    : lattice_{.cell_size = cell_size},
      inflation_(world.bodies[robot].radius + margin),
      least_gap_(least_gap_of(world.bodies[robot].radius, cell_size, margin)),
      robot_speed_(DriveModel(world.spec_of(robot)).top_speed()),
      walls_(wall_field(world, field_scale(world, world.bodies[robot].radius, least_gap_))),
      field_(*walls_),
      top_speed_(std::log(1 + (field_.scale().reach - least_gap_) / cell_size)) {}

void SpeedMap::update_scan(const ScanMap& scan_map, Vec2 robot) {
  const Bounds around = Bounds::around(robot, lattice_.cell_size / 2);
  for_each_cell(lattice_.cell_at(around.low), lattice_.cell_at(around.high),
                [&](GridCell cell) { trail_.emplace(cell.column, cell.row); });

  if (scan_revision_ == scan_map.revision()) return;
  const auto add = [&](const ScanMap::Point& point) { field_.add(point.id, zone_of(point)); };
  if (scan_revision_ == scan_map.revision() - 1) {
    std::ranges::for_each(scan_map.added(), add);
    for (const ScanMap::Point& point : scan_map.removed()) field_.remove(point.id, zone_of(point));
  } else {
    field_ = DistanceField(field_.scale(), Bounds::around(Vec2{}, coordinate_range.high));
    stays_.clear();
    scan_map.for_each_point(scan_map.extent(), add);
  }
  scan_revision_ = scan_map.revision();
  ++revision_;
}

void SpeedMap::update_bodies(const PlannerInput& input, double range) {
  const World& world = input.now.world;
  robot_position_ = input.self.position;
  stays_.resize(world.bodies.size());
  moving_.clear();
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& body = input.now.body(id);
    const bool is_obstacle =
        body.present && id != input.own.id && id != input.destination.body && id != world.ball;
    if (update_stay(input.now, id, is_obstacle) || !is_obstacle) continue;
    const Disc disc{body.position, world.bodies[id].radius};
    if (distance(disc.centre, robot_position_) - disc.radius < range) {
      moving_.emplace_back(disc, body.velocity);
    }
  }
}

bool SpeedMap::update_stay(const Observation& now, BodyId id, bool is_obstacle) {
  std::optional<Stay>& stay = stays_[id];
  const BodyState& body = now.body(id);
  if (stay && (!is_obstacle || distance(stay->place.centre, body.position) > standing_drift)) {
    if (stay->is_static) {
      field_.remove(first_body_id + id, Zone::disc(stay->place.centre, stay->place.radius));
      ++revision_;
    }
    stay.reset();
  }
  if (!is_obstacle) return false;

  if (!stay) stay = Stay{.place = {body.position, now.world.bodies[id].radius}, .since = now.time};
  const bool is_fixture =
      now.tick == 0 && now.world.bodies[id].kind == BodyKind::Obstacle && body.velocity == Vec2{};
  if (!stay->is_static && (is_fixture || now.time >= stay->since + standing_time)) {
    field_.add(first_body_id + id, Zone::disc(stay->place.centre, stay->place.radius));
    stay->is_static = true;
    ++revision_;
  }
  return stay->is_static;
}

Bounds SpeedMap::extent() const {
  return field_.extent().is_empty() ? Bounds{} : field_.extent().grown(field_.scale().reach);
}

double SpeedMap::gap_at(Vec2 point, Layers layers) const {
  double gap = field_.gap_at(point);
  if (layers == Layers::Static) return gap;
  for (const auto& [disc, velocity] : moving_) {
    gap = std::min(gap, distance(disc.centre, point) - disc.radius);
  }
  return gap;
}

/// Noisy hits thicken a wall as they add up. That must not close a gap behind the robot.
bool SpeedMap::has_room(GridCell cell, double gap) const {
  if (gap >= least_gap_) return true;
  const double least =
      std::max(least_gap_ - trail_allowance, min_gap_in_cells * lattice_.cell_size);
  return gap >= least && trail_.contains({cell.column, cell.row});
}

/// To where the bodies that move will be at about the time when the robot could get to `point`.
double SpeedMap::predicted_gap_at(Vec2 point) const {
  constexpr double delay = 0.5;    // s by which the robot may be later than at top speed
  constexpr double stretch = 1.5;  // and the factor
  const double soonest = std::min(distance(robot_position_, point) / robot_speed_, max_prediction);
  double gap = unlimited;
  for (const auto& [disc, velocity] : moving_) {
    const Segment way{disc.centre + velocity * soonest,
                      disc.centre + velocity * (stretch * soonest + delay)};
    gap = std::min(gap, distance(way, point) - disc.radius);
  }
  return gap;
}

double SpeedMap::speed_of(GridCell cell, Layers layers) const {
  const Vec2 centre = lattice_.centre_of(cell);
  double gap = gap_at(centre, layers);
  if (!has_room(cell, gap)) return 0.0;
  if (layers == Layers::All) gap = std::min(gap, predicted_gap_at(centre));
  if (gap >= field_.scale().reach) return top_speed_;
  return std::log(1 + std::max((gap - least_gap_) / lattice_.cell_size, min_wave_speed));
}

std::optional<Vec2> SpeedMap::free_point_near(Vec2 point, double range, Layers layers) const {
  if (is_free(point, layers)) return point;
  std::optional<Vec2> nearest;
  const Bounds area = Bounds::around(point, range);
  for_each_cell(lattice_.cell_at(area.low), lattice_.cell_at(area.high), [&](GridCell cell) {
    const Vec2 centre = lattice_.centre_of(cell);
    if (distance(centre, point) >= range || !is_free(centre, layers)) return;
    range = distance(centre, point);
    nearest = centre;
  });
  return nearest;
}

double SpeedMap::clearance(Vec2 point) const {
  const double gap = gap_at(point, Layers::All);
  return gap >= field_.scale().reach ? unlimited : std::max(0.0, gap - inflation_);
}

void SpeedMap::refine(std::vector<Vec2>& path) const {
  smooth(path);
  Vec2 before = path.front();
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    const Vec2 across = left_of(unit(path[i + 1] - before));
    before = path[i];
    if (field_.gap_at(path[i]) < inflation_ + lattice_.cell_size) {
      path[i] = field_.climb(path[i], lattice_.cell_size / 2, across).position;
    }
  }
  smooth(path);
}

}  // namespace omnipitch
