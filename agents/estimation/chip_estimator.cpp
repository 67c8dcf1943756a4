#include "omnipitch/agents/estimation/chip_estimator.h"

#include <algorithm>

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

constexpr double model_error = 0.002;  // m, added to the camera's noise
constexpr double front_reach = 0.04;   // m from a chipper, within which the ball is at it
constexpr std::size_t least_sightings = 4;
constexpr double decision_time = 0.4;   // s after which a kick that is no chip yet is taken as flat
constexpr double slowest_chip = 1.2;    // m/s along the floor
constexpr double launch_cosine = 0.85;  // of the angle between a kick and its robot's heading
constexpr double usual_slope = 1.0;     // upward speed over forward speed, at 45 degrees
constexpr double slope_spread = 0.22;   // its standard deviation in league matches
constexpr double convincing_lead = 8.0;  // by which a chip must fit better than a flat kick
constexpr double worst_misfit = 6.0;     // for each sighting; noise alone gives 2
constexpr double lost_distance = 0.08;   // m off its course at which a chip has hit something
constexpr double bounce_gain = 0.5;      // share of a miss by which a bouncing ball is corrected

/// The least-squares line through points in time.
class LineFit {
 public:
  void add(double time, Vec2 point) {
    count_ += 1.0;
    times_ += time;
    squared_times_ += square(time);
    points_ += point;
    moments_ += point * time;
    squared_points_ += dot(point, point);
  }

  [[nodiscard]] Vec2 slope() const { return covariance() / spread(); }
  [[nodiscard]] Vec2 start() const { return (points_ - slope() * times_) / count_; }
  /// The sum of the squared residuals.
  [[nodiscard]] double residue() const {
    return squared_points_ - dot(points_, points_) / count_ - dot(covariance(), slope());
  }

 private:
  [[nodiscard]] Vec2 covariance() const { return moments_ - points_ * (times_ / count_); }
  [[nodiscard]] double spread() const { return squared_times_ - square(times_) / count_; }

  double count_ = 0.0;
  double times_ = 0.0;
  double squared_times_ = 0.0;
  double squared_points_ = 0.0;
  Vec2 points_;
  Vec2 moments_;
};

bool is_airborne(const Ball& ball) { return ball.motion.height > 0.0 || ball.motion.climb > 0.0; }

}  // namespace

ChipEstimator::ChipEstimator(const World& world)
    : world_(world),
      parallax_(world.camera.value_or(CameraSpec{}).parallax),
      noise_(length({world.camera.value_or(CameraSpec{}).position_noise, model_error})),
      cameras_(place_overhead_cameras(world.pitch)) {}

void ChipEstimator::update(const Scene& frame) {
  const BodyState& seen = frame.bodies[world_.ball.value_or(0)];
  if (!seen.present) return forget();

  std::optional<Ball> expected = ball_at(frame.time);
  if (chip_ && !expected) forget();
  if (expected && frame.ball_unseen_for > 0.0) return;
  if (expected && distance(seen.position, as_reported(*expected)) > lost_distance + 3 * noise_) {
    forget();
  } else if (expected && expected->motion.bounced) {
    const Vec2 miss = point_under(seen.position, expected->motion.height) - expected->position;
    expected->position += miss * bounce_gain;
    chip_ = {.ball = *expected, .time = frame.time};
    return;
  }

  if (const std::optional<Launch> launch =
          chip_ ? std::nullopt : find_launch(frame, seen.position)) {
    forget();
    launch_ = launch;
  } else if (launch_ && frame.ball_unseen_for == 0.0) {
    sightings_.push_back({frame.time, seen.position});
    if (sightings_.size() >= least_sightings) chip_ = find_chip(*launch_);
    if (!chip_ && frame.time > launch_->time + decision_time) forget();
  }
}

std::optional<Ball> ChipEstimator::ball_at(double time) const {
  if (!chip_) return std::nullopt;
  const Ball ball = advance(chip_->ball, world_.ball_spec, time - chip_->time);
  return is_airborne(ball) ? std::optional(ball) : std::nullopt;
}

Vec2 ChipEstimator::point_under(Vec2 seen, double height) const {
  if (!parallax_) return seen;
  const OverheadCamera& camera = nearest_camera(cameras_, seen);
  return seen + (camera.position - seen) * (height / (camera.height - world_.ball_spec.radius));
}

Vec2 ChipEstimator::as_reported(const Ball& ball) const {
  const OverheadCamera& camera = nearest_camera(cameras_, ball.position);
  if (!parallax_ || !camera.is_above(ball)) return ball.position;
  return camera.project_to_floor(ball, world_.ball_spec.radius);
}

void ChipEstimator::forget() {
  launch_.reset();
  sightings_.clear();
  chip_.reset();
}

std::optional<ChipEstimator::Launch> ChipEstimator::find_launch(const Scene& frame,
                                                                Vec2 ball) const {
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const Body& body = world_.bodies[id];
    const BodyState& robot = frame.bodies[id];
    const Vec2 offset = ball - robot.position;
    if (body.kind != BodyKind::Robot || dot(offset, offset) > square(2 * body.radius)) continue;
    const std::optional<Kicker>& kicker = world_.spec_of(id).kicker;
    if (!robot.present || !kicker || kicker->max_chip_speed == 0.0) continue;

    const Vec2 forward = direction(robot.heading);
    const Vec2 front = forward * (kicker->face_distance + world_.ball_spec.radius);
    if (distance(offset, front) < front_reach)
      return Launch{robot.position + front, frame.time, forward};
  }
  return std::nullopt;
}

/// Nothing unless a chip explains the sightings well, and clearly better than a flat kick.
std::optional<ChipEstimator::Flight> ChipEstimator::find_chip(const Launch& launch) const {
  const Sighting& first = sightings_.front();
  const Sighting& last = sightings_.back();
  const Vec2 mean_velocity = (last.position - first.position) / (last.time - first.time);
  Flight chip = chip_.value_or(Flight{.ball = {.velocity = mean_velocity}});
  const double speed = length(chip.ball.velocity);
  if (speed < slowest_chip || dot(chip.ball.velocity, launch.forward) < launch_cosine * speed)
    return std::nullopt;

  const double height_then =
      advance(chip.ball, world_.ball_spec, first.time - chip.time).motion.height;
  const double kicked_at =
      first.time - distance(launch.position, point_under(first.position, height_then)) / speed;

  // The misfit is a parabola in the upward speed, so three fits give the best one.
  const double usual = usual_slope * speed;
  const double step = slope_spread * speed;
  const auto misfit_at = [&](double sigmas) {
    return fit(chip.ball.velocity, kicked_at, usual + sigmas * step).misfit + square(sigmas);
  };
  const double below = misfit_at(-1.0);
  const double above = misfit_at(1.0);
  const double curvature = std::max(below + above - 2 * misfit_at(0.0), 1.0);
  const double sigmas = std::clamp((below - above) / (2 * curvature), -3.0, 3.0);
  chip = fit(chip.ball.velocity, kicked_at, usual + sigmas * step);

  const double misfit = chip.misfit + square(sigmas);
  if (misfit > worst_misfit * static_cast<double>(sightings_.size())) return std::nullopt;
  if (chip_) return chip;
  const Flight flat = fit(mean_velocity, kicked_at, 0.0);
  return misfit + convincing_lead < flat.misfit ? std::optional(chip) : std::nullopt;
}

/// The kick at that time and upward speed that best explains the sightings. Each is moved to where
/// the ball would have been with no height and no friction, which leaves a line to fit.
ChipEstimator::Flight ChipEstimator::fit(Vec2 rough_velocity, double kicked_at,
                                         double climb) const {
  const BallSpec& spec = world_.ball_spec;
  const Ball flat = struck({.velocity = rough_velocity}, spec);
  LineFit line;
  for (const Sighting& sighting : sightings_) {
    const double age = sighting.time - kicked_at;
    line.add(age,
             climb > 0.0
                 ? point_under(sighting.position, climb * age - gravity * square(age) / 2)
                 : sighting.position + flat.velocity * age - advance(flat, spec, age).position);
  }
  return {.ball = {.position = line.start(), .velocity = line.slope(), .motion = {.climb = climb}},
          .time = kicked_at,
          .misfit = line.residue() / square(noise_)};
}

}  // namespace omnipitch
