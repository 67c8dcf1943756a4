#include "omnipitch/viewer/web/live_website.h"

#include <thread>

#include "omnipitch/core/overloaded.h"
#include "omnipitch/net/connection.h"
#include "omnipitch/viewer/web/content/frame_encoder.h"
#include "omnipitch/viewer/web/content/scenery.h"
#include "omnipitch/viewer/web/page.h"

namespace omnipitch::web {
namespace {

constexpr std::chrono::milliseconds frame_gap{30};  // the page moves smoothly in between
constexpr double receive_timeout = 0.01;            // s
constexpr std::size_t most_relays = 32;  // beyond them, a browser is taken to have no token

/// What a browser asks for. Those that ask for the same share a relay.
struct Wish {
  bool drawings = false;
  std::string token;

  friend auto operator<=>(const Wish&, const Wish&) = default;
};

std::optional<Wish> read_wish(const std::string& text) {
  Json request = Json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (!request.is_object() || !request["drawings"].is_boolean() || !request["token"].is_string())
    return std::nullopt;
  return Wish{.drawings = request["drawings"].get<bool>(),
              .token = request["token"].get<std::string>()};
}

const char* clock_name(message::Clock clock) {
  switch (clock) {
    case message::Clock::Paused: return "paused";
    case message::Clock::Waiting: return "waiting";
    case message::Clock::Finished: return "finished";
    case message::Clock::Running: break;
  }
  return "running";
}

/// One spectator of the server, on a thread of its own, which passes on what it sees.
class Relay {
 public:
  Relay(Address server, Labels labels, Wish wish)
      : server_(std::move(server)),
        labels_(std::move(labels)),
        wish_(std::move(wish)),
        thread_([this](const std::stop_token& stop) { run(stop); }) {}

  Broadcast broadcast;

 private:
  void run(const std::stop_token& stop) {
    try {
      follow(stop);
    } catch (const std::exception& failure) {
      send_frame();
      broadcast.close(text_of({{"lost", failure.what()}}));
    }
  }

  void follow(const std::stop_token& stop) {
    Connection connection(server_);
    connection.send(message::Hello{.role = message::Role::Spectator, .token = wish_.token});
    connection.send(message::Subscribe{.drawings = wish_.drawings});
    const auto take = Overloaded{
        [&](message::Welcome& welcome) { begin_run(std::move(welcome)); },
        [&](message::Update& update) {
          std::swap(update_, update);
          has_news_ = true;
        },
        [&](message::Events& more) {
          if (encoder_) broadcast.append(text_of({{"events", encoder_->events(more.events)}}));
        },
        [](message::Error& error) {
          throw ProtocolError(error.code, "the server refused: " + error.message);
        },
        [](auto&) {},
    };
    while (!stop.stop_requested()) {
      if (auto* received = connection.receive(receive_timeout)) std::visit(take, *received);
      if (std::chrono::steady_clock::now() >= next_frame_) send_frame();
    }
  }

  void begin_run(message::Welcome welcome) {
    run_ = std::move(welcome);
    encoder_.emplace(run_.world, run_.seats);
    has_news_ = false;
    broadcast.restart(compressed(describe_scenery(run_.scenario, run_.world, run_.seats, labels_)));
  }

  void send_frame() {
    if (!encoder_ || !std::exchange(has_news_, false)) return;
    next_frame_ = std::chrono::steady_clock::now() + frame_gap;
    const Frame& frame = update_.frame;
    Json news{{"time", frame.snapshot.scene.time}, {"clock", clock_name(update_.status.clock)}};
    news["poses"] = encoder_->poses(frame);
    news["status"] = encoder_->status(frame);
    news["marks"] = encoder_->marks(frame);
    news["layers"] = wish_.drawings ? encoder_->layers(frame, std::nullopt) : ShapeGroups{};
    broadcast.update(text_of(news));
  }

  Address server_;
  Labels labels_;
  Wish wish_;
  message::Welcome run_;
  std::optional<FrameEncoder> encoder_;
  message::Update update_;
  bool has_news_ = false;
  std::chrono::steady_clock::time_point next_frame_;
  std::jthread thread_;  // last, since it uses the rest
};

/// The relays that have a browser. Each ends when its last one leaves.
class Relays {
 public:
  Relays(Address server, Labels labels) : server_(std::move(server)), labels_(std::move(labels)) {}

  std::shared_ptr<const Broadcast> operator()(const std::string& request) {
    std::optional<Wish> wish = read_wish(request);
    if (!wish) return nullptr;
    std::erase_if(relays_, [](const auto& entry) {
      const std::shared_ptr<Relay> relay = entry.second.lock();
      return !relay || relay->broadcast.is_closed();
    });
    if (relays_.size() >= most_relays && !relays_.contains(*wish)) wish = Wish{};

    std::shared_ptr<Relay> relay = relays_[*wish].lock();
    if (!relay) relays_[*wish] = relay = std::make_shared<Relay>(server_, labels_, *wish);
    return {relay, &relay->broadcast};
  }

 private:
  Address server_;
  Labels labels_;
  std::map<Wish, std::weak_ptr<Relay>> relays_;
};

}  // namespace

Website live_website(const Address& server, const Labels& labels) {
  return {.page = page_with({}), .subscribe = Relays(server, labels)};
}

}  // namespace omnipitch::web
