// Reads the statements of a large ontology in Functional Syntax on all threads.
#pragma once

#include <functional>

#include "read/remarks.hpp"

namespace hyperduce {

/// A place between two statements.
struct TextPosition {
  std::size_t offset = 0;
  Id line = 1;
};

/// Reads into the document the statements from the start of its text that begin before `limit` and before a ')'.
/// Returns where it stopped, or throws `Malformed`.
using StatementReader = std::function<TextPosition(Document& document, std::size_t limit, Remarks& remarks)>;

/// Reads from `start` to the ontology's ')', or to a little before the first flaw, and returns how far it got. The
/// document is then just as one reader would have left it there.
TextPosition readInPieces(Document& document, TextPosition start, Remarks& remarks, const StatementReader& read);

}  // namespace hyperduce
