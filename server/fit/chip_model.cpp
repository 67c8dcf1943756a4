#include "omnipitch/server/fit/chip_model.h"

#include <algorithm>

namespace omnipitch::fit {

double hop_time(const ChipModel& x, std::size_t landing) {
  double time = x[FlightTime];
  for (std::size_t i = 0; i < landing; ++i) time *= std::abs(x[Bounce + i]);
  return time;
}

double landing_time(const ChipModel& x, std::size_t landing) {
  double time = 0.0;
  for (std::size_t i = 0; i <= landing; ++i) time += hop_time(x, i);
  return time;
}

void add_priors(const ChipModel& x, std::vector<double>& residuals) {
  const auto expect = [&](std::size_t unknown, double value, double deviation) {
    residuals.push_back((x[unknown] - value) / deviation);
  };
  expect(GroundDecel, 0.3, 3.0);
  expect(ShiftX, 0.0, 0.05);
  expect(ShiftY, 0.0, 0.05);
  expect(InverseHeight, 0.15, 0.2);
  expect(InverseHeight + 1, x[InverseHeight], 0.03);
  for (std::size_t camera = 0; camera < chip_cameras; ++camera) {
    expect(LeanX + camera, 0.0, 2.0);
    expect(LeanY + camera, 0.0, 2.0);
  }
  for (std::size_t landing = 0; landing < 2; ++landing) {
    expect(Bounce + landing, 0.45, 0.5);
    expect(Carry + landing, 0.8, 0.5);
  }
  // The third landing is faint, and should be like the second.
  expect(Bounce + 2, x[Bounce + 1], 0.05);
  expect(Carry + 2, x[Carry + 1], 0.05);
  for (std::size_t landing = 0; landing < distinct_landings; ++landing)
    expect(Turn + landing, 0.0, 0.07);
}

Flight::Flight(const ChipModel& x, const Hops& hops)
    : x_(x),
      hops_(hops),
      from_{x[StartX], x[StartY]},
      velocity_{x[VelocityX], x[VelocityY]},
      duration_(x[FlightTime]) {}

Vec2 Flight::true_position(double time) {
  for (; landed_ < hops_.landings && time > start_ + duration_; ++landed_) {
    const std::size_t like = std::min(landed_, distinct_landings - 1);
    const bool rolls = hops_.then_rolls && landed_ + 1 == hops_.landings;
    from_ += velocity_ * duration_;
    start_ += duration_;
    velocity_ = rotated(velocity_, x_[Turn + like]) * x_[Carry + like];
    duration_ *= rolls ? 0.0 : std::abs(x_[Bounce + like]);
  }
  const Vec2 position = from_ + velocity_ * (time - start_);
  const double on_ground = time - start_ - duration_;
  if (on_ground <= 0.0) return position;
  return position - unit(velocity_) * (x_[GroundDecel] * square(on_ground) / 2);
}

Vec2 Flight::seen_position(double time, std::size_t camera) {
  const Vec2 position = true_position(time);
  const double height = gravity / 2 * (time - start_) * std::max(0.0, start_ + duration_ - time);
  const Vec2 lean{x_[LeanX + camera], x_[LeanY + camera]};
  const Vec2 shift = camera == 0 ? Vec2{} : Vec2{x_[ShiftX], x_[ShiftY]};
  return (position - lean * height) / (1 - height * x_[InverseHeight + camera]) + shift;
}

}  // namespace omnipitch::fit
