// CMake wants a source for the shared library, all of whose code comes from hyperduce_core.
