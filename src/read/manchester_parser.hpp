#pragma once

#include "owl/name_resolver.hpp"
#include "read/document.hpp"

namespace hyperduce {

/// The tokens, names and expressions of Manchester syntax. Throws `Malformed`; `line` says where.
class ManchesterParser {
 public:
  struct Token {
    enum class Sort : std::uint8_t { Word, Iri, Label, String, Symbol, End };

    Sort sort;
    std::string text;
    Id line;
    std::string language = {};
  };

  /// With a resolver, names must be known, and may be written as a person types them.
  ManchesterParser(Document& document, const NameResolver* resolver);

  /// Runs `action`, and adds the place to what it throws.
  void locating(const std::function<void()>& action);

  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  const Token& take() { return next_ + 1 < tokens_.size() ? tokens_[next_++] : tokens_.back(); }
  void rewind() { next_ = 0; }
  bool atEnd() const { return peek().sort == Token::Sort::End; }
  Id line() const { return peek().line; }

  /// Whether the token is this word or symbol. What a person types may be in any case.
  bool is(const Token& token, std::string_view text) const;
  bool accept(std::string_view text);
  void expect(std::string_view text);
  [[noreturn]] void unexpected(std::string_view wanted) const;

  /// A word that ends in a colon, such as "SubClassOf:".
  static bool isKeyword(const Token& token) {
    return token.sort == Token::Sort::Word && token.text.size() > 1 && token.text.ends_with(':');
  }

  Term name(std::initializer_list<Use> uses);
  Term individual() { return name({Use::Individual}); }
  Term property();
  bool isData(Term property) const;
  bool atLiteral() const;
  Term literal();
  Term description();
  Term dataRange();

 private:
  Term joined(std::string_view word, Kind kind, Term (ManchesterParser::*part)());
  Term conjunction();
  Term primary();
  Term restriction();
  bool atRestriction() const;
  bool atFiller() const;
  bool atDataRange() const;
  Term dataConjunction();
  Term dataPrimary();
  Term facet();

  Document& document_;
  Ontology& ontology_;
  const NameResolver* resolver_;
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace hyperduce
