#pragma once

#include "reduce_stage/reduce_stage.hpp"

namespace arc::test {

/// For a run of `write_run`. `reduce` is the manifest's key of that name.
inline StageContext reduce_context(const Path& output, const Path& rt, const std::string& reduce,
                                   const Communicator& ranks = {}) {
  const std::string manifest = R"({"schema_version": 1, "output_dir": "run",
      "grid": {"cells": 8, "box_size": "200 cMpc"}, "density": {"uniform": "4e-4 cm^-3"},
      "cosmology": {"h": 0.6766, "omega_m": 0.3111, "omega_b": 0.04897, "omega_lambda": 0.6889},
      "sources": {"spectrum": {"blackbody": "5e4 K"},
                  "points": [{"position": [0, 0, 0], "rate": "1e50 /s"}]},
      "time": {"start_redshift": 12, "outputs": [10, 8, 6]}, "reduce": )" +
                               reduce + "}";
  return {Manifest::parse(manifest, rt.parent_path() / "manifest.json"), ranks, output / "reduce",
          rt};
}

inline StageResult reduce_into(const Path& output, const Path& rt, const std::string& reduce,
                               const Communicator& ranks = {}) {
  return run_reduce(reduce_context(output, rt, reduce, ranks));
}

}  // namespace arc::test
