#include "conversion.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/net/protocol/agent_view.h"

namespace omnipitch::python {
namespace {

template <class... Contents>
nb::bytes encode_message(const Contents&... contents) {
  thread_local Encoder encoder;
  const Bytes bytes = encoder.encode(contents...).subspan(frame_header_size);
  return nb::bytes(bytes.data(), bytes.size());
}

template <class Message, class AnyMessage = message::FromServer>
Message decode_message(const nb::bytes& bytes) {
  AnyMessage received;
  decode({static_cast<const std::uint8_t*>(bytes.data()), bytes.size()}, received);
  if (!std::holds_alternative<Message>(received)) throw InputError("it is another message");
  return std::get<Message>(std::move(received));
}

template <class Value>
Value attribute(nb::handle object, const char* name) {
  Value value{};
  if (nb::try_cast(object.attr(name), value)) return value;
  throw InputError(std::string(name) + " cannot be " + nb::repr(object.attr(name)).c_str());
}

}  // namespace

void warn(const std::string& text) {
  // A file's name need not be UTF-8.
  const nb::object decoded = nb::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
  nb::module_::import_("omnipitch.base.warning").attr("warn")(decoded);
}

MoveRequest move_request_of(nb::handle request, std::vector<Zone>& zones) {
  for (const nb::handle zone : request.attr("keep_out")) {
    zones.push_back({.centre = attribute<Vec2>(zone, "centre"),
                     .axis = attribute<Vec2>(zone, "axis"),
                     .half_size = attribute<Vec2>(zone, "half_size"),
                     .radius = attribute<double>(zone, "radius")});
  }
  return {.destination = attribute<Vec2>(request, "destination"),
          .destination_velocity = attribute<Vec2>(request, "destination_velocity"),
          .target = attribute<std::optional<BodyId>>(request, "target"),
          .arrival_velocity = attribute<Vec2>(request, "arrival_velocity"),
          .facing = attribute<std::optional<double>>(request, "facing"),
          .max_speed = attribute<double>(request, "max_speed"),
          .keep_out = zones,
          .avoid_ball = attribute<bool>(request, "avoid_ball"),
          .boldness = attribute<double>(request, "boldness"),
          .tolerance = attribute<double>(request, "tolerance")};
}

nb::bytes welcome_message(const Briefing& briefing, const std::string& scenario) {
  const Seat seat{.agent = std::string(remote_agent),
                  .team = briefing.team,
                  .first = briefing.own.empty() ? 0 : briefing.own.front().id,
                  .count = static_cast<BodyId>(briefing.own.size())};
  return encode_message(message::Welcome{.scenario = scenario,
                                         .world = briefing.world,
                                         .seats = {seat},
                                         .seat = 0,
                                         .own = briefing.own,
                                         .params = briefing.params,
                                         .seed = briefing.seed,
                                         .lockstep = true,
                                         .deadline = unlimited});
}

nb::bytes observation_message(const Observation& seen) { return encode_message(seen.tick, seen); }

void apply_answer(const nb::bytes& answer, const Observation& seen, std::span<Command> commands) {
  const auto decoded = decode_message<message::Commands, message::FromClient>(answer);
  for (const auto& [body, command] : decoded.commands) {
    const std::size_t index = std::ranges::find(seen.own, body, &OwnBody::id) - seen.own.begin();
    if (index >= commands.size()) throw InputError("it commands a body that is not its own");
    if (const auto fault = find_fault(command)) throw InputError("a bad command: " + *fault);
    commands[index] = command;
  }
  if (seen.canvas == nullptr) return;
  for (const Layer& layer : decoded.layers) {
    if (const auto fault = find_fault(layer)) throw InputError("a bad drawing: " + *fault);
    std::ranges::copy(layer.shapes, std::back_inserter(seen.canvas->layer(layer.name).shapes));
  }
}

RemoteSeat::RemoteSeat(const nb::bytes& welcome)
    : welcome_(decode_message<message::Welcome>(welcome)),
      neighbours_(welcome_.world, turn_.scene) {}

Briefing RemoteSeat::briefing() const { return briefing_from(welcome_); }

const Observation& RemoteSeat::see(const nb::bytes& observation) {
  auto turn = decode_message<message::Turn>(observation);
  if (turn.scene.bodies.size() != welcome_.world.bodies.size() ||
      !std::ranges::equal(turn.own, welcome_.own, {}, &OwnBody::id, &OwnBody::id)) {
    throw InputError("the observation is of another run");
  }
  turn_ = std::move(turn);
  neighbours_.invalidate();
  return seen_.emplace(observation_from(turn_, welcome_.world, neighbours_, canvas_));
}

nb::bytes RemoteSeat::answer(std::vector<message::BodyCommand> commands) {
  const message::Commands answer{.turn = turn_.turn,
                                 .commands = std::move(commands),
                                 .layers = {canvas_.layers.begin(), canvas_.layers.end()}};
  canvas_.layers.clear();
  return encode_message(answer);
}

}  // namespace omnipitch::python
