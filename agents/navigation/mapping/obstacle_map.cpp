#include "omnipitch/agents/navigation/mapping/obstacle_map.h"

#include "omnipitch/agents/estimation/scan_map.h"
#include "omnipitch/agents/navigation/mapping/static_obstacles.h"
#include "omnipitch/core/routing/wall_field.h"

namespace omnipitch::navigation {
namespace {

// Walls have their indices as ids, and each other kind has a range of its own.
constexpr DistanceField::ObstacleId first_zone_id = 1ULL << 32U;
constexpr DistanceField::ObstacleId first_body_id = 2ULL << 32U;
constexpr DistanceField::ObstacleId first_point_id = 3ULL << 32U;

constexpr DistanceField::ObstacleId blind_spot_id = first_point_id - 1;

constexpr double blind_time = 4.0;         // s, after which backing blindly beats staying stuck
constexpr double blind_spot_gap = 0.01;    // m behind the robot
constexpr double body_check_period = 0.1;  // s
constexpr double settling_time = 0.5;      // s at rest before an obstacle joins the field
constexpr double body_slack = 0.01;        // m that it may seem to move, beyond the camera's noise
constexpr double camera_sigmas = 3.0;
constexpr double furthest_escape = 20.0;  // m

ObstacleMap::Sizes sizes_of(const World& world, BodyId robot, const NavigatorConfig& config) {
  const RobotSpec& spec = world.spec_of(robot);
  double half_width = spec.footprint.empty() ? spec.radius : 0.0;
  for (const Vec2 corner : spec.footprint) half_width = std::max(half_width, std::abs(corner.y));

  const double noise = world.camera ? camera_sigmas * world.camera->position_noise : 0.0;
  // A polygon that is a little off its heading takes more than its width.
  const double slant = (spec.radius - half_width) / 5;
  return {.half_width = half_width,
          .radius = spec.radius,
          .clearance = half_width + slant + tight_gap + noise / 2,
          .roomy = spec.radius + config.routing.clearance + noise};
}

DistanceField::Scale scale_of(const World& world, const ObstacleMap::Sizes& sizes) {
  const double spacing = lattice_spacing(world, sizes.half_width);
  return {.spacing = spacing, .roomy = sizes.roomy, .reach = sizes.roomy + 1.25 * spacing};
}

}  // namespace

ObstacleMap::ObstacleMap(const World& world, BodyId robot, const NavigatorConfig& config)
    : robot_(robot),
      padding_(config.padding),
      sizes_(sizes_of(world, robot, config)),
      walls_(wall_field(world, scale_of(world, sizes_), padding_.wall)),
      field_(*walls_) {
  if (world.bodies[robot].sees == Sight::Everything) bounds_ = world.bounds();
}

void ObstacleMap::update(const Estimator& estimator, const MoveRequest& request) {
  if (const ScanMap* scan_map = estimator.scan_map()) {
    update_points(*scan_map);
    update_blind_spot(estimator.now());
  } else if (estimator.now().time >= next_body_check_) {
    next_body_check_ = estimator.now().time + body_check_period;
    update_bodies(estimator, request);
  }
  update_zones(request.keep_out);
}

Bounds ObstacleMap::search_area(Vec2 start, Vec2 goal) const {
  if (bounds_) return *bounds_;
  return field_.extent()
      .joined(Bounds::around(Segment{start, goal}))
      .grown(2 * field_.scale().reach);
}

Vec2 ObstacleMap::nearest_free(Vec2 point) const {
  constexpr int most_pushes = 8;  // in a corner, one wall pushes it towards the other
  constexpr double spare = 1e-4;  // m
  const Vec2 start = bounds_ ? bounds_->grown(-sizes_.clearance - spare).nearest(point) : point;
  Vec2 place = start;
  for (int push = 0; push <= most_pushes; ++push) {
    const auto [gap, obstacle] = field_.nearest(place);
    if (gap >= sizes_.clearance) {
      if (is_through_no_wall(start, place)) return place;
      break;
    }
    place += obstacle->outward(place) * (sizes_.clearance + spare - gap);
  }

  // Straight out leads into something else, so it tries every way.
  constexpr int directions = 16;
  Vec2 best = start;
  double shortest = furthest_escape;
  for (int turn = 0; turn < directions; ++turn) {
    const Ray way{start, direction(2 * pi * turn / directions)};
    if (const std::optional<double> length = escape_length(way, shortest)) {
      shortest = *length;
      best = start + way.along * *length;
    }
  }
  return best;
}

bool ObstacleMap::is_through_no_wall(Vec2 from, Vec2 to) const {
  const double gap = walls_->gap_at(from);
  return from == to || gap <= 0.0 ||
         walls_->is_clear({from, to}, std::min(gap, sizes_.half_width) / 2);
}

/// How far it is along `way` to a free place, if less than `limit` and through no wall.
std::optional<double> ObstacleMap::escape_length(const Ray& way, double limit) const {
  constexpr double least_stride = 0.01;  // m
  for (double length = 0.0; length < limit;) {
    const Vec2 place = way.origin + way.along * length;
    const double depth = sizes_.clearance - field_.gap_at(place);
    if (depth <= 0.0) {
      return is_through_no_wall(way.origin, place) ? std::optional(length) : std::nullopt;
    }
    length += std::max(depth, least_stride);
  }
  return std::nullopt;
}

void ObstacleMap::add(DistanceField::ObstacleId id, const Zone& zone) {
  field_.add(id, zone);
  ++additions_;
}

void ObstacleMap::remove(DistanceField::ObstacleId id, const Zone& zone) {
  field_.remove(id, zone);
  ++removals_;
}

void ObstacleMap::update_zones(std::span<const Zone> zones) {
  for (std::size_t i = 0; i < std::max(zones.size(), zones_.size()); ++i) {
    if (i < zones.size() && i < zones_.size() && zones[i] == zones_[i]) continue;
    if (i < zones_.size()) remove(first_zone_id + i, zones_[i]);
    if (i < zones.size()) add(first_zone_id + i, zones[i]);
  }
  zones_.assign(zones.begin(), zones.end());
}

void ObstacleMap::update_bodies(const Estimator& estimator, const MoveRequest& request) {
  const Observation& now = estimator.now();
  for (BodyId id = 0; id < now.world.body_count(); ++id) {
    const Body& body = now.world.bodies[id];
    if (body.kind != BodyKind::Obstacle) continue;
    if (id >= bodies_.size()) bodies_.resize(now.world.body_count());

    BodyRecord& record = bodies_[id];
    const BodyState& state = now.body(id);
    const bool is_still =
        state.present && id != request.target && stands_still(estimator, id) &&
        (!record.zone || distance(record.zone->centre, state.position) <
                             body_slack + camera_sigmas * estimator.uncertainty(id).position);
    if (!is_still) {
      record.moved_at = now.time;
      if (record.zone) remove(first_body_id + id, *record.zone);
      record.zone.reset();
    } else if (!record.zone && now.time >= record.moved_at + settling_time) {
      record.zone = Zone::disc(state.position, body.radius + padding_.obstacle);
      add(first_body_id + id, *record.zone);
    }
  }
}

void ObstacleMap::update_points(const ScanMap& scan_map) {
  // A lidar cannot tell a wall from an obstacle at rest.
  const double radius = ScanMap::point_radius + std::max(padding_.wall, padding_.obstacle);
  const auto add_point = [&](const ScanMap::Point& point) {
    add(first_point_id + point.id, Zone::disc(point.position, radius));
  };

  if (scan_map.revision() == scan_revision_ + 1) {
    std::ranges::for_each(scan_map.added(), add_point);
    for (const auto& [id, position] : scan_map.removed())
      remove(first_point_id + id, Zone::disc(position, radius));
  } else if (scan_map.revision() != scan_revision_) {
    // The navigator sat out a scan, so it starts afresh.
    field_ = *walls_;
    zones_.clear();
    scan_map.for_each_point(scan_map.extent(), add_point);
  }
  scan_revision_ = scan_map.revision();
}

/// At the start, a wall may be right behind the robot. It counts as there until the lidar has
/// looked.
void ObstacleMap::update_blind_spot(const Observation& now) {
  const std::vector<Lidar>& lidars = now.world.spec_of(robot_).lidars;
  const Hull hull = now.scene.hull(now.world, robot_);
  if (hull.is_round() || lidars.empty() || lidars.front().is_all_round()) return;

  if (!blind_until_) {
    blind_until_ = now.time + blind_time;
    const double rear = std::ranges::min(hull.corners, {}, &Vec2::x).x - blind_spot_gap;
    blind_spot_ = Zone::capsule({hull.centre + from_frame({rear, sizes_.half_width}, hull.axis),
                                 hull.centre + from_frame({rear, -sizes_.half_width}, hull.axis)},
                                0.0);
    add(blind_spot_id, *blind_spot_);
  }
  if (!blind_spot_) return;

  const double bearing = angle_of(to_frame(blind_spot_->centre - hull.centre, hull.axis));
  if (now.time > *blind_until_ || std::abs(bearing) < lidars.front().field_of_view / 3) {
    remove(blind_spot_id, *blind_spot_);
    blind_spot_.reset();
  }
}

}  // namespace omnipitch::navigation
