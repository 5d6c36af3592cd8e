#include "problem/emissivity_input.hpp"

#include <algorithm>

#include "core/log.hpp"
#include "ingest/grids/emissivity_file.hpp"
#include "listed_files/listed_grid.hpp"

namespace arc {
namespace {

void require_fit(const Entry& item, const ingest::GridFile& grid, double h,
                 const Problem& problem) {
  // A plan that only looks for other errors has no grid yet.
  if (problem.cells == 0) return;
  if (grid.cells != problem.cells) {
    item["path"].reject(
        "{} has {} cells a side, and grid.cells is {}; make them the same, keeping the sum of the "
        "photons/s",
        grid.path.string(), grid.cells, problem.cells);
  }
  const auto& box = grid.stated.box_length;
  if (box && (h > 0 || box->h_power == 0) && std::abs(box->cgs(h) / problem.box_size - 1) > 1e-3) {
    item["path"].reject("{} states a box of {:.6g} Mpc, and the run's is {:.6g} Mpc; correct one",
                        grid.path.string(), box->cgs(h) / constants::megaparsec,
                        problem.box_size / constants::megaparsec);
  }
}

/// Grids with a redshift and a spectrum in common follow one another. Any other shines throughout.
EmissivitySeries& series_for(bool is_dated, int spectrum, std::vector<EmissivitySeries>& all) {
  const auto found = std::ranges::find_if(
      all, [&](const EmissivitySeries& series) { return is_dated && series.spectrum == spectrum; });
  return found != all.end() ? *found : all.emplace_back(EmissivitySeries{{}, spectrum});
}

}  // namespace

void add_emissivity_grid(const Entry& item, int spectrum, double h, RunPlan& plan, Turns& turns) {
  Problem& problem = plan.problem;
  const ingest::GridFile grid =
      turns.one([&] { return ingest::inspect_listed_grid(item, "/fields/emissivity"); });
  require_fit(item, grid, h, problem);
  if (problem.cosmology && !grid.redshift) {
    item["redshift"].reject("this key is missing, and {} does not record its redshift; give it",
                            grid.path.string());
  }
  if (grid.order_is_assumed && problem.sources.emissivities.empty()) {
    log::warn("{}: {} does not record the order of its axes; assuming {} (set its axis_order)",
              item.place(), grid.path.string(),
              grid.format == ingest::GridFormat::cbin ? "xyz" : "zyx");
  }
  const ingest::EmissivityFile file(grid);
  plan.tables.push_back(grid.path);
  plan.checks.emplace_back([file](int part, int parts) { file.check(part, parts); });

  std::vector<EmissivityGrid>& grids =
      series_for(problem.cosmology.has_value(), spectrum, problem.sources.emissivities).grids;
  const double redshift = grid.redshift.value_or(0);
  if (std::ranges::any_of(grids, [&](const EmissivityGrid& other) {
        return std::abs(other.redshift - redshift) < 1e-6 * (1 + redshift);
      })) {
    item.reject("another grid of the same spectrum is at z = {:.6g} too; sum the two into one file",
                redshift);
  }
  grids.push_back(
      {redshift, [file, ranks = turns.ranks()](const Box& box) { return file.read(box, ranks); }});
  std::ranges::sort(grids, std::greater<>(), &EmissivityGrid::redshift);
}

void note_emissivity_span(const Entry& grids, const RunPlan& plan) {
  if (!plan.problem.cosmology) return;
  for (const EmissivitySeries& series : plan.problem.sources.emissivities) {
    const auto note = [&](double grid, double run, double sign, const char* side) {
      if (sign * (run - grid) <= 0 || ingest::same_redshift(grid, run)) return;
      log::warn("{}: the run {} at z = {:.6g}, so the grid of z = {:.6g} shines unchanged {} then",
                grids.place(), side, run, grid, sign > 0 ? "from" : "until");
    };
    note(series.grids.front().redshift, plan.problem.start_redshift, 1, "starts");
    note(series.grids.back().redshift, plan.output_redshifts.back(), -1, "ends");
  }
}

}  // namespace arc
