#pragma once

#include <string>
#include <vector>

#include "omnipitch/bridge/vision/image/colours.h"

namespace omnipitch::bridge {

/// Just enough of PDF to print shapes at their true size. Lengths are in m from the middle of the
/// page, with x right and y up.
class Pdf {
 public:
  void add_page(Vec2 size);
  /// As one shape, so that no seam shows between them.
  void fill_polygons(const std::vector<std::vector<Vec2>>& polygons, Rgb colour);
  /// Only ASCII shows.
  void write_text(Vec2 start, const std::string& text);

  [[nodiscard]] std::string bytes() const;

 private:
  struct Page {
    Vec2 size;
    std::string content;
  };

  [[nodiscard]] std::string point_text(Vec2 point) const;

  std::vector<Page> pages_;
};

}  // namespace omnipitch::bridge
