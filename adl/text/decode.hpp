#pragma once

#include <string>
#include <string_view>

namespace farsolve {

/// A text file as UTF-8 with `\n` line ends and no byte-order mark. UTF-16 and UTF-32 are detected. Other bytes that
/// are not UTF-8 are read in the encoding that the file `declared`, or else as windows-1252, which covers Latin-1.
std::string decodeText(std::string bytes, const std::string& declared = {});

/// Whether UTF-8 text holds a character that a terminal could take for a command.
bool hasControls(std::string_view text);

/// The text in double quotes, shortened and with control characters escaped, for a message.
std::string inQuotes(std::string_view text);

void appendUtf8(std::string& text, char32_t character);

}  // namespace farsolve
