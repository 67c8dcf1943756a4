#include "omnipitch/net/ssl/detections.h"

#include <algorithm>

#include <tracked.pb.h>

#include "omnipitch/net/ssl/protobuf.h"
#include "omnipitch/net/ssl/settings.h"

namespace omnipitch::ssl {
namespace {

constexpr double memory = 0.5;          // s for which what is not seen stays where it was
constexpr double velocity_span = 0.05;  // s over which a velocity is taken
constexpr float least_confidence = 0.1F;
constexpr double farthest = 1000.0;  // m, m/s and rad

bool is_sane(std::initializer_list<double> values) {
  return std::ranges::all_of(values, [](double value) { return std::abs(value) < farthest; });
}

}  // namespace

std::optional<CameraFrame> read_camera_frame(Bytes packet) {
  pb::VisionPacket vision;
  if (!parse(packet, vision) || !vision.has_detection()) return std::nullopt;
  const pb::Detection& detection = vision.detection();

  std::vector<std::pair<float, Sighting>> rated;
  const auto add = [&](const auto& seen, Sighting sighting) {
    sighting.position = Vec2{seen.x(), seen.y()} / millimetres;
    if (seen.confidence() >= least_confidence &&
        is_sane({sighting.position.x, sighting.position.y, sighting.heading})) {
      rated.emplace_back(seen.confidence(), sighting);
    }
  };
  for (const pb::SeenBall& ball : detection.balls()) add(ball, {});
  for (const Team team : {Team::Blue, Team::Yellow}) {
    for (const pb::SeenRobot& robot :
         team == Team::Blue ? detection.robots_blue() : detection.robots_yellow()) {
      if (!robot.has_robot_id()) continue;
      add(robot,
          {.team = team, .number = robot.robot_id(), .heading = wrap_angle(robot.orientation())});
    }
  }
  std::ranges::stable_sort(rated, std::greater(), [](const auto& entry) { return entry.first; });

  CameraFrame frame{.camera = detection.camera_id()};
  for (const auto& entry : rated) frame.sightings.push_back(entry.second);
  return frame;
}

bool read_geometry(Bytes packet, World& world) {
  pb::VisionPacket vision;
  if (!parse(packet, vision) || !vision.has_geometry()) return false;
  Problems problems;
  adopt_geometry(vision.geometry(), world, problems);
  return problems.empty();
}

SceneKeeper::SceneKeeper(const World& world)
    : world_(world),
      scene_{.bodies = std::vector<BodyState>(world.bodies.size())},
      trails_(world.bodies.size()) {}

void SceneKeeper::hear_vision(Bytes packet, double time) {
  if (time - last_tracked_ < memory) return;
  const auto frame = read_camera_frame(packet);
  if (!frame) return;

  // Of several balls, the one nearest to where it was is the real one.
  std::optional<Sighting> ball;
  const Vec2 last_ball = world_.ball ? scene_.bodies[*world_.ball].position : Vec2{};
  for (const Sighting& sighting : frame->sightings) {
    if (const auto id = find_player(world_, sighting.team, sighting.number))
      see(*id, sighting, time);
    if (sighting.team != Team::None) continue;
    if (!ball || distance(sighting.position, last_ball) < distance(ball->position, last_ball))
      ball = sighting;
  }
  if (ball && world_.ball) see(*world_.ball, *ball, time);
  scene_.ball_motion = {};
}

void SceneKeeper::hear_tracker(Bytes packet, double time) {
  pb::TrackerPacket tracker;
  if (!parse(packet, tracker) || !tracker.has_frame()) return;
  if (time - last_tracked_ < memory && tracker.uuid() != tracker_) return;
  tracker_ = tracker.uuid();
  last_tracked_ = time;

  const auto set = [&](std::optional<BodyId> id, const BodyState& state) {
    if (!id ||
        !is_sane({length(state.position), length(state.velocity), state.heading, state.omega}))
      return;
    scene_.bodies[*id] = state;
    trails_[*id].last_seen = time;
  };
  for (Trail& trail : trails_) trail = {};
  for (const pb::TrackedRobot& robot : tracker.frame().robots()) {
    set(find_player(world_, from_league(robot.robot().team()), robot.robot().id()),
        {.position = to_vec2(robot.position()),
         .velocity = to_vec2(robot.velocity()),
         .heading = wrap_angle(robot.orientation()),
         .omega = robot.omega()});
  }
  if (tracker.frame().balls().empty()) return;
  const pb::Vector3& position = tracker.frame().balls(0).position();
  const pb::Vector3& velocity = tracker.frame().balls(0).velocity();
  set(world_.ball,
      {.position = {position.x(), position.y()}, .velocity = {velocity.x(), velocity.y()}});
  if (is_sane({position.z(), velocity.z()})) {
    scene_.ball_motion = {.height = std::max(0.0F, position.z()), .climb = velocity.z()};
  }
}

const Scene& SceneKeeper::scene_at(double time) {
  scene_.time = time;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    scene_.bodies[id].present = time - trails_[id].last_seen < memory;
  }
  return scene_;
}

void SceneKeeper::see(BodyId id, const Sighting& sighting, double time) {
  BodyState& state = scene_.bodies[id];
  Trail& trail = trails_[id];
  state.position = sighting.position;
  state.heading = sighting.heading;
  trail.last_seen = time;

  const double span = time - trail.anchor_time;
  if (span < velocity_span) return;
  state.velocity = (state.position - trail.anchor.position) / span;
  state.omega = wrap_angle(state.heading - trail.anchor.heading) / span;
  trail.anchor = state;
  trail.anchor_time = time;
}

}  // namespace omnipitch::ssl
