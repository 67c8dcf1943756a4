#include "omnipitch/bridge/camera/picture_file.h"

#include <array>
#include <utility>

#include <stb_image_write.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/pictures/stored_picture.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

/// How a pixel that is shown leads to the stored one: x and y are swapped, and then each mirrored.
struct PictureTurn {
  bool swaps = false;
  bool mirrors_x = false;
  bool mirrors_y = false;
};

/// For the orientations 1 to 8 of Exif.
constexpr auto picture_turns = std::to_array<PictureTurn>({
    {},
    {.mirrors_x = true},
    {.mirrors_x = true, .mirrors_y = true},
    {.mirrors_y = true},
    {.swaps = true},
    {.swaps = true, .mirrors_y = true},
    {.swaps = true, .mirrors_x = true, .mirrors_y = true},
    {.swaps = true, .mirrors_x = true},
});

Picture as_shown(const StoredPicture& stored) {
  const PictureTurn& turn = picture_turns.at(stored.orientation - 1);
  Picture shown = blank_picture(static_cast<int>(turn.swaps ? stored.height : stored.width),
                                static_cast<int>(turn.swaps ? stored.width : stored.height));
  auto level = shown.rgb.begin();
  for (int y = 0; y < shown.height; ++y) {
    for (int x = 0; x < shown.width; ++x) {
      std::size_t column = turn.swaps ? y : x;
      std::size_t row = turn.swaps ? x : y;
      if (turn.mirrors_x) column = stored.width - 1 - column;
      if (turn.mirrors_y) row = stored.height - 1 - row;
      const std::size_t first = (row * stored.width + column) * stored.samples_per_pixel();
      for (std::size_t colour = 0; colour < 3; ++colour) {
        const std::uint32_t sample = stored.sample(first + (stored.colours == 3 ? colour : 0));
        *level++ = static_cast<std::uint8_t>((sample * 255 + stored.white / 2) / stored.white);
      }
    }
  }
  return shown;
}

}  // namespace

Picture read_picture(const std::string& path) {
  const auto bytes = Sources().open_binary(path);
  if (!bytes) throw InputError("there is no picture file " + path);
  try {
    return as_shown(decode_picture(
        *bytes, {.shortest_side = shortest_picture_side, .longest_side = longest_picture_side}));
  } catch (const InputError& cause) {
    throw InputError(concat("cannot read ", path, ": ", cause.what()));
  }
}

std::string png_of(const Picture& picture) {
  std::string png;
  const auto append = [](void* into, void* bytes, int count) {
    static_cast<std::string*>(into)->append(static_cast<const char*>(bytes), count);
  };
  stbi_write_png_to_func(append, &png, picture.width, picture.height, 3, picture.rgb.data(), 0);
  return png;
}

}  // namespace omnipitch::bridge
