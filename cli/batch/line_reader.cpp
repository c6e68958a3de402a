#include "cli/batch/line_reader.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <farsolve/error.hpp>
#include <system_error>

#include "adl/text/decode.hpp"

namespace farsolve::cli {

struct LineReader::Encoding {
  std::string_view mark;  ///< the byte-order mark of a wide encoding
  std::size_t width;      ///< of a code unit
  std::size_t lowByte;    ///< where in a unit an ASCII character stands

  /// The ASCII character that a unit stands for, or zero.
  [[nodiscard]] char asciiAt(const char* unit) const {
    for (std::size_t at = 0; at < width; ++at) {
      if (at != lowByte && unit[at] != 0) return 0;
    }
    return unit[lowByte];
  }
};

namespace {

using namespace std::string_view_literals;
using Encoding = LineReader::Encoding;

constexpr std::size_t blockSize = 65536;
constexpr Encoding narrow{"", 1, 0};
constexpr std::array wideEncodings{Encoding{"\xFF\xFE\0\0"sv, 4, 0}, Encoding{"\0\0\xFE\xFF"sv, 4, 3},
                                   Encoding{"\xFF\xFE", 2, 0}, Encoding{"\xFE\xFF", 2, 1}};

/// Nothing if more bytes are needed to tell.
const Encoding* detectEncoding(std::string_view start, bool ended) {
  const bool mayBeWide = start.size() < 2 || start.substr(0, 2).find_first_of("\0\xFF"sv) != std::string_view::npos;
  if (!mayBeWide) return &narrow;
  if (start.size() < 4) return ended ? &narrow : nullptr;
  const auto* found = std::ranges::find_if(wideEncodings, [&](const Encoding& encoding) {
    return start.starts_with(encoding.mark) || encoding.asciiAt(start.data()) != 0;
  });
  return found == wideEncodings.end() ? &narrow : found;
}

[[noreturn]] void failToRead(const std::string& name) {
  const int error = errno;
  const std::string cause = "cannot read: " + std::generic_category().message(error);
  if (error == EIO || error == EMFILE) throw EnvironmentError({name}, cause);
  throw InputError({name}, cause);
}

}  // namespace

LineReader::LineReader(const std::string& file, std::size_t longestLine)
    : name_(file == "-" ? "<stdin>" : file),
      input_(file == "-" ? dup(STDIN_FILENO) : open(file.c_str(), O_RDONLY | O_CLOEXEC)),
      longestLine_(longestLine),
      current_{.number = 1} {
  if (!input_) failToRead(name_);
}

std::optional<Line> LineReader::next() {
  while (lines_.empty() && !ended_) readMore();
  if (lines_.empty()) return std::nullopt;
  Line line = std::move(lines_.front());
  lines_.pop_front();
  return line;
}

void LineReader::readMore() {
  std::array<char, blockSize> block;
  const ssize_t count = read(input_.get(), block.data(), block.size());
  if (count < 0) {
    if (errno != EINTR && errno != EAGAIN) failToRead(name_);
    pollfd readable{input_.get(), POLLIN, 0};
    poll(&readable, 1, -1);
    return;
  }
  ended_ = count == 0;
  unread_.append(block.data(), static_cast<std::size_t>(count));
  if (encoding_ == nullptr) encoding_ = detectEncoding(unread_, ended_);
  if (encoding_ == nullptr) return;
  splitLines();
  if (!ended_) return;
  extendLine(unread_);
  if (!current_.text.empty()) endLine();
}

void LineReader::splitLines() {
  const std::string_view bytes = unread_;
  std::size_t start = 0;
  std::size_t at = 0;
  for (; at + encoding_->width <= bytes.size(); at += encoding_->width) {
    const char character = encoding_->asciiAt(&bytes[at]);
    const bool completesLineEnd = std::exchange(afterReturn_, character == '\r') && character == '\n';
    if (character != '\n' && character != '\r') continue;
    extendLine(bytes.substr(start, at - start));
    start = at + encoding_->width;
    if (!completesLineEnd) endLine();
  }
  extendLine(bytes.substr(start, at - start));
  unread_.erase(0, at);
}

void LineReader::extendLine(std::string_view bytes) {
  const std::size_t room = longestLine_ - current_.text.size();
  current_.text += bytes.substr(0, room);
  if (bytes.size() > room) current_.cutShort = true;
}

void LineReader::endLine() {
  current_.text = decodeText(std::move(current_.text.insert(0, encoding_->mark)));
  lines_.push_back(std::exchange(current_, {.number = current_.number + 1}));
}

}  // namespace farsolve::cli
