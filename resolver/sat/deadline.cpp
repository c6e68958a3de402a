#include "resolver/sat/deadline.hpp"

#include <fmt/format.h>

namespace farsolve::sat {

Unknown outOfTimeAfter(double seconds) { return {fmt::format("no answer within the time limit of {} s", seconds)}; }

}  // namespace farsolve::sat
