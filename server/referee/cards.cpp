#include "omnipitch/server/referee/cards.h"

#include "omnipitch/server/referee/model/rule_input.h"

namespace omnipitch {
namespace {

/// A team always keeps one robot, so that the match can go on.
void update_allowed_robots(TeamState& team, const RuleSet& rules) {
  const auto active = static_cast<std::uint32_t>(
      std::ranges::count_if(team.card_times, [](double left) { return left > 0.0; }));
  team.allowed_robots = rules.team_size - std::min(active + team.red_cards, rules.team_size - 1);
}

}  // namespace

std::optional<EventType> count_foul(TeamState& team, const RuleSet& rules) {
  ++team.fouls;
  const std::uint32_t fouls_per_card = rules.cards.fouls_per_card;
  if (fouls_per_card == 0 || team.fouls % fouls_per_card != 0) return std::nullopt;

  const auto unused = std::ranges::find(team.card_times, 0.0);
  const bool is_red = unused == team.card_times.end();
  if (is_red) {
    ++team.red_cards;
  } else {
    ++team.yellow_cards;
    *unused = rules.cards.yellow_time;
  }
  update_allowed_robots(team, rules);
  return is_red ? EventType::MultipleCards : EventType::MultipleFouls;
}

void run_card_timers(TeamState& team, const RuleSet& rules, double seconds) {
  for (double& left : team.card_times) left = left - seconds > clock_slack ? left - seconds : 0.0;
  update_allowed_robots(team, rules);
}

}  // namespace omnipitch
