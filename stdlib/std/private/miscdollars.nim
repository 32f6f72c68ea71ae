## Source positions as text. Nim has this module under the same private name, and test libraries import it.

template toLocation*(result: var string, file: string | cstring, line: int, col: int) =
  ## Appends `file(line, col)`, less the numbers that are not above zero.
  result.add file
  if line > 0:
    result.add "(" & $line
    if col > 0: result.add ", " & $col
    result.add ')'
