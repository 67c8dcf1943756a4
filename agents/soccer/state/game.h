#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/agents/soccer/state/robot.h"
#include "omnipitch/core/math/zone.h"
#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch::soccer {

/// The restart that is coming or under way, from the whistle until the ball is in play.
/// A penalty lasts until it is decided.
struct SetPiece {
  Play kind = Play::Running;  // `Kickoff`, `FreeKick`, `Penalty`, or `Running` for a force start
  bool ours = false;
  bool released = false;  // the kick may be taken
  Vec2 spot;              // m
};

/// What a team knows of the game. It attacks +x, whichever colour it plays.
class Game {
 public:
  explicit Game(const Briefing& briefing);

  /// Keeps a reference to `now` for the tick.
  void update(const Observation& now);

  [[nodiscard]] const Observation& now() const { return *now_; }
  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const Pitch& pitch() const { return world_.pitch; }
  [[nodiscard]] const PlayLimits& limits() const { return now_->match.limits; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  /// That of the team's first robot that has one. For judging kicks that no player has been chosen
  /// for.
  [[nodiscard]] const Kicker& kicker() const { return kicker_; }

  // The middle of each goal line, and each defence area as far back as the wall.
  [[nodiscard]] Vec2 our_goal() const { return {-pitch().length / 2, 0.0}; }
  [[nodiscard]] Vec2 their_goal() const { return -our_goal(); }
  [[nodiscard]] const Zone& our_area() const { return our_area_; }
  [[nodiscard]] const Zone& their_area() const { return their_area_; }

  // The robots that are on the field.
  [[nodiscard]] std::span<const Robot* const> mates() const { return mates_; }
  [[nodiscard]] std::span<const Robot* const> opponents() const { return opponents_; }
  [[nodiscard]] const Robot& robot(BodyId id) const { return robots_[id]; }

  /// While the ball is not seen, this is where it was last seen.
  [[nodiscard]] const Ball& ball() const { return ball_; }
  /// The earliest point of the ball's path at which the robot can be waiting for it.
  [[nodiscard]] Rendezvous find_rendezvous(const Robot& robot) const;
  /// The opponent that can have the ball first. Null if none can.
  [[nodiscard]] const Robot* rival() const { return rival_; }
  /// Whether the ball lies at the robot's front and moves with it.
  [[nodiscard]] bool is_held_by(const Robot& robot) const;
  /// Where the ball will cross a line, if nobody touches it.
  [[nodiscard]] std::optional<Vec2> exit_point() const;
  /// Whether an opponent was the last to touch the ball, as far as the team can tell.
  [[nodiscard]] bool was_last_touched_by_them() const { return touched_by_them_; }
  /// Where the ball will next be played from, by either team.
  [[nodiscard]] Vec2 focus() const;

  [[nodiscard]] const std::optional<SetPiece>& set_piece() const { return set_piece_; }
  [[nodiscard]] bool is_our_placement() const;
  /// The robot that takes our set piece or places the ball: the nearest one. It is the keeper only
  /// if there is no other.
  [[nodiscard]] std::optional<BodyId> taker() const { return taker_; }
  /// The robot that put the ball in play. The double-touch rule keeps it off the ball until
  /// another robot has touched it.
  [[nodiscard]] std::optional<BodyId> barred() const { return barred_; }

  void persist(Archive& archive) {
    archive(ball_, next_prediction_, next_touch_, touched_by_them_, set_piece_, taker_, barred_);
    for (Robot& robot : robots_) archive(robot.rendezvous);
    archive.pointer(rival_, robots_);
  }

 private:
  struct PathSample {
    double time;  // s from now
    Vec2 position;
    bool low;  // enough to be caught
  };

  void update_robots();
  void note_touch(bool has_turned);
  void predict_ball_path();
  void predict_first_touch();
  void update_set_piece(Vec2 last_ball_velocity);
  void choose_taker();
  [[nodiscard]] bool is_touched_by_another(Vec2 last_ball_velocity) const;
  [[nodiscard]] bool is_in_bounds(const Robot& robot, Vec2 ball) const;

  const World& world_;
  Team team_;
  std::uint64_t seed_;
  Kicker kicker_;
  Zone our_area_;
  Zone their_area_;
  const Observation* now_ = nullptr;

  std::vector<Robot> robots_;  // by body
  std::vector<const Robot*> mates_;
  std::vector<const Robot*> opponents_;

  Ball ball_;
  std::vector<PathSample> path_;  // until the ball rests or leaves the field
  bool leaves_field_ = false;
  double next_prediction_ = 0.0;  // s
  const Robot* rival_ = nullptr;
  Vec2 next_touch_;
  bool touched_by_them_ = false;

  std::optional<SetPiece> set_piece_;
  std::optional<BodyId> taker_;
  std::optional<BodyId> barred_;
};

}  // namespace omnipitch::soccer
