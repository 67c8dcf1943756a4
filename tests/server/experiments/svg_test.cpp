#include "omnipitch/server/experiments/compare/svg.h"

#include "omnipitch/core/drawing/palette.h"
#include "support/catch.h"

namespace omnipitch {

SCENARIO("A drawing's shapes become SVG elements, in pixels and with y downwards") {
  Drawing drawing;
  drawing.disc({{1.0, 2.0}, 0.5}, rgb(0xff8000));
  drawing.path({{0.0, 0.0}, {1.0, -1.0}}, faded(palette::black, 0.5), 0.2);
  drawing.area({{0.0, 0.0}, {1.0, 0.0}, {0.0, 1.0}}, palette::white);
  drawing.disc({{}, 1.0}, palette::white, 3.0);
  drawing.number({}, 12, 1.0, palette::black);

  Svg svg({100, 100}, "shapes");
  svg.paint(drawing, {.origin = {50, 50}, .scale = 10});
  const std::string text = svg.document();

  CHECK_THAT(text, mentions(R"(<circle cx="60.0" cy="30.0" r="5.0" fill="#ff8000"/>)"));
  CHECK_THAT(text, mentions(R"("50.0,50.0 60.0,60.0" fill="none" stroke="#000000" )"
                            R"(stroke-opacity="0.50" stroke-width="2")"));
  CHECK_THAT(text, mentions(R"("50.0,50.0 60.0,50.0 50.0,40.0" fill="#ffffff")"));
  CHECK_THAT(text, mentions(R"(<stop offset="0.25")"));
  CHECK_THAT(text, mentions(R"(text-anchor="middle">12<)"));
}

}  // namespace omnipitch
