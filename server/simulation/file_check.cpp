#include "omnipitch/server/simulation/file_check.h"

#include <filesystem>

#include <nlohmann/json.hpp>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/track_file.h"
#include "omnipitch/server/scenario/realism_reader.h"
#include "omnipitch/server/scenario/robot_reader.h"
#include "omnipitch/server/scenario/rules_reader.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {
namespace {

using Texts = std::vector<std::string>;

struct TomlKind {
  std::string_view name;
  Texts keys;
  std::function<Texts(const Source&)> read;  // returns the warnings
};

/// For the readers that take `Sources`.
template <class Read>
auto collecting_warnings(Read read) {
  return [read](const Source& source) {
    Sources sources;
    sources.add(source);
    (void)read(source, sources);
    return sources.warnings().list();
  };
}

/// Agents refuse a task when they are made or when they first decide, so it takes one tick.
Texts check_whole_scenario(const Source& source, const Catalog& catalog,
                           const FieldFactory& make_field) {
  const Scenario scenario = read_scenario(source, catalog, {}, RouteCheck::Yes);
  Simulation(scenario, 0, make_field).step();
  return scenario.warnings;
}

std::vector<TomlKind> toml_kinds(const Catalog& catalog, const FieldFactory& make_field) {
  const auto left_to_others = [](const Source&) { return Texts{}; };
  return {
      {"scenario", scenario_file_keys(),
       [&](const Source& source) { return check_whole_scenario(source, catalog, make_field); }},
      {"robot", robot_file_keys(), collecting_warnings([](const Source& source, Sources& sources) {
         return read_robot(source, {}, sources.warnings());
       })},
      {"rules", rules_file_keys(), collecting_warnings(read_rules)},
      {"physics", physics_file_keys(),
       collecting_warnings(
           [](const Source& source, Sources& sources) { return PhysicsFile(source, sources); })},
      {"realism", realism_file_keys(),
       collecting_warnings([](const Source& source, Sources& sources) {
         return read_realism(source, sources.warnings());
       })},
      // Enough of their keys to tell these two from the rest.
      {bridge_kind,
       {"camera", "lens", "pose", "colours", "robot", "ball", "safety", "rehearsal"},
       left_to_others},
      {tournament_kind,
       {"team", "planner", "schedule", "games", "scenarios", "rules", "half_time", "duration",
        "physics", "match", "sensing", "ball"},
       left_to_others}};
}

/// Tries each kind that knows the most of its keys. Where all fail, the first one's error counts.
FileReport check_toml(const Source& source, const std::vector<TomlKind>& kinds) {
  const Table file = parse_any_config(source, {}, {});
  const auto known_keys = [&](const TomlKind& kind) {
    return std::ranges::count_if(kind.keys, [&](const std::string& key) { return file.has(key); });
  };
  const auto most = known_keys(std::ranges::max(kinds, {}, known_keys));

  std::string first_error;
  for (const TomlKind& kind : kinds) {
    const bool is_elsewhere = kind.name == bridge_kind || kind.name == tournament_kind;
    if (known_keys(kind) < most || (is_elsewhere && !first_error.empty())) continue;
    try {
      return {.file = source.name, .kind = std::string(kind.name), .warnings = kind.read(source)};
    } catch (const InputError& error) {
      if (first_error.empty()) first_error = error.what();
    }
  }
  throw InputError(first_error);
}

/// Through a scenario that has only this map, whose own place is then taken out of the messages.
Texts check_map_file(const std::string& path, bool needs_resolution, const Catalog& catalog) {
  const std::string name =
      nlohmann::json(path).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  const Source scenario{.name = "check",
                        .text = concat("format = 1\nmap.file = ", name,
                                       needs_resolution ? "\nmap.resolution = 0.1" : "")};
  const auto reworded = [&](std::string message) {
    constexpr std::string_view place = "check:2: map.file: ";
    if (message.starts_with(place)) message.erase(0, place.size());
    return message.find(path) == std::string::npos ? concat(path, ": ", message) : message;
  };
  try {
    Texts warnings = read_scenario(scenario, catalog).warnings;
    std::ranges::transform(warnings, warnings.begin(), reworded);
    return warnings;
  } catch (const InputError& error) {
    throw InputError(reworded(error.what()));
  }
}

Texts check_tracks_file(const std::string& path) {
  Texts warnings;
  (void)read_track_file(Sources().open(track_files, path), {}, warnings);
  for (std::string& warning : warnings) {
    if (!warning.starts_with(path)) warning.insert(0, path + ": ");
  }
  return warnings;
}

}  // namespace

FileReport check_file(const std::string& reference, const Catalog& catalog,
                      const FieldFactory& make_field) {
  const std::string extension = lower_case(std::filesystem::path(reference).extension().string());
  const auto is_one_of = [&](const Texts& extensions) {
    return std::ranges::find(extensions, extension) != extensions.end();
  };
  if (is_one_of({".yaml", ".yml", ".map", ".pgm", ".png"})) {
    return {reference, "map", check_map_file(reference, extension == ".map", catalog)};
  }
  if (extension == ".scen") {
    throw InputError(reference + " has tasks for a map; check the scenario that names both");
  }
  if (is_one_of({".txt", ".csv", ".tsv", ".ndjson"}) &&
      !lower_case(reference).ends_with(".toml.txt")) {
    return {reference, "tracks", check_tracks_file(reference)};
  }
  return check_toml(Sources().open(scenario_files, reference), toml_kinds(catalog, make_field));
}

std::string as_text(const FileReport& report) {
  const std::size_t count = report.warnings.size();
  return concat(printable(report.file), ": a ", report.kind, " file, with ",
                count == 0 ? "no" : std::to_string(count),
                count == 1 ? " warning\n" : " warnings\n");
}

std::string as_json(const FileReport& report) {
  const nlohmann::ordered_json json{
      {"format", 1}, {"file", report.file}, {"kind", report.kind}, {"warnings", report.warnings}};
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace omnipitch
