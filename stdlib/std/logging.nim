## Writes messages of several levels to the console and to files.
##
## Loggers are registered for each thread with `addHandler`. A format string comes before each
## message; in it `$date`, `$time`, `$datetime`, `$app`, `$appname`, `$appdir`, `$levelid` and
## `$levelname` are replaced.

import os, times, private/textbytes

type
  Level* = enum ## How much a message matters. `lvlAll` and `lvlNone` serve as thresholds.
    lvlAll, lvlDebug, lvlInfo, lvlNotice, lvlWarn, lvlError, lvlFatal, lvlNone

  Logger* = ref object of RootObj ## What a new kind of logger inherits from.
    levelThreshold*: Level ## Lower levels are dropped.
    fmtStr*: string

  ConsoleLogger* = ref object of Logger ## Logs to standard output or standard error.
    useStderr*: bool
    flushThreshold*: Level ## From this level on, a message is flushed at once.

  FileLogger* = ref object of Logger ## Logs to a file.
    file*: File
    flushThreshold*: Level ## From this level on, a message is flushed at once.

  RollingFileLogger* = ref object of FileLogger ## Moves a full file to `NAME.1`, that one to `NAME.2`, and so on.
    path: string
    mode: FileMode
    bufferSize, lineCount, lineLimit: int

const
  LevelNames*: array[Level, string] = ["DEBUG", "DEBUG", "INFO", "NOTICE", "WARN", "ERROR", "FATAL", "NONE"]
    ## What `$levelname` stands for.
  defaultFmtStr* = "$levelname " ## Just the level.
  verboseFmtStr* = "$levelid, [$datetime] -- $appname: " ## Level, time and program.
  defaultFlushThreshold = when defined(nimFlushAllLogs): lvlAll else: lvlError

var threadFilter {.threadvar.}: Level
var threadLoggers {.threadvar.}: seq[Logger]

proc variable(name: string, level: Level): string =
  case name.lowerAscii
  of "date": getDateStr()
  of "time": getClockStr()
  of "datetime": now().format("yyyy-MM-dd'T'HH:mm:ss")
  of "app": getAppFilename()
  of "appdir": getAppDir()
  of "appname": getAppFilename().splitFile.name
  of "levelid": $LevelNames[level][0]
  of "levelname": LevelNames[level]
  else: ""

proc substituteLog*(frmt: string, level: Level, args: varargs[string, `$`]): string =
  ## A log line: `frmt` with its variables replaced, and then `args`.
  result = ""
  var position = 0
  while position < frmt.len:
    var stop = position + 1
    if frmt[position] == '$':
      while frmt.at(stop) in {'a'..'z', 'A'..'Z', '0'..'9', '_'}: inc stop
      result.add variable(frmt.substr(position + 1, stop - 1), level)
    else:
      result.add frmt[position]
    position = stop
  for text in args: result.add text

method log*(logger: Logger, level: Level, args: varargs[string, `$`]) {.raises: [Exception], gcsafe, tags: [RootEffect], base.} =
  ## Logs a message to `logger` alone. A new kind of logger overrides this; the base drops it.
  discard

proc accepts(logger: Logger, level: Level): bool = level >= max(threadFilter, logger.levelThreshold)

proc writeEntry(file: File, line: string, flushNow: bool) =
  file.write line & '\n'
  if flushNow: flushFile file

method log*(logger: ConsoleLogger, level: Level, args: varargs[string, `$`]) =
  ## Logs a message to the console. A console that is closed is no error.
  if not logger.accepts(level): return
  try:
    writeEntry(if logger.useStderr: stderr else: stdout, substituteLog(logger.fmtStr, level, args), level >= logger.flushThreshold)
  except IOError:
    discard

method log*(logger: FileLogger, level: Level, args: varargs[string, `$`]) =
  ## Logs a message to the file.
  if logger.accepts(level): writeEntry(logger.file, substituteLog(logger.fmtStr, level, args), level >= logger.flushThreshold)

proc roll(logger: RollingFileLogger) =
  close logger.file
  var free = 1
  while fileExists(logger.path & '.' & $free): inc free
  for number in countdown(free, 2): moveFile(logger.path & '.' & $(number - 1), logger.path & '.' & $number)
  moveFile(logger.path, logger.path & ".1")
  logger.file = open(logger.path, logger.mode, logger.bufferSize)
  logger.lineCount = 0

method log*(logger: RollingFileLogger, level: Level, args: varargs[string, `$`]) =
  ## Logs a message to the file, starting a new one first if it is full.
  if not logger.accepts(level): return
  if logger.lineCount >= logger.lineLimit: logger.roll
  writeEntry(logger.file, substituteLog(logger.fmtStr, level, args), level >= logger.flushThreshold)
  inc logger.lineCount

proc newConsoleLogger*(levelThreshold = lvlAll, fmtStr = defaultFmtStr, useStderr = false,
                       flushThreshold = defaultFlushThreshold): ConsoleLogger =
  ## A logger for the console.
  ConsoleLogger(levelThreshold: levelThreshold, fmtStr: fmtStr, useStderr: useStderr, flushThreshold: flushThreshold)

proc defaultFilename*(): string =
  ## This program's path with the extension `log`.
  getAppFilename().changeFileExt("log")

proc newFileLogger*(file: File, levelThreshold = lvlAll, fmtStr = defaultFmtStr, flushThreshold = defaultFlushThreshold): FileLogger =
  ## A logger for an open file.
  FileLogger(file: file, levelThreshold: levelThreshold, fmtStr: fmtStr, flushThreshold: flushThreshold)

proc newFileLogger*(filename = defaultFilename(), mode: FileMode = fmAppend, levelThreshold = lvlAll,
                    fmtStr = defaultFmtStr, bufSize: int = -1, flushThreshold = defaultFlushThreshold): FileLogger =
  ## A logger for the file `filename`. Raises `IOError` if that cannot be opened.
  newFileLogger(open(filename, mode, bufSize), levelThreshold, fmtStr, flushThreshold)

proc newRollingFileLogger*(filename = defaultFilename(), mode: FileMode = fmReadWrite, levelThreshold = lvlAll,
                           fmtStr = defaultFmtStr, maxLines: Positive = 1000, bufSize: int = -1,
                           flushThreshold = defaultFlushThreshold): RollingFileLogger =
  ## A logger that starts a new file after every `maxLines` messages.
  result = RollingFileLogger(file: open(filename, mode, bufSize), levelThreshold: levelThreshold, fmtStr: fmtStr,
                             flushThreshold: flushThreshold, path: filename, mode: mode, bufferSize: bufSize, lineLimit: maxLines)
  if mode == fmAppend:
    for _ in lines(filename): inc result.lineCount

proc addHandler*(handler: Logger) =
  ## Registers `handler` for this thread's messages.
  threadLoggers.add handler

proc removeHandler*(handler: Logger) =
  ## Undoes one `addHandler`.
  let index = threadLoggers.find(handler)
  if index >= 0: threadLoggers.delete index

proc getHandlers*(): seq[Logger] =
  ## The loggers registered in this thread.
  threadLoggers

proc setLogFilter*(lvl: Level) =
  ## Drops this thread's messages below `lvl`, for all loggers.
  threadFilter = lvl

proc getLogFilter*(): Level =
  ## What `setLogFilter` set.
  threadFilter

proc broadcast(level: Level, args: varargs[string]) =
  for logger in threadLoggers:
    if level >= logger.levelThreshold: logger.log(level, args)

template log*(level: Level, args: varargs[string, `$`]) =
  ## Logs a message to every registered logger. `args` are not evaluated if the filter drops it.
  if level >= getLogFilter(): broadcast(level, args)

template debug*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlDebug`.
  log(lvlDebug, args)

template info*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlInfo`.
  log(lvlInfo, args)

template notice*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlNotice`.
  log(lvlNotice, args)

template warn*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlWarn`.
  log(lvlWarn, args)

template error*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlError`.
  log(lvlError, args)

template fatal*(args: varargs[string, `$`]) =
  ## Logs a message of level `lvlFatal`.
  log(lvlFatal, args)
