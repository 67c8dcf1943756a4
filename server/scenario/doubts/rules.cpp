#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"

namespace omnipitch {
namespace {

/// A rules file often lists every key, so only a value that changes is taken as a wish.
struct RuleChange {
  const char* section;  // empty for the top table
  const char* key;
  bool is_changed;
};

void warn_of_idle(const Table& table, std::initializer_list<RuleChange> changes,
                  std::string_view reason) {
  for (const auto& [section, key, is_changed] : changes) {
    const auto holder = *section == '\0' ? table.value() : table.find(section);
    if (is_changed && holder)
      holder->open_table().warn_of({key}, concat("it does nothing ", reason));
  }
}

}  // namespace

void doubt_rules(const Table& table, const RuleSet& base, const RuleSet& rules) {
  if (rules.timeouts.count == 0) {
    warn_of_idle(table, {{"timeouts", "time", rules.timeouts.time != base.timeouts.time}},
                 "while timeouts.count is 0");
  }
  if (rules.substitutions.count == 0) {
    warn_of_idle(table,
                 {{"substitutions", "time", rules.substitutions.time != base.substitutions.time},
                  {"substitutions", "spares",
                   rules.substitutions.spares > 0 &&
                       rules.substitutions.spares != base.substitutions.spares}},
                 "while substitutions.count is 0");
  }
  if (rules.cards.fouls_per_card == 0) {
    warn_of_idle(table,
                 {{"cards", "yellow_time", rules.cards.yellow_time != base.cards.yellow_time}},
                 "while cards.fouls_per_card is 0, unless an operator shows a card");
  }
}

void doubt_match_rules(const Table& match, const RuleSet& base, const RuleSet& rules) {
  if (rules.tie_break != TieBreak::ExtraTime) {
    warn_of_idle(match, {{"", "extra_half_time", rules.extra_half_time != base.extra_half_time}},
                 R"(unless tie_break = "extra-time")");
  }
  if (rules.tie_break == TieBreak::None) {
    warn_of_idle(
        match,
        {{"", "shootout_attempts", rules.shootout_attempts != base.shootout_attempts},
         {"", "max_shootout_attempts", rules.max_shootout_attempts != base.max_shootout_attempts}},
        R"(while tie_break = "none")");
  }
  if (rules.placement == BallPlacer::Referee) {
    warn_of_idle(match,
                 {{"", "max_placement_failures",
                   rules.max_placement_failures != base.max_placement_failures},
                  {"times", "placement", rules.times.placement != base.times.placement},
                  {"spots", "near_enough", rules.spots.near_enough != base.spots.near_enough}},
                 R"(unless placement = "robots")");
  }
}

void doubt_free_practice(const Table& match) {
  match.warn_of({"half_time", "extra_half_time", "break_time", "tie_break", "shootout_attempts",
                 "max_shootout_attempts", "mercy_goals", "placement", "max_placement_failures",
                 "aimless_kick", "change_keeper", "ignore", "cards", "timeouts", "times"},
                "it does nothing with referee = false, which has no clock and no calls; "
                "'duration' ends such a run");
}

}  // namespace omnipitch
