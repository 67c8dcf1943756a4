#pragma once

#include "omnipitch/net/connection.h"
#include "support/process.h"

namespace omnipitch {

/// A client over a real socket, which a test steps by hand.
class TestClient : public Connection {
 public:
  /// Connects, and says nothing.
  explicit TestClient(const Server& server) : Connection(server.address) {}
  TestClient(const Server& server, const message::Hello& hello)
      : Connection(server.address), welcome(greet(hello)) {}

  /// The next message of that kind for which `wanted` holds. Others are skipped.
  template <class Message, class Wanted>
  Message await(Wanted wanted) {
    while (const message::FromServer* received = receive(test_patience)) {
      if (const auto* update = std::get_if<message::Update>(received)) latest = *update;
      const auto* found = std::get_if<Message>(received);
      if (found != nullptr && wanted(*found)) return *found;
    }
    throw std::runtime_error("the server fell silent");
  }

  template <class Message>
  Message await() {
    return await<Message>([](const Message&) { return true; });
  }

  /// As an operator. Returns once it is done, and `latest` shows it.
  void operate(const message::Action& action) {
    send(message::Control{.request = ++requests_, .action = action});
    await<message::Done>([&](const message::Done& done) { return done.request == requests_; });
  }

  /// Answers a turn with one velocity for the first of its bodies.
  void drive(const message::Turn& turn, Vec2 velocity) {
    send(message::Commands{
        .turn = turn.turn,
        .commands = {{.body = turn.own[0].id, .command = {.velocity = velocity}}}});
  }

  [[nodiscard]] const BodyState& body(BodyId id) const {
    return latest.frame.snapshot.scene.bodies.at(id);
  }

  message::Welcome welcome;
  message::Update latest;

 private:
  std::uint32_t requests_ = 0;
};

inline const message::Hello as_spectator{.role = message::Role::Spectator};
inline const message::Hello as_operator{.role = message::Role::Operator};

}  // namespace omnipitch
