#pragma once

#include <exception>
#include <new>
#include <string>

#include "core/errors.hpp"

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

}  // namespace arc
