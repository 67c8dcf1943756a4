#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/model/frame.h"
#include "omnipitch/server/referee/model/per_team.h"
#include "omnipitch/server/simulation/non_arrival.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

struct RobotResult {
  std::string name;
  bool has_task = false;
  Progress progress;
  Vec2 position;             // m, at the end
  std::optional<Vec2> goal;  // m
  // Neither is known of a log that was cut short.
  std::optional<PatrolProgress> patrol;
  std::optional<NonArrival> not_arrived;
};

struct TeamResult {
  std::uint32_t shots = 0;
  std::uint32_t shots_on_target = 0;
  std::uint32_t passes = 0;
  std::uint32_t passes_completed = 0;
  double possession = 0.0;  // its share, from 0 to 1
  std::uint32_t fouls = 0;
  std::uint32_t yellow_cards = 0;
  std::uint32_t red_cards = 0;
  std::uint32_t shootout_goals = 0;
};

/// An `Event` with names in place of numbers.
struct EventResult {
  double time = 0.0;  // s
  std::string type;
  Team team = Team::None;
  std::optional<std::string> robot;
  std::optional<std::string> other;
  Vec2 position;  // m
  double value = 0.0;
};

/// How a run went, as far as it got. result_format.h writes it as JSON and as text.
struct RunResult {
  std::string scenario;
  std::uint64_t seed = 0;
  bool finished = false;  // false where it was interrupted
  double simulated_seconds = 0.0;
  std::uint64_t ticks = 0;
  std::string hash;                               // 16 hexadecimal digits
  std::optional<PerTeam<std::uint32_t>> score;    // where there are teams
  std::optional<PerTeam<TeamResult>> statistics;  // of a match, unless its log was cut short
  std::vector<RobotResult> robots;
  std::vector<EventResult> events;
  std::vector<std::string> warnings;  // of the scenario
};

[[nodiscard]] RunResult result_of(const Simulation& simulation);

/// The parts of a result that the last frame, the events and the hash give.
[[nodiscard]] RunResult result_of(const World& world, const Frame& last,
                                  std::span<const Event> events, std::uint64_t hash);

}  // namespace omnipitch
