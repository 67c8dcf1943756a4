#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

struct ArmingNotice {
  std::string_view title;
  std::string_view advice;
  Colour colour;
};

ArmingNotice notice_for(const FeedState& state) {
  ArmingNotice notice{"DISARMED", "The robots stand still", palette::muted};
  if (state.status.arming == Arming::Armed) {
    notice = {"ARMED", "Esc or Space stops the robots", palette::caution};
  } else if (state.status.arming == Arming::EmergencyStop) {
    notice = {"EMERGENCY STOP", "Disarm to release it, then arm", palette::alarm};
  }
  if (!state.can_control) notice.advice = "This window cannot stop them: it is not the operator's";
  if (!state.is_connected) notice.advice = "when last heard of. This window cannot stop them now";
  return notice;
}

}  // namespace

void show_arming_bar(ViewerState& viewer, const Box& box) {
  const FeedState& state = viewer.feed.state();
  const ArmingNotice notice = notice_for(state);
  const Panel panel("arming", box, notice.colour);
  Box room = box.grown(-px(16), 0);
  room.cut_left(px(4));

  // Each button keeps its place, so that clicking the stop again and again can never arm.
  const auto button = [&](const char* label, double width, Action action) {
    const Box place = room.cut_right(px(width)).grown(-px(3), -px(7));
    if (text_button(label, place)) viewer.perform(action);
  };
  if (state.can_control) {
    button("Emergency stop", 130, Action::EmergencyStop);
    button("Disarm", 72, Action::Disarm);
    button("Arm", 56, Action::Arm);
  }
  room.cut_left(write(room, notice.title, {.font = Font::Title, .colour = palette::hull}) + px(16));
  write(room, notice.advice, {.font = Font::Strong, .colour = palette::hull});
}

}  // namespace omnipitch::viewer
