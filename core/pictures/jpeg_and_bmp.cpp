#include <algorithm>
#include <memory>
#include <utility>

#include <stb_image.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/pictures/decoders.h"
#include "omnipitch/core/text.h"

namespace omnipitch::pictures {
namespace {

/// stb_image goes on with zeros past the end of a file, so its reading is watched.
struct WatchedInput {
  std::string_view rest;
  bool has_run_out = false;

  static int read(void* self, char* into, int size) {
    auto& input = *static_cast<WatchedInput*>(self);
    const std::size_t count = input.rest.copy(into, size);
    input.rest.remove_prefix(count);
    if (count == 0) input.has_run_out = true;
    return static_cast<int>(count);
  }
  static void skip(void* self, int count) {
    std::string_view& bytes = static_cast<WatchedInput*>(self)->rest;
    bytes.remove_prefix(std::min<std::size_t>(count, bytes.size()));
  }
  static int is_at_end(void* self) {
    return static_cast<WatchedInput*>(self)->rest.empty() ? 1 : 0;
  }
};

constexpr stbi_io_callbacks watched_reading{
    .read = WatchedInput::read, .skip = WatchedInput::skip, .eof = WatchedInput::is_at_end};

/// `densest` is the most pixels that one byte of the format can stand for.
StoredPicture decode_with_stb(std::string_view file, const PictureLimits& limits,
                              std::string_view format, std::uint64_t densest) {
  const auto refuse = [&] {
    throw InputError(
        concat("it is a damaged ", format, " file, or of a rare kind; save it as PNG"));
  };
  int width = 0;
  int height = 0;
  int channels = 0;
  WatchedInput input{.rest = file};
  if (stbi_info_from_callbacks(&watched_reading, &input, &width, &height, &channels) == 0) refuse();
  // A BMP with its top row first has a negative height.
  StoredPicture picture{.width = static_cast<std::uint32_t>(width),
                        .height = static_cast<std::uint32_t>(std::abs(std::int64_t{height})),
                        .colours = channels >= 3 ? 3U : 1U,
                        .has_alpha = channels % 2 == 0};
  check_size(picture, limits);
  if (std::uint64_t{picture.width} * picture.height > densest * file.size())
    throw InputError("it is cut short");

  input = {.rest = file};
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_callbacks(&watched_reading, &input, &width, &height, &channels,
                               static_cast<int>(picture.samples_per_pixel())),
      stbi_image_free);
  if (input.has_run_out) throw InputError("it is cut short");
  if (!pixels || std::cmp_not_equal(width, picture.width) ||
      std::cmp_not_equal(height, picture.height))
    refuse();
  picture.bytes.assign(pixels.get(), pixels.get() + picture.row_size() * picture.height);
  return picture;
}

}  // namespace

StoredPicture decode_jpeg(std::string_view file, const PictureLimits& limits) {
  constexpr std::uint64_t densest = 512;  // a bit for each block of 8 x 8
  StoredPicture picture = decode_with_stb(file, limits, "JPEG", densest);
  picture.orientation = read_orientation(file);
  return picture;
}

StoredPicture decode_bmp(std::string_view file, const PictureLimits& limits) {
  constexpr std::uint64_t densest = 8;
  return decode_with_stb(file, limits, "BMP", densest);
}

}  // namespace omnipitch::pictures
