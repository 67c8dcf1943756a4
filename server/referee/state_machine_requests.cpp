#include <utility>

#include "omnipitch/core/text.h"
#include "omnipitch/server/referee/schedule.h"
#include "omnipitch/server/referee/state_machine.h"

namespace omnipitch {
namespace {

bool allows_keeper_change(Play play) {
  return play == Play::Halt || play == Play::Stop || play == Play::Timeout ||
         play == Play::BallPlacement;
}

bool has_timeout(const TeamState& team) {
  return team.timeouts_left > 0 && team.timeout_time_left > 0.0;
}

std::string not_in_rules(const std::string& what, const std::string& key) {
  return "these rules have no " + what + "; that takes " + key;
}

}  // namespace

std::optional<std::string> MatchStateMachine::find_refusal(const RefereeRequest& request,
                                                           const World& world,
                                                           const Scene& scene) const {
  const TeamState& team = state_.of(request.team);
  const std::string colour(name_of(request.team));
  const auto if_absent = [&]() -> std::optional<std::string> {
    if (!request.robot || scene.bodies[*request.robot].present) return std::nullopt;
    return quote(world.bodies[*request.robot].name) + " is not on the field";
  };

  using enum RefereeRequest::Kind;
  switch (request.kind) {
    case Timeout:
      if (rules_.timeouts.count == 0) return not_in_rules("timeouts", "timeouts.count");
      if (!has_timeout(team)) return colour + " has no timeout left";
      break;
    case Substitution:
      if (rules_.substitutions.count == 0) {
        return not_in_rules("substitutions", "substitutions.count");
      }
      if (team.substitutions_left == 0) return colour + " has no substitution left in this half";
      if (request.robot && !placer_.find_spare(world, scene, request.team)) {
        return colour + " has no spare robot";
      }
      return if_absent();
    case Keeper:
      if (world.bodies[*request.robot].number == team.keeper) break;
      if (!rules_.change_keeper) return not_in_rules("change of keeper", "change_keeper = true");
      if (!allows_keeper_change(state_.play)) return "the keeper can change only in a stoppage";
      break;
    case TakeOff:
      if (rules_.cards.chooser != CardChooser::Team) {
        return not_in_rules("choice of robot", "cards.chosen_by = \"team\"");
      }
      return if_absent();
    case EndTimeout:
    case EndSubstitution: break;
  }
  return std::nullopt;
}

void MatchStateMachine::grant(const RefereeRequest& request, const World& world) {
  TeamState& team = state_.of(request.team);
  using enum RefereeRequest::Kind;
  switch (request.kind) {
    case Timeout:
      team.wants_timeout = state_.play != Play::Timeout || state_.team != request.team;
      break;
    case EndTimeout:
      team.wants_timeout = false;
      if (state_.play == Play::Timeout && state_.team == request.team) stop();
      break;
    case Substitution:
      team.wants_substitution = !team.is_substituting;
      to_substitute_[request.team] = request.robot;
      break;
    case EndSubstitution: team.wants_substitution = team.is_substituting = false; break;
    case Keeper: team.keeper = world.bodies[*request.robot].number; break;
    case TakeOff: placer_.choose(request.team, request.robot); break;
  }
}

void MatchStateMachine::renew_allowances(Stage stage) {
  for (const Team colour : both_teams) {
    TeamState& team = state_.of(colour);
    team.is_substituting = false;
    if (is_half(stage)) team.substitutions_left = rules_.substitutions.count;
    if (rules_.timeouts.count == 0) continue;

    if (stage == Stage::FirstHalf) {
      team.timeouts_left = rules_.timeouts.count;
      team.timeout_time_left = rules_.timeouts.time;
    } else if (stage == Stage::ExtraFirstHalf) {
      team.timeouts_left = (rules_.timeouts.count + 1) / 2;
      team.timeout_time_left = rules_.timeouts.time / 2;
    } else if (stage == Stage::Shootout) {
      team.timeouts_left = 0;
      team.timeout_time_left = 0.0;
    }
  }
}

/// Substitutions come before timeouts, and both teams make theirs in the same halt.
bool MatchStateMachine::begin_requested_break() {
  for (const Team colour : both_teams) {
    TeamState& team = state_.of(colour);
    if (!std::exchange(team.wants_substitution, false) || team.substitutions_left == 0) continue;
    --team.substitutions_left;
    team.is_substituting = true;
  }
  if (is_substituting()) {
    begin_play(Play::Halt, Team::None, rules_.substitutions.time);
    substitution_halt_ = state_.play_count;
    return true;
  }

  for (const Team colour : both_teams) {
    TeamState& team = state_.of(colour);
    if (!std::exchange(team.wants_timeout, false) || !has_timeout(team)) continue;
    --team.timeouts_left;
    begin_play(Play::Timeout, colour, team.timeout_time_left);
    return true;
  }
  return false;
}

void MatchStateMachine::continue_timeout(const RuleInput& input) {
  if (input.overdue()) stop();
}

/// Robots get time to come to rest before any is lifted.
void MatchStateMachine::continue_substitution(const RuleInput& input) {
  if (!input.overdue() && !input.play_lasted(rules_.times.grace)) return;

  for (const Team colour : both_teams) {
    TeamState& team = state_.of(colour);
    if (!team.is_substituting) continue;

    const auto has_keeper = [&] {
      return std::ranges::any_of(input.players, [&](BodyId robot) {
        return input.team_of(robot) == colour && input.is_keeper(robot) && input.present(robot);
      });
    };
    const bool had_keeper = has_keeper();
    const std::optional<BodyId> fresh = placer_.substitute(input, colour, to_substitute_[colour]);
    if (fresh && had_keeper && !has_keeper()) team.keeper = input.world.bodies[*fresh].number;
    team.is_substituting = !fresh && !input.overdue();
  }
  if (!is_substituting()) stop();
}

bool MatchStateMachine::is_substituting() const {
  return state_.blue.is_substituting || state_.yellow.is_substituting;
}

}  // namespace omnipitch
