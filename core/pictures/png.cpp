#include <array>
#include <csetjmp>
#include <cstdio>

#include <png.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/pictures/decoders.h"
#include "omnipitch/core/text.h"

namespace omnipitch::pictures {
namespace {

/// libpng's simplified interface would apply gamma, and so move greys across a map's thresholds.
class PngDecoder {
 public:
  explicit PngDecoder(std::string_view file)
      : rest_(file),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, this, on_read);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  StoredPicture decode(const PictureLimits& limits) {
    int passes = 1;
    attempt([&] {
      png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // ours have a better message
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);  // such as texts
      png_read_info(png_, info_);
    });
    StoredPicture picture{.width = png_get_image_width(png_, info_),
                          .height = png_get_image_height(png_, info_)};
    check_size(picture, limits);
    constexpr std::size_t best_compression = 1032;  // of deflate
    if (png_get_rowbytes(png_, info_) * picture.height / best_compression > rest_.size()) {
      throw InputError("it is cut short");
    }

    attempt([&] {
      png_set_expand(png_);  // a palette to RGB, few bits to 8, a transparent colour to alpha
      passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    const int channels = png_get_channels(png_, info_);
    picture.colours = channels >= 3 ? 3 : 1;
    picture.has_alpha = channels % 2 == 0;
    picture.white = png_get_bit_depth(png_, info_) == 16 ? UINT16_MAX : UINT8_MAX;
    check_size(picture, limits);

    picture.bytes.resize(picture.row_size() * picture.height);
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t start = 0; start < picture.bytes.size(); start += picture.row_size())
        attempt([&] { png_read_row(png_, &picture.bytes[start], nullptr); });
    }
    return picture;
  }

 private:
  /// libpng jumps out of `calls` on an error, so they may hold nothing that has a destructor.
  template <class Calls>
  void attempt(Calls calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) {  // NOLINT(cert-err52-cpp): libpng has no other way
      throw InputError(concat("it is a damaged PNG file: ", printable(error_.data())));
    }
    calls();
  }

  static void on_read(png_structp png, png_bytep into, std::size_t size) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (rest.size() < size) png_error(png, "cut short");
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(into), size));
  }

  static void on_error(png_structp png, png_const_charp message) {
    auto& error = static_cast<PngDecoder*>(png_get_error_ptr(png))->error_;
    std::snprintf(error.data(), error.size(), "%s", message);
    png_longjmp(png, 1);
  }

  static void on_warning(png_structp, png_const_charp) {}

  std::string_view rest_;
  std::array<char, 200> error_{};
  png_structp png_;
  png_infop info_;
};

}  // namespace

StoredPicture decode_png(std::string_view file, const PictureLimits& limits) {
  return PngDecoder(file).decode(limits);
}

}  // namespace omnipitch::pictures
