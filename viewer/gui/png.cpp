#include <cerrno>
#include <cstdio>
#include <cstring>

#include <png.h>

#include "omnipitch/core/error.h"
#include "omnipitch/viewer/gui/image.h"

namespace omnipitch::viewer {

void write_png(const Image& image, const std::string& path) {
  const auto failure = [&] { return "cannot write " + path + ": " + std::strerror(errno); };
  const std::vector<std::uint8_t> bytes = image.rgb();
  png_image png{.version = PNG_IMAGE_VERSION,
                .width = static_cast<png_uint_32>(image.width),
                .height = static_cast<png_uint_32>(image.height),
                .format = PNG_FORMAT_RGB};

  std::FILE* file = std::fopen(path.c_str(), "wb");
  if (file == nullptr) throw InputError(failure());
  const bool is_written = png_image_write_to_stdio(&png, file, 0, bytes.data(), 0, nullptr) != 0;
  if (std::fclose(file) != 0 || !is_written) throw std::runtime_error(failure());
}

}  // namespace omnipitch::viewer
