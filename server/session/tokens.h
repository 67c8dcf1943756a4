#pragma once

#include <map>
#include <set>
#include <string>

#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// The secrets that clients must show: one for each seat that they can take, and one to
/// operate. Where a client's robot sees only by lidar, there is also one to watch.
class Tokens {
 public:
  using ByName = std::map<std::string, std::string>;
  static constexpr const char* operator_name = "operator";
  static constexpr const char* spectator_name = "spectator";

  /// None: everyone may do everything.
  Tokens() = default;
  /// Those in `given`, and a random one for each of the rest. Throws `InputError`.
  Tokens(const Scenario& scenario, const ByName& given);

  /// Whether `token` opens the seat of that name, or `operator_name`.
  [[nodiscard]] bool opens(const std::string& name, std::string_view token) const;
  /// Spectators see the walls, so a lidar seat's client must not be able to join as one.
  [[nodiscard]] bool admits_spectator(std::string_view token) const;
  /// Those that were not given, which somebody has to be told.
  [[nodiscard]] const ByName& generated() const { return generated_; }

 private:
  ByName secrets_;
  ByName generated_;
  std::set<std::string> lidar_seats_;
};

}  // namespace omnipitch
