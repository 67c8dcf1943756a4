#include "omnipitch/server/simulation/replay.h"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"
#include "omnipitch/core/version.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/build_id.h"

namespace omnipitch {
namespace {

std::array<float, 7> in_single_precision(const BodyState& state) {
  const auto single = [](double value) { return static_cast<float>(value); };
  return {single(state.position.x),   single(state.position.y), single(state.heading),
          single(state.velocity.x),   single(state.velocity.y), single(state.omega),
          state.present ? 1.0F : 0.0F};
}

/// What no league client can change about a body.
auto role_of(const Body& body) { return std::tie(body.name, body.kind, body.team, body.number); }

std::string describe_state(const BodyState& state) {
  if (!state.present) return "off the field";
  return fmt::format("at ({:.7g}, {:.7g}) heading {:.7g}, moving ({:.7g}, {:.7g})",
                     state.position.x, state.position.y, state.heading, state.velocity.x,
                     state.velocity.y);
}

std::optional<std::string> compare(const Simulation& simulation, const LoggedTick& logged) {
  for (BodyId id = 0; id < simulation.world().body_count(); ++id) {
    const BodyState& now = simulation.snapshot().scene.bodies[id];
    const BodyState& then = logged.frame.snapshot.scene.bodies[id];
    if (in_single_precision(now) == in_single_precision(then)) continue;
    return fmt::format("the log has {} {}, but it is {}", quote(simulation.world().bodies[id].name),
                       describe_state(then), describe_state(now));
  }
  if (simulation.hash() != logged.hash) return "the states differ beyond single precision";
  if (simulation.match() != logged.frame.match ||
      !std::ranges::equal(simulation.last_events(), logged.frame.events)) {
    return "the referee decides otherwise";
  }
  return std::nullopt;
}

/// Does the tick's interventions and commands, unless one of them is impossible.
std::optional<std::string> repeat(Simulation& simulation, const LoggedTick& logged) {
  for (const Intervention& change : logged.interventions) {
    if (auto fault = find_fault(simulation.world(), change)) return fault;
    simulation.intervene(change);
  }
  const std::vector<SeatSetup>& seats = simulation.scenario().seats;
  for (std::size_t seat = 0; seat < seats.size(); ++seat) {
    const std::span<Command> commands = simulation.commands(seat);
    for (std::size_t i = 0; i < commands.size(); ++i) {
      commands[i] = logged.commands[seats[seat].seat.first + i];
      if (auto fault = find_fault(commands[i])) return fault;
    }
  }
  simulation.set_match(logged.frame.match);  // an external referee's, if any
  simulation.add_events(logged.frame.events);
  simulation.step();
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_first_difference(LogReader& log, const FieldFactory& make_field) {
  const LogOpening& opening = log.opening();
  Overrides overrides{.referee = opening.refereed};
  if (opening.sources.empty()) throw InputError("this log holds no scenario to simulate again");
  // With --ssl both teams were filled up to one size. Otherwise this changes nothing.
  const auto size_of = [&](Team team) {
    return std::ranges::count(opening.world.bodies, team, &Body::team);
  };
  overrides.squad_size =
      static_cast<std::uint32_t>(std::min(size_of(Team::Blue), size_of(Team::Yellow)));
  if (const auto fault = find_fault(opening.world)) {
    throw InputError("the log's world cannot be simulated: " + *fault);
  }
  Scenario scenario = restore_scenario(opening.sources, overrides, opening.world.map);
  if (!std::ranges::equal(scenario.world.bodies, opening.world.bodies, {}, role_of, role_of)) {
    return "tick 0 differs: the log's scenario has other bodies than its states";
  }

  scenario.adopt(opening.world);  // which a league client may have changed
  Simulation simulation(scenario, opening.seed, make_field);
  for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) {
    const LoggedTick& logged = log.read(tick);
    auto difference = tick > 0 ? repeat(simulation, logged) : std::nullopt;
    if (!difference) difference = compare(simulation, logged);
    if (difference) {
      return fmt::format("tick {} ({:.3f} s) differs: {}", tick, scenario.world.time_at(tick),
                         *difference);
    }
  }
  return std::nullopt;
}

std::string explain_difference(const LogOpening& opening) {
  if (opening.build == build_id()) {
    return "This very program wrote the log. So either the log was altered, or it was written with "
           "other versions of Box2D or the maths library";
  }
  const std::string writer = opening.build.empty()
                                 ? printable(opening.program) + ", before logs named their build"
                                 : printable(opening.program + "+" + opening.build);
  return fmt::format(
      "The likely cause is that another build wrote the log ({}); this is {}+{}. Builds need not "
      "compute the same, so verify it with the one that wrote it",
      writer, version(), build_id());
}

RunResult reconstruct_result(LogReader& log) {
  const LoggedTick& last = log.read(log.tick_count() - 1);
  RunResult result = result_of(log.opening().world, last.frame, log.events(), last.hash);
  result.scenario = log.opening().scenario;
  result.seed = log.opening().seed;
  result.finished = log.result().has_value();
  return result;
}

}  // namespace omnipitch
