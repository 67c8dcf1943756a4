#include <nlohmann/json.hpp>

#include "omnipitch/net/codec.h"
#include "omnipitch/net/log/log_reader.h"
#include "support/catch.h"
#include "support/test_client.h"

// The files of tests/released, which are never written anew.
namespace omnipitch {
namespace {

std::string released(const std::string& name) { return source_path("tests/released/" + name); }

template <class Side>
std::vector<Side> recorded_messages(const std::string& name) {
  const std::string stream = read_file(released(name));
  FrameReader reader(largest_server_frame);
  std::vector<Side> messages;
  for (const char byte : stream) {
    reader.space().front() = static_cast<std::uint8_t>(byte);
    reader.filled(1);
    if (const auto bytes = reader.next()) decode(*bytes, messages.emplace_back());
  }
  return messages;
}

/// Whether `now` has every key of `old`, at any depth, with a value of the same type.
bool keeps_keys(const nlohmann::json& old, const nlohmann::json& now) {
  const nlohmann::json kept = now.flatten();
  const nlohmann::json wanted = old.flatten();
  return std::ranges::all_of(
      wanted.get_ref<const nlohmann::json::object_t&>(), [&](const auto& entry) {
        return kept.contains(entry.first) && kept[entry.first].type() == entry.second.type();
      });
}

}  // namespace

TEST_CASE("A released scenario and robot file give a result with all the released keys") {
  const Finished run = run_omnipitch({"run", released("0.1.0/scenario.toml"), "--json"});
  REQUIRE(run.status == 0);
  const auto old = nlohmann::json::parse(read_file(released("0.1.0/result.json")));
  const auto now = nlohmann::json::parse(run.out);
  CHECK(keeps_keys(old, now));
  CHECK(now["format"] == old["format"]);
  CHECK_THAT(now["robots"][0]["arrived_at"].get<double>(),
             WithinAbs(old["robots"][0]["arrived_at"].get<double>(), 0.05));
}

TEST_CASE("A released match and rules file still run") {
  const Finished run = run_omnipitch({"run", released("0.1.0/match.toml"), "--json"});
  REQUIRE(run.status == 0);
  CHECK(nlohmann::json::parse(run.out)["robots"].size() == std::size_t{2} * 3);
}

TEST_CASE("What a released server sent is still read") {
  const auto agent = recorded_messages<message::FromServer>("0.1.0/agent-received.frames");
  REQUIRE(agent.size() == 1 + 12 + 1);
  const auto& welcome = std::get<message::Welcome>(agent.front());
  CHECK(welcome.world.body_names() == Words{"r0", "walker"});
  CHECK(welcome.world.walls.size() == 4 + 1);
  CHECK(welcome.own.at(0).task == Task{.goal = Vec2{0.5, 0.0}});
  // The walker goes from x = -1 at 0.5 m/s.
  CHECK_THAT(std::get<message::Turn>(agent[7]).scene.bodies[1].position.x, WithinAbs(-0.95, 1e-9));
  CHECK_THAT(std::get<message::End>(agent.back()).result, mentions(R"("ticks":12)"));

  const auto control = recorded_messages<message::FromServer>("0.1.0/operator-received.frames");
  CHECK(std::get<message::Welcome>(control.front()).world.pitch.length == 2.6);
  CHECK(std::ranges::any_of(control, [](const message::FromServer& received) {
    const auto* update = std::get_if<message::Update>(&received);
    return update != nullptr && update->frame.snapshot.tick == 1;
  }));
}

TEST_CASE("What a released agent sent still plays the same run") {
  const Server server({released("0.1.0/scenario.toml"), "--planner", "remote", "--lockstep",
                       "--deadline", "inf", "--duration", "0.2"});
  const auto sent = recorded_messages<message::FromClient>("0.1.0/agent-sent.frames");
  const auto& hello = std::get<message::Hello>(sent.front());
  CHECK_FALSE((hello.understands_maps || hello.understands_lidar_seats));

  TestClient client(server, hello);
  for (const message::FromClient& answer : std::span(sent).subspan(1)) {
    CHECK(client.await<message::Turn>().turn == std::get<message::Commands>(answer).turn);
    client.send(std::get<message::Commands>(answer));
  }
  // It speeds up to 0.3 m/s at 1.5 m/s^2, which takes the 0.2 s.
  const auto result = nlohmann::json::parse(client.await<message::End>().result);
  CHECK_THAT(result["robots"][0]["position"][0].get<double>(), WithinAbs(-0.5 + 0.03, 1e-6));
}

TEST_CASE("What a released operator sent is still read") {
  const auto sent = recorded_messages<message::FromClient>("0.1.0/operator-sent.frames");
  CHECK(std::get<message::Hello>(sent.front()).role == message::Role::Operator);
  CHECK(std::get<message::Step>(std::get<message::Control>(sent.back()).action).ticks == 1);
}

TEST_CASE("A log of format 2 opens whole") {
  LogReader log(released("format-2.log"));
  CHECK_FALSE(log.warning());
  const World& world = log.opening().world;
  CHECK((world.map->columns == 6 && world.map->rows == 4));
  CHECK(world.map->is_blocked({4.5, 2.0}));
  CHECK(world.walls.size() == 4 + 4);
  CHECK(world.bodies.at(0).sees == Sight::Lidar);
  CHECK(world.spec_of(0).footprint.at(0) == Vec2{0.21, 0.165});
  CHECK(world.spec_of(0).lidars.at(0).beams == 720);
  CHECK(log.read(0).frame.tasks.at(0) == Task{.goal = Vec2{3, 2},
                                              .goal_heading = -1,
                                              .goal_tolerance = 0.2,
                                              .heading_tolerance = 0.3});
  // The walker exists from 0.2 s to 0.4 s.
  CHECK(world.bodies.at(1).comes_and_goes);
  for (const auto& [tick, exists] : {std::pair{6, false}, {18, true}, {30, false}}) {
    CHECK(log.read(tick).frame.snapshot.scene.bodies[1].present == exists);
  }
}

}  // namespace omnipitch
