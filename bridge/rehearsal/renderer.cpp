#include "omnipitch/bridge/rehearsal/renderer.h"

#include <algorithm>

#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/vision/markers/spot.h"
#include "omnipitch/core/math/hull.h"

namespace omnipitch::bridge {
namespace {

constexpr Rgb carpet{112, 114, 110};
constexpr Rgb line_paint{225, 225, 225};
constexpr Rgb occupied_paint{62, 62, 64};
constexpr Rgb unknown_paint{88, 89, 88};
constexpr Rgb hull_paint{32, 32, 35};
constexpr double line_width = 0.01;  // m
constexpr double vignetting = 0.3;   // share of the light that is lost at 45 degrees
constexpr double softness = 1.5;     // pixels over which an edge fades

constexpr unsigned fine_bits = 4;            // depth is drawn in sixteenths of a raw step
constexpr double raw_depth_noise = 0.46;     // steps; Khoshelham's 0.001425 z^2 at any range
constexpr std::int16_t hole_noise = 16'000;  // lifts any depth beyond the range
constexpr std::size_t noise_choices = 1U
                                      << 15U;  // places in a table at which a row's noise may start

/// How far a point, given from the disc's centre, is inside it, in m.
double depth_inside(const FlatDisc& disc, Vec2 offset) {
  if (disc.rectangle != nullptr)
    return disc.rectangle->depth_of(disc.rectangle->centre + to_frame(offset, disc.axis));
  if (!disc.corners.empty()) {
    return -Hull{.radius = disc.radius, .corners = disc.corners, .axis = disc.axis}.gap_to(offset);
  }
  const double in_disc = disc.radius - length(offset);
  if (disc.cut_normal == Vec2{}) return in_disc;
  return std::min(in_disc, disc.cut_at - dot(offset, disc.cut_normal));
}

/// How much of a pixel the patch's white cells cover. Edges fade over 1 / `sharpness` metres.
double white_share(const Patch& patch, Vec2 offset, double sharpness) {
  const int cells = patch.cells_across();
  if (cells == 0) return 0.0;
  const double cell = patch.size.x / cells;
  const Vec2 place = (patch.size / 2 - offset) / cell;  // row and column
  const auto overlap = [&](double middle, int index) {
    const double reach = 0.5 / (sharpness * cell);
    return std::max(std::min(middle + reach, index + 1.0) - std::max(middle - reach, 1.0 * index),
                    0.0) /
           (2 * reach);
  };
  double share = 0.0;
  for (int row = 0; row < cells; ++row) {
    const double rows = overlap(place.x, row);
    for (int column = 0; rows > 0.0 && column < cells; ++column) {
      if (patch.white_cells[row * cells + column]) share += rows * overlap(place.y, column);
    }
  }
  return share;
}

}  // namespace

void add_mishap_bodies(const BridgeConfig& config, double time, std::vector<RenderBody>& bodies) {
  for (const Mishap& mishap : config.rehearsal.mishaps) {
    if (!mishap.holds_at(time)) continue;
    if (mishap.kind == MishapKind::Foot)
      bodies.push_back({.position = mishap.position, .height = 0.1, .radius = 0.07});
    if (mishap.kind != MishapKind::Decoy) continue;
    const Marker ball = config.ball ? config.ball->marker : spot_marker({.is_ball = true});
    bodies.push_back({.marker = ball, .position = mishap.position, .height = ball.radius});
  }
}

Renderer::RayTable::RayTable(const CameraModel& camera) : camera_model(camera) {
  constexpr double least_descent = 0.01;
  slopes.reserve(static_cast<std::size_t>(camera_model.lens().width) * camera_model.lens().height);
  for (int y = 0; y < camera_model.lens().height; ++y) {
    for (int x = 0; x < camera_model.lens().width; ++x) {
      const Vec3 ray = camera_model.ray_of({static_cast<double>(x), static_cast<double>(y)});
      const double depth = 1.0 / std::max(-ray.z, least_descent);
      slopes.push_back({static_cast<float>(ray.x * depth), static_cast<float>(ray.y * depth),
                        static_cast<float>(depth)});
    }
  }
}

template <class Visit>
void Renderer::RayTable::scan(Vec2 low, Vec2 high, double height, Visit visit) const {
  Vec2 first{unlimited, unlimited};
  Vec2 last = -first;
  for (const Vec2 corner : {low, high, Vec2{low.x, high.y}, Vec2{high.x, low.y}}) {
    if (camera_model.to_camera(above(corner, height)).z <= 0.0) return;
    const Vec2 pixel = camera_model.pixel_of(above(corner, height));
    first = {std::min(first.x, pixel.x), std::min(first.y, pixel.y)};
    last = {std::max(last.x, pixel.x), std::max(last.y, pixel.y)};
  }
  const auto bound = [](double value, int size) {
    return static_cast<std::size_t>(std::clamp<double>(value, 0, size));
  };
  const Lens& lens = camera_model.lens();
  const Vec2 under = camera_model.position().xy();
  const double drop = camera_model.position().z - height;
  const std::size_t left = bound(first.x, lens.width);
  const std::size_t right = bound(last.x + 2, lens.width);
  for (std::size_t y = bound(first.y, lens.height); y < bound(last.y + 2, lens.height); ++y) {
    for (std::size_t pixel = y * lens.width + left; pixel < y * lens.width + right; ++pixel) {
      visit(pixel, under + Vec2{slopes[pixel].x, slopes[pixel].y} * drop);
    }
  }
}

Renderer::Renderer(const BridgeConfig& config, std::span<const Segment> lines, std::uint64_t seed)
    : colours_(config.vision.colours),
      config_(config.rehearsal),
      random_(derive_seed(seed, "pictures")),
      colour_rays_(config.true_camera()),
      floor_{.width = colour_rays_.camera_model.lens().width,
             .height = colour_rays_.camera_model.lens().height} {
  floor_.rgb.resize(3 * colour_rays_.slopes.size());
  const Rgb floor_colour = config.vision.colours.floor.value_or(carpet);
  for (std::size_t pixel = 0; pixel < colour_rays_.slopes.size(); ++pixel)
    blend(floor_, pixel, floor_colour, 1.0);
  paint_lines(lines);

  if (const auto& depth = config.vision.camera.depth) {
    depth_rays_.emplace(
        colour_rays_.camera_model.beside(depth->lens, depth->offset, depth->rotation));
    formula_ = depth->formula;
    for (std::size_t pixel = 0; pixel < kinect_pixels; ++pixel)
      floor_.depth.push_back(fine_depth(pixel, 0.0));
  }
  prepare_noise();
}

void Renderer::draw(std::span<const RenderBody> bodies, Picture& picture) {
  discs_.clear();
  for (const RenderBody& body : bodies) add_discs(body);
  // From the floor up. An insertion sort keeps paint after its disc, and allocates nothing.
  for (auto disc = discs_.begin(); disc != discs_.end(); ++disc) {
    const auto place =
        std::ranges::upper_bound(discs_.begin(), disc, disc->height, {}, &FlatDisc::height);
    std::rotate(place, disc, disc + 1);
  }

  picture = floor_;
  for (const FlatDisc& disc : discs_) {
    paint(disc, picture);
    if (depth_rays_ && !disc.is_paint) draw_depth(disc, picture);
  }
  add_noise(picture);
}

void Renderer::paint_map(const OccupancyMap& map) {
  const Vec3 eye = colour_rays_.camera_model.position();
  for (std::size_t pixel = 0; pixel < colour_rays_.slopes.size(); ++pixel) {
    const RayTable::Slope& slope = colour_rays_.slopes[pixel];
    const auto cell = map.cell_at(eye.xy() + Vec2{slope.x, slope.y} * eye.z);
    if (cell == OccupancyMap::Cell::Free) continue;
    blend(floor_, pixel, cell == OccupancyMap::Cell::Occupied ? occupied_paint : unknown_paint,
          1.0);
  }
}

void Renderer::paint_lines(std::span<const Segment> lines) {
  const double edge = softness * colour_rays_.camera_model.pixel_size({});
  for (const Segment& line : lines) {
    const Vec2 margin{line_width, line_width};
    const Vec2 low{std::min(line.from.x, line.to.x), std::min(line.from.y, line.to.y)};
    colour_rays_.scan(low - margin, line.from + line.to - low + margin, 0.0,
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

void Renderer::add_discs(const RenderBody& body) {
  if (!body.marker || body.marker->role == MarkerRole::RobotTop) {
    const bool is_flat = body.face < body.radius;
    for (const double share : {0.0, 0.5, 1.0}) {
      discs_.push_back({.centre = body.position,
                        .height = body.height * share,
                        .radius = body.radius,
                        .colour = hull_paint,
                        .cut_normal = is_flat ? direction(body.heading) : Vec2{},
                        .cut_at = body.face,
                        .corners = body.footprint,
                        .axis = direction(body.heading),
                        .is_paint = share == 0.0});
    }
  }
  if (body.marker) add_marker(body);
}

void Renderer::add_marker(const RenderBody& body) {
  const Vec2 forward = direction(body.heading);
  for (const Patch& patch : body.marker->patches) {
    const bool is_rectangle = patch.size != Vec2{};
    discs_.push_back({.centre = body.position + from_frame(patch.centre, forward),
                      .height = body.height,
                      .radius = is_rectangle ? length(patch.size) / 2 : patch.radius,
                      .colour = colours_.rgb_of(patch.colour),
                      .cut_normal = from_frame(-patch.half, forward),
                      .axis = forward,
                      .is_paint = body.marker->role != MarkerRole::Ball,
                      .rectangle = is_rectangle ? &patch : nullptr});
  }
}

void Renderer::paint(const FlatDisc& disc, Picture& picture) const {
  const double sharpness =
      1.0 / (softness * colour_rays_.camera_model.pixel_size(above(disc.centre, disc.height)));
  const Vec2 corner{disc.radius, disc.radius};
  colour_rays_.scan(
      disc.centre - corner, disc.centre + corner, disc.height, [&](std::size_t pixel, Vec2 place) {
        const double share = 0.5 + depth_inside(disc, place - disc.centre) * sharpness;
        if (share <= 0.0) return;
        const double white =
            disc.rectangle == nullptr
                ? 0.0
                : white_share(*disc.rectangle, to_frame(place - disc.centre, disc.axis), sharpness);
        blend(picture, pixel, disc.colour + (colours_.rgb_of(paper_white) - disc.colour) * white,
              std::min(share, 1.0));
      });
}

void Renderer::blend(Picture& picture, std::size_t pixel, Rgb colour, double share) const {
  const RayTable::Slope& slope = colour_rays_.slopes[pixel];
  const double shade =
      std::max(1.0 - vignetting * (square(slope.x) + square(slope.y)), 1.0 - vignetting);
  const Rgb lit = scaled(colour, config_.light) * shade;
  std::uint8_t* channel = &picture.rgb[3 * pixel];
  for (const double level : {lit.x, lit.y, lit.z}) {
    *channel = static_cast<std::uint8_t>(*channel + share * (std::min(level, 255.0) - *channel));
    ++channel;
  }
}

void Renderer::draw_depth(const FlatDisc& disc, Picture& picture) const {
  const Vec2 corner{disc.radius, disc.radius};
  depth_rays_->scan(disc.centre - corner, disc.centre + corner, disc.height,
                    [&](std::size_t pixel, Vec2 place) {
                      if (depth_inside(disc, place - disc.centre) > 0.0)
                        picture.depth[pixel] = fine_depth(pixel, disc.height);
                    });
}

std::uint16_t Renderer::fine_depth(std::size_t pixel, double height) const {
  const double metres =
      (depth_rays_->camera_model.position().z - height) * depth_rays_->slopes[pixel].depth;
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
