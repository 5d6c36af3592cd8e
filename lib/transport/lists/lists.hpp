#pragma once

#include <array>

#include "transport/device_array.hpp"

// Loops and sums over lists in a device's memory. Only the totals come to the host, and the order
// of their terms does not depend on the number of threads.
namespace arc {

/// Calls operation(i) on the device for i from 0 to items - 1, in any order.
template <class Operation>
void for_each_item(Device& device, std::size_t items, const Operation& operation) {
  using Each = kernel::EachItem<Operation>;
  if (items == 0) return;
  device.run({{}, {Each::row, static_cast<int>((items - 1) / Each::row + 1), 1}},
             Each{operation, static_cast<std::ptrdiff_t>(items)});
}

/// Sets each of `totals` from one row of the table.
void fold_rows(Device& device, DeviceSpan<const double> table, std::span<double> totals,
               kernel::Fold fold = kernel::Fold::sum);

double sum_on(Device& device, DeviceSpan<const double> values);

/// Has term(run, sums) add its runs' items to Term::width sums, and returns their totals.
template <class Term>
std::array<double, Term::width> sum_over_items(Device& device, std::size_t items, const Term& term,
                                               kernel::Fold fold = kernel::Fold::sum) {
  std::array<double, Term::width> totals{};
  if (items == 0) return totals;
  const std::size_t items_per_worker = device.shares_host_memory() ? 2048 : 256;
  const auto workers = static_cast<int>((items - 1) / items_per_worker + 1);
  const DeviceArray<double> partial(device, totals.size() * workers);
  device.run({{}, {1, workers, 1}}, kernel::SumRuns<Term>{term, static_cast<std::ptrdiff_t>(items),
                                                          workers, partial.span()});
  fold_rows(device, partial.span(), totals, fold);
  return totals;
}

}  // namespace arc
