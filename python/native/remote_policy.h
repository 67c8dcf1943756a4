#pragma once

#include "agents/conversion.h"
#include "policy_adapter.h"

namespace omnipitch {

/// An adapter that is fed with the messages which a client received.
class RemotePolicyAdapter {
 public:
  RemotePolicyAdapter(const nanobind::bytes& welcome, Perception perception);

  [[nodiscard]] std::size_t robots() const { return commands_.size(); }
  [[nodiscard]] const PolicyAdapter& adapter() const { return adapter_; }

  /// Returns a row of features for each robot.
  std::span<const float> observe(const nanobind::bytes& observation);
  /// Call after each `observe`. With no rows, the last commands hold.
  std::span<const Command> act(std::span<const float> rows);

 private:
  python::RemoteSeat seat_;
  PolicyAdapter adapter_;
  std::vector<Command> commands_;
  std::vector<float> features_;
};

}  // namespace omnipitch
