#include "archive/net/fetcher.hpp"

namespace farsolve {

Fetcher::Fetcher(std::filesystem::path cache, bool offline, const Reporter& reporter)
    : cache_(std::move(cache)), offline_(offline), reporter_(reporter) {}

}  // namespace farsolve
