#include "harness.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch::fuzz {
namespace {

void feed_frames(Bytes input) {
  FrameReader reader(largest_client_frame);
  allowing<ProtocolError>([&] {
    while (!input.empty()) {
      const std::size_t count = std::min(input.size(), reader.space().size());
      std::copy_n(input.begin(), count, reader.space().begin());
      reader.filled(count);
      input = input.subspan(count);
      while (const auto bytes = reader.next()) {
        message::FromClient from_client;
        message::FromServer from_server;
        allowing<ProtocolError>([&] { decode(*bytes, from_client); });
        allowing<ProtocolError>([&] { decode(*bytes, from_server); });
      }
    }
  });
}

Seeds frame_seeds() {
  Simulation simulation(small_match(), 0, make_simulated_field);
  simulation.set_drawing(true);
  simulation.step();
  message::Update update;
  simulation.describe(update.frame, /*with_drawings=*/true);
  Layer layer;
  layer.text({1, 2}, "plan", {});

  Encoder encoder;
  const auto frame = [&](const auto&... message) { return text_of(encoder.encode(message...)); };
  return {
      frame(message::Hello{.body = "r0", .token = "secret"}),
      frame(message::Commands{.commands = {{.command = {.wheels = {1, 2, 3}}}}, .layers = {layer}}),
      frame(message::Control{.action = Placement{}}),
      frame(message::Control{.action = message::RestoreState{"state"}}),
      frame(message::Welcome{.world = small_match().world,
                             .seats = small_match().plain_seats(),
                             .params = {{"c", 1.0}}}),
      frame(1U, simulation.observe(0)),
      frame(update),
      frame(message::Events{.events = {Event{}}})};
}

}  // namespace

std::vector<Target> frame_targets() { return {{"frames", feed_frames, frame_seeds}}; }

}  // namespace omnipitch::fuzz
