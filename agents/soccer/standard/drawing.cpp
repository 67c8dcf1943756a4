#include "omnipitch/agents/soccer/standard/drawing.h"

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"

namespace omnipitch::soccer {
namespace {

constexpr Colour label_colour{.alpha = 200};
constexpr Colour target_colour{.alpha = 70};
constexpr Colour flat_colour{.red = 90, .green = 230, .blue = 255};
constexpr Colour chip_colour{.red = 230, .green = 130, .blue = 255};
constexpr Colour shot_colour{.red = 255, .green = 90, .blue = 70};
constexpr Colour window_colour{.red = 255, .green = 90, .blue = 70, .alpha = 70};

Colour colour_of(const BallAction& action) {
  if (action.kind == BallAction::Kind::Dribble) return label_colour;
  if (action.kind == BallAction::Kind::Shoot) return shot_colour;
  return action.kick.style == KickStyle::Chip ? chip_colour : flat_colour;
}

}  // namespace

void draw_role(const Player& player, std::string_view role, std::optional<Vec2> target) {
  Canvas* canvas = player.game().now().canvas;
  if (canvas == nullptr) return;

  const double radius = player.robot().radius;
  canvas->layer("roles").text(player.position() + Vec2{0.0, 2 * radius}, std::string(role),
                              label_colour);
  if (!target) return;
  Layer& targets = canvas->layer("targets");
  targets.line(player.position(), *target, target_colour);
  targets.circle(*target, radius / 2, target_colour);
}

void draw_action(const Game& game, Vec2 from, const BallAction& action) {
  Canvas* canvas = game.now().canvas;
  if (canvas == nullptr) return;

  if (action.kind != BallAction::Kind::Shield)
    canvas->layer("passes").line(from, action.kick.target, colour_of(action));
  const ShotWindow window = find_shot_window(game, from);
  if (window.angle > 0.0) {
    canvas->layer("shot window").area({from, window.mouth.from, window.mouth.to}, window_colour);
  }
}

}  // namespace omnipitch::soccer
