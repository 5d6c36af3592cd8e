#pragma once

// Messages are made outside the .cu files, since nvcc cannot compile every version of fmt.
namespace arc {

[[noreturn]] void report_failed_call(const char* call, const char* cause);
void report_failed_release(const char* cause);

}  // namespace arc
