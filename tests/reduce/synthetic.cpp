#include "synthetic.hpp"

#include <cmath>

#include "core/constants.hpp"
#include "core/random.hpp"
#include "io/formats/state_file.hpp"

namespace arc::test {

SlabField make_field(int cells, const FieldFunction& value, const Communicator& ranks) {
  SlabField field{ranks, cells};
  const Box box = field.box();
  for (int z = box.low[2]; z < box.high[2]; ++z) {
    for (int y = 0; y < cells; ++y) {
      for (int x = 0; x < cells; ++x) field.values.push_back(value(x + 0.5, y + 0.5, z + 0.5));
    }
  }
  return field;
}

FieldFunction sphere(int cells, const Vector3& center, double radius) {
  return [=](double x, double y, double z) {
    const double dx = std::remainder(x - center[0], cells);
    const double dy = std::remainder(y - center[1], cells);
    const double dz = std::remainder(z - center[2], cells);
    return dx * dx + dy * dy + dz * dz < radius * radius ? 1.0 : 0.0;
  };
}

FieldFunction noise(int seed) {
  return [=](double x, double y, double z) {
    return RandomStream(seed, std::lround(2 * x + 2000 * y), std::lround(2 * z)).uniform();
  };
}

RunDescription static_box(int cells) {
  return {cells, cells * constants::kiloparsec};
}

RunDescription planck_box(int cells) {
  return {cells, 200 * constants::megaparsec,
          true,  Cosmology{0.6766, 0.3111, 0.04897, 1 - 0.3111},
          12,    0.2454};
}

RunHistory history_of(const RunDescription& run, const std::vector<double>& redshifts,
                      const std::vector<double>& ionized) {
  RunHistory contents{run};
  std::vector<double> steps;
  std::vector<double> times;
  std::vector<double> neutral;
  for (std::size_t row = 0; row < redshifts.size(); ++row) {
    steps.push_back(row);
    times.push_back((run.cosmology->age(redshifts[row]) - run.cosmology->age(redshifts[0])) /
                    constants::megayear);
    neutral.push_back(1 - ionized[row]);
    for (int i = 0; i < History::threshold_count; ++i) {
      contents.history.filling.push_back(ionized[row] * (1 - History::threshold(i)));
    }
  }
  contents.history.columns = {
      {"step", "", "Step", true, steps},
      {"time", "Myr", "Since the start", false, times},
      {"redshift", "", "Redshift", false, redshifts},
      {"x_HI_volume", "", "", false, neutral},
      {"x_HI_mass", "", "", false, neutral},
      {"x_HII_volume", "", "", false, ionized},
      {"x_HII_mass", "", "", false, ionized},
      {"star_formation_rate", "", "", false, std::vector<double>(steps.size(), 1e-3)},
      {"x_HeII_mass", "", "", false, ionized}};
  return contents;
}

void write_run(const Path& rt_folder, int cells, int outputs,
               const std::function<FieldFunction(int output)>& ionized,
               const FieldFunction& density, const StateStorage& storage) {
  const RunDescription run = planck_box(cells);
  std::vector<double> redshifts;
  std::vector<double> means;
  for (int step = 0; step <= std::min(2 * outputs + 1, 6); ++step) {
    redshifts.push_back(12 - step);
    means.push_back(step / 6.0);
  }
  RunHistory contents = history_of(run, redshifts, means);
  for (int output = 0; output < 3; ++output) {
    const double redshift = 10 - 2 * output;
    const double time = run.cosmology->age(redshift) - run.cosmology->age(12);
    contents.output_times.push_back(time);
    if (output >= outputs) continue;

    StateFileWriter state(rt_folder / state_file_name(output),
                          {run, time, redshift, {14, 20, 40}, {1e-6, 1e-7, 1e-9}}, {}, storage);
    const auto fraction = make_field(cells, ionized(output)).values;
    const auto write = [&](const char* name, double neutral, double fully, const char* units) {
      std::vector<float> values = fraction;
      for (float& value : values) value = neutral + value * (fully - neutral);
      state.grid(name, Box::cube(cells), values, units);
    };
    state.grid("n_H", Box::cube(cells), make_field(cells, density).values, "cm**-3");
    write("x_HI", 1, 0, "1");
    write("x_HII", 0, 1, "1");
    write("temperature", 10, 2e4, "K");
    write("gamma_HI", 0, 1e-13, "1/s");
    state.commit();
  }
  write_history_file(rt_folder / history_file_name, contents);
}

}  // namespace arc::test
