#include "omnipitch/viewer/feed/playback.h"

#include <png.h>

#include "omnipitch/core/error.h"
#include "omnipitch/viewer/offscreen.h"
#include "pixels.h"
#include "support/catch.h"
#include "support/process.h"

namespace omnipitch::viewer {
namespace {

constexpr ScreenSize screen_size{.width = 1000, .height = 600};

/// Twenty seconds in which a robot moves along x at 0.2 m/s from -2 m, and draws a disc.
/// Its names are as awkward as names can be, and tick 1,100 is damaged.
class StraightRun final : public Recording {
 public:
  StraightRun() {
    const std::string awkward = "%s%n##" + std::string(5000, 'W') + "\xff\n";
    opening_.scenario = awkward;
    opening_.world.models.push_back({.name = awkward});
    opening_.world.bodies = {{.name = awkward}};
    opening_.seats = {{.name = awkward, .agent = awkward}};
    frame_.drawings.emplace_back().canvas.layer("spot").disc({0.0, 2.0}, 0.3, magenta);
    frame_.drawings[0].canvas.layer(awkward).text({}, awkward, palette::white);
    frame_.tasks = {{.target = 77}};
  }

  const LogOpening& opening() const override { return opening_; }
  std::uint64_t tick_count() const override { return 1201; }
  const std::vector<Event>& events() const override { return events_; }
  std::optional<std::string> warning() const override { return std::nullopt; }
  const Frame& read(std::uint64_t tick) override {
    if (tick == 1100 && is_damaged) throw InputError("the file is damaged");
    const double time = opening_.world.time_at(tick);
    frame_.snapshot = {
        .tick = tick,
        .scene = {.time = time,
                  .bodies = {{.position = {0.2 * time - 2, 0.0}, .velocity = {0.2, 0.0}}}}};
    return frame_;
  }

  bool is_damaged = false;

 private:
  LogOpening opening_;
  std::vector<Event> events_{
      {.time = 5.0, .type = EventType::BotCrashUnique, .robot = 9, .other = 0, .value = NAN},
      {.time = 15.0, .team = Team::Blue}};
  Frame frame_;
};

/// The whole viewer on that run, worked without a window.
struct Session {
  explicit Session(const ViewOptions& options = {}) : app(playback, options) { draw(); }

  const Image& draw(const Input& input = {}) { return screen.draw(app, input, 1.0); }
  void press(Action action) { draw({.actions = {action}}); }
  void click(Vec2 pixel) {
    for (const bool is_down : {false, true, false})
      draw({.mouse = {.position = pixel, .left = is_down}});
  }
  [[nodiscard]] const Snapshot& now() const { return playback.current_run()->frame.snapshot; }
  [[nodiscard]] Vec2 robot_on_screen() const {
    return app.state().camera.to_screen(now().scene.bodies[0].position);
  }

  StraightRun* run = new StraightRun;
  Playback playback{std::unique_ptr<Recording>(run), "straight.log", 1.5};
  App app;
  Offscreen screen{screen_size};
};

Image read_png(const std::string& path) {
  png_image png{.version = PNG_IMAGE_VERSION};
  REQUIRE(png_image_begin_read_from_file(&png, path.c_str()) != 0);
  png.format = PNG_FORMAT_RGB;
  std::vector<std::uint8_t> bytes(std::size_t{3} * png.width * png.height);
  REQUIRE(png_image_finish_read(&png, nullptr, bytes.data(), 0, nullptr) != 0);
  Image image{.width = static_cast<int>(png.width), .height = static_cast<int>(png.height)};
  for (std::size_t i = 0; i < bytes.size(); i += 3)
    image.pixels.push_back(pixel_of({bytes[i], bytes[i + 1], bytes[i + 2]}));
  return image;
}

/// A log of 4 s in which an obstacle of radius 0.3 m moves along x at 1 m/s from -2 m.
std::string record_crossing(TempFolder& folder) {
  const std::string scenario = folder.write("crossing.toml", R"(format = 1
    duration = 4.0
    obstacle = [{ radius = 0.3, position = [-2.0, 1.5], velocity = [1.0, 0.0] }])");
  REQUIRE(run_omnipitch({"run", scenario, "--record", folder.path("run.log")}).status == 0);
  return folder.path("run.log");
}

bool shows_obstacle_at(const Image& image, double x) {
  const Camera camera = camera_for({}, {1.0 * image.width, 1.0 * image.height});
  return pixel_at(image, camera.to_screen({x, 1.5})) ==
         pixel_of(mixed(palette::obstacle, dark_theme.floor, 0.55));
}

}  // namespace

SCENARIO("A recording plays at its speed, moves smoothly between ticks, and steps both ways") {
  Session session;
  session.playback.advance(2.0);
  CHECK(session.now().tick == 120);

  session.press(Action::Slower);
  session.playback.advance(0.01);
  CHECK(session.now().tick == 120);
  CHECK_THAT(session.now().scene.bodies[0].position.x, WithinAbs(0.2 * 2.005 - 2, 1e-9));

  session.press(Action::StepOn);
  session.playback.advance(5.0);
  CHECK(session.now().tick == 121);
  session.press(Action::StepBack);
  session.press(Action::StepBack);
  CHECK(session.now().tick == 119);

  session.press(Action::ToEnd);
  CHECK(session.playback.state().status.clock == message::Clock::Finished);
  session.press(Action::TogglePause);
  CHECK(session.now().tick == 0);
}

SCENARIO("The keys go from event to event, each time to two seconds before it") {
  Session session;
  std::vector<double> times;
  for (const Action action :
       {Action::NextEvent, Action::NextEvent, Action::NextEvent, Action::PreviousEvent}) {
    session.press(action);
    times.push_back(session.now().scene.time);
  }
  CHECK(times == std::vector{3.0, 13.0, 13.0, 3.0});
}

SCENARIO("A click on the timeline seeks, in proportion to its place") {
  Session session;
  std::vector<double> times;
  for (const double x : {400, 500, 600}) {
    session.click({x, screen_size.height - 28.0});
    times.push_back(session.now().scene.time);
  }
  CHECK(times[1] > times[0] + 2);
  CHECK_THAT(times[2] - times[1], WithinAbs(times[1] - times[0], 0.04));
}

SCENARIO("A moment looks the same, trail and plot included, however it was reached") {
  Session session;
  session.press(Action::SelectNext);
  for (int i = 0; i < 64; ++i) session.playback.advance(0.25);
  session.draw();  // a list that has grown gets its scroll bar a frame later
  const Image played = session.draw();

  session.playback.seek(19.0);
  CHECK((session.draw().pixels != played.pixels));
  session.playback.seek(16.0);
  CHECK((session.draw().pixels == played.pixels));
}

SCENARIO("A click selects a robot, the camera follows it, and a drag lets it go") {
  Session session;
  session.click(session.robot_on_screen());
  REQUIRE(session.app.state().display.selected == BodyId{0});

  session.press(Action::Follow);
  session.playback.advance(6.0);
  session.draw();
  const Vec2 middle = session.app.state().camera.viewport().centre();
  CHECK(distance(session.robot_on_screen(), middle) < 0.1);

  session.draw({.mouse = {.position = Vec2{100, 100}, .left = true}});
  session.draw({.mouse = {.position = Vec2{160, 130}}});
  CHECK(distance(session.robot_on_screen(), middle + Vec2{60, 30}) < 0.1);
  session.click({100, 100});
  CHECK_FALSE(session.app.state().display.selected);
}

SCENARIO("A log's drawings are shown with the state that the agent made them from") {
  TempFolder folder;
  const std::string log = folder.path("sandbox.log");
  REQUIRE(run_omnipitch({"run", "sandbox", "--duration", "2", "--record", log}).status == 0);
  Playback playback(open_recording(log), "sandbox.log", 0.0);
  playback.seek(1.0);

  Frame frame = playback.current_run()->frame;
  const BodyState& robot = frame.snapshot.scene.bodies.at(0);
  const Shape route = frame.drawings.at(0).canvas.layer("route").shapes.at(0);
  REQUIRE(length(robot.velocity) > 0.3);
  CHECK(distance(route.points.at(0), robot.position) < 1e-4);
}

SCENARIO("Layers are shown all together or by name") {
  Session all;
  CHECK(count_pixels(all.draw(), magenta) > 100);
  all.press(Action::ToggleLayers);
  CHECK(count_pixels(all.draw(), magenta) == 0);

  Session one({.layers = {{"spot"}}});
  CHECK(count_pixels(one.draw(), magenta) > 100);
  Session another({.layers = {{"other"}}});
  CHECK(count_pixels(another.draw(), magenta) == 0);
}

SCENARIO("The panels' buttons, check boxes and list rows answer to clicks") {
  Session session;
  session.playback.seek(16.0);
  const ViewerState& state = session.app.state();
  session.draw();

  session.click({740, 122});  // Trails
  CHECK(state.display.trail == 0.0);
  session.click({750, 182});  // the second layer's label
  CHECK(count_pixels(session.draw(), magenta) == 0);
  session.click({97, screen_size.height - 28.0});  // Pause
  CHECK(session.playback.state().status.clock == message::Clock::Paused);
  session.click({800, 302});  // the second event, which is at 5 s
  CHECK(session.now().scene.time == 3.0);
}

SCENARIO("A damaged stretch stops the playing and says so, and the rest can still be seen") {
  Session session;
  session.run->is_damaged = true;
  for (int second = 0; second < 20; ++second) session.playback.advance(1.0);
  CHECK(session.now().tick == 1080);
  CHECK_THAT(session.playback.state().error, mentions("damaged"));

  session.playback.seek(3.0);
  CHECK(session.now().tick == 180);
  CHECK(session.playback.state().error.empty());
}

SCENARIO("The panels survive a screen of any size, and scale with its density") {
  Session session;
  session.playback.seek(16.0);
  session.press(Action::SelectNext);
  session.press(Action::ToggleHelp);
  for (const int side : {16, 130, 500})
    CHECK(Offscreen({.width = side, .height = side}).draw(session.app).width == side);

  session.press(Action::ToggleHelp);
  const auto plain = static_cast<double>(count_pixels(session.draw(), palette::panel));
  Offscreen dense({.width = screen_size.width, .height = screen_size.height, .scale = 2.0});
  CHECK_THAT(static_cast<double>(count_pixels(dense.draw(session.app), palette::panel)),
             WithinRel(4 * plain, 0.06));
}

SCENARIO("Pictures of a log are written without a display") {
  TempFolder folder;
  const std::string log = record_crossing(folder);
  const auto view = [&](Words words) {
    words.insert(words.begin(), {"view", log, "--bare", "--size", "320x240"});
    return run_omnipitch(words);
  };

  REQUIRE(view({"--screenshot", folder.path("one.png"), "--at", "3"}).status == 0);
  const Image picture = read_png(folder.path("one.png"));
  CHECK(picture.width == 320);
  CHECK(shows_obstacle_at(picture, 1.0));
  CHECK_FALSE(shows_obstacle_at(picture, -1.0));

  REQUIRE(
      view({"--frames", folder.path("video"), "--from", "1", "--to", "3", "--fps", "2"}).status ==
      0);
  CHECK(shows_obstacle_at(read_png(folder.path("video/000000.png")), -1.0));
  CHECK(shows_obstacle_at(read_png(folder.path("video/000004.png")), 1.0));
  CHECK_FALSE(std::filesystem::exists(folder.path("video/000005.png")));

  const std::string whole = read_file(log);
  folder.write("run.log", whole.substr(0, whole.size() - 10));
  const Finished cut = view({"--screenshot", folder.path("cut.png"), "--at", "1"});
  CHECK(cut.status == 0);
  CHECK_THAT(cut.err, mentions("cut short"));
}

SCENARIO("A mistake on the viewer's command line is named") {
  TempFolder folder;
  const std::string log = record_crossing(folder);
  const std::string png = folder.path("picture.png");
  const std::vector<std::pair<Words, std::string>> mistakes{
      {{"view", log, "--screenshot", png, "--at", "9"}, "ends at 4 s"},
      {{"view", log, "--screenshot", png, "--follow", "o1"}, "unknown body 'o1'"},
      {{"view", log, "--screenshot", png, "--size", "big"}, "WIDTHxHEIGHT"},
      {{"view", log, "--screenshot", png, "--size", "8000x600", "--scale", "2"}, "too large"},
      {{"view", log, "--screenshot", folder.path("absent/picture.png")}, "cannot write"},
      {{"view", log, "--frames", folder.path("video"), "--from", "3", "--to", "1"}, "before"},
      {{"view", folder.path("absent.log"), "--screenshot", png}, "absent.log"},
      {{"view", folder.path("crossing.toml"), "--screenshot", png}, "crossing.toml"},
  };
  for (const auto& [words, cause] : mistakes) {
    const Finished finished = run_omnipitch(words);
    CHECK(finished.status == 2);
    CHECK_THAT(finished.err, mentions(cause));
  }
  CHECK_FALSE(std::filesystem::exists(png));
}

SCENARIO("A server's picture is taken at the time that is asked for") {
  TempFolder folder;
  record_crossing(folder);
  Server server({folder.path("crossing.toml"), "--paused"});
  Process viewer(omnipitch_command({"view", server.address.text(), "--bare", "--size", "320x240",
                                    "--screenshot", folder.path("live.png"), "--at", "0.5"}));
  REQUIRE(run_omnipitch({"control", "--connect", server.address.text(), "step", "30"}).status == 0);

  REQUIRE(viewer.wait() == 0);
  CHECK(shows_obstacle_at(read_png(folder.path("live.png")), -1.5));
}

}  // namespace omnipitch::viewer
