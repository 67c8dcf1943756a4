#include "omnipitch/core/math/random.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/log/log_writer.h"
#include "support/catch.h"
#include "support/drawn_map.h"
#include "support/files.h"

namespace omnipitch {
namespace {

using Cell = OccupancyMap::Cell;

message::Welcome sent_and_read(const message::Welcome& sent) {
  Encoder encoder;
  const Bytes frame = encoder.encode(sent).subspan(frame_header_size);
  message::FromServer received;
  decode(std::vector(frame.begin(), frame.end()), received);
  return std::get<message::Welcome>(received);
}

std::vector<Vec2> ends_of_walls(const World& world) {
  std::vector<Vec2> ends;
  for (const Wall& wall : world.walls) ends.insert(ends.end(), {wall.line.from, wall.line.to});
  return ends;
}

/// A robot of 0.8 m by 0.6 m with a lidar and a goal, on a map with one more wall.
message::Welcome welcome_to_map() {
  message::Welcome welcome{
      .world = {.walls = {{.line = {{1, 1}, {1, 2}}}},
                .models = {{.radius = 0.5,
                            .lidars = {{.beams = 90, .x = 0.1}},
                            .footprint = {{0.4, 0.3}, {-0.4, 0.3}, {-0.4, -0.3}, {0.4, -0.3}}}},
                .bodies = {{.radius = 0.5, .sees = Sight::Lidar},
                           {.kind = BodyKind::Obstacle, .comes_and_goes = true}}},
      .own = {{.task = {.goal = Vec2{1, 2},
                        .goal_heading = -1.0,
                        .goal_tolerance = 0.3,
                        .heading_tolerance = 0.0}}}};
  welcome.world.set_map(drawn_map({"..#?", "....", "#..."}, 1.0, {-1, 0.5}));
  return welcome;
}

/// Changes the map, but not its outline, which is not sent.
OccupancyMap& edit_map(World& world) {
  const auto copy = std::make_shared<OccupancyMap>(*world.map);
  world.map = copy;
  return *copy;
}

}  // namespace

TEST_CASE("A map of any cells arrives whole, and gives the sender's walls in the same order") {
  Random random(4);
  for (int trial = 0; trial < 40; ++trial) {
    OccupancyMap map{.columns = static_cast<std::uint32_t>(1 + random.bits() % 300),
                     .rows = static_cast<std::uint32_t>(1 + random.bits() % 300),
                     .resolution = random.uniform(0.01, 1),
                     .origin = random.in_box({100, 100}),
                     .yaw = random.uniform(-pi, pi),
                     .unknown_blocks = random.chance(0.5)};
    const double change = std::pow(10.0, random.uniform(-5, -1));  // some runs are very long
    for (auto cell = Cell::Free; map.cells.size() < std::size_t{map.columns} * map.rows;) {
      map.cells.push_back(cell);
      if (random.chance(change)) cell = static_cast<Cell>(random.bits() % 3);
    }
    message::Welcome sent = welcome_to_map();
    sent.world.set_map(std::make_shared<OccupancyMap>(map));

    const World world = sent_and_read(sent).world;
    CHECK((world.map->cells == map.cells));
    CHECK((ends_of_walls(world) == ends_of_walls(sent.world)));
    CHECK(world.wall_index->tree().size() == world.walls.size());
  }
}

TEST_CASE("A map's size on the wire follows its runs of cells, not its cells or its outline") {
  OccupancyMap stripes{.columns = 2000, .rows = 2000};
  for (std::uint32_t row = 0; row < stripes.rows; ++row) {
    stripes.cells.insert(stripes.cells.end(), 2000, row % 2 == 0 ? Cell::Free : Cell::Occupied);
  }
  message::Welcome welcome = welcome_to_map();
  welcome.world.set_map(std::make_shared<OccupancyMap>(stripes));
  CHECK(Encoder().encode(welcome).size() < 2 * 2000 + 2000);
}

TEST_CASE("Footprints, lidars, ways of seeing and goal poses arrive as they were sent") {
  const message::Welcome sent = welcome_to_map();
  const message::Welcome received = sent_and_read(sent);
  CHECK(received.world.models == sent.world.models);
  CHECK(received.world.bodies[0].sees == Sight::Lidar);
  CHECK(received.world.bodies[1].comes_and_goes);
  CHECK(received.own.at(0).task == sent.own[0].task);
}

TEST_CASE("Many plain walls are indexed on arrival") {
  message::Welcome sent;
  for (int i = 0; i < 100; ++i)
    sent.world.walls.push_back({.line = {{i * 0.01, 0}, {i * 0.01, 1}}});
  CHECK(sent_and_read(sent).world.wall_index != nullptr);
}

TEST_CASE("A world that makes no sense is refused on arrival") {
  using message::Welcome;
  using Damage = void (*)(Welcome&);
  const auto [damage, complaint] = GENERATE(table<Damage, std::string>({
      {[](Welcome& w) { edit_map(w.world).rows = 4; }, "do not fill its columns and rows"},
      {[](Welcome& w) { edit_map(w.world).cells[0] = Cell{3}; }, "unknown kind of cell"},
      {[](Welcome& w) { edit_map(w.world).resolution = 0; }, "resolution is out of range"},
      {[](Welcome& w) { edit_map(w.world).yaw = std::nan(""); }, "place is out of range"},
      {[](Welcome& w) { edit_map(w.world).origin.x = 1e9; }, "place is out of range"},
      {[](Welcome& w) {
         OccupancyMap& board = edit_map(w.world) = {.columns = 1001, .rows = 1001};
         for (int i = 0; i < 1001 * 1001; ++i) board.cells.push_back(static_cast<Cell>(i % 2));
       },
       "too many edges"},
      {[](Welcome& w) { w.world.walls[0].line.to.x = std::nan(""); }, "a wall is out of range"},
      {[](Welcome& w) { std::ranges::reverse(w.world.models[0].footprint); }, "not convex"},
      {[](Welcome& w) { w.world.models[0].footprint[0] = {-0.1, -0.1}; }, "not convex"},
      {[](Welcome& w) { w.world.models[0].footprint.resize(33); }, "too many corners"},
      {[](Welcome& w) { w.world.models[0].radius = 0.4; }, "does not fit the robot's radius"},
      {[](Welcome& w) { w.world.bodies[0].radius = 0.4; }, "not that of its footprint"},
      {[](Welcome& w) { w.world.models[0].lidars.resize(2); }, "too many sensors"},
      {[](Welcome& w) { w.world.models[0].lidars[0].beams = 0; }, "setting is out of range"},
      {[](Welcome& w) { w.own[0].task.goal_tolerance = -1; }, "tolerance is out of range"},
      {[](Welcome& w) { w.own[0].task.goal_heading = unlimited; }, "heading or tolerance"},
  }));
  Welcome welcome = welcome_to_map();
  damage(welcome);
  CHECK_THROWS_WITH(sent_and_read(welcome), mentions(complaint));
}

TEST_CASE("A log has format 2 only if it holds what a reader of format 1 would miss") {
  using Change = void (*)(World&, Task&);
  const auto [change, version] = GENERATE(table<Change, char>({
      {[](World&, Task& task) { task.arrive_in = 3.0; }, 1},
      {[](World& world, Task&) { world.set_map(drawn_map({".#"}, 1.0)); }, 2},
      {[](World& world, Task&) { world.models[0].lidars.resize(1); }, 2},
      {[](World& world, Task&) {
         world.models[0].footprint = {{0.09, 0}, {-0.05, 0.05}, {-0.05, -0.05}};
       },
       2},
      {[](World& world, Task&) { world.bodies[0].comes_and_goes = true; }, 2},
      {[](World&, Task& task) { task.goal_heading = 0.0; }, 2},
      {[](World&, Task& task) { task.goal_tolerance = 1.0; }, 2},
  }));
  LogOpening opening{.world = {.models = {{}}, .bodies = {{}}}};
  const Snapshot start{.scene = {.bodies = {{}}}};
  LoggedTick tick{.commands = {{}},
                  .frame = {.snapshot = start, .tasks = {{.goal = Vec2{1, 0}}}, .progress = {{}}}};
  change(opening.world, tick.frame.tasks[0]);
  const TempFolder folder;
  LogWriter(folder.path("run.log"), opening).write(tick);

  CHECK(read_file(folder.path("run.log")).at(std::string("OMNIPLOG").size()) == version);
  LogReader log(folder.path("run.log"));
  CHECK(log.read(0).frame.tasks == tick.frame.tasks);
  CHECK(ends_of_walls(log.opening().world) == ends_of_walls(opening.world));
}

}  // namespace omnipitch
