#include <thread>

#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/net/client.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/session/session.h"
#include "workloads.h"

namespace omnipitch {
namespace {

constexpr std::size_t echo_request = 900;  // bytes
constexpr std::size_t echo_answer = 300;

int without_delay(int socket) {
  const int on = 1;
  setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return socket;
}

bool receive_all(int socket, std::size_t size) {
  std::array<char, echo_request> bytes{};
  return recv(socket, bytes.data(), size, MSG_WAITALL) == static_cast<ssize_t>(size);
}

void send_all(int socket, std::size_t size) {
  static constexpr std::array<char, echo_request> bytes{};
  send(socket, bytes.data(), size, MSG_NOSIGNAL);
}

/// Blocking sockets and nothing else: a round writes to every client, then reads from each.
void run_echo(benchmark::State& state, int clients) {
  const int listener = socket(AF_INET, SOCK_STREAM, 0);
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  auto* name = reinterpret_cast<sockaddr*>(&address);
  socklen_t size = sizeof address;
  if (bind(listener, name, size) != 0 || listen(listener, clients) != 0 ||
      getsockname(listener, name, &size) != 0) {
    throw std::runtime_error("cannot listen on loopback");
  }

  std::vector<std::jthread> threads;
  std::vector<int> peers;
  for (int i = 0; i < clients; ++i) {
    const int client = without_delay(socket(AF_INET, SOCK_STREAM, 0));
    if (connect(client, name, size) != 0) throw std::runtime_error("cannot connect on loopback");
    peers.push_back(without_delay(accept(listener, nullptr, nullptr)));
    threads.emplace_back([client] {
      while (receive_all(client, echo_request)) send_all(client, echo_answer);
      close(client);
    });
  }
  for ([[maybe_unused]] const auto& round : state) {
    for (const int peer : peers) send_all(peer, echo_request);
    for (const int peer : peers) receive_all(peer, echo_answer);
  }
  for (const int peer : peers) close(peer);
  close(listener);
}

/// Drives in circles, so that the physics has work, and costs next to nothing itself.
struct Circler : Agent {
  void decide(const Observation& seen, std::span<Command> commands) override {
    for (Command& command : commands) command.velocity = direction(seen.time * 3) * 0.5;
  }
};

/// 22 robots and a ball: as two teams, or each with its own client.
std::string lockstep_scenario(int clients) {
  if (clients == 2)
    return "format = 1\nmatch = { rules = 'ssl-a', blue = 'remote', yellow = 'remote' }";
  std::string text = "format = 1\nball = {}\n";
  for (int i = 0; i < clients; ++i) {
    text +=
        fmt::format("[[robot]]\nplanner = 'remote'\nposition = [{}, {}]\n", i % 6 - 2.5, i / 6 - 2);
  }
  return text;
}

void run_lockstep(benchmark::State& state, int clients) {
  const Scenario scenario =
      read_scenario({.name = "bench.toml", .text = lockstep_scenario(clients)}, builtin_agents());
  Session session({.scenario = scenario, .make_field = make_simulated_field},
                  {.address = {.port = 0},
                   .timing = {.lockstep = true, .deadline = unlimited, .speed = unlimited}});
  std::vector<std::jthread> threads(clients);
  for (std::jthread& thread : threads) {
    thread = std::jthread([server = session.address()] { play<Circler>({.server = server}); });
  }
  std::uint64_t counted = 0;
  session.serve([&] {
    const std::uint64_t tick = session.simulation().snapshot().tick;
    return std::exchange(counted, tick) != tick && !state.KeepRunning();
  });
}

Row lockstep_row(int clients, std::int64_t rounds) {
  const auto workload = [&](const char* name, void (*run)(benchmark::State&, int)) {
    return Workload{.name = fmt::format("{}, {} clients", name, clients),
                    .ticks = rounds,
                    .run = [=](benchmark::State& state) { run(state, clients); },
                    .by_wall_clock = true};
  };
  return {.title = fmt::format("Lockstep over loopback with {} clients: speed", clients),
          .work = workload("Lockstep", run_lockstep),
          .yardstick = workload("Bare TCP echo", run_echo),
          .target = 0.5};
}

const bool lockstep_rows_added = add_rows({lockstep_row(2, 15'000), lockstep_row(22, 3'000)});

}  // namespace
}  // namespace omnipitch
