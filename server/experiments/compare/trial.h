#pragma once

#include "omnipitch/core/model/field.h"
#include "omnipitch/server/experiments/compare/best_trip.h"
#include "omnipitch/server/scenario/scenario.h"
#include "omnipitch/server/simulation/non_arrival.h"

namespace omnipitch {

/// How one robot fared, up to its arrival or else to the end of the run.
struct RobotOutcome {
  BodyId robot = 0;
  std::optional<double> arrived_at;  // s
  std::uint32_t collisions = 0;
  double least_clearance = unlimited;  // m from its hull to any wall or body but ball and target
  double path_length = 0.0;            // m
  double decision_cost = 0.0;          // s of processor time a tick
  std::optional<BestTrip> best;
  std::optional<PatrolProgress> patrol;
  std::optional<NonArrival> not_arrived;

  [[nodiscard]] bool succeeded() const { return arrived_at && collisions == 0; }
  // Against the best trip, for a robot that has one and arrived.
  [[nodiscard]] std::optional<double> path_ratio() const {
    return arrived_at && best ? std::optional(path_length / best->length) : std::nullopt;
  }
  [[nodiscard]] std::optional<double> time_ratio() const {
    return arrived_at && best ? std::optional(*arrived_at / best->time) : std::nullopt;
  }
};

/// One run of one planner.
struct TrialResult {
  std::string refusal;                 // why the planner would not run; empty if it did
  std::uint64_t hash = 0;              // of the run
  std::vector<RobotOutcome> outcomes;  // for each robot with a goal or a target
};

/// What a plot needs of a trial.
struct Tracks {
  struct Sample {
    double time = 0.0;             // s
    std::vector<Vec2> positions;   // m, by body
    std::vector<double> headings;  // rad, by body
    std::vector<bool> present;     // by body
  };

  std::vector<Task> tasks;      // by body, at the start; the seed may have drawn them
  std::vector<Sample> samples;  // from the start to the end
  Sample closest_approach;      // the first collision, or else the least clearance
  std::vector<Vec2> collisions;
};

/// The robots that have a goal or a target.
[[nodiscard]] std::vector<BodyId> robots_with_tasks(const Scenario& scenario);

/// Runs the scenario to its end, and fills `tracks` unless that is null.
[[nodiscard]] TrialResult run_trial(Scenario scenario, std::uint64_t seed,
                                    const FieldFactory& make_field, Tracks* tracks = nullptr);

}  // namespace omnipitch
