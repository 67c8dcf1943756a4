#include "omnipitch/core/model/neighbours.h"

namespace omnipitch {

void Neighbours::build() const {
  grid_.clear();
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const BodyState& body = scene_.bodies[id];
    if (body.present) grid_.add(id, {body.position, world_.bodies[id].radius});
  }
  grid_.sort();
  built_ = true;
}

}  // namespace omnipitch
