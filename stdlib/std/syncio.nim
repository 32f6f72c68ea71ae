## Reading and writing files. `system` has all of this already; the module serves code that imports it by name.

export system.File, system.FileMode, system.FileHandle, system.FileSeekPos
export system.stdin, system.stdout, system.stderr, system.stdmsg
export system.open, system.reopen, system.close, system.flushFile, system.setStdIoUnbuffered
export system.getFileHandle, system.getOsFileHandle, system.setInheritable
export system.setFilePos, system.getFilePos, system.getFileSize, system.endOfFile
export system.readBuffer, system.readBytes, system.readChars, system.readChar, system.readLine, system.readAll
export system.writeBuffer, system.writeBytes, system.writeChars, system.write, system.writeLine
export system.readFile, system.writeFile, system.readLines, system.lines
