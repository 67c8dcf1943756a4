#include "omnipitch/server/referee/model/touches.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double visible_gap = 0.01;  // m

void add_touch(const World& world, BodyId robot, double kick_speed, std::vector<Touch>& touches) {
  const Team team = world.bodies[robot].team;
  if (team == Team::None) return;

  const auto known = std::ranges::find(touches, robot, &Touch::robot);
  if (known == touches.end()) {
    touches.push_back({.robot = robot, .team = team, .kick_speed = kick_speed});
  } else {
    known->kick_speed = std::max(known->kick_speed, kick_speed);
  }
}

}  // namespace

std::vector<BodyId> players_of(const World& world) {
  std::vector<BodyId> players;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].team != Team::None) players.push_back(id);
  }
  return players;
}

bool is_at_ball(const World& world, const Scene& scene, BodyId robot) {
  const BodyState& ball = scene.bodies[*world.ball];
  const BodyState& state = scene.bodies[robot];
  const double reach = world.bodies[robot].radius + world.ball_spec.radius + visible_gap;
  return ball.present && state.present && scene.ball_motion.height < world.bodies[robot].height &&
         distance(ball.position, state.position) <= reach;
}

void find_touches(const World& world, const Snapshot& snapshot, std::vector<Touch>& touches) {
  touches.clear();
  const BodyId ball = *world.ball;
  for (const Contact& contact : snapshot.contacts) {
    if (contact.kind == ContactKind::Wall) continue;
    const double kick_speed = contact.kind == ContactKind::Kick ? contact.closing_speed : 0.0;
    if (contact.other == ball) add_touch(world, contact.body, kick_speed, touches);
    if (contact.body == ball) add_touch(world, contact.other, 0.0, touches);
  }
  if (snapshot.ball_path.empty()) {
    for (BodyId id = 0; id < world.body_count(); ++id) {
      if (is_at_ball(world, snapshot.scene, id)) add_touch(world, id, 0.0, touches);
    }
  }

  // Kicks open a tick. Of the others, the robot that ends up nearest the ball had it last.
  const std::vector<BodyState>& bodies = snapshot.scene.bodies;
  std::ranges::sort(touches, {}, [&](const Touch& touch) {
    return std::pair(touch.kick_speed == 0.0,
                     -distance(bodies[touch.robot].position, bodies[ball].position));
  });
}

}  // namespace omnipitch
