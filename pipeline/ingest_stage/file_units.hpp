#pragma once

#include "core/cosmology.hpp"
#include "ingest_stage/ingest_stage.hpp"
#include "ingest_stage/inputs.hpp"

namespace arc::ingest {

/// Settles the length and mass unit of every snapshot and catalog, and returns the size of the box
/// (cm, comoving), on which they and the manifest must agree. `expansion` is the comoving length of
/// a proper one. What it assumes goes into the survey's notes.
double settle_units(const Manifest& manifest, const Cosmology& cosmology, double expansion,
                    Inputs& inputs, IngestSurvey& survey, Problems& problems);

/// Such as "1e+10 Msun/h" or "kpc/h".
std::string length_text(const Quantity& length);
std::string mass_text(const Quantity& mass);

/// Appends a line unless the list has it.
void mention(std::vector<std::string>& lines, const std::string& line);

}  // namespace arc::ingest
