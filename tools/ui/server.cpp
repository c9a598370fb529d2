#include "ui/server.hpp"

#include <spawn.h>
#include <unistd.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>
#include <list>
#include <random>

#include "base/error.hpp"
#include "base/text.hpp"
#include "library/output_file.hpp"
#include "ui/built_in.hpp"
#include "ui/job.hpp"

namespace batchsim::ui {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using Request = http::request<http::string_body>;
using Response = http::response<http::string_body>;

constexpr std::uint64_t upload_mebibytes = 256;
constexpr std::size_t jobs_kept = 24;

std::string random_token() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// It takes as long wherever they differ.
bool is_same_secret(std::string_view a, std::string_view b) {
  std::size_t difference = a.size() ^ b.size();
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    difference |= static_cast<unsigned char>(a[i] ^ b[i]);
  return difference == 0;
}

std::string_view view_of(boost::beast::string_view text) { return {text.data(), text.size()}; }

/// The value of a parameter in the address, decoded.
std::string parameter(const Request& request, std::string_view name) {
  const std::string_view target = view_of(request.target());
  std::string value;
  for (const std::string_view pair :
       split(target.substr(std::min(target.size(), target.find('?') + 1)), "&")) {
    if (!pair.starts_with(name) || !pair.substr(name.size()).starts_with('=')) continue;
    for (std::size_t i = name.size() + 1; i < pair.size(); ++i) {
      unsigned char byte = 0;
      const bool escaped =
          pair[i] == '%' && i + 2 < pair.size() &&
          std::from_chars(&pair[i + 1], &pair[i + 2] + 1, byte, 16).ec == std::errc();
      value += escaped ? static_cast<char>(byte) : pair[i];
      i += escaped ? 2 : 0;
    }
    break;
  }
  return value;
}

Response response(http::status status, std::string_view type, std::string body) {
  Response made(status, 11, std::move(body));
  made.set(http::field::content_type, std::string(type));
  made.set(http::field::cache_control, "no-store");
  made.set("X-Content-Type-Options", "nosniff");
  made.set("Referrer-Policy", "same-origin");
  made.set("Content-Security-Policy",
           "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' "
           "'unsafe-inline'; img-src data:; frame-ancestors 'none'; base-uri 'none'; form-action "
           "'none'");
  made.keep_alive(false);
  made.prepare_payload();
  return made;
}

Response json_response(const Json& json, http::status status = http::status::ok) {
  return response(status, "application/json",
                  json.dump(-1, ' ', false, Json::error_handler_t::replace));
}
Response refusal(http::status status, std::string_view why) {
  return json_response({{"error", why}}, status);
}

class Server {
 public:
  explicit Server(const std::string& file) : workspace_(file) {}

  std::string address() const { return fmt::format("http://{}/?token={}", host_, token_); }

  void run() {
    signals_.async_wait([this](const auto& /*error*/, int /*signal*/) { context_.stop(); });
    accept();
    context_.run();
    const std::scoped_lock lock(mutex_);
    for (const auto& [number, job] : jobs_) job->cancel();
    for (Connection& connection : connections_)
      ::shutdown(connection.socket.native_handle(), SHUT_RDWR);
  }

 private:
  struct Connection {
    tcp::socket socket;
    std::future<void> served = {};
  };

  void accept() {
    acceptor_.async_accept([this](const auto& error, tcp::socket socket) {
      connections_.remove_if([](const Connection& each) {
        return each.served.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
      });
      if (!error) {
        Connection& added = connections_.emplace_back(Connection{std::move(socket)});
        added.served = std::async(std::launch::async, [this, &added] { converse(added.socket); });
      }
      accept();
    });
  }

  bool is_allowed(const Request& request) const {
    const bool own_origin = request.count(http::field::origin) == 0 ||
                            view_of(request[http::field::origin]) == "http://" + host_;
    return own_origin && view_of(request[http::field::host]) == host_ &&
           is_same_secret(parameter(request, "token"), token_);
  }

  /// No body is read before the head has been allowed.
  void converse(tcp::socket& socket) {
    boost::beast::flat_buffer buffer;
    http::request_parser<http::string_body> parser;
    parser.body_limit(upload_mebibytes << 20);
    boost::system::error_code error;
    http::read_header(socket, buffer, parser, error);
    const bool allowed = is_allowed(parser.get());
    if (!error && allowed) http::read(socket, buffer, parser, error);
    Response reply =
        !allowed ? refusal(http::status::forbidden, "use the address that batchsim printed")
        : error == http::error::body_limit
            ? refusal(http::status::payload_too_large,
                      fmt::format("an upload may have {} MiB at most", upload_mebibytes))
        : error ? refusal(http::status::bad_request, "the request cannot be read")
                : answer(parser.get());
    http::write(socket, reply, error);
    ::shutdown(socket.native_handle(), SHUT_WR);
  }

  Response answer(const Request& request) try {
    const std::string_view target = view_of(request.target());
    const std::vector<std::string_view> path = split(target.substr(0, target.find('?')), "/");
    const bool posts = request.method() == http::verb::post;
    if (path.size() > 2 && path[1] == "jobs") return about_a_job(path, posts);
    const std::string_view name = path.size() != 2 ? "?" : path[1].empty() ? "index.html" : path[1];
    if (name == "catalogue") return json_response(catalogue(workspace_));
    if (name == "files" && posts)
      return json_response(
          {{"name", workspace_.store(parameter(request, "name"), request.body())}});
    if (name == "jobs" && posts)
      return json_response({{"job", start(Json::parse(request.body()))}});
    if (!page_files().contains(name))
      return refusal(http::status::not_found, "there is no such page");
    const char* type = name.ends_with(".js")    ? "text/javascript"
                       : name.ends_with(".css") ? "text/css"
                                                : "text/html; charset=utf-8";
    return response(
        http::status::ok, type,
        boost::replace_all_copy(std::string(page_files().at(name)), "{{token}}", token_));
  } catch (const std::exception& error) {
    return refusal(http::status::bad_request, error.what());
  }

  std::size_t start(const Json& request) {
    auto job = std::make_shared<Job>(request, workspace_);
    const std::scoped_lock lock(mutex_);
    if (jobs_.size() >= jobs_kept) jobs_.erase(jobs_.begin());
    jobs_.emplace(++started_, std::move(job));
    return started_;
  }

  Response about_a_job(const std::vector<std::string_view>& path, bool posts) {
    std::shared_ptr<Job> job;
    if (const std::scoped_lock lock(mutex_); const auto number = read_decimal(path[2])) {
      if (const auto found =
              jobs_.find(static_cast<std::size_t>(std::clamp(to_double(*number), 0.0, 1e15)));
          found != jobs_.end())
        job = found->second;
    }
    if (!job)
      return refusal(http::status::not_found, "that answer is no longer kept; ask for it again");
    if (path.size() == 3 && posts) job->cancel();
    if (path.size() == 3) return json_response(job->status());
    return response(http::status::ok,
                    path[3] == "report" ? "text/html; charset=utf-8" : "application/octet-stream",
                    job->download(path[3]));
  }

  boost::asio::io_context context_;
  boost::asio::signal_set signals_{context_, SIGINT, SIGTERM, SIGHUP};
  Workspace workspace_;
  tcp::acceptor acceptor_{context_, {boost::asio::ip::address_v4::loopback(), 0}};
  std::string host_ = fmt::format("127.0.0.1:{}", acceptor_.local_endpoint().port());
  std::string token_ = random_token();
  std::mutex mutex_;  // For the next two.
  std::size_t started_ = 0;
  std::map<std::size_t, std::shared_ptr<Job>> jobs_;
  std::list<Connection> connections_;
};

/// Other users can read a command line, so the browser is given a private file that leads on.
void open_in_a_browser(const std::string& address) {
  std::string page = std::filesystem::absolute(".start.html").string();
  library::OutputFile file(page);
  file.write(fmt::format(
      R"(<!DOCTYPE html><meta http-equiv="refresh" content="0;url={0}"><a href="{0}">batchsim</a>)",
      address));
  file.publish();
  for (std::string opener : {"xdg-open", "open"}) {
    std::array<char*, 3> words{opener.data(), page.data(), nullptr};
    if (pid_t child = 0;
        posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ) == 0)
      return;
  }
}

}  // namespace

void serve(const std::string& file, bool opens_a_browser) {
  Server server(file);
  library::OutputFile out("-");
  out.write(server.address() +
            "\nOpen that address in a browser. Ctrl-C ends this, and removes what was uploaded.\n");
  out.finish();
  if (opens_a_browser) open_in_a_browser(server.address());
  server.run();
}

}  // namespace batchsim::ui
