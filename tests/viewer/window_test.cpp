// The real window on a virtual X display, worked with real key and mouse events.

#include <csignal>

#include "omnipitch/net/log/log_reader.h"
#include "pixels.h"
#include "spectator.h"
#include "support/catch.h"

namespace omnipitch::viewer {
namespace {

constexpr Vec2 window_size{800, 600};

/// A display of its own, and a viewer that fills it.
class ViewerUser {
 public:
  /// `arguments` follow "view". Returns once the window's title matches `title`.
  ViewerUser(Words arguments, const std::string& title, const std::string& renderer = "software") {
    REQUIRE(eventually([&] { return xvfb_.out().ends_with('\n'); }));
    display_ = "DISPLAY=:" + std::to_string(std::stoi(xvfb_.out()));
    arguments.insert(arguments.begin(), "view");
    arguments.insert(arguments.end(), {"--size", "800x600", "--scale", "1"});
    Words environment{display_, "SDL_VIDEODRIVER=x11", "SDL_RENDER_DRIVER=" + renderer};
    // OpenGL drivers leak and are then unloaded, so no suppression can name them.
    if (renderer == "opengl") environment.emplace_back("ASAN_OPTIONS=detect_leaks=0");
    viewer_.emplace(omnipitch_command(arguments), environment);
    await_title(title);
    REQUIRE(xdotool({"search", "--onlyvisible", "--name", title, "windowfocus", "--sync"}));
  }

  ~ViewerUser() {
    viewer_.reset();
    xvfb_.send_signal(SIGTERM);  // so that it removes its socket
    static_cast<void>(eventually([&] { return !xvfb_.is_running(); }));
  }

  void does(const Words& words) { REQUIRE(xdotool(words)); }
  void points_at(Vec2 pixel) {
    does({"mousemove", std::to_string(std::lround(pixel.x)), std::to_string(std::lround(pixel.y))});
  }
  void drags(Vec2 from, Vec2 to) {
    points_at(from);
    does({"mousedown", "1"});
    points_at(to);
    does({"mouseup", "1"});
  }
  void await_title(const std::string& title) {
    REQUIRE(eventually([&] { return xdotool({"search", "--onlyvisible", "--name", title}); }));
  }
  [[nodiscard]] int quits() {
    does({"key", "ctrl+q"});
    return viewer_->wait();
  }

 private:
  bool xdotool(Words words) {
    words.insert(words.begin(), "xdotool");
    return Process(words, {display_}).wait() == 0;
  }

  Process xvfb_{
      {"Xvfb", "-displayfd", "1", "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset"}};
  std::string display_;
  std::optional<Process> viewer_;
};

/// What a log of the sandbox says of the shuttle and the first obstacle.
struct SandboxRecord {
  double top_speed = 0.0;         // m/s of the obstacle
  double top_acceleration = 0.0;  // m/s^2
  double least_gap = unlimited;   // m between their hulls, while it stood in the way
};

SandboxRecord examine(const std::string& path, std::uint64_t blocked_from) {
  LogReader log(path);
  const World& world = log.opening().world;
  const BodyId robot = world.find("shuttle").value();
  const BodyId obstacle = world.find("first").value();
  SandboxRecord record;
  Vec2 before;
  for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) {
    const std::vector<BodyState>& bodies = log.read(tick).frame.snapshot.scene.bodies;
    const Vec2 velocity = bodies[obstacle].velocity;
    record.top_speed = std::max(record.top_speed, length(velocity));
    // A wall stops it at once, as the pointer or a late key may find.
    if (velocity.x != 0.0 && velocity.y != 0.0) {
      record.top_acceleration =
          std::max(record.top_acceleration, distance(velocity, before) / world.dt());
    }
    before = velocity;
    if (tick < blocked_from) continue;
    const double radii = world.bodies[robot].radius + world.bodies[obstacle].radius;
    record.least_gap = std::min(
        record.least_gap, distance(bodies[robot].position, bodies[obstacle].position) - radii);
  }
  return record;
}

}  // namespace

SCENARIO("A person blocks the sandbox's robot by keys and mouse, and the run verifies") {
  TempFolder folder;
  const std::string log = folder.path("sandbox.log");
  Server server({"sandbox", "--record", log, "--speed", "2"});
  Spectator spectator(server.address);
  ViewerUser user({server.address.text(), "--bare"}, "driving 'first'");
  const Camera camera = camera_for(spectator.world().pitch, window_size);
  const auto obstacle = [&] { return spectator.body("first"); };
  const auto shuttle = [&] { return spectator.body("shuttle").position; };

  // Left alone, the robot goes straight through the centre.
  REQUIRE(spectator.sees([&] { return length(shuttle()) < 0.15; }));

  user.does({"keydown", "d"});
  REQUIRE(spectator.sees([&] { return obstacle().position.x > 0.5; }));
  CHECK(obstacle().position.y == -1.0);
  user.does({"keyup", "d"});
  REQUIRE(spectator.sees([&] { return obstacle().velocity == Vec2{}; }));

  user.points_at(camera.to_screen({0.0, 0.0}));
  user.does({"mousedown", "3"});
  REQUIRE(spectator.sees(
      [&] { return length(obstacle().position) < 0.03 && length(obstacle().velocity) < 0.05; }));
  user.does({"mouseup", "3"});

  REQUIRE(
      spectator.sees([&] { return std::abs(shuttle().x) > 2.0 && obstacle().velocity == Vec2{}; }));
  const std::uint64_t blocked_from = spectator.tick();
  const double side = shuttle().x;
  REQUIRE(spectator.sees([&] { return shuttle().x * side < -2.0; }));
  CHECK(length(obstacle().position) < 0.1);

  CHECK(user.quits() == 0);
  server.send_signal(SIGINT);
  server.wait();
  const SandboxRecord record = examine(log, blocked_from);
  CHECK(record.least_gap > 0.0);
  CHECK_THAT(record.top_speed, WithinAbs(1.5, 1e-3));
  CHECK_THAT(record.top_acceleration, WithinAbs(4.0, 1e-2));
  CHECK(run_omnipitch({"replay", log, "--verify"}).status == 0);
}

SCENARIO("Two people each drive an obstacle from a viewer of their own") {
  Server server({"sandbox"});
  Spectator spectator(server.address);
  ViewerUser one({server.address.text()}, "driving 'first'");
  ViewerUser other({server.address.text()}, "driving 'second'", "opengl");

  one.does({"keydown", "Left"});
  other.does({"keydown", "w"});
  REQUIRE(spectator.sees([&] {
    return spectator.body("first").position.x < -0.3 && spectator.body("second").position.y > 1.3;
  }));
  CHECK(spectator.body("first").position.y == -1.0);
  CHECK(spectator.body("second").position.x == 0.0);

  other.does({"keyup", "w"});
  CHECK(other.quits() == 0);
  CHECK(spectator.sees([&] { return std::ranges::count(spectator.status().taken, true) == 1; }));
}

SCENARIO("An operator steps, drags, throws, moves a goal, changes speed and resets") {
  TempFolder folder;
  const std::string scenario = folder.write("table.toml", R"(format = 1
    field = { length = 4.0, width = 3.0 }
    ball = { position = [1.0, 1.0] }
    robot = [{ position = [-1.5, 0.0], patrol = [[1.5, 0.0], [-1.5, 0.0]] }])");
  Server server({scenario, "--paused", "--record", folder.path("table.log")});
  Spectator spectator(server.address);
  ViewerUser user({server.address.text(), "--bare"}, "'table'");
  const Camera camera = camera_for(spectator.world().pitch, window_size);
  const auto drag = [&](Vec2 from, Vec2 to) {
    user.drags(camera.to_screen(from), camera.to_screen(to));
  };
  const auto is_near = [](Vec2 a, Vec2 b) { return distance(a, b) < 0.02; };

  drag({1.5, 0.0}, {1.0, -1.0});
  CHECK(spectator.sees([&] { return is_near(*spectator.task("r0").goal, {1.0, -1.0}); }));
  drag({-1.5, 0.0}, {-1.0, -1.0});
  CHECK(spectator.sees([&] { return is_near(spectator.body("r0").position, {-1.0, -1.0}); }));

  // A throw gives 2.5 m/s for each metre.
  user.does({"keydown", "shift"});
  drag({1.0, 1.0}, {0.0, 1.0});
  user.does({"keyup", "shift"});
  CHECK(spectator.sees(
      [&] { return distance(spectator.body("ball").velocity, {-2.5, 0.0}) < 0.05; }));

  user.does({"key", "period", "key", "period"});
  CHECK(spectator.sees(
      [&] { return spectator.tick() == 2 && spectator.status().clock == message::Clock::Paused; }));
  user.does({"key", "plus"});
  CHECK(spectator.sees([&] { return spectator.status().speed == 2.0; }));
  user.does({"key", "space"});
  CHECK(spectator.sees([&] { return spectator.tick() > 30; }));
  user.does({"key", "ctrl+r"});
  CHECK(spectator.sees([&] { return spectator.body("ball").position == Vec2{1.0, 1.0}; }));

  server.send_signal(SIGINT);
  server.wait();
  user.await_title("disconnected");
  CHECK(run_omnipitch({"replay", folder.path("table.log"), "--verify"}).status == 0);
}

SCENARIO("Without a display the viewer says so, and what works instead") {
  Server server({"sandbox"});
  Process viewer(omnipitch_command({"view", server.address.text()}),
                 {"SDL_VIDEODRIVER=x11", "DISPLAY="});
  CHECK(viewer.wait() == 1);
  CHECK_THAT(viewer.err(), mentions("--screenshot"));
}

}  // namespace omnipitch::viewer
