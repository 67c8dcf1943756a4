#include "omnipitch/core/state/archive.h"

#include <algorithm>

#include "omnipitch/core/error.h"

namespace omnipitch {

std::string Archive::take() {
  saved_.resize(std::exchange(at_, 0));
  end_ = 0;
  return std::move(saved_);
}

void Archive::make_room(std::size_t size) {
  constexpr std::size_t least_room = 4096;  // bytes
  if (is_loading_) refuse();
  if (size > max_state_size - at_) throw InputError("a state may take at most 1 GiB");
  end_ = std::clamp(2 * (at_ + size), least_room, max_state_size);
  saved_.resize(end_);
}

void Archive::refuse() { throw InputError("the state's contents do not fit this run"); }

}  // namespace omnipitch
