#pragma once

#include <memory>
#include <vector>

#include "omnipitch/core/model/field.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// What the referee decided in one tick.
struct RefereeOutput {
  std::vector<Event> events;
  std::vector<Placement> placements;  // to be made on the Field before its next step
};

/// Runs a match from snapshots alone, so it serves any Field. Bodies may be moved by others at
/// any time. The match ends within `longest_match(rules)`, even if no placement is ever made.
class Referee {
 public:
  /// Keeps the reference to `world`, which needs a ball. The seed decides the toss.
  Referee(const World& world, const RuleSet& rules, std::uint64_t seed);
  Referee(Referee&& other) noexcept;
  Referee& operator=(Referee&& other) noexcept;
  ~Referee();

  /// Call once after each step. Replaces the contents of `output`.
  void judge(const Snapshot& snapshot, RefereeOutput& output);

  /// Why the rules do not allow the request now. It has passed `find_fault`.
  [[nodiscard]] std::optional<std::string> find_refusal(const RefereeRequest& request,
                                                        const Scene& now) const;
  /// Call between two ticks, with a request that is not refused.
  void grant(const RefereeRequest& request);

  /// It stays at one address.
  [[nodiscard]] const MatchState& state() const;
  [[nodiscard]] bool finished() const { return state().stage == Stage::Finished; }

  void persist(Archive& archive);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace omnipitch
