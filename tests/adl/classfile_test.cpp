#include <catch2/catch.hpp>
#include <farsolve/error.hpp>

#include "adl/classfile/reader.hpp"
#include "tests/resolver/dice.hpp"

namespace farsolve::jvm {
namespace {

std::string u2(std::size_t value) { return {static_cast<char>(value >> 8U), static_cast<char>(value)}; }
std::string u4(std::size_t value) { return u2(value >> 16U) + u2(value); }

/// The constant pool of a class file that a test writes by hand. Each call gives the two bytes of an index.
class PoolWriter {
 public:
  std::string text(std::string_view text) { return add("\x01" + u2(text.size()) + std::string(text)); }
  std::string type(std::string_view name) { return add("\x07" + text(name)); }
  std::string longValue(std::size_t value) { return add("\x05" + u4(0) + u4(value), 2); }

  /// `tag` is 9 for a field, 10 for a method and 11 for a method of an interface.
  std::string member(char tag, std::string_view owner, std::string_view name, std::string_view descriptor) {
    const std::string nameAndType = add("\x0c" + text(name) + text(descriptor));
    return add(tag + type(owner) + nameAndType);
  }

  std::string attribute(std::string_view name, const std::string& body) { return text(name) + u4(body.size()) + body; }

  [[nodiscard]] std::string bytes() const { return u2(next_) + bytes_; }

 private:
  std::string add(const std::string& entry, std::size_t slots = 1) {
    bytes_ += entry;
    return u2(std::exchange(next_, next_ + slots));
  }

  std::string bytes_;
  std::size_t next_ = 1;
};

/// `public class p.A extends p.Base implements p.Face`, with a constant, and a method that reads a static field and
/// then, inside a handler for `handled`, calls a static method.
std::string sampleClass(unsigned release = 17, std::string_view handled = "java/lang/LinkageError") {
  PoolWriter pool;
  std::string body = u2(isPublic) + pool.type("p/A") + pool.type("p/Base") + u2(1) + pool.type("p/Face");
  body += u2(1) + u2(isPublic | isStatic | isFinal) + pool.text("SIZE") + pool.text("J");
  body += u2(1) + pool.attribute("ConstantValue", pool.longValue(42));
  const std::string code = "\xb2" + pool.member(9, "q/Lib", "count", "I") + "\x57\xb8" +
                           pool.member(10, "q/Lib", "start", "()V") + "\xb1\x57\xb1";
  const std::string handler = u2(4) + u2(7) + u2(8) + pool.type(handled);
  body += u2(1) + u2(isStatic) + pool.text("run") + pool.text("()V");
  body += u2(1) + pool.attribute("Code", u2(1) + u2(0) + u4(code.size()) + code + u2(1) + handler + u2(0));
  return "\xCA\xFE\xBA\xBE" + u2(0) + u2(44 + release) + pool.bytes() + body + u2(0);
}

const Reference& referenceTo(const ClassInfo& info, std::string_view name) {
  const auto found = std::ranges::find(info.references, name, &Reference::name);
  REQUIRE(found != info.references.end());
  return *found;
}

TEST_CASE("a class file gives its declarations, and what its code refers to") {
  const ClassInfo info = readClass(sampleClass());
  CHECK(info.name == "p/A");
  CHECK(info.super == "p/Base");
  CHECK(info.interfaces == std::vector<std::string_view>{"p/Face"});
  REQUIRE(info.members.size() == 2);
  CHECK(info.find("SIZE", "J")->constant == "42");
  CHECK(info.find("run", "()V")->has(isStatic));
  CHECK(referenceTo(info, "count").use == Use::getStatic);
  CHECK(referenceTo(info, "start").use == Use::callStatic);
  CHECK(referenceTo(info, "start").owner == "q/Lib");
  CHECK(readClass(sampleClass(), Reading::declarations).references.empty());
}

TEST_CASE("a handler guards a reference against the errors that it catches, and only inside its range") {
  const auto isCaught = [](std::string_view handler, std::string_view member, std::string_view error) {
    return catches(referenceTo(readClass(sampleClass(17, handler)), member).handled, error);
  };
  CHECK(isCaught("java/lang/LinkageError", "start", missingClass));
  CHECK(isCaught("java/lang/Throwable", "start", missingMethod));
  CHECK(isCaught("java/lang/IncompatibleClassChangeError", "start", missingMethod));
  CHECK_FALSE(isCaught("java/lang/IncompatibleClassChangeError", "start", missingClass));
  CHECK_FALSE(isCaught("java/lang/NoSuchMethodError", "start", incompatibleChange));
  CHECK_FALSE(isCaught("java/lang/LinkageError", "count", missingClass));
  CHECK_FALSE(isCaught("java/io/IOException", "start", missingClass));
}

TEST_CASE("a class for a later Java is known by its name alone") {
  const ClassInfo info = readClass(sampleClass(newestRelease + 1));
  CHECK((info.tooNew && info.name == "p/A" && info.members.empty()));
  CHECK(readClass(sampleClass(newestRelease + 1), Reading::declarations).members.size() == 2);
}

TEST_CASE("a class file that is cut short, too long or damaged is an input error") {
  const std::string whole = sampleClass();
  for (std::size_t size = 0; size < whole.size(); ++size) CHECK_THROWS_AS(readClass(whole.substr(0, size)), InputError);
  CHECK_THROWS_WITH(readClass(whole + '\0'), Catch::Contains("bytes follow its end"));
  int refused = 0;
  for (unsigned seed = 0; seed < 2000; ++seed) {
    test::Dice dice(seed);
    std::string damaged = whole;
    const int place = dice.below(static_cast<int>(whole.size()));
    damaged[place] = static_cast<char>(dice.below(256));
    try {
      readClass(damaged);
    } catch (const InputError&) {  // any other exception fails the test
      ++refused;
    }
  }
  CHECK(refused > 400);
}

}  // namespace
}  // namespace farsolve::jvm
