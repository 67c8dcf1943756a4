#include "omnipitch/viewer/feed/background_connection.h"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <utility>

#include "omnipitch/net/connection.h"

namespace omnipitch::viewer {
namespace {

constexpr double receive_timeout = 0.004;  // s between two looks at what is to be sent
constexpr std::chrono::milliseconds retry_gap{200};
constexpr std::chrono::seconds retry_gap_after_refusal{5};
constexpr std::chrono::seconds handshake_timeout{10};
constexpr std::chrono::milliseconds stop_timeout{100};
constexpr std::size_t most_unread_updates = 64;
constexpr std::size_t most_unread = 4096;

bool is_update(const BackgroundConnection::Incoming& incoming) {
  const auto* message = std::get_if<message::FromServer>(&incoming.content);
  return message != nullptr && std::holds_alternative<message::Update>(*message);
}

}  // namespace

class BackgroundConnection::Worker {
 public:
  Worker(Address server, std::vector<message::Hello> hellos, Responder responder)
      : server_(std::move(server)), hellos_(std::move(hellos)), responder_(std::move(responder)) {}

  void run() {
    while (!is_stopping()) {
      const Disconnected disconnected = connect_and_run();
      report(disconnected);
      std::unique_lock lock(mutex_);
      changed_.wait_for(lock, disconnected.is_refusal ? retry_gap_after_refusal : retry_gap,
                        [&] { return is_stopping_; });
    }
    const std::lock_guard lock(mutex_);
    has_stopped_ = true;
    changed_.notify_all();
  }

  /// False if the thread is stuck, as it may be in looking up a name.
  bool stop() {
    std::unique_lock lock(mutex_);
    is_stopping_ = true;
    changed_.notify_all();
    return changed_.wait_for(lock, stop_timeout, [&] { return has_stopped_; });
  }

  void post(message::FromClient message) {
    const std::lock_guard lock(mutex_);
    outbox_.push_back(std::move(message));
  }

  std::optional<Incoming> next(double timeout) {
    std::unique_lock lock(mutex_);
    if (timeout > 0) {
      changed_.wait_for(lock, std::chrono::duration<double>(timeout),
                        [&] { return !inbox_.empty(); });
    }
    if (inbox_.empty()) return std::nullopt;
    Incoming incoming = std::move(inbox_.front());
    inbox_.pop_front();
    changed_.notify_all();
    return incoming;
  }

 private:
  bool is_stopping() {
    const std::lock_guard lock(mutex_);
    return is_stopping_;
  }

  std::vector<message::FromClient> take_outbox() {
    const std::lock_guard lock(mutex_);
    return std::exchange(outbox_, {});
  }

  template <class Content>
  void report(Content content) {
    Incoming incoming{.content = std::move(content), .time = Clock::now()};
    std::unique_lock lock(mutex_);
    if (inbox_.size() >= most_unread_updates && is_update(incoming) && is_update(inbox_.back()))
      inbox_.pop_back();
    changed_.wait(lock, [&] { return inbox_.size() < most_unread || is_stopping_; });
    inbox_.push_back(std::move(incoming));
    changed_.notify_all();
  }

  Disconnected connect_and_run() {
    Disconnected disconnected{.is_refusal = true};
    try {
      for (const message::Hello& hello : hellos_) {
        Connection connection(server_);
        message::FromServer answer = handshake(connection, hello);
        if (auto* welcome = std::get_if<message::Welcome>(&answer)) {
          take_outbox();
          report(Connected{hello});
          return exchange_messages(connection, std::move(*welcome));
        }
        disconnected.cause = std::get<message::Error>(answer).message;
      }
    } catch (const std::exception& failure) {
      return {.cause = failure.what()};
    }
    return disconnected;
  }

  /// The answer: a `Welcome` or an `Error`.
  message::FromServer handshake(Connection& connection, const message::Hello& hello) {
    connection.send(hello);
    for (const auto end = Clock::now() + handshake_timeout; Clock::now() < end && !is_stopping();) {
      message::FromServer* answer = connection.receive(receive_timeout);
      if (answer == nullptr) continue;
      if (!std::holds_alternative<message::Welcome>(*answer) &&
          !std::holds_alternative<message::Error>(*answer))
        break;
      return std::move(*answer);
    }
    throw ConnectionError("whatever listens at " + server_.text() +
                          " does not answer as omnipitch");
  }

  Disconnected exchange_messages(Connection& connection, message::Welcome welcome) {
    report(message::FromServer(welcome));
    while (!is_stopping()) {
      for (const message::FromClient& message : take_outbox()) {
        std::visit([&](const auto& content) { connection.send(content); }, message);
      }
      message::FromServer* received = connection.receive(receive_timeout);
      if (received == nullptr) continue;
      if (const auto* turn = std::get_if<message::Turn>(received)) {
        if (responder_) connection.send(responder_(welcome, *turn));
        continue;
      }
      const auto* error = std::get_if<message::Error>(received);
      if (error != nullptr && error->fatal) return {.cause = error->message};
      if (const auto* again = std::get_if<message::Welcome>(received)) welcome = *again;
      report(std::move(*received));
    }
    return {};
  }

  const Address server_;
  const std::vector<message::Hello> hellos_;
  const Responder responder_;

  std::mutex mutex_;  // for all below
  std::condition_variable changed_;
  std::deque<Incoming> inbox_;
  std::vector<message::FromClient> outbox_;
  bool is_stopping_ = false;
  bool has_stopped_ = false;
};

BackgroundConnection::BackgroundConnection(Address server, std::vector<message::Hello> hellos,
                                           Responder responder)
    : worker_(std::make_shared<Worker>(std::move(server), std::move(hellos), std::move(responder))),
      thread_([worker = worker_] { worker->run(); }) {}

BackgroundConnection::~BackgroundConnection() {
  if (worker_->stop()) {
    thread_.join();
  } else {
    thread_.detach();  // it shares the worker, and ends by itself
  }
}

void BackgroundConnection::send(message::FromClient message) { worker_->post(std::move(message)); }

std::optional<BackgroundConnection::Incoming> BackgroundConnection::next(double timeout) {
  return worker_->next(timeout);
}

}  // namespace omnipitch::viewer
