#include "workloads.h"

namespace omnipitch {
namespace {

constexpr std::int64_t five_minutes = 18'000;  // ticks

const bool match_row_added = add_rows({
    {.title = "A Division A match, referee and both teams: speed",
     .work = simulation("Division A, standard against standard", five_minutes,
                        [] { return "format = 1\nmatch = { rules = 'ssl-a' }"; }),
     .yardstick = bare_box2d(),
     .target = 0.12},
});

}  // namespace
}  // namespace omnipitch
