#include <stb_image_write.h>

#include "harness.h"
#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/bridge/camera/ppm_stream.h"
#include "omnipitch/core/files/output_file.h"
#include "support/exif.h"

namespace omnipitch::fuzz {
namespace {

void check_size(const bridge::Picture& picture) {
  if (picture.rgb.size() != picture.offset_of(0, picture.height))
    throw std::logic_error("a picture's pixels do not match its size");
}

void feed_photograph(Bytes input) {
  static const std::string path = file_in_memory();
  OutputFile(path).write(text_of(input));
  allowing<InputError>([&] { check_size(bridge::read_picture(path)); });
}

Seeds photograph_seeds() {
  const bridge::Picture picture = bridge::blank_picture(16, 17);
  const auto append = [](void* into, void* bytes, int count) {
    static_cast<std::string*>(into)->append(static_cast<const char*>(bytes), count);
  };
  std::string jpeg;
  std::string bmp;
  stbi_write_jpg_to_func(append, &jpeg, picture.width, picture.height, 3, picture.rgb.data(), 75);
  stbi_write_bmp_to_func(append, &bmp, picture.width, picture.height, 3, picture.rgb.data());
  return {with_orientation(jpeg, 6), bmp, bridge::png_of(picture),
          "P5 16 16 1000\n" + std::string(512, '\1')};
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
  return {{"photograph", feed_photograph, photograph_seeds},
          {"ppm-stream", feed_ppm_stream, ppm_stream_seeds}};
}

}  // namespace omnipitch::fuzz
