#include "archive/server/pages.hpp"

namespace farsolve {

WebReply styleSheet() {
  return {
      200,
      R"(:root { color-scheme: light dark; --ink: #1d2430; --faint: #5d6878; --paper: #fff; --panel: #f3f5f8; --rule: #dde2e9;
  --link: #1756c4; --bad: #b3261e; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e7ed; --faint: #9aa5b4; --paper: #14181f; --panel: #1d232d;
  --rule: #303947; --link: #8ab4ff; --bad: #ff8f86; } }
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
header { background: var(--panel); border-bottom: 1px solid var(--rule); }
header form, main { max-width: 56rem; margin: auto; padding: .75rem 1rem; }
header form { display: flex; gap: .6rem; align-items: center; }
header a { flex: none; font-weight: 700; color: inherit; margin-right: .6rem; }
input, button { font: inherit; color: inherit; padding: .3rem .7rem; border: 1px solid var(--rule); border-radius: 6px;
  background: var(--paper); }
input { flex: 1; min-width: 0; }
button { flex: none; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
h1 { font-size: 1.5rem; margin: .6rem 0; }
h2 { font-size: 1.05rem; margin: 1.5rem 0 .3rem; }
ul { list-style: none; margin: 0; padding: 0; }
ul.rows li { padding: .55rem 0; border-top: 1px solid var(--rule); }
ul.rows p { margin: 0; }
ul.inline li { display: inline-block; margin-right: 1rem; }
pre { background: var(--panel); padding: .7rem 1rem; border-radius: 6px; overflow-x: auto; font-size: .875rem; }
svg { display: block; max-width: 742px; margin-top: .7rem; font-size: 14px; }
svg rect { fill: var(--panel); stroke: var(--rule); }
svg path { fill: none; stroke: var(--faint); }
svg text { fill: currentColor; }
.faint { color: var(--faint); font-weight: 400; }
.bad { color: var(--bad); }
nav { display: flex; gap: 1.5rem; margin: 1rem 0; }
)",
      "text/css; charset=utf-8"};
}

}  // namespace farsolve
