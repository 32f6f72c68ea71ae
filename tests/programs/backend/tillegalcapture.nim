discard """
errormsg: "'count' is of type <var int> which cannot be captured"
line: 6
"""
proc counter(count: var int): proc () =
  result = proc () = inc count
var count = 0
counter(count)()
