#pragma once

#include "omnipitch/core/model/field.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/referee/model/restart_positions.h"

namespace omnipitch {

/// Makes the referee's placements: it moves the ball and robots, and removes and returns robots.
/// They are requests. A real floor may carry them out late or never, and the match still ends.
class Placer {
 public:
  /// Each request is made in `scene`, which is every `RuleInput::now`, and added to `placements`.
  Placer(Scene& scene, std::vector<Placement>& placements)
      : scene_(scene), placements_(placements) {}

  /// Puts the ball at rest on `spot`. A robot that stands there is moved to a correct position.
  void put_ball(const RuleInput& input, Vec2 spot, const RestartPositions& positions);

  /// Moves each robot that is out of position to the nearest free place that is not.
  void arrange(const RuleInput& input, const RestartPositions& positions);

  /// The robot that the team wants to be taken off next.
  void choose(Team team, std::optional<BodyId> robot) { chosen_[team] = robot; }

  /// Takes off surplus robots that the team has chosen, or has parked in the substitution area.
  void remove_offered_robots(const RuleInput& input, Team team);

  /// Takes off the team's robots that are farthest from the ball, until it has no more than it
  /// is allowed. The keeper stays.
  void remove_surplus_robots(const RuleInput& input, Team team);

  /// Puts robots that it took off back at the halfway line, as far as they are allowed again.
  void return_robots(const RuleInput& input);

  /// Takes off `robot`, or else one that is parked in the substitution area, and puts a spare one
  /// on at the halfway line. Returns that one; nothing if either is lacking.
  std::optional<BodyId> substitute(const RuleInput& input, Team team, std::optional<BodyId> robot);

  /// The team's next robot that is off the field, and not for a card.
  [[nodiscard]] std::optional<BodyId> find_spare(const World& world, const Scene& scene,
                                                 Team team) const;

  void persist(Archive& archive) { archive(removed_, chosen_); }

 private:
  void take_off(const RuleInput& input, BodyId robot);
  [[nodiscard]] bool bring_on(const RuleInput& input, BodyId robot);
  void move(const RuleInput& input, BodyId robot, const RestartPositions& positions);
  void place(BodyId id, const BodyState& state);

  Scene& scene_;
  std::vector<Placement>& placements_;
  std::vector<BodyId> removed_;  // for cards
  PerTeam<std::optional<BodyId>> chosen_;
};

}  // namespace omnipitch
