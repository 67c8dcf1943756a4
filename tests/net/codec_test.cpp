#include "omnipitch/net/codec.h"

#include <bit>

#include "omnipitch/core/math/random.h"
#include "omnipitch/net/address.h"
#include "omnipitch/net/log/numbers.h"
#include "support/catch.h"
#include "support/properties.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

using ByteList = std::vector<std::uint8_t>;

ByteList without_length(Bytes frame) { return {frame.begin() + frame_header_size, frame.end()}; }

template <class Message, class Side>
Message decoded(Bytes frame) {
  Side received;
  decode(without_length(frame), received);
  return std::get<Message>(received);
}

template <class Message>
Message as_server_reads(const Message& sent) {
  return decoded<Message, message::FromClient>(Encoder().encode(sent));
}

template <class Message>
Message as_client_reads(const Message& sent) {
  return decoded<Message, message::FromServer>(Encoder().encode(sent));
}

bool same_state(const BodyState& a, const BodyState& b) {
  return a.position == b.position && a.velocity == b.velocity && a.heading == b.heading &&
         a.omega == b.omega && a.present == b.present;
}

message::Commands busy_commands() {
  message::Commands commands{.turn = 1ULL << 40U, .layers = {{.name = "plan"}}};
  commands.commands.push_back({.body = 7,
                               .command = {.mode = CommandMode::Wheels,
                                           .velocity = {0.1, -0.2},
                                           .omega = 0.3,
                                           .wheels = {1, 2, 3, 4},
                                           .kick_speed = 5,
                                           .kick_angle = 0.6,
                                           .dribbler = 0.7}});
  commands.layers[0].text({1.5, -2}, "100% <b>", {.red = 1, .green = 2, .blue = 3, .alpha = 4});
  return commands;
}

}  // namespace

TEST_CASE("Commands arrive as they were sent") {
  const message::Commands received = as_server_reads(busy_commands());
  CHECK(received.turn == 1ULL << 40U);
  const auto& [body, command] = received.commands.at(0);
  CHECK(body == 7);
  CHECK(command.mode == CommandMode::Wheels);
  CHECK(command.velocity == Vec2{0.1, -0.2});
  CHECK(command.wheels == WheelSpeeds{1, 2, 3, 4});
  CHECK(std::array{command.omega, command.kick_speed, command.kick_angle, command.dribbler} ==
        std::array{0.3, 5.0, 0.6, 0.7});

  const Shape& shape = received.layers.at(0).shapes.at(0);
  CHECK(shape.text == "100% <b>");
  CHECK(shape.points.at(0) == Vec2{1.5, -2});
  CHECK(std::array<int, 4>{shape.colour.red, shape.colour.green, shape.colour.blue,
                           shape.colour.alpha} == std::array{1, 2, 3, 4});
}

TEST_CASE("Any numbers and any text arrive bit for bit, as commands and as a placement") {
  CHECK(rc::check([](const std::vector<std::array<double, 10>>& rows, const std::string& text) {
    message::Commands sent{.layers = {{.name = text}}};
    for (const auto& n : rows) {
      const auto mode = static_cast<CommandMode>(sent.commands.size() % 3);
      sent.commands.push_back(
          {.command = {mode, {n[0], n[1]}, n[2], {n[3], n[4], n[5], n[6]}, n[7], n[8], n[9]}});
      const BodyState state{{n[0], n[1]}, {n[2], n[3]}, n[4], n[5], n[6] > 0};
      const auto placed = std::get<Placement>(
          as_server_reads(message::Control{.action = Placement{.state = state}}).action);
      RC_ASSERT(same_state(placed.state, state));
    }

    const message::Commands received = as_server_reads(sent);
    const auto parts = [](const message::BodyCommand& order) {
      const Command& c = order.command;
      return std::tie(c.mode, c.velocity, c.omega, c.wheels, c.kick_speed, c.kick_angle,
                      c.dribbler);
    };
    RC_ASSERT(std::ranges::equal(received.commands, sent.commands, {}, parts, parts));
    RC_ASSERT(received.layers.at(0).name == text);
  }));
}

TEST_CASE("A client is told the world exactly") {
  const Scenario scenario = scenario_from(R"(
    sensing = { mode = "camera" }
    robot = [{ model = "ohio", position = [0, 1] }, { model = "robocar", position = [0, 2] }]
    match = { blue = "idle", yellow = "remote" })");
  const message::Welcome sent{.world = scenario.world,
                              .seats = scenario.plain_seats(),
                              .seat = 3,
                              .params = {{"c", 0.1}, {"control", ""}},
                              .seed = UINT64_MAX};
  const message::Welcome received = as_client_reads(sent);
  CHECK(received.world.models == scenario.world.models);
  CHECK(received.world.body_names() == scenario.world.body_names());
  CHECK(received.params == sent.params);
  CHECK(received.seed == UINT64_MAX);
  CHECK(received.seats.at(*received.seat).team == Team::Yellow);
  // Whatever was dropped or swapped on the way would encode differently.
  CHECK(without_length(Encoder().encode(received)) == without_length(Encoder().encode(sent)));
}

TEST_CASE("Every tick of a match arrives bit for bit") {
  Trial trial(
      scenario_from("match = { blue = 'chaser', yellow = 'chaser', placement = 'robots' }"));
  Encoder encoder;
  bool all_same = true;
  while (all_same && trial.time() < 40.0) {
    trial->step();
    const Observation seen = trial->observe(1);
    const auto turn = decoded<message::Turn, message::FromServer>(encoder.encode(5, seen));
    all_same = turn.time == seen.time && turn.match == seen.match &&
               std::ranges::equal(turn.scene.bodies, seen.scene.bodies, same_state) &&
               turn.own[2].onboard.wheels == seen.own[2].onboard.wheels &&
               turn.own[2].onboard.ball_sensor == seen.own[2].onboard.ball_sensor;
  }
  CHECK(all_same);
  REQUIRE_FALSE(trial->events().empty());
  CHECK(as_client_reads(message::Events{trial->events()}).events == trial->events());
}

TEST_CASE("A damaged message is either refused or read, and never misread out of bounds") {
  const ByteList whole = without_length(Encoder().encode(busy_commands()));
  Random random(1);
  int refused = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    ByteList damaged = whole;
    damaged[random.bits() % damaged.size()] = static_cast<std::uint8_t>(random.bits());
    if (random.chance(0.2)) damaged.resize(random.bits() % damaged.size());
    message::FromClient received;
    try {
      decode(damaged, received);
    } catch (const ProtocolError&) {
      ++refused;
    }
  }
  CHECK(refused > 1000);
  CHECK(refused < 5000);  // a changed number is still a message
}

TEST_CASE("A list of doubles that starts off its alignment is refused") {
  // The low half of this double reads as a length of 1, for a list that starts four bytes late.
  const Command command{.wheels = {std::bit_cast<double>(std::uint64_t{1})}};
  const ByteList whole =
      without_length(Encoder().encode(message::Commands{.commands = {{.command = command}}}));
  std::string refusals;
  for (std::size_t word = 0; word < whole.size(); word += 4) {
    ByteList shifted = whole;
    shifted[word] += 4;
    message::FromClient received;
    try {
      decode(shifted, received);
    } catch (const ProtocolError& error) {
      refusals += error.what();
    }
  }
  CHECK_THAT(refusals, mentions("a list is not aligned"));
}

TEST_CASE("Messages come out whole however the stream is cut") {
  Random random(2);
  std::vector<ByteList> sent;
  ByteList stream;
  for (std::uint8_t i = 0; i < 50; ++i) {
    const ByteList& payload = sent.emplace_back(random.bits() % 10'000, i);
    for (int shift = 0; shift < 32; shift += 8)
      stream.push_back(static_cast<std::uint8_t>(payload.size() >> shift));
    stream.insert(stream.end(), payload.begin(), payload.end());
  }

  FrameReader reader(10'000);
  std::vector<ByteList> received;
  for (Bytes rest = stream; !rest.empty();) {
    const auto space = reader.space();
    const std::size_t count =
        std::min({space.size(), rest.size(), 1 + random.bits() % (random.chance(0.5) ? 3 : 9000)});
    std::copy_n(rest.begin(), count, space.begin());
    reader.filled(count);
    rest = rest.subspan(count);
    while (const auto message = reader.next())
      received.emplace_back(message->begin(), message->end());
  }
  CHECK((received == sent));
}

TEST_CASE("A log's numbers unpack to the bits that went in") {
  Random random(3);
  logfile::Words table(280);
  for (std::uint32_t& word : table) word = static_cast<std::uint32_t>(random.bits());
  ByteList packed(table.size() * 4);
  logfile::pack_table(table, 7, packed);
  logfile::Words unpacked;
  logfile::unpack_table(packed, 7, unpacked);
  CHECK(unpacked == table);
}

TEST_CASE("An address may leave out its host or its port") {
  CHECK(parse_address("lab:80").text() == "lab:80");
  CHECK(parse_address("lab").text() == "lab:7460");
  CHECK(parse_address("80").text() == "127.0.0.1:80");
  CHECK(parse_address("[::1]:80").host == "::1");
  for (const char* bad : {"", "lab:", "lab:http", "lab:65536", "lab:0"}) {
    CHECK_THROWS_WITH(parse_address(bad), mentions("expected HOST:PORT"));
  }
}

}  // namespace omnipitch
