#pragma once

#include <optional>
#include <span>

#include "omnipitch/core/model/match.h"
#include "omnipitch/server/referee/model/per_team.h"
#include "omnipitch/server/referee/model/touches.h"

namespace omnipitch {

/// Whether the ball may be played, so that the clock runs and goals count.
[[nodiscard]] constexpr bool is_live(Play play) {
  return play == Play::Running || play == Play::Kickoff || play == Play::FreeKick ||
         play == Play::Penalty;
}

/// Whether the ball is in play for both teams, or a penalty is being taken.
[[nodiscard]] constexpr bool is_open_play(Play play) {
  return play == Play::Running || play == Play::Penalty;
}

struct LastTouch {
  BodyId robot = 0;
  Team team = Team::None;
  Vec2 position;  // m, of the ball
  Play play = Play::Running;
};

enum class ExitLine : std::uint8_t { TouchLine, GoalLine, GoalMouth };

/// Where the whole ball passed the edge of the field.
struct BallExit {
  ExitLine line = ExitLine::TouchLine;
  Vec2 position;  // m
};

/// The ball's recent history, which many rules share.
struct BallHistory {
  Vec2 position;                        // m, where it was last seen
  bool moved_by_hand = false;           // since the tick before
  std::vector<Touch> touches;           // in this tick, the latest last
  std::optional<LastTouch> last_touch;  // since the restart, or since it was moved by hand
  PerTeam<double> peak_height;          // m, since that team's last touch
  std::optional<BallExit> exit;         // for as long as it is live and outside

  /// `play` was in force from `before` until `now`.
  void update(const World& world, Play play, const Scene& before, const Snapshot& now);
};

}  // namespace omnipitch
