#include <algorithm>

#include "omnipitch/bridge/vision/markers/marker_search.h"
#include "omnipitch/bridge/vision/markers/square.h"

// Square tops whose layout is not known: a team's patch, and the others that fit into one square.
namespace omnipitch::bridge {
namespace {

// Lengths are shares of the top's side, and areas of its square. The side is only roughly known.
constexpr double least_team_area = 0.07;  // the rules ask for 0.22, which blur eats into
constexpr double most_patch_area = 1.7;
constexpr double least_team_width = 0.17;
constexpr double least_patch_area = 0.018;
constexpr double least_patch_width = 0.1;
constexpr double least_patch_solidity = 0.6;
constexpr double least_lone_solidity = 0.86;  // a triangle has 0.83
constexpr double widest_top = 1.3;
constexpr double narrowest_top = 0.6;
constexpr double least_painted_area = 0.2;
constexpr double whole_top_area = 0.55;  // a team's patch so large needs no other
constexpr double worst_team_mismatch = 2.6;

/// The smallest square around some blobs, in pixels.
struct EnclosingSquare {
  Vec2 centre;
  double side = unlimited;
};

EnclosingSquare enclose(std::span<const Blob* const> blobs) {
  constexpr int turns = 18;
  EnclosingSquare best;
  for (int turn = 0; turn < turns; ++turn) {
    const Vec2 axis = direction(pi / 2 * turn / turns);
    Vec2 low{unlimited, unlimited};
    Vec2 high = -low;
    for (const Blob* blob : blobs) {
      for (const Vec2 point : blob->outline) {
        const Vec2 local = to_frame(point, axis);
        low = {std::min(low.x, local.x), std::min(low.y, local.y)};
        high = {std::max(high.x, local.x), std::max(high.y, local.y)};
      }
    }
    const double side = std::max(high.x - low.x, high.y - low.y);
    if (side < best.side) best = {from_frame((low + high) / 2, axis), side};
  }
  return best;
}

/// A team's patch, and those that have been given to it.
struct PatchGroup {
  std::vector<const Blob*> blobs;
  double side = 0.0;  // pixels that a top should have there
  double mismatch = 0.0;

  [[nodiscard]] const Blob& team() const { return *blobs.front(); }

  [[nodiscard]] bool lacks_patch() const {
    return blobs.size() == 1 && team().area < whole_top_area * square(side);
  }

  [[nodiscard]] bool has_room_for(const Blob& blob) const {
    if (distance(blob.centre, team().centre) > side) return false;
    std::vector<const Blob*> all = blobs;
    all.push_back(&blob);
    return enclose(all).side <= widest_top * side;
  }

  /// Near, large patches of a known colour come first, and what may be the ball last.
  [[nodiscard]] double cost_of(const Blob& blob) const {
    const bool is_small = blob.area < least_team_area * square(side);
    const bool may_be_ball = blob.colour == colour::Orange && blob.elongation < 1.4;
    return distance(blob.centre, team().centre) / side + (is_small ? 0.4 : 0.0) +
           (may_be_ball ? 0.4 : 0.0) + (blob.colour == no_colour ? 0.15 : 0.0);
  }
};

/// Gives each patch to the top that it suits best. Where tops touch, a patch is as near to the
/// neighbour's team patch as to its own, so tops that have no choice go first.
void share_out(std::span<const Blob* const> patches, std::vector<PatchGroup>& groups) {
  struct Option {
    double cost;
    PatchGroup* group;
    const Blob* patch;
  };
  std::vector<Option> options;
  for (PatchGroup& group : groups) {
    for (const Blob* patch : patches) {
      if (group.has_room_for(*patch)) options.push_back({group.cost_of(*patch), &group, patch});
    }
  }
  const auto priority = [&](const Option& option) {
    const bool is_forced = option.group->lacks_patch() &&
                           std::ranges::count(options, option.group, &Option::group) == 1;
    return option.cost - (is_forced ? 0.2 : 0.0);
  };
  while (!options.empty()) {
    const Option best = std::ranges::min(options, {}, priority);
    best.group->blobs.push_back(best.patch);
    std::erase_if(options, [&](const Option& other) {
      return other.patch == best.patch ||
             (other.group == best.group && !other.group->has_room_for(*other.patch));
    });
  }
}

/// A patch that passed for a team's may be a neighbour's second one, or split from it by glare.
void merge_lone_groups(std::vector<PatchGroup>& groups) {
  std::ranges::stable_sort(groups, std::greater(), &PatchGroup::mismatch);
  for (auto lone = groups.begin(); lone != groups.end();) {
    const auto host = std::ranges::find_if(groups, [&](const PatchGroup& other) {
      return &other != &*lone && lone->lacks_patch() && other.has_room_for(lone->team());
    });
    if (host == groups.end()) {
      ++lone;
      continue;
    }
    host->blobs.push_back(&lone->team());
    lone = groups.erase(lone);
  }
}

void add_if_whole(const PatchGroup& group, const PlaneView& view, MarkerSearch& search) {
  const EnclosingSquare outline = enclose(group.blobs);
  double painted = 0.0;
  for (const Blob* blob : group.blobs) painted += blob->area;
  // With no second patch to vouch for it, it must be a clean rectangle or disc.
  const bool is_ragged = group.blobs.size() == 1 && group.team().solidity < least_lone_solidity;
  if (is_ragged || outline.side < narrowest_top * group.side ||
      outline.side > 1.2 * widest_top * group.side ||
      painted < least_painted_area * square(group.side)) {
    return search.reject(MissReason::WrongShape, group.team().centre);
  }
  for (const Blob* blob : group.blobs) search.mask(*blob);
  search.add(Detection{.position = view.camera_model.position_of(outline.centre, view.height),
                       .height = view.height,
                       .has_heading = false,
                       .team = group.team().colour == colour::Blue ? Team::Blue : Team::Yellow});
}

void detect_any_square(double side, MarkerSearch& search) {
  const PlaneView view = search.view_at(search.height_at({}).value_or(0.0));
  std::vector<PatchGroup> groups;
  std::vector<const Blob*> patches;
  for (const Blob& blob : search.blobs()) {
    const double pixels = side / view.pixel_size(view.position_of(blob));
    const double area = blob.area / square(pixels);
    const bool is_solid = blob.solidity >= least_patch_solidity;
    const bool has_team_colour = blob.colour == colour::Blue || blob.colour == colour::Yellow;
    const double mismatch =
        has_team_colour ? search.classifier().mismatch(blob.rgb, blob.colour) : unlimited;
    if (mismatch < worst_team_mismatch &&
        search.accept_size(blob.centre, area, least_team_area, most_patch_area)) {
      if (is_solid && blob.width >= least_team_width * pixels) {
        groups.push_back({.blobs = {&blob}, .side = pixels, .mismatch = mismatch});
        continue;
      }
      search.reject(MissReason::WrongShape, blob.centre);
    }
    if (is_solid && area >= least_patch_area && area <= most_patch_area &&
        blob.width >= least_patch_width * pixels)
      patches.push_back(&blob);
  }
  share_out(patches, groups);
  merge_lone_groups(groups);
  std::ranges::reverse(groups);  // the best first, as of two in one place the first is kept
  for (const PatchGroup& group : groups) add_if_whole(group, view, search);
}

}  // namespace

Marker any_square_marker(double side) {
  return {.radius = side / std::numbers::sqrt2,
          .colours = {colour::Blue, colour::Yellow},
          .mask_radius = 0.45 * side,
          .detect = std::bind_front(detect_any_square, side)};
}

}  // namespace omnipitch::bridge
