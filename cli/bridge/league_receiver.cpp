#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/base/steady_time.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/net/ssl/detections.h"
#include "omnipitch/net/ssl/ports.h"

namespace omnipitch::bridge {

#if OMNIPITCH_SSL

LeagueReceiver listen_to_league(const std::string& address, const std::string& interface) {
  const auto inbox = std::make_shared<ssl::DatagramInbox>(parse_address(address), interface);
  return [inbox](double timeout) -> std::optional<LeagueFrame> {
    const double deadline = steady_time() + timeout;
    while (const auto packet = inbox->receive(deadline - steady_time())) {
      const auto decoded = ssl::read_camera_frame(*packet);
      if (!decoded) continue;
      LeagueFrame frame{.camera = decoded->camera};
      for (const auto& seen : decoded->detections) {
        frame.poses.push_back({.team = seen.team,
                               .number = seen.number,
                               .position = seen.position,
                               .heading = seen.heading});
      }
      return frame;
    }
    return std::nullopt;
  };
}

#else

LeagueReceiver listen_to_league(const std::string& /*address*/, const std::string& /*interface*/) {
  throw DeviceError(
      "this omnipitch was built without the league's protocol; build with OMNIPITCH_SSL=ON");
}

#endif

}  // namespace omnipitch::bridge
