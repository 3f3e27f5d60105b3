#include "report/escape.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace hyperduce {

void appendJson(std::string& json, std::string_view text) {
  unsigned char special = 0;  // no early exit, so that the loop is vectorised
  for (const char c : text)
    special |= static_cast<unsigned char>((static_cast<signed char>(c) < ' ') | (c == '"') | (c == '\\'));
  json += '"';
  const bool isText = special == 0 || isUtf8(text);  // a file's name may be any bytes
  for (const char c : special == 0 ? std::string_view() : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < ' ' || (byte > 127 && !isText)) {
      json += fmt::format("\\u{:04x}", byte);
    } else {
      json.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    }
  }
  json.append(special == 0 ? text : "").push_back('"');
}

std::string escapeHtml(std::string_view text) {
  std::string html;
  for (const char c : printable(text)) {
    html += c == '<' ? "&lt;" : c == '>' ? "&gt;" : c == '&' ? "&amp;" : c == '"' ? "&quot;" : std::string(1, c);
  }
  return html;
}

std::string escapeMarkdown(std::string_view text) {
  std::string markdown;
  for (const char c : printable(text))
    markdown.append(std::string_view("\\`*_[]<>#|&!~").find(c) != std::string_view::npos ? "\\" : "").push_back(c);
  return markdown;
}

std::string quoteWithBackslashes(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) quoted.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
  return quoted + '"';
}

std::string csvCell(std::string_view text) {
  const bool looksLikeFormula = text.find_first_of("\t\r") == 0 || trim(text).find_first_of("=+-@") == 0;
  std::string cell = looksLikeFormula ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? "\"" : "").push_back(c);
  return text.find_first_of(",;\"\r\n\t") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::size_t displayWidth(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; }));
}

}  // namespace hyperduce
