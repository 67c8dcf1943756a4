#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {

void show_arming(Desk& desk, const Box& box) {
  struct Notice {
    std::string_view title;
    std::string_view advice;
    Colour colour;
    const char* button;
    Action action;
  };
  const FeedState& state = desk.feed.state();
  Notice notice{"DISARMED", "The robots stand still", palette::muted, "Arm (Ctrl+A)", Action::Arm};
  if (state.status.arming == Arming::Armed) {
    notice = {"ARMED", "The robots can move. Esc or Space stops them", palette::caution,
              "Emergency stop", Action::EmergencyStop};
  } else if (state.status.arming == Arming::EmergencyStop) {
    notice = {"EMERGENCY STOP", "Disarm to release it, then arm", palette::alarm, "Disarm (Ctrl+D)",
              Action::Disarm};
  }
  if (!state.can_control) notice.advice = "This window cannot stop them: it is not the operator's";
  if (!state.is_connected) notice.advice = "when last heard of. This window cannot stop them now";

  const Panel panel("arming", box, notice.colour);
  Box room = box.grown(-px(16), 0);
  room.cut_left(px(4));
  if (state.can_control && text_button(notice.button, room.cut_right(px(140)).grown(0, -px(7))))
    desk.perform(notice.action);
  room.cut_left(write(room, notice.title, {.face = Face::Title, .colour = palette::hull}) + px(16));
  write(room, notice.advice, {.face = Face::Strong, .colour = palette::hull});
}

}  // namespace omnipitch::viewer
