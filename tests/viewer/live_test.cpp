#include "omnipitch/viewer/feed/live.h"

#include <csignal>

#include <SDL.h>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/viewer/state/viewer_state.h"
#include "omnipitch/viewer/window/devices.h"
#include "spectator.h"
#include "support/catch.h"

namespace omnipitch::viewer {
namespace {

bool advances_until(LiveFeed& feed, const std::function<bool()>& condition) {
  return eventually([&] {
    feed.advance(0.0);
    return condition();
  });
}

bool starts_driving(LiveFeed& feed) {
  return advances_until(feed, [&] { return feed.driver()->seat().has_value(); });
}

bool gets_notice(LiveFeed& feed, const std::string& words) {
  const auto has_words = [&](const std::string& notices) {
    return notices.find(words) != std::string::npos;
  };
  return advances_until(feed, [&] { return std::ranges::any_of(feed.take_notices(), has_words); });
}

/// SDL's emulation of a game controller.
struct VirtualPad {
  VirtualPad() {
    SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    REQUIRE(SDL_Init(SDL_INIT_GAMECONTROLLER) == 0);
    index = SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_GAMECONTROLLER, SDL_CONTROLLER_AXIS_MAX,
                                      SDL_CONTROLLER_BUTTON_MAX, 0);
    stick = SDL_JoystickOpen(index);
    REQUIRE(stick != nullptr);
  }
  ~VirtualPad() { SDL_Quit(); }

  int index = -1;
  SDL_Joystick* stick = nullptr;
};

/// Keeps what it is asked to do.
class ArmedFeed final : public Feed {
 public:
  ArmedFeed() {
    has_frame = true;
    current.status.arming = Arming::Armed;
  }
  void advance(double /*seconds*/) override {}
  void go_to(std::optional<double> /*time*/) override {}
  void control(const message::Action& action) override { asked.push_back(action); }

  std::vector<message::Action> asked;
};

}  // namespace

SCENARIO("The feed waits for a server, and takes up whichever one comes back at its address") {
  auto first = std::make_unique<Server>(Words{"sandbox"});
  const Address address = first->address;
  LiveFeed feed({.server = address});
  REQUIRE(starts_driving(feed));

  first.reset();
  REQUIRE(advances_until(feed, [&] { return feed.state().error.starts_with("cannot connect"); }));
  CHECK_FALSE(feed.state().is_connected);
  CHECK_FALSE(feed.driver()->seat());
  CHECK(feed.current_run()->scenario == "sandbox");

  LiveFeed early({.server = address, .only_watches = true});
  REQUIRE(advances_until(early, [&] { return !early.state().error.empty(); }));
  CHECK(early.current_run() == nullptr);

  const Process second(
      omnipitch_command({"serve", "lab", "--paused", "--port", std::to_string(address.port)}));
  for (LiveFeed* each : {&feed, &early}) {
    CHECK(advances_until(*each, [&] {
      return each->current_run() != nullptr && each->current_run()->scenario == "lab";
    }));
    CHECK(each->state().error.empty());
  }
}

SCENARIO("A server that stops answering does not hold the feed up") {
  Server server({"sandbox"});
  server.send_signal(SIGSTOP);
  LiveFeed feed({.server = server.address});
  feed.advance(0.0);
  CHECK(feed.current_run() == nullptr);

  server.send_signal(SIGCONT);
  CHECK(starts_driving(feed));
}

SCENARIO("Tokens decide who operates and who drives") {
  Server server(
      {"sandbox", "--token", "operator=boss", "--token", "first=one", "--token", "second=two"});

  LiveFeed stranger({.server = server.address});
  CHECK(gets_notice(stranger, "You cannot drive: missing token"));
  CHECK_FALSE(stranger.state().can_control);
  stranger.control(message::Pause{});
  CHECK(gets_notice(stranger, "Only the operator"));

  LiveFeed guest({.server = server.address, .tokens = {"two"}});
  REQUIRE(starts_driving(guest));
  CHECK(guest.driver()->seat()->name == "second");
  CHECK_FALSE(guest.state().can_control);

  LiveFeed host({.server = server.address, .tokens = {"one", "boss"}});
  REQUIRE(starts_driving(host));
  CHECK(host.state().can_control);

  LiveFeed muddled({.server = server.address, .seat = "frist"});
  CHECK(gets_notice(muddled, "did you mean 'first'"));
}

SCENARIO("Drawings come only while the viewer wants them") {
  Server server({"sandbox"});
  LiveFeed feed({.server = server.address, .only_watches = true});
  feed.want_drawings(true);
  REQUIRE(advances_until(feed, [&] {
    return feed.current_run() != nullptr && !feed.current_run()->frame.drawings.empty();
  }));

  LayerFilter layers;
  layers.add_new_layers(feed.current_run()->frame, feed.current_run()->seats);
  CHECK(layers.wants_drawings());
  for (auto& [key, is_shown] : layers.known) is_shown = false;
  feed.want_drawings(layers.wants_drawings());
  CHECK(advances_until(feed, [&] { return feed.current_run()->frame.drawings.empty(); }));
}

SCENARIO("A game controller's stick drives at the share of full speed that it is pushed") {
  Server server({"sandbox"});
  Spectator spectator(server.address);
  LiveFeed feed({.server = server.address});
  REQUIRE(starts_driving(feed));
  const VirtualPad pad;
  Devices devices;
  static_cast<void>(devices.read(1.0));

  // Halfway from the dead zone of 0.15 to the end, to the left; the other axis is at rest.
  SDL_JoystickSetVirtualAxis(pad.stick, SDL_CONTROLLER_AXIS_LEFTX,
                             -SDL_JOYSTICK_AXIS_MAX * 575 / 1000);
  SDL_JoystickSetVirtualButton(pad.stick, SDL_CONTROLLER_BUTTON_A, 1);
  REQUIRE(eventually([&] { return devices.read(1.0).drive.kick; }));
  feed.driver()->set(devices.read(1.0).drive, std::nullopt);
  CHECK(spectator.sees(
      [&] { return distance(spectator.body("first").velocity, {-1.5 / 2, 0.0}) < 1e-3; }));

  SDL_JoystickDetachVirtual(pad.index);
  CHECK(eventually([&] { return devices.read(1.0).drive.move == Vec2{}; }));
}

SCENARIO("A person can drive a robot of either kind to a place, and kick with one") {
  TempFolder folder;
  const std::string scenario = folder.write("robots.toml", R"(format = 1
    ball = { position = [0.5, 0.0] }
    robot = [{ name = "omni", position = [0.0, 0.0], planner = "human" },
             { name = "car", model = "robocar", position = [0.0, 2.0], planner = "human" }])");
  Server server({scenario, "--speed", "3"});
  Spectator spectator(server.address);
  LiveFeed striker({.server = server.address, .seat = "omni"});
  LiveFeed motorist({.server = server.address, .seat = "car"});
  REQUIRE((starts_driving(striker) && starts_driving(motorist)));

  const Vec2 behind_and_aside{-0.4, 2.4};
  striker.driver()->set({.move = {0.15, 0.0}, .kick = true}, std::nullopt);
  motorist.driver()->set({.target = behind_and_aside}, std::nullopt);
  CHECK(spectator.sees([&] { return spectator.body("ball").velocity.x > 3.0; }));
  CHECK(spectator.sees(
      [&] { return distance(spectator.body("car").position, behind_and_aside) < 0.05; }));
}

SCENARIO("While real robots are armed, Escape and Space stop them, even with the help open") {
  ArmedFeed feed;
  ViewerState viewer{.feed = feed, .shows_help = true};
  for (const char* key : {"Escape", "Space"}) viewer.perform(find_action(key, false).value());

  REQUIRE(feed.asked.size() == 2);
  for (const message::Action& action : feed.asked)
    CHECK(std::get<message::SetArming>(action).arming == Arming::EmergencyStop);
}

}  // namespace omnipitch::viewer
