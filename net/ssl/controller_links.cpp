#include "omnipitch/net/ssl/controller_links.h"

#include <utility>

#include "omnipitch/core/text.h"
#include "omnipitch/net/ssl/controller_messages.h"

namespace omnipitch::ssl {
namespace {

constexpr std::chrono::seconds retry_period{1};
constexpr std::string_view switching_protocols = "HTTP/1.1 101";

/// A client's text frame of under 65,536 bytes (RFC 6455). Its mask is zero, which changes no byte.
std::string websocket_frame(const std::string& text) {
  constexpr std::size_t long_form = 126;
  std::string frame{'\x81', static_cast<char>(0x80U | std::min(text.size(), long_form))};
  if (text.size() >= long_form) {
    frame += {static_cast<char>(text.size() >> 8U), static_cast<char>(text.size())};
  }
  return frame + std::string(4, '\0') + text;
}

std::string controllers_name(OperatorLink::Button button) {
  switch (button) {
    case OperatorLink::Button::Stop: return "RESUME_FROM_HALT";
    case OperatorLink::Button::NextCommand: return "NEXT_COMMAND";
    case OperatorLink::Button::NormalStart: return "NORMAL_START";
    case OperatorLink::Button::ForceStart: break;
  }
  return "FORCE_START";
}

std::string controllers_name(Stage stage) {
  switch (stage) {
    case Stage::Practice:
    case Stage::FirstHalf: return "NORMAL_FIRST_HALF_PRE";
    case Stage::HalfTime: return "NORMAL_HALF_TIME";
    case Stage::SecondHalf: return "NORMAL_SECOND_HALF_PRE";
    case Stage::ExtraTimeBreak: return "EXTRA_TIME_BREAK";
    case Stage::ExtraFirstHalf: return "EXTRA_FIRST_HALF_PRE";
    case Stage::ExtraHalfTime: return "EXTRA_HALF_TIME";
    case Stage::ExtraSecondHalf: return "EXTRA_SECOND_HALF_PRE";
    case Stage::ShootoutBreak: return "PENALTY_SHOOTOUT_BREAK";
    case Stage::Shootout: return "PENALTY_SHOOTOUT";
    case Stage::Finished: break;
  }
  return "POST_GAME";
}

}  // namespace

void ControllerLink::keep_connected(const Address& controller) {
  if ((link_ && !link_->is_closed()) || WallClock::now() < next_try_) return;
  next_try_ = WallClock::now() + retry_period;

  const auto on_close = [this, controller](const std::string& cause) {
    is_ready_ = false;
    if (std::exchange(has_reported_failure_, true)) return;
    note("cannot be the " + role_ + " of the game controller at " + controller.text() + ": " +
         printable(cause) + "; trying again each second");
  };
  link_ = std::make_unique<StreamLink>(
      loop_, controller,
      StreamLink::Handlers{.on_data = [this](Bytes bytes) { receive(bytes); },
                           .on_close = on_close});
  link_->send(begin(controller));
}

void ControllerLink::become_ready() {
  is_ready_ = true;
  has_reported_failure_ = false;
  note("connected to the game controller as its " + role_);
}

void AutorefLink::report(const Event& event, const World& world) {
  const std::optional<std::string> message = autoref_report(event, world);
  if (message && is_ready()) link().send(delimited(*message));
}

std::string AutorefLink::begin(const Address& /*controller*/) {
  input_ = {};
  is_greeted_ = false;
  return "";
}

void AutorefLink::receive(Bytes bytes) {
  input_.add(bytes);
  while (const auto answer = input_.next()) {
    const std::optional<std::string> rejection = read_rejection(*answer);
    if (rejection && !is_ready()) return link().fail(*rejection);

    if (rejection) {
      note("the game controller rejected an event: " + printable(*rejection));
    } else if (!std::exchange(is_greeted_, true)) {
      link().send(delimited(autoref_registration()));
    } else if (!is_ready()) {
      become_ready();
    }
  }
  if (input_.is_broken()) link().fail("it speaks another protocol");
}

void OperatorLink::set_up_friendly(bool is_division_a, std::uint32_t team_size) {
  // In two changes, since a new division sets the number of robots.
  send_change("updateConfigChange",
              is_division_a ? R"("division":"DIV_A")" : R"("division":"DIV_B")");
  send_change("updateConfigChange",
              R"("matchType":"FRIENDLY","maxRobotsPerTeam":)" + std::to_string(team_size));
}

void OperatorLink::press(Button button) {
  send(R"({"continueAction":{"forTeam":"UNKNOWN","state":"READY_MANUAL","type":")" +
       controllers_name(button) + R"("}})");
}

void OperatorLink::begin_stage(Stage stage) {
  send_change("changeStageChange", R"("newStage":")" + controllers_name(stage) + '"');
}

void OperatorLink::set_ends(bool blue_defends_positive_x) {
  send_change("updateTeamStateChange", std::string(R"("forTeam":"BLUE","onPositiveHalf":)") +
                                           (blue_defends_positive_x ? "true" : "false"));
}

std::string OperatorLink::begin(const Address& controller) {
  status_line_.clear();
  return "GET /api/control HTTP/1.1\r\nHost: " + controller.text() +
         "\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
         "Sec-WebSocket-Key: b21uaXBpdGNoIGNsaWVudA==\r\n\r\n";
}

void OperatorLink::receive(Bytes bytes) {
  if (is_ready()) return;
  status_line_.append(bytes.begin(), bytes.end());
  if (status_line_.size() < switching_protocols.size()) return;
  if (!status_line_.starts_with(switching_protocols)) return link().fail("it has no /api/control");
  become_ready();
}

void OperatorLink::send(const std::string& json) {
  if (is_ready()) link().send(websocket_frame(json));
}

void OperatorLink::send_change(const std::string& name, const std::string& fields) {
  send(R"({"change":{"origin":"omnipitch","revertible":true,")" + name + R"(":{)" + fields + "}}}");
}

}  // namespace omnipitch::ssl
