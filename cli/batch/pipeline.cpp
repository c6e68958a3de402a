#include "cli/batch/pipeline.hpp"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <vector>

#include "cli/batch/words.hpp"
#include "resolver/model/parallel.hpp"

namespace farsolve::cli {
namespace {

constexpr std::size_t longestRun = 32;
constexpr std::size_t runsPerThread = 8;

struct Run {
  std::size_t sequence = 0;
  std::vector<Line> lines;
};

// Every thread reads, answers and writes in turn, so none is spent on input or output alone.
class Pipeline {
 public:
  Pipeline(LineReader& reader, Shard shard, std::size_t threads, const Stages& stages)
      : reader_(reader), shard_(shard), stages_(stages), finished_(threads * runsPerThread) {}

  void work() {
    try {
      for (Run run = take(); !run.lines.empty(); run = take()) finish(run.sequence, stages_.answer(run.lines));
    } catch (...) {
      const std::scoped_lock lock(outputMutex_);
      stopped_ = true;
      roomMade_.notify_all();
      throw;
    }
  }

  [[nodiscard]] bool stopped() const { return stopped_; }

 private:
  // Long runs save locks and writes. They shrink with the backlog, so that a few slow lines still spread over all
  // threads, and a line that arrives alone is answered alone.
  Run take() {
    const std::scoped_lock lock(inputMutex_);
    if (!waitForRoom()) return {};
    Run run{.sequence = taken_};
    const std::size_t wanted =
        std::clamp<std::size_t>(reader_.ready() / shard_.count / finished_.size(), 1, longestRun);
    while (run.lines.empty() || (run.lines.size() < wanted && reader_.ready() > 0)) {
      std::optional<Line> line = reader_.next();
      if (!line) return run;
      if (hasWords(line->text) && shard_.has(requests_++)) run.lines.push_back(std::move(*line));
    }
    ++taken_;
    return run;
  }

  bool waitForRoom() {
    std::unique_lock lock(outputMutex_);
    roomMade_.wait(lock, [&] { return stopped_ || taken_ - emitted_ < finished_.size(); });
    return !stopped_;
  }

  void finish(std::size_t sequence, std::string output) {
    const std::scoped_lock lock(outputMutex_);
    slot(sequence) = std::move(output);
    while (!stopped_) {
      const std::optional<std::string> due = std::exchange(slot(emitted_), std::nullopt);
      if (!due) break;
      stopped_ = !stages_.emit(*due);
      ++emitted_;
    }
    roomMade_.notify_all();
  }

  std::optional<std::string>& slot(std::size_t sequence) { return finished_[sequence % finished_.size()]; }

  LineReader& reader_;
  Shard shard_;
  const Stages& stages_;

  std::mutex inputMutex_;
  std::size_t requests_ = 0;
  std::size_t taken_ = 0;

  std::mutex outputMutex_;
  std::condition_variable roomMade_;
  std::vector<std::optional<std::string>> finished_;  // a ring of outputs that wait for earlier ones
  std::size_t emitted_ = 0;
  bool stopped_ = false;
};

}  // namespace

bool runPipeline(LineReader& reader, Shard shard, std::size_t threads, const Stages& stages) {
  Pipeline pipeline(reader, shard, threads, stages);
  forEachInParallel(threads, threads, [&](std::size_t) { pipeline.work(); });
  return !pipeline.stopped();
}

}  // namespace farsolve::cli
