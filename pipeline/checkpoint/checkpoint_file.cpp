#include "checkpoint/checkpoint_file.hpp"

#include <nlohmann/json.hpp>

#include "checkpoint/checksum.hpp"
#include "core/constants.hpp"
#include "core/errors.hpp"
#include "core/version.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_writer.hpp"
#include "io/ranks/shared_grid.hpp"

namespace arc {
namespace {

class CheckpointStateWriter : public StateWriter {
 public:
  CheckpointStateWriter(Hdf5Writer& file, int cells) : file_(file), cells_(cells) {}

  void array(const std::string& name, std::span<const double> values) override {
    file_.write("/state/" + name, {values.size()}, values.data(), "internal");
  }
  void grid(const std::string& name, const Box& box, std::span<const float> values,
            const std::string& units) override {
    file_.write_grid("/state/" + name, cells_, box, values.data(), units);
  }

 private:
  Hdf5Writer& file_;
  int cells_;
};

class CheckpointStateReader : public StateReader {
 public:
  CheckpointStateReader(const Path& path, const Communicator& ranks) : file_(path), ranks_(ranks) {}

  bool has(const std::string& name) const override { return file_.is_dataset("/state/" + name); }
  std::vector<double> array(const std::string& name) const override {
    return file_.read<double>("/state/" + name);
  }
  std::vector<float> grid(const std::string& name, const Box& box) const override {
    return read_shared(file_, "/state/" + name, box, ranks_);
  }

 private:
  Hdf5Reader file_;
  const Communicator& ranks_;
};

std::string header_as_json(const CheckpointHeader& header) {
  Json inputs = Json::array();
  for (const auto& input : header.basis.inputs) {
    inputs.push_back({{"path", input.path.filename().string()}, {"digest", input.digest}});
  }
  Json outputs = Json::array();
  for (const auto& output : header.outputs) {
    outputs.push_back({{"time_s", output.time}, {"digest", output.digest}});
  }
  return pretty({{"parameters", *header.basis.parameters},
                 {"defaults", header.basis.defaults ? *header.basis.defaults : Json::object()},
                 {"inputs", inputs},
                 {"outputs", outputs},
                 {"timings", header.timings}});
}

}  // namespace

void write_checkpoint(const Path& path, const CheckpointHeader& header, int cells,
                      const Simulation& simulation, const Communicator& ranks) {
  Hdf5Writer file(path, ranks);
  file.set_attribute("/", "format_version", checkpoint_format_version);
  file.set_text("/", "arc_version", version());
  file.set_attribute("/", "step", header.step);
  file.set_attribute("/", "time_s", header.time);
  file.set_attribute("/", "time_Myr", header.time / constants::megayear);
  if (header.redshift) file.set_attribute("/", "redshift", *header.redshift);
  if (header.furthest_epoch) file.set_attribute("/", "furthest_epoch", *header.furthest_epoch);

  std::string text = header_as_json(header);
  ranks.broadcast(text);  // The ranks' timings differ.
  file.write("/run", {text.size()}, reinterpret_cast<const std::uint8_t*>(text.data()), "JSON");
  CheckpointStateWriter writer(file, cells);
  simulation.save(writer);
  file.commit([&](const Path& closed) { append_checksum(closed, ranks); });
}

CheckpointHeader read_checkpoint_header(const Path& path, const Communicator& ranks) {
  CheckpointHeader header;
  std::string text;
  ranks.together([&] {
    const Hdf5Reader file(path);
    if (const int found = file.attribute<int>("/", "format_version");
        found != checkpoint_format_version) {
      reject("{}: its format is version {}, and this ARC reads version {}; resume it with ARC {}",
             path.string(), found, checkpoint_format_version,
             file.text_attribute("/", "arc_version"));
    }
    header.step = file.attribute<std::int64_t>("/", "step");
    header.time = file.attribute<double>("/", "time_s");
    if (file.has_attribute("/", "redshift")) {
      header.redshift = file.attribute<double>("/", "redshift");
    }
    if (file.has_attribute("/", "furthest_epoch")) {
      header.furthest_epoch = file.attribute<int>("/", "furthest_epoch");
    }
    if (!ranks.is_root()) return;
    const auto bytes = file.read<std::uint8_t>("/run");
    text.assign(bytes.begin(), bytes.end());
  });
  ranks.broadcast(text);
  ranks.together([&] {
    const Json run = Json::parse(text);
    header.basis = recorded_basis(run, "");
    for (const Json& output : run.at("outputs")) {
      header.outputs.push_back({output.at("time_s"), output.at("digest")});
    }
    run.at("timings").get_to(header.timings);
  });
  return header;
}

void restore_checkpoint(const Path& path, Simulation& simulation, const Communicator& ranks) {
  simulation.restore(CheckpointStateReader(path, ranks));
}

}  // namespace arc
