#include <protocol_generated.h>

#include "omnipitch/core/overloaded.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch {
namespace {

flatbuffers::Offset<wire::Param> pack_param(wire::Builder& out, const Params::value_type& param) {
  const auto& [name, value] = param;
  const auto* text = std::get_if<std::string>(&value);
  return wire::CreateParamDirect(out, name.c_str(), text != nullptr ? 0.0 : std::get<double>(value),
                                 text != nullptr ? text->c_str() : nullptr);
}

flatbuffers::Offset<flatbuffers::Vector<std::uint8_t>> pack_state(wire::Builder& out,
                                                                  std::string_view state) {
  return out.CreateVector(bytes_of(state).data(), state.size());
}

}  // namespace

struct Encoder::State {
  wire::Builder out;

  wire::Builder& begin() {
    out.Clear();
    return out;
  }

  template <class Table>
  Bytes finish(flatbuffers::Offset<Table> table) {
    out.Finish(wire::CreateEnvelope(out, wire::MessageTraits<Table>::enum_value, table.Union()));
    // FinishSizePrefixed would count the length into the alignment, and so misalign the buffer
    // for a reader that takes the length off first.
    const flatbuffers::uoffset_t size = out.GetSize();
    out.PushElement(size);
    return {out.GetBufferPointer(), out.GetSize()};
  }
};

Encoder::Encoder() : state_(std::make_unique<State>()) {}
Encoder::~Encoder() = default;
Encoder::Encoder(Encoder&&) noexcept = default;
Encoder& Encoder::operator=(Encoder&&) noexcept = default;

Bytes Encoder::encode(const message::Hello& hello) {
  wire::Builder& out = state_->begin();
  const auto body = out.CreateString(hello.body);
  const auto token = out.CreateString(hello.token);
  return state_->finish(wire::CreateHello(out, hello.version, static_cast<wire::Role>(hello.role),
                                          static_cast<wire::Team>(hello.team), body, token,
                                          hello.understands_maps, hello.understands_lidar_seats));
}

Bytes Encoder::encode(const message::Commands& commands) {
  wire::Builder& out = state_->begin();
  const auto orders = wire::pack_each(out, commands.commands);
  const auto layers = wire::pack_each(out, commands.layers);
  return state_->finish(wire::CreateCommands(out, commands.turn, orders, layers));
}

Bytes Encoder::encode(const message::Subscribe& subscribe) {
  return state_->finish(wire::CreateSubscribe(state_->begin(), subscribe.drawings));
}

Bytes Encoder::encode(const message::Control& control) {
  wire::Builder& out = state_->begin();
  const auto send = [&]<class Table>(flatbuffers::Offset<Table> action) {
    return state_->finish(wire::CreateControl(
        out, control.request, wire::ActionTraits<Table>::enum_value, action.Union()));
  };
  return std::visit(
      Overloaded{
          [&](message::Pause) { return send(wire::CreatePause(out)); },
          [&](message::Resume) { return send(wire::CreateResume(out)); },
          [&](message::Reset) { return send(wire::CreateReset(out)); },
          [&](message::Step step) { return send(wire::CreateStep(out, step.ticks)); },
          [&](message::SetSpeed set) { return send(wire::CreateSetSpeed(out, set.speed)); },
          [&](message::SetArming set) {
            return send(wire::CreateSetArming(out, static_cast<wire::Arming>(set.arming)));
          },
          [&](const Placement& placement) { return send(wire::pack(out, placement)); },
          [&](const NewGoal& change) { return send(wire::pack(out, change)); },
          [&](const RefereeRequest& request) { return send(wire::pack(out, request)); },
          [&](message::SaveState) { return send(wire::CreateSaveState(out)); },
          [&](const message::RestoreState& restore) {
            return send(wire::CreateRestoreState(out, pack_state(out, restore.state)));
          },
      },
      control.action);
}

Bytes Encoder::encode(const message::Welcome& welcome) {
  wire::Builder& out = state_->begin();
  const auto scenario = out.CreateString(welcome.scenario);
  const auto world = wire::pack(out, welcome.world);
  const auto seats = wire::pack_each(out, welcome.seats);
  const auto own = wire::pack_each(out, welcome.own);
  const auto params = wire::pack_each(out, welcome.params, pack_param);
  return state_->finish(wire::CreateWelcome(out, welcome.version, scenario, world, seats,
                                            wire::pack(welcome.seat), own, params, welcome.seed,
                                            welcome.lockstep, welcome.deadline));
}

Bytes Encoder::encode(std::uint64_t turn, const Observation& seen) {
  wire::Builder& out = state_->begin();
  const auto scene = wire::pack(out, seen.scene);
  const auto own = wire::pack_each(out, seen.own);
  const auto match = wire::pack(out, seen.match);
  return state_->finish(wire::CreateObservation(out, turn, seen.tick, seen.time, scene, own, match,
                                                seen.canvas != nullptr));
}

Bytes Encoder::encode(const message::Update& update) {
  wire::Builder& out = state_->begin();
  const auto& [frame, status] = update;
  const auto scene = wire::pack(out, frame.snapshot.scene);
  const auto contacts = wire::pack(out, frame.snapshot.contacts);
  const auto ball_path = wire::pack(out, frame.snapshot.ball_path);
  const auto match = wire::pack(out, frame.match);
  const auto standings = wire::pack_standings(out, frame);
  const auto drawings = wire::pack_each(out, frame.drawings);
  const auto taken = out.CreateVector(status.taken);
  return state_->finish(wire::CreateSnapshot(out, frame.snapshot.tick, scene, contacts, ball_path,
                                             match, standings, drawings,
                                             static_cast<wire::Clock>(status.clock), status.speed,
                                             taken, static_cast<wire::Arming>(status.arming)));
}

Bytes Encoder::encode(const message::Events& events) {
  wire::Builder& out = state_->begin();
  return state_->finish(wire::CreateEvents(out, wire::pack_each(out, events.events)));
}

Bytes Encoder::encode(const message::Done& done) {
  wire::Builder& out = state_->begin();
  const auto state = done.state.empty() ? 0 : pack_state(out, done.state);
  return state_->finish(wire::CreateDone(out, done.request, done.tick, state));
}

Bytes Encoder::encode(const message::Error& error) {
  wire::Builder& out = state_->begin();
  return state_->finish(wire::CreateError(out, static_cast<wire::ErrorCode>(error.code),
                                          out.CreateString(error.message), error.fatal,
                                          error.request));
}

Bytes Encoder::encode(const message::End& end) {
  wire::Builder& out = state_->begin();
  return state_->finish(wire::CreateEnd(out, out.CreateString(end.result)));
}

}  // namespace omnipitch
