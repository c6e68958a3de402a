#include "cli/commands/commands.hpp"
#include "cli/environment.hpp"
#include "cli/session.hpp"
#include "resolver/model/escape.hpp"

namespace farsolve::cli {
namespace {

Status classpath(Session& session, const Arguments& arguments) {
  const Workspace workspace = session.open();
  const std::vector<std::string> entries = arguments.has("--for") ? workspace.classPathFor(arguments.value("--for"))
                                                                  : workspace.classPath(arguments.has("--bundles"));
  return session.answer(
      Status::yes, [&](Text& text) { text.line(joinClassPath(entries)); },
      [&](Json& json) { json.strings("classpath", entries); });
}

Status runPackage(Session& session, const Arguments& arguments) {
  const std::vector<std::string> runtime = arguments.values("--runtime");
  const std::vector<std::string> command =
      session.open().commandToRun({.spec = arguments.operands.front(),
                                   .runtime = {runtime.begin(), runtime.end()},
                                   .providers = arguments.request(Command::install, {}).policy.providers,
                                   .arguments = {arguments.operands.begin() + 1, arguments.operands.end()}});
  if (!arguments.has("--dry-run")) becomeProgram(command);
  const auto addText = [&](Text& text) {
    for (const std::string& word : command) text.add(&word == command.data() ? "" : " ").add(shellQuoted(word));
    text.line();
  };
  return session.answer(Status::yes, addText, [&](Json& json) { json.strings("command", command); });
}

}  // namespace

Subcommand classpathCommand() {
  return {.name = "classpath",
          .summary = "Print the class path of the root, or of one package, for java -cp",
          .example = "--for shop.Store",
          .flags = {{"--for", "SPEC", "Only this package and what it needs, with definitions in standard ADL"},
                    {"--bundles", "", "Append the bundles, to use them as plain jars"}},
          .run = classpath};
}

Subcommand runCommand() {
  return {.name = "run",
          .summary = "Start a Fractal component, a jar by its Main-Class, or the root's bundles",
          .example = "shop.Store --runtime julia -- currency=EUR",
          .operands = {"SPEC [-- ARG...]", 1, unlimited},
          .flags = {{"--runtime", "PATH",
                     "A jar or a folder of jars with the Fractal runtime or an OSGi framework; repeatable"},
                    {"--provider", "SIGNATURE=NAME", "Bind the signature to this installed provider"},
                    {"--dry-run", "", "Print the java command instead"}},
          .run = runPackage};
}

}  // namespace farsolve::cli
