#include "omnipitch/server/league/league_access.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/net/ssl/ports.h"

namespace omnipitch {

LeagueAccess::LeagueAccess(const LeagueOptions& options)
    : interfaces_(ssl::interface_addresses()),
      hosts_(options.clients),
      is_guarded_(options.is_guarded),
      opens_teams_(!ssl::is_loopback(options.listen)),
      opens_control_(opens_teams_ && options.opens_control) {}

bool LeagueAccess::is_local(const std::string& host) const {
  return ssl::is_loopback(host) || is_interface(host);
}

std::optional<std::string> LeagueAccess::find_refusal(LeagueRole role,
                                                      const std::string& host) const {
  const char* name = league_role_names[static_cast<std::size_t>(role)];
  if (const auto holder = hosts_.find(role); holder != hosts_.end()) {
    // A program on this machine sends from whichever address it sends to.
    if (holder->second == host || (is_interface(holder->second) && is_interface(host))) {
      return std::nullopt;
    }
    return fmt::format("{} is held by another address", name);
  }
  if (is_guarded_) {
    return fmt::format("{0} is guarded by a token; start the server with --ssl-client {0}={1}",
                       name, host);
  }
  if (role == LeagueRole::Referee || is_local(host)) return std::nullopt;
  if (role == LeagueRole::Operator ? opens_control_ : opens_teams_) return std::nullopt;
  return fmt::format("{0} is closed to other machines; start the server with --ssl-client {0}={1}",
                     name, host);
}

void LeagueAccess::keep_for(LeagueRole role, const std::string& host) {
  if (opens_teams_) hosts_.emplace(role, host);
}

bool LeagueAccess::is_interface(const std::string& host) const {
  return std::ranges::find(interfaces_, host) != interfaces_.end();
}

}  // namespace omnipitch
