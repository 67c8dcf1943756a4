#pragma once

#include <vector>

#include "omnipitch/server/league/league_options.h"

namespace omnipitch {

/// Says which hosts may do what. The league's packets carry no token, so an address is all there
/// is to go by.
class LeagueAccess {
 public:
  explicit LeagueAccess(const LeagueOptions& options);

  /// Whether it is one of this machine's addresses.
  [[nodiscard]] bool is_local(const std::string& host) const;
  /// Whether the role has one host, by a flag or by `keep_for`.
  [[nodiscard]] bool has_host(LeagueRole role) const { return hosts_.contains(role); }

  [[nodiscard]] std::optional<std::string> find_refusal(LeagueRole role,
                                                        const std::string& host) const;
  /// Where other machines may play, a team stays with the first that commanded it.
  void keep_for(LeagueRole role, const std::string& host);

 private:
  [[nodiscard]] bool is_interface(const std::string& host) const;

  std::vector<std::string> interfaces_;
  std::map<LeagueRole, std::string> hosts_;
  bool is_guarded_;
  bool opens_teams_;
  bool opens_control_;
};

}  // namespace omnipitch
