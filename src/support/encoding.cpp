#include "support/encoding.hpp"

#include <simdjson.h>

#include <array>
#include <cerrno>

#include "support/error.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace hyperduce {

MarkedEncoding markedEncoding(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xEF\xBB\xBF")) return {nullptr, 3};
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {"UTF-32LE", 4};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {"UTF-32BE", 4};
  if (start.starts_with("\xFF\xFE")) return {"UTF-16LE", 2};
  if (start.starts_with("\xFE\xFF")) return {"UTF-16BE", 2};
  if (start.size() >= 4 && start[0] != 0 && start[1] == 0 && start[2] != 0 && start[3] == 0) return {"UTF-16LE", 0};
  if (start.size() >= 4 && start[0] == 0 && start[1] != 0 && start[2] == 0 && start[3] != 0) return {"UTF-16BE", 0};
  return {};
}

bool isUtf8(std::string_view text) {
  constexpr std::size_t piece = std::size_t{1} << 20U;
  const auto startOf = [&](std::size_t index) {
    std::size_t at = std::min(text.size(), index * piece);
    for (int skipped = 0; at > 0 && at < text.size() && skipped < 3 && (text[at] & 0xC0) == 0x80; ++skipped) ++at;
    return at;
  };
  std::atomic<bool> isValid = true;
  parallelFor((text.size() + piece - 1) / piece, 1, [&](std::size_t index, std::size_t) {
    if (!simdjson::validate_utf8(text.data() + startOf(index), startOf(index + 1) - startOf(index))) isValid = false;
  });
  return isValid;
}

/// Some bytes are valid UTF-8 by chance: in Windows-1252, a letter such as é and then marks such as » or a no-break
/// space. The letters that start UTF-8's own Latin, Â to Å, seldom end a word.
std::string fromWindows1252(std::string_view text) {
  constexpr std::string_view marksAfterAWord = "\x85\x91\x92\x93\x94\x96\x97\x99\x9B\xA0\xAB\xAE\xBB";
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto first = static_cast<unsigned char>(text[at]);
    if (first < 0xC2U) continue;
    const std::string_view sequence = text.substr(at, first < 0xE0U ? 2 : 3);
    if (isUtf8(sequence) &&
        (first <= 0xC5U || sequence.find_first_not_of(marksAfterAWord, 1) != std::string_view::npos))
      throw Malformed("the text mixes UTF-8 with another encoding; save it as UTF-8");
  }
  std::string decoded;
  if (!Decoder("WINDOWS-1252").decode(text, decoded)) {
    throw Malformed("the text is neither UTF-8 nor Windows-1252; save it as UTF-8");
  }
  return decoded;
}

Decoder::Decoder(const std::string& encoding) : converter_(iconv_open("UTF-8", encoding.c_str())) {
  if (reinterpret_cast<std::intptr_t>(converter_) == -1) throw Malformed("unknown encoding " + quote(encoding));
}

Decoder::~Decoder() { iconv_close(converter_); }

bool Decoder::decode(std::string_view& input, std::string& output) {
  std::array<char, 1U << 14U> buffer{};
  while (!input.empty()) {
    char* from = const_cast<char*>(input.data());  // iconv does not write through it
    std::size_t left = input.size();
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const int problem = iconv(converter_, &from, &left, &to, &room) == static_cast<std::size_t>(-1) ? errno : 0;
    output.append(buffer.data(), to);
    input = {from, left};
    if (problem == EINVAL) return true;
    if (problem == EILSEQ) return false;
  }
  return true;
}

}  // namespace hyperduce
