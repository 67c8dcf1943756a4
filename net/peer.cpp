#include "omnipitch/net/peer.h"

namespace omnipitch {
namespace {

/// Closing a socket with unread input resets it, which can destroy the last message on its way.
/// So the peer is given this long to read that message and hang up.
constexpr std::chrono::seconds linger_time{2};

/// Small, so that a slow reader loses frames rather than falls seconds behind.
constexpr int send_buffer_bytes = 64 * 1024;

}  // namespace

Peer::Peer(PeerId id, Socket socket, PeerHandler& handler, std::function<void()> forget)
    : id_(id),
      socket_(std::move(socket)),
      handler_(handler),
      forget_(std::move(forget)),
      linger_(socket_.get_executor()) {
  // These fail only for a peer that has already gone, which the first read then reports.
  SystemError ignored;
  socket_.set_option(Tcp::no_delay(true), ignored);
  socket_.set_option(Socket::send_buffer_size(send_buffer_bytes), ignored);
  socket_.non_blocking(true, ignored);
  const Tcp::endpoint remote = socket_.remote_endpoint(ignored);
  address_ = Address{.host = remote.address().to_string(), .port = remote.port()}.text();
}

void Peer::send(Bytes frame) {
  if (closing_) return;
  const bool was_idle = backlog() == 0;
  if (was_idle) frame = frame.subspan(write_now(frame));
  if (frame.empty()) return;

  unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(unsent_begin_));
  unsent_begin_ = 0;
  unsent_.insert(unsent_.end(), frame.begin(), frame.end());
  if (was_idle) write_later();
}

void Peer::close() {
  if (std::exchange(closing_, true)) return;
  if (backlog() == 0) end_writing();
  linger_.expires_after(linger_time);
  linger_.async_wait([self = shared_from_this()](SystemError) { self->drop(); });
}

void Peer::read() {
  const std::span<std::uint8_t> space = reader_.space();
  socket_.async_read_some(asio::buffer(space.data(), space.size()),
                          [self = shared_from_this()](SystemError error, std::size_t count) {
                            if (error) return self->drop();
                            if (!self->closing_) self->deliver(count);
                            self->read();
                          });
}

void Peer::deliver(std::size_t count) {
  reader_.filled(count);
  try {
    while (!closing_) {
      const auto message = reader_.next();
      if (!message) break;
      handler_.on_message(id_, *message);
    }
  } catch (const ProtocolError& fault) {
    handler_.on_fault(id_, fault);
  }
}

/// On a broken connection the bytes count as written, and the pending read reports the break.
std::size_t Peer::write_now(Bytes bytes) {
  SystemError error;
  const std::size_t written = socket_.write_some(asio::buffer(bytes.data(), bytes.size()), error);
  return error && error != asio::error::would_block ? bytes.size() : written;
}

void Peer::write_later() {
  socket_.async_wait(Socket::wait_write, [self = shared_from_this()](SystemError error) {
    if (error) return;
    self->unsent_begin_ += self->write_now(Bytes(self->unsent_).subspan(self->unsent_begin_));
    if (self->backlog() > 0) return self->write_later();
    if (self->closing_) self->end_writing();
  });
}

void Peer::end_writing() {
  SystemError ignored;
  socket_.shutdown(Socket::shutdown_send, ignored);
}

void Peer::drop() {
  if (!socket_.is_open()) return;
  SystemError ignored;
  socket_.close(ignored);
  linger_.cancel();
  if (!std::exchange(closing_, true)) handler_.on_disconnect(id_);
  forget_();
}

}  // namespace omnipitch
