## Reads XML or HTML as a sequence of events. It checks syntax only, not that tags match,
## and goes on after an error.
##
## `<a>` is `xmlElementStart`. A tag with attributes is `xmlElementOpen`, an `xmlAttribute`
## for each, and `xmlElementClose`. Both `</a>` and `/>` make an `xmlElementEnd`.

import lexbase, streams, private/textbytes

type
  XmlEventKind* = enum ## What `next` found.
    xmlError, xmlEof, xmlCharData, xmlWhitespace, xmlComment, xmlPI, xmlElementStart, xmlElementEnd,
    xmlElementOpen, xmlAttribute, xmlElementClose, xmlCData, xmlEntity, xmlSpecial

  XmlErrorKind* = enum ## Why the event is `xmlError`.
    errNone, errEndOfCDataExpected, errNameExpected, errSemicolonExpected, errQmGtExpected, errGtExpected,
    errEqExpected, errQuoteExpected, errEndOfCommentExpected, errAttributeValueExpected

  XmlParseOption* = enum ## What to report and to tolerate.
    reportWhitespace, reportComments, allowUnquotedAttribs, allowEmptyAttribs

  Place = enum
    atStart, inContent, inTag, afterEmptyTag

  XmlParser* = object of BaseLexer ## The state of reading one stream.
    first, second: string ## The name or text of the event, and its value.
    openTag: string
    event: XmlEventKind
    problem, pendingProblem: XmlErrorKind
    place: Place
    filename: string
    options: set[XmlParseOption]

const
  blank = {' ', '\t', '\c', '\L'}
  nameStart = {'A'..'Z', 'a'..'z', '_', ':', '\x80'..'\xFF'}
  nameChars = nameStart + {'0'..'9', '.', '-'}
  expectations: array[XmlErrorKind, string] = ["nothing", "']]>'", "name", "';'", "'?>'", "'>'", "'='",
    "'\"' or \"'\"", "'-->'", "attribute value"]

proc open*(my: var XmlParser, input: Stream, filename: string, options: set[XmlParseOption] = {}) =
  ## Starts reading `input`; `filename` is for messages.
  my = XmlParser(filename: filename, options: options)
  lexbase.open(my, input, 8192, NewLines + {'>'})

proc close*(my: var XmlParser) =
  ## Closes the stream.
  lexbase.close(my)

proc kind*(my: XmlParser): XmlEventKind {.inline.} =
  ## The current event.
  my.event

template charData*(my: XmlParser): string =
  ## The text of character data, white space, a comment, CDATA or a `<!special>`.
  assert my.event in {xmlCharData, xmlWhitespace, xmlComment, xmlCData, xmlSpecial}
  my.first

template elementName*(my: XmlParser): string =
  ## The name in a start, open or end tag.
  assert my.event in {xmlElementStart, xmlElementEnd, xmlElementOpen}
  my.first

template entityName*(my: XmlParser): string =
  ## The name of an entity that XML does not predefine.
  assert my.event == xmlEntity
  my.first

template attrKey*(my: XmlParser): string =
  ## The name of an attribute.
  assert my.event == xmlAttribute
  my.first

template attrValue*(my: XmlParser): string =
  ## The value of an attribute.
  assert my.event == xmlAttribute
  my.second

template piName*(my: XmlParser): string =
  ## The target of a processing instruction.
  assert my.event == xmlPI
  my.first

template piRest*(my: XmlParser): string =
  ## What follows the target of a processing instruction.
  assert my.event == xmlPI
  my.second

proc rawData*(my: var XmlParser): lent string =
  ## The name or text of the event, whatever its kind.
  my.first

proc rawData2*(my: var XmlParser): lent string =
  ## The value of the event, whatever its kind.
  my.second

proc getColumn*(my: XmlParser): int =
  ## The column that the parser has reached.
  my.getColNumber(my.bufpos)

proc getLine*(my: XmlParser): int =
  ## The line that the parser has reached.
  my.lineNumber

proc getFilename*(my: XmlParser): string =
  ## The name given to `open`.
  my.filename

proc errorMsg*(my: XmlParser, msg: string): string =
  ## `msg` as an error at the current position.
  my.filename & '(' & $my.getLine & ", " & $my.getColumn & ") Error: " & msg

proc errorMsg*(my: XmlParser): string =
  ## Describes an `xmlError` event, with its position.
  assert my.event == xmlError
  my.errorMsg expectations[my.problem] & " expected"

proc errorMsgExpected*(my: XmlParser, tag: string): string =
  ## A message that `<tag>` was expected at the current position.
  my.errorMsg '<' & tag & "> expected"

template current(my: XmlParser): char = my.buf[my.bufpos]

proc advance(my: var XmlParser): char {.inline, discardable.} =
  ## Consumes a character; every line break reads as a line feed.
  result = if my.current == '\c': '\L' else: my.current
  my.bufpos = case my.current
    of '\c': my.handleCR(my.bufpos)
    of '\L': my.handleLF(my.bufpos)
    of '>': my.handleRefillChar(my.bufpos)
    else: my.bufpos + 1

proc take(my: var XmlParser, word: string): bool =
  result = word.standsAt(my.buf, my.bufpos)
  if result:
    my.bufpos += word.high
    my.advance

proc readWhile(my: var XmlParser, allowed: set[char]): string =
  result = ""
  while my.current in allowed: result.add my.advance

proc skipBlank(my: var XmlParser) =
  while my.current in blank: my.advance

proc complain(my: var XmlParser, problem: XmlErrorKind) =
  ## The error becomes an event of its own, after the one being read.
  if my.pendingProblem == errNone: my.pendingProblem = problem

proc readName(my: var XmlParser): string =
  if my.current in nameStart: return my.readWhile(nameChars)
  my.complain errNameExpected
  ""

proc readUpTo(my: var XmlParser, closer: string, problem: XmlErrorKind): string =
  result = ""
  while not my.take(closer):
    if my.current == EndOfFile:
      my.complain problem
      break
    result.add my.advance

proc readReference(my: var XmlParser, text: var string): bool =
  ## Reads what follows `&`. False for an entity that is not predefined, whose name is appended instead.
  result = true
  if my.take("#"):
    let isHex = my.take("x")
    var point = 0
    for digit in my.readWhile(if isHex: {'0'..'9', 'a'..'f', 'A'..'F'} else: {'0'..'9'}):
      point = min(point * (if isHex: 16 else: 10) + hexValue(digit), 0x110000)
    text.addCodePoint(if point > 0x10FFFF: 0xFFFD else: point)
  else:
    let name = my.readWhile(nameChars)
    let known = ["lt", "gt", "amp", "apos", "quot"].find(name)
    if known >= 0:
      text.add "<>&'\""[known]
    elif my.current == ';' and name.len > 0:
      text.add name
      result = false
    else:
      text.add '&' & name
      if name.len > 0: return
  if not my.take(";"): my.complain errSemicolonExpected

proc readValue(my: var XmlParser): string =
  result = ""
  let quote = my.current
  let quoted = quote in {'"', '\''}
  if quoted:
    inc my.bufpos
  elif allowUnquotedAttribs notin my.options:
    my.complain errQuoteExpected
    return my.readWhile({'\1'..'\255'} - blank - {'>'})
  let stops = if quoted: {quote, EndOfFile} else: blank + {'>', '"', '\'', '`', '=', '<', EndOfFile}
  while my.current notin stops:
    if my.take("&"):
      let (start, earlier) = (my.bufpos, my.pendingProblem)
      var decoded = ""
      if my.readReference(decoded) and my.buf[my.bufpos - 1] == ';': result.add decoded
      else: result.add my.buf.substr(start - 1, my.bufpos - 1)
      my.pendingProblem = earlier
    elif my.current in blank:
      my.skipBlank
      if my.current != quote: result.add ' '
    else:
      result.add my.advance
  if quoted and not my.take($quote): my.complain errQuoteExpected
  elif not quoted and result.len == 0: my.complain errAttributeValueExpected

proc readInTag(my: var XmlParser) =
  my.skipBlank
  my.event = xmlElementClose
  if my.take("/>"): my.place = afterEmptyTag
  elif my.take(">"): my.place = inContent
  elif my.current notin nameStart:
    my.place = inContent
    my.complain errGtExpected
  else:
    my.event = xmlAttribute
    my.first = my.readName
    my.second = ""
    my.skipBlank
    if my.take("="):
      my.skipBlank
      my.second = my.readValue
    elif allowEmptyAttribs notin my.options:
      my.complain errEqExpected

proc readSpecial(my: var XmlParser): string =
  result = ""
  var depth = 1
  while my.current != EndOfFile:
    let c = my.advance
    depth += ord(c == '<') - ord(c == '>')
    if depth == 0: return
    result.add c
  my.complain errGtExpected

proc readTag(my: var XmlParser) =
  my.first = my.readName
  if my.first.len == 0:
    my.first = "<"
    my.event = xmlCharData
    return
  my.openTag = my.first
  my.skipBlank
  my.event = xmlElementStart
  if my.current in nameStart:
    my.event = xmlElementOpen
    my.place = inTag
  elif my.take("/>"): my.place = afterEmptyTag
  elif not my.take(">"): my.complain errGtExpected

proc readMarkup(my: var XmlParser) =
  if my.take("/"):
    my.event = xmlElementEnd
    my.first = my.readName
    my.skipBlank
    if not my.take(">"): my.complain errGtExpected
  elif my.take("![CDATA["):
    my.event = xmlCData
    my.first = my.readUpTo("]]>", errEndOfCDataExpected)
  elif my.take("!--"):
    my.event = xmlComment
    my.first = my.readUpTo("-->", errEndOfCommentExpected)
  elif my.take("!"):
    my.event = xmlSpecial
    my.first = my.readSpecial
  elif my.take("?"):
    my.event = xmlPI
    my.first = my.readName
    my.second = my.readUpTo("?>", errQmGtExpected)
  else:
    my.readTag

proc readContent(my: var XmlParser) =
  if my.current == EndOfFile:
    my.event = xmlEof
  elif my.take("<"):
    my.readMarkup
  elif my.take("&"):
    var text = ""
    my.event = if my.readReference(text): xmlCharData else: xmlEntity
    my.first = text
  elif my.current in blank:
    my.event = xmlWhitespace
    my.first = my.readWhile(blank)
  else:
    my.event = xmlCharData
    my.first = my.readWhile({'\1'..'\255'} - {'<', '&'})

proc next*(my: var XmlParser) =
  ## Moves to the next event. The `<?xml ...?>` declaration makes none.
  while my.pendingProblem == errNone:
    let place = my.place
    let continuesText = my.event == xmlCharData
    if place != inTag: my.place = inContent
    case place
    of inTag: my.readInTag
    of atStart, inContent: my.readContent
    of afterEmptyTag:
      my.event = xmlElementEnd
      my.first = my.openTag
    let hidden = case my.event
      of xmlWhitespace: reportWhitespace notin my.options and not continuesText
      of xmlComment: reportComments notin my.options
      of xmlPI: place == atStart and my.first == "xml"
      else: false
    if not hidden: return
  my.event = xmlError
  my.problem = my.pendingProblem
  my.pendingProblem = errNone
