#include "omnipitch/core/version.h"

namespace omnipitch {

std::string version() { return OMNIPITCH_VERSION; }

}  // namespace omnipitch
