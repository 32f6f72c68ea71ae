## Reads and writes configuration files in the style of Windows' INI files.
##
## A file has `[sections]`, `key = value` pairs, `--option: value` lines, and comments after `#` or `;`.
## Text with characters other than letters, digits, spaces and `_./\-` goes in a Nim string literal.

import lexbase, streams, tables, private/textbytes

type
  CfgEventKind* = enum ## What `next` found.
    cfgEof, cfgSectionStart, cfgKeyValuePair, cfgOption, cfgError

  CfgEvent* = object of RootObj ## One entry of a file.
    case kind*: CfgEventKind
    of cfgEof: discard
    of cfgSectionStart: section*: string
    of cfgKeyValuePair, cfgOption:
      key*, value*: string
    of cfgError: msg*: string

  CfgParser* = object of BaseLexer ## The state of reading one stream.
    filename: string

  Config* = OrderedTableRef[string, OrderedTableRef[string, string]]
    ## Values by section and key. Keys before the first section are in the section "".

const plainChars = {'a'..'z', 'A'..'Z', '0'..'9', '\x80'..'\xFF', ' ', '_', '.', '/', '\\', '-'}

proc open*(c: var CfgParser, input: Stream, filename: string, lineOffset = 0) =
  ## Starts reading `input`. `filename` and `lineOffset`, which is added to line numbers, are for messages.
  lexbase.open(c, input)
  c.filename = filename
  c.lineNumber += lineOffset

proc close*(c: var CfgParser) =
  ## Closes the stream.
  lexbase.close(c)

proc getColumn*(c: CfgParser): int =
  ## The column that the parser has reached.
  c.getColNumber(c.bufpos)

proc getLine*(c: CfgParser): int =
  ## The line that the parser has reached.
  c.lineNumber

proc getFilename*(c: CfgParser): string =
  ## The name given to `open`.
  c.filename

proc located(c: CfgParser, severity, message: string): string =
  c.filename & '(' & $c.getLine & ", " & $c.getColumn & ") " & severity & ": " & message

proc errorStr*(c: CfgParser, msg: string): string =
  ## `msg` as an error at the current position.
  c.located("Error", msg)

proc warningStr*(c: CfgParser, msg: string): string =
  ## `msg` as a warning at the current position.
  c.located("Warning", msg)

proc ignoreMsg*(c: CfgParser, e: CfgEvent): string =
  ## A warning that the entry `e` is ignored.
  case e.kind
  of cfgEof: ""
  of cfgError: e.msg
  of cfgSectionStart: c.warningStr "section ignored: " & e.section
  of cfgKeyValuePair: c.warningStr "key ignored: " & e.key
  of cfgOption: c.warningStr "command ignored: " & e.key & ": " & e.value

template current(c: CfgParser): char = c.buf[c.bufpos]

proc take(c: var CfgParser, word: string): bool =
  result = word.standsAt(c.buf, c.bufpos)
  if result: c.bufpos += word.len

proc takeLineBreak(c: var CfgParser): bool =
  result = c.current in NewLines
  if result: c.bufpos = if c.current == '\c': c.handleCR(c.bufpos) else: c.handleLF(c.bufpos)

proc skipBlank(c: var CfgParser) =
  ## Skips spaces and a comment, but stays on the line.
  while c.current in {' ', '\t'}: inc c.bufpos
  if c.current in {'#', ';'}:
    while c.current notin NewLines + {EndOfFile}: inc c.bufpos

proc readEscape(c: var CfgParser, text: var string): bool =
  const
    letters = "nrclfeabvt'\"\\"
    meanings = "\n\r\r\n\f\e\a\b\v\t'\"\\"
  let letter = lowerAscii($c.current)[0]
  var code = 0
  if letter == 'x':
    inc c.bufpos
    for _ in 1 .. 2:
      if hexValue(c.current) < 0: break
      code = code * 16 + hexValue(c.current)
      inc c.bufpos
  elif letter in {'0'..'9'}:
    while c.current in {'0'..'9'} and code < 256:
      code = code * 10 + hexValue(c.current)
      inc c.bufpos
  elif letter in letters:
    code = ord(meanings[letters.find(letter)])
    inc c.bufpos
  else:
    return false
  text.add char(code and 255)
  code < 256

proc readText(c: var CfgParser, text: var string): bool =
  ## Reads a plain or quoted text, and the blank after it.
  if c.take("\"\"\"") or c.take("r\"\"\""):
    discard c.takeLineBreak
    while not c.take("\"\"\""):
      if c.current == EndOfFile: return false
      if c.takeLineBreak: text.add '\n'
      else:
        text.add c.current
        inc c.bufpos
  elif c.current == '"' or (c.current in {'r', 'R'} and c.buf[c.bufpos + 1] == '"'):
    let raw = c.current != '"'
    c.bufpos += 1 + ord(raw)
    while not c.take("\""):
      if c.current in NewLines + {EndOfFile}: return false
      inc c.bufpos
      if raw or c.buf[c.bufpos - 1] != '\\': text.add c.buf[c.bufpos - 1]
      elif not c.readEscape(text): return false
  elif c.current in NewLines + {EndOfFile, '=', ':', '[', ']'}:
    return false
  else:
    while text.len == 0 or c.current in plainChars:
      text.add c.current
      inc c.bufpos
    while text[^1] == ' ': text.setLen text.high
  c.skipBlank
  true

proc failure(c: var CfgParser, expected: string): CfgEvent =
  let found = if c.current == EndOfFile: "[EOF]" elif c.current in NewLines: "[EOL]" else: $c.current
  if found.len == 1: inc c.bufpos
  CfgEvent(kind: cfgError, msg: c.errorStr(expected & " expected, but found: " & found))

proc next*(c: var CfgParser): CfgEvent =
  ## The next entry. After an error, reading can go on.
  c.skipBlank
  while c.takeLineBreak: c.skipBlank
  if c.current == EndOfFile: return CfgEvent(kind: cfgEof)
  let isSection = c.take("[")
  let isOption = not isSection and c.take("--")
  var name, value = ""
  c.skipBlank
  if not c.readText(name): return c.failure("symbol")
  if isSection:
    return if c.take("]"): CfgEvent(kind: cfgSectionStart, section: name) else: c.failure("']'")
  if c.take("=") or c.take(":"):
    c.skipBlank
    if c.current notin NewLines + {EndOfFile} and not c.readText(value): return c.failure("symbol")
  if isOption: CfgEvent(kind: cfgOption, key: name, value: value)
  else: CfgEvent(kind: cfgKeyValuePair, key: name, value: value)

proc newConfig*(): Config =
  ## An empty configuration.
  newOrderedTable[string, OrderedTableRef[string, string]]()

proc getSectionValue*(dict: Config, section, key: string, defaultVal = ""): string =
  ## The value of `key` in `section`, or `defaultVal` if there is none.
  if section in dict: dict[section].getOrDefault(key, defaultVal) else: defaultVal

proc setSectionKey*(dict: var Config, section, key, value: string) =
  ## Sets `key` in `section`, which is created if it is missing.
  if section notin dict: dict[section] = newOrderedTable[string, string]()
  dict[section][key] = value

proc delSection*(dict: var Config, section: string) =
  ## Removes `section` with all its keys.
  dict.del section

proc delSectionKey*(dict: var Config, section, key: string) =
  ## Removes `key`, and `section` with it if that was its last.
  if section in dict and key in dict[section]:
    dict[section].del key
    if dict[section].len == 0: dict.del section

iterator sections*(dict: Config): lent string =
  ## The names of the sections, in their order.
  for name in keys(dict): yield name

proc loadConfig*(stream: Stream, filename: string = "[stream]"): Config =
  ## The entries of `stream` up to its end or its first error; then closes it.
  ## Options keep their `--` in the key.
  result = newConfig()
  var parser = CfgParser()
  parser.open(stream, filename)
  var section = ""
  while true:
    let event = parser.next
    case event.kind
    of cfgEof, cfgError: break
    of cfgSectionStart: section = event.section
    of cfgKeyValuePair: result.setSectionKey(section, event.key, event.value)
    of cfgOption: result.setSectionKey(section, "--" & event.key, event.value)
  parser.close

proc loadConfig*(filename: string): Config =
  ## The entries of a file. Raises `IOError` if it cannot be opened.
  loadConfig(newStringStream(readFile(filename)), filename)

func spelled(text: string): string =
  var isPlain = text.len > 0 and text[0] != ' ' and text[^1] != ' '
  result = "\""
  for c in text:
    isPlain = isPlain and c in plainChars
    case c
    of '\n': result.add "\\n"
    of '\r': result.add "\\r"
    of '\0': result.add "\\x00"
    of '\\', '"': result.add '\\' & c
    else: result.add c
  if isPlain: result = text else: result.add '"'

func addEntries(text: var string, entries: OrderedTableRef[string, string]) =
  for key, value in entries:
    let isOption = "--".standsAt(key, 0)
    text.add(if isOption: "--" & key.substr(2).spelled else: key.spelled)
    if value.len > 0: text.add (if isOption: ':' else: '=') & value.spelled
    text.add '\n'

proc `$`*(dict: Config): string =
  ## The text of a file with these entries. Comments are not kept.
  result = ""
  if "" in dict: result.addEntries dict[""]
  for section, entries in dict:
    if section.len > 0:
      result.add '[' & section.spelled & "]\n"
      result.addEntries entries

proc writeConfig*(dict: Config, stream: Stream) =
  ## Writes `$dict` to `stream`.
  stream.write $dict

proc writeConfig*(dict: Config, filename: string) =
  ## Writes `$dict` to a file.
  writeFile(filename, $dict)
