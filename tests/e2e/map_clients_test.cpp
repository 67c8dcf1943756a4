#include <nlohmann/json.hpp>

#include "arena.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

/// A room of 6 m by 4 m, whose pillar has its west face at x = 4. `robots` are [[robot]] tables.
std::string write_room(TempFolder& folder, const std::string& robots) {
  folder.write("room.map", "type octile\nheight 4\nwidth 6\nmap\n......\n....@.\n....@.\n......\n");
  return folder.write("room.toml",
                      "format = 1\nduration = 1\nmap = { file = 'room.map', resolution = 1 }\n"
                      "obstacle = [{ name = 'bystander', position = [0.5, 0.5] }]\n" +
                          robots);
}

const std::string sighted_and_blind = R"(
  [[robot]]
  name = "sighted"
  model = "ideal"
  planner = "remote"
  position = [1, 3.5]
  [[robot]]
  name = "blind"
  model = "ideal"
  planner = "remote"
  position = [1, 2]
  sees = "lidar"
  lidar = { beams = 3, field_of_view_degrees = 180, noise = 0 }
)";

}  // namespace

TEST_CASE("A client that does not understand what a run needs is refused, and told why") {
  TempFolder folder;
  const Server server({write_room(folder, sighted_and_blind), "--lockstep"});
  for (const auto role :
       {message::Role::Agent, message::Role::Spectator, message::Role::Operator}) {
    CHECK_THAT(refusal_of(server, {.role = role, .body = "sighted", .understands_maps = false}),
               mentions("this scenario has a map"));
  }
  CHECK_THAT(refusal_of(server, {.body = "blind", .understands_lidar_seats = false}),
             mentions("'blind' sees only by lidar"));
  // Neither is sent what it does not understand.
  CHECK(refusal_of(server, {.body = "blind", .understands_maps = false}) == "it was welcome");
  CHECK(refusal_of(server, {.body = "sighted", .understands_lidar_seats = false}) ==
        "it was welcome");
}

TEST_CASE("With tokens, the client in a lidar seat cannot get the map as a spectator") {
  TempFolder folder;
  Server server({write_room(folder, sighted_and_blind), "--lockstep", "--token", "blind=b",
                 "--token", "sighted=s", "--token", "operator=o"});
  for (const char* token : {"", "b", "wrong"}) {
    CHECK_THAT(refusal_of(server, {.role = message::Role::Spectator, .token = token}),
               mentions("watching needs the spectator's or the operator's token"));
  }
  const std::string watching = server.await_line("token for spectator: ");
  for (const std::string& token : Words{watching, "s", "o"}) {
    CHECK(TestClient(server, {.role = message::Role::Spectator, .token = token}).welcome.world.map);
  }
  CHECK_THAT(refusal_of(server, {.role = message::Role::Operator, .token = watching}),
             mentions("wrong token"));

  // A built-in planner cannot connect, so its run is open to all.
  const Server built_in({"clutter", "--paused", "--token", "operator=o"});
  CHECK(refusal_of(built_in, as_spectator) == "it was welcome");
}

TEST_CASE("The client in a lidar seat is told only of its own robot, which it commands as body 0") {
  TempFolder folder;
  const Server server({write_room(folder, sighted_and_blind), "--lockstep", "--deadline", "inf"});
  TestClient sighted(server, {.body = "sighted"});
  TestClient blind(server, {.body = "blind"});
  CHECK(sighted.welcome.world.map->is_blocked({4.5, 2}));

  const message::Welcome& welcome = blind.welcome;
  CHECK(welcome.world.body_names() == Words{"blind"});
  CHECK((welcome.world.walls.empty() && !welcome.world.map));
  REQUIRE(welcome.seats.size() == 1);
  CHECK(welcome.seats.at(*welcome.seat).owns(0));

  const Turn first = blind.await<Turn>();
  CHECK(first.scene.bodies.size() == 1);
  // The room's south wall, the pillar, and the other robot's hull.
  CHECK_THAT(first.own.at(0).onboard.scan, Catch::Approx(std::vector{2.0, 3.0, 1.5 - 0.09}));

  blind.send(message::Commands{.turn = first.turn, .commands = {{.body = 1}}});
  CHECK_THAT(blind.await<Error>().message, mentions("the id 1 is no body"));
  sighted.drive(sighted.await<Turn>(), {});
  for (int tick = 1; tick < 60; ++tick) {
    blind.drive(blind.await<Turn>(), {1, 0});
    sighted.drive(sighted.await<Turn>(), {});
  }

  const std::string own = blind.await<message::End>().result;
  CHECK_THAT(own, !mentions("sighted") && !mentions("bystander"));
  const auto whole = nlohmann::json::parse(sighted.await<message::End>().result);
  CHECK(nlohmann::json::parse(own)["robots"].at(0) == whole["robots"].at(1));
  CHECK_THAT(whole["robots"][1]["position"][0].get<double>(), WithinAbs(1 + 59.0 / 60, 1e-6));
  CHECK(whole["robots"][0]["position"][0] == 1.0);
}

TEST_CASE("A run on a map is the same in one process, over the network and from its log alone") {
  TempFolder folder;
  const std::string file = write_room(folder, R"(
    [[robot]]
    position = [1, 3.5]
    goal = [5.5, 2]
    goal_heading = -1
    [[robot]]
    model = "jackal"
    sees = "lidar"
    position = [2, 2]
    goal = [5.5, 0.5]
    goal_tolerance = 0.2
    [[robot]]
    model = "jackal"
    position = [3, 0.5]
    goal = [1, 1.5])");
  const std::string log = folder.path("room.log");
  const Finished alone = run_omnipitch({"run", file, "--json"});
  REQUIRE(alone.status == 0);
  CHECK(run_omnipitch({"run", file, "--json", "--network", "--record", log}).out == alone.out);

  std::filesystem::remove(folder.path("room.map"));
  const Finished replay = run_omnipitch({"replay", log, "--verify", "--json"});
  CHECK(replay.status == 0);
  CHECK(replay.out == alone.out);
}

}  // namespace omnipitch
