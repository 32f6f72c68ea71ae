discard """
targets: "windows linux"
output: "done"
"""
import std/[os, tempfiles]

let folder = createTempDir("nimts", "")
let path = folder / "données.txt"

proc allLines(): seq[string] =
  for line in lines(path): result.add line

block lineEndings:
  writeFile(path, "one\r\n\ntw\0o\nlast")
  doAssert allLines() == @["one", "", "tw\0o", "last"]
  doAssert readLines(path, 1) == @["one"]
  doAssertRaises(EOFError): discard readLines(path, 5)

block linesAroundTheBufferSize:
  for length in 250 .. 258:
    var line = newString(length)
    for character in line.mitems: character = 'x'
    writeFile(path, line & "\r\n" & line & "\n" & line)
    doAssert allLines() == @[line, line, line]

block positions:
  let file = open(path, fmReadWrite)
  file.write(1, ' ', 2.5, " ", true)
  doAssert file.getFileSize == 10
  file.setFilePos(-4, fspEnd)
  doAssert file.readChar == 't' and file.getFilePos == 7 and not file.endOfFile
  doAssert file.readAll == "rue" and file.endOfFile
  doAssertRaises(EOFError): discard file.readChar
  file.close

block appending:
  writeFile(path, [byte 65])
  let file = open(path, fmAppend)
  file.writeLine("B", "C")
  file.close
  doAssert readFile(path) == "ABC\n"

block failures:
  var file: File
  doAssert not open(file, folder) and not open(file, folder / "missing") and not open(file, path & "\0suffix")
  doAssertRaises(IOError): discard readFile(folder / "missing")
  file = open(path)
  doAssertRaises(IOError): file.write "read only"
  file.close

removeDir(folder)
echo "done"
