// A run's rounds and what its nodes showed, as page/film.js reads them.
#pragma once

#include <filesystem>

#include "lockstep/experiments/record/summary.hpp"

namespace lockstep::experiments::detail {

/// Adds `rounds`, `moments` and the `texts` that both refer to by number. The files may be missing.
void add_film(const std::filesystem::path& directory, const VertexNames& names, Json& drawing);

}  // namespace lockstep::experiments::detail
