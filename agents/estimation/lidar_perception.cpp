#include "omnipitch/agents/estimation/lidar_perception.h"

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr BodyId most_movers = 48;
constexpr double mover_range = 8.0;     // m; what moves further off does not matter yet
constexpr double wall_range = 2.5;      // m around the robot in which the map's points are walls
constexpr double greatest_smear = 0.1;  // m by which a camera's error in the heading may move a hit

World with_movers(World world) {
  for (BodyId slot = 0; slot < most_movers; ++slot) {
    world.bodies.push_back({.name = concat("mover", slot), .kind = BodyKind::Obstacle});
  }
  return world;
}

}  // namespace

Estimator::LidarPerception::LidarPerception(const Briefing& briefing)
    : robot_(briefing.own.front().id),
      first_slot_(briefing.world.body_count()),
      world_(with_movers(briefing.world)),
      scene_{.bodies = std::vector<BodyState>(world_.body_count(), {.present = false})},
      neighbours_(world_, scene_),
      slots_(most_movers) {}

const Observation& Estimator::LidarPerception::update(const Observation& seen, double pose_error) {
  const std::vector<Lidar>& lidars = world_.spec_of(robot_).lidars;
  const bool has_scan =
      !lidars.empty() && seen.own.front().onboard.scan.size() == lidars.front().beams;
  if (has_scan && seen.body(robot_).present && seen.time > scan_.time()) take_in(seen, pose_error);

  scene_.time = seen.time;
  scene_.bodies[robot_] = seen.body(robot_);
  for (BodyId slot = 0; slot < most_movers; ++slot) {
    BodyState& body = scene_.bodies[first_slot_ + slot];
    body.present = slots_[slot].has_value();
    if (body.present)
      body.position = slots_[slot]->position + body.velocity * (seen.time - scan_.time());
  }
  neighbours_.invalidate();

  return observation_.emplace(Observation{.world = world_,
                                          .tick = seen.tick,
                                          .time = seen.time,
                                          .scene = scene_,
                                          .neighbours = neighbours_,
                                          .own = seen.own,
                                          .match = seen.match,
                                          .canvas = seen.canvas});
}

std::optional<Uncertainty> Estimator::LidarPerception::uncertainty(BodyId id) const {
  if (id < first_slot_) return std::nullopt;
  return slots_[id - first_slot_].value_or(Slot{}).uncertainty;
}

void Estimator::LidarPerception::persist(Archive& archive) {
  archive(scene_, scan_, tracker_, map_, slots_, world_.walls);
  for (Body& body : world_.bodies) archive(body.radius);
}

void Estimator::LidarPerception::take_in(const Observation& seen, double pose_error) {
  scan_.assign(world_.spec_of(robot_).lidars.front(), seen.body(robot_),
               seen.own.front().onboard.scan, seen.time, pose_error);
  tracker_.update(scan_);
  const double heading_noise = world_.camera ? world_.camera->heading_noise : 0.0;
  map_.update(scan_, tracker_.is_moving(),
              heading_noise > 0.0 ? greatest_smear / heading_noise : unlimited, tracker_.set_off());
  fill_slots();
  refresh_walls();
}

/// A track keeps its slot, since planners learn how each body moves.
void Estimator::LidarPerception::fill_slots() {
  const std::vector<ScanTracker::Track>& tracks = tracker_.tracks();
  const auto matters = [&](const ScanTracker::Track& track) {
    return track.is_moving && distance(track.disc.centre, scan_.origin()) < mover_range;
  };
  for (std::optional<Slot>& slot : slots_) {
    if (!slot) continue;
    const auto track = std::ranges::find(tracks, slot->track, &ScanTracker::Track::id);
    if (track == tracks.end() || !matters(*track)) slot.reset();
  }

  for (const ScanTracker::Track& track : tracks) {
    if (!matters(track)) continue;
    auto slot = std::ranges::find_if(
        slots_, [&](const auto& taken) { return taken && taken->track == track.id; });
    if (slot == slots_.end())
      slot = std::ranges::find_if(slots_, [](const auto& taken) { return !taken; });
    if (slot == slots_.end()) continue;

    *slot = Slot{.track = track.id,
                 .position = track.disc.centre,
                 .uncertainty = {.position = std::sqrt(track.covariance.value),
                                 .velocity = std::sqrt(track.covariance.rate)}};
    const std::size_t id = first_slot_ + (slot - slots_.begin());
    world_.bodies[id].radius = track.disc.radius;
    scene_.bodies[id].velocity = track.velocity;
  }
}

void Estimator::LidarPerception::refresh_walls() {
  world_.walls.clear();
  map_.for_each_point(Bounds::around(scan_.origin(), wall_range), [&](const ScanMap::Point& point) {
    world_.walls.push_back(
        {.line = {point.position, point.position}, .thickness = 2 * ScanMap::point_radius});
  });
}

}  // namespace omnipitch
