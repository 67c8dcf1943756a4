#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "omnipitch/viewer/feed/steering.h"
#include "omnipitch/viewer/gui/gui.h"

namespace omnipitch::viewer {

/// What a key or a button does.
enum class Action : std::uint8_t {
  TogglePause,
  StepOn,
  StepBack,
  Faster,
  Slower,
  NormalSpeed,
  Restart,
  SkipOn,
  SkipBack,
  NextEvent,
  PreviousEvent,
  ToStart,
  ToEnd,
  ZoomIn,
  ZoomOut,
  ShowAll,
  Follow,
  SelectNext,
  SelectPrevious,
  Cancel,
  SendToPointer,
  Arm,
  Disarm,
  EmergencyStop,
  ToggleTrails,
  ToggleVelocities,
  ToggleNames,
  ToggleLayers,
  ToggleScans,
  ToggleSidebar,
  ToggleHelp,
  ToggleFullScreen,
  SavePicture,
  Quit,
};

/// All that the user does in one frame.
struct Input {
  Mouse mouse;
  bool shift = false;
  std::vector<Action> actions;
  DriveInput drive;  // from the keys and the game controllers
};

/// `key` is SDL's name for it, perhaps after "Ctrl+" or "Shift+". Few keys act again while held.
[[nodiscard]] std::optional<Action> find_action(std::string_view key, bool is_repeat);

struct HelpLine {
  std::string_view keys;  // separated by two spaces
  std::string_view meaning;
};

struct HelpSection {
  std::string_view title;
  std::vector<HelpLine> lines;
};

/// Every control there is, for people to read.
[[nodiscard]] std::span<const HelpSection> help_sections();

}  // namespace omnipitch::viewer
