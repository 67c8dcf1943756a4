#include "omnipitch/agents/navigation/global/elastic_band.h"

#include "omnipitch/agents/navigation/common/local_path.h"
#include "omnipitch/agents/navigation/global/speed_limit.h"
#include "omnipitch/core/routing/polyline.h"

namespace omnipitch::navigation {
namespace {

constexpr double spacing_share = 0.64;  // of the lattice's spacing
constexpr double bend_share = 0.7;    // of the tightest turn at top speed, over which bends spread
constexpr double longest_bend = 7.0;  // points; a stiffer band would take too long to settle
constexpr int sweeps = 24;            // in one step
constexpr double over_relaxation = 1.6;
constexpr double settled_move = 5e-5;       // m
constexpr double least_launch_speed = 0.2;  // m/s; a slower robot can set off any way
constexpr double rejoin_length = 3.0;       // m
constexpr double corner_tolerance = 0.04;   // m between the band and the line through its corners
constexpr double stand_off = 0.3;           // m before an obstacle that blocks the band

double stiffness_for(const Mobility& mobility, double spacing) {
  double turning_radius = square(mobility.speed) / mobility.acceleration;
  if (mobility.differential)
    turning_radius = std::max(turning_radius, mobility.speed / mobility.turn_rate);
  return square(std::clamp(bend_share * turning_radius / spacing, 1.0, longest_bend));
}

/// Far enough for rollouts and for braking, and for the shape to settle before the robot comes.
std::size_t stretch_for(const Mobility& mobility, double spacing) {
  const double length =
      mobility.speed * (mobility.horizon + 0.5) + square(mobility.speed) / mobility.braking;
  return static_cast<std::size_t>(std::clamp(length / spacing, 24.0, 1000.0));
}

/// How far the robot could go straight on, up to `enough` metres. `gap` is that at the start.
double free_run(const ObstacleMap& map, const Ray& ray, double gap, double enough) {
  constexpr double least_stride = 0.04;  // m
  constexpr double least_run = 0.02;     // m
  const double contact = std::min(map.sizes().clearance, gap - least_run / 2);
  double run = 0.0;
  for (;;) {
    const double stride = std::max(gap - contact, least_stride);
    if (run + gap - contact >= enough) return enough;
    const double next_gap = map.field().gap_at(ray.origin + ray.along * (run + stride));
    if (next_gap < contact)
      return std::max(least_run, run + stride * (gap - contact) / (gap - next_gap));
    run += stride;
    gap = next_gap;
  }
}

}  // namespace

ElasticBand::ElasticBand(const ObstacleMap& map, const Mobility& mobility)
    : map_(map),
      spacing_(spacing_share * map.field().scale().spacing),
      stiffness_(stiffness_for(mobility, spacing_)),
      stretch_(stretch_for(mobility, spacing_)) {}

void ElasticBand::assign(std::span<const Vec2> line, Vec2 velocity) {
  const std::vector<Vec2> even = resampled(line, spacing_);
  points_.clear();
  // A fixed point behind the robot makes the band leave along its velocity.
  const Vec2 first_leg = even[1] - even[0];
  if (length(velocity) > least_launch_speed && dot(unit(velocity), unit(first_leg)) > 0.5) {
    points_.push_back({.position = even[0] - unit(velocity) * length(first_leg)});
  }
  leg_ = points_.size();
  share_ = 0.0;
  for (const Vec2 position : even) points_.push_back({.position = position});
  squeezed_at_ = cut_at_ = SIZE_MAX;
  measure(0, points_.size() - 1);
  pick_corners();
}

double ElasticBand::advance(Vec2 position) {
  const auto leg_from = [&](std::size_t index) {
    return Segment{points_[index].position, points_[index + 1].position};
  };
  while (leg_ + 2 < points_.size() &&
         distance(leg_from(leg_ + 1), position) <= distance(leg_from(leg_), position)) {
    ++leg_;
  }
  const Segment leg = leg_from(leg_);
  const Vec2 nearest = nearest_point(leg, position);
  share_ = leg.from == leg.to ? 1.0 : distance(leg.from, nearest) / distance(leg.from, leg.to);
  while (corners_passed_ + 1 < corners_.size() && corner_indices_[corners_passed_] <= leg_ + 1)
    ++corners_passed_;
  return distance(nearest, position);
}

bool ElasticBand::rejoin(const BodyState& robot) {
  const DistanceField& field = map_.field();
  const ObstacleMap::Sizes& sizes = map_.sizes();
  const auto count = static_cast<std::size_t>(rejoin_length / spacing_);
  const std::size_t furthest = std::min({leg_ + count, points_.size() - 1, squeezed_at_, cut_at_});
  const double own_gap = field.gap_at(robot.position);

  // First with room to spare, and then with none. The robot may have been pushed back, too.
  for (const double wanted : {(sizes.clearance + sizes.roomy) / 2, sizes.clearance}) {
    const std::size_t nearest = wanted > sizes.clearance ? leg_ + 1 : leg_ - std::min(leg_, count);
    for (std::size_t index = furthest + 1; index-- > nearest;) {
      const Vec2 point = points_[index].position;
      const double gap = std::min(
          {wanted, own_gap - 1e-6, std::max(field.gap_at(point) - 1e-6, sizes.half_width)});
      if (!field.is_clear({robot.position, point}, gap)) continue;

      std::vector<Vec2> line{robot.position};
      for (const Point& kept : std::span(points_).subspan(index)) line.push_back(kept.position);
      const bool was_cut = cut_at_ < points_.size();
      assign(line, robot.velocity);
      if (was_cut) check_whole_length();
      return true;
    }
  }
  return false;
}

void ElasticBand::relax(std::span<const Disc> robots, const Mobility& mobility) {
  std::vector<Disc> passed;
  for (const Disc& robot : robots) {
    double least = unlimited;
    for (std::size_t index = leg_; index <= stretch_end(); ++index) {
      least = std::min(least, distance(points_[index].position, robot.centre) - robot.radius);
    }
    if (least > 0.8 * map_.sizes().half_width && least < 2 * map_.sizes().roomy)
      passed.push_back(robot);
  }
  bend(passed);
  measure(leg_, stretch_end());
  set_speeds(mobility);
  pick_corners();
}

/// The second difference; zero at the ends, which are free to turn.
inline Vec2 ElasticBand::bend_at(std::size_t index) const {
  if (index == 0 || index + 1 >= points_.size()) return {};
  return points_[index - 1].position - 2 * points_[index].position + points_[index + 1].position;
}

/// Feels a little to each side. Where there is too little room on both, the point goes to the
/// middle.
ElasticBand::Leeway ElasticBand::leeway_at(std::size_t index, std::span<const Disc> robots) const {
  const Vec2 position = points_[index].position;
  const Vec2 left = left_of(unit(points_[index + 1].position - points_[index - 1].position));
  const ObstacleMap::Sizes& sizes = map_.sizes();
  const double probe = spacing_ / 2;
  if (robots.empty() && map_.field().gap_at(position) >= sizes.roomy + probe)
    return {left, -probe, probe};

  const auto room_towards = [&](Vec2 side) {
    const Vec2 point = position + side * probe;
    const auto [gap, obstacle] = map_.field().nearest(point);
    const bool is_on_this_side = gap < sizes.roomy && dot(obstacle->outward(point), side) < 0.0;
    double shortfall = is_on_this_side ? sizes.roomy - gap : 0.0;
    for (const Disc& robot : robots) {
      if (dot(robot.centre - position, side) <= 0.0) continue;
      const double wanted = sizes.roomy - (distance(point, robot.centre) - robot.radius);
      shortfall = std::max(shortfall, std::min(wanted, sizes.roomy - sizes.clearance + probe));
    }
    return probe - shortfall;
  };
  const double most = room_towards(left);
  const double least = -room_towards(-left);
  if (least <= most) return {left, std::min(least, probe), std::max(most, -probe)};
  const double middle = std::clamp((least + most) / 2, -probe, probe);
  return {left, middle, middle};
}

/// Projected Gauss-Seidel on the band's energy: the squares of its legs and of its bends.
void ElasticBand::bend(std::span<const Disc> robots) {
  const std::size_t first = leg_ + 1;
  const std::size_t end = stretch_end();
  leeways_.clear();
  for (std::size_t index = first; index < end; ++index) {
    // Sliding along itself keeps the points evenly spaced.
    const Vec2 along = unit(points_[index + 1].position - points_[index - 1].position);
    points_[index].position += along * (dot(bend_at(index), along) / 2);
    leeways_.push_back(leeway_at(index, robots));
  }

  const double gain = over_relaxation / (6 * stiffness_ + 2);
  const auto relax_point = [&](std::size_t index) {
    const Vec2 here = bend_at(index);
    const Vec2 force = here - stiffness_ * (bend_at(index - 1) - 2 * here + bend_at(index + 1));
    Leeway& leeway = leeways_[index - first];
    const double move =
        std::min(std::max(gain * dot(force, leeway.left), leeway.least), leeway.most);
    points_[index].position += leeway.left * move;
    leeway.least -= move;
    leeway.most -= move;
    return std::abs(move);
  };
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    // Points three apart do not depend on each other, so the processor works on several at once.
    double largest_move = 0.0;
    for (std::size_t start = first; start < first + 3; ++start) {
      for (std::size_t index = start; index < end; index += 3)
        largest_move = std::max(largest_move, relax_point(index));
    }
    if (largest_move < settled_move) return;
  }
}

void ElasticBand::measure(std::size_t first, std::size_t last) {
  for (std::size_t index = last + 1; index-- > first;) {
    Point& point = points_[index];
    const Vec2 in = index > 0 ? point.position - points_[index - 1].position : Vec2{};
    const Vec2 out =
        index + 1 < points_.size() ? points_[index + 1].position - point.position : Vec2{};
    const Vec2 arriving = unit(in, unit(out));
    const Vec2 leaving = unit(out, arriving);
    point.tangent = unit(arriving + leaving, leaving);
    const double turn = std::copysign(distance(arriving, leaving), cross(arriving, leaving));
    point.curvature = turn == 0.0 ? 0.0 : 2 * turn / (length(in) + length(out));
    point.remaining = index + 1 < points_.size() ? points_[index + 1].remaining + length(out) : 0.0;
  }
}

/// A band may begin too near an obstacle, or in a keep-out zone. That does not block it.
std::size_t ElasticBand::first_free() const {
  std::size_t index = leg_;
  while (index + 1 < points_.size() &&
         map_.field().gap_at(points_[index].position) < map_.sizes().half_width)
    ++index;
  return index;
}

void ElasticBand::check_whole_length() {
  cut_at_ = SIZE_MAX;
  for (std::size_t index = first_free(); index < points_.size();) {
    const double spare =
        map_.field().gap_at(points_[index].position) - 0.6 * map_.sizes().half_width;
    if (spare < 0.0) {
      cut_at_ = index;
      return;
    }
    index += 1 + static_cast<std::size_t>(spare / spacing_);
  }
}

void ElasticBand::set_speeds(const Mobility& mobility) {
  const std::size_t free_from = first_free();
  squeezed_at_ = SIZE_MAX;
  for (std::size_t index = stretch_end() + 1; index-- > leg_;) {
    Point& point = points_[index];
    const double gap = map_.field().gap_at(point.position);
    if (gap < map_.sizes().half_width && index > free_from) squeezed_at_ = index;

    // Deep in a keep-out zone, only the walls are a reason to go slowly.
    const double room = gap < 0.0 && index < free_from ? map_.walls().gap_at(point.position) : gap;
    const Point& next = points_[std::min(index + 1, points_.size() - 1)];
    point.speed =
        speed_limit(mobility, {.curvature = point.curvature,
                               .curvature_change = (next.curvature - point.curvature) / spacing_,
                               .spare_room = room - map_.sizes().clearance});
    if (!mobility.differential && gap >= 0.0) {
      // The collision monitor wants room to stop in a straight line. Braking for that late, in a
      // bend, would leave no grip to steer with.
      const double stopping = square(point.speed) / (2 * mobility.planned_braking());
      const double run = free_run(map_, {point.position, point.tangent}, gap, stopping);
      if (run < stopping) point.speed = std::sqrt(2 * mobility.planned_braking() * run);
    }
  }

  const std::size_t blocked_at = std::min(squeezed_at_, cut_at_);
  const double stop_at = is_blocked() ? points_[blocked_at].remaining + stand_off : 0.0;
  for (std::size_t index = stretch_end() + 1; index-- > leg_;) {
    Point& point = points_[index];
    if (point.remaining <= stop_at) point.speed = 0.0;
    if (index == stretch_end()) continue;
    const Point& next = points_[index + 1];
    point.speed = std::min(point.speed, speed_to_brake_to(mobility, next.speed, next.curvature,
                                                          point.remaining - next.remaining));
  }
}

void ElasticBand::pick_corners() {
  const std::size_t end = std::max(leg_ + 1, std::min({stretch_end(), squeezed_at_, cut_at_}));
  const auto is_straight = [&](std::size_t from, std::size_t to) {
    const Segment chord{points_[from].position, points_[to].position};
    return std::ranges::all_of(std::array{1U, 2U, 3U}, [&](std::size_t quarter) {
      return distance(chord, points_[from + (to - from) * quarter / 4].position) < corner_tolerance;
    });
  };

  corners_.clear();
  corner_indices_.clear();
  corners_passed_ = 0;
  for (std::size_t from = leg_; from < end && corners_.size() < LocalPath::capacity;) {
    std::size_t to = is_straight(from, end) ? end : from + 1;
    while (to < end && is_straight(from, to + 1)) ++to;
    corners_.push_back(points_[to].position);
    corner_indices_.push_back(to);
    from = to;
  }
}

ElasticBand::Point ElasticBand::at(double ahead) const {
  const auto leg_length = [&](std::size_t index) {
    return points_[index].remaining - points_[index + 1].remaining;
  };
  std::size_t index = leg_;
  double along = ahead + share_ * leg_length(index);
  for (; index + 1 < stretch_end() && along > leg_length(index); ++index)
    along -= leg_length(index);

  const Point& from = points_[index];
  const Point& to = points_[index + 1];
  const double share = leg_length(index) > 0.0 ? std::min(along / leg_length(index), 1.0) : 1.0;
  const auto between = [&](auto a, auto b) { return a + (b - a) * share; };
  return {.position = between(from.position, to.position),
          .tangent = unit(between(from.tangent, to.tangent), to.tangent),
          .curvature = between(from.curvature, to.curvature),
          .speed = std::sqrt(between(square(from.speed), square(to.speed))),  // steady braking
          .remaining = between(from.remaining, to.remaining)};
}

std::vector<Vec2> ElasticBand::line_ahead(double length) const {
  const Point here = at(0.0);
  std::vector<Vec2> line{here.position};
  for (const Point& point : std::span(points_).subspan(leg_ + 1)) {
    if (here.remaining - point.remaining > length) break;
    line.push_back(point.position);
  }
  return line;
}

}  // namespace omnipitch::navigation
