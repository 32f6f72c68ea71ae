## Parses XML into a tree of `XmlNode`.

import parsexml, streams, strtabs, xmltree

type XmlError* = object of ValueError ## A document is malformed.
  errors*: seq[string] ## Every error found; `msg` is the first.

proc readRoot(parser: var XmlParser, errors: var seq[string]): XmlNode =
  var ancestors: seq[XmlNode] = @[]
  result = nil
  while true:
    parser.next
    var node: XmlNode = nil
    case parser.kind
    of xmlError: errors.add parser.errorMsg
    of xmlPI, xmlSpecial, xmlElementClose: discard
    of xmlCharData, xmlWhitespace: node = newText(parser.charData)
    of xmlComment: node = newComment(parser.charData)
    of xmlCData: node = newCData(parser.charData)
    of xmlEntity: node = newEntity(parser.entityName)
    of xmlElementStart, xmlElementOpen: node = newElement(parser.elementName)
    of xmlAttribute:
      if ancestors[^1].attrs == nil: ancestors[^1].attrs = newStringTable(modeCaseSensitive)
      ancestors[^1].attrs[parser.attrKey] = parser.attrValue
    of xmlElementEnd, xmlEof:
      while ancestors.len > 0:
        let closed = ancestors.pop
        if parser.kind == xmlElementEnd and closed.tag == parser.elementName: break
        errors.add parser.errorMsg("</" & closed.tag & "> expected")
      if result == nil: errors.add parser.errorMsg("<some_tag> expected")
      if ancestors.len == 0: return
    if node == nil: continue
    if ancestors.len > 0:
      ancestors[^1].add node
    elif node.kind == xnElement:
      result = node
    elif parser.kind notin {xmlWhitespace, xmlComment}:
      errors.add parser.errorMsg("<some_tag> expected")
      return
    if node.kind == xnElement: ancestors.add node

proc parseXml*(s: Stream, filename: string, errors: var seq[string], options: set[XmlParseOption] = {reportComments}): XmlNode =
  ## The root element of `s`, which is then closed. Errors are appended to `errors`, naming `filename`.
  var parser = XmlParser()
  parser.open(s, filename, options)
  result = parser.readRoot(errors)
  parser.close

proc raiseIfAny(errors: seq[string]) =
  if errors.len > 0: raise (ref XmlError)(msg: errors[0], errors: errors)

proc parseXml*(s: Stream, options: set[XmlParseOption] = {reportComments}): XmlNode =
  ## The root element of `s`. Raises `XmlError` if the document is malformed.
  var errors: seq[string] = @[]
  result = parseXml(s, "unknown_xml_doc", errors, options)
  raiseIfAny errors

proc parseXml*(str: string, options: set[XmlParseOption] = {reportComments}): XmlNode =
  ## The root element of `str`. Raises `XmlError` if the document is malformed.
  parseXml(newStringStream(str), options)

proc loadXml*(path: string, errors: var seq[string], options: set[XmlParseOption] = {reportComments}): XmlNode =
  ## The root element of a file; errors are appended to `errors`. Raises `IOError` if it cannot be opened.
  parseXml(openFileStream(path), path, errors, options)

proc loadXml*(path: string, options: set[XmlParseOption] = {reportComments}): XmlNode =
  ## The root element of a file. Raises `IOError` if it cannot be opened, and `XmlError` if it is malformed.
  var errors: seq[string] = @[]
  result = loadXml(path, errors, options)
  raiseIfAny errors
