// The peer of most benchmarks: libsolv with a .solv cache, every package in one pool, and one solver for all queries.
#include <cstdio>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

extern "C" {
#include <solv/pool.h>
#include <solv/poolarch.h>
#include <solv/repo.h>
#include <solv/repo_deb.h>
#include <solv/repo_solv.h>
#include <solv/repo_write.h>
#include <solv/solver.h>
}

namespace {

constexpr const char* usage =
    "usage: libsolv_baseline cache PACKAGES OUTPUT.solv\n"
    "       libsolv_baseline install AVAILABLE.solv [INSTALLED.solv] <NAMES\n"
    "install answers each name on its own, with \"ok STEPS\" or \"no\"";

template <class T, auto Free>
using Handle = std::unique_ptr<T, decltype([](T* owned) { Free(owned); })>;
using File = Handle<FILE, std::fclose>;

File openFile(const std::string& path, const char* mode) {
  File file(std::fopen(path.c_str(), mode));
  if (!file) throw std::runtime_error("cannot open " + path);
  return file;
}

Repo* load(Pool* pool, const std::string& path, int (*read)(Repo*, FILE*, int)) {
  Repo* repo = repo_create(pool, path.c_str());
  if (read(repo, openFile(path, "r").get(), 0) != 0) throw std::runtime_error(path + ": " + pool_errstr(pool));
  return repo;
}

void writeCache(Repo* repo, const std::string& path) {
  const File file = openFile(path, "w");
  if (repo_write(repo, file.get()) != 0 || std::fflush(file.get()) != 0) {
    throw std::runtime_error("cannot write " + path);
  }
}

std::string answer(Solver* solver, Id name) {
  Id storage[2];
  Queue job;
  queue_init_buffer(&job, storage, 2);
  queue_push2(&job, SOLVER_INSTALL | SOLVER_SOLVABLE_NAME, name);
  const int problems = solver_solve(solver, &job);
  queue_free(&job);
  if (problems != 0) return "no";
  const Handle<Transaction, transaction_free> plan(solver_create_transaction(solver));
  return "ok " + std::to_string(plan->steps.count);
}

void answerAll(Pool* pool) {
  pool_createwhatprovides(pool);
  const Handle<Solver, solver_free> solver(solver_create(pool));
  solver_set_flag(solver.get(), SOLVER_FLAG_IGNORE_RECOMMENDED, 1);
  for (std::string name; std::getline(std::cin, name);) {
    std::cout << answer(solver.get(), pool_str2id(pool, name.c_str(), 1)) << '\n';
  }
}

void run(Pool* pool, const std::vector<std::string>& args) {
  if (args.size() == 3 && args[0] == "cache") {
    writeCache(load(pool, args[1], repo_add_debpackages), args[2]);
  } else if ((args.size() == 2 || args.size() == 3) && args[0] == "install") {
    load(pool, args[1], repo_add_solv);
    if (args.size() == 3) pool_set_installed(pool, load(pool, args[2], repo_add_solv));
    answerAll(pool);
  } else {
    throw std::runtime_error(usage);
  }
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  Pool* pool = pool_create();  // Never freed: that would count against the peer's time.
  pool_setdisttype(pool, DISTTYPE_DEB);
  pool_setarch(pool, "amd64");
  try {
    run(pool, {argv + 1, argv + argc});
    return 0;
  } catch (const std::runtime_error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
