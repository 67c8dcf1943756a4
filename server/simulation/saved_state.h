#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/scenario/scenario.h"

// The header, signature and checksum of a state. docs/reference/states.md gives the layout.

namespace omnipitch {

using StateKey = std::array<unsigned char, 32>;
using StateSignature = std::array<unsigned char, 32>;

/// Which run a state is of. Every release can read this much of an earlier one's.
struct StateHeader {
  std::string program;  // the version that saved it
  std::string build;
  std::string scenario;  // its name, for messages
  std::string holder;    // what saved it, such as "one run"; only its like can restore it
  std::uint64_t fingerprint = 0;
  StateSignature signature{};  // zeros unless a server saved it
};

/// A hash of all that the scenario means for a run. Where its files lie, and their comments, do not
/// count.
[[nodiscard]] std::uint64_t fingerprint_of(const Scenario& scenario);

/// An archive to save the contents into. `header` gets this program's version and build.
[[nodiscard]] Archive begin_state(StateHeader header);
/// Adds the checksum. Throws `InputError` if that makes it too large.
[[nodiscard]] std::string seal_state(std::string unsealed);

/// A state that is whole. It refers to the bytes.
struct OpenedState {
  StateHeader header;
  Archive contents;
};

/// Throws `InputError` for what is no state, is damaged or too large, or has a later format.
[[nodiscard]] OpenedState open_state(std::string_view state);

/// Throws `InputError` unless this build saved the state, for the scenario and the holder of `own`.
void require_origin(const StateHeader& header, const StateHeader& own);

/// Nobody who lacks the key can then change the state without `is_signed` finding out.
[[nodiscard]] std::string sign_state(std::string state, const StateKey& key);
/// Throws as `open_state` does.
[[nodiscard]] bool is_signed(std::string_view state, const StateKey& key);

}  // namespace omnipitch
