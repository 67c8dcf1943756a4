#include <box2d/box2d.h>

#include "omnipitch/core/math/random.h"
#include "workloads.h"

namespace omnipitch {
namespace {

constexpr int disc_count = 22;
constexpr int steps_a_second = 60;
constexpr double box2d_scale = 10.0;  // units in a metre
constexpr double wish_speed = 1.8;    // m/s on each axis, at most
constexpr float pull = 10.0F;         // kg/s: force for each unit of missing velocity
constexpr int velocity_passes = 6;
constexpr int position_passes = 2;

struct DiscKind {
  double radius;  // m
  double mass;    // kg
  float restitution;
  bool is_bullet;
};
constexpr DiscKind robot_disc{.radius = 0.09, .mass = 2.5, .restitution = 0.1F, .is_bullet = false};
constexpr DiscKind ball_disc{
    .radius = 0.0215, .mass = 0.046, .restitution = 0.6F, .is_bullet = true};

b2Vec2 scaled(Vec2 metres) {
  return {static_cast<float>(metres.x * box2d_scale), static_cast<float>(metres.y * box2d_scale)};
}

void add_fence(b2World& world, Vec2 half_size) {
  const b2Vec2 corner = scaled(half_size);
  const std::array clockwise{corner, b2Vec2{corner.x, -corner.y}, -corner,
                             b2Vec2{-corner.x, corner.y}};
  b2ChainShape fence;
  fence.CreateLoop(clockwise.data(), clockwise.size());
  const b2BodyDef ground;
  world.CreateBody(&ground)->CreateFixture(&fence, 0.0F);
}

b2Body* add_disc(b2World& world, const DiscKind& kind, Vec2 position) {
  b2BodyDef definition;
  definition.type = b2_dynamicBody;
  definition.position = scaled(position);
  definition.bullet = kind.is_bullet;
  definition.allowSleep = false;
  b2CircleShape circle;
  circle.m_radius = static_cast<float>(kind.radius * box2d_scale);

  b2Body* body = world.CreateBody(&definition);
  const auto density = static_cast<float>(kind.mass / (pi * square(circle.m_radius)));
  body->CreateFixture(&circle, density)->SetRestitution(kind.restitution);
  return body;
}

void step_bare_box2d(benchmark::State& state) {
  struct Wanderer {
    b2Body* body;
    b2Vec2 wish;
  };
  const Vec2 half_size = floor_for(disc_count);
  Random random(1);
  b2World world({0.0F, 0.0F});
  add_fence(world, half_size);
  std::vector<Wanderer> robots(disc_count);
  for (Wanderer& robot : robots)
    robot.body = add_disc(world, robot_disc, random.in_box(half_size * 0.9));
  add_disc(world, ball_disc, {})->SetLinearVelocity(scaled({4.0, 3.0}));

  int step = 0;
  for ([[maybe_unused]] const auto& tick : state) {
    for (Wanderer& robot : robots) {
      if (step % steps_a_second == 0) robot.wish = scaled(random.in_box({wish_speed, wish_speed}));
      robot.body->ApplyForceToCenter(pull * (robot.wish - robot.body->GetLinearVelocity()), true);
    }
    world.Step(1.0F / steps_a_second, velocity_passes, position_passes);
    ++step;
  }
}

}  // namespace

Workload bare_box2d() { return {.name = "bare Box2D", .ticks = 36'000, .run = step_bare_box2d}; }

}  // namespace omnipitch
