#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/files/warnings.h"

namespace omnipitch {

/// What users can name in a file or on the command line.
struct ConfigKind {
  std::string_view noun;    // for messages
  std::string_view folder;  // under configs/; empty where none is bundled
  std::size_t largest_mib = 16;
};

inline constexpr ConfigKind scenario_files{.noun = "scenario", .folder = "scenarios"};
inline constexpr ConfigKind robot_files{.noun = "robot model", .folder = "robots"};
inline constexpr ConfigKind rules_files{.noun = "rule set", .folder = "rules"};
inline constexpr ConfigKind physics_files{.noun = "physics", .folder = "physics"};
inline constexpr ConfigKind bridge_files{.noun = "bridge", .folder = "bridge"};
inline constexpr ConfigKind realism_files{.noun = "realism preset", .folder = "realism"};
inline constexpr ConfigKind map_files{.noun = "map", .folder = "maps", .largest_mib = 128};
inline constexpr ConfigKind track_files{.noun = "tracks", .largest_mib = 64};
inline constexpr ConfigKind task_files{.noun = "tasks"};

/// Finds the files that make up a scenario, and keeps a copy of each so that a log can hold them.
class Sources {
 public:
  /// Reads from the disk and from the bundled files.
  Sources() = default;

  /// Reads from `kept` alone: what `opened` returned when the scenario was first read.
  explicit Sources(std::vector<Source> kept) : opened_(std::move(kept)), sealed_(true) {}

  /// The file at `reference`, which is relative to the file `from`, or else the bundled one of
  /// that name. Throws `InputError`.
  [[nodiscard]] Source open(const ConfigKind& kind, std::string_view reference,
                            std::string_view from = {});

  /// The bundled file of that name, whatever lies on the disk.
  [[nodiscard]] Source open_bundled(const ConfigKind& kind, std::string_view name);

  /// The bytes of the file at `path`, or nothing where there is none. Only its name is kept, with
  /// no text. Throws `InputError`.
  [[nodiscard]] std::optional<std::string> open_binary(const std::string& path,
                                                       std::size_t largest_mib = 512);

  /// Keeps a source that came from elsewhere.
  void add(Source source) { opened_.push_back(std::move(source)); }

  [[nodiscard]] const std::vector<Source>& opened() const { return opened_; }

  /// For `parse_config`, so that all the files of a scenario add to one list.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  [[nodiscard]] std::optional<Source> find_opened(std::string_view name) const;

  std::vector<Source> opened_;
  bool sealed_ = false;
  Warnings warnings_;
};

}  // namespace omnipitch
