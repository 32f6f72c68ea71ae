discard """
targets: "windows linux"
"""
import std/[algorithm, appdirs, dynlib, encodings, logging, memfiles, os, osproc, paths, sequtils, streams, strtabs, strutils,
            sysrand, tempfiles, times]

when defined(windows):
  import std/[registry, winlean]
else:
  import std/posix

# The program is its own child process.
if paramCount() > 0:
  case paramStr(1)
  of "arguments": echo commandLineParams()[1 .. ^1].join("|")
  of "upper":
    for line in stdin.lines: echo line.toUpperAscii
  of "context": echo getEnv("NIMTS_CHILD"), " ", os.getCurrentDir().lastPathPart
  of "hang": os.sleep 60_000
  else: stderr.write "unknown\n"
  quit(if paramStr(1) == "fail": 7 else: 0)

proc native(path: string): string = path.unixToNativePath

block pathText:
  doAssert "a/./b" / "../c/" == native"a/c/"
  doAssert splitFile("dir/pack.tar.gz") == ("dir", "pack.tar", ".gz")
  doAssert splitPath("/top") == ("/", "top")
  doAssert parentDir("name") == "." and parentDir("/") == "" and tailDir("a/b/c") == "b/c"
  doAssert ".profile".changeFileExt("bak") == ".profile.bak" and "a.c".addFileExt("h") == "a.c"
  doAssert relativePath("/x/y/z", "/x/w", '/') == "../y/z"
  doAssert "a/..b".isRelativeTo("a") and not "ab".isRelativeTo("a")
  doAssert toSeq(parentDirs("p/q/r")) == @["p/q/r", native"p/q", "p"]
  doAssert Path"a//b" == Path"a" / Path"b"
  doAssert not isValidFilename("nul.txt") and isValidFilename("null.txt")
  doAssert quoteShellWindows("say \"hi\" \\") == "\"say \\\"hi\\\" \\\\\""
  doAssert quoteShellPosix("it's") == "'it'\"'\"'s'"
  when defined(windows):
    doAssert r"\\server\share\a" / r"..\..\b" == r"\\server\share\..\b"
    doAssert splitPath(r"\\?\UNC\server\share\f") == (r"\\?\UNC\server\share", "f") and splitFile(r"C:\a").dir == "C:"
    doAssert relativePath(r"D:\a", r"C:\a") == r"D:\a" and cmpPaths("C:/A", r"c:\a") == 0

const hostJoined = "a" / "b"
static: doAssert hostJoined == (if defined(nimtsWindowsHost): "a\\b" else: "a/b")

let root = createTempDir("проба ", "")

block filesAndDirectories:
  let deep = root / repeat("a_rather_long_directory_name/", 12)
  createDir deep
  writeFile(root / "日本.txt", "text")
  copyFile(root / "日本.txt", deep / "copy.txt")
  doAssert deep.len > 300 and getFileSize(deep / "copy.txt") == 4
  doAssert toSeq(walkDirRec(root)).mapIt(it.extractFilename).sorted == @["copy.txt", "日本.txt"]
  doAssert toSeq(walkFiles(root / "*.txt")) == @[root / "日本.txt"]
  doAssertRaises(OSError): copyFile(root / "日本.txt", root / "日本.txt")
  doAssert readFile(root / "日本.txt") == "text"
  moveFile(deep / "copy.txt", root / "moved")
  doAssert sameFileContent(root / "moved", root / "日本.txt") and not sameFile(root / "moved", root / "日本.txt")
  setLastModificationTime(root / "moved", fromUnix(1_000_000_000))
  doAssert getLastModificationTime(root / "moved").toUnix == 1_000_000_000 and fileNewer(root / "日本.txt", root / "moved")
  exclFilePermissions(root / "moved", {fpUserWrite})
  doAssert fpUserWrite notin getFilePermissions(root / "moved")
  removeFile root / "moved"
  removeFile root / "moved"
  doAssertRaises(OSError): discard getFileInfo(root / "moved")
  doAssertRaises(IOError): createDir root / "日本.txt"
  doAssertRaises(OSError):
    for _ in walkDir(root / "absent", checkDir = true): discard
  let (file, path) = createTempFile("x", ".tmp", root)
  file.write "abc"
  file.close
  doAssert readFile(path) == "abc" and dirExists($appdirs.getTempDir())

when not defined(windows):
  block links:
    createDir root / "kept"
    writeFile(root / "kept" / "file", "")
    createDir root / "holder"
    createSymlink("../kept", root / "holder" / "link")
    copyDir(root / "holder", root / "copy")
    doAssert expandSymlink(root / "copy" / "link") == "../kept"
    doAssert toSeq(walkDir(root / "holder", relative = true)) == @[(pcLinkToDir, "link")]
    removeDir root / "holder"
    doAssert fileExists(root / "kept" / "file")
    var status: Stat
    doAssert stat(cstring(root), status) == 0 and S_ISDIR(status.st_mode) and sizeof(Stat) == 144
    doAssert sizeof(SigInfo) == 128 and sizeof(Tmsghdr) == 56 and sizeof(Sigaction) == 152
    doAssert rmdir("/no/such/directory") == -1 and errno == ENOENT

block environment:
  putEnv("NIMTS_EMPTY", "")
  doAssert existsEnv("NIMTS_EMPTY") and getEnv("NIMTS_EMPTY", "default") == ""
  putEnv("NIMTS_LONG", repeat("ż", 1000))
  doAssert ("NIMTS_LONG", repeat("ż", 1000)) in toSeq(envPairs()) and getEnv("NIMTS_LONG").len == 2000
  delEnv "NIMTS_LONG"
  doAssert not existsEnv("NIMTS_LONG")
  doAssertRaises(OSError): putEnv("a=b", "c")

block processes:
  let self = getAppFilename()
  let awkward = ["two words", "", "quote\"d", "back\\", "größe \\\""]
  doAssert execProcess(self, args = @["arguments"] & @awkward, options = {}) == awkward.join("|") & "\n"
  let text = repeat("some text\n", 30_000)
  doAssert execCmdEx(self.quoteShell & " upper", input = text) == (text.toUpperAscii, 0)
  doAssert execCmdEx(self.quoteShell & " fail") == ("unknown\n", 7)
  doAssert execProcess(self, root, ["context"], newStringTable({"NIMTS_CHILD": "é"}), {}) == "é " & root.lastPathPart & "\n"
  doAssertRaises(OSError): discard startProcess(root / "absent")
  let hanging = startProcess(self, args = ["hang"])
  doAssert hanging.running and hanging.peekExitCode == -1
  discard hanging.waitForExit(50)
  doAssert not hanging.running
  hanging.close
  doAssert execProcesses([self.quoteShell & " fail", self.quoteShell & " arguments"], {poStdErrToStdOut}) == 7

block mappedFiles:
  let stream = newMemMapFileStream(root / "mapped", fmReadWrite, 9)
  stream.write "ab\r\n\ncd\ne"
  doAssertRaises(IOError): stream.write "x"
  stream.close
  var mapped = memfiles.open(root / "mapped", fmReadWrite, allowRemap = true)
  doAssert toSeq(mapped.lines) == @["ab", "", "cd", "e"]
  mapped.resize 2
  doAssert toSeq(mapped.lines) == @["ab"]
  mapped.close

block logs:
  let logger = newRollingFileLogger(root / "log", levelThreshold = lvlInfo, fmtStr = "$levelid: ", maxLines = 1)
  addHandler logger
  debug "dropped"
  info "first ", 1
  warn "second"
  error "third"
  logger.file.close
  doAssert ["log.2", "log.1", "log"].mapIt(readFile(root / it).strip) == @["I: first 1", "W: second", "E: third"]

block systemServices:
  doAssert convert("Grüße", "CP1252", "UTF-8") == "Gr\xFC\xDFe" and convert("\xB1", "UTF-8", "iso-8859-2") == "ą"
  doAssertRaises(EncodingError): discard convert("x", "no such encoding")
  doAssert urandom(32) != urandom(32)
  let library = loadLibPattern(when defined(windows): "(absent|kernel32).dll" else: "libc.so(.0|.6)")
  doAssert library.symAddr(when defined(windows): "Sleep" else: "strlen") != nil
  doAssertRaises(LibraryError): discard library.checkedSymAddr("absentSymbol")
  when defined(windows):
    setUnicodeValue(r"Software\nimts-test", "name", repeat("żółć", 100), HKEY_CURRENT_USER)
    doAssert getUnicodeValue(r"Software\nimts-test", "name", HKEY_CURRENT_USER) == repeat("żółć", 100)
    doAssertRaises(OSError): discard getUnicodeValue(r"Software\nimts-test", "absent", HKEY_CURRENT_USER)
    doAssert closeHandle(12345678) == 0 and getLastError() != 0

removeDir root
doAssert not dirExists(root)
