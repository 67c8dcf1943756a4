#include "omnipitch/server/simulation/trace.h"

#include <array>
#include <charconv>

#include "omnipitch/core/files/csv.h"

namespace omnipitch {
namespace {

/// With the fewest digits that read back as the same number.
template <class Number>
void append_number(std::string& text, Number value) {
  std::array<char, 32> digits{};
  const Number without_minus_zero = value + Number{0};
  text.append(digits.begin(), std::to_chars(digits.begin(), digits.end(), without_minus_zero).ptr);
}

}  // namespace

TraceWriter::TraceWriter(std::string path, const World& world)
    : world_(world), file_(std::move(path)) {
  for (const Body& body : world.bodies) names_.push_back(csv_cell(body.name));
  file_.write("t,name,x,y,heading,vx,vy,omega,z,present\n");
}

void TraceWriter::write(const Scene& scene) {
  rows_.clear();
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const BodyState& body = scene.bodies[id];
    if (!body.present && world_.bodies[id].comes_and_goes) continue;
    append_number(rows_, scene.time);
    rows_.append(",").append(names_[id]);

    const double height = id == world_.ball ? scene.ball_motion.height : 0.0;
    for (const double value : {body.position.x, body.position.y, body.heading, body.velocity.x,
                               body.velocity.y, body.omega, height}) {
      rows_.push_back(',');
      append_number(rows_, static_cast<float>(value));  // as in a log, so both give one trace
    }
    rows_.append(body.present ? ",1\n" : ",0\n");
  }
  file_.write(rows_);
}

}  // namespace omnipitch
