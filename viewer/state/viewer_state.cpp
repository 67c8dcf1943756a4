#include "omnipitch/viewer/state/viewer_state.h"

#include <ranges>

namespace omnipitch::viewer {
namespace {

constexpr std::array speed_steps{0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0};
constexpr double key_zoom = 1.4;
constexpr double following_zoom = 2.5;  // at least, or there would be nothing to follow
constexpr double short_skip = 1.0;      // s
constexpr double long_skip = 10.0;      // s
constexpr double event_lead = 2.0;      // s

void toggle(bool& setting) { setting = !setting; }

}  // namespace

RunView ViewerState::run_view() const {
  const CurrentRun& run = *feed.current_run();
  return {.world = run.world,
          .frame = run.frame,
          .seats = run.seats,
          .events = run.events,
          .history = &run.history};
}

bool ViewerState::can_intervene() const {
  const FeedState& state = feed.state();
  return state.can_control && !is_recording() && state.status.clock != message::Clock::Finished;
}

void ViewerState::select(std::optional<BodyId> body) {
  display.selected = body;
  if (followed && body) followed = body;
}

void ViewerState::seek_event(const Event& event) { feed.seek(event.time - event_lead); }

void ViewerState::perform(Action action, bool is_shifted) {
  // While real robots are armed, Escape and Space are the emergency stop.
  const bool is_armed = feed.state().status.arming == Arming::Armed;
  if (is_armed && (action == Action::Cancel || action == Action::TogglePause))
    action = Action::EmergencyStop;
  if (action == Action::ToggleHelp) toggle(shows_help);
  if (action == Action::Cancel && std::exchange(shows_help, false)) return;
  if (feed.current_run() == nullptr) return;

  switch (action) {
    case Action::ZoomIn: camera.zoom_by(key_zoom, camera.viewport().centre()); break;
    case Action::ZoomOut: camera.zoom_by(1 / key_zoom, camera.viewport().centre()); break;
    case Action::ShowAll:
      followed.reset();
      camera.show_all();
      break;
    case Action::Follow: toggle_following(); break;
    case Action::SelectNext: select_neighbour(true); break;
    case Action::SelectPrevious: select_neighbour(false); break;
    case Action::Cancel: select(std::nullopt); break;
    case Action::Arm: feed.control(message::SetArming{Arming::Armed}); break;
    case Action::Disarm: feed.control(message::SetArming{Arming::Disarmed}); break;
    case Action::EmergencyStop: feed.control(message::SetArming{Arming::EmergencyStop}); break;
    case Action::ToggleTrails: display.trail = display.trail > 0 ? 0.0 : trail; break;
    case Action::ToggleVelocities: toggle(display.velocities); break;
    case Action::ToggleNames: toggle(display.names); break;
    case Action::ToggleLayers: toggle(display.layers.enabled); break;
    case Action::ToggleScans: toggle(display.scans); break;
    case Action::ToggleSidebar: toggle(shows_sidebar); break;
    default: move_in_time(action, is_shifted); break;
  }
}

void ViewerState::move_in_time(Action action, bool is_shifted) {
  const double now = run_view().time();
  const double skip = is_shifted ? long_skip : short_skip;
  switch (action) {
    case Action::TogglePause:
      if (feed.state().status.clock == message::Clock::Running) {
        feed.control(message::Pause{});
      } else {
        feed.control(message::Resume{});
      }
      break;
    case Action::StepOn: feed.control(message::Step{}); break;
    case Action::StepBack: feed.step_back(); break;
    case Action::Faster: change_speed(true); break;
    case Action::Slower: change_speed(false); break;
    case Action::NormalSpeed: feed.control(message::SetSpeed{.speed = 1.0}); break;
    case Action::Restart: feed.control(message::Reset{}); break;
    case Action::SkipOn: feed.seek(now + skip); break;
    case Action::SkipBack: feed.seek(now - skip); break;
    case Action::NextEvent: skip_to_event(true); break;
    case Action::PreviousEvent: skip_to_event(false); break;
    case Action::ToStart: feed.seek(0.0); break;
    case Action::ToEnd: feed.seek(unlimited); break;
    default: break;
  }
}

void ViewerState::change_speed(bool faster) {
  const double speed = feed.state().status.speed;
  const auto* step = faster ? std::ranges::upper_bound(speed_steps, speed)
                            : std::ranges::lower_bound(speed_steps, speed);
  if (step == (faster ? speed_steps.end() : speed_steps.begin())) return;
  feed.control(message::SetSpeed{.speed = faster ? step[0] : step[-1]});
}

void ViewerState::skip_to_event(bool forwards) {
  // The margins let a second press go past the event that the first one found.
  const RunView run = run_view();
  const double aim = run.time() + event_lead + (forwards ? run.world.dt() : -short_skip);
  const auto next = std::partition_point(run.events.begin(), run.events.end(),
                                         [aim](const Event& event) { return event.time <= aim; });
  if (next != (forwards ? run.events.end() : run.events.begin()))
    seek_event(forwards ? next[0] : next[-1]);
}

void ViewerState::select_neighbour(bool forwards) {
  const RunView run = run_view();
  const BodyId count = run.world.body_count();
  BodyId id = display.selected.value_or(forwards ? count - 1 : 0);
  for (BodyId tried = 0; tried < count; ++tried) {
    id = (id + (forwards ? 1 : count - 1)) % count;
    if (run.state_of(id) == nullptr) continue;
    select(id);
    return;
  }
}

void ViewerState::toggle_following() {
  if (followed) {
    followed.reset();
    return;
  }
  for (const auto& candidate : {display.selected, display.driven, run_view().world.ball}) {
    if (!followed) followed = candidate;
  }
  if (followed && camera.zoom() < following_zoom) {
    camera.zoom_by(following_zoom / camera.zoom(), camera.viewport().centre());
  }
}

}  // namespace omnipitch::viewer
