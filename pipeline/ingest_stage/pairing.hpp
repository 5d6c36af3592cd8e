#pragma once

#include "ingest_stage/plan.hpp"

namespace arc::ingest {

/// The epochs, earliest first, each with the catalog of its redshift.
std::vector<EpochPlan> pair_by_redshift(const Manifest& manifest, Inputs inputs,
                                        IngestSurvey& survey);

}  // namespace arc::ingest
