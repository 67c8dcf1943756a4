#include "omnipitch/bridge/vision/markers/square.h"

#include <algorithm>

#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_search.h"
#include "omnipitch/bridge/vision/markers/pattern_fit.h"
#include "omnipitch/core/error.h"

namespace omnipitch::bridge {
namespace {

constexpr int layout_cells = 60;  // across the top
// Shares of the side, or of its square.
constexpr double smallest_region = 0.015;
constexpr double region_tolerance = 0.16;
constexpr double layout_tolerance = 0.09;
constexpr double smallest_stray_patch = 0.04;
// Of a region's area in the layout: blur eats into small patches.
constexpr double least_region_share = 0.35;
constexpr double most_region_share = 1.8;

/// What shows as one blob: the patches of one colour that touch, less what covers them.
struct LayoutRegion {
  ColourId colour = no_colour;
  Vec2 centre;        // m
  double area = 0.0;  // m^2
};

struct Layout {
  double side = 0.0;                  // m
  std::vector<LayoutRegion> regions;  // the largest first, and then the farthest from it
};

Vec2 middle_of_cell(int cell, double side) {
  const int row = cell / layout_cells;
  return Vec2{cell % layout_cells + 0.5, row + 0.5} * (side / layout_cells) - Vec2{side, side} / 2;
}

/// Takes the region around `start` out of `cells`.
LayoutRegion take_region(std::vector<ColourId>& cells, int start, double side) {
  LayoutRegion region{.colour = cells[start]};
  double count = 0.0;
  for (std::vector<int> open{start}; !open.empty();) {
    const int cell = open.back();
    open.pop_back();
    if (cell < 0 || cell >= std::ssize(cells) || cells[cell] != region.colour) continue;
    cells[cell] = no_colour;
    region.centre += middle_of_cell(cell, side);
    ++count;
    open.insert(open.end(), {cell - layout_cells, cell + layout_cells});
    if (cell % layout_cells > 0) open.push_back(cell - 1);
    if ((cell + 1) % layout_cells > 0) open.push_back(cell + 1);
  }
  region.centre = region.centre / count;
  region.area = count * square(side / layout_cells);
  return region;
}

Layout layout_of(const SquareTop& top) {
  std::vector<ColourId> cells(std::size_t{layout_cells} * layout_cells, no_colour);
  for (const Patch& patch : top.patches) {
    for (int cell = 0; cell < std::ssize(cells); ++cell) {
      if (patch.depth_of(middle_of_cell(cell, top.side)) >= 0.0) cells[cell] = patch.colour;
    }
  }
  Layout layout{.side = top.side};
  std::vector<LayoutRegion>& regions = layout.regions;
  for (int cell = 0; cell < std::ssize(cells); ++cell) {
    if (cells[cell] == no_colour) continue;
    const LayoutRegion region = take_region(cells, cell, top.side);
    if (region.area >= smallest_region * square(top.side)) regions.push_back(region);
  }
  if (regions.size() < 2) return layout;
  std::swap(regions[0], *std::ranges::max_element(regions, {}, &LayoutRegion::area));
  const auto apart = [&](const LayoutRegion& other) {
    return distance(other.centre, regions[0].centre);
  };
  std::swap(regions[1], *std::ranges::max_element(regions, {}, apart));
  return layout;
}

bool tells_heading(const Layout& layout) {
  const std::vector<LayoutRegion>& regions = layout.regions;
  const double tolerance = region_tolerance * layout.side;
  if (regions.size() < 2 || distance(regions[0].centre, regions[1].centre) < 1.5 * tolerance)
    return false;
  // Only the patches show, so it is their own middle that a turn may leave as it is.
  Vec2 middle;
  for (const LayoutRegion& region : regions)
    middle += region.centre / static_cast<double>(regions.size());
  return !std::ranges::all_of(regions, [&](const LayoutRegion& region) {
    return std::ranges::any_of(regions, [&](const LayoutRegion& other) {
      return other.colour == region.colour &&
             distance(other.centre, 2 * middle - region.centre) < tolerance;
    });
  });
}

/// A blob, on the plane of the top.
struct SeenPatch {
  ColourId colour;
  Vec2 place;   // m
  double area;  // m^2

  [[nodiscard]] bool may_be(const LayoutRegion& region) const {
    return colour == region.colour && area > least_region_share * region.area &&
           area < most_region_share * region.area;
  }
};

/// From a rough pose. Each region must show, and nothing else may: that would be another number.
std::optional<PatternFit> match_layout(const Layout& layout, const PatternFit& rough,
                                       std::vector<SeenPatch> patches) {
  std::vector<PointPair> pairs;
  for (const LayoutRegion& region : layout.regions) {
    const Vec2 expected = rough.position + from_frame(region.centre, rough.forward);
    const auto match = std::ranges::find_if(patches, [&](const SeenPatch& patch) {
      return patch.may_be(region) &&
             distance(patch.place, expected) < region_tolerance * layout.side;
    });
    if (match == patches.end()) return std::nullopt;
    pairs.push_back({region.centre, match->place});
    patches.erase(match);
  }
  const PatternFit fit = fit_pattern(pairs);
  const auto is_stray = [&](const SeenPatch& patch) {
    const Vec2 local = to_frame(patch.place - fit.position, fit.forward);
    return patch.area > smallest_stray_patch * square(layout.side) &&
           std::max(std::abs(local.x), std::abs(local.y)) < 0.45 * layout.side;
  };
  if (fit.worst_error > layout_tolerance * layout.side || std::ranges::any_of(patches, is_stray))
    return std::nullopt;
  return fit;
}

/// The best pose in which `anchor` is the layout's largest region.
std::optional<PatternFit> find_layout(const Layout& layout, const PlaneView& view,
                                      const Blob& anchor, std::span<const Blob> blobs) {
  const Vec2 place = view.position_of(anchor);
  const double pixel = view.pixel_size(place);
  std::vector<SeenPatch> patches;
  for (const Blob& blob : blobs) {
    if (blob.solidity < 0.4 || distance(blob.centre, anchor.centre) * pixel > 2 * layout.side)
      continue;
    patches.push_back({blob.colour, view.position_of(blob), blob.area * square(pixel)});
  }

  std::optional<PatternFit> best;
  const auto cost = [&](const PatternFit& fit) {
    return fit.worst_error / layout.side + std::abs(fit.scale - 1.0);
  };
  for (const SeenPatch& second : patches) {
    if (!second.may_be(layout.regions[1])) continue;
    const std::array pairs{PointPair{layout.regions[0].centre, place},
                           PointPair{layout.regions[1].centre, second.place}};
    const PatternFit rough = fit_pattern(pairs);
    const auto fit =
        std::abs(rough.scale - 1.0) < 0.25 ? match_layout(layout, rough, patches) : std::nullopt;
    if (fit && (!best || cost(*fit) < cost(*best))) best = fit;
  }
  return best;
}

void detect_square(const Layout& layout, MarkerSearch& search) {
  const LayoutRegion& largest = layout.regions[0];
  for (const Blob& blob : search.blobs()) {
    if (blob.colour != largest.colour) continue;
    const auto height = search.height_at(blob.centre);
    if (!height) {
      search.reject(MissReason::NoHeight, blob.centre);
      continue;
    }
    const PlaneView view = search.view_at(*height);
    const double share = view.share_of_disc(blob, std::sqrt(largest.area / pi));
    if (!search.accept_size(blob.centre, share, least_region_share, most_region_share)) continue;
    if (const auto fit = find_layout(layout, view, blob, search.blobs())) {
      search.add(Detection{
          .position = fit->position, .heading = angle_of(fit->forward), .height = *height});
    } else {
      search.reject(MissReason::WrongShape, blob.centre);
    }
  }
}

Patch read_patch(const Value& value, double side, const ColourConfig& colours) {
  const Table table = value.table({"colour", "centre", "size", "radius"});
  table.allow_one_of({"size", "radius"});
  Patch patch{.colour = read_colour(table.get("colour", "a colour's name"), colours)};
  table.read("centre", patch.centre, between(-side / 2, side / 2, Unit::Metres));
  if (table.has("radius")) {
    table.read("radius", patch.radius, positive(side / 2).in(Unit::Metres));
  } else {
    patch.size = table.get("size", "[along, across] in m, or a radius")
                     .point(positive(side).in(Unit::Metres));
  }
  const Vec2 reach = patch.size / 2 + Vec2{patch.radius, patch.radius};
  if (std::max(std::abs(patch.centre.x) + reach.x, std::abs(patch.centre.y) + reach.y) >
      0.51 * side)
    table.fail("it reaches beyond the square; expected its centre in m from the top's middle");
  return patch;
}

Marker read_square(const Table& table, const ColourConfig& colours) {
  SquareTop top{.side =
                    table.get("square", "the side in m").number(between(0.03, 1, Unit::Metres))};
  const std::string_view shape = "a list of { colour, centre, size }";
  const Value patches = table.get("patches", shape);
  for (const Value& patch : patches.list(shape, 2, 16))
    top.patches.push_back(read_patch(patch, top.side, colours));
  try {
    return square_marker(top);
  } catch (const InputError& error) {
    patches.fail(error.what());
  }
}

}  // namespace

Marker square_marker(const SquareTop& top) {
  const Layout layout = layout_of(top);
  if (!tells_heading(layout)) {
    throw InputError(
        "these patches do not tell which way the top faces; expected two or more, well "
        "apart, that look different after half a turn");
  }
  Marker marker{.radius = top.side / std::numbers::sqrt2,
                .patches = {{.colour = paper_black, .size = {top.side, top.side}}},
                .mask_radius = 0.55 * top.side,
                .is_identified_by_colours = layout.regions.size() == 2,
                .detect = std::bind_front(detect_square, layout)};
  marker.patches.insert(marker.patches.end(), top.patches.begin(), top.patches.end());
  for (const LayoutRegion& region : layout.regions) marker.colours.push_back(region.colour);
  return marker;
}

MarkerKind square_marker_kind() {
  return {.name = "square", .selecting_keys = {"square", "patches"}, .read = read_square};
}

}  // namespace omnipitch::bridge
