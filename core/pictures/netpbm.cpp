#include <cctype>
#include <charconv>

#include "omnipitch/core/error.h"
#include "omnipitch/core/pictures/decoders.h"
#include "omnipitch/core/text.h"

namespace omnipitch::pictures {
namespace {

/// Netpbm's grey and colour formats, in text (P2, P3) and binary (P5, P6).
class NetpbmDecoder {
 public:
  explicit NetpbmDecoder(std::string_view file) : kind_(file[1]), rest_(file.substr(2)) {}

  StoredPicture decode(const PictureLimits& limits) {
    StoredPicture picture{.colours = kind_ == '3' || kind_ == '6' ? 3U : 1U};
    picture.width = take_number("the width");
    picture.height = take_number("the height");
    picture.white = take_number("the largest grey value");
    if (picture.white == 0 || picture.white > UINT16_MAX) {
      throw InputError(
          concat("its largest grey value is ", picture.white, "; expected 1 to 65535"));
    }
    check_size(picture, limits);

    const std::size_t samples = std::size_t{picture.width} * picture.height * picture.colours;
    if (kind_ == '2' || kind_ == '3') {
      take_text_samples(samples, picture);
    } else {
      take_binary_samples(samples, picture);
    }
    return picture;
  }

 private:
  void skip_line() { rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size())); }

  std::uint32_t take_number(std::string_view what) {
    while (!rest_.empty() && (rest_[0] == '#' || std::isspace(rest_[0] & 0xff) != 0)) {
      if (rest_[0] == '#') {
        skip_line();
      } else {
        rest_.remove_prefix(1);
      }
    }
    if (rest_.empty()) throw InputError(concat("it is cut short; expected ", what));

    std::uint32_t number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) throw InputError(concat("expected a whole number for ", what));
    rest_.remove_prefix(end - rest_.data());
    return number;
  }

  static void check_sample(std::uint32_t sample, std::uint32_t white) {
    if (sample <= white) return;
    throw InputError(concat("a pixel is ", sample, "; expected at most ", white, ", as it states"));
  }

  void take_text_samples(std::size_t samples, StoredPicture& picture) {
    for (std::size_t i = 0; i < samples; ++i) {
      const std::uint32_t sample = take_number("each pixel");
      check_sample(sample, picture.white);
      if (picture.white > 255) picture.bytes.push_back(static_cast<std::uint8_t>(sample / 256));
      picture.bytes.push_back(static_cast<std::uint8_t>(sample));
    }
  }

  /// One white-space byte ends the header. A pixel may look like another, so the line ends of
  /// Windows and a last comment count as header only where the file has bytes to spare for them.
  void take_binary_samples(std::size_t samples, StoredPicture& picture) {
    const std::size_t size = samples * picture.bytes_per_sample();
    if (rest_.starts_with('#')) skip_line();
    if (rest_.starts_with("\r\n") && rest_.size() >= size + 2) rest_.remove_prefix(1);
    if (!rest_.empty()) rest_.remove_prefix(1);
    if (rest_.starts_with('#') && rest_.size() > size && rest_[rest_.size() - size - 1] == '\n') {
      rest_.remove_prefix(rest_.size() - size);
    }
    if (rest_.size() < size) {
      throw InputError(concat("it is cut short: ", picture.width, " x ", picture.height,
                              " pixels take ", size, " bytes, but it has ", rest_.size()));
    }
    picture.bytes.assign(rest_.begin(), rest_.begin() + static_cast<std::ptrdiff_t>(size));
    if (picture.white == UINT8_MAX || picture.white == UINT16_MAX) return;
    for (std::size_t i = 0; i < samples; ++i) check_sample(picture.sample(i), picture.white);
  }

  char kind_;
  std::string_view rest_;
};

}  // namespace

StoredPicture decode_netpbm(std::string_view file, const PictureLimits& limits) {
  return NetpbmDecoder(file).decode(limits);
}

}  // namespace omnipitch::pictures
