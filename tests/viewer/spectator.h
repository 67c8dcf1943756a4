#pragma once

#include "omnipitch/net/connection.h"
#include "support/process.h"

namespace omnipitch::viewer {

/// A spectator of the test's own, which tells what is true on the server.
class Spectator {
 public:
  explicit Spectator(const Address& server)
      : connection_(server), world_(connection_.greet({.role = message::Role::Spectator}).world) {}

  /// Reads updates until the condition holds. False if it never does.
  [[nodiscard]] bool sees(const std::function<bool()>& condition) {
    return eventually([&] {
      while (const message::FromServer* received = connection_.receive(0.0)) {
        const auto* update = std::get_if<message::Update>(received);
        if (update == nullptr) continue;
        latest_ = *update;
        if (condition()) return true;
      }
      return !scene().bodies.empty() && condition();
    });
  }

  [[nodiscard]] const World& world() const { return world_; }
  [[nodiscard]] const message::Status& status() const { return latest_.status; }
  [[nodiscard]] const Scene& scene() const { return latest_.frame.snapshot.scene; }
  [[nodiscard]] std::uint64_t tick() const { return latest_.frame.snapshot.tick; }
  [[nodiscard]] const BodyState& body(const std::string& name) const {
    return scene().bodies.at(world_.find(name).value());
  }
  [[nodiscard]] const Task& task(const std::string& name) const {
    return latest_.frame.tasks.at(world_.find(name).value());
  }

 private:
  Connection connection_;
  World world_;
  message::Update latest_;
};

}  // namespace omnipitch::viewer
