#include "omnipitch/core/model/quantities.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

Offset<Body> pack_body(Builder& out, const omnipitch::Body& body) {
  return CreateBody(out, out.CreateString(body.name), static_cast<BodyKind>(body.kind), body.radius,
                    body.height, static_cast<Team>(body.team), body.number, body.model,
                    static_cast<Sight>(body.sees), body.comes_and_goes);
}

omnipitch::Body unpack_body(const Body& body) {
  return {.name = unpack(body.name()),
          .kind = unpack_enum<omnipitch::BodyKind>(body.kind(), "kind of body"),
          .radius = body.radius(),
          .height = body.height(),
          .team = unpack_enum<omnipitch::Team>(body.team(), "team"),
          .number = body.number(),
          .model = body.model(),
          .sees = unpack_enum<omnipitch::Sight>(body.sees(), "way of seeing"),
          .comes_and_goes = body.comes_and_goes()};
}

Offset<Wall> pack_wall(Builder& out, const omnipitch::Wall& wall) {
  const Vec2 start = pack(wall.line.from);
  const Vec2 end = pack(wall.line.to);
  return CreateWall(out, &start, &end, wall.thickness, wall.height,
                    static_cast<WallKind>(wall.kind));
}

/// The receiver derives the map's outline, so that is left out.
Offset<Tables<Wall>> pack_walls(Builder& out, const std::vector<omnipitch::Wall>& walls) {
  std::vector<Offset<Wall>> packed;
  for (const omnipitch::Wall& wall : walls) {
    if (wall.kind != omnipitch::WallKind::Map) packed.push_back(pack_wall(out, wall));
  }
  return out.CreateVector(packed);
}

omnipitch::Wall unpack_wall(const Wall& wall) {
  if (wall.kind() == WallKind::Map) malformed("a map's outline is sent as walls");
  // The index of walls sorts them by these.
  for (const double number :
       {wall.start()->x(), wall.start()->y(), wall.end()->x(), wall.end()->y(), wall.thickness()}) {
    if (!coordinate_range.contains(number)) malformed("a wall is out of range");
  }
  return {.line = {unpack(wall.start()), unpack(wall.end())},
          .thickness = wall.thickness(),
          .height = wall.height(),
          .kind = unpack_enum<omnipitch::WallKind>(wall.kind(), "kind of wall")};
}

Offset<Pitch> pack_pitch(Builder& out, const omnipitch::Pitch& pitch) {
  return CreatePitch(out, pitch.length, pitch.width, pitch.end_margin, pitch.side_margin,
                     pitch.goal_width, pitch.goal_depth, pitch.goal_height, pitch.defence_width,
                     pitch.defence_depth, pitch.centre_circle_radius, pitch.crossbar);
}

omnipitch::Pitch unpack_pitch(const Pitch& pitch) {
  return {.length = pitch.length(),
          .width = pitch.width(),
          .end_margin = pitch.end_margin(),
          .side_margin = pitch.side_margin(),
          .goal_width = pitch.goal_width(),
          .goal_depth = pitch.goal_depth(),
          .goal_height = pitch.goal_height(),
          .defence_width = pitch.defence_width(),
          .defence_depth = pitch.defence_depth(),
          .centre_circle_radius = pitch.centre_circle_radius(),
          .crossbar = pitch.crossbar()};
}

Offset<BallSpec> pack_ball_spec(Builder& out, const omnipitch::BallSpec& ball) {
  return CreateBallSpec(out, ball.radius, ball.mass, ball.sliding_decel, ball.rolling_decel,
                        ball.rolling_ratio, ball.restitution, ball.bounce, ball.first_bounce_carry,
                        ball.later_bounce_carry, ball.rolling_drag, ball.later_bounce,
                        ball.bounce_scatter, ball.goal_restitution, ball.slow_speed,
                        ball.slow_restitution, ball.slip_loss);
}

omnipitch::BallSpec unpack_ball_spec(const BallSpec& ball) {
  return {.radius = ball.radius(),
          .mass = ball.mass(),
          .sliding_decel = ball.sliding_decel(),
          .rolling_decel = ball.rolling_decel(),
          .rolling_ratio = ball.rolling_ratio(),
          .restitution = ball.restitution(),
          .bounce = ball.bounce(),
          .first_bounce_carry = ball.first_bounce_carry(),
          .later_bounce_carry = ball.later_bounce_carry(),
          .rolling_drag = ball.rolling_drag(),
          .later_bounce = ball.later_bounce(),
          .bounce_scatter = ball.bounce_scatter(),
          .goal_restitution = ball.goal_restitution(),
          .slow_speed = ball.slow_speed(),
          .slow_restitution = ball.slow_restitution(),
          .slip_loss = ball.slip_loss()};
}

Offset<CameraSpec> pack_camera(Builder& out, const std::optional<omnipitch::CameraSpec>& camera) {
  if (!camera) return {};
  return CreateCameraSpec(out, camera->position_noise, camera->heading_noise, camera->delay,
                          camera->frame_loss, camera->frame_rate, camera->occlusion,
                          camera->least_ball_visibility, camera->ball_loss, camera->false_balls,
                          camera->false_ball_distance, camera->parallax);
}

std::optional<omnipitch::CameraSpec> unpack_camera(const CameraSpec* camera) {
  if (camera == nullptr) return std::nullopt;
  return omnipitch::CameraSpec{.position_noise = camera->position_noise(),
                               .heading_noise = camera->heading_noise(),
                               .delay = camera->delay(),
                               .frame_loss = camera->frame_loss(),
                               .frame_rate = camera->frame_rate(),
                               .occlusion = camera->occlusion(),
                               .least_ball_visibility = camera->least_ball_visibility(),
                               .ball_loss = camera->ball_loss(),
                               .false_balls = camera->false_balls(),
                               .false_ball_distance = camera->false_ball_distance(),
                               .parallax = camera->parallax()};
}

/// Whatever is later used as an index or a divisor.
void check_world(const omnipitch::World& world) {
  const omnipitch::Vec2 corner = world.pitch.outer_corner();
  for (const double size : {world.tick_rate, corner.x, corner.y}) {
    if (!std::isnormal(size) || size < 0.0) malformed("the world has no size or no tick rate");
  }
  if (world.ball && *world.ball >= world.body_count()) malformed("the ball is no body");
  for (const omnipitch::Body& body : world.bodies) {
    if (body.kind != omnipitch::BodyKind::Robot) continue;
    if (body.model >= world.models.size()) malformed("a robot has no model");
    const omnipitch::RobotSpec& spec = world.models[body.model];
    if (!spec.footprint.empty() && body.radius != spec.radius) {
      malformed("a robot's radius is not that of its footprint");
    }
  }
}

}  // namespace

Offset<World> pack(Builder& out, const omnipitch::World& world) {
  const auto pitch = pack_pitch(out, world.pitch);
  const auto walls = pack_walls(out, world.walls);
  const auto models = pack_each(out, world.models);
  const auto bodies = pack_each(out, world.bodies, pack_body);
  const auto ball_spec = pack_ball_spec(out, world.ball_spec);
  const auto camera = pack_camera(out, world.camera);
  const auto map = world.map ? pack(out, *world.map) : 0;
  return CreateWorld(out, world.tick_rate, pitch, walls, models, bodies, pack(world.ball),
                     ball_spec, camera, map);
}

omnipitch::World unpack(const World& world) {
  omnipitch::World result{.tick_rate = world.tick_rate(),
                          .pitch = unpack_pitch(*world.pitch()),
                          .ball = unpack_id(world.ball()),
                          .ball_spec = unpack_ball_spec(*world.ball_spec()),
                          .camera = unpack_camera(world.camera())};
  for (const Wall* wall : *world.walls()) result.walls.push_back(unpack_wall(*wall));
  for (const Body* body : *world.bodies()) result.bodies.push_back(unpack_body(*body));
  unpack_each(world.models(), result.models);
  if (world.map() != nullptr) {
    result.set_map(std::make_shared<const omnipitch::OccupancyMap>(unpack(*world.map())));
  } else {
    result.index_walls();
  }
  check_world(result);
  return result;
}

Offset<Seat> pack(Builder& out, const omnipitch::Seat& seat) {
  return CreateSeatDirect(out, seat.name.c_str(), seat.agent.c_str(), static_cast<Team>(seat.team),
                          seat.first, seat.count);
}

std::vector<omnipitch::Seat> unpack(const Tables<Seat>& seats, const omnipitch::World& world) {
  std::vector<omnipitch::Seat> result;
  for (const Seat* seat : seats) {
    if (std::uint64_t{seat->first()} + seat->count() > world.body_count()) {
      malformed("a seat has bodies that the world lacks");
    }
    result.push_back({.name = unpack(seat->name()),
                      .agent = unpack(seat->agent()),
                      .team = unpack_enum<omnipitch::Team>(seat->team(), "team"),
                      .first = seat->first(),
                      .count = seat->count()});
  }
  return result;
}

}  // namespace omnipitch::wire
