#include "omnipitch/viewer/window/devices.h"

#include <SDL.h>

namespace omnipitch::viewer {
namespace {

constexpr double dead_zone = 0.15;  // of a stick's travel, as it never rests quite in the middle

/// Keys are named by their place, so that W, A, S and D form a cross in every layout.
DriveInput read_keys() {
  const Uint8* keys = SDL_GetKeyboardState(nullptr);
  if ((SDL_GetModState() & KMOD_CTRL) != 0) return {};
  const auto held = [&](SDL_Scancode key, SDL_Scancode other = SDL_SCANCODE_UNKNOWN) {
    return keys[key] != 0 || keys[other] != 0 ? 1.0 : 0.0;
  };
  return {
      .move = {held(SDL_SCANCODE_D, SDL_SCANCODE_RIGHT) - held(SDL_SCANCODE_A, SDL_SCANCODE_LEFT),
               held(SDL_SCANCODE_W, SDL_SCANCODE_UP) - held(SDL_SCANCODE_S, SDL_SCANCODE_DOWN)},
      .turn = held(SDL_SCANCODE_Q) - held(SDL_SCANCODE_E),
      .kick = keys[SDL_SCANCODE_K] != 0,
      .chip = keys[SDL_SCANCODE_J] != 0,
      .dribble = keys[SDL_SCANCODE_B] != 0};
}

Vec2 read_stick(SDL_GameController* pad, SDL_GameControllerAxis right,
                SDL_GameControllerAxis down) {
  const auto axis = [&](SDL_GameControllerAxis which) {
    return SDL_GameControllerGetAxis(pad, which) / double{SDL_JOYSTICK_AXIS_MAX};
  };
  const Vec2 stick = at_most({axis(right), -axis(down)}, 1.0);
  return unit(stick) * std::max(0.0, length(stick) - dead_zone) / (1 - dead_zone);
}

void add_controller(SDL_GameController* pad, DriveInput& drive) {
  const auto held = [&](SDL_GameControllerButton button) {
    return SDL_GameControllerGetButton(pad, button) != 0;
  };
  drive.move += read_stick(pad, SDL_CONTROLLER_AXIS_LEFTX, SDL_CONTROLLER_AXIS_LEFTY);
  drive.turn = std::clamp(
      drive.turn - read_stick(pad, SDL_CONTROLLER_AXIS_RIGHTX, SDL_CONTROLLER_AXIS_RIGHTY).x, -1.0,
      1.0);
  drive.kick = drive.kick || held(SDL_CONTROLLER_BUTTON_A);
  drive.chip = drive.chip || held(SDL_CONTROLLER_BUTTON_B);
  drive.dribble = drive.dribble || held(SDL_CONTROLLER_BUTTON_X);
}

}  // namespace

const Input& Devices::read(double pointer_scale) {
  input_.actions.clear();
  input_.mouse.wheel = 0.0;
  was_active_ = false;
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
    was_active_ = true;
    take(event, pointer_scale);
    // An action, too, must meet the pointer and Shift as they were at its time.
    const bool is_new_action =
        event.type == SDL_KEYDOWN && event.key.repeat == 0 && !input_.actions.empty();
    if (event.type == SDL_MOUSEBUTTONDOWN || event.type == SDL_MOUSEBUTTONUP || is_new_action)
      break;
  }

  input_.drive = read_keys();
  for (int index = 0; index < SDL_NumJoysticks(); ++index) {
    SDL_GameController* pad =
        SDL_GameControllerFromInstanceID(SDL_JoystickGetDeviceInstanceID(index));
    if (pad != nullptr) add_controller(pad, input_.drive);
  }
  return input_;
}

void Devices::take(const SDL_Event& event, double pointer_scale) {
  Mouse& mouse = input_.mouse;
  const auto point_at = [&](double x, double y) { mouse.position = Vec2{x, y} * pointer_scale; };
  switch (event.type) {
    case SDL_QUIT: input_.actions.push_back(Action::Quit); break;
    case SDL_KEYDOWN:
    case SDL_KEYUP: take_key(event); break;
    case SDL_MOUSEMOTION: point_at(event.motion.x, event.motion.y); break;
    case SDL_MOUSEWHEEL: mouse.wheel += event.wheel.preciseY; break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: {
      const bool is_down = event.type == SDL_MOUSEBUTTONDOWN;
      point_at(event.button.x, event.button.y);
      if (event.button.button == SDL_BUTTON_LEFT) mouse.left = is_down;
      if (event.button.button == SDL_BUTTON_RIGHT) mouse.right = is_down;
      if (event.button.button == SDL_BUTTON_MIDDLE) mouse.middle = is_down;
      break;
    }
    case SDL_WINDOWEVENT:
      if (event.window.event == SDL_WINDOWEVENT_LEAVE && !mouse.left && !mouse.right)
        mouse.position.reset();
      break;
    case SDL_CONTROLLERDEVICEADDED: SDL_GameControllerOpen(event.cdevice.which); break;
    case SDL_CONTROLLERDEVICEREMOVED:
      SDL_GameControllerClose(SDL_GameControllerFromInstanceID(event.cdevice.which));
      break;
    case SDL_CONTROLLERBUTTONDOWN:
      if (event.cbutton.button == SDL_CONTROLLER_BUTTON_START)
        input_.actions.push_back(Action::TogglePause);
      break;
    default: break;
  }
}

void Devices::take_key(const SDL_Event& event) {
  const SDL_Keysym& key = event.key.keysym;
  input_.shift = (key.mod & KMOD_SHIFT) != 0;
  if (event.type == SDL_KEYUP || (key.mod & (KMOD_LALT | KMOD_GUI)) != 0) return;

  std::string name = SDL_GetKeyName(key.sym);
  if (input_.shift) name = "Shift+" + name;
  if ((key.mod & KMOD_CTRL) != 0) name = "Ctrl+" + name;
  if (const auto action = find_action(name, event.key.repeat != 0))
    input_.actions.push_back(*action);
}

}  // namespace omnipitch::viewer
