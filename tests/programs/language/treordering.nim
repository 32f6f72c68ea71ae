discard """
output: "12"
"""
{.experimental: "codeReordering".}

echo area(Side(3))

proc area(side: Side): int = side.int * depth

const depth = 4

type Side = distinct int
