#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/decoding.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

const std::string one_robot = "[[robot]]\nposition = [1, 2]\n";  // lines 2 and 3

std::string complaint_about(const std::string& body) {
  try {
    (void)scenario_from(body);
  } catch (const std::exception& error) {
    return error.what();
  }
  return "it was accepted";
}

std::string in_utf16(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    const auto high = static_cast<char>(unit >> 8U);
    const auto low = static_cast<char>(unit & 0xffU);
    bytes += big_endian ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

}  // namespace

TEST_CASE("A scenario's keys reach the world, the tasks and the seats") {
  const Scenario scenario = scenario_from(R"(
    duration = 20
    field = { length = 4, width = 3 }
    wall = [{ from = [0, -1], to = [0, 1] }]
    ball = { position = [1, -1], velocity = [2, 0] }
    [[robot]]
    name = "hunter"
    model = "ohio"
    position = [-1.5, 0.5]
    heading = 1.0
    max_speed = 1.25
    max_acceleration = 2
    planner = "pursuit"
    target = "prey"
    params = { c = 0.5 }
    [[obstacle]]
    name = "prey"
    radius = 0.2
    position = [1, 1])");
  const World& world = scenario.world;

  CHECK(scenario.duration == 20.0);
  CHECK(world.pitch.outer_corner() == Vec2{2.3, 1.8});
  CHECK(world.walls.back().line.to == Vec2{0, 1});
  CHECK(world.body_names() == std::vector<std::string>{"hunter", "prey", "ball"});
  CHECK(world.bodies[1].radius == 0.2);
  CHECK(world.spec_of(0).motors.has_value());
  CHECK(world.spec_of(0).limits.max_speed == 1.25);
  CHECK(world.spec_of(0).limits.max_braking == 2.0);
  CHECK(scenario.start.bodies[0].position == Vec2{-1.5, 0.5});
  CHECK(scenario.start.bodies[0].heading == 1.0);
  CHECK(scenario.start.bodies[2].velocity == Vec2{2, 0});
  CHECK(scenario.tasks[0].target == 1U);
  CHECK(find_number(scenario.seats.at(0).params, "c") == 0.5);
}

TEST_CASE("A match takes its field, robots and ball from its rules") {
  const Scenario scenario = scenario_from(
      "[match]\nrules = 'ssl-a'\nblue = 'remote'\nyellow = 'idle'\nyellow_robots = 3");
  CHECK(scenario.world.pitch.corner() == Vec2{6, 4.5});
  CHECK(scenario.world.body_count() == 11 + 3 + 1);
  CHECK(scenario.world.bodies[13].name == "yellow2");
  CHECK(scenario.seats.at(0).seat.is_remote());
  CHECK(scenario.seats.at(1).seat.first == 11);
}

TEST_CASE("A mistake in a scenario is named with its file, line, key and what was expected") {
  const auto [body, complaint] = GENERATE(table<std::string, std::string>({
      {one_robot + "max_sped = 2",
       "test.toml:4: robot: unknown key 'max_sped'; did you mean 'max_speed'?"},
      {"durtion = 2", "test.toml:2: unknown key 'durtion'; did you mean 'duration'?"},
      {one_robot + "max_speed = 'fast'",
       "test.toml:4: robot.max_speed: expected a number from 0.001 to 100 m/s, found the text "
       "'fast'"},
      {one_robot + "max_speed = nan", "robot.max_speed: expected a number from"},
      {one_robot + "goal = [1]", "test.toml:4: robot.goal: expected [x, y], found a list of 1"},
      {one_robot + "planner = 'dlp'",
       "test.toml:4: robot.planner: unknown planner 'dlp'; did you mean 'dpl'?"},
      {one_robot + "model = 'ohoi'",
       "test.toml:4: robot.model: unknown robot model 'ohoi'; did you mean 'ohio'?"},
      {one_robot + "target = 'r1'", "test.toml:4: robot.target: unknown body 'r1'"},
      {one_robot + "target = 'r0'", "expected another body than the robot itself"},
      {one_robot + "goal = [0, 0]\ntarget = 'x'",
       "test.toml:5: robot.target: cannot go with 'goal'"},
      {one_robot + "planner = 'pursuit'\nparams = { c = 9e9 }",
       "test.toml:5: robot.params.c: expected a number"},
      {one_robot + "planner = 'wander'\nparams = { perod = 1 }", "did you mean 'period'?"},
      {one_robot + "POSITION = [0, 0]", "given twice"},
      {one_robot + one_robot, "test.toml:5: robot.position: it overlaps 'r0'"},
      {one_robot + "[[obstacle]]\nname = 'r0'\nposition = [0, 0]",
       "test.toml:5: obstacle.name: the name 'r0' is taken"},
      {"[[robot]]\nname = 'a'", "test.toml:2: robot: missing key 'position'; expected [x, y]"},
      {"[[robot]]\nposition = [5, 0]",
       "test.toml:3: robot.position: expected a place within the walls"},
      {"[robot]\nposition = [0, 0]", "expected [[robot]], with double brackets"},
      {"[[obstacle]]\nwaypoints = [[1, 0, 0],\n[1, 1, 1]]",
       "test.toml:4: obstacle.waypoints: expected a time after 1"},
      {"[[obstacle]]\nwaypoints = [[0, 0, 0]]\nvelocity = [1, 0]", "cannot go with 'waypoints'"},
      {"[match]\nblue = 'chase'",
       "test.toml:3: match.blue: unknown strategy 'chase'; did you mean 'chaser'?"},
      {"duration = ", "test.toml:2: not valid TOML"},
  }));
  CHECK_THAT(complaint_about(body), mentions(complaint));
}

TEST_CASE("A file must state a format that this version reads") {
  const auto read = [](const std::string& text) {
    return read_scenario({.name = "new.toml", .text = text}, builtin_agents());
  };
  CHECK_THROWS_WITH(read("duration = 1"), mentions("missing key 'format'"));
  CHECK_THROWS_WITH(read("format = 2\nnew_key = 1"), mentions("new.toml:1: format: expected 1"));
}

TEST_CASE("Nesting and size beyond the limits are refused, and dots in text are not nesting") {
  std::string deep_key = "a";
  for (int i = 0; i < 100'000; ++i) deep_key += ".a";
  CHECK_THAT(complaint_about(deep_key + " = 1"),
             mentions("test.toml:2: expected a key of at most 16"));
  CHECK_THAT(complaint_about("a = " + std::string(100'000, '[')), mentions("nested"));
  CHECK_THAT(complaint_about("obstacle = [{ random = { count = 20001 } }]"),
             mentions("0 to 20000"));
  CHECK_THAT(complaint_about("a = [" + std::string(2'000'000, ',')),
             mentions("two million values"));
  std::string params = one_robot + "planner = 'remote'\n";
  for (int i = 0; i <= 1000; ++i) params += "params.k" + std::to_string(i) + " = 1\n";
  CHECK_THAT(complaint_about(params), mentions("robot.params: expected at most 1000 keys"));
  CHECK_THROWS_WITH(bundled_scenario("/dev/zero"), mentions("larger than the limit of 16 MiB"));

  const std::string dots(40, '.');
  CHECK(scenario_from(one_robot + "name = \"\\\"" + dots + "\" # " + dots).world.bodies[0].name ==
        '"' + dots);
}

TEST_CASE("A scenario that would fill the memory is refused") {
  const auto walls = [](int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += "[[wall]]\nfrom = [-4, 2.9]\nto = [4, 2.9]\n";
    return text;
  };
  std::string robots;
  for (int i = 0; i < 400; ++i) {
    robots += "[[robot]]\nposition = [" + to_text(i % 20 * 0.2) + ", " +
              to_text(i / 20 % 20 * -0.2 + 1) + "]\n";
  }
  const std::string crowd = "[[obstacle]]\nrandom = { count = 8000 }\n";
  CHECK_THAT(complaint_about(walls(100'001)), mentions("expected at most 100000 walls"));
  CHECK(scenario_from(robots + walls(8000)).world.has_wall_index());
  const std::string camera = "[sensing]\nmode = 'camera'\n";
  CHECK(complaint_about(robots + crowd + camera) == "it was accepted");
  CHECK_THAT(complaint_about("tick_rate = 1000\n" + crowd + camera + "delay = 1"),
             mentions("copies of bodies over its delay; expected at most 3000000"));
  CHECK(complaint_about(robots + crowd) == "it was accepted");
}

TEST_CASE("Another planner takes the parameters that it knows, and leaves the file's own") {
  const std::string body = one_robot + "planner = 'coverage'\nparams = { range = 2, c = 0.25 }";
  CHECK(scenario_from(body, {.planner = "pursuit"}).seats[0].params == Params{{"c", 0.25}});
  CHECK(scenario_from(body, {.planner = "remote"}).seats[0].params.size() == 2);
}

TEST_CASE("Our own names are read in any letter case, and the user's keep theirs") {
  const Scenario scenario = scenario_from(
      "[[Robot]]\nName = 'Rex'\nPOSITION = [1, 2]\nModel = 'OHIO'\nplanner = 'Wander'");
  CHECK(scenario.world.bodies[0].name == "Rex");
  CHECK(scenario.world.spec_of(0).name == "ohio");
  CHECK(scenario.seats[0].seat.agent == "wander");
}

TEST_CASE("Text reads the same however an editor saved it") {
  const std::string plain = "a = 'Bj\xC3\xB6rn \xE2\x82\xAC'\nb = 1\n";
  const std::u16string wide = u"a = 'Bj\u00F6rn \u20AC'\r\nb = 1\r\n";
  CHECK(decode_text("\xEF\xBB\xBF" + plain) == plain);
  CHECK(decode_text("a = 'Bj\xF6rn \x80'\r\nb = 1\r") == plain);
  for (const bool big_endian : {false, true}) {
    CHECK(decode_text(in_utf16(wide, big_endian)) == plain);
    CHECK(decode_text(in_utf16(u'\uFEFF' + wide, big_endian)) == plain);
  }
  for (const char* other : {"\xBB\xFA\xC6\xF7\xC8\xCB", "\xC3\xA9 \xE9"}) {  // GBK; a stray byte
    CHECK_THROWS_WITH(decode_text(std::string("a = 1\n# ") + other),
                      mentions("line 2 is not valid UTF-8"));
  }
  CHECK_THROWS_WITH(decode_text(std::string("\x89PNG\0\0\0", 7)),
                    mentions("a PNG picture; expected plain text"));
}

TEST_CASE("A copied robot model is found beside its scenario, and kept with it") {
  TempFolder folder;
  std::string model = read_file(source_path("configs/robots/ideal.toml"));
  model.replace(model.find("max_speed = 3.0"), 15, "max_speed = 0.5");
  const std::string model_path = folder.write("lab/models/slow.toml", model);
  const std::string path =
      folder.write("lab/run.toml", "format = 1\n" + one_robot + "model = 'models/slow.toml'");

  const Scenario scenario = load_scenario(path, builtin_agents());
  CHECK(scenario.world.spec_of(0).limits.max_speed == 0.5);

  folder.write("lab/models/slow.toml", "format = 1\nmas = 2");
  CHECK(restore_scenario(scenario.sources).world.spec_of(0) == scenario.world.spec_of(0));
  CHECK_THROWS_WITH(load_scenario(path, builtin_agents()),
                    mentions(model_path + ":2: unknown key 'mas'; did you mean 'mass'?"));
}

TEST_CASE("Every bundled scenario loads, has a summary and runs") {
  const std::vector<BundledFile> files = bundled_files("scenarios");
  REQUIRE(files.size() > 3);
  for (const BundledFile& file : files) {
    CAPTURE(file.name);
    CHECK_FALSE(file.summary().empty());
    CHECK(Trial(bundled_scenario(std::string(file.name))).run(0.1)->snapshot().tick > 0);
  }
}

}  // namespace omnipitch
