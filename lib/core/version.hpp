#pragma once

namespace arc {

/// The release, as MAJOR.MINOR.PATCH.
const char* version();

}  // namespace arc
