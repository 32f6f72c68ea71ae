discard """
errormsg: "cannot move 'text', which introduces an implicit copy"
line: 7
"""
proc main() =
  var text = "a" & $1
  let taken = ensureMove text
  echo taken, text
main()
