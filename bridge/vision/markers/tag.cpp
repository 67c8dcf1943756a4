#include "omnipitch/bridge/vision/markers/tag.h"

#include <algorithm>

#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_search.h"

namespace omnipitch::bridge {
namespace {

constexpr double tag_size_tolerance = 1.3;  // a factor, either way
constexpr double any_tag_size_tolerance = 3.0;

/// Returns whether any was the top.
bool add_matching(const TagTop& top, std::span<const Tag> tags, MarkerSearch& search) {
  const double tolerance = top.number ? tag_size_tolerance : any_tag_size_tolerance;
  bool is_found = false;
  for (const Tag& tag : tags) {
    if (top.number && tag.number != *top.number) continue;
    const auto measured = search.height_at(tag.centre());
    if (!measured && !search.hint()) {
      search.reject(MissReason::NoHeight, tag.centre());
      continue;
    }
    const double height = measured ? *measured : search.hint()->height;
    const CameraModel& camera = search.view_at(height).camera_model;
    std::array<Vec2, 4> corners;
    std::ranges::transform(tag.corners, corners.begin(),
                           [&](Vec2 pixel) { return camera.position_of(pixel, height); });
    const double side =
        std::sqrt(std::abs(cross(corners[2] - corners[0], corners[3] - corners[1])) / 2);
    if (!search.accept_size(tag.centre(), side / top.size, 1 / tolerance, tolerance)) continue;

    const Vec2 forward = corners[0] + corners[1] - corners[2] - corners[3];
    const Vec2 right = corners[1] + corners[2] - corners[0] - corners[3];
    search.add(Detection{.position = camera.position_of(tag.centre(), height),
                         .heading = angle_of(forward + left_of(right)),
                         .height = height,
                         .number = tag.number});
    is_found = true;
  }
  return is_found;
}

void detect_tag(const TagTop& top, MarkerSearch& search) {
  const auto& hint = search.hint();
  const PlaneView view = search.view_at(hint ? hint->height : 0.0);
  const Vec2 middle = view.camera_model.position_of(view.camera_model.lens().centre, view.height);
  const double side = top.size / view.pixel_size(middle);
  TagCache& cache = search.tags();
  if (add_matching(top, cache.find(top.family, side, cache.is_first_picture()), search)) return;
  if (hint) {
    const TagQuery again{.family = top.family,
                         .side = side,
                         .is_thorough = true,
                         .near = view.pixel_of(hint->position)};
    if (add_matching(top, find_tags(search.picture(), again), search)) return;
  }
  search.reject(MissReason::NoTag, std::nullopt);
}

Marker read_tag(const Table& table, const ColourConfig& /*colours*/) {
  TagTop top;
  if (const auto family = table.find("family"))
    top.family = static_cast<TagFamily>(family->choice("family", tag_family_names()));
  top.number = table.get("tag", "its number").whole_number(0, tag_count(top.family) - 1);
  table.read("size", top.size, between(0.02, 1, Unit::Metres));
  return tag_marker(top);
}

}  // namespace

Marker tag_marker(const TagTop& top) {
  const Patch code{.colour = paper_black,
                   .size = {top.size, top.size},
                   .white_cells = tag_cells(top.family, top.number.value_or(0))};
  const Patch margin{.colour = paper_white, .size = code.size * (1.0 + 2.0 / code.cells_across())};
  // Tags of any size may be nearer to each other than their nominal size.
  return {.radius = top.number ? top.size / std::numbers::sqrt2 : top.size / any_tag_size_tolerance,
          .patches = {margin, code},
          .detect = std::bind_front(detect_tag, top)};
}

MarkerKind tag_marker_kind() {
  return {
      .name = "tag", .selecting_keys = {"tag"}, .other_keys = {"family", "size"}, .read = read_tag};
}

}  // namespace omnipitch::bridge
