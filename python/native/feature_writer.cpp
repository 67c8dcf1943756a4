#include "feature_writer.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double speed_unit = 3.0;  // m/s
constexpr double turn_unit = 10.0;  // rad/s
constexpr double horizon = 1.0;     // m of gap, beyond which a wall or an obstacle is not felt
constexpr std::size_t obstacles_seen = 4;

constexpr std::size_t motion_size = 3;  // velocity, rate of turn
constexpr std::size_t place_size = 3;   // direction, distance
constexpr std::size_t hazard_size = 3;  // direction times nearness, nearness
constexpr std::size_t velocity_size = 2;
constexpr std::size_t ball_size = place_size + velocity_size + 1;
constexpr std::size_t role_size = 9;    // pose on the pitch, and five flags
constexpr std::size_t player_size = 5;  // offset, velocity, presence

bool may_play_ball(const MatchState& match, Team team) {
  const bool is_kick =
      match.play == Play::Kickoff || match.play == Play::FreeKick || match.play == Play::Penalty;
  return match.play == Play::Running || (is_kick && match.team == team);
}

}  // namespace

std::size_t feature_count(const World& world, Team team) {
  if (team == Team::None) {
    return motion_size + place_size + velocity_size + hazard_size +
           obstacles_seen * (hazard_size + velocity_size);
  }
  const auto players =
      std::ranges::count_if(world.bodies, [](const Body& body) { return body.team != Team::None; });
  return motion_size + role_size + ball_size + place_size + (players - 1) * player_size;
}

void FeatureWriter::write(const Observation& now, const OwnBody& robot, std::span<float> out) {
  std::ranges::fill(out, 0.0F);
  const BodyState& state = now.body(robot.id);
  if (!state.present) return;

  next_ = out.data();
  origin_ = state.position;
  forward_ = direction(state.heading);
  length_unit_ = now.world.pitch.length / 2;
  put_velocity(state.velocity);
  put(state.omega / turn_unit);
  if (now.world.bodies[robot.id].team == Team::None) {
    write_traveller(now, robot);
  } else {
    write_player(now, robot);
  }
}

void FeatureWriter::write_player(const Observation& now, const OwnBody& robot) {
  const Body& body = now.world.bodies[robot.id];
  const MatchState& match = now.match;
  const double sign = attack_sign(body.team);
  put(origin_ * (sign / length_unit_));
  put(forward_ * sign);
  const Team restarting = match.team != Team::None ? match.team : match.next_team;
  for (const bool flag :
       {true, robot.onboard.ball_sensor, body.number == match.of(body.team).keeper,
        may_play_ball(match, body.team), match.play != Play::Running && restarting == body.team}) {
    put(flag ? 1.0 : 0.0);
  }

  if (const auto ball = now.ball()) {
    put_place(ball->position);
    put_velocity(ball->velocity);
    put(ball->motion.height);
  } else {
    skip(ball_size);
  }
  put_place({sign * now.world.pitch.length / 2, 0.0});
  write_team(now, robot.id, body.team);
  write_team(now, robot.id, opponent_of(body.team));
}

/// Nearest first, so that a policy does not depend on the players' numbers.
void FeatureWriter::write_team(const Observation& now, BodyId robot, Team team) {
  nearest_.clear();
  std::size_t absent = 0;
  for (BodyId id = 0; id < now.world.body_count(); ++id) {
    if (id == robot || now.world.bodies[id].team != team) continue;
    if (now.body(id).present) {
      nearest_.emplace_back(distance(origin_, now.body(id).position), id);
    } else {
      ++absent;
    }
  }
  std::ranges::sort(nearest_);
  for (const auto& [range, id] : nearest_) {
    put(to_frame(now.body(id).position - origin_, forward_) / length_unit_);
    put_velocity(now.body(id).velocity);
    put(1.0);
  }
  skip(absent * player_size);
}

void FeatureWriter::write_traveller(const Observation& now, const OwnBody& robot) {
  const Task& task = robot.task;
  if (task.target && now.body(*task.target).present) {
    put_place(now.body(*task.target).position);
    put_velocity(now.body(*task.target).velocity);
  } else {
    put_place(task.goal.value_or(origin_));
    skip(velocity_size);
  }

  write_nearest_wall(now.world, robot.id);
  write_obstacles(now, robot);
}

void FeatureWriter::write_nearest_wall(const World& world, BodyId robot) {
  const Wall* nearest = nullptr;
  double least = unlimited;
  const auto could_be_nearer = [&](const Bounds& group) {
    return group.squared_distance_to(origin_) <= square(std::max(least, 0.0));
  };
  world.search_walls(origin_, could_be_nearer, [&](std::uint32_t index) {
    const double gap = world.walls[index].gap_to(origin_);
    if (gap >= least) return;
    least = gap;
    nearest = &world.walls[index];
  });
  if (nearest == nullptr) {  // a robot that sees only by lidar is told of none
    skip(hazard_size);
    return;
  }
  put_hazard(nearest_point(nearest->line, origin_), least - world.bodies[robot].radius);
}

void FeatureWriter::write_obstacles(const Observation& now, const OwnBody& robot) {
  nearest_.clear();
  for (BodyId id = 0; id < now.world.body_count(); ++id) {
    const bool is_no_hazard = id == robot.id || id == robot.task.target || id == now.world.ball;
    if (is_no_hazard || !now.body(id).present) continue;
    const double radii = now.world.bodies[robot.id].radius + now.world.bodies[id].radius;
    const double gap = distance(origin_, now.body(id).position) - radii;
    if (gap < horizon) nearest_.emplace_back(gap, id);
  }
  std::ranges::sort(nearest_);
  nearest_.resize(std::min(nearest_.size(), obstacles_seen));
  for (const auto& [gap, id] : nearest_) {
    put_hazard(now.body(id).position, gap);
    put_velocity(now.body(id).velocity);
  }
}

void FeatureWriter::put(double value) {
  *next_++ = std::clamp(static_cast<float>(value), -largest_feature, largest_feature);
}

void FeatureWriter::put(Vec2 vector) {
  put(vector.x);
  put(vector.y);
}

void FeatureWriter::put_velocity(Vec2 velocity) { put(to_frame(velocity, forward_) / speed_unit); }

void FeatureWriter::put_place(Vec2 place) {
  put(unit(to_frame(place - origin_, forward_), Vec2{}));
  put(distance(place, origin_) / length_unit_);
}

void FeatureWriter::put_hazard(Vec2 place, double gap) {
  const double nearness = std::clamp(1.0 - gap / horizon, 0.0, 1.0);
  put(unit(to_frame(place - origin_, forward_), Vec2{}) * nearness);
  put(nearness);
}

}  // namespace omnipitch
