// What a server must do by the clock. These rows have no yardstick but their limits.

#include <algorithm>
#include <thread>

#include <fmt/core.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/net/asio.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/session/session.h"
#include "omnipitch/viewer/web/live_website.h"
#include "support/test_client.h"
#include "workloads.h"

namespace omnipitch {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

/// Notes when each tick begins.
struct Stopwatch : Gateway {
  void before_tick() override { starts.push_back(WallClock::now()); }
  void after_tick() override {}
  void after_reset() override {}
  WallClock::time_point while_idle() override { return WallClock::time_point::max(); }
  [[nodiscard]] bool has_client(std::size_t /*seat*/) const override { return false; }

  std::vector<WallClock::time_point> starts;
};

void spectate(const Address& server) try {
  Connection connection(server);
  connection.greet(as_spectator);
  while (!std::holds_alternative<message::End>(*connection.receive())) {
  }
} catch (const ConnectionError&) {  // NOLINT(bugprone-empty-catch): the server has had enough
}

/// Does on the network what a browser does, and counts the bytes that it gets. Twenty real ones
/// would need a machine of their own for painting.
void browse(const Address& website, std::size_t& received) {
  const std::string handshake = fmt::format(
      "GET /live HTTP/1.1\r\nHost: {0}\r\nOrigin: http://{0}\r\nConnection: Upgrade\r\n"
      "Upgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
      "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n",
      website.text());
  const std::string wish = R"({"drawings": false, "token": ""})";
  // A whole text message, its length, and a mask of zeros.
  const std::string header{'\x81', static_cast<char>(0x80 + wish.size()), 0, 0, 0, 0};

  asio::io_context io;
  Socket socket(io);
  socket.connect({asio::ip::make_address(website.host), website.port});
  std::vector<char> buffer(1U << 16U);
  socket.send(asio::buffer(handshake));
  socket.receive(asio::buffer(buffer));
  socket.send(asio::buffer(header + wish));
  for (SystemError error; !error;) received += socket.read_some(asio::buffer(buffer), error);
}

enum class Audience : std::uint8_t { Spectators, Browsers };

void run_crowd_in_real_time(benchmark::State& state, Audience audience) {
  const Scenario scenario =
      read_scenario({.name = "bench.toml", .text = patrol_scenario(1000)}, builtin_agents());
  Session session({.scenario = scenario, .make_field = make_simulated_field},
                  {.address = {.port = 0}});
  Stopwatch stopwatch;
  session.attach(stopwatch);
  const web::WebServer website(web::live_website(session.address(), {}), {.address = {.port = 0}});
  std::vector<std::size_t> received(20);
  std::vector<std::jthread> watchers;
  watchers.reserve(received.size());
  for (std::size_t& bytes : received) {
    watchers.push_back(audience == Audience::Browsers
                           ? std::jthread(browse, website.address(), std::ref(bytes))
                           : std::jthread(spectate, session.address()));
  }

  std::size_t counted = 0;
  session.serve([&] {
    const std::size_t ticks = stopwatch.starts.size();
    return std::exchange(counted, ticks) != ticks && !state.KeepRunning();
  });
  watchers.clear();
  // A frame has at least 6 bytes for each robot, and about every other tick has a frame.
  if (audience == Audience::Browsers && std::ranges::min(received) < counted * 6000 / 3)
    throw std::runtime_error("a browser was not kept up to date");

  // Against an even 60 Hz. No tick is early, so the earliest sets the beat.
  std::vector<double> offsets;
  for (const WallClock::time_point start : stopwatch.starts) {
    const double due = 1000 * scenario.world.time_at(offsets.size());
    offsets.push_back(Milliseconds(start - stopwatch.starts.front()).count() - due);
  }
  std::ranges::sort(offsets);
  state.counters["late_ms"] = offsets[offsets.size() * 99 / 100] - offsets.front();
}

double resident_megabytes(const Process& process) {
  const std::string status = read_file(fmt::format("/proc/{}/status", process.id()));
  return std::stod(status.substr(status.find("VmRSS:") + 6)) / 1000;
}

void run_start(benchmark::State& state) {
  for ([[maybe_unused]] const auto& once : state) {
    const auto start = WallClock::now();
    const Server server({"ssl-a"});
    TestClient(server, as_spectator).await<message::Update>();
    state.counters["ready_ms"] = Milliseconds(WallClock::now() - start).count();
  }
}

void run_hour(benchmark::State& state) {
  TempFolder folder;
  const std::string long_match =
      "format = 1\nmatch = { rules = 'ssl-a', half_time = 3600, mercy_goals = 0 }";
  const Server server({folder.write("long.toml", long_match), "--paused", "--speed", "inf"});
  TestClient boss(server, as_operator);
  constexpr std::uint32_t minute = 3600;  // ticks
  boss.operate(message::Step{5 * minute});
  const double warm = resident_megabytes(server);
  for ([[maybe_unused]] const auto& each : state) boss.operate(message::Step{minute});
  state.counters["resident_mb"] = resident_megabytes(server);
  state.counters["growth_mb"] = resident_megabytes(server) - warm;
}

const Workload crowd_in_real_time{
    .name = "1,000 on auto, 20 spectators",
    .ticks = 1800,
    .run = [](benchmark::State& state) { run_crowd_in_real_time(state, Audience::Spectators); },
    .once = true};
const Workload crowd_in_browsers{
    .name = "1,000 on auto, 20 browsers",
    .ticks = 1800,
    .run = [](benchmark::State& state) { run_crowd_in_real_time(state, Audience::Browsers); },
    .once = true};
const Workload server_start{.name = "Starting a Division A server", .ticks = 1, .run = run_start};
const Workload server_hour{
    .name = "An hour of Division A, served", .ticks = 60, .run = run_hour, .once = true};

const bool serving_rows_added = add_rows({
    {.title = "Real time, 1,000 robots: ms late, 99th percentile",
     .work = crowd_in_real_time,
     .measure = Measure::Counter,
     .target = 2,
     .counter = "late_ms"},
    {.title = "Real time, 1,000 robots, 20 browsers: ms late, 99th",
     .work = crowd_in_browsers,
     .measure = Measure::Counter,
     .target = 2,
     .counter = "late_ms"},
    {.title = "A Division A server: ms until ready",
     .work = server_start,
     .measure = Measure::Counter,
     .target = 50,
     .counter = "ready_ms"},
    {.title = "A Division A server after an hour: MB",
     .work = server_hour,
     .measure = Measure::Counter,
     .target = 30,
     .counter = "resident_mb"},
    {.title = "A Division A server after an hour: MB of growth",
     .work = server_hour,
     .measure = Measure::Counter,
     .target = 0.1,  // for the events of the match, which its result lists
     .counter = "growth_mb"},
});

}  // namespace
}  // namespace omnipitch
