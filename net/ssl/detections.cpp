#include "omnipitch/net/ssl/detections.h"

#include <algorithm>

#include <tracked.pb.h>

#include "omnipitch/net/ssl/protobuf.h"
#include "omnipitch/net/ssl/settings.h"

namespace omnipitch::ssl {
namespace {

constexpr double memory = 0.5;          // s for which an undetected body keeps its place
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
  const pb::Detection& packet_frame = vision.detection();

  std::vector<std::pair<float, Detection>> rated;
  const auto add = [&](const auto& seen, Detection detection) {
    detection.position = Vec2{seen.x(), seen.y()} / millimetres;
    if (seen.confidence() >= least_confidence &&
        is_sane({detection.position.x, detection.position.y, detection.heading})) {
      rated.emplace_back(seen.confidence(), detection);
    }
  };
  for (const pb::SeenBall& ball : packet_frame.balls()) add(ball, {});
  for (const Team team : {Team::Blue, Team::Yellow}) {
    for (const pb::SeenRobot& robot :
         team == Team::Blue ? packet_frame.robots_blue() : packet_frame.robots_yellow()) {
      if (!robot.has_robot_id()) continue;
      add(robot,
          {.team = team, .number = robot.robot_id(), .heading = wrap_angle(robot.orientation())});
    }
  }
  std::ranges::stable_sort(rated, std::greater(), [](const auto& entry) { return entry.first; });

  CameraFrame frame{.camera = packet_frame.camera_id(),
                    .capture_time = packet_frame.t_capture(),
                    .number = packet_frame.frame_number()};
  for (const auto& entry : rated) frame.detections.push_back(entry.second);
  return frame;
}

bool read_geometry(Bytes packet, World& world) {
  pb::VisionPacket vision;
  if (!parse(packet, vision) || !vision.has_geometry()) return false;
  Problems problems;
  adopt_geometry(vision.geometry(), world, problems);
  return problems.empty();
}

SceneMerger::SceneMerger(const World& world)
    : world_(world),
      scene_{.bodies = std::vector<BodyState>(world.bodies.size())},
      tracks_(world.bodies.size()) {}

void SceneMerger::add_vision(Bytes packet, double time) {
  if (time - last_tracked_ < memory) return;
  const auto frame = read_camera_frame(packet);
  if (!frame) return;

  // Of several balls, the one nearest to where it was is the real one.
  std::optional<Detection> ball;
  const Vec2 last_ball = world_.ball ? scene_.bodies[*world_.ball].position : Vec2{};
  for (const Detection& detection : frame->detections) {
    if (const auto id = find_player(world_, detection.team, detection.number))
      see(*id, detection, time);
    if (detection.team != Team::None) continue;
    if (!ball || distance(detection.position, last_ball) < distance(ball->position, last_ball))
      ball = detection;
  }
  if (ball && world_.ball) see(*world_.ball, *ball, time);
  scene_.ball_motion = {};
}

void SceneMerger::add_tracked(Bytes packet, double time) {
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
    tracks_[*id].last_seen = time;
  };
  for (Track& track : tracks_) track = {};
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

const Scene& SceneMerger::scene_at(double time) {
  scene_.time = time;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    scene_.bodies[id].present = time - tracks_[id].last_seen < memory;
  }
  return scene_;
}

void SceneMerger::see(BodyId id, const Detection& detection, double time) {
  BodyState& state = scene_.bodies[id];
  Track& track = tracks_[id];
  state.position = detection.position;
  state.heading = detection.heading;
  track.last_seen = time;

  const double span = time - track.anchor_time;
  if (span < velocity_span) return;
  state.velocity = (state.position - track.anchor.position) / span;
  state.omega = wrap_angle(state.heading - track.anchor.heading) / span;
  track.anchor = state;
  track.anchor_time = time;
}

}  // namespace omnipitch::ssl
