#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/box.hpp"
#include "io/formats/run_description.hpp"
#include "io/formats/state_storage.hpp"
#include "io/hdf5/hdf5_reader.hpp"
#include "io/hdf5/hdf5_writer.hpp"

namespace arc {

/// "state_NNN.h5".
std::string state_file_name(int output);

/// The UV luminosity function: galaxies per magnitude and comoving Mpc^3.
struct GalaxyCounts {
  std::vector<double> magnitude;  ///< M_UV, at the centres of equal bins
  std::vector<double> resolved;
  std::vector<double> unresolved;
};

struct StateHeader {
  RunDescription run;
  double time = 0;      ///< s since the start
  double redshift = 0;  ///< of a cosmological run
  /// The background's spectrum: eV, and proper photons/cm^3 per unit ln(energy). May be empty.
  std::vector<double> background_energy;
  std::vector<double> background_density;
  GalaxyCounts galaxies;  ///< empty in a run that has none
};

/// Writes one output of a run, which is also a file of yt's Grid Data Format, and an XDMF sidecar
/// for ParaView beside it. Every call is collective.
class StateFileWriter {
 public:
  StateFileWriter(const Path& path, StateHeader header, const Communicator& ranks = {},
                  StateStorage storage = {});

  /// The grid /fields/NAME, of which this rank gives `box`, which may be empty. A field that is
  /// not to be stored is only noted.
  void grid(const std::string& name, const Box& box, std::span<const float> values,
            const std::string& units);
  /// Only now does the file get its name.
  void commit();

 private:
  Path path_;
  StateHeader header_;
  Communicator ranks_;
  StateStorage storage_;
  Hdf5Writer file_;
  std::vector<std::string> fields_;
  std::vector<std::string> omitted_;
};

/// A state file, open on this rank alone.
class StateFileReader {
 public:
  explicit StateFileReader(const Path& path);

  const StateHeader& header() const { return header_; }
  bool has(const std::string& field) const;
  std::vector<float> grid(const std::string& field, const Box& box) const;
  /// The fields that its run had, and was told not to store.
  std::vector<std::string> omitted_fields() const;
  /// 0 if the values are not rounded.
  int significant_digits() const;

 private:
  Hdf5Reader file_;
  StateHeader header_;
};

}  // namespace arc
