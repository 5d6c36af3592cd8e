#include "report/plotting/drawing.hpp"

#include <fcntl.h>
#include <omp.h>
#include <spawn.h>
#include <sys/wait.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>
#include <optional>
#include <sstream>

#include "core/errors.hpp"
#include "io/files/durable_file.hpp"
#include "report/plotting/figure_json.hpp"
#include "report/plotting/gnuplot.hpp"

extern char** environ;

namespace arc {
namespace {

constexpr int drawer_not_started = 127;

/// A program that draws, and how a job is written for it.
struct Drawer {
  std::string name;
  std::vector<std::string> command;
  std::string (*script)(const DrawingJob&);
};

/// In the order in which they are tried.
std::vector<Drawer> known_drawers() {
  // -d skips the user's ~/.gnuplot.
  std::vector<Drawer> drawers{{"gnuplot", {"gnuplot", "-d"}, gnuplot_script}};
  const char* given = std::getenv("ARC_DRAW_COMMAND");
  const auto words = nlohmann::json::parse(given != nullptr ? given : "", nullptr, false);
  const auto is_word = [](const nlohmann::json& word) { return word.is_string(); };
  if (words.is_array() && !words.empty() && std::all_of(words.begin(), words.end(), is_word)) {
    drawers.push_back(
        {words[0].get<std::string>(), words.get<std::vector<std::string>>(), figure_json});
  }
  return drawers;
}

std::string contents_of(const Path& path) {
  std::ostringstream text;
  text << std::ifstream(path.string(), std::ios::binary).rdbuf();
  return text.str();
}

void write_scratch_file(const Path& path, const std::string& contents) {
  std::ofstream file(path.string(), std::ios::binary);
  file << contents;
  file.close();
  if (!file) fail("{}: cannot be written; check the free space and permissions", path.string());
}

/// Absent if there is no such program. No shell is involved. The script is named, since gnuplot
/// reads its standard input a byte at a time.
std::optional<pid_t> start_drawer(std::vector<std::string> command, const Path& script,
                                  const Path& messages) {
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, 1, messages.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0644);
  posix_spawn_file_actions_adddup2(&streams, 1, 2);
  command.push_back(fs::absolute(script).string());  // a leading - or < would be a command
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, arguments[0], &streams, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  return error == 0 ? std::optional(child) : std::nullopt;
}

int exit_status_of(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) return 1;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

std::string last_line(std::string text) {
  text.erase(text.find_last_not_of(" \n") + 1);
  return text.substr(text.find_last_of('\n') + 1);
}

/// Runs the jobs side by side. Returns why some figures are missing, which is empty if none is; or
/// nothing if there is no such program.
std::optional<std::string> run_jobs(const Drawer& drawer, const std::vector<DrawingJob>& jobs) {
  const auto file = [&](const char* stem, std::size_t index) {
    return jobs[index].folder / fmt::format("{}-{}", stem, index);
  };
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    write_scratch_file(file("script", i), drawer.script(jobs[i]));
  }
  std::vector<std::optional<pid_t>> children(jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    children[i] = start_drawer(drawer.command, file("script", i), file("messages", i));
  }
  std::string problem;
  bool is_missing = false;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const int status = children[i] ? exit_status_of(*children[i]) : drawer_not_started;
    is_missing |= status == drawer_not_started;
    if (status == 0) continue;
    problem = drawer.name + " stopped early: " + last_line(contents_of(file("messages", i)));
  }
  return is_missing ? std::nullopt : std::optional(problem);
}

std::string run_with_first_drawer(const std::vector<DrawingJob>& jobs) {
  for (const Drawer& drawer : known_drawers()) {
    if (const auto problem = run_jobs(drawer, jobs)) return *problem;
  }
  return "gnuplot was not found on PATH; install it and run arc-reduce again";
}

/// One job for each thread, among which the figures are dealt out.
std::vector<DrawingJob> deal_out(const std::vector<Figure>& figures,
                                 const std::vector<std::string>& formats, const Path& scratch) {
  constexpr std::size_t most_processes = 8;
  const auto threads = static_cast<std::size_t>(omp_get_max_threads());
  std::vector<DrawingJob> jobs(std::min({threads, most_processes, figures.size()}),
                               {{}, formats, scratch});
  for (std::size_t i = 0; i < figures.size(); ++i) {
    jobs[i % jobs.size()].figures.push_back(&figures[i]);
  }
  return jobs;
}

void write_pixels(const Figure& figure, const Path& scratch) {
  for (std::size_t panel = 0; panel < figure.grid.panels.size(); ++panel) {
    const std::vector<float>& values = figure.grid.panels[panel].pixels.values;
    if (values.empty()) continue;
    write_scratch_file(
        scratch / pixel_file(figure, panel),
        {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)});
  }
}

/// Cells keep their sharp edges when a browser scales the picture.
std::string with_sharp_pixels(std::string svg) {
  const std::string tag = "<svg";
  if (const auto at = svg.find(tag); at != std::string::npos) {
    svg.insert(at + tag.size(), " style=\"image-rendering:pixelated\"");
  }
  return svg;
}

}  // namespace

Drawing draw_figures(std::vector<Figure>& figures, const Path& folder,
                     const std::vector<std::string>& formats) {
  const Path scratch = folder.string() + "-in-progress";
  fs::remove_all(scratch);
  create_folder(scratch);

  std::vector<std::string> drawn{"svg"};
  std::copy_if(formats.begin(), formats.end(), std::back_inserter(drawn),
               [](const std::string& format) { return format != "svg"; });
  for (const Figure& figure : figures) write_pixels(figure, scratch);

  Drawing drawing;
  drawing.problem = run_with_first_drawer(deal_out(figures, drawn, scratch));
  for (Figure& figure : figures) {
    for (const auto& format : drawn) {
      const Path file = scratch / (figure.name + "." + format);
      if (!fs::exists(file.string() + ".done")) continue;
      if (format == "svg") {
        figure.svg = with_sharp_pixels(contents_of(file));
        write_scratch_file(file, figure.svg);
      }
      if (std::count(formats.begin(), formats.end(), format) == 0) continue;
      create_folder(folder);
      fs::rename(file, drawing.files.emplace_back(folder / file.filename()));
    }
  }
  fs::remove_all(scratch);
  return drawing;
}

}  // namespace arc
