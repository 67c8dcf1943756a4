#pragma once

#include <span>
#include <string>

#include "omnipitch/bridge/camera/picture.h"

namespace omnipitch::bridge {

/// Cuts a stream of binary PPM pictures, each of which states its own size, into pictures.
class PpmStream {
 public:
  /// `name` is for messages.
  explicit PpmStream(std::string name) : name_(std::move(name)) {}

  /// Where the next bytes are to be read to.
  [[nodiscard]] std::span<std::uint8_t> room();

  /// `count` bytes of that were filled. Returns true where they end a picture, and then gives it.
  /// Throws `InputError`.
  [[nodiscard]] bool advance(std::size_t count, Picture& picture);

 private:
  void read_header_byte();

  std::string name_;
  std::uint8_t header_byte_ = 0;
  std::vector<std::string> words_{1};  // of the header so far
  bool is_in_comment_ = false;
  Picture next_;  // empty until its header is whole
  std::size_t filled_ = 0;
};

}  // namespace omnipitch::bridge
