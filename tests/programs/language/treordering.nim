discard """
output: "12"
"""
{.experimental: "codeReordering".}

echo area(Side(3))

proc area(side: Side): int = side.int * depth

const depth = 4

type Side = distinct int

# Definitions leave their sections, and types that name each other come together.
const
  floors = 2
  rooms = perFloor * floors
type Tenant = ref object
  flat: Flat
const
  perFloor = 3
  keys = rooms + 1
type Flat = ref object
  tenant: Tenant
doAssert keys == 7 and Tenant(flat: Flat()).flat.tenant == nil
