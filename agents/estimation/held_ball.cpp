#include "omnipitch/agents/estimation/held_ball.h"

#include "omnipitch/core/sensors/hidden_ball.h"

namespace omnipitch {

void put_ball_at_front(const World& world, BodyId robot, double aside, Scene& scene) {
  if (!world.ball) return;
  const Ball ball = ball_at_front(world, robot, scene.bodies[robot], aside);
  scene.bodies[*world.ball].position = ball.position;
  scene.bodies[*world.ball].velocity = ball.velocity;
  scene.ball_motion = ball.motion;
}

void feel_ball(const World& world, std::span<const OwnBody> own, Scene& scene) {
  if (!world.ball || !scene.bodies[*world.ball].present) return;
  for (const OwnBody& body : own) {
    const BodyState& robot = scene.bodies[body.id];
    if (!body.onboard.ball_sensor || !robot.present || !world.spec_of(body.id).kicker) continue;
    const Vec2 offset = scene.bodies[*world.ball].position - robot.position;
    put_ball_at_front(world, body.id, cross(direction(robot.heading), offset), scene);
  }
}

}  // namespace omnipitch
