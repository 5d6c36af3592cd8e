#include "reduce_stage/output_walk.hpp"

#include "core/log.hpp"

namespace arc {

std::vector<std::pair<std::string, double>> OutputWalk::take(Products& products) {
  for (position_ = 0; position_ < outputs_.size(); ++position_) {
    output_parts_.emplace(folder_, fmt::format("output_{:03}", outputs_[position_].index));
    has_begun_ = false;
    products.add(position_);
    if (!has_begun_) announce("reusing");
    output_parts_->close();
    run_parts_.save();
  }
  auto seconds = products.finish();
  run_parts_.close();
  return seconds;
}

void OutputWalk::begin(Work work) {
  if (has_begun_) return;
  has_begun_ = true;
  units_.begin(fmt::format("{} of {} outputs", position_, outputs_.size()));
  if (work == Work::own_results) return announce("reducing");
  announce("reusing", ", and adding it to the products that span outputs");
}

void OutputWalk::announce(const char* verb, const char* more) const {
  if (!folder_.ranks().is_root()) return;
  log::info("reduce: {} {}{}", verb, outputs_[position_].path.filename().string(), more);
}

}  // namespace arc
