#include "omnipitch/cli/league_flags.h"

#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/client.h"
#include "omnipitch/server/league/league_gateway.h"
#include "omnipitch/server/scenario/realism_reader.h"

namespace omnipitch {
namespace {

#if OMNIPITCH_SSL

std::string checked_host(const std::string& flag, const std::string& host) {
  if (!ssl::is_ipv4(host)) {
    throw InputError(flag + ": the league's protocol needs an IPv4 address such as 10.0.0.1, not " +
                     quote(host));
  }
  return host;
}

void read_ports(const LeagueFlags& flags, LeagueOptions& options) {
  for (LeaguePortInfo& port : options.ports)
    port.number += static_cast<std::uint16_t>(flags.port_offset);
  for (const std::string& pair : flags.ports) {
    const auto [name, number] = parse_pair("--ssl-port", pair);
    const auto port = std::ranges::find(options.ports, lower_case(name), &LeaguePortInfo::name);
    if (port == options.ports.end()) {
      throw InputError("--ssl-port: " + unknown_name("port", name, names_of(options.ports)));
    }
    port->number =
        static_cast<std::uint16_t>(parse_whole_number("--ssl-port " + name, number, 0, UINT16_MAX));
  }
}

void read_clients(const LeagueFlags& flags, LeagueOptions& options) {
  const std::vector<std::string> roles(league_role_names.begin(), league_role_names.end());
  for (const std::string& pair : flags.clients) {
    const auto [name, host] = parse_pair("--ssl-client", pair);
    const auto role = std::ranges::find(roles, lower_case(name));
    if (role == roles.end()) throw InputError("--ssl-client: " + unknown_name("role", name, roles));
    options.clients[static_cast<LeagueRole>(role - roles.begin())] =
        checked_host("--ssl-client", host);
  }
}

LeagueOptions read_league_options(const LeagueFlags& flags, const std::string& listen) {
  LeagueOptions options{.listen = checked_host("--listen", listen),
                        .opens_control = flags.opens_control,
                        .realism = flags.realism ? load_realism(*flags.realism) : Realism{},
                        .external_referee = flags.external_referee || flags.autoref,
                        .autoref = flags.autoref,
                        .synchronous = flags.synchronous};
  read_ports(flags, options);
  if (flags.multicast) {
    options.vision_host = league_vision_group;
    options.referee_host = league_referee_group;
  } else if (flags.destination) {
    options.vision_host = options.referee_host = checked_host("--ssl-send-to", *flags.destination);
  }
  if (options.external_referee && !flags.multicast) options.referee_host = options.listen;
  options.interface =
      checked_host("--ssl-interface",
                   flags.interface.value_or(ssl::is_loopback(listen) ? options.interface : listen));

  if (flags.cameras) {
    if (flags.cameras != "1" && flags.cameras != "2" && flags.cameras != "4") {
      throw InputError("--ssl-cameras: expected 1, 2 or 4, found " + quote(*flags.cameras));
    }
    options.cameras = std::stoi(*flags.cameras);
  }
  read_clients(flags, options);
  return options;
}

std::unique_ptr<Gateway> open_gateway(const LeagueFlags& flags, Session& session,
                                      Scenario& scenario, bool is_guarded) {
  LeagueOptions options = read_league_options(flags, session.address().host);
  options.is_guarded = is_guarded;
  auto gateway = std::make_unique<LeagueGateway>(session, scenario, std::move(options));
  for (const std::string& port : gateway->ports()) tell("league port " + port);
  return gateway;
}

#else

std::unique_ptr<Gateway> open_gateway(const LeagueFlags&, Session&, Scenario&, bool) {
  refuse_without_league();
}

#endif

}  // namespace

void refuse_without_league() {
  throw InputError(
      "this omnipitch was built without the league's protocol; build with OMNIPITCH_SSL=ON");
}

void LeagueFlags::add_to(Subcommand& command) {
  command.flag("--ssl", enabled, "Also speak the Small Size League's protocols, as grSim does");
  command.option("--ssl-cameras N", cameras, "1, 2 or 4 (1 for Division B, 2 for A)");
  command.option("--ssl-realism NAME", realism,
                 "Noise, delay and loss: perfect, good, measured, realistic or a file");
  command.flag("--ssl-external-referee", external_referee,
               "Obey a game controller, in place of our referee");
  command.flag("--ssl-autoref", autoref,
               "Obey a game controller, and be its automatic referee and its operator");
  command.flag("--ssl-sync", synchronous, "Let time pass only on a synchronous request");
  command.flag("--ssl-multicast", multicast, "Use the league's multicast groups");
  command.option("--ssl-interface ADDRESS", interface,
                 "This machine's address on the network for multicast");
  command.option("--ssl-send-to ADDRESS", destination,
                 "Where vision and referee packets go (127.0.0.1)");
  command.option("--ssl-port NAME=N", ports, "Another number for one port, such as vision=10006");
  command.option("--ssl-port-offset N", port_offset, 0, 30'000,
                 "Added to every port, for a second server");
  command.option("--ssl-client ROLE=ADDRESS", clients,
                 "The only host that may be blue, yellow, operator or referee");
  command.flag("--ssl-open-control", opens_control, "Let other machines teleport and configure");
  command.exclude("--ssl-multicast", "--ssl-send-to");
  command.require_for_prefix("--ssl");
}

void LeagueFlags::adjust(Overrides& overrides, Timing& timing) const {
  if (!enabled) return;
  if (timing.lockstep)
    throw InputError("the league's protocol has no --lockstep; it has --ssl-sync");
  overrides.squad_size = ssl::squad_size;
  if (external_referee || autoref) overrides.referee = false;
  if (synchronous) timing.paused = true;
}

std::vector<std::string> LeagueFlags::warnings() const {
  const Warnings found;
  if (realism) (void)load_realism(*realism, found);
  return found.list();
}

std::unique_ptr<Gateway> LeagueFlags::open(Session& session, Scenario& scenario,
                                           bool is_guarded) const {
  return enabled ? open_gateway(*this, session, scenario, is_guarded) : nullptr;
}

}  // namespace omnipitch
