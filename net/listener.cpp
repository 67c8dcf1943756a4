#include "omnipitch/net/listener.h"

#include <unordered_map>

#include <fcntl.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/peer.h"

namespace omnipitch {
namespace {

/// After a failure to accept, such as running out of file descriptors.
constexpr std::chrono::milliseconds accept_pause{50};

Tcp::endpoint resolve_local(asio::io_context& io, const Address& address) {
  SystemError error;
  const std::string host = lower_case(address.host) == "localhost" ? "127.0.0.1" : address.host;
  const auto numeric = asio::ip::make_address(host, error);
  if (!error) return {numeric, address.port};

  const auto found = Tcp::resolver(io).resolve(host, std::to_string(address.port), error);
  if (error || found.empty()) {
    throw InputError("cannot listen on " + quote(host) +
                     ": expected an address of this machine, such as 127.0.0.1 or 0.0.0.0");
  }
  return *found.begin();
}

}  // namespace

class Listener::State {
 public:
  State(const Address& address, PeerHandler& handler) : handler_(handler) {
    if (const SystemError error = listen_at(acceptor, resolve_local(io, address))) {
      const bool is_taken = error == asio::error::address_in_use;
      throw std::runtime_error("cannot listen on " + address.text() + ": " + error.message() +
                               (is_taken ? "; choose another --port, or 0 for any free one" : ""));
    }
    fcntl(acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
    endpoint = acceptor.local_endpoint();
    accept();
  }

  /// A later deadline, as in lockstep, does not rearm the timer, which saves a system call.
  void wake_by(WallClock::time_point deadline) {
    if (alarms_ > 0 && alarm_.expiry() <= deadline) return;
    alarm_.expires_at(deadline);
    ++alarms_;
    alarm_.async_wait([this](SystemError) { --alarms_; });
  }

  [[nodiscard]] Peer* find(PeerId id) const {
    const auto found = peers.find(id);
    return found == peers.end() ? nullptr : found->second.get();
  }

  EventLoop loop;
  asio::io_context& io = loop.io;
  Acceptor acceptor{io};
  Tcp::endpoint endpoint;
  std::unordered_map<PeerId, std::shared_ptr<Peer>> peers;

 private:
  void accept() {
    acceptor.async_accept([this](SystemError error, Socket socket) {
      if (!acceptor.is_open()) return;
      if (error) {
        accept_timer_.expires_after(accept_pause);
        accept_timer_.async_wait([this](SystemError) { accept(); });
        return;
      }
      const PeerId id = ++last_id_;
      const auto peer =
          std::make_shared<Peer>(id, std::move(socket), handler_, [this, id] { peers.erase(id); });
      peers[id] = peer;
      handler_.on_connect(id);
      peer->start();
      accept();
    });
  }

  PeerHandler& handler_;
  PeerId last_id_ = 0;
  asio::steady_timer accept_timer_{io};
  asio::steady_timer alarm_{io};
  int alarms_ = 0;  // waits whose handler has yet to run
};

Listener::Listener(const Address& address, PeerHandler& handler)
    : state_(std::make_unique<State>(address, handler)) {}

Listener::~Listener() = default;

Address Listener::address() const {
  return {.host = state_->endpoint.address().to_string(), .port = state_->endpoint.port()};
}

EventLoop& Listener::loop() { return state_->loop; }

bool Listener::is_loopback() const { return state_->endpoint.address().is_loopback(); }

void Listener::wait_until(WallClock::time_point deadline) {
  if (deadline > WallClock::now()) {
    state_->wake_by(deadline);
    state_->io.run_one();
    return;
  }
  // Already late. Each peer still gets about one turn, and one that floods gets no more.
  constexpr std::size_t other_sockets = 16;  // the acceptor, and any others on the loop
  for (std::size_t turns = state_->peers.size() + other_sockets; turns > 0; --turns) {
    if (state_->io.poll_one() == 0) break;
  }
}

void Listener::send(PeerId peer, Bytes frame) {
  if (Peer* found = state_->find(peer)) found->send(frame);
}

std::size_t Listener::backlog(PeerId peer) const {
  const Peer* found = state_->find(peer);
  return found != nullptr ? found->backlog() : 0;
}

std::string Listener::address_of(PeerId peer) const {
  const Peer* found = state_->find(peer);
  return found != nullptr ? found->address() : "";
}

void Listener::allow_frames_up_to(PeerId peer, std::size_t bytes) {
  if (Peer* found = state_->find(peer)) found->allow_frames_up_to(bytes);
}

void Listener::close(PeerId peer) {
  if (Peer* found = state_->find(peer)) found->close();
}

void Listener::shut_down(WallClock::duration patience) {
  SystemError ignored;
  state_->acceptor.close(ignored);
  for (const auto& [id, peer] : state_->peers) peer->close();
  const auto deadline = WallClock::now() + patience;
  while (!state_->peers.empty() && WallClock::now() < deadline) wait_until(deadline);
}

}  // namespace omnipitch
