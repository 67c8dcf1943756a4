#include "omnipitch/server/simulation/build_id.h"

namespace omnipitch {

std::string_view build_id() {
  return
#include "build_id.inc"
      ;
}

}  // namespace omnipitch
