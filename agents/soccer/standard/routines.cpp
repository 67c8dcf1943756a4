#include "omnipitch/agents/soccer/standard/routines.h"

#include <algorithm>
#include <array>

#include "omnipitch/core/math/random.h"

namespace omnipitch::soccer {
namespace {

constexpr double corner_zone = 0.7;     // half lengths from the middle, beyond which it is a corner
constexpr double on_mark = 2.0;         // robot radii
constexpr double hurry_time = 4.0;      // s before the deadline, at which they run regardless
constexpr double area_clearance = 1.5;  // robot radii, on top of what the rules ask for

enum class Occasion : std::uint8_t { Kickoff, Corner, FreeKick };

/// In half lengths and half widths of the field, with y positive on the ball's side.
struct Part {
  Vec2 mark;
  Vec2 finish;
};

struct Routine {
  Occasion occasion;
  double run_time;            // s from the signal until the taker goes for the ball
  std::array<Part, 4> parts;  // the first is the intended receiver's
};

constexpr std::array<Routine, 5> routine_book{{
    // Both wingers start on the line, and one gets the ball in the space before it.
    {.occasion = Occasion::Kickoff,
     .run_time = 0.0,
     .parts = {{{.mark = {-0.05, -0.6}, .finish = {0.1, -0.6}},
                {.mark = {-0.05, 0.6}, .finish = {0.1, 0.6}},
                {.mark = {-0.25, -0.15}, .finish = {-0.25, -0.15}},
                {.mark = {-0.3, 0.3}, .finish = {-0.3, 0.3}}}}},
    // Two decoys draw their markers to the goal line, and a late runner meets the cut-back.
    {.occasion = Occasion::Corner,
     .run_time = 0.6,
     .parts = {{{.mark = {0.2, -0.05}, .finish = {0.6, -0.2}},
                {.mark = {0.7, -0.35}, .finish = {0.9, -0.55}},
                {.mark = {0.68, 0.0}, .finish = {0.72, -0.5}},
                {.mark = {0.25, 0.45}, .finish = {0.55, 0.3}}}}},
    // The decoys leave for the far side, and the runner comes short.
    {.occasion = Occasion::Corner,
     .run_time = 0.6,
     .parts = {{{.mark = {0.25, 0.2}, .finish = {0.65, 0.25}},
                {.mark = {0.68, 0.1}, .finish = {0.68, -0.35}},
                {.mark = {0.7, -0.4}, .finish = {0.9, -0.55}},
                {.mark = {0.2, -0.2}, .finish = {0.5, -0.1}}}}},
    // The decoys crowd the near side, and the ball is switched to the far one.
    {.occasion = Occasion::FreeKick,
     .run_time = 0.6,
     .parts = {{{.mark = {0.3, -0.6}, .finish = {0.68, -0.45}},
                {.mark = {0.68, -0.1}, .finish = {0.7, 0.4}},
                {.mark = {0.7, 0.45}, .finish = {0.88, 0.6}},
                {.mark = {0.1, -0.1}, .finish = {0.4, -0.15}}}}},
    // The forwards split to the corners of the area, and leave the middle to the runner.
    {.occasion = Occasion::FreeKick,
     .run_time = 0.6,
     .parts = {{{.mark = {0.15, -0.15}, .finish = {0.55, -0.05}},
                {.mark = {0.68, -0.15}, .finish = {0.8, -0.55}},
                {.mark = {0.68, 0.15}, .finish = {0.8, 0.55}},
                {.mark = {0.1, -0.6}, .finish = {0.4, -0.55}}}}},
}};

std::optional<Occasion> occasion_of(const Game& game) {
  const std::optional<SetPiece>& piece = game.set_piece();
  if (!piece || !piece->ours) return std::nullopt;
  if (piece->kind == Play::Kickoff) return Occasion::Kickoff;
  if (piece->kind != Play::FreeKick || piece->spot.x <= 0.0) return std::nullopt;
  return piece->spot.x > corner_zone * game.pitch().corner().x ? Occasion::Corner
                                                               : Occasion::FreeKick;
}

/// The index of one of the occasion's routines, each as likely as any other.
std::size_t draw_routine(Occasion occasion, Random random) {
  const auto [first, last] =
      std::ranges::equal_range(routine_book, occasion, {}, &Routine::occasion);
  const auto count = static_cast<double>(last - first);
  return (first - routine_book.begin()) + static_cast<std::size_t>(random.uniform(0.0, count));
}

/// In m, and clear of the opponents' area on a field of any proportions.
Vec2 on_field(const Game& game, Vec2 share) {
  const Vec2 corner = game.pitch().corner();
  const Vec2 point{share.x * corner.x, share.y * std::copysign(corner.y, game.focus().y)};
  const double clearance =
      game.limits().defence_distance + area_clearance * game.mates().front()->radius;
  const Zone& area = game.their_area();
  return point + area.outward(point) * std::max(0.0, clearance - area.gap_to(point));
}

}  // namespace

void Routines::update(const Game& game, std::size_t supporters) {
  const std::optional<Occasion> occasion = occasion_of(game);
  if (!occasion || supporters == 0 || line_up_time_ == 0.0) {
    chosen_.reset();
    signal_at_.reset();
    return;
  }
  if (!chosen_ || routine_book[*chosen_].occasion != *occasion) {
    chosen_ = draw_routine(*occasion, Random(scramble(game.seed()) + ++played_));
  }

  const Observation& now = game.now();
  if (!game.set_piece()->released) return signal_at_.reset();
  const double latest = std::min(now.match.since + line_up_time_,
                                 now.match.deadline.value_or(unlimited) - hurry_time);
  if (!signal_at_ && (now.time >= latest || is_lined_up(game, supporters))) signal_at_ = now.time;
}

bool Routines::is_lined_up(const Game& game, std::size_t supporters) const {
  for (std::size_t supporter = 0; supporter < supporters; ++supporter) {
    const std::optional<Vec2> mark = position(game, supporter);
    const auto stands_there = [&](const Robot* mate) {
      return distance(mate->position, *mark) < on_mark * mate->radius;
    };
    if (mark && std::ranges::none_of(game.mates(), stands_there)) return false;
  }
  return true;
}

std::optional<Vec2> Routines::position(const Game& game, std::size_t supporter) const {
  if (!chosen_ || supporter >= routine_book[*chosen_].parts.size()) return std::nullopt;
  const Part& part = routine_book[*chosen_].parts[supporter];
  // At a kick-off nobody may cross the line before the ball moves.
  const bool runs = is_running() && routine_book[*chosen_].occasion != Occasion::Kickoff;
  return on_field(game, runs ? part.finish : part.mark);
}

std::optional<Vec2> Routines::finish(const Game& game, std::size_t supporter) const {
  if (!chosen_ || supporter >= routine_book[*chosen_].parts.size()) return std::nullopt;
  return on_field(game, routine_book[*chosen_].parts[supporter].finish);
}

std::optional<Vec2> Routines::holding_aim(const Game& game) const {
  if (!chosen_) return std::nullopt;
  if (signal_at_ && game.now().time >= *signal_at_ + routine_book[*chosen_].run_time)
    return std::nullopt;
  return finish(game, 0);
}

}  // namespace omnipitch::soccer
