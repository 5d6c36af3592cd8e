#include "reduce/light_cone/growing_cone.hpp"

#include <boost/filesystem/operations.hpp>

#include "io/files/durable_file.hpp"

namespace arc {

GrowingCone::GrowingCone(Workplace& place, std::string name, Basis basis, const RunDescription& run,
                         const std::vector<RunOutput>& outputs, int max_slices, Communicator ranks)
    : place_(place),
      name_(std::move(name)),
      work_(place.work_file(name_)),
      run_(run),
      outputs_(outputs),
      ranks_(std::move(ranks)),
      slices_(run, outputs, max_slices),
      span_(place, name_, basis.add(slices_.stride), outputs) {
  for (const double z : slices_.redshifts) places_.emplace_back(*run.cosmology, outputs, z);
  if (ranks_.any(ranks_.is_root() && !file_is_in_order())) start_again();
}

bool GrowingCone::file_is_in_order() const {
  if (taken() == 0) return false;
  if (!span_.state.files.empty()) return true;
  // A kill may have come just after the file got its name.
  const bool has_moved = taken() == outputs_.size() && !fs::exists(work_);
  boost::system::error_code error;
  const auto bytes = fs::file_size(has_moved ? place_.folder() / name_ : work_, error);
  return !error && bytes > sizeof(float) * slices_.count() * run_.cells * run_.cells;
}

void GrowingCone::start_again() {
  span_.start_again();
  ranks_.on_root([&] {
    fs::remove(place_.folder() / name_);
    create_cone_file(work_, run_, outputs_.back(), slices_);
    // With its last slice the file has its full size, and HDF5's own records change no more.
    write(slices_.count() - 1, std::vector<float>(std::size_t{1} * run_.cells * run_.cells));
    file_->close();
    file_.reset();
  });
}

std::vector<int> GrowingCone::slices_before(std::size_t position) const {
  std::vector<int> found;
  for (int slice = 0; slice < slices_.count(); ++slice) {
    if (places_[slice].later == position) found.push_back(slice);
  }
  return found;
}

void GrowingCone::write(int slice, std::span<const float> values) {
  if (!file_) file_.emplace(work_, cone_dataset);
  file_->write(slice, values);
}

void GrowingCone::advance() {
  ranks_.on_root([&] {
    if (file_) file_->close();
    file_.reset();
  });
  span_.advance();
}

void GrowingCone::commit() {
  if (!span_.state.files.empty()) return;
  const Path path = place_.new_file(name_);
  ranks_.on_root([&] {
    if (fs::exists(work_)) fs::rename(work_, path);
  });
  span_.state.files = {name_};
  span_.save();
}

}  // namespace arc
