#pragma once

#include "omnipitch/viewer/web/content/labels.h"
#include "omnipitch/viewer/web/http/web_server.h"

namespace omnipitch::web {

/// The page that follows the server at `server`.
///
/// It joins that server as an ordinary spectator, for as long as a browser is there. So the server
/// alone decides what a browser's token lets it see, and no tick ever waits for one.
[[nodiscard]] Website live_website(const Address& server, const Labels& labels);

}  // namespace omnipitch::web
