#include "omnipitch/server/experiments/compare/comparison.h"

#include <charconv>
#include <set>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/experiments/compare/processes.h"
#include "omnipitch/server/scenario/scenario_reader.h"

namespace omnipitch {
namespace {

constexpr double longest_open_trial = 60.0;  // s, for a scenario that sets no duration

/// A planner with the parameters that were given on the command line.
struct PlannerChoice {
  std::string label;
  std::string planner;
  Params params;
};

ParamValue parse_param(std::string_view text) {
  double number = 0.0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error == std::errc() && end == text.end()) return number;
  return std::string(text);
}

/// Removes and returns what comes before the first `separator`, or all if there is none.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + 1));
  return head;
}

PlannerChoice parse_planner_choice(const std::string& label, const Catalog& catalog) {
  std::string_view rest = label;
  const std::string_view name = take_until(rest, ':');
  const AgentType* type = find_type(catalog.planners, name);
  if (type == nullptr) throw InputError(unknown_name("planner", name, names_of(catalog.planners)));

  PlannerChoice choice{.label = label, .planner = type->name};
  while (!rest.empty()) {
    std::string_view value = take_until(rest, ':');
    const std::string_view key = take_until(value, '=');
    const ParamSpec* spec = type->find_param(key);
    if (spec == nullptr) {
      throw InputError(unknown_name(type->name + " parameter", key, names_of(type->params)));
    }
    choice.params[spec->name] = parse_param(value);
    if (!spec->accepts(choice.params[spec->name])) {
      throw InputError(
          fmt::format("{}: expected {} for {}", quote(label), spec->expectation(), key));
    }
  }
  return choice;
}

/// Robots with nowhere to go, such as a wandering target, keep the planners of `written`. Some
/// warnings depend on the planner, so those are not kept.
PlannerTrials apply_planner(const std::string& reference, const Scenario& written,
                            const PlannerChoice& choice, std::optional<double> duration,
                            const Catalog& catalog) {
  PlannerTrials entry{.planner = choice.label, .scenario = written};
  try {
    const Scenario replaced =
        load_scenario(reference, catalog, {.planner = choice.planner, .duration = duration});
    entry.scenario.warnings = replaced.warnings;
    for (std::size_t seat = 0; seat < written.seats.size(); ++seat) {
      const Task& task = written.tasks[written.seats[seat].seat.first];
      if (written.seats[seat].seat.count == 0 || (!task.goal && !task.target)) continue;
      SeatSetup& setup = entry.scenario.seats[seat] = replaced.seats[seat];
      for (const auto& [key, value] : choice.params) setup.params[key] = value;
    }
  } catch (const InputError& refusal) {
    entry.refusal = refusal.what();
  }
  return entry;
}

std::string unique_scenario_name(const std::string& stem,
                                 const std::vector<ComparedScenario>& scenarios) {
  std::string name = stem;
  for (int copy = 2; std::ranges::find(scenarios, name, &ComparedScenario::name) != scenarios.end();
       ++copy)
    name = fmt::format("{}-{}", stem, copy);
  return name;
}

std::vector<std::string> distinct_warnings(const std::vector<ComparedScenario>& scenarios) {
  std::vector<std::string> warnings;
  std::set<std::string_view> seen;
  for (const ComparedScenario& compared : scenarios) {
    for (const PlannerTrials& entry : compared.entries) {
      for (const std::string& warning : entry.scenario.warnings) {
        if (seen.insert(warning).second) warnings.push_back(warning);
      }
    }
  }
  return warnings;
}

// A trial crosses from a worker as plain bytes: both ends are the same program.
struct TrialHeader {
  std::uint64_t hash;
  std::size_t outcomes;
};
static_assert(std::is_trivially_copyable_v<RobotOutcome>);

std::string pack_trial(const TrialResult& trial) {
  const TrialHeader header{.hash = trial.hash, .outcomes = trial.outcomes.size()};
  std::string bytes(reinterpret_cast<const char*>(&header), sizeof header);
  for (const RobotOutcome& outcome : trial.outcomes)
    bytes.append(reinterpret_cast<const char*>(&outcome), sizeof outcome);
  return bytes + trial.refusal;
}

TrialResult unpack_trial(std::string_view bytes) {
  const auto take = [&](auto& value) {
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  };
  TrialHeader header{};
  take(header);
  TrialResult trial{.hash = header.hash, .outcomes = std::vector<RobotOutcome>(header.outcomes)};
  std::ranges::for_each(trial.outcomes, take);
  trial.refusal = bytes;
  return trial;
}

}  // namespace

Comparison prepare_comparison(const ComparisonSetup& setup, const Catalog& catalog) {
  std::vector<PlannerChoice> choices;
  for (const std::string& label : setup.planners) {
    if (std::ranges::find(choices, label, &PlannerChoice::label) != choices.end()) {
      throw InputError("the planner " + quote(label) + " is named twice");
    }
    choices.push_back(parse_planner_choice(label, catalog));
  }
  if (choices.empty()) throw InputError("--planners is missing; expected names such as auto,dpl");

  Comparison comparison{.setup = setup};
  for (const std::string& reference : setup.scenarios) {
    Scenario written = load_scenario(reference, catalog, {.duration = setup.duration});
    if (robots_with_tasks(written).empty()) {
      throw InputError(quote(reference) +
                       " has no robot with a goal or a target, so there is nothing to compare");
    }
    if (written.duration.value_or(unlimited) == unlimited) written.duration = longest_open_trial;

    ComparedScenario compared{.name = unique_scenario_name(written.name, comparison.scenarios)};
    for (const PlannerChoice& choice : choices)
      compared.entries.push_back(
          apply_planner(reference, written, choice, setup.duration, catalog));
    comparison.scenarios.push_back(std::move(compared));
  }
  comparison.warnings = distinct_warnings(comparison.scenarios);
  return comparison;
}

void run_comparison(Comparison& comparison, const FieldFactory& make_field,
                    const ProgressReport& report) {
  std::vector<PlannerTrials*> entries;
  for (ComparedScenario& compared : comparison.scenarios) {
    for (PlannerTrials& entry : compared.entries) entries.push_back(&entry);
  }

  const ComparisonSetup& setup = comparison.setup;
  const std::size_t count = entries.size() * setup.seeds;
  const auto job = [&](std::size_t index) {
    const std::uint64_t seed = setup.first_seed + index % setup.seeds;
    return pack_trial(run_seed(*entries[index / setup.seeds], seed, make_field));
  };
  const std::vector<std::string> results =
      map_in_processes(count, setup.workers, job, [&](std::size_t done) { report(done, count); });
  for (std::size_t index = 0; index < count; ++index)
    entries[index / setup.seeds]->trials.push_back(unpack_trial(results[index]));
}

TrialResult run_seed(const PlannerTrials& entry, std::uint64_t seed, const FieldFactory& make_field,
                     Tracks* tracks) {
  if (!entry.refusal.empty()) return {.refusal = entry.refusal};
  return run_trial(entry.scenario, seed, make_field, tracks);
}

}  // namespace omnipitch
