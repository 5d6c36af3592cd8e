#include "report/survey_points.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

namespace arc {

std::string add_surveys(Panel& panel, const std::vector<Survey>& surveys) {
  constexpr std::array symbols{Symbol::circle,      Symbol::square,      Symbol::diamond,
                               Symbol::open_circle, Symbol::open_square, Symbol::open_diamond,
                               Symbol::star};
  const auto [near, far] = panel.x.range();
  std::vector<std::string> credits;
  for (const Survey& survey : surveys) {
    std::vector<std::vector<double>> measured;
    std::vector<std::vector<double>> arrows;
    for (const Observation& point : survey.points) {
      if (point.redshift < near || point.redshift > far) continue;
      measured.push_back(
          {point.redshift, point.value, point.value - point.below, point.value + point.above});
      panel.y.include(std::span(measured.back()).subspan(1));
      if (point.bound == Bound::none) continue;
      arrows.push_back(
          {point.redshift, point.value, 0, point.bound == Bound::upper ? -0.06 : 0.06});
    }
    if (measured.empty()) continue;
    const std::string authors = survey.citation.substr(0, survey.citation.find(','));
    panel.layer(Mark::error_bars,
                {authors, "#666666", 1, 1, symbols[credits.size() % symbols.size()], 0.8},
                std::move(measured));
    panel.layer(Mark::arrows, {"", "#666666", 1, 1}, std::move(arrows));
    credits.push_back(fmt::format("{} ({})", survey.citation, survey.method));
  }
  return credits.empty() ? "" : fmt::format(" Points: {}.", fmt::join(credits, "; "));
}

}  // namespace arc
