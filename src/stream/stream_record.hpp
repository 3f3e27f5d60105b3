#pragma once

#include "stream/rows/row.hpp"
#include "stream/unit_slots.hpp"

namespace hyperduce {

struct StreamRecord : Heading {
  Evidence evidence;
  UnitSlot unit;  ///< only a good record has one
};

}  // namespace hyperduce
