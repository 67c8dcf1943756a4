#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/scenario/scenario.h"

// The header and the checksum of a saved state. docs/reference/states.md gives the layout.

namespace omnipitch {

/// Which run a state is of. Every release can read this much of an earlier one's.
struct StateHeader {
  std::string program;  // the version that saved it
  std::string build;
  std::string scenario;  // its name, for messages
  std::string holder;    // what saved it, such as "one run"; only its like can restore it
  std::uint64_t fingerprint = 0;
};

/// A hash of all that the scenario means for a run. Where its files lie, and their comments, do not
/// count.
[[nodiscard]] std::uint64_t fingerprint_of(const Scenario& scenario);

/// An archive to save the contents into. `header` gets this program's version and build.
[[nodiscard]] Archive begin_state(StateHeader header);
/// Adds the checksum.
[[nodiscard]] std::string seal_state(std::string unsealed);

/// A state that is whole. It refers to the bytes.
struct OpenedState {
  StateHeader header;
  Archive contents;
};

/// Throws `InputError` for what is no state, is damaged, or has a later format.
[[nodiscard]] OpenedState open_state(std::string_view state);

/// Throws `InputError` unless this build saved the state, for the scenario and the holder of `own`.
void require_origin(const StateHeader& header, const StateHeader& own);

}  // namespace omnipitch
