#pragma once

#include "omnipitch/bridge/links/bytes.h"

// The LEGO NXT's direct commands. A telegram is a 16-bit length, a type, an opcode and arguments.
namespace omnipitch::bridge::nxt {

inline constexpr std::size_t length_bytes = 2;
inline constexpr std::size_t longest_body = 64;

// Types
inline constexpr std::uint8_t wants_reply = 0x00;
inline constexpr std::uint8_t reply = 0x02;
inline constexpr std::uint8_t wants_no_reply = 0x80;

// Opcodes. "ls" is the low-speed bus, on which the sonar sits.
inline constexpr std::uint8_t set_output_state = 0x04;
inline constexpr std::uint8_t set_input_mode = 0x05;
inline constexpr std::uint8_t keep_alive = 0x0D;
inline constexpr std::uint8_t ls_get_status = 0x0E;
inline constexpr std::uint8_t ls_write = 0x0F;
inline constexpr std::uint8_t ls_read = 0x10;

// A reply's status
inline constexpr std::uint8_t success = 0x00;
inline constexpr std::uint8_t pending = 0x20;
inline constexpr std::uint8_t not_configured = 0xE0;

inline constexpr int full_power = 100;
inline constexpr std::uint8_t powered_low_speed = 0x0B;  // the sonar's sensor type
inline constexpr std::uint8_t no_echo = 255;
inline constexpr double sonar_unit = 0.01;  // m

inline void append_telegram(Bytes& out, ByteSpan body) {
  append_u16(out, static_cast<std::uint16_t>(body.size()));
  for (const std::uint8_t byte : body) out.push_back(byte);
}

inline void append_telegram(Bytes& out, std::initializer_list<std::uint8_t> body) {
  append_telegram(out, ByteSpan(body.begin(), body.size()));
}

/// Calls `visit(body)` for each whole telegram in `in`, and removes it. There is no checksum, so
/// only an impossible length or type shows that bytes were lost.
template <class IsType, class Visit>
void take_telegrams(Bytes& in, IsType is_type, Visit visit) {
  std::size_t start = 0;
  while (start + length_bytes < in.size()) {
    const std::size_t size = u16_at(in, start);
    const ByteSpan rest = ByteSpan(in).subspan(start + length_bytes);
    if (size < 2 || size > longest_body || !is_type(rest[0])) {
      ++start;
      continue;
    }
    if (rest.size() < size) break;
    visit(rest.first(size));
    start += length_bytes + size;
  }
  drop_front(in, start);
}

}  // namespace omnipitch::bridge::nxt
