#include "omnipitch/agents/estimation/tracker.h"

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

constexpr Agility commanded_agility{.linear = 0.01, .angular = 0.5};  // slip and lag in the drive
constexpr Agility robot_agility{.linear = 0.5, .angular = 50.0};      // another agent's whims
constexpr Agility obstacle_agility{.linear = 0.1};
constexpr Agility ball_agility{.linear = 0.1};

/// A body that is unseen for longer is not guessed on.
constexpr double longest_coast = 0.5;  // s past the delay

constexpr double longest_hiding = 1.5;  // s for which a ball that vanishes at a robot is carried on
constexpr double hiding_reach = 0.15;   // m from that robot's hull
constexpr int convincing_frames = 3;    // in a row, for a ball that shows somewhere else

}  // namespace

Estimator::Tracker::Tracker(const Briefing& briefing)
    : world_(briefing.world),
      camera_(world_.camera.value_or(CameraSpec{})),
      tracks_(world_.bodies.size()),
      present_{.bodies = std::vector<BodyState>(world_.bodies.size())},
      neighbours_(world_, present_) {
  for (const OwnBody& body : briefing.own) {
    if (world_.bodies[body.id].kind != BodyKind::Robot) continue;
    own_.push_back({body.id, CommandHistory(world_, body.id)});
  }
}

const Observation& Estimator::Tracker::update(const Observation& seen) {
  if (seen.scene.time != frame_time_) take_in(seen.scene);

  tick_ = seen.tick;
  present_.time = seen.time;
  const double time = std::min(seen.time, frame_time_ + camera_.delay + longest_coast);
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    present_.bodies[id] = predict(id, time);
    if (is_resting(id)) {
      present_.bodies[id].position = tracks_[id].rest_place;
      present_.bodies[id].velocity = {};
    }
  }
  if (world_.ball && present_.bodies[*world_.ball].present) {
    present_.ball_motion = predict_ball(time).motion;
    feel_ball(seen.own);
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
  const double age = present_.time - track.time;
  const Covariance now =
      track.linear.predicted(age, ProcessNoise::white(agility_of(id).linear, age));
  if (is_resting(id))
    return {.position = std::sqrt(track.linear.value), .velocity = std::sqrt(now.rate)};
  return {.position = std::sqrt(now.value), .velocity = std::sqrt(now.rate)};
}

void Estimator::Tracker::take_in(const Scene& frame) {
  frame_time_ = frame.time;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const BodyState& seen = frame.bodies[id];
    if (id == world_.ball) {
      take_in_ball(frame);
    } else if (seen.present) {
      tracks_[id].update(seen, frame.time, predict(id, frame.time), agility_of(id), camera_);
    } else {
      tracks_[id].state.present = false;
    }
  }
}

/// A ball that shows where it cannot have got to is a second candidate: a look-alike, or the ball
/// moved by hand. The first is carried on until the second has stayed for some frames.
void Estimator::Tracker::take_in_ball(const Scene& frame) {
  Track& track = tracks_[*world_.ball];
  const BodyState& seen = frame.bodies[*world_.ball];
  const BodyState expected = predict(*world_.ball, frame.time);
  // The longer it is unseen the farther it could be, but a rival does not become the ball by that.
  const bool is_rival =
      rival_frames_ > 0 &&
      rival_ball_.can_reach(seen.position, frame.time, rival_ball_.state.position, camera_) &&
      distance(seen.position, rival_ball_.state.position) <
          distance(seen.position, expected.position);
  if (!seen.present) {
    rival_frames_ = 0;
    const bool was_hidden = ball_unseen_for_ > 0.0;
    track.state.present = track.state.present && frame.time - track.time <= longest_hiding &&
                          (was_hidden || may_hide_ball(frame));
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
    if (rival_frames_ == convincing_frames) {
      track = rival_ball_;
      rival_frames_ = 0;
    }
  }
  ball_unseen_for_ = track.state.present ? frame.time - track.time : 0.0;
}

/// A ball that vanishes in the open was taken off the field.
bool Estimator::Tracker::may_hide_ball(const Scene& frame) const {
  const Vec2 ball = predict_ball(frame.time).position;
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    if (id != world_.ball && frame.bodies[id].present &&
        frame.hull(world_, id).gap_to(ball) < hiding_reach)
      return true;
  }
  return false;
}

/// A ball sensor is prompt, so it knows of a catch before the camera does.
void Estimator::Tracker::feel_ball(std::span<const OwnBody> own) {
  for (const OwnBody& body : own) {
    const BodyState& robot = present_.bodies[body.id];
    if (!body.onboard.ball_sensor || !robot.present) continue;
    const std::optional<Kicker>& kicker = world_.spec_of(body.id).kicker;
    if (!kicker) continue;

    BodyState& ball = present_.bodies[*world_.ball];
    const Vec2 forward = direction(robot.heading);
    const double aside = cross(forward, ball.position - robot.position);
    const Vec2 offset = from_frame({kicker->face_distance + world_.ball_spec.radius,
                                    std::clamp(aside, -kicker->width / 2, kicker->width / 2)},
                                   forward);
    ball.position = robot.position + offset;
    ball.velocity = robot.velocity + left_of(offset) * robot.omega;
    present_.ball_motion = {.roll_speed = length(ball.velocity)};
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
