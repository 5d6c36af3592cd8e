#include "transport/lists/lists.hpp"

namespace arc {

void fold_rows(Device& device, DeviceSpan<const double> table, std::span<double> totals,
               kernel::Fold fold) {
  constexpr std::ptrdiff_t values_per_call = 512;
  std::ranges::fill(totals, 0);
  if (table.empty()) return;
  DeviceArray<double> held;
  for (auto length = static_cast<std::ptrdiff_t>(table.size() / totals.size()); length > 1;) {
    const std::ptrdiff_t shorter = (length - 1) / values_per_call + 1;
    DeviceArray<double> folded(device, shorter * totals.size());
    device.run({{}, {static_cast<int>(shorter), static_cast<int>(totals.size()), 1}},
               kernel::FoldRows{fold, table, length, folded.span(), shorter});
    held = std::move(folded);
    table = held.span();
    length = shorter;
  }
  device.download(totals.data(), table.data(), totals.size_bytes());
}

double sum_on(Device& device, DeviceSpan<const double> values) {
  double sum = 0;
  fold_rows(device, values, {&sum, 1});
  return sum;
}

}  // namespace arc
