#include "omnipitch/viewer/web/http/web_server.h"

#include <atomic>
#include <list>
#include <thread>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "omnipitch/core/text.h"
#include "omnipitch/net/asio.h"
#include "omnipitch/viewer/web/http/host_check.h"
#include "omnipitch/viewer/web/http/metered_socket.h"
// After net/asio.h, which they need.
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>

namespace omnipitch::web {
namespace {

namespace beast = boost::beast;
namespace http = beast::http;
using namespace std::chrono_literals;

constexpr std::size_t most_subscribers = 256;
constexpr std::size_t most_visitors = 256;
constexpr std::size_t largest_request = 4096;     // bytes of a message from a browser
constexpr std::uint32_t largest_header = 32'768;  // bytes; other sites on a host share its cookies
/// Small, so that a slow browser skips frames and does not fall ever further behind.
constexpr int send_buffer_size = 32'768;  // bytes
constexpr std::size_t slowest_rate = 50;  // bytes in a ms, beyond `patience`
constexpr auto patience = 5s;             // for a request, or for a message to be taken
constexpr auto poll_gap = 8ms;            // between two looks at a broadcast
constexpr auto accept_pause = 50ms;       // after a failure, such as a lack of file descriptors
constexpr auto farewell_time = 1s;
constexpr int niceness = 5;

std::string_view view_of(beast::string_view text) { return {text.data(), text.size()}; }

}  // namespace

class Browser;

/// What all connections share.
struct Site {
  Website website;
  HostCheck hosts;
  std::function<void(const std::string&)> notes;
  std::list<Browser*> visitors;  // the open connections that have not subscribed, oldest first
  std::atomic<std::size_t> subscribers = 0;
};

/// One connection: a request that is answered, or that becomes a WebSocket. It lives for as long as
/// an operation on it is pending.
class Browser : public std::enable_shared_from_this<Browser> {
 public:
  Browser(Socket socket, Site& site)
      : stream_(std::move(socket)),
        site_(site),
        deadline_(stream_.get_executor()),
        poll_timer_(stream_.get_executor()) {}
  ~Browser() {
    site_.visitors.remove(this);
    if (broadcast_) --site_.subscribers;
  }
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  void start() {
    // The oldest makes room, so that idle connections cannot keep a browser out.
    if (site_.visitors.size() >= most_visitors) site_.visitors.front()->hang_up();
    site_.visitors.push_back(this);

    SystemError ignored;
    socket().set_option(Tcp::no_delay(true), ignored);
    const Tcp::endpoint peer = socket().remote_endpoint(ignored);
    peer_ = {.host = peer.address().to_string(), .port = peer.port()};
    allow_time_for(0);
    request_.header_limit(largest_header);
    request_.body_limit(UINT64_MAX);  // no body is read
    http::async_read_header(socket(), buffer_, request_,
                            [self = shared_from_this()](SystemError error, std::size_t /*bytes*/) {
                              if (error) return self->refuse_unreadable(error);
                              self->answer();
                            });
  }

 private:
  /// A handler that goes on with `step`, or hangs up after an error. One type for all steps keeps
  /// the time to compile Beast short.
  struct Continuation {
    std::shared_ptr<Browser> browser;
    void (Browser::*step)();

    void operator()(SystemError error, std::size_t /*bytes*/ = 0) const {
      if (error) {
        browser->hang_up();
      } else if (browser->socket().is_open()) {
        std::invoke(step, *browser);
      }
    }
  };

  Continuation then(void (Browser::*step)()) { return {shared_from_this(), step}; }
  MeteredSocket& socket() { return stream_.next_layer(); }

  void hang_up() {
    SystemError ignored;
    socket().close(ignored);
    deadline_.cancel();
    poll_timer_.cancel();
    site_.visitors.remove(this);
  }

  void allow_time_for(std::size_t bytes) {
    deadline_.expires_after(patience + std::chrono::milliseconds(bytes / slowest_rate));
    deadline_.async_wait([self = shared_from_this()](SystemError cancelled) {
      if (cancelled) return;
      if (self->broadcast_)
        self->site_.notes("dropped the browser at " + self->peer_.text() + ": it reads too slowly");
      self->hang_up();
    });
  }

  void refuse_unreadable(SystemError error) {
    if (error == http::error::header_limit) {
      refuse(http::status::request_header_fields_too_large,
             "The request's headers are over 32 KiB. Too many cookies?");
    } else if (error == http::error::end_of_stream || !socket().is_open()) {
      hang_up();
    } else {
      refuse(http::status::bad_request, "This port speaks HTTP/1.0 and 1.1, without TLS.");
    }
  }

  void answer() {
    const auto& request = request_.get();
    const std::string_view host = view_of(request[http::field::host]);
    const std::string_view target = view_of(request.target());
    const std::string_view path = target.substr(0, target.find('?'));
    const bool needs_host = request.version() > 10 || request.count(http::field::host) > 0;
    if (needs_host && !site_.hosts.accepts_host(host)) {
      refuse(http::status::forbidden,
             "This server does not go by that name. Use its IP address, or give it --web-host.");
    } else if (!site_.hosts.accepts_origin(view_of(request[http::field::origin]), host)) {
      refuse(http::status::forbidden,
             "Only this server's own page may connect to it. Name a proxy with --web-host.");
    } else if (request.method() != http::verb::get && request.method() != http::verb::head) {
      response_.set(http::field::allow, "GET, HEAD");
      refuse(http::status::method_not_allowed, "Browsers can only watch.");
    } else if (path == "/") {
      respond(http::status::ok, "text/html; charset=utf-8", site_.website.page);
    } else if (path != "/live" || !site_.website.subscribe) {
      refuse(http::status::not_found, "There is only the page at /.");
    } else if (site_.subscribers >= most_subscribers) {
      refuse(http::status::service_unavailable, "The server has its limit of 256 browsers.");
    } else {
      SystemError ignored;
      socket().set_option(Socket::send_buffer_size(send_buffer_size), ignored);
      stream_.read_message_max(largest_request);
      stream_.auto_fragment(false);
      stream_.async_accept(request, then(&Browser::await_subscription));
    }
  }

  void refuse(http::status status, std::string_view reason) {
    respond(status, "text/plain; charset=utf-8", reason);
  }

  /// `body` must last.
  void respond(http::status status, const char* type, std::string_view body) {
    response_.result(status);
    response_.set(http::field::content_type, type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.keep_alive(false);
    response_.body() = {body.data(), body.size()};
    response_.prepare_payload();
    if (request_.get().method() == http::verb::head) response_.body() = {};
    allow_time_for(body.size());
    http::async_write(socket(), response_, then(&Browser::finish));
  }

  /// Closing with input unread would reset the connection, and the client could lose the response.
  void finish() {
    SystemError ignored;
    socket().shutdown(Socket::shutdown_send, ignored);
    discard_input();
  }

  void discard_input() {
    socket().async_read_some(buffer_.prepare(largest_request), then(&Browser::discard_input));
  }

  void await_subscription() {
    buffer_.clear();
    stream_.async_read(buffer_, then(&Browser::subscribe));
  }

  void subscribe() {
    const auto request = buffer_.cdata();
    if (site_.subscribers < most_subscribers) {
      broadcast_ =
          site_.website.subscribe({static_cast<const char*>(request.data()), request.size()});
    }
    if (!broadcast_) {
      hang_up();
      return;
    }
    site_.visitors.remove(this);
    ++site_.subscribers;
    // A spectator has no more to say. The read answers its pings, and notices when it leaves.
    stream_.async_read(buffer_, then(&Browser::hang_up));
    send_next();
  }

  void send_next() {
    deadline_.cancel();
    if (sending_.bytes && sending_.is_last) {
      hang_up();
      return;
    }
    sending_ = broadcast_->next(cursor_);
    if (!sending_.bytes) {
      poll_timer_.expires_after(poll_gap);
      poll_timer_.async_wait(then(&Browser::send_next));
      return;
    }
    allow_time_for(sending_.bytes->size());
    stream_.binary(sending_.is_binary);
    stream_.async_write(asio::buffer(*sending_.bytes), then(&Browser::send_next));
  }

  beast::websocket::stream<MeteredSocket, /*deflateSupported=*/false> stream_;
  Site& site_;
  Address peer_;
  asio::steady_timer deadline_;
  asio::steady_timer poll_timer_;
  beast::flat_buffer buffer_;
  http::request_parser<http::empty_body> request_;
  http::response<http::span_body<const char>> response_;
  std::shared_ptr<const Broadcast> broadcast_;
  Broadcast::Cursor cursor_;
  Broadcast::Message sending_;
};

class WebServer::State {
 public:
  State(Website website, WebServerOptions options)
      : endpoint(asio::ip::make_address(options.address.host), options.address.port),
        site_{.website = std::move(website),
              .hosts = HostCheck(endpoint.address().is_loopback(), options.own_name,
                                 options.other_names),
              .notes = std::move(options.notes)} {
    if (const SystemError error = listen_at(acceptor_, endpoint)) {
      const bool is_taken = error == asio::error::address_in_use;
      throw std::runtime_error("cannot listen for browsers on " + options.address.text() + ": " +
                               error.message() +
                               (is_taken ? "; choose another --web, or 0 for any free port" : ""));
    }
    fcntl(acceptor_.native_handle(), F_SETFD, FD_CLOEXEC);
    endpoint = acceptor_.local_endpoint();
    accept();
    thread_ = std::jthread([this] { run(); });
  }

  ~State() {
    const auto end = std::chrono::steady_clock::now() + farewell_time;
    while (site_.subscribers > 0 && std::chrono::steady_clock::now() < end)
      std::this_thread::sleep_for(poll_gap);
    io_.stop();
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  Tcp::endpoint endpoint;

 private:
  void run() {
    // On Linux this holds for the one thread, and for those that it starts.
    const auto thread = static_cast<id_t>(gettid());
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + niceness);
    while (!io_.stopped()) {
      try {
        io_.run();
      } catch (const std::exception& failure) {  // such as a lack of threads; the run goes on
        site_.notes(concat("could not serve a browser: ", failure.what()));
      }
    }
  }

  void accept() {
    acceptor_.async_accept(io_, [this](SystemError error, Socket socket) {
      if (error) {
        pause_.expires_after(accept_pause);
        pause_.async_wait([this](SystemError) { accept(); });
        return;
      }
      accept();
      std::make_shared<Browser>(std::move(socket), site_)->start();
    });
  }

  Site site_;  // before `io_`, whose pending handlers own the browsers
  asio::io_context io_{1};
  Acceptor acceptor_{io_};
  asio::steady_timer pause_{io_};
  std::jthread thread_;
};

WebServer::WebServer(Website website, WebServerOptions options)
    : state_(std::make_unique<State>(std::move(website), std::move(options))) {}

WebServer::~WebServer() = default;

Address WebServer::address() const {
  return {.host = state_->endpoint.address().to_string(), .port = state_->endpoint.port()};
}

std::string WebServer::url() const {
  Address reachable = address();
  if (state_->endpoint.address().is_unspecified()) reachable.host = machine_name();
  return "http://" + reachable.text() + "/";
}

}  // namespace omnipitch::web
