// A complete agent: it heads for its goal and is pushed aside by whatever is near.
//   omnipitch serve dpl-moving --planner remote &
//   example-agent
#include <iostream>

#include "omnipitch/net/client.h"

using namespace omnipitch;

struct PotentialField : Agent {
  void decide(const Observation& seen, std::span<Command> commands) override {
    const OwnBody& me = seen.own[0];
    const Vec2 position = seen.body(me.id).position;
    if (!me.task.goal) return;  // a command that is left alone stops the robot

    const double reach = 0.6;  // m
    Vec2 velocity = at_most((*me.task.goal - position) * 2.0, 1.0);
    seen.neighbours.for_each_near(position, reach, [&](BodyId other) {
      const Vec2 away = position - seen.body(other).position;
      const double gap = length(away) - seen.world.bodies[other].radius;
      // The sideways part steers round what lies straight ahead.
      if (other != me.id) velocity += (unit(away) + left_of(unit(away))) * 2.5 * (reach - gap);
    });
    commands[0].velocity = velocity;
  }
};

int main() try {
  std::cout << play<PotentialField>() << '\n';  // until the run ends; prints its result
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
