#pragma once

#include "omnipitch/cli/command_line.h"
#include "omnipitch/viewer/web/content/labels.h"
#include "omnipitch/viewer/web/http/web_server.h"

namespace omnipitch {

/// The options for browsers, which `serve` and `view` share.
class WebFlags {
 public:
  void add_to(Subcommand& command);
  void take_any_port_by_default();
  /// Throws `InputError` for options that have no effect. `has_page`: a file is being written.
  void check(bool has_page) const;

  [[nodiscard]] const web::Labels& labels() const { return labels_; }

  // Each starts to listen and says where. Without --web it returns null.
  /// For this program's own session, on its host. `host_name` is that host as the user wrote it.
  [[nodiscard]] std::unique_ptr<web::WebServer> open_live(const Address& session,
                                                          const std::string& host_name) const;
  /// For any server, on loopback.
  [[nodiscard]] std::unique_ptr<web::WebServer> open_relay(const Address& server) const;
  /// For a finished page, on loopback.
  [[nodiscard]] std::unique_ptr<web::WebServer> open_page(std::string page) const;

 private:
  static constexpr std::uint64_t no_port = UINT64_MAX;

  [[nodiscard]] std::unique_ptr<web::WebServer> open(web::Website website,
                                                     web::WebServerOptions options) const;

  std::uint64_t port_ = no_port;
  std::vector<std::string> host_names_;
  web::Labels labels_;
};

}  // namespace omnipitch
