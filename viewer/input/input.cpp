#include "omnipitch/viewer/input/input.h"

namespace omnipitch::viewer {
namespace {

struct Binding {
  std::string_view key;
  Action action;
  bool repeats = false;
};

constexpr auto bindings = std::to_array<Binding>({
    {.key = "Space", .action = Action::TogglePause},
    {.key = ".", .action = Action::StepOn, .repeats = true},
    {.key = ",", .action = Action::StepBack, .repeats = true},
    {.key = "=", .action = Action::Faster},
    {.key = "+", .action = Action::Faster},
    {.key = "Keypad +", .action = Action::Faster},
    {.key = "-", .action = Action::Slower},
    {.key = "Keypad -", .action = Action::Slower},
    {.key = "1", .action = Action::NormalSpeed},
    {.key = "Ctrl+R", .action = Action::Restart},
    {.key = "Right", .action = Action::SkipOn, .repeats = true},
    {.key = "Left", .action = Action::SkipBack, .repeats = true},
    {.key = "PageDown", .action = Action::NextEvent},
    {.key = "PageUp", .action = Action::PreviousEvent},
    {.key = "Home", .action = Action::ToStart},
    {.key = "End", .action = Action::ToEnd},
    {.key = "I", .action = Action::ZoomIn, .repeats = true},
    {.key = "O", .action = Action::ZoomOut, .repeats = true},
    {.key = "0", .action = Action::ShowAll},
    {.key = "F", .action = Action::Follow},
    {.key = "Tab", .action = Action::SelectNext, .repeats = true},
    {.key = "Shift+Tab", .action = Action::SelectPrevious, .repeats = true},
    {.key = "Escape", .action = Action::Cancel},
    {.key = "G", .action = Action::SendToPointer},
    {.key = "Ctrl+A", .action = Action::Arm},
    {.key = "Ctrl+D", .action = Action::Disarm},
    {.key = "T", .action = Action::ToggleTrails},
    {.key = "V", .action = Action::ToggleVelocities},
    {.key = "N", .action = Action::ToggleNames},
    {.key = "L", .action = Action::ToggleLayers},
    {.key = "R", .action = Action::ToggleScans},
    {.key = "P", .action = Action::ToggleSidebar},
    {.key = "H", .action = Action::ToggleHelp},
    {.key = "F1", .action = Action::ToggleHelp},
    {.key = "Shift+/", .action = Action::ToggleHelp},
    {.key = "F11", .action = Action::ToggleFullScreen},
    {.key = "F12", .action = Action::SavePicture},
    {.key = "Ctrl+Q", .action = Action::Quit},
});

}  // namespace

std::optional<Action> find_action(std::string_view key, bool is_repeat) {
  const auto* found = std::ranges::find(bindings, key, &Binding::key);
  if (found != bindings.end())
    return !is_repeat || found->repeats ? std::optional(found->action) : std::nullopt;

  // Many keys need Shift to be typed at all.
  constexpr std::string_view shift = "Shift+";
  return key.starts_with(shift) ? find_action(key.substr(shift.size()), is_repeat) : std::nullopt;
}

std::span<const HelpSection> help_sections() {
  static const std::vector<HelpSection> sections{
      {"Look",
       {{"Drag", "Pan"},
        {"Wheel  I  O", "Zoom in and out"},
        {"0", "Show the whole field"},
        {"Click  Tab", "Select a body"},
        {"Esc", "Select nothing"},
        {"F", "Follow it, or else the ball"},
        {"T  V  N", "Trails, velocities, names"},
        {"L  R", "Agents' drawings, lidar scans"}}},
      {"Drive",
       {{"W  A  S  D", "Move; so do the arrows"},
        {"Right button", "Go to the pointer"},
        {"Q  E", "Turn a robot"},
        {"K  J  B", "Kick, chip, dribble"},
        {"Sticks", "Left moves, right turns"},
        {"Pad A  B  X", "Kick, chip, dribble"}}},
      {"Time",
       {{"Space", "Pause and go on"},
        {".", "One tick on"},
        {"-  +  1", "Slower, faster, real time"},
        {"Ctrl+R", "Start again"}}},
      {"In a log",
       {{",", "One tick back"},
        {"Left  Right", "One second; ten with Shift"},
        {"PgUp  PgDn", "To the last or next event"},
        {"Home  End", "To the start or the end"}}},
      {"Operate",
       {{"Drag", "Move a body or a goal"},
        {"Shift+Drag", "Throw the ball, turn a robot"},
        {"G", "Set the selected robot's goal"}}},
      {"Window",
       {{"P", "The side panel"},
        {"F11  F12", "Full screen, save a picture"},
        {"H  Ctrl+Q", "This help, quit"}}},
      {"Real robots",
       {{"Esc  Space", "Emergency stop, while armed"}, {"Ctrl+A  Ctrl+D", "Arm, disarm"}}},
  };
  return sections;
}

}  // namespace omnipitch::viewer
