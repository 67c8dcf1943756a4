#include "omnipitch/agents/soccer/standard/config.h"

#include <array>

#include "omnipitch/core/model/tunable.h"

namespace omnipitch::soccer {
namespace {

constexpr auto standard_tunables = std::to_array<Tunable<StandardConfig>>({
    {.name = "shot_window",
     .help = "rad of open goal that it expects to score half the time",
     .range = {.low = 1e-3, .high = 3.0},
     .field = [](StandardConfig& config) -> double& { return config.value.even_shot_window; }},
    {.name = "shot_range",
     .help = "field lengths within which it tries shots that can be blocked",
     .range = {.low = 0.0, .high = 2.0},
     .field = [](StandardConfig& config) -> double& { return config.selector.blocked_shot_range; }},
    {.name = "pass_margin",
     .help = "s of lead over every opponent that make a pass safe",
     .range = {.low = 0.0, .high = 10.0},
     .field = [](StandardConfig& config) -> double& { return config.value.safe_pass_margin; }},
    {.name = "min_pass_length",
     .help = "field lengths below which a pass counts as lost",
     .range = {.low = 0.0, .high = 2.0},
     .field = [](StandardConfig& config) -> double& { return config.value.min_pass_length; }},
    {.name = "chip_cost",
     .help = "chance of a goal taken off the value of a chipped pass",
     .range = {.low = -1.0, .high = 1.0},
     .field = [](StandardConfig& config) -> double& { return config.selector.chip_cost; }},
    {.name = "back_pass_cost",
     .help = "the same for a pass, for each field length backwards",
     .range = {.low = 0.0, .high = 100.0},
     .field = [](StandardConfig& config) -> double& { return config.selector.back_pass_cost; }},
    {.name = "dribble_time",
     .help = "s with the ball after which a player must kick it",
     .range = {.low = 0.0, .high = 1e3},
     .field = [](StandardConfig& config) -> double& { return config.selector.max_dribble_time; }},
    {.name = "press_distance",
     .help = "robot radii from the ball at which it blocks an opponent",
     .range = {.low = 1.0, .high = 50.0},
     .field = [](StandardConfig& config) -> double& { return config.pressing.block_distance; }},
    {.name = "cover_gap",
     .help = "m from a covering defender to the defence area",
     .range = {.low = 0.0, .high = 5.0},
     .field = [](StandardConfig& config) -> double& { return config.formation.cover_gap; }},
    {.name = "marking_distance",
     .help = "robot radii from a marker to its opponent",
     .range = {.low = 2.0, .high = 50.0},
     .field = [](StandardConfig& config) -> double& { return config.formation.marking_distance; }},
    {.name = "support_range",
     .help = "field lengths within which a supporter looks for space",
     .range = {.low = 0.01, .high = 1.0},
     .field = [](StandardConfig& config) -> double& { return config.support.search_range; }},
    {.name = "support_spacing",
     .help = "field lengths that supporters try to keep apart",
     .range = {.low = 0.01, .high = 1.0},
     .field = [](StandardConfig& config) -> double& { return config.support.spacing; }},
    {.name = "role_hysteresis",
     .help = "s of travel that a change of roles must save",
     .range = {.low = 0.0, .high = 100.0},
     .field = [](StandardConfig& config) -> double& { return config.roles.hysteresis; }},
});

}  // namespace

std::vector<ParamSpec> standard_params() { return param_specs<StandardConfig>(standard_tunables); }

StandardConfig standard_config(const Params& params) {
  return configure<StandardConfig>(standard_tunables, params);
}

}  // namespace omnipitch::soccer
