#include <protocol_generated.h>

#include "omnipitch/net/codec.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch {
namespace {

using wire::malformed;
using wire::unpack;

const wire::Envelope& open_envelope(Bytes bytes) {
  if (!wire::verify<wire::Envelope>(bytes)) {
    malformed("malformed message: its " + std::to_string(bytes.size()) +
              " bytes are not a valid FlatBuffer with the root Envelope");
  }
  const wire::Envelope& envelope = *wire::GetEnvelope(bytes.data());
  if (envelope.message() == nullptr) malformed("malformed message: the envelope is empty");
  return envelope;
}

template <class Kind, class Variant>
Kind& reuse(Variant& variant) {
  if (auto* held = std::get_if<Kind>(&variant)) return *held;
  return variant.template emplace<Kind>();
}

message::Hello read_hello(const wire::Hello& hello) {
  // First, as a later version may have roles that this one lacks.
  if (hello.version() != message::protocol_version) {
    throw ProtocolError(message::ErrorCode::Version, "the client speaks protocol version " +
                                                         std::to_string(hello.version()) +
                                                         "; this server speaks version " +
                                                         std::to_string(message::protocol_version));
  }
  return {.role = wire::unpack_enum<message::Role>(hello.role(), "role"),
          .team = wire::unpack_enum<Team>(hello.team(), "team"),
          .body = unpack(hello.body()),
          .token = unpack(hello.token()),
          .understands_maps = hello.understands_maps(),
          .understands_lidar_seats = hello.understands_lidar_seats()};
}

/// Shapes may share their points and text, so what a message stands for can far exceed its size.
void check_drawing_size(const wire::Tables<wire::Layer>* layers) {
  if (layers == nullptr) return;
  std::size_t bytes = 0;
  for (const wire::Layer* layer : *layers) {
    bytes += flatbuffers::VectorLength(layer->name());
    for (const wire::Shape* shape : *layer->shapes()) {
      bytes +=
          shape->points()->size() * sizeof(wire::Point) + flatbuffers::VectorLength(shape->text());
    }
  }
  if (bytes > largest_client_frame) {
    throw ProtocolError(message::ErrorCode::TooLarge, "the layers hold " + std::to_string(bytes) +
                                                          " bytes; the limit is " +
                                                          std::to_string(largest_client_frame));
  }
}

void read_commands(const wire::Commands& commands, message::Commands& into) {
  into.turn = commands.turn();
  wire::unpack_each(commands.commands(), into.commands);
  check_drawing_size(commands.layers());
  wire::unpack_each(commands.layers(), into.layers);
}

std::string read_state(const flatbuffers::Vector<std::uint8_t>* state) {
  return state != nullptr ? std::string(state->data(), state->data() + state->size()) : "";
}

message::Action read_action(const wire::Control& control) {
  if (control.action() == nullptr) malformed("a Control message has no action");
  switch (control.action_type()) {
    case wire::Action::Pause: return message::Pause{};
    case wire::Action::Resume: return message::Resume{};
    case wire::Action::Reset: return message::Reset{};
    case wire::Action::Step: return message::Step{control.action_as_Step()->ticks()};
    case wire::Action::SetSpeed: return message::SetSpeed{control.action_as_SetSpeed()->speed()};
    case wire::Action::Place: return unpack(*control.action_as_Place());
    case wire::Action::SetGoal: return unpack(*control.action_as_SetGoal());
    case wire::Action::AskReferee: return unpack(*control.action_as_AskReferee());
    case wire::Action::SetArming:
      return message::SetArming{
          wire::unpack_enum<Arming>(control.action_as_SetArming()->arming(), "arming")};
    case wire::Action::SaveState: return message::SaveState{};
    case wire::Action::RestoreState:
      return message::RestoreState{read_state(control.action_as_RestoreState()->state())};
    case wire::Action::NONE: break;
  }
  malformed("unknown action " + std::to_string(static_cast<int>(control.action_type())));
}

void check_own_bodies(std::span<const OwnBody> own, std::size_t bodies) {
  for (const OwnBody& body : own) {
    if (std::max(body.id, body.task.target.value_or(0)) >= bodies) {
      malformed("the server named a body that does not exist");
    }
  }
}

message::Welcome read_welcome(const wire::Welcome& welcome) {
  message::Welcome result{.version = welcome.version(),
                          .scenario = unpack(welcome.scenario()),
                          .world = unpack(*welcome.world()),
                          .seat = wire::unpack_id(welcome.seat()),
                          .seed = welcome.seed(),
                          .lockstep = welcome.lockstep(),
                          .deadline = welcome.deadline()};
  result.seats = unpack(*welcome.seats(), result.world);
  if (result.seat && *result.seat >= result.seats.size()) malformed("the seat does not exist");
  unpack(*welcome.own(), result.own);
  check_own_bodies(result.own, result.world.bodies.size());
  for (const wire::Param* param : *welcome.params()) {
    result.params[unpack(param->name())] =
        param->text() != nullptr ? ParamValue(unpack(param->text())) : ParamValue(param->number());
  }
  return result;
}

void read_turn(const wire::Observation& seen, message::Turn& into) {
  into.turn = seen.turn();
  into.tick = seen.tick();
  into.time = seen.time();
  unpack(*seen.scene(), into.scene);
  unpack(*seen.own(), into.own);
  check_own_bodies(into.own, into.scene.bodies.size());
  into.match = unpack(seen.referee());
  into.draw = seen.draw();
}

void read_update(const wire::Snapshot& snapshot, message::Update& into) {
  Frame& frame = into.frame;
  frame.snapshot.tick = snapshot.tick();
  unpack(*snapshot.scene(), frame.snapshot.scene);
  wire::unpack_each(snapshot.contacts(), frame.snapshot.contacts);
  wire::unpack_each(snapshot.ball_path(), frame.snapshot.ball_path);
  frame.match = unpack(snapshot.referee());
  wire::unpack_standings(*snapshot.standings(), frame);
  wire::unpack_each(snapshot.drawings(), frame.drawings);
  into.status.clock = wire::unpack_enum<message::Clock>(snapshot.clock(), "clock");
  into.status.speed = snapshot.speed();
  into.status.arming = wire::unpack_enum<Arming>(snapshot.arming(), "arming");
  into.status.taken.assign(snapshot.taken()->begin(), snapshot.taken()->end());
}

message::Error read_error(const wire::Error& error) {
  return {.code = static_cast<message::ErrorCode>(error.code()),
          .message = unpack(error.message()),
          .fatal = error.fatal(),
          .request = error.request()};
}

}  // namespace

void decode(Bytes bytes, message::FromClient& into) {
  const wire::Envelope& envelope = open_envelope(bytes);
  if (const auto* commands = envelope.message_as_Commands()) {
    read_commands(*commands, reuse<message::Commands>(into));
  } else if (const auto* hello = envelope.message_as_Hello()) {
    into = read_hello(*hello);
  } else if (const auto* subscribe = envelope.message_as_Subscribe()) {
    into = message::Subscribe{.drawings = subscribe->drawings()};
  } else if (const auto* control = envelope.message_as_Control()) {
    into = message::Control{.request = control->request(), .action = read_action(*control)};
  } else {
    malformed("a client cannot send a message of type " +
              std::to_string(static_cast<int>(envelope.message_type())));
  }
}

void decode(Bytes bytes, message::FromServer& into) {
  const wire::Envelope& envelope = open_envelope(bytes);
  if (const auto* seen = envelope.message_as_Observation()) {
    read_turn(*seen, reuse<message::Turn>(into));
  } else if (const auto* snapshot = envelope.message_as_Snapshot()) {
    read_update(*snapshot, reuse<message::Update>(into));
  } else if (const auto* welcome = envelope.message_as_Welcome()) {
    into = read_welcome(*welcome);
  } else if (const auto* events = envelope.message_as_Events()) {
    wire::unpack_each(events->events(), reuse<message::Events>(into).events);
  } else if (const auto* done = envelope.message_as_Done()) {
    into = message::Done{
        .request = done->request(), .tick = done->tick(), .state = read_state(done->state())};
  } else if (const auto* error = envelope.message_as_Error()) {
    into = read_error(*error);
  } else if (const auto* end = envelope.message_as_End()) {
    into = message::End{.result = unpack(end->result())};
  } else {
    into = message::Unknown{};
  }
}

}  // namespace omnipitch
