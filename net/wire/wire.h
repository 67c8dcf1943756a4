#pragma once

#include <span>

#include <state_generated.h>

#include "omnipitch/net/protocol/framing.h"
#include "omnipitch/net/protocol/messages.h"

// Between core's types and the schema's, for both the protocol and the log.
// `unpack` takes verified tables, and throws `ProtocolError` where their contents make no sense.
namespace omnipitch::wire {

using Builder = flatbuffers::FlatBufferBuilder;
using flatbuffers::Offset;
template <class Table>
using Tables = flatbuffers::Vector<Offset<Table>>;

[[noreturn]] inline void malformed(const std::string& problem) {
  throw ProtocolError(message::ErrorCode::Malformed, problem);
}

/// Whether the bytes are a FlatBuffer with that root, and safe to read.
template <class Root>
bool verify(Bytes bytes) {
  // Tables may be shared, so a small buffer could otherwise stand for a million of them.
  constexpr flatbuffers::uoffset_t deepest = 16;
  const auto most_tables = static_cast<flatbuffers::uoffset_t>(bytes.size() / 4 + 1);
  flatbuffers::Verifier verifier(bytes.data(), bytes.size(), deepest, most_tables);
  return bytes.size() >= sizeof(flatbuffers::uoffset_t) && verifier.VerifyBuffer<Root>(nullptr);
}

/// Core's enums have the same numbers as the schema's.
template <class Ours, class Theirs>
Ours unpack_enum(Theirs value, const char* name) {
  if (value > Theirs::MAX) {
    malformed(std::string("unknown ") + name + " " + std::to_string(static_cast<int>(value)));
  }
  return static_cast<Ours>(value);
}

inline Vec2 pack(omnipitch::Vec2 v) { return {v.x, v.y}; }
inline omnipitch::Vec2 unpack(const Vec2& v) { return {v.x(), v.y()}; }
inline omnipitch::Vec2 unpack(const Vec2* v) {
  return v != nullptr ? unpack(*v) : omnipitch::Vec2{};
}
inline std::string unpack(const flatbuffers::String* text) { return flatbuffers::GetString(text); }

inline std::int32_t pack(std::optional<BodyId> id) {
  return id ? static_cast<std::int32_t>(*id) : -1;
}
inline std::optional<BodyId> unpack_id(std::int32_t id) {
  return id < 0 ? std::nullopt : std::optional<BodyId>(id);
}
inline double pack(std::optional<double> time) { return time.value_or(-1.0); }
inline std::optional<double> unpack_time(double time) {
  return time < 0.0 ? std::nullopt : std::optional(time);
}

Offset<World> pack(Builder& out, const omnipitch::World& world);
Offset<Seat> pack(Builder& out, const omnipitch::Seat& seat);
Offset<RobotSpec> pack(Builder& out, const omnipitch::RobotSpec& spec);
omnipitch::RobotSpec unpack(const RobotSpec& spec);
Offset<OccupancyMap> pack(Builder& out, const omnipitch::OccupancyMap& map);
omnipitch::OccupancyMap unpack(const OccupancyMap& map);
omnipitch::World unpack(const World& world);
std::vector<omnipitch::Seat> unpack(const Tables<Seat>& seats, const omnipitch::World& world);

Offset<Tables<Sensor>> pack_sensors(Builder& out, const omnipitch::RobotSpec& spec);
Offset<Tables<Readings>> pack_readings(Builder& out, const Onboard& onboard);
void unpack_sensors(const Tables<Sensor>* sensors, omnipitch::RobotSpec& into);
void unpack_readings(const Tables<Readings>* readings, Onboard& into);

Offset<Scene> pack(Builder& out, const omnipitch::Scene& scene);
Offset<OwnBody> pack(Builder& out, const omnipitch::OwnBody& body);
Offset<Command> pack(Builder& out, const message::BodyCommand& order);
Offset<Place> pack(Builder& out, const Placement& placement);
Offset<SetGoal> pack(Builder& out, const NewGoal& change);
Offset<AskReferee> pack(Builder& out, const RefereeRequest& request);
Offset<Tables<Standing>> pack_standings(Builder& out, const Frame& frame);
Offset<flatbuffers::Vector<const Contact*>> pack(Builder& out,
                                                 std::span<const omnipitch::Contact> contacts);
Offset<flatbuffers::Vector<const Vec2*>> pack(Builder& out, std::span<const omnipitch::Vec2> path);
void unpack(const Scene& scene, omnipitch::Scene& into);
void unpack(const Tables<OwnBody>& bodies, std::vector<omnipitch::OwnBody>& into);
message::BodyCommand unpack(const Command& command);
Placement unpack(const Place& place);
NewGoal unpack(const SetGoal& change);
RefereeRequest unpack(const AskReferee& request);
omnipitch::Contact unpack(const Contact& contact);
/// The frame's scene is already there.
void unpack_standings(const Tables<Standing>& standings, Frame& into);

/// Null for free play.
Offset<MatchState> pack(Builder& out, const omnipitch::MatchState& match);
Offset<Event> pack(Builder& out, const omnipitch::Event& event);
omnipitch::MatchState unpack(const MatchState* match);
omnipitch::Event unpack(const Event& event);

Offset<Layer> pack(Builder& out, const omnipitch::Layer& layer);
Offset<SeatDrawing> pack(Builder& out, const omnipitch::SeatDrawing& drawing);
omnipitch::Layer unpack(const Layer& layer);
omnipitch::SeatDrawing unpack(const SeatDrawing& drawing);

/// A list of tables, each made by `pack_one(out, item)`.
template <class Items, class PackOne>
auto pack_each(Builder& out, const Items& items, PackOne pack_one) {
  std::vector<decltype(pack_one(out, *items.begin()))> offsets;
  offsets.reserve(items.size());
  for (const auto& item : items) offsets.push_back(pack_one(out, item));
  return out.CreateVector(offsets);
}

template <class Items>
auto pack_each(Builder& out, const Items& items) {
  return pack_each(out, items, [](Builder& to, const auto& item) { return pack(to, item); });
}

/// A list of structs, each made by `pack_one(item)`.
template <class Items, class PackOne>
auto pack_structs(Builder& out, const Items& items, PackOne pack_one) {
  decltype(pack_one(*items.begin()))* packed = nullptr;
  const auto offset = out.CreateUninitializedVectorOfStructs(items.size(), &packed);
  for (const auto& item : items) *packed++ = pack_one(item);
  return offset;
}

/// The verifier does not check that a list's items are aligned, and doubles must be.
template <class Item>
const flatbuffers::Vector<Item>& aligned(const flatbuffers::Vector<Item>* list) {
  const auto address = reinterpret_cast<std::uintptr_t>(list->Data());
  if (list->size() > 0 && address % alignof(std::remove_pointer_t<Item>) != 0) {
    malformed("malformed message: a list is not aligned");
  }
  return *list;
}

/// Replaces the contents of `into`. A list that is absent is empty.
template <class List, class Items>
void unpack_each(const List* list, Items& into) {
  into.clear();
  if (list == nullptr) return;
  for (const auto* item : aligned(list)) into.push_back(unpack(*item));
}

}  // namespace omnipitch::wire
