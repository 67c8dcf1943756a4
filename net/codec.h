#pragma once

#include <memory>

#include "omnipitch/net/protocol/framing.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch {

/// Turns messages into frames, length included. Each result is valid until the next call.
class Encoder {
 public:
  Encoder();
  ~Encoder();
  Encoder(Encoder&&) noexcept;
  Encoder& operator=(Encoder&&) noexcept;

  Bytes encode(const message::Hello& hello);
  Bytes encode(const message::Commands& commands);
  Bytes encode(const message::Subscribe& subscribe);
  Bytes encode(const message::Control& control);

  Bytes encode(const message::Welcome& welcome);
  Bytes encode(std::uint64_t turn, const Observation& seen);
  Bytes encode(const message::Update& update);
  Bytes encode(const message::Events& events);
  Bytes encode(const message::Done& done);
  Bytes encode(const message::Error& error);
  Bytes encode(const message::End& end);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// These verify the bytes of one message, without its length, and throw `ProtocolError`.
// They reuse the memory of `into` where it holds the same kind of message.
void decode(Bytes bytes, message::FromClient& into);
void decode(Bytes bytes, message::FromServer& into);

}  // namespace omnipitch
