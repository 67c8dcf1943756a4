#pragma once

#include "omnipitch/agents/navigation/recovery/passing_place.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::navigation {

/// Ends stand-offs between robots where there is no room to pass: one backs out to a passing place,
/// and waits there until the lane is empty. The robots exchange nothing, so they go by these rules:
///
/// - A robot that has arrived makes way at once for one that comes up to it.
/// - Otherwise the one that heads west gives way, and so does the queue behind it.
/// - If that does not help, any robot gives way, after a wait of random length.
class GiveWay {
 public:
  struct Status {
    std::span<const Vec2> way_ahead;  // the next metres of the route, from the robot
    Vec2 destination;                 // as requested
    double stalled_for;               // s
  };

  /// Keeps the reference to `map`. The first gives way after `wait` seconds of stand-off.
  GiveWay(BodyId robot, const ObstacleMap& map, double wait, std::uint64_t seed)
      : robot_(robot), map_(map), wait_(wait), random_(seed) {}

  /// Call about ten times a second.
  void update(const Observation& now, const Status& status);

  /// Where to wait, while the robot is giving way.
  [[nodiscard]] std::optional<Vec2> passing_place() const {
    return retreat_ ? std::optional(retreat_->place.spot) : std::nullopt;
  }

  /// Whether the robot ahead cannot be passed. The thing to do is then to follow it, or to come
  /// right up to it, which tells it that it is in the way.
  [[nodiscard]] bool is_in_single_file() const { return is_in_single_file_; }

  void persist(Archive& archive) {
    archive(random_, reached_, is_in_single_file_, pressing_until_, retreat_, extra_wait_,
            next_attempt_, neighbours_at_rest_);
  }

 private:
  struct Retreat {
    BodyId other;
    PassingPlace place;
    double busy_until;   // s; put off while robots move in the lane
    double next_choice;  // s
  };

  [[nodiscard]] std::optional<BodyId> find_blocker(const Observation& now,
                                                   std::span<const Vec2> way) const;
  [[nodiscard]] std::optional<BodyId> find_waiting_robot(const Observation& now) const;
  [[nodiscard]] bool must_yield_to(const Observation& now, BodyId blocker,
                                   double stalled_for) const;
  void begin_retreat(const Observation& now, BodyId other);
  void continue_retreat(const Observation& now, std::optional<BodyId> blocker, double stalled_for);

  BodyId robot_;
  const ObstacleMap& map_;
  double wait_;  // s
  Random random_;

  std::optional<Vec2> reached_;  // the destination, once the robot has been there
  bool is_in_single_file_ = false;
  double pressing_until_ = 0.0;  // s, for which dodging is given up
  std::optional<Retreat> retreat_;
  double extra_wait_ = 3.0;               // s more before a robot that has right of way gives it up
  double next_attempt_ = 0.0;             // s
  std::vector<Vec2> neighbours_at_rest_;  // where robots stand that it made way for in vain
};

}  // namespace omnipitch::navigation
