#include "omnipitch/cli/view.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <thread>

#include "omnipitch/cli/child_process.h"
#include "omnipitch/cli/commands.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/web_flags.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/viewer/web/replay_page.h"

namespace omnipitch {
namespace {

constexpr Range log_times{.low = 0.0, .high = 1e9};  // s
constexpr std::chrono::milliseconds interrupt_check_gap{50};

struct BrowserViewFlags {
  std::optional<std::string> source;
  std::optional<std::string> html;
  std::optional<std::string> layers;
  web::ReplayOptions replay;
  WebFlags web;
};

std::string page_of_log(BrowserViewFlags& flags) {
  flags.replay.labels = flags.web.labels();
  flags.replay.notes = tell;
  if (flags.layers && *flags.layers != "all") {
    std::istringstream list(*flags.layers);
    flags.replay.layers.emplace();
    for (std::string name; std::getline(list, name, ',');) flags.replay.layers->insert(name);
  }
  return web::replay_page(*flags.source, flags.replay);
}

void show_until_interrupted(const web::WebServer& website) {
  catch_interrupts();
  open_in_browser(website.url());
  while (!was_interrupted()) std::this_thread::sleep_for(interrupt_check_gap);
}

void view_in_browser(BrowserViewFlags& flags) {
  if (!flags.html) flags.web.take_any_port_by_default();
  flags.web.check(/*has_page=*/flags.html.has_value());
  if (!flags.source || names_a_server(*flags.source)) {
    if (flags.html || flags.layers || flags.replay.from || flags.replay.to)
      throw InputError("--html, --layers, --from and --to need a log. Make one with --record");
    const Address server = flags.source ? parse_address(*flags.source) : Address{};
    show_until_interrupted(*flags.web.open_relay(server));
  } else if (flags.html) {
    refuse_overwriting(*flags.html, *flags.source);
    const std::string page = page_of_log(flags);
    OutputFile file(*flags.html);
    file.write(page);
    file.flush();
  } else {
    show_until_interrupted(*flags.web.open_page(page_of_log(flags)));
  }
}

/// Returns the exit status.
int run_browser_view(std::vector<std::string> words) {
  CommandLine program("omnipitch view", "Watch a server or a log in a browser.");
  Subcommand command = program.only("omnipitch view match.log --html match.html");
  BrowserViewFlags flags;
  command.argument("SOURCE", flags.source, "HOST:PORT of a server (127.0.0.1:7460), or a log");
  command.option("--html FILE", flags.html, "Write a log as one page that needs nothing else");
  command.option("--from S", flags.replay.from, log_times, "Where that page begins (0)");
  command.option("--to S", flags.replay.to, log_times, "Where it ends (the log's end)");
  command.option("--layers A,B", flags.layers,
                 "The drawings that it holds: their names, scan, all or none (all)");
  flags.web.add_to(command);
  command.exclude("--html", "--web");
  command.on_run([&] { view_in_browser(flags); });

  // Help is given even while an option lacks its value.
  if (std::ranges::count(words, "--help") > 0) words = {"--help"};
  words.insert(words.begin(), "omnipitch view");
  std::vector<char*> arguments;
  arguments.reserve(words.size());
  for (std::string& word : words) arguments.push_back(word.data());
  return program.run(static_cast<int>(arguments.size()), arguments.data());
}

bool has_option(const std::vector<std::string>& words, const std::string& name) {
  return std::ranges::any_of(
      words, [&](const std::string& word) { return word == name || word.starts_with(name + "="); });
}

}  // namespace

bool names_a_server(const std::string& source) {
  std::error_code ignored;
  if (std::filesystem::exists(source, ignored) || source.find('/') != std::string::npos)
    return false;
  return source.find(':') != std::string::npos || source == "localhost" ||
         source.find_first_not_of("0123456789.") == std::string::npos;
}

/// The window is a program of its own, so that the server starts without SDL's libraries.
void add_view(CommandLine& program) {
  program.add_handover("view", "Watch a server or a log", [](std::vector<std::string> words) {
    const bool needs_browser = has_option(words, "--html") || has_option(words, "--web");
    const bool needs_window = has_option(words, "--screenshot") || has_option(words, "--frames") ||
                              has_option(words, "--drive");
    if (needs_browser || (!needs_window && !has_companion("view")))
      std::exit(run_browser_view(std::move(words)));
    exec_companion("view", std::move(words), "the viewer", "Build with OMNIPITCH_VIEWER=ON");
  });
}

}  // namespace omnipitch
