#pragma once

#include <string>

namespace arc {

/// Bytes that this node can still give: the least of what the kernel reports as available and what
/// this process's control groups leave. The ranks on a node share it. `root` is for tests.
double memory_at_hand(const std::string& root = "");

/// Rejects work that needs more bytes on this node than are at hand, giving both figures. `work`
/// begins the sentence: "a grid of 2048^3 cells".
void require_memory(double bytes, const std::string& work);

/// The most memory that this process has held, bytes.
double peak_memory();

/// Such as "1.5 GiB".
std::string format_bytes(double bytes);

}  // namespace arc
