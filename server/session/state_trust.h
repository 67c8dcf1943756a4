#pragma once

#include <optional>
#include <string>
#include <vector>

#include "omnipitch/server/session/message_sender.h"
#include "omnipitch/server/simulation/saved_state.h"

namespace omnipitch {

/// Decides which states a server takes from its clients. Loading does not check that a state's
/// parts agree, so a forged one could corrupt the process. A server therefore signs what it saves,
/// with a key that only its user can read.
class StateTrust {
 public:
  /// `trusted` are whole states that need no signature.
  StateTrust(std::vector<std::string> trusted, MessageSender& notes)
      : trusted_(std::move(trusted)), notes_(notes) {}

  [[nodiscard]] std::string sign(std::string state) { return sign_state(std::move(state), key()); }
  /// Throws `InputError` if it is no whole state.
  [[nodiscard]] bool trusts(std::string_view state);

 private:
  /// The user's, which is made when first needed. If it cannot be kept, one for this process alone.
  const StateKey& key();

  std::vector<std::string> trusted_;
  MessageSender& notes_;
  std::optional<StateKey> key_;
};

/// A state to send to a server. Throws `InputError` if there is no such file, or it is too large.
[[nodiscard]] std::string read_state_file(const std::string& path);

}  // namespace omnipitch
