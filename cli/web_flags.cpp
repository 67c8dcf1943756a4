#include "omnipitch/cli/web_flags.h"

#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/viewer/web/live_website.h"

namespace omnipitch {

void WebFlags::add_to(Subcommand& command) {
  command.option("--web PORT", port_, 0, UINT16_MAX, "Show it to browsers; 0 takes any free port");
  command.option("--web-host NAME", host_names_,
                 "Another name by which browsers reach this machine; may be repeated");
  command.option("--title TEXT", labels_.title, "The page's title (the scenario's name)");
  command.option("--blue-name TEXT", labels_.blue, "The page's name for the blue team");
  command.option("--yellow-name TEXT", labels_.yellow, "The page's name for the yellow team");
}

void WebFlags::take_any_port_by_default() {
  if (port_ == no_port) port_ = 0;
}

void WebFlags::check(bool has_page) const {
  if (port_ != no_port) return;
  if (!host_names_.empty()) throw InputError("--web-host needs --web");
  if (!has_page && (labels_.title || labels_.blue || labels_.yellow))
    throw InputError("--title, --blue-name and --yellow-name need --web");
}

std::unique_ptr<web::WebServer> WebFlags::open_live(const Address& session,
                                                    const std::string& host_name) const {
  if (port_ == no_port) return nullptr;
  return open(web::live_website(session, labels_),
              {.address = {.host = session.host}, .own_name = host_name});
}

std::unique_ptr<web::WebServer> WebFlags::open_relay(const Address& server) const {
  return open(web::live_website(server, labels_), {});
}

std::unique_ptr<web::WebServer> WebFlags::open_page(std::string page) const {
  return open({.page = std::move(page)}, {});
}

std::unique_ptr<web::WebServer> WebFlags::open(web::Website website,
                                               web::WebServerOptions options) const {
  if (port_ == no_port) return nullptr;
  options.address.port = static_cast<std::uint16_t>(port_);
  options.other_names = host_names_;
  options.notes = tell;
  auto server = std::make_unique<web::WebServer>(std::move(website), std::move(options));
  tell("watch at " + server->url());
  return server;
}

}  // namespace omnipitch
