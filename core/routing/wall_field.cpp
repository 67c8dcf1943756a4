#include "omnipitch/core/routing/wall_field.h"

#include <bit>

#include "omnipitch/core/text.h"

namespace omnipitch {

double lattice_spacing(const World& world, double half_width) {
  constexpr double finest = 0.04;  // m
  constexpr double most_nodes_across = 8192;
  const Vec2 size = world.walls.empty() ? Vec2{} : world.bounds().size();
  return std::max({1.25 * half_width, finest, std::max(size.x, size.y) / most_nodes_across});
}

std::shared_ptr<const DistanceField> wall_field(const World& world,
                                                const DistanceField::Scale& scale, double padding) {
  const auto build = [&] {
    DistanceField field(scale, world.bounds());
    for (std::size_t index = 0; index < world.walls.size(); ++index) {
      const Wall& wall = world.walls[index];
      field.add(index, Zone::capsule(wall.line, wall.thickness / 2 + padding));
    }
    field.place_nodes();
    return field;
  };
  if (!world.has_wall_index()) return std::make_shared<const DistanceField>(build());

  std::string key = "wall field";
  for (const double figure : {scale.spacing, scale.roomy, scale.reach, padding}) {
    key += concat(" ", std::bit_cast<std::uint64_t>(figure));
  }
  return world.wall_index->derived<DistanceField>(key, build);
}

}  // namespace omnipitch
