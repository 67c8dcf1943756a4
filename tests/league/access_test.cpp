// Who may do what at the league's ports, and on which addresses they are.

#include "league/league_field.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

const Words with_tokens{"--token", "blue=secret", "--token", "operator=" + operator_token};

Words codes_for(const UdpSocket& from, std::uint16_t port, const Proto& content) {
  from.send(port, Proto{{1, content}}.bytes());
  return LeagueField::error_codes(from.receive());
}

/// Python for the tests in a network namespace.
const std::string network_helpers = R"(
import socket
def is_refused(host, port, request, source="0.0.0.0"):
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    link.bind((source, 0))
    link.connect((host, port))
    link.send(request)
    return b"REFUSED" in link.recv(9999)
def sender(group, port):
    ear = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    ear.bind((group, port))
    ear.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton(group) + bytes(4))
    return ear.recvfrom(9999)[1][0]
socket.setdefaulttimeout(60)
stop = bytes([10, 2, 8, 0])
camera = sender("224.5.23.2", 10020)
print(camera, sender("224.5.23.2", 10010), sender("224.5.23.1", 10003))
)";

/// What the Python prints, run beside a server at 10.0.0.1 or on a second machine.
std::string output_of(const std::string& client, const std::string& flags, bool is_far) {
  const std::string near = R"(python3 -c "$1")";
  const std::string far = R"(
    unshare --net sh -c 'until ip link set far up 2>/dev/null; do sleep 0.05; done
      ip address add 10.0.0.2/24 dev far && ip address add 10.0.0.3/24 dev far
      ip route add default dev far && python3 -c "$0"' "$1" &
    while ip link set far netns $! 2>/dev/null; do sleep 0.05; done
    wait $!)";
  Process lab(in_network_namespace("\"$0\" serve ssl-b --blue remote --ssl --ssl-multicast " +
                                       flags + " &\n" + (is_far ? far : near),
                                   {program_path("omnipitch"), network_helpers + client}));
  CHECK(lab.wait() == 0);
  return lab.out();
}

}  // namespace

TEST_CASE("Tokens close the teams and the controls to league packets") {
  LeagueField field(duel, with_tokens);
  field.step(1);
  const Vec2 start = field.body("blue0").position;

  CHECK(LeagueField::error_codes(field.drive("blue", local_velocity(1, 0), 10)) ==
        Words{"SEAT_REFUSED"});
  CHECK(codes_for(field.link, field.port("yellow"), local_velocity(1, 0)) == Words{"SEAT_REFUSED"});
  const Proto replacement{{2, Proto{{1, Proto{Proto::Field::wide(1, 2.0)}}}}};
  field.link.send(field.port("legacy"), replacement.bytes());
  CHECK(field.control(ball_at({1, 1})) == Words{"CONTROL_REFUSED"});
  field.step(1);
  CHECK(field.body("blue0").position == start);
  CHECK(field.body("ball").position == Vec2{});
}

TEST_CASE("A flag opens a guarded role to one address") {
  Words flags = with_tokens;
  flags.insert(flags.end(),
               {"--ssl-client", "blue=127.0.0.2", "--ssl-client", "operator=127.0.0.3"});
  LeagueField field(duel, flags);
  const UdpSocket team(2);
  const UdpSocket controls(3);

  CHECK(codes_for(team, field.port("blue"), local_velocity(1, 0)).empty());
  CHECK(codes_for(controls, field.port("control"), ball_at({1, 1})).empty());
  CHECK(codes_for(controls, field.port("blue"), local_velocity(1, 0)) == Words{"SEAT_REFUSED"});
  CHECK(codes_for(team, field.port("control"), ball_at({2, 2})) == Words{"CONTROL_REFUSED"});
  field.step(5);
  CHECK(field.body("blue0").velocity.x > 0.1);
  CHECK(field.body("ball").position == Vec2{1, 1});
}

TEST_CASE("Tokens also close stepping, and the requests to the referee") {
  Words flags = with_tokens;
  flags.emplace_back("--ssl-sync");
  LeagueField field("blue = 'remote'", flags);
  const Proto stepped = TcpStream(field.port("blue-sync")).ask({{1, 0.5}});
  CHECK(LeagueField::error_codes(stepped[2]) == Words{"CONTROL_REFUSED"});

  const TcpStream team(field.port("team"));
  (void)team.receive();
  CHECK_THAT(team.ask({{1, "blue"}})[1].text(2), mentions("--ssl-client blue=127.0.0.1"));
}

TEST_CASE(
    "On a network, vision's sender takes this machine's commands, and others' only if asked") {
  if (!can_make_network_namespace()) {
    WARN("skipped: this system allows no network namespace");
    return;
  }
  const std::string senders = "10.0.0.1 10.0.0.1 10.0.0.1\n";
  const std::string local = R"(print(any(is_refused(host, port, request)
    for host in (camera, "127.0.0.1") for port, request in ((10300, b""), (10301, stop), (10302, stop)))))";
  CHECK(output_of(local, "", false) == senders + "False\n");
  CHECK(output_of(local, "--listen 10.0.0.1", false) == senders + "False\n");

  // The remote team from two addresses, the built-in team, and the controls.
  const std::string remote = R"(print(is_refused(camera, 10301, stop, "10.0.0.2"),
    is_refused(camera, 10301, stop, "10.0.0.3"), is_refused(camera, 10302, stop),
    is_refused(camera, 10300, b"")))";
  CHECK(output_of(remote, "", true) == senders + "True True True True\n");
  CHECK(output_of(remote, "--listen 10.0.0.1", true) == senders + "False True True True\n");
  CHECK(output_of(remote, "--listen 10.0.0.1 --ssl-open-control", true) ==
        senders + "False True True False\n");
}

}  // namespace omnipitch
