#pragma once

#include <string>

#include "manifest/json.hpp"
#include "reduce/reduced_run.hpp"
#include "report/report.hpp"

namespace arc {

/// The contents of summary.json. What the run did not reach, or does not have, is null.
Json run_summary(const ReducedRun& reduced, const ReduceOptions& options, const std::string& label);

/// Gives the report its headline figures and the summary's warnings.
void add_summary_notes(const Json& summary, ReportNotes& notes);

}  // namespace arc
