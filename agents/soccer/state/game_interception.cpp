// The part of `Game` that predicts the ball's path, and which robot can intercept it first.

#include <algorithm>
#include <utility>

#include "omnipitch/agents/soccer/state/game.h"
#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch::soccer {
namespace {

constexpr double first_step = 0.04;         // s between the first samples of the ball's path
constexpr double step_growth = 1.06;        // from each step to the next
constexpr double prediction_horizon = 6.0;  // s
constexpr double settle_time = 0.05;        // s that a robot should be there before the ball
constexpr double sidestep_horizon =
    0.6;  // s within which a robot may catch the ball without stopping
constexpr double sidestep_effort = 0.8;      // share of its acceleration
constexpr double holding_tolerance = 0.035;  // m from the middle of the front
constexpr double holding_speed = 1.0;        // m/s between a robot and the ball that it holds
constexpr double keeper_margin = 0.03;       // m around a defence area that is left to its keeper

/// Whether the robot can be on that stretch of the ball's path at `time`, if only in passing.
bool can_cut_across(const Robot& robot, const Segment& stretch, double time) {
  if (time > sidestep_horizon || stretch.from == stretch.to) return false;
  const double swerve = sidestep_effort * robot.mobility.acceleration * square(time) / 2;
  return distance(stretch, robot.position + robot.velocity * time) < holding_tolerance + swerve;
}

bool is_inside(Vec2 point, Vec2 corner) {
  return std::abs(point.x) <= corner.x && std::abs(point.y) <= corner.y;
}

}  // namespace

void Game::predict_ball_path() {
  // With no referee the ball is played wherever it is.
  const bool lines_count =
      now_->match.stage != Stage::Practice && is_inside(ball_.position, pitch().corner());
  const Vec2 limit = lines_count ? pitch().corner() : pitch().outer_corner();
  const BallSpec& spec = world_.ball_spec;

  path_.clear();
  leaves_field_ = false;
  Ball ball = ball_;
  double step = first_step;
  for (double time = 0.0; time < prediction_horizon; time += step) {
    path_.push_back({time, ball.position, ball.motion.height < 2 * spec.radius});
    if (ball.velocity == Vec2{}) return;
    step *= step_growth;
    ball = advance(ball, spec, step);
    if (!is_inside(ball.position, limit)) {
      leaves_field_ = lines_count;
      return;
    }
  }
}

std::optional<Vec2> Game::exit_point() const {
  return leaves_field_ ? std::optional(path_.back().position) : std::nullopt;
}

bool Game::is_held_by(const Robot& robot) const {
  const Vec2 offset = ball_.position - robot.position;
  if (dot(offset, offset) > square(robot.reach + holding_tolerance)) return false;
  return distance(offset, direction(robot.heading) * robot.reach) < holding_tolerance &&
         distance(ball_.velocity, robot.velocity) < holding_speed;
}

bool Game::is_in_bounds(const Robot& robot, Vec2 ball) const {
  const bool in_our_half = ball.x < 0.0;
  if (robot.is_keeper && in_our_half == (world_.bodies[robot.id].team == team_)) return true;
  return (in_our_half ? our_area_ : their_area_).gap_to(ball) > keeper_margin;
}

Rendezvous Game::find_rendezvous(const Robot& robot) const {
  if (is_held_by(robot)) return {.point = ball_.position, .time = 0.0, .reachable = true};

  const double speed = length(robot.velocity);
  Vec2 previous = ball_.position;
  for (const PathSample& sample : path_) {
    const Segment stretch{std::exchange(previous, sample.position), sample.position};
    const Vec2 offset = sample.position - robot.position;
    const double pace =
        std::min(robot.mobility.speed, speed + robot.mobility.acceleration * sample.time / 2);
    if (dot(offset, offset) > square(robot.reach + pace * sample.time)) continue;
    if (!sample.low || !is_in_bounds(robot, sample.position)) continue;

    const Vec2 stand = sample.position - at_most(offset, robot.reach);
    if (can_cut_across(robot, stretch, sample.time) ||
        time_to_arrive(robot, stand) + settle_time <= sample.time) {
      return {.point = sample.position, .time = sample.time, .reachable = true};
    }
  }

  const PathSample& last = path_.back();
  const Vec2 stand = last.position - at_most(last.position - robot.position, robot.reach);
  return {.point = last.position,
          .time = std::max(last.time, time_to_arrive(robot, stand)),
          .reachable = !leaves_field_ && is_in_bounds(robot, last.position)};
}

void Game::predict_first_touch() {
  const Robot* first = nullptr;
  const auto enter = [&](const Robot& robot, const Robot*& leader) {
    if (!robot.rendezvous.reachable) return;
    if (leader == nullptr || robot.rendezvous.time < leader->rendezvous.time) leader = &robot;
  };

  rival_ = nullptr;
  for (const Robot* opponent : opponents_) {
    robots_[opponent->id].rendezvous = find_rendezvous(*opponent);
    enter(*opponent, rival_);
    enter(*opponent, first);
  }
  for (const Robot* mate : mates_) {
    robots_[mate->id].rendezvous = find_rendezvous(*mate);
    enter(*mate, first);
  }
  next_touch_ = first != nullptr ? first->rendezvous.point : ball_.position;
}

}  // namespace omnipitch::soccer
