#include "omnipitch/bridge/camera/picture_file.h"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include <stb_image.h>
#include <stb_image_write.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {

Picture read_picture(const std::string& path) {
  constexpr int smallest = 16;  // pixels
  constexpr int largest = 8192;
  const auto close = [](std::FILE* opened) { std::fclose(opened); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file) {
    const std::string cause = std::strerror(errno);
    throw InputError("cannot open " + path + ": " + cause);
  }
  Picture picture;
  int channels = 0;
  if (stbi_info_from_file(file.get(), &picture.width, &picture.height, &channels) == 0)
    throw InputError(path + ": expected a PNG or JPEG picture");
  if (std::min(picture.width, picture.height) < smallest ||
      std::max(picture.width, picture.height) > largest) {
    throw InputError(concat(path, ": expected sides of ", smallest, " to ", largest,
                            " pixels, found ", picture.width, " by ", picture.height));
  }
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> pixels(
      stbi_load_from_file(file.get(), &picture.width, &picture.height, &channels, 3),
      stbi_image_free);
  if (!pixels) throw InputError(path + ": the picture is damaged or cut short");
  picture.rgb.assign(pixels.get(), pixels.get() + picture.offset_of(0, picture.height));
  return picture;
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
