// consumer DEFINITIONS WORK NAME: packs a folder of Fractal definitions, and installs one of them into WORK/root.
#include <farsolve/pack.hpp>
#include <farsolve/workspace.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 4) return 2;
  const std::filesystem::path work = argv[2];
  farsolve::pack({.all = true, .paths = {argv[1]}, .output = work / "packages"});
  farsolve::Workspace workspace({.root = work / "root", .sources = {work / "packages"}, .cache = work / "cache"});
  const farsolve::Verdict verdict = workspace.resolve({.specs = {argv[3]}});
  if (const auto* problem = std::get_if<farsolve::Problem>(&verdict)) std::cout << problem->summary << '\n';
  const auto* plan = std::get_if<farsolve::Plan>(&verdict);
  if (plan == nullptr) return 1;
  workspace.apply(*plan);
  for (const farsolve::Step& step : plan->steps) std::cout << "installed " << step.name << ' ' << step.version << '\n';
} catch (const farsolve::Error& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
