#include "omnipitch/agents/estimation/track.h"

namespace omnipitch {
namespace {

constexpr double least_noise = 1e-4;       // m or rad; keeps a perfect camera's filter well posed
constexpr double fastest_motion = 15.0;    // m/s; a faster body was put there by hand
constexpr double noise_reach = 10.0;       // standard deviations that noise never reaches
constexpr double first_speed_doubt = 1.0;  // m/s
constexpr double first_turn_doubt = 2.0;   // rad/s
constexpr double rest_sigmas = 3.5;
constexpr double rest_time = 0.35;  // s
constexpr double most_rest_frames = 20;
constexpr double coasting_rest_reach = 0.01;  // m

}  // namespace

bool Track::can_reach(Vec2 seen, double frame_time, Vec2 expected, const CameraSpec& camera) const {
  const double dt = frame_time - time;
  const Vec2 miss = seen - expected;
  const double reach =
      fastest_motion * dt + noise_reach * std::max(camera.position_noise, least_noise);
  return state.present && dt > 0.0 && dot(miss, miss) <= square(reach);
}

void Track::update(const BodyState& seen, double frame_time, const BodyState& expected,
                   const Agility& agility, const CameraSpec& camera) {
  if (!seen.present) {
    state.present = false;
    return;
  }
  const double position_noise = std::max(camera.position_noise, least_noise);
  const double heading_noise = std::max(camera.heading_noise, least_noise);
  const double dt = frame_time - time;
  const Vec2 miss = seen.position - expected.position;
  if (!can_reach(seen.position, frame_time, expected.position, camera)) {
    *this = {.state = {.position = seen.position, .heading = seen.heading},
             .time = frame_time,
             .linear = {.value = square(position_noise), .rate = square(first_speed_doubt)},
             .angular = {.value = square(heading_noise), .rate = square(first_turn_doubt)},
             .rest_place = seen.position,
             .rest_since = frame_time};
    return;
  }

  linear = linear.predicted(dt, ProcessNoise::white(agility.linear, dt));
  if (linear.allow_for_jump(dot(miss, miss) / 2, square(position_noise), dt)) jolted_at = time;
  const KalmanGain move = linear.correct(square(position_noise));
  state.position = expected.position + miss * move.value;
  state.velocity = expected.velocity + miss * move.rate;

  angular = angular.predicted(dt, ProcessNoise::white(agility.angular, dt));
  const double turn_miss = wrap_angle(seen.heading - expected.heading);
  angular.allow_for_jump(square(turn_miss) / 2, square(heading_noise), dt);
  const KalmanGain turn = angular.correct(square(heading_noise));
  state.heading = wrap_angle(expected.heading + turn_miss * turn.value);
  state.omega = expected.omega + turn_miss * turn.rate;
  time = frame_time;

  if (square(distance(state.position, rest_place)) > square(rest_sigmas) * linear.value) {
    rest_place = state.position;
    rest_since = time;
    rest_frames = 1.0;
  } else {
    rest_frames = std::min(rest_frames + 1, most_rest_frames);
    rest_place += (seen.position - rest_place) / rest_frames;
  }
}

void Track::coast(const Ball& guess, double frame_time, const Agility& agility) {
  const double dt = frame_time - time;
  const bool stays = is_at_rest() && distance(guess.position, rest_place) < coasting_rest_reach;
  linear = linear.predicted(dt, ProcessNoise::white(stays ? 0.0 : agility.linear, dt));
  state = {.position = guess.position, .velocity = guess.velocity};
  time = frame_time;
  if (stays) return;
  rest_place = state.position;
  rest_since = time;
  rest_frames = 1.0;
}

bool Track::is_at_rest() const { return time - rest_since > rest_time; }

}  // namespace omnipitch
