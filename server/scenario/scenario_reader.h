#pragma once

#include "omnipitch/core/model/catalog.h"
#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

inline constexpr Range run_durations{
    .low = 0, .high = unlimited, .unit = Unit::Seconds, .usual_high = 4999};

/// What the command line can change.
struct Overrides {
  std::optional<std::string> planner;  // for every [[robot]]
  std::optional<std::string> blue;     // a strategy
  std::optional<std::string> yellow;
  std::optional<double> duration;  // s
  std::optional<bool> referee;
  std::uint32_t squad_size = 0;  // fills each team up to this with robots that are off the field
  std::optional<std::string> physics;  // a bundled name or a file
};

/// Whether to warn of goals that no route reaches, which takes time on a large map.
enum class RouteCheck : bool { No, Yes };

/// The keys at the top of a scenario file.
[[nodiscard]] std::vector<std::string> scenario_file_keys();

/// Reads a scenario file, or the bundled one of that name. Throws `InputError`.
[[nodiscard]] Scenario load_scenario(std::string_view reference, const Catalog& catalog,
                                     const Overrides& overrides = {});

/// The same for text that is already in memory.
[[nodiscard]] Scenario read_scenario(const Source& source, const Catalog& catalog,
                                     const Overrides& overrides = {},
                                     RouteCheck routes = RouteCheck::No);

/// The same from a `Scenario::sources` that was kept, and with no agents in the seats.
/// `map` stands in for the files of its [map], whose picture is not among the sources.
[[nodiscard]] Scenario restore_scenario(const std::vector<Source>& sources,
                                        const Overrides& overrides = {},
                                        std::shared_ptr<const OccupancyMap> map = nullptr);

}  // namespace omnipitch
