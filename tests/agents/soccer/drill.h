#pragma once

#include <functional>
#include <string>

#include "omnipitch/agents/soccer/team/team.h"
#include "support/scenarios.h"

namespace omnipitch {

/// A match in which a test puts bodies where it wants them, and watches what follows.
class Drill : public Trial {
 public:
  /// `match` is the text of a scenario after "[match]". A coach replaces the first team.
  explicit Drill(const std::string& match, const soccer::Coach& coach = {}, std::uint64_t seed = 0,
                 const std::string& physics = "ideal");

  void put(const std::string& name, const BodyState& state);

  /// Whether `condition` comes to hold within `seconds`. It stops there.
  [[nodiscard]] bool runs_until(const std::function<bool()>& condition, double seconds);
  [[nodiscard]] bool reaches(Play play, double seconds);
  /// Until that robot's next kick.
  [[nodiscard]] bool sees_kick_by(const std::string& name, double seconds);

  [[nodiscard]] const MatchState& match() { return (*this)->match(); }
  [[nodiscard]] const BodyState& ball() const { return body("ball"); }
  [[nodiscard]] bool holds_ball(const std::string& name);
  [[nodiscard]] int count(EventType type);
  /// The names of the fouls and faults that were called against the team, a line each.
  [[nodiscard]] std::string offences(Team team);

 private:
  [[nodiscard]] bool has_contact(ContactKind kind, const std::string& name);
};

/// Gives the skill to blue1, and leaves every other robot standing.
[[nodiscard]] soccer::Coach blue1_does(std::function<void(soccer::Player&)> skill);

}  // namespace omnipitch
