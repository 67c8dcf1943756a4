#include "fit/practice.h"

#include <algorithm>
#include <complex>
#include <numbers>
#include <random>

#include "league/proto.h"

namespace omnipitch {
namespace {

using Point = std::complex<double>;

constexpr double half_turn = std::numbers::pi;
constexpr double frame_period = 1 / 73.3;  // s
constexpr int steps_per_frame = 12;
constexpr double time_step = frame_period / steps_per_frame;
constexpr Point wall_corner{6.3, 4.8};
constexpr double hull_to_ball = 0.1115;  // m between their centres

double along(Point a, Point axis) { return a.real() * axis.real() + a.imag() * axis.imag(); }

/// The standard library's distributions differ between vendors, but its engines do not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }
  bool chance(double probability) { return between(0, 1) < probability; }
  Point heading() { return std::polar(1.0, between(-half_turn, half_turn)); }
  Point normal(double sigma) {
    const double radius = sigma * std::sqrt(-2 * std::log(1 - between(0, 1)));
    return radius * heading();
  }
  Point place() { return {between(-5.5, 5.5), between(-4, 4)}; }

 private:
  std::mt19937_64 engine_;
};

/// Goes from rest to rest along one axis, within its limits.
struct Move {
  double left = 0.0;
  double speed = 0.0;

  double step(double top, double acceleration, double braking) {
    speed = std::min({speed + acceleration * time_step, top, std::sqrt(2 * braking * left)});
    const double way = std::min(left, speed * time_step);
    left -= way;
    return way;
  }
};

struct PracticeRobot {
  Point place;
  Point course;
  double heading = 0.0;
  Move drive;
  Move turn;
  int false_frames = 0;
};

struct PracticeBall {
  Point place;
  Point velocity;
  double height = 0.0;
  double climb = 0.0;
  double roll_speed = 0.0;
  int landings = 0;
};

class PracticeField {
 public:
  explicit PracticeField(const Practice& practice) : practice_(practice), dice_(practice.seed) {
    robots_.resize(1 + practice.drivers.count);  // the first one only kicks
    for (PracticeRobot& robot : robots_) robot.place = dice_.place();
  }

  std::string play() {
    int chips = practice_.chips;
    for (int kicks = practice_.flat_kicks + chips; kicks > 0; --kicks) {
      const bool is_chip = dice_.between(0, kicks) < chips;
      chips -= is_chip ? 1 : 0;
      kick(is_chip);
      pass(dice_.between(2.5, 4.0));
    }
    pass(1.0);
    return log_;
  }

 private:
  void kick(bool is_chip) {
    carpet_ = practice_.carpet;
    for (double* figure :
         {&carpet_.sliding_decel, &carpet_.rolling_ratio, &carpet_.rolling_decel, &carpet_.bounce,
          &carpet_.first_bounce_carry, &carpet_.later_bounce, &carpet_.restitution}) {
      *figure *= 1 + dice_.normal(practice_.scatter).real();
    }
    const Start start = practice_.start == Start::Mixed
                            ? static_cast<Start>(static_cast<int>(dice_.between(0, 3)))
                            : practice_.start;
    const Point aim = dice_.heading();
    ball_ = {.place = dice_.place()};
    if (start == Start::Robot) {
      robots_[0].place = ball_.place - 0.097 * aim;
      robots_[0].heading = std::arg(aim);
    }
    if (start != Start::Teleport) pass(dice_.between(0.3, 0.8));

    const double speed = is_chip ? dice_.between(3.0, 5.5) : dice_.between(1.5, 6.5);
    const double elevation = is_chip ? dice_.between(0.68, 0.88) : 0.0;
    ball_.velocity = speed * std::cos(elevation) * aim;
    ball_.climb = speed * std::sin(elevation);
    ball_.roll_speed = carpet_.rolling_ratio * speed;
  }

  void pass(double seconds) {
    for (long left = std::lround(seconds / time_step); left > 0; --left) {
      move_ball();
      for (std::size_t i = 1; i < robots_.size(); ++i) move_robot(robots_[i]);
      ++steps_;
      for (int camera = 0; camera < practice_.filming.cameras; ++camera) {
        if (steps_ % steps_per_frame == camera * 5 % steps_per_frame) film(camera);
      }
    }
  }

  void move_robot(PracticeRobot& robot) {
    const Drivers& limits = practice_.drivers;
    if (robot.drive.left == 0 && dice_.chance(3 * time_step)) {
      const Point way = dice_.place() - robot.place;
      robot.course = way / std::abs(way);
      robot.drive = {.left = std::abs(way) * dice_.between(0.1, 0.7)};
    }
    if (robot.turn.left == 0 && dice_.chance(time_step)) robot.turn = {.left = dice_.between(1, 6)};
    robot.place += robot.course *
                   robot.drive.step(limits.max_speed, limits.max_acceleration, limits.max_braking);
    robot.heading += robot.turn.step(limits.max_turn_rate, limits.max_turn_acceleration,
                                     limits.max_turn_acceleration);
  }

  void move_ball() {
    const double speed = std::abs(ball_.velocity);
    const Point before = ball_.velocity;
    if (ball_.height > 0 || ball_.climb > 0) {
      ball_.height += (ball_.climb - 9.81 * time_step / 2) * time_step;
      ball_.climb -= 9.81 * time_step;
      if (ball_.height <= 0) land();
    } else if (speed > 0) {
      const double decel = speed > ball_.roll_speed
                               ? carpet_.sliding_decel
                               : carpet_.rolling_decel + carpet_.rolling_drag * speed * speed;
      ball_.velocity *= std::max(0.0, 1 - decel * time_step / speed);
    }
    ball_.place += (before + ball_.velocity) * (time_step / 2);

    if (std::abs(ball_.place.real()) > wall_corner.real())
      rebound({-std::copysign(1.0, ball_.place.real()), 0}, {});
    if (std::abs(ball_.place.imag()) > wall_corner.imag())
      rebound({0, -std::copysign(1.0, ball_.place.imag())}, {});
    for (const PracticeRobot& robot : robots_) {
      const Point out = ball_.place - robot.place;
      if (std::norm(out) < hull_to_ball * hull_to_ball && ball_.height < 0.15)
        rebound(out / std::abs(out), robot.drive.left > 0 ? robot.course * robot.drive.speed : 0.0);
    }
  }

  void land() {
    const bool is_first = ball_.landings++ == 0;
    const double impact = std::sqrt(ball_.climb * ball_.climb + 2 * 9.81 * ball_.height);
    ball_.height = 0;
    ball_.climb = impact * (is_first ? carpet_.bounce : carpet_.later_bounce);
    if (ball_.climb < 0.443) ball_.climb = 0;  // a hop of under 1 cm
    ball_.velocity *= std::polar(is_first ? carpet_.first_bounce_carry : carpet_.later_bounce_carry,
                                 dice_.normal(0.05).real());
    ball_.roll_speed = std::abs(ball_.velocity);
  }

  void rebound(Point normal, Point surface) {
    const double approach = -along(ball_.velocity - surface, normal);
    if (approach <= 0) return;
    ball_.velocity += (1 + carpet_.restitution) * approach * normal;
    ball_.roll_speed = std::abs(ball_.velocity) * dice_.between(0.4, 1.0);  // by its spin
  }

  [[nodiscard]] Point lens_of(int camera) const {
    const int cameras = practice_.filming.cameras;
    const double x = camera % 2 == 0 ? -3.0 : 3.0;
    const double y = camera < 2 ? -2.25 : 2.25;
    return {cameras == 1 ? 0.0 : x, cameras == 4 ? y : 0.0};
  }

  /// Adds the detection of something at `place`, with the fields that only its kind has.
  void detect(int camera, Point place, int list, Proto seen, Proto& frame) {
    constexpr double overlap = 0.5;  // m
    const Point lens = lens_of(camera);
    if (place.real() * lens.real() < -overlap * std::abs(lens.real()) ||
        place.imag() * lens.imag() < -overlap * std::abs(lens.imag()) ||
        dice_.chance(practice_.filming.loss)) {
      return;
    }
    const double side = camera % 2 == 0 ? 1.0 : -1.0;
    const Point reported = lens + (place - lens) * std::polar(1 + 0.002 * side, 0.002 * side) +
                           Point(0.012, 0.009) * side + dice_.normal(practice_.filming.noise);
    seen.add({1, dice_.between(0.6, 1.0)}).add({3, reported.real() * 1000});
    seen.add({4, reported.imag() * 1000}).add({6, 0.0}).add({7, 0.0});
    frame.add({list, seen});
  }

  void film(int camera) {
    const Filming& filming = practice_.filming;
    if (dice_.chance(filming.loss)) return;
    const double time = 1.8e9 + static_cast<double>(steps_) * time_step;
    const double stamp =
        time + camera * filming.clock_step + dice_.normal(filming.clock_noise).real();
    Proto frame{{1, static_cast<int>(steps_ / steps_per_frame)},
                Proto::Field::wide(2, stamp),
                Proto::Field::wide(3, stamp + 0.007),
                {4, camera}};

    bool is_hidden = false;
    int number = 0;
    for (PracticeRobot& robot : robots_) {
      const double heading = robot.heading + dice_.normal(6 * filming.noise).real();
      detect(camera, robot.place, 7, {{2, number++}, {5, std::remainder(heading, 2 * half_turn)}},
             frame);
      if (dice_.chance(filming.false_balls * frame_period))
        robot.false_frames = static_cast<int>(dice_.between(1, 9));
      if (robot.false_frames-- > 0)
        detect(camera, robot.place + std::polar(0.13, robot.heading + 0.2), 5, {}, frame);
      is_hidden |= std::abs(ball_.place - robot.place) < 0.17 && dice_.chance(0.6);
    }
    const double lens_height = filming.cameras == 4 ? 4.0 : 6.2;
    const double spread = filming.has_perspective ? lens_height / (lens_height - ball_.height) : 1;
    const Point lens = lens_of(camera);
    if (!is_hidden) detect(camera, lens + (ball_.place - lens) * spread, 5, {}, frame);

    const std::string packet = Proto{{1, frame}}.bytes();
    append(static_cast<std::uint64_t>((time + dice_.between(0.007, 0.012)) * 1e9), 8);
    append(4, 4);
    append(packet.size(), 4);
    log_ += packet;
  }

  void append(std::uint64_t value, int bytes) {
    while (bytes-- > 0) log_.push_back(static_cast<char>(value >> (8 * bytes)));
  }

  const Practice& practice_;
  Dice dice_;
  Carpet carpet_;  // for the present kick
  PracticeBall ball_;
  std::vector<PracticeRobot> robots_;
  long steps_ = 0;
  std::string log_{"SSL_LOG_FILE\0\0\0\1", 16};
};

}  // namespace

std::string league_log_of(const Practice& practice) { return PracticeField(practice).play(); }

}  // namespace omnipitch
