#include "omnipitch/viewer/field/painter.h"

#include <cfloat>

#include "omnipitch/viewer/field/clipping.h"
#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

// What can be drawn before the budget is reset.
constexpr double vertex_budget = 400'000;
constexpr double coverage_budget = 24;  // times that it can cover the view

constexpr std::size_t longest_run = 4096;  // points; Dear ImGui counts vertices in 16 bits

// In pixels.
constexpr double guard_margin = 64;
constexpr double widest_line = 2 * guard_margin;
constexpr double shortest_step = 0.3;
constexpr double trail_step = 5;
constexpr double roundness = 0.12;  // by which a polygon may miss its circle

int count_sides(double radius, double angle) {
  const double sides = angle * std::sqrt(radius / (8 * roundness));
  return static_cast<int>(std::clamp(std::ceil(sides), 8.0, 256.0));
}

/// Calls `take` with `count` unit vectors, `step` radians apart.
template <class Take>
void sweep(double start, double step, int count, Take take) {
  const Vec2 turn = direction(step);
  Vec2 along = direction(start);
  for (int i = 0; i < count; ++i, along = from_frame(along, turn)) take(along);
}

}  // namespace

Painter::Painter(const Camera& camera)
    : camera_(camera),
      list_(*ImGui::GetWindowDrawList()),
      scale_(camera.pixels_per_metre()),
      metres_per_point_(Gui::current().scale() / scale_),
      guard_(camera.viewport().grown(guard_margin)) {
  reset_budget();
}

void Painter::reset_budget() {
  vertices_left_ = vertex_budget;
  pixels_left_ = coverage_budget * guard_.width() * guard_.height();
}

bool Painter::spend(std::size_t vertices, double pixels) {
  vertices_left_ -= static_cast<double>(vertices);
  pixels_left_ -= pixels;
  return !is_over_budget();
}

DrawOptions Painter::draw_options() const {
  const auto [low, high] = camera_.viewport();
  return {.metres_per_point = metres_per_point_,
          .visible = {camera_.to_field({low.x, high.y}), camera_.to_field({high.x, low.y})}};
}

Disc Painter::to_screen(const Disc& disc) const {
  return {camera_.to_screen(disc.centre), disc.radius * scale_};
}

bool Painter::sees(const Disc& disc) const {
  const auto [centre, radius] = to_screen(disc);
  return radius >= 0 && radius < FLT_MAX && guard_.grown(radius).contains(centre);
}

void Painter::paint(const Drawing& drawing) {
  for (const auto& [shape, style] : drawing.shapes) paint(shape, style);
}

void Painter::paint(const Shape& shape, const ShapeStyle& style) {
  const std::vector<Vec2>& places = shape.points;
  if (places.empty()) return;
  switch (shape.kind) {
    case ShapeKind::Path: styled_path(places, shape.colour, style); break;
    case ShapeKind::Area:
      if (style.is_axis_aligned) {
        rectangle(places[0], places[places.size() / 2], shape.colour);
      } else {
        area(places, shape.colour);
      }
      break;
    case ShapeKind::Circle: circle({places[0], shape.radius}, shape.colour, style.width); break;
    case ShapeKind::Disc:
      if (style.blur > 0) {
        glow({places[0], shape.radius}, style.blur, shape.colour);
      } else {
        disc({places[0], shape.radius}, shape.colour);
      }
      break;
    case ShapeKind::Text: number(places[0], shape.text, style.text_height, shape.colour); break;
  }
}

// Lines

void Painter::styled_path(std::span<const Vec2> places, Colour colour, const ShapeStyle& style) {
  if (style.is_axis_aligned) {
    for (std::size_t i = 1; i < places.size(); ++i)
      axis_line(places[i - 1], places[i], colour, style.width);
  } else if (style.round_ends) {
    for (std::size_t i = 1; i < places.size(); ++i)
      capsule({places[i - 1], places[i]}, style.width / 2, colour);
  } else {
    path(places, colour, style.width);
  }
}

void Painter::axis_line(Vec2 from, Vec2 to, Colour colour, double width) {
  const double pixels = std::max(1.0, std::round(width * scale_));
  const auto snap = [&](double centre) { return std::round(centre - pixels / 2); };
  const Vec2 a = camera_.to_screen(from);
  const Vec2 b = camera_.to_screen(to);
  const Vec2 low{snap(std::min(a.x, b.x)), snap(std::min(a.y, b.y))};
  const Vec2 high{snap(std::max(a.x, b.x)) + pixels, snap(std::max(a.y, b.y)) + pixels};
  rectangle(camera_.to_field(low), camera_.to_field(high), colour);
}

void Painter::dashes(Vec2 from, Vec2 to, Colour colour, double width) {
  const auto seen = clip({camera_.to_screen(from), camera_.to_screen(to)}, guard_);
  if (!seen) return;
  const double dash = px(5) + 1;
  const double span = distance(seen->from, seen->to);
  const Vec2 along = unit(seen->to - seen->from);
  for (int i = 0; 2 * dash * i < span && !is_over_budget(); ++i) {
    const double start = 2 * dash * i;
    run_ = {seen->from + along * start, seen->from + along * std::min(span, start + dash)};
    stroke_run(colour, width * scale_, false);
  }
}

void Painter::arrow(Vec2 from, Vec2 to, Colour colour, double width) {
  const Vec2 back = unit(from - to) * std::min(distance(from, to), 4.5 * width);
  const Vec2 side = left_of(back) * 0.55;
  path(std::array{from, to + back}, colour, width);
  area(std::array{to, to + back + side, to + back - side}, colour);
}

void Painter::path(std::span<const Vec2> places, Colour colour, double width) {
  if (is_over_budget()) return;
  outline_.clear();
  for (const Vec2 place : places) outline_.push_back(camera_.to_screen(place));
  stroke_outline(colour, width * scale_);
}

void Painter::circle(const Disc& disc, Colour colour, double width) {
  if (is_over_budget() || !sees(disc)) return;
  trace_circle(to_screen(disc));
  stroke_outline(colour, width * scale_);
}

/// Puts the part of the circle that can be in view into the outline. True if that is all of it.
bool Painter::trace_circle(const Disc& disc) {
  const Vec2 to_view = guard_.centre() - disc.centre;
  const double view_radius = length(guard_.size()) / 2;
  const bool is_whole = disc.radius < view_radius || length(to_view) < view_radius;
  const double half_angle = is_whole ? pi : std::asin(view_radius / length(to_view));
  const int sides = count_sides(disc.radius, 2 * half_angle);

  outline_.clear();
  sweep((is_whole ? 0.0 : angle_of(to_view)) - half_angle, 2 * half_angle / sides, sides + 1,
        [&](Vec2 along) { outline_.push_back(disc.centre + along * disc.radius); });
  if (is_whole) outline_.back() = outline_.front();
  return is_whole;
}

void Painter::stroke_outline(Colour colour, double width) {
  run_.clear();
  for (std::size_t i = 1; i < outline_.size() && !is_over_budget(); ++i) {
    const auto seen = clip({outline_[i - 1], outline_[i]}, guard_);
    if (!seen) continue;
    if (seen->from != outline_[i - 1] || run_.size() >= longest_run) {
      stroke_run(colour, width, false);
      run_.clear();
    }
    if (run_.empty()) run_.push_back(seen->from);
    if (distance(run_.back(), seen->to) >= shortest_step) run_.push_back(seen->to);
  }
  const bool is_closed = run_.size() > 3 && run_.front() == run_.back();
  if (is_closed) run_.pop_back();
  stroke_run(colour, width, is_closed);
}

void Painter::stroke_run(Colour colour, double width, bool is_closed) {
  if (run_.size() < 2 || !(width > 0)) return;
  width = std::min(width, widest_line);
  double span = 0.0;
  for (std::size_t i = 1; i < run_.size(); ++i) span += distance(run_[i - 1], run_[i]);
  constexpr double cost_of_a_row = 24;  // in pixels; a thin line is mostly the ends of rows
  if (!spend(4 * run_.size(), span * (width + cost_of_a_row))) return;

  for (const Vec2 point : run_) list_.PathLineTo(to_imgui(point));
  list_.PathStroke(to_imgui(faded(colour, width)),
                   is_closed ? ImDrawFlags_Closed : ImDrawFlags_None,
                   to_imgui(std::max(1.0, width)));
}

void Painter::trail(std::span<const Vec2> places, Colour colour, double width) {
  if (is_over_budget()) return;
  const auto share_at = [&](std::size_t i) {
    return 1 - static_cast<double>(i) / static_cast<double>(places.size() - 1);
  };
  const auto add_cross_section = [&](Vec2 centre, Vec2 along, double share) {
    const double pixels = std::min(widest_line, width * scale_ * (0.35 + 0.65 * share));
    const Vec2 core = left_of(along) * std::max(0.0, pixels - 1) / 2;
    const Vec2 rim = core + left_of(along);
    const ImVec2 plain = ImGui::GetFontTexUvWhitePixel();
    for (const auto& [side, opacity] :
         {std::pair{-rim, 0.0}, {-core, share}, {core, share}, {rim, 0.0}}) {
      list_.PrimWriteVtx(to_imgui(centre + side), plain, to_imgui(faded(colour, opacity)));
    }
  };

  std::optional<Vec2> before;  // the direction of the last stretch
  for (std::size_t start = 0, end = 1; end < places.size(); ++end) {
    const Segment stretch{camera_.to_screen(places[start]), camera_.to_screen(places[end])};
    if (distance(stretch.from, stretch.to) < trail_step) continue;
    const auto seen = clip(stretch, guard_);
    const Vec2 along = unit(stretch.to - stretch.from);
    if (seen && is_finite(along) && spend(8, distance(seen->from, seen->to) * width * scale_)) {
      list_.PrimReserve(18, 8);
      const unsigned first = list_._VtxCurrentIdx;
      add_cross_section(seen->from, before && dot(*before, along) > 0.5 ? *before : along,
                        share_at(start));
      add_cross_section(seen->to, along, share_at(end));
      join_strips(first, first + 4, 4);
      before = along;
    }
    start = end;
  }
}

/// Fills the space between two rows of vertices that have been written.
void Painter::join_strips(unsigned first, unsigned second, unsigned vertices) {
  for (unsigned i = 0; i + 1 < vertices; ++i) {
    for (const unsigned index :
         {first + i, first + i + 1, second + i, second + i, first + i + 1, second + i + 1}) {
      list_.PrimWriteIdx(static_cast<ImDrawIdx>(index));
    }
  }
}

// Areas

void Painter::area(std::span<const Vec2> corners, Colour colour) {
  if (is_over_budget()) return;
  outline_.clear();
  const std::size_t stride = 1 + corners.size() / longest_run;
  for (std::size_t i = 0; i < corners.size(); i += stride)
    outline_.push_back(camera_.to_screen(corners[i]));
  fill_outline(colour);
}

void Painter::fill_outline(Colour colour) {
  clip(outline_, guard_);
  const auto are_one = [](Vec2 a, Vec2 b) { return distance(a, b) < shortest_step; };
  outline_.erase(std::unique(outline_.begin(), outline_.end(), are_one), outline_.end());
  if (outline_.size() > 1 && are_one(outline_.front(), outline_.back())) outline_.pop_back();
  if (outline_.size() < 3) return;

  double signed_area = 0.0;
  double covered = 0.0;  // more than the area, if the polygon is not convex after all
  for (std::size_t i = 2; i < outline_.size(); ++i) {
    const double triangle = cross(outline_[i - 1] - outline_[0], outline_[i] - outline_[0]) / 2;
    signed_area += triangle;
    covered += std::abs(triangle) + distance(outline_[i], outline_[0]);
  }
  if (!spend(2 * outline_.size(), covered)) return;
  if (signed_area < 0) std::ranges::reverse(outline_);  // or the smoothing would face inwards
  for (const Vec2 corner : outline_) list_.PathLineTo(to_imgui(corner));
  list_.PathFillConvex(to_imgui(colour));
}

void Painter::rectangle(Vec2 corner, Vec2 opposite, Colour colour) {
  if (!spend(4, 0.0) || !is_finite(corner) || !is_finite(opposite)) return;
  const auto pixel_at = [&](Vec2 place) {
    const Vec2 pixel = guard_.nearest_to(camera_.to_screen(place));
    return Vec2{std::round(pixel.x), std::round(pixel.y)};
  };
  const Box box{pixel_at(corner), pixel_at(opposite)};
  if (!spend(0, std::abs(box.width() * box.height()))) return;
  list_.AddRectFilled(to_imgui(box.low), to_imgui(box.high), to_imgui(colour));
}

void Painter::disc(const Disc& disc, Colour colour) {
  if (is_over_budget() || !sees(disc)) return;
  const Disc seen = to_screen(disc);
  if (!trace_circle(seen)) outline_.push_back(seen.centre);
  fill_outline(colour);
}

void Painter::glow(const Disc& disc, double blur, Colour colour) {
  if (disc.radius < 0 || blur <= 0 || !sees({disc.centre, disc.radius + blur})) return;
  if ((disc.radius + blur) * scale_ > length(guard_.size())) return;
  fade_out(to_screen(disc), blur * scale_, colour);
}

void Painter::fade_out(const Disc& solid, double blur, Colour colour) {
  const double reach = solid.radius + blur;
  const int sides = count_sides(reach / 4, 2 * pi);  // a blurred rim hides its corners
  const unsigned ring = sides + 1;
  if (!spend(std::size_t{3} * ring, pi * square(reach))) return;

  list_.PrimReserve(12 * sides, 3 * (sides + 1));
  const unsigned first = list_._VtxCurrentIdx;
  const ImVec2 plain = ImGui::GetFontTexUvWhitePixel();
  // The middle ring bends the slope, so that the glow has no visible edge.
  for (const auto& [radius, share] :
       {std::pair{solid.radius, 1.0}, {solid.radius + 0.45 * blur, 0.3}, {reach, 0.0}}) {
    const double ring_radius = radius;
    const ImU32 shade = to_imgui(faded(colour, share));
    sweep(0.0, 2 * pi / sides, sides + 1, [&](Vec2 along) {
      list_.PrimWriteVtx(to_imgui(solid.centre + along * ring_radius), plain, shade);
    });
  }
  join_strips(first, first + ring, ring);
  join_strips(first + ring, first + 2 * ring, ring);

  list_.PrimReserve(3 * (sides - 2), 0);
  for (unsigned i = 2; i + 1 < ring; ++i) {
    for (const unsigned index : {first, first + i - 1, first + i})
      list_.PrimWriteIdx(static_cast<ImDrawIdx>(index));
  }
}

void Painter::capsule(const Segment& segment, double radius, Colour colour) {
  const double pixels = radius * scale_;
  const bool has_size = pixels > 0 && pixels < FLT_MAX;  // false for NaN
  if (is_over_budget() || !has_size) return;
  const Vec2 from = camera_.to_screen(segment.from);
  const Vec2 to = camera_.to_screen(segment.to);
  const int sides = count_sides(pixels, pi);
  double angle = angle_of(to - from) - pi / 2;
  outline_.clear();
  for (const Vec2 end : {to, from}) {
    sweep(angle, pi / sides, sides + 1,
          [&](Vec2 along) { outline_.push_back(end + along * pixels); });
    angle += pi;
  }
  fill_outline(colour);
}

// Text

void Painter::label(Vec2 place, std::string_view text, const TextStyle& style) {
  const Vec2 anchor = camera_.to_screen(place);
  if (is_over_budget() || !guard_.contains(anchor)) return;
  TextStyle shadow = style;
  shadow.colour = faded(palette::black, 0.6 * style.colour.alpha / 255);
  const int before = list_.VtxBuffer.Size;
  write(anchor + Vec2{0.0, px(1)}, text, shadow);
  const double width = write(anchor, text, style);
  constexpr double cost_of_a_texel = 16;  // in plain pixels
  spend(4 + list_.VtxBuffer.Size - before, cost_of_a_texel * width * px(14));
}

void Painter::number(Vec2 centre, std::string_view digits, double height, Colour colour) {
  const double size = height * scale_;
  if (!sees({centre, height}) || size > guard_.height() || !spend(8, square(size))) return;
  ImFont& font = Gui::current().digits(size);
  const double magnification = size / font.FontSize;
  const ImFontGlyph& zero = *font.FindGlyph('0');
  const Vec2 middle{zero.AdvanceX * static_cast<double>(digits.size()) / 2,
                    (zero.Y0 + zero.Y1) / 2};

  Vec2 origin = camera_.to_screen(centre) - middle * magnification;
  for (const char digit : digits) {
    const ImFontGlyph& glyph = *font.FindGlyph(digit);
    list_.PrimReserve(6, 4);
    list_.PrimRectUV(to_imgui(origin + Vec2{glyph.X0, glyph.Y0} * magnification),
                     to_imgui(origin + Vec2{glyph.X1, glyph.Y1} * magnification),
                     {glyph.U0, glyph.V0}, {glyph.U1, glyph.V1}, to_imgui(colour));
    origin.x += zero.AdvanceX * magnification;
  }
}

}  // namespace omnipitch::viewer
