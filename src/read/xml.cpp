#include "read/xml.hpp"

#include <expat.h>

#include <memory>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {

struct XmlHandler::Callbacks {
  /// No exception may pass through Expat's C frames.
  template <class Action>
  static void guarded(void* data, Action action) {
    auto& handler = *static_cast<XmlHandler*>(data);
    try {
      if (!handler.stopped_) action(handler);
    } catch (...) {
      handler.failure_ = std::current_exception();
      handler.failureLine_ = handler.line();
      handler.stop();
    }
  }

  static void start(void* data, const char* name, const char** attributes) {
    guarded(data, [&](XmlHandler& handler) { handler.onStart(name, attributes); });
  }

  static void end(void* data, const char* /*name*/) {
    guarded(data, [](XmlHandler& handler) { handler.onEnd(); });
  }

  static void text(void* data, const char* start, int length) {
    guarded(data, [&](XmlHandler& handler) { handler.onText({start, static_cast<std::size_t>(length)}); });
  }

  static void prefix(void* data, const char* name, const char* expansion) {
    guarded(data, [&](XmlHandler& handler) {
      handler.onPrefix(name == nullptr ? "" : name, expansion == nullptr ? "" : expansion);
    });
  }

  static void skipped(void* data, const char* name, int /*isParameter*/) {
    guarded(data, [&](XmlHandler&) { throw Malformed("the entity " + quote(name) + " is not declared in this file"); });
  }

  static int external(XML_Parser parser, const char* /*context*/, const char* /*base*/, const char* system,
                      const char* /*id*/) {
    guarded(XML_GetUserData(parser),
            [&](XmlHandler&) { throw Malformed("the external entity " + quote(system) + " is never read"); });
    return XML_STATUS_ERROR;
  }
};

Id XmlHandler::line() const { return static_cast<Id>(XML_GetCurrentLineNumber(static_cast<XML_Parser>(parser_))); }

void XmlHandler::stop() {
  stopped_ = true;
  XML_StopParser(static_cast<XML_Parser>(parser_), XML_FALSE);
}

const char* XmlHandler::find(Attributes attributes, std::string_view name) {
  for (; *attributes != nullptr; attributes += 2) {
    if (*attributes == name) return attributes[1];
  }
  return nullptr;
}

void XmlHandler::parse(std::string_view text, const std::string& fileName) {
  // The text is UTF-8 by now, whatever its declaration says.
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> owner(XML_ParserCreateNS("UTF-8", '\0'),
                                                                           XML_ParserFree);
  XML_Parser parser = owner.get();
  if (parser == nullptr) throw std::bad_alloc();
  parser_ = parser;
  XML_SetUserData(parser, this);
  XML_SetElementHandler(parser, Callbacks::start, Callbacks::end);
  XML_SetCharacterDataHandler(parser, Callbacks::text);
  XML_SetStartNamespaceDeclHandler(parser, Callbacks::prefix);
  XML_SetSkippedEntityHandler(parser, Callbacks::skipped);
  XML_SetExternalEntityRefHandler(parser, Callbacks::external);
  const std::string_view blanks = text.substr(0, text.find('<'));  // XML allows none before its declaration; people do
  if (text.substr(blanks.size()).starts_with("<?xml") && trim(blanks).empty() && !blanks.empty()) {
    XML_Parse(parser, blanks.data(), static_cast<int>(blanks.size()), XML_FALSE);
    text.remove_prefix(std::min(text.size(), text.find('>') + 1));
  }
  bool parsed = true;
  for (std::size_t piece = 1U << 16U; parsed && !text.empty(); piece = std::min(2 * piece, limits::tokenBytes)) {
    const std::string_view part = text.substr(0, piece);
    text.remove_prefix(part.size());
    parsed = XML_Parse(parser, part.data(), static_cast<int>(part.size()), text.empty() ? XML_TRUE : XML_FALSE) ==
             XML_STATUS_OK;
  }
  try {
    if (failure_) std::rethrow_exception(failure_);
  } catch (const Malformed& problem) {
    throw problem.at(placeOf(fileName, failureLine_));
  }
  if (parsed || stopped_) return;
  const XML_Error code = XML_GetErrorCode(parser);
  const std::string cause = code == XML_ERROR_AMPLIFICATION_LIMIT_BREACH
                                ? "entities expand past the limit of 100 times the input"
                            : code == XML_ERROR_NO_ELEMENTS ? "the text ends before its last element does"
                                                            : XML_ErrorString(code);
  throw Error(placeOf(fileName, line()) + ": bad XML: " + cause);
}

std::string xmlRoot(std::string_view text, const std::string& fileName) {
  struct Finder final : XmlHandler {
    std::string root;

    void onStart(std::string_view name, Attributes /*attributes*/) override {
      root = name;
      stop();
    }
  } finder;
  finder.parse(text, fileName);
  return finder.root;
}

}  // namespace hyperduce
