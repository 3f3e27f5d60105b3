set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.81 CONFIG REQUIRED COMPONENTS program_options)
find_package(OpenMP REQUIRED)
find_package(fmt REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
find_package(EXPAT REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(HYPERDUCE_PACKAGES REQUIRED IMPORTED_TARGET gmpxx minizip muparser)
find_path(HYPERDUCE_CADICAL_INCLUDE cadical.hpp REQUIRED)
find_library(HYPERDUCE_CADICAL cadical REQUIRED)

add_library(hyperduce_dependencies INTERFACE)
target_link_libraries(hyperduce_dependencies INTERFACE
  Boost::headers OpenMP::OpenMP_CXX fmt::fmt simdjson::simdjson ZLIB::ZLIB EXPAT::EXPAT PkgConfig::HYPERDUCE_PACKAGES
  ${HYPERDUCE_CADICAL})
target_include_directories(hyperduce_dependencies SYSTEM INTERFACE ${HYPERDUCE_CADICAL_INCLUDE})
