#pragma once

#include <exception>
#include <new>
#include <string>

#include "core/errors.hpp"
#include "core/log.hpp"

namespace arc {

/// An exception in a form that can be sent to another rank.
struct Failure {
  std::string message;
  ExitStatus status = ExitStatus::failure;
};

/// Describes the exception being handled.
inline Failure current_failure() {
  try {
    throw;
  } catch (const Error& error) {
    return {error.what(), error.status()};
  } catch (const std::bad_alloc&) {
    return {"out of memory; use a smaller grid, or more ranks on more nodes"};
  } catch (const std::exception& error) {
    return {error.what()};
  } catch (...) {
    return {"unknown error"};
  }
}

/// Prints the failure, and returns the exit status.
inline int report_failure(const std::string& program, const Failure& failure) {
  log::write(log::Level::silent, program + ": error: " + failure.message);
  return static_cast<int>(failure.status);
}

}  // namespace arc
