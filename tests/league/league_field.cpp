#include "league/league_field.h"

#include <algorithm>

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace omnipitch {
namespace {

sockaddr_in on_loopback(std::uint16_t port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

std::uint16_t port_of(int descriptor) {
  sockaddr_in local{};
  socklen_t size = sizeof local;
  getsockname(descriptor, reinterpret_cast<sockaddr*>(&local), &size);
  return ntohs(local.sin_port);
}

bool has_input(int descriptor, double seconds) {
  pollfd watched{.fd = descriptor, .events = POLLIN};
  return poll(&watched, 1, static_cast<int>(seconds * 1000)) > 0;
}

Words league_arguments(LeagueField& field, const std::string& match, Words flags) {
  flags.insert(flags.end(), {field.folder.write("league.toml", "format = 1\n[match]\n" + match),
                             "--ssl", "--paused", "--speed", "inf"});
  const auto set_port = [&](const std::string& name, int number) {
    flags.insert(flags.end(), {"--ssl-port", name + "=" + std::to_string(number)});
  };
  for (const char* name : {"control", "blue", "yellow", "legacy", "blue-sync", "yellow-sync",
                           "team", "remote-control"})
    set_port(name, 0);
  const bool listens = std::ranges::any_of(flags, [](const std::string& flag) {
    return flag == "--ssl-external-referee" || flag == "--ssl-autoref";
  });
  set_port("referee", listens ? 0 : field.referee.port());
  set_port("vision", field.vision.port());
  set_port("tracked", field.tracked.port());
  set_port("blue-status", field.status.port());
  set_port("yellow-status", field.status.port());
  return flags;
}

}  // namespace

UdpSocket::UdpSocket(std::uint8_t host)
    : descriptor_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
  sockaddr_in local = on_loopback(0);
  local.sin_addr.s_addr = htonl(INADDR_LOOPBACK - 1 + host);
  if (bind(descriptor_, reinterpret_cast<const sockaddr*>(&local), sizeof local) != 0) {
    throw std::runtime_error("cannot open a UDP socket");
  }
}

UdpSocket::~UdpSocket() { close(descriptor_); }

std::uint16_t UdpSocket::port() const { return port_of(descriptor_); }

void UdpSocket::send(std::uint16_t to, const std::string& bytes) const {
  const sockaddr_in remote = on_loopback(to);
  sendto(descriptor_, bytes.data(), bytes.size(), 0, reinterpret_cast<const sockaddr*>(&remote),
         sizeof remote);
}

Proto UdpSocket::receive() const {
  if (!has_input(descriptor_, test_patience)) throw std::runtime_error("no datagram came");
  std::string bytes(1U << 16U, '\0');
  bytes.resize(recv(descriptor_, bytes.data(), bytes.size(), 0));
  return Proto::parse(bytes);
}

std::vector<Proto> UdpSocket::drain() const {
  std::vector<Proto> packets;
  while (has_input(descriptor_, 0.0)) packets.push_back(receive());
  return packets;
}

TcpStream::TcpStream(std::uint16_t port)
    : descriptor_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const sockaddr_in remote = on_loopback(port);
  if (connect(descriptor_, reinterpret_cast<const sockaddr*>(&remote), sizeof remote) != 0) {
    throw std::runtime_error("cannot connect");
  }
}

TcpStream::TcpStream(const TcpListener& listener) : descriptor_(listener.accept()) {}

TcpStream::~TcpStream() { close(descriptor_); }

void TcpStream::write(const std::string& bytes) const {
  ::send(descriptor_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

std::string TcpStream::read(std::size_t count) const {
  std::string bytes(count, '\0');
  for (char& byte : bytes) {
    if (!has_input(descriptor_, test_patience) || recv(descriptor_, &byte, 1, 0) != 1) {
      throw std::runtime_error("the stream fell silent");
    }
  }
  return bytes;
}

void TcpStream::send(const Proto& message) const {
  write(varint(message.bytes().size()) + message.bytes());
}

Proto TcpStream::receive() const {
  std::size_t size = 0;
  for (unsigned shift = 0, byte = 0x80; byte >= 0x80; shift += 7) {
    byte = static_cast<unsigned char>(read(1)[0]);
    size |= std::size_t{byte & 0x7fU} << shift;
  }
  return Proto::parse(read(size));
}

TcpListener::TcpListener() : descriptor_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  const sockaddr_in local = on_loopback(0);
  if (bind(descriptor_, reinterpret_cast<const sockaddr*>(&local), sizeof local) != 0 ||
      listen(descriptor_, 4) != 0) {
    throw std::runtime_error("cannot open a TCP socket");
  }
}

TcpListener::~TcpListener() { close(descriptor_); }

std::uint16_t TcpListener::port() const { return port_of(descriptor_); }

int TcpListener::accept() const {
  if (!has_input(descriptor_, test_patience)) throw std::runtime_error("nobody connected");
  return accept4(descriptor_, nullptr, nullptr, SOCK_CLOEXEC);
}

LeagueField::LeagueField(const std::string& match, const Words& flags)
    : server(league_arguments(*this, match, flags)),
      boss(server, {.role = message::Role::Operator, .token = operator_token}) {}

std::uint16_t LeagueField::port(const std::string& name) {
  return parse_address(server.await_line("league port " + name + " ")).port;
}

Proto LeagueField::ask(const std::string& name, const Proto& request) {
  link.send(port(name), request.bytes());
  return link.receive();
}

void LeagueField::step(int ticks) {
  boss.operate(message::Step{static_cast<std::uint32_t>(ticks - 1)});
  for (const UdpSocket* socket : {&vision, &tracked, &referee}) (void)socket->drain();
  boss.operate(message::Step{1});
}

Proto LeagueField::drive(const std::string& team, const Proto& command, int ticks) {
  constexpr int ticks_between = 5;
  for (; ticks > 0; ticks -= ticks_between) {
    ask(team, {{1, command}});
    step(std::min(ticks, ticks_between));
  }
  return ask(team, {{1, command}});
}

const BodyState& LeagueField::body(const std::string& name) const {
  return boss.body(boss.welcome.world.find(name).value());
}

Words LeagueField::error_codes(const Proto& reply) {
  Words codes;
  for (const Proto& error : reply.all(1)) codes.push_back(error.text(1));
  return codes;
}

Proto robot_id(int team, int number) { return {{1, number}, {2, team}}; }

Proto robot_at(int team, int number, Vec2 position, double heading) {
  const Proto teleport{{1, robot_id(team, number)},
                       {2, position.x},
                       {3, position.y},
                       {4, heading},
                       {5, 0.0},
                       {6, 0.0},
                       {7, 0.0},
                       {8, 1}};
  return {{2, teleport}};
}

Proto ball_at(Vec2 position, Vec2 velocity) {
  return {{1, Proto{{1, position.x},
                    {2, position.y},
                    {3, 0.0},
                    {4, velocity.x},
                    {5, velocity.y},
                    {6, 0.0}}}};
}

Proto local_velocity(double forward, double left, double omega) {
  return {{1, 0}, {2, Proto{{2, Proto{{1, forward}, {2, left}, {3, omega}}}}}};
}

}  // namespace omnipitch
