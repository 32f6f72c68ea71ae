## The formatters of `std/unittest`, which turn a run's events into a report.

import std/[envvars, monotimes, streams, terminal]
import decimals

type
  TestStatus* = enum
    ## How a test ended.
    OK, FAILED, SKIPPED

  OutputLevel* = enum
    ## Which tests the console reports.
    PRINT_ALL, PRINT_FAILURES, PRINT_NONE

  TestResult* = object
    ## A finished test. The suite's name is empty outside a suite.
    suiteName*: string
    testName*: string
    status*: TestStatus

  OutputFormatter* = ref object of RootObj
    ## Receives the events of a run. Override the methods that you need.

  ConsoleOutputFormatter* = ref object of OutputFormatter
    ## Prints a line for each test.
    colored: bool
    level: OutputLevel
    margin: string

  JUnitOutputFormatter* = ref object of OutputFormatter
    ## Writes JUnit's XML.
    stream: Stream
    messages: seq[string]
    trace: string
    startTicks: int64

const
  nimUnittestOutputLevel {.strdefine.} = ""
  nimUnittestColor {.strdefine.} = "auto"

method suiteStarted*(formatter: OutputFormatter, suiteName: string) {.base, gcsafe.} =
  ## Called before a suite's body.
  discard

method testStarted*(formatter: OutputFormatter, testName: string) {.base, gcsafe.} =
  ## Called before a test's setup.
  discard

method failureOccurred*(formatter: OutputFormatter, checkpoints: seq[string], stackTrace: string) {.base, gcsafe.} =
  ## Called for each failure; `stackTrace` is empty unless an exception caused it.
  discard

method testEnded*(formatter: OutputFormatter, testResult: TestResult) {.base, gcsafe.} =
  ## Called after a test's teardown.
  discard

method suiteEnded*(formatter: OutputFormatter) {.base, gcsafe.} =
  ## Called after a suite's body.
  discard

proc newConsoleOutputFormatter*(outputLevel: OutputLevel = PRINT_ALL, colorOutput = true): ConsoleOutputFormatter =
  ## A formatter that prints to the standard output.
  ConsoleOutputFormatter(level: outputLevel, colored: colorOutput)

proc wantsColor(): bool =
  if existsEnv("NIMTEST_COLOR"): getEnv("NIMTEST_COLOR") == "always"
  elif existsEnv("NIMTEST_NO_COLOR"): false
  elif nimUnittestColor == "auto": isatty(stdout)
  else: nimUnittestColor == "on"

proc defaultConsoleFormatter*(): ConsoleOutputFormatter =
  ## The console formatter as `-d:nimUnittestOutputLevel`, `-d:nimUnittestColor`
  ## and the `NIMTEST_OUTPUT_LVL` and `NIMTEST_COLOR` variables configure it.
  result = newConsoleOutputFormatter(PRINT_ALL, wantsColor())
  for level in OutputLevel:
    if $level == getEnv("NIMTEST_OUTPUT_LVL", nimUnittestOutputLevel): result.level = level

proc printLabelled(formatter: ConsoleOutputFormatter; label: string; color: ForegroundColor; text: string) =
  if formatter.colored:
    setForegroundColor(stdout, color, bright = true)
    stdout.write label
    resetAttributes(stdout)
    echo text
  else:
    echo label, text

method suiteStarted*(formatter: ConsoleOutputFormatter, suiteName: string) =
  ## Prints the suite's heading.
  formatter.printLabelled("\n[Suite] ", fgBlue, suiteName)
  formatter.margin = "  "

method failureOccurred*(formatter: ConsoleOutputFormatter, checkpoints: seq[string], stackTrace: string) =
  ## Prints the trace and the checkpoints.
  if stackTrace.len > 0: echo stackTrace
  for message in checkpoints: echo formatter.margin, formatter.margin, message

method testEnded*(formatter: ConsoleOutputFormatter, testResult: TestResult) =
  ## Prints the test's status, if the output level asks for it.
  const colors: array[TestStatus, ForegroundColor] = [fgGreen, fgRed, fgYellow]
  if formatter.level == PRINT_ALL or (formatter.level == PRINT_FAILURES and testResult.status == FAILED):
    let margin = if testResult.suiteName.len > 0: "  " else: ""
    formatter.printLabelled(margin & "[" & $testResult.status & "] ", colors[testResult.status], testResult.testName)

method suiteEnded*(formatter: ConsoleOutputFormatter) =
  ## Ends the suite's indentation.
  formatter.margin = ""

func xmlText(text: string): string =
  result = ""
  for c in text:
    case c
    of '<': result.add "&lt;"
    of '>': result.add "&gt;"
    of '&': result.add "&amp;"
    of '"': result.add "&quot;"
    of '\'': result.add "&apos;"
    of '\0'..'\x1F': result.add "&#" & $ord(c) & ";"
    else: result.add c

proc newJUnitOutputFormatter*(stream: Stream): JUnitOutputFormatter =
  ## A formatter that writes to `stream`. Call `close` to finish the report.
  stream.write "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
  JUnitOutputFormatter(stream: stream)

proc close*(formatter: JUnitOutputFormatter) =
  ## Finishes the report and closes its stream.
  formatter.stream.write "</testsuites>\n"
  formatter.stream.close()

method suiteStarted*(formatter: JUnitOutputFormatter, suiteName: string) =
  ## Opens a `testsuite` element.
  formatter.stream.write "\t<testsuite name=\"" & xmlText(suiteName) & "\">\n"

method testStarted*(formatter: JUnitOutputFormatter, testName: string) =
  ## Starts the test's clock.
  formatter.messages = @[]
  formatter.trace = ""
  formatter.startTicks = getMonoTime().ticks

method failureOccurred*(formatter: JUnitOutputFormatter, checkpoints: seq[string], stackTrace: string) =
  ## Keeps the failure for the test's element.
  formatter.messages.add checkpoints
  if stackTrace.len > 0: formatter.trace = stackTrace

proc failureElements(formatter: JUnitOutputFormatter): string =
  let headline = if formatter.messages.len > 0: formatter.messages[^1] else: "The test failed without outputting an error"
  var earlier = ""
  for index in 0 ..< formatter.messages.len - 1: earlier.add (if index > 0: "\n" else: "") & formatter.messages[index]
  if formatter.trace.len == 0:
    return "\t\t\t<failure message=\"" & xmlText(headline) & "\">" & xmlText(earlier) & "</failure>\n"
  result = "\t\t\t<error message=\"" & xmlText(headline) & "\">" & xmlText(formatter.trace) & "</error>\n"
  if earlier.len > 0: result.add "\t\t\t<system-err>" & xmlText(earlier) & "</system-err>\n"

method testEnded*(formatter: JUnitOutputFormatter, testResult: TestResult) =
  ## Writes a `testcase` element.
  let seconds = printFloat(float(getMonoTime().ticks - formatter.startTicks) / 1e9, 'f', 8)
  formatter.stream.write "\t\t<testcase name=\"" & xmlText(testResult.testName) & "\" time=\"" & seconds & "\">\n"
  if testResult.status == SKIPPED: formatter.stream.write "<skipped />\n"
  elif testResult.status == FAILED: formatter.stream.write formatter.failureElements()
  formatter.stream.write "\t\t</testcase>\n"

method suiteEnded*(formatter: JUnitOutputFormatter) =
  ## Closes the `testsuite` element.
  formatter.stream.write "\t</testsuite>\n"
