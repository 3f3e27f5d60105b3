#include <serd/serd.h>

#include <array>
#include <cstdio>
#include <memory>
#include <utility>

#include "read/syntaxes.hpp"
#include "read/triples.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace hyperduce {
namespace {

std::string_view textOf(const SerdNode* node) { return {reinterpret_cast<const char*>(node->buf), node->n_bytes}; }

class TurtleReader {
 public:
  explicit TurtleReader(Document& document)
      : document_(document), ontology_(document.ontology), rest_(document.text), base_(fileIri(document.name)) {}

  void read() {
    const std::unique_ptr<SerdReader, decltype(&serd_reader_free)> reader(
        serd_reader_new(SERD_TURTLE, this, nullptr, onBase, onPrefix, onStatement, nullptr), serd_reader_free);
    serd_reader_set_strict(reader.get(), true);
    serd_reader_set_error_sink(reader.get(), onError, this);
    stackStart_ = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
    // A byte at a time, as Serd does not tell where a statement stands.
    const SerdStatus status = serd_reader_read_source(
        reader.get(), onRead, [](void*) { return 0; }, this, nullptr, 1);
    try {
      if (failure_) std::rethrow_exception(failure_);
      if (status > SERD_FAILURE || !rest_.empty()) throw Malformed("bad Turtle");
    } catch (const Malformed& problem) {
      throw problem.at(document_.place(failure_ ? failureLine_ : line_));
    }
    adoptTriples(document_, std::move(triples_));
  }

 private:
  /// No exception may pass through Serd's C frames.
  template <class Action>
  static SerdStatus guarded(void* data, Action action) {
    auto& self = *static_cast<TurtleReader*>(data);
    try {
      if (!self.failure_) action(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      self.failureLine_ = self.line_;
    }
    return self.failure_ ? SERD_ERR_BAD_SYNTAX : SERD_SUCCESS;
  }

  static std::size_t onRead(void* buffer, std::size_t /*size*/, std::size_t /*count*/, void* data) {
    constexpr std::uintptr_t stackForALevel = 1024;
    auto& self = *static_cast<TurtleReader*>(data);
    if (self.rest_.empty() || self.failure_) return 0;
    const char next = self.rest_[0];
    // Serd recurses into brackets without any limit, and reports none of it.
    if ((next == '[' || next == '(') &&
        self.stackStart_ - reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) >
            limits::nesting * stackForALevel) {
      guarded(data, [](TurtleReader&) { NestingGuard::check(SIZE_MAX); });
      return 0;
    }
    self.line_ += std::exchange(self.afterLineEnd_, next == '\n') ? 1 : 0;
    *static_cast<char*>(buffer) = next;
    self.rest_.remove_prefix(1);
    return 1;
  }

  static SerdStatus onError(void* data, const SerdError* error) {
    return guarded(data, [&](TurtleReader&) {
      std::array<char, 200> message{};
      std::vsnprintf(message.data(), message.size(), error->fmt, *error->args);
      std::string text(trim(message.data()));
      std::ranges::replace_if(
          text, [](char c) { return c < ' '; }, '?');
      throw Malformed("bad Turtle: " + text);
    });
  }

  static SerdStatus onBase(void* data, const SerdNode* base) {
    return guarded(data, [&](TurtleReader& self) { self.base_ = resolveIri(self.base_, textOf(base)); });
  }

  static SerdStatus onPrefix(void* data, const SerdNode* name, const SerdNode* expansion) {
    return guarded(data, [&](TurtleReader& self) {
      self.document_.prefixes.declare(textOf(name), resolveIri(self.base_, textOf(expansion)));
    });
  }

  static SerdStatus onStatement(void* data, SerdStatementFlags /*flags*/, const SerdNode* /*graph*/,
                                const SerdNode* subject, const SerdNode* predicate, const SerdNode* object,
                                const SerdNode* datatype, const SerdNode* language) {
    return guarded(data, [&](TurtleReader& self) {
      const Id type =
          datatype == nullptr || datatype->buf == nullptr ? builtin::string : self.resource(datatype).index();
      self.triples_.all.push_back(
          {self.resource(subject), self.resource(predicate),
           object->type == SERD_LITERAL
               ? self.ontology_.literal(textOf(object), type, language == nullptr ? "" : textOf(language))
               : self.resource(object),
           self.line_});
    });
  }

  Term resource(const SerdNode* node) {
    const std::string_view text = textOf(node);
    if (node->type == SERD_BLANK) return triples_.blank(text);
    if (node->type == SERD_URI)
      return isAbsoluteIri(text) ? ontology_.name(text) : ontology_.name(resolveIri(base_, text));
    document_.prefixes.expand(text, expanded_);
    return ontology_.name(expanded_);
  }

  Document& document_;
  Ontology& ontology_;
  std::string_view rest_;
  std::string base_;
  std::string expanded_;
  Triples triples_;
  Id line_ = 1;
  bool afterLineEnd_ = false;
  std::uintptr_t stackStart_ = 0;
  std::exception_ptr failure_;
  Id failureLine_ = 0;
};

}  // namespace

void readTurtle(Document& document) { TurtleReader(document).read(); }

}  // namespace hyperduce
