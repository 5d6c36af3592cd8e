#include "ingest_stage/ingest_stage.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "core/log.hpp"
#include "core/memory.hpp"
#include "core/progress.hpp"
#include "core/stopwatch.hpp"
#include "ingest/grid_density.hpp"
#include "ingest_stage/plan.hpp"

namespace arc::ingest {
namespace {

/// Fills one epoch, and keeps the figures that stage.json reports for it.
class EpochMaker {
 public:
  EpochMaker(const StageContext& context, const IngestPlan& plan, std::size_t index)
      : density_(context.manifest["density"]),
        ranks_(context.ranks),
        plan_(plan),
        epoch_(plan.epochs[index]),
        header_(plan.survey.epochs[index]),
        volume_(std::pow(header_.cells, 3)) {
    share_.box = slab(header_.cells, ranks_.size(), ranks_.rank());
    if (header_.redshift) report_["redshift"] = *header_.redshift;
  }

  void add_density(const std::function<void(double)>& progress) {
    if (epoch_.snapshot) return add_snapshot(progress);
    if (epoch_.grid) return add_grid();
    add_uniform_gas();
  }

  void add_halos() {
    if (!epoch_.catalog) return share_.halo_mass.assign(share_.box.volume(), 0);
    LoadedHalos loaded = load_halos(*epoch_.catalog, ranks_);
    const std::string name = epoch_.catalog->parts.name();
    constexpr int enough_to_fill_a_box = 20;
    if (loaded.count >= enough_to_fill_a_box && loaded.farthest < 0.3) {
      log::warn(
          "{}: all {} halos are within {:.2g} of the box from its corner; check halos.units.length",
          name, loaded.count, loaded.farthest);
    }
    if (plan_.matter_mass > 0 && loaded.mass > plan_.matter_mass) {
      log::warn(
          "{}: its halos weigh {:.3g} Msun, and all matter in the box {:.3g}; check "
          "halos.units.mass",
          name, loaded.mass, plan_.matter_mass);
    }
    share_.halo_mass = halo_mass_field(loaded.halos, header_.cells, ranks_);
    share_.halos = std::move(loaded.halos);
    report_.update({{"catalog", name},
                    {"halos", loaded.count},
                    {"halo_mass_Msun", loaded.mass},
                    {"subhalos_left_out", loaded.subhalos_left_out}});
    summary_ += fmt::format("; {} halos of {:.4g} Msun", loaded.count, loaded.mass);
    if (loaded.subhalos_left_out > 0)
      summary_ += fmt::format(" ({} subhalos left out)", loaded.subhalos_left_out);
  }

  /// Returns the report.
  Json write(const Path& path) {
    write_epoch(path, header_, share_, ranks_);
    log::info("{}{}: {}", path.filename().string(),
              header_.redshift ? fmt::format(", z = {:.3f}", *header_.redshift) : "", summary_);
    report_["file"] = path.filename().string();
    return report_;
  }

 private:
  double positive_total(const Field& field) const {
    const double sum = total(field, ranks_);
    if (!(sum > 0)) reject("{}: the density is zero everywhere; check the input", epoch_.name());
    return sum;
  }

  void add_snapshot(const std::function<void(double)>& progress) {
    const auto assignment =
        density_["assignment"].choice<Assignment>({{"ngp", Assignment::ngp},
                                                   {"cic", Assignment::cic},
                                                   {"tsc", Assignment::tsc},
                                                   {"adaptive", Assignment::adaptive}});
    const auto deposited =
        deposit_snapshot(*epoch_.snapshot, header_.cells, assignment, ranks_, progress);
    const double on_grid = positive_total(deposited.mass);
    share_.overdensity = scaled(deposited.mass, volume_ / on_grid);
    report_.update({{"snapshot", epoch_.name()},
                    {"format", epoch_.snapshot->parts.header().format},
                    {"particle_types", epoch_.snapshot->types},
                    {"particles", deposited.particles},
                    {"mass_before_Msun", deposited.particle_mass},
                    {"mass_after_Msun", on_grid}});
    summary_ = fmt::format("{} particles, mass {:.6g} Msun before and {:.6g} after gridding",
                           deposited.particles, deposited.particle_mass, on_grid);
    const double share = deposited.particle_mass / plan_.matter_mass;
    const bool whole = epoch_.snapshot->count(0) == 0 && !density_["particles"].is_list();
    if (share > 1.1 || (whole && share < 0.7)) {
      log::warn(
          "{}: its particles weigh {:.3g} times what the cosmology puts in this box; check "
          "grid.box_size and density.units",
          epoch_.name(), share);
    }
  }

  void add_grid() {
    const GridFile& grid = *epoch_.grid;
    const std::string quantity = density_["quantity"].text();
    const auto read = read_grid(grid, quantity == "contrast" ? 1 : 0, header_.cells, ranks_);
    const double file_cells = std::pow(grid.cells, 3);
    const double mean = positive_total(read.mass) / file_cells;
    const bool relative =
        (quantity == "overdensity" && !grid.has_own_unit()) || quantity == "contrast";
    if (relative && std::abs(mean - 1) > 0.01) {
      log::warn(
          "{}: rho / mean averages {:.4g}, not 1, and is kept so; if it is a density in some "
          "unit, set density.quantity to density or n_H",
          epoch_.name(), mean);
    }
    if (relative && mean > 1e10) {
      reject(
          "{}: its values average {:.4g}, so they are not rho / mean; set density.quantity to "
          "density",
          epoch_.name(), mean);
    }
    share_.overdensity = scaled(read.mass, volume_ / file_cells / (relative ? 1 : mean));
    if (quantity == "n_H")
      header_.mean_density = mean / std::pow(1 + header_.redshift.value_or(0), 3);
    report_.update({{"grid", epoch_.name()},
                    {"grid_cells", grid.cells},
                    {"mean_before", read.file_total / file_cells},
                    {"mean_after", mean}});
    summary_ = fmt::format("{}^3 cells, mean {:.6g} before and {:.6g} after regridding", grid.cells,
                           read.file_total / file_cells, mean);
  }

  void add_uniform_gas() {
    const UniformGas& gas = plan_.uniform;
    PaintedGas painted = paint(gas, header_.cells, ranks_);
    const double mean =
        gas.clumps.empty() ? gas.density : positive_total(painted.density) / volume_;
    share_.overdensity = scaled(painted.density, 1 / mean);
    share_.temperature = std::move(painted.temperature);
    if (density_["uniform"].text() != "cosmic_mean" || !gas.clumps.empty())
      header_.mean_density = mean;
    for (std::size_t clump = 0; clump < gas.clumps.size(); ++clump) {
      if (painted.clump_cells[clump] > 0) continue;
      log::warn("{}[{}] holds no cell's centre, so it has no effect; enlarge it, or use more cells",
                density_["clumps"].place(), clump);
    }
    report_["clump_cells"] = painted.clump_cells;
    summary_ = gas.clumps.empty() ? "uniform gas"
                                  : fmt::format("uniform gas with {} clump(s)", gas.clumps.size());
  }

  Entry density_;
  const Communicator& ranks_;
  const IngestPlan& plan_;
  const EpochPlan& epoch_;
  EpochHeader header_;
  double volume_;
  EpochShare share_;
  Json report_ = Json::object();
  std::string summary_;
};

IngestPlan checked_plan(const StageContext& context) {
  const double share_on_node =
      static_cast<double>(context.ranks.on_this_node().size()) / context.ranks.size();
  IngestPlan plan;
  context.ranks.together([&] {
    Problems problems;
    plan = plan_ingest(context.manifest, problems);
    problems.attempt([&] {
      require_memory(plan.survey.memory_bytes * share_on_node,
                     fmt::format("ingesting a grid of {}^3 cells",
                                 context.manifest["grid"]["cells"].number()));
    });
    problems.reject_if_any();
  });
  return plan;
}

}  // namespace
}  // namespace arc::ingest

arc::StageResult arc::run_ingest(const StageContext& context) {
  const ingest::IngestPlan plan = ingest::checked_plan(context);
  for (const std::string& note : plan.survey.notes) log::info("{}", note);
  for (const std::string& warning : plan.survey.warnings) log::warn("{}", warning);

  StageResult result{plan.survey.inputs, {}, {{"density", 0}, {"halos", 0}, {"write", 0}}};
  const auto timed = [&](std::size_t phase, const auto& work) {
    const Stopwatch clock;
    work();
    result.timings[phase].second += clock.seconds();
  };
  Json details{{"assumed", plan.survey.notes},
               {"warnings", plan.survey.warnings},
               {"epochs", Json::array()}};
  Progress progress("ingest");
  const auto epochs = static_cast<int>(plan.epochs.size());
  for (int index = 0; index < epochs; ++index) {
    const auto show = [&](double done) {
      progress.update((index + done) / epochs, fmt::format("epoch {} of {}", index + 1, epochs));
    };
    ingest::EpochMaker maker(context, plan, index);
    result.outputs.push_back(epoch_path(context.folder, index));
    timed(0, [&] { maker.add_density(show); });
    timed(1, [&] { maker.add_halos(); });
    timed(2, [&] { details["epochs"].push_back(maker.write(result.outputs.back())); });
  }
  result.details = std::make_shared<const Json>(std::move(details));
  return result;
}
