#pragma once

#include "core/log.hpp"

namespace arc::log {

/// Holds back all lines for as long as it lives.
class Silence {
 public:
  Silence() { set_level(Level::silent); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { set_level(before_); }

 private:
  Level before_ = level();
};

}  // namespace arc::log
