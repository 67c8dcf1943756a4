#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/model/agent.h"
#include "omnipitch/core/model/seat.h"
#include "omnipitch/server/referee/model/rule_set.h"
#include "omnipitch/server/scenario/formats/movingai.h"
#include "omnipitch/server/scenario/obstacle_script.h"

namespace omnipitch {

/// A seat, with the agent that controls it.
struct SeatSetup {
  Seat seat;
  Params params;
  AgentFactory make;   // empty where the commands come from outside the simulation
  std::string origin;  // the place in the file, for messages
};

/// Goals that a robot visits in a loop.
struct Patrol {
  BodyId robot = 0;
  std::vector<Vec2> goals;  // m, at least two
};

/// The robots of one [[robot]] whose starts or goals follow from the run's seed.
struct SeededTasks {
  BodyId first = 0;
  BodyId count = 1;
  bool draws_start = false;
  bool draws_heading = false;
  bool draws_goal = false;
  std::vector<ListedTask> listed;  // where there are any, nothing is drawn
  std::string origin;              // the place in the file, for messages
};

struct MatchSetup {
  RuleSet rules;
  bool referee = true;
};

/// All that a scenario file says, checked and resolved. With a seed, it fixes a run.
struct Scenario {
  std::string name;
  std::vector<Source> sources;     // the scenario's file, then each that it names
  std::optional<double> duration;  // s
  World world;
  Scene start;              // a run puts the players and the obstacles in, by its seed
  std::vector<Task> tasks;  // by body
  /// `start` and `tasks` hold these as for seed 0. `assign_tasks` gives them for any seed.
  std::vector<SeededTasks> seeded_tasks;
  std::vector<Patrol> patrols;
  std::vector<ScriptedObstacle> obstacles;
  std::vector<SeatSetup> seats;
  std::optional<MatchSetup> match;
  std::vector<std::string> warnings;  // of what was read but may not be meant; each names its key

  [[nodiscard]] bool has_referee() const { return match && match->referee; }

  /// Copies the pitch, the walls, the models and the ball of a world with the same bodies.
  void adopt(const World& other) {
    if (match) {
      match->rules.spots.penalty_mark *= other.pitch.length / world.pitch.length;
      match->rules.pitch = other.pitch;
    }
    world.pitch = other.pitch;
    world.walls = other.walls;
    world.map = other.map;
    world.index_walls();
    world.models = other.models;
    world.bodies = other.bodies;
    world.ball_spec = other.ball_spec;
  }

  [[nodiscard]] std::vector<Seat> plain_seats() const {
    std::vector<Seat> plain;
    plain.reserve(seats.size());
    for (const SeatSetup& setup : seats) plain.push_back(setup.seat);
    return plain;
  }
};

}  // namespace omnipitch
