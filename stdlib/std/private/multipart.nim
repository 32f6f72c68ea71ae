## Bodies of the type `multipart/form-data`.

import ../mimetypes, ../sysrand, pathtext, textbytes

type
  Part = object
    name, content, filename, contentType: string
    contentIsPath: bool

  MultipartData* = ref object ## The fields and files of a form.
    parts: seq[Part]

  MultipartEntries* = openArray[tuple[name, content: string]] ## Fields as pairs.

proc newMultipartData*(): MultipartData =
  ## An empty form.
  MultipartData()

proc add*(p: MultipartData, name, content: string, filename: string = "", contentType: string = "", useStream = true) =
  ## Adds a field or, with a `filename`, a file. For a file with `useStream`, `content` is the path to read
  ## when it is sent. Raises `ValueError` for a line break in a name or the type.
  for c in name & filename & contentType:
    if c in {'\c', '\L'}: raise newException(ValueError, "a line break is not allowed in the name or type of '" & name & "'")
  p.parts.add Part(name: name, content: content, filename: filename, contentType: contentType,
                   contentIsPath: useStream and filename.len > 0)

proc add*(p: MultipartData, xs: MultipartEntries): MultipartData {.discardable.} =
  ## Adds fields, and returns `p`.
  for field in xs: p.add(field.name, field.content)
  p

proc newMultipartData*(xs: MultipartEntries): MultipartData =
  ## A form with these fields.
  newMultipartData().add(xs)

proc addFiles*(p: MultipartData, xs: openArray[tuple[name, file: string]], mimeDb = newMimetypes(), useStream = true):
    MultipartData {.discardable.} =
  ## Adds files, with types that go by their extensions, and returns `p`. Without `useStream` they are read now.
  for (name, path) in xs:
    p.add(name, if useStream: path else: readFile(path), path.extractFilename, mimeDb.getMimetype(path.splitFile.ext, ""), useStream)
  p

proc `[]=`*(p: MultipartData, name, content: string) =
  ## Adds a field.
  p.add(name, content)

proc `[]=`*(p: MultipartData, name: string, file: tuple[name, contentType, content: string]) =
  ## Adds a file with the given content.
  p.add(name, file.content, file.name, file.contentType, useStream = false)

func quoted(name: string): string =
  result = "\""
  for c in name:
    if c == '"': result.add "%22" else: result.add c
  result.add '"'

func head(part: Part): string =
  result = "Content-Disposition: form-data; name=" & part.name.quoted
  if part.filename.len > 0: result.add "; filename=" & part.filename.quoted
  if part.contentType.len > 0: result.add "\c\LContent-Type: " & part.contentType
  result.add "\c\L\c\L"

proc `$`*(data: MultipartData): string =
  ## The parts, for debugging.
  result = ""
  for part in data.parts: result.add part.head & part.content & '\n'

proc encodeForm*(data: MultipartData): tuple[contentType, body: string] =
  ## The body of a request, and its `Content-Type`.
  var boundary = ""
  for value in urandom(16): boundary.addHexByte char(value)
  result = ("multipart/form-data; boundary=" & boundary, "")
  for part in data.parts:
    result.body.add "--" & boundary & "\c\L" & part.head & (if part.contentIsPath: readFile(part.content) else: part.content) & "\c\L"
  result.body.add "--" & boundary & "--\c\L"
