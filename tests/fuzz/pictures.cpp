#include "harness.h"
#include "omnipitch/bridge/camera/ppm_stream.h"

namespace omnipitch::fuzz {
namespace {

void check_size(const bridge::Picture& picture) {
  if (picture.rgb.size() != picture.offset_of(0, picture.height))
    throw std::logic_error("a picture's pixels do not match its size");
}

void feed_ppm_stream(Bytes input) {
  constexpr std::size_t bytes_at_once = 100;
  bridge::PpmStream stream("fuzz");
  bridge::Picture picture;
  allowing<InputError>([&] {
    while (!input.empty()) {
      const std::size_t count = std::min({input.size(), stream.room().size(), bytes_at_once});
      std::copy_n(input.begin(), count, stream.room().begin());
      input = input.subspan(count);
      if (stream.advance(count, picture)) check_size(picture);
    }
  });
}

Seeds ppm_stream_seeds() {
  const std::string pixels(std::size_t{16} * 16 * 3, 'a');
  return {"P6\n16 16\n255\n" + pixels + "P6\n# a comment\n16 16\n255\n" + pixels};
}

}  // namespace

std::vector<Target> picture_targets() {
  return {{"ppm-stream", feed_ppm_stream, ppm_stream_seeds}};
}

}  // namespace omnipitch::fuzz
