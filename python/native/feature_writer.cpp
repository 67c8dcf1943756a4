#include "feature_writer.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/math/instructions.h"
#include "omnipitch/physics/ball_handling.h"
#include "squad_features.h"

namespace omnipitch {
namespace {

using Row = FeatureRow;

constexpr std::size_t obstacles_seen = 4;
constexpr std::size_t ball_size = Row::place_size + Row::velocity_size + 1;
constexpr std::size_t role_size = 9;  // pose on the pitch, and five flags

bool may_play_ball(const MatchState& match, Team team) {
  const bool is_kick =
      match.play == Play::Kickoff || match.play == Play::FreeKick || match.play == Play::Penalty;
  return match.play == Play::Running || (is_kick && match.team == team);
}

bool is_restarting(const MatchState& match, Team team) {
  const Team restarting = match.team != Team::None ? match.team : match.next_team;
  return match.play != Play::Running && restarting == team;
}

/// An exact scene tells what the sensor reads, so the simulation need not.
bool has_ball(const Observation& now, std::size_t own, BodyId id) {
  if (now.world.camera) return now.own[own].onboard.ball_sensor;
  return senses_ball(now.world, now.scene, id);
}

void write_nearest_wall(const World& world, BodyId robot, Row& row) {
  const Wall* nearest = nullptr;
  double least = unlimited;
  const auto could_be_nearer = [&](const Bounds& group) {
    return group.squared_distance_to(row.origin()) <= square(std::max(least, 0.0));
  };
  world.search_walls(row.origin(), could_be_nearer, [&](std::uint32_t index) {
    const double gap = world.walls[index].gap_to(row.origin());
    if (gap >= least) return;
    least = gap;
    nearest = &world.walls[index];
  });
  if (nearest == nullptr) {  // a robot that sees only by lidar is told of none
    row.skip(Row::hazard_size);
    return;
  }
  row.put_hazard(nearest_point(nearest->line, row.origin()), least - world.bodies[robot].radius);
}

void clip(std::span<float> values) {
  for (float& value : values) {
    const float at_least = value > -largest_feature ? value : -largest_feature;
    value = at_least < largest_feature ? at_least : largest_feature;
  }
}

}  // namespace

FeatureWriter::FeatureWriter(const Briefing& briefing, Perception perception)
    : team_(briefing.team), perception_(perception) {
  const World& world = briefing.world;
  if (perception == Perception::Scan) {
    const std::vector<Lidar>& lidars = world.spec_of(briefing.own.at(0).id).lidars;
    if (team_ != Team::None || lidars.empty()) {
      throw InputError("a scan needs a [[robot]] with a lidar; add lidar = {} to fit one");
    }
    size_ = Row::motion_size + Row::place_size + lidars.front().beams;
  } else if (team_ == Team::None) {
    size_ = Row::motion_size + Row::place_size + Row::velocity_size + Row::hazard_size +
            obstacles_seen * (Row::hazard_size + Row::velocity_size);
  } else {
    mates_ = squad_of(world, team_);
    opponents_ = squad_of(world, opponent_of(team_));
    if (mates_.count != briefing.own.size()) throw InputError("a policy drives a whole team");
    size_ = Row::motion_size + role_size + ball_size + Row::place_size +
            (mates_.count - 1 + opponents_.count) * SquadFeatures::player_size;
  }
}

FeatureWriter::Squad FeatureWriter::squad_of(const World& world, Team team) {
  const auto first = std::ranges::find(world.bodies, team, &Body::team) - world.bodies.begin();
  const auto count = std::ranges::count(world.bodies, team, &Body::team);
  if (count > largest_team) throw InputError("a team has too many robots");
  return {.first = static_cast<BodyId>(first), .count = static_cast<BodyId>(count)};
}

void FeatureWriter::write(const Observation& now, std::span<const double> scan,
                          std::span<float> out) {
  std::ranges::fill(out, 0.0F);
  if (team_ != Team::None) {
    return run_with(best_instructions(), [&] {
      write_players(now, out);
      clip(out);
    });
  }

  if (!now.body(now.own.front().id).present) return;
  if (perception_ == Perception::Scan) {
    write_scan(now, scan, out.data());
  } else {
    write_traveller(now, out.data());
  }
  clip(out);
}

void FeatureWriter::write_players(const Observation& now, std::span<float> out) const {
  const std::span bodies(now.scene.bodies);
  const SquadFeatures mates(bodies.subspan(mates_.first, mates_.count));
  const SquadFeatures opponents(bodies.subspan(opponents_.first, opponents_.count));
  const double sign = attack_sign(team_);
  const double half_length = now.world.pitch.length / 2;
  const std::uint32_t keeper = now.match.of(team_).keeper;
  const bool may_play = may_play_ball(now.match, team_);
  const bool restarts = is_restarting(now.match, team_);
  const std::optional<Ball> ball = now.ball();

  std::size_t present = 0;
  for (BodyId own = 0; own < mates_.count; ++own) {
    const BodyId id = mates_.first + own;
    if (!bodies[id].present) continue;
    Row row(&out[own * size_], bodies[id], 1 / half_length);
    row.put(row.origin() * (sign * row.per_metre()));
    row.put(row.forward() * sign);
    row.put_flag(true);
    row.put_flag(has_ball(now, own, id));
    row.put_flag(now.world.bodies[id].number == keeper);
    row.put_flag(may_play);
    row.put_flag(restarts);

    if (ball) {
      row.put_place(ball->position);
      row.put_velocity(ball->velocity);
      row.put(ball->motion.height);
    } else {
      row.skip(ball_size);
    }
    row.put_place({sign * half_length, 0.0});
    mates.write(present++, row);
    opponents.write(std::nullopt, row);
  }
}

void FeatureWriter::write_traveller(const Observation& now, float* out) {
  const BodyId robot = now.own.front().id;
  const Task& task = now.own.front().task;
  Row row(out, now.body(robot), 2 / now.world.pitch.length);
  if (task.target && now.body(*task.target).present) {
    row.put_place(now.body(*task.target).position);
    row.put_velocity(now.body(*task.target).velocity);
  } else {
    row.put_place(task.goal.value_or(row.origin()));
    row.skip(Row::velocity_size);
  }
  write_nearest_wall(now.world, robot, row);

  nearest_.clear();
  for (BodyId id = 0; id < now.world.body_count(); ++id) {
    const bool is_no_hazard = id == robot || id == task.target || id == now.world.ball;
    if (is_no_hazard || !now.body(id).present) continue;
    const double radii = now.world.bodies[robot].radius + now.world.bodies[id].radius;
    const double gap = distance(row.origin(), now.body(id).position) - radii;
    if (gap < Row::horizon) nearest_.emplace_back(gap, id);
  }
  std::ranges::sort(nearest_);
  nearest_.resize(std::min(nearest_.size(), obstacles_seen));
  for (const auto& [gap, id] : nearest_) {
    row.put_hazard(now.body(id).position, gap);
    row.put_velocity(now.body(id).velocity);
  }
}

void FeatureWriter::write_scan(const Observation& now, std::span<const double> scan, float* out) {
  const BodyId robot = now.own.front().id;
  const Task& task = now.own.front().task;
  Row row(out, now.body(robot), 1 / now.world.spec_of(robot).lidars.front().range);
  row.put_place(task.target ? now.body(*task.target).position : task.goal.value_or(row.origin()));
  for (const double range : scan) row.put(std::min(range * row.per_metre(), 1.0));
}

}  // namespace omnipitch
