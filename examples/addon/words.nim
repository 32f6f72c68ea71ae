## A Node addon. Build it for this machine and for Windows, then `require` this folder:
##
##   nimts c --app:addon -d:release words.nim
##   nimts c --app:addon -d:release --target=win64-mingw words.nim

import std/[napi, strutils]

type Summary = object
  words: int
  longest: string

proc summarize(text: string): Summary {.exportNode.} =
  for word in text.splitWhitespace:
    inc result.words
    if word.len > result.longest.len: result.longest = word

proc mean(values: seq[float]): float {.exportNode.} =
  if values.len == 0: raise newException(ValueError, "there is no mean of nothing")
  for value in values: result += value / float(values.len)
