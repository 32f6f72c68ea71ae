## Splits a command line into options and arguments.
##
## Options are `-a`, `-abc` (three at once), `-a:5`, `-a=5`, `--name`, `--name:5` and `--name=5`.
## If `shortNoVal` or `longNoVal` lists the options that take no value, the others also
## accept `-a5` and `--name 5`.

import cmdline, private/[shellquote, textbytes]

type
  CmdLineKind* = enum ## What `next` found.
    cmdEnd, cmdArgument, cmdLongOption, cmdShortOption

  OptParser* = object of RootObj ## The state of reading one command line.
    kind*: CmdLineKind
    key*, val*: string ## The option's name or the argument, and the option's value.
    words: seq[string]
    word: int
    letter: int ## Inside a group of short options, the index of the next one.
    shortNoVal: set[char]
    longNoVal: seq[string]
    valueMayFollow: bool

const
  blank = {' ', '\t'}
  assignment = {':', '='}

proc initOptParser*(cmdline: seq[string], shortNoVal: set[char] = {}, longNoVal: seq[string] = @[];
                    allowWhitespaceAfterColon = true): OptParser =
  ## A parser for `cmdline` or, if that is empty, for this program's arguments.
  ## With `allowWhitespaceAfterColon`, `--name:` takes the next word as its value.
  result = OptParser(words: cmdline, shortNoVal: shortNoVal, longNoVal: longNoVal, valueMayFollow: allowWhitespaceAfterColon)
  when nimvm:
    discard
  else:
    if cmdline.len == 0: result.words = commandLineParams()

proc initOptParser*(cmdline = "", shortNoVal: set[char] = {}, longNoVal: seq[string] = @[];
                    allowWhitespaceAfterColon = true): OptParser =
  ## A parser for `cmdline`, split by `parseCmdLine`, or if that is empty for this program's arguments.
  initOptParser(parseCmdLine(cmdline), shortNoVal, longNoVal, allowWhitespaceAfterColon)

func afterBlank(text: string, start: int): int =
  result = start
  while text.at(result) in blank: inc result

func takeWord(p: var OptParser): string =
  result = p.words[p.word]
  inc p.word

func readLong(p: var OptParser) =
  let text = p.takeWord
  var position = 2
  while position < text.len and text[position] notin blank + assignment: inc position
  p.kind = cmdLongOption
  p.key = text.substr(2, position - 1)
  position = text.afterBlank(position)
  let hasSign = text.at(position) in assignment
  if hasSign: p.val = text.substr(text.afterBlank(position + 1))
  let wantsNext = if hasSign: p.val.len == 0 and p.valueMayFollow else: p.longNoVal.len > 0 and p.key notin p.longNoVal
  if wantsNext and p.word < p.words.len: p.val = p.takeWord

func readShort(p: var OptParser) =
  let text = p.words[p.word]
  p.kind = cmdShortOption
  p.key = text.substr(p.letter, p.letter)
  p.letter = text.afterBlank(p.letter + 1)
  let hasSign = text.at(p.letter) in assignment
  if hasSign or (p.shortNoVal != {} and p.key.at(0) notin p.shortNoVal):
    p.val = text.substr(text.afterBlank(p.letter + ord(hasSign)))
    p.letter = text.len
  if p.letter >= text.len:
    p.letter = 0
    inc p.word
    if hasSign and p.val.len == 0 and p.valueMayFollow and p.word < p.words.len: p.val = p.takeWord

func next*(p: var OptParser) =
  ## Moves to the next option or argument, and sets `kind`, `key` and `val`.
  p.key = ""
  p.val = ""
  if p.word >= p.words.len:
    p.kind = cmdEnd
  elif p.letter > 0:
    p.readShort
  elif p.words[p.word].at(0) != '-':
    p.kind = cmdArgument
    p.key = p.takeWord
  elif p.words[p.word].at(1) == '-':
    p.readLong
  else:
    p.letter = 1
    p.readShort

func remainingArgs*(p: OptParser): seq[string] =
  ## The words that were not yet read.
  p.words[p.word .. ^1]

func cmdLineRest*(p: OptParser): string =
  ## The words that were not yet read, quoted as a command line.
  quoteShellCommand(p.remainingArgs)

iterator getopt*(p: var OptParser): tuple[kind: CmdLineKind, key, val: string] =
  ## All options and arguments of `p`, from its start.
  p.word = 0
  p.letter = 0
  next p
  while p.kind != cmdEnd:
    yield (p.kind, p.key, p.val)
    next p

iterator getopt*(cmdline: seq[string] = @[], shortNoVal: set[char] = {}, longNoVal: seq[string] = @[]):
    tuple[kind: CmdLineKind, key, val: string] =
  ## All options and arguments of `cmdline` or, if that is empty, of this program.
  var parser = initOptParser(cmdline, shortNoVal, longNoVal)
  for entry in getopt(parser): yield entry
