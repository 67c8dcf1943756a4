#include "omnipitch/agents/soccer/state/game.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double prediction_period = 0.049;    // s; just under three ticks
constexpr double touch_velocity_change = 0.3;  // m/s in one tick: something has touched the ball
constexpr double taker_hysteresis = 0.3;  // m by which another robot must be nearer to take over
constexpr double rebound_range =
    0.15;  // m from a hull within which a change of velocity is a touch

Zone area_at(const Pitch& pitch, double side) {
  // It goes on well beyond the wall, so that the shortest way out never leads backwards.
  const double back = pitch.outer_corner().x + pitch.defence_width;
  return Zone::rectangle({side * (pitch.length / 2 - pitch.defence_depth), pitch.defence_width / 2},
                         {side * back, -pitch.defence_width / 2});
}

Kicker first_kicker(const Briefing& briefing) {
  for (const OwnBody& body : briefing.own) {
    if (const std::optional<Kicker>& kicker = briefing.world.spec_of(body.id).kicker)
      return *kicker;
  }
  return {};
}

Play kind_of(Play play) {
  switch (play) {
    case Play::PrepareKickoff:
    case Play::Kickoff: return Play::Kickoff;
    case Play::PreparePenalty:
    case Play::Penalty: return Play::Penalty;
    case Play::FreeKick: return Play::FreeKick;
    default: return Play::Running;
  }
}

std::optional<SetPiece> set_piece_of(const MatchState& match, Team team, Vec2 ball) {
  if (match.play == Play::Running) return std::nullopt;
  const bool called = kind_of(match.play) != Play::Running;
  const Play kind = kind_of(called ? match.play : match.next);
  return SetPiece{.kind = kind,
                  .ours = kind != Play::Running && (called ? match.team : match.next_team) == team,
                  .released = match.play == kind,
                  .spot = match.spot.value_or(ball)};
}

}  // namespace

Game::Game(const Briefing& briefing)
    : world_(briefing.world),
      team_(briefing.team),
      seed_(briefing.seed),
      kicker_(first_kicker(briefing)),
      our_area_(area_at(world_.pitch, -1.0)),
      their_area_(area_at(world_.pitch, 1.0)),
      robots_(world_.bodies.size()) {
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (world_.bodies[id].kind != BodyKind::Robot) continue;
    const RobotSpec& spec = world_.spec_of(id);
    Robot& robot = robots_[id];
    robot.id = id;
    robot.radius = spec.radius;
    robot.reach =
        (spec.kicker ? spec.kicker->face_distance : spec.radius) + world_.ball_spec.radius;
    robot.mobility = navigation::mobility_of(world_, id);
  }
}

void Game::update(const Observation& now) {
  now_ = &now;
  const Vec2 last_ball_velocity = ball_.velocity;
  ball_ = now.ball().value_or(Ball{.position = ball_.position});

  update_robots();
  update_set_piece(last_ball_velocity);
  predict_ball_path();
  const bool touched = distance(ball_.velocity, last_ball_velocity) > touch_velocity_change;
  note_touch(touched);
  if (touched || now.time >= next_prediction_ || (rival_ != nullptr && !rival_->present)) {
    next_prediction_ = now.time + prediction_period;
    predict_first_touch();
  }
}

Vec2 Game::focus() const {
  return set_piece_ && !now_->match.ball_in_play ? set_piece_->spot : next_touch_;
}

bool Game::is_our_placement() const {
  return now_->match.play == Play::BallPlacement && now_->match.team == team_;
}

void Game::update_robots() {
  mates_.clear();
  opponents_.clear();
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const Body& body = world_.bodies[id];
    if (body.team == Team::None) continue;
    Robot& robot = robots_[id];
    static_cast<BodyState&>(robot) = now_->body(id);
    robot.is_keeper = body.number == now_->match.of(body.team).keeper;
    if (robot.present) (body.team == team_ ? mates_ : opponents_).push_back(&robot);
  }
}

/// A ball that has turned was touched by the nearest robot, and one at a front by that robot.
void Game::note_touch(bool has_turned) {
  double nearest = unlimited;
  for (const auto& team : {mates(), opponents()}) {
    for (const Robot* robot : team) {
      if (!has_turned && !is_held_by(*robot)) continue;
      const double gap = distance(robot->position, ball_.position) - robot->radius;
      if (gap > std::min(nearest, 2 * rebound_range)) continue;
      nearest = gap;
      touched_by_them_ = world_.bodies[robot->id].team != team_;
    }
  }
}

void Game::update_set_piece(Vec2 last_ball_velocity) {
  const std::optional<SetPiece> before = set_piece_;
  set_piece_ = set_piece_of(now_->match, team_, ball_.position);

  if (set_piece_ || (barred_ && is_touched_by_another(last_ball_velocity))) {
    barred_.reset();
  } else if (before && before->released && taker_) {
    // If the kick timed out with the taker away from the ball, nobody is barred.
    const Robot& taker = robots_[*taker_];
    if (distance(taker.position, before->spot) < taker.reach + rebound_range) barred_ = taker_;
  }
  choose_taker();
}

void Game::choose_taker() {
  const bool placing = is_our_placement();
  if (mates_.empty() || !set_piece_ || !(set_piece_->ours || placing)) {
    taker_.reset();
    return;
  }
  if (taker_ && set_piece_->released && robots_[*taker_].present) return;

  const Vec2 place = placing ? ball_.position : set_piece_->spot;
  taker_ = std::ranges::min(mates_, {}, [&](const Robot* mate) {
             const double hysteresis = mate->id == taker_ ? taker_hysteresis : 0.0;
             return std::pair(mate->is_keeper, distance(mate->position, place) - hysteresis);
           })->id;
}

bool Game::is_touched_by_another(Vec2 last_ball_velocity) const {
  const bool turned = distance(ball_.velocity, last_ball_velocity) > touch_velocity_change;
  const auto touches = [&](const Robot* robot) {
    const double gap =
        distance(robot->position, ball_.position) - robot->radius - world_.ball_spec.radius;
    const bool below = ball_.motion.height < world_.bodies[robot->id].height;
    return robot->id != barred_ && below && gap < (turned ? rebound_range : 0.0);
  };
  return std::ranges::any_of(mates_, touches) || std::ranges::any_of(opponents_, touches);
}

}  // namespace omnipitch::soccer
