#pragma once

#include <span>
#include <vector>

#include "omnipitch/agents/navigation/common/mobility.h"
#include "omnipitch/agents/navigation/mapping/obstacle_map.h"

namespace omnipitch::navigation {

/// A route as evenly spaced points, each with a speed. The stretch ahead of the robot behaves like
/// a taut, stiff band: it shortens, bends gently and is pushed off obstacles. Only that stretch is
/// worked on, a little at a time, so the cost of a tick does not depend on the route's length.
class ElasticBand {
 public:
  struct Point {
    Vec2 position;           // m
    Vec2 tangent;            // unit vector
    double curvature = 0.0;  // 1/m, positive to the left
    double speed = 0.0;      // m/s
    double remaining = 0.0;  // m to the end
  };

  /// Keeps the reference.
  ElasticBand(const ObstacleMap& map, const Mobility& mobility);

  /// Along `line`, which has at least one point. It sets off along `velocity`, if that is near
  /// enough.
  void assign(std::span<const Vec2> line, Vec2 velocity);

  /// Notes how far the robot has come, and returns how far it is from the band, in m.
  double advance(Vec2 position);

  /// Starts afresh from the robot, to the furthest point in sight nearby. False if there is none.
  [[nodiscard]] bool rejoin(const BodyState& robot);

  /// Moves the stretch ahead one step towards its best shape, and works out its speeds.
  /// It keeps to its side of those `robots` that it passes already.
  void relax(std::span<const Disc> robots, const Mobility& mobility);

  /// Looks along the whole band for an obstacle that bending would not get round.
  void check_whole_length();
  /// If so, the speeds bring the robot to a stop before the obstacle.
  [[nodiscard]] bool is_blocked() const { return std::min(squeezed_at_, cut_at_) < points_.size(); }

  /// The point `ahead` metres along from the robot.
  [[nodiscard]] Point at(double ahead) const;
  [[nodiscard]] double length_left() const { return at(0.0).remaining; }
  [[nodiscard]] Vec2 end() const { return points_.back().position; }

  /// From the robot on, for at most so many metres.
  [[nodiscard]] std::vector<Vec2> line_ahead(double length = unlimited) const;
  /// A few points that outline the stretch ahead, without the robot's own place.
  [[nodiscard]] std::span<const Vec2> corners() const {
    return std::span(corners_).subspan(corners_passed_);
  }

  void persist(Archive& archive) {
    archive(points_, leg_, share_, squeezed_at_, cut_at_, corners_, corner_indices_,
            corners_passed_);
  }

 private:
  /// How far a point may move to its left, in m.
  struct Leeway {
    Vec2 left;  // unit vector
    double least;
    double most;
  };

  [[nodiscard]] std::size_t stretch_end() const {
    return std::min(leg_ + stretch_, points_.size() - 1);
  }
  [[nodiscard]] Vec2 bend_at(std::size_t index) const;
  [[nodiscard]] Leeway leeway_at(std::size_t index, std::span<const Disc> robots) const;
  void bend(std::span<const Disc> robots);
  void measure(std::size_t first, std::size_t last);
  void set_speeds(const Mobility& mobility);
  void pick_corners();
  [[nodiscard]] std::size_t first_free() const;

  const ObstacleMap& map_;
  double spacing_;       // m
  double stiffness_;     // of bending, against a tension of 1
  std::size_t stretch_;  // points

  std::vector<Point> points_;           // at least two
  std::size_t leg_ = 0;                 // the robot is between this point and the next,
  double share_ = 0.0;                  // this far along
  std::size_t squeezed_at_ = SIZE_MAX;  // the first point of the stretch that has too little room
  std::size_t cut_at_ = SIZE_MAX;       // the first of all that lies across an obstacle

  std::vector<Leeway> leeways_;  // kept only for its memory
  std::vector<Vec2> corners_;
  std::vector<std::size_t> corner_indices_;
  std::size_t corners_passed_ = 0;
};

}  // namespace omnipitch::navigation
