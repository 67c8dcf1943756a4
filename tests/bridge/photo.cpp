#include "photo.h"

#include <algorithm>

#include <stb_image_write.h>

#include "omnipitch/bridge/camera/picture_file.h"
#include "support/files.h"

namespace omnipitch::bridge {
namespace {

void set_pixel(Picture& picture, int x, int y, Vec3 colour) {
  std::size_t offset = picture.offset_of(x, y);
  for (const double level : {colour.x, colour.y, colour.z})
    picture.rgb[offset++] = static_cast<std::uint8_t>(std::clamp(level + 0.5, 0.0, 255.0));
}

void smooth(std::vector<std::uint8_t>& bytes, std::size_t stride) {
  const std::vector<std::uint8_t> sharp = bytes;
  for (std::size_t i = stride; i + stride < bytes.size(); ++i)
    bytes[i] =
        static_cast<std::uint8_t>((sharp[i - stride] + 2 * sharp[i] + sharp[i + stride] + 2) / 4);
}

}  // namespace

Picture with_flaws(Picture picture, const Flaws& flaws) {
  for (int pass = 0; pass < flaws.blur; ++pass) {
    smooth(picture.rgb, picture.offset_of(1, 0));
    smooth(picture.rgb, picture.offset_of(0, 1));
  }
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Vec2 place{2.0 * x / picture.width - 1.0, 2.0 * y / picture.height - 1.0};
      const double glare = flaws.glare * std::exp(-square(distance(place, {0.3, -0.2}) / 0.4));
      const double shade = 1.0 - flaws.dimming * dot(place, place) / 2;
      set_pixel(picture, x, y,
                scaled(picture.colour_at(x, y) * shade + Vec3{glare, glare, glare}, flaws.light));
    }
  }
  return picture;
}

Picture painted(int width, int height, const std::function<Vec3(Vec2)>& paint) {
  Picture picture = blank_picture(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      Vec3 sum;
      for (const Vec2 offset : {Vec2{-0.25, -0.25}, {0.25, -0.25}, {-0.25, 0.25}, {0.25, 0.25}})
        sum = sum + paint(Vec2{1.0 * x, 1.0 * y} + offset);
      set_pixel(picture, x, y, sum / 4);
    }
  }
  return picture;
}

std::string jpeg_of(const Picture& picture) {
  constexpr int quality = 75;
  std::string bytes;
  const auto append = [](void* into, void* more, int count) {
    static_cast<std::string*>(into)->append(static_cast<const char*>(more), count);
  };
  stbi_write_jpg_to_func(append, &bytes, picture.width, picture.height, 3, picture.rgb.data(),
                         quality);
  return bytes;
}

Picture compressed(const Picture& picture) {
  TempFolder folder;
  return read_picture(folder.write("picture.jpg", jpeg_of(picture)));
}

}  // namespace omnipitch::bridge
