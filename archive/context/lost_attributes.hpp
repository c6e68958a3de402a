#pragma once

#include "resolver/plan/resolve_context.hpp"

namespace farsolve {

/// bnd's indexer drops the attributes of an import, but keeps the `mandatory` of an export. Where that alone leaves an
/// import from an index unmet, this gives it the export's attributes as a second choice: for the installed bundles, or
/// for all. The jar must bear that out before it is installed.
void restoreLostAttributes(ResolveContext& context, bool ofInstalledOnly);

}  // namespace farsolve
