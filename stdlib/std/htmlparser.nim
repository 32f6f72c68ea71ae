## Parses HTML as people write it into a tree of `XmlNode`, with tag names in lower case.
## Unlike a browser, it adds no element that the text lacks.

import parsexml, streams, strtabs, xmltree, private/[htmlentities, textbytes]
from unicode import Rune

type HtmlTag* = enum ## The known elements.
  tagUnknown, tagA, tagAbbr, tagAcronym, tagAddress, tagApplet, tagArea, tagArticle, tagAside, tagAudio, tagB, tagBase,
  tagBdi, tagBdo, tagBasefont, tagBig, tagBlockquote, tagBody, tagBr, tagButton, tagCanvas, tagCaption, tagCenter,
  tagCite, tagCode, tagCol, tagColgroup, tagCommand, tagDatalist, tagDd, tagDel, tagDetails, tagDfn, tagDialog, tagDiv,
  tagDir, tagDl, tagDt, tagEm, tagEmbed, tagFieldset, tagFigcaption, tagFigure, tagFont, tagFooter, tagForm, tagFrame,
  tagFrameset, tagH1, tagH2, tagH3, tagH4, tagH5, tagH6, tagHead, tagHeader, tagHgroup, tagHtml, tagHr, tagI, tagIframe,
  tagImg, tagInput, tagIns, tagIsindex, tagKbd, tagKeygen, tagLabel, tagLegend, tagLi, tagLink, tagMap, tagMark,
  tagMenu, tagMeta, tagMeter, tagNav, tagNobr, tagNoframes, tagNoscript, tagObject, tagOl, tagOptgroup, tagOption,
  tagOutput, tagP, tagParam, tagPre, tagProgress, tagQ, tagRp, tagRt, tagRuby, tagS, tagSamp, tagScript, tagSection,
  tagSelect, tagSmall, tagSource, tagSpan, tagStrike, tagStrong, tagStyle, tagSub, tagSummary, tagSup, tagTable,
  tagTbody, tagTd, tagTextarea, tagTfoot, tagTh, tagThead, tagTime, tagTitle, tagTr, tagTrack, tagTt, tagU, tagUl,
  tagVar, tagVideo, tagWbr

const
  InlineTags* = {
    tagA, tagAbbr, tagAcronym, tagApplet, tagB, tagBasefont, tagBdo, tagBig, tagBr, tagButton, tagCite, tagCode, tagDel,
    tagDfn, tagEm, tagFont, tagI, tagIframe, tagImg, tagInput, tagIns, tagKbd, tagLabel, tagMap, tagObject, tagQ, tagS,
    tagSamp, tagScript, tagSelect, tagSmall, tagSpan, tagStrike, tagStrong, tagSub, tagSup, tagTextarea, tagTt, tagU,
    tagVar, tagWbr} ## Elements that flow with text.
  BlockTags* = {
    tagAddress, tagBlockquote, tagCenter, tagDel, tagDir, tagDiv, tagDl, tagFieldset, tagForm, tagH1, tagH2, tagH3,
    tagH4, tagH5, tagH6, tagHr, tagIns, tagIsindex, tagMenu, tagNoframes, tagNoscript, tagOl, tagP, tagPre, tagTable,
    tagUl} ## Elements that start a new line.
  SingleTags* = {
    tagArea, tagBase, tagBasefont, tagBr, tagCol, tagEmbed, tagFrame, tagHr, tagImg, tagInput, tagIsindex, tagLink,
    tagMeta, tagParam, tagSource, tagTrack, tagWbr} ## Elements without content or end tag.
  optionalEnds = {tagP, tagLi, tagDt, tagDd, tagOption, tagOptgroup, tagTd, tagTh, tagTr, tagThead, tagTbody, tagTfoot}

func htmlTag*(s: string): HtmlTag =
  ## The element called `s`, in any letter case, or `tagUnknown`.
  let wanted = s.lowerAscii
  for tag in succ(tagUnknown) .. high(HtmlTag):
    let name = $tag
    if name.len == wanted.len + 3 and name.substr(3).lowerAscii == wanted: return tag
  tagUnknown

proc htmlTag*(n: XmlNode): HtmlTag =
  ## Which element `n` is. The answer is kept in its `clientData`.
  if n.clientData == 0: n.clientData = ord(htmlTag(n.tag))
  HtmlTag(n.clientData)

func runeToEntity*(rune: Rune): string =
  ## The numeric reference to `rune` without `&` and `;`, such as "#169"; "" for zero.
  if int32(rune) <= 0: "" else: '#' & $int32(rune)

func entityToRune*(entity: string): Rune =
  ## The character of a reference such as "copy", "#169" or "#xA9"; zero if there is none.
  if entity.at(0) != '#':
    for (name, point) in namedCharacters:
      if name == entity: return Rune(point)
    return Rune(0)
  let base = if entity.at(1) in {'x', 'X'}: 16 else: 10
  var point = 0
  for digit in entity.substr(if base == 16: 2 else: 1):
    if hexValue(digit) notin 0 ..< base: return Rune(0)
    point = point * base + hexValue(digit)
    if point > 0x10FFFF: return Rune(0)
  Rune(point)

func entityToUtf8*(entity: string): string =
  ## The character of a reference in UTF-8; "" if there is none.
  result = ""
  let point = int32(entityToRune(entity))
  if point > 0: result.addCodePoint point

func endsImplicitly(open, starting: HtmlTag): bool =
  const sections = {tagThead, tagTbody, tagTfoot}
  case open
  of tagP: starting in BlockTags - InlineTags + optionalEnds
  of tagLi: starting == tagLi
  of tagDt, tagDd: starting in {tagDt, tagDd}
  of tagOption: starting in {tagOption, tagOptgroup}
  of tagOptgroup: starting == tagOptgroup
  of tagTd, tagTh: starting in sections + {tagTd, tagTh, tagTr}
  of tagTr: starting in sections + {tagTr}
  of sections: starting in sections
  else: false

proc closeDownTo(open: var seq[XmlNode], depth: int, parser: XmlParser, errors: var seq[string]) =
  while open.len > depth:
    let element = open.pop
    if element.htmlTag notin optionalEnds: errors.add parser.errorMsg("</" & element.tag & "> expected")

proc parseHtml*(s: Stream, filename: string, errors: var seq[string]): XmlNode =
  ## The tree of `s`, which is then closed. Several nodes at the top level are gathered in a
  ## `document` element. Errors are appended to `errors`, naming `filename`.
  var parser = XmlParser()
  parser.open(s, filename, {reportComments, reportWhitespace, allowUnquotedAttribs, allowEmptyAttribs})
  result = newElement("document")
  var open = @[result]
  var latest = result
  while true:
    parser.next
    case parser.kind
    of xmlEof: break
    of xmlError: errors.add parser.errorMsg
    of xmlPI, xmlSpecial, xmlElementClose: discard
    of xmlCharData, xmlWhitespace: open[^1].add newText(parser.charData)
    of xmlComment: open[^1].add newComment(parser.charData)
    of xmlCData: open[^1].add newCData(parser.charData)
    of xmlEntity:
      let text = entityToUtf8(parser.entityName)
      open[^1].add newText(if text.len > 0: text else: '&' & parser.entityName & ';')
    of xmlAttribute:
      if latest.attrs == nil: latest.attrs = newStringTable(modeCaseSensitive)
      latest.attrs[parser.attrKey] = parser.attrValue
    of xmlElementStart, xmlElementOpen:
      latest = newElement(parser.elementName.lowerAscii)
      while open[^1].htmlTag.endsImplicitly(latest.htmlTag): open.setLen open.high
      open[^1].add latest
      if latest.htmlTag notin SingleTags: open.add latest
    of xmlElementEnd:
      var depth = open.high
      while depth > 0 and open[depth].tag != parser.elementName.lowerAscii: dec depth
      if depth > 0:
        open.closeDownTo(depth + 1, parser, errors)
        open.setLen depth
      elif htmlTag(parser.elementName) notin SingleTags:
        errors.add parser.errorMsg("unexpected ending tag: " & parser.elementName)
  open.closeDownTo(1, parser, errors)
  parser.close
  if result.len == 1: result = result[0]

proc parseHtml*(s: Stream): XmlNode =
  ## The tree of `s`; errors are ignored.
  var errors: seq[string] = @[]
  parseHtml(s, "unknown_html_doc", errors)

proc parseHtml*(html: string): XmlNode =
  ## The tree of `html`; errors are ignored.
  parseHtml(newStringStream(html))

proc loadHtml*(path: string, errors: var seq[string]): XmlNode =
  ## The tree of a file; errors are appended to `errors`. Raises `IOError` if it cannot be opened.
  parseHtml(openFileStream(path), path, errors)

proc loadHtml*(path: string): XmlNode =
  ## The tree of a file; errors are ignored. Raises `IOError` if it cannot be opened.
  parseHtml(openFileStream(path))
