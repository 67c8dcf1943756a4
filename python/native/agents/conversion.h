#pragma once

#include <array>

#include <nanobind/nanobind.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>

#include "omnipitch/agents/navigation.h"
#include "omnipitch/net/codec.h"

/// Any two numbers become a `Vec2`, and a `Vec2` becomes a list of two.
template <>
struct nanobind::detail::type_caster<omnipitch::Vec2> {
  using Pair = make_caster<std::array<double, 2>>;
  NB_TYPE_CASTER(omnipitch::Vec2, const_name("Pair"))

  bool from_python(handle source, std::uint32_t flags, cleanup_list* cleanup) noexcept {
    Pair pair;
    if (!pair.from_python(source, flags, cleanup)) return false;
    value = {pair.value[0], pair.value[1]};
    return true;
  }

  static handle from_cpp(omnipitch::Vec2 point, rv_policy policy, cleanup_list* cleanup) noexcept {
    return Pair::from_cpp(std::array{point.x, point.y}, policy, cleanup);
  }
};

namespace omnipitch::python {

namespace nb = nanobind;

/// Issues an `omnipitch.InputWarning`, which the user's filters may raise.
void warn(const std::string& text);

/// From an `omnipitch.MoveRequest`. The result refers to `zones`, which it fills.
[[nodiscard]] MoveRequest move_request_of(nb::handle request, std::vector<Zone>& zones);

// The messages that a server would send to an agent.
[[nodiscard]] nb::bytes welcome_message(const Briefing& briefing, const std::string& scenario);
[[nodiscard]] nb::bytes observation_message(const Observation& seen);

/// Puts a `Commands` message into `commands`, which are as `seen.own`, and onto `seen.canvas`.
void apply_answer(const nb::bytes& answer, const Observation& seen, std::span<Command> commands);

/// A seat as a client knows it, from the messages that it has received.
class RemoteSeat {
 public:
  explicit RemoteSeat(const nb::bytes& welcome);
  RemoteSeat(const RemoteSeat&) = delete;
  RemoteSeat& operator=(const RemoteSeat&) = delete;

  [[nodiscard]] Briefing briefing() const;

  /// Valid until the next call. Throws `InputError` for an observation of another run.
  const Observation& see(const nb::bytes& observation);

  /// A `Commands` message, with all that has been drawn since the last one.
  [[nodiscard]] nb::bytes answer(std::vector<message::BodyCommand> commands);

 private:
  message::Welcome welcome_;
  message::Turn turn_;
  Neighbours neighbours_;
  Canvas canvas_;
  std::optional<Observation> seen_;
};

}  // namespace omnipitch::python
