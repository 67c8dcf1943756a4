#include "omnipitch/server/session/tokens.h"

#include <algorithm>
#include <array>
#include <system_error>

#include <fmt/core.h>
#include <unistd.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/session/lidar_seat.h"

namespace omnipitch {
namespace {

/// 128 bits from the system, in hexadecimal.
std::string random_token() {
  std::array<std::uint64_t, 2> bits{};
  if (getentropy(bits.data(), sizeof bits) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a token");
  }
  return fmt::format("{:016x}{:016x}", bits[0], bits[1]);
}

}  // namespace

Tokens::Tokens(const Scenario& scenario, const ByName& given) {
  std::vector<std::string> names{operator_name};
  for (const SeatSetup& setup : scenario.seats) {
    if (!setup.seat.is_for_clients()) continue;
    names.push_back(setup.seat.name);
    if (is_lidar_seat(scenario.world, setup.seat)) lidar_seats_.insert(setup.seat.name);
  }
  if (!lidar_seats_.empty()) names.emplace_back(spectator_name);
  for (const std::string& name : names) {
    if (!secrets_.emplace(name, random_token()).second) {
      throw InputError("the seat " + quote(name) + " would share its token; give it another name");
    }
  }
  generated_ = secrets_;
  for (const auto& [name, secret] : given) {
    const auto found = secrets_.find(secrets_.contains(name) ? name : lower_case(name));
    if (found == secrets_.end()) throw InputError("--token: " + unknown_name("seat", name, names));
    if (secret.empty()) throw InputError("--token: the one for " + quote(name) + " is empty");
    found->second = secret;
    generated_.erase(found->first);
  }
}

bool Tokens::opens(const std::string& name, std::string_view token) const {
  if (secrets_.empty()) return true;
  const auto found = secrets_.find(name);
  if (found == secrets_.end() || found->second.size() != token.size()) return false;

  // Every letter is compared, so the time taken does not tell how many were right.
  int difference = 0;
  for (std::size_t i = 0; i < token.size(); ++i) difference |= found->second[i] ^ token[i];
  return difference == 0;
}

bool Tokens::admits_spectator(std::string_view token) const {
  return lidar_seats_.empty() || std::ranges::any_of(secrets_, [&](const auto& secret) {
           return !lidar_seats_.contains(secret.first) && opens(secret.first, token);
         });
}

}  // namespace omnipitch
