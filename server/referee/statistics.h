#pragma once

#include <optional>

#include "omnipitch/core/model/match.h"
#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/referee/model/per_team.h"
#include "omnipitch/server/referee/model/touches.h"

namespace omnipitch {

/// One team's figures. Every kick with the ball live is a shot or a pass, decided as it leaves.
struct TeamStatistics {
  std::uint32_t shots = 0;             // kicks at or near the goal, with no team-mate in the way
  std::uint32_t shots_on_target = 0;   // those aimed between the posts
  std::uint32_t passes = 0;            // all other kicks, clearances too
  std::uint32_t passes_completed = 0;  // those that a team-mate was the next to touch
  double possession = 0.0;             // s of running play as the last team to touch the ball
  std::uint32_t fouls = 0;

  friend bool operator==(const TeamStatistics&, const TeamStatistics&) = default;
};

/// Keeps a match's figures. It works with or without a referee, and never affects play.
class Statistics {
 public:
  /// Keeps the reference.
  explicit Statistics(const World& world) : world_(world) {}

  /// Call once after each step, with the state that the referee has made of that step.
  void update(const Snapshot& snapshot, const MatchState& match);

  [[nodiscard]] const TeamStatistics& of(Team team) const { return teams_[team]; }

  /// The team's share of both teams' possession, from 0 to 1; a half while neither has had any.
  [[nodiscard]] double possession_share(Team team) const;

  void persist(Archive& archive) { archive(teams_, touches_, play_, holder_, passer_); }

 private:
  void note_touch(const Touch& touch, const Scene& scene);
  void note_kick(const Touch& kick, const Scene& scene);

  const World& world_;
  PerTeam<TeamStatistics> teams_;
  std::vector<Touch> touches_;
  Play play_ = Play::Running;  // in force during the coming tick
  Team holder_ = Team::None;
  std::optional<BodyId> passer_;  // of the pass that is under way
};

}  // namespace omnipitch
