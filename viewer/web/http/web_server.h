#pragma once

#include <functional>

#include "omnipitch/net/address.h"
#include "omnipitch/viewer/web/http/broadcast.h"

namespace omnipitch::web {

/// One page at "/", and the WebSocket at "/live" that it may open.
struct Website {
  std::string page;
  /// Given a browser's first message, returns what it is to be sent, or null to refuse it.
  /// It is called on the server's thread. Without it there is no WebSocket.
  std::function<std::shared_ptr<const Broadcast>(const std::string&)> subscribe;
};

struct WebServerOptions {
  Address address;                       // numeric; port 0 takes a free one
  std::string own_name;                  // of that address
  std::vector<std::string> other_names;  // such as a proxy's
  std::function<void(const std::string&)> notes = [](const std::string&) {};
};

/// Serves a website on a thread of its own, which gives way to the rest of the program.
class WebServer {
 public:
  /// Starts to listen, or throws and names the cause.
  WebServer(Website website, WebServerOptions options);
  /// Gives the browsers up to a second to read the end of their broadcasts.
  ~WebServer();

  /// With the port that was bound.
  [[nodiscard]] Address address() const;
  [[nodiscard]] std::string url() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch::web
