#include "omnipitch/bridge/rehearsal/renderer.h"

#include <algorithm>

#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/vision/markers/butterfly.h"
#include "omnipitch/core/overloaded.h"

namespace omnipitch::bridge {
namespace {

constexpr Rgb carpet{112, 114, 110};
constexpr Rgb line_paint{225, 225, 225};
constexpr Rgb hull_paint{32, 32, 35};
constexpr double line_width = 0.01;  // m
constexpr double vignetting = 0.3;   // share of the light that is lost at 45 degrees
constexpr double softness = 1.5;     // pixels over which an edge fades

constexpr unsigned fine_bits = 4;            // depth is drawn in sixteenths of a raw step
constexpr double raw_depth_noise = 0.46;     // steps; Khoshelham's 0.001425 z^2 at any range
constexpr std::int16_t hole_noise = 16'000;  // lifts any depth beyond the range
constexpr std::size_t noise_choices = 1U
                                      << 15U;  // places in a table at which a row's noise may start

/// How far a point, given from the plate's centre, is inside it, in m.
double depth_inside(const Plate& plate, Vec2 offset) {
  const double in_disc = plate.radius - length(offset);
  if (plate.cut_normal == Vec2{}) return in_disc;
  return std::min(in_disc, plate.cut_at - dot(offset, plate.cut_normal));
}

}  // namespace

void add_feet(const RehearsalConfig& config, double time, std::vector<Figure>& figures) {
  for (const Mishap& mishap : config.mishaps) {
    if (mishap.kind != MishapKind::Foot || !mishap.holds_at(time)) continue;
    figures.push_back({.position = mishap.position, .height = 0.1, .radius = 0.07});
  }
}

Renderer::Eye::Eye(const Optics& camera) : optics(camera) {
  constexpr double least_descent = 0.01;
  slopes.reserve(static_cast<std::size_t>(optics.lens().width) * optics.lens().height);
  for (int y = 0; y < optics.lens().height; ++y) {
    for (int x = 0; x < optics.lens().width; ++x) {
      const Vec3 ray = optics.ray_of({static_cast<double>(x), static_cast<double>(y)});
      const double depth = 1.0 / std::max(-ray.z, least_descent);
      slopes.push_back({static_cast<float>(ray.x * depth), static_cast<float>(ray.y * depth),
                        static_cast<float>(depth)});
    }
  }
}

template <class Visit>
void Renderer::Eye::scan(Vec2 low, Vec2 high, double height, Visit visit) const {
  Vec2 first{unlimited, unlimited};
  Vec2 last = -first;
  for (const Vec2 corner : {low, high, Vec2{low.x, high.y}, Vec2{high.x, low.y}}) {
    if (optics.to_camera(above(corner, height)).z <= 0.0) return;
    const Vec2 pixel = optics.pixel_of(above(corner, height));
    first = {std::min(first.x, pixel.x), std::min(first.y, pixel.y)};
    last = {std::max(last.x, pixel.x), std::max(last.y, pixel.y)};
  }
  const auto bound = [](double value, int size) {
    return static_cast<std::size_t>(std::clamp<double>(value, 0, size));
  };
  const Lens& lens = optics.lens();
  const Vec2 under = optics.position().xy();
  const double drop = optics.position().z - height;
  const std::size_t left = bound(first.x, lens.width);
  const std::size_t right = bound(last.x + 2, lens.width);
  for (std::size_t y = bound(first.y, lens.height); y < bound(last.y + 2, lens.height); ++y) {
    for (std::size_t pixel = y * lens.width + left; pixel < y * lens.width + right; ++pixel) {
      visit(pixel, under + Vec2{slopes[pixel].x, slopes[pixel].y} * drop);
    }
  }
}

Renderer::Renderer(const BridgeConfig& config, std::span<const Segment> lines, std::uint64_t seed)
    : colours_(config.colours),
      config_(config.rehearsal),
      random_(derive_seed(seed, "pictures")),
      colour_eye_(Optics(config.camera.lens, config.camera.pose)),
      floor_{.width = config.camera.lens.width, .height = config.camera.lens.height} {
  floor_.rgb.resize(3 * colour_eye_.slopes.size());
  const Rgb floor_colour = config.floor_colour.value_or(carpet);
  for (std::size_t pixel = 0; pixel < colour_eye_.slopes.size(); ++pixel)
    blend(floor_, pixel, floor_colour, 1.0);
  paint_lines(lines);

  if (const auto& depth = config.camera.depth) {
    depth_eye_.emplace(colour_eye_.optics.beside(depth->lens, depth->offset, depth->rotation));
    formula_ = depth->formula;
    for (std::size_t pixel = 0; pixel < kinect_pixels; ++pixel)
      floor_.depth.push_back(fine_depth(pixel, 0.0));
  }
  prepare_noise();
}

void Renderer::draw(std::span<const Figure> figures, Picture& picture) {
  plates_.clear();
  for (const Figure& figure : figures) add_plates(figure);
  // From the floor up. An insertion sort keeps paint after its plate, and allocates nothing.
  for (auto plate = plates_.begin(); plate != plates_.end(); ++plate) {
    const auto place =
        std::ranges::upper_bound(plates_.begin(), plate, plate->height, {}, &Plate::height);
    std::rotate(place, plate, plate + 1);
  }

  picture = floor_;
  for (const Plate& plate : plates_) {
    paint(plate, picture);
    if (depth_eye_ && !plate.is_paint) raise(plate, picture);
  }
  add_noise(picture);
}

void Renderer::paint_lines(std::span<const Segment> lines) {
  const double edge = softness * colour_eye_.optics.pixel_size({});
  for (const Segment& line : lines) {
    const Vec2 margin{line_width, line_width};
    const Vec2 low{std::min(line.from.x, line.to.x), std::min(line.from.y, line.to.y)};
    colour_eye_.scan(low - margin, line.from + line.to - low + margin, 0.0,
                     [&](std::size_t pixel, Vec2 place) {
                       const double share = 0.5 + (line_width / 2 - distance(line, place)) / edge;
                       if (share > 0.0) blend(floor_, pixel, line_paint, std::min(share, 1.0));
                     });
  }
}

/// Drawing a million normal numbers for each picture would take far longer than all the rest.
void Renderer::prepare_noise() {
  for (std::size_t i = 0; i < noise_choices + floor_.offset_of(0, 1); ++i) {
    colour_noise_.push_back(static_cast<std::int8_t>(
        std::clamp<long>(std::lround(random_.normal(config_.noise)), INT8_MIN, INT8_MAX)));
  }
  constexpr double step = 1U << fine_bits;
  for (std::size_t i = 0; i < noise_choices + kinect_width; ++i) {
    const auto noise =
        static_cast<std::int16_t>(std::lround(step * (0.5 + random_.normal(raw_depth_noise))));
    depth_noise_.push_back(random_.chance(config_.depth_holes) ? hole_noise : noise);
  }
}

void Renderer::add_plates(const Figure& figure) {
  const Spot* spot = figure.marker ? std::get_if<Spot>(&*figure.marker) : nullptr;
  if (spot == nullptr) {
    const bool is_flat = figure.face < figure.radius;
    for (const double share : {0.0, 0.5, 1.0}) {
      plates_.push_back({.centre = figure.position,
                         .height = figure.height * share,
                         .radius = figure.radius,
                         .colour = hull_paint,
                         .cut_normal = is_flat ? direction(figure.heading) : Vec2{},
                         .cut_at = figure.face,
                         .is_paint = share == 0.0});
    }
  }
  if (figure.marker) add_marker(figure);
}

void Renderer::add_marker(const Figure& figure) {
  const Vec2 forward = direction(figure.heading);
  const auto add = [&](Vec2 offset, double radius, ColourId colour) -> Plate& {
    return plates_.emplace_back(Plate{.centre = figure.position + from_frame(offset, forward),
                                      .height = figure.height,
                                      .radius = radius,
                                      .colour = colours_[colour].rgb,
                                      .is_paint = true});
  };
  std::visit(Overloaded{[&](const TwoColourTop& top) {
                          add({}, top.radius, top.back).cut_normal = forward;
                          add({}, top.radius, top.front).cut_normal = -forward;
                        },
                        [&](const Butterfly& top) {
                          add({}, butterfly_centre_radius, centre_colour(top.team));
                          const auto colours = wing_colours(top.number);
                          for (std::size_t i = 0; i < colours.size(); ++i)
                            add(butterfly_wings[i], butterfly_wing_radius, colours[i]);
                        },
                        [&](const Spot& spot) {
                          add({}, spot.radius, spot.colour).is_paint = !spot.is_ball;
                        }},
             *figure.marker);
}

void Renderer::paint(const Plate& plate, Picture& picture) const {
  const double sharpness =
      1.0 / (softness * colour_eye_.optics.pixel_size(above(plate.centre, plate.height)));
  const Vec2 corner{plate.radius, plate.radius};
  colour_eye_.scan(plate.centre - corner, plate.centre + corner, plate.height,
                   [&](std::size_t pixel, Vec2 place) {
                     const double share =
                         0.5 + depth_inside(plate, place - plate.centre) * sharpness;
                     if (share > 0.0) blend(picture, pixel, plate.colour, std::min(share, 1.0));
                   });
}

void Renderer::blend(Picture& picture, std::size_t pixel, Rgb colour, double share) const {
  const Eye::Slope& slope = colour_eye_.slopes[pixel];
  const double shade =
      std::max(1.0 - vignetting * (square(slope.x) + square(slope.y)), 1.0 - vignetting);
  const Rgb lit = scaled(colour, config_.light) * shade;
  std::uint8_t* channel = &picture.rgb[3 * pixel];
  for (const double level : {lit.x, lit.y, lit.z}) {
    *channel = static_cast<std::uint8_t>(*channel + share * (std::min(level, 255.0) - *channel));
    ++channel;
  }
}

void Renderer::raise(const Plate& plate, Picture& picture) const {
  const Vec2 corner{plate.radius, plate.radius};
  depth_eye_->scan(plate.centre - corner, plate.centre + corner, plate.height,
                   [&](std::size_t pixel, Vec2 place) {
                     if (depth_inside(plate, place - plate.centre) > 0.0)
                       picture.depth[pixel] = fine_depth(pixel, plate.height);
                   });
}

std::uint16_t Renderer::fine_depth(std::size_t pixel, double height) const {
  const double metres =
      (depth_eye_->optics.position().z - height) * depth_eye_->slopes[pixel].depth;
  const double raw =
      std::clamp<double>(raw_depth_of(metres, formula_), 100, largest_raw_depth + 10);
  return static_cast<std::uint16_t>(raw * (1U << fine_bits));
}

void Renderer::add_noise(Picture& picture) {
  const std::size_t row_bytes = picture.offset_of(0, 1);
  for (std::size_t start = 0; start < picture.rgb.size(); start += row_bytes) {
    std::uint8_t* row = &picture.rgb[start];
    const std::int8_t* noise = &colour_noise_[random_.bits() % noise_choices];
    for (std::size_t i = 0; i < row_bytes; ++i) {
      row[i] = static_cast<std::uint8_t>(
          std::clamp<std::int16_t>(static_cast<std::int16_t>(row[i] + noise[i]), 0, UINT8_MAX));
    }
  }
  for (std::size_t start = 0; start < picture.depth.size(); start += kinect_width) {
    std::uint16_t* row = &picture.depth[start];
    const std::int16_t* noise = &depth_noise_[random_.bits() % noise_choices];
    for (std::size_t i = 0; i < kinect_width; ++i) {
      const std::uint16_t raw = static_cast<std::uint16_t>(row[i] + noise[i]) >> fine_bits;
      row[i] = raw > largest_raw_depth ? depth_hole : raw;
    }
  }
}

}  // namespace omnipitch::bridge
