## Reads comma-separated values row by row. Quoted cells may hold separators and line breaks.

import lexbase, streams

type
  CsvRow* = seq[string] ## The cells of one row.

  CsvParser* = object of BaseLexer ## The state of reading one stream.
    row*: CsvRow ## What `readRow` read last.
    headers*: seq[string] ## What `readHeaderRow` read.
    filename: string
    separator, quote, escape: char
    skipsSpace: bool
    rowCount: int

  CsvError* = object of IOError ## The input is malformed or cannot be opened.

proc fail(self: CsvParser, message: string) {.noreturn.} =
  raise newException(CsvError, self.filename & '(' & $self.lineNumber & ", " & $self.getColNumber(self.bufpos) & ") Error: " & message)

proc open*(self: var CsvParser, input: Stream, filename: string, separator = ',', quote = '"', escape = '\0',
           skipInitialSpace = false) =
  ## Starts reading `input`; `filename` is for messages. Within quotes, `escape` takes the next
  ## character literally; without one, a quote is written twice. A `quote` of zero turns quoting off.
  self = CsvParser(filename: filename, separator: separator, quote: quote, escape: escape, skipsSpace: skipInitialSpace)
  lexbase.open(self, input)

proc open*(self: var CsvParser, filename: string, separator = ',', quote = '"', escape = '\0', skipInitialSpace = false) =
  ## Starts reading a file. Raises `CsvError` if it cannot be opened.
  let input = newFileStream(filename)
  if input == nil: raise newException(CsvError, "Error: cannot open: " & filename)
  self.open(input, filename, separator, quote, escape, skipInitialSpace)

proc close*(self: var CsvParser) =
  ## Closes the stream.
  lexbase.close(self)

proc processedRows*(self: var CsvParser): int =
  ## How often `readRow` was called, whether or not it found a row.
  self.rowCount

template current(self: CsvParser): char = self.buf[self.bufpos]

proc skipLineBreak(self: var CsvParser): bool =
  result = self.current in NewLines
  if result: self.bufpos = if self.current == '\c': self.handleCR(self.bufpos) else: self.handleLF(self.bufpos)

proc readQuoted(self: var CsvParser, cell: var string) =
  inc self.bufpos
  while true:
    if self.current == EndOfFile: self.fail self.quote & " expected"
    if self.current == self.quote:
      inc self.bufpos
      if self.escape notin {'\0', self.quote} or self.current != self.quote: return
    elif self.current == self.escape and self.buf[self.bufpos + 1] != EndOfFile:
      inc self.bufpos
    if self.skipLineBreak:
      cell.add '\n'
    else:
      cell.add self.current
      inc self.bufpos

proc readCell(self: var CsvParser, cell: var string) =
  cell.setLen 0
  while self.skipsSpace and self.current in {' ', '\t'} and self.current != self.separator: inc self.bufpos
  if self.current == self.quote and self.quote != '\0':
    self.readQuoted cell
  else:
    while self.current != self.separator and self.current notin NewLines + {EndOfFile}:
      cell.add self.current
      inc self.bufpos

proc readRow*(self: var CsvParser, columns = 0): bool =
  ## Reads the next row into `self.row`, skipping empty lines; false at the end. Raises `CsvError`
  ## if the row is malformed, or `columns` is not zero and the row has another number of cells.
  inc self.rowCount
  while self.skipLineBreak: discard
  result = self.current != EndOfFile
  # The cells of the previous row are reused for their memory.
  var cells = move(self.row)
  var count = 0
  while result:
    if count == cells.len: cells.add ""
    self.readCell cells[count]
    inc count
    if self.current in NewLines + {EndOfFile}: break
    if self.current != self.separator: self.fail self.separator & " expected"
    inc self.bufpos
  cells.setLen count
  self.row = cells
  if result and columns > 0 and count != columns: self.fail $columns & " columns expected, but found " & $count & " columns"

proc readHeaderRow*(self: var CsvParser) =
  ## Reads the next row as the names for `rowEntry`.
  if self.readRow: self.headers = self.row

proc rowEntry*(self: var CsvParser, entry: string): var string =
  ## The cell of the current row under the header `entry`. Raises `KeyError` if there is no such header.
  let column = self.headers.find(entry)
  if column < 0: raise newException(KeyError, "Entry `" & entry & "` doesn't exist")
  self.row[column]
