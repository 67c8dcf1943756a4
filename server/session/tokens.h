#pragma once

#include <map>
#include <span>
#include <string>

#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// The secrets that clients must show: one for each seat that they can take, and one to
/// handle_control.
class Tokens {
 public:
  using ByName = std::map<std::string, std::string>;
  static constexpr const char* operator_name = "operator";

  /// None: everyone may do everything.
  Tokens() = default;
  /// Those in `given`, and a random one for each of the rest. Throws `InputError`.
  Tokens(std::span<const SeatSetup> seats, const ByName& given);

  /// Whether `token` opens the seat of that name, or `operator_name`.
  [[nodiscard]] bool opens(const std::string& name, std::string_view token) const;
  /// Those that were not given, which somebody has to be told.
  [[nodiscard]] const ByName& generated() const { return generated_; }

 private:
  ByName secrets_;
  ByName generated_;
};

}  // namespace omnipitch
