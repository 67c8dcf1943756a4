#include "omnipitch/bridge/camera/ppm_stream.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <utility>

#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

std::span<std::uint8_t> PpmStream::room() {
  return next_.rgb.empty() ? std::span(&header_byte_, 1) : std::span(next_.rgb).subspan(filled_);
}

bool PpmStream::advance(std::size_t count, Picture& picture) {
  if (count == 0) return false;
  if (next_.rgb.empty()) {
    read_header_byte();
    return false;
  }
  filled_ += count;
  if (filled_ < next_.rgb.size()) return false;
  filled_ = 0;
  picture = std::exchange(next_, {});
  return true;
}

void PpmStream::read_header_byte() {
  constexpr std::size_t longest_word = 8;
  const auto refuse = [&] {
    throw InputError(concat(name_,
                            ": expected binary PPM pictures with 8 bits a colour, and sides of ",
                            shortest_picture_side, " to ", longest_picture_side, " pixels"));
  };
  is_in_comment_ = header_byte_ == '#' || (is_in_comment_ && header_byte_ != '\n');
  if (is_in_comment_) return;
  if (std::isspace(header_byte_) == 0) {
    words_.back() += static_cast<char>(header_byte_);
    if (words_.back().size() > longest_word) refuse();
    return;
  }
  if (words_.back().empty()) return;
  if (words_.size() < 4) return words_.resize(words_.size() + 1);

  const int width = std::atoi(words_[1].c_str());
  const int height = std::atoi(words_[2].c_str());
  if (words_[0] != "P6" || words_[3] != "255" || std::min(width, height) < shortest_picture_side ||
      std::max(width, height) > longest_picture_side)
    refuse();
  next_ = blank_picture(width, height);
  words_.assign(1, {});
}

}  // namespace omnipitch::bridge
