#include "omnipitch/agents/estimation/tracker.h"

#include "omnipitch/agents/estimation/held_ball.h"
#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

constexpr Agility robot_agility{.linear = 0.5, .angular = 50.0};  // another agent's whims
constexpr Agility obstacle_agility{.linear = 0.1};
constexpr Agility ball_agility{.linear = 0.1};

/// Of a hidden ball that has met a body: it may be anywhere along a robot's front.
constexpr Covariance diverted_covariance{.value = 0.02 * 0.02, .rate = 0.5 * 0.5};

constexpr int convincing_frames = 3;  // in a row, for a ball that shows somewhere else

}  // namespace

Estimator::Tracker::Tracker(const Briefing& briefing)
    : world_(briefing.world),
      camera_(world_.camera.value_or(CameraSpec{})),
      cameras_(place_overhead_cameras(world_.pitch)),
      tracks_(world_.bodies.size()),
      chip_(world_),
      present_{.bodies = std::vector<BodyState>(world_.bodies.size())},
      neighbours_(world_, present_) {
  for (const OwnBody& body : briefing.own) {
    if (world_.bodies[body.id].kind != BodyKind::Robot) continue;
    own_.push_back({body.id, CommandHistory(world_, body.id)});
  }
}

const Observation& Estimator::Tracker::update(const Observation& seen) {
  if (seen.scene.time != frame_time_) take_in(seen.scene, seen.own);

  tick_ = seen.tick;
  present_.time = seen.time;
  const double time = std::min(seen.time, last_guessed_time(frame_time_, camera_));
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    present_.bodies[id] = predict(id, time);
    if (is_resting(id)) {
      present_.bodies[id].position = tracks_[id].rest_place;
      present_.bodies[id].velocity = {};
    }
  }
  present_.ball_unseen_for = 0.0;
  if (world_.ball && present_.bodies[*world_.ball].present) {
    present_.ball_unseen_for = frame_time_ - ball_seen_at_;
    present_.ball_motion = predict_ball(time).motion;
    if (hidden_ball_ && hidden_ball_->holder)
      put_ball_at_front(world_, *hidden_ball_->holder, hidden_ball_->aside, present_);
    feel_ball(world_, seen.own, present_);
  }
  neighbours_.invalidate();

  return observation_.emplace(Observation{.world = seen.world,
                                          .tick = seen.tick,
                                          .time = seen.time,
                                          .scene = present_,
                                          .neighbours = neighbours_,
                                          .own = seen.own,
                                          .match = seen.match,
                                          .canvas = seen.canvas});
}

void Estimator::Tracker::remember(std::span<const Command> commands) {
  for (std::size_t i = 0; i < std::min(own_.size(), commands.size()); ++i) {
    own_[i].commands.record(tick_, commands[i]);
  }
}

Uncertainty Estimator::Tracker::uncertainty(BodyId id) const {
  const Track& track = tracks_[id];
  const Covariance now = track.covariance_at(present_.time, agility_of(id));
  if (is_resting(id))
    return {.position = std::sqrt(track.linear.value), .velocity = std::sqrt(now.rate)};
  return {.position = std::sqrt(now.value), .velocity = std::sqrt(now.rate)};
}

void Estimator::Tracker::take_in(const Scene& frame, std::span<const OwnBody> own) {
  frame_time_ = frame.time;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (id == world_.ball) continue;
    tracks_[id].update(frame.bodies[id], frame.time, predict(id, frame.time), agility_of(id),
                       camera_);
  }
  if (world_.ball) take_in_ball(frame, own);
}

/// A ball that shows where it cannot have got to is a second candidate: a look-alike, or the ball
/// moved by hand. The first is carried on until the second has stayed for some frames.
void Estimator::Tracker::take_in_ball(const Scene& frame, std::span<const OwnBody> own) {
  Track& track = tracks_[*world_.ball];
  BodyState seen = frame.bodies[*world_.ball];
  chip_.update(frame);
  if (const std::optional<Ball> flying = chip_.ball_at(frame.time))
    seen.position = chip_.point_under(seen.position, flying->motion.height);
  const BodyState expected = predict(*world_.ball, frame.time);
  // The longer it is unseen the farther it could be, but a rival does not become the ball by that.
  const bool is_rival =
      rival_frames_ > 0 &&
      rival_ball_.can_reach(seen.position, frame.time, rival_ball_.state.position, camera_) &&
      distance(seen.position, rival_ball_.state.position) <
          distance(seen.position, expected.position);
  if (!seen.present) {
    rival_frames_ = 0;
    track.state.present = false;
  } else if (frame.ball_unseen_for > 0.0 && track.state.present) {
    rival_frames_ = 0;
    return carry_ball_on(frame, own);
  } else if (!track.state.present || frame.time <= track.time ||
             (!is_rival &&
              track.can_reach(seen.position, frame.time, expected.position, camera_))) {
    rival_frames_ = 0;
    track.update(seen, frame.time, expected, ball_agility, camera_);
  } else {
    if (!is_rival) rival_ball_ = {};
    rival_frames_ = is_rival ? rival_frames_ + 1 : 1;
    BodyState ahead = rival_ball_.state;
    ahead.position += ahead.velocity * (frame.time - rival_ball_.time);
    rival_ball_.update(seen, frame.time, ahead, ball_agility, camera_);
    if (rival_frames_ < convincing_frames) {
      if (hidden_ball_) carry_ball_on(frame, own);
      return;
    }
    track = rival_ball_;
    rival_frames_ = 0;
  }
  hidden_ball_.reset();
  ball_seen_at_ = frame.time - frame.ball_unseen_for;
}

/// The frame has a guess too, but this one starts from a better track and knows of ball sensors.
void Estimator::Tracker::carry_ball_on(const Scene& frame, std::span<const OwnBody> own) {
  Track& track = tracks_[*world_.ball];
  if (!hidden_ball_) {
    // The velocity of a ball at rest is only noise.
    const Ball last =
        track.is_at_rest() ? Ball{.position = track.rest_place} : predict_ball(track.time);
    hidden_ball_ = {.ball = last, .time = track.time};
  }
  HiddenBall& guess = *hidden_ball_;
  guess.carry_on(world_, frame);
  if (camera_.occlusion) guess.keep_out_of_view(world_, frame, cameras_);
  // A sensor is ahead of the frames, so the guess may not yet have rolled up to the robot.
  for (const OwnBody& body : own) {
    if (body.onboard.ball_sensor) guess.give_to(world_, frame, body.id);
  }

  const Ball ball =
      guess.holder ? ball_at_front(world_, *guess.holder, tracks_[*guess.holder].state, guess.aside)
                   : guess.ball;
  track.coast(ball, frame.time, ball_agility);
  if (guess.is_diverted) {
    track.linear = diverted_covariance;
    track.jolted_at = -unlimited;
  }
}

const Estimator::Tracker::Own* Estimator::Tracker::find_own(BodyId id) const {
  const auto found = std::ranges::find(own_, id, &Own::id);
  return found == own_.end() ? nullptr : &*found;
}

/// The agent's own robots are better told by their commands.
bool Estimator::Tracker::is_resting(BodyId id) const {
  return tracks_[id].is_at_rest() && find_own(id) == nullptr;
}

Agility Estimator::Tracker::agility_of(BodyId id) const {
  switch (world_.bodies[id].kind) {
    case BodyKind::Obstacle: return obstacle_agility;
    case BodyKind::Ball: return ball_agility;
    case BodyKind::Robot: break;
  }
  return find_own(id) != nullptr ? commanded_agility : robot_agility;
}

BodyState Estimator::Tracker::predict(BodyId id, double time) const {
  const Track& track = tracks_[id];
  BodyState state = track.state;
  if (!state.present) return state;
  if (const Own* own = find_own(id)) return own->commands.replay(state, track.time, time);

  if (id == world_.ball) {
    const Ball ball = predict_ball(time);
    return {.position = ball.position, .velocity = ball.velocity};
  }
  state.position += state.velocity * (time - track.time);
  state.heading = wrap_angle(state.heading + state.omega * (time - track.time));
  return state;
}

/// The camera sees no spin, but a ball slides from its last jolt until it has lost a known share of
/// the speed that it had then.
Ball Estimator::Tracker::predict_ball(double time) const {
  if (const std::optional<Ball> flying = chip_.ball_at(time)) return *flying;

  const Track& track = tracks_[*world_.ball];
  const BallSpec& spec = world_.ball_spec;
  const double speed = length(track.state.velocity);
  const double struck_speed = speed + spec.sliding_decel * (track.time - track.jolted_at);
  const Ball ball{.position = track.state.position,
                  .velocity = track.state.velocity,
                  .motion = {.roll_speed = std::min(speed, spec.rolling_ratio * struck_speed)}};
  return advance(ball, spec, time - track.time);
}

}  // namespace omnipitch
