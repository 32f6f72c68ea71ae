discard """
errormsg: "'=copy' is not available for type <Holder>; requires a copy because it's not the last read of 'first'"
line: 14
"""
type
  Unique = object
    id: int
  Holder = object
    items: seq[Unique]
proc `=copy`(target: var Unique; source: Unique) {.error.}

proc main() =
  var first = Holder()
  var second = first
  second.items.setLen 1
  echo first.items.len
main()
