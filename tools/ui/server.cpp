#include "ui/server.hpp"

#include <httplib.h>
#include <semaphore.h>
#include <spawn.h>
#include <unistd.h>

#include <boost/algorithm/string/replace.hpp>
#include <csignal>
#include <random>

#include "base/error.hpp"
#include "base/text.hpp"
#include "library/output_file.hpp"
#include "ui/built_in.hpp"
#include "ui/job.hpp"

namespace batchsim::ui {
namespace {

using httplib::Request;
using httplib::Response;

constexpr std::uint64_t upload_mebibytes = 256;
constexpr std::size_t jobs_kept = 24;

std::string random_token() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

/// Takes the same time wherever the two differ, so that the time gives nothing away.
bool is_same_secret(std::string_view a, std::string_view b) {
  std::size_t difference = a.size() ^ b.size();
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    difference |= static_cast<unsigned char>(a[i] ^ b[i]);
  return difference == 0;
}

/// A body that comes from a provider is sent as it is. Compressing it would only cost time.
void reply(Response& response, const char* type, std::string body, int status = 200) {
  response.status = status;
  const std::size_t size = body.size();
  if (size == 0) return;
  response.set_content_provider(
      size, type,
      [all = std::move(body)](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        return sink.write(all.data() + offset, length);
      });
}

void reply(Response& response, const Json& json, int status = 200) {
  reply(response, "application/json", json.dump(-1, ' ', false, Json::error_handler_t::replace),
        status);
}
void reply_with_error(Response& response, int status, std::string_view why) {
  reply(response, Json{{"error", why}}, status);
}

/// Catches the signals that end the server, but not those that were set to be ignored.
class Interruption {
 public:
  Interruption() {
    sem_init(&arrived, 0, 0);
    for (auto& [signal, before] : handlers_) {
      before = std::signal(signal, [](int) { sem_post(&arrived); });
      if (before == SIG_IGN) std::signal(signal, SIG_IGN);
    }
  }
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() {
    for (const auto& [signal, before] : handlers_) std::signal(signal, before);
  }

  static void wait() {
    while (sem_wait(&arrived) != 0) continue;
  }

 private:
  static inline sem_t arrived;
  std::array<std::pair<int, void (*)(int)>, 3> handlers_{
      {{SIGINT, nullptr}, {SIGTERM, nullptr}, {SIGHUP, nullptr}}};
};

class Server {
 public:
  explicit Server(const std::string& file) : workspace_(file) {
    constexpr std::size_t threads = 32;
    constexpr std::time_t idle_seconds = 2;
    http_.new_task_queue = [] { return new httplib::ThreadPool(threads); };
    http_.set_socket_options([](auto /*socket*/) {});  // By default, others could share the port.
    http_.set_keep_alive_max_count(1)
        .set_keep_alive_timeout(idle_seconds)
        .set_payload_max_length(upload_mebibytes << 20);
    http_.set_default_headers({{"Cache-Control", "no-store"},
                               {"X-Content-Type-Options", "nosniff"},
                               {"Referrer-Policy", "same-origin"},
                               {"Content-Security-Policy",
                                "default-src 'none'; script-src 'self'; connect-src 'self'; "
                                "style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors "
                                "'none'; base-uri 'none'; form-action 'none'"}});
    // No body is read before the head has been allowed.
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      if (is_allowed(request)) return httplib::Server::HandlerResponse::Unhandled;
      reply_with_error(response, 403, "use the address that batchsim printed");
      return httplib::Server::HandlerResponse::Handled;
    });
    http_.Get(".*", [this](const Request& request, Response& response) {
      answer(request, "", response);
    });
    http_.Post(".*", [this](const Request& request, Response& response,
                            const httplib::ContentReader& read) {
      std::string body;
      const auto take = [&](const char* bytes, std::size_t size) {
        return body.append(bytes, size).size() <= upload_mebibytes << 20;
      };
      if (!request.is_multipart_form_data() && read(take)) return answer(request, body, response);
      if (response.status != 413 && body.size() <= upload_mebibytes << 20)
        return reply_with_error(response, 400, "the request cannot be read");
      reply_with_error(response, 413,
                       fmt::format("an upload may have {} MiB at most", upload_mebibytes));
    });
    const int port = http_.bind_to_any_port("127.0.0.1");
    if (port < 0)
      throw std::system_error(errno, std::generic_category(), "cannot listen on 127.0.0.1");
    host_ = fmt::format("127.0.0.1:{}", port);
  }

  std::string address() const { return fmt::format("http://{}/?token={}", host_, token_); }

  void run() {
    const std::future<bool> served =
        std::async(std::launch::async, [this] { return http_.listen_after_bind(); });
    Interruption::wait();
    while (!http_.is_running()) std::this_thread::yield();
    http_.stop();
    const std::scoped_lock lock(mutex_);
    for (const auto& [number, job] : jobs_) job->cancel();
  }

 private:
  bool is_allowed(const Request& request) const {
    const bool own_origin =
        !request.has_header("Origin") || request.get_header_value("Origin") == "http://" + host_;
    return own_origin && request.get_header_value("Host") == host_ &&
           is_same_secret(request.get_param_value("token"), token_);
  }

  void answer(const Request& request, const std::string& body, Response& response) try {
    const std::vector<std::string_view> path = split(request.path, "/");
    const bool posts = request.method == "POST";
    if (path.size() > 2 && path[1] == "jobs") return tell_of_a_job(path, posts, response);
    const std::string_view name = path.size() != 2 ? "?" : path[1].empty() ? "index.html" : path[1];
    if (name == "catalogue") return reply(response, catalogue(workspace_));
    if (name == "files" && posts)
      return reply(response,
                   Json{{"name", workspace_.store(request.get_param_value("name"), body)}});
    if (name == "jobs" && posts) return reply(response, Json{{"job", start(Json::parse(body))}});
    if (!page_files().contains(name))
      return reply_with_error(response, 404, "there is no such page");
    const char* type = name.ends_with(".js")    ? "text/javascript"
                       : name.ends_with(".css") ? "text/css"
                                                : "text/html; charset=utf-8";
    reply(response, type,
          boost::replace_all_copy(std::string(page_files().at(name)), "{{token}}", token_));
  } catch (const std::exception& error) {
    reply_with_error(response, 400, error.what());
  }

  std::size_t start(const Json& request) {
    auto job = std::make_shared<Job>(request, workspace_);
    const std::scoped_lock lock(mutex_);
    if (jobs_.size() >= jobs_kept) jobs_.erase(jobs_.begin());
    jobs_.emplace(++started_, std::move(job));
    return started_;
  }

  void tell_of_a_job(const std::vector<std::string_view>& path, bool posts, Response& response) {
    std::shared_ptr<Job> job;
    if (const std::scoped_lock lock(mutex_); const auto number = read_decimal(path[2])) {
      if (const auto found =
              jobs_.find(static_cast<std::size_t>(std::clamp(to_double(*number), 0.0, 1e15)));
          found != jobs_.end())
        job = found->second;
    }
    if (!job)
      return reply_with_error(response, 404, "that answer is no longer kept; ask for it again");
    if (path.size() == 3 && posts) job->cancel();
    if (path.size() == 3) return reply(response, job->status());
    reply(response, path[3] == "report" ? "text/html; charset=utf-8" : "application/octet-stream",
          job->download(path[3]));
  }

  Interruption interruption_;
  Workspace workspace_;
  std::string host_;
  std::string token_ = random_token();
  std::mutex mutex_;  // For the next two.
  std::size_t started_ = 0;
  std::map<std::size_t, std::shared_ptr<Job>> jobs_;
  httplib::Server http_;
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
