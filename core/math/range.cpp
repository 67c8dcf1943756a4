#include "omnipitch/core/math/range.h"

#include "omnipitch/core/math/vec2.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

std::string Range::describe() const {
  if (high == unlimited) {
    return (excludes_low ? "a number above " : "a number from ") + to_text(low) + ", or inf";
  }
  if (excludes_low) return "a number above " + to_text(low) + " and up to " + to_text(high);
  return "a number from " + to_text(low) + " to " + to_text(high);
}

}  // namespace omnipitch
