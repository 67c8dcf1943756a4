#include "omnipitch/net/protocol/framing.h"

#include <algorithm>
#include <string>
#include <utility>

#include "omnipitch/net/protocol/messages.h"

namespace omnipitch {
namespace {

constexpr std::size_t least_read_space = 4096;  // bytes

}  // namespace

std::span<std::uint8_t> FrameReader::space() {
  if (begin_ > 0) {
    std::copy(buffer_.data() + begin_, buffer_.data() + end_, buffer_.data());
    end_ -= std::exchange(begin_, 0);
  }
  if (buffer_.size() - end_ < least_read_space) buffer_.resize(2 * end_ + least_read_space);
  return std::span(buffer_).subspan(end_);
}

std::optional<Bytes> FrameReader::next() {
  if (end_ - begin_ < frame_header_size) return std::nullopt;

  std::size_t size = 0;
  for (std::size_t i = 0; i < frame_header_size; ++i) {
    size |= std::size_t{buffer_[begin_ + i]} << (8 * i);
  }
  if (size > largest_) {
    throw ProtocolError(message::ErrorCode::TooLarge,
                        "a message of " + std::to_string(size) +
                            " bytes is too large; the limit is " + std::to_string(largest_) +
                            ". Each starts with its length in 32 little-endian bits");
  }
  if (end_ - begin_ < frame_header_size + size) return std::nullopt;

  const std::uint8_t* start = buffer_.data() + begin_ + frame_header_size;
  message_.assign(start, start + size);
  begin_ += frame_header_size + size;
  return message_;
}

}  // namespace omnipitch
