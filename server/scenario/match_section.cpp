#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/rules_reader.h"
#include "omnipitch/server/scenario/seat_reader.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

Table match_table(const Table& file) {
  std::vector<std::string> keys{"blue",         "yellow",        "referee",
                                "blue_robots",  "yellow_robots", "blue_model",
                                "yellow_model", "blue_params",   "yellow_params"};
  for (std::string& key : match_rule_keys()) keys.push_back(std::move(key));
  return file.get("match", "a table").table(keys);
}

void read_team(ScenarioBuilder& builder, const Table& match, Team team) {
  const RuleSet& rules = builder.scenario.match->rules;
  const std::string colour(name_of(team));
  const RobotSpec spec = builder.load_model(match.find(colour + "_model"), rules.robot_model);

  Seat seat{.name = colour,
            .team = team,
            .first = builder.scenario.world.body_count(),
            .count = rules.team_size};
  match.read(colour + "_robots", seat.count, 0, rules.team_size);
  const std::uint32_t on_field = seat.count;
  const bool has_spares = on_field > 0 && rules.substitutions.count > 0;
  const std::uint32_t squad = on_field + (has_spares ? rules.substitutions.spares : 0);
  seat.count = std::max(std::min(squad, largest_team), builder.overrides.squad_size);
  for (std::uint32_t number = 0; number < seat.count; ++number) {
    builder.add_body({.name = colour + std::to_string(number),
                      .radius = spec.radius,
                      .height = spec.height,
                      .team = team,
                      .number = number,
                      .model = builder.add_model(spec)},
                     {.present = number < on_field}, match);
  }
  if (seat.count == 0) {
    return match.warn_of({colour + "_params"}, "it does nothing, as the team has no robots");
  }
  add_seat(
      builder, seat,
      {.in_file = match.find(colour),
       .fallback = "standard",
       .from_command_line = team == Team::Blue ? builder.overrides.blue : builder.overrides.yellow,
       .params = match.find(colour + "_params")},
      match);
}

}  // namespace

void read_match_pitch(ScenarioBuilder& builder, const Table& file) {
  const Table match = match_table(file);
  MatchSetup setup{.rules = read_match_rules(match, builder.sources)};
  match.read("referee", setup.referee);
  if (!setup.referee && !builder.overrides.referee) doubt_free_practice(match);
  setup.referee = builder.overrides.referee.value_or(setup.referee);
  builder.scenario.world.pitch = setup.rules.pitch;
  builder.scenario.match = std::move(setup);
}

void read_teams(ScenarioBuilder& builder, const Table& file) {
  const Table match = match_table(file);
  read_team(builder, match, Team::Blue);
  read_team(builder, match, Team::Yellow);
}

}  // namespace omnipitch
