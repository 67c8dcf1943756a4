#include "omnipitch/bridge/tools/pdf.h"

#include <fmt/core.h>

namespace omnipitch::bridge {
namespace {

constexpr double points_per_metre = 72 / 0.0254;

}  // namespace

void Pdf::add_page(Vec2 size) { pages_.push_back({.size = size}); }

void Pdf::fill_polygons(const std::vector<std::vector<Vec2>>& polygons, Rgb colour) {
  std::string& content = pages_.back().content;
  content +=
      fmt::format("{:.3f} {:.3f} {:.3f} rg\n", colour.x / 255, colour.y / 255, colour.z / 255);
  for (const std::vector<Vec2>& polygon : polygons) {
    for (const Vec2& corner : polygon)
      content += point_text(corner) + (&corner == polygon.data() ? " m " : " l ");
    content += "h\n";
  }
  content += "f\n";
}

void Pdf::write_text(Vec2 start, const std::string& text) {
  std::string escaped;
  for (const char letter : text) {
    if (letter == '(' || letter == ')' || letter == '\\') escaped += '\\';
    escaped += letter < ' ' || letter > '~' ? '?' : letter;
  }
  pages_.back().content +=
      fmt::format("0 g BT /F 10 Tf {} Td ({}) Tj ET\n", point_text(start), escaped);
}

std::string Pdf::point_text(Vec2 point) const {
  const Vec2 place = (point + pages_.back().size / 2) * points_per_metre;
  return fmt::format("{:.3f} {:.3f}", place.x, place.y);
}

std::string Pdf::bytes() const {
  // Objects count from 1: the catalogue, the list of pages, the font, then each page and its
  // content.
  std::string kids;
  for (std::size_t page = 0; page < pages_.size(); ++page)
    kids += fmt::format("{} 0 R ", 4 + 2 * page);
  std::vector<std::string> objects{
      "<< /Type /Catalog /Pages 2 0 R /ViewerPreferences << /PrintScaling /None >> >>",
      fmt::format("<< /Type /Pages /Kids [{}] /Count {} >>", kids, pages_.size()),
      "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"};
  for (const auto& [size, content] : pages_) {
    objects.push_back(
        fmt::format("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {:.2f} {:.2f}] "
                    "/Resources << /Font << /F 3 0 R >> >> /Contents {} 0 R >>",
                    size.x * points_per_metre, size.y * points_per_metre, objects.size() + 2));
    objects.push_back(
        fmt::format("<< /Length {} >>\nstream\n{}\nendstream", content.size(), content));
  }

  std::string file = "%PDF-1.6\n";
  std::string index = fmt::format("xref\n0 {}\n0000000000 65535 f \n", objects.size() + 1);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    index += fmt::format("{:010} 00000 n \n", file.size());
    file += fmt::format("{} 0 obj\n{}\nendobj\n", i + 1, objects[i]);
  }
  return file + index +
         fmt::format("trailer\n<< /Size {} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n",
                     objects.size() + 1, file.size());
}

}  // namespace omnipitch::bridge
