#pragma once

#include <stdexcept>

#define HYPERDUCE_API __attribute__((visibility("default")))

namespace hyperduce {

/// Bad input or a failure. The message is meant for the user, and starts with FILE:LINE where there is one.
struct HYPERDUCE_API Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The request makes no sense, whatever the files hold.
struct HYPERDUCE_API UsageError : Error {
  using Error::Error;
};

/// The ontology has no model. The message shows axioms that clash.
struct HYPERDUCE_API InconsistentOntology : Error {
  using Error::Error;
};

}  // namespace hyperduce
