#include <omp.h>

#include <vector>

#include "report/plotting/drawing.hpp"
#include "report/plotting/figure_json.hpp"
#include "report/plotting/gnuplot.hpp"
#include "support/catch.hpp"
#include "support/folders.hpp"

namespace arc {

TEST_CASE("The legend leaves out a curve that lies below a logarithmic axis") {
  const std::vector xs{1.0, 2.0};
  const auto script = GENERATE(&gnuplot_script, &figure_json);
  Figure figure{{}, "curves", "", {{Panel({"x"}, {"y", 3})}}};
  Panel& panel = figure.grid.panels[0];
  const DrawingJob job{{&figure}, {"svg"}, "folder"};
  panel.curve({"faint", "#000000"}, xs, std::vector{1e-5, 2e-5});
  CHECK_THAT(script(job), ContainsSubstring("faint"));
  panel.curve({"bright", "#000000"}, xs, std::vector{1.0, 2.0});
  CHECK_THAT(script(job), ContainsSubstring("bright") && !ContainsSubstring("faint"));
}

TEST_CASE("A figure that gnuplot refuses is reported, and costs none of another thread's") {
  const test::ScratchDir dir;
  Panel good({"x"}, {"y"});
  good.layer(Mark::line, {"", "#000000"}, {{0, 0}, {1, 1}});
  Panel bad = good;
  bad.layers[0].stroke.colour = "nonsense";
  std::vector<Figure> figures{{{}, "bad", "", {{bad}}}, {{}, "good", "", {{good}}}};
  const int threads = omp_get_max_threads();
  omp_set_num_threads(2);
  const Drawing drawing = draw_figures(figures, dir / "it's `odd`", {"svg"});
  omp_set_num_threads(threads);
  if (drawing.problem.starts_with("gnuplot was not found")) {
    WARN("gnuplot is not installed");
    return;
  }
  CHECK_THAT(drawing.problem, ContainsSubstring("unrecognized color"));
  CHECK(figures[0].svg.empty());
  CHECK_THAT(figures[1].svg, ContainsSubstring("</svg>"));
  CHECK(drawing.files.size() == 1);
}

}  // namespace arc
