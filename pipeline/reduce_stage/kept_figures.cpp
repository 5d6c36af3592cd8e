#include "reduce_stage/kept_figures.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <fstream>
#include <sstream>

#include "reduce_stage/kept_parts.hpp"
#include "report/plotting/drawing.hpp"
#include "report/plotting/figure_json.hpp"

namespace arc {
namespace {

/// A batch that is quicker than this is followed by one of twice its size.
constexpr double seconds_per_batch = 2;
/// So is one within this factor of the first, much of which is the drawing program's start.
constexpr double longest_over_first_batch = 3;

class FigureKeeper {
 public:
  FigureKeeper(std::vector<Figure>& figures, const std::vector<std::string>& formats,
               ReduceFolder& folder)
      : figures_(figures),
        wanted_(formats),
        drawn_(formats),
        folder_(folder),
        ranks_(folder.ranks()),
        kept_(folder, "figures") {
    if (std::ranges::count(drawn_, "svg") == 0) drawn_.emplace_back("svg");
    names_.resize(ranks_.reduced<std::int64_t>(std::ssize(figures), Reduction::max));
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (ranks_.is_root()) names_[i] = figures[i].name;
      ranks_.broadcast(names_[i]);
    }
  }

  std::string draw(WorkUnits& units) {
    std::vector<std::size_t> due;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (!reuse(i)) due.push_back(i);
    }
    auto size = ranks_.reduced<std::int64_t>(4 * omp_get_max_threads(), Reduction::min);
    double quick = 0;
    for (std::span<const std::size_t> left = due; !left.empty();) {
      const std::string done = fmt::format("all outputs and {} of {} figures",
                                           names_.size() - left.size(), names_.size());
      // Figures that fail are tried again by every run, so they must not use up its time.
      if (problem_.empty()) units.begin(done);
      const Stopwatch watch;
      const auto batch = left.first(std::min(size, std::ssize(left)));
      left = left.subspan(batch.size());
      draw_batch(batch);
      // The signal that stops ARC may have ended the drawing program too.
      if (const auto reason = agreed_stop_reason(false, ranks_);
          !reason.empty() && !problem_.empty()) {
        throw Stopped(
            fmt::format("reduce: stopped {} with {} done; run again to resume", reason, done));
      }
      if (quick == 0)
        quick = std::max(seconds_per_batch, longest_over_first_batch * watch.seconds());
      if (!ranks_.any(watch.seconds() > quick)) size *= 2;
    }
    kept_.close();
    return problem_;
  }

 private:
  Basis basis_of(std::size_t index) const {
    if (!ranks_.is_root()) return Basis();
    const Figure& figure = figures_[index];
    Basis basis(figure_json({{&figure}, wanted_}));
    for (const Panel& panel : figure.grid.panels) {
      const std::vector<float>& pixels = panel.pixels.values;
      basis.add(std::string_view(reinterpret_cast<const char*>(pixels.data()),
                                 pixels.size() * sizeof(float)));
    }
    return basis;
  }

  /// An SVG that only the report needs is a work file.
  std::string file_of(std::size_t index, const std::string& format) const {
    const std::string name = fmt::format("figures/{}.{}", names_[index], format);
    return std::ranges::count(wanted_, format) > 0 ? name : ReduceFolder::work_name(name);
  }

  bool reuse(std::size_t index) {
    if (!kept_.find(names_[index], basis_of(index))) return false;
    if (!ranks_.is_root()) return true;
    std::ostringstream text;
    text << std::ifstream((folder_.path() / file_of(index, "svg")).string()).rdbuf();
    figures_[index].svg = text.str();
    return true;
  }

  void draw_batch(std::span<const std::size_t> batch) {
    for (const std::size_t index : batch) {
      for (const auto& format : drawn_) folder_.new_file(file_of(index, format));
    }
    std::vector<std::int64_t> is_whole(batch.size());
    ranks_.on_root([&] {
      // A drawing program can outlive a killed run, so each run has its own folder.
      const Path scratch =
          folder_.path() / ReduceFolder::work_name(fmt::format("drawn-{}", getpid()));
      std::vector<Figure> some;
      for (const std::size_t index : batch) some.push_back(figures_[index]);
      const Drawing drawing = draw_figures(some, scratch, drawn_);
      if (!drawing.problem.empty()) problem_ = drawing.problem;
      for (std::size_t n = 0; n < batch.size(); ++n) {
        figures_[batch[n]].svg = std::move(some[n].svg);
        is_whole[n] = move_files(batch[n], scratch, drawing.files) ? 1 : 0;
      }
    });
    ranks_.broadcast(problem_);
    ranks_.reduce(is_whole, Reduction::max);
    for (std::size_t n = 0; n < batch.size(); ++n) {
      if (is_whole[n] == 0) continue;
      Part part;
      for (const auto& format : drawn_) part.files.push_back(file_of(batch[n], format));
      kept_.keep(names_[batch[n]], basis_of(batch[n]), part);
    }
    kept_.save();
  }

  /// Returns whether the figure was drawn in every format.
  bool move_files(std::size_t index, const Path& scratch, const std::vector<Path>& made) const {
    bool is_whole = true;
    for (const auto& format : drawn_) {
      const Path file = folder_.path() / file_of(index, format);
      if (std::ranges::count(made, scratch / file.filename()) > 0) {
        fs::rename(scratch / file.filename(), file);
      } else {
        fs::remove(file);
        is_whole = false;
      }
    }
    return is_whole;
  }

  std::vector<Figure>& figures_;
  const std::vector<std::string>& wanted_;
  std::vector<std::string> drawn_;
  ReduceFolder& folder_;
  Communicator ranks_;
  KeptParts kept_;
  std::vector<std::string> names_;
  std::string problem_;
};

}  // namespace

std::string draw_and_keep(std::vector<Figure>& figures, const std::vector<std::string>& formats,
                          ReduceFolder& folder, WorkUnits& units) {
  return FigureKeeper(figures, formats, folder).draw(units);
}

}  // namespace arc
