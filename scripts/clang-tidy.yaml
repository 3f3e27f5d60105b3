# What clang-tidy 22 needs beside .clang-tidy. It runs the static analyzer only on request. Left out are its checks for
# another style than the one here, and the deprecations that it finds inside GCC 12's own library.
InheritParentConfig: true
Checks: >
  clang-analyzer-*, -clang-diagnostic-deprecated-declarations,
  -bugprone-assignment-in-if-condition, -bugprone-empty-catch, -bugprone-random-generator-seed,
  -bugprone-suspicious-stringview-data-usage, -bugprone-throwing-static-initialization,
  -bugprone-unchecked-optional-access, -misc-confusable-identifiers, -misc-const-correctness, -misc-include-cleaner,
  -misc-multiple-inheritance, -misc-override-with-different-visibility, -misc-use-internal-linkage,
  -modernize-use-designated-initializers, -modernize-use-integer-sign-comparison, -modernize-use-ranges,
  -modernize-use-scoped-lock, -performance-enum-size, -performance-inefficient-vector-operation,
  -portability-avoid-pragma-once
CheckOptions:
  readability-simplify-boolean-expr.SimplifyDeMorgan: false
  performance-unnecessary-value-param.AllowedTypes: type_identity_t # a template's default value, mostly an id
