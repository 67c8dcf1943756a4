#include <fmt/core.h>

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

void read_team(Draft& draft, const Table& match, Team team) {
  const Rules& rules = draft.scenario.match->rules;
  const std::string colour(name_of(team));
  const RobotSpec spec = draft.load_model(match.find(colour + "_model"), rules.robot_model);

  Seat seat{.name = colour,
            .team = team,
            .first = draft.scenario.world.body_count(),
            .count = rules.team_size};
  match.read(colour + "_robots", seat.count, 0, rules.team_size);
  const std::uint32_t on_field = seat.count;
  seat.count = std::max(on_field, draft.overrides.squad_size);
  for (std::uint32_t number = 0; number < seat.count; ++number) {
    draft.add_body({.name = colour + std::to_string(number),
                    .radius = spec.radius,
                    .height = spec.height,
                    .team = team,
                    .number = number,
                    .model = draft.add_model(spec)},
                   {.present = number < on_field}, match);
  }
  if (seat.count == 0) return;
  add_seat(draft, seat,
           {.in_file = match.find(colour),
            .fallback = "standard",
            .from_outside = team == Team::Blue ? draft.overrides.blue : draft.overrides.yellow,
            .params = match.find(colour + "_params")},
           match);
}

}  // namespace

void read_match_pitch(Draft& draft, const Table& file) {
  const Table match = match_table(file);
  MatchSetup setup{.rules = read_match_rules(match, draft.sources)};
  match.read("referee", setup.referee);
  setup.referee = draft.overrides.referee.value_or(setup.referee);
  draft.scenario.world.pitch = setup.rules.pitch;
  draft.scenario.match = std::move(setup);
}

void read_teams(Draft& draft, const Table& file) {
  const Table match = match_table(file);
  read_team(draft, match, Team::Blue);
  read_team(draft, match, Team::Yellow);
}

}  // namespace omnipitch
